//! Buttons, tick boxes, lists and small layouts that every panel uses.
//!
//! Each is a thin generic shell around one function that takes boxed closures, which keeps the page small.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::Invalid;

use crate::words;

type Chooser = dyn Fn(usize) -> Result<(), Invalid>;
pub type Shared<T> = Arc<dyn Fn() -> T + Send + Sync>;

pub fn button(label: impl Into<String>, press: impl Fn() + 'static) -> AnyView {
    any_button(label.into(), Arc::new(|| true), None, Box::new(press))
}

pub fn button_if(
    label: &str,
    enabled: impl Fn() -> bool + Send + Sync + 'static,
    press: impl Fn() + 'static,
) -> AnyView {
    any_button(label.into(), Arc::new(enabled), None, Box::new(press))
}

/// A button that stays down.
pub fn toggle(label: &str, is_on: impl Fn() -> bool + Send + Sync + 'static, press: impl Fn() + 'static) -> AnyView {
    any_button(label.into(), Arc::new(|| true), Some(Arc::new(is_on)), Box::new(press))
}

fn any_button(label: String, enabled: Shared<bool>, is_on: Option<Shared<bool>>, press: Box<dyn Fn()>) -> AnyView {
    let pressed = move || is_on.as_ref().map(|is_on| is_on().to_string());
    view! { <button type="button" disabled=move || !enabled() aria-pressed=pressed on:click=move |_| press()>{label}</button> }.into_any()
}

pub fn check(label: &str, is_on: impl Fn() -> bool + Send + Sync + 'static, set: impl Fn(bool) + 'static) -> AnyView {
    any_check(label.to_owned(), Arc::new(is_on), Box::new(set))
}

fn any_check(label: String, is_on: Shared<bool>, set: Box<dyn Fn(bool)>) -> AnyView {
    let shown = is_on.clone();
    let changed = move |event| {
        set(event_target_checked(&event));
        // The change may have been refused.
        event_target::<web_sys::HtmlInputElement>(&event).set_checked(untrack(|| is_on()));
    };
    view! { <label class="check"><input type="checkbox" prop:checked=move || shown() on:change=changed/>{label}</label> }.into_any()
}

/// A drop-down list of labelled values.
pub fn choice<T: Copy + PartialEq + Send + Sync + 'static>(
    label: &str,
    options: &[(T, &str)],
    current: impl Fn() -> T + Send + Sync + 'static,
    set: impl Fn(T) -> Result<(), Invalid> + 'static,
) -> AnyView {
    let values: Vec<T> = options.iter().map(|(value, _)| *value).collect();
    let known = values.clone();
    let index = move || known.iter().position(|value| *value == current());
    let labels = options.iter().map(|(_, label)| (*label).to_owned()).collect();
    any_choice(label.to_owned(), labels, Arc::new(index), Box::new(move |index| set(values[index])))
}

fn any_choice(label: String, labels: Vec<String>, current: Shared<Option<usize>>, set: Box<Chooser>) -> AnyView {
    let refusal = RwSignal::new(String::new());
    let option = |(index, label): (usize, String)| {
        let current = current.clone();
        view! { <option prop:selected=move || current() == Some(index)>{label}</option> }
    };
    let options = labels.into_iter().enumerate().map(option).collect_view();
    let changed = move |event| {
        let list = event_target::<web_sys::HtmlSelectElement>(&event);
        let refused = set(list.selected_index().max(0) as usize).err();
        refusal.set(refused.map(|invalid| words::sentence(&words::plainly(&invalid))).unwrap_or_default());
        list.set_selected_index(untrack(|| current()).map_or(-1, |index| index as i32));
    };
    let id = unique_id();
    view! {
        <div class="field wide">
            <label for=id.clone()>{label}</label>
            <select id=id on:change=changed>{options}</select>
            <p class="error" role="alert" hidden=move || refusal.read().is_empty()>{refusal}</p>
        </div>
    }
    .into_any()
}

