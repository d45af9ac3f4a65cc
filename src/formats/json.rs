//! The problem file.

use serde::de::DeserializeOwned;

use super::{check_size, text};
use crate::problem::{Draft, FORMAT, Invalid, Problem};

/// Reads and checks a problem file.
pub fn read_problem(bytes: &[u8]) -> Result<Problem, Invalid> {
    check_size(bytes.len())?;
    Problem::new(read_draft(&text::decode(bytes, None).text)?)
}

/// The problem file, with a line for each site.
pub fn write_problem(problem: &Problem) -> String {
    let compact = serde_json::to_string(&**problem).expect("a valid problem has only finite numbers");
    let (mut file, mut depth, mut in_string, mut escaped) = (String::new(), 0, false, false);
    let mut in_list = false;
    for character in compact.chars() {
        if in_string {
            (in_string, escaped) = (escaped || character != '"', !escaped && character == '\\');
            file.push(character);
            continue;
        }
        in_string = character == '"';
        if matches!(character, '}' | ']') {
            depth -= 1;
            file.push_str(if depth == 0 {
                "\n"
            } else if depth == 1 && in_list {
                "\n  "
            } else {
                ""
            });
        }
        file.push(character);
        if matches!(character, '{' | '[') {
            depth += 1;
            in_list = if depth == 2 { character == '[' } else { in_list };
        }
        file.push_str(match (character, depth) {
            ('{' | ',', 1) => "\n  ",
            ('[' | ',', 2) if in_list => "\n    ",
            (':', _) | (',', 2 | 3) => " ",
            _ => "",
        });
    }
    file + "\n"
}

pub fn read_draft(text: &str) -> Result<Draft, Invalid> {
    let text = &*with_whole_numbers(text);
    parse(text).map_err(|error| {
        // A newer file will have fields that this version does not know: say the real cause.
        #[derive(serde::Deserialize)]
        struct Version {
            format: u32,
        }
        parse(text).ok().and_then(|Version { format }| newer_format(format)).unwrap_or(error)
    })
}

/// JSON has one kind of number, so `1.0` is as good as `1`. Spaces keep every column where it was.
fn with_whole_numbers(text: &str) -> String {
    let (mut plain, mut in_string, mut escaped) = (String::with_capacity(text.len()), false, false);
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        if in_string {
            (in_string, escaped) = (escaped || first != '"', !escaped && first == '\\');
        } else if first == '"' {
            in_string = true;
        } else if first == '-' || first.is_ascii_digit() {
            length =
                rest.find(|letter| !matches!(letter, '0'..='9' | '-' | '+' | '.' | 'e' | 'E')).unwrap_or(rest.len());
        }
        let (token, after) = rest.split_at(length);
        match token.split_once('.') {
            Some((whole, zeros))
                if first.is_ascii_digit() && !zeros.is_empty() && zeros.bytes().all(|digit| digit == b'0') =>
            {
                plain.extend(std::iter::repeat_n(' ', zeros.len() + 1).chain(whole.chars()));
            }
            _ => plain.push_str(token),
        }
        rest = after;
    }
    plain
}

/// The known name that `name` is a slip of the fingers from, or a longer or shorter form of.
fn near_miss<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let bare = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "");
    let name = bare(name);
    let distance = |candidate: &'a str| {
        let other = bare(candidate);
        let (shorter, longer) = if name.len() < other.len() { (&name, &other) } else { (&other, &name) };
        if longer.len() > 60 {
            return None;
        }
        let slips = strsim::osa_distance(&name, &other);
        let is_part = shorter.len() >= 3 && (longer.starts_with(shorter) || longer.ends_with(shorter));
        let is_slip = slips <= (longer.len() + 1) / 4;
        (is_slip || is_part).then_some((!is_slip, slips, candidate))
    };
    known.iter().copied().filter_map(distance).min().map(|(.., candidate)| candidate)
}

