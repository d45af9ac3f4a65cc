//! Runs jobs on web workers.
//!
//! A busy worker hears no messages, so a job is cancelled by terminating its worker. A spare is kept warm.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use gloo_timers::callback::Timeout;
use sitelab::internal::json;
use sitelab::internal::messages::{Reply, Request, Task};
use sitelab::{Options, Problem};
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use crate::browser;

const MOST_SPARES: usize = 2;
/// A working solver speaks at least twice a second.
const LONGEST_SILENCE_MS: u32 = 6_000;
/// Wasm memory never shrinks, so a worker that has held this many sites is not kept.
const MANY_SITES: usize = 1_200;

thread_local! {
    static SPARES: RefCell<Vec<Rc<Hand>>> = RefCell::default();
    static ON_IDLE_DEATH: RefCell<Option<Rc<dyn Fn()>>> = RefCell::default();
}

/// Says what to do when a spare dies. A busy worker's death is told to its own job alone.
pub fn on_idle_death(handle: impl Fn() + 'static) {
    ON_IDLE_DEATH.set(Some(Rc::new(handle)));
}

/// Work in progress. Dropping it cancels the work.
pub struct Job(Rc<RefCell<Option<Rc<Hand>>>>);

impl Job {
    /// Unless the job is cancelled, the last thing that `listener` hears is `Reply::Finished` or `Reply::Died`.
    pub fn start(task: Task, problem: &Problem, options: Options, listener: impl Fn(Reply) + 'static) -> Self {
        let request = Request { task, problem: std::borrow::Cow::Borrowed(problem), options };
        let message = serde_json::to_string(&request).expect("requests have only plain keys");
        let holder = Rc::new(RefCell::new(SPARES.with_borrow_mut(Vec::pop).or_else(Hand::hire)));
        if let Some(hand) = &*holder.borrow() {
            let reusable =
                problem.sites.len() < MANY_SITES || request.options.time_limit == Some(std::time::Duration::ZERO);
            let duty = Duty { holder: Rc::downgrade(&holder), listener: Box::new(listener), reusable };
            hand.duty.replace(Some(Rc::new(duty)));
            hand.unsent.replace(Some(message));
            hand.send_if_ready();
        } else {
            let job = Rc::downgrade(&holder);
            leptos::task::spawn_local(async move { _ = job.upgrade().map(|_| listener(Reply::Died)) });
        }
        Self(holder)
    }

    pub fn is_running(&self) -> bool {
        self.0.borrow().is_some()
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        if self.0.take().is_some() {
            keep_a_spare();
        }
    }
}

pub fn keep_a_spare() {
    if SPARES.with_borrow(Vec::is_empty) {
        let spare = Hand::hire();
        SPARES.with_borrow_mut(|spares| spares.extend(spare));
    }
}

struct Duty {
    holder: Weak<RefCell<Option<Rc<Hand>>>>,
    listener: Box<dyn Fn(Reply)>,
    reusable: bool,
}

/// One worker. It is terminated when neither a job nor the spares hold it.
struct Hand {
    worker: Worker,
    ready: Cell<bool>,
    unsent: RefCell<Option<String>>,
    duty: RefCell<Option<Rc<Duty>>>,
    /// Leptos's own timers leak their closures when cancelled.
    watchdog: Cell<Option<Timeout>>,
    _handler: Closure<dyn Fn(Event)>,
}

impl Hand {
    fn hire() -> Option<Rc<Self>> {
        let worker = Worker::new(&browser::script_address("worker")).ok()?;
        Some(Rc::new_cyclic(|this: &Weak<Self>| {
            let this = this.clone();
            let handler = Closure::<dyn Fn(Event)>::new(move |event: Event| {
                event.prevent_default();
                let text = event.dyn_ref::<MessageEvent>().and_then(|message| message.data().as_string());
                match (this.upgrade(), text.and_then(|text| json::parse(&text).ok())) {
                    (Some(hand), Some(reply)) => hand.hear(reply),
                    (Some(hand), None) => hand.die(),
                    (None, _) => {}
                }
            });
            worker.set_onmessage(Some(handler.as_ref().unchecked_ref()));
            worker.set_onerror(Some(handler.as_ref().unchecked_ref()));
            let (ready, unsent, duty, watchdog) = Default::default();
            Self { worker, ready, unsent, duty, watchdog, _handler: handler }
        }))
    }

    fn send_if_ready(self: &Rc<Self>) {
        if let Some(message) = self.unsent.borrow_mut().take_if(|_| self.ready.get()) {
            _ = self.worker.post_message(&message.into());
            self.watch(true);
        }
    }

    /// A worker that the browser kills, for want of memory say, raises no error.
    fn watch(self: &Rc<Self>, busy: bool) {
        let this = Rc::downgrade(self);
        let bark = move || _ = this.upgrade().map(|hand| hand.die());
        self.watchdog.set(busy.then(|| Timeout::new(LONGEST_SILENCE_MS, bark)));
    }

    fn hear(self: &Rc<Self>, reply: Reply) {
        let duty = self.duty.borrow().clone();
        match (reply, duty) {
            (Reply::Ready, _) => {
                self.ready.set(true);
                self.send_if_ready();
            }
            (Reply::Finished, Some(duty)) => {
                if duty.reusable {
                    SPARES.with_borrow_mut(|spares| spares.extend((spares.len() < MOST_SPARES).then(|| self.clone())));
                }
                self.release(Reply::Finished);
            }
            (reply, Some(duty)) => {
                self.watch(true);
                (duty.listener)(reply);
            }
            (_, None) => {}
        }
    }

    fn release(self: &Rc<Self>, last_word: Reply) {
        self.watch(false);
        if let Some(duty) = self.duty.take() {
            duty.holder.upgrade().inspect(|holder| _ = holder.take());
            (duty.listener)(last_word);
        }
    }

    fn die(self: &Rc<Self>) {
        SPARES.with_borrow_mut(|spares| spares.retain(|spare| !Rc::ptr_eq(spare, self)));
        if self.duty.borrow().is_none() && self.ready.get() {
            ON_IDLE_DEATH.with_borrow(Clone::clone).inspect(|handle| handle());
        }
        self.release(Reply::Died);
    }
}

impl Drop for Hand {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
