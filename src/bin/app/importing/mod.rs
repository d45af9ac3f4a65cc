//! Bringing data in, by picker, drop or paste. The clerk reads it, and the open problem stays until the user agrees.

mod preview;

use leptos::prelude::*;
use leptos::task::spawn_local;
use sitelab::internal::errands::{Answer, Errand};
use sitelab::internal::import::{Choices, Report};
use sitelab::{Draft, Problem};
use wasm_bindgen::prelude::*;
use web_sys::{ClipboardEvent, DataTransfer, DragEvent, FileList, HtmlInputElement};

use crate::browser;
use crate::panels::controls::{button_if, hint, row, stack};
use crate::panels::dialog::Dialog;
use crate::state::Store;
use crate::state::errand::Runner;

const PASTED: &str = "Pasted table";

#[derive(Clone, Copy)]
pub struct Importer {
    store: Store,
    /// Each file's name and bytes.
    files: StoredValue<Vec<(String, JsValue)>, LocalStorage>,
    choices: RwSignal<Choices>,
    report: RwSignal<Option<Box<Report>>>,
    is_reading: RwSignal<bool>,
    runner: StoredValue<Option<Runner>, LocalStorage>,
    picker: NodeRef<leptos::html::Input>,
    dialog: StoredValue<Option<Dialog>>,
}

impl Importer {
    pub fn new(store: Store) -> Self {
        let (choices, report, is_reading, picker, dialog) = Default::default();
        let (files, runner) = (StoredValue::new_local(Vec::new()), StoredValue::new_local(None));
        let importer = Self { store, files, choices, report, is_reading, runner, picker, dialog };
        dialog.set_value(Some(Dialog::new("Import", move |_| preview::view(importer))));
        importer.listen();
        importer
    }

    fn dialog(self) -> Dialog {
        self.dialog.get_value().expect("it is made with the importer")
    }

    pub fn pick(self) {
        self.picker.get_untracked().inspect(|picker| picker.click());
    }

    fn listen(self) {
        let has_files =
            |event: &DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
        browser::listen(&window(), "dragover", move |event: DragEvent| {
            _ = has_files(&event).then(|| event.prevent_default())
        });
        browser::listen(&window(), "drop", move |event: DragEvent| {
            if has_files(&event) {
                event.prevent_default();
                self.take_files(event.data_transfer().and_then(|data| data.files()));
            }
        });
        browser::listen(&window(), "paste", move |event: ClipboardEvent| {
            // Excel puts a picture of the cells beside their text.
            let text =
                |data: &DataTransfer| data.get_data("text/plain").ok().filter(|text| text.trim().contains(['\n', '{']));
            match event.clipboard_data().filter(|_| !browser::is_typing(&event)).map(|data| (text(&data), data.files()))
            {
                Some((Some(text), _)) => self.take_text(&text),
                Some((None, files)) => self.take_files(files),
                None => {}
            }
        });
    }

    fn take_text(self, text: &str) {
        self.take(vec![(PASTED.to_owned(), js_sys::Uint8Array::from(text.as_bytes()).into())]);
    }

    fn take_files(self, list: Option<FileList>) {
        let files: Vec<_> =
            list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect();
        spawn_local(async move {
            let mut read = Vec::new();
            for file in files {
                match browser::read_file(&file).await {
                    Ok(bytes) => read.push((file.name(), bytes.into())),
                    Err(invalid) => return self.refuse(&file.name(), &invalid),
                }
            }
            self.take(read);
        });
    }

    fn refuse(self, name: &str, cause: &sitelab::Invalid) {
        self.dialog().close();
        self.store.complain(format!("Not opened: {name}: {cause}"));
    }

    /// While the preview is open, more files join those in it.
    fn take(self, more: Vec<(String, JsValue)>) {
        if more.is_empty() {
            return;
        }
        if !self.store.setup.read_untracked().locked.is_empty() {
            return self.store.complain("The data is locked by the link that opened this page");
        }
        if !self.dialog().is_open.get_untracked() {
            self.files.set_value(Vec::new());
            self.choices.set(Choices::default());
        }
        self.files.update_value(|files| {
            for (name, bytes) in more {
                // The same file again has been mended since.
                match files.iter_mut().find(|(other, _)| *other == name && name != PASTED) {
                    Some(file) => _ = (file.1 = bytes, self.choices.write().tables.clear()),
                    None => files.push((name, bytes)),
                }
            }
        });
        self.read();
    }

    fn choose(self, change: impl FnOnce(&mut Choices)) {
        self.choices.update(change);
        self.read();
    }

    fn read(self) {
        let (names, bytes): (Vec<String>, Vec<JsValue>) = self.files.get_value().into_iter().unzip();
        let (mut current, title) = (Draft::clone(&self.store.now()), names.join(", "));
        current.metric.distances = None;
        self.is_reading.set(true);
        let errand = Errand::Import { names, choices: self.choices.get_untracked(), current };
        self.runner.set_value(Runner::clerk(&errand, &bytes, move |answer| {
            self.is_reading.set(false);
            match answer {
                Answer::Imported(report) => self.review(&title, report),
                Answer::Refused(invalid) => self.refuse(&title, &invalid),
                _ => {}
            }
            self.runner.set_value(None);
        }));
    }

    /// A file that leaves nothing to decide opens at once.
    fn review(self, name: &str, report: Box<Report>) {
        let is_plain = report.previews.is_empty() && report.doubts.is_empty() && report.unmarked_files.is_empty();
        self.report.set(Some(report));
        match self.problem() {
            _ if !is_plain || self.dialog().is_open.get_untracked() => self.dialog().open(),
            Some(Ok(_)) => {
                let notes = self.report.read_untracked().as_ref().map(|report| report.notes.join(" "));
                self.accept();
                notes.filter(|notes| !notes.is_empty()).inspect(|notes| self.store.tell(notes));
            }
            Some(Err(invalid)) => self.refuse(name, &invalid),
            None => {}
        }
    }

    fn problem(self) -> Option<Result<Problem, sitelab::Invalid>> {
        Some(self.report.read().as_ref()?.draft.clone().and_then(Problem::new))
    }

    fn accept(self) {
        if let Some(Ok(problem)) = self.problem() {
            self.store.open(problem);
            self.store.claim();
            self.dialog().close();
            self.files.set_value(Vec::new());
            self.report.set(None);
        }
    }

    /// For phones, which have nowhere else to paste.
    pub fn paste_dialog(self) -> Dialog {
        Dialog::new("Paste a table", move |dialog| {
            let text = RwSignal::new(String::new());
            let read = move || _ = (self.take_text(&text.get()), dialog.close());
            let example = "city, state, demand\nReno, NV, 264000\nBoise, ID, 236000";
            stack(vec![
                hint("Copy cells from a spreadsheet, with their headings. You can also paste or drop straight onto the map."),
                view! { <textarea aria-label="Table" rows="10" placeholder=example on:input=move |event| text.set(event_target_value(&event))></textarea> }.into_any(),
                row(vec![button_if("Preview", move || !text.read().trim().is_empty(), read)]),
            ])
        })
    }

    pub fn view(self) -> AnyView {
        let picked = move |event| {
            let input = event_target::<HtmlInputElement>(&event);
            self.take_files(input.files());
            input.set_value("");
        };
        view! {
            <input type="file" multiple hidden node_ref=self.picker on:change=picked/>
            <p class="notice" role="status" hidden=move || !self.is_reading.get() || self.dialog().is_open.get()>"Reading…"</p>
            {self.dialog().view()}
        }
        .into_any()
    }
}
