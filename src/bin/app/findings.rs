//! What is said of a plan beside today's network. The Today tab, the report and the workbook all say the same.

use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::network::UNSERVED_DEMAND;
use sitelab::internal::numbers::{grouped, percent};
use sitelab::internal::study::{Figure, Findings, Study};
use sitelab::internal::today::{self, Change};
use sitelab::internal::{Delivery, Ledger, Operation, scenario_count};
use sitelab::{Draft, Outcome, Part, Problem, Role, Status};

use crate::models::{self, Measure};
use crate::state::{Shown, Source, Store};
use crate::words::{self, counted};

/// A plan with every DC working, beside today's network.
pub struct Comparison {
    pub problem: Arc<Problem>,
    pub plan_name: String,
    /// Today's first, as in every pair here.
    pub outcomes: [Outcome; 2],
    pub ledgers: [Ledger; 2],
    pub changes: Vec<(Change, usize)>,
    pub moves: Vec<[Delivery; 2]>,
}

impl Comparison {
    /// Of the plan on show. `None` without one, or without a site that is open today.
    pub fn of(store: Store) -> Option<Self> {
        // A report that brings only a better bound leaves `shown` as it is.
        let (source, solved) = (store.shown.get()?.source, untrack(|| store.on_show())?);
        let (problem, outcome) = (solved.problem.clone(), solved.outcome.clone());
        let before = today::priced(&problem, &outcome.scenario_optima).filter(|_| !outcome.plan.open.is_empty())?;
        let outcomes = [before, outcome];
        let ledgers = outcomes.each_ref().map(|one| Ledger::of(&problem, &Operation::of(&problem, &one.plan, &[])));
        let changes = today::changes(&outcomes[0].plan, &outcomes[1].plan);
        let moves = today::moves(&ledgers[0], &ledgers[1]);
        Some(Self { problem, plan_name: plan_name(source), outcomes, ledgers, changes, moves })
    }

    pub fn figures(&self) -> Vec<Figure> {
        figures(&self.problem, self.outcomes.each_ref().map(Some))
    }

    /// The saving, or what the plan gains in a model that counts no money.
    pub fn gain(&self) -> String {
        let (problem, name) = (&self.problem, words::objective_name(&self.problem).to_lowercase());
        let [Some(before), Some(after)] = self.outcomes.each_ref().map(|outcome| outcome.objective) else {
            return format!("The two networks cannot be compared: one has no {name}.");
        };
        if let Some(lacking) = self.outcomes[0].part(UNSERVED_DEMAND) {
            let share = percent(lacking / problem.sites.iter().map(|site| site.demand).sum::<f64>());
            return format!("Today’s sites cannot serve {share} of demand, so the costs cannot be compared.");
        }
        let (amount, was) = ((after - before).abs(), words::objective(problem, before));
        let share = if before == 0.0 { String::new() } else { format!(" ({})", percent(amount / before.abs())) };
        let by = words::difference(problem, amount) + &share;
        let gain = match models::of(problem.model.kind).measure(problem) {
            _ if amount <= 1e-7 * before.abs() => format!("No change from today’s {name} of {was}."),
            Measure::Money if after < before => format!("Saves {by} of today’s {name} of {was}."),
            Measure::Money => format!("Adds {by} to today’s {name} of {was}."),
            _ => words::sentence(&format!("{name} is {} {by} from today’s {was}", up_or_down(before, after))),
        };
        match self.outcomes.each_ref().map(|outcome| uncounted_costs(problem, outcome)) {
            [before, after] if before == after => gain,
            [before, after] => {
                let (way, amount) = (up_or_down(before, after), words::money_in(problem, (after - before).abs()));
                format!("{gain} Fixed costs, which this model leaves out, go {way} {amount}.")
            }
        }
    }

    pub fn upheaval(&self) -> String {
        let count = |wanted: Change| self.changes.iter().filter(|(change, _)| *change == wanted).count();
        let (opened, closed, kept) = (counted(count(Change::Opens), "DC"), count(Change::Closes), count(Change::Stays));
        format!(
            "It opens {opened}, closes {closed} and keeps {kept}, and moves {}.",
            counted(self.moves.len(), "customer")
        )
    }

    pub fn caveats(&self) -> Vec<String> {
        let kind = self.problem.model.kind;
        let how = match kind.has_scenarios() {
            true => {
                "Today’s customers are assigned to today’s DCs by local search, which may not be how you serve them."
            }
            false if kind.has_flows() => {
                "Today’s figures take the cheapest flows found within today’s capacities, which may not be how you ship."
            }
            false if models::of(kind).has_rivals() => {
                "Each customer divides its demand among all stores. Tables of customers name whoever gets the most."
            }
            false if kind.builds_anywhere() => {
                "Today’s figures take each customer to use its nearest DC. Fixed costs are left out: a new site’s is not known."
            }
            false => "Today’s figures take each customer to use its nearest DC.",
        };
        let breach = self.outcomes[0]
            .reason
            .as_ref()
            .map(|why| format!("Today’s network breaks a rule. {}", words::sentence(why)));
        breach
            .into_iter()
            .chain([how, "The cost of opening or closing a site, once, is not counted."].map(str::to_owned))
            .collect()
    }
}

fn up_or_down(before: f64, after: f64) -> &'static str {
    if after > before { "up" } else { "down" }
}

fn plan_name(source: Source) -> String {
    match source {
        Source::Solver => "Proposed".to_owned(),
        Source::Step { number, of } => format!("Step {number} of {of}"),
        Source::Student => "Your plan".to_owned(),
    }
}

