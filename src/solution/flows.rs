//! What a plan's flows add up to at each facility.

use super::{Flow, Plan};
use crate::problem::sort_by_score;

/// An open site, with what it serves.
#[derive(Clone, Debug, PartialEq)]
pub struct Facility {
    pub site: usize,
    /// How many vehicles it holds.
    pub count: usize,
    pub position: Option<Vec<f64>>,
    pub has_failed: bool,
    pub customers: usize,
    pub demand: f64,
    /// Of all demand, served or not.
    pub share: f64,
}

impl Facility {
    /// The plan's open sites, the busiest first. `demands` has a value for each site.
    pub fn all(plan: &Plan, failed: &[usize], flows: &[Flow], demands: &[f64]) -> Vec<Self> {
        let total: f64 = demands.iter().sum();
        let mut by_site: Vec<Option<Self>> = vec![None; demands.len()];
        for (slot, &site) in plan.open.iter().enumerate() {
            let (position, has_failed) = (plan.positions.get(slot).cloned(), failed.contains(&site));
            let idle = Self { site, count: 0, position, has_failed, customers: 0, demand: 0.0, share: 0.0 };
            by_site[site].get_or_insert(idle).count += 1;
        }
        for flow in flows {
            if let Some(facility) = &mut by_site[flow.from] {
                facility.customers += 1;
                facility.demand += flow.quantity;
                facility.share = facility.demand / total;
            }
        }
        let mut facilities: Vec<Self> = by_site.into_iter().flatten().collect();
        sort_by_score(&mut facilities, |facility| -facility.demand);
        facilities
    }
}

#[test]
fn a_split_customer_counts_at_each_of_its_sources() {
    let flows = [(0, 1.0), (2, 3.0)].map(|(from, quantity)| Flow { from, to: 1, quantity });
    let facilities = Facility::all(&Plan::opening(&[0, 2]), &[], &flows, &[0.0, 4.0, 4.0]);
    let loads: Vec<_> = facilities.iter().map(|facility| (facility.site, facility.customers, facility.share)).collect();
    assert_eq!(loads, [(2, 1, 0.375), (0, 1, 0.125)]);
}
