//! Tables of fixed and service costs: OR-Library `cap`, the single-source layout, and UflLib.

use super::super::Fix;
use super::super::report::Reading;
use super::words::Words;
use crate::problem::{Draft, Invalid, Kind, Metric, Model, Role, Site, Sourcing};

/// After a capacity and a fixed cost for each facility, a `cap` file has each customer's demand and costs. The
/// single-source layout has as many numbers: all the demands, and then each facility's costs.
pub fn cap(facilities: usize, customers: usize, words: &mut Words, reading: &mut Reading) -> Result<Draft, Invalid> {
    words.check_sites(facilities.saturating_add(customers))?;
    let (mut fixed, mut capacities) = (Vec::new(), Vec::new());
    for _ in 0..facilities {
        // The three largest files have the word "capacity" here, and UflLib has 0.
        capacities.push(words.next("a capacity", |word| Some(word.parse::<f64>().ok()))?);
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
    let is_single = order == Some(Fix::CostsByFacility);
    let (layout, costs, demands) = if is_single {
        ("a single-source file", by_customer(&numbers.split_off(customers), customers), numbers)
    } else {
        let rows = || numbers.chunks(facilities + 1);
        ("an OR-Library cap file", rows().map(|row| row[1..].to_vec()).collect(), rows().map(|row| row[0]).collect())
    };
    let has_capacities = capacities.iter().any(|&capacity| capacity != Some(0.0));
    if !has_capacities || !uses_capacities(name, layout, is_single, reading) {
        return Ok(fixed_charge(&fixed, costs));
    }
    let mut draft = fixed_charge(&fixed, for_one_unit(costs, &demands));
    for (site, capacity) in draft.sites.iter_mut().zip(capacities) {
        let complaint = "has a word in place of its capacities: replace each with the number to use, such as 8000";
        site.capacity = Some(capacity.ok_or_else(|| Invalid::new(name, complaint))?);
    }
    draft.sites[facilities..].iter_mut().zip(demands).for_each(|(site, demand)| site.demand = demand);
    draft.model =
        Model { sourcing: if is_single { Sourcing::Single } else { Sourcing::Split }, ..Model::new(Kind::Network) };
    Ok(draft)
}

/// By the user's answer, or else the model that is asked for, or else by what the layout is known for.
pub fn uses_capacities(name: &str, layout: &str, is_usual: bool, reading: &mut Reading) -> bool {
    let mut fixes = [Fix::UseCapacity, Fix::IgnoreCapacity];
    if !reading.choices.has_flows().unwrap_or(is_usual) {
        fixes.reverse();
    }
    let is_used = reading.chosen(&fixes).unwrap_or(fixes[0]) == Fix::UseCapacity;
    let how = if is_used {
        "as a network with its capacities"
    } else {
        "without its capacities, so its optimum may be below the published one"
    };
    reading.assume(format!("{name} is {layout}, and was read {how}."), &fixes);
    is_used
}

/// The files give the cost of a customer's whole demand.
pub fn for_one_unit(mut costs: Vec<Vec<f64>>, demands: &[f64]) -> Vec<Vec<f64>> {
    for (row, demand) in costs.iter_mut().zip(demands).filter(|(_, demand)| **demand > 0.0) {
        row.iter_mut().for_each(|cost| *cost /= demand);
    }
    costs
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
