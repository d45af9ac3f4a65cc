//! The last part of every Lagrangian subproblem: which sites open, at given prices.

use super::{SiteBounds, lowest};

/// Opens the cheapest sites that a node allows.
pub struct Chooser<'a> {
    site_bounds: &'a SiteBounds,
    required: Vec<usize>,
    free: Vec<usize>,
    several_per_site: bool,
}

impl<'a> Chooser<'a> {
    pub fn new(site_bounds: &'a SiteBounds) -> Self {
        let several_per_site = site_bounds.upper.iter().any(|&most| most > 1);
        Self { site_bounds, required: site_bounds.required(), free: site_bounds.free().collect(), several_per_site }
    }

    /// Returns their total price.
    #[inline]
    pub fn choose(&mut self, prices: &[f64], open: &mut Vec<usize>) -> f64 {
        open.clone_from(&self.required);
        if let Some(count) = self.site_bounds.count {
            let cheaper = |a: &usize, b: &usize| prices[*a].total_cmp(&prices[*b]).then(a.cmp(b));
            let wanted = (count - open.len()).min(self.free.len());
            if wanted < self.free.len() {
                self.free.select_nth_unstable_by(wanted, cheaper);
            }
            if self.several_per_site {
                self.free[..wanted].sort_unstable_by(cheaper);
            }
            for &site in &self.free[..wanted] {
                let room = usize::from(self.site_bounds.upper[site] - self.site_bounds.lower[site]);
                open.extend(std::iter::repeat_n(site, room.min(count - open.len())));
            }
        } else {
            open.extend(self.free.iter().filter(|&&site| prices[site] < 0.0));
            if open.is_empty() {
                open.extend(lowest(self.free.iter().map(|&site| (site, prices[site]))).map(|(site, _)| site));
            }
        }
        open.iter().map(|&site| prices[site]).sum()
    }
}
