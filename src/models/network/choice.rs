//! The cheapest sites whose capacities add up to the demand. That row is redundant in the model, but it tightens the
//! relaxation a great deal (Cornuéjols, Sridharan and Thizy).

use crate::problem::lowest;

/// Past this many steps the search settles for its bound.
const MOST_STEPS: usize = 2_000;

#[derive(Clone, Copy)]
pub struct Candidate {
    pub site: usize,
    pub price: f64,
    pub capacity: f64,
}

/// Adds the chosen sites to `open`, and returns a bound on their price: infinity if no choice has `needed` capacity.
/// Without a count, `open` must end with at least one site.
pub fn cheapest(candidates: &mut Vec<Candidate>, count: Option<usize>, mut needed: f64, open: &mut Vec<usize>) -> f64 {
    let mut paid = 0.0;
    match count {
        Some(count) if count > candidates.len() => return f64::INFINITY,
        Some(count) => {
            if count < candidates.len() {
                candidates.select_nth_unstable_by(count, |a, b| a.price.total_cmp(&b.price));
            }
            if candidates[..count].iter().map(|one| one.capacity).sum::<f64>() >= needed {
                open.extend(candidates[..count].iter().map(|one| one.site));
                return candidates[..count].iter().map(|one| one.price).sum();
            }
            candidates.sort_unstable_by(|a, b| a.price.total_cmp(&b.price));
        }
        None => {
            for one in candidates.iter().filter(|one| one.price <= 0.0) {
                open.push(one.site);
                (paid, needed) = (paid + one.price, needed - one.capacity);
            }
            if needed <= 0.0 && open.is_empty() {
                let only = lowest(candidates.iter().map(|one| (one.site, one.price)));
                open.extend(only.map(|(site, _)| site));
                return only.map_or(f64::INFINITY, |(_, price)| price);
            } else if needed <= 0.0 {
                return paid;
            }
            candidates.retain(|one| one.price > 0.0 && one.capacity > 0.0);
            candidates.sort_unstable_by(|a, b| (a.price / a.capacity).total_cmp(&(b.price / b.capacity)));
        }
    }
    let mut largest: Vec<f64> = candidates.iter().map(|one| one.capacity).collect();
    (1..largest.len()).rev().for_each(|index| largest[index - 1] = largest[index - 1].max(largest[index]));
    let (least, unsearched) = (f64::INFINITY, f64::INFINITY);
    let mut search = Cover { candidates, largest, chosen: Vec::new(), best: Vec::new(), least, unsearched, steps: 0 };
    search.from(0, count, needed, 0.0);
    if search.best.is_empty() && search.unsearched.is_finite() {
        search.best.extend(candidates.iter().take(count.unwrap_or(usize::MAX)).map(|one| one.site));
    }
    open.extend(&search.best);
    paid + search.least.min(search.unsearched)
}

/// As [`cheapest`], with no regard to capacity, for from `least` to `most` sites.
pub fn cheapest_between(candidates: &mut [Candidate], [least, most]: [usize; 2], open: &mut Vec<usize>) -> f64 {
    let count = candidates.iter().filter(|one| one.price < 0.0).count().min(most).max(least);
    if count > candidates.len() {
        return f64::INFINITY;
    } else if count < candidates.len() {
        candidates.select_nth_unstable_by(count, |a, b| a.price.total_cmp(&b.price));
    }
    open.extend(candidates[..count].iter().map(|one| one.site));
    candidates[..count].iter().map(|one| one.price).sum()
}

/// Depth first, over candidates in order of price, or without a count of price for a unit of capacity.
struct Cover<'a> {
    candidates: &'a [Candidate],
    /// The largest capacity from each place on.
    largest: Vec<f64>,
    chosen: Vec<usize>,
    best: Vec<usize>,
    least: f64,
    unsearched: f64,
    steps: usize,
}

impl Cover<'_> {
    /// The least that the rest can cost, with candidates from `next` on.
    fn bound(&self, next: usize, count: Option<usize>, mut needed: f64) -> f64 {
        let rest = &self.candidates[next..];
        if let Some(count) = count {
            let is_possible = count <= rest.len() && count as f64 * self.largest[next] >= needed;
            return if is_possible { rest[..count].iter().map(|one| one.price).sum() } else { f64::INFINITY };
        }
        let mut price = 0.0;
        for one in rest {
            if one.capacity >= needed {
                return price + one.price * needed / one.capacity;
            }
            (price, needed) = (price + one.price, needed - one.capacity);
        }
        f64::INFINITY
    }

    fn from(&mut self, next: usize, count: Option<usize>, needed: f64, paid: f64) {
        if count.map_or(needed <= 0.0, |count| count == 0) {
            if needed <= 0.0 && paid < self.least {
                self.least = paid;
                self.best.clone_from(&self.chosen);
            }
            return;
        }
        // Once a site has been passed over, a later one that is no cheaper and no larger is of no use in its place.
        let mut passed = None::<Candidate>;
        for index in next..self.candidates.len() {
            let one = self.candidates[index];
            if passed.is_some_and(|passed| one.capacity <= passed.capacity && one.price >= passed.price) {
                continue;
            }
            let bound = paid + self.bound(index, count, needed);
            if bound >= self.least {
                return;
            }
            self.steps += 1;
            if self.steps > MOST_STEPS {
                self.unsearched = self.unsearched.min(bound);
                return;
            }
            self.chosen.push(one.site);
            self.from(index + 1, count.map(|count| count - 1), needed - one.capacity, paid + one.price);
            self.chosen.pop();
            passed = Some(one);
        }
    }
}
