//! A lesson's two small languages: `{now.objective}` in texts, and `now.dcs < before.dcs` in conditions.

use super::figures::{Figure, Figures, NAMES, Unit, label};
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
        Some((moment, name)) if moments.contains(&moment) && label(name).is_some() => return Ok(None),
        Some((moment, _)) if moments.contains(&moment) => {
            format!("is no figure. The figures are: {}", NAMES.map(|(name, _)| name).join(", "))
        }
        _ => format!("must be a figure of one of these moments, such as now.objective: {}", moments.join(", ")),
    };
    Err(Invalid::new(format!("\"{path}\""), complaint))
}

/// A number, 'quoted words', a figure, or two of them with `*`, or with `vs` for how far the first is from the second.
fn value<'a>(words: &[&'a str], lookup: Lookup<'a, '_>) -> Result<Found<'a>, Invalid> {
    match *words {
        [first, ..] if first.starts_with('\'') => {
            Ok(Some(("", Figure::Text(words.join(" ").trim_matches('\'').to_owned()))))
        }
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

/// Each sign, and what it asks of the figure on its left.
const SIGNS: [(&str, &str); 6] = [
    ("<", "should be under"),
    ("<=", "should be at most"),
    ("=", "should be"),
    ("!=", "should not be"),
    (">=", "should be at least"),
    (">", "should be over"),
];

/// A comparison's words, and the place of its sign among them.
fn parted(comparison: &str) -> Result<(Vec<&str>, usize), Invalid> {
    let words: Vec<&str> = comparison.split_whitespace().collect();
    let middle = words.iter().position(|word| SIGNS.iter().any(|(sign, _)| sign == word));
    let fault = || Invalid::new(format!("\"{comparison}\""), "needs one of < <= = != >= > between spaces");
    Ok((words, middle.ok_or_else(fault)?))
}

fn test<'a>(condition: &'a str, lookup: Lookup<'a, '_>) -> Result<bool, Invalid> {
    let comparison = |part: &'a str| {
        let (words, middle) = parted(part)?;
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

/// A sentence for each comparison that does not hold: what the figure is, and what it should be.
pub fn unmet(condition: &str, memory: &Memory, say: &dyn Fn(&str, f64, Unit) -> String) -> Vec<String> {
    let sentence = |comparison: &str| {
        let (mut words, mut middle) = parted(comparison).ok()?;
        let is_live = |word: &&str| word.starts_with("now.");
        let mut sign = words[middle].to_owned();
        if !words[..middle].iter().any(is_live) {
            words = [&words[middle + 1..], &words[middle..=middle], &words[..middle]].concat();
            middle = words.len() - 1 - middle;
            sign = if sign.contains('<') { sign.replace('<', ">") } else { sign.replace('>', "<") };
        }
        let (ours, theirs) = (&words[..middle], &words[middle + 1..]);
        let figure = label(ours.iter().find(|word| is_live(word)).unwrap_or(ours.first()?).split_once('.')?.1)?;
        let subject = match ours {
            [_, "vs", _] => format!("the change in {figure}"),
            [one, "*", other] => format!("{figure} times {}", if is_live(one) { other } else { one }),
            _ => figure.to_owned(),
        };
        let [is, wanted] = [ours, theirs].map(|side| value(side, &|path| recalled(memory, path)).ok().flatten());
        let Some(((moment, is), (_, wanted))) = is.zip(wanted) else {
            return Some(format!("{subject} is not to be had from the model and plan on screen"));
        };
        // A bare number takes the unit of the figure that it is compared with.
        let unit = if let Figure::Number(_, unit) = is { unit } else { Unit::Plain };
        let should = SIGNS.iter().find(|(known, _)| *known == sign)?.1;
        let word = |figure: Figure| match figure {
            Figure::Number(number, _) => say(moment, number, unit),
            Figure::Text(text) if text.is_empty() => "empty".to_owned(),
            Figure::Text(text) => text,
        };
        // A choice is on screen under the page's own name for it, which a lesson's word would seem to contradict.
        Some(match is {
            Figure::Text(_) => format!("{subject} {should} {}", word(wanted)),
            number => format!("{subject} is {}, but {should} {}", word(number), word(wanted)),
        })
    };
    let failing = condition.split(" and ").filter(|comparison| !holds(comparison, memory));
    failing.map(|comparison| sentence(comparison).unwrap_or_else(|| format!("“{comparison}” does not hold"))).collect()
}

pub(super) fn check_condition(condition: &str, moments: &[&str]) -> Result<(), Invalid> {
    test(condition, &|path| known(moments, path)).map(drop)
}

pub(super) fn check_text(text: &str, moments: &[&str]) -> Result<(), Invalid> {
    filled(text, &|path| known(moments, path), &|_, _, _| String::new()).map(drop)
}
