//! The bound for many sites, whose neighbourhoods overlap too much to be worth a cell each.
//!
//! One set of tiles covers them all. A facility in a tile costs each customer its distance to the tile, and the least
//! set-up of any site that reaches it. The tiles that hold the bound back are halved, and the sweep runs again.

use super::continuous::{ContinuousProblem, Facility, sites_of};
use super::heuristic::Explorer;
use crate::problem::{Norm, Point, Region, lowest, minus, plus, sort_by_score, times};
use crate::search::profile::{Curve, Places, Sweep};
use crate::search::{Search, SiteBounds, local};

const FIRST_TILES: usize = 500;
const MOST_TILES: usize = 4_000;
/// Tiny neighbourhoods never fill the allowance of tiles, however often they are halved.
const MOST_HALVINGS: usize = 24;
const MOST_SWEEPS: usize = 8;

/// A box in the plane of the first site.
struct Tile {
    ends: [Point; 2],
    /// The ball around the box, with its centre as the problem holds points.
    ball: (Point, f64),
    /// The free sites whose neighbourhoods may reach it.
    sites: Vec<u16>,
}

struct Tiling<'a> {
    continuous: &'a ContinuousProblem<'a>,
    /// How far each site's facility can stray.
    reaches: Vec<f64>,
    tiles: Vec<Tile>,
}

pub fn bound(continuous: &ContinuousProblem, site_bounds: &SiteBounds, search: &mut Search) -> Option<()> {
    let (problem, factors) = (continuous.problem, &continuous.factors);
    let customers: Vec<usize> = (0..continuous.sites()).filter(|&customer| factors[customer] > 0.0).collect();
    let (best, (mut slots, mut costs)) = (search.best()?, Default::default());
    continuous.allocate(&continuous.layout_from(&best.open, Some(best)), &mut slots, &mut costs);
    let (curve, largest) = (Curve::of_ranks(&continuous.weights.by_rank), costs.into_iter().fold(0.0, f64::max));
    let mut sweep = Sweep::new(&curve, vec![1.0; customers.len()], largest)?;
    let (mut tiling, mut explorer) = (Tiling::new(continuous, site_bounds)?, Explorer::new(continuous, site_bounds));
    let (pins, count) = (site_bounds.required(), site_bounds.count?);
    let cheapest = |sites: &[u16]| sites.iter().map(|&site| continuous.fixed[usize::from(site)]).reduce(f64::min);
    for _ in 0..MOST_SWEEPS {
        // After the tiles come the pinned sites, then places that serve no one: a tile's second facility adds nothing.
        let tiles = &tiling.tiles;
        let pinned = pins.iter().map(|&site| (problem.point(site), tiling.reaches[site]));
        let balls: Vec<(Point, f64)> = tiles.iter().map(|tile| tile.ball).chain(pinned).collect();
        let mut fixed: Vec<f64> = tiles.iter().filter_map(|tile| cheapest(&tile.sites)).collect();
        let idle = fixed.iter().copied().reduce(f64::min)?;
        fixed.extend(pins.iter().map(|&site| continuous.fixed[site]));
        fixed.resize(tiles.len() + count, idle);
        let lower = (0..fixed.len()).map(|place| (tiles.len()..balls.len()).contains(&place).into()).collect();
        let bounds = SiteBounds { lower, upper: vec![1; fixed.len()], count: Some(count) };
        let cost = |customer: usize, place: usize| {
            let Some(&(centre, radius)) = balls.get(place) else { return f64::INFINITY };
            let beyond = tiling.apart(problem.point(customers[customer]), centre) - radius;
            if beyond > 0.0 { factors[customers[customer]] * beyond } else { 0.0 }
        };
        let mut layouts = Vec::new();
        let slack =
            sweep.run(&Places { cost: &cost, fixed: &fixed, bounds: &bounds }, search, &mut |open, search| {
                let mut layout = tiling.layout(open, site_bounds);
                explorer.settle(&mut layout, 0.5, search);
                let cost = explorer.settle(&mut layout, 0.1, search);
                continuous.offer(&layout, search);
                layouts.push((layout, cost));
            })?;
        if let Some((mut layout, _)) = lowest(layouts) {
            explorer.descend(&mut layout, search);
        }
        if tiles.len() >= MOST_TILES || search.is_proved() {
            break;
        }
        tiling.refine(&slack);
    }
    Some(())
}

