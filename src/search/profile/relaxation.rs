//! The p-median relaxation on linearised distances, and branching on the profile.

use super::Profile;
use super::bands::{self, Band, Cut, Span};
use super::shortfall::{best_cuts, shortfalls};
use crate::problem::rounded;
use crate::search::local::{self, Scorer};
use crate::search::{
    Branch, Decision, LagrangianSubproblem, MultiplierBounds, Node, Relaxation, Search, SiteBounds, SortedCosts,
    VolumeAlgorithm,
};

/// Past this many cuts a node branches only on sites, which is sure to end.
const MOST_CUTS: usize = 60;

/// The share of the gap that the lines must be to blame for.
const WORTH_A_CUT: f64 = 0.6;

#[derive(Clone, Default)]
pub struct Region {
    cuts: Vec<Cut>,
}

pub struct LinearisedProfile<'a> {
    profile: &'a Profile<'a>,
    scorer: &'a mut dyn Scorer,
    site_bounds: &'a SiteBounds,
    sorted_costs: SortedCosts,
    bands: Vec<Band>,
    /// The integral of the lines' intercepts.
    constant: f64,
}

impl<'a> LinearisedProfile<'a> {
    pub fn new(profile: &'a Profile<'a>, scorer: &'a mut dyn Scorer, site_bounds: &'a SiteBounds) -> Self {
        Self { profile, scorer, site_bounds, sorted_costs: SortedCosts::default(), bands: Vec::new(), constant: 0.0 }
    }

    /// From each customer's nearest allowed site to its nearest open one, or else to its farthest.
    fn spans(&self, site_bounds: &SiteBounds) -> Vec<Span> {
        let profile = self.profile;
        let nearest_open = profile.distances.nearest(&site_bounds.required());
        let span = |customer: usize| {
            let farthest = profile.distances.ranked(customer).next_back().map_or(0.0, |(_, distance)| distance);
            let least = profile.options(customer, site_bounds).next().map_or(0.0, |(_, cost)| cost);
            Span {
                weight: profile.weights[customer],
                costs: [least, profile.factors[customer] * nearest_open[customer].min(farthest)],
            }
        };
        profile.customers().map(span).collect()
    }

    /// Each customer's cost in the best plan, lowest first.
    fn best_costs(&self, search: &Search) -> Vec<f64> {
        let profile = self.profile;
        let nearest = profile.distances.nearest(search.best().map_or(&[], |plan| &plan.open));
        let mut costs: Vec<f64> =
            profile.customers().map(|customer| profile.factors[customer] * nearest[customer]).collect();
        costs.sort_unstable_by(f64::total_cmp);
        costs
    }

    /// Fits each band's line, where it has a choice, to the best plan's profile.
    fn fit_lines(&mut self, search: &Search) {
        let curve = &self.profile.curve;
        let costs = if curve.is_smooth() { Vec::new() } else { self.best_costs(search) };
        let (mut linearised, mut last) = (0.0, Band::default());
        self.constant = 0.0;
        for band in &mut self.bands {
            let beyond = costs.len() - costs.partition_point(|&cost| cost <= band.start);
            // Cuts leave long runs of bands with one range, and a smooth curve then has one line.
            let is_alike = curve.is_smooth() && band.range == last.range;
            band.line = if is_alike { last.line } else { curve.line_under(band.range, beyond as f64) };
            band.linearised_start = linearised;
            (linearised, last) = (band.linearised(band.end), *band);
            self.constant += band.line.intercept * (band.end - band.start);
        }
    }
}

impl LagrangianSubproblem for LinearisedProfile<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        prices.copy_from_slice(self.profile.fixed);
        self.sorted_costs.price(multipliers, prices);
        self.constant + multipliers.iter().sum::<f64>()
    }

    fn subgradient(&mut self, _: &[f64], open: &[usize], subgradient: &mut [f64]) {
        self.sorted_costs.shortfall(self.profile.distances, open.iter().copied(), subgradient);
    }
}

