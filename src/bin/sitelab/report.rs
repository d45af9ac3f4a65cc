//! Results and progress on a terminal.

use std::io::IsTerminal;

use sitelab::internal::Operation;
use sitelab::internal::naming::facility_name;
use sitelab::internal::numbers::{percent, significant};
use sitelab::{Observer, Outcome, Problem, Status};

/// Users' text, without the control characters that would drive a terminal.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub fn as_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("results have only plain keys") + "\n"
}

/// A network's plan has `flows` even where nothing is shipped.
pub fn outcome_as_json(problem: &Problem, outcome: &Outcome) -> String {
    let text = as_json(outcome);
    let lacks_flows = problem.model.kind.has_flows() && outcome.plan.flows.is_empty();
    if lacks_flows { text.replacen('{', r#"{"flows":[],"#, 1) } else { text }
}

fn status_in_words(outcome: &Outcome) -> String {
    match (outcome.status, outcome.gap()) {
        (Status::Optimal, _) => "Proved optimal".to_owned(),
        (Status::Feasible, Some(gap)) => format!("Within {} of optimal", percent(gap)),
        (Status::Feasible, None) => "A plan, not proved optimal".to_owned(),
        (Status::Infeasible, _) => "Proved infeasible".to_owned(),
        (Status::Unknown, _) => "No plan found, and none ruled out".to_owned(),
    }
}

/// What a site of a network ships.
fn load(problem: &Problem, site: usize, shipped: f64) -> String {
    let limit = problem.sites[site].capacity.map(|most| format!(" of {}", significant(most, 7))).unwrap_or_default();
    if problem.model.kind.has_flows() { format!("  ships {}{limit}", significant(shipped, 7)) } else { String::new() }
}

pub fn as_table(problem: &Problem, outcome: &Outcome) -> String {
    let title = [&problem.title, problem.model.kind.name()].into_iter().filter(|part| !part.is_empty());
    let mut lines = vec![title.collect::<Vec<_>>().join(": ")];
    lines.push(format!("{} ({:.3} s)", status_in_words(outcome), outcome.seconds));
    lines.extend(outcome.reason.clone());
    if outcome.objective.is_some() {
        let unit = problem.metric.unit();
        let mut figures = vec![("Objective".to_owned(), outcome.objective), ("Bound".to_owned(), outcome.bound)];
        figures.extend(outcome.breakdown.iter().map(|part| (format!("  {}", part.label), Some(part.value))));
        figures.push((format!("Average distance, {unit}"), outcome.average_distance));
        figures.push((format!("Largest distance, {unit}"), outcome.largest_distance));
        lines.push(String::new());
        lines.extend(
            figures.iter().filter_map(|(label, value)| Some(format!("{label:32}{:>18}", significant((*value)?, 7)))),
        );
        lines.extend([String::new(), format!("{:32}{:>9}{:>9}", "Open site", "Serves", "Demand")]);
        let operation = Operation::of(problem, &outcome.plan, &[]);
        lines.extend(operation.facilities(problem, 0).iter().map(|facility| {
            let vehicles = if facility.count > 1 { format!(" ×{}", facility.count) } else { String::new() };
            let name = format!("{}{vehicles}", facility_name(problem, &outcome.plan, facility.site));
            let at = facility.position.iter().flatten().map(|part| format!("{part:.4}")).collect::<Vec<_>>().join(", ");
            let at = if at.is_empty() { at } else { format!("  at {at}") };
            let load = load(problem, facility.site, facility.demand);
            format!("{name:32}{:>9}{:>9}{at}{load}", facility.customers, percent(facility.share))
        }));
        let supplies = operation.supplies(problem);
        for (plant, site) in problem.sites.iter().enumerate() {
            let shipped =
                supplies.iter().filter(|flow| flow.from == plant).map(|flow| flow.quantity).reduce(|a, b| a + b);
            lines.extend(
                shipped
                    .map(|shipped| format!("{:50}{}", format!("Plant: {}", site.name), load(problem, plant, shipped))),
            );
        }
        if !outcome.unserved.is_empty() {
            let demand =
                |sites: &mut dyn Iterator<Item = usize>| sites.map(|site| problem.sites[site].demand).sum::<f64>();
            let share = demand(&mut outcome.unserved.iter().copied()) / demand(&mut (0..problem.sites.len()));
            lines.push(format!("{:32}{:>9}{:>9}", "Not served", outcome.unserved.len(), percent(share)));
        }
    }
    lines.iter().map(|line| printable(line) + "\n").collect()
}

/// Keeps one line of progress on standard error, if that is a terminal.
pub struct Ticker {
    visible: bool,
}

impl Ticker {
    pub fn new(wanted: bool) -> Self {
        Self { visible: wanted && std::io::stderr().is_terminal() }
    }

    fn show(&self, line: &str) {
        if self.visible {
            eprint!("\r{line}\x1b[K");
        }
    }
}

impl Observer for Ticker {
    fn progress(&mut self, so_far: &Outcome) {
        let best = so_far.objective.map_or_else(|| "none".to_owned(), |objective| significant(objective, 7));
        self.show(&format!("{:.1} s  best {best}  {}", so_far.seconds, status_in_words(so_far)));
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        self.show("");
    }
}
