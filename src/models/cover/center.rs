//! The p-center, by asking of one radius after another whether p facilities can cover everyone.
//!
//! Only a few customers ever bind, so each question starts with those that have bound so far, and adds the ones
//! that its answer leaves out.

use super::fractional::FractionalCover;
use super::reach::Reach;
use super::smallest_cover;
use super::squeeze::Squeeze;
use crate::models::family::{Count, Family, Instance, Parent, Pricing};
use crate::problem::{Distances, Invalid, Kind, Problem};
use crate::program::{Domain, Formulation, Frame, name, size, sum};
use crate::search::local::{self, ByNearest};
use crate::search::{Method, Search, SiteBounds, Step, lowest};
use crate::solution::{CostKey, Evaluation, Plan};

const LARGEST_DISTANCE: CostKey = CostKey::new("largest-distance", "Largest distance");

/// With more of both, branching may never end, so it takes turns with local search.
const MANY_CUSTOMERS: usize = 400;
const MANY_FACILITIES: usize = 12;
/// About so many customers bind for each facility.
const BINDING_EACH: usize = 10;

pub struct PCenter;

impl Family for PCenter {
    const KIND: Kind = Kind::PCenter;
    const COUNT: Count = Count::Required;

    fn read(_: &Problem) -> Result<Self, Invalid> {
        Ok(Self)
    }

    fn evaluate(&self, Pricing { problem, service, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let largest = largest(&problem.customers(), &service.distance);
        Ok(Evaluation::new(largest, &[(LARGEST_DISTANCE, largest)]))
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let distances = instance.distances(search)?;
        search_radii(instance, &distances, search);
        None
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        Parent::cheapest(problem)
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        Method::WITHOUT_RELAXATION
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        vec![Formulation::textbook(|_, frame| textbook(frame), size(problem.pairs(), 4.0))]
    }
}

fn textbook(frame: &mut Frame) {
    let (problem, radius) = (frame.problem, frame.program.amount("radius"));
    let sites = problem.candidates();
    let distances = |customer| sites.iter().map(move |&site| problem.distance(customer, site));
    let unit = frame.unit("distances", problem.customers().into_iter().flat_map(distances));
    for customer in problem.customers() {
        let links =
            frame.assignment(&name!("serve", customer), Domain::NotNegative, |site| problem.has_route(customer, site));
        let distance = sum(links.iter().map(|link| link.share * problem.distance(customer, link.site)));
        frame.program.at_most(name!("within", customer), distance / unit, radius);
    }
    frame.program.set_objective(radius * unit);
}

struct Center<'a> {
    distances: &'a Distances,
    site_bounds: &'a SiteBounds,
    customers: Vec<usize>,
    binding: Vec<usize>,
    /// The last plan tried, which the next cover starts from.
    open: Vec<usize>,
}

fn search_radii(instance: &Instance, distances: &Distances, search: &mut Search) {
    let Instance { problem, options, site_bounds, .. } = instance;
    let (customers, no_fixed_costs) = (problem.customers(), vec![0.0; site_bounds.sites()]);
    let mut scorer = ByNearest::new(distances, &no_fixed_costs, |nearest: &mut [f64]| largest(&customers, nearest));
    if options.method.run_if_local(&mut scorer, site_bounds, search) {
        return;
    }
    let mut center = Center { distances, site_bounds, customers, binding: Vec::new(), open: Vec::new() };
    search.raise_bound(largest(&center.customers, &distances.nearest(&site_bounds.allowed().collect::<Vec<_>>())));
    center.try_plan(site_bounds.salvage(options.start_sites()), 0.0, search);
    if center.customers.len() > MANY_CUSTOMERS && center.squeeze(search).is_some() {
        return;
    }
    // Bisect while the questions are easy, then settle the hard ones from above.
    let mut low = search.bound();
    while low < 0.99 * search.value() && !search.must_stop() {
        let radius = low + 0.6 * (search.value() - low);
        if !center.can_cover(radius, Method::Lagrangian, &mut { u64::MAX }, search) {
            low = radius.max(search.bound());
        }
    }
    while !search.is_proved() && !search.must_stop() {
        center.can_cover(just_short(search), Method::Exact, &mut { u64::MAX }, search);
    }
}

