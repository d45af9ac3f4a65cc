//! A problem as its differences from the last one that a worker was sent, so that a drag sends one site.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::problem::{Draft, Invalid, Metric, Model, Scenario, Site};

#[derive(Serialize, Deserialize)]
pub enum Update<'a> {
    Whole(Box<Cow<'a, Draft>>),
    Edit(Box<Edit>),
}

/// The large parts are absent where they are unchanged.
#[derive(Serialize, Deserialize)]
pub struct Edit {
    sites: Vec<(usize, Site)>,
    metric: Option<Metric>,
    scenarios: Option<Vec<Scenario>>,
    transport_rate: f64,
    model: Model,
}

impl<'a> Update<'a> {
    /// From the problem that the worker holds, if any.
    pub fn between(held: Option<&Draft>, new: &'a Draft) -> Self {
        // Naming every field makes the compiler ask what to do with a new one.
        let Draft { format, title, credit, metric, transport_rate, currency, sites, scenarios, model } = new;
        let is_same_data = |old: &&Draft| {
            (&old.format, &old.title, &old.credit, &old.currency, old.sites.len())
                == (format, title, credit, currency, sites.len())
        };
        let Some(old) = held.filter(is_same_data) else { return Self::Whole(Box::new(Cow::Borrowed(new))) };
        let changed = sites.iter().enumerate().filter(|&(index, site)| *site != old.sites[index]);
        Self::Edit(Box::new(Edit {
            sites: changed.map(|(index, site)| (index, site.clone())).collect(),
            metric: (*metric != old.metric).then(|| metric.clone()),
            scenarios: (*scenarios != old.scenarios).then(|| scenarios.clone()),
            transport_rate: *transport_rate,
            model: model.clone(),
        }))
    }

    pub fn applied_to(self, held: Option<Draft>) -> Result<Draft, Invalid> {
        let edit = match self {
            Self::Whole(draft) => return Ok(draft.into_owned()),
            Self::Edit(edit) => *edit,
        };
        let misfit = || Invalid::new("the request", "edits a problem that this worker does not hold");
        let mut draft = held.ok_or_else(misfit)?;
        for (index, site) in edit.sites {
            *draft.sites.get_mut(index).ok_or_else(misfit)? = site;
        }
        Ok(Draft {
            metric: edit.metric.unwrap_or(draft.metric),
            scenarios: edit.scenarios.unwrap_or(draft.scenarios),
            transport_rate: edit.transport_rate,
            model: edit.model,
            ..draft
        })
    }
}
