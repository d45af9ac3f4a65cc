//! The most gain that fits a capacity, with items divisible or whole.

/// Past this many steps the search for whole items settles for its bound.
const MOST_STEPS: usize = 3_000;

#[derive(Clone, Copy)]
pub struct Item {
    pub id: u32,
    /// Both positive.
    pub gain: f64,
    pub weight: f64,
}

#[derive(Clone, Default)]
pub struct Knapsack {
    /// The first `taken` go in, and `fraction` of the next.
    pub items: Vec<Item>,
    taken: usize,
    fraction: f64,
    /// No packing gains more.
    pub gain: f64,
    /// With divisible items: the gain, and the dual price of a unit of capacity.
    pub divisible_gain: f64,
    pub price: f64,
    capacity: f64,
    is_whole: bool,
}

fn best_first(a: &Item, b: &Item) -> std::cmp::Ordering {
    (b.gain / b.weight).total_cmp(&(a.gain / a.weight))
}

impl Knapsack {
    /// Each item that goes in, with its share.
    pub fn packed(&self) -> impl Iterator<Item = (Item, f64)> {
        let part = self.items.get(self.taken).filter(|_| self.fraction > 0.0).map(|&item| (item, self.fraction));
        self.items[..self.taken].iter().map(|&item| (item, 1.0)).chain(part)
    }

    /// By a weighted median, which takes linear time.
    pub fn pack_divisible(&mut self, capacity: f64) {
        let weight = |items: &[Item]| items.iter().map(|item| item.weight).sum::<f64>();
        (self.taken, self.fraction, self.price, self.capacity) = (self.items.len(), 0.0, 0.0, capacity);
        self.is_whole = weight(&self.items) <= capacity;
        if !self.is_whole {
            let (mut low, mut high, mut room) = (0, self.items.len(), capacity);
            while high - low > 1 {
                let middle = (low + high) / 2;
                self.items[low..high].select_nth_unstable_by(middle - low, best_first);
                match room - weight(&self.items[low..middle]) {
                    left if left >= 0.0 => (low, room) = (middle, left),
                    _ => high = middle,
                }
            }
            let split = self.items[low];
            (self.taken, self.fraction, self.price) = (low, (room / split.weight).min(1.0), split.gain / split.weight);
        }
        self.gain = self.packed().map(|(item, share)| share * item.gain).sum();
        self.divisible_gain = self.gain;
    }

    /// After [`Self::pack_divisible`]. Says whether there was anything to do.
    ///
    /// It searches depth first for the items to change in the divisible packing, those nearest its margin first.
    pub fn pack_whole(&mut self) -> bool {
        if std::mem::replace(&mut self.is_whole, true) {
            return false;
        }
        let (price, taken) = (self.price, self.taken);
        let change = |(place, item): (usize, &Item)| Change {
            place,
            loss: (item.gain - price * item.weight).abs(),
            weight: if place < taken { -item.weight } else { item.weight },
        };
        let mut changes: Vec<Change> = self.items.iter().enumerate().map(change).collect();
        changes.sort_unstable_by(|a, b| a.loss.total_cmp(&b.loss));
        let room = self.capacity - self.items[..taken].iter().map(|item| item.weight).sum::<f64>();
        let mut core = Core {
            changes,
            price,
            made: Vec::new(),
            best: Vec::new(),
            least: f64::INFINITY,
            steps: 0,
            unsearched: f64::INFINITY,
        };
        core.search(self.items.len(), room, 0.0);
        let mut is_in: Vec<bool> = (0..self.items.len()).map(|place| place < taken).collect();
        core.best.iter().for_each(|&place| is_in[place] ^= true);
        (self.taken, self.fraction, self.gain) = (0, 0.0, self.divisible_gain - core.least.min(core.unsearched));
        for place in (0..is_in.len()).filter(|&place| is_in[place]) {
            self.items.swap(self.taken, place);
            self.taken += 1;
        }
        true
    }
}

struct Change {
    place: usize,
    /// By how much the item's gain differs from the price of its weight.
    loss: f64,
    /// Negative where the change takes the item out.
    weight: f64,
}

/// A packing falls short of the divisible one by its changes' losses, and the price of the room that it leaves.
struct Core {
    changes: Vec<Change>,
    price: f64,
    made: Vec<usize>,
    best: Vec<usize>,
    least: f64,
    steps: usize,
    /// The least loss of any packing that the limit on steps left out.
    unsearched: f64,
}

impl Core {
    /// Adds changes from before `end`. So the sets of the smallest losses come first.
    fn search(&mut self, end: usize, room: f64, loss: f64) {
        if room >= 0.0 && loss + self.price * room < self.least {
            self.least = loss + self.price * room;
            self.best.clone_from(&self.made);
        }
        for index in 0..end {
            let Change { place, loss: own, weight } = self.changes[index];
            if loss + own >= self.least {
                return;
            }
            self.steps += 1;
            if self.steps > MOST_STEPS {
                self.unsearched = self.unsearched.min(loss + own);
                return;
            }
            self.made.push(place);
            self.search(index, room - weight, loss + own);
            self.made.pop();
        }
    }
}

#[test]
fn both_packings_match_brute_force() {
    use rand::{Rng, SeedableRng};
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    for round in 0..2_000 {
        let mut number = || if round % 2 == 0 { f64::from(rng.random_range(1..5)) } else { rng.random_range(0.1..5.0) };
        let items: Vec<Item> = (0..round % 10).map(|id| Item { id, gain: number(), weight: number() }).collect();
        let capacity = number() * f64::from(round % 7);
        let total = |set: u32, part: fn(&Item) -> f64| {
            items.iter().filter(|item| set >> item.id & 1 == 1).map(part).sum::<f64>()
        };
        let fitting = (0..1 << items.len()).filter(|&set| total(set, |item| item.weight) <= capacity);
        let best = fitting.map(|set| total(set, |item| item.gain)).fold(0.0, f64::max);
        let mut knapsack = Knapsack { items: items.clone(), ..Knapsack::default() };
        knapsack.pack_divisible(capacity);
        let dual = items.iter().map(|item| (item.gain - knapsack.price * item.weight).max(0.0)).sum::<f64>();
        assert!((knapsack.gain - dual - knapsack.price * capacity).abs() < 1e-9);
        knapsack.pack_whole();
        let packed = |part: fn(Item) -> f64| knapsack.packed().map(|(item, share)| share * part(item)).sum::<f64>();
        assert!((knapsack.gain - best).abs() < 1e-9 && (packed(|item| item.gain) - best).abs() < 1e-9);
        assert!(packed(|item| item.weight) <= capacity + 1e-9);
    }
}
