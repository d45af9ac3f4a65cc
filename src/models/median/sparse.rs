//! The p-median's relaxation without a table of distances.
//!
//! A customer lists only the sites within a radius, and its multiplier may not pass that radius, so the bound is
//! valid. The lists are widened when enough multipliers press against them.

use super::annealing::{Reheating, anneal};
use super::nearby::{Lists, Strip};
use super::sampling::{self, Listing};
use super::untabled::Untabled;
use crate::problem::lesser;
use crate::search::{
    LagrangianSubproblem, MultiplierBounds, Node, Options, PATIENT_ROOT, Relaxation, Search, SiteBounds, tree,
};

/// Six bytes each.
const MOST_ENTRIES: usize = 45_000_000;
/// A list reaches this many times as far as its multiplier.
const SLACK: f64 = 1.15;
/// The share of customers who may be held back by their lists.
const MOST_PRESSING: f64 = 0.01;

/// Multipliers are distances here: how far each customer would pay to go.
struct Sparse<'a> {
    costs: &'a Untabled<'a>,
    strip: Strip<'a>,
    lists: Lists,
    radii: Vec<f64>,
    /// How far each multiplier is apt to move.
    strides: Vec<f64>,
    reheating: Reheating,
}

pub fn prove(costs: &Untabled, options: &Options, search: &mut Search) {
    let site_bounds = costs.site_bounds;
    search.raise_bound(0.0);
    let mut open = costs.seeded(site_bounds.salvage(options.start_sites()), search);
    costs.offer(&open, search);
    for heat in [0.01, 0.001] {
        open = (open.len() > 1).then(|| anneal(costs, &open, heat, 3, search)).flatten().unwrap_or(open);
    }
    let nearest = costs.nearest(&open);
    let multipliers = nearest.iter().map(|[first, second]| first.1 + 0.3 * (second.1 - first.1)).collect();
    let typical = nearest.iter().map(|two| two[1].1).sum::<f64>() / nearest.len() as f64;
    let mut sparse = Sparse {
        costs,
        strip: Strip::new(costs.problem, site_bounds.allowed()),
        lists: Lists::default(),
        radii: Vec::new(),
        strides: nearest.iter().map(|two| two[1].1 + 0.1 * typical).collect(),
        reheating: Reheating::default(),
    };
    let mut root = Node::root(site_bounds.clone(), (), multipliers);
    sampling::narrow(&mut sparse, costs, &mut root, &open, search);
    sparse.list_only(&root.site_bounds);
    tree::search(&mut sparse, root, options.method.depth(), search);
}

impl Listing for Sparse<'_> {
    fn list_only(&mut self, site_bounds: &SiteBounds) {
        self.strip = Strip::new(self.costs.problem, site_bounds.allowed());
        self.radii.clear();
    }
}

impl LagrangianSubproblem for Sparse<'_> {
    fn solve(&mut self, multipliers: &[f64], prices: &mut [f64]) -> f64 {
        prices.copy_from_slice(self.costs.fixed);
        for (customer, (&reach, &weight)) in multipliers.iter().zip(self.costs.weight).enumerate() {
            self.lists.of(customer).for_each(|(site, distance)| prices[site] += weight * lesser(distance - reach, 0.0));
        }
        multipliers.iter().zip(self.costs.weight).map(|(reach, weight)| reach * weight).sum()
    }

    fn subgradient(&mut self, multipliers: &[f64], open: &[usize], subgradient: &mut [f64]) {
        let (held, problem) = (self.costs.site_bounds.tally(open), self.costs.problem);
        for (customer, (slope, &reach)) in subgradient.iter_mut().zip(multipliers).enumerate() {
            let listed = self.lists.of(customer);
            let servers = match listed.len() > 10 * open.len() {
                true => open.iter().filter(|&&site| problem.distance(customer, site) < reach).count(),
                false => listed.filter(|&(site, distance)| held[site] > 0 && distance < reach).count(),
            };
            *slope = self.costs.weight[customer] * (1.0 - servers as f64);
        }
    }

    fn reach(&self, multipliers: &[f64]) -> Vec<f64> {
        multipliers.to_vec()
    }
}

