//! Decodes a user's file, and says what had to be guessed.

use encoding_rs::Encoding;

use super::report::Reading;
use crate::formats::text::{self, Guess};
use crate::problem::Invalid;

pub fn decode(name: &str, bytes: &[u8], reading: &mut Reading) -> Result<String, Invalid> {
    let decoded = text::decode(bytes, reading.choices.encoding()?.or_else(|| declared(bytes)));
    decoded.guess.into_iter().for_each(|guess| mention(name, guess, reading));
    Ok(decoded.text)
}

pub fn mention(name: &str, guess: Guess, reading: &mut Reading) {
    reading.doubt_encoding(name);
    reading.note(match guess {
        Guess::CodePage(encoding) => format!("{name} is not Unicode, and was read as {}.", encoding.name()),
        Guess::StrayBytes { line } => {
            format!("{name} is UTF-8 but for a stray byte or more, first on line {line}, read as windows-1252.")
        }
    });
}

/// The code page that an XML declaration names. A claim of Unicode is not taken on trust.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let label = std::str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|encoding| !encoding.name().starts_with("UTF"))
}
