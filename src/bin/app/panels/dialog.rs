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
    on_close: Option<Callback<()>>,
}

impl Dialog {
    /// The body is built anew each time that it opens.
    pub fn new(title: &'static str, body: impl Fn(Self) -> AnyView + Send + Sync + 'static) -> Self {
        Self { title, is_open: RwSignal::new(false), body: StoredValue::new(Arc::new(body)), on_close: None }
    }

    /// Runs `act` as soon as the dialog is closed, whether by Escape, its button or `close`.
    pub fn on_close(self, act: impl Fn() + Send + Sync + 'static) -> Self {
        Self { on_close: Some(Callback::new(move |()| act())), ..self }
    }

    pub fn open(self) {
        self.is_open.set(true);
    }

    pub fn close(self) {
        self.is_open.set(false);
        if let Some(on_close) = self.on_close {
            on_close.run(());
        }
    }

    pub fn view(self) -> AnyView {
        let element = NodeRef::<leptos::html::Dialog>::new();
        Effect::new(move || match (element.get(), self.is_open.get()) {
            (Some(element), true) => _ = element.show_modal(),
            (Some(element), false) => element.close(),
            _ => {}
        });
        // Escape is told at once by `cancel`, which browsers may skip. `close` comes late, when the dialog may have
        // been closed already or opened again.
        let cancelled = move |_: web_sys::Event| self.close();
        let closed = move |_: web_sys::Event| {
            if self.is_open.get_untracked() && element.get_untracked().is_some_and(|element| !element.open()) {
                self.close();
            }
        };
        view! {
            <dialog node_ref=element aria-label=self.title on:cancel=cancelled on:close=closed>
                <div class="row small"><h2>{self.title}</h2>{button("Close", move || self.close())}</div>
                {when(move || self.is_open.get(), move || self.body.get_value()(self))}
            </dialog>
        }
        .into_any()
    }
}