impl Relaxation for Sparse<'_> {
    type Region = ();

    fn root_round(&self) -> (usize, f64) {
        PATIENT_ROOT
    }

    fn enter(&mut self, node: &mut Node<()>, multiplier_bounds: &mut MultiplierBounds, search: &mut Search) -> f64 {
        let (weights, multipliers) = (self.costs.weight, &node.multipliers);
        let pressing =
            multipliers.iter().zip(&self.radii).filter(|(reach, radius)| **radius > 0.0 && reach >= radius).count();
        if self.radii.is_empty() || pressing as f64 > MOST_PRESSING * weights.len() as f64 {
            let radius = |customer: usize| SLACK * multipliers[customer] + 0.15 * self.strides[customer];
            self.radii = (0..weights.len())
                .map(|customer| if weights[customer] > 0.0 { radius(customer) } else { 0.0 })
                .collect();
            // The old lists go first, so that two are never in memory.
            self.lists = Lists::default();
            self.lists = self.strip.lists(&mut self.radii, MOST_ENTRIES, search).unwrap_or_else(|| {
                self.radii.fill(0.0);
                Lists::empty(weights.len())
            });
        }
        for ((&radius, &weight), stride) in self.radii.iter().zip(weights).zip(&self.strides) {
            multiplier_bounds.push(0.0, radius, if weight > 0.0 { stride / weight } else { 0.0 });
        }
        0.0
    }

    fn try_plan(&mut self, open: &[usize], _: &Node<()>, search: &mut Search) {
        self.costs.offer(open, search);
    }

    fn improve(&mut self, open: &[usize], search: &mut Search) {
        // While the bound is far off, it needs the time more, and its plans are no use.
        if search.bound() < 0.97 * search.value() && self.reheating.has_begun() {
            return;
        }
        if open.len() > 1 {
            anneal(self.costs, open, 0.005, 5, search);
        }
        self.reheating.next(self.costs, search);
    }
}

#[test]
fn the_search_without_a_table_proves_what_the_search_with_one_does() {
    use rand::{Rng, SeedableRng};

    use crate::problem::{Draft, Kind, Metric, MetricKind, Model, Norm, Problem, Role, Rounding, Site};
    for seed in 0..300 {
        let mut dice = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
        // Few facilities among many candidates start on a sample.
        let is_sampled = seed % 13 == 0;
        let count = if is_sampled { 450 } else { dice.random_range(1..=if seed % 10 == 0 { 120 } else { 25 }) };
        let site = |index: usize| {
            let [x, y] = [(); 2].map(|()| {
                if seed % 3 == 0 { f64::from(dice.random_range(0..4)) } else { dice.random_range(0.0..40.0) }
            });
            let role = [Role::Open, Role::Closed, Role::Customer].get(dice.random_range(0..20));
            let role = role.filter(|_| index > 0 && (!is_sampled || index < 20));
            let (demand, fixed_cost) = (f64::from(dice.random_range(0..5)), dice.random_range(0.0..200.0));
            Site {
                x: Some(x),
                y: Some(y),
                lon: Some(x),
                lat: Some(y),
                demand,
                fixed_cost,
                role: role.copied().unwrap_or_default(),
                ..Site::new("")
            }
        };
        let mut draft =
            Draft::new(Metric::new(MetricKind::Planar), (0..count).map(site).collect(), Model::new(Kind::FixedCharge));
        match seed % 5 {
            0 => draft.metric.kind = MetricKind::GreatCircle,
            1 => (draft.metric.rounding, draft.metric.circuity) = (Some(Rounding::Down), 0.7),
            2 => draft.metric.norm = Norm::MAX,
            _ => {}
        }
        let loose = SiteBounds::new(&Problem::with_checked_data(draft.clone()).unwrap(), None, 1);
        let p = dice.random_range(loose.required().len().max(1)..=loose.allowed().count());
        if is_sampled || dice.random_bool(0.6) {
            draft.model = Model {
                p: Some(if !is_sampled && dice.random() { p } else { p.min(loose.required().len() + 3) }),
                ..Model::new(Kind::PMedian)
            };
        }
        let problem = Problem::new(draft).unwrap();
        let optimum =
            crate::models::solve(&problem, &Options { gap: 1e-9, ..Options::default() }).unwrap().objective.unwrap();
        let (weight, fixed): (Vec<f64>, _) =
            (problem.sites.iter().map(|site| site.demand).collect(), crate::models::charges(&problem));
        let costs = Untabled {
            problem: &problem,
            site_bounds: &SiteBounds { count: problem.model.p, ..loose },
            weight: &weight,
            fixed: &fixed,
        };
        let mut search = Search::new(&(), None, 1e-4, seed);
        prove(&costs, &Options::default(), &mut search);
        let priced = crate::models::evaluate(&problem, search.best().unwrap()).unwrap();
        assert!(priced.breach.is_none() && (priced.objective - search.value()).abs() <= 1e-9 * optimum, "{seed}");
        assert!(search.is_proved() && search.bound() <= optimum * (1.0 + 1e-9), "{seed}");
    }
}
