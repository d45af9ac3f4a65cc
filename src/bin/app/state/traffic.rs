//! What a plan of flows ships and delivers, site by site.

use sitelab::internal::{NEARLY, Operation};
use sitelab::{Flow, Problem};

#[derive(Clone)]
pub struct Traffic {
    /// From DCs to customers, as things stand.
    pub deliveries: Vec<Delivery>,
    /// From plants to DCs.
    pub supplies: Vec<Flow>,
    /// For each DC or plant.
    pub shipped: Vec<f64>,
    /// For each site, the demand that it does not get.
    pub lacking: Vec<f64>,
    /// For each site, its DCs with their shares of its demand, the largest first.
    pub sources: Vec<Vec<(usize, f64)>>,
}

#[derive(Clone, Copy)]
pub struct Delivery {
    pub flow: Flow,
    /// Whether a failure has made it new or larger.
    pub is_rerouted: bool,
}

impl Traffic {
    pub fn of(problem: &Problem, operation: &Operation) -> Self {
        let (sites, flows, supplies) = (&problem.sites, operation.flows(problem, 0), operation.supplies(problem));
        let (mut shipped, mut sources) = (vec![0.0; sites.len()], vec![Vec::new(); sites.len()]);
        flows.iter().chain(&supplies).for_each(|flow| shipped[flow.from] += flow.quantity);
        flows.iter().for_each(|flow| sources[flow.to].push((flow.from, flow.quantity / sites[flow.to].demand)));
        sources.iter_mut().for_each(|own| sitelab::internal::sort_by_score(own, |&(_, share): &(usize, f64)| -share));
        let lacking = sites.iter().zip(&sources).map(|(site, own)| {
            let share = 1.0 - own.iter().map(|&(_, share)| share).sum::<f64>();
            if share > NEARLY { share * site.demand } else { 0.0 }
        });
        let mut usual = vec![Vec::new(); sites.len()];
        operation.plan.flows.iter().for_each(|flow| usual[flow.to].push(flow));
        let delivery = |flow: Flow| {
            let is_usual = |old: &&Flow| old.from == flow.from && flow.quantity <= (1.0 + NEARLY) * old.quantity;
            Delivery { flow, is_rerouted: !operation.failed.is_empty() && !usual[flow.to].iter().any(is_usual) }
        };
        let (deliveries, lacking) = (flows.into_iter().map(delivery).collect(), lacking.collect());
        Self { deliveries, supplies, shipped, lacking, sources }
    }

    /// Whether a customer has several DCs, or gets only a part of its demand.
    pub fn is_divided(&self, customer: usize) -> bool {
        self.sources[customer].len() + usize::from(self.lacking[customer] > 0.0) > 1
    }

    /// The share of a capacity that a site uses, from 0 to 1.
    pub fn fullness(&self, site: usize, capacity: f64) -> f64 {
        if self.shipped[site] >= (1.0 - NEARLY) * capacity { 1.0 } else { self.shipped[site] / capacity }
    }
}
