//! The lesson file: steps that set up the map, ask, let the student try, and explain with live figures.

mod figures;
mod phrases;
mod progress;
mod scene;
mod staging;
mod steps;

use serde::Deserialize;

use super::json;
use crate::problem::{Invalid, Problem};
pub use figures::{Figure, Figures, Unit, figures};
pub use phrases::{Memory, fill, holds, unmet};
pub use progress::{Progress, Visit};
pub use scene::Scene;
pub use staging::Staging;
pub use steps::{Lesson, LessonStep, Prediction, Task};

const FORMAT: u32 = 1;
const MOST_STEPS: usize = 50;

/// The built-in lessons' names and titles. Each is a file in `public/lessons`.
pub const LESSONS: [(&str, &str); 12] = [
    ("median-center", "Median against center"),
    ("fixed-costs", "Fixed costs and the number of DCs"),
    ("bounds", "Proving a plan optimal"),
    ("capacity", "The nearest DC is not always yours"),
    ("greenfield", "The centre of gravity is not the optimum"),
    ("market-share", "Stores against rivals"),
    ("busy-vehicles", "Covering with busy vehicles"),
    ("neighbourhoods", "Neighbourhoods"),
    ("rare-demand", "Rare and likely demand"),
    ("west-coast", "Losing the West Coast DC"),
    ("risk-pooling", "Risk pooling"),
    ("regret", "Regret"),
];

/// Reads a lesson without rehearsing it.
pub fn parse(text: &str) -> Result<Lesson, Invalid> {
    #[derive(Deserialize)]
    struct Version {
        lesson: u32,
    }
    let Version { lesson: version } = json::parse(text)?;
    if version > FORMAT {
        return Err(Invalid::new(
            "lesson",
            format!("is {version}: the file is from a newer Sitelab, and this one reads {FORMAT}"),
        ));
    }
    let lesson: Lesson = json::parse(text)?;
    if !(1..=MOST_STEPS).contains(&lesson.steps.len()) {
        return Err(Invalid::new(
            "steps",
            format!("has {} entries, but must have from 1 to {MOST_STEPS}", lesson.steps.len()),
        ));
    }
    Ok(lesson)
}

/// Reads a lesson, and rehearses it without solving, so that a slip shows now rather than in class.
pub fn read(text: &str, current: &Problem) -> Result<Lesson, Invalid> {
    let lesson = parse(text)?;
    let (mut problem, mut remembered) = (current.clone(), vec!["now"]);
    for (index, step) in lesson.steps.iter().enumerate() {
        let within = |Invalid { place, complaint }| Invalid::new(format!("step {}: {place}", index + 1), complaint);
        let mut texts = step.task.iter().flat_map(|task| &task.hint).chain([&step.text]);
        texts.try_for_each(|text| phrases::check_text(text, &remembered)).map_err(within)?;
        let mut conditions = step.task.iter().map(|task| &task.until).chain(&step.claim);
        conditions.try_for_each(|condition| phrases::check_condition(condition, &remembered)).map_err(within)?;
        remembered.extend(step.remember.as_deref());
        step.predict
            .iter()
            .try_for_each(|option| phrases::check_condition(&option.condition, &remembered))
            .map_err(within)?;
        for scene in step.set.iter().chain(step.task.iter().map(|task| &task.show)) {
            problem = scene.applied_to(&problem).map_err(within)?;
            scene.failed(&problem, &[]).map_err(within)?;
        }
    }
    Ok(lesson)
}
