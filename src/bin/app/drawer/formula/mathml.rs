//! MathML from a short notation: words between spaces, with `_` below and `^` above, and `√( … )√` for a root.

/// The notation is always the page's own, never a user's.
pub fn mathml(notation: &str) -> String {
    let words: String = notation.split_whitespace().map(word).collect();
    format!(r#"<math displaystyle="true">{words}</math>"#)
}

fn word(text: &str) -> String {
    match (text, text.split_once('_'), text.split_once('^')) {
        ("√(", ..) => "<msqrt>".to_owned(),
        (")√", ..) => "</msqrt>".to_owned(),
        _ if text.starts_with('∀') => format!(r#"<mspace width=".9em"/>{}"#, letters(text)),
        ("min" | "max", ..) => format!(r#"<mo lspace="0" rspace=".4em">{text}</mo>"#),
        (_, Some((base @ ("∑" | "∏" | "min" | "max"), below)), _) => {
            format!(r#"<munder><mo movablelimits="false">{base}</mo>{}</munder>"#, letters(below))
        }
        (_, _, Some((base, above))) => format!("<msup>{}{}</msup>", word(base), word(above)),
        (_, Some((base, below)), _) => format!("<msub>{}{}</msub>", letters(base), letters(below)),
        _ if text.len() > 2 && text.chars().all(|letter| letter.is_ascii_lowercase()) => {
            format!(r#"<mo lspace=".3em" rspace=".3em">{text}</mo>"#)
        }
        _ => letters(text),
    }
}

fn letters(text: &str) -> String {
    let token = |letter: char| match letter {
        '<' => "<mo>&lt;</mo>".to_owned(),
        '>' => "<mo>&gt;</mo>".to_owned(),
        '0'..='9' => format!("<mn>{letter}</mn>"),
        _ if letter.is_alphabetic() => format!("<mi>{letter}</mi>"),
        _ => format!(r#"<mo stretchy="false">{letter}</mo>"#),
    };
    let tokens: String = text.chars().map(token).collect();
    if text.chars().count() == 1 { tokens } else { format!("<mrow>{tokens}</mrow>") }
}
