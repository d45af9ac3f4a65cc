//! Bringing data in, by picker, drop or paste. A worker reads it, and the open problem stays until the user agrees.

mod misplaced;
mod overview;
mod preview;
mod progress;
mod questions;
mod tables;
mod terms;
mod terms_form;

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use sitelab::internal::import::{Choices, Misplaced, Progress, Report};
use sitelab::internal::protocol::{IoRequest, Reply};
use sitelab::{Draft, Invalid, Problem};
use wasm_bindgen::prelude::*;
use web_sys::{ClipboardEvent, DataTransfer, DragEvent, Element, File, FileList, HtmlInputElement, KeyboardEvent};

use self::terms::{Proposal, Terms};
use crate::panels::controls::{button, button_if, hint, row, stack};
use crate::panels::dialog::Dialog;
use crate::state::Store;
use crate::workers::Job;
use crate::{browser, words};

const PASTED: &str = "Pasted table";

type Interceptor = dyn Fn(&str, &js_sys::Uint8Array) -> bool;

#[derive(Clone, Copy)]
pub struct Importer {
    store: Store,
    /// Each file's name and bytes.
    files: StoredValue<Vec<(String, JsValue)>, LocalStorage>,
    choices: RwSignal<Choices>,
    report: RwSignal<Option<Box<Report>>>,
    terms: RwSignal<Terms>,
    /// From the last report that had a problem. A file that is a whole problem has none.
    proposal: Memo<Option<Proposal>>,
    /// The report's problem, on the user's terms.
    priced: Memo<Checked>,
    /// Why the chosen model could not take it.
    refusal: RwSignal<String>,
    /// The rows that the next click on the preview's map places.
    placing: RwSignal<Option<Misplaced>>,
    progress: RwSignal<Option<Progress>>,
    /// Counts the imports that have ended, so that a file which loads too late can be dropped.
    generation: StoredValue<u32>,
    /// How many batches of files are still coming from the disk.
    loading: RwSignal<usize>,
    job: RwSignal<Option<Job>, LocalStorage>,
    picker: NodeRef<leptos::html::Input>,
    dialog: StoredValue<Option<Dialog>>,
    /// Sees each file first, and says whether it has taken it.
    interceptor: StoredValue<Box<Interceptor>, LocalStorage>,
}

impl Importer {
    pub fn new(store: Store) -> Self {
        let (choices, report, generation, loading, picker, dialog) = Default::default();
        let (files, job) = (StoredValue::new_local(Vec::new()), RwSignal::new_local(None));
        let (terms, refusal, placing, progress): (_, RwSignal<String>, _, _) = Default::default();
        let (proposal, priced) = follow_report(store, report, choices, terms);
        Effect::new(move || priced.with(|_| refusal.set(String::new())));
        let interceptor = StoredValue::new_local(Box::new(|_: &str, _: &js_sys::Uint8Array| false) as Box<Interceptor>);
        let importer = Self {
            store,
            files,
            choices,
            report,
            terms,
            proposal,
            priced,
            refusal,
            placing,
            progress,
            generation,
            loading,
            job,
            picker,
            dialog,
            interceptor,
        };
        let preview = Dialog::new("Import", move |_| preview::view(importer));
        dialog.set_value(Some(preview.on_close(move || importer.forget())));
        importer.listen();
        // A slow file must not replace data that the user has opened since.
        let data_set = Memo::new(move |_| store.data_set.get());
        Effect::watch(move || data_set.get(), move |_, _, _| importer.end(), false);
        importer
    }

    fn reported<T: Default>(self, read: impl FnOnce(&Report) -> T) -> T {
        self.report.read().as_deref().map(read).unwrap_or_default()
    }

    fn is_reading(self) -> bool {
        self.loading.get() > 0 || self.job.read().is_some()
    }

    fn is_previewing(self) -> bool {
        self.dialog().is_open.get_untracked()
    }

    /// Every import ends here, whether it was accepted, refused or cancelled.
    fn end(self) {
        self.dialog().close();
    }

