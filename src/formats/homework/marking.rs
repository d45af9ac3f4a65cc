//! Marks a submission against the problem that its ID gives, and writes the table of marks.

use std::sync::Arc;

use super::assignment::Assignment;
use super::submission::{Submission, fingerprint};
use super::typed::plain_id;
use crate::formats::tables::{Cell, csv};
use crate::models::price;
use crate::problem::{Invalid, Problem};
use crate::solution::{Outcome, Plan, Status, check_shape};

/// A submission, as far as it can be judged without solving.
#[derive(Clone, Debug, PartialEq)]
pub struct Script {
    /// Where it came from: a file's name, or a line of pasted text.
    pub source: String,
    pub student: String,
    pub answer: String,
    /// The student's problem and plan, unless it cannot be marked.
    pub work: Option<(Arc<Problem>, Plan)>,
    /// What the marker should know, a sentence each.
    pub flags: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub cost: Option<f64>,
    pub optimum: Option<f64>,
    /// Whether `optimum` is proved, or its absence is. Otherwise it is the best found.
    pub is_proved: bool,
    /// How far a plan that breaks nothing is behind the optimum.
    pub shortfall: Option<f64>,
    pub breach: Option<String>,
}

impl Script {
    pub fn read(assignment: &Assignment, source: &str, submission: &Result<Submission, Invalid>) -> Self {
        let (student, answer, work, flags) = Default::default();
        let mut script = Self { source: source.to_owned(), student, answer, work, flags };
        if let Err(cause) = submission.clone().and_then(|submission| script.rebuild(assignment, submission)) {
            script.flags.push(format!("Not marked: {cause}."));
        }
        script
    }

    fn rebuild(&mut self, assignment: &Assignment, submission: Submission) -> Result<(), Invalid> {
        (self.student, self.answer) = (submission.student, submission.answer);
        if submission.assignment != assignment.fingerprint {
            let which = if submission.title == assignment.terms.title { "version of" } else { "assignment," };
            let title: String = submission.title.chars().take(60).collect();
            return Err(Invalid::new("it", format!("was made for another {which} “{title}”")));
        }
        let problem = assignment.problem_for(&self.student)?;
        check_shape(&problem, &submission.plan)
            .map_err(|cause| Invalid::new("its plan", format!("is damaged: {cause}")))?;
        if submission.problem != fingerprint(&problem) {
            self.flags.push("Made on altered data or settings. It is priced on the problem as set.".to_owned());
        }
        self.work = Some((Arc::new(problem), submission.plan));
        Ok(())
    }

    /// Flags each script whose student has handed in another.
    pub fn flag_repeats(scripts: &mut [Self]) {
        let id = |script: &Self| script.work.as_ref().map(|_| plain_id(&script.student));
        let ids: Vec<Option<String>> = scripts.iter().map(id).collect();
        for (index, script) in scripts.iter_mut().enumerate().filter(|(index, _)| ids[*index].is_some()) {
            let count = |ids_seen: &[Option<String>]| ids_seen.iter().filter(|id| **id == ids[index]).count();
            if count(&ids) > 1 {
                script.flags.push(format!("Submission {} of {} under this ID.", count(&ids[..=index]), count(&ids)));
            }
        }
    }
}

impl Mark {
    /// `best` is the solver's outcome on the student's problem.
    pub fn of(problem: &Problem, plan: &Plan, best: &Outcome) -> Self {
        let own = price(problem, plan, &best.scenario_optima);
        let breach = own.reason.or_else(|| plan.open.is_empty().then(|| "It has no facility.".to_owned()));
        let sign = if problem.model.kind.maximises() { -1.0 } else { 1.0 };
        let allowed = own.objective.filter(|_| breach.is_none());
        // A student may beat the solver, by less than the gap of its proof or where it has none.
        let optimum = best.objective.into_iter().chain(allowed).min_by(|a, b| (sign * a).total_cmp(&(sign * b)));
        let shortfall = allowed.zip(optimum).map(|(cost, optimum)| (cost - optimum).abs());
        let is_proved = matches!(best.status, Status::Optimal | Status::Infeasible);
        Self { cost: own.objective, optimum, is_proved, shortfall, breach }
    }

    /// The shortfall as a fraction of the optimum.
    pub fn gap(&self) -> Option<f64> {
        let (shortfall, optimum) = (self.shortfall?, self.optimum?);
        Some(if shortfall == 0.0 { 0.0 } else { shortfall / optimum.abs() }).filter(|gap| gap.is_finite())
    }
}

pub fn marks_csv<'a>(marked: impl Iterator<Item = (&'a Script, Option<&'a Mark>)>) -> String {
    let row = |(script, mark): (&Script, Option<&Mark>)| {
        let number = |figure: fn(&Mark) -> Option<f64>| mark.and_then(figure).map_or(Cell::Empty, Cell::Number);
        let names =
            script.work.iter().flat_map(|(problem, plan)| plan.open.iter().map(|&site| &*problem.sites[site].name));
        vec![
            Cell::from(&*script.student),
            number(|mark| mark.cost),
            number(|mark| mark.optimum),
            mark.map_or(Cell::Empty, |mark| if mark.is_proved { "yes" } else { "no" }.into()),
            number(|mark| Some(100.0 * mark.gap()?)),
            mark.and_then(|mark| mark.breach.as_deref()).unwrap_or_default().into(),
            Cell::Text(script.flags.join(" ")),
            Cell::Text(names.collect::<Vec<_>>().join(" | ")),
            Cell::from(&*script.answer),
            Cell::from(&*script.source),
        ]
    };
    let columns = [
        "name",
        "cost",
        "optimum",
        "optimum_proved",
        "gap_percent",
        "broken_constraints",
        "flags",
        "open",
        "answer",
        "source",
    ];
    csv(&columns, marked.map(row))
}