impl Relaxation for LinearisedProfile<'_> {
    type Region = Region;

    fn enter(&mut self, node: &mut Node<Region>, multiplier_bounds: &mut MultiplierBounds, search: &mut Search) -> f64 {
        let (profile, site_bounds) = (self.profile, &node.site_bounds);
        let mut spans = self.spans(site_bounds);
        let Some(wide) = bands::bands(&spans, &node.region.cuts) else { return f64::INFINITY };
        let fixed: f64 = site_bounds.required().iter().map(|&site| profile.fixed[site]).sum();
        let floors = bands::floors(&wide, &profile.curve);
        let lowest = fixed + bands::lowest_value(&wide, &floors);
        if search.can_prune(lowest) {
            return lowest;
        }
        let slack = search.give_up_on_near_ties() - lowest;
        spans
            .iter_mut()
            .for_each(|span| span.costs[1] = bands::highest_cost(span, &wide, &floors, &profile.curve, slack));
        let Some(narrow) = bands::bands(&spans, &node.region.cuts) else { return f64::INFINITY };
        self.bands = narrow;
        self.fit_lines(search);

        self.sorted_costs.clear();
        let mut highest = vec![None; site_bounds.sites()];
        profile.customers().zip(&spans).for_each(|(customer, span)| highest[customer] = Some(span.costs[1]));
        for (customer, highest) in highest.into_iter().enumerate() {
            let (weight, mut bands) = (profile.weights[customer], &self.bands[..]);
            let linearised = profile.options(customer, site_bounds).map(|(site, cost)| {
                while bands.len() > 1 && bands[0].end < cost {
                    bands = &bands[1..];
                }
                (
                    site,
                    if Some(cost) > highest {
                        f64::INFINITY
                    } else {
                        bands.first().map_or(0.0, |band| weight * band.linearised(cost))
                    },
                )
            });
            let cap = self.sorted_costs.list(site_bounds, node.multipliers[customer], linearised);
            multiplier_bounds.push(0.0, highest.map_or(0.0, |_| cap), weight.min(3.0) * profile.factors[customer]);
        }
        lowest
    }

    fn try_plan(&mut self, open: &[usize], _: &Node<Region>, search: &mut Search) {
        let before = search.value();
        self.scorer.offer(open, search);
        if search.value() < before {
            self.improve(open, search);
        }
    }

    fn improve(&mut self, open: &[usize], search: &mut Search) {
        local::descend(self.scorer, self.site_bounds, &mut open.to_vec(), search);
    }

    fn exact_scorer(&mut self) -> Option<&mut dyn Scorer> {
        Some(self.scorer)
    }

    fn split(&mut self, node: &Node<Region>, volume: &VolumeAlgorithm, search: &mut Search) -> Branch<Region> {
        if node.region.cuts.len() >= MOST_CUTS || node.site_bounds.is_decided() {
            return Branch::OnSite;
        }
        let shortfalls = shortfalls(self.profile, &self.bands, &node.site_bounds, &volume.average);
        let total: f64 = shortfalls.iter().map(|shortfall| shortfall.area).sum();
        if total
            <= WORTH_A_CUT * (search.target() - node.bound) + self.profile.curve.tolerable_shortfall() * search.target()
        {
            return Branch::OnSite;
        }
        let Some(cuts) = best_cuts(&shortfalls, total, &self.profile.curve) else { return Branch::OnSite };
        Branch::Into(cuts.map(|cut| node.with_region(Region { cuts: [&node.region.cuts[..], &[cut]].concat() })))
    }

    fn decision(_: &Region, child: &Region, _: bool) -> Decision {
        Decision::Other(match child.cuts[child.cuts.len() - 1] {
            Cut::AtMost { cost, .. } => format!("Few trips over {}", rounded(cost)),
            Cut::AtLeast { cost, .. } => format!("Many trips over {}", rounded(cost)),
        })
    }

    fn region_bytes(region: &Region) -> usize {
        size_of_val(&region.cuts[..])
    }
}
