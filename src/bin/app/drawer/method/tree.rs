//! The tree of branch and bound, as far as it has grown.

use leptos::prelude::*;
use sitelab::Problem;
use sitelab::internal::{Fate, NodeReport, Step};

use super::story;
use crate::words;

/// A larger tree cannot be read, and is slow to lay out.
const MOST_NODES: usize = 301;

/// A node as last reported, with the step that reported it.
#[derive(Clone, Default, PartialEq)]
pub struct Grown {
    pub report: NodeReport,
    pub step: usize,
}

/// By number. Empty where the search has no tree.
pub fn grown(steps: &[Step], last: usize) -> Vec<Grown> {
    let has_tree = steps.iter().any(|step| !step.nodes.is_empty());
    let mut nodes: Vec<Grown> = has_tree.then(Grown::default).into_iter().collect();
    let reports =
        steps.iter().enumerate().take(last + 1).flat_map(|(at, step)| step.nodes.iter().map(move |one| (at, one)));
    for (step, report) in reports {
        nodes.resize(nodes.len().max(report.number + 1), Grown::default());
        let origin = report.origin.clone().or(nodes[report.number].report.origin.take());
        nodes[report.number] = Grown { report: NodeReport { origin, ..report.clone() }, step };
    }
    nodes
}

/// The node that a step reports on, or whose relaxation it solves.
pub fn node_of(steps: &[Step], index: usize) -> Option<usize> {
    steps.get(index).filter(|step| step.ascent.is_some() || !step.nodes.is_empty())?;
    steps[index..].iter().find_map(|step| Some(step.nodes.first()?.number))
}

fn fate_in_brief(fate: Fate) -> &'static str {
    match fate {
        Fate::Waiting => "waiting",
        Fate::Branched => "branched",
        Fate::Bounded | Fate::Fixed => "pruned by bound",
        Fate::Infeasible => "pruned: no plan",
        Fate::Enumerated | Fate::Leaf => "solved",
    }
}

pub fn view(problem: &Problem, nodes: &[Grown], current: Memo<Option<usize>>, select: Callback<usize>) -> AnyView {
    let omitted = nodes.len().saturating_sub(MOST_NODES);
    let note = (omitted > 0).then(|| view! { <p class="hint">{format!("{omitted} later nodes are not drawn.")}</p> });
    let root = branch(problem, &nodes[..nodes.len() - omitted], 0, current, select);
    view! { <ul>{root}</ul>{note} }.into_any()
}

fn branch(
    problem: &Problem,
    nodes: &[Grown],
    number: usize,
    current: Memo<Option<usize>>,
    select: Callback<usize>,
) -> AnyView {
    let report = &nodes[number].report;
    let is_child = |&other: &usize| nodes[other].report.origin.as_ref().is_some_and(|origin| origin.0 == number);
    let children: Vec<AnyView> = (number + 1..nodes.len())
        .filter(is_child)
        .map(|child| branch(problem, nodes, child, current, select))
        .collect();
    let sign = if problem.model.kind.maximises() { "≤" } else { "≥" };
    let bound = report.bound.filter(|_| report.fate != Fate::Infeasible);
    let bound = bound.map(|bound| format!("{sign} {}, ", words::objective(problem, bound))).unwrap_or_default();
    view! {
        <li>
            <button type="button" class:ended=!matches!(report.fate, Fate::Waiting | Fate::Branched) data-node=number
                aria-current=move || (current.get() == Some(number)).to_string() on:click=move |_| select.run(number)>
                <b>{format!("{}. {}", number + 1, story::decision(problem, report))}</b> " "
                <small>{bound + fate_in_brief(report.fate)}</small>
            </button>
            {(!children.is_empty()).then(|| view! { <ul>{children}</ul> })}
        </li>
    }
    .into_any()
}
