//! A lesson, as its file states it.

use serde::Deserialize;

use super::scene::Scene;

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
    /// Said after what is missing, while the task is unmet.
    pub hint: Option<String>,
    /// What "Do it for me" does.
    pub show: Scene,
}
