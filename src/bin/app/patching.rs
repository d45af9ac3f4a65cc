//! Turns a drawing on screen into the next one by changing only what differs, which spares the browser from parsing,
//! laying out and painting the rest. Plain Rust.
//!
//! It reads only what `Svg` writes: elements, quoted attributes with no entities, and text with `<` and `>` escaped.

use std::ops::Range;

/// An element on screen.
pub trait Drawn: Sized {
    fn child(&self, index: usize) -> Option<Self>;
    fn set(&self, attribute: &str, value: &str);
    fn set_content(&self, markup: &str);
    /// Puts `markup` in the place of these children.
    fn splice(&self, children: Range<usize>, markup: &str);
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub whole: &'a str,
    pub name: &'a str,
    attributes: &'a str,
    pub content: &'a str,
}

impl<'a> Element<'a> {
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        let mut parts = self.attributes.split('"');
        std::iter::from_fn(move || Some((parts.next()?.trim_matches([' ', '=']), parts.next()?)))
    }

    fn differs_only_in_values_from(self, other: Self) -> bool {
        let names = |element: Self| element.attributes().map(|(name, _)| name);
        self.name == other.name && names(self).eq(names(other))
    }
}

/// The outermost elements. `None` for text.
pub fn elements(markup: &str) -> Option<Vec<Element<'_>>> {
    let (mut elements, mut rest) = (Vec::new(), markup);
    while !rest.is_empty() {
        let tag = &rest[1..rest.starts_with('<').then(|| rest.find('>'))??];
        let opened = tag.len() + 2;
        let (mut depth, mut closed, mut end) = (usize::from(!tag.ends_with('/')), opened, opened);
        while depth > 0 {
            closed = end + rest[end..].find('<')?;
            end = closed + rest[closed..].find('>')? + 1;
            match &rest[closed..end] {
                inner if inner.starts_with("</") => depth -= 1,
                inner if !inner.ends_with("/>") => depth += 1,
                _ => {}
            }
        }
        let tag = tag.trim_end_matches('/');
        let (name, attributes) = tag.split_once(' ').unwrap_or((tag, ""));
        elements.push(Element { whole: &rest[..end], name, attributes, content: &rest[opened..closed] });
        rest = &rest[end..];
    }
    Some(elements)
}

/// `parent` holds `old`, and is to hold `new`.
pub fn patch<Node: Drawn>(parent: &Node, old: &str, new: &str) {
    if old == new {
        return;
    }
    let Some((old, fresh)) = elements(old).zip(elements(new)) else { return parent.set_content(new) };
    let is_alike = |(old, new): &(&Element, &Element)| old.whole == new.whole || old.differs_only_in_values_from(**new);
    let front = old.iter().zip(&fresh).take_while(is_alike).count();
    let back = old[front..].iter().rev().zip(fresh[front..].iter().rev()).take_while(is_alike).count();
    let (old_end, new_end) = (old.len() - back, fresh.len() - back);
    for (index, new) in (0..front).chain(old_end..old.len()).zip(fresh[..front].iter().chain(&fresh[new_end..])) {
        let old = old[index];
        let Some(child) = (old.whole != new.whole).then(|| parent.child(index)).flatten() else { continue };
        for ((name, value), _) in new.attributes().zip(old.attributes()).filter(|(new, old)| new != old) {
            child.set(name, value);
        }
        patch(&child, old.content, new.content);
    }
    if front < old_end.max(new_end) {
        parent.splice(front..old_end, &fresh[front..new_end].iter().map(|element| element.whole).collect::<String>());
    }
}
