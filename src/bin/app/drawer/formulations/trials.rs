//! Runs formulations on HiGHS and relaxations on the clerk, one after another.

use leptos::prelude::*;
use sitelab::Draft;
use sitelab::internal::Entry;
use sitelab::internal::errands::{Answer, Errand};
use sitelab::internal::program::Size;

use crate::state::Store;
use crate::state::errand::Runner;
use crate::{browser, export, words};

/// A formulation or a relaxation, and what is known of it so far.
#[derive(Clone, PartialEq)]
pub struct Trial {
    pub entry: Entry,
    pub is_relaxation: bool,
    pub size: Option<Size>,
    /// The inner `None` proves that there is no plan.
    pub bound: Option<Option<f64>>,
    pub value: Option<f64>,
    pub seconds: Option<f64>,
    pub state: String,
}

#[derive(Clone, Copy)]
pub struct Trials {
    store: Store,
    pub all: RwSignal<Vec<Trial>>,
    /// The first is running.
    pub queue: RwSignal<Vec<usize>>,
    runner: StoredValue<Option<Runner>, LocalStorage>,
}

impl Trials {
    /// They are listed anew, and any run ends, whenever the problem changes.
    pub fn new(store: Store) -> Self {
        let trials =
            Self { store, all: RwSignal::default(), queue: RwSignal::default(), runner: StoredValue::new_local(None) };
        Effect::new(move || {
            store.problem.track();
            trials.stop();
            trials.all.set(Vec::new());
            browser::unless_superseded(std::time::Duration::from_millis(150), move || trials.list());
        });
        trials
    }

    fn ask(self, errand: &Errand, listener: impl Fn(Answer) + 'static) {
        self.runner.set_value(Runner::clerk(errand, &[], listener));
    }

    fn list(self) {
        self.ask(&Errand::List { problem: Draft::clone(&self.store.now()) }, move |answer| match answer {
            Answer::Listed { formulations, relaxations } => {
                let trial = |is_relaxation: bool| {
                    move |entry: Entry| {
                        let state =
                            entry.obstacle.as_ref().map(|obstacle| format!("It {obstacle}.")).unwrap_or_default();
                        Trial { entry, is_relaxation, size: None, bound: None, value: None, seconds: None, state }
                    }
                };
                self.all.set(
                    formulations
                        .into_iter()
                        .map(trial(false))
                        .chain(relaxations.into_iter().map(trial(true)))
                        .collect(),
                );
                self.runner.set_value(None);
            }
            Answer::Refused(invalid) => self.store.complain(invalid.to_string()),
            _ => {}
        });
    }

    fn note(self, index: usize, change: impl FnOnce(&mut Trial)) {
        self.all.write().get_mut(index).map(change);
    }

    fn errand(self, index: usize) -> Errand {
        let (trial, problem) = (self.all.read_untracked()[index].clone(), Draft::clone(&self.store.now()));
        let (name, known) = (
            trial.entry.name,
            self.store.solved.get_untracked().map(|solved| solved.outcome.clone()).unwrap_or_default(),
        );
        if trial.is_relaxation {
            Errand::Relax { problem, name, known }
        } else {
            Errand::Formulate { problem, name, known }
        }
    }

    pub fn download(self, index: usize) {
        let name =
            format!("{} {}", self.store.kind.get_untracked().name(), self.all.read_untracked()[index].entry.name);
        self.ask(&self.errand(index), move |answer| {
            match answer {
                Answer::Formulated { text, size } => {
                    browser::download(&export::file_name(&name, "lp"), "text/plain", &text);
                    self.note(index, |trial| trial.size = Some(size));
                }
                Answer::Refused(invalid) => self.store.complain(invalid.to_string()),
                _ => {}
            }
            self.runner.set_value(None);
        });
    }

    pub fn run(self, indices: Vec<usize>) {
        let first = indices.first().copied();
        self.queue.set(indices);
        let Some(index) = first else { return self.runner.set_value(None) };
        self.note(index, |trial| {
            (trial.bound, trial.value, trial.seconds, trial.state) = (None, None, None, "Running…".to_owned())
        });
        self.ask(&self.errand(index), move |answer| self.hear(index, answer));
    }

    fn hear(self, index: usize, answer: Answer) {
        let is_relaxation = self.all.read_untracked()[index].is_relaxation;
        let ending = match answer {
            Answer::Formulated { text, size } => {
                self.note(index, |trial| trial.size = Some(size));
                if size.cones == 0 {
                    return self.runner.set_value(Runner::start(
                        "highs",
                        text.into(),
                        Box::new(move |answer| self.hear(index, answer)),
                    ));
                }
                format!(
                    "It has {}, which HiGHS cannot take. SCIP and Gurobi read its LP file.",
                    words::counted(size.cones, "cone")
                )
            }
            Answer::Bounded { bound, seconds } => {
                self.note(index, |trial| {
                    (trial.bound, trial.seconds) = (Some(bound), is_relaxation.then_some(seconds))
                });
                if !is_relaxation {
                    return;
                }
                "A bound only".to_owned()
            }
            Answer::Searched { value, is_proved, seconds } => {
                self.note(index, |trial| (trial.value, trial.seconds) = (value, Some(seconds)));
                let proof = if value.is_some() { "Proved optimal" } else { "Proved impossible" };
                if is_proved { proof } else { "Not proved in two minutes" }.to_owned()
            }
            Answer::Refused(invalid) => words::sentence(&invalid.to_string()),
            _ => return,
        };
        self.note(index, |trial| trial.state = ending);
        let rest = self.queue.get_untracked().split_off(1);
        self.run(rest);
    }

    pub fn stop(self) {
        self.runner.set_value(None);
        if let Some(&index) = self.queue.get_untracked().first() {
            self.note(index, |trial| trial.state = "Stopped".to_owned());
        }
        self.queue.set(Vec::new());
    }
}