impl<'a> Tiling<'a> {
    /// `None` if no site is free.
    fn new(continuous: &'a ContinuousProblem, site_bounds: &SiteBounds) -> Option<Self> {
        let (problem, norm, dimensions) = (continuous.problem, continuous.norm, continuous.problem.dimensions());
        let reach = |region: &Region| match region {
            Region::Ball { radius, norm: own } if *own == norm => *radius,
            Region::Ball { .. } => norm.length(region.bounds(dimensions)[1]),
            _ => region.corners().map(|corner| norm.length(corner)).fold(0.0, f64::max),
        };
        let mut tiling =
            Self { continuous, reaches: continuous.regions.iter().map(reach).collect(), tiles: Vec::new() };
        let farthest = |site: usize| norm.length(problem.offset(0, site)) + tiling.reaches[site];
        let width = site_bounds.free().map(farthest).reduce(f64::max)?;
        let sites: Vec<u16> = site_bounds.free().map(|site| site as u16).collect();
        tiling.tiles.extend(tiling.tile(Region::Ball { radius: width, norm }.bounds(dimensions), &sites));
        for _ in 0..MOST_HALVINGS {
            if tiling.tiles.len() < FIRST_TILES {
                tiling.tiles = tiling.tiles.iter().flat_map(|tile| tiling.halves(tile)).collect();
            }
        }
        Some(tiling)
    }

    /// No more than the distance between two points. On the globe, no site's plane shortens that.
    #[inline(always)]
    fn apart(&self, from: Point, to: Point) -> f64 {
        let (problem, straight) = (self.continuous.problem, self.continuous.norm.length(minus(from, to)));
        // The first terms of an arc by its chord.
        let arc = || problem.metric.earth_radius() * straight * (1.0 + straight * straight * (1.0 / 24.0));
        if problem.on_globe() { arc() } else { straight }
    }

    /// `None` if none of the sites reaches it.
    fn tile(&self, ends: [Point; 2], sites: &[u16]) -> Option<Tile> {
        let (problem, middle) = (self.continuous.problem, times(plus(ends[0], ends[1]), 0.5));
        let centre = problem.point_at(&problem.from_plane(0, middle));
        // The margin is for rounding, which would otherwise lose a site on a corner.
        let rounding = 1e-12 * (Norm::MAX.length(middle) + self.apart(centre, Point::default()));
        let radius = self.continuous.norm.length(minus(ends[1], middle)) * (1.0 + 1e-9) + rounding;
        let reaches = |site: usize| self.apart(problem.point(site), centre) <= radius + self.reaches[site];
        let sites: Vec<u16> = sites.iter().copied().filter(|&site| reaches(site.into())).collect();
        (!sites.is_empty()).then_some(Tile { ends, ball: (centre, radius), sites })
    }

    /// Across its longest side.
    fn halves(&self, tile: &Tile) -> impl Iterator<Item = Tile> + use<> {
        let [low, high] = tile.ends;
        let (axis, _) = lowest(minus(low, high).into_iter().enumerate()).unwrap_or_default();
        let (mut top, mut bottom) = (high, low);
        top[axis] = (low[axis] + high[axis]) / 2.0;
        bottom[axis] = top[axis];
        [[low, top], [bottom, high]].map(|ends| self.tile(ends, &tile.sites)).into_iter().flatten()
    }

    /// Quarters the tiles with the least slack.
    fn refine(&mut self, slack: &[f64]) {
        let mut ranked: Vec<(Tile, &f64)> = std::mem::take(&mut self.tiles).into_iter().zip(slack).collect();
        sort_by_score(&mut ranked, |tile| *tile.1);
        let kept = ranked.split_off(ranked.len().div_ceil(4));
        let halves: Vec<Tile> = ranked.iter().flat_map(|(tile, _)| self.halves(tile)).collect();
        let quarters = halves.iter().flat_map(|half| self.halves(half));
        self.tiles = quarters.chain(kept.into_iter().map(|(tile, _)| tile)).collect();
    }

    /// Real facilities, as near to the middles of these tiles as they may stand.
    fn layout(&self, places: &[usize], site_bounds: &SiteBounds) -> Vec<Facility> {
        let (continuous, problem) = (self.continuous, self.continuous.problem);
        let mut layout = continuous.layout_from(&site_bounds.required(), None);
        for tile in places.iter().filter_map(|&place| self.tiles.get(place)) {
            let (middle, taken) = (problem.coordinates_of(tile.ball.0), sites_of(&layout));
            let spare = tile.sites.iter().map(|&site| usize::from(site)).filter(|site| !taken.contains(site));
            let scored = spare.map(|site| {
                let wanted = problem.to_plane(site, &middle);
                // The site with the most room to spare leaves the facility free to settle.
                let miss = continuous.norm.length(wanted) - self.reaches[site];
                (continuous.facility(site, wanted), continuous.fixed[site] + miss * if miss > 0.0 { 1.0 } else { 1e-6 })
            });
            layout.extend(lowest(scored).map(|(facility, _)| facility));
        }
        let rest = local::filled(site_bounds, sites_of(&layout)).split_off(layout.len());
        [layout, continuous.layout_from(&rest, None)].concat()
    }
}
