//! The network that stands today, and how another plan differs from it.

use super::ledger::{Delivery, Ledger};
use crate::models::network::UNSERVED_DEMAND;
use crate::models::{evaluate_against, fit_count, price};
use crate::problem::{Draft, Problem, Role, Site, sort_by_score};
use crate::solution::{Outcome, Plan};

/// The sites that are open today.
pub fn sites(draft: &Draft) -> Vec<usize> {
    (0..draft.sites.len()).filter(|&site| draft.sites[site].existing).collect()
}

/// Those of them that the solver may not close.
pub fn pinned(draft: &Draft) -> Vec<usize> {
    sites(draft).into_iter().filter(|&site| draft.sites[site].role == Role::Open).collect()
}

/// Unpins today's sites, or pins open those that may open and makes room for them in p.
pub fn let_close(draft: &mut Draft, may_close: bool) {
    let (from, to) = if may_close { (Role::Open, Role::Candidate) } else { (Role::Candidate, Role::Open) };
    draft.sites.iter_mut().filter(|site| site.existing && site.role == from).for_each(|site| site.role = to);
    fit_count(draft);
}

/// Today's network by the model's evaluator. `None` if no site is open today.
///
/// Pins and p bind the next network and not this one, so its `reason` names only a limit of the model that it breaks.
pub fn priced(problem: &Problem, scenario_optima: &[Outcome]) -> Option<Outcome> {
    let open = Some(sites(problem)).filter(|open| !open.is_empty())?;
    let unbound = problem.edited(|draft| {
        draft.model.p = draft.model.p.map(|_| open.len());
        let is_bound = |site: &&mut Site| site.existing || site.role == Role::Open;
        draft.sites.iter_mut().filter(is_bound).for_each(|site| site.role = Role::Candidate);
    });
    let (unbound, plan) = (unbound.as_ref().unwrap_or(problem), Plan::opening(&open));
    let within_limits = price(unbound, &plan, scenario_optima);
    // Today's sites serve their far customers too, whatever the longest trip is to be.
    let at_any_distance = unbound.edited(|draft| draft.model.max_distance = None).ok();
    Some(
        match at_any_distance
            .filter(|_| within_limits.part(UNSERVED_DEMAND).is_some() && problem.model.max_distance.is_some())
        {
            Some(loose) => {
                let served = price(&loose, &plan, &[]);
                let breach = evaluate_against(unbound, &served.plan, &[]).ok().and_then(|evaluation| evaluation.breach);
                Outcome { reason: breach.or(served.reason.clone()), ..served }
            }
            None => within_limits,
        },
    )
}

/// What becomes of a site that either network has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    Opens,
    Closes,
    Stays,
}

impl Change {
    pub fn of(site: usize, today: &Plan, proposed: &Plan) -> Self {
        match (today.open.contains(&site), proposed.open.contains(&site)) {
            (true, true) => Self::Stays,
            (true, false) => Self::Closes,
            (false, _) => Self::Opens,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Opens => "Opens",
            Self::Closes => "Closes",
            Self::Stays => "Stays open",
        }
    }
}

/// Every site of either network: those that open, then those that close, then the rest.
pub fn changes(today: &Plan, proposed: &Plan) -> Vec<(Change, usize)> {
    let change = |&site: &usize| (Change::of(site, today, proposed), site);
    let mut changes: Vec<_> = today.open.iter().chain(&proposed.open).map(change).collect();
    changes.sort_unstable();
    changes.dedup();
    changes
}

/// Each customer as it is served today, and as proposed. Both ledgers are of one problem.
pub fn customers(today: &Ledger, proposed: &Ledger) -> Vec<[Delivery; 2]> {
    today.by_customer().into_iter().zip(proposed.by_customer()).map(Into::into).collect()
}

/// Those whose DC changes, the largest demand first.
pub fn moves(today: &Ledger, proposed: &Ledger) -> Vec<[Delivery; 2]> {
    let mut moves = customers(today, proposed);
    moves.retain(|[before, after]| before.dc != after.dc);
    sort_by_score(&mut moves, |[before, _]| -before.demand);
    moves
}
