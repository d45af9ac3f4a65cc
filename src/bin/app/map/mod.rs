//! The map: layers of SVG that are redrawn when the scene changes, and only slid about when it pans.

mod backdrop;
mod camera;
mod draw;
mod flows;
mod gauges;
mod gestures;
mod inset;
mod iteration;
mod keyboard;
mod labels;
mod legend;
mod marks;
mod painter;
mod picture;
mod places;
mod placing;
mod pointing;
mod projection;
mod reshape;
mod scale_bar;
mod scene;
mod sketch;
mod teaching;
mod toolbar;
mod tools;
mod tooltip;

use std::sync::Arc;

use camera::Camera;
pub use inset::{Points, inset};
pub use legend::Legend;
use leptos::html::Div;
use leptos::prelude::*;
pub use marks::{arc, gauge, star, store_marker};
pub use painter::{MOST_MARKED, Painter};
use pointing::Target;
use projection::{Projection, Shape};
pub use scene::Scene;
use sitelab::internal::editing;
use sitelab::internal::snapshot::Snapshot;

use crate::browser;
use crate::state::{Store, Tool};
use crate::svg::Xy;
use crate::theme::Theme;

/// A view lower than this, in pixels, gives its height to the sites rather than to the whole country.
const LOW_VIEW: f64 = 480.0;

#[derive(Clone, Copy)]
pub struct Map {
    pub store: Store,
    element: NodeRef<Div>,
    size: Memo<Xy>,
    projection: Memo<Arc<Projection>>,
    /// Where the user has pointed the camera. Otherwise it fits the data.
    aimed: RwSignal<Option<Camera>>,
    /// Counts presses of "Fit".
    fits: RwSignal<u32>,
    fitted: Memo<Camera>,
    camera: Memo<Camera>,
    scene: Memo<Arc<Scene>>,
    press: StoredValue<Option<gestures::Press>>,
    /// What the mouse is over, and where it is on screen.
    hover: RwSignal<Option<(Target, Xy)>>,
    /// Where the brush is on screen.
    pointer: RwSignal<Option<Xy>>,
    /// Why the drag in progress has no effect.
    refusal: RwSignal<Option<String>>,
}

impl Map {
    /// The pointer has left the map.
    fn leave(self) {
        self.hover.set(None);
        self.pointer.set(None);
    }

    pub fn new(store: Store) -> Self {
        let (element, aimed, fits) = (NodeRef::new(), RwSignal::new(None), RwSignal::new(0));
        let size = browser::size_of(element);
        // Neither follows edits: the map must hold still under a drag.
        let projection = Memo::new(move |_| store.data_set.with(|_| Arc::new(Projection::fitting(&store.now()))));
        let fitted = Memo::new(move |_| {
            store.data_set.track();
            fits.track();
            let (projection, size) = (projection.get(), size.get());
            let sites = projection.sites(&store.now());
            let (tight, whole) = (
                Camera::fitting(sites.clone(), size),
                Camera::fitting([sites, projection.landmarks.clone()].concat(), size),
            );
            // Sites that fill little of the country still get all of it.
            if size[1] < LOW_VIEW && size[0] > 1.5 * size[1] && tight.scale < 1.5 * whole.scale { tight } else { whole }
        });
        Effect::new(move || store.data_set.with(|_| aimed.set(None)));
        let linked = move |[x, y, zoom]: [f64; 3]| {
            let camera = fitted.get().zoomed(zoom, [0.0; 2]);
            camera.panned(camera.to_screen(projection.read().project([x, y])), size.get().map(|length| length / 2.0))
        };
        let camera = Memo::new(move |_| {
            aimed.get().or_else(|| store.view.viewpoint.get().map(linked)).unwrap_or_else(|| fitted.get())
        });
        let scale = Memo::new(move |_| camera.read().scale);
        let scene = move |_: Option<&Arc<Scene>>| {
            // Marks and labels shrink on a small screen, and grow on a large one.
            let emphasis = (size.get()[0].min(2.0 * size.get()[1]) / 850.0).sqrt().clamp(0.6, 1.4)
                * store.view.setup.read().magnification();
            let mut scene = Scene::new(store.problem.get(), store.shown.get(), projection.get(), scale.get(), emphasis);
            scene.frame =
                [[0.0; 2], size.get()].map(|corner| fitted.get().to_world(corner).map(|part| part * scale.get()));
            scene.parent = store.view.parent.get();
            scene.selected = store.view.selected.get().filter(|&site| site < scene.spots.len());
            (scene.marks, scene.scenario) = (store.view.marks.get(), store.view.scenario.get());
            (scene.rival, scene.watched) = (store.rival(), store.view.watched.get());
            scene.watched.take_if(|watched| watched.problem.sites.len() != scene.spots.len());
            Arc::new(scene)
        };
        let (scene, press) = (Memo::new_with_compare(scene, |_, _| true), StoredValue::new(None));
        let (hover, pointer, refusal) = Default::default();
        Self { store, element, size, projection, aimed, fits, fitted, camera, scene, press, hover, pointer, refusal }
    }

    /// The whole state. The camera is stored by what it looks at, so that it suits any screen.
    pub fn snapshot(self) -> Snapshot {
        let viewpoint = |camera: Camera| {
            let [x, y] = self.projection.read().locate(camera.to_world(self.size.get().map(|length| length / 2.0)));
            [x, y, camera.scale / self.fitted.read().scale]
        };
        self.store.snapshot(self.aimed.get().map(viewpoint).or(self.store.view.viewpoint.get()))
    }

