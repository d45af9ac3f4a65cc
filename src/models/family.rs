//! What a model supplies. Everything else reaches a model through this trait and the registry.

use std::sync::Arc;

use crate::problem::{Distances, Draft, Invalid, Kind, MAX_TABLED_SITES, Model, Problem, Site};
use crate::program::Formulation;
use crate::search::local::Scorer;
use crate::search::{Method, Options, Search, SiteBounds};
use crate::solution::{CostKey, Evaluation, Outcome, Plan, Service};

/// Whether a model takes `p`.
#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    Required,
    Optional,
    Ignored,
}

/// A problem, as a solver gets it.
pub struct Instance<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub site_bounds: SiteBounds,
    /// What the model charges for each site.
    pub fixed: Vec<f64>,
    pub scenario_optima: &'a [Outcome],
}

impl Instance<'_> {
    /// `None` if the search must stop first.
    pub fn distances(&self, search: &mut Search) -> Option<Arc<Distances>> {
        self.options.tables.clone().unwrap_or_default().distances(self.problem, || search.must_stop())
    }

    /// Runs the method if it is one of the local searches that all models share, and says whether it was.
    pub fn run_if_local(&self, scorer: &mut dyn Scorer, search: &mut Search) -> bool {
        self.options.method.run_if_local(scorer, &self.site_bounds, search)
    }
}

/// A plan, as an evaluator gets it. It has at least one facility, and fits the problem.
#[derive(Clone, Copy)]
pub struct Pricing<'a> {
    pub problem: &'a Problem,
    pub plan: &'a Plan,
    /// The fixed costs to charge. They are still paid for facilities that have failed.
    pub fixed: f64,
    pub service: &'a Service,
    pub scenario_optima: &'a [Outcome],
}

/// How a model trades cost against risk.
#[derive(Clone, Copy)]
pub struct Tradeoff {
    /// The objective, where absent.
    pub cost: Option<CostKey>,
    pub risk: CostKey,
    /// Whether the setting is the weight on cost, rather than a limit on risk.
    pub is_weighted: bool,
    /// Whether the risk is a fraction, which can be told from another only to within a fixed amount.
    pub risk_is_fraction: bool,
    /// Where the curve is continuous: the step in risk at which to sample it.
    pub sampled_every: Option<f64>,
    pub apply: fn(&mut Model, f64),
}

/// A simpler question about the same data.
pub struct Parent {
    /// What to call its plan.
    pub name: &'static str,
    /// What its objective measures.
    pub measure: &'static str,
    pub draft: Draft,
}

impl Parent {
    /// The problem under a model that needs no settings of its own.
    pub fn plain(problem: &Problem, kind: Kind, name: &'static str, measure: &'static str) -> Option<Self> {
        let model = Model { p: problem.model.p, radius: problem.model.radius, ..Model::new(kind) };
        Some(Self { name, measure, draft: Draft { model, ..Draft::clone(problem) } })
    }

    /// The p-median, or with no p the fixed-charge problem.
    pub fn cheapest(problem: &Problem) -> Option<Self> {
        match problem.model.p {
            Some(_) => Self::plain(problem, Kind::PMedian, "the p-median’s plan", "transport cost"),
            None => Self::plain(problem, Kind::FixedCharge, "the fixed-charge plan", "everyday cost"),
        }
    }
}

/// A model. A value of the type is its settings, read from the file's flat [`Model`] and checked.
pub trait Family: Sized {
    const KIND: Kind;
    const COUNT: Count;
    /// Whole thousands. The usual limit is that of the table of distances.
    const MOST_SITES: usize = MAX_TABLED_SITES;
    const MAXIMISES: bool = false;
    /// Whether customers are assigned in each of the problem's scenarios.
    const HAS_SCENARIOS: bool = false;
    /// Whether a plan says how much goes where, within capacities.
    const HAS_FLOWS: bool = false;
    /// Whether facilities stand anywhere on the map, so that an open site is only the nearest to one.
    const BUILDS_ANYWHERE: bool = false;
    const TRADEOFF: Option<Tradeoff> = None;
    /// The model whose objective shows what a failure does, where this one's does not.
    const FAILURE_MEASURE: Option<Kind> = None;

    /// Names the first setting that is missing or out of range. `p` has been checked.
    fn read(problem: &Problem) -> Result<Self, Invalid>;

    /// Prices a plan as the formula says, and solves nothing. The shared code adds the distances, the unserved and
    /// the breaches of pins and of `p`.
    fn evaluate(&self, pricing: Pricing) -> Result<Evaluation, Invalid>;

