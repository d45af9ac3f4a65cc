//! One scenario's costs, with each value taken from the scenario, the site or the model, in that order.

use super::settings::RiskPooling;
use crate::problem::{Matrix, PerSite, Problem, Scenario, ScenarioMeaning, Site};
use crate::search::lowest;

pub struct ScenarioTerms<'a> {
    problem: &'a Problem,
    settings: RiskPooling,
    scenario: Option<&'a Scenario>,
    /// Its probability, or 1 for a product or a period.
    pub weight: f64,
    pub demand: Vec<f64>,
    pub distances: Option<&'a Matrix>,
    /// A unit of demand costs this for each unit of distance, and `inbound` at its facility.
    pub rate: f64,
    pub inbound: Vec<f64>,
    /// At each site, the inventory cost over the square root of its demand (K̂).
    pub root: Vec<f64>,
    pub tooling: Vec<f64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ScenarioCosts {
    pub fixed: f64,
    pub transport: f64,
    pub cycle_stock: f64,
    pub safety_stock: f64,
    pub tooling: f64,
}

impl ScenarioCosts {
    pub fn total(&self) -> f64 {
        self.fixed + self.transport + self.cycle_stock + self.safety_stock + self.tooling
    }
}

/// A facility's economic order policy, and what it costs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Inventory {
    pub order_quantity: f64,
    pub orders_a_year: f64,
    pub safety_stock: f64,
    pub cycle_stock_cost: f64,
    pub safety_stock_cost: f64,
}

impl RiskPooling {
    /// One for each scenario, or one in all where there are none.
    pub(super) fn scenarios<'a>(&self, problem: &'a Problem) -> Vec<ScenarioTerms<'a>> {
        if problem.scenarios.is_empty() {
            vec![ScenarioTerms::new(problem, *self, None)]
        } else {
            problem.scenarios.iter().map(|one| ScenarioTerms::new(problem, *self, Some(one))).collect()
        }
    }
}

impl<'a> ScenarioTerms<'a> {
    /// One for each scenario, or one in all where there are none. The problem must have this model's settings.
    pub fn all(problem: &'a Problem) -> Vec<Self> {
        RiskPooling::checked(problem).map(|settings| settings.scenarios(problem)).unwrap_or_default()
    }

    fn new(problem: &'a Problem, settings: RiskPooling, scenario: Option<&'a Scenario>) -> Self {
        let (model, sites) = (&problem.model, 0..problem.sites.len());
        let per_unit = settings.transport_weight * settings.days;
        let mut terms = Self {
            problem,
            settings,
            scenario,
            weight: scenario
                .filter(|_| model.scenarios_are == ScenarioMeaning::Futures)
                .map_or(1.0, |one| one.probability),
            demand: scenario
                .map_or_else(|| problem.sites.iter().map(|site| site.demand).collect(), |one| one.demand.clone()),
            distances: scenario.and_then(|one| one.distances.as_ref()),
            rate: per_unit * scenario.and_then(|one| one.transport_rate).unwrap_or(problem.transport_rate),
            inbound: Vec::new(),
            root: Vec::new(),
            tooling: Vec::new(),
        };
        let root = |Inventory { cycle_stock_cost, safety_stock_cost, .. }| cycle_stock_cost + safety_stock_cost;
        terms.inbound = sites
            .clone()
            .map(|site| {
                per_unit * terms.value(site, |one| &one.inbound_cost, |site| site.inbound_cost, settings.inbound_cost)
            })
            .collect();
        terms.root = sites.clone().map(|site| root(terms.inventory(site, 1.0))).collect();
        terms.tooling = sites.map(|site| terms.value(site, |one| &one.tooling_cost, |_| None, 0.0)).collect();
        terms
    }

    /// This scenario, as if it were sure to happen.
    pub(super) fn certain(self) -> Self {
        Self { weight: 1.0, ..self }
    }

