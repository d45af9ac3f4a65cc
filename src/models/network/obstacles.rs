//! Why a network has no plan, and what would do.

use super::costs::Costs;
use super::relaxation;
use super::routing::Routing;
use super::siting::{Siting, THOROUGH};
use crate::models::cover::named;
use crate::problem::{Problem, lowest, rounded_up, shown, sort_by_score};
use crate::search::tree::Depth;
use crate::search::{Search, SiteBounds};

/// In groups of three digits, and rounded up, so that so much more would do.
fn amount(value: f64) -> String {
    let value = value * (1.0 - 1e-12);
    let text = shown(if value < 1e5 { rounded_up(value) } else { value.ceil() });
    let digits = text.find('.').unwrap_or(text.len());
    let grouped = |(place, digit): (usize, char)| {
        let starts_group = (1..digits).contains(&place) && (digits - place).is_multiple_of(3) && !text.contains('e');
        starts_group.then_some(',').into_iter().chain([digit])
    };
    text.chars().enumerate().flat_map(grouped).collect()
}

/// What can be seen without a search.
pub fn plain(problem: &Problem, costs: &Costs, site_bounds: &SiteBounds) -> Option<String> {
    out_of_reach(problem, costs)
        .or_else(|| short_of_supply(costs))
        .or_else(|| short_of_capacity(costs, site_bounds))
        .or_else(|| too_large(problem, costs))
}

fn out_of_reach(problem: &Problem, costs: &Costs) -> Option<String> {
    let is_lost = |&customer: &usize| {
        (0..costs.facilities.len()).all(|facility| costs.outbound(facility, customer).is_infinite())
    };
    let lost: Vec<usize> =
        (0..costs.customers.len()).filter(is_lost).map(|customer| costs.customers[customer]).collect();
    let nearest = |&customer: &usize| {
        costs.facilities.iter().map(|&site| problem.distance(customer, site)).fold(f64::INFINITY, f64::min)
    };
    let needed = lost.iter().map(nearest).reduce(f64::max)?;
    Some(match needed {
        f64::INFINITY => {
            let stranded: Vec<usize> =
                lost.iter().copied().filter(|customer| nearest(customer).is_infinite()).collect();
            format!("No allowed site has a route to: {}.", named(problem, stranded.into_iter()))
        }
        _ => format!(
            "No allowed site is within the longest distance of: {}. It would have to be {} or more.",
            named(problem, lost.into_iter()),
            amount(rounded_up(needed))
        ),
    })
}

fn short_of_supply(costs: &Costs) -> Option<String> {
    let (supply, demand) = (costs.supply.iter().sum::<f64>(), costs.total_demand);
    (!costs.plants.is_empty() && supply < demand - costs.slack).then(|| {
        let [supply, demand, short] = [supply, demand, demand - supply].map(amount);
        format!("The plants can supply {supply}, but the demand is {demand}: they are short by {short}.")
    })
}

fn short_of_capacity(costs: &Costs, site_bounds: &SiteBounds) -> Option<String> {
    let mut order: Vec<usize> = (0..costs.facilities.len()).collect();
    let rank = |&facility: &usize| {
        if site_bounds.must_open(costs.facilities[facility]) { f64::MIN } else { -costs.capacity[facility] }
    };
    sort_by_score(&mut order, rank);
    let held = |count: usize| order.iter().take(count).map(|&facility| costs.capacity[facility]).sum::<f64>();
    let suffices = |count: usize| held(count) >= costs.total_demand - costs.slack;
    let count = Some(site_bounds.count.unwrap_or(order.len())).filter(|&count| !suffices(count))?;
    let [most, demand, short] = [held(count), costs.total_demand, costs.total_demand - held(count)].map(amount);
    let whose = match count {
        _ if count == order.len() => "All the allowed sites together can ship".to_owned(),
        1 => "One DC can ship at most".to_owned(),
        _ => format!("{count} DCs can ship at most"),
    };
    let advice =
        (count..=order.len()).find(|&more| suffices(more)).map(|more| format!(" It takes at least {more} DCs."));
    let is_cut_off =
        |facility: usize| !costs.plants.is_empty() && costs.inbound(facility).iter().all(|cost| cost.is_infinite());
    let note = order.iter().copied().any(is_cut_off).then_some(" A site with no route from a plant ships nothing.");
    Some(format!(
        "{whose} {most}, but the demand is {demand}: capacity is short by {short}.{}{}",
        advice.unwrap_or_default(),
        note.unwrap_or_default()
    ))
}

