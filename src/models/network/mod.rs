//! Sites and flows together: capacities, handling costs, service limits, and plants that supply the facilities.

mod choice;
mod costs;
mod formulation;
mod knapsack;
mod lanes;
mod obstacles;
mod pricing;
mod relaxation;
mod routing;
mod siting;
mod sourcing;
mod transport;

use costs::Costs;
pub use pricing::{FAR_SHARE, HANDLING, INBOUND, UNSERVED_DEMAND, value_of_capacity};

use crate::models::family::{Count, Family, Instance, Parent, Pricing, Tradeoff};
use crate::problem::settings::{PROBABILITY, Range};
use crate::problem::{Draft, Invalid, Kind, MAX_SITES, Model, Problem, Role, Sourcing, rounded, sort_by_score};
use crate::program::{Formulation, size};
use crate::search::{Method, Search};
use crate::solution::{Evaluation, Plan};

/// Of customers and candidates. The search holds about 45 bytes for each.
const MOST_PAIRS: usize = 4_000_000;

pub struct Network {
    is_single: bool,
    max_distance: f64,
    service_distance: Option<f64>,
    service_share: f64,
    inbound_rate: f64,
}

impl Network {
    fn is_far(&self, distance: f64) -> bool {
        self.service_distance.is_some_and(|limit| distance > limit)
    }
}

impl Family for Network {
    const KIND: Kind = Kind::Network;
    const COUNT: Count = Count::Optional;
    const MOST_SITES: usize = MAX_SITES;
    const HAS_FLOWS: bool = true;
    const TRADEOFF: Option<Tradeoff> = Some(Tradeoff {
        cost: None,
        risk: FAR_SHARE,
        is_weighted: false,
        risk_is_fraction: true,
        sampled_every: Some(0.02),
        apply: |model, far_share| model.service_share = Some((1.0 - far_share).clamp(0.0, 1.0)),
    });

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        let model = &problem.model;
        for (field, value, range) in [
            ("max_distance", model.max_distance, Range::NotNegative),
            ("service_distance", model.service_distance, Range::NotNegative),
            ("service_share", model.service_share, PROBABILITY),
            ("inbound_rate", model.inbound_rate, Range::NotNegative),
        ] {
            range.check_if_given(value, || format!("model.{field}"))?;
        }
        if model.service_share.is_some() && model.service_distance.is_none() {
            return Err(Invalid::new("model.service_distance", "is missing: a share served from nearby needs it"));
        }
        let (customers, candidates) = (problem.customers().len(), problem.candidates().len());
        if customers * candidates > MOST_PAIRS {
            let complaint = format!(
                "has {customers} customers and {candidates} candidates, but the network model takes up to 4 million pairs of them"
            );
            return Err(Invalid::new("sites", complaint));
        }
        Ok(Self {
            is_single: model.sourcing == Sourcing::Single,
            max_distance: model.max_distance.unwrap_or(f64::MAX),
            service_distance: model.service_distance,
            service_share: model.service_share.unwrap_or(0.0),
            inbound_rate: model.inbound_rate.unwrap_or(problem.transport_rate),
        })
    }

    fn evaluate(&self, pricing: Pricing) -> Result<Evaluation, Invalid> {
        Ok(pricing::evaluate(self, pricing))
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let Instance { problem, options, site_bounds, fixed, .. } = instance;
        let costs = Costs::of(self, problem, site_bounds.allowed().collect(), fixed, || search.must_stop())?;
        if let Some(reason) = obstacles::plain(problem, &costs, site_bounds) {
            search.raise_bound(f64::INFINITY);
            return Some(reason);
        }
        let mut siting = siting::Siting::new(&costs, site_bounds, search);
        siting.start(options.start_sites(), search);
        if search.best().is_none()
            && let Some(reason) = obstacles::of_service(problem, &mut siting, search)
        {
            search.raise_bound(f64::INFINITY);
            return Some(reason);
        }
        relaxation::prove(siting, options.method.depth(), search);
        (search.is_proved() && search.best().is_none()).then(|| obstacles::combined(problem, &costs, site_bounds))
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        &[Method::Exact, Method::Lagrangian]
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        vec![Formulation::textbook(formulation::textbook, size(problem.pairs(), 5.0))]
    }

    /// Built-in data has no capacities, so it gets equal ones that leave little to spare.
    fn suggest(problem: &Problem, example: Option<&Problem>, draft: &mut Draft) {
        const ROOM: f64 = 1.08;
        const USUAL_COUNT: usize = 5;
        if example.is_some() && problem.sites.iter().all(|site| site.capacity.is_none() && site.role != Role::Plant) {
            let demand: f64 = problem.sites.iter().map(|site| site.demand).sum();
            let capacity = rounded(ROOM * demand / draft.model.p.unwrap_or(USUAL_COUNT) as f64);
            draft.sites.iter_mut().for_each(|site| site.capacity = Some(capacity));
        }
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        let is_charged = Self::charges_fixed_costs(&problem.model);
        let mut parent = Parent::cheapest(problem).filter(|_| is_charged || problem.model.p.is_some())?;
        parent.name = "the plan that ignores limits";
        Some(parent)
    }

    fn charges_fixed_costs(model: &Model) -> bool {
        !model.waive_fixed_costs
    }

    fn must_reach(&self, _: &Problem) -> Vec<usize> {
        Vec::new()
    }
}

/// How many of the largest candidates it takes to hold all demand, if they can.
pub fn fewest_facilities(problem: &Problem) -> Option<usize> {
    let mut capacities: Vec<f64> =
        problem.candidates().into_iter().map(|site| problem.sites[site].capacity.unwrap_or(f64::INFINITY)).collect();
    sort_by_score(&mut capacities, |capacity| -capacity);
    let mut left: f64 = problem.sites.iter().map(|site| site.demand).sum();
    let fills = |capacity: f64| {
        left -= capacity;
        left <= 0.0
    };
    capacities.into_iter().position(fills).map(|last| last + 1)
}

/// The plan of these flows, between places in [`Costs`].
fn plan_of(costs: &Costs, open: &[usize], routing: &routing::Routing) -> Plan {
    Plan { flows: routing.flows(costs), ..Plan::opening(open) }
}
