//! What the public types and the shared code need to know of a model, asked of its family.

use super::family::{self};
use super::registry::{with_family, with_settings};
use crate::models::family::{Count, Family, Parent, Tradeoff};
use crate::problem::settings::{count, missing};
use crate::problem::{Draft, Invalid, Kind, Model, Problem, Role};
use crate::search::{Method, SiteBounds};
use crate::solution::Plan;

impl Problem {
    /// Checks the draft, and names the first value that is out of range.
    pub fn new(draft: Draft) -> Result<Self, Invalid> {
        let (sites, most) = (draft.sites.len(), with_family!(draft.model.kind, F => F::MOST_SITES));
        if !(1..=most).contains(&sites) {
            let complaint = format!("would number {sites}, but a problem has from 1 to {},000 sites", most / 1_000);
            let which = if sites == 0 { String::new() } else { format!(" in the {} model", draft.model.kind.name()) };
            return Err(Invalid::new("sites", complaint + &which));
        }
        let problem = Self::with_checked_data(draft)?;
        if hosts(&problem) == 0 {
            let complaint = "has 0 candidate sites, but needs at least 1: each is a customer or pinned closed";
            return Err(Invalid::new("sites", complaint));
        }
        check_count(&problem)?;
        with_family!(problem.model.kind, F => F::read(&problem).map(drop))?;
        Ok(problem)
    }

    /// A changed copy, if the change leaves it valid.
    pub fn edited(&self, change: impl FnOnce(&mut Draft)) -> Result<Self, Invalid> {
        let mut draft = Draft::clone(self);
        change(&mut draft);
        Self::new(draft)
    }
}

/// How many sites can stand for a facility.
fn hosts(draft: &Draft) -> usize {
    draft.sites.iter().filter(|site| site.may_open() || draft.model.kind.builds_anywhere()).count()
}

fn check_count(problem: &Problem) -> Result<(), Invalid> {
    let model = &problem.model;
    let Some(p) = model.facility_count() else {
        return if model.kind.needs_p() { Err(missing(problem, "p")) } else { Ok(()) };
    };
    let candidates = hosts(problem);
    let (most, why) = with_family!(model.kind, F => F::most_facilities(model, candidates))?;
    count(p, most, why, "model.p")?;
    let pins = problem.sites.iter().filter(|site| site.role == Role::Open).count();
    if pins > p {
        let complaint = format!("is {p}, but {pins} sites are pinned open, so it must be from {pins} to {most}");
        return Err(Invalid::new("model.p", complaint));
    }
    Ok(())
}

impl Kind {
    /// Whether a larger objective is better.
    pub fn maximises(self) -> bool {
        with_family!(self, F => F::MAXIMISES)
    }

    /// Whether the model cannot do without `p`.
    pub fn needs_p(self) -> bool {
        with_family!(self, F => F::COUNT == Count::Required)
    }

    /// Whether customers are assigned in each of the problem's scenarios.
    #[doc(hidden)]
    pub fn has_scenarios(self) -> bool {
        with_family!(self, F => F::HAS_SCENARIOS)
    }

    /// Whether facilities stand anywhere on the map, so that an open site is only the nearest to one.
    #[doc(hidden)]
    pub fn builds_anywhere(self) -> bool {
        with_family!(self, F => F::BUILDS_ANYWHERE)
    }

    /// Whether a plan says how much goes where, within capacities.
    #[doc(hidden)]
    pub fn has_flows(self) -> bool {
        with_family!(self, F => F::HAS_FLOWS)
    }
}

/// Whether the data has capacities or plants that its model leaves out.
pub fn ignores_capacities(draft: &Draft) -> bool {
    !draft.model.kind.has_flows()
        && draft.sites.iter().any(|site| site.role == Role::Plant || (site.may_open() && site.capacity.is_some()))
}

impl Model {
    /// The number of facilities, where this kind of model fixes it.
    pub fn facility_count(&self) -> Option<usize> {
        with_family!(self.kind, F => family::facility_count::<F>(self))
    }

    /// Whether the objective includes the fixed costs of open sites.
    pub fn charges_fixed_costs(&self) -> bool {
        with_family!(self.kind, F => F::charges_fixed_costs(self))
    }

    /// The most facilities that one site holds.
    #[doc(hidden)]
    pub fn facilities_per_site(&self) -> usize {
        with_family!(self.kind, F => F::per_site(self))
    }
}

