//! The problem that a command works on: a file or an example, with the settings that flags override.

use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};
use sitelab::internal::examples::EXAMPLES;
use sitelab::internal::json;
use sitelab::{Draft, Invalid, Metric, MetricKind, Model, Problem};

use crate::defaults;
use crate::import::{ImportFlags, Intent};

#[derive(Args)]
pub struct Input {
    /// A problem file, table, workbook, map file or benchmark file; - for standard input; or example:states,
    /// example:capitals, example:cities-88, example:cities-150, example:cities-1000, example:small or example:network
    file: PathBuf,
    /// Solve this model instead of the file's. Settings that the problem lacks take the page's defaults
    #[arg(long, value_name = "KIND")]
    model: Option<String>,
    /// Open this many facilities
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    p: Option<f64>,
    /// Set any field of the model, such as radius=300, weights.kind=center or p=null; or transport_rate or circuity
    #[arg(long, value_name = "FIELD=VALUE")]
    set: Vec<String>,
    #[command(flatten)]
    import: ImportFlags,
}

impl Input {
    pub fn read(&self) -> Result<Problem, Invalid> {
        let mut draft = self.draft()?;
        self.import.apply(&mut draft)?;
        self.override_model(&mut draft)?;
        if self.model.is_none() {
            return Problem::new(draft);
        }
        Problem::new(draft.clone()).or_else(|_| defaults::complete(draft, |field| self.sets(field)))
    }

    /// Whether `--set` names this field of the model, if only to clear it.
    fn sets(&self, field: &str) -> bool {
        self.set.iter().any(|setting| setting.split(['=', '.']).next() == Some(field))
    }

    fn draft(&self) -> Result<Draft, Invalid> {
        if let Some(name) = self.file.to_str().and_then(|path| path.strip_prefix("example:")) {
            let names = EXAMPLES.map(|(name, _)| name).join(", ");
            let unknown = || Invalid::new("the example", format!("is \"{name}\", but must be one of {names}"));
            return sitelab::example(name).map(|problem| Draft::clone(&problem)).ok_or_else(unknown);
        }
        let mut blank = Draft::new(Metric::new(MetricKind::Planar), Vec::new(), Model::default());
        // A setting may be complete only with the file's own, so a fault here is not yet an error.
        let is_known = self.override_model(&mut blank).is_ok() && (self.model.is_some() || self.p.is_some());
        let model = is_known.then_some(blank.model);
        self.import.read(&self.file, Intent { model, sets_rate: self.sets("transport_rate") })
    }

    fn override_model(&self, draft: &mut Draft) -> Result<(), Invalid> {
        if let Some(kind) = &self.model {
            draft.model.kind = json::parse_name(kind, "--model")?;
        }
        let mut model = json!(draft.model);
        if let Some(p) = self.p {
            model["p"] = if p.is_finite() { json!(p) } else { json!(p.to_string()) };
        }
        for setting in &self.set {
            let malformed = || Invalid::new("--set", format!("is \"{setting}\", but must look like radius=300"));
            let (path, value) = setting.split_once('=').ok_or_else(malformed)?;
            if let Some(number) =
                [("transport_rate", &mut draft.transport_rate), ("circuity", &mut draft.metric.circuity)]
                    .into_iter()
                    .find_map(|(name, number)| (name == path).then_some(number))
            {
                *number =
                    value.parse().map_err(|_| Invalid::new(path, format!("is \"{value}\", but must be a number")))?;
                continue;
            }
            let field = path
                .split('.')
                .try_fold(&mut model, |owner, name| (owner.is_object() || owner.is_null()).then(|| &mut owner[name]));
            *field.ok_or_else(malformed)? = serde_json::from_str(value).unwrap_or_else(|_| Value::from(value));
        }
        draft.model = json::parse_value(&model, "model")?;
        Ok(())
    }
}
