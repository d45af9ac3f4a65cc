//! The costs of transport and stock, and what is asked of regret.

use crate::problem::settings::{Range, required};
use crate::problem::{Goal, Invalid, Model, Problem, rounded, span};

/// The search keeps a cost for each scenario, customer and site.
const MOST_PAIRS: usize = 25_000_000;

#[derive(Clone, Copy)]
pub struct RiskPooling {
    /// The weight on transport (β), and on inventory (θ).
    pub transport_weight: f64,
    pub inventory_weight: f64,
    /// These four are for the sites and scenarios that lack their own (F, g, a and L).
    pub order_cost: f64,
    pub shipment_cost: f64,
    pub inbound_cost: f64,
    pub lead_time: f64,
    /// For a unit and a year (H).
    pub holding_cost: f64,
    /// The standard normal deviate of the service level (z).
    pub safety_factor: f64,
    /// Working days a year (χ).
    pub days: f64,
    /// The variance of daily demand over its mean (γ).
    pub variance_ratio: f64,
    pub max_regret: Option<f64>,
    pub is_minimax: bool,
}

impl RiskPooling {
    pub fn checked(problem: &Problem) -> Result<Self, Invalid> {
        let model = &problem.model;
        let amount = |field: &str, value: Option<f64>| required(problem, field, value, Range::NotNegative);
        let settings = Self {
            transport_weight: amount("beta", model.beta)?,
            inventory_weight: amount("theta", model.theta)?,
            order_cost: amount("order_cost", model.order_cost)?,
            shipment_cost: amount("shipment_cost", model.shipment_cost)?,
            inbound_cost: amount("inbound_cost", model.inbound_cost)?,
            holding_cost: amount("holding_cost", model.holding_cost)?,
            lead_time: amount("lead_time", model.lead_time)?,
            safety_factor: amount("z", model.z)?,
            days: amount("days", model.days)?,
            variance_ratio: amount("variance_ratio", model.variance_ratio)?,
            max_regret: model.max_regret.map(|cap| amount("max_regret", Some(cap))).transpose()?,
            is_minimax: model.objective == Goal::MinimaxRegret,
        };
        let (sites, scenarios) = (problem.sites.len(), problem.scenarios.len());
        let most = MOST_PAIRS / (sites * problem.candidates().len());
        if scenarios > most {
            let complaint =
                format!("number {scenarios}, but with {sites} sites the limit is {most}: more would not fit in memory");
            return Err(Invalid::new("scenarios", complaint));
        }
        Ok(settings)
    }

    pub fn measures_regret(&self) -> bool {
        self.max_regret.is_some() || self.is_minimax
    }
}

/// The thesis's values, with inventory weighted to cost about as much as transport does.
pub fn fill_defaults(problem: &Problem, model: &mut Model) {
    let demand: f64 = problem.sites.iter().map(|site| site.demand).sum();
    let transport = 0.1 * span(problem) * problem.transport_rate * demand;
    // With these values, a pool costs √(40θ) + 1.96θ for the root of its demand.
    let root = 0.6 * transport / (5.0 * demand).sqrt().max(1e-9);
    let theta = (((40.0 + 4.0 * 1.96 * root).sqrt() - 40_f64.sqrt()) / (2.0 * 1.96)).powi(2);
    let defaults = [
        (&mut model.beta, 1.0),
        (&mut model.theta, rounded(theta)),
        (&mut model.order_cost, 10.0),
        (&mut model.shipment_cost, 10.0),
        (&mut model.inbound_cost, 0.0),
        (&mut model.holding_cost, 1.0),
        (&mut model.lead_time, 1.0),
        (&mut model.z, 1.96),
        (&mut model.days, 1.0),
        (&mut model.variance_ratio, 1.0),
    ];
    for (setting, default) in defaults {
        setting.get_or_insert(default);
    }
}

/// A year of working days, a week's lead time, and costs at which a facility with a fifth of the demand orders about
/// every fortnight. Transport keeps its yearly cost in the other models.
pub fn suggest(problem: &Problem, model: &mut Model) {
    const ORDERS_A_YEAR: f64 = 26.0;
    /// A typical customer's daily demand varies by about this fraction of itself.
    const SPREAD: f64 = 0.3;
    let (demand, customers) = (problem.sites.iter().map(|site| site.demand).sum::<f64>(), problem.customers().len());
    let transport = 0.1 * span(problem) * problem.transport_rate * demand;
    // Settings from a file or an earlier visit fit each other, and these would not fit them.
    if transport <= 0.0 || model.days.is_some() || model.beta.is_some() || model.holding_cost.is_some() {
        return;
    }
    let (days, pool) = (250.0, demand / 5.0);
    // At the economic order quantity, holding costs as much as ordering does.
    let order_cost = rounded(0.15 * transport / (2.0 * ORDERS_A_YEAR));
    let suggestions = [
        (&mut model.days, days),
        (&mut model.beta, 1.0 / days),
        (&mut model.theta, 1.0),
        (&mut model.order_cost, order_cost),
        (&mut model.shipment_cost, 0.0),
        (&mut model.holding_cost, rounded(2.0 * ORDERS_A_YEAR.powi(2) * order_cost / (days * pool))),
        (&mut model.lead_time, 7.0),
        (&mut model.variance_ratio, rounded(SPREAD.powi(2) * demand / customers as f64)),
    ];
    for (setting, suggestion) in suggestions {
        setting.get_or_insert(suggestion);
    }
}
