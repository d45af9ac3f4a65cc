//! Small problems with everything awkward in them: pins, ties, zero demands, asymmetry, p = 1 and p = n.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use sitelab::{Draft, Kind, Metric, MetricKind, Model, Norm, Role, Site};

/// Enough customers for the methods that large problems get.
pub const CROWD: usize = 210;

pub struct Dice(Pcg64Mcg);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(seed))
    }

    pub fn whole(&mut self, low: usize, high: usize) -> usize {
        self.0.random_range(low..=high)
    }

    pub fn real(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..=high)
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.0.random_bool(probability)
    }

    pub fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options.choose(&mut self.0).unwrap().clone()
    }

    /// Now and then exactly 0 or 1.
    pub fn probability(&mut self) -> f64 {
        let any = self.real(0.0, 1.0);
        self.pick(&[0.0, 1.0, 0.5, any, any, any, any / 5.0, any / 5.0])
    }

    /// Many more customers, and no more plans.
    pub fn add_crowd(&mut self, draft: &mut Draft) {
        if draft.metric.kind == MetricKind::Matrix {
            draft.metric = Metric::new(MetricKind::Planar);
        }
        for index in 0..CROWD {
            let (mut site, [x, y]) =
                (Site::new(format!("Customer {index}")), [0; 2].map(|_| self.whole(0, 100) as f64));
            (site.x, site.y, site.lon, site.lat) = (Some(x), Some(y), Some(x / 60.0 - 100.0), Some(y / 70.0 + 40.0));
            (site.role, site.demand_probability) = (Role::Customer, self.pick(&[0.01, 0.01, 0.1]));
            draft.sites.push(site);
        }
    }

    /// Sites about 100 apart at most, under any metric, with a valid p.
    pub fn draft(&mut self, kind: Kind, most_sites: usize) -> Draft {
        let count = if self.chance(0.15) {
            self.whole(1, most_sites)
        } else {
            self.whole((most_sites * 2 / 3).max(1), most_sites)
        };
        // A coarse grid makes ties and coincident sites.
        let coarse = self.chance(0.4);
        let number = |dice: &mut Self, high: f64| {
            if coarse { dice.whole(0, 4) as f64 * high / 4.0 } else { dice.real(0.0, high) }
        };
        let mut metric = Metric::new(self.pick(&[
            MetricKind::Planar,
            MetricKind::Planar,
            MetricKind::GreatCircle,
            MetricKind::Matrix,
        ]));
        metric.norm = Norm(self.pick(&[2.0, 2.0, 1.0, 3.0, f64::INFINITY]));
        if metric.kind == MetricKind::Matrix {
            metric = Metric::matrix((0..count).map(|_| (0..count).map(|_| number(self, 100.0)).collect()).collect());
        }
        let has_roles = self.chance(0.5);
        let mut sites: Vec<Site> = (0..count).map(|index| Site::new(format!("Site {index}"))).collect();
        for (index, site) in sites.iter_mut().enumerate() {
            let (x, y) = (number(self, 100.0), number(self, 100.0));
            (site.x, site.y, site.lon, site.lat) = (Some(x), Some(y), Some(x / 60.0 - 100.0), Some(y / 70.0 + 40.0));
            site.demand = if self.chance(0.15) { 0.0 } else { number(self, 8.0) };
            site.fixed_cost = number(self, 200.0);
            if has_roles && self.chance(0.3) {
                site.role =
                    if index == 0 { Role::Open } else { self.pick(&[Role::Open, Role::Closed, Role::Customer]) };
            }
        }
        let pins = sites.iter().filter(|site| site.role == Role::Open).count();
        let candidates = pins + sites.iter().filter(|site| site.role == Role::Candidate).count();
        let (any, few) = (self.whole(1, candidates), self.whole(2, 4));
        let mut model = Model::new(kind);
        model.p = Some(self.pick(&[1, candidates, any, any, few, few, few]).clamp(pins.max(1), candidates));
        let mut draft = Draft::new(metric, sites, model);
        draft.transport_rate = self.pick(&[1.0, 1.0, 0.3]);
        draft
    }
}
