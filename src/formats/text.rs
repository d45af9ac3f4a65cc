//! Bytes to text, however the file was saved.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub struct Decoded {
    pub text: String,
    /// Whether nothing marked the encoding and it was not UTF-8, so that Windows-1252 was assumed.
    pub guessed: bool,
}

/// By byte-order mark, else UTF-16 if every other byte is zero, else UTF-8, else `fallback` or Windows-1252.
pub fn decode(bytes: &[u8], fallback: Option<&'static Encoding>) -> Decoded {
    let start = &bytes[..bytes.len().min(400)];
    let zeros = |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or(match [zeros(0), zeros(1)] {
        [_, odd] if 4 * odd > start.len() => Some(UTF_16LE),
        [even, _] if 4 * even > start.len() => Some(UTF_16BE),
        _ => std::str::from_utf8(bytes).is_ok().then_some(UTF_8),
    });
    let (text, _) = marked.or(fallback).unwrap_or(WINDOWS_1252).decode_with_bom_removal(bytes);
    // Some programs add a second mark, and DOS ends a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']).to_owned();
    Decoded { text, guessed: marked.or(fallback).is_none() }
}
