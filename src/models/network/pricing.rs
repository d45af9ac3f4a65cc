//! What a plan's flows cost, and which limits they break.

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::Network;
use super::costs::Costs;
use super::routing::Routing;
use super::sourcing::{Sourcing, as_many_as_fit};
use crate::models::cover::named;
use crate::models::family::{Family, Pricing};
use crate::problem::{Problem, Role};
use crate::solution::{CostKey, Evaluation, FIXED, Flow, Plan, TRANSPORT, average_and_largest};

pub const INBOUND: CostKey = CostKey::new("inbound", "From plants");
pub const HANDLING: CostKey = CostKey::new("handling", "Handling");
/// These two are no costs. The first is a share of all demand, given where there is a service distance.
pub const FAR_SHARE: CostKey = CostKey::new("far-share", "Share not served from nearby");
pub const UNSERVED_DEMAND: CostKey = CostKey::new("unserved-demand", "Unserved demand");

/// A demand may be missed by this share of itself, and a limit by this share of all demand.
const TOLERANCE: f64 = 1e-8;
/// Rounds of the search for single sources that may pass without a gain.
const PATIENCE: usize = 60;

fn costs_among(network: &Network, problem: &Problem, open: &[usize]) -> (Costs, Vec<usize>) {
    let mut sites: Vec<usize> = open.iter().copied().filter(|&site| problem.sites[site].role != Role::Plant).collect();
    sites.sort_unstable();
    sites.dedup();
    let all = (0..sites.len()).collect();
    let costs = Costs::of(network, problem, sites, &vec![0.0; problem.sites.len()], || false);
    (costs.expect("nothing stops it"), all)
}

/// For a plan that has no flows: by its assignments, or else the best that serve as much as can be. Single sources
/// come from a local search.
fn routed(network: &Network, problem: &Problem, plan: &Plan) -> Vec<Flow> {
    let (costs, open) = costs_among(network, problem, &plan.open);
    if let Some(servers) = plan.assignments.first() {
        let source = |&site: &usize| Some(costs.facility_at[servers[site]]).filter(|&facility| facility < open.len());
        return Routing::assigned(&costs, costs.customers.iter().map(source)).flows(&costs);
    }
    let split = Routing::best(&costs, &open);
    if !costs.is_single {
        return split.flows(&costs);
    }
    let search = |costs: &Costs, split: &Routing| {
        let mut sourcing = split.is_feasible(costs).then(|| Sourcing::new(costs, &open, split, f64::INFINITY, &[]))?;
        sourcing.search(PATIENCE, &mut Pcg64Mcg::seed_from_u64(0), || false).filter(|found| found.unserved == 0.0)
    };
    // Serving everyone comes before the service share.
    let anywhere = || {
        let loose = costs.has_service_limit().then(|| costs.clone().without_service_limit())?;
        search(&loose, &Routing::best(&loose, &open))
    };
    search(&costs, &split).or_else(anywhere).unwrap_or_else(|| as_many_as_fit(&costs, &open)).flows(&costs)
}

/// What one more unit of capacity at an open facility or a plant would save, with the same sites open.
///
/// `None` with single sourcing, where a unit is of no use until a whole customer fits, or where the plan breaks a limit.
pub fn value_of_capacity(problem: &Problem, plan: &Plan, site: usize) -> Option<f64> {
    let network = Network::of(problem).filter(|network| !network.is_single)?;
    let (mut costs, open) = costs_among(&network, problem, &plan.open);
    let before = Some(Routing::best(&costs, &open)).filter(|routing| routing.is_feasible(&costs))?;
    // One unit may be lost in the rounding of a large total, or dwarf a small one.
    let step = 1e-6 * costs.total_demand;
    match costs.plants.iter().position(|&plant| plant == site) {
        Some(plant) => costs.supply[plant] += step,
        None => *costs.capacity.get_mut(costs.facility_at[site])? += step,
    }
    let saving = before.cost - Routing::best(&costs, &open).cost;
    Some(if saving > 1e-12 * before.cost { saving / step } else { 0.0 })
}

/// What each site ships, gets as a customer, and gets from plants.
#[derive(Clone, Copy, Default)]
struct Account {
    shipped: f64,
    received: f64,
    supplied: f64,
    sources: usize,
    largest: f64,
}

