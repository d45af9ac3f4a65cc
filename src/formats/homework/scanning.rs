//! Finds homework links in any text: an e-mail, a column of a spreadsheet, or a hand-in file.

/// A link's parameter, with the line that it is on, from 1.
#[derive(Clone, Debug, PartialEq)]
pub enum Found {
    Submission {
        code: String,
        line: usize,
    },
    Assignment {
        code: String,
    },
    /// A ready assignment, or one beside the page.
    Named {
        name: String,
    },
    /// A web address that is none of those, such as a student's Share link.
    Stray {
        line: usize,
    },
}

/// Links are ASCII, so dropping the zero bytes reads UTF-16 as well as every other encoding.
pub fn scan(bytes: &[u8]) -> Vec<Found> {
    let text: String = bytes.iter().filter(|&&byte| byte != 0).map(|&byte| char::from(byte.min(127))).collect();
    // Mail programs wrap a link in one of their own, and escape its marks.
    let escapes =
        [("%23", "#"), ("%26", "&"), ("%3D", "="), ("%3d", "="), ("&amp;", "&"), ("\r\n", "\n"), ("\r", "\n")];
    let text = escapes.iter().fold(text, |text, (escape, mark)| text.replace(escape, mark));
    let mut found = Vec::new();
    for (line, words) in (1..).zip(text.lines()) {
        let before = found.len();
        for fragment in words.split('#').skip(1).filter_map(|rest| rest.split_whitespace().next()) {
            found.extend(fragment.split('&').filter_map(|pair| parameter(pair, line)));
        }
        if found.len() == before && ["http://", "https://"].iter().any(|scheme| words.contains(scheme)) {
            found.push(Found::Stray { line });
        }
    }
    found
}

fn parameter(pair: &str, line: usize) -> Option<Found> {
    let (name, rest) = pair.split_once('=')?;
    let code =
        rest.split(|letter: char| !letter.is_ascii_alphanumeric() && !matches!(letter, '-' | '_')).next()?.to_owned();
    match name {
        "h" => Some(Found::Submission { code, line }),
        "a" => Some(Found::Assignment { code }),
        "assignment" => Some(Found::Named { name: code }),
        _ => None,
    }
}

/// Whether a file that begins so is an assignment, rather than a problem or a table.
pub fn is_assignment_file(start: &[u8]) -> bool {
    let letters = start.iter().take(2_000).filter(|byte| byte.is_ascii_graphic()).map(|&byte| char::from(byte));
    let text: String = letters.collect();
    text.starts_with('{') && ["{\"assignment\":", ",\"assignment\":"].iter().any(|field| text.contains(field))
}
