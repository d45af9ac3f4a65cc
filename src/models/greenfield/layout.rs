//! Where the facilities stand and whom each serves, kept in step as they move.

use rand::Rng;

use super::{Map, weber};
use crate::problem::{Point, lowest};
use crate::search::{Search, Step, improves};
use crate::solution::Plan;

#[derive(Clone)]
pub struct Layout<'a> {
    pub map: &'a Map<'a>,
    /// The pinned facilities come first.
    pub stands: Vec<Point>,
    /// Each customer's nearest facility, and how remote it is.
    pub servers: Vec<(usize, f64)>,
    /// What each customer pays.
    pub costs: Vec<f64>,
    /// The facilities that have moved or changed customers since they were last placed.
    is_restless: Vec<bool>,
    /// Those that were last placed in a few steps only.
    is_rough: Vec<bool>,
}

impl<'a> Layout<'a> {
    /// The pinned facilities, as much of an earlier plan as fits, and then customers drawn by what they pay.
    pub fn starting(map: &'a Map<'a>, earlier: Option<&Plan>, search: &mut Search) -> Self {
        let (problem, count) = (map.problem, map.pinned.len() + map.free);
        let mut stands: Vec<Point> = map.pinned.iter().map(|&site| problem.point(site)).collect();
        for (plan, slot) in earlier.into_iter().flat_map(|plan| (0..plan.open.len()).map(move |slot| (plan, slot))) {
            let site = plan.open[slot];
            if stands.len() < count && site < problem.sites.len() && !map.pinned.contains(&site) {
                let at = plan.positions.get(slot).filter(|at| at.iter().all(|part| part.abs() <= 1e30));
                let mut at = at.map_or(problem.point(site), |at| problem.point_at(at));
                if !map.on_globe && problem.dimensions() == 2 {
                    at[2] = 0.0;
                }
                stands.push(at);
            }
        }
        let (servers, costs) = (vec![(usize::MAX, f64::INFINITY); map.points.len()], map.weights.clone());
        let mut layout = Self {
            map,
            stands: Vec::new(),
            servers,
            costs,
            is_restless: vec![true; count],
            is_rough: vec![false; count],
        };
        for slot in 0..count {
            let at = stands.get(slot).copied().or_else(|| layout.drawn_by_cost(search)).unwrap_or(problem.point(slot));
            layout.stands.push(at);
            layout.allocate(&[slot]);
        }
        layout
    }

    pub fn cost(&self) -> f64 {
        self.costs.iter().sum()
    }

    /// Whether the same customers share a facility in both.
    pub fn divides_as(&self, other: &Self) -> bool {
        let mut twins = vec![None; self.stands.len()];
        self.servers.iter().zip(&other.servers).all(|(own, theirs)| *twins[own.0].get_or_insert(theirs.0) == theirs.0)
    }

    pub fn offer(&self, search: &mut Search) -> bool {
        search.offer(self.cost(), || self.map.plan(&self.stands))
    }

    /// A customer's point, with a chance in proportion to what it pays. `None` if no one pays.
    pub fn drawn_by_cost(&self, search: &mut Search) -> Option<Point> {
        let mut left = search.rng.random::<f64>() * self.cost();
        let customer = self.costs.iter().position(|cost| {
            left -= cost;
            left < 0.0
        });
        customer.map(|customer| self.map.points[customer])
    }

    pub fn relocate(&mut self, slot: usize, to: Point) {
        (self.stands[slot], self.is_restless[slot]) = (to, true);
        self.allocate(&[slot]);
    }

    /// Sends each customer to its nearest facility, given that only these have moved.
    fn allocate(&mut self, moved: &[usize]) {
        let (map, mut has_moved) = (self.map, vec![false; self.stands.len()]);
        moved.iter().for_each(|&slot| has_moved[slot] = true);
        for (customer, &point) in map.points.iter().enumerate() {
            let from = |slot: usize| (slot, map.remoteness(point, self.stands[slot]));
            let before = self.servers[customer];
            let mut best = if has_moved.get(before.0) == Some(&true) { from(before.0) } else { before };
            if best.1 > before.1 {
                best = lowest((0..self.stands.len()).map(from)).unwrap_or(best);
            } else {
                moved
                    .iter()
                    .map(|&slot| from(slot))
                    .for_each(|other| best = if other.1 < best.1 { other } else { best });
            }
            if best != before {
                (self.servers[customer], self.costs[customer]) = (best, map.weights[customer] * map.length(best.1));
            }
            if best.0 != before.0 {
                self.is_restless[best.0] = true;
                self.is_restless.get_mut(before.0).into_iter().for_each(|restless| *restless = true);
            }
        }
    }

    /// One round of Cooper's method: places each restless facility for its customers, then allocates them again.
    fn alternate(&mut self, place: impl Fn(&Map<'a>, &[usize], Point) -> Point) -> bool {
        let mut customers = vec![Vec::new(); self.stands.len()];
        for (customer, &(slot, _)) in self.servers.iter().enumerate().filter(|(_, server)| self.is_restless[server.0]) {
            customers[slot].push(customer);
        }
        let mut moved = Vec::new();
        for (slot, customers) in customers.iter().enumerate().skip(self.map.pinned.len()) {
            let at =
                if customers.is_empty() { self.stands[slot] } else { place(self.map, customers, self.stands[slot]) };
            moved.extend((std::mem::replace(&mut self.stands[slot], at) != at).then_some(slot));
        }
        self.is_restless.fill(false);
        self.allocate(&moved);
        self.is_restless.contains(&true)
    }

    /// Alternates until no customer changes facility, placing each in a few steps only.
    pub fn settle_roughly(&mut self) {
        for _ in 0..40 {
            self.is_rough.iter_mut().zip(&self.is_restless).for_each(|(rough, restless)| *rough |= restless);
            if !self.alternate(|map, customers, at| weber::better_point(map, customers, at, 6)) {
                return;
            }
        }
    }

    /// The same, to the last digits.
    pub fn settle(&mut self, search: &mut Search) {
        self.is_restless
            .iter_mut()
            .zip(&mut self.is_rough)
            .for_each(|(restless, rough)| *restless |= std::mem::take(rough));
        loop {
            let before = self.cost();
            if !self.alternate(weber::best_point) || !improves(self.cost(), before) || search.must_stop() {
                return;
            }
        }
    }

    /// Alternates by this rule, as a method of its own. Its last plan is its answer, even if an earlier one cost less.
    pub fn show_alternating(
        &mut self,
        action: &str,
        place: fn(&Map<'a>, &[usize], Point) -> Point,
        search: &mut Search,
    ) {
        let step = |action: &str, stands: &[Point]| Step { plan: self.map.plan(stands), ..Step::new(action, &[]) };
        let (map, mut steps) = (self.map, vec![step("Start at customers drawn at random", &self.stands)]);
        for _ in 0..200 {
            let is_restless = self.alternate(place);
            let before = steps.last().map(|step| step.plan.clone());
            steps.push(Step { plan: map.plan(&self.stands), before, ..Step::new(action, &[]) });
            if !is_restless || search.must_stop() {
                break;
            }
        }
        let last = steps.pop();
        steps.into_iter().for_each(|step| search.step(|| step));
        self.offer(search);
        last.into_iter().for_each(|step| search.step(|| step));
    }
}
