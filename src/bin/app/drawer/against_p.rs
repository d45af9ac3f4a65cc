//! The objective, or the share of demand covered, against the number of facilities.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::protocol::{Reply, Task};
use sitelab::internal::study::Curve;
use sitelab::internal::{BestByCount, cover_radius, price, today};
use sitelab::{Method, Options, Outcome, Plan, Problem, Role, Status};
use web_time::Instant;

use crate::charts::{Axis, Chart, Plot, Touch};
use crate::models;
use crate::panels::controls::keyed;
use crate::state::{Shown, Store};
use crate::svg::{FONT, Xy, stroke};
use crate::theme::{LIGHT, Theme};
use crate::words;
use crate::workers::{Job, Lane, Search};

/// The longest that any one point is searched for.
const LONGEST_SEARCH: Duration = Duration::from_secs(30);
/// For all the points together.
const TIME_FOR_A_REPORT: Duration = Duration::from_secs(8);
const PRINTED: Xy = [720.0, 280.0];
const FEWEST_POINTS: usize = 15;
const MOST_POINTS: usize = 40;

/// The problem to solve for each p. It does not depend on the current p, so choosing a point leaves the curve be.
fn subject(problem: &Problem) -> Option<Problem> {
    let mut draft = models::of(problem.model.kind).with_any_count(problem);
    // The pins, or a model's own least, may rule out the smallest counts.
    let pins = draft.sites.iter().filter(|site| site.role == Role::Open).count();
    (pins.max(1)..=pins + 2).find_map(|p| {
        draft.model.p = Some(p);
        Problem::new(draft.clone()).ok()
    })
}

/// Whether the curve measures something other than the problem's own objective.
fn has_other_measure(problem: &Problem) -> bool {
    models::of(problem.model.kind).curve_has_other_measure(&problem.model)
}

fn repriced(problem: &Problem, plan: &Plan) -> Option<Outcome> {
    let asked = subject(problem)?;
    let asked = asked.edited(|draft| draft.model.p = Some(plan.open.len())).unwrap_or(asked);
    Some(price(&asked, plan, &[]))
}

/// The plan on the map, with every DC working or as things stand.
fn point_of(shown: &Shown, is_intact: bool) -> Option<Xy> {
    let plan = if is_intact { &shown.plan } else { &shown.working };
    let own = if is_intact { shown.intact } else { shown.figures.objective };
    let value = if has_other_measure(&shown.problem) { repriced(&shown.problem, plan)?.objective } else { own };
    Some([plan.open.len() as f64, value?])
}

/// The counts to draw: those drawn before if they hold this one, so that the axis stays still under a drag.
fn counts_around(count: usize, before: Option<&[usize; 2]>) -> [usize; 2] {
    let most = (count + 3).max(FEWEST_POINTS);
    let fresh = [most.saturating_sub(MOST_POINTS) + 1, most];
    before.copied().filter(|[fewest, most]| count == 0 || (*fewest..=*most).contains(&count)).unwrap_or(fresh)
}

/// Everything found for the current problem, the solver's own answer included.
fn curve(store: Store, [fewest, most]: [usize; 2]) -> Memo<Option<(Arc<Problem>, BestByCount)>> {
    let subject = Memo::new(move |_| subject(&store.problem.get()).map(Arc::new));
    let found = store
        .side_job(Task::Sweep { fewest, most, step: 1 }, LONGEST_SEARCH, move || subject.get().as_deref().cloned());
    let answer = Memo::new(move |_| {
        let solved = store.solved.get().filter(|_| !store.is_stale())?;
        let (problem, plan) = (&solved.problem, &solved.outcome.plan);
        if has_other_measure(problem) { repriced(problem, plan) } else { Some(solved.outcome.clone()) }
    });
    Memo::new(move |before: Option<&Option<(Arc<Problem>, BestByCount)>>| {
        let (subject, found) = (subject.get()?, found.read());
        let known = before.cloned().flatten().filter(|(problem, _)| Arc::ptr_eq(problem, &subject));
        let mut best = known.map_or_else(|| BestByCount::new(&subject), |(_, best)| best);
        let is_current = found.problem.as_ref() == Some(&subject);
        for outcome in answer.read().iter().chain(found.outcomes.iter().filter(|_| is_current)) {
            best.offer(outcome);
        }
        Some((subject, best))
    })
}

/// A plan to pick out on the curve: its point, name and colour.
type Marked = (Xy, &'static str, &'static str);

/// What the curve measures.
fn measure(problem: &Problem, subject: &Problem) -> String {
    if cover_radius(problem).is_some() {
        return format!("Share of {}", words::objective_name(subject).to_lowercase());
    }
    let is_waived = problem.model.charges_fixed_costs() && !subject.model.charges_fixed_costs();
    format!("{}{}", words::objective_name(problem), if is_waived { ", without fixed costs" } else { "" })
}

