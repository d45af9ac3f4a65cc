//! The web worker: requests in, progress and results out.

use std::time::Duration;

use sitelab::internal::messages::{Reply, Request, Task};
use sitelab::internal::{sweep, watch};
use sitelab::{Invalid, Observer, Outcome, Problem};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};
use web_time::Instant;

/// The page takes a much longer silence to mean that the worker has died.
const HEARTBEAT: Duration = Duration::from_millis(500);

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(reply: &Reply) {
    let text = serde_json::to_string(reply).expect("replies have only plain keys");
    scope().post_message(&text.into()).expect("a string can always be posted");
}

struct Relay {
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

    /// A busy worker hears nothing, so the page stops it by terminating it.
    fn wants_stop(&mut self) -> bool {
        self.polls = self.polls.wrapping_add(1);
        if self.polls.is_multiple_of(8) && self.last_heartbeat.elapsed() > HEARTBEAT {
            self.last_heartbeat = Instant::now();
            send(&Reply::Alive);
        }
        false
    }
}

fn answer(text: &str) -> Result<(), Invalid> {
    let Request { task, problem, mut options } =
        serde_json::from_str(text).map_err(|error| Invalid::new("the request", error.to_string()))?;
    let problem = Problem::new(problem.into_owned())?;
    options.start.take_if(|_| task == Task::Time);
    let mut relay = Relay { last_heartbeat: Instant::now(), polls: 0, wants_progress: task == Task::Solve };
    match task {
        Task::Solve | Task::Time => send(&Reply::Solved(sitelab::solve_observed(&problem, &options, &mut relay)?)),
        Task::Sweep(fewest, most) => {
            sweep(&problem, fewest..=most, &options, &mut relay, |outcome| send(&Reply::Solved(outcome)))
        }
        Task::Watch => send(&Reply::Steps(watch(&problem, &options, &mut relay)?)),
        Task::Tradeoff => {
            if sitelab::tradeoff(&problem, &options, &mut relay, |point| send(&Reply::Point(point)))? {
                send(&Reply::Complete);
            }
        }
    }
    Ok(())
}

fn main() {
    console_error_panic_hook::set_once();
    let listener = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        if let Err(invalid) = answer(&event.data().as_string().unwrap_or_default()) {
            send(&Reply::Refused(invalid));
        }
        send(&Reply::Finished);
    });
    scope().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
    send(&Reply::Ready);
}
