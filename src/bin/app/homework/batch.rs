//! Solves many problems, two at a time, and remembers the answers while the list changes.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::protocol::{Reply, Task};
use sitelab::{Options, Outcome, Problem};

use crate::workers::{Job, Lane, Search};

const AT_ONCE: usize = 2;

/// A problem, with its outcome once there is one.
type Entry = (Arc<Problem>, Option<Arc<Outcome>>);

#[derive(Clone, Copy)]
pub struct Batch {
    time_limit: Duration,
    pub entries: RwSignal<Vec<Entry>>,
    running: StoredValue<Vec<(Arc<Problem>, Job)>, LocalStorage>,
}

impl Batch {
    /// It follows `problems` for as long as the view lives.
    pub fn new(time_limit: Duration, problems: impl Fn() -> Vec<Arc<Problem>> + 'static) -> Self {
        let batch = Self { time_limit, entries: RwSignal::default(), running: StoredValue::new_local(Vec::new()) };
        Effect::new(move || {
            let (known, mut entries) = (batch.entries.get_untracked(), Vec::new());
            for problem in problems() {
                if entries.iter().all(|(other, _)| *other != problem) {
                    entries.push(known.iter().find(|(other, _)| *other == problem).cloned().unwrap_or((problem, None)));
                }
            }
            batch
                .running
                .write_value()
                .retain(|(problem, _)| entries.iter().any(|entry| Arc::ptr_eq(&entry.0, problem)));
            batch.entries.set(entries);
            batch.go_on();
        });
        batch
    }

    pub fn outcome(self, problem: &Arc<Problem>) -> Option<Arc<Outcome>> {
        self.entries.read().iter().find(|(other, _)| Arc::ptr_eq(other, problem) || other == problem)?.1.clone()
    }

    fn go_on(self) {
        while self.running.read_value().len() < AT_ONCE {
            let is_running = |problem| self.running.read_value().iter().any(|(other, _)| Arc::ptr_eq(other, problem));
            let entries = self.entries.get_untracked();
            let Some((problem, _)) = entries.iter().find(|(problem, found)| found.is_none() && !is_running(problem))
            else {
                return;
            };
            let job = self.start(problem.clone());
            self.running.write_value().push((problem.clone(), job));
        }
    }

    fn start(self, problem: Arc<Problem>) -> Job {
        let mut options = Options::default();
        options.time_limit = Some(self.time_limit);
        let search = Search { task: Task::Time, problem: problem.clone(), options };
        let found = std::cell::Cell::new(None);
        Job::search(Lane::Long, search, move |reply| match reply {
            Reply::Solved(outcome) => found.set(Some(outcome)),
            // A solver that dies leaves an outcome with no plan and no proof.
            Reply::Finished | Reply::Refused(_) | Reply::Died => {
                let outcome = Arc::new(found.take().unwrap_or_default());
                let mut entries = self.entries.write();
                entries
                    .iter_mut()
                    .filter(|entry| Arc::ptr_eq(&entry.0, &problem))
                    .for_each(|entry| entry.1 = Some(outcome.clone()));
                drop(entries);
                self.running.write_value().retain(|(other, _)| !Arc::ptr_eq(other, &problem));
                self.go_on();
            }
            _ => {}
        })
    }
}