fn too_large(problem: &Problem, costs: &Costs) -> Option<String> {
    let facilities = || 0..costs.facilities.len();
    let is_lost = |&customer: &usize| facilities().all(|facility| !costs.can_serve(facility, customer));
    let (customer, _) = lowest((0..costs.customers.len()).filter(is_lost).map(|it| (it, -costs.demand[it])))?;
    let in_reach = facilities().filter(|&facility| costs.outbound(facility, customer).is_finite());
    let largest = in_reach.map(|facility| costs.capacity[facility]).fold(0.0, f64::max);
    let advice = if largest > 0.0 { "Let demand be split, or raise a capacity" } else { "Raise a capacity" };
    let (name, demand) = (&problem.sites[costs.customers[customer]].name, amount(costs.demand[customer]));
    Some(format!("{name} needs {demand}, but the largest DC in its reach can ship {}. {advice}.", amount(largest)))
}

/// Searches for any plan that meets the service share, which the search for cheap ones is slow to come upon. Returns
/// the proof that there is none, if it finds that instead.
pub fn of_service(problem: &Problem, siting: &mut Siting, search: &mut Search) -> Option<String> {
    let (costs, site_bounds) = (siting.costs, siting.site_bounds);
    let counting = costs.has_service_limit().then(|| costs.counting_far_demand())?;
    let mut least_far = |gap: f64, ceiling: f64, share_of_time: f64| {
        let mut nested = search.nested(gap);
        nested.ceiling = ceiling;
        nested.use_share_of_time(share_of_time);
        let mut siting = Siting::new(&counting, site_bounds, &mut nested);
        siting.start(&[], &mut nested);
        relaxation::prove(siting, Depth::Whole, &mut nested);
        nested
    };
    let any = least_far(1.0, costs.most_far + costs.slack, 1.0);
    if let Some(plan) = any.best() {
        let mut sources = vec![None; problem.sites.len()];
        let deliveries = plan.flows.iter().filter(|flow| !costs.plants.contains(&flow.from));
        deliveries.for_each(|flow| sources[flow.to] = Some(costs.facility_at[flow.from]));
        let sources: Vec<Option<usize>> = costs.customers.iter().map(|&site| sources[site]).collect();
        siting.judge(&plan.open, search);
        if costs.is_single {
            siting.offer(&plan.open, &Routing::assigned(costs, sources.iter().copied()), search);
            siting.assign(&plan.open, &sources, THOROUGH, search);
        }
        return None;
    }
    if !any.is_proved() {
        return None;
    }
    let best = least_far(1e-3, f64::INFINITY, 0.5);
    let percent = |far: f64, round: fn(f64) -> f64| round(1e3 * (1.0 - far / costs.total_demand)) / 10.0;
    Some(match (best.best(), best.is_proved()) {
        (None, true) => combined(problem, costs, site_bounds),
        (None, false) => "No plan serves so large a share of demand from nearby.".to_owned(),
        (Some(_), _) => format!(
            "At most {}% of demand can be served from nearby. A share of {}% would do.",
            percent(best.bound().max(costs.most_far), f64::ceil),
            percent(best.value(), f64::floor)
        ),
    })
}

/// After a search has shown that the limits cannot all be met.
pub fn combined(problem: &Problem, costs: &Costs, site_bounds: &SiteBounds) -> String {
    let mut limits = Vec::new();
    limits.extend(site_bounds.count.map(|_| "allow more DCs"));
    limits.extend(problem.model.max_distance.map(|_| "allow a longer distance"));
    limits.extend(costs.is_single.then_some("let demand be split"));
    let is_limited = costs.capacity.iter().chain(&costs.supply).any(|&limit| limit < costs.total_demand);
    limits.extend(is_limited.then_some("raise capacities"));
    let plans = match site_bounds.count {
        Some(1) => "No one DC can".to_owned(),
        Some(count) => format!("No {count} DCs can"),
        None => "Even with every site open, the DCs cannot".to_owned(),
    };
    let advice = if limits.is_empty() { String::new() } else { format!(" To get a plan, {}.", limits.join(", or ")) };
    format!("{plans} meet every demand within the limits and routes.{advice}")
}
