//! A smaller problem with the same optimum, for covering with vehicles.

use super::reach::Reach;
use crate::problem::sort_by_score;
use crate::search::{Search, SiteBounds};

/// Closes each site that another can stand in for, then merges the customers whom the same sites cover. Returns who
/// covers those, and their demands. `None` if the search must stop first.
pub fn condensed(
    reach: &Reach,
    demand: &[f64],
    busy: f64,
    site_bounds: &mut SiteBounds,
    search: &mut Search,
) -> Option<(Reach, Vec<f64>)> {
    let (count, words) = (site_bounds.count?, demand.len().div_ceil(64));
    let mut sites: Vec<usize> = site_bounds.allowed().collect();
    sort_by_score(&mut sites, |&site| -(reach.customers_of[site].len() as f64));
    let mut room: usize = site_bounds.upper.iter().map(|&most| usize::from(most)).sum();
    // The customers of each site that can stand in for others, as bits.
    let (mut stand_ins, mut own) = (Vec::new(), vec![0_u64; words.max(1)]);
    for (seen, site) in sites.into_iter().enumerate() {
        if seen % 256 == 255 && search.must_stop() {
            return None;
        }
        own.fill(0);
        reach.customers(site).for_each(|customer| own[customer / 64] |= 1 << (customer % 64));
        let holds = |other: &[u64]| own.iter().zip(other).all(|(own, other)| own & !other == 0);
        let spare = usize::from(site_bounds.upper[site] - site_bounds.lower[site]);
        if room - spare >= count && stand_ins.chunks_exact(own.len()).any(holds) {
            (site_bounds.upper[site], room) = (site_bounds.lower[site], room - spare);
        } else if busy == 0.0 || usize::from(site_bounds.upper[site]) >= count {
            // It has room for every vehicle, or a second there would add nothing.
            stand_ins.extend_from_slice(&own);
        }
    }
    // Each site parts every group of customers into those whom it covers, and the rest. No site covers group 0.
    let (mut groups, mut parted_into) = (vec![0; demand.len()], vec![0]);
    for site in site_bounds.allowed() {
        let first_new = parted_into.len();
        for customer in reach.customers(site) {
            if parted_into[groups[customer]] < first_new {
                parted_into[groups[customer]] = parted_into.len();
                parted_into.push(0);
            }
            groups[customer] = parted_into[groups[customer]];
        }
    }
    let mut merged = Reach { sites_of: Vec::new(), customers_of: vec![Vec::new(); site_bounds.sites()] };
    let (mut places, mut demands) = (vec![None; parted_into.len()], Vec::new());
    for (customer, group) in groups.into_iter().enumerate().filter(|&(_, group)| group > 0) {
        let place = *places[group].get_or_insert_with(|| {
            let mut sites = reach.sites_of[customer].clone();
            sites.retain(|&site| site_bounds.may_open(site.into()));
            sites.iter().for_each(|&site| merged.customers_of[usize::from(site)].push(demands.len() as u16));
            merged.sites_of.push(sites);
            demands.push(0.0);
            demands.len() as u16 - 1
        });
        demands[usize::from(place)] += demand[customer];
    }
    Some((merged, demands))
}
