//! Undo for the DCs that a student places. These steps come after the last edit, so Undo takes them back first.

use leptos::prelude::*;
use sitelab::Plan;

use super::Store;

#[derive(Default)]
pub struct Placements {
    past: Vec<Plan>,
    future: Vec<Plan>,
}

impl Store {
    /// Call it before the student's plan changes.
    pub fn note_placement(self) {
        let Some(attempt) = self.view.attempt.get_untracked() else { return };
        let mut placements = self.placements.write();
        placements.future.clear();
        if placements.past.last() != Some(&attempt.plan) {
            placements.past.push(attempt.plan);
        }
    }

    pub(super) fn forget_placements(self) {
        self.placements.set(Placements::default());
    }

    /// Whether there is a placement to undo, and one to redo.
    pub(super) fn has_placements(self) -> [bool; 2] {
        let placements = self.placements.read();
        [&placements.past, &placements.future].map(|plans| self.hides_optimum() && !plans.is_empty())
    }

    /// Says whether there was a step to take.
    pub(super) fn step_placements(self, is_undo: bool) -> bool {
        if !untrack(|| self.has_placements())[usize::from(!is_undo)] {
            return false;
        }
        let Placements { past, future } = &mut *self.placements.write();
        let (from, to) = if is_undo { (past, future) } else { (future, past) };
        if let Some((attempt, plan)) = self.view.attempt.write().as_mut().zip(from.pop()) {
            to.push(std::mem::replace(&mut attempt.plan, plan));
        }
        true
    }
}
