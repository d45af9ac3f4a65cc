//! The weights by rank, what multiplies each distance, and whether facilities are free to move.

use crate::problem::settings::{PROBABILITY, list, missing, rank_count, required, site_place};
use crate::problem::{Invalid, MetricKind, Neighbourhood, Problem, Weights, WeightsKind};

/// Each site with a neighbourhood keeps every customer's place in its own plane.
const MOST_SITES_WITH_NEIGHBOURHOODS: usize = 2_000;

pub struct OrderedMedian {
    weights: Weights,
    /// Whether distances are multiplied by demand.
    is_weighted: bool,
    /// Whether any facility is free to stand off its site.
    pub has_neighbourhoods: bool,
}

impl OrderedMedian {
    pub fn checked(problem: &Problem) -> Result<Self, Invalid> {
        let weights = problem.model.weights.clone().ok_or_else(|| missing(problem, "weights"))?;
        check_weights(problem, &weights)?;
        Ok(Self { weights, is_weighted: problem.model.weighted, has_neighbourhoods: check_neighbourhoods(problem)? })
    }

    /// The first so many weights (λ).
    pub fn by_rank(&self, ranks: usize) -> Vec<f64> {
        self.weights.by_rank(ranks)
    }

    /// What each site's distance is multiplied by.
    pub fn cost_factors(&self, problem: &Problem) -> Vec<f64> {
        let factor = |demand: f64| if self.is_weighted { demand } else { f64::from(demand > 0.0) };
        problem.sites.iter().map(|site| factor(site.demand)).collect()
    }
}

fn check_weights(problem: &Problem, weights: &Weights) -> Result<(), Invalid> {
    match weights.kind {
        WeightsKind::Median | WeightsKind::Center => Ok(()),
        WeightsKind::KCentrum => {
            rank_count(problem, weights.k.ok_or_else(|| missing(problem, "weights.k"))?, "model.weights.k").map(drop)
        }
        WeightsKind::CentDian => required(problem, "weights.alpha", weights.alpha, PROBABILITY).map(drop),
        WeightsKind::Custom => {
            let values = weights.values.as_ref().ok_or_else(|| missing(problem, "weights.values"))?;
            let (given, sites) = (values.len(), problem.sites.len());
            if given > sites {
                let complaint = format!("has {given} values, but must have at most {sites} (the number of sites)");
                return Err(Invalid::new("model.weights.values", complaint));
            }
            list(values, given, || "model.weights.values".into())
        }
    }
}

/// Says whether there are any.
fn check_neighbourhoods(problem: &Problem) -> Result<bool, Invalid> {
    let is_solid = problem.metric.kind == MetricKind::Planar && problem.sites.iter().any(|site| site.z.is_some());
    let mut has_any = false;
    for (index, site) in problem.sites.iter().enumerate().filter(|(_, site)| site.may_open() && site.has_room()) {
        let complaint = if problem.metric.kind == MetricKind::Matrix {
            "needs great-circle or planar distances: a matrix cannot measure from a point between sites"
        } else if problem.metric.rounding.is_some() {
            "needs distances without rounding: a facility could gain by standing just short of a whole number"
        } else if is_solid
            && matches!(site.neighbourhood, Some(Neighbourhood::Polygon { .. } | Neighbourhood::Union { .. }))
        {
            "is a polygon, but sites in three dimensions take only balls"
        } else if problem.sites.len() > MOST_SITES_WITH_NEIGHBOURHOODS {
            "would not fit in memory: with neighbourhoods the limit is 2,000 sites"
        } else {
            has_any = true;
            continue;
        };
        return Err(Invalid::new(site_place(index, site, "neighbourhood"), complaint));
    }
    Ok(has_any)
}
