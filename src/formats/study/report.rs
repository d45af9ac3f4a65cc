//! The report: one HTML file that needs nothing else, runs no script, and prints well.

use std::fmt::Write;

use super::assumptions::assumptions;
use super::grids::Grid;
use super::{Books, Curve, Illustrations, Study};
use crate::analysis::{Delivery, Ledger, today};
use crate::formats::money::money;
use crate::formats::numbers::{grouped, significant};
use crate::formats::tables::Cell;
use crate::problem::{Invalid, sort_by_score};

/// A table with no more rows is kept on one page.
const SHORT: usize = 16;
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

pub fn report(study: &Study, illustrations: &Illustrations) -> Result<String, Invalid> {
    let (books, findings, mut page) = (Books::of(study)?, &study.findings, Page::default());
    page.markup(r#"<!doctype html><html lang="en"><head><meta charset="utf-8">"#);
    page.markup(r#"<meta name="viewport" content="width=device-width, initial-scale=1">"#);
    page.markup(&format!(r#"<meta http-equiv="Content-Security-Policy" content="{POLICY}">"#));
    page.text("title", books.title());
    page.markup(concat!("<style>", include_str!("report.css"), "</style></head><body><main>"));
    page.text("h1", books.title());
    page.text(r#"p class="aside""#, format!("Made with Sitelab. {}", illustrations.date).trim_end());
    if let Some(objective) = findings.figures.first() {
        let headline = format!("{}: {} {}", findings.plan_name, objective.label.to_lowercase(), objective.texts[1]);
        page.text(r#"p class="headline""#, &headline);
    }
    page.text(r#"p class="verdict""#, &findings.verdict);
    page.text("p", &format!("{} {}", findings.question, findings.standing));
    page.figure("Map of the plan", &illustrations.map);

    figures(&mut page, &books);
    page.text("h2", &format!("{}: DCs", findings.plan_name));
    page.grid(&books.dcs(&books.proposed));
    if !books.proposed.supplies.is_empty() {
        page.text("h2", &format!("{}: from plants to DCs", findings.plan_name));
        page.grid(&books.supplies(&books.proposed));
    }
    if let Some(before) = &books.today {
        page.text("h2", "Today: DCs");
        page.grid(&books.dcs(before));
    }
    if let Some(curve) = &illustrations.curve {
        against_count(&mut page, curve);
    }
    page.text("h2", "Assumptions");
    page.markup("<dl>");
    for (label, text) in assumptions(&books) {
        page.text("dt", &label);
        page.text("dd", &text);
    }
    page.markup("</dl>");
    if let Some(before) = &books.today {
        moves(&mut page, &books, before);
    }
    customers(&mut page, &books);
    page.markup("</main></body></html>");
    Ok(page.0)
}

fn figures(page: &mut Page, books: &Books) {
    let (findings, is_compared) = (&books.study.findings, books.today.is_some());
    let wanted = if is_compared { 0..3 } else { 1..2 };
    let heading =
        if is_compared { format!("Today against {}", findings.plan_name.to_lowercase()) } else { "Figures".into() };
    page.text("h2", &heading);
    let headings = ["Measure"]
        .iter()
        .chain(&["Today", &findings.plan_name, "Change"][wanted.clone()])
        .map(|&it| it.into())
        .collect();
    let row = |figure: &super::Figure| {
        [&figure.label].into_iter().chain(&figure.texts[wanted.clone()]).map(|text| text.as_str().into()).collect()
    };
    page.table(&Grid { headings, rows: findings.figures.iter().map(row).collect(), totals: Vec::new() }, |column| {
        column > 0
    });
    page.markup(r#"<ul class="aside">"#);
    findings.caveats.iter().for_each(|caveat| page.text("li", caveat));
    page.markup("</ul>");
}

fn against_count(page: &mut Page, Curve { measure, drawing, points }: &Curve) {
    let title = format!("{measure} against the number of DCs");
    page.text("h2", &title);
    page.figure(&title, drawing);
    let row = |(count, value, is_proved): &(usize, String, bool)| {
        let standing = if *is_proved { "Proved optimal for this number" } else { "Best found, not proved" };
        vec![count.to_string().as_str().into(), standing.into(), value.as_str().into()]
    };
    let headings = ["DCs", "Plan", measure].map(str::to_owned).into();
    page.table(&Grid { headings, rows: points.iter().map(row).collect(), totals: Vec::new() }, |column| column == 2);
}

fn moves(page: &mut Page, books: &Books, before: &Ledger) {
    page.text("h2", "Customers who change DC");
    match &today::moves(before, &books.proposed)[..] {
        [] => page.text("p", "Every customer keeps its DC."),
        moves => page.grid(&books.before_and_after(moves, true)),
    }
}

fn customers(page: &mut Page, books: &Books) {
    page.text("h2", &format!("{}: the customers of each DC", books.study.findings.plan_name));
    let mut section = |heading: &str, summary: String, mut deliveries: Vec<Delivery>| {
        sort_by_score(&mut deliveries, |delivery| -delivery.demand);
        page.text("h3", heading);
        page.text(r#"p class="aside""#, &summary);
        match deliveries[..] {
            [] => page.text("p", "It serves no one."),
            _ => page.grid(&books.customers(&deliveries, false)),
        }
    };
    for account in &books.proposed.accounts {
        let fixed =
            (account.fixed > 0.0).then(|| format!("Fixed cost {}.", money(books.problem.currency(), account.fixed)));
        let summary: Vec<String> =
            books.fate(account.site).map(|fate| format!("{fate}.")).into_iter().chain(fixed).collect();
        section(&books.dc_names[account.site], summary.join(" "), account.deliveries.clone());
    }
    let unserved: Vec<Delivery> = books.proposed.unserved().copied().collect();
    if !unserved.is_empty() {
        section("Unserved", "Any cost here is the penalty for going unserved.".to_owned(), unserved);
    }
}

/// Users' words enter only through [`Page::text`].
#[derive(Default)]
struct Page(String);

impl Page {
    fn markup(&mut self, markup: &str) {
        self.0.push_str(markup);
        self.0.push('\n');
    }

    /// An element, given with its attributes. A paragraph without text is left out.
    fn text(&mut self, element: &str, text: &str) {
        let tag = element.split(' ').next().unwrap_or(element);
        if tag != "p" || !text.is_empty() {
            _ = write!(self.0, "<{element}>{}</{tag}>", escaped(text));
        }
    }

    fn figure(&mut self, label: &str, drawing: &str) {
        if !drawing.is_empty() {
            self.markup(&format!(r#"<figure role="img" aria-label="{}">{drawing}</figure>"#, escaped(label)));
        }
    }

    fn grid(&mut self, grid: &Grid) {
        self.table(grid, |column| grid.rows.iter().any(|row| row[column].number().is_some()));
    }

    fn table(&mut self, grid: &Grid, is_number: impl Fn(usize) -> bool) {
        let columns = 0..grid.headings.len();
        let classes: Vec<&str> =
            columns.clone().map(|at| if is_number(at) { r#" class="number""# } else { "" }).collect();
        let decimals: Vec<Option<usize>> = columns.map(|column| grid.decimals(column)).collect();
        let length = if grid.rows.len() <= SHORT { " short" } else { "" };
        let width = if grid.headings.len() > 7 { " wide" } else { "" };
        self.markup(&format!(r#"<div class="table{length}{width}"><table><thead><tr>"#));
        for (heading, class) in grid.headings.iter().zip(&classes) {
            self.text(&format!(r#"th scope="col"{class}"#), heading);
        }
        self.markup("</tr></thead><tbody>");
        // A tfoot would be printed on every page, as if it were that page's total.
        let totals = (!grid.totals.is_empty()).then_some((r#"<tr class="total">"#, &grid.totals));
        for (opening, row) in grid.rows.iter().map(|row| ("<tr>", row)).chain(totals) {
            self.0.push_str(opening);
            for (column, cell) in row.iter().enumerate() {
                let text = match (cell, cell.number()) {
                    (Cell::Text(text), _) => text.clone(),
                    (_, Some(number)) => {
                        decimals[column].map_or_else(|| significant(number, 3), |it| grouped(number, it))
                    }
                    (_, None) => String::new(),
                };
                self.text(
                    &format!("{}{}", if column == 0 { r#"th scope="row""# } else { "td" }, classes[column]),
                    &text,
                );
            }
            self.markup("</tr>");
        }
        self.markup("</tbody></table></div>");
    }
}

fn escaped(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(char::is_control, " ")
}