    /// Gives the search its plans and bounds. Returns why there is no plan, or why it cannot be proved.
    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String>;

    /// The methods that apply, the default first.
    fn methods(&self, problem: &Problem) -> &'static [Method];

    /// The strongest first.
    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>>;

    /// The method whose outcome its formulations are built from, if they need one.
    fn method_before_formulating(&self, _problem: &Problem) -> Option<Method> {
        None
    }

    /// Fills in the settings that the model lacks. Lesson files rely on these values, so they never change.
    fn fill_defaults(_problem: &Problem, _model: &mut Model) {}

    /// Before that, for a user who chooses the model: sets what it lacks so that the plan shows the model's point.
    /// `example` is the built-in data that the problem came from, whose made-up values may change unless edited.
    fn suggest(_problem: &Problem, _example: Option<&Problem>, _draft: &mut Draft) {}

    /// The simpler model that this one refines.
    fn parent(&self, _problem: &Problem) -> Option<Parent> {
        None
    }

    fn charges_fixed_costs(_model: &Model) -> bool {
        false
    }

    /// The most facilities that one site holds.
    fn per_site(_model: &Model) -> usize {
        1
    }

    /// The largest `p`, and what makes it so.
    fn most_facilities(_model: &Model, candidates: usize) -> Result<(usize, &'static str), Invalid> {
        Ok((candidates, "the number of candidate sites"))
    }

    /// Whether one more facility can never make the optimum worse, fixed costs aside.
    fn gains_from_more_facilities(&self) -> bool {
        true
    }

    /// How far a facility covers, in a covering model.
    fn radius(&self) -> Option<f64> {
        None
    }

    /// Whether a customer this far from its facility is served, rather than left uncovered or to pay a penalty.
    fn serves(&self, _problem: &Problem, _customer: usize, distance: f64) -> bool {
        distance <= self.radius().unwrap_or(f64::MAX)
    }

    /// The sites that a plan must give a route to an open facility. A model that deals with missing routes by
    /// itself, as a covering model does, names none.
    fn must_reach(&self, problem: &Problem) -> Vec<usize> {
        if self.radius().is_some() { Vec::new() } else { problem.customers() }
    }

    /// Whether facilities may stand off their sites.
    fn places_facilities(&self) -> bool {
        false
    }

    /// Fills in the decisions that a plan of sites alone leaves open, for a plan that no solver made.
    fn complete(&self, _problem: &Problem, plan: Plan) -> Plan {
        plan
    }

    /// A solver's plan, as results show it.
    fn for_result(&self, _problem: &Problem, plan: Plan) -> Plan {
        plan
    }

    /// Good plans from all along the trade-off, found quickly and not proved.
    fn sketch_tradeoff(&self, _instance: &Instance, _search: &mut Search) -> Vec<Plan> {
        Vec::new()
    }

    /// Each scenario solved alone, in a model that measures regret.
    fn scenario_optima(&self, _instance: &Instance, _search: &mut Search) -> Vec<Outcome> {
        Vec::new()
    }

    /// The settings, if the problem asks this model.
    fn of(problem: &Problem) -> Option<Self> {
        (problem.model.kind == Self::KIND).then(|| Self::read(problem).ok())?
    }
}

pub fn facility_count<F: Family>(model: &Model) -> Option<usize> {
    model.p.filter(|_| F::COUNT != Count::Ignored)
}

impl<'a> Instance<'a> {
    pub fn new<F: Family>(problem: &'a Problem, options: &'a Options) -> Self {
        let (site_bounds, fixed) = (site_bounds::<F>(problem), charges::<F>(problem));
        Self { problem, options, site_bounds, fixed, scenario_optima: &[] }
    }
}

pub fn site_bounds<F: Family>(problem: &Problem) -> SiteBounds {
    let mut site_bounds = SiteBounds::new(problem, facility_count::<F>(&problem.model), F::per_site(&problem.model));
    if F::BUILDS_ANYWHERE {
        site_bounds.upper.fill(1);
    }
    site_bounds
}

/// The fixed cost that the model charges for each site.
pub fn charges<F: Family>(problem: &Problem) -> Vec<f64> {
    let is_charged = F::charges_fixed_costs(&problem.model);
    problem.sites.iter().map(|site| if is_charged { site.fixed_cost } else { 0.0 }).collect()
}

/// Whether two problems agree on one value of every site.
pub fn have_same<T: PartialEq>(problem: &Problem, other: &Problem, value: fn(&Site) -> T) -> bool {
    problem.sites.iter().map(value).eq(other.sites.iter().map(value))
}
