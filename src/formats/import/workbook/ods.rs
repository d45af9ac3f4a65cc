//! OpenDocument spreadsheets, zipped or flat.
//!
//! Calamine tells neither merged cells nor hidden rows of these, and expands repeated cells far past the size limit.

use std::collections::HashSet;

use super::super::archive::Budget;
use super::super::number::unambiguous;
use super::super::xml::{self, Element, Node};
use super::tab::{DATE, Merge, Tab, clock};
use crate::problem::Invalid;

/// Elements whose text is no cell's value: comments and drawings.
const ASIDES: [&str; 5] = ["annotation", "frame", "shapes", "custom-shape", "dde-links"];

pub fn tabs(text: &str) -> Result<Vec<Tab>, Invalid> {
    let (mut document, mut budget) = (Document::default(), Budget::new());
    xml::walk(text, |node| document.visit(node, &mut budget))?;
    Ok(document.tabs)
}

#[derive(Default)]
struct Document {
    tabs: Vec<Tab>,
    tab: Tab,
    style: String,
    hidden_styles: HashSet<String>,
    /// How deep it is in an aside.
    aside: usize,
    row: u32,
    column: u32,
    row_repeats: u32,
    is_row_hidden: bool,
    cell: Cell,
    in_paragraph: bool,
}

#[derive(Default)]
struct Cell {
    /// From its attributes. Otherwise the text counts.
    value: Option<String>,
    text: String,
    repeats: u32,
    has_formula: bool,
    has_result: bool,
}

impl Document {
    fn visit(&mut self, node: Node, budget: &mut Budget) -> Result<(), Invalid> {
        match node {
            Node::Start(element) if self.aside > 0 || ASIDES.contains(&element.name()) => self.aside += 1,
            Node::End(_) if self.aside > 0 => self.aside -= 1,
            Node::Start(element) => self.start(&element),
            Node::Text(piece) if self.in_paragraph && self.aside == 0 => self.cell.text.push_str(piece),
            Node::End("p") => self.in_paragraph = false,
            Node::End("table-cell") => self.end_cell(budget)?,
            Node::End("covered-table-cell") => self.column = self.column.saturating_add(self.cell.repeats),
            Node::End("table-row") => self.row = self.row.saturating_add(self.row_repeats),
            Node::End("table") => self.tabs.push(std::mem::take(&mut self.tab)),
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, element: &Element) {
        let count = |name| element.number(name).unwrap_or(1).max(1);
        match element.name() {
            "style" => self.style = element.get("name").unwrap_or_default().into_owned(),
            "table-properties" if element.is("display", &["false"]) => {
                self.hidden_styles.insert(std::mem::take(&mut self.style));
            }
            "table" => {
                let is_hidden = element.get("style-name").is_some_and(|style| self.hidden_styles.contains(&*style));
                (self.tab, self.row) = (Tab::new(&element.get("name").unwrap_or_default(), is_hidden), 0);
            }
            "table-row" => {
                (self.column, self.row_repeats) = (0, count("number-rows-repeated"));
                self.is_row_hidden = element.is("visibility", &["collapse", "filter"]);
            }
            "table-cell" | "covered-table-cell" => {
                self.cell = Cell {
                    value: value(element),
                    text: String::new(),
                    repeats: count("number-columns-repeated"),
                    has_formula: element.get("formula").is_some(),
                    has_result: element.is("value-type", &["string"]),
                };
                let (top, left) = (self.row, self.column);
                let bottom = top.saturating_add(count("number-rows-spanned") - 1);
                let right = left.saturating_add(count("number-columns-spanned") - 1);
                self.tab.merges.extend(((bottom, right) != (top, left)).then_some(Merge { top, left, bottom, right }));
            }
            "p" => {
                self.cell.text.extend((!self.cell.text.is_empty()).then_some('\n'));
                (self.in_paragraph, self.cell.has_result) = (true, true);
            }
            "s" | "tab" | "line-break" => self.cell.text.push(' '),
            _ => {}
        }
    }

    fn end_cell(&mut self, budget: &mut Budget) -> Result<(), Invalid> {
        let Cell { value, text, repeats, has_formula, has_result } = std::mem::take(&mut self.cell);
        let text = value.unwrap_or(text);
        if has_formula {
            self.tab.add_formula([self.row, self.column], (has_result || !text.is_empty()).then_some(&text));
        }
        let columns = self.column..self.column.saturating_add(repeats);
        self.column = columns.end;
        if text.trim().is_empty() {
            return Ok(());
        }
        for row in self.row..self.row.saturating_add(self.row_repeats) {
            columns.clone().try_for_each(|column| self.tab.set([row, column], text.clone(), budget))?;
            self.tab.hidden_rows.extend(self.is_row_hidden.then_some(row));
        }
        Ok(())
    }
}

fn value(cell: &Element) -> Option<String> {
    let number = || cell.get("value")?.trim().parse().ok().map(unambiguous);
    let text = |name| cell.get(name).filter(|text| !text.is_empty()).map(String::from);
    let time = || cell.get("time-value").map(|time| seconds(&time).map_or_else(|| DATE.to_owned(), clock));
    let date = || cell.get("date-value").map(|_| DATE.to_owned());
    number().or_else(|| text("string-value")).or_else(|| text("boolean-value")).or_else(time).or_else(date)
}

/// Of a duration such as `PT01H30M00S`.
fn seconds(duration: &str) -> Option<f64> {
    let (hours, rest) = duration.strip_prefix("PT")?.split_once('H')?;
    let (minutes, rest) = rest.split_once('M')?;
    [hours, minutes, rest.strip_suffix('S')?]
        .iter()
        .try_fold(0.0, |sum, part| Some(60.0 * sum + part.parse::<f64>().ok()?))
}
