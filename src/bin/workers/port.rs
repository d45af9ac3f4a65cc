//! A worker's end of the protocol.

use gloo_events::EventListener;
use js_sys::Array;
use serde::de::DeserializeOwned;
use sitelab::Invalid;
use sitelab::internal::protocol::Reply;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

pub fn send(reply: &Reply) {
    let message = serde_wasm_bindgen::to_value(reply).expect("a reply's whole numbers are small");
    scope().post_message(&message).expect("plain data can always be posted");
}

/// Gives `answer` each request, with the files that came with it.
pub fn serve<Request: DeserializeOwned>(mut answer: impl FnMut(Request, Array) -> Result<(), Invalid> + 'static) {
    console_error_panic_hook::set_once();
    let listener = EventListener::new(&scope(), "message", move |event| {
        let message: Array = event.unchecked_ref::<MessageEvent>().data().unchecked_into();
        let request = serde_wasm_bindgen::from_value(message.shift());
        let request = request.map_err(|error| Invalid::new("the request", error.to_string()));
        if let Err(invalid) = request.and_then(|request| answer(request, message)) {
            send(&Reply::Refused(invalid));
        }
    });
    listener.forget();
    send(&Reply::Ready);
}
