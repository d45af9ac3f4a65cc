//! The textbook program, with the strong links between shares and sites.

use super::Network;
use crate::problem::Role;
use crate::program::{Domain, Frame, Sum, name, sum};

pub fn textbook(network: &Network, frame: &mut Frame) {
    let (problem, mut cost) = (frame.problem, frame.fixed_costs());
    let (sites, domain) = (&problem.sites, if network.is_single { Domain::Whole(1) } else { Domain::NotNegative });
    let unit = frame.unit("demand", sites.iter().map(|site| site.demand));
    let total = sites.iter().map(|site| site.demand).sum::<f64>() / unit;
    let (mut loads, mut near) = (vec![Sum::default(); sites.len()], Sum::default());
    for customer in problem.customers() {
        let demand = sites[customer].demand;
        let links = frame.assignment(&name!("serve", customer), domain, |site| {
            problem.distance(customer, site) <= network.max_distance
        });
        cost = cost
            + frame.transport(customer, &links)
            + sum(links.iter().map(|link| link.share * (demand * sites[link.site].handling_cost)));
        links.iter().for_each(|link| loads[link.site].terms.push((link.share, demand / unit)));
        let nearby = links.iter().filter(|link| !network.is_far(problem.distance(customer, link.site)));
        near = near + sum(nearby.map(|link| link.share * (demand / unit)));
    }
    let plants: Vec<usize> = (0..sites.len()).filter(|&site| sites[site].role == Role::Plant).collect();
    let limit = |site: usize| sites[site].capacity.map(|capacity| capacity / unit).filter(|&capacity| capacity < total);
    for (site, open) in frame.sites.clone() {
        if let Some(capacity) = limit(site) {
            frame.program.at_most(name!("capacity", site), loads[site].clone(), open * capacity);
        }
        let mut supplied = Sum::default();
        for &plant in plants.iter().filter(|&&plant| problem.has_route(site, plant)) {
            let supply = frame.program.amount(name!("supply", plant, site));
            cost = cost
                + supply * (unit * (network.inbound_rate * problem.distance(site, plant) + sites[plant].handling_cost));
            supplied = supplied + supply;
            loads[plant].terms.push((supply, 1.0));
        }
        if !plants.is_empty() {
            frame.program.equal(name!("balance", site), supplied, loads[site].clone());
        }
    }
    for (plant, capacity) in plants.into_iter().filter_map(|plant| Some((plant, limit(plant)?))) {
        frame.program.at_most(name!("capacity", plant), loads[plant].clone(), capacity);
    }
    if network.service_share > 0.0 {
        frame.program.at_most("service", network.service_share * total, near);
    }
    frame.program.set_objective(cost);
}
