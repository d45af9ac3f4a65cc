//! An outcome, with the problem that it answers.

use std::sync::Arc;

use sitelab::{Outcome, Plan, Problem};

use super::colours;

pub struct Solved {
    pub problem: Arc<Problem>,
    pub outcome: Outcome,
    /// Each open site, with its index in the palette.
    pub colours: Vec<(usize, usize)>,
}

impl Solved {
    pub fn after(before: Option<&Self>, problem: Arc<Problem>, outcome: Outcome) -> Self {
        let carried = |before: &Self| {
            before
                .colours
                .iter()
                .filter_map(|&(site, colour)| Some((before.site_in(&problem, site)?, colour)))
                .collect()
        };
        let colours = colours::assign(
            &problem,
            &outcome.plan.open,
            &before.map_or_else(Vec::new, carried),
            crate::theme::COLOURS,
        );
        Self { problem, outcome, colours }
    }

    /// The index that one of these sites has in a later problem, where sites may have been added or deleted.
    pub fn site_in(&self, later: &Problem, site: usize) -> Option<usize> {
        if later.sites.len() == self.problem.sites.len() {
            return Some(site);
        }
        let is_same =
            |index: &usize| later.sites.get(*index).is_some_and(|other| other.name == self.problem.sites[site].name);
        [site, site.wrapping_sub(1), site + 1].into_iter().find(is_same)
    }

    /// The facilities, as a start for solving a later problem.
    pub fn plan_for(&self, later: &Problem) -> Plan {
        let mut start = Plan::default();
        for (slot, &site) in self.outcome.plan.open.iter().enumerate() {
            if let Some(site) = self.site_in(later, site) {
                start.open.push(site);
                start.positions.extend(self.outcome.plan.positions.get(slot).cloned());
            }
        }
        start
    }
}
