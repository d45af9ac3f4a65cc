//! Adding, weighting and removing scenarios, so that their probabilities always sum to 1.

use super::{Draft, Scenario};

/// Adds a scenario with the sites' own demands, as likely as the average one. The first comes with a base case.
pub fn add_scenario(draft: &mut Draft) {
    let demand: Vec<f64> = draft.sites.iter().map(|site| site.demand).collect();
    if draft.scenarios.is_empty() {
        draft.scenarios.push(Scenario::new("Base", 1.0, demand.clone()));
    }
    let count = draft.scenarios.len() + 1;
    let is_free = |name: &String| draft.scenarios.iter().all(|scenario| scenario.name != *name);
    let name = (count..2 * count).map(|number| format!("Scenario {number}")).find(is_free).unwrap_or_default();
    let share = 1.0 / count as f64;
    share_out(draft.scenarios.iter_mut().collect(), 1.0 - share);
    draft.scenarios.push(Scenario::new(name, share, demand));
}

pub fn remove_scenario(draft: &mut Draft, index: usize) {
    draft.scenarios.remove(index);
    share_out(draft.scenarios.iter_mut().collect(), 1.0);
}

/// The later scenarios make up the difference where they can, so that typing from the first to the last changes
/// nothing that was typed before. Otherwise all the others do.
pub fn weigh_scenario(draft: &mut Draft, index: usize, probability: f64) {
    let (earlier, rest) = draft.scenarios.split_at_mut(index);
    let Some((own, later)) = rest.split_first_mut() else { return };
    own.probability = probability;
    let room = 1.0 - probability - earlier.iter().map(|scenario| scenario.probability).sum::<f64>();
    if room > -1e-9 && !later.is_empty() {
        share_out(later.iter_mut().collect(), room.max(0.0));
    } else {
        share_out(earlier.iter_mut().chain(later).collect(), (1.0 - probability).max(0.0));
    }
}

/// In proportion to what they have, or equally if they have nothing.
fn share_out(scenarios: Vec<&mut Scenario>, whole: f64) {
    let (total, count) = (scenarios.iter().map(|scenario| scenario.probability).sum::<f64>(), scenarios.len() as f64);
    for scenario in scenarios {
        scenario.probability = whole * if total > 0.0 { scenario.probability / total } else { 1.0 / count };
    }
}
