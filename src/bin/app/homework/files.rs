//! Assignments and submissions that come as files.

use leptos::prelude::*;
use sitelab::Invalid;
use sitelab::internal::homework::Assignment;
use web_sys::{File, FileList, HtmlInputElement};

use crate::browser;
use crate::panels::controls::button;

pub fn listed(list: Option<FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

/// A button that asks for files.
pub fn picker(label: &str, take: impl Fn(Vec<File>) + 'static) -> AnyView {
    let input = NodeRef::<leptos::html::Input>::new();
    let picked = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        take(listed(input.files()));
        input.set_value("");
    };
    let press = button(label, move || _ = input.get_untracked().map(|input| input.click()));
    view! { <input type="file" class="homework-files" multiple hidden node_ref=input on:change=picked/>{press} }
        .into_any()
}

/// In UTF-8, or in UTF-16 as Notepad saves it. The decoders for other encodings are not part of the first download.
pub fn assignment(bytes: &[u8]) -> Result<Assignment, Invalid> {
    let wide = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>()).ok()
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, ..] => wide(u16::from_be_bytes),
        _ => String::from_utf8(bytes.to_vec()).ok(),
    };
    Assignment::from_file(
        &text.ok_or_else(|| Invalid::new("the file", "is not UTF-8 or UTF-16 text: save it as UTF-8"))?,
    )
}

/// Fetches `assignments/NAME.json` from beside the page.
pub async fn named(name: &str) -> Result<Assignment, Invalid> {
    let is_plain = name.chars().all(|letter| letter.is_ascii_alphanumeric() || matches!(letter, '-' | '_'));
    let text = if is_plain { browser::fetch_text(&format!("assignments/{name}.json")).await } else { None };
    Assignment::from_file(&text.ok_or_else(|| Invalid::new("the assignment", "could not be found"))?)
}
