//! Each model's formulations: what they are called, when they apply, and how large they grow.

use super::frame::{Frame, candidates};
use super::{classical, expected_failure, ordered, pooling, probabilistic, roughly, worst_failure};
use crate::models::ordered::has_neighbourhoods;
use crate::problem::{Kind, Neighbourhood, Problem};

pub struct Formulation {
    pub name: &'static str,
    pub title: &'static str,
    pub source: &'static str,
    pub build: fn(&mut Frame),
    /// About how many variables and coefficients it has, known before any is made.
    size: [f64; 2],
    unsuited: Option<&'static str>,
}

impl Formulation {
    fn new(
        name: &'static str,
        title: &'static str,
        source: &'static str,
        build: fn(&mut Frame),
        size: [f64; 2],
    ) -> Self {
        Self { name, title, source, build, size, unsuited: None }
    }

    fn needs(self, holds: bool, complaint: &'static str) -> Self {
        Self { unsuited: self.unsuited.or((!holds).then_some(complaint)), ..self }
    }

    pub fn obstacle(&self, most_coefficients: f64) -> Option<String> {
        let [variables, coefficients] = self.size;
        let too_large = || {
            let variables =
                if variables < 1e6 { format!("{} thousand", (variables / 1e3).round()) } else { roughly(variables) };
            let (size, limit) = (roughly(coefficients), roughly(most_coefficients));
            format!(
                "is too large: about {variables} variables and {size} coefficients, where the limit is {limit} coefficients"
            )
        };
        self.unsuited.map(str::to_owned).or_else(|| (coefficients > most_coefficients).then(too_large))
    }
}

/// Of so many variables, each in about so many rows.
fn size(variables: f64, rows: f64) -> [f64; 2] {
    [variables, variables * rows]
}

/// The strongest first.
pub fn of(problem: &Problem) -> Vec<Formulation> {
    let (customers, sites) = (problem.sites.len() as f64, candidates(problem).len() as f64);
    let pairs = customers * sites;
    let textbook = |build, size| vec![Formulation::new("textbook", "Textbook", "the usual program", build, size)];
    match problem.model.kind {
        Kind::PMedian | Kind::FixedCharge => textbook(classical::median, size(pairs, 3.0)),
        Kind::PCenter => textbook(classical::center, size(pairs, 4.0)),
        Kind::SetCover => textbook(classical::set_cover, [sites, pairs]),
        Kind::MaxCover => textbook(classical::max_cover, [sites + customers, pairs]),
        Kind::ExpectedCover => {
            let levels = customers * problem.model.p.unwrap_or(1) as f64;
            vec![Formulation::new(
                "linearised",
                "Linearised",
                "Zhang §2.2",
                classical::expected_cover,
                [sites + levels, pairs + levels],
            )]
        }
        Kind::OrderedMedian => ordered_median(problem, customers, pairs),
        Kind::ProbabilisticCenter => {
            // Closest assignment puts each pair in a row for every nearer site.
            let (nearest, chances) = (pairs * sites / 2.0, pairs * problem.model.k.map_or(customers, |k| k as f64));
            vec![
                Formulation::new(
                    "chain",
                    "Probability chain",
                    "Martínez-Merino et al. §4.3",
                    probabilistic::chain,
                    [5.0 * pairs, nearest + 20.0 * pairs],
                ),
                Formulation::new(
                    "compact",
                    "Compact",
                    "Martínez-Merino et al. §4.2",
                    probabilistic::compact,
                    [2.0 * pairs + chances, nearest + 4.0 * chances],
                ),
                Formulation::new(
                    "three-index",
                    "Three-index",
                    "Martínez-Merino et al. §4.1",
                    probabilistic::three_index,
                    [pairs * customers + chances, customers * (nearest + 5.0 * pairs) + 4.0 * chances],
                ),
            ]
        }
        Kind::ExpectedFailure => {
            let levels = expected_failure::level_count(problem) as f64;
            let by_levels = Formulation::new(
                "levels",
                "By levels",
                "Snyder §6.2",
                expected_failure::levels,
                size(pairs * levels, 3.0),
            );
            let is_alike = expected_failure::shared_probability(problem).is_some();
            vec![by_levels.needs(is_alike, "needs one probability of failure for all sites that can fail")]
        }
        Kind::WorstFailure => worst_failures(problem, sites, pairs),
        Kind::RiskPooling => {
            let pairs = pairs * problem.scenarios.len().max(1) as f64;
            vec![if pooling::holds_stock(problem) {
                Formulation::new("linearised", "Linearised", "Zhang §2.4", pooling::scenarios, size(2.0 * pairs, 4.0))
                    .needs(
                        pooling::has_equal_demands(problem),
                        "needs equal demands: give every customer the same demand",
                    )
            } else {
                Formulation::new("robust", "By scenarios", "Snyder §4.4", pooling::scenarios, size(pairs, 4.0))
            }]
        }
    }
}

fn ordered_median(problem: &Problem, customers: f64, pairs: f64) -> Vec<Formulation> {
    let ball_norms = problem.sites.iter().filter_map(|site| match site.neighbourhood {
        Some(Neighbourhood::Ball { norm, .. }) => Some(norm),
        _ => None,
    });
    let is_free = has_neighbourhoods(problem);
    let is_rational =
        !is_free || ball_norms.chain([problem.norm()]).all(|norm| ordered::norms::as_fraction(norm).is_some());
    let (ranks, each) = (customers * customers, if is_free { 5.0 } else { 1.0 });
    let [k_sum, bep] = [
        Formulation::new("k-sum", "k-sum", "Blanco §3.3", ordered::k_sum, size(each * pairs + ranks / 2.0, 4.0)),
        Formulation::new("bep", "BEP", "Blanco §3.4", ordered::bep, [each * pairs, 4.0 * each * pairs + 3.0 * ranks]),
    ]
    .map(|convex| convex.needs(ordered::weights_never_increase(problem), "needs weights that never increase"));
    let two_index =
        Formulation::new("two-index", "Two-index", "Blanco §3.2", ordered::two_index, size(each * pairs + ranks, 4.0));
    let three_index = Formulation::new(
        "three-index",
        "Three-index",
        "Blanco §3.1",
        ordered::three_index,
        size(each.min(2.0) * pairs * customers, 4.5),
    );
    [k_sum, bep, two_index, three_index]
        .map(|any| any.needs(is_rational, "needs norms that are simple fractions, such as 1.5"))
        .into()
}

fn worst_failures(problem: &Problem, sites: f64, pairs: f64) -> Vec<Formulation> {
    let after_losses = pairs * (1.0 + worst_failure::losses(problem).len() as f64);
    let rows = 6.0 + if worst_failure::rewards_detours(problem) { sites / 2.0 } else { 0.0 };
    let [strong, weak] = [
        Formulation::new("strong", "Strong", "Snyder §5.2.3", worst_failure::strong, size(pairs * sites, rows)),
        Formulation::new("weak", "Weak", "Snyder §5.2.2", worst_failure::weak, size(pairs * sites, rows + 1.0)),
    ]
    .map(|single| {
        single.needs(problem.model.hedge_sets.is_empty(), "knows one backup only, so it cannot guard hedge sets")
    });
    let mut all = vec![
        Formulation::new("separable", "Separable", "Snyder §5.2.4", worst_failure::separable, size(after_losses, 4.0)),
        Formulation::new("hedge-sets", "Hedge sets", "Snyder §5.9", worst_failure::hedge_sets, size(after_losses, 5.0)),
        strong,
        weak,
    ];
    if !problem.model.hedge_sets.is_empty() {
        all.swap(0, 1);
    }
    all
}
