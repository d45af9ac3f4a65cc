//! The lesson file: steps that set up the map, ask, let the student try, and explain with live figures.

mod figures;
mod phrases;
mod progress;
mod scene;

use serde::Deserialize;

use super::json;
use crate::problem::{Invalid, Problem};
pub use figures::{Figure, Figures, Unit, figures};
pub use phrases::{Memory, fill, holds};
pub use progress::{Progress, Visit};
pub use scene::Scene;

const FORMAT: u32 = 1;
const MOST_STEPS: usize = 50;

/// The built-in lessons' names and titles. Each is a file in `public/lessons`.
pub const LESSONS: [(&str, &str); 8] = [
    ("median-center", "Median against center"),
    ("fixed-costs", "Fixed costs and the number of DCs"),
    ("busy-vehicles", "Covering with busy vehicles"),
    ("neighbourhoods", "Neighbourhoods"),
    ("rare-demand", "Rare and likely demand"),
    ("west-coast", "Losing the West Coast DC"),
    ("risk-pooling", "Risk pooling"),
    ("regret", "Regret"),
];

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a lesson: an object with a title and steps")]
pub struct Lesson {
    /// The version of the lesson file.
    pub lesson: u32,
    pub title: String,
    pub steps: Vec<LessonStep>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a step: an object with a text")]
pub struct LessonStep {
    pub set: Option<Scene>,
    pub text: String,
    /// The student must pick one. The next claim says which came true.
    #[serde(default)]
    pub predict: Vec<Prediction>,
    pub task: Option<Task>,
    /// The condition under which the text is true.
    pub claim: Option<String>,
    /// The name under which later steps find the figures that this one ends with.
    pub remember: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a prediction: an object with a text and an if")]
pub struct Prediction {
    pub text: String,
    #[serde(rename = "if")]
    pub condition: String,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a task: an object with an until and a show")]
pub struct Task {
    pub until: String,
    /// What "Do it for me" does.
    pub show: Scene,
}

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
        phrases::check_text(&step.text, &remembered).map_err(within)?;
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
