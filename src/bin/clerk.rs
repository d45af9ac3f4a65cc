//! The second web worker, loaded on demand. It runs one errand, and the page then ends it.

use std::time::Duration;

use js_sys::{Array, Uint8Array};
use sitelab::internal::errands::{Answer, Errand};
use sitelab::internal::highs::Job;
use sitelab::internal::import::{Source, import};
use sitelab::internal::{MAX_BYTES, MOST_IN_A_TAB, choose, formulate, formulations, json, lp, relaxations, text};
use sitelab::{Invalid, Problem};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};
use web_time::Instant;

const RELAXATION_TIME: Duration = Duration::from_secs(20);

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(answer: &Answer) {
    let text = serde_json::to_string(answer).expect("answers have only plain keys");
    if matches!(answer, Answer::Imported(_)) && text.len() > 2 * MAX_BYTES {
        let complaint = "make a problem too large for a browser tab (100 MB). The command line can solve it";
        return send(&Answer::Refused(Invalid::new("these distances", complaint)));
    }
    _ = scope().post_message(&text.into());
}

/// The message is a list: the errand as JSON, then any files.
fn run(message: &Array) -> Result<(), Invalid> {
    match json::parse(&message.shift().as_string().unwrap_or_default())? {
        Errand::Import { names, choices, current } => {
            let source = |(name, bytes)| Source { name, bytes: Uint8Array::new(&bytes).to_vec(), role: None };
            let sources: Vec<Source> = names.into_iter().zip(message.iter()).map(source).collect();
            send(&Answer::Imported(Box::new(import(&sources, &choices, Some(&current)))));
        }
        Errand::Decode => send(&Answer::Decoded(text::decode(&Uint8Array::new(&message.shift()).to_vec(), None).text)),
        Errand::List { problem } => {
            let problem = Problem::new(problem)?;
            send(&Answer::Listed {
                formulations: formulations(&problem, MOST_IN_A_TAB),
                relaxations: relaxations::list(&problem),
            });
        }
        Errand::Formulate { problem, name, known } => {
            let problem = Problem::new(problem)?;
            let program = formulate(&problem, &choose(&problem, Some(&name), MOST_IN_A_TAB)?, &known)?;
            let job = Job::new(lp::write(&problem, &program), &program, &known);
            send(&Answer::Formulated { job, size: program.size() });
        }
        Errand::Relax { problem, name, known } => {
            let began = Instant::now();
            let bound = relaxations::bound(&Problem::new(problem)?, &name, &known, RELAXATION_TIME)?;
            send(&Answer::Bounded {
                bound: bound.is_finite().then_some(bound),
                seconds: began.elapsed().as_secs_f64(),
            });
        }
    }
    Ok(())
}

fn main() {
    console_error_panic_hook::set_once();
    let listener = Closure::<dyn Fn(MessageEvent)>::new(|event: MessageEvent| {
        _ = run(event.data().unchecked_ref()).map_err(|invalid| send(&Answer::Refused(invalid)));
    });
    scope().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
    _ = scope().post_message(&JsValue::NULL);
}
