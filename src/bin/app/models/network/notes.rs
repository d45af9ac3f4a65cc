//! What is said of a network's plan, and of each site in it.

use leptos::prelude::*;
use sitelab::internal::network::{UNSERVED_DEMAND, value_of_capacity};
use sitelab::internal::numbers::{percent, significant};
use sitelab::internal::{Crowding, money, price};
use sitelab::{Outcome, Plan, Role, Site, Sourcing};

use crate::panels::controls::line;
use crate::state::{Shown, Store};
use crate::words;

/// Above this, routing twice more would slow a drag, so the worth of capacity waits for the search to end.
const MANY_SITES: usize = 600;
const MOST_PLANTS: usize = 10;

pub fn capacity(site: &Site) -> Option<String> {
    let capacity = site.capacity.filter(|_| site.role != Role::Customer)?;
    Some(format!("Capacity {}", significant(capacity, 4)))
}

/// Whether it is a working DC or a plant.
fn ships(shown: &Shown, site: usize) -> bool {
    shown.working.open.contains(&site) || shown.problem.sites[site].role == Role::Plant
}

/// The nearest working DC, if a customer gets nothing from it.
fn skipped(shown: &Shown, customer: usize) -> Option<usize> {
    let away = |dc: usize| shown.problem.distance(customer, dc);
    let used = shown.traffic.as_ref()?.sources[customer].iter().map(|&(dc, _)| away(dc)).reduce(f64::min)?;
    shown.working.open.iter().copied().filter(|&dc| away(dc) < used).min_by(|&a, &b| away(a).total_cmp(&away(b)))
}

fn is_full(shown: &Shown, site: usize) -> bool {
    let limit = shown.traffic.as_ref().zip(shown.problem.sites[site].capacity);
    limit.is_some_and(|(traffic, capacity)| traffic.fullness(site, capacity) == 1.0)
}

pub fn of_site(shown: &Shown, site: usize) -> Option<String> {
    let (traffic, sites) = (shown.traffic.as_ref()?, &shown.problem.sites);
    let load = ships(shown, site).then(|| {
        let shipped = significant(traffic.shipped[site], 4);
        match sites[site].capacity {
            Some(most) => {
                format!(
                    "{}: ships {shipped} of {}.",
                    words::fullness(traffic.fullness(site, most)),
                    significant(most, 4)
                )
            }
            None => format!("Ships {shipped}, with no limit."),
        }
    });
    let shares = shown.shares_in_words(site).map(|shares| format!("Its demand: {shares}."));
    let detour = skipped(shown, site).map(|dc| {
        let why = if is_full(shown, dc) { ", which is full" } else { "" };
        format!("Skips its nearest DC, {}{why}.", words::shortened(&sites[dc].name))
    });
    let sentences: Vec<String> = [load, shares, detour].into_iter().flatten().collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

pub fn worth_of_capacity(store: Store, site: usize) -> AnyView {
    let is_ready = Memo::new(move |_| store.problem.read().sites.len() <= MANY_SITES || store.is_settled());
    let worth = move || {
        let shown = store.shown.get().filter(|shown| site < shown.served().len() && ships(shown, site))?;
        let problem = &shown.problem;
        problem.sites[site].capacity.filter(|_| shown.traffic.is_some() && !shown.working.open.is_empty())?;
        if problem.model.sourcing == Sourcing::Single {
            return Some(
                "With one DC for each customer, more capacity saves nothing until a whole one fits.".to_owned(),
            );
        }
        if !is_full(&shown, site) {
            return Some("One more unit of capacity would save nothing: there is room to spare.".to_owned());
        }
        if shown.figures.part(UNSERVED_DEMAND).is_some() {
            return Some("Demand goes unserved, so capacity has no price here.".to_owned());
        }
        let saving = is_ready.get().then(|| value_of_capacity(problem, &shown.working, site))??;
        // A unit may be worth far less than a cent.
        let amount = money::with_currency(problem.currency(), &significant(saving, 3));
        let amount = if saving > 0.0 { amount.as_str() } else { "nothing" };
        Some(format!("One more unit of capacity would save {amount}, with the same DCs open."))
    };
    line("worth", move || worth().unwrap_or_default())
}

pub fn findings(shown: &Shown) -> Option<Vec<(String, String)>> {
    let (traffic, sites) = (shown.traffic.as_ref().filter(|_| !shown.working.open.is_empty())?, &shown.problem.sites);
    let (open, mut rows) = (&shown.working.open, Vec::new());
    let Crowding { full, split, skipping } = Crowding::of(&shown.problem, &shown.working);
    if open.iter().any(|&dc| sites[dc].capacity.is_some()) {
        rows.push(("DCs that are full".to_owned(), format!("{full} of {}", open.len())));
    }
    let counts = [("Customers split between DCs", split), ("Customers who skip their nearest DC", skipping)];
    rows.extend(counts.map(|(label, count)| (label.to_owned(), count.to_string())));
    let plants = sites.iter().enumerate().filter(|(_, site)| site.role == Role::Plant).take(MOST_PLANTS);
    rows.extend(plants.map(|(plant, site)| {
        let limit = site.capacity.map(|most| format!(" of {}", significant(most, 4))).unwrap_or_default();
        (format!("{} ships", words::shortened(&site.name)), significant(traffic.shipped[plant], 4) + &limit)
    }));
    Some(rows)
}

/// How the sites that would be best without the limits fare within them. `None` where they are this plan's.
pub fn contrast(shown: &Shown, parent: &Outcome) -> Option<String> {
    const THEIRS: &str = "The DCs of the plan that ignores limits, drawn faintly,";
    if parent.plan.open == shown.plan.open {
        return None;
    }
    let (problem, own) = (&shown.problem, shown.figures.objective?);
    let theirs = price(problem, &Plan::opening(&parent.plan.open), &[]);
    let demand: f64 = problem.sites.iter().map(|site| site.demand).sum();
    Some(match (theirs.part(UNSERVED_DEMAND), &theirs.reason, theirs.objective) {
        (Some(lacking), ..) => format!("{THEIRS} would leave {} of demand unserved.", percent(lacking / demand)),
        (_, Some(breach), _) => format!("{THEIRS} would break a limit. {breach}"),
        (.., cost) => {
            let (cost, say) = (cost?, |value| words::objective(problem, value));
            format!("{THEIRS} would cost {} within them, against {} for these.", say(cost), say(own))
        }
    })
}
