//! Homework with no server: setting it, doing it, and marking it.

mod batch;
mod doing;
mod files;
mod marker;
mod marking;
mod setting;

pub use doing::view;
use leptos::prelude::*;
use leptos::task::spawn_local;
use marker::Marker;
use sitelab::Invalid;
use sitelab::internal::homework::{ASSIGNMENTS, Assignment, is_assignment_file};
use web_sys::{DragEvent, File};

use crate::browser;
use crate::panels::controls::button;
use crate::panels::dialog::Dialog;
use crate::persistence::link;
use crate::state::Store;
use crate::state::setup::parameter;

#[derive(Clone, Copy)]
pub struct Homework {
    store: Store,
    setting: Dialog,
    marking: Dialog,
}

impl Homework {
    pub fn new(store: Store) -> Self {
        let marker = Marker::new(store);
        let homework = Self { store, setting: setting::dialog(store), marking: marking::dialog(marker) };
        link::on_fragment(move |fragment, _| {
            if let Some(name) = parameter(fragment, "assignment") {
                homework.open_named(name.to_owned());
            } else if parameter(fragment, "h").is_some() {
                marker.add("Link", format!("#{}", fragment.trim_start_matches('#')).as_bytes());
                homework.marking.open();
            }
        });
        // The document hears a drop before the window does, where it would be read as data.
        browser::listen(&document(), "drop", move |event: DragEvent| {
            let files = files::listed(event.data_transfer().and_then(|data| data.files()));
            if homework.marking.is_open.get_untracked() && !files.is_empty() {
                event.prevent_default();
                event.stop_propagation();
                marker.add_files(files);
            }
        });
        homework
    }

    fn open_named(self, name: String) {
        spawn_local(async move { self.begin(&name, files::named(&name).await) });
    }

    fn open_file(self, file: File) {
        spawn_local(async move {
            let bytes = browser::read_file(&file).await.map(|bytes| bytes.to_vec());
            self.begin(&file.name(), bytes.and_then(|bytes| files::assignment(&bytes)));
        });
    }

    /// Opens a file that was given as data, if it is an assignment. Says whether it was.
    pub fn open_if_assignment(self, name: &str, bytes: &js_sys::Uint8Array) -> bool {
        let is_assignment = is_assignment_file(&bytes.subarray(0, 2_000).to_vec());
        if is_assignment {
            self.begin(name, files::assignment(&bytes.to_vec()));
        }
        is_assignment
    }

    fn begin(self, name: &str, assignment: Result<Assignment, Invalid>) {
        match assignment {
            Ok(assignment) => self.store.restore(link::homework_on(assignment)),
            Err(invalid) => self.store.complain(format!("Not opened: {name}: {invalid}")),
        }
    }

    pub fn menu_items(self) -> Vec<AnyView> {
        let ready = |(name, title): (&'static str, &str)| {
            button(format!("Try a ready one: {title}"), move || self.open_named(name.to_owned()))
        };
        let mut items = vec![
            button("Set homework on this problem…", move || self.setting.open()),
            button("Mark homework…", move || self.marking.open()),
            view! { <hr/> }.into_any(),
        ];
        items.extend(ASSIGNMENTS.map(ready));
        items.push(files::picker("Open an assignment file…", move |files| {
            files.into_iter().take(1).for_each(|file| self.open_file(file));
        }));
        items
    }

    pub fn dialogs(self) -> [AnyView; 2] {
        [self.setting.view(), self.marking.view()]
    }
}
