//! A small map of points that are not yet a problem, on which the user can point at a place.

use leptos::prelude::*;
use sitelab::internal::import::Dot;
use web_sys::{Element, PointerEvent};

use super::backdrop;
use super::camera::Camera;
use super::projection::Projection;
use crate::browser;
use crate::panels::controls::block;
use crate::state::Store;
use crate::svg::{Path, Svg, Xy, apart, fill, solid, stroke};
use crate::theme::Theme;

/// What is shown while no row has a place.
const WORLD: [Xy; 2] = [[-150.0, -45.0], [150.0, 65.0]];
/// A press that moves farther than this, in pixels, pans.
const SLIP: f64 = 5.0;
/// Around the points, as a share of their extent: a missing place often lies just beyond the others.
const SURROUNDINGS: f64 = 0.12;

#[derive(Clone, Default, PartialEq)]
pub struct Points {
    pub dots: Vec<Dot>,
    /// They are ringed.
    pub doubtful: Vec<Xy>,
    /// Where the user has put rows.
    pub placed: Vec<Xy>,
    pub is_planar: bool,
}

#[derive(Clone, Copy)]
struct Press {
    at: Xy,
    camera: Camera,
    has_panned: bool,
}

/// While `is_picking`, a click gives its coordinates to `pick`.
pub fn inset(store: Store, points: Memo<Points>, is_picking: Signal<bool>, pick: Callback<Xy>) -> AnyView {
    let element = NodeRef::new();
    let size = browser::size_of(element);
    let framed = Memo::new(move |_| {
        let points = points.read();
        // A far point would shrink the region that it is to be moved into.
        let is_framed = |at: &Xy| !(is_picking.get() && points.doubtful.contains(at));
        let framed: Vec<Xy> = points.dots.iter().map(|dot| dot.at).filter(is_framed).collect();
        (if framed.is_empty() { WORLD.to_vec() } else { framed }, points.is_planar)
    });
    let projection = Memo::new(move |_| framed.with(|(points, is_planar)| Projection::around(points, !is_planar)));
    let fitted = Memo::new(move |_| {
        let (projection, size) = (projection.read(), size.get());
        let sites: Vec<Xy> = framed.read().0.iter().map(|&at| projection.project(at)).collect();
        let camera = Camera::fitting([sites, projection.landmarks.clone()].concat(), size);
        let room = if projection.landmarks.is_empty() { 1.0 + 2.0 * SURROUNDINGS } else { 1.0 };
        camera.zoomed(1.0 / room, size.map(|length| length / 2.0))
    });
    let aimed = RwSignal::new(None);
    Effect::new(move || fitted.with(|_| aimed.set(None)));
    let camera = Memo::new(move |_| aimed.get().unwrap_or_else(|| fitted.get()));

    let land = Memo::new(move |_| {
        let (projection, atlas) = (projection.read(), store.view.atlas);
        if !projection.is_globe() {
            return String::new();
        }
        let countries = atlas.countries(&framed.read().0, projection.is_in_lower_48);
        backdrop::land(&projection, [&countries, &atlas.neighbours(), &atlas.states()], store.view.theme.get())
    });
    let scale = Memo::new(move |_| camera.read().scale);
    let marks = move || draw(&points.read(), &projection.read(), scale.get(), store.view.theme.get());
    let axes = move || backdrop::axes(&projection.read(), camera.get(), size.get(), store.view.theme.get());

    let press = StoredValue::new(None::<Press>);
    let position = move |event: &PointerEvent| {
        let corner = element.get_untracked().map(|element| element.get_bounding_client_rect());
        let [left, top] = corner.map_or([0.0; 2], |corner| [corner.left(), corner.top()]);
        [f64::from(event.client_x()) - left, f64::from(event.client_y()) - top]
    };
    let pressed = move |event: PointerEvent| {
        if event.is_primary() && event.button() == 0 {
            _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
            press.set_value(Some(Press { at: position(&event), camera: camera.get_untracked(), has_panned: false }));
        }
    };
    let moved = move |event: PointerEvent| {
        let at = position(&event);
        if let Some(start) = press.get_value().filter(|start| start.has_panned || apart(start.at, at) > SLIP) {
            press.set_value(Some(Press { has_panned: true, ..start }));
            aimed.set(Some(start.camera.panned(start.at, at)));
        }
    };
    let released = move |_: PointerEvent| {
        let click = press.get_value().filter(|start| !start.has_panned && is_picking.get_untracked());
        press.set_value(None);
        if let Some(click) = click {
            let at = projection.read_untracked().locate(click.camera.to_world(click.at));
            pick.run(at);
        }
    };
    let zoom = move |sign: &'static str, label: &'static str, factor: f64| {
        let zoom = move |_| aimed.set(Some(camera.get().zoomed(factor, size.get().map(|length| length / 2.0))));
        view! { <button type="button" aria-label=label on:click=zoom>{sign}</button> }.into_any()
    };
    let slide = move || camera.get().css_shift();
    view! {
        <div class="inset" class:picking=is_picking>
            <div node_ref=element role="img" aria-label="Map of the rows" on:pointerdown=pressed on:pointermove=moved
                on:pointerup=released on:pointercancel=move |_| press.set_value(None)>
                <svg inner_html=axes></svg>
                <svg class="land" style:transform=slide>
                    <g transform=move || format!("scale({})", scale.get()) inner_html=land></g>
                </svg>
                <svg class="dots" style:transform=slide inner_html=marks></svg>
            </div>
            {block("row small", vec![zoom("+", "Zoom in", 2.0), zoom("−", "Zoom out", 0.5)])}
        </div>
    }
    .into_any()
}

/// A disc for each customer, by its demand, and a diamond for each site that only supplies.
fn draw(points: &Points, projection: &Projection, scale: f64, theme: &Theme) -> String {
    let on_screen = |at: Xy| projection.project(at).map(|part| part * scale);
    let largest = points.dots.iter().map(|dot| dot.demand).fold(f64::MIN_POSITIVE, f64::max);
    let widest = (90.0 / (points.dots.len() as f64).sqrt()).clamp(2.0, 8.0);
    let mut svg = Svg::default();
    svg.group(fill(theme.accent, 0.6), |svg| {
        for dot in points.dots.iter().filter(|dot| !dot.only_supplies()) {
            svg.circle(on_screen(dot.at), (widest * (dot.demand / largest).sqrt()).max(1.5), "");
        }
    });
    for dot in points.dots.iter().filter(|dot| dot.only_supplies()) {
        svg.path(&Path::diamond(on_screen(dot.at), 5.0), solid(theme.palette[1], 1.0, theme.ink, 0.8));
    }
    for (class, rings, colour) in
        [("doubtful", &points.doubtful, theme.alarm), ("placed", &points.placed, theme.palette[2])]
    {
        svg.group(format!(r#"class="{class}" {}"#, stroke(colour, 2.0)), |svg| {
            rings.iter().for_each(|&at| svg.circle(on_screen(at), 10.0, ""));
        });
    }
    svg.0
}
