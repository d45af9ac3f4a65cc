//! The model's formula, with a plain sentence for each term.

mod mathml;

use leptos::prelude::*;
use mathml::mathml;
use sitelab::{FailureMeasure, Goal, Kind, Model};

use crate::panels::controls::keyed;
use crate::state::Store;

type Term = (&'static str, &'static str);

const FIXED: Term = ("∑_j∈S f_j", "The fixed costs of the open sites.");
const TRANSPORT: Term =
    ("c ∑_i h_i D_i", "Each customer’s demand h, times its distance D, times the transport rate c.");
const NEAREST: Term = ("D_i = min_j∈S d_ij", "Each customer i uses the nearest site j of the open set S.");
const COUNT: Term = ("|S| = p", "Exactly p sites open.");
const WITHIN: Term = ("D_i ≤ R", "A customer is covered if an open site is within the radius R.");

/// The whole formula, and its terms.
fn formula(model: &Model) -> (String, Vec<Term>) {
    let (fixed, mut terms) =
        if model.charges_fixed_costs() { ("∑_j∈S f_j + ", vec![FIXED]) } else { ("", Vec::new()) };
    let (whole, own): (String, Vec<Term>) = match model.kind {
        Kind::PCenter => (
            "min_S max_i D_i".into(),
            vec![("max_i D_i", "The distance of the farthest customer, however small its demand."), NEAREST],
        ),
        Kind::SetCover => {
            ("min_S |S| with D_i ≤ R for all i".into(), vec![("|S|", "How many sites open."), WITHIN, NEAREST])
        }
        Kind::MaxCover => (
            "max_S ∑_i h_i [ D_i ≤ R ]".into(),
            vec![("∑_i h_i", "The demand of the customers for whom the bracket is true."), WITHIN, NEAREST],
        ),
        Kind::ExpectedCover => (
            "max_S ∑_i h_i ( 1 − q^k_i )".into(),
            vec![
                ("h_i", "The demand of customer i."),
                ("k_i", "How many vehicles stand within the radius of i. A site may hold several."),
                ("1 − q^k_i", "The chance that one of them is free, when each is busy with chance q."),
            ],
        ),
        Kind::OrderedMedian => (
            format!("min_S,x {fixed} ∑_r λ_r D_(r)"),
            vec![
                ("x_j ∈ N_j", "Each open DC stands at a point of its site’s neighbourhood."),
                (
                    "D_i = min_j∈S ‖ x_j − a_i ‖",
                    "The distance from customer i, at a, to the nearest DC of the open set S, times its demand if that is switched on.",
                ),
                ("D_(1) ≥ D_(2) ≥ ⋯", "Those distances, sorted from largest to smallest."),
                ("λ_r", "The weight of the r-th largest. All ones give the median; a single one gives the center."),
            ],
        ),
        Kind::ProbabilisticCenter => (
            "min_S ∑_r D_(r) q_(r) ∏_s<r ( 1 − q_(s) )".into(),
            vec![
                ("D_(r)", "The r-th largest distance from a site to its nearest DC. With k, the sum stops at r = k."),
                ("q_(r)", "The chance that this site calls."),
                ("∏_s<r ( 1 − q_(s) )", "The chance that no farther site calls, which makes it the farthest caller."),
            ],
        ),
        Kind::ExpectedFailure => (
            format!("min_S α ( {fixed} ∑_i h_i c_i(1) ) + ( 1 − α ) ∑_i h_i ∑_r c_i(r) ( 1 − q_(r) ) ∏_s<r q_(s)"),
            vec![
                ("α", "The weight of the everyday cost, when nothing has failed, against the expected cost."),
                (
                    "c_i(r)",
                    "The cost of a unit from customer i’s r-th nearest open DC. The last resort is the penalty, which never fails.",
                ),
                ("( 1 − q_(r) ) ∏_s<r q_(s)", "The chance that this DC works while every nearer one is down."),
            ],
        ),
        Kind::WorstFailure => {
            let limited = match model.failure_measure {
                FailureMeasure::Increase => "T(S∖L) − T(S)",
                FailureMeasure::RelativeIncrease => "T(S∖L) / T(S) − 1",
                FailureMeasure::WithFixedCosts if !fixed.is_empty() => "∑_j∈S f_j + T(S∖L)",
                _ => "T(S∖L)",
            };
            (
                format!("min_S {fixed} T(S) with {limited} ≤ V for all L"),
                vec![
                    ("T(S) = c ∑_i h_i D_i", "The transport cost when each customer uses its nearest site in S."),
                    ("T(S∖L)", "The same after the loss L: any one open DC, or any one hedge set."),
                    ("V", "The most that a failure may cost."),
                ],
            )
        }
        Kind::RiskPooling => pooling(model, fixed),
        _ => (format!("min_S {fixed} c ∑_i h_i D_i"), vec![TRANSPORT, NEAREST]),
    };
    terms.extend(own.into_iter().chain(model.facility_count().map(|_| COUNT)));
    (whole, terms)
}

fn pooling(model: &Model, fixed: &str) -> (String, Vec<Term>) {
    let stock = if model.theta == Some(0.0) { "" } else { "+ ∑_j∈S K_j √( M_js )√" };
    let aim =
        if model.objective == Goal::MinimaxRegret { "min_S max_s ( C_s / z_s − 1 )" } else { "min_S ∑_s π_s C_s" };
    let mut terms = vec![
        ("π_s", "The probability of scenario s. Sites are chosen once, and assignments in each scenario."),
        (
            "β χ ∑_i h_is ( c_ij + a )",
            "A year of χ days of transport: from the supplier (a), and on from the DC j that serves i.",
        ),
    ];
    if !stock.is_empty() {
        terms.extend([
            ("√( M_js )√", "Stock grows with the square root of the demand M that a DC serves, so pooling pays."),
            (
                "K_j = √( 2 θ H χ ( F + β g ) )√ + θ H z √( L γ )√",
                "Cycle stock from the economic order quantity, and safety stock over the lead time L.",
            ),
        ]);
    }
    if model.max_regret.is_some() || model.objective == Goal::MinimaxRegret {
        terms.push((
            "C_s / z_s − 1",
            "Regret: the cost over the best for that scenario alone. A cap limits it in every scenario.",
        ));
    }
    (format!("{aim} where C_s = {fixed} β χ ∑_i h_is ( c_ij + a ) {stock}"), terms)
}

pub fn view(store: Store) -> AnyView {
    let build = |(whole, terms): (String, Vec<Term>)| {
        let term = |(term, sentence): Term| view! { <dt inner_html=mathml(term)></dt><dd>{sentence}</dd> };
        view! {
            <div class="scroller formula" tabindex="0" role="group" aria-label="Formula">
                <p inner_html=mathml(&whole)></p>
                <dl>{terms.into_iter().map(term).collect_view()}</dl>
            </div>
        }
        .into_any()
    };
    keyed(move || formula(&store.problem.read().model), build)
}
