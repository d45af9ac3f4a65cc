//! Divides each customer's demand among the combinations of hazards, in each of which failures are independent again.
//!
//! Only the combinations that matter most to a customer are kept. Each of the others counts as a kept one in which
//! fewer hazards strike. That can only lower the cost, so bounds stay valid.

use super::costs::Costs;
use crate::problem::sort_by_score;

/// In all, and for one customer.
const MOST_STREAMS: [usize; 2] = [3_000, 32];

#[derive(Clone, Copy)]
pub struct Stream {
    pub customer: usize,
    /// With its weight in the objective.
    pub demand: f64,
    /// The share of that weight that is on the everyday cost.
    pub alpha: f64,
    /// A bit for each hazard.
    pub struck: u16,
}

/// The first are each customer's with no hazard striking. `facilities` is about how many will open.
pub fn streams(costs: &Costs, facilities: usize) -> Vec<Stream> {
    let (risks, sites) = (&costs.risks, costs.demand.len());
    let combinations = 1_u16 << risks.hazards.len();
    let product = |struck: u16, factor: &dyn Fn(usize, bool) -> f64| {
        (0..risks.hazards.len()).map(|hazard| factor(hazard, struck >> hazard & 1 == 1)).product::<f64>()
    };
    let odds = |hazard: usize, strikes: bool| if strikes { risks.hazards[hazard] } else { 1.0 - risks.hazards[hazard] };
    let chances: Vec<f64> = (0..combinations).map(|struck| product(struck, &odds)).collect();
    let (mut calm, mut others) = (Vec::new(), Vec::new());
    for (customer, &demand) in costs.demand.iter().enumerate() {
        let nearness = |hazard: usize| {
            let mut ranked = costs.median.distances.ranked(customer);
            let rank = ranked.position(|(site, _)| risks.exposure[site] >> hazard & 1 == 1);
            rank.map_or(0.0, |rank| (1.0 + (rank * facilities) as f64 / sites as f64).powi(-3))
        };
        let nearness: Vec<f64> = (0..risks.hazards.len()).map(nearness).collect();
        let worth = |struck: u16| {
            chances[usize::from(struck)]
                * product(struck, &|hazard, strikes| if strikes { nearness[hazard] } else { 1.0 })
        };
        let mut kept: Vec<u16> = (1..combinations).filter(|&struck| demand * worth(struck) > 0.0).collect();
        sort_by_score(&mut kept, |&struck| -worth(struck));
        kept.truncate((MOST_STREAMS[0] / sites).clamp(3, MOST_STREAMS[1]) - 1);
        kept.push(0);
        sort_by_score(&mut kept, |struck| -f64::from(struck.count_ones()));
        let mut weights = vec![0.0; kept.len()];
        for struck in 0..combinations {
            let milder = kept.iter().position(|own| own & !struck == 0).expect("no hazard at all is among them");
            weights[milder] += (1.0 - costs.alpha) * chances[usize::from(struck)];
        }
        let weight = costs.alpha + weights.pop().unwrap_or_default();
        let alpha = if weight > 0.0 { costs.alpha / weight } else { 0.0 };
        calm.push(Stream { customer, demand: demand * weight, alpha, struck: 0 });
        others.extend(kept.iter().zip(weights).map(|(&struck, weight)| Stream {
            customer,
            demand: demand * weight,
            alpha: 0.0,
            struck,
        }));
    }
    calm.extend(others);
    calm
}
