//! The solver workers, which are kept warm from one search to the next.
//!
//! A search is asked to stop, by revoking its stop address. Terminating a busy worker would leave it burning a core
//! for two more seconds in Chromium, and its replacement would start cold. So only a worker that does not answer is
//! terminated.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::Arc;

use gloo_file::{Blob, ObjectUrl};
use gloo_timers::callback::Timeout;
use sitelab::internal::protocol::{Reply, SolveRequest, Task, Update};
use sitelab::{Options, Problem};

use super::handle::{WorkerHandle, message};

const MOST_IDLE_IN_A_LANE: usize = 2;
/// A working solver speaks at least twice a second.
const LONGEST_SILENCE_MS: u32 = 6_000;
/// A solver looks at its stop address at least four times a second.
const LONGEST_STOP_MS: u32 = 2_000;
/// Wasm memory never shrinks, so a worker that has held this many sites is kept only while it is useful.
const MANY_SITES: usize = 1_200;
const MOST_SITES_TWICE: usize = 2_000;
/// JavaScript's numbers hold no larger whole number.
const LARGEST_SEED: u64 = (1 << 53) - 1;

thread_local! {
    static POOL: RefCell<Vec<Rc<Solver>>> = RefCell::default();
    static ON_IDLE_DEATH: RefCell<Option<Rc<dyn Fn()>>> = RefCell::default();
    /// False once it turns out that this browser's workers cannot read stop addresses.
    static CAN_ASK_TO_STOP: Cell<bool> = const { Cell::new(true) };
}

/// Each lane has its own workers, so that an edit never waits for a long search to stop.
#[derive(Clone, Copy, PartialEq)]
pub enum Lane {
    /// For searches that are too short to be worth stopping.
    Quick,
    Long,
}

#[derive(Clone)]
pub struct Search {
    pub task: Task,
    pub problem: Arc<Problem>,
    pub options: Options,
}

/// Owned by its job alone. Dropping it revokes the stop address.
pub struct Ticket {
    search: Search,
    lane: Lane,
    listener: Box<dyn Fn(Reply)>,
    stop_address: RefCell<Option<ObjectUrl>>,
    running_on: RefCell<Weak<Solver>>,
}

impl Drop for Ticket {
    fn drop(&mut self) {
        if let Some(solver) = self.running_on.take().upgrade() {
            let is_deaf = self.lane == Lane::Long && self.stop_address.borrow().is_none();
            solver.expect_reply_within(if is_deaf { 0 } else { LONGEST_STOP_MS });
        }
    }
}

/// Says what to do when an idle worker dies. A busy worker's death is told to its own job alone.
pub fn on_idle_death(handle: impl Fn() + 'static) {
    ON_IDLE_DEATH.set(Some(Rc::new(handle)));
}

/// Starts a worker for the lane ahead of its first search.
pub fn warm_up(lane: Lane) {
    if workers_in(lane).is_empty() {
        Solver::start(lane);
    }
}

/// Whether there is a core for a second long search, and its tables are small enough to hold twice.
pub fn can_spare_worker(problem: &Problem) -> bool {
    problem.sites.len() <= MOST_SITES_TWICE && leptos::prelude::window().navigator().hardware_concurrency() >= 2.0
}

pub fn has_loaded() -> bool {
    POOL.with_borrow(|pool| pool.iter().any(|solver| solver.handle.is_ready()))
}

pub fn submit(lane: Lane, mut search: Search, listener: Box<dyn Fn(Reply)>) -> Rc<Ticket> {
    search.options.seed &= LARGEST_SEED;
    let (stop_address, running_on) = Default::default();
    let ticket = Rc::new(Ticket { search, lane, listener, stop_address, running_on });
    assign(&ticket);
    ticket
}

fn workers_in(lane: Lane) -> Vec<Rc<Solver>> {
    POOL.with_borrow(|pool| pool.iter().filter(|solver| solver.lane == lane).cloned().collect())
}

fn assign(ticket: &Rc<Ticket>) {
    let is_large = ticket.search.problem.sites.len() >= MANY_SITES;
    let (outgrown, free): (Vec<_>, Vec<_>) = workers_in(ticket.lane)
        .into_iter()
        .filter(|solver| solver.is_free())
        .partition(|solver| solver.is_large.get() && !is_large);
    outgrown.iter().for_each(|solver| solver.retire());
    // One that has the large tables is worth waiting for. Otherwise an idle one is better than one that is stopping.
    let best = free.into_iter().min_by_key(|solver| (!solver.is_large.get(), solver.is_busy()));
    let solver = best.unwrap_or_else(|| Solver::start(ticket.lane));
    solver.waiting.replace(Rc::downgrade(ticket));
    solver.begin_next();
}

struct Solver {
    handle: Rc<WorkerHandle>,
    lane: Lane,
    /// The problem that the worker was last sent.
    held: RefCell<Option<Arc<Problem>>>,
    is_large: Cell<bool>,
    /// What the worker is on. If the ticket has gone, the worker is stopping.
    running: RefCell<Option<Weak<Ticket>>>,
    waiting: RefCell<Weak<Ticket>>,
    watchdog: Cell<Option<Timeout>>,
}

