//! What a step of a method did, in words.

use sitelab::internal::numbers::significant;
use sitelab::internal::{Ascent, Decision, Fate, NodeReport, TabuMove, price_as_assigned};
use sitelab::{Kind, Method, Problem};

use crate::models::{self, Measure};
use crate::state::{Solved, Watched};
use crate::words::{self, counted};

const MOST_NAMED: usize = 4;
const FIXING: &str = "A marked site was fixed by a branch, or because a bound showed that the other choice cannot win.";

/// A method's name, and how it works.
pub fn describe(method: Method, kind: Kind) -> [&'static str; 2] {
    match method {
        Method::Exact if kind.builds_anywhere() => [
            "Relocation (ours)",
            "Moves a DC onto a customer, runs Cooper’s method, and keeps what is cheaper. With one DC to place, it then proves the result by dividing the map into cells.",
        ],
        Method::Lagrangian => [
            "Lagrangian (ours)",
            "Raises a bound by the volume algorithm, which follows an average of recent subgradients. It never branches.",
        ],
        Method::Subgradient => [
            "Lagrangian (plain subgradient)",
            "The textbook’s method: each multiplier moves by one step size times its own subgradient. It never branches.",
        ],
        Method::Greedy => ["Greedy", "Adds the site that helps most, and never takes one back."],
        Method::Swap => ["Swap", "Starts from the greedy plan, then exchanges one site at a time while that helps."],
        Method::Vns => ["Variable neighbourhood search", "Shakes ever more DCs loose at random, and swaps back down."],
        Method::Tabu => [
            "Tabu search",
            "Adds and drops DCs in turn, even uphill, with a penalty for breaking the limit. As in Snyder’s thesis, a move may not be made again for six iterations, though it may be undone.",
        ],
        Method::BlancoStart => ["Blanco’s start", "Chooses sites as if they were points, then places each DC."],
        Method::BlancoReplace => {
            ["Blanco’s best replacement", "Replaces one site at a time, placing the DCs anew for each."]
        }
        Method::BlancoAlternate => [
            "Blanco’s alternation",
            "Chooses sites, then allocates and places in turn. To escape a local optimum, it then bans each open site.",
        ],
        Method::Cooper => [
            "Cooper’s method",
            "From a random start, sends each customer to its nearest DC and moves each DC to the best point for its customers, in turn.",
        ],
        Method::CentreOfGravity => [
            "Centre of gravity",
            "Cooper’s method, with each DC at the average of its customers’ positions, weighted by demand. That point is not the best.",
        ],
        _ => ["Exact (branch and bound)", "Finds a good plan by swaps, then bounds and branches until the two meet."],
    }
}

fn name(problem: &Problem, site: usize) -> String {
    words::shortened(&problem.sites[site].name)
}

fn listed(mut items: Vec<String>) -> String {
    if items.len() > MOST_NAMED {
        let more = format!("{} more", items.len() + 1 - MOST_NAMED);
        items.splice(MOST_NAMED - 1.., [more]);
    }
    let (last, between) = (items.pop().unwrap_or_default(), if items.concat().contains(',') { "; " } else { ", " });
    if items.is_empty() { last } else { format!("{} and {last}", items.join(between)) }
}

fn names(problem: &Problem, sites: &[usize]) -> String {
    listed(sites.iter().map(|&site| name(problem, site)).collect())
}

