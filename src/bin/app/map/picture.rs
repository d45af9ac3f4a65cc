//! The map as it stands, with its legend and credit, as one drawing.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::Plan;
use sitelab::internal::scenario_count;

use super::camera::Camera;
use super::scene::Scene;
use super::{Map, draw, legend};
use crate::export::{Picture, TITLE};
use crate::svg::{Px, Svg, Xy, fill, text_width};
use crate::theme::LIGHT;
use crate::words;

const LINE: f64 = 24.0;
const PRINTED: Xy = [860.0, 500.0];

impl Map {
    /// The whole problem at the shape of a page, however the screen is sized or zoomed, with today's sites marked.
    pub fn for_print(self, today: Option<Plan>) -> Picture {
        let (store, projection) = (self.store, self.projection.get());
        let camera = Camera::fitting([projection.sites(&store.now()), projection.landmarks.clone()].concat(), PRINTED);
        let mut scene = Scene::new(store.problem.get(), store.shown.get(), projection, camera.scale, 1.0);
        scene.frame = [[0.0; 2], PRINTED].map(|corner| camera.to_world(corner).map(|part| part * camera.scale));
        (scene.scenario, scene.rival) = (store.view.scenario.get(), today.map(|today| (today, "Now", "Open today")));
        let scene = Arc::new(scene);
        // The memos end with their owner.
        let owner = Owner::new();
        owner.with(|| {
            let scene = Memo::new_with_compare(move |_| scene.clone(), |_, _| false);
            Self { size: Memo::new(|_| PRINTED), camera: Memo::new(move |_| camera), scene, ..self }.picture()
        })
    }

    pub fn picture(self) -> Picture {
        let (scene, camera, [width, height]) = (self.scene.get(), self.camera.get(), self.size.get());
        let mut svg = Svg::default();
        svg.group(format_args!(r#"transform="translate(0 {TITLE})""#), |svg| {
            svg.rect([0.0; 2], [width, height], fill(LIGHT.sea, 1.0));
            let [axes, scale_bar] = self.rulers(&LIGHT);
            svg.0.push_str(&axes);
            svg.group(
                format_args!(r#"transform="translate({} {})""#, Px(camera.shift[0]), Px(camera.shift[1])),
                |svg| {
                    let style = format!(r#"stroke-width="{}" stroke-linejoin="round""#, 0.8 / camera.scale);
                    svg.group(format_args!(r#"transform="scale({})" {style}"#, camera.scale), |svg| {
                        svg.0.push_str(&self.land(&LIGHT))
                    });
                    svg.0.push_str(&draw::draw(&scene, &LIGHT));
                },
            );
            svg.0.push_str(&scale_bar);
        });
        let top = TITLE + height;
        svg.rect([0.0, top], [width, 400.0], fill(LIGHT.paper, 1.0));
        let mut at = [12.0, top + 8.0];
        for legend::Entry { mark, meaning } in legend::entries(&scene, &LIGHT) {
            let length = 40.0 + text_width(&meaning, 13.0);
            at = if at[0] + length > width { [12.0, at[1] + LINE] } else { at };
            svg.group(format_args!(r#"transform="translate({} {})""#, Px(at[0]), Px(at[1])), |svg| {
                svg.0.push_str(&mark);
                svg.text([27.0, 13.5], 13.0, &meaning, fill(LIGHT.ink, 1.0));
            });
            at[0] += length;
        }
        let credit = self.credit();
        let size = (10.0 * (width - 24.0) / text_width(&credit, 9.0).max(1.0)).min(10.0);
        svg.text([12.0, at[1] + LINE + 10.0], size, &credit, fill(LIGHT.muted, 1.0));
        let problem = &scene.problem;
        let result = scene.shown.as_ref().and_then(|shown| {
            let label = shown.label().map_or_else(String::new, |label| format!(" ({label})"));
            Some(format!("{} {}{label}", words::objective_name(&shown.measure).to_lowercase(), shown.value()?))
        });
        let scenario = problem.scenarios.get(scene.scenario).filter(|_| scenario_count(problem) > 1);
        let scenario = scenario.map(|scenario| format!("assignments in “{}”", words::shortened(&scenario.name)));
        let title = [Some(problem.title.clone()).filter(|title| !title.is_empty()), result, scenario]
            .into_iter()
            .flatten()
            .collect::<Vec<_>>()
            .join(": ");
        Picture { title, size: [width, at[1] + LINE + 18.0], drawing: svg.0 }
    }
}