/// The radius within which a plan is better than the best.
fn just_short(search: &Search) -> f64 {
    search.value() * (1.0 - 1e-11)
}

fn largest(customers: &[usize], distances: &[f64]) -> f64 {
    customers.iter().map(|&customer| distances[customer]).fold(0.0, f64::max)
}

impl Center<'_> {
    /// Takes ever longer turns at local search and at proof. `None` if there is no room for the local search.
    fn squeeze(&mut self, search: &mut Search) -> Option<()> {
        let (distances, site_bounds, customers) = (self.distances, self.site_bounds, self.customers.clone());
        let open = search.best().filter(|plan| plan.open.len() > MANY_FACILITIES)?.open.clone();
        let reach = Reach::nearest_first(distances, &customers, site_bounds, search.value(), search)?;
        let mut squeeze = Squeeze::new(distances, &customers, reach, site_bounds, open);
        for turn in 0.. {
            let swaps = customers.len() << turn.min(16);
            let mut swaps_left = swaps;
            while !search.is_proved() && squeeze.cover_within(just_short(search), &mut swaps_left, search) {
                self.open.clone_from(&squeeze.open);
                if !search.offer(largest(&customers, &distances.nearest(&self.open)), || Plan::opening(&self.open)) {
                    break;
                }
                search.step(|| Step::new("Cover within a shorter radius", &self.open));
            }
            if turn == 0 {
                self.binding = squeeze.heaviest(BINDING_EACH * self.open.len());
                self.bound_by_everyone(search);
            }
            // A tree grows steeply with the number of facilities that the gap is worth.
            let shortfall = self.open.len() as f64 * (1.0 - search.bound() / search.value());
            let mut polls = (swaps as f64 * (0.05 / shortfall.powi(2)).min(1.0)) as u64;
            while !search.is_proved() && self.can_cover(just_short(search), Method::Exact, &mut polls, search) {}
            if search.is_proved() || search.must_stop() {
                break;
            }
        }
        Some(())
    }

    /// Bisects with the relaxation of covering every customer, which is stronger than that of those who bind.
    fn bound_by_everyone(&self, search: &mut Search) {
        let (distances, site_bounds) = (self.distances, self.site_bounds);
        let mut fractional = FractionalCover::new(site_bounds.sites(), self.customers.len());
        // The bound is seldom far below the plan, so the first radii are near it.
        let (mut unsettled, mut stride) = (search.value(), 0.06);
        while search.bound() < 0.997 * unsettled && !search.is_proved() && !search.must_stop() {
            let radius = (unsettled * (1.0 - stride)).max(0.5 * (search.bound() + unsettled));
            let Some(reach) = Reach::nearest_first(distances, &self.customers, site_bounds, radius, search) else {
                return;
            };
            if fractional.rules_out(&reach, site_bounds, search) {
                self.rule_out(radius, &self.customers, search);
            } else {
                (unsettled, stride) = (radius, 2.0 * stride);
            }
        }
    }

    /// Notes that no plan covers these customers within the radius, so that one of them must go farther.
    fn rule_out(&self, radius: f64, customers: &[usize], search: &mut Search) {
        let next_radius = |&customer: &usize| {
            self.distances.ranked(customer).map(|(_, distance)| distance).find(|&distance| distance > radius)
        };
        search.raise_bound(customers.iter().filter_map(next_radius).fold(f64::INFINITY, f64::min));
        search.step(|| Step::new("Prove a radius too small", &self.open));
    }

    /// Whether a plan within the radius was found. If it is proved that there is none, the bound rises.
    fn can_cover(&mut self, radius: f64, method: Method, polls_left: &mut u64, search: &mut Search) -> bool {
        while search.value() > radius {
            if *polls_left == 0 {
                return false;
            }
            // Any cover that is small enough will do.
            let mut inner = search.nested(1.0);
            (inner.ceiling, inner.polls_left) = (self.site_bounds.count.unwrap_or(1) as f64, *polls_left);
            let any_count = SiteBounds { count: None, ..self.site_bounds.clone() };
            let covers = |customer: usize, site: usize| self.distances.between(customer, site) <= radius;
            let Some(reach) = Reach::new(&self.binding, &any_count, covers, &mut inner) else { return false };
            smallest_cover::solve(reach, any_count, &self.open, method, &mut inner);
            *polls_left = inner.polls_left;
            let Some(cover) = inner.best().filter(|_| *polls_left > 0 && !search.must_stop()) else {
                if inner.best().is_none() && inner.is_proved() {
                    self.rule_out(radius, &self.binding, search);
                }
                return false;
            };
            self.try_plan(cover.open.clone(), radius, search);
        }
        true
    }

    /// Makes up the count, centres each facility and offers the plan, and binds whom it leaves beyond the radius.
    fn try_plan(&mut self, mut open: Vec<usize>, radius: f64, search: &mut Search) {
        let (distances, mut held) = (self.distances, self.site_bounds.tally(&open));
        let mut nearest = distances.nearest(&open);
        while Some(open.len()) != self.site_bounds.count {
            let farthest = lowest(self.customers.iter().map(|&customer| (customer, -nearest[customer])));
            let Some((site, _)) =
                farthest.and_then(|(customer, _)| distances.ranked(customer).find(|&(site, _)| held[site] == 0))
            else {
                break;
            };
            open.push(site);
            held[site] = 1;
            nearest.iter_mut().zip(distances.column(site)).for_each(|(old, &new)| *old = old.min(new));
        }
        open = local::filled(self.site_bounds, open);
        let uncentred = open.clone();
        for _ in 0..3 {
            self.recentre(&mut open);
        }
        search.offer(largest(&self.customers, &distances.nearest(&open)), || Plan::opening(&open));
        search.step(|| Step::new("Cover the binding customers", &open));
        // Centring may leave out only customers who bind already. The cover itself cannot.
        if !self.bind_farthest(&open, radius) {
            self.bind_farthest(&uncentred, radius);
        }
        self.open = open;
    }

    /// Binds each facility's farthest customer beyond the radius, and says whether any was new.
    fn bind_farthest(&mut self, open: &[usize], radius: f64) -> bool {
        let (nearest, known) = (self.distances.nearest(open), self.binding.len());
        for cluster in self.clusters(open) {
            let beyond =
                cluster.into_iter().filter(|customer| nearest[*customer] > radius && !self.binding.contains(customer));
            self.binding
                .extend(lowest(beyond.map(|customer| (customer, -nearest[customer]))).map(|(customer, _)| customer));
        }
        self.binding.len() > known
    }

    /// Each facility's customers.
    fn clusters(&self, open: &[usize]) -> Vec<Vec<usize>> {
        let (mut clusters, mut slots) = (vec![Vec::new(); open.len()], vec![None; self.site_bounds.sites()]);
        open.iter().enumerate().for_each(|(slot, &site)| slots[site] = Some(slot));
        for &customer in &self.customers {
            self.distances
                .ranked(customer)
                .find_map(|(site, _)| slots[site])
                .inspect(|&slot| clusters[slot].push(customer));
        }
        clusters
    }

    /// Moves each facility to the best site for its own customers.
    fn recentre(&self, open: &mut [usize]) {
        let mut held = self.site_bounds.tally(open);
        for (slot, cluster) in self.clusters(open).into_iter().enumerate() {
            let column = self.distances.column(open[slot]);
            let farthest = lowest(cluster.iter().map(|&customer| (customer, -column[customer])));
            let Some((farthest, _)) = farthest.filter(|_| !self.site_bounds.must_open(open[slot])) else { continue };
            let mut radius = column[farthest];
            for (site, distance) in self.distances.ranked(farthest) {
                if distance >= radius {
                    break;
                }
                let column = self.distances.column(site);
                if held[site] == 0 && cluster.iter().all(|&customer| column[customer] < radius) {
                    (held[open[slot]], held[site]) = (0, 1);
                    (open[slot], radius) = (site, largest(&cluster, column));
                }
            }
        }
    }
}
