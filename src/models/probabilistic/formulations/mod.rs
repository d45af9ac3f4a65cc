//! The probabilistic p-center programs (Martínez-Merino et al., §4), rebuilt from the paper's prose.
//!
//! The paper sorts by distance and breaks ties in further rows. Here each pair has a whole-number key that does both.

mod fixing;

use crate::program::{Domain, Frame, Program, Sum, Var, name, sum};
use fixing::{Fixing, Pair};

fn fix(frame: &mut Frame) -> Fixing {
    let fixing = Fixing::new(frame.problem, frame.known.objective);
    frame.program.note_fixing(fixing.pairs.len(), frame.sites.len() * fixing.ranks());
    frame.program.notes.push("Ranks count from 0, the farthest.".to_owned());
    fixing
}

/// Serves each site once, from its nearest open facility. A pair may have several variables.
fn assign(frame: &mut Frame, used: &[(Pair, Var)]) {
    let mut by_customer = vec![Vec::new(); frame.problem.sites.len()];
    used.iter().for_each(|&(pair, share)| by_customer[pair.customer].push((pair.site, share)));
    for (customer, served) in by_customer.iter().enumerate() {
        frame.program.equal(name!("once", customer), sum(served.iter().map(|used| used.1)), 1.0);
        // The pairs are in order, so each site's variables are side by side.
        for same in served.chunk_by(|a, b| a.0 == b.0) {
            let open = frame.open_among(|site| site == same[0].0);
            frame.program.at_most(name!("link", customer, same[0].0), sum(same.iter().map(|used| used.1)), open);
        }
        frame.forbid_detours(customer, served);
    }
}

fn binary_assignments(frame: &mut Frame, fixing: &Fixing) -> Vec<Var> {
    let used: Vec<(Pair, Var)> = fixing
        .pairs
        .iter()
        .map(|&pair| (pair, frame.program.binary(name!("serve", pair.customer, pair.site))))
        .collect();
    assign(frame, &used);
    used.into_iter().map(|(_, share)| share).collect()
}

/// For each counted rank, the keys of its pairs, each with the chance that it holds the rank while all farther
/// sites are quiet (π). Sets the objective.
fn chances(program: &mut Program, fixing: &Fixing, has_cuts: bool) -> Vec<Vec<(usize, Var)>> {
    let (mut all_quiet, mut expected, mut by_rank) = (Sum::from(1.0), Sum::default(), Vec::new());
    for rank in 0..fixing.counted {
        let allowed = fixing.pairs.iter().enumerate().filter(|(_, pair)| fixing.allows(pair, rank));
        let chances: Vec<(usize, Var)> =
            allowed.map(|(key, pair)| (key, program.amount(name!("quiet", pair.customer, pair.site, rank)))).collect();
        let weighted =
            |weight: fn(&Pair) -> f64| sum(chances.iter().map(|&(key, chance)| chance * weight(&fixing.pairs[key])));
        program.equal(name!("flow", rank), weighted(|_| 1.0), all_quiet);
        (all_quiet, expected) =
            (weighted(|pair| 1.0 - pair.calls), expected + weighted(|pair| pair.calls * pair.distance));
        by_rank.push(chances);
    }
    if has_cuts {
        // Inequality (16): the chances of being the farthest call add up to 1 at most.
        let farthest = by_rank.iter().flatten().map(|&(key, chance)| chance * fixing.pairs[key].calls);
        program.at_most("one_farthest", sum(farthest), 1.0);
    }
    program.set_objective(expected);
    by_rank
}

fn sort(program: &mut Program, keys: &[Sum]) {
    for (rank, two) in keys.windows(2).enumerate() {
        program.at_most(name!("sort", rank), two[0].clone() + 1.0, two[1].clone());
    }
}

/// A binary for each site, facility and rank, in order. Returns each rank's, with the keys of their pairs.
fn ranked_assignments(frame: &mut Frame, fixing: &Fixing) -> Vec<Vec<(usize, Var)>> {
    let (mut used, mut by_rank) = (Vec::new(), vec![Vec::new(); fixing.ranks()]);
    for (key, pair) in fixing.pairs.iter().enumerate() {
        for rank in (0..fixing.ranks()).filter(|&rank| fixing.allows(pair, rank)) {
            let holds = frame.program.binary(name!("serve", pair.customer, pair.site, rank));
            used.push((*pair, holds));
            by_rank[rank].push((key, holds));
        }
    }
    assign(frame, &used);
    let program = &mut frame.program;
    for (rank, holders) in by_rank.iter().enumerate() {
        program.equal(name!("rank", rank), sum(holders.iter().map(|holder| holder.1)), 1.0);
    }
    let keys: Vec<Sum> =
        by_rank.iter().map(|holders| sum(holders.iter().map(|&(key, holds)| holds * key as f64))).collect();
    sort(program, &keys);
    by_rank
}

/// With one probability for all, each rank's chance is known, and this is an ordered median (§3).
pub fn homogeneous(frame: &mut Frame) {
    let (fixing, calls) = (fix(frame), frame.problem.sites[0].demand_probability);
    let by_rank = ranked_assignments(frame, &fixing);
    let at_rank = |(rank, holders): (usize, &Vec<(usize, Var)>)| {
        let distance = sum(holders.iter().map(|&(key, holds)| holds * fixing.pairs[key].distance));
        distance * (calls * (1.0 - calls).powi(rank as i32))
    };
    frame.program.set_objective(sum(by_rank.iter().take(fixing.counted).enumerate().map(at_rank)));
}

