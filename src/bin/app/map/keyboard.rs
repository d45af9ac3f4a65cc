//! The map without a pointer.

use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::pointing::Target;
use super::{Map, reshape, tools};
use crate::state::Tool;
use crate::svg::Xy;
use crate::words;

pub const HELP: &str = "Map. N and B select the next site and the one before; D selects the next open DC. \
    Arrows move the selected site, or pan. Plus and minus zoom. P pins, F fails, Delete deletes. \
    Enter uses the chosen tool. Tab reaches the selected neighbourhood's handles, or the selected site's capacity gauge.";

fn arrow(event: &KeyboardEvent) -> Option<Xy> {
    let length = if event.shift_key() { 25.0 } else { 6.0 };
    match event.key().as_str() {
        "ArrowLeft" => Some([-length, 0.0]),
        "ArrowRight" => Some([length, 0.0]),
        "ArrowUp" => Some([0.0, -length]),
        "ArrowDown" => Some([0.0, length]),
        _ => None,
    }
}

impl Map {
    /// A held arrow key is one drag, which ends when the key comes up.
    fn nudge(self, target: Target, from: Xy, step: Xy) {
        let to = [0, 1].map(|axis| from[axis] + step[axis]);
        if let Err(invalid) = reshape::drag(self.store, &self.scene.get_untracked(), target, from, to) {
            self.store.complain(words::plainly(&invalid));
        }
    }

    pub(super) fn handle_key(self, handle: usize, event: KeyboardEvent) {
        let scene = self.scene.get_untracked();
        if let (Some(site), Some(&from), Some(mut step)) = (scene.selected, scene.handles().get(handle), arrow(&event))
        {
            if scene.has_flows() {
                // A gauge is short, so it moves a sixth as far.
                step = [0.0, (step[1] - step[0]) / 6.0];
            } else if scene.handles().len() == 1 {
                step = [step[0] - step[1], 0.0];
            }
            self.nudge(if scene.has_flows() { Target::Gauge(site) } else { Target::Handle(site, handle) }, from, step);
            event.prevent_default();
            event.stop_propagation();
        }
    }

    pub(super) fn key(self, event: KeyboardEvent) {
        let (store, scene) = (self.store, self.scene.get_untracked());
        if event.ctrl_key() || event.meta_key() || event.alt_key() {
            return;
        }
        let (sites, middle) = (scene.spots.len(), self.size.get_untracked().map(|length| length / 2.0));
        let onward = (1..=sites).map(|step| scene.selected.map_or(step - 1, |site| (site + step) % sites));
        let is_moving = store.view.tool.get_untracked() == Tool::Move;
        match (event.key().to_lowercase().as_str(), scene.selected, arrow(&event)) {
            (_, Some(site), Some(step)) if is_moving => self.nudge(Target::Site(site), scene.spots[site], step),
            (_, _, Some(step)) => self.aim(|camera| camera.panned(step.map(|part| 5.0 * part), [0.0; 2])),
            ("n", ..) => self.visit(onward.into_iter().next()),
            ("b", selected, _) => self.visit(Some((selected.unwrap_or(0) + sites - 1) % sites)),
            ("d", ..) => self.visit(onward.into_iter().find(|&site| scene.stands[site].is_some())),
            ("+" | "=", ..) => self.zoom(1.5),
            ("-", ..) => self.zoom(1.0 / 1.5),
            ("p", Some(site), _) => store.toggle_pin(site),
            ("f", Some(site), _) if scene.stands[site].is_some() => store.view.toggle_failed(site),
            ("delete" | "backspace", Some(site), _) => store.delete_site(site),
            ("enter", selected, _) if !is_moving => {
                let on_site = selected.filter(|_| !matches!(store.view.tool.get_untracked(), Tool::Add | Tool::Plant));
                let at = on_site.map_or(self.unpanned(middle), |site| scene.stands[site].unwrap_or(scene.spots[site]));
                if tools::strokes(store.view.tool.get_untracked()) {
                    tools::begin_stroke(store, &scene, at);
                    tools::end_stroke(store, &scene);
                } else {
                    tools::click(store, &scene, at, 0.0);
                }
            }
            ("escape", ..) => {
                store.view.selected.set(None);
                store.view.tool.set(Tool::Move);
            }
            _ => return,
        }
        event.prevent_default();
    }

    /// Selects a site, and pans to it if it is out of sight.
    fn visit(self, site: Option<usize>) {
        self.store.view.selected.set(site);
        let (Some(site), size) = (site, self.size.get_untracked()) else { return };
        let (spot, shift) = (self.scene.get_untracked().spots[site], self.camera.get_untracked().shift);
        let screen = [0, 1].map(|axis| spot[axis] + shift[axis]);
        if (0..2).any(|axis| !(0.0..size[axis]).contains(&screen[axis])) {
            self.aim(|camera| camera.panned(screen, size.map(|length| length / 2.0)));
        }
    }
}
