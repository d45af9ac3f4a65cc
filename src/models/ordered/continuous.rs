//! The problem with neighbourhoods, laid out for the search.

use std::cell::OnceCell;

use super::discrete::DiscreteProblem;
use super::settings::OrderedMedian;
use super::weights::RankWeights;
use crate::models::family::Instance;
use crate::problem::{Norm, Point, Problem, Region, minus, sort_by_score};
use crate::search::Search;
use crate::solution::Plan;

#[derive(Clone, Copy, Debug)]
pub struct Facility {
    pub site: usize,
    /// In the site's plane.
    pub at: Point,
}

pub struct ContinuousProblem<'a> {
    pub problem: &'a Problem,
    pub norm: Norm,
    pub weights: RankWeights,
    /// They multiply straight distances, so the circuity is in them.
    pub factors: Vec<f64>,
    pub fixed: Vec<f64>,
    pub regions: Vec<Region>,
    /// For each site, every customer in its plane.
    planes: Vec<OnceCell<Vec<Point>>>,
    least_distances: Vec<OnceCell<Vec<f64>>>,
}

impl<'a> ContinuousProblem<'a> {
    pub fn new(settings: &OrderedMedian, instance: &Instance<'a>) -> Self {
        let (problem, DiscreteProblem { weights, factors, fixed }) =
            (instance.problem, DiscreteProblem::new(settings, instance));
        Self {
            problem,
            norm: problem.norm(),
            weights,
            factors: factors.into_iter().map(|factor| factor * problem.metric.circuity).collect(),
            fixed,
            regions: (0..problem.sites.len()).map(|site| problem.region(site)).collect(),
            planes: vec![OnceCell::new(); problem.sites.len()],
            least_distances: vec![OnceCell::new(); problem.sites.len()],
        }
    }

    /// The same costs, for facilities that stand still.
    pub fn discrete(&self) -> DiscreteProblem {
        DiscreteProblem { weights: self.weights.clone(), factors: self.factors.clone(), fixed: self.fixed.clone() }
    }

    pub fn sites(&self) -> usize {
        self.factors.len()
    }

    pub fn customers(&self, site: usize) -> &[Point] {
        self.planes[site]
            .get_or_init(|| (0..self.sites()).map(|customer| self.problem.offset(site, customer)).collect())
    }

    /// From each customer to a site's neighbourhood.
    pub fn least_distances(&self, site: usize) -> &[f64] {
        let least = |&customer: &Point| self.regions[site].least_distance(customer, self.norm);
        self.least_distances[site].get_or_init(|| self.customers(site).iter().map(least).collect())
    }

    /// A facility as near to a point of its site's plane as it may stand.
    pub fn facility(&self, site: usize, wanted: Point) -> Facility {
        Facility { site, at: self.regions[site].pull_inside(wanted) }
    }

    /// Facilities on these sites, standing where they did in an earlier plan if they can.
    pub fn layout_from(&self, open: &[usize], earlier: Option<&Plan>) -> Vec<Facility> {
        let stood = |site: usize| {
            let plan = earlier?;
            let position = plan.positions.get(plan.open.iter().position(|&other| other == site)?)?;
            Some(self.problem.to_plane(site, position)).filter(|at| at.iter().all(|part| part.is_finite()))
        };
        open.iter().map(|&site| self.facility(site, stood(site).unwrap_or_default())).collect()
    }

    /// Lowers each customer's cost to what this facility would charge it.
    #[inline]
    pub fn serve(&self, facility: Facility, costs: &mut [f64]) {
        for ((cost, &customer), factor) in costs.iter_mut().zip(self.customers(facility.site)).zip(&self.factors) {
            let offered = factor * self.norm.length(minus(facility.at, customer));
            *cost = if offered < *cost { offered } else { *cost };
        }
    }

    /// Writes each customer's nearest slot of the layout, and its cost there.
    pub fn allocate(&self, layout: &[Facility], slots: &mut Vec<usize>, costs: &mut Vec<f64>) {
        slots.clear();
        slots.resize(self.sites(), 0);
        costs.clear();
        costs.resize(self.sites(), f64::INFINITY);
        for (slot, facility) in layout.iter().enumerate() {
            for ((best, server), &customer) in costs.iter_mut().zip(slots.iter_mut()).zip(self.customers(facility.site))
            {
                let distance = self.norm.length(minus(facility.at, customer));
                (*best, *server) = if distance < *best { (distance, slot) } else { (*best, *server) };
            }
        }
        costs.iter_mut().zip(&self.factors).for_each(|(cost, factor)| *cost *= factor);
    }

    pub fn setup_cost(&self, layout: &[Facility]) -> f64 {
        layout.iter().map(|facility| self.fixed[facility.site]).sum()
    }

    pub fn cost(&self, layout: &[Facility]) -> f64 {
        let mut costs = vec![f64::INFINITY; self.sites()];
        layout.iter().for_each(|&facility| self.serve(facility, &mut costs));
        self.setup_cost(layout) + self.weights.total(&mut costs)
    }

    pub fn plan(&self, layout: &[Facility]) -> Plan {
        let mut layout = layout.to_vec();
        sort_by_score(&mut layout, |facility| facility.site as f64);
        let positions = layout.iter().map(|facility| self.problem.from_plane(facility.site, facility.at)).collect();
        Plan { positions, ..Plan::opening(&sites_of(&layout)) }
    }

    pub fn offer(&self, layout: &[Facility], search: &mut Search) -> bool {
        search.offer(self.cost(layout), || self.plan(layout))
    }
}

pub fn sites_of(layout: &[Facility]) -> Vec<usize> {
    layout.iter().map(|facility| facility.site).collect()
}
