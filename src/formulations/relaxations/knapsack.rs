//! The multiple-choice knapsack (Snyder 2003, appendix B): one item from each class, within a capacity, at least cost.
//!
//! A Lagrangian bound needs a lower bound, and its subgradient needs a solution that attains it. So this branches
//! for a while, and returns the fractional solution of the lowest open node.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    pub cost: f64,
    pub weight: f64,
    /// The caller's name for it.
    pub label: usize,
}

pub struct Packing {
    /// No whole packing costs less.
    pub cost: f64,
    /// Labels with their shares. Those of each class add up to 1.
    pub chosen: Vec<(usize, f64)>,
}

/// Classes, each with only the items that no lighter one beats, lightest first.
#[derive(Default)]
pub struct Knapsack {
    items: Vec<Item>,
    classes: Vec<[usize; 2]>,
}

/// A range of items for each class, and the optimum of its linear relaxation.
struct Node {
    ranges: Vec<[usize; 2]>,
    cost: f64,
    picks: Vec<usize>,
    /// The class that is split between its pick and a heavier item, with that item and its share.
    split: Option<(usize, usize, f64)>,
}

impl Knapsack {
    pub fn add_class(&mut self, items: impl IntoIterator<Item = Item>) {
        let start = self.items.len();
        self.items.extend(items);
        self.items[start..].sort_by(|a, b| a.weight.total_cmp(&b.weight).then(a.cost.total_cmp(&b.cost)));
        let mut end = start;
        for index in start..self.items.len() {
            if end == start || self.items[index].cost < self.items[end - 1].cost {
                self.items[end] = self.items[index];
                end += 1;
            }
        }
        self.items.truncate(end);
        self.classes.push([start, end]);
    }

    /// `None` if nothing fits. With enough branches, the packing is whole and optimal.
    pub fn pack(&self, capacity: f64, most_branches: usize) -> Option<Packing> {
        let mut open = vec![self.relax(self.classes.clone(), capacity)?];
        for branches in 0.. {
            let lowest = (0..open.len()).min_by(|&a, &b| open[a].cost.total_cmp(&open[b].cost))?;
            let node = open.swap_remove(lowest);
            let Some((class, ..)) = node.split.filter(|_| branches < most_branches) else {
                return Some(self.packing(&node));
            };
            for side in 0..2 {
                let mut ranges = node.ranges.clone();
                ranges[class][side] = node.picks[class] + 1;
                open.extend(self.relax(ranges, capacity));
            }
        }
        None
    }

    fn packing(&self, node: &Node) -> Packing {
        let mut chosen: Vec<(usize, f64)> = node.picks.iter().map(|&item| (self.items[item].label, 1.0)).collect();
        if let Some((class, heavier, share)) = node.split {
            chosen[class].1 -= share;
            chosen.push((self.items[heavier].label, share));
        }
        Packing { cost: node.cost, chosen }
    }

    /// Starts from the lightest items, and moves along each class's lower hull, best saving for its weight first.
    fn relax(&self, ranges: Vec<[usize; 2]>, capacity: f64) -> Option<Node> {
        let items = &self.items;
        let mut picks: Vec<usize> =
            ranges.iter().map(|&[start, end]| (start < end).then_some(start)).collect::<Option<_>>()?;
        let mut room = capacity - picks.iter().map(|&item| items[item].weight).sum::<f64>();
        if room < 0.0 {
            return None;
        }
        let subgradient =
            |from: usize, to: usize| (items[to].cost - items[from].cost) / (items[to].weight - items[from].weight);
        let (mut moves, mut hull) = (Vec::new(), Vec::new());
        for (class, &[start, end]) in ranges.iter().enumerate() {
            hull.clear();
            for item in start..end {
                while matches!(hull[..], [.., a, b] if subgradient(a, b) >= subgradient(b, item)) {
                    hull.pop();
                }
                hull.push(item);
            }
            moves.extend(hull.windows(2).map(|two| (subgradient(two[0], two[1]), class, two[1])));
        }
        moves.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut split, mut partial_saving) = (None, 0.0);
        for (subgradient, class, item) in moves {
            let added = items[item].weight - items[picks[class]].weight;
            if added > room {
                (split, partial_saving) = ((room > 0.0).then_some((class, item, room / added)), subgradient * room);
                break;
            }
            (picks[class], room) = (item, room - added);
        }
        let cost = partial_saving + picks.iter().map(|&item| items[item].cost).sum::<f64>();
        Some(Node { ranges, cost, picks, split })
    }
}
