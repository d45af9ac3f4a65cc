//! Choosing the shape of a neighbourhood, at one site or at all.

use leptos::prelude::*;
use sitelab::internal::{editing, span};
use sitelab::{Neighbourhood, Norm, Problem};

use crate::panels::controls::{choice, stack, when};
use crate::panels::field::Field;
use crate::state::Store;

#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Ball(Norm),
    /// A ball of some other norm.
    Between,
    Polygon(usize),
    Other,
}

const SHAPES: [(Shape, &str); 8] = [
    (Shape::Ball(Norm::EUCLIDEAN), "Disc"),
    (Shape::Ball(Norm::MANHATTAN), "Diamond"),
    (Shape::Ball(Norm::MAX), "Square"),
    (Shape::Between, "In between"),
    (Shape::Polygon(3), "Triangle"),
    (Shape::Polygon(5), "Pentagon"),
    (Shape::Polygon(8), "Octagon"),
    (Shape::Other, "Other, or mixed"),
];

/// The one site, or else all of them.
fn sites(problem: &Problem, only: Option<usize>) -> impl Iterator<Item = usize> + use<> {
    (0..problem.sites.len()).filter(move |&site| only.is_none_or(|only| only == site))
}

fn shape_at(problem: &Problem, site: usize) -> Shape {
    match &problem.sites[site].neighbourhood {
        Some(Neighbourhood::Ball { norm, .. }) => Shape::Ball(*norm),
        Some(Neighbourhood::Polygon { vertices }) => Shape::Polygon(vertices.len()),
        Some(Neighbourhood::Union { .. }) => Shape::Other,
        _ => Shape::Ball(Norm::EUCLIDEAN),
    }
}

fn common_shape(problem: &Problem, only: Option<usize>) -> Shape {
    let shapes = sites(problem, only).map(|site| shape_at(problem, site));
    shapes.reduce(|a, b| if a == b { a } else { Shape::Other }).unwrap_or(Shape::Other)
}

fn reshape(problem: &Problem, draft: &mut sitelab::Draft, only: Option<usize>, shape: Shape) {
    let visible = 0.04 * span(problem);
    for site in sites(problem, only) {
        let radius = Some(editing::radius_of(problem, site)).filter(|&radius| radius > 0.0).unwrap_or(visible);
        draft.sites[site].neighbourhood = Some(match shape {
            Shape::Ball(norm) => Neighbourhood::Ball { radius, norm },
            Shape::Between => Neighbourhood::Ball { radius, norm: Norm(3.0) },
            Shape::Polygon(corners) => editing::regular_polygon(problem, site, radius, corners),
            Shape::Other => return,
        });
    }
}

pub fn picker(store: Store, label: &str, only: Option<usize>) -> AnyView {
    let shape = Memo::new(move |_| common_shape(&store.problem.get(), only));
    let listed = move || match shape.get() {
        shape if SHAPES.iter().any(|(listed, _)| *listed == shape) => shape,
        Shape::Ball(_) => Shape::Between,
        _ => Shape::Other,
    };
    // Once shown, the slider stays as it passes through the disc.
    let has_slider = Memo::new(move |had: Option<&bool>| {
        listed() == Shape::Between
            || (had == Some(&true) && matches!(shape.get(), Shape::Ball(norm) if norm != Norm::MAX))
    });
    let slider = move || {
        Field::new("Roundness", "τ: 1 is a diamond, 2 a disc").slider(1.0, 8.0, 0.1).edits(
            store,
            move |_| if let Shape::Ball(norm) = shape.get() { Some(norm.0) } else { None },
            move |draft, norm| reshape(&store.now(), draft, only, Shape::Ball(Norm(norm))),
        )
    };
    stack(vec![
        choice(label, &SHAPES, listed, move |shape| store.edit(|draft| reshape(&store.now(), draft, only, shape))),
        when(move || has_slider.get(), slider),
    ])
}
