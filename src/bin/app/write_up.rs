//! The report, the workbook and the template. A worker writes them, so that the first download need not hold the code.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use leptos::prelude::*;
use leptos::task::spawn_local;
use sitelab::Plan;
use sitelab::internal::protocol::{IoRequest, Reply};
use sitelab::internal::study::Illustrations;

use crate::drawer::against_p;
use crate::export::file_name;
use crate::map::Map;
use crate::panels::controls::{button, button_if};
use crate::state::{Source, Store};
use crate::workers::Job;
use crate::{browser, findings};

const XLSX: &str = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

/// Saves one file at a time.
#[derive(Clone, Copy)]
struct Writer {
    store: Store,
    is_busy: RwSignal<bool>,
    job: StoredValue<Option<Job>, LocalStorage>,
}

impl Writer {
    fn new(store: Store) -> Self {
        Self { store, is_busy: RwSignal::new(false), job: StoredValue::new_local(None) }
    }

    /// The solver's plan must answer the problem that is open, which the file will hold.
    fn can_write_up(self) -> bool {
        let is_current = |source: Source| source != Source::Solver || !self.store.is_stale();
        let has_plan =
            self.store.shown.get().is_some_and(|shown| !shown.plan.open.is_empty() && is_current(shown.source));
        has_plan && !self.is_busy.get()
    }

    fn save(self, request: &IoRequest, name: String, media_type: &'static str) {
        self.is_busy.set(true);
        self.job.set_value(Some(Job::io(request, &[], move |reply| {
            match reply {
                Reply::Written(file) => {
                    browser::download_bytes(&name, media_type, &BASE64_STANDARD.decode(file).unwrap_or_default());
                    self.store.tell(format!("Saved as {name}"));
                }
                Reply::Refused(invalid) => self.store.complain(format!("Not saved: {invalid}")),
                _ => {}
            }
            self.is_busy.set(false);
            self.job.set_value(None);
        })));
    }

    fn workbook(self) {
        let Some(shown) = self.store.shown.get() else { return };
        let request = IoRequest::Workbook(Box::new(findings::study(self.store, &shown)));
        self.save(&request, file_name(&shown.problem.title, "xlsx"), XLSX);
    }

    /// All but the curve is taken at once, so that an edit while that is worked out changes nothing.
    fn report(self, map: Map) {
        let (store, Some(shown)) = (self.store, self.store.shown.get()) else { return };
        let study = Box::new(findings::study(store, &shown));
        let marked = study.today.as_ref().map(|today| Plan::opening(&today.open));
        let map = map.for_print(marked).svg();
        let options = store.options(None);
        let own = store.on_show().filter(|_| shown.is_solvers_answer()).map(|solved| solved.outcome.clone());
        self.is_busy.set(true);
        store.tell("Writing the report…");
        spawn_local(async move {
            // The curve shows the optimum, so only the solver's own plan comes with it.
            let curve = match own {
                Some(own) => against_p::for_report(&shown, &own, study.today.as_ref(), options).await,
                None => None,
            };
            let curve = curve.filter(|_| !untrack(|| store.hides_optimum()));
            let illustrations = Illustrations { date: browser::date(), map, curve };
            self.save(&IoRequest::Report(study, illustrations), file_name(&shown.problem.title, "html"), "text/html");
        });
    }
}

pub fn menu_items(map: Map) -> [AnyView; 2] {
    let writer = Writer::new(map.store);
    [
        button_if("Report to print (HTML)", move || writer.can_write_up(), move || writer.report(map)),
        button_if("Workbook (Excel)", move || writer.can_write_up(), move || writer.workbook()),
    ]
}

pub fn template_item(store: Store) -> AnyView {
    let writer = Writer::new(store);
    button("Download a template (Excel)", move || {
        writer.save(&IoRequest::Template, "sitelab-template.xlsx".to_owned(), XLSX)
    })
}