/// Whether the solver was free to close today's sites.
pub fn freedom(problem: &Problem) -> String {
    match (today::pinned(problem).len(), today::sites(problem).len()) {
        (0, _) => "Today’s sites may close.".to_owned(),
        (pinned, all) if pinned == all => "Today’s sites are pinned open, so none may close.".to_owned(),
        (pinned, all) => format!("Pinned open, and so unable to close: {pinned} of today’s {all} sites."),
    }
}

/// What is proved of the plan on show, with every DC working.
pub fn standing(store: Store) -> String {
    let Some((shown, solved)) = store.shown.get().zip(store.on_show()) else { return String::new() };
    let is_pinned = solved.problem.sites.iter().any(|site| matches!(site.role, Role::Open | Role::Closed));
    let given = if is_pinned { ", given the pinned sites" } else { "" };
    let standing = match (shown.source, solved.outcome.status, solved.outcome.gap().filter(|gap| *gap < 1.0)) {
        (Source::Student, ..) => "This is your own plan, not the solver’s.".to_owned(),
        (Source::Step { .. }, ..) => "This is one step of a method, not its result.".to_owned(),
        (_, Status::Optimal, _) => format!("The proposed plan is proved optimal{given}."),
        (.., Some(gap)) => format!(
            "The proposed plan is the best found, within {} of the best possible{given}.",
            percent(gap.max(1e-4))
        ),
        (.., None) => "The proposed plan is the best found. Nothing is proved of it.".to_owned(),
    };
    solved.outcome.reason.iter().fold(standing, |standing, reason| format!("{standing} {}", words::sentence(reason)))
}

/// The open sites' fixed costs, where the model does not charge them. A DC that stands anywhere has none that is known.
fn uncounted_costs(problem: &Problem, outcome: &Outcome) -> f64 {
    let costs = outcome.plan.open.iter().map(|&site| problem.sites[site].fixed_cost);
    if problem.model.charges_fixed_costs() || problem.model.kind.builds_anywhere() { 0.0 } else { costs.sum() }
}

/// The objective, its parts, the distances and the number of DCs.
fn figures(problem: &Problem, outcomes: [Option<&Outcome>; 2]) -> Vec<Figure> {
    let family = models::of(problem.model.kind);
    let figure = |label: &str, measure: Measure, read: &dyn Fn(&Outcome) -> Option<f64>| {
        let values = outcomes.map(|outcome| read(outcome?).filter(|value| value.is_finite()));
        let say = |value: f64| words::measured(problem, measure, value);
        let by = |amount: f64| match measure {
            Measure::Fraction => format!("{} points", grouped(100.0 * amount, 2)),
            _ => say(amount),
        };
        let [before, after] = values.map(|value| value.map_or_else(|| "–".to_owned(), say));
        let change = values[0].zip(values[1]).map(|(before, after)| words::change(before, after, by));
        let texts = [before, after, change.unwrap_or_default()];
        Figure { label: label.to_owned(), unit: words::unit(problem, measure), values, texts }
    };
    let part = |part: &Part| {
        let read = |outcome: &Outcome| Some(outcome.breakdown.iter().find(|other| other.key == part.key)?.value);
        Some(figure(&family.label_of_part(part), family.measure_of_part(problem, part)?, &read))
    };
    let mut all = vec![figure(family.objective_name(problem), family.measure(problem), &|outcome| outcome.objective)];
    // A single part is the objective itself.
    all.extend(
        outcomes[1].iter().filter(|own| own.breakdown.len() > 1).flat_map(|own| &own.breakdown).filter_map(part),
    );
    let uncounted =
        figure("Fixed costs, not counted", Measure::Money, &|outcome| Some(uncounted_costs(problem, outcome)));
    all.extend(Some(uncounted).filter(|figure| figure.values.iter().flatten().any(|&cost| cost > 0.0)));
    let rest =
        [
            figure("Average distance by demand", Measure::Distance, &|outcome| outcome.average_distance),
            figure("Largest distance", Measure::Distance, &|outcome| outcome.largest_distance),
            figure(&format!("Number of {}s", family.facility_noun()), Measure::Plain, &|it| {
                Some(it.plan.open.len() as f64)
            }),
        ];
    all.extend(rest.into_iter().filter(|figure| figure.label != family.objective_name(problem)));
    all
}

/// The plan on show, as the headline has it.
pub fn study(store: Store, shown: &Shown) -> Study {
    let (problem, is_intact) = (&shown.problem, shown.failed.is_empty());
    let family = models::of(problem.model.kind);
    let mut findings = Findings {
        question: family.goal(problem),
        plan_name: shown.label().unwrap_or_else(|| plan_name(shown.source)),
        standing: if is_intact { standing(store) } else { "A what-if: the plan was not made for this.".to_owned() },
        figures: figures(&shown.measure, [None, Some(&shown.figures)]),
        ..Findings::default()
    };
    // Today's network has every DC working, so it is no fair match for a plan that has lost some.
    let comparison = is_intact.then(|| Comparison::of(store)).flatten();
    if let Some(comparison) = &comparison {
        findings.verdict = format!("{} {}", comparison.gain(), comparison.upheaval());
        findings.figures = comparison.figures();
        findings.caveats = [vec![freedom(problem)], comparison.caveats()].concat();
    }
    if family.measure(problem) != Measure::Money {
        findings
            .caveats
            .push("The tables give costs for information: this model’s objective is not a cost.".to_owned());
    }
    if scenario_count(problem) > 1 {
        findings.caveats.push("A customer whose DC differs between scenarios is listed under each.".to_owned());
    }
    let today = comparison.map(|Comparison { outcomes: [before, _], .. }| before.plan);
    Study { problem: Draft::clone(problem), plan: shown.plan.clone(), failed: shown.failed.clone(), today, findings }
}
