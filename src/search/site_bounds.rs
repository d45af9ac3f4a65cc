//! Which sets of sites are allowed: by pins and roles at first, then by branching and fixing.

use crate::problem::{Problem, Role};

#[derive(Clone, Debug)]
pub struct SiteBounds {
    /// The fewest facilities on each site.
    pub lower: Vec<u16>,
    /// The most facilities on each site.
    pub upper: Vec<u16>,
    /// How many facilities there are in all. Otherwise any number but none.
    pub count: Option<usize>,
}

impl SiteBounds {
    /// By the sites' roles. `per_site` is the most facilities that one site holds.
    pub fn new(problem: &Problem, count: Option<usize>, per_site: usize) -> Self {
        Self {
            lower: problem.sites.iter().map(|site| u16::from(site.role == Role::Open)).collect(),
            upper: problem.sites.iter().map(|site| if site.may_open() { per_site as u16 } else { 0 }).collect(),
            count,
        }
    }

    pub fn sites(&self) -> usize {
        self.lower.len()
    }

    #[inline]
    pub fn may_open(&self, site: usize) -> bool {
        self.upper[site] > 0
    }

    #[inline]
    pub fn must_open(&self, site: usize) -> bool {
        self.lower[site] > 0
    }

    #[inline]
    pub fn is_free(&self, site: usize) -> bool {
        self.lower[site] < self.upper[site]
    }

    pub fn allowed(&self) -> impl Iterator<Item = usize> {
        (0..self.sites()).filter(|&site| self.may_open(site))
    }

    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.sites()).filter(|&site| self.is_free(site))
    }

    /// The facilities that every allowed plan has.
    pub fn required(&self) -> Vec<usize> {
        (0..self.sites()).flat_map(|site| std::iter::repeat_n(site, self.lower[site].into())).collect()
    }

    pub fn is_decided(&self) -> bool {
        self.lower == self.upper
    }

    /// How many plans there are, where the count is given and each site holds one facility. Otherwise infinity.
    pub fn plans_left(&self) -> f64 {
        let (free, Some(count)) = (self.free().count(), self.count) else { return f64::INFINITY };
        let wanted = count.saturating_sub(self.required().len());
        (0..wanted).map(|taken| (free as f64 - taken as f64) / (taken + 1) as f64).product()
    }

    /// Draws the conclusions that the count allows, and says whether any plan is left.
    pub fn settle(&mut self) -> bool {
        let [least, most] =
            [&self.lower, &self.upper].map(|counts| counts.iter().map(|&n| usize::from(n)).sum::<usize>());
        if self.count == Some(least) {
            self.upper.clone_from(&self.lower);
        } else if self.count.unwrap_or(1) == most {
            self.lower.clone_from(&self.upper);
        }
        self.count.map_or(most > 0, |count| (least..=most).contains(&count))
    }

    /// As much of an earlier plan as is still allowed, with what is now required. It may be short of the count.
    pub fn salvage(&self, earlier: &[usize]) -> Vec<usize> {
        let mut open = self.required();
        let (mut seen, mut held) = (vec![0; self.sites()], self.lower.clone());
        for &site in earlier.iter().filter(|&&site| site < self.sites()) {
            seen[site] += 1;
            if seen[site] > usize::from(held[site]) && held[site] < self.upper[site] && Some(open.len()) != self.count {
                held[site] += 1;
                open.push(site);
            }
        }
        open
    }

    /// How many facilities `open` puts on each site.
    pub fn tally(&self, open: &[usize]) -> Vec<u16> {
        let mut held = vec![0; self.sites()];
        open.iter().for_each(|&site| held[site] += 1);
        held
    }
}
