//! The decisions that a model asks for.

use serde::{Deserialize, Serialize};

use crate::problem::{Invalid, MAX_SITES, Problem};

/// From a facility to a customer, or from a plant to a facility, by the sites' indices.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flow {
    pub from: usize,
    pub to: usize,
    pub quantity: f64,
}

/// Which sites open, and who uses them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Plan {
    /// Indices of sites, repeated where one site holds several vehicles.
    pub open: Vec<usize>,
    /// For each scenario, the site that serves each site. Where empty, each uses its nearest.
    pub assignments: Vec<Vec<usize>>,
    /// Where each entry of `open` stands, as `[x, y]`, `[x, y, z]` or `[lon, lat]`. Where empty, on its site.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub positions: Vec<Vec<f64>>,
    /// In the network model: all that is shipped. Where empty, it follows `assignments`, or else the cheapest routes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub flows: Vec<Flow>,
}

impl Plan {
    pub fn opening(open: &[usize]) -> Self {
        let mut open = open.to_vec();
        open.sort_unstable();
        Self { open, ..Self::default() }
    }
}

pub fn check_shape(problem: &Problem, plan: &Plan) -> Result<(), Invalid> {
    let last = problem.sites.len() - 1;
    if let Some(site) = plan.open.iter().find(|&&site| site > last) {
        return Err(Invalid::new("open", format!("holds {site}, but a site's index must be from 0 to {last}")));
    }
    if plan.open.len() > MAX_SITES {
        return Err(Invalid::new("open", format!("has {} facilities, but the limit is 20,000", plan.open.len())));
    }
    let finite = plan.positions.iter().all(|at| (2..=3).contains(&at.len()) && at.iter().all(|part| part.is_finite()));
    if !finite || ![0, plan.open.len()].contains(&plan.positions.len()) {
        return Err(Invalid::new("positions", "must be empty, or hold finite coordinates for each open site"));
    }
    let fits = |flow: &Flow| flow.from.max(flow.to) <= last && flow.quantity >= 0.0 && flow.quantity.is_finite();
    if let Some(index) = plan.flows.iter().position(|flow| !fits(flow)) {
        let complaint = format!("must join two sites from 0 to {last}, with a finite quantity of 0 or more");
        return Err(Invalid::new(format!("flows[{index}]"), complaint));
    }
    Ok(())
}

/// `lists` is the number of scenarios in which the model assigns customers.
pub fn check_assignments(problem: &Problem, plan: &Plan, lists: usize) -> Result<(), Invalid> {
    let sites = problem.sites.len();
    if ![0, lists].contains(&plan.assignments.len()) {
        let complaint = format!("has {} lists, but must have {lists} or none", plan.assignments.len());
        return Err(Invalid::new("assignments", complaint));
    }
    let mut is_open = vec![false; sites];
    plan.open.iter().for_each(|&site| is_open[site] = true);
    for (scenario, servers) in plan.assignments.iter().enumerate() {
        if servers.len() != sites {
            let complaint = format!("has {} values, but needs one for each of the {sites} sites", servers.len());
            return Err(Invalid::new(format!("assignments[{scenario}]"), complaint));
        }
        if let Some(customer) = servers.iter().position(|&site| is_open.get(site) != Some(&true)) {
            let complaint = format!("is {}, but must be an open site", servers[customer]);
            return Err(Invalid::new(format!("assignments[{scenario}][{customer}]"), complaint));
        }
    }
    Ok(())
}
