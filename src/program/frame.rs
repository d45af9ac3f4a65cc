//! What every formulation starts from: a variable for each site that may open, the count, and the pins.

use super::linear::{Domain, Program, Sum, Var, name, sum};
use super::units::unit_for;
use crate::problem::{Problem, shown};
use crate::search::SiteBounds;
use crate::solution::Outcome;

pub struct Frame<'a> {
    pub problem: &'a Problem,
    /// What our own solver found, for the formulations that fix variables by it or measure regret against it.
    pub known: &'a Outcome,
    pub program: Program,
    /// The sites that may open, each with its variable (X).
    pub sites: Vec<(usize, Var)>,
    fixed: Vec<f64>,
}

/// One customer's share of service from one site (Y).
#[derive(Clone, Copy)]
pub struct Link {
    pub site: usize,
    pub open: Var,
    pub share: Var,
}

pub fn shares(links: &[Link]) -> Sum {
    sum(links.iter().map(|link| link.share))
}

/// Of serving all of a customer's demand from a site.
pub fn trip_cost(problem: &Problem, customer: usize, site: usize) -> f64 {
    problem.sites[customer].demand * problem.transport_rate * problem.distance(customer, site)
}

impl<'a> Frame<'a> {
    /// `fixed` is what the model charges for each site.
    pub fn new(problem: &'a Problem, site_bounds: &SiteBounds, fixed: Vec<f64>, known: &'a Outcome) -> Self {
        let mut program = Program::default();
        let variable =
            |site: usize| (site, program.variable(name!("open", site), Domain::Whole(site_bounds.upper[site].into())));
        let sites: Vec<_> = site_bounds.allowed().map(variable).collect();
        let count = sum(sites.iter().map(|&(_, open)| open));
        match site_bounds.count {
            Some(p) => program.equal("count", count, p as f64),
            None => program.at_most("count", 1.0, count),
        }
        for &(site, open) in sites.iter().filter(|&&(site, _)| site_bounds.must_open(site)) {
            program.at_most(name!("pin", site), 1.0, open);
        }
        Self { problem, known, program, sites, fixed }
    }

    /// The unit in which rows and variables count these values. The objective multiplies it back in.
    pub fn unit(&mut self, subject: &str, values: impl IntoIterator<Item = f64>) -> f64 {
        let unit = unit_for(values);
        if unit != 1.0 {
            let size = shown(unit);
            self.program.notes.push(format!("The rows count {subject} in units of {size}. The objective is unscaled."));
        }
        unit
    }

    /// The fixed costs that the model charges.
    pub fn fixed_costs(&self) -> Sum {
        sum(self.sites.iter().map(|&(site, open)| open * self.fixed[site]))
    }

    /// How many facilities stand on the sites that `counts` accepts.
    pub fn open_among(&self, counts: impl Fn(usize) -> bool) -> Sum {
        sum(self.sites.iter().filter(|&&(site, _)| counts(site)).map(|&(_, open)| open))
    }

    /// A share for each allowed site, as yet unconstrained.
    pub fn links(&mut self, stem: &str, domain: Domain, allowed: impl Fn(usize) -> bool) -> Vec<Link> {
        let link =
            |&(site, open): &(usize, Var)| Link { site, open, share: self.program.variable(name!(stem, site), domain) };
        self.sites.iter().filter(|&&(site, _)| allowed(site)).map(link).collect()
    }

    /// Serves one customer once, from open sites among those allowed.
    pub fn assignment(&mut self, stem: &str, domain: Domain, allowed: impl Fn(usize) -> bool) -> Vec<Link> {
        let links = self.links(stem, domain, allowed);
        self.program.equal(name!("once", stem), shares(&links), 1.0);
        links.iter().for_each(|link| self.program.at_most(name!("link", stem, link.site), link.share, link.open));
        links
    }

    pub fn transport(&self, customer: usize, links: &[Link]) -> Sum {
        sum(links.iter().map(|link| link.share * trip_cost(self.problem, customer, link.site)))
    }

    /// Closest assignment: once a site is open, the customer uses none that is farther. `served` holds
    /// `(site, share)`, and may name a site more than once.
    pub fn forbid_detours(&mut self, customer: usize, served: &[(usize, Var)]) {
        let distances: Vec<f64> = served.iter().map(|&(site, _)| self.problem.distance(customer, site)).collect();
        for &(site, open) in &self.sites {
            let radius = self.problem.distance(customer, site);
            let farther = sum(served.iter().zip(&distances).filter(|(_, far)| **far > radius).map(|(used, _)| used.1));
            if !farther.terms.is_empty() {
                self.program.at_most(name!("nearest", customer, site), farther + open, 1.0);
            }
        }
    }
}