impl Solver {
    fn start(lane: Lane) -> Rc<Self> {
        let solver = Rc::new_cyclic(|this: &Weak<Self>| {
            let this = this.clone();
            let handle = WorkerHandle::start("worker", move |_, reply| {
                if let Some(solver) = this.upgrade() {
                    solver.hear(reply);
                }
            });
            let (held, is_large, running, waiting, watchdog) = Default::default();
            Self { handle, lane, held, is_large, running, waiting, watchdog }
        });
        POOL.with_borrow_mut(|pool| pool.push(solver.clone()));
        solver
    }

    fn is_busy(&self) -> bool {
        self.running.borrow().is_some()
    }

    fn ticket(&self) -> Option<Rc<Ticket>> {
        self.running.borrow().as_ref()?.upgrade()
    }

    /// Whether no job is running on it or waiting for it.
    fn is_free(&self) -> bool {
        self.ticket().is_none() && self.waiting.borrow().strong_count() == 0
    }

    fn begin_next(self: &Rc<Self>) {
        if self.is_busy() || !self.handle.is_ready() {
            return;
        }
        let Some(ticket) = self.waiting.take().upgrade() else { return };
        let Search { task, problem, options } = &ticket.search;
        let address = (self.lane == Lane::Long && CAN_ASK_TO_STOP.get()).then(|| ObjectUrl::from(Blob::new("")));
        let held = self.held.replace(Some(problem.clone()));
        let request = SolveRequest {
            task: *task,
            problem: Update::between(held.as_deref().map(|held| &**held), problem),
            options: Cow::Borrowed(options),
            stop_address: address.as_deref().map(str::to_owned),
        };
        self.handle.post(message(&request, &[]));
        self.is_large.set(self.is_large.get() || problem.sites.len() >= MANY_SITES);
        ticket.stop_address.replace(address);
        ticket.running_on.replace(Rc::downgrade(self));
        self.running.replace(Some(Rc::downgrade(&ticket)));
        self.expect_reply_within(LONGEST_SILENCE_MS);
    }

    /// A worker that the browser kills, for want of memory say, raises no error.
    fn expect_reply_within(self: &Rc<Self>, milliseconds: u32) {
        let this = Rc::downgrade(self);
        self.watchdog.set(Some(Timeout::new(milliseconds, move || {
            if let Some(solver) = this.upgrade() {
                solver.hear(Reply::Died);
            }
        })));
    }

    fn hear(self: &Rc<Self>, reply: Reply) {
        match reply {
            Reply::Ready => self.begin_next(),
            Reply::Died => self.die(),
            Reply::Skipped => {
                // The page has not revoked the address of a job that still lives.
                if let Some(ticket) = self.release() {
                    CAN_ASK_TO_STOP.set(false);
                    assign(&ticket);
                }
                self.go_on();
            }
            Reply::Finished | Reply::Refused(_) => {
                self.held.borrow_mut().take_if(|_| matches!(reply, Reply::Refused(_)));
                let ticket = self.release();
                self.go_on();
                if let Some(ticket) = ticket {
                    (ticket.listener)(reply);
                }
            }
            reply => {
                if let Some(ticket) = self.ticket() {
                    self.expect_reply_within(LONGEST_SILENCE_MS);
                    (ticket.listener)(reply);
                }
            }
        }
    }

    /// Ends its part in the job that it was on, which it returns unless that was cancelled.
    fn release(&self) -> Option<Rc<Ticket>> {
        self.watchdog.set(None);
        self.running.take()?.upgrade().inspect(|ticket| drop(ticket.running_on.take()))
    }

    fn go_on(self: &Rc<Self>) {
        self.begin_next();
        let idle: Vec<_> = workers_in(self.lane).into_iter().filter(|solver| solver.is_free()).collect();
        let large = idle.iter().filter(|solver| solver.is_large.get()).count();
        if self.is_free() && (idle.len() > MOST_IDLE_IN_A_LANE || (self.is_large.get() && large > 1)) {
            self.retire();
        }
    }

    fn retire(self: &Rc<Self>) {
        POOL.with_borrow_mut(|pool| pool.retain(|solver| !Rc::ptr_eq(solver, self)));
    }

    fn die(self: &Rc<Self>) {
        self.retire();
        let (was_busy, running, waiting) = (self.is_busy(), self.release(), self.waiting.take().upgrade());
        match (running, waiting) {
            // It was slow to stop, which is no fault of the job behind it.
            (None, Some(waiting)) if was_busy => assign(&waiting),
            (Some(ticket), _) | (None, Some(ticket)) => (ticket.listener)(Reply::Died),
            (None, None) if !was_busy && self.handle.is_ready() => {
                ON_IDLE_DEATH.with_borrow(Clone::clone).inspect(|handle| handle());
            }
            (None, None) => {}
        }
    }
}