    fn aim(self, change: impl FnOnce(Camera) -> Camera) {
        self.aimed.set(Some(change(self.camera.get_untracked())));
    }

    fn zoom(self, factor: f64) {
        self.aim(|camera| camera.zoomed(factor, self.size.get_untracked().map(|length| length / 2.0)));
    }

    fn fit(self) {
        self.fits.update(|fits| *fits += 1);
        self.aimed.set(None);
        self.store.view.viewpoint.set(None);
    }

    /// In world units.
    fn land(self, theme: &Theme) -> String {
        let (projection, atlas) = (self.projection.get(), self.store.view.atlas);
        if !projection.is_globe() {
            return String::new();
        }
        let points = editing::coordinates(&self.store.now()).unwrap_or_default();
        let countries = atlas.countries(&points, projection.is_in_lower_48);
        backdrop::land(&projection, [&countries, &atlas.neighbours(), &atlas.states()], theme)
    }

    /// The axes or the scale bar, in screen pixels.
    fn rulers(self, theme: &Theme) -> [String; 2] {
        let (projection, camera, size) = (self.projection.get(), self.camera.get(), self.size.get());
        let bar = scale_bar::draw(&self.store.problem.get(), &projection, camera, size, theme);
        [backdrop::axes(&projection, camera, size, theme), bar]
    }

    fn credit(self) -> String {
        let backdrop = match self.projection.read().shape {
            Shape::Sketch => "These sites have no coordinates: their places are sketched from their distances.",
            Shape::Plane => "",
            _ => "Map: US Census, Natural Earth.",
        };
        format!("{} {backdrop}", self.store.problem.read().credit).trim().to_owned()
    }

    pub fn view(self) -> AnyView {
        let (map, store) = (self, self.store);
        let slide = move || map.camera.get().css_shift();
        let scale = Memo::new(move |_| format!("scale({})", map.camera.read().scale));
        let rulers = Memo::new(move |_| map.rulers(store.view.theme.get()));
        let [axes, bar] = [0, 1].map(|layer| Memo::new(move |_| rulers.read()[layer].clone()));
        let land = Memo::new(move |_| map.land(store.view.theme.get()));
        let legend = Memo::new(move |_| legend::entries(&map.scene.get(), store.view.theme.get()));
        // In a drag, both the edit and its answer would otherwise redraw it within one frame.
        let overlay = NodeRef::new();
        browser::draw_each_frame(
            overlay,
            move || {
                map.scene.track();
                store.view.theme.track();
            },
            move || draw::draw(&map.scene.get(), store.view.theme.get()),
        );
        view! {
            <section class="stage" aria-label="Map"><div class="frame">
                {toolbar::view(map)}
                <div class="viewport">
                    <div class="map" node_ref=map.element tabindex="0" role="application" aria-label=keyboard::HELP
                        class:waiting=move || store.is_stale() && !store.hides_optimum() style:cursor=move || map.cursor()
                        on:pointerdown=move |event| map.pointer_down(event) on:pointermove=move |event| map.pointer_move(event)
                        on:pointerup=move |event| map.pointer_up(event) on:pointercancel=move |event| map.pointer_up(event)
                        on:pointerleave=move |_| map.leave() on:wheel=move |event| map.wheel(event)
                        on:keydown=move |event| map.key(event) on:keyup=move |_| store.end_drag()>
                        <svg class="layer" aria-hidden="true" inner_html=axes></svg>
                        <svg class="layer land" aria-hidden="true" style:transform=slide><g transform=scale inner_html=land></g></svg>
                        <svg class="layer overlay" aria-hidden="true" style:transform=slide
                            node_ref=overlay></svg>
                        <svg class="layer" aria-hidden="true" inner_html=bar></svg>
                        {map.handles()}
                        <div class="brush" hidden=move || store.view.tool.get() != Tool::Paint || map.pointer.read().is_none()
                            style:padding=format!("{}px", tools::BRUSH_RADIUS)
                            style:translate=move || map.pointer.get().map(|[x, y]| format!("calc({x}px - 50%) calc({y}px - 50%)")).unwrap_or_default()></div>
                    </div>
                    {tooltip::view(map)}
                </div>
                <div class="footing" tabindex="0" role="group" aria-label="Legend and credits">
                    {legend::view(legend)}<p class="credit">{move || map.credit()}</p>
                </div>
            </div></section>
        }
        .into_any()
    }

    /// Real buttons, so that the keyboard can reach them. Presses on them bubble to the map.
    fn handles(self) -> AnyView {
        let handles = Memo::new(move |_| self.scene.read().handles());
        let handle = move |index: usize| {
            let place = move || {
                let at = handles.read().get(index).copied().unwrap_or_default();
                self.camera.get().panned([0.0; 2], at).css_shift()
            };
            let is_gauge = move || self.store.kind.get().has_flows();
            let name = move || match handles.read().len() {
                _ if is_gauge() => "Capacity gauge".to_owned(),
                1 => "Rim".to_owned(),
                _ => format!("Vertex {}", index + 1),
            };
            view! {
                <button class="handle" class:level=is_gauge aria-label=move || name() + ": move it with the arrow keys" style:transform=place
                    on:keydown=move |event| self.handle_key(index, event)></button>
            }
        };
        view! { <For each=move || 0..handles.read().len() key=|index| *index children=handle/> }.into_any()
    }
}