/// A binary for each site, facility and rank (§4.1).
pub fn three_index(frame: &mut Frame, has_cuts: bool) {
    let fixing = fix(frame);
    let (by_rank, program) = (ranked_assignments(frame, &fixing), &mut frame.program);
    for (rank, chances) in chances(program, &fixing, has_cuts).into_iter().enumerate() {
        for ((key, chance), &(_, holds)) in chances.into_iter().zip(&by_rank[rank]) {
            program.at_most(name!("holds", key, rank), chance, holds * fixing.most_quiet(rank));
            if let Some(least) = fixing.least_quiet(rank).filter(|_| has_cuts) {
                program.at_most(name!("cut", key, rank), holds * least, chance);
            }
        }
    }
}

/// Binaries for assignments and for ranks, apart (§4.2).
pub fn compact(frame: &mut Frame, has_cuts: bool) {
    let fixing = fix(frame);
    let (shares, count, program) = (binary_assignments(frame, &fixing), fixing.ranks(), &mut frame.program);
    let ranks: Vec<Vec<Var>> = (0..count)
        .map(|customer| (0..count).map(|rank| program.binary(name!("ranked", customer, rank))).collect())
        .collect();
    let mut own_keys = vec![Sum::default(); count];
    fixing
        .pairs
        .iter()
        .enumerate()
        .for_each(|(key, pair)| own_keys[pair.customer].terms.push((shares[key], key as f64)));
    let own_keys: Vec<Var> = own_keys
        .into_iter()
        .enumerate()
        .map(|(customer, key)| program.define(name!("key", customer), Domain::NotNegative, key))
        .collect();
    let keys: Vec<Sum> = (0..count).map(|rank| program.amount(name!("key_at", rank)).into()).collect();
    // Each rank's key is at least its holder's, and the totals agree, so the two are equal.
    program.equal("all_keys", sum(keys.iter().cloned()), sum(own_keys.iter().copied()));
    sort(program, &keys);
    for index in 0..count {
        program.equal(name!("one_rank", index), sum(ranks[index].iter().copied()), 1.0);
        program.equal(name!("rank", index), sum(ranks.iter().map(|row| row[index])), 1.0);
        for rank in 0..count {
            let unless_there = (Sum::from(1.0) - ranks[index][rank]) * fixing.pairs.len() as f64;
            program.at_most(name!("key_of", index, rank), own_keys[index], keys[rank].clone() + unless_there);
        }
    }
    let mut by_pair = vec![Sum::default(); shares.len()];
    for (rank, chances) in chances(program, &fixing, has_cuts).into_iter().enumerate() {
        let mut by_customer = vec![Sum::default(); count];
        for (key, chance) in chances {
            by_pair[key].terms.push((chance, 1.0));
            by_customer[fixing.pairs[key].customer].terms.push((chance, 1.0));
        }
        for (customer, chance) in by_customer.into_iter().enumerate() {
            if let Some(least) = fixing.least_quiet(rank).filter(|_| has_cuts) {
                program.at_most(name!("cut", customer, rank), ranks[customer][rank] * least, chance.clone());
            }
            program.at_most(name!("holds", customer, rank), chance, ranks[customer][rank] * fixing.most_quiet(rank));
        }
    }
    by_pair.into_iter().enumerate().for_each(|(key, chance)| program.at_most(name!("used", key), chance, shares[key]));
}

/// One chain of probabilities down the sorted pairs (§4.3).
pub fn chain(frame: &mut Frame) {
    let fixing = fix(frame);
    let (shares, program) = (binary_assignments(frame, &fixing), &mut frame.program);
    let (mut all_quiet, mut assigned) = (Sum::from(1.0), Sum::default());
    let (mut expected, mut left_out) = (Sum::default(), Sum::default());
    for (key, (pair, &share)) in fixing.pairs.iter().zip(&shares).enumerate() {
        let mut counts = Sum::from(share);
        if fixing.counted < fixing.ranks() {
            assigned = program.define(name!("assigned", key), Domain::NotNegative, assigned + share).into();
        }
        if (fixing.counted..fixing.ranks()).any(|rank| fixing.allows(pair, rank)) {
            // Whether it is among the nearest, which the objective leaves out (s).
            let is_near = program.binary(name!("near", pair.customer, pair.site));
            program.at_most(name!("near_if_used", key), is_near, share);
            program.at_most(name!("near_if_late", key), is_near * (fixing.counted + 1) as f64, assigned.clone());
            (counts, left_out) = (counts - is_near, left_out + is_near);
        }
        if !(0..fixing.counted).any(|rank| fixing.allows(pair, rank)) {
            program.equal(name!("never_counts", key), counts, 0.0);
        } else if pair.distance > 0.0 {
            // Its chance of being the farthest call (y) is q times the product of `counts` and `all_quiet`.
            let reached = program.amount(name!("reached", pair.customer, pair.site));
            program.at_most(name!("if_counted", key), reached, counts.clone());
            program.at_most(name!("unless_not", key), all_quiet.clone() + counts - 1.0, reached);
            program.at_most(name!("if_quiet", key), reached, all_quiet.clone());
            all_quiet =
                program.define(name!("quiet", key), Domain::NotNegative, all_quiet - reached * pair.calls).into();
            expected = expected + reached * (pair.calls * pair.distance);
        }
    }
    program.equal("left_out", left_out, (fixing.ranks() - fixing.counted) as f64);
    program.set_objective(expected);
}