/// A paragraph for each thing that the step has to show. `priced` is its plan.
pub fn tell(watched: &Watched, priced: &Solved, selected: Option<usize>) -> Vec<String> {
    let Watched { problem, step, number, of, node } = watched;
    let mut first = format!("{number} of {of}. ");
    first += &match (node, step.nodes.is_empty()) {
        (Some(node), false) => fate(watched, node),
        (Some(node), true) => format!("{} at node {}.", step.action, node.number + 1),
        (None, _) => words::sentence(&step.action),
    };
    first.extend(change(watched, priced).map(|change| format!(" {}", words::sentence(&change))));
    let mut paragraphs = vec![first];
    let figure = |label: &str, value: Option<f64>| Some(format!("{label} {}.", words::objective(problem, value?)));
    let side = if problem.model.kind.maximises() { ["Lower", "Upper"] } else { ["Upper", "Lower"] };
    let mut figures = match step.bound.filter(|&bound| bound != 0.0) {
        None => vec![figure("Best so far", step.best)],
        bound => vec![
            figure(&format!("{} bound (best plan)", side[0]), step.best),
            figure(&format!("{} bound", side[1]), bound),
        ],
    };
    if let Some(ascent) = &step.ascent {
        paragraphs.extend(selected.and_then(|site| own_multiplier(problem, ascent, site)));
        paragraphs.extend(violations(watched, ascent));
        figures.extend([figure("These multipliers give", Some(ascent.value)), step_size(ascent)]);
    }
    paragraphs.extend(tabu(problem, &step.tabu));
    let breach = priced.outcome.reason.as_ref().filter(|_| !step.tabu.is_empty());
    paragraphs.extend(breach.map(|breach| format!("This plan is not allowed. {breach}")));
    let has_fixed = |node: &NodeReport| !step.nodes.is_empty() && node.fixed_open.len() + node.fixed_closed.len() > 0;
    paragraphs.extend(node.as_ref().is_some_and(has_fixed).then(|| FIXING.to_owned()));
    paragraphs.push(figures.into_iter().flatten().collect::<Vec<_>>().join(" "));
    paragraphs
}

/// "close Reno, open Boise: saves $19,630".
fn change(watched: &Watched, priced: &Solved) -> Option<String> {
    let (problem, [closed, opened]) = (&watched.problem, watched.changed_sites());
    let before = price_as_assigned(problem, watched.step.before.as_ref()?, &priced.outcome.scenario_optima);
    let verbs = [("close", closed), ("open", opened)].into_iter().filter(|(_, sites)| !sites.is_empty());
    let moves = verbs.map(|(verb, sites)| format!("{verb} {}", names(problem, &sites))).collect::<Vec<_>>().join(", ");
    let Some((old, new)) = before.objective.zip(priced.outcome.objective) else {
        return Some(moves).filter(|moves| !moves.is_empty());
    };
    let (amount, maximises) = (words::difference(problem, (new - old).abs()), problem.model.kind.maximises());
    let is_cost = !maximises && models::of(problem.model.kind).measure(problem) == Measure::Money;
    let objective = words::objective_name(problem).to_lowercase();
    let effect = match (new < old, is_cost) {
        _ if (new - old).abs() <= 1e-6 * old.abs() => format!("no change in {objective}"),
        (true, true) => format!("saves {amount}"),
        (false, true) => format!("costs {amount} more"),
        (true, false) => format!("{objective} falls by {amount}"),
        (false, false) => format!("{objective} rises by {amount}"),
    };
    let mends = before.reason.is_some() && priced.outcome.reason.is_none() && (new > old) != maximises;
    let effect = if mends { format!("{effect}, but the plan is now allowed") } else { effect };
    Some(if moves.is_empty() { effect } else { format!("{moves}: {effect}") })
}

pub fn decision(problem: &Problem, node: &NodeReport) -> String {
    match node.origin.clone().map(|(_, decision)| decision) {
        None => "All plans".to_owned(),
        Some(Decision::AtLeast { site, facilities: 1 }) => format!("Open {}", name(problem, site)),
        Some(Decision::AtMost { site, facilities: 0 }) => format!("Close {}", name(problem, site)),
        Some(Decision::AtLeast { site, facilities }) => format!("{facilities} or more at {}", name(problem, site)),
        Some(Decision::AtMost { site, facilities }) => format!("At most {facilities} at {}", name(problem, site)),
        Some(Decision::Assignment { customer, site, is_forced }) => {
            format!(
                "{} {} {}",
                name(problem, site),
                if is_forced { "serves" } else { "skips" },
                name(problem, customer)
            )
        }
        Some(Decision::Other(text)) => text,
    }
}

