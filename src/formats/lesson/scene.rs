//! What a step of a lesson sets up.

use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::analysis::growth;
use crate::formats::examples::{EXAMPLES, example};
use crate::formats::json;
use crate::models::switch_model;
use crate::problem::{Draft, Invalid, Problem, editing};
use crate::search::Method;

/// Each part is optional, and they apply in this order.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object that sets up the page")]
pub struct Scene {
    /// A built-in data set.
    pub data: Option<String>,
    /// A whole problem, as in a problem file.
    pub problem: Option<Draft>,
    pub transport_rate: Option<f64>,
    /// Fields for each site of this name, or with `*` for all. `null` removes a field.
    #[serde(default)]
    pub sites: Map<String, Value>,
    /// Adds a scenario of growth at each point.
    #[serde(default)]
    pub growth: Vec<[f64; 2]>,
    /// Fields of the model. A new `kind` brings defaults for the settings that it lacks.
    #[serde(default)]
    pub model: Map<String, Value>,
    /// The names of the sites that are down. `westmost` stands for that open DC.
    pub fail: Option<Vec<String>>,
    /// The drawer's tab, or an empty text to close it.
    pub tab: Option<String>,
    /// Whether the student places the DCs, with the optimum hidden.
    pub by_hand: Option<bool>,
    pub method: Option<Method>,
}

fn patched<T: serde::de::DeserializeOwned>(
    mut value: Value,
    patch: &Map<String, Value>,
    name: &str,
) -> Result<T, Invalid> {
    if let Some(fields) = value.as_object_mut() {
        fields.extend(patch.clone());
        fields.retain(|_, value| !value.is_null());
    }
    json::parse_value(&value, name)
}

fn named(draft: &Draft, name: &str) -> Result<Vec<usize>, Invalid> {
    let sites: Vec<usize> =
        (0..draft.sites.len()).filter(|&site| name == "*" || draft.sites[site].name == name).collect();
    if sites.is_empty() { Err(Invalid::new(format!("the site \"{name}\""), "is not in the data")) } else { Ok(sites) }
}

impl Scene {
    pub fn opens_other_data(&self) -> bool {
        self.data.is_some() || self.problem.is_some()
    }

    pub fn applied_to(&self, current: &Problem) -> Result<Problem, Invalid> {
        self.built_on(Some(current))
    }

    /// The problem of a scene that brings its own data.
    pub fn alone(&self) -> Result<Problem, Invalid> {
        self.built_on(None)
    }

    fn built_on(&self, current: Option<&Problem>) -> Result<Problem, Invalid> {
        let mut draft = match (&self.problem, &self.data) {
            (Some(draft), _) => draft.clone(),
            (None, Some(name)) => {
                let complaint =
                    || format!("is \"{name}\", but must be one of {}", EXAMPLES.map(|(name, _)| name).join(", "));
                Draft::clone(&*example(name).ok_or_else(|| Invalid::new("data", complaint()))?)
            }
            (None, None) => Draft::clone(current.ok_or_else(|| Invalid::new("set", "needs a data or a problem"))?),
        };
        draft.transport_rate = self.transport_rate.unwrap_or(draft.transport_rate);
        let (for_all, for_one): (Vec<_>, Vec<_>) = self.sites.iter().partition(|(name, _)| *name == "*");
        for (name, patch) in for_all.into_iter().chain(for_one) {
            let (place, fields) = (format!("sites.{name}"), patch.as_object());
            let fields = fields.ok_or_else(|| Invalid::new(&place, "must be an object of fields"))?;
            for site in named(&draft, name)? {
                draft.sites[site] = patched(json!(draft.sites[site]), fields, &place)?;
            }
        }
        let mut problem = Problem::new(draft)?;
        for &point in &self.growth {
            editing::check_measurable(&problem)?;
            problem = problem.edited(|draft| growth::add(&problem, draft, point))?;
        }
        let mut draft = match self.model.get("kind") {
            Some(kind) => switch_model(&problem, json::parse_value(kind, "model.kind")?),
            None => Draft::clone(&problem),
        };
        draft.model = patched(json!(draft.model), &self.model, "model")?;
        Problem::new(draft)
    }

    /// The sites to fail, if the scene says. `open` is the plan on show.
    pub fn failed(&self, problem: &Problem, open: &[usize]) -> Result<Option<Vec<usize>>, Invalid> {
        let sites = |name: &String| match name.as_str() {
            "westmost" => Ok(super::figures::westmost(problem, open).into_iter().collect()),
            _ => named(problem, name),
        };
        self.fail.as_ref().map(|names| Ok(names.iter().map(sites).collect::<Result<Vec<_>, _>>()?.concat())).transpose()
    }
}
