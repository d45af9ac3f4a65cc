//! What the user is looking at and holding, which Undo leaves alone.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::homework::Work;
use sitelab::{Kind, Plan, Problem};

use super::plans::{Attempt, Kept, ParentPlan, Watched};
use super::setup::{LOCKABLE, Setup};
use crate::atlas::Atlas;
use crate::browser;
use crate::theme::{DARK, LIGHT, Theme};

/// What a press on the map does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    Move,
    Add,
    /// Adds a plant.
    Plant,
    /// Adds a rival's store.
    Rival,
    Fail,
    Paint,
    Storm,
    Lasso,
    Grow,
    /// Puts down the student's own DCs.
    Place,
}

/// Passing things on the map, which are no part of the problem. Points are coordinates.
#[derive(Clone, Default, PartialEq)]
pub struct Marks {
    /// Who calls on the simulated day.
    pub callers: Vec<bool>,
    pub farthest: Option<usize>,
    pub storm: Option<[f64; 2]>,
    /// From 0 to 1.
    pub storm_size: f64,
    pub lasso: Vec<[f64; 2]>,
}

#[derive(Clone, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_problem: bool,
}

#[derive(Clone, Copy)]
pub struct View {
    pub setup: RwSignal<Setup>,
    /// Where a link points the camera, until the user moves it.
    pub viewpoint: RwSignal<Option<[f64; 3]>>,
    pub attempt: RwSignal<Option<Attempt>>,
    pub homework: RwSignal<Option<Work>>,
    pub kept: RwSignal<Option<Kept>>,
    pub watched: RwSignal<Option<Arc<Watched>>>,
    pub parent: RwSignal<Option<Arc<ParentPlan>>>,
    /// The models that the user has asked of this data.
    pub kinds_seen: RwSignal<Vec<Kind>>,
    pub is_sidebar_folded: RwSignal<bool>,
    pub selected: RwSignal<Option<usize>>,
    /// The sites that the user has failed. A what-if: the plan does not change.
    pub failed: RwSignal<Vec<usize>>,
    pub scenario: RwSignal<usize>,
    pub tool: RwSignal<Tool>,
    /// The probability that the brush paints.
    pub brush: RwSignal<f64>,
    pub marks: RwSignal<Marks>,
    pub atlas: Atlas,
    /// The drawer's open tab.
    pub tab: RwSignal<Option<&'static str>>,
    pub notice: RwSignal<Option<Notice>>,
    /// The point of the paper's experiment that is open.
    pub look_for: RwSignal<Option<String>>,
    pub theme: Signal<&'static Theme>,
}

impl View {
    pub(super) fn new() -> Self {
        let dark = browser::media("(prefers-color-scheme: dark)");
        Self {
            setup: RwSignal::default(),
            viewpoint: RwSignal::default(),
            attempt: RwSignal::default(),
            homework: RwSignal::default(),
            kept: RwSignal::default(),
            watched: RwSignal::default(),
            parent: RwSignal::default(),
            kinds_seen: RwSignal::default(),
            is_sidebar_folded: RwSignal::default(),
            selected: RwSignal::default(),
            failed: RwSignal::default(),
            scenario: RwSignal::default(),
            tool: RwSignal::new(Tool::Move),
            brush: RwSignal::new(0.5),
            marks: RwSignal::new(Marks { storm_size: 0.25, ..Marks::default() }),
            atlas: Atlas::default(),
            tab: RwSignal::default(),
            notice: RwSignal::default(),
            look_for: RwSignal::default(),
            theme: Signal::derive(move || if dark.get() { &DARK } else { &LIGHT }),
        }
    }

    /// The link's set-up, with what an assignment locks as well.
    pub fn rules(self) -> Setup {
        let mut setup = self.setup.get();
        if let Some(work) = self.homework.read().as_ref() {
            let is_locked =
                |part: &&str| work.student.is_empty() || work.assignment.terms.lock.iter().any(|lock| lock == part);
            setup.locked.extend(LOCKABLE.map(|(part, _)| part).into_iter().filter(is_locked));
        }
        setup
    }

    /// Lets go of whatever belonged to the old problem and does not fit the new one.
    pub(super) fn follow(self, old: &Problem, new: &Problem, is_other_data: bool) {
        if is_other_data {
            self.viewpoint.set(None);
            self.scenario.set(0);
            self.kinds_seen.set(Vec::new());
        } else if new.model.kind != old.model.kind {
            self.kinds_seen.write().push(old.model.kind);
        }
        if is_other_data || new.sites.len() != old.sites.len() {
            self.selected.set(None);
            self.repair_all();
            self.attempt.write().iter_mut().for_each(|attempt| attempt.plan = Plan::default());
        }
        if new.model.kind != old.model.kind {
            self.repair_all();
        }
        if is_other_data || new.model.kind != old.model.kind {
            self.look_for.set(None);
        }
        self.watched.set(None);
        if self.scenario.get_untracked() >= new.scenarios.len().max(1) {
            self.scenario.set(new.scenarios.len().saturating_sub(1));
        }
    }

    pub fn present(self, is_on: bool) {
        self.setup.write().is_presenting = is_on;
        self.is_sidebar_folded.set(false);
        self.tool.update(|tool| *tool = if *tool == Tool::Place { *tool } else { Tool::Move });
        request_animation_frame(move || browser::focus(if is_on { ".map" } else { "header .last summary" }));
    }

    pub fn repair_all(self) {
        self.failed.set(Vec::new());
        self.marks.write().storm = None;
    }

    pub fn toggle_failed(self, site: usize) {
        self.failed.update(|failed| match failed.iter().position(|&other| other == site) {
            Some(index) => _ = failed.remove(index),
            None => failed.push(site),
        });
    }
}
