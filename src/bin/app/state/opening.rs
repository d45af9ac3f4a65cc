//! The opening example's answer, which the build puts in the page so that the first map need not wait for the solver.

use leptos::prelude::*;
use serde::Deserialize;
use sitelab::{Draft, Outcome, Problem};

#[derive(Deserialize)]
struct Answer {
    problem: Draft,
    outcome: Outcome,
}

/// Nothing, unless the build solved this very problem.
pub fn built_answer(problem: &Problem) -> Option<Outcome> {
    let text = document().get_element_by_id("opening")?.text_content()?;
    let answer: Answer = serde_wasm_bindgen::from_value(js_sys::JSON::parse(&text).ok()?).ok()?;
    (answer.problem == **problem).then_some(answer.outcome)
}
