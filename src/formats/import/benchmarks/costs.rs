//! Tables of fixed and service costs: OR-Library `cap`, the single-source layout, and UflLib.

use super::super::Fix;
use super::super::report::Reading;
use super::words::Words;
use crate::problem::{Draft, Invalid, Kind, Metric, Model, Role, Site};

/// After a capacity and a fixed cost for each facility, a `cap` file has each customer's demand and costs. The
/// single-source layout has as many numbers: all the demands, and then each facility's costs.
pub fn cap(facilities: usize, customers: usize, words: &mut Words, reading: &mut Reading) -> Result<Draft, Invalid> {
    words.check_sites(facilities.saturating_add(customers))?;
    let (mut fixed, mut has_capacities) = (Vec::new(), false);
    for _ in 0..facilities {
        // The three largest files have the word "capacity" here, and UflLib has 0.
        has_capacities |= words.next("a capacity", |word| Some(word.parse() != Ok(0.0)))?;
        fixed.push(words.cost()?);
    }
    let order = order(facilities, customers, words.clone());
    let (name, mut numbers) = (words.name, words.costs((facilities + 1) * customers)?);
    let order = order.or_else(|| {
        let text = format!(
            "{name}: its lines do not show whether costs are listed by customer, as in an OR-Library cap file, or by \
             facility, as in the single-source layout."
        );
        reading.ask(text, &[Fix::CostsByCustomer, Fix::CostsByFacility])
    });
    let (layout, costs) = if order == Some(Fix::CostsByFacility) {
        ("a single-source file", by_customer(&numbers.split_off(customers), customers))
    } else {
        ("an OR-Library cap file", numbers.chunks(facilities + 1).map(|row| row[1..].to_vec()).collect())
    };
    if has_capacities {
        reading.note(format!(
            "{name} was read as {layout}, without its capacities, so its optimum may be below the published one."
        ));
    }
    Ok(fixed_charge(&fixed, costs))
}

/// Goes by where the lines break.
fn order(facilities: usize, customers: usize, mut words: Words) -> Option<Fix> {
    let breaks = std::iter::from_fn(|| Some(words.word()?.1));
    let starts: Vec<bool> = breaks.take((facilities + 1) * customers).collect();
    let breaks_at = |first: usize, step: usize| starts.iter().skip(first).step_by(step.max(1)).all(|&start| start);
    let has_lone_demands = breaks_at(1, facilities + 1) && !breaks_at(0, 1);
    match (breaks_at(0, facilities + 1), breaks_at(0, customers)) {
        (true, fits_other) if !fits_other || has_lone_demands || customers == 1 => Some(Fix::CostsByCustomer),
        (false, true) => Some(Fix::CostsByFacility),
        _ => None,
    }
}

/// UflLib's simple layout: each facility's number, fixed cost, and cost for every customer.
pub fn ufllib(facilities: usize, customers: usize, words: &mut Words) -> Result<Draft, Invalid> {
    words.check_sites(facilities.saturating_add(customers))?;
    let (mut fixed, mut costs) = (Vec::new(), Vec::new());
    for number in 1..=facilities {
        words.next(&format!("the facility's number, {number}"), |word| (word.parse() == Ok(number)).then_some(()))?;
        fixed.push(words.cost()?);
        costs.append(&mut words.costs(customers)?);
    }
    Ok(fixed_charge(&fixed, by_customer(&costs, customers)))
}

fn by_customer(by_facility: &[f64], customers: usize) -> Vec<Vec<f64>> {
    (0..customers).map(|customer| by_facility.iter().skip(customer).step_by(customers).copied().collect()).collect()
}

/// A cost in these files is for a customer's whole demand, so each customer gets a demand of 1.
fn fixed_charge(fixed: &[f64], costs: Vec<Vec<f64>>) -> Draft {
    let facility = |(&fixed_cost, number): (&f64, usize)| Site {
        fixed_cost,
        demand: 0.0,
        demand_probability: 0.0,
        ..Site::new(format!("Facility {number}"))
    };
    let customer = |number| Site { role: Role::Customer, ..Site::new(format!("Customer {number}")) };
    let sites: Vec<Site> = fixed.iter().zip(1..).map(facility).chain((1..=costs.len()).map(customer)).collect();
    let (rows, columns) = (Some((fixed.len()..sites.len()).collect()), Some((0..fixed.len()).collect()));
    Draft::new(Metric { rows, columns, ..Metric::matrix(costs) }, sites, Model::new(Kind::FixedCharge))
}
