//! What a lesson means the page to hold at a step, so that the student's own changes can be noticed and undone.

use super::progress::Visit;
use super::scene::Scene;
use super::steps::{Lesson, LessonStep, Task};
use crate::problem::Problem;
use crate::search::Method;

#[derive(Clone, Debug, PartialEq)]
pub struct Staging {
    pub problem: Problem,
    pub method: Method,
    pub is_by_hand: bool,
}

impl Staging {
    /// As the last of these visits should begin: with each earlier task done as the student did it, and nothing else.
    pub fn intended(lesson: &Lesson, visits: &[Visit]) -> Option<Self> {
        let mut staging =
            Self { problem: Problem::clone(&visits.first()?.problem), method: Method::Exact, is_by_hand: false };
        for (index, step) in lesson.steps.iter().enumerate().take(visits.len()) {
            if let Some(scene) = &step.set {
                staging = staging.after(scene)?;
            }
            if let Some((task, next)) = step.task.as_ref().zip(visits.get(index + 1)) {
                let shown = staging.after(&task.show)?;
                let is_own = staging.is_within(task, &next.problem);
                staging = if is_own { Self { problem: Problem::clone(&next.problem), ..shown } } else { shown };
            }
        }
        Some(staging)
    }

    fn after(&self, scene: &Scene) -> Option<Self> {
        Some(Self {
            problem: scene.applied_to(&self.problem).ok()?,
            method: scene.method.unwrap_or(self.method),
            is_by_hand: scene.by_hand.unwrap_or(self.is_by_hand),
        })
    }

    /// Whether a problem differs from this one only in what the task sets. No one can put a growth point exactly
    /// where the task would, so such a task allows anything.
    fn is_within(&self, task: &Task, problem: &Problem) -> bool {
        !task.show.growth.is_empty() || task.show.applied_to(&self.problem) == task.show.applied_to(problem)
    }

    /// Whether the page holds what the step's text speaks of.
    pub fn allows(&self, step: &LessonStep, page: &Self) -> bool {
        let show = step.task.as_ref().map(|task| &task.show);
        (page.problem == self.problem || step.task.as_ref().is_some_and(|task| self.is_within(task, &page.problem)))
            && (page.method == self.method || show.is_some_and(|show| show.method.is_some()))
            && (page.is_by_hand == self.is_by_hand || show.is_some_and(|show| show.by_hand.is_some()))
    }
}