impl Method {
    /// The methods that can solve this problem, the default first.
    pub fn for_problem(problem: &Problem) -> &'static [Self] {
        with_settings!(problem, settings => settings.methods(problem))
    }
}

pub(crate) fn site_bounds(problem: &Problem) -> SiteBounds {
    with_family!(problem.model.kind, F => family::site_bounds::<F>(problem))
}

/// The fixed cost that the model charges for each site.
pub(crate) fn charges(problem: &Problem) -> Vec<f64> {
    with_family!(problem.model.kind, F => family::charges::<F>(problem))
}

pub(crate) fn charged(problem: &Problem, plan: &Plan) -> f64 {
    let charges = charges(problem);
    plan.open.iter().map(|&site| charges[site]).sum()
}

/// How many lists of assignments a plan has.
pub fn scenario_count(problem: &Problem) -> usize {
    if problem.model.kind.has_scenarios() { problem.scenarios.len().max(1) } else { 1 }
}

/// How far a facility covers, in a covering model.
pub fn cover_radius(problem: &Problem) -> Option<f64> {
    with_settings!(problem, settings => settings.radius())
}

/// The method whose outcome the problem's formulations are built from, if they need one.
pub fn method_before_formulating(problem: &Problem) -> Option<Method> {
    with_settings!(problem, settings => settings.method_before_formulating(problem))
}

/// Whether any facility is free to stand off its site.
pub fn places_facilities(problem: &Problem) -> bool {
    with_settings!(problem, settings => settings.places_facilities())
}

/// The sites that a plan must give a route, where that is in doubt.
pub(crate) fn must_reach(problem: &Problem) -> Vec<usize> {
    let has_gaps = problem.longest_route_if_gaps().is_some();
    if has_gaps { with_settings!(problem, settings => settings.must_reach(problem)) } else { Vec::new() }
}

/// For each site's distance from its facility, whether it is served.
pub(crate) fn are_served(problem: &Problem, distances: &[f64]) -> Vec<bool> {
    let each = |serves: &dyn Fn(usize, f64) -> bool| {
        distances.iter().enumerate().map(|(site, &far)| serves(site, far)).collect()
    };
    with_settings!(problem, settings => each(&|site, distance| settings.serves(problem, site, distance)))
}

/// Whether one more facility can never make the optimum worse.
pub(crate) fn gains_from_more_facilities(problem: &Problem) -> bool {
    !problem.model.charges_fixed_costs() && with_settings!(problem, settings => settings.gains_from_more_facilities())
}

pub(crate) fn tradeoff_of(kind: Kind) -> Option<Tradeoff> {
    with_family!(kind, F => F::TRADEOFF)
}

pub(crate) fn failure_measure_of(kind: Kind) -> Option<Kind> {
    with_family!(kind, F => F::FAILURE_MEASURE)
}

/// The problem under another model, keeping every setting that it has and filling in those that it lacks.
pub fn switch_model(problem: &Problem, kind: Kind) -> Draft {
    let mut draft = with_count_for(problem, kind);
    with_family!(kind, F => F::fill_defaults(problem, &mut draft.model));
    draft
}

/// [`switch_model`], with settings that show the model's point. `example` is the built-in data that it came from.
pub(crate) fn suggest_model(problem: &Problem, kind: Kind, example: Option<&Problem>) -> Draft {
    let mut draft = with_count_for(problem, kind);
    with_family!(kind, F => F::suggest(problem, example, &mut draft));
    fit_count(&mut draft);
    with_family!(kind, F => F::fill_defaults(problem, &mut draft.model));
    draft
}

/// The simpler question that the problem's model refines.
pub fn parent_of(problem: &Problem) -> Option<Parent> {
    with_settings!(problem, settings => settings.parent(problem))
}

/// Brings p within what the candidates can hold and the pins need.
pub fn fit_count(draft: &mut Draft) {
    let pins = draft.sites.iter().filter(|site| site.role == Role::Open).count();
    let (candidates, model) = (hosts(draft), &mut draft.model);
    if let Some(p) = model.facility_count() {
        model.p = Some(p.min(candidates * model.facilities_per_site()).max(pins).max(1));
    }
}

fn with_count_for(problem: &Problem, kind: Kind) -> Draft {
    const USUAL_P: usize = 5;
    let mut draft = Draft::clone(problem);
    draft.model.kind = kind;
    if kind.needs_p() {
        draft.model.p.get_or_insert(USUAL_P);
    }
    fit_count(&mut draft);
    draft
}
