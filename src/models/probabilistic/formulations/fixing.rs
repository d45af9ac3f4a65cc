//! Which assignments can take which rank in an optimal plan (§4.1.2).

use crate::problem::Problem;

/// A site and a facility that it may use.
#[derive(Clone, Copy)]
pub struct Pair {
    pub customer: usize,
    pub site: usize,
    pub distance: f64,
    /// The customer's chance of calling (q).
    pub calls: f64,
}

/// Ranks count from 0, the farthest.
pub struct Fixing {
    /// Farthest first, and on a tie the less likely to call. A pair's place here is its key for sorting.
    pub pairs: Vec<Pair>,
    /// How many ranks the objective counts (K).
    pub counted: usize,
    /// The most that the chance can be that all before a rank are quiet (κ).
    all_quiet: Vec<f64>,
    /// Each site's chance of calling, the likeliest first.
    likeliest: Vec<f64>,
    /// The least and the most distance at each rank (Lemmas 4.2 and 4.3).
    ranges: Vec<[f64; 2]>,
    upper_bound: f64,
}

fn descending(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(|a, b| b.total_cmp(a));
    values
}

impl Fixing {
    /// `upper_bound` is the value of any plan.
    pub fn new(problem: &Problem, upper_bound: Option<f64>) -> Self {
        let (count, p, sites) = (problem.sites.len(), problem.model.p.unwrap_or(1), problem.candidates());
        let (counted, upper_bound) =
            (problem.model.k.unwrap_or(count), upper_bound.map_or(f64::INFINITY, |value| value * (1.0 + 1e-9)));
        // With p facilities open, no one needs any of its p − 1 farthest.
        let farthest_needed = |customer| descending(sites.iter().map(|&site| problem.distance(customer, site)))[p - 1];
        let reach: Vec<f64> = (0..count).map(farthest_needed).collect();
        // All but p sites are closed, and go at least as far as the nearest other candidate.
        let nearest_other = |customer: usize| {
            let others = sites.iter().filter(|&&site| site != customer);
            others.map(|&site| problem.distance(customer, site)).fold(f64::INFINITY, f64::min)
        };
        let (least, most) = (descending((0..count).map(nearest_other)), descending(reach.iter().copied()));
        let mut all_quiet = vec![1.0];
        for quiet in descending(problem.sites.iter().map(|site| 1.0 - site.demand_probability)) {
            all_quiet.push(all_quiet[all_quiet.len() - 1] * quiet);
        }
        let serves_itself = sites.iter().all(|&site| problem.distance(site, site) == 0.0);
        let range = |rank: usize| {
            // If anyone up to this rank calls, the largest distance is at least this rank's.
            let someone_calls = 1.0 - all_quiet[(rank + 1).min(counted)];
            let by_value = if someone_calls > 1e-6 { upper_bound / someone_calls } else { f64::INFINITY };
            let is_facility = serves_itself && rank + p >= count;
            [least.get(rank + p).copied().unwrap_or(0.0), if is_facility { 0.0 } else { most[rank].min(by_value) }]
        };
        let pair = |customer: usize, site: usize| Pair {
            customer,
            site,
            distance: problem.distance(customer, site),
            calls: problem.sites[customer].demand_probability,
        };
        let mut pairs: Vec<Pair> =
            (0..count).flat_map(|customer| sites.iter().map(move |&site| pair(customer, site))).collect();
        pairs.sort_by(|a, b| b.distance.total_cmp(&a.distance).then(a.calls.total_cmp(&b.calls)));
        let likeliest = descending(problem.sites.iter().map(|site| site.demand_probability));
        let mut fixing = Self {
            pairs: Vec::new(),
            likeliest,
            counted,
            ranges: (0..count).map(range).collect(),
            all_quiet,
            upper_bound,
        };
        pairs.retain(|pair| pair.distance <= reach[pair.customer] && (0..count).any(|rank| fixing.allows(pair, rank)));
        fixing.pairs = pairs;
        fixing
    }

    pub fn ranks(&self) -> usize {
        self.ranges.len()
    }

    pub fn allows(&self, pair: &Pair, rank: usize) -> bool {
        let [least, most] = self.ranges[rank];
        // Lemma 4.1: a counted site alone adds its chance times its distance.
        (least..=most).contains(&pair.distance)
            && (rank >= self.counted || pair.calls * pair.distance <= self.upper_bound)
    }

    /// The least that the chance can be that all before a rank are quiet, unless a solver would take it for 0.
    pub fn least_quiet(&self, rank: usize) -> Option<f64> {
        Some(self.likeliest[..rank].iter().map(|calls| 1.0 - calls).product::<f64>()).filter(|&least| least > 1e-3)
    }

    /// Kept well above a solver's tolerances: any larger number is as valid.
    pub fn most_quiet(&self, rank: usize) -> f64 {
        self.all_quiet[rank].max(1e-3)
    }
}
