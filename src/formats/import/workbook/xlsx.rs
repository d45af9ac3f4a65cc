//! Excel workbooks. Calamine gives the values; what it does not tell of a sheet is read from the XML.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Reader, SheetType, SheetVisible, Xlsx};

use super::super::archive::{self, Budget, Member};
use super::super::report::quoted;
use super::super::xml::{self, Node};
use super::tab::{MAX_ROWS, Merge, Tab, text_of};
use crate::problem::Invalid;

pub fn is_workbook(members: &[Member]) -> bool {
    members.iter().any(|member| member.path.to_ascii_lowercase().starts_with("xl/") || member.name() == "workbook.xml")
}

pub fn tabs(bytes: &[u8], members: &[Member]) -> Result<Vec<Tab>, Invalid> {
    if archive::find(members, "xl/workbook.bin").is_some() {
        return Err(Invalid::new("the file", "is a binary .xlsb workbook: save it as .xlsx"));
    }
    members.iter().try_for_each(check_claims)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let (parts, listed) = (parts(members)?, workbook.sheets_metadata().to_vec());
    let (mut tabs, mut budget, mut unread) = (Vec::new(), Budget::new(), Budget::new());
    for sheet in listed.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let mut tab = Tab::new(&sheet.name, sheet.visible != SheetVisible::Visible);
        if !tab.is_hidden {
            let part = parts.get(&sheet.name).ok_or_else(|| damaged(format!("it lacks the sheet {}", sheet.name)))?;
            // Many sheets can name one part.
            unread.spend(part.len())?;
            read_structure(&String::from_utf8_lossy(part), &mut tab)?;
            let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                tab.set(cell.get_position().into(), text_of(cell.get_value()), &mut budget)?;
            }
        }
        tabs.push(tab);
    }
    Ok(tabs)
}

fn damaged(cause: impl std::fmt::Display) -> Invalid {
    Invalid::new("the file", format!("is not an xlsx workbook, or is damaged ({cause})"))
}

/// Calamine reserves memory for as many strings as the file claims to have.
fn check_claims(member: &Member) -> Result<(), Invalid> {
    let claims = |after: &str| {
        let digits = after.trim_start_matches(|letter: char| "=\"'+0".contains(letter) || letter.is_whitespace());
        digits.bytes().take_while(u8::is_ascii_digit).count() > 7
    };
    let is_excessive = String::from_utf8_lossy(&member.bytes).split("uniqueCount").skip(1).any(claims);
    if is_excessive { Err(archive::too_large()) } else { Ok(()) }
}

/// Each sheet's XML, by the sheet's name.
fn parts(members: &[Member]) -> Result<HashMap<String, &[u8]>, Invalid> {
    let pairs = |file: &str, element: &str, attributes: [&str; 2]| {
        let member = members.iter().find(|member| member.name().eq_ignore_ascii_case(file));
        let mut pairs = HashMap::new();
        xml::walk(&member.map(|member| String::from_utf8_lossy(&member.bytes)).unwrap_or_default(), |node| {
            if let Node::Start(found) = node
                && found.name() == element
                && let [Some(key), Some(value)] = attributes.map(|name| found.get(name))
            {
                pairs.insert(key.into_owned(), value.into_owned());
            }
            Ok(())
        })
        .map(|()| pairs)
    };
    let targets = pairs("workbook.xml.rels", "Relationship", ["Id", "Target"])?;
    let part = |(name, id): (String, String)| {
        let target = targets.get(&id)?.trim_start_matches(['/', '.']);
        Some((name, archive::find(members, &format!("xl/{target}")).or_else(|| archive::find(members, target))?))
    };
    Ok(pairs("workbook.xml", "sheet", ["name", "id"])?.into_iter().filter_map(part).collect())
}

/// Hidden rows, merged cells and formulas. It also checks the addresses, which Calamine lets overflow.
fn read_structure(text: &str, tab: &mut Tab) -> Result<(), Invalid> {
    let (mut row, mut column, mut value) = (0_u32, 0_u32, String::new());
    let (mut has_formula, mut is_text, mut in_value) = (false, false, false);
    xml::walk(text, |node| {
        match node {
            Node::Start(element) => match element.name() {
                "row" => {
                    [row, column] = element.get("r").map_or(Ok([row, 0]), |number| position(&format!("A{number}")))?;
                    let is_hidden = element.is("hidden", &["1", "true"]) || element.is("ht", &["0", "0.0"]);
                    tab.hidden_rows.extend(is_hidden.then_some(row));
                }
                "c" => {
                    [row, column] = element.get("r").map_or(Ok([row, column]), |address| position(&address))?;
                    (has_formula, is_text) = (false, element.is("t", &["str"]));
                    value.clear();
                }
                "f" => has_formula = true,
                "v" | "t" => in_value = true,
                "mergeCell" => tab.merges.extend(element.get("ref").and_then(|range| corners(&range).ok())),
                "dimension" => drop(element.get("ref").map(|range| corners(&range)).transpose()?),
                _ => {}
            },
            Node::Text(piece) if in_value => value.push_str(piece),
            Node::End("v" | "t") => in_value = false,
            Node::End("c") => {
                if has_formula {
                    tab.add_formula([row, column], (is_text || !value.is_empty()).then_some(&value));
                }
                column = column.saturating_add(1);
            }
            Node::End("row") => row = row.saturating_add(1),
            _ => {}
        }
        Ok(())
    })
}

fn corners(range: &str) -> Result<Merge, Invalid> {
    let (first, last) = range.split_once(':').unwrap_or((range, range));
    let ([top, left], [bottom, right]) = (position(first)?, position(last)?);
    if top > bottom || left > right { Err(misplaced(range)) } else { Ok(Merge { top, left, bottom, right }) }
}

fn position(address: &str) -> Result<[u32; 2], Invalid> {
    let (letters, digits) = address.split_at(address.bytes().take_while(u8::is_ascii_alphabetic).count());
    let row = digits.parse::<u32>().ok().filter(|row| (1..=MAX_ROWS).contains(row) && (1..=3).contains(&letters.len()));
    let row = row.ok_or_else(|| misplaced(address))?;
    let column = letters.bytes().fold(0, |sum, letter| 26 * sum + u32::from(letter.to_ascii_uppercase() - b'@'));
    Ok([row - 1, column - 1])
}

fn misplaced(address: &str) -> Invalid {
    damaged(format!("{} is no place in a sheet", quoted(address)))
}