pub fn evaluate(network: &Network, Pricing { problem, plan, fixed, service, .. }: Pricing) -> Evaluation {
    let flows = if plan.flows.is_empty() { routed(network, problem, plan) } else { plan.flows.clone() };
    let (sites, mut servers) = (&problem.sites, service.server.clone());
    let (mut accounts, mut is_open) = (vec![Account::default(); sites.len()], vec![false; sites.len()]);
    plan.open.iter().for_each(|&site| is_open[site] = true);
    let (mut outbound, mut inbound, mut near, mut trips, mut too_far) = (0.0, 0.0, 0.0, Vec::new(), Vec::new());
    for &Flow { from, to, quantity } in flows.iter().filter(|flow| flow.quantity > 0.0) {
        let distance = problem.distance(to, from);
        if distance.is_infinite() {
            return Evaluation::stranding(&sites[to].name);
        }
        accounts[from].shipped += quantity;
        let account = &mut accounts[to];
        if sites[from].role == Role::Plant {
            account.supplied += quantity;
            inbound += quantity * distance;
            continue;
        }
        (account.received, account.sources) = (account.received + quantity, account.sources + 1);
        if quantity > account.largest && is_open[from] {
            (account.largest, servers[to]) = (quantity, from);
        }
        outbound += quantity * distance;
        near += if network.is_far(distance) { 0.0 } else { quantity };
        too_far.extend((distance > network.max_distance).then_some(to));
        trips.push((quantity, distance));
    }
    let (transport, inbound) = (problem.transport_rate * outbound, network.inbound_rate * inbound);
    let handling: f64 = sites.iter().zip(&accounts).map(|(site, account)| site.handling_cost * account.shipped).sum();
    let total: f64 = sites.iter().map(|site| site.demand).sum();
    let (slack, has_plants) = (TOLERANCE * total, sites.iter().any(|site| site.role == Role::Plant));

    let those = |is_at_fault: &dyn Fn(usize, Account) -> bool| -> Vec<usize> {
        (0..sites.len()).filter(|&site| is_at_fault(site, accounts[site])).collect()
    };
    let is_plant = |site: usize| sites[site].role == Role::Plant;
    let unserved = those(&|site, account| account.received < (1.0 - TOLERANCE) * sites[site].demand);
    let faults = [
        ("Not all demand is served at", unserved.clone()),
        (
            "More than the demand goes to",
            those(&|site, account| account.received > (1.0 + TOLERANCE) * sites[site].demand),
        ),
        (
            "Over capacity",
            those(&|site, account| sites[site].capacity.is_some_and(|most| account.shipped > most + slack)),
        ),
        ("Shipping but closed", those(&|site, account| account.shipped > 0.0 && !is_open[site] && !is_plant(site))),
        ("Served from too far", too_far),
        ("More than one source", those(&|_, account| network.is_single && account.sources > 1)),
        (
            "What comes from the plants is not what is shipped at",
            those(&|site, account| {
                has_plants && (account.supplied - if is_plant(site) { 0.0 } else { account.shipped }).abs() > slack
            }),
        ),
    ];
    let sentence = |(fault, sites): (&str, Vec<usize>)| {
        (!sites.is_empty()).then(|| format!("{fault}: {}.", named(problem, sites.into_iter())))
    };
    let mut breaches: Vec<String> = faults.into_iter().filter_map(sentence).collect();
    if near < network.service_share * total - slack {
        breaches.push(format!("Only {}% of demand is served from nearby.", (1e3 * near / total).floor() / 10.0));
    }

    let lacking: f64 = unserved.iter().map(|&site| sites[site].demand - accounts[site].received).sum();
    let parts = [
        (FIXED, fixed, Network::charges_fixed_costs(&problem.model)),
        (TRANSPORT, transport, true),
        (INBOUND, inbound, has_plants),
        (HANDLING, handling, sites.iter().any(|site| site.handling_cost > 0.0)),
        (FAR_SHARE, if total > 0.0 { (1.0 - near / total).max(0.0) } else { 0.0 }, network.service_distance.is_some()),
        (UNSERVED_DEMAND, lacking, lacking > 0.0),
    ];
    let parts: Vec<(CostKey, f64)> =
        parts.into_iter().filter(|part| part.2).map(|(key, value, _)| (key, value)).collect();
    let (average_distance, largest_distance) = average_and_largest(trips.into_iter());
    Evaluation {
        assignments: vec![servers],
        flows,
        average_distance,
        largest_distance,
        breach: (!breaches.is_empty()).then(|| breaches.join(" ")),
        unserved,
        transport: Some(transport + inbound),
        ..Evaluation::new(fixed + transport + inbound + handling, &parts)
    }
}
