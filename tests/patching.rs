//! Patching the map's drawing, on a stand-in for the browser's elements.

#[path = "../src/bin/app/patching.rs"]
pub mod patching;

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use patching::{Drawn, elements, patch};
use proptest::prelude::*;

#[derive(Debug, Default, PartialEq)]
struct Parts {
    name: String,
    attributes: Vec<(String, String)>,
    text: String,
    children: Vec<Node>,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Node(Rc<RefCell<Parts>>);

impl Node {
    fn holding(markup: &str) -> Self {
        let node = Self::default();
        node.set_content(markup);
        node
    }

    fn markup(&self) -> String {
        let write = |child: &Node| {
            let (Parts { name, attributes, .. }, content) = (&*child.0.borrow(), child.markup());
            let attributes: String = attributes.iter().map(|(name, value)| format!(r#" {name}="{value}""#)).collect();
            if name == "path" {
                format!("<path{attributes}/>")
            } else {
                format!("<{name}{attributes}>{content}</{name}>")
            }
        };
        self.0.borrow().text.clone() + &self.0.borrow().children.iter().map(write).collect::<String>()
    }
}

impl Drawn for Node {
    fn child(&self, index: usize) -> Option<Self> {
        self.0.borrow().children.get(index).cloned()
    }

    fn set(&self, attribute: &str, value: &str) {
        self.0.borrow_mut().attributes.iter_mut().find(|(name, _)| name == attribute).unwrap().1 = value.to_owned();
    }

    fn set_content(&self, markup: &str) {
        let is_text = !markup.starts_with('<');
        self.0.borrow_mut().children.clear();
        self.0.borrow_mut().text = if is_text { markup.to_owned() } else { String::new() };
        self.splice(0..0, if is_text { "" } else { markup });
    }

    fn splice(&self, children: Range<usize>, markup: &str) {
        let made = elements(markup).unwrap().into_iter().map(|element| {
            let node = Self::holding(element.content);
            node.0.borrow_mut().name = element.name.to_owned();
            node.0.borrow_mut().attributes = element.attributes().map(|(a, b)| (a.to_owned(), b.to_owned())).collect();
            node
        });
        self.0.borrow_mut().children.splice(children, made);
    }
}

fn drawing() -> impl Strategy<Value = String> {
    let attributes = || r#"( d="[M1 /=]{0,2}")?( fill="[ab]")?"#;
    let leaf = prop_oneof![
        attributes().prop_map(|attributes| format!("<path{attributes}/>")),
        (attributes(), r#"(é|"|/|&lt;| ){0,3}"#)
            .prop_map(|(attributes, text)| format!("<text{attributes}>{text}</text>")),
    ];
    let element = leaf.prop_recursive(3, 12, 4, move |inner| {
        let group = (attributes(), prop::collection::vec(inner, 0..4));
        group.prop_map(|(attributes, children)| format!("<g{attributes}>{}</g>", children.concat()))
    });
    prop::collection::vec(element, 0..5).prop_map(|elements| elements.concat())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(3_000))]

    #[test]
    fn a_patched_drawing_is_the_new_one(old in drawing(), new in drawing()) {
        let screen = Node::holding(&old);
        patch(&screen, &old, &new);
        prop_assert_eq!(screen.markup(), new);
    }
}

#[test]
fn elements_on_both_sides_of_a_new_one_are_kept() {
    let (old, new) = (r#"<path d="1"/><g><path d="2"/></g>"#, r#"<path d="3"/><text>a</text><g><path d="4"/></g>"#);
    let screen = Node::holding(old);
    let [first, last] = [0, 1].map(|index| screen.child(index).unwrap());
    patch(&screen, old, new);
    assert_eq!(screen.markup(), new);
    assert!(Rc::ptr_eq(&first.0, &screen.child(0).unwrap().0) && Rc::ptr_eq(&last.0, &screen.child(2).unwrap().0));
}
