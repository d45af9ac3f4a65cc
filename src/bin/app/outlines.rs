//! State and country outlines, read from the TopoJSON files that ship with the page.

use serde::Deserialize;
use serde_json::Value;

use crate::svg::{Xy, apart, encloses};

/// A state or a country.
pub struct Area {
    pub name: String,
    /// As `[lon, lat]`.
    pub rings: Vec<Vec<Xy>>,
}

impl Area {
    /// In degrees.
    pub fn comes_within(&self, at: Xy, distance: f64) -> bool {
        self.rings.iter().flatten().any(|&point| apart(point, at) <= distance)
    }

    pub fn contains(&self, at: Xy) -> bool {
        self.rings.iter().any(|ring| encloses(ring, at))
    }
}

#[derive(Deserialize)]
struct Topology {
    transform: Transform,
    arcs: Vec<Vec<Xy>>,
    objects: Value,
}

#[derive(Deserialize)]
struct Transform {
    scale: Xy,
    translate: Xy,
}

/// Fetches `states`, `neighbours` or `countries`.
pub async fn load(name: &str) -> Option<Vec<Area>> {
    let text = crate::browser::fetch_text(&format!("outlines/{name}.json")).await?;
    let Topology { transform, mut arcs, objects } = sitelab::internal::json::parse(&text).ok()?;
    for arc in &mut arcs {
        let mut sum = [0.0; 2];
        for point in arc {
            sum = [0, 1].map(|axis| sum[axis] + point[axis]);
            *point = [0, 1].map(|axis| sum[axis] * transform.scale[axis] + transform.translate[axis]);
        }
    }
    let area = |geometry: &Value| {
        let mut rings = Vec::new();
        collect_rings(&geometry["arcs"], &arcs, &mut rings);
        Area { name: geometry["properties"]["name"].as_str().unwrap_or_default().to_owned(), rings }
    };
    Some(objects[name]["geometries"].as_array()?.iter().map(area).collect())
}

/// A ring is a list of arcs' indices, where a negative one means that arc backwards.
fn collect_rings(nested: &Value, arcs: &[Vec<Xy>], rings: &mut Vec<Vec<Xy>>) {
    let mut ring = Vec::new();
    for part in nested.as_array().into_iter().flatten() {
        match part.as_i64() {
            Some(index @ 0..) => ring.extend(&arcs[index as usize]),
            Some(index) => ring.extend(arcs[!index as usize].iter().rev()),
            None => collect_rings(part, arcs, rings),
        }
    }
    rings.extend((!ring.is_empty()).then_some(ring));
}
