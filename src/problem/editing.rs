//! Edits that touch several parts of a draft, and keep them in step.

use std::sync::Arc;

pub use super::scenario_editing::{add_scenario, remove_scenario, weigh_scenario};
use super::{
    Draft, Invalid, Kind, Matrix, MetricKind, Neighbourhood, Norm, PerSite, Problem, Region, Role, Site, sort_by_score,
    times,
};

/// How many points outline a ball. A multiple of eight, to hit the corners of squares and diamonds.
const OUTLINE_POINTS: usize = 64;

/// Whether sites are placed by `lat` and `lon`, rather than by `x` and `y`.
pub fn is_geographic(draft: &Draft) -> bool {
    match draft.metric.kind {
        MetricKind::GreatCircle => true,
        MetricKind::Planar => false,
        MetricKind::Matrix => draft.sites.iter().all(|site| site.lat.is_some() && site.lon.is_some()),
    }
}

/// Every site's `[lon, lat]` or `[x, y]`, if all have them.
pub fn coordinates(draft: &Draft) -> Option<Vec<[f64; 2]>> {
    let geographic = is_geographic(draft);
    draft.sites.iter().map(|site| Some(if geographic { [site.lon?, site.lat?] } else { [site.x?, site.y?] })).collect()
}

/// Sites can be added or moved only where distances follow from coordinates.
pub fn check_movable(draft: &Draft) -> Result<(), Invalid> {
    if draft.metric.kind == MetricKind::Matrix || draft.scenarios.iter().any(|scenario| scenario.distances.is_some()) {
        return Err(Invalid::new("Sites", "cannot be added or moved here: their distances come from a table"));
    }
    Ok(())
}

/// Whether there is a distance from any point of the map to the sites.
pub fn check_measurable(draft: &Draft) -> Result<(), Invalid> {
    if draft.metric.kind == MetricKind::Matrix {
        return Err(Invalid::new("A point between sites", "has no distances here: they come from a table"));
    }
    Ok(())
}

/// Moves a site, and its neighbourhood with it.
pub fn move_site(draft: &mut Draft, index: usize, to: [f64; 2]) {
    let geographic = is_geographic(draft);
    let site = &mut draft.sites[index];
    let axes = if geographic { [&mut site.lon, &mut site.lat] } else { [&mut site.x, &mut site.y] };
    for (axis, coordinate) in axes.into_iter().enumerate() {
        let shift = to[axis] - coordinate.replace(to[axis]).unwrap_or(to[axis]);
        site.neighbourhood.iter_mut().flat_map(Neighbourhood::vertices_mut).for_each(|vertex| vertex[axis] += shift);
    }
}

/// Adds a candidate site, in all else like the site of median demand.
pub fn add_site(draft: &mut Draft, at: [f64; 2]) {
    let mut by_demand: Vec<usize> = (0..draft.sites.len()).collect();
    sort_by_score(&mut by_demand, |&site| draft.sites[site].demand);
    let model = by_demand[by_demand.len() / 2];
    let name = unused_name(draft, "New site");
    draft.sites.push(Site { name, role: Role::Candidate, existing: false, ..draft.sites[model].clone() });
    move_site(draft, draft.sites.len() - 1, at);
    for_each_site_list(draft, |values| values.push(values[model]));
}

/// Adds a plant with no demand and no limit.
pub fn add_plant(draft: &mut Draft, at: [f64; 2]) {
    add_without_demand(draft, at, Role::Plant, unused_name(draft, "Plant"));
}

pub fn add_rival(draft: &mut Draft, at: [f64; 2]) {
    add_without_demand(draft, at, Role::Rival, unused_name(draft, "Rival"));
}

/// Adds a site that is pinned open, and has no demand.
pub fn add_pinned(draft: &mut Draft, name: String, at: [f64; 2]) {
    let is_taken = draft.sites.iter().any(|site| site.name == name);
    add_without_demand(draft, at, Role::Open, if is_taken { unused_name(draft, &name) } else { name });
}

fn add_without_demand(draft: &mut Draft, at: [f64; 2], role: Role, name: String) {
    let site = Site::new(name);
    draft.sites.push(Site { role, demand: 0.0, demand_probability: 0.0, z: draft.sites[0].z, ..site });
    move_site(draft, draft.sites.len() - 1, at);
    for_each_site_list(draft, |values| values.push(0.0));
}

fn unused_name(draft: &Draft, stem: &str) -> String {
    let taken = |name: &String| draft.sites.iter().any(|site| site.name == *name);
    (1..=draft.sites.len() + 1).map(|number| format!("{stem} {number}")).find(|name| !taken(name)).unwrap_or_default()
}

