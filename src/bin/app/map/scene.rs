//! Where everything is on the map, in pixels before panning. Drawing and pointing both go by it.

use std::sync::Arc;

use sitelab::internal::{demands, editing, span};
use sitelab::{MetricKind, Neighbourhood, Plan, Problem, Role, Site};

use super::projection::Projection;
use crate::models::{self, Family};
use crate::state::{Marks, ParentPlan, Shown, Traffic, Watched};
use crate::svg::{Xy, apart};

/// With more sites than this, only the neighbourhoods of open and selected sites are drawn.
const MOST_NEIGHBOURHOODS: usize = 160;
const PLANT_SIZE: f64 = 11.0;

pub struct Scene {
    pub problem: Arc<Problem>,
    /// It may be for a slightly older problem, but has the same sites.
    pub shown: Option<Arc<Shown>>,
    pub selected: Option<usize>,
    pub scenario: usize,
    pub marks: Marks,
    /// Another plan to mark, with its letter and what it is.
    pub rival: Option<(Plan, &'static str, &'static str)>,
    pub parent: Option<Arc<ParentPlan>>,
    pub watched: Option<Arc<Watched>>,
    pub projection: Arc<Projection>,
    pub scale: f64,
    /// Scales marks and labels.
    pub emphasis: f64,
    /// The corners of what Fit shows, which labels try to stay inside.
    pub frame: [Xy; 2],
    pub spots: Vec<Xy>,
    pub demands: Vec<f64>,
    pub radii: Vec<f64>,
    /// For each open site, where its DC stands.
    pub stands: Vec<Option<Xy>>,
}

impl Scene {
    pub fn new(
        problem: Arc<Problem>,
        shown: Option<Arc<Shown>>,
        projection: Arc<Projection>,
        scale: f64,
        emphasis: f64,
    ) -> Self {
        // Until the answer comes, the old plan can only be drawn on the old sites.
        let outdated = shown.as_ref().filter(|shown| shown.problem.sites.len() != problem.sites.len());
        let problem = outdated.map_or(problem, |shown| shown.problem.clone());
        let spots: Vec<Xy> =
            projection.sites(&problem).into_iter().map(|world| world.map(|part| part * scale)).collect();
        let demands = demands(&problem, shown.as_ref().map_or(0, |shown| shown.scenario));
        // A share cannot be read from the smallest dots.
        let smallest = if spots.len() > 300 { 1.6 } else { 3.0 }
            * if models::of(problem.model.kind).has_rivals() { 1.7 } else { 1.0 };
        let largest = demands.iter().fold(f64::MIN_POSITIVE, |largest, &demand| largest.max(demand));
        let room = if demands.iter().all(|&demand| demand == largest || demand == 0.0) { 2.0 } else { 11.0 };
        // Where only the chance of calling matters, each site is a pie of the same size.
        let pie = models::of(problem.model.kind)
            .shows_chances_of_calling()
            .then_some((55.0 / (spots.len() as f64).sqrt()).clamp(3.0, 8.0));
        let radius = |(site, demand): (&Site, &f64)| match site.role {
            role if role.is_outsider() && (role == Role::Plant || *demand == 0.0) => emphasis * PLANT_SIZE,
            _ => emphasis * pie.unwrap_or(smallest + room * (demand / largest).sqrt()),
        };
        let radii = problem.sites.iter().zip(&demands).map(radius).collect();
        let stands = vec![None; spots.len()];
        let mut scene = Self {
            problem,
            shown,
            selected: None,
            scenario: 0,
            marks: Marks::default(),
            rival: None,
            parent: None,
            watched: None,
            projection,
            scale,
            emphasis,
            frame: [[0.0; 2]; 2],
            spots,
            demands,
            radii,
            stands,
        };
        if let Some(shown) = scene.shown.clone() {
            for (slot, &site) in shown.plan.open.iter().enumerate() {
                let position = shown.plan.positions.get(slot).filter(|_| scene.places_facilities());
                scene.stands[site] = Some(position.map_or(scene.spots[site], |at| scene.pixel([at[0], at[1]])));
            }
        }
        scene
    }

