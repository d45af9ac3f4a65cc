//! Work beside the main solve, such as a curve or a plan to compare with.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::protocol::{Reply, Task};
use sitelab::internal::{Bound, Hardening, Step};
use sitelab::{Invalid, Method, Outcome, Problem, TradeoffPoint};

use super::scheduler::MOST_RESTARTS;
use super::{Activity, Store};
use crate::workers::{Job, Lane, Search};

/// Lets a drag end before spending a core on something that its next step would cancel.
const PAUSE: Duration = Duration::from_millis(250);

/// What a side job has found so far for the current problem.
#[derive(Clone, Default)]
pub struct Findings {
    /// The problem that was sent.
    pub problem: Option<Arc<Problem>>,
    pub outcomes: Vec<Outcome>,
    pub points: Vec<TradeoffPoint>,
    /// A whole curve, unproved.
    pub sketch: Vec<TradeoffPoint>,
    pub hardenings: Vec<Hardening>,
    pub bounds: Vec<Bound>,
    /// Why the task does not suit the problem.
    pub refusal: Option<Invalid>,
    pub steps: Arc<Vec<Step>>,
    /// Whether the trade-off ran to its end.
    pub is_complete: bool,
    pub is_finished: bool,
    /// Whether its worker died every time that it was tried.
    pub has_died: bool,
}

impl Store {
    /// Runs a task on the problem that `subject` gives, again whenever that changes, for as long as the view lives.
    pub fn side_job(
        self,
        task: Task,
        time_limit: Duration,
        subject: impl Fn() -> Option<Problem> + Send + Sync + 'static,
    ) -> ReadSignal<Findings> {
        self.any_side_job(task, time_limit, Box::new(subject))
    }

    fn any_side_job(
        self,
        task: Task,
        time_limit: Duration,
        subject: Box<dyn Fn() -> Option<Problem> + Send + Sync>,
    ) -> ReadSignal<Findings> {
        let (findings, job) = (RwSignal::new(Findings::default()), StoredValue::new_local(None::<Job>));
        let subject = Memo::new(move |_| subject().map(Arc::new));
        let (deaths, retry) = (StoredValue::new(0), Trigger::new());
        let retry_after_death = move || {
            deaths.update_value(|deaths| *deaths += 1);
            if deaths.get_value() <= MOST_RESTARTS {
                retry.notify();
            } else {
                findings.update(|findings| (findings.is_finished, findings.has_died) = (true, true));
                self.complain(
                    "A chart or comparison could not be worked out: its solver keeps stopping, or cannot be \
                    downloaded. Your work is safe",
                );
            }
        };
        Effect::new(move |_| {
            retry.track();
            job.set_value(None);
            findings.set(Findings::default());
            let problem = subject.get()?;
            let is_watch = task == Task::Watch;
            if is_watch {
                self.method.track();
                self.seed.track();
            }
            let start = move || {
                let mut options = self.options(Some(time_limit));
                options.method = if is_watch { options.method } else { Method::Exact };
                options.start = options.start.filter(|_| self.activity.get_untracked() != Activity::Waiting);
                let search = Search { task, problem: problem.clone(), options };
                job.try_set_value(Some(Job::search(Lane::Long, search, move |reply| {
                    match reply {
                        Reply::Died => return retry_after_death(),
                        Reply::Finished => deaths.set_value(0),
                        _ => {}
                    }
                    findings.try_maybe_update(|findings| {
                        findings.problem = Some(problem.clone());
                        match reply {
                            Reply::Solved(outcome) => findings.outcomes.push(outcome),
                            Reply::Point(point) => findings.points.push(point),
                            Reply::Steps(steps) => findings.steps = Arc::new(steps),
                            Reply::Complete => findings.is_complete = true,
                            Reply::Sketch(points) => findings.sketch = points,
                            Reply::Hardened(point) => findings.hardenings.push(point),
                            Reply::Bounds(bounds) => findings.bounds = bounds,
                            Reply::Refused(invalid) => (findings.refusal, findings.is_finished) = (Some(invalid), true),
                            Reply::Finished => findings.is_finished = true,
                            _ => return (false, ()),
                        }
                        (true, ())
                    });
                })));
            };
            crate::browser::unless_superseded(PAUSE, start);
            Some(())
        });
        findings.read_only()
    }
}
