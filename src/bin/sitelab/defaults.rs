//! The page's defaults, for the settings that `--model` needs and the problem lacks.

use serde_json::json;
use sitelab::internal::{examples, json};
use sitelab::{Draft, Invalid, Kind, Problem};

/// Adds the missing settings, but for those that `is_explicit`, and names them on standard error.
///
/// The page would also bring `p` into range. Here a setting that is given is never changed, so a bad one is refused.
pub fn complete(mut draft: Draft, is_explicit: impl Fn(&str) -> bool) -> Result<Problem, Invalid> {
    // Defaults are worked out from a valid problem, and the fixed-charge model needs no settings.
    let mut plain = draft.clone();
    plain.model.kind = Kind::FixedCharge;
    let defaults = json!(examples::ask(&Problem::new(plain)?, draft.model.kind).model);
    let mut model = json!(draft.model);
    let mut taken = Vec::new();
    for (field, default) in defaults.as_object().into_iter().flatten() {
        if model.get(field).is_none() && !is_explicit(field) {
            model[field] = default.clone();
            taken.push(format!("{field}={default}"));
        }
    }
    draft.model = json::parse_value(&model, "model")?;
    let problem = Problem::new(draft)?;
    eprintln!("sitelab: note: taking the page's defaults, which --set overrides: {}", taken.join(" "));
    Ok(problem)
}