    fn forget(self) {
        self.generation.update_value(|generation| *generation += 1);
        self.loading.set(0);
        self.job.set(None);
        self.files.set_value(Vec::new());
        self.choices.set(Choices::default());
        self.report.set(None);
        self.terms.set(Terms::default());
        self.placing.set(None);
        self.progress.set(None);
        // Reading it now makes it forget the last proposal, which it otherwise keeps.
        self.proposal.with_untracked(|_| ());
    }

    fn dialog(self) -> Dialog {
        self.dialog.get_value().expect("it is made with the importer")
    }

    /// For files that are no data, and that another part of the page opens.
    pub fn intercept(self, take: impl Fn(&str, &js_sys::Uint8Array) -> bool + 'static) {
        self.interceptor.set_value(Box::new(take));
    }

    pub fn pick(self) {
        self.picker.get_untracked().inspect(|picker| picker.click());
    }

    fn listen(self) {
        let has_files =
            |event: &DragEvent| event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
        browser::listen(&window(), "dragover", move |event: DragEvent| {
            if has_files(&event) {
                event.prevent_default();
            }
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
        // During the first read there is no dialog yet to take the key.
        browser::listen(&window(), "keydown", move |event: KeyboardEvent| {
            let is_in_dialog = || matches!(event_target::<Element>(&event).closest("dialog"), Ok(Some(_)));
            if event.key() == "Escape" && untrack(|| self.is_reading()) && !is_in_dialog() {
                self.end();
            }
        });
    }

    /// Whether more files may come in. They join those in the preview, and otherwise replace any being read.
    fn admit(self) -> bool {
        if !untrack(|| self.store.view.rules()).locked.is_empty() {
            self.store.complain("The data is locked by the link that opened this page");
            return false;
        }
        if !self.is_previewing() {
            self.forget();
        }
        true
    }

    fn take_text(self, text: &str) {
        if self.admit() {
            self.add(vec![(PASTED.to_owned(), js_sys::Uint8Array::from(text.as_bytes()).into())]);
        }
    }

    fn take_files(self, list: Option<FileList>) {
        let files: Vec<_> =
            list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect();
        if files.is_empty() || !self.admit() {
            return;
        }
        let generation = self.generation.get_value();
        *self.loading.write() += 1;
        spawn_local(async move {
            let loaded = load(files).await;
            if generation != self.generation.get_value() {
                return;
            }
            *self.loading.write() -= 1;
            match loaded {
                Ok(files) => self.add(files),
                Err((name, invalid)) => self.refuse(&name, &invalid),
            }
        });
    }

    fn refuse(self, name: &str, cause: &Invalid) {
        self.end();
        self.store.complain(format!("Not opened: {name}: {cause}"));
    }

    fn add(self, more: Vec<(String, JsValue)>) {
        if more.iter().any(|(name, bytes)| self.interceptor.read_value()(name, bytes.unchecked_ref())) {
            return self.end();
        }
        self.files.update_value(|files| {
            for (name, bytes) in more {
                // The same file again has been mended since.
                match files.iter_mut().find(|(other, _)| *other == name && name != PASTED) {
                    Some(file) => {
                        file.1 = bytes;
                        self.choices.write().tables.clear();
                    }
                    None => files.push((name, bytes)),
                }
            }
        });
        self.read();
    }

    fn choose(self, change: impl FnOnce(&mut Choices)) {
        // A text box reports its last change as the dialog closes.
        if self.is_previewing() {
            self.choices.update(change);
            self.read();
        }
    }

    /// Ends any read in progress, so that a report always answers the latest choices.
    fn read(self) {
        let (names, bytes): (Vec<String>, Vec<JsValue>) = self.files.get_value().into_iter().unzip();
        let (mut current, name) = (Draft::clone(&self.store.now()), names.join(", "));
        current.metric.distances = None;
        let request = IoRequest::Import { names, choices: self.choices.get_untracked(), current: Box::new(current) };
        let job = Job::io(&request, &bytes, move |reply| {
            match reply {
                Reply::Reading(progress) => return self.progress.set(Some(progress)),
                Reply::Imported(report) => self.review(&name, report),
                Reply::Refused(invalid) => self.refuse(&name, &invalid),
                _ => {}
            }
            self.job.set(None);
            self.progress.set(None);
        });
        self.progress.set(None);
        self.job.set(Some(job));
    }

    /// A file that leaves nothing to decide opens at once.
    fn review(self, name: &str, report: Box<Report>) {
        let is_plain = report.previews.is_empty() && report.doubts.is_empty() && report.unmarked_files.is_empty();
        let notes = report.notes.join(" ");
        self.report.set(Some(report));
        if self.is_previewing() {
            return;
        }
        match self.priced.get_untracked().filter(|_| is_plain) {
            None => self.dialog().open(),
            Some(Err(invalid)) => self.refuse(name, &invalid),
            Some(Ok(_)) => {
                self.accept();
                if !notes.is_empty() {
                    self.store.tell(&notes);
                }
            }
        }
    }

    fn accept(self) {
        let Some(Ok(priced)) = self.priced.get_untracked() else { return };
        let modelled = |proposal| self.terms.read_untracked().modelled(&proposal, &priced);
        match self.proposal.get_untracked().map_or_else(|| Ok(Problem::clone(&priced)), modelled) {
            Ok(problem) => {
                self.store.open(problem);
                self.store.claim();
                self.end();
            }
            Err(invalid) => self.refusal.set(words::sentence(&words::plainly(&invalid))),
        }
    }

    /// For phones, which have nowhere else to paste.
    pub fn paste_dialog(self) -> Dialog {
        Dialog::new("Paste a table", move |dialog| {
            let text = RwSignal::new(String::new());
            let read = move || {
                self.take_text(&text.get());
                dialog.close();
            };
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
            <div class="notice row small" role="status" hidden=move || !self.is_reading() || self.dialog().is_open.get()>
                {progress::view(self)}
                {button("Cancel", move || self.end())}
            </div>
            {self.dialog().view()}
        }
        .into_any()
    }
}

type Checked = Option<Result<Arc<Problem>, Invalid>>;

/// What is proposed for a report's problem, and that problem on the user's terms.
fn follow_report(
    store: Store,
    report: RwSignal<Option<Box<Report>>>,
    choices: RwSignal<Choices>,
    terms: RwSignal<Terms>,
) -> (Memo<Option<Proposal>>, Memo<Checked>) {
    // Comparing two problems costs more than what it would save.
    let checked =
        move |_: Option<&Checked>| Some(report.read().as_ref()?.draft.clone().and_then(Problem::new).map(Arc::new));
    let as_read = Memo::new_with_compare(checked, |_, _| true);
    let proposal = Memo::new(move |last: Option<&Option<Proposal>>| {
        let (problem, report) = (as_read.get()?, report.read());
        let report = report.as_deref().filter(|report| !report.previews.is_empty())?;
        let Ok(problem) = problem else { return last.cloned().flatten() };
        Some(Proposal::new(report, &problem, choices.read_untracked().unit.as_deref(), &store.view.atlas.states()))
    });
    let priced = move |_: Option<&Checked>| match (as_read.get()?, &*proposal.read()) {
        (Ok(problem), Some(proposal)) => Some(terms.read().priced(proposal, &problem).map(Arc::new)),
        (as_read, _) => Some(as_read),
    };
    (proposal, Memo::new_with_compare(priced, |_, _| true))
}

/// Each file's name and bytes, or the name and fault of the first that cannot be read.
async fn load(files: Vec<File>) -> Result<Vec<(String, JsValue)>, (String, Invalid)> {
    let mut loaded = Vec::new();
    for file in files {
        let bytes = browser::read_file(&file).await.map_err(|invalid| (file.name(), invalid))?;
        loaded.push((file.name(), bytes.into()));
    }
    Ok(loaded)
}
