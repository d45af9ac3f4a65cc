//! The network's formula and integer program. Each shows the limits that the settings use.

use sitelab::{Model, Sourcing};

use crate::models::{Formula, Program, Term};

fn has_service_share(model: &Model) -> bool {
    model.service_share.is_some_and(|share| share > 0.0)
}

pub fn in_short(model: &Model) -> Formula {
    let mut terms: Vec<Term> = vec![
        (
            "∑_i,j ( c d_ij + g_j ) q_ij",
            "Each quantity q from DC j to customer i pays the rate c over the distance d, and the DC’s handling cost g.",
        ),
        (
            "∑_k,j ( a d_jk + g_k ) w_kj",
            "Where there are plants, each quantity w from plant k pays the rate a and the plant’s handling cost. They supply all that a DC ships.",
        ),
        match model.sourcing {
            Sourcing::Single => ("∑_j∈S q_ij = h_i", "Each customer gets all its demand h, from one open DC."),
            _ => ("∑_j∈S q_ij = h_i", "Each customer gets all its demand h, from one open DC or several."),
        },
        ("∑_i q_ij ≤ K_j", "No DC or plant ships more than its capacity K, so the nearest DC may not be yours."),
    ];
    terms.extend(model.max_distance.map(|_| ("d_ij ≤ L", "No trip to a customer is longer than L.")));
    terms.extend(
        has_service_share(model)
            .then_some(("∑_d≤R q_ij ≥ α ∑_i h_i", "At least the share α of demand travels R or less.")),
    );
    let fixed = Formula::fixed_costs(model);
    Formula { whole: format!("min_S,q,w {fixed} ∑_i,j ( c d_ij + g_j ) q_ij + ∑_k,j ( a d_jk + g_k ) w_kj"), terms }
}

pub fn program(model: &Model) -> Program {
    let fixed = Program::fixed_costs(model);
    let objective = format!("min {fixed} ∑_i,j h_i ( c d_ij + g_j ) y_ij + ∑_k,j ( a d_jk + g_k ) w_kj");
    let sentence = match model.charges_fixed_costs() {
        true => "The fixed costs f, then transport and handling to the customers, then the same from any plants.",
        false => "Transport and handling to the customers, then the same from any plants.",
    };
    let mut constraints = vec![
        ("∑_j y_ij = 1 ∀i", "All of each customer’s demand is served."),
        Program::ONLY_OPEN,
        ("∑_i h_i y_ij ≤ K_j x_j ∀j", "A DC ships no more than its capacity."),
        ("∑_k w_kj = ∑_i h_i y_ij ∀j", "Where there are plants, a DC gets from them exactly what it ships."),
        ("∑_j w_kj ≤ K_k ∀k", "A plant ships no more than its capacity."),
    ];
    constraints.extend(model.max_distance.map(|_| ("y_ij = 0 where d_ij > L", "No trip is longer than L.")));
    constraints.extend(
        has_service_share(model)
            .then_some(("∑_d≤R h_i y_ij ≥ α ∑_i h_i", "At least the share α of demand travels R or less.")),
    );
    let serves = match model.sourcing {
        Sourcing::Single => Program::SERVES,
        _ => ("0 ≤ y_ij ≤ 1", "The share of customer i’s demand that site j serves."),
    };
    let variables = [Program::OPEN, serves, ("w_kj ≥ 0", "What plant k sends to site j.")];
    Program::new((objective, sentence), &constraints, &variables)
}