pub fn remove_site(draft: &mut Draft, index: usize) {
    draft.sites.remove(index);
    for_each_site_list(draft, |values| _ = values.remove(index));
    let metric = &mut draft.metric;
    let (row, column) = (unlist(&mut metric.rows, index), unlist(&mut metric.columns, index));
    metric.distances.iter_mut().for_each(|matrix| shrink(matrix, row, column));
    let own_tables = draft.scenarios.iter_mut().flat_map(|scenario| &mut scenario.distances);
    own_tables.for_each(|matrix| shrink(matrix, Some(index), Some(index)));
    let (model, sites) = (&mut draft.model, draft.sites.len());
    for set in model.hedge_sets.iter_mut().chain(model.hazards.iter_mut().map(|hazard| &mut hazard.sites)) {
        *set = set.iter().filter(|&&site| site != index).map(|&site| site - usize::from(site > index)).collect();
    }
    model.hedge_sets.retain(|set| !set.is_empty());
    model.hazards.retain(|hazard| !hazard.sites.is_empty());
    model.k = model.k.map(|k| k.min(sites));
    if let Some(weights) = &mut model.weights {
        weights.k = weights.k.map(|k| k.min(sites));
        weights.values.iter_mut().for_each(|values| values.truncate(sites));
    }
}

/// Takes a deleted site out of the list for one side of a table. Returns the place that it had there.
fn unlist(list: &mut Option<Vec<usize>>, site: usize) -> Option<usize> {
    let Some(list) = list else { return Some(site) };
    let place = list.iter().position(|&other| other == site);
    list.retain(|&other| other != site);
    list.iter_mut().for_each(|other| *other -= usize::from(*other > site));
    place
}

fn shrink(matrix: &mut Matrix, row: Option<usize>, column: Option<usize>) {
    let rows = Arc::make_mut(matrix);
    if let Some(row) = row {
        rows.remove(row);
    }
    if let Some(column) = column {
        rows.iter_mut().for_each(|row| _ = row.remove(column));
    }
}

/// Visits each of the scenarios' lists that has a value for each site.
fn for_each_site_list(draft: &mut Draft, mut change: impl FnMut(&mut Vec<f64>)) {
    for one in &mut draft.scenarios {
        change(&mut one.demand);
        for values in [
            &mut one.order_cost,
            &mut one.shipment_cost,
            &mut one.inbound_cost,
            &mut one.lead_time,
            &mut one.tooling_cost,
        ] {
            if let Some(PerSite::Each(values)) = values {
                change(values);
            }
        }
    }
}

/// How far a point is from a site, by the norm of the site's ball, or else in a straight line.
pub fn radius_through(problem: &Problem, site: usize, point: [f64; 2]) -> f64 {
    let [x, y, _] = problem.to_plane(site, &point);
    match problem.sites[site].neighbourhood {
        Some(Neighbourhood::Ball { norm, .. }) => norm.length([x, y, 0.0]),
        _ => x.hypot(y),
    }
}

/// The coordinates of a point of a site's plane, without height.
pub fn place(problem: &Problem, site: usize, [x, y]: [f64; 2]) -> [f64; 2] {
    let point = problem.from_plane(site, [x, y, 0.0]);
    [point[0], point[1]]
}

/// A ring of coordinates at one distance from a site.
pub fn ring(problem: &Problem, site: usize, radius: f64, norm: Option<Norm>) -> Vec<[f64; 2]> {
    let point = |step: usize| {
        let (y, x) = (std::f64::consts::TAU * step as f64 / OUTLINE_POINTS as f64).sin_cos();
        let scale = radius / norm.unwrap_or(problem.norm()).length([x, y, 0.0]);
        place(problem, site, [x * scale, y * scale])
    };
    (0..OUTLINE_POINTS).map(point).collect()
}

/// The boundary of a site's neighbourhood, as rings of coordinates.
pub fn outlines(problem: &Problem, site: usize) -> Vec<Vec<[f64; 2]>> {
    match &problem.sites[site].neighbourhood {
        Some(Neighbourhood::Ball { radius, norm }) if *radius > 0.0 => vec![ring(problem, site, *radius, Some(*norm))],
        Some(Neighbourhood::Polygon { vertices }) => vec![vertices.clone()],
        Some(Neighbourhood::Union { pieces }) => super::union::boundary(pieces),
        _ => Vec::new(),
    }
}

/// A ball's radius, or the distance to the farthest vertex.
pub fn radius_of(problem: &Problem, site: usize) -> f64 {
    match problem.region(site) {
        Region::Ball { radius, .. } => radius,
        region => region.corners().map(|[x, y, _]| x.hypot(y)).fold(0.0, f64::max),
    }
}

