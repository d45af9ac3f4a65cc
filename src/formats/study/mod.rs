//! A plan written up for those who decide: a report, and a workbook. Also the workbook to start from.

mod assumptions;
mod grids;
mod report;
mod sheets;
mod template;
mod workbook;

pub use report::report;
use serde::{Deserialize, Serialize};
pub use template::template;
pub use workbook::workbook;

use crate::analysis::{Ledger, Operation};
use crate::formats::naming::facility_names;
use crate::problem::{Draft, Invalid, Problem};
use crate::solution::{Plan, check_assignments, check_shape};

/// A plan, with what the page says of it.
#[derive(Clone, Serialize, Deserialize)]
pub struct Study {
    pub problem: Draft,
    pub plan: Plan,
    /// The open sites that are down.
    pub failed: Vec<usize>,
    /// The network to compare it with.
    pub today: Option<Plan>,
    pub findings: Findings,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    /// The model's question.
    pub question: String,
    /// Which plan it is, such as "Proposed".
    pub plan_name: String,
    /// What is proved of it.
    pub standing: String,
    /// What it gains over today's network.
    pub verdict: String,
    /// What a reader must know to trust the figures.
    pub caveats: Vec<String>,
    /// The objective comes first.
    pub figures: Vec<Figure>,
}

/// One measure of both networks.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    pub label: String,
    pub unit: String,
    /// Today's, then the plan's.
    pub values: [Option<f64>; 2],
    /// Those two and the change, as the page says them.
    pub texts: [String; 3],
}

/// What only the report has. The drawings are SVG, in which users' words are already escaped.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Illustrations {
    pub date: String,
    pub map: String,
    pub curve: Option<Curve>,
}

/// The objective against the number of DCs.
#[derive(Clone, Serialize, Deserialize)]
pub struct Curve {
    pub measure: String,
    pub drawing: String,
    /// Each number of DCs, the best value found, and whether that is proved.
    pub points: Vec<(usize, String, bool)>,
}

/// A checked study, with its sums done.
struct Books<'a> {
    study: &'a Study,
    problem: Problem,
    /// What the plan's facility at each site is called.
    dc_names: Vec<String>,
    proposed: Ledger,
    today: Option<Ledger>,
}

impl<'a> Books<'a> {
    fn of(study: &'a Study) -> Result<Self, Invalid> {
        let problem = Problem::new(study.problem.clone())?;
        let ledger = |plan: &Plan, failed: &[usize]| {
            check_shape(&problem, plan)?;
            check_assignments(&problem, plan, crate::models::scenario_count(&problem))?;
            Ok::<_, Invalid>(Ledger::of(&problem, &Operation::of(&problem, plan, failed)))
        };
        let proposed = ledger(&study.plan, &study.failed)?;
        let today = study.today.as_ref().map(|plan| ledger(plan, &[])).transpose()?;
        Ok(Self { study, dc_names: facility_names(&problem, &study.plan), problem, proposed, today })
    }

    fn title(&self) -> &str {
        Some(self.problem.title.trim()).filter(|title| !title.is_empty()).unwrap_or("Network study")
    }
}
