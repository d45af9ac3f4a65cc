//! What tables seldom say: the unit, the currency, the transport rate, the road factor and the model.
//!
//! All but the unit are applied to the problem as it was read, so that changing them needs no second reading.

use sitelab::internal::import::{Report, TableRole};
use sitelab::internal::{editing, examples, network, switch_model};
use sitelab::{Invalid, Kind, Metric, MetricKind, Model, Neighbourhood, Problem};

use crate::outlines::Area;
use crate::panels::field::parse;
use crate::svg::Xy;

/// What the user has typed or chosen.
#[derive(Clone, Default, PartialEq)]
pub struct Terms {
    pub currency: Option<String>,
    pub rate: Option<String>,
    pub circuity: Option<String>,
    pub model: Option<Kind>,
}

/// What holds until the user says otherwise. Where there is nothing, the user is asked.
#[derive(Clone, PartialEq)]
pub struct Proposal {
    pub metric: MetricKind,
    pub unit: Option<String>,
    pub currency: Option<String>,
    rate: f64,
    has_rate: bool,
    has_count: bool,
    pub circuity: f64,
    pub model: Model,
    has_fixed_costs: bool,
    has_scenarios: bool,
}

/// Where most of the sites are.
#[derive(Clone, Copy, PartialEq)]
enum Region {
    UnitedStates,
    Britain,
    Europe,
    Elsewhere,
}

impl Region {
    fn of(points: &[Xy], states: &[Area]) -> Self {
        let sample: Vec<Xy> = points.iter().copied().step_by(points.len() / 15 + 1).collect();
        let most = |holds: &dyn Fn(Xy) -> bool| 2 * sample.iter().filter(|&&at| holds(at)).count() > sample.len();
        let within = |[lon, lat]: Xy, [west, south, east, north]: [f64; 4]| {
            (west..east).contains(&lon) && (south..north).contains(&lat)
        };
        let is_in_a_state = |at| match states {
            [] => within(at, [-125.5, 24.0, -66.0, 49.6]),
            // Coastal cities fall just outside the simplified outlines.
            states => states.iter().any(|state| state.contains(at) || state.comes_within(at, 0.15)),
        };
        if most(&is_in_a_state) {
            Self::UnitedStates
        } else if most(&|at| within(at, [-6.0, 50.0, 1.8, 61.0])) {
            Self::Britain
        } else if most(&|at| within(at, [-11.0, 36.0, 30.0, 71.0])) {
            Self::Europe
        } else {
            Self::Elsewhere
        }
    }
}

impl Proposal {
    pub fn new(report: &Report, problem: &Problem, chosen_unit: Option<&str>, states: &[Area]) -> Self {
        let (metric, is_on_globe) = (&problem.metric, problem.metric.kind == MetricKind::GreatCircle);
        let region = match editing::coordinates(problem).filter(|_| editing::is_geographic(problem)) {
            Some(points) => Region::of(&points, states),
            None if metric.unit() == "miles" => Region::UnitedStates,
            None => Region::Elsewhere,
        };
        let has_lengths = report.has_rate
            || problem.model.radius.is_some()
            || problem.sites.iter().any(|site| matches!(site.neighbourhood, Some(Neighbourhood::Ball { .. })));
        let is_unsaid = is_on_globe && metric.earth_radius.is_none() && chosen_unit.is_none();
        let unit = match is_unsaid && region != Region::UnitedStates {
            true => (!has_lengths).then_some("km"),
            false => Some(metric.unit()),
        };
        // A table of distances alone takes its sites, with their costs, from the open problem.
        let has_own_sites =
            report.previews.iter().any(|table| !matches!(table.role, TableRole::Distances | TableRole::Skipped));
        let has_fixed_costs = has_own_sites && problem.sites.iter().any(|site| site.fixed_cost > 0.0);
        let usual_currency = match region {
            Region::UnitedStates => Some("$"),
            _ if has_fixed_costs => None,
            Region::Britain if has_own_sites => Some("£"),
            Region::Europe if has_own_sites => Some("€"),
            _ => Some("$"),
        };
        let mut model = problem.model.clone();
        model.kind = report.proposed_model.filter(|_| has_own_sites).unwrap_or(model.kind);
        Self {
            metric: metric.kind,
            unit: unit.map(str::to_owned),
            currency: problem.currency.as_deref().or(usual_currency).map(str::to_owned),
            rate: problem.transport_rate,
            has_rate: report.has_rate,
            has_count: report.has_count,
            circuity: metric.circuity,
            model,
            has_fixed_costs,
            has_scenarios: !problem.scenarios.is_empty(),
        }
    }
}

