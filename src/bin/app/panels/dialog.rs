//! A modal dialog. The browser's own traps the focus, closes on Escape, and gives the focus back.

use std::sync::Arc;

use leptos::prelude::*;

use super::controls::{button, when};

type Body = Arc<dyn Fn(Dialog) -> AnyView + Send + Sync>;

#[derive(Clone, Copy)]
pub struct Dialog {
    title: &'static str,
    pub is_open: RwSignal<bool>,
    body: StoredValue<Body>,
}

impl Dialog {
    /// The body is built anew each time that it opens.
    pub fn new(title: &'static str, body: impl Fn(Self) -> AnyView + Send + Sync + 'static) -> Self {
        Self { title, is_open: RwSignal::new(false), body: StoredValue::new(Arc::new(body)) }
    }

    pub fn open(self) {
        self.is_open.set(true);
    }

    pub fn close(self) {
        self.is_open.set(false);
    }

    pub fn view(self) -> AnyView {
        let element = NodeRef::<leptos::html::Dialog>::new();
        Effect::new(move || match (element.get(), self.is_open.get()) {
            (Some(element), true) => _ = element.show_modal(),
            (Some(element), false) => element.close(),
            _ => {}
        });
        // The event comes late, when the dialog may have opened again.
        let closed = move |_: web_sys::Event| self.is_open.set(element.get().is_some_and(|element| element.open()));
        view! {
            <dialog node_ref=element aria-label=self.title on:close=closed>
                <div class="row small"><h2>{self.title}</h2>{button("Close", move || self.close())}</div>
                {when(move || self.is_open.get(), move || self.body.get_value()(self))}
            </dialog>
        }
        .into_any()
    }
}