/// The site's neighbourhood, grown or shrunk about the site to this radius.
pub fn resized(problem: &Problem, site: usize, radius: f64) -> Neighbourhood {
    match &problem.sites[site].neighbourhood {
        Some(Neighbourhood::Ball { norm, .. }) => Neighbourhood::Ball { radius, norm: *norm },
        Some(shape) if radius > 0.0 => {
            let (mut shape, factor) = (shape.clone(), radius / radius_of(problem, site));
            for vertex in shape.vertices_mut() {
                let [x, y, _] = times(problem.to_plane(site, vertex), factor);
                *vertex = place(problem, site, [x, y]);
            }
            shape
        }
        _ => Neighbourhood::disc(radius),
    }
}

/// A regular polygon around a site.
pub fn regular_polygon(problem: &Problem, site: usize, radius: f64, corners: usize) -> Neighbourhood {
    let vertex = |corner: usize| {
        let (x, y) = (std::f64::consts::TAU * corner as f64 / corners as f64).sin_cos();
        place(problem, site, [radius * x, radius * y])
    };
    Neighbourhood::Polygon { vertices: (0..corners).map(vertex).collect() }
}

/// Whether the model charges each site its radius, as Blanco does.
pub fn charges_radius(problem: &Problem) -> bool {
    let is_radius =
        |(index, site): (usize, &Site)| (site.fixed_cost - radius_of(problem, index)).abs() <= 1e-6 * site.fixed_cost;
    problem.model.setup_costs && problem.sites.iter().enumerate().all(is_radius)
}

/// Carries an edit through to what depends on it: set-up costs that were the radii stay so, and a site's demand
/// in each scenario changes in step with its own.
pub fn with_dependants(before: &Problem, mut after: Problem) -> Problem {
    if charges_radius(before)
        && after.sites.iter().zip(&before.sites).all(|(new, old)| new.fixed_cost == old.fixed_cost)
    {
        for site in 0..after.sites.len() {
            after.draft.sites[site].fixed_cost = radius_of(&after, site);
        }
    }
    if after.sites.len() == before.sites.len() && after.scenarios == before.scenarios {
        let Draft { sites, scenarios, .. } = &mut after.draft;
        for (index, (new, old)) in
            sites.iter().zip(&before.sites).enumerate().filter(|(_, (new, old))| new.demand != old.demand)
        {
            for demand in scenarios.iter_mut().map(|scenario| &mut scenario.demand[index]) {
                *demand = if old.demand > 0.0 { (*demand / old.demand * new.demand).min(1e30) } else { new.demand };
            }
        }
    }
    after
}

/// The straight line between two `[lon, lat]`, in the problem's unit.
pub fn great_circle(problem: &Problem, [from, to]: [[f64; 2]; 2]) -> f64 {
    let [from, to] = [from, to].map(|[lon, lat]| super::geometry::unit_vector(lon, lat));
    problem.metric.earth_radius() * super::geometry::angle_between(from, to)
}

/// Names the money that costs are in, and converts nothing. Blank text means dollars.
pub fn set_currency(draft: &mut Draft, text: &str) {
    draft.currency = Some(text.trim().to_owned()).filter(|currency| !["", "$"].contains(&currency.as_str()));
}

/// Measures great circles on an earth of this radius, and converts every length and rate, so that costs stay.
pub fn change_unit(draft: &mut Draft, earth_radius: f64) {
    let factor = earth_radius / draft.metric.earth_radius();
    draft.metric.earth_radius = Some(earth_radius);
    draft.transport_rate /= factor;
    let model = &mut draft.model;
    if model.decay.is_some() {
        model.min_distance.get_or_insert(1.0);
    }
    let lengths = [&mut model.radius, &mut model.min_distance, &mut model.max_distance, &mut model.service_distance];
    lengths.into_iter().flatten().for_each(|length| *length *= factor);
    model.inbound_rate.iter_mut().for_each(|rate| *rate /= factor);
    for site in &mut draft.sites {
        if let Some(Neighbourhood::Ball { radius, .. }) = &mut site.neighbourhood {
            *radius *= factor;
        }
        // Set-up costs are added to distances, so they are lengths too.
        if draft.model.kind == Kind::OrderedMedian && draft.model.setup_costs {
            site.fixed_cost *= factor;
        }
    }
    for scenario in &mut draft.scenarios {
        scenario.transport_rate.iter_mut().for_each(|rate| *rate /= factor);
        let distances = scenario.distances.iter_mut().flat_map(|matrix| Arc::make_mut(matrix).iter_mut().flatten());
        distances.for_each(|distance| *distance *= factor);
    }
}
