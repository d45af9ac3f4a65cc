//! Whether so many sites can be chosen with no two in conflict: an independent set, by branch and bound.
//!
//! Sites that all conflict with each other hold at most one facility, so a cover by such cliques is the bound.

use crate::search::Search;

pub enum Packing {
    Found(Vec<usize>),
    Impossible,
    /// The nodes or the time ran out.
    Unknown,
}

/// Numbers below a size that all the sets share.
#[derive(Clone)]
struct Set(Vec<u64>);

impl Set {
    fn of(size: usize, holds: impl Fn(usize) -> bool) -> Self {
        let mut words = vec![0; size.div_ceil(64)];
        (0..size).for_each(|member| words[member / 64] |= u64::from(holds(member)) << (member % 64));
        Self(words)
    }

    fn first(&self) -> Option<usize> {
        self.0.iter().position(|&word| word != 0).map(|at| 64 * at + self.0[at].trailing_zeros() as usize)
    }

    fn members(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || self.first().inspect(|&member| self.remove(member)))
    }

    fn contains(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 == 1
    }

    fn remove(&mut self, member: usize) {
        self.0[member / 64] &= !(1 << (member % 64));
    }

    fn keep_only(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= other);
    }

    fn and(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(word, other)| word & other).collect())
    }

    fn without(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(word, other)| word & !other).collect())
    }

    fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(word, other)| word & !other == 0)
    }

    fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }
}

struct Packer<'a, 'b> {
    /// Each site's conflicts, itself among them.
    conflicts: Vec<Set>,
    chosen: Vec<usize>,
    nodes_left: u64,
    search: &'a mut Search<'b>,
}

/// `conflict` must hold for a site and itself.
pub fn pack(
    sites: &[usize],
    conflict: impl Fn(usize, usize) -> bool,
    count: usize,
    most_nodes: u64,
    search: &mut Search,
) -> Packing {
    let graph = |sites: &[usize], search: &mut Search| -> Option<Vec<Set>> {
        let row = |(seen, &site): (usize, &usize)| {
            (seen % 32 != 31 || !search.must_stop()).then(|| Set::of(sites.len(), |other| conflict(site, sites[other])))
        };
        sites.iter().enumerate().map(row).collect()
    };
    let Some(conflicts) = graph(sites, search) else { return Packing::Unknown };
    let mut packer = Packer { conflicts, chosen: Vec::new(), nodes_left: most_nodes, search };
    let kept = packer.undominated(Set::of(sites.len(), |_| true));
    // Cliques grow from the sites with the fewest conflicts, which lie on the rim, and so waste the least.
    let mut order: Vec<usize> = kept.clone().members().collect();
    order.sort_by_cached_key(|&site| packer.conflicts[site].and(&kept).len());
    let sites: Vec<usize> = order.into_iter().map(|place| sites[place]).collect();
    let Some(conflicts) = graph(&sites, packer.search) else { return Packing::Unknown };
    packer.conflicts = conflicts;
    match packer.extend(Set::of(sites.len(), |_| true), count) {
        Some(true) => Packing::Found(packer.chosen.into_iter().map(|place| sites[place]).collect()),
        Some(false) => Packing::Impossible,
        None => Packing::Unknown,
    }
}

impl Packer<'_, '_> {
    /// A site can go if one of its conflicts has only conflicts that it has too: that one can always take its place.
    fn undominated(&mut self, mut free: Set) -> Set {
        loop {
            let before = free.len();
            for (seen, site) in free.clone().members().enumerate() {
                if seen % 64 == 63 && self.search.must_stop() {
                    return free;
                }
                if free.contains(site) {
                    let around = self.conflicts[site].and(&free);
                    let others = around.clone().members().filter(|&other| other != site);
                    others
                        .filter(|&other| around.is_within(&self.conflicts[other]))
                        .for_each(|other| free.remove(other));
                }
            }
            if free.len() == before {
                return free;
            }
        }
    }

    /// The sites that so many greedy cliques leave out.
    fn beyond_cliques(&self, mut free: Set, cliques: usize) -> Set {
        for _ in 0..cliques {
            let mut joinable = free.clone();
            while let Some(site) = joinable.first() {
                free.remove(site);
                joinable.remove(site);
                joinable.keep_only(&self.conflicts[site]);
            }
        }
        free
    }

    /// Whether `wanted` more can be chosen from the free sites. `None` if that was not settled.
    fn extend(&mut self, free: Set, wanted: usize) -> Option<bool> {
        if wanted == 0 {
            return Some(true);
        }
        self.nodes_left = self.nodes_left.checked_sub(1).filter(|_| !self.search.must_stop())?;
        let mut free = self.undominated(free);
        // One clique too few cannot hold them all, so one of the sites left out must be chosen.
        let must_use = self.beyond_cliques(free.clone(), wanted - 1);
        // So must the site with the fewest conflicts or one of those, or it could take another's place.
        let around = free.clone().members().map(|site| self.conflicts[site].and(&free)).min_by_key(Set::len);
        let choices = around.filter(|around| around.len() <= must_use.len()).unwrap_or(must_use);
        for site in choices.members() {
            self.chosen.push(site);
            if self.extend(free.without(&self.conflicts[site]), wanted - 1)? {
                return Some(true);
            }
            self.chosen.pop();
            free.remove(site);
        }
        Some(false)
    }
}