fn draw(
    problem: &Problem,
    (subject, best): &(Arc<Problem>, BestByCount),
    marked: &[Marked],
    [fewest, most]: [usize; 2],
    size: Xy,
    theme: &'static Theme,
) -> Plot {
    let is_cover = cover_radius(problem).is_some();
    let demand = problem.sites.iter().map(|site| site.demand).sum::<f64>().max(f64::MIN_POSITIVE);
    let scaled = |[count, value]: Xy| [count, if is_cover { value / demand } else { value }];
    let point = |outcome: &Outcome| {
        let count = Some(outcome.plan.open.len()).filter(|count| (fewest..=most).contains(count))?;
        Some((scaled([count as f64, outcome.objective?]), outcome.status == Status::Optimal))
    };
    let points: Vec<(Xy, bool)> = best.points().filter_map(point).collect();
    let marked: Vec<Marked> = marked.iter().map(|&(point, name, colour)| (scaled(point), name, colour)).collect();
    let y = if is_cover {
        Axis::exactly(&measure(problem, subject), 0.0, 1.03).in_percent()
    } else {
        let values = points.iter().map(|point| point.0[1]).chain(marked.iter().map(|marked| marked.0[1]));
        Axis::from_zero(&measure(problem, subject), values)
    };
    let x = Axis::exactly("Number of facilities, p", fewest as f64 - 0.6, most as f64 + 0.6).in_whole_numbers();
    let mut plot = Plot::new(size, theme, &x, &y);
    plot.line(points.iter().map(|point| point.0), stroke(theme.accent, 2.0));
    for &(point, is_proved) in points.iter().filter(|point| marked.iter().all(|marked| marked.0 != point.0)) {
        plot.dot(point, 4.0, if is_proved { theme.accent } else { theme.faint });
    }
    for (point, name, colour) in marked {
        plot.dot(point, 6.5, colour);
        plot.key(name, colour);
    }
    if points.iter().any(|point| !point.1) {
        plot.key("Not proved", theme.faint);
    }
    plot
}

/// Searches until every point is finished, or the time for a report is up.
async fn sweep(subject: Arc<Problem>, [fewest, most]: [usize; 2], mut options: Options) -> Vec<Outcome> {
    (options.method, options.time_limit) = (Method::Exact, Some(TIME_FOR_A_REPORT));
    let (outcomes, is_over) = (Rc::new(RefCell::new(Vec::new())), Rc::new(Cell::new(false)));
    let (found, has_ended) = (outcomes.clone(), is_over.clone());
    let search = Search { task: Task::Sweep { fewest, most, step: 1 }, problem: subject, options };
    let _job = Job::search(Lane::Long, search, move |reply| match reply {
        Reply::Solved(outcome) => found.borrow_mut().push(outcome),
        Reply::Finished | Reply::Refused(_) | Reply::Died => has_ended.set(true),
        _ => {}
    });
    let began = Instant::now();
    while !is_over.get() && began.elapsed() < TIME_FOR_A_REPORT {
        gloo_timers::future::sleep(Duration::from_millis(50)).await;
    }
    outcomes.take()
}

/// The curve around the solver's answer, `own`, with today's network where it has a place on it.
pub async fn for_report(shown: &Shown, own: &Outcome, today: Option<&Plan>, options: Options) -> Option<Curve> {
    let (problem, subject) = (&shown.problem, Arc::new(subject(&shown.problem)?));
    let counts = counts_around(own.plan.open.len(), None);
    let is_drawn = |plan: &Plan| (counts[0]..=counts[1]).contains(&plan.open.len());
    let mut best = BestByCount::new(&subject);
    let own = if has_other_measure(problem) { repriced(problem, &own.plan)? } else { own.clone() };
    for outcome in [&own].into_iter().chain(&sweep(subject.clone(), counts, options).await) {
        best.offer(outcome);
    }
    let today = today
        .filter(|today| is_drawn(today))
        .and_then(|_| today::priced(if has_other_measure(problem) { &subject } else { problem }, &own.scenario_optima));
    let mark =
        |outcome: &Outcome, name, colour| Some(([outcome.plan.open.len() as f64, outcome.objective?], name, colour));
    let today = today.and_then(|today| mark(&today, "Today", LIGHT.ink));
    let marked: Vec<Marked> = today.into_iter().chain(mark(&own, "Proposed", LIGHT.alarm)).collect();
    let demand = problem.sites.iter().map(|site| site.demand).sum::<f64>().max(f64::MIN_POSITIVE);
    let say = |value: f64| match cover_radius(problem) {
        Some(_) => words::fine_percent(value / demand),
        None => words::objective(problem, value),
    };
    let point = |it: &Outcome| Some((it.plan.open.len(), say(it.objective?), it.status == Status::Optimal));
    let points = best.points().filter(|outcome| is_drawn(&outcome.plan)).filter_map(point).collect();
    let (measure, [width, height]) = (measure(problem, &subject), PRINTED);
    let plot = draw(problem, &(subject, best), &marked, counts, PRINTED, &LIGHT);
    let drawing = format!(r#"<svg viewBox="0 0 {width} {height}" font-family="{FONT}">{}</svg>"#, plot.svg.0);
    Some(Curve { measure, drawing, points })
}

pub fn chart(store: Store) -> AnyView {
    let counts =
        Memo::new(move |before| counts_around(store.shown.get().map_or(0, |shown| shown.plan.open.len()), before));
    let title = if cover_radius(&store.now()).is_some() { "Coverage against p" } else { "Objective against p" };
    let chart = move |counts: [usize; 2]| {
        let curve = curve(store, counts);
        let choose = move |touch: Touch, plot: &Plot, at: Xy| {
            if store.now().model.facility_count().is_some() {
                let count = (plot.value(at)[0].round() as usize).clamp(counts[0], counts[1]);
                _ = store.drag(|draft| draft.model.p = Some(count));
            }
            if touch == Touch::Up {
                store.end_drag();
            }
        };
        let plot = move |size, theme: &'static Theme| {
            let problem = store.problem.get();
            // The covering tab follows failures. Compare does not, and says so.
            let follows_failures = store.view.tab.get() != Some("Compare") && cover_radius(&problem).is_some();
            let now =
                store.shown.get().filter(|_| !store.is_stale()).and_then(|shown| point_of(&shown, !follows_failures));
            let now = now.map(|now| (now, "Now", theme.alarm));
            Some(draw(&problem, curve.read().as_ref()?, now.as_slice(), counts, size, theme))
        };
        Chart::new(title, plot).on_pointer(choose).view(store)
    };
    keyed(move || counts.get(), chart)
}