    pub fn family(&self) -> &'static dyn Family {
        models::of(self.problem.model.kind)
    }

    pub fn pixel(&self, coordinates: Xy) -> Xy {
        self.projection.project(coordinates).map(|part| part * self.scale)
    }

    pub fn pixels(&self, coordinates: Vec<Xy>) -> Vec<Xy> {
        coordinates.into_iter().map(|at| self.pixel(at)).collect()
    }

    /// The coordinates under a pixel, with no more digits than a pixel can tell.
    pub fn locate(&self, pixel: Xy) -> Xy {
        let [here, beside] =
            [pixel, pixel.map(|part| part + 1.0)].map(|at| self.projection.locate(at.map(|part| part / self.scale)));
        let digits = 10_f64.powf((-(here[1] - beside[1]).abs().max(1e-12).log10()).ceil() + 1.0);
        here.map(|part| (part * digits).round() / digits)
    }

    /// Whether it may open, and has no demand of its own.
    pub fn is_bare_candidate(&self, site: usize) -> bool {
        self.demands[site] == 0.0 && matches!(self.problem.sites[site].role, Role::Candidate | Role::Open)
    }

    pub fn has_failed(&self, site: usize) -> bool {
        self.shown.as_ref().is_some_and(|shown| shown.failed.contains(&site))
    }

    /// The shown plan's flows, if it has a DC and its model has flows.
    pub fn traffic(&self) -> Option<&Traffic> {
        self.shown.as_ref().filter(|shown| !shown.plan.open.is_empty())?.traffic.as_ref()
    }

    pub fn marker_size(&self) -> f64 {
        self.emphasis * if self.facilities().nth(40).is_some() { 7.0 } else { 11.5 }
    }

    /// The open sites, and where each one's DC stands.
    pub fn facilities(&self) -> impl Iterator<Item = (usize, Xy)> {
        self.stands.iter().enumerate().filter_map(|(site, stands)| Some((site, (*stands)?)))
    }

    /// The sites that the simpler model opens and this plan does not. A kept plan or a student's takes their place.
    pub fn parents_sites(&self) -> impl Iterator<Item = usize> {
        let open = self.parent.iter().filter(|_| self.rival.is_none()).flat_map(|parent| &parent.open).copied();
        let is_apart = move |site: usize| self.stands.get(site) == Some(&None) || self.stands_apart(site);
        // A plan that only has fewer of the same sites would otherwise not be seen at all.
        let is_within = !open.clone().any(is_apart) && open.clone().count() < self.facilities().count();
        open.filter(move |&site| is_apart(site) || (is_within && site < self.stands.len()))
    }

    /// Whether distances on the map are the problem's, so that a radius can be drawn.
    pub fn has_true_distances(&self) -> bool {
        self.problem.metric.kind != MetricKind::Matrix
    }

    /// About this far around any point, as pixels. It is laid out in the plane of the nearest site.
    pub fn circle_around(&self, centre: Xy, radius: f64) -> Vec<Xy> {
        let away = |&site: &usize| apart(self.spots[site], self.pixel(centre));
        let site = (0..self.spots.len()).min_by(|a, b| away(a).total_cmp(&away(b))).unwrap_or(0);
        let [x, y, _] = self.problem.to_plane(site, &centre);
        let rim = (0..48).map(|step| (std::f64::consts::TAU * f64::from(step) / 48.0).sin_cos());
        rim.map(|(sine, cosine)| {
            self.pixel(editing::place(&self.problem, site, [x + radius * cosine, y + radius * sine]))
        })
        .collect()
    }

    /// A storm of size 1 reaches halfway across the map.
    pub fn storm_rim(&self, centre: Xy, size: f64) -> Vec<Xy> {
        if self.has_true_distances() {
            return self.circle_around(centre, 0.5 * size * span(&self.problem));
        }
        super::marks::arc(self.pixel(centre), 0.5 * size * super::projection::WORLD_SIZE * self.scale, 1.0)
    }

    /// Each scenario that has one, with its pixel.
    pub fn growth_points(&self) -> impl Iterator<Item = (usize, Xy)> {
        let scenarios = self
            .problem
            .scenarios
            .iter()
            .enumerate()
            .filter(|_| self.problem.model.kind.has_scenarios() && self.has_true_distances());
        scenarios.filter_map(|(index, scenario)| Some((index, self.pixel(scenario.growth_point?))))
    }

    /// Whether DCs are drawn at their own positions, rather than on their sites.
    pub fn places_facilities(&self) -> bool {
        self.has_neighbourhoods() || self.problem.model.kind.builds_anywhere()
    }

    /// Whether an open site is no more than a handle for a DC that stands elsewhere.
    pub fn stands_apart(&self, site: usize) -> bool {
        self.shown.as_ref().is_some_and(|shown| shown.stands_apart(site))
    }

    pub fn has_neighbourhoods(&self) -> bool {
        self.family().shows_neighbourhoods()
    }

    /// The neighbourhoods that are drawn, with their outlines.
    pub fn neighbourhoods(&self) -> impl Iterator<Item = (usize, Vec<Xy>)> {
        let is_drawn = move |&site: &usize| {
            let stands_out = self.stands[site].is_some() || self.selected == Some(site);
            self.has_neighbourhoods() && (stands_out || self.spots.len() <= MOST_NEIGHBOURHOODS)
        };
        let rings = |site: usize| editing::outlines(&self.problem, site).into_iter().map(move |ring| (site, ring));
        (0..self.spots.len()).filter(is_drawn).flat_map(rings).map(|(site, ring)| (site, self.pixels(ring)))
    }

    /// The selected site's handles: a polygon's vertices, one on the rim of a ball, or the top of a gauge.
    pub fn handles(&self) -> Vec<Xy> {
        if let Some(gauge) = self.gauges().find(|gauge| Some(gauge.site) == self.selected) {
            return vec![gauge.top];
        }
        let Some(site) = self.selected.filter(|_| self.has_neighbourhoods()) else { return Vec::new() };
        if let Some(Neighbourhood::Polygon { vertices }) = &self.problem.sites[site].neighbourhood {
            return self.pixels(vertices.clone());
        }
        let [x, y] = self.spots[site];
        let rim = self.pixel(editing::place(&self.problem, site, [editing::radius_of(&self.problem, site), 0.0]));
        // A tiny ball's handle stays clear of its site.
        vec![if apart(rim, [x, y]) < 24.0 { [x + 24.0, y] } else { rim }]
    }
}
