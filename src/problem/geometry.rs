//! Distances between sites, and the plane around each site in which its neighbourhood lies.
//!
//! On the globe, a site's plane is the azimuthal equidistant projection centred on it, with x east and y north.
//! Distances from the site itself are exact there, so a shrinking neighbourhood makes no jump.

use super::{MetricKind, Neighbourhood, Norm, Point, Problem, Region, Site, dot, lesser, minus, plus, times};

pub(super) fn point_of(site: &Site, kind: MetricKind) -> Point {
    match kind {
        MetricKind::GreatCircle => unit_vector(site.lon.unwrap_or(0.0), site.lat.unwrap_or(0.0)),
        _ => [site.x, site.y, site.z].map(|part| part.unwrap_or(0.0)),
    }
}

pub(super) fn unit_vector(lon: f64, lat: f64) -> Point {
    let (lon, lat) = (lon.to_radians(), lat.to_radians());
    [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()]
}

pub(super) fn angle_between(a: Point, b: Point) -> f64 {
    2.0 * lesser(Norm::EUCLIDEAN.length(minus(a, b)) / 2.0, 1.0).asin()
}

/// East and north at a point of the unit sphere.
fn compass(up: Point) -> [Point; 2] {
    let across = (up[0] * up[0] + up[1] * up[1]).sqrt();
    let east = if across > 0.0 { [-up[1] / across, up[0] / across, 0.0] } else { [0.0, 1.0, 0.0] };
    [east, [-up[2] * east[1], up[2] * east[0], across]]
}

impl Problem {
    /// The distance from a customer to a facility that stands on its site. Infinite where there is no route.
    #[inline]
    pub fn distance(&self, customer: usize, facility: usize) -> f64 {
        if let Some(table) = &self.table {
            return table.distance(customer, facility);
        }
        self.distance_between(self.points[customer], self.points[facility])
    }

    /// A site's planar coordinates, or its unit vector from the earth's centre.
    #[inline]
    pub(crate) fn point(&self, site: usize) -> Point {
        self.points[site]
    }

    /// The same for `[x, y]`, `[x, y, z]` or `[lon, lat]`.
    pub(crate) fn point_at(&self, coordinates: &[f64]) -> Point {
        let point: Point = std::array::from_fn(|axis| coordinates.get(axis).copied().unwrap_or(0.0));
        if self.on_globe() { unit_vector(point[0], point[1]) } else { point }
    }

    /// The other way round.
    pub(crate) fn coordinates_of(&self, [x, y, z]: Point) -> Vec<f64> {
        if self.on_globe() {
            return vec![y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()];
        }
        [x, y, z][..if z == 0.0 && self.dimensions() == 2 { 2 } else { 3 }].to_vec()
    }

    #[inline]
    pub(crate) fn distance_between(&self, from: Point, to: Point) -> f64 {
        self.metric.travelled(if self.on_globe() {
            self.metric.earth_radius() * angle_between(from, to)
        } else {
            self.metric.norm.length(minus(from, to))
        })
    }

    /// Two sites that are no farther apart than this distance differ by less than the result in each coordinate of
    /// their [points](Self::point).
    pub(crate) fn reach_along_an_axis(&self, distance: f64) -> f64 {
        if self.table.is_some() {
            return f64::INFINITY;
        }
        let straight = (distance + f64::from(self.metric.rounding.is_some())) / self.metric.circuity;
        (1.0 + 1e-6) * straight / if self.on_globe() { self.metric.earth_radius() } else { 1.0 }
    }

    pub(crate) fn has_route(&self, customer: usize, facility: usize) -> bool {
        self.table.as_ref().is_none_or(|table| table.distance(customer, facility).is_finite())
    }

    /// The largest distance that is given, if some pair of sites has no route.
    pub(crate) fn longest_route_if_gaps(&self) -> Option<f64> {
        self.table.as_ref().filter(|table| table.has_gaps).map(|table| table.longest)
    }

    /// Whether each of these sites has a route to every site that may open.
    pub(crate) fn has_every_route(&self, sites: impl IntoIterator<Item = usize>) -> bool {
        let candidates = self.candidates();
        let reaches_all = |customer: usize| candidates.iter().all(|&site| self.has_route(customer, site));
        self.longest_route_if_gaps().is_none() || sites.into_iter().all(reaches_all)
    }

    pub(crate) fn on_globe(&self) -> bool {
        self.metric.kind == MetricKind::GreatCircle
    }

    /// The norm that measures distance within a site's plane.
    pub(crate) fn norm(&self) -> Norm {
        if self.on_globe() { Norm::EUCLIDEAN } else { self.metric.norm }
    }

    pub(crate) fn dimensions(&self) -> usize {
        if !self.on_globe() && self.sites.iter().any(|site| site.z.is_some()) { 3 } else { 2 }
    }

    /// Where a customer lies in a site's plane.
    pub(crate) fn offset(&self, site: usize, customer: usize) -> Point {
        self.offset_of_point(site, self.points[customer])
    }

    /// Where `[x, y]`, `[x, y, z]` or `[lon, lat]` lies in a site's plane.
    #[doc(hidden)]
    pub fn to_plane(&self, site: usize, coordinates: &[f64]) -> [f64; 3] {
        self.offset_of_point(site, self.point_at(coordinates))
    }

    fn offset_of_point(&self, site: usize, point: Point) -> Point {
        let origin = self.points[site];
        let chord = minus(point, origin);
        if !self.on_globe() {
            return chord;
        }
        let [east, north] = compass(origin).map(|axis| dot(axis, chord));
        let (distance, across) = (self.metric.earth_radius() * angle_between(origin, point), east.hypot(north));
        if across > 0.0 { [distance * east / across, distance * north / across, 0.0] } else { [0.0, distance, 0.0] }
    }

    /// The coordinates of a point of a site's plane.
    #[doc(hidden)]
    pub fn from_plane(&self, site: usize, offset: [f64; 3]) -> Vec<f64> {
        let origin = self.points[site];
        if !self.on_globe() {
            return self.coordinates_of(plus(origin, offset));
        }
        let distance = Norm::EUCLIDEAN.length(offset);
        if distance == 0.0 {
            return [self.sites[site].lon, self.sites[site].lat].map(Option::unwrap_or_default).to_vec();
        }
        let [east, north] = compass(origin);
        let heading = plus(times(east, offset[0] / distance), times(north, offset[1] / distance));
        let (sine, cosine) = (distance / self.metric.earth_radius()).sin_cos();
        self.coordinates_of(plus(times(origin, cosine), times(heading, sine)))
    }

    /// A site's neighbourhood, in its plane.
    pub(crate) fn region(&self, site: usize) -> Region {
        let hull =
            |vertices: &Vec<[f64; 2]>| Region::polygon(vertices.iter().map(|vertex| self.to_plane(site, vertex)));
        match &self.sites[site].neighbourhood {
            None => Region::Ball { radius: 0.0, norm: Norm::EUCLIDEAN },
            Some(Neighbourhood::Ball { radius, norm }) => Region::Ball { radius: *radius, norm: *norm },
            Some(Neighbourhood::Polygon { vertices }) => hull(vertices),
            Some(Neighbourhood::Union { pieces }) => Region::union(pieces.iter().map(hull).collect()),
        }
    }
}
