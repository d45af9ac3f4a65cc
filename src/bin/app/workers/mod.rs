//! The one client of every web worker.

mod halves;
mod handle;
mod pool;

use std::rc::Rc;

use serde::Serialize;
use sitelab::Invalid;
use sitelab::internal::highs;
use sitelab::internal::protocol::{IoRequest, Reply};
use wasm_bindgen::JsValue;

use self::handle::{WorkerHandle, message};
pub use self::pool::{Lane, Search, can_spare_worker, has_loaded, on_idle_death, warm_up};

/// Work in progress. Dropping it cancels the work, and its listener hears no more.
pub struct Job {
    _work: Rc<dyn std::any::Any>,
}

impl Job {
    /// The last thing that `listener` hears is `Finished`, `Refused` or `Died`.
    pub fn search(lane: Lane, search: Search, listener: impl Fn(Reply) + 'static) -> Self {
        match lane {
            Lane::Quick => Self { _work: pool::submit(lane, search, Box::new(listener)) },
            Lane::Long => Self { _work: halves::submit(search, Box::new(listener)) },
        }
    }

    pub fn io(request: &IoRequest, files: &[JsValue], listener: impl Fn(Reply) + 'static) -> Self {
        Self::alone("io_worker", request, files, Box::new(listener))
    }

    pub fn highs(request: &highs::Job, listener: impl Fn(Reply) + 'static) -> Self {
        Self::alone("highs", request, &[], Box::new(listener))
    }

    /// On a worker of its own, which ends with the job: parsers and HiGHS cannot be asked to stop, and hold much
    /// memory. A death is told as a refusal.
    fn alone(script: &str, request: &impl Serialize, files: &[JsValue], listener: Box<dyn Fn(Reply)>) -> Self {
        let handle = WorkerHandle::start(script, move |handle, reply| match reply {
            Reply::Ready => {}
            Reply::Died if handle.was_refused() => {
                listener(refusal("could not be started: this browser does not allow it here"));
            }
            Reply::Died => {
                listener(refusal("stopped or could not be loaded. It may be out of memory, or need the network once"));
            }
            reply => listener(reply),
        });
        handle.post(message(request, files));
        Self { _work: handle }
    }
}

fn refusal(complaint: &str) -> Reply {
    Reply::Refused(Invalid::new("the worker", complaint))
}