fn fate(Watched { problem, step, .. }: &Watched, node: &NodeReport) -> String {
    let say =
        |value: Option<f64>| value.map(|value| format!(", {},", words::objective(problem, value))).unwrap_or_default();
    let (bound, best) = (say(node.bound), say(step.best));
    let why = match node.fate {
        Fate::Waiting => format!("waits, with its parent’s bound{bound} for now"),
        Fate::Branched => {
            let children: Vec<String> = step.nodes[1..].iter().map(|child| decision(problem, child)).collect();
            format!("has a bound{bound} that leaves room for a better plan. Branch: “{}”", children.join("” or “"))
        }
        Fate::Bounded => format!("is pruned: its bound{bound} shows that the best plan{best} cannot be beaten here"),
        Fate::Infeasible => "is pruned: no plan in it meets the constraints".to_owned(),
        Fate::Fixed => "is pruned: the bound ruled out so many sites that no better plan is left in it".to_owned(),
        Fate::Enumerated => "is solved: it had so few plans that each was priced".to_owned(),
        Fate::Leaf => "is solved: nothing in it is left to decide".to_owned(),
    };
    format!("Node {} ({}) {why}.", node.number + 1, decision(problem, node))
}

/// Who breaks "served once", and what that does to their multipliers.
fn violations(watched: &Watched, ascent: &Ascent) -> Option<String> {
    let [never, twice] = watched.misserved()?;
    if never.is_empty() && twice.is_empty() {
        return Some("Every customer is served exactly once, so the relaxed constraint holds.".to_owned());
    }
    let group = |(label, sites, shift, verb): (&str, &[usize], i8, &str)| {
        let following = sites.iter().filter(|&&site| ascent.shifts.get(site) == Some(&shift)).count();
        let effect = match (following, sites.len()) {
            _ if ascent.shifts.is_empty() => String::new(),
            (1, 1) => format!(", so its multiplier {verb}s"),
            (0, 1) => format!("; its multiplier does not {verb} this time"),
            (following, all) if following == all => format!(", so their multipliers {verb}"),
            (following, all) => format!("; {following} of their {all} multipliers {verb} this time"),
        };
        format!("{label}: {}{effect}.", names(&watched.problem, sites))
    };
    let groups = [("Never served", &never[..], 1, "rise"), ("Served twice or more", &twice[..], -1, "fall")];
    Some(groups.into_iter().filter(|group| !group.1.is_empty()).map(group).collect::<Vec<_>>().join(" "))
}

fn step_size(ascent: &Ascent) -> Option<String> {
    let factor = significant(ascent.step_factor, 3);
    Some(match ascent.step_size {
        Some(size) => format!("Step size t = {}, with β = {factor}.", significant(size, 4)),
        None if ascent.shifts.is_empty() => return None,
        None => format!("Step size: {factor} of the gap."),
    })
}

fn own_multiplier(problem: &Problem, ascent: &Ascent, site: usize) -> Option<String> {
    let mut text = match ascent.reach.get(site) {
        Some(&reach) => format!("{} would pay for a trip of {}", name(problem, site), words::distance(problem, reach)),
        None => {
            format!("{} has the multiplier {}", name(problem, site), significant(*ascent.multipliers.get(site)?, 3))
        }
    };
    if let Some(links) = &ascent.links {
        text += &format!(", and is served by {}", counted(links.iter().filter(|link| link[0] == site).count(), "DC"));
    }
    let shift = ascent.shifts.get(site).map(|&shift| ["falls", "stays", "rises"][(shift + 1) as usize]);
    Some(text + &shift.map_or(".".to_owned(), |verb| format!(". Its multiplier {verb} next.")))
}

fn tabu(problem: &Problem, moves: &[TabuMove]) -> Option<String> {
    let list = |(verb, is_addition): (&str, bool)| {
        let own = moves.iter().filter(|one| one.is_addition == is_addition);
        let sites: Vec<String> =
            own.map(|one| format!("{} ({})", name(problem, one.site), one.iterations_left)).collect();
        (!sites.is_empty()).then(|| format!("{verb} {}", sites.join(", ")))
    };
    let lists: Vec<String> = [("adding", true), ("dropping", false)].into_iter().filter_map(list).collect();
    (!lists.is_empty()).then(|| format!("Tabu to repeat, with the iterations left: {}.", lists.join("; ")))
}