/// A box for a text of so many lines, which reports each key.
pub fn text_box(
    label: &str,
    rows: u32,
    get: impl Fn() -> String + Send + Sync + 'static,
    set: impl Fn(String) + 'static,
) -> AnyView {
    fn any_text_box(label: String, rows: u32, get: Shared<String>, set: Box<dyn Fn(String)>) -> AnyView {
        let (id, text, typed) = (unique_id(), Memo::new(move |_| get()), move |event| set(event_target_value(&event)));
        let input = match rows {
            1 => view! { <input id=id.clone() type="text" autocomplete="off" prop:value=text on:input=typed/> }
                .into_any(),
            _ => view! { <textarea id=id.clone() rows=rows prop:value=text on:input=typed></textarea> }.into_any(),
        };
        view! { <div class="text-box"><label for=id>{label}</label>{input}</div> }.into_any()
    }
    any_text_box(label.to_owned(), rows, Arc::new(get), Box::new(set))
}

pub fn unique_id() -> String {
    static ISSUED: std::sync::atomic::AtomicUsize = std::sync::atomic::AtomicUsize::new(0);
    format!("control-{}", ISSUED.fetch_add(1, std::sync::atomic::Ordering::Relaxed))
}

pub fn block(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

pub fn stack(children: Vec<AnyView>) -> AnyView {
    block("stack", children)
}

/// Small buttons side by side.
pub fn row(children: Vec<AnyView>) -> AnyView {
    block("row small", children)
}

/// Settings that are folded away until wanted.
pub fn group(title: &str, children: Vec<AnyView>) -> AnyView {
    view! { <details class="group"><summary>{title.to_owned()}</summary>{stack(children)}</details> }.into_any()
}

pub fn hint(text: impl Into<String>) -> AnyView {
    let text = text.into();
    line("hint", move || text.clone())
}

/// A paragraph that follows its signals.
pub fn line(class: &'static str, text: impl Fn() -> String + Send + Sync + 'static) -> AnyView {
    fn any_line(class: &'static str, text: Shared<String>) -> AnyView {
        let text = Memo::new(move |_| text());
        view! { <p class=class hidden=move || text.read().is_empty()>{text}</p> }.into_any()
    }
    any_line(class, Arc::new(text))
}

/// Labelled figures that follow their signals.
pub fn figures(rows: impl Fn() -> Vec<(String, String)> + Send + Sync + 'static) -> AnyView {
    fn any_figures(rows: Shared<Vec<(String, String)>>) -> AnyView {
        let rows = Memo::new(move |_| rows());
        let pairs = move || {
            rows.get().into_iter().map(|(label, value)| view! { <dt>{label}</dt><dd>{value}</dd> }).collect_view()
        };
        view! { <dl class="figures">{pairs}</dl> }.into_any()
    }
    any_figures(Arc::new(rows))
}

/// A view that is built anew when its key changes, and only then, so that controls keep their focus.
pub fn keyed<K: Clone + PartialEq + Send + Sync + 'static>(
    key: impl Fn() -> K + Send + Sync + 'static,
    build: impl Fn(K) -> AnyView + Send + Sync + 'static,
) -> AnyView {
    fn any_keyed(version: Shared<u32>, build: Shared<AnyView>) -> AnyView {
        view! { <For each=move || [version()] key=|version| *version children=move |_| untrack(|| build())/> }
            .into_any()
    }
    let key = Memo::new(move |_| key());
    let version = Memo::new(move |last: Option<&u32>| key.with(|_| last.map_or(0, |last| last + 1)));
    any_keyed(Arc::new(move || version.get()), Arc::new(move || build(key.get())))
}

/// A view that exists only while a condition holds.
pub fn when(
    holds: impl Fn() -> bool + Send + Sync + 'static,
    build: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    keyed(holds, move |holds| if holds { build() } else { ().into_any() })
}
