//! Runs formulations on HiGHS and relaxations on the I/O worker, one after another.

use std::rc::Rc;

use leptos::prelude::*;
use sitelab::internal::Entry;
use sitelab::internal::highs::Ending;
use sitelab::internal::program::Size;
use sitelab::internal::protocol::{IoRequest, Reply};
use sitelab::internal::verdict::{Claim, Report};
use sitelab::{Draft, Outcome};

use crate::state::Store;
use crate::workers::Job;
use crate::{browser, export, words};

/// A formulation or a relaxation, and what is known of it so far.
#[derive(Clone, PartialEq)]
pub struct Trial {
    pub entry: Entry,
    pub is_relaxation: bool,
    pub size: Option<Size>,
    pub report: Report,
    /// Known once it has ended by itself.
    pub seconds: Option<f64>,
    /// What to say while it has no proof.
    pub state: String,
}

#[derive(Clone, Copy)]
pub struct Trials {
    store: Store,
    pub all: RwSignal<Vec<Trial>>,
    /// The first is running.
    pub queue: RwSignal<Vec<usize>>,
    job: StoredValue<Option<Job>, LocalStorage>,
}

impl Trials {
    /// They are listed anew, and any run ends, whenever the problem changes.
    pub fn new(store: Store) -> Self {
        let trials =
            Self { store, all: RwSignal::default(), queue: RwSignal::default(), job: StoredValue::new_local(None) };
        Effect::new(move || {
            store.problem.track();
            trials.stop();
            trials.all.set(Vec::new());
            browser::unless_superseded(std::time::Duration::from_millis(150), move || trials.list());
        });
        trials
    }

    fn ask(self, request: &IoRequest, listener: impl Fn(Reply) + 'static) {
        self.job.set_value(Some(Job::io(request, &[], listener)));
    }

    fn list(self) {
        self.ask(&IoRequest::List { problem: Draft::clone(&self.store.now()) }, move |reply| match reply {
            Reply::Listed { formulations, relaxations } => {
                let trial = |is_relaxation: bool| {
                    move |entry: Entry| {
                        let state =
                            entry.obstacle.as_ref().map(|obstacle| format!("It {obstacle}.")).unwrap_or_default();
                        Trial { entry, is_relaxation, size: None, report: Report::default(), seconds: None, state }
                    }
                };
                self.all.set(
                    formulations
                        .into_iter()
                        .map(trial(false))
                        .chain(relaxations.into_iter().map(trial(true)))
                        .collect(),
                );
                self.job.set_value(None);
            }
            Reply::Refused(invalid) => self.store.complain(invalid.to_string()),
            _ => {}
        });
    }

    fn note(self, index: usize, change: impl FnOnce(&mut Trial)) {
        self.all.write().get_mut(index).map(change);
    }

    /// Our own solver's outcome.
    fn known(self) -> Outcome {
        self.store.solved.get_untracked().map(|solved| solved.outcome.clone()).unwrap_or_default()
    }

    fn request(self, index: usize) -> IoRequest {
        let (trial, problem) = (self.all.read_untracked()[index].clone(), Draft::clone(&self.store.now()));
        let (name, known) = (trial.entry.name, self.known());
        if trial.is_relaxation {
            IoRequest::Relax { problem, name, known }
        } else {
            IoRequest::Formulate { problem, name, known }
        }
    }

    pub fn download(self, index: usize) {
        let name =
            format!("{} {}", self.store.kind.get_untracked().name(), self.all.read_untracked()[index].entry.name);
        self.ask(&self.request(index), move |reply| {
            match reply {
                Reply::Formulated { job, size } => {
                    browser::download(&export::file_name(&name, "lp"), "text/plain", &job.text);
                    self.note(index, |trial| trial.size = Some(size));
                }
                Reply::Refused(invalid) => self.store.complain(invalid.to_string()),
                _ => {}
            }
            self.job.set_value(None);
        });
    }

    pub fn run(self, indices: Vec<usize>) {
        let first = indices.first().copied();
        self.queue.set(indices);
        let Some(index) = first else { return self.job.set_value(None) };
        self.note(index, |trial| {
            trial.report = Report::default();
            trial.seconds = None;
            trial.state = "Running…".to_owned();
        });
        // The main solver may start again meanwhile, and a plan is priced against what its program was built from.
        let scenario_optima: Rc<[Outcome]> = Rc::from(self.known().scenario_optima);
        self.ask(&self.request(index), move |reply| self.hear(index, &scenario_optima, reply));
    }

    fn hear(self, index: usize, scenario_optima: &Rc<[Outcome]>, reply: Reply) {
        let is_relaxation = self.all.read_untracked()[index].is_relaxation;
        let ending = match reply {
            Reply::Formulated { job, size } => {
                self.note(index, |trial| trial.size = Some(size));
                if size.cones == 0 {
                    let scenario_optima = scenario_optima.clone();
                    let listener = move |reply| self.hear(index, &scenario_optima, reply);
                    return self.job.set_value(Some(Job::highs(&job, listener)));
                }
                format!(
                    "It has {}, which HiGHS cannot take. SCIP and Gurobi read its LP file.",
                    words::counted(size.cones, "cone")
                )
            }
            Reply::Bounded { bound, seconds } => {
                self.note(index, |trial| {
                    trial.report.bound = Some(bound.map_or(Claim::NoPlan, Claim::NoneBetterThan));
                    trial.seconds = is_relaxation.then_some(seconds);
                });
                if !is_relaxation {
                    return;
                }
                "A bound only".to_owned()
            }
            Reply::Searched(searched) => {
                let problem = self.store.now();
                self.note(index, |trial| {
                    trial.report.add_search(&problem, &searched, scenario_optima);
                    trial.seconds = Some(searched.seconds);
                });
                match searched.ending {
                    Ending::Proved => String::new(),
                    Ending::OutOfTime => "Not proved in two minutes".to_owned(),
                    Ending::GaveUp => "Not proved: HiGHS gave up".to_owned(),
                }
            }
            Reply::Refused(invalid) => words::sentence(&invalid.to_string()),
            _ => return,
        };
        self.note(index, |trial| trial.state = ending);
        let rest = self.queue.get_untracked().split_off(1);
        self.run(rest);
    }

    pub fn stop(self) {
        self.job.set_value(None);
        if let Some(&index) = self.queue.get_untracked().first() {
            self.note(index, |trial| trial.state = "Stopped".to_owned());
        }
        self.queue.set(Vec::new());
    }
}