fn newer_format(format: u32) -> Option<Invalid> {
    let complaint = format!("is {format}: the file is from a newer Sitelab, and this one reads format {FORMAT}");
    (format > FORMAT).then(|| Invalid::new("format", complaint))
}

/// Any JSON, with errors that name the place in plain words.
pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Invalid> {
    let mut reader = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut reader)
        .map_err(|error| explained(&error.path().to_string(), error.inner()))?;
    reader.end().map_err(|error| explained(".", &error))?;
    Ok(value)
}

/// JSON that never was a file, so that an error has a path but no line.
pub fn parse_value<T: DeserializeOwned>(value: &serde_json::Value, name: &str) -> Result<T, Invalid> {
    parse(&value.to_string()).map_err(|Invalid { place, complaint }| {
        let (before, position) = complaint.rsplit_once(" (line ").unwrap_or((&complaint, ")"));
        let complaint = format!("{before}{}", position.split_once(')').map_or("", |(_, after)| after));
        Invalid::new(if place == "the file" { name.to_owned() } else { format!("{name}.{place}") }, complaint)
    })
}

/// A kind, method or the like, by its name in files.
pub fn parse_name<T: DeserializeOwned>(name: &str, place: &str) -> Result<T, Invalid> {
    parse_value(&name.into(), place)
}

fn explained(path: &str, error: &serde_json::Error) -> Invalid {
    let position = format!("line {}, column {}", error.line(), error.column());
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    let place = if path == "." || path == "?" { "the file" } else { path };
    if message == "number out of range" {
        return Invalid::new(place, format!("is too large, but must be a finite number up to 1e30 ({position})"));
    }
    if !error.is_data() {
        let message = message.replace("EOF while parsing", "the text ends in the middle of");
        let near = if place == path { format!(", in {path}") } else { String::new() };
        return Invalid::new("the file", format!("is not valid JSON: {message} ({position}{near})"));
    }
    // Serde quotes names in backticks: the offender, then those that it knows.
    let names: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let nearest = || near_miss(names[0], &names[1..]).map(|name| format!(": did you mean \"{name}\"?"));
    let complaint = match message.split_once(' ') {
        Some(("unknown", rest)) if rest.starts_with("field") && !names.is_empty() => {
            let owner = place.strip_suffix(names[0]).map_or(place, |owner| owner.trim_end_matches('.'));
            let advice = nearest().unwrap_or_else(|| format!(": the known ones are {}", names[1..].join(", ")));
            let complaint = format!("has an unknown field \"{}\" ({position}){advice}", names[0]);
            return Invalid::new(if owner.is_empty() { "the file" } else { owner }, complaint);
        }
        Some(("unknown", _)) if !names.is_empty() => {
            format!(
                "is \"{}\", but must be one of {} ({position}){}",
                names[0],
                names[1..].join(", "),
                nearest().unwrap_or_default()
            )
        }
        Some(("missing", _)) if !names.is_empty() => format!("lacks the field \"{}\" ({position})", names[0]),
        Some(("duplicate", _)) if !names.is_empty() => format!("has the field \"{}\" twice ({position})", names[0]),
        Some(("invalid", rest)) => {
            let plain = [
                ("type: ", "is "),
                ("value: ", "is "),
                ("length ", "has length "),
                ("is string", "is the text"),
                ("is integer", "is"),
                ("is floating point", "is"),
                ("is sequence", "is a list"),
                ("is map", "is an object"),
                (", expected", ", but must be"),
                ("be f64", "be a number"),
                ("be usize", "be a whole number of 0 or more"),
                ("be u32", "be a whole number of 0 or more"),
                ("be a sequence", "be a list"),
                ("`", ""),
            ];
            plain.iter().fold(format!("{rest} ({position})"), |text, (from, to)| text.replace(from, to))
        }
        _ => format!("{message} ({position})"),
    };
    Invalid::new(place, complaint)
}
