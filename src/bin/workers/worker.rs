//! The worker that solves: requests in, progress and results out. It keeps its problem and its table of distances.

mod port;
mod stopping;

use std::time::Duration;

use sitelab::internal::protocol::{Reply, SolveRequest, Task};
use sitelab::internal::{TableCache, harden, paper_bounds, rough_tradeoff, sweep, tradeoff_from, watch};
use sitelab::{Draft, Invalid, Observer, Options, Outcome, Problem};
use web_time::Instant;

use self::port::send;
use self::stopping::StopSignal;

/// The page takes a much longer silence to mean that the worker has died.
const HEARTBEAT: Duration = Duration::from_millis(500);
/// Reading the clock means a call into JavaScript.
const POLLS_PER_LOOK: u32 = 8;
const SKETCH_TIME: Duration = Duration::from_millis(1_500);

struct Relay {
    stop: StopSignal,
    must_stop: bool,
    last_heartbeat: Instant,
    polls: u32,
    wants_progress: bool,
}

impl Observer for Relay {
    fn progress(&mut self, so_far: &Outcome) {
        if self.wants_progress {
            send(&Reply::Progress(so_far.clone()));
        }
    }

    fn wants_stop(&mut self) -> bool {
        self.polls = self.polls.wrapping_add(1);
        if self.polls.is_multiple_of(POLLS_PER_LOOK) {
            let now = Instant::now();
            if now - self.last_heartbeat > HEARTBEAT {
                self.last_heartbeat = now;
                send(&Reply::Alive);
            }
            self.must_stop = self.stop.is_raised(now);
        }
        self.must_stop
    }
}

fn run(task: Task, problem: &Problem, options: &Options, relay: &mut Relay) -> Result<(), Invalid> {
    match task {
        Task::Solve | Task::Time => send(&Reply::Solved(sitelab::solve_observed(problem, options, relay)?)),
        Task::Sweep { fewest, most, step } => {
            sweep(problem, (fewest..=most).step_by(step), options, relay, |outcome| send(&Reply::Solved(outcome)));
        }
        Task::Watch => send(&Reply::Steps(watch(problem, options, relay)?)),
        Task::Harden(most) => harden(problem, most, options, relay, |point| send(&Reply::Hardened(point)))?,
        Task::Bounds => send(&Reply::Bounds(paper_bounds(problem, options, relay)?)),
        Task::Tradeoff => {
            let mut briefly = options.clone();
            briefly.time_limit = Some(SKETCH_TIME);
            send(&Reply::Sketch(rough_tradeoff(problem, &briefly, relay)));
            if sitelab::tradeoff(problem, options, relay, |point| send(&Reply::Point(point)))? {
                send(&Reply::Complete);
            }
        }
        Task::TradeoffFrom(risk) => {
            if tradeoff_from(problem, risk, options, relay, &mut |point| send(&Reply::Point(point)))? {
                send(&Reply::Complete);
            }
        }
    }
    Ok(())
}

fn main() {
    let (mut held, tables) = (None::<Draft>, TableCache::default());
    port::serve(move |SolveRequest { task, problem, options, stop_address }, _| {
        let draft = problem.applied_to(held.take())?;
        held = Some(draft.clone());
        let (mut stop, now) = (StopSignal::new(stop_address), Instant::now());
        if stop.is_raised(now) {
            send(&Reply::Skipped);
            return Ok(());
        }
        let mut options = options.into_owned();
        if task == Task::Time {
            options.start = None;
        } else {
            options.keep_tables_in(&tables);
        }
        let mut relay =
            Relay { stop, must_stop: false, last_heartbeat: now, polls: 0, wants_progress: task == Task::Solve };
        run(task, &Problem::new(draft)?, &options, &mut relay)?;
        send(&Reply::Finished);
        Ok(())
    });
}
