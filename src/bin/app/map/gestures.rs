//! Mouse, pen and fingers on the map.

use std::sync::Arc;

use leptos::prelude::*;
use web_sys::{Element, MouseEvent, PointerEvent, WheelEvent};

use super::pointing::{Target, target_at};
use super::scene::Scene;
use super::{Map, reshape, tools};
use crate::state::Tool;
use crate::svg::{Xy, apart};
use crate::words;

/// A press that moves less than this is a click.
const CLICK_DISTANCE: f64 = 4.0;

/// A press that is being held.
#[derive(Clone)]
pub struct Press {
    /// As it was at the press, so that a drag does not chase its own edits.
    scene: Arc<Scene>,
    target: Option<Target>,
    /// In the scene's pixels.
    began_at: Xy,
    has_moved: bool,
    /// Whether the chosen tool is in use, as a brush is.
    is_stroke: bool,
    /// Each pointer that is down, and where it last was on screen.
    pointers: Vec<(i32, Xy)>,
    /// The map's size and corner. Asking for the corner at each move would lay the page out twice a frame.
    frame: (Xy, Xy),
}

fn slack(event: &PointerEvent) -> f64 {
    if event.pointer_type() == "touch" { 12.0 } else { 4.0 }
}

impl Map {
    fn corner(self) -> Xy {
        let frame = self.element.get_untracked().map(|element| element.get_bounding_client_rect());
        frame.map_or([0.0; 2], |frame| [frame.left(), frame.top()])
    }

    fn on_screen(self, event: &MouseEvent) -> Xy {
        let held = self.press.with_value(|press| Some(press.as_ref()?.frame));
        let held = held.filter(|(size, _)| *size == self.size.get_untracked() && event.type_() == "pointermove");
        let [left, top] = held.map_or_else(|| self.corner(), |(_, corner)| corner);
        [f64::from(event.client_x()) - left, f64::from(event.client_y()) - top]
    }

    /// From the screen to the scene's pixels.
    pub(super) fn unpanned(self, screen: Xy) -> Xy {
        let shift = self.camera.get_untracked().shift;
        [0, 1].map(|axis| screen[axis] - shift[axis])
    }

    /// What a drag from here would take hold of. Only the selected neighbourhood can be held by its inside,
    /// or there would be nowhere left to pan from.
    fn grip(self, target: Option<Target>) -> Option<Target> {
        let is_held = |target: &Target| !matches!(target, Target::Inside(site) if self.store.view.selected.get_untracked() != Some(*site));
        target.filter(is_held).filter(|_| self.store.view.tool.get_untracked() == Tool::Move)
    }

    pub(super) fn pointer_down(self, event: PointerEvent) {
        if event.button() != 0 {
            return;
        }
        let (screen, scene) = (self.on_screen(&event), self.scene.get_untracked());
        self.element.get_untracked().inspect(|element| _ = Element::set_pointer_capture(element, event.pointer_id()));
        self.hover.set(None);
        self.press.update_value(|press| match press {
            // A second finger turns the press into a pinch.
            Some(press) if !event.is_primary() => {
                (press.target, press.has_moved, press.is_stroke) = (None, true, false);
                press.pointers.push((event.pointer_id(), screen));
            }
            _ => {
                let (began_at, pointers) = (self.unpanned(screen), vec![(event.pointer_id(), screen)]);
                let target = self.grip(target_at(&scene, began_at, slack(&event)));
                let is_stroke = tools::strokes(self.store.view.tool.get_untracked());
                if is_stroke {
                    tools::begin_stroke(self.store, &scene, began_at);
                }
                let frame = (self.size.get_untracked(), self.corner());
                *press = Some(Press { scene, target, began_at, has_moved: false, is_stroke, pointers, frame });
            }
        });
    }

    pub(super) fn pointer_move(self, event: PointerEvent) {
        let screen = self.on_screen(&event);
        let Some(mut press) = self.press.get_value() else { return self.hover_at(screen, slack(&event)) };
        let Some(index) = press.pointers.iter().position(|&(id, _)| id == event.pointer_id()) else { return };
        let (last, at) = (press.pointers[index].1, self.unpanned(screen));
        if !press.has_moved && apart(at, press.began_at) < CLICK_DISTANCE {
            return;
        }
        if press.is_stroke {
            self.pointer.set(Some(screen));
            tools::stroke(self.store, &press.scene, at);
        } else if let Some(target) = press.target {
            if !press.has_moved {
                self.store.view.selected.set(tools::choose(self.store, target));
            }
            let refusal = reshape::drag(self.store, &press.scene, target, press.began_at, at).err();
            self.refusal.set(refusal.map(|invalid| words::sentence(&words::plainly(&invalid))));
        } else if let [first, second] = press.pointers[..] {
            let other = if index == 0 { second.1 } else { first.1 };
            let [was, is] = [last, screen].map(|at| [0, 1].map(|axis| (at[axis] + other[axis]) / 2.0));
            self.aim(|camera| {
                camera.panned(was, is).zoomed(apart(screen, other).max(1.0) / apart(last, other).max(1.0), is)
            });
        } else {
            self.aim(|camera| camera.panned(last, screen));
        }
        (press.has_moved, press.pointers[index].1) = (true, screen);
        self.press.set_value(Some(press));
    }

    pub(super) fn pointer_up(self, event: PointerEvent) {
        let Some(mut press) = self.press.get_value() else { return };
        if press.is_stroke {
            tools::end_stroke(self.store, &press.scene);
        } else if !press.has_moved && event.type_() == "pointerup" {
            tools::click(self.store, &press.scene, press.began_at, slack(&event));
        }
        press.pointers.retain(|&(id, _)| id != event.pointer_id());
        self.press.set_value(Some(press).filter(|press| !press.pointers.is_empty()));
        self.refusal.set(None);
        self.store.end_drag();
    }

    fn hover_at(self, screen: Xy, slack: f64) {
        let target = target_at(&self.scene.get_untracked(), self.unpanned(screen), slack);
        self.pointer.set(Some(screen));
        self.hover.set(target.map(|target| (target, screen)));
    }

    pub(super) fn cursor(self) -> &'static str {
        match (self.store.view.tool.get(), self.hover.get().map(|(target, _)| target)) {
            (Tool::Fail, Some(Target::Facility(_) | Target::Apart(_))) => "pointer",
            (Tool::Move, target) => match self.grip(target) {
                Some(Target::Rim(_) | Target::Handle(..)) => "nwse-resize",
                Some(Target::Gauge(_)) => "ns-resize",
                Some(_) => "move",
                None => "grab",
            },
            _ => "crosshair",
        }
    }

    pub(super) fn wheel(self, event: WheelEvent) {
        event.prevent_default();
        if self.press.with_value(Option::is_none) {
            let pixels = event.delta_y() * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
            self.hover.set(None);
            self.aim(|camera| {
                camera.zoomed((-pixels / if event.ctrl_key() { 100.0 } else { 500.0 }).exp(), self.on_screen(&event))
            });
        }
    }
}
