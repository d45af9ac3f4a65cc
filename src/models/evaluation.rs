//! From a plan to its cost. Every number that is shown or reported comes from here.

use serde::{Deserialize, Serialize};

use super::{Outcome, cover, expected_failure, median, ordered, pooling, probabilistic, worst_failure};
use crate::problem::{Invalid, Kind, Problem, minus};
use crate::search::{Plan, Siting, lowest};

/// One line of a cost breakdown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Part {
    pub label: String,
    pub value: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    pub objective: f64,
    pub breakdown: Vec<Part>,
    /// For each scenario, the site that serves each site.
    pub assignments: Vec<Vec<usize>>,
    /// From customers to their facilities, weighted by demand.
    pub average_distance: f64,
    pub largest_distance: f64,
    /// The first constraint that the plan breaks, in words.
    pub breach: Option<String>,
}

impl Evaluation {
    pub(super) fn new(objective: f64, parts: &[(&str, f64)]) -> Self {
        // Adding zero turns the −0 of an empty sum into 0.
        let breakdown =
            parts.iter().map(|&(label, value)| Part { label: label.to_owned(), value: value + 0.0 }).collect();
        Self { objective: objective + 0.0, breakdown, ..Self::default() }
    }
}

/// Who serves each site when all use their nearest facility.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Service {
    pub server: Vec<usize>,
    pub distance: Vec<f64>,
}

impl Service {
    /// `None` if the plan has no facility, or none that `working` accepts.
    pub fn among(problem: &Problem, plan: &Plan, working: impl Fn(usize) -> bool) -> Option<Self> {
        let stands = |slot: usize| plan.positions.get(slot).map(|at| problem.to_plane(plan.open[slot], at));
        let facilities = plan.open.iter().enumerate().filter(|&(_, &site)| working(site));
        let facilities: Vec<_> =
            facilities.map(|(slot, &site)| (site, stands(slot).filter(|&at| at != [0.0; 3]))).collect();
        let nearest = |customer: usize| {
            // On a tie, a site serves itself.
            let own_first = facilities.iter().filter(|(site, _)| *site == customer).chain(&facilities);
            lowest(own_first.map(|&(site, stands)| match stands {
                Some(at) => (site, problem.norm().length(minus(at, problem.offset(site, customer)))),
                None => (site, problem.distance(customer, site)),
            }))
        };
        let (server, distance) = (0..problem.sites.len()).map(nearest).collect::<Option<_>>()?;
        Some(Self { server, distance })
    }

    /// Demand times distance times the transport rate.
    pub fn transport_cost(&self, problem: &Problem) -> f64 {
        problem.transport_rate
            * problem.sites.iter().zip(&self.distance).map(|(site, far)| site.demand * far).sum::<f64>()
    }
}

/// Prices any plan, and says if it breaks a constraint. It is an error if the plan does not fit the problem at all.
///
/// To measure regret, this first solves each scenario alone.
pub fn evaluate(problem: &Problem, plan: &Plan) -> Result<Evaluation, Invalid> {
    evaluate_against(problem, plan, &super::run::scenario_optima(problem))
}

/// [`evaluate`], with regret measured against scenarios already solved.
pub fn evaluate_against(problem: &Problem, plan: &Plan, scenario_optima: &[Outcome]) -> Result<Evaluation, Invalid> {
    check_shape(problem, plan)?;
    let placed = problem.model.kind == Kind::OrderedMedian && ordered::has_neighbourhoods(problem);
    let on_sites = Plan { open: plan.open.clone(), ..Plan::default() };
    let service = Service::among(problem, if placed { plan } else { &on_sites }, |_| true);
    let service = service.ok_or_else(|| Invalid::new("open", "is empty, but a plan needs at least one facility"))?;
    let mut evaluation = match problem.model.kind {
        Kind::PMedian | Kind::FixedCharge => median::evaluate(problem, plan, &service),
        Kind::PCenter | Kind::SetCover | Kind::MaxCover | Kind::ExpectedCover => {
            cover::evaluate(problem, plan, &service)
        }
        Kind::OrderedMedian => ordered::evaluate(problem, plan, &service),
        Kind::ProbabilisticCenter => probabilistic::evaluate(problem, &service),
        Kind::ExpectedFailure => expected_failure::evaluate(problem, plan),
        Kind::WorstFailure => worst_failure::evaluate(problem, plan, &service),
        Kind::RiskPooling => pooling::evaluate(problem, plan, scenario_optima)?,
    };
    if evaluation.assignments.is_empty() {
        let trips = problem.sites.iter().zip(&service.distance).map(|(site, &distance)| (site.demand, distance));
        (evaluation.average_distance, evaluation.largest_distance) = average_and_largest(trips);
        evaluation.assignments = vec![service.server];
    }
    evaluation.breach = siting_breach(problem, plan).or(evaluation.breach);
    Ok(evaluation)
}

/// Of `(demand, distance)` pairs, leaving out those without demand.
pub(super) fn average_and_largest(trips: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    let (mut demand, mut travel, mut largest) = (0.0, 0.0, 0.0_f64);
    for (weight, distance) in trips.filter(|&(weight, _)| weight > 0.0) {
        (demand, travel, largest) = (demand + weight, travel + weight * distance, largest.max(distance));
    }
    (if demand > 0.0 { travel / demand } else { 0.0 }, largest)
}

/// The fixed cost that the model charges for each site.
pub(crate) fn charges(problem: &Problem) -> Vec<f64> {
    let charged = problem.model.charges_fixed_costs();
    problem.sites.iter().map(|site| if charged { site.fixed_cost } else { 0.0 }).collect()
}

pub(super) fn charged(problem: &Problem, plan: &Plan) -> f64 {
    let charges = charges(problem);
    plan.open.iter().map(|&site| charges[site]).sum()
}

pub fn check_shape(problem: &Problem, plan: &Plan) -> Result<(), Invalid> {
    let last = problem.sites.len() - 1;
    if let Some(site) = plan.open.iter().find(|&&site| site > last) {
        return Err(Invalid::new("open", format!("holds {site}, but a site's index must be from 0 to {last}")));
    }
    if plan.open.len() > crate::problem::MAX_SITES {
        return Err(Invalid::new("open", format!("has {} entries, but the limit is 5,000", plan.open.len())));
    }
    let finite = plan.positions.iter().all(|at| (2..=3).contains(&at.len()) && at.iter().all(|part| part.is_finite()));
    if !finite || ![0, plan.open.len()].contains(&plan.positions.len()) {
        return Err(Invalid::new("positions", "must be empty, or hold finite coordinates for each open site"));
    }
    Ok(())
}

fn siting_breach(problem: &Problem, plan: &Plan) -> Option<String> {
    let siting = Siting::of(problem);
    if let Some(count) = siting.count.filter(|&count| count != plan.open.len()) {
        return Some(format!("It has {} facilities, but p is {count}.", plan.open.len()));
    }
    siting.tally(&plan.open).into_iter().enumerate().find_map(|(site, held)| {
        let name = &problem.sites[site].name;
        match siting.most[site] {
            _ if held < siting.least[site] => Some(format!("{name} is pinned open.")),
            0 if held > 0 => Some(format!("{name} may not open.")),
            most if held > most => Some(format!("{name} holds at most {most}.")),
            _ => None,
        }
    })
}
