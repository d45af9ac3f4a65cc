//! Runs one errand on a worker of its own, which is fetched only when it is first needed.

use js_sys::Array;
use sitelab::Invalid;
use sitelab::internal::errands::{Answer, Errand};
use sitelab::internal::json;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use crate::browser;

/// An errand in progress. Dropping it ends the worker.
pub struct Runner {
    worker: Worker,
    _handler: Closure<dyn Fn(Event)>,
}

impl Runner {
    pub fn clerk(errand: &Errand, files: &[JsValue], listener: impl Fn(Answer) + 'static) -> Option<Self> {
        let text = JsValue::from(serde_json::to_string(errand).expect("errands have only plain keys"));
        Self::start("clerk", [&text].into_iter().chain(files).collect::<Array>().into(), Box::new(listener))
    }

    /// The worker posts `null` once it listens, and answers as JSON text.
    pub fn start(script: &str, message: JsValue, listener: Box<dyn Fn(Answer)>) -> Option<Self> {
        let Ok(worker) = Worker::new(&browser::script_address(script)) else {
            let refusal = Invalid::new("the worker", "could not be started: this browser does not allow it here");
            leptos::task::spawn_local(async move { listener(Answer::Refused(refusal)) });
            return None;
        };
        let listening = worker.clone();
        let handler = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            event.prevent_default();
            let complaint = "stopped or could not be loaded. It may be out of memory, or need the network once";
            match event.dyn_ref::<MessageEvent>().map(|event| event.data().as_string()) {
                Some(None) => _ = listening.post_message(&message),
                Some(Some(text)) => listener(json::parse(&text).unwrap_or_else(Answer::Refused)),
                None => listener(Answer::Refused(Invalid::new("the worker", complaint))),
            }
        });
        worker.set_onmessage(Some(handler.as_ref().unchecked_ref()));
        worker.set_onerror(Some(handler.as_ref().unchecked_ref()));
        Some(Self { worker, _handler: handler })
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
