//! The one plan that is on screen, with all its figures. The headline, map, list, tabs and exports read only this.

use std::ops::Deref;
use std::sync::Arc;

use sitelab::internal::naming::{facility_name, free_position};
use sitelab::internal::numbers::percent;
use sitelab::internal::pooling::ScenarioTerms;
use sitelab::internal::{Facility, Operation, Trip, cover, cover_radius, failure_measure, market, what_if};
use sitelab::{Outcome, Problem};

use super::{Solved, Traffic};
use crate::theme::Theme;
use crate::words;

/// Whose plan it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    Solver,
    /// An iteration of a method, counted from 1.
    Step {
        number: usize,
        of: usize,
    },
    Student,
}

#[derive(Clone)]
pub struct Shown {
    pub source: Source,
    pub problem: Arc<Problem>,
    pub operation: Operation,
    /// The problem whose objective `figures` and `intact` give.
    pub measure: Arc<Problem>,
    /// As things stand. They prove nothing: only the solver's own outcome has a status and a bound.
    pub figures: Outcome,
    /// The objective with every DC working.
    pub intact: Option<f64>,
    pub scenario: usize,
    /// For each open site, its index in the palette.
    pub colours: Vec<Option<usize>>,
    /// In a covering model, how many working facilities cover each site.
    pub cover_counts: Vec<usize>,
    /// With risk pooling, the customers who skip their nearest working DC.
    pub detours: Vec<usize>,
    /// In a model with flows.
    pub traffic: Option<Traffic>,
    /// Against rivals, the share of each site's demand that we win.
    pub shares_won: Vec<f64>,
    /// Of the open sites whose DCs stand between sites.
    dc_names: Vec<(usize, String)>,
}

impl Deref for Shown {
    type Target = Operation;

    fn deref(&self) -> &Operation {
        &self.operation
    }
}

/// A report that brings only a better bound changes nothing here.
impl PartialEq for Shown {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.problem, &other.problem)
            && (self.source, self.scenario) == (other.source, other.scenario)
            && (&self.plan, &self.failed) == (&other.plan, &other.failed)
            && self.figures.breakdown == other.figures.breakdown
    }
}

impl Shown {
    pub fn of(source: Source, solved: &Solved, scenario: usize, down: &[usize]) -> Self {
        let (problem, outcome) = (solved.problem.clone(), &solved.outcome);
        let operation = Operation::of(&problem, &outcome.plan, down);
        let scenario = scenario.min(operation.trips.len() - 1);
        let mut colours = vec![None; problem.sites.len()];
        solved.colours.iter().for_each(|&(site, colour)| colours[site] = Some(colour));
        let (mut measure, mut figures, mut intact) = (problem.clone(), outcome.clone(), outcome.objective);
        if !operation.failed.is_empty() {
            if let Some(other) = failure_measure(&problem) {
                intact = what_if(&other, &Operation::of(&other, &outcome.plan, &[]), &[]).objective;
                measure = Arc::new(other);
            }
            figures = what_if(&measure, &operation, &outcome.scenario_optima);
        }
        let cover_counts = |radius: f64| cover::cover_counts(&problem, radius, &operation.working.open);
        let cover_counts = cover_radius(&problem).map(cover_counts).unwrap_or_default();
        let detours =
            if problem.model.kind.has_scenarios() { detours(&problem, &operation, scenario) } else { Vec::new() };
        let traffic = problem.model.kind.has_flows().then(|| Traffic::of(&problem, &operation));
        let (shares_won, plan) = (market::shares_won(&problem, &operation.working.open), &operation.plan);
        let between_sites = plan.open.iter().filter(|&&site| free_position(&problem, plan, site).is_some());
        let dc_names = between_sites.map(|&site| (site, facility_name(&problem, plan, site))).collect();
        Self {
            source,
            problem,
            operation,
            measure,
            figures,
            intact,
            scenario,
            colours,
            cover_counts,
            detours,
            traffic,
            shares_won,
            dc_names,
        }
    }

    /// What to call the DC that an open site stands for.
    pub fn dc_name(&self, site: usize) -> &str {
        self.dc_names.iter().find(|named| named.0 == site).map_or(&self.problem.sites[site].name, |named| &named.1)
    }

