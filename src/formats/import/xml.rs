//! XML as a stream of elements and text, without namespaces. No tree is built, and no entity of a DTD is expanded.

use std::borrow::Cow;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::problem::Invalid;

pub enum Node<'a> {
    Start(Element<'a>),
    End(&'a str),
    /// One run of text may come in several pieces.
    Text(&'a str),
}

pub struct Element<'a>(&'a BytesStart<'a>);

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    pub fn get(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.0.attributes();
        let found =
            attributes.with_checks(false).map_while(Result::ok).find(|one| one.key.local_name().as_ref() == name);
        found?.normalized_value(XmlVersion::Implicit1_0).ok()
    }

    pub fn is(&self, name: &str, values: &[&str]) -> bool {
        self.get(name).is_some_and(|value| values.contains(&&*value))
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.get(name)?.trim().parse().ok()
    }
}

/// The name of the outermost element, if the text is XML.
pub fn root(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(Some(text.trim_start()).filter(|text| text.starts_with('<'))?);
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) | Event::Empty(element) => return Some(element.local_name().as_ref().to_owned()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

pub fn walk(text: &str, mut visit: impl FnMut(Node) -> Result<(), Invalid>) -> Result<(), Invalid> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let damaged = |cause: &dyn std::fmt::Display, at: u64| {
        let line = text.bytes().take(at as usize).filter(|&byte| byte == b'\n').count() + 1;
        Invalid::new("the file", format!("is damaged: its XML breaks on line {line} ({cause})"))
    };
    let mut depth = 0_usize;
    loop {
        match reader.read_event().map_err(|error| damaged(&error, reader.error_position()))? {
            Event::Start(element) => {
                depth += 1;
                visit(Node::Start(Element(&element)))?;
            }
            Event::End(element) => {
                depth = depth.saturating_sub(1);
                visit(Node::End(element.local_name().as_ref()))?;
            }
            Event::Text(piece) => visit(Node::Text(&piece))?,
            Event::CData(piece) => visit(Node::Text(&piece))?,
            Event::GeneralRef(entity) => {
                let letter = entity.resolve_char_ref().ok().flatten().map(String::from);
                let known = letter.or_else(|| resolve_xml_entity(&entity).map(str::to_owned));
                visit(Node::Text(&known.unwrap_or_else(|| format!("&{};", &*entity))))?;
            }
            Event::Eof if depth > 0 => return Err(damaged(&"it ends too soon", reader.buffer_position())),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
