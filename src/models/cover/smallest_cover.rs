//! The fewest facilities that cover every customer. Relaxes "each customer is covered".

use super::reach::Reach;
use super::weighting::Weighting;
use crate::search::{LagrangianSubproblem, Method, MultiplierBounds, Node, Relaxation, Search, SiteBounds, tree};

/// Every customer must have a site that covers it. A ceiling on the search asks for a cover no larger.
pub fn solve(reach: Reach, mut site_bounds: SiteBounds, start: &[usize], method: Method, search: &mut Search) {
    search.whole_numbers = true;
    if method == Method::Greedy {
        return Weighting::new(&reach, &site_bounds, &[]).complete(search);
    }
    search.raise_bound(1.0);
    let mut weighting = Weighting::new(&reach, &site_bounds, start);
    weighting.complete(search);
    weighting.shrink(20, search);
    if search.is_proved() || search.must_stop() {
        return;
    }
    // The plain Lagrangian method keeps a multiplier for every customer, for those who watch it.
    let reach = if method == Method::Exact { reach.reduced(&mut site_bounds, search) } else { reach };
    let share = |customer: usize| {
        1.0 / reach.sites(customer).map(|site| reach.customers_of[site].len()).max().unwrap_or(1) as f64
    };
    let root = Node::root(site_bounds.clone(), (), (0..reach.sites_of.len()).map(share).collect());
    tree::search(
        &mut Covering { reach: &reach, site_bounds: &site_bounds, sites_of: Vec::new() },
        root,
        method.depth(),
        search,
    );
}

struct Covering<'a> {
    reach: &'a Reach,
    site_bounds: &'a SiteBounds,
    /// For each customer that the node has not covered, the sites still allowed to.
    sites_of: Vec<(usize, Vec<u16>)>,
}

impl LagrangianSubproblem for Covering<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        prices.fill(1.0);
        for (customer, sites) in self.sites_of.iter().filter(|(customer, _)| multipliers[*customer] > 0.0) {
            sites.iter().for_each(|&site| prices[site as usize] -= multipliers[*customer]);
        }
        multipliers.iter().sum()
    }

    fn subgradient(&mut self, _: &[f64], open: &[usize], subgradient: &mut [f64]) {
        subgradient.fill(1.0);
        open.iter().flat_map(|&site| self.reach.customers(site)).for_each(|customer| subgradient[customer] -= 1.0);
    }
}

impl Relaxation for Covering<'_> {
    type Region = ();

    fn enter(&mut self, node: &mut Node<()>, multiplier_bounds: &mut MultiplierBounds, _: &mut Search) -> f64 {
        let site_bounds = &mut node.site_bounds;
        let allowed = |site_bounds: &SiteBounds, customer: usize| -> Vec<u16> {
            self.reach.sites_of[customer].iter().copied().filter(|&site| site_bounds.may_open(site as usize)).collect()
        };
        self.sites_of =
            (0..self.reach.sites_of.len()).map(|customer| (customer, allowed(site_bounds, customer))).collect();
        for (_, sites) in &self.sites_of {
            match sites[..] {
                [] => return f64::INFINITY,
                [only] => site_bounds.lower[only as usize] = 1,
                _ => {}
            }
        }
        let counts = self.reach.counts(&site_bounds.required());
        self.sites_of.retain(|&(customer, _)| counts[customer] == 0);
        counts.iter().for_each(|&count| multiplier_bounds.push(0.0, f64::from(count == 0), 1.0));
        (site_bounds.required().len() + usize::from(!self.sites_of.is_empty())) as f64
    }

    fn try_plan(&mut self, open: &[usize], _: &Node<()>, search: &mut Search) {
        Weighting::new(self.reach, self.site_bounds, open).complete(search);
    }

    fn improve(&mut self, open: &[usize], search: &mut Search) {
        let mut weighting = Weighting::new(self.reach, self.site_bounds, open);
        weighting.complete(search);
        weighting.shrink(10 * self.reach.sites_of.len(), search);
    }
}
