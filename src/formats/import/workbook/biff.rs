//! The records of an Excel 97 workbook.
//!
//! Calamine tells neither hidden rows nor stored results of these, and takes their lengths and counts on trust.

use std::collections::HashMap;

use super::super::archive::Budget;
use super::tab::Tab;
use crate::problem::Invalid;

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const DATE_SYSTEM: u16 = 0x0022;
const PASSWORD: u16 = 0x002f;
const CONTINUE: u16 = 0x003c;
const CODE_PAGE: u16 = 0x0042;
const SHEET: u16 = 0x0085;
const SEVERAL_NUMBERS: u16 = 0x00bd;
const MERGES: u16 = 0x00e5;
const STRINGS: u16 = 0x00fc;
const SHARED_STRING: u16 = 0x00fd;
const ROW: u16 = 0x0208;
const BEGIN: u16 = 0x0809;
/// The records that begin with a cell's row and column.
const CELLS: [u16; 8] = [FORMULA, SEVERAL_NUMBERS, SHARED_STRING, 0x00d6, 0x0203, 0x0204, 0x0205, 0x027e];
/// Defined names, links to other sheets, and the size that a sheet claims.
const UNNEEDED: [u16; 3] = [0x0018, 0x0017, 0x0200];
/// Where a formula's tokens begin, after its stored result.
const TOKENS: usize = 20;

pub fn damaged(cause: impl std::fmt::Display) -> Invalid {
    Invalid::new("the file", format!("is not an xls workbook, or is damaged ({cause})"))
}

pub fn locked() -> Invalid {
    Invalid::new("the file", "has a password: save it without one")
}

/// The stream as Calamine can safely be given it, and each sheet's hidden rows and formulas.
pub fn checked(stream: &[u8]) -> Result<(Vec<u8>, Vec<Tab>), Invalid> {
    let (mut plain, mut begins) = (Vec::with_capacity(stream.len()), HashMap::new());
    for (kind, data) in records(stream) {
        if kind == PASSWORD {
            return Err(locked());
        }
        if !is_whole(kind, data) {
            return Err(damaged("a record is cut short"));
        }
        begins.extend((kind == BEGIN).then(|| (plain.len(), &stream[plain.len()..])));
        // Every record keeps its length, since sheets are found by their offsets.
        let kept = if kind == FORMULA { TOKENS } else { data.len() };
        plain.extend(if UNNEEDED.contains(&kind) { 0 } else { kind }.to_le_bytes());
        plain.extend((data.len() as u16).to_le_bytes());
        plain.extend(&data[..kept]);
        plain.resize(plain.len() + data.len() - kept, 0);
    }
    let globals = || records(stream).take_while(|&(kind, _)| kind != END);
    let lengths = string_lengths(globals()).ok_or_else(|| damaged("its table of text is broken"))?;
    let mut budget = Budget::new();
    let sheet = |(_, data): (u16, &[u8])| {
        let start = number::<4>(data, 0).and_then(|start| begins.get(&(start as usize)));
        structure(start.ok_or_else(|| damaged("a sheet is missing"))?, &lengths, &mut budget)
    };
    Ok((plain, globals().filter(|&(kind, _)| kind == SHEET).map(sheet).collect::<Result<_, _>>()?))
}

fn number<const BYTES: usize>(data: &[u8], at: usize) -> Option<u32> {
    Some(data.get(at..at + BYTES)?.iter().rev().fold(0, |sum, &byte| sum << 8 | u32::from(byte)))
}

fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = (number::<2>(stream, 0)?, number::<2>(stream, 2)?);
        let (data, rest) = stream[4..].split_at_checked(length as usize)?;
        stream = rest;
        Some((kind as u16, data))
    })
}

