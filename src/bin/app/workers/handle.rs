//! The page's end of the protocol, for one worker.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use gloo_events::{EventListener, EventListenerOptions};
use js_sys::Array;
use serde::Serialize;
use sitelab::internal::protocol::Reply;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use crate::browser;

pub fn message(request: &impl Serialize, files: &[JsValue]) -> JsValue {
    let request = serde_wasm_bindgen::to_value(request).expect("a request's whole numbers are small");
    [&request].into_iter().chain(files).collect::<Array>().into()
}

type Listener = dyn Fn(&WorkerHandle, Reply);

/// Dropping it terminates the worker.
pub struct WorkerHandle {
    /// Absent if the browser would not make one.
    worker: Option<Worker>,
    is_ready: Cell<bool>,
    unsent: RefCell<Vec<JsValue>>,
    listener: Box<Listener>,
    _events: Option<[EventListener; 2]>,
}

impl WorkerHandle {
    /// `listener` hears every reply, and `Died` for any failure. It is never called before this returns.
    pub fn start(script: &str, listener: impl Fn(&Self, Reply) + 'static) -> Rc<Self> {
        let worker = Worker::new(&browser::script_address(script)).ok();
        Rc::new_cyclic(|this: &Weak<Self>| {
            let listen = |worker: &Worker, name: &'static str| {
                let (this, options) = (this.clone(), EventListenerOptions::enable_prevent_default());
                EventListener::new_with_options(worker, name, options, move |event| Self::hear(&this, read(event)))
            };
            let events = worker.as_ref().map(|worker| ["message", "error"].map(|name| listen(worker, name)));
            if worker.is_none() {
                let this = this.clone();
                leptos::task::spawn_local(async move { Self::hear(&this, Reply::Died) });
            }
            let (is_ready, unsent) = Default::default();
            Self { worker, is_ready, unsent, listener: Box::new(listener), _events: events }
        })
    }

    pub fn is_ready(&self) -> bool {
        self.is_ready.get()
    }

    pub fn was_refused(&self) -> bool {
        self.worker.is_none()
    }

    /// A message that comes before the worker listens would be lost, so it waits here.
    pub fn post(&self, message: JsValue) {
        match self.worker.as_ref().filter(|_| self.is_ready()) {
            Some(worker) => _ = worker.post_message(&message),
            None => self.unsent.borrow_mut().push(message),
        }
    }

    fn hear(this: &Weak<Self>, reply: Reply) {
        let Some(handle) = this.upgrade() else { return };
        if matches!(reply, Reply::Ready) {
            handle.is_ready.set(true);
            handle.unsent.take().into_iter().for_each(|message| handle.post(message));
        }
        (handle.listener)(&handle, reply);
    }
}

fn read(event: &Event) -> Reply {
    // Otherwise a worker's error is raised again on the page.
    event.prevent_default();
    let data = event.dyn_ref::<MessageEvent>().map(MessageEvent::data);
    data.and_then(|data| serde_wasm_bindgen::from_value(data).ok()).unwrap_or(Reply::Died)
}

impl Drop for WorkerHandle {
    fn drop(&mut self) {
        self.worker.iter().for_each(Worker::terminate);
    }
}
