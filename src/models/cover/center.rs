//! The p-center, by asking of one radius after another whether p facilities can cover everyone.
//!
//! Only a few customers ever bind, so each question starts with those that have bound so far, and adds the ones
//! that its answer leaves out.

use super::reach::Reach;
use super::smallest_cover;
use crate::models::family::{Count, Family, Instance, Parent, Pricing};
use crate::problem::{Distances, Invalid, Kind, Problem};
use crate::program::{Domain, Formulation, Frame, name, size, sum};
use crate::search::local::{self, ByNearest};
use crate::search::{Method, Search, SiteBounds, Step, lowest};
use crate::solution::{CostKey, Evaluation, Plan};

const LARGEST_DISTANCE: CostKey = CostKey::new("largest-distance", "Largest distance");

/// With more, branching may never end, so the plan and the bound are first brought as close as they come without it.
const MANY_CUSTOMERS: usize = 400;

/// How hard to look for a cover.
#[derive(Clone, Copy)]
enum Effort {
    Root,
    /// Local search alone, for so many swaps.
    Swaps(usize),
    Tree,
}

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
    // Bisect while the questions are easy, then settle the hard ones from above.
    let mut low = search.bound();
    while low < 0.99 * search.value() && !search.must_stop() {
        let radius = low + 0.6 * (search.value() - low);
        if !center.can_cover(radius, Effort::Root, search) {
            low = radius.max(search.bound());
        }
    }
    if center.customers.len() > MANY_CUSTOMERS {
        center.narrow_without_branching(low, search);
    }
    while !search.is_proved() && !search.must_stop() {
        center.can_cover(search.value() * (1.0 - 1e-11), Effort::Tree, search);
    }
}

fn largest(customers: &[usize], distances: &[f64]) -> f64 {
    customers.iter().map(|&customer| distances[customer]).fold(0.0, f64::max)
}

impl Center<'_> {
    /// `unsettled` is a radius that the root's bound could not rule out.
    fn narrow_without_branching(&mut self, mut unsettled: f64, search: &mut Search) {
        while search.bound() < 0.99 * unsettled.min(search.value()) && !search.must_stop() {
            let (before, radius) =
                (search.bound(), search.bound() + 0.7 * (unsettled.min(search.value()) - search.bound()));
            self.can_cover(radius, Effort::Root, search);
            if search.bound() == before {
                unsettled = radius;
            }
        }
        let mut swaps = 10 * self.binding.len();
        // The wider the gap, the less a tree can do and the longer local search goes on.
        let patience = |binding: usize, search: &Search| 2e4 * binding as f64 * (1.0 - search.bound() / search.value());
        while !search.is_proved() && !search.must_stop() && (swaps as f64) < patience(self.binding.len(), search) {
            if !self.can_cover(search.value() * (1.0 - 1e-11), Effort::Swaps(swaps), search) {
                swaps *= 3;
            }
        }
    }

    /// Whether a plan within the radius was found. If it is proved that there is none, the bound rises.
    fn can_cover(&mut self, radius: f64, effort: Effort, search: &mut Search) -> bool {
        while search.value() > radius {
            // Any cover that is small enough will do.
            let mut inner = search.nested(1.0);
            inner.ceiling = self.site_bounds.count.unwrap_or(1) as f64;
            let any_count = SiteBounds { count: None, ..self.site_bounds.clone() };
            let covers = |customer: usize, site: usize| self.distances.between(customer, site) <= radius;
            let Some(reach) = Reach::new(&self.binding, &any_count, covers, &mut inner) else { return false };
            match effort {
                Effort::Root if self.customers.len() > MANY_CUSTOMERS => {
                    smallest_cover::swap_or_bound(reach, any_count, &self.open, &mut inner)
                }
                Effort::Root => smallest_cover::solve(reach, any_count, &self.open, Method::Lagrangian, &mut inner),
                Effort::Swaps(swaps) => smallest_cover::swap(reach, any_count, &self.open, swaps, &mut inner),
                Effort::Tree => smallest_cover::solve(reach, any_count, &self.open, Method::Exact, &mut inner),
            }
            let Some(cover) = inner.best().filter(|_| !search.must_stop()) else {
                if inner.best().is_none() && inner.is_proved() {
                    let next_radius = |&customer: &usize| {
                        self.distances
                            .ranked(customer)
                            .map(|(_, distance)| distance)
                            .find(|&distance| distance > radius)
                    };
                    search.raise_bound(self.binding.iter().filter_map(next_radius).fold(f64::INFINITY, f64::min));
                    search.step(|| Step::new("Prove a radius too small", &self.open));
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