    fn value(
        &self,
        site: usize,
        of_scenario: fn(&Scenario) -> &Option<PerSite>,
        of_site: fn(&Site) -> Option<f64>,
        of_model: f64,
    ) -> f64 {
        let from_scenario = self.scenario.and_then(|one| of_scenario(one).as_ref()).map(|values| values.at(site));
        from_scenario.or(of_site(&self.problem.sites[site])).unwrap_or(of_model)
    }

    pub fn distance(&self, customer: usize, site: usize) -> f64 {
        self.distances.map_or_else(|| self.problem.distance(customer, site), |matrix| matrix[customer][site])
    }

    /// Of bringing one unit of demand to a site, and on over a distance.
    #[inline]
    pub fn unit_cost(&self, site: usize, distance: f64) -> f64 {
        self.rate * distance + self.inbound[site]
    }

    /// [`Self::unit_cost`], which is infinite without a route even where transport is free.
    #[inline]
    pub fn routed_unit_cost(&self, site: usize, distance: f64) -> f64 {
        if distance == f64::INFINITY { distance } else { self.unit_cost(site, distance) }
    }

    /// At a facility with this mean daily demand.
    pub fn inventory(&self, site: usize, demand: f64) -> Inventory {
        let settings = &self.settings;
        let RiskPooling { transport_weight, inventory_weight, holding_cost, safety_factor, days, .. } = *settings;
        let per_order = self.value(site, |one| &one.order_cost, |site| site.order_cost, settings.order_cost)
            + transport_weight
                * self.value(site, |one| &one.shipment_cost, |site| site.shipment_cost, settings.shipment_cost);
        let lead_time = self.value(site, |one| &one.lead_time, |site| site.lead_time, settings.lead_time);
        let variance_ratio = self.scenario.and_then(|one| one.variance_ratio).unwrap_or(settings.variance_ratio);
        let order_quantity = (2.0 * per_order * days * demand / (inventory_weight * holding_cost)).sqrt();
        let safety_stock = safety_factor * (lead_time * variance_ratio * demand).sqrt();
        Inventory {
            order_quantity,
            orders_a_year: days * demand / order_quantity,
            safety_stock,
            cycle_stock_cost: (2.0 * inventory_weight * holding_cost * days * per_order * demand).sqrt(),
            safety_stock_cost: inventory_weight * holding_cost * safety_stock,
        }
    }

    /// The demand on each site.
    pub fn pooled(&self, servers: &[usize]) -> Vec<f64> {
        let mut pooled = vec![0.0; servers.len()];
        servers.iter().zip(&self.demand).for_each(|(&site, demand)| pooled[site] += demand);
        pooled
    }

    /// All but the fixed costs.
    pub fn costs(&self, servers: &[usize]) -> ScenarioCosts {
        let trip = |(customer, &site): (usize, &usize)| {
            let demand = self.demand[customer];
            if demand > 0.0 { demand * self.routed_unit_cost(site, self.distance(customer, site)) } else { 0.0 }
        };
        let mut costs =
            ScenarioCosts { transport: servers.iter().enumerate().map(trip).sum(), ..ScenarioCosts::default() };
        for (site, demand) in self.pooled(servers).into_iter().enumerate().filter(|&(_, demand)| demand > 0.0) {
            let inventory = self.inventory(site, demand);
            costs.cycle_stock += inventory.cycle_stock_cost;
            costs.safety_stock += inventory.safety_stock_cost;
            costs.tooling += self.tooling[site];
        }
        costs
    }

    /// The inventory and tooling costs of a facility with this demand.
    #[inline]
    pub(crate) fn site_cost(&self, site: usize, demand: f64) -> f64 {
        if demand > 0.0 { self.root[site] * demand.sqrt() + self.tooling[site] } else { 0.0 }
    }

    /// Whether each customer is best served wherever its own transport is cheapest.
    pub(crate) fn is_linear(&self) -> bool {
        self.root.iter().chain(&self.tooling).all(|&cost| cost == 0.0)
    }

    pub fn nearest_servers(&self, open: &[usize]) -> Vec<usize> {
        let nearest = |customer: usize| lowest(open.iter().map(|&site| (site, self.distance(customer, site))));
        (0..self.demand.len()).filter_map(nearest).map(|(site, _)| site).collect()
    }
}