impl Terms {
    pub fn kind(&self, proposal: &Proposal) -> Kind {
        self.model.unwrap_or(proposal.model.kind)
    }

    /// The model that plans for scenarios also holds stock, but the tables say nothing of what that costs.
    pub fn is_only_for_scenarios(&self, proposal: &Proposal) -> bool {
        proposal.has_scenarios && self.kind(proposal).has_scenarios()
    }

    /// Against fixed costs, the rate decides how many DCs open, so no default is safe.
    pub fn usual_rate(&self, proposal: &Proposal) -> Option<f64> {
        let mut model = proposal.model.clone();
        model.kind = self.kind(proposal);
        let decides = proposal.has_fixed_costs && model.charges_fixed_costs();
        Some(proposal.rate).filter(|_| proposal.has_rate || !decides)
    }

    pub fn lacks_rate(&self, proposal: &Proposal) -> bool {
        filled(&self.rate).is_none() && self.usual_rate(proposal).is_none()
    }

    pub fn currency<'a>(&'a self, proposal: &'a Proposal) -> Option<&'a str> {
        filled(&self.currency).or(proposal.currency.as_deref())
    }

    /// The problem on these terms, still under the model that it was read with.
    pub fn priced(&self, proposal: &Proposal, problem: &Problem) -> Result<Problem, Invalid> {
        let (rate, circuity) = (number("the transport rate", &self.rate)?, number("the road factor", &self.circuity)?);
        problem.edited(|draft| {
            if proposal.metric == MetricKind::GreatCircle && proposal.unit.as_deref() == Some("km") {
                draft.metric.earth_radius.get_or_insert(Metric::EARTH_KILOMETRES);
            }
            editing::set_currency(draft, self.currency(proposal).unwrap_or_default());
            draft.transport_rate = rate.unwrap_or(draft.transport_rate);
            if proposal.metric != MetricKind::Matrix {
                draft.metric.circuity = circuity.unwrap_or(draft.metric.circuity);
            }
        })
    }

    /// Some models solve the problem to choose their settings, so this waits until the user accepts.
    pub fn modelled(&self, proposal: &Proposal, priced: &Problem) -> Result<Problem, Invalid> {
        match self.kind(proposal) {
            kind if kind == priced.model.kind => Ok(priced.clone()),
            kind if self.is_only_for_scenarios(proposal) => {
                let mut draft = switch_model(priced, kind);
                let model = &mut draft.model;
                (model.theta, model.beta, model.days, model.inbound_cost) =
                    (Some(0.0), Some(1.0), Some(1.0), Some(0.0));
                model.p = model.p.filter(|_| !proposal.has_fixed_costs);
                Problem::new(draft)
            }
            kind if kind.has_flows() && !proposal.has_count => {
                let mut draft = examples::ask(priced, kind);
                let enough = |p: usize| p.max(network::fewest_facilities(priced).unwrap_or(p));
                draft.model.p = draft.model.p.filter(|_| !proposal.has_fixed_costs).map(enough);
                Problem::new(draft)
            }
            kind => Problem::new(examples::ask(priced, kind)),
        }
    }
}

fn filled(typed: &Option<String>) -> Option<&str> {
    typed.as_deref().map(str::trim).filter(|text| !text.is_empty())
}

fn number(name: &str, typed: &Option<String>) -> Result<Option<f64>, Invalid> {
    let read = |text: &str| {
        let positive = parse(text).filter(|number| number.is_finite() && *number > 0.0);
        positive.ok_or_else(|| Invalid::new(name, format!("is “{text}”, but must be a number above 0")))
    };
    filled(typed).map(read).transpose()
}