    /// Whether an open site is no more than a handle for a DC that stands elsewhere.
    pub fn stands_apart(&self, site: usize) -> bool {
        self.dc_names.iter().any(|named| named.0 == site)
    }

    /// Whether it is the solver's plan with every DC working, to which the solver's status applies.
    pub fn is_solvers_answer(&self) -> bool {
        self.source == Source::Solver && self.failed.is_empty()
    }

    /// Which plan it is, unless it is the solver's answer.
    pub fn label(&self) -> Option<String> {
        let down = match self.failed[..] {
            [] => None,
            [site] if self.stands_apart(site) => {
                Some(words::shortened(self.dc_name(site)).replacen("Near", "the DC near", 1))
            }
            [site] => Some(words::shortened(self.dc_name(site))),
            _ => Some(words::counted(self.failed.len(), "DC")),
        };
        let whose = match self.source {
            Source::Solver => return down.map(|down| format!("With {down} down")),
            Source::Step { number, of } => format!("Step {number} of {of}"),
            Source::Student => "Your plan".to_owned(),
        };
        Some(down.map_or(whose.clone(), |down| format!("{whose}, with {down} down")))
    }

    /// What the headline figure measures, and of which plan.
    pub fn heading(&self) -> String {
        let name = words::objective_name(&self.measure);
        self.label().map_or(name.to_owned(), |label| format!("{label}: {name}"))
    }

    /// The headline figure, with its unit.
    pub fn value(&self) -> Option<String> {
        Some(words::objective(&self.measure, self.figures.objective?))
    }

    /// Each site's trip as things stand. `None` where it goes unserved.
    pub fn served(&self) -> &[Option<Trip>] {
        &self.trips[self.scenario]
    }

    /// "60% from Reno; 40% unserved", for a customer whose demand is divided.
    pub fn shares_in_words(&self, customer: usize) -> Option<String> {
        let (traffic, sites) = (self.traffic.as_ref().filter(|it| it.is_divided(customer))?, &self.problem.sites);
        let source = |&(dc, share): &(usize, f64)| format!("{} from {}", percent(share), sites[dc].name);
        let lacking = Some(traffic.lacking[customer] / sites[customer].demand).filter(|&share| share > 0.0);
        let lacking = lacking.map(|share| format!("{} unserved", percent(share)));
        Some(traffic.sources[customer].iter().map(source).chain(lacking).collect::<Vec<_>>().join("; "))
    }

    /// What to call a site without a trip.
    pub fn unserved_word(&self) -> &'static str {
        if self.cover_counts.is_empty() { "Unserved" } else { "Not covered" }
    }

    pub fn facilities(&self) -> Vec<Facility> {
        self.operation.facilities(&self.problem, self.scenario)
    }

    /// Each site's distance from its DC, or 0 if it has none.
    pub fn distances(&self) -> Vec<f64> {
        self.served().iter().map(|trip| trip.map_or(0.0, |trip| trip.distance)).collect()
    }

    /// The colour of the DC that serves a site.
    pub fn colour_of(&self, customer: usize, theme: &Theme) -> &'static str {
        self.served()[customer]
            .and_then(|trip| self.colours[trip.server])
            .map_or(theme.faint, |index| theme.palette[index])
    }

    /// The DC that serves a site when nothing has failed.
    pub fn usual_server(&self, customer: usize) -> Option<usize> {
        self.plan.assignments.get(self.scenario)?.get(customer).copied()
    }

    pub fn is_open(&self, site: usize) -> bool {
        self.colours.get(site).is_some_and(Option::is_some)
    }
}

fn detours(problem: &Problem, operation: &Operation, scenario: usize) -> Vec<usize> {
    let terms = ScenarioTerms::all(problem).swap_remove(scenario);
    let skips = |&(customer, nearest): &(usize, usize)| {
        let trip = operation.trips[scenario][customer];
        terms.demand[customer] > 0.0 && trip.is_some_and(|trip| trip.distance > terms.distance(customer, nearest))
    };
    let nearest = terms.nearest_servers(&operation.working.open).into_iter().enumerate();
    nearest.filter(skips).map(|(customer, _)| customer).collect()
}
