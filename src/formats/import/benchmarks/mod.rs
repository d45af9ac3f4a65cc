//! The field's benchmark files. Each is a whole problem.

mod costs;
mod orlib;
mod tsplib;
mod words;

use words::Words;

use super::report::Reading;
use crate::problem::{Draft, Invalid};

/// `None` if the text is in none of their layouts, which the first lines tell apart.
pub fn read(name: &str, text: &str, reading: &mut Reading) -> Result<Option<Draft>, Invalid> {
    let titled = |draft| Some(Draft { title: name.to_owned(), ..draft });
    if tsplib::is_tsplib(text) {
        return tsplib::read(name, text, reading).map(titled);
    }
    let mut tops = words::lines(text).map(|(_, line)| line).filter(|line| !line.trim().is_empty()).peekable();
    let label = tops.next_if(|line| line.trim_start().starts_with("FILE:"));
    let tops: Vec<Vec<&str>> = tops.take(3).map(|line| line.split_whitespace().take(5).collect()).collect();
    let Some(Ok(counts)) =
        tops.first().map(|top| top.iter().map(|word| word.parse()).collect::<Result<Vec<usize>, _>>())
    else {
        return Ok(None);
    };
    let width = |line: usize| tops.get(line).map_or(0, Vec::len);
    let starts_whole = tops.get(1).is_some_and(|top| top[0].parse::<usize>().is_ok());
    let mut words = Words::new(name, text);
    words.skip(label.map_or(0, |label| label.split_whitespace().count()) + counts.len());
    let draft = match counts[..] {
        // A bare table of distances starts with its diagonal.
        [0, ..] => return Ok(None),
        [facilities, customers, 0] if label.is_some() || (width(1) > 3 && tops[1][0] == "1") => {
            costs::ufllib(facilities, customers, &mut words)?
        }
        [nodes, edges, p] if width(1) == 3 && starts_whole => orlib::pmed(nodes, edges, p, &mut words)?,
        [_, _] if (width(1), width(2)) == (3, 4) && starts_whole => orlib::pmedcap(&mut words, reading)?,
        [problems] if (width(1), width(2)) == (2, 3) && tops[1][0] == "1" => {
            reading.note(format!("{name} holds {problems} problems, and only the first was read."));
            words.skip(2);
            return orlib::pmedcap(&mut words, reading).map(titled);
        }
        [facilities, customers] if width(1) == 2 => costs::cap(facilities, customers, &mut words, reading)?,
        _ => return Ok(None),
    };
    words.finish()?;
    Ok(titled(draft))
}
