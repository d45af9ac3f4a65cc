//! Depth-first branch and bound by the simplex method, which can pause and go on.

use super::branching::{History, decide, decided};
use super::core::Core;
use super::simplex::{End, Simplex};
use crate::models::median::Median;
use crate::search::{Search, SiteBounds, Step, lowest};
use crate::solution::Plan;

/// For the bases that waiting nodes start from. The others start from whatever basis there is.
const WAITING_BYTES: usize = 32 << 20;
/// For each customer and site. A solve that takes more is going round in circles.
const MOST_PIVOTS: usize = 100;
/// For each customer.
const DIVING_PIVOTS: usize = 10;

struct Waiting {
    bounds: SiteBounds,
    bound: f64,
    start: Option<Simplex>,
    /// The site that was just branched on, and its share then.
    branch: Option<(usize, f64)>,
}

pub struct Tree<'a> {
    core: Core<'a>,
    simplex: Simplex,
    history: History,
    stack: Vec<Waiting>,
    pivots_left: usize,
    has_dived: bool,
    /// The pivots of a solve that has paused, which must not go on for ever.
    pivots_spent: usize,
}

#[derive(PartialEq)]
pub enum Progress {
    Finished,
    Paused,
    /// Out of time or memory, or beaten by rounding. What was pruned stays pruned.
    Failed,
}

impl<'a> Tree<'a> {
    /// Starts from a multiplier for each site as a customer. The search must have a plan.
    pub fn new(median: &'a Median<'a>, root: &SiteBounds, multipliers: &[f64], search: &mut Search) -> Option<Self> {
        let error = 0.01 * (search.gap() * search.value()).max(f64::from(search.whole_numbers));
        let mut core = Core::new(median, root, error);
        let bounds = core.renumbered(root);
        let multipliers = core.customers.iter().map(|&customer| multipliers[customer]).collect();
        let simplex = Simplex::new(&mut core, &bounds, multipliers, search)?;
        let stack = vec![Waiting { bounds, bound: f64::NEG_INFINITY, start: None, branch: None }];
        let history = History::new(core.sites.len());
        Some(Self { core, simplex, history, stack, pivots_left: 0, has_dived: false, pivots_spent: 0 })
    }

    /// Goes on for about so many pivots.
    pub fn advance(&mut self, pivots: usize, search: &mut Search) -> Progress {
        self.pivots_left = pivots;
        while let Some(mut node) = self.stack.pop() {
            if search.prune(node.bound) || !node.bounds.settle() {
                continue;
            } else if node.bounds.is_decided() {
                self.offer(node.bounds.allowed(), search);
                continue;
            } else if let Some(start) = node.start.take() {
                self.simplex = start;
            }
            match self.solve(&node.bounds, search) {
                Ok(priced) => self.divide(node, priced, search),
                Err(progress) => {
                    self.stack.push(node);
                    return progress;
                }
            }
        }
        Progress::Finished
    }

    #[cfg(test)]
    pub fn waiting(&self) -> usize {
        self.stack.len()
    }

    /// Puts on the stack what is left of a node that has just been solved.
    fn divide(&mut self, Waiting { mut bounds, bound: before, branch, .. }: Waiting, priced: f64, search: &mut Search) {
        if let Some((site, share)) = branch {
            self.history.learn(site, share, bounds.must_open(site), priced - before);
        }
        let bound = before.max(priced);
        search.raise_bound(self.stack.iter().map(|other| other.bound).fold(bound, f64::min));
        if !std::mem::replace(&mut self.has_dived, true) {
            self.dive(bounds.clone(), search);
        } else if !search.can_prune(bound) {
            self.offer_if_whole(&bounds, search);
        }
        if search.prune(bound) {
            return;
        }
        for (site, &price) in self.simplex.prices.iter().enumerate() {
            if bounds.is_free(site) && search.prune(priced + price.abs()) {
                decide(&mut bounds, site, price < 0.0);
            }
        }
        let program = (&mut self.core, &self.simplex);
        let Some(site) = self.history.choose(program, &mut bounds, &mut self.pivots_left, search) else {
            self.stack.push(Waiting { bounds, bound, start: None, branch: None });
            return;
        };
        let held: usize = self.stack.iter().flat_map(|other| &other.start).map(Simplex::bytes).sum();
        let start = (held + self.simplex.bytes() < WAITING_BYTES).then(|| self.simplex.clone());
        let branch = Some((site, self.simplex.shares[site]));
        self.stack.push(Waiting { bounds: decided(&bounds, site, false), bound, start, branch });
        self.stack.push(Waiting { bounds: decided(&bounds, site, true), bound, start: None, branch });
    }

    /// Opens the site with the largest share in doubt until none is, and offers that plan.
    fn dive(&mut self, mut bounds: SiteBounds, search: &mut Search) {
        let (start, pivots_left) = (self.simplex.clone(), self.pivots_left);
        self.pivots_left = DIVING_PIVOTS * self.core.customers.len();
        while !search.can_prune(self.simplex.estimate) {
            let in_doubt = self.simplex.in_doubt(&bounds).map(|site| (site, -self.simplex.shares[site]));
            let Some((site, _)) = lowest(in_doubt) else {
                self.offer_if_whole(&bounds, search);
                break;
            };
            decide(&mut bounds, site, true);
            if self.solve(&bounds, search).is_err() {
                break;
            }
        }
        (self.simplex, self.pivots_left, self.pivots_spent) = (start, pivots_left, 0);
    }

    /// The bound. If rounding has spoilt the basis, it starts again once from the multipliers alone.
    fn solve(&mut self, bounds: &SiteBounds, search: &mut Search) -> Result<f64, Progress> {
        for is_retry in [false, true] {
            if is_retry {
                let multipliers = self.simplex.multipliers.clone();
                self.simplex = Simplex::new(&mut self.core, bounds, multipliers, search).ok_or(Progress::Failed)?;
            }
            let allowed = self.pivots_left;
            let end = self.simplex.solve(&mut self.core, bounds, &mut self.pivots_left, search);
            let (estimate, bound) = (self.simplex.estimate, self.simplex.proved_bound(&self.core, bounds));
            // The bound holds even where the program is not solved.
            if self.stack.is_empty() && !self.has_dived {
                search.raise_bound(bound);
            }
            if end == End::Exhausted || search.must_stop() {
                self.pivots_spent += allowed;
                let may_go_on = self.pivots_spent < MOST_PIVOTS * (self.core.customers.len() + self.core.sites.len());
                return Err(if self.pivots_left == 0 && may_go_on { Progress::Paused } else { Progress::Failed });
            } else if end == End::Solved && estimate - bound <= self.core.error + 1e-11 * bound.abs() {
                self.pivots_spent = 0;
                return Ok(bound);
            }
        }
        Err(Progress::Failed)
    }

    fn offer_if_whole(&self, bounds: &SiteBounds, search: &mut Search) {
        let is_open = |&site: &usize| bounds.must_open(site) || self.simplex.shares[site] > 0.5;
        let open = || bounds.allowed().filter(is_open);
        let is_plan = bounds.count.map_or(open().next().is_some(), |count| open().count() == count);
        if is_plan && self.simplex.in_doubt(bounds).next().is_none() {
            self.offer(open(), search);
        }
    }

    fn offer(&self, open: impl Iterator<Item = usize>, search: &mut Search) {
        let open: Vec<usize> = open.map(|site| self.core.sites[site]).collect();
        if search.offer(self.core.median.cost(&open), || Plan::opening(&open)) {
            search.step(|| Step::new("Find a better plan", &open));
        }
    }
}
