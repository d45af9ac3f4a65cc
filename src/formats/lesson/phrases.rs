//! A lesson's two small languages: `{now.objective}` in texts, and `now.dcs < before.dcs` in conditions.

use super::figures::{Figure, Figures, NAMES, Unit};
use crate::problem::Invalid;

/// Figures by the name of their moment: `now`, or what a step remembered. Later entries win.
pub type Memory = Vec<(String, Figures)>;

/// A figure, with the moment that it is from.
type Found<'a> = Option<(&'a str, Figure)>;
type Lookup<'a, 'b> = &'b dyn Fn(&'a str) -> Result<Found<'a>, Invalid>;

fn recalled<'a>(memory: &Memory, path: &'a str) -> Result<Found<'a>, Invalid> {
    let found = path.split_once('.').and_then(|(moment, name)| {
        let (_, figures) = memory.iter().rfind(|(other, _)| other == moment)?;
        Some((moment, figures.iter().find(|(other, _)| *other == name)?.1.clone()))
    });
    Ok(found)
}

fn known<'a>(moments: &[&str], path: &'a str) -> Result<Found<'a>, Invalid> {
    let complaint = match path.split_once('.') {
        Some((moment, name)) if moments.contains(&moment) && NAMES.contains(&name) => return Ok(None),
        Some((moment, _)) if moments.contains(&moment) => {
            format!("is no figure. The figures are: {}", NAMES.join(", "))
        }
        _ => format!("must be a figure of one of these moments, such as now.objective: {}", moments.join(", ")),
    };
    Err(Invalid::new(format!("\"{path}\""), complaint))
}

/// A number, a 'quoted' word, a figure, or two of them with `*`, or with `vs` for how far the first is from the second.
fn value<'a>(words: &[&'a str], lookup: Lookup<'a, '_>) -> Result<Found<'a>, Invalid> {
    match *words {
        [word] if word.starts_with('\'') => Ok(Some(("", Figure::Text(word.trim_matches('\'').to_owned())))),
        [word] => {
            word.parse().map_or_else(|_| lookup(word), |number| Ok(Some(("", Figure::Number(number, Unit::Plain)))))
        }
        [left, operator @ ("*" | "vs"), right] => Ok(match (value(&[left], lookup)?, value(&[right], lookup)?) {
            (Some((_, Figure::Number(a, _))), Some((moment, Figure::Number(b, unit)))) => Some((
                moment,
                if operator == "*" {
                    Figure::Number(a * b, unit)
                } else {
                    Figure::Number((a / b - 1.0).abs(), Unit::Share)
                },
            )),
            _ => None,
        }),
        _ => Err(Invalid::new(
            format!("\"{}\"", words.join(" ")),
            "must be a number, a figure, or two of them with * or vs between spaces",
        )),
    }
}

fn test<'a>(condition: &'a str, lookup: Lookup<'a, '_>) -> Result<bool, Invalid> {
    let comparison = |part: &'a str| {
        let words: Vec<&str> = part.split_whitespace().collect();
        let middle = words.iter().position(|word| ["<", "<=", "=", "!=", ">=", ">"].contains(word));
        let middle =
            middle.ok_or_else(|| Invalid::new(format!("\"{part}\""), "needs one of < <= = != >= > between spaces"))?;
        let order = match (value(&words[..middle], lookup)?, value(&words[middle + 1..], lookup)?) {
            (Some((_, Figure::Number(a, _))), Some((_, Figure::Number(b, _))))
                if (a - b).abs() <= 1e-9 * a.abs().min(b.abs()) =>
            {
                0.cmp(&0)
            }
            (Some((_, Figure::Number(a, _))), Some((_, Figure::Number(b, _)))) => a.total_cmp(&b),
            (Some((_, Figure::Text(a))), Some((_, Figure::Text(b)))) => a.cmp(&b),
            _ => return Ok(false),
        };
        let sign = ['<', '=', '>'][(order as isize + 1) as usize];
        Ok(if words[middle] == "!=" { order.is_ne() } else { words[middle].contains(sign) })
    };
    condition.split(" and ").map(comparison).try_fold(true, |all, one: Result<bool, Invalid>| Ok(one? && all))
}

fn filled<'a>(
    text: &'a str,
    lookup: Lookup<'a, '_>,
    say: &dyn Fn(&str, f64, Unit) -> String,
) -> Result<String, Invalid> {
    let mut pieces = text.split('{');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (inside, after) =
            piece.split_once('}').ok_or_else(|| Invalid::new("text", "has a { that is never closed"))?;
        result += &match value(&inside.split_whitespace().collect::<Vec<_>>(), lookup)? {
            Some((moment, Figure::Number(number, unit))) => say(moment, number, unit),
            Some((_, Figure::Text(text))) => text,
            None => "…".to_owned(),
        };
        result += after;
    }
    Ok(result)
}

/// A condition on a figure that is missing does not hold.
pub fn holds(condition: &str, memory: &Memory) -> bool {
    test(condition, &|path| recalled(memory, path)) == Ok(true)
}

/// `say` words a number, given the moment that it is from.
pub fn fill(text: &str, memory: &Memory, say: &dyn Fn(&str, f64, Unit) -> String) -> String {
    filled(text, &|path| recalled(memory, path), say).unwrap_or_else(|_| text.to_owned())
}

pub(super) fn check_condition(condition: &str, moments: &[&str]) -> Result<(), Invalid> {
    test(condition, &|path| known(moments, path)).map(drop)
}

pub(super) fn check_text(text: &str, moments: &[&str]) -> Result<(), Invalid> {
    filled(text, &|path| known(moments, path), &|_, _, _| String::new()).map(drop)
}