fn is_whole(kind: u16, data: &[u8]) -> bool {
    let word = |at| number::<2>(data, at).unwrap_or(0) as usize;
    match kind {
        BEGIN | CODE_PAGE | DATE_SYSTEM => data.len() >= 2,
        SHEET => data.len() >= 6,
        FORMULA => data.len() >= TOKENS + 2,
        MERGES => data.len() >= 2 + 8 * word(0),
        SEVERAL_NUMBERS => data.len() >= 12 && word(data.len() - 2) + 2 == word(2) + data.len() / 6,
        _ => true,
    }
}

/// The letters in each shared string. A string may go on in the next record, in another width.
fn string_lengths<'a>(globals: impl Iterator<Item = (u16, &'a [u8])>) -> Option<Vec<usize>> {
    let globals: Vec<_> = globals.skip_while(|&(kind, _)| kind != STRINGS).collect();
    let Some(((_, first), later)) = globals.split_first() else { return Some(Vec::new()) };
    if later.iter().any(|&(kind, _)| kind == STRINGS) {
        return None;
    }
    let mut pieces = later.iter().map_while(|&(kind, data)| (kind == CONTINUE).then_some(data));
    let (mut data, mut lengths) = (first.get(8..)?, Vec::new());
    loop {
        if data.is_empty() {
            let Some(next) = pieces.next() else { return Some(lengths) };
            data = next;
        }
        let (mut letters, mut flags) = (number::<2>(data, 0)? as usize, *data.get(2)?);
        let (runs, extras) = (if flags & 8 != 0 { 2 } else { 0 }, if flags & 4 != 0 { 4 } else { 0 });
        let styles = if runs > 0 { 4 * number::<2>(data, 3)? } else { 0 };
        let mut trailer = styles.checked_add(if extras > 0 { number::<4>(data, 3 + runs)? } else { 0 })? as usize;
        data = &data[3 + runs + extras..];
        lengths.push(letters);
        loop {
            let width = 1 + usize::from(flags & 1);
            let here = letters.min(data.len() / width);
            (letters, data) = (letters - here, &data[here * width..]);
            if letters == 0 {
                break;
            }
            (flags, data) = pieces.next()?.split_first().map(|(&flags, rest)| (flags, rest))?;
        }
        while trailer > data.len() {
            (trailer, data) = (trailer - data.len(), pieces.next()?);
        }
        data = &data[trailer..];
    }
}

/// Calamine keeps a full rectangle of cells, each with a copy of its text, so both count against the budget.
fn structure(stream: &[u8], lengths: &[usize], budget: &mut Budget) -> Result<Tab, Invalid> {
    let (mut tab, mut depth, mut extent) = (Tab::default(), 0, [0, 0]);
    for (kind, data) in records(stream) {
        budget.spend(1)?;
        let at = [0, 2].map(|offset| number::<2>(data, offset).unwrap_or(0));
        match kind {
            BEGIN => depth += 1,
            END if depth == 1 => {
                budget.spend((extent[0] as usize).saturating_mul(extent[1] as usize).saturating_mul(8))?;
                return Ok(tab);
            }
            END => depth -= 1,
            // A chart within the sheet.
            _ if depth > 1 => {}
            ROW => tab.hidden_rows.extend(data.get(12).filter(|&flags| flags & 0x20 != 0).map(|_| at[0])),
            _ if CELLS.contains(&kind) => {
                let width = if kind == SEVERAL_NUMBERS { data.len() as u32 / 6 } else { 1 };
                extent = [extent[0].max(at[0] + 1), extent[1].max(at[1] + width)];
                match (kind, data.get(6..14)) {
                    (FORMULA, Some([0, 0, 0, 0, 0, 0, 0, 0] | [3, .., 0xff, 0xff])) => tab.with_placeholder.push(at),
                    (FORMULA, _) => tab.is_calculated = true,
                    (SHARED_STRING, _) => {
                        let length = number::<4>(data, 6).and_then(|index| lengths.get(index as usize));
                        budget.spend(*length.ok_or_else(|| damaged("a cell's text is missing"))?)?;
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
    Err(damaged("a sheet is cut short"))
}
