//! The objective, or the share of demand covered, against the number of facilities.

use std::time::Duration;

use leptos::prelude::*;
use sitelab::internal::messages::Task;
use sitelab::internal::switch_model;
use sitelab::{Kind, Outcome, Problem, Role, Status};

use crate::charts::{Axis, Chart, Plot, Touch};
use crate::state::Store;
use crate::svg::{Xy, stroke};
use crate::theme::Theme;
use crate::words;

/// The problem to solve for each p. It does not depend on the current p, so choosing a point leaves the curve be.
fn subject(problem: &Problem) -> Option<Problem> {
    let (mut draft, model) = (sitelab::Draft::clone(problem), &problem.model);
    match model.kind {
        Kind::SetCover => draft.model.kind = Kind::MaxCover,
        // Risk pooling without inventory is the fixed-charge problem with a given p.
        Kind::FixedCharge => {
            draft = switch_model(problem, Kind::RiskPooling);
            let model = &mut draft.model;
            (model.theta, model.beta, model.days, model.inbound_cost) = (Some(0.0), Some(1.0), Some(1.0), Some(0.0));
            (model.waive_fixed_costs, model.max_regret, model.objective) = Default::default();
            draft.scenarios.clear();
            draft.sites.iter_mut().for_each(|site| site.inbound_cost = None);
        }
        _ => {}
    }
    draft.model.p = Some(draft.sites.iter().filter(|site| site.role == Role::Open).count().max(1));
    Problem::new(draft).ok()
}

pub fn chart(store: Store) -> AnyView {
    let open_now = store.shown.get_untracked().map_or(0, |shown| shown.plan.open.len());
    let most = (open_now + 3).clamp(15, 40);
    let found = store.side_job(Task::Sweep(most), Duration::from_millis(700), move || subject(&store.problem.get()));
    let is_cover = store.now().model.kind.is_cover();
    let draw = move |size: Xy, theme: &'static Theme| {
        let (problem, found) = (store.problem.get(), found.read());
        let whole = if is_cover {
            problem.sites.iter().map(|site| site.demand).sum::<f64>().max(f64::MIN_POSITIVE)
        } else {
            1.0
        };
        let point = |outcome: &Outcome| {
            Some(([outcome.plan.open.len() as f64, outcome.objective? / whole], outcome.status == Status::Optimal))
        };
        let points: Vec<(Xy, bool)> = found.outcomes.iter().filter_map(point).collect();
        let lacks_fixed =
            problem.model.p.is_none() && matches!(problem.model.kind, Kind::ExpectedFailure | Kind::WorstFailure);
        let name =
            format!("{}{}", words::objective_name(&problem), if lacks_fixed { ", without fixed costs" } else { "" });
        let y = if is_cover {
            Axis::exactly("Share of demand covered", 0.0, 1.03).in_percent()
        } else {
            Axis::from_zero(&name, points.iter().map(|point| point.0[1]))
        };
        let mut plot = Plot::new(size, theme, &Axis::counting("Number of facilities, p", most), &y);
        plot.line(points.iter().map(|point| point.0), stroke(theme.accent, 2.0));
        let current = store.shown.get().map(|shown| shown.plan.open.len() as f64);
        for &(point, is_proved) in &points {
            let is_current = Some(point[0]) == current;
            plot.dot(
                point,
                if is_current { 6.5 } else { 4.0 },
                if is_current {
                    theme.alarm
                } else if is_proved {
                    theme.accent
                } else {
                    theme.faint
                },
            );
        }
        plot.key("Now", theme.alarm);
        if points.iter().any(|point| !point.1) {
            plot.key("Not proved", theme.faint);
        }
        Some(plot)
    };
    let choose = move |touch: Touch, plot: &Plot, at: Xy| {
        if store.now().model.facility_count().is_some() {
            _ = store.drag(|draft| draft.model.p = Some(plot.value(at)[0].round() as usize));
        }
        if touch == Touch::Up {
            store.end_drag();
        }
    };
    Chart::new(if is_cover { "Coverage against p" } else { "Objective against p" }, draw).on_pointer(choose).view(store)
}
