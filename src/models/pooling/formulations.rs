//! Risk pooling, linearised for equal demands (Zhang §2.4), and the p-robust problems (Snyder 2003, §4.4).

use super::regret::regret_unit;
use super::scenario::ScenarioTerms;
use super::settings::RiskPooling;
use crate::problem::Problem;
use crate::program::{Domain, Formulation, Frame, Link, Sum, Var, name, size, sum};

pub fn strongest(settings: &RiskPooling, problem: &Problem) -> Formulation<RiskPooling> {
    let scenarios = settings.scenarios(problem);
    let pairs = problem.pairs() * scenarios.len() as f64;
    if scenarios.iter().any(|terms| terms.root.iter().any(|&root| root > 0.0)) {
        Formulation::new(["linearised", "Linearised", "Zhang §2.4"], by_scenarios, size(2.0 * pairs, 4.0))
            .needs(has_equal_demands(&scenarios), "needs equal demands: give every customer the same demand")
    } else {
        Formulation::new(["robust", "By scenarios", "Snyder §4.4"], by_scenarios, size(pairs, 4.0))
    }
}

/// Within each scenario, leaving out those without demand.
fn has_equal_demands(scenarios: &[ScenarioTerms]) -> bool {
    scenarios.iter().all(|terms| {
        let first = terms.demand.iter().find(|&&demand| demand > 0.0);
        terms.demand.iter().all(|demand| *demand == 0.0 || Some(demand) == first)
    })
}

fn by_scenarios(settings: &RiskPooling, frame: &mut Frame) {
    let (problem, fixed) = (frame.problem, frame.fixed_costs());
    let largest_regret = settings.is_minimax.then(|| frame.program.amount("regret"));
    let mut expected = fixed.clone();
    for (index, terms) in settings.scenarios(problem).iter().enumerate() {
        let cost = scenario_cost(frame, index, terms);
        expected = expected + cost.clone() * terms.weight;
        if let Some(optimum) = frame
            .known
            .scenario_optima
            .get(index)
            .and_then(|best| best.objective)
            .filter(|_| settings.measures_regret())
        {
            let total = cost + fixed.clone();
            let unit = frame.unit(&format!("the costs of scenario {index}"), total.coefficients());
            let (excess, full_regret) = ((total - optimum) / unit, regret_unit(optimum) / unit);
            if let Some(cap) = settings.max_regret {
                frame.program.at_most(name!("robust", index), excess.clone(), (cap + 1e-9) * full_regret);
            }
            if let Some(regret) = largest_regret {
                frame.program.at_most(name!("regret", index), excess, regret * full_regret);
            }
        }
    }
    frame.program.set_objective(largest_regret.map_or(expected, Sum::from));
}

/// All but the fixed costs.
fn scenario_cost(frame: &mut Frame, index: usize, terms: &ScenarioTerms) -> Sum {
    // A concave cost tempts a customer to split only if it is counted in whole customers.
    let domain = if terms.is_linear() { Domain::NotNegative } else { Domain::Whole(1) };
    let (mut cost, mut rows, mut demand) = (Sum::default(), Vec::<Vec<Link>>::new(), 0.0);
    for (customer, &wanted) in terms.demand.iter().enumerate().filter(|(_, wanted)| **wanted > 0.0) {
        let links = frame
            .assignment(&name!("serve", index, customer), domain, |site| terms.distance(customer, site).is_finite());
        let trip =
            |link: &Link| link.share * (wanted * terms.unit_cost(link.site, terms.distance(customer, link.site)));
        (cost, demand) = (cost + sum(links.iter().map(trip)), wanted);
        rows.push(links);
    }
    let mut by_site = vec![Vec::new(); terms.demand.len()];
    rows.iter().flatten().for_each(|link| by_site[link.site].push(link.share));
    for (site, open) in frame.sites.clone() {
        let members = by_site[site].iter().copied();
        if terms.root[site] > 0.0 {
            // With equal demands, the square root has one value for each number of customers (Z_jk).
            let sizes: Vec<(Var, f64)> = (1..=rows.len())
                .map(|size| (frame.program.binary(name!("pool", index, site, size)), size as f64))
                .collect();
            frame.program.at_most(name!("one_size", index, site), sum(sizes.iter().map(|size| size.0)), open);
            frame.program.equal(
                name!("size", index, site),
                sum(sizes.iter().map(|&(chosen, size)| chosen * size)),
                sum(members),
            );
            cost = cost + sum(sizes.iter().map(|&(chosen, size)| chosen * terms.site_cost(site, size * demand)));
        } else if terms.tooling[site] > 0.0 {
            let tooled = frame.program.binary(name!("tooled", index, site));
            members
                .enumerate()
                .for_each(|(row, share)| frame.program.at_most(name!("tools", index, site, row), share, tooled));
            cost = cost + tooled * terms.tooling[site];
        }
    }
    cost
}
