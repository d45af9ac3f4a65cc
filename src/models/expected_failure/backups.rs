//! Each customer's chain of backups, and the chance of ending up at each.

use crate::problem::{Kind, Problem, sort_by_score};

/// The chance that a facility on this site is down, hazards aside.
pub fn failure_probability(problem: &Problem, site: usize) -> f64 {
    problem.sites[site].failure_probability.or(problem.model.failure_probability).unwrap_or(0.0)
}

/// For a unit of a customer's demand that goes unserved. It is infinite in the other models, where none may.
pub fn penalty(problem: &Problem, customer: usize) -> f64 {
    if problem.model.kind != Kind::ExpectedFailure {
        return f64::INFINITY;
    }
    problem.sites[customer].penalty.or(problem.model.penalty).unwrap_or(0.0)
}

/// One link in a customer's chain of backups.
pub struct Backup {
    /// `None` for going unserved.
    pub site: Option<usize>,
    /// The chance that the customer ends up here, within the levels that count.
    pub chance: f64,
    /// For one unit of demand.
    pub cost: f64,
}

/// How facilities fail.
pub struct Risks {
    /// Each site's own chance (q).
    pub fails: Vec<f64>,
    /// For each site, a bit for each hazard that takes it down.
    pub exposure: Vec<u16>,
    /// Each hazard's probability.
    pub hazards: Vec<f64>,
    /// How many links of a chain count (m). A site that a hazard has struck is no link.
    pub levels: usize,
}

/// The ways in which every facility that a customer has tried so far can be down.
#[derive(Clone, Default)]
pub struct Outages {
    /// The hazards that have come up. The others need no cases yet.
    met: u16,
    cases: Vec<Outage>,
}

#[derive(Clone, Copy)]
struct Outage {
    struck: u16,
    level: usize,
    chance: f64,
}

impl Risks {
    pub fn of(problem: &Problem) -> Self {
        let (sites, model) = (problem.sites.len(), &problem.model);
        let applies = model.kind == Kind::ExpectedFailure;
        let hazards = if applies { &model.hazards[..] } else { &[] };
        let mut exposure = vec![0; sites];
        for (bit, hazard) in hazards.iter().enumerate() {
            hazard.sites.iter().for_each(|&site| exposure[site] |= 1 << bit);
        }
        Self {
            fails: (0..sites).map(|site| failure_probability(problem, site)).collect(),
            exposure,
            hazards: hazards.iter().map(|hazard| hazard.probability).collect(),
            levels: model.levels.filter(|_| applies).unwrap_or(usize::MAX),
        }
    }

    pub fn cuts_chains(&self) -> bool {
        self.levels < usize::MAX
    }

    /// Whether failures are independent, and all of them count.
    pub fn are_plain(&self) -> bool {
        self.hazards.is_empty() && !self.cuts_chains()
    }

    /// The chance that a site is down, for any cause.
    pub fn chance_down(&self, site: usize) -> f64 {
        let mut outages = Outages::default();
        outages.restart();
        1.0 - outages.try_site(self, site)
    }

    /// The facilities that a customer would try, ending with going unserved: the one that it is assigned to, if that
    /// is given, and then the nearest first.
    pub fn backups(&self, problem: &Problem, open: &[usize], customer: usize, assigned: Option<usize>) -> Vec<Backup> {
        // On a tie, a site turns to itself first.
        let own_first =
            open.iter().filter(|&&site| site == customer).chain(open.iter().filter(|&&site| site != customer));
        let mut trips: Vec<(f64, usize)> = own_first.map(|&site| (problem.distance(customer, site), site)).collect();
        sort_by_score(&mut trips, |&(distance, site)| if Some(site) == assigned { -1.0 } else { distance });
        let (mut chain, mut outages, penalty) = (Vec::new(), Outages::default(), penalty(problem, customer));
        outages.restart();
        for (distance, site) in trips {
            let cost = problem.transport_rate * distance;
            // Where chains are cut short it matters which of two equals is a link, and the penalty comes first.
            if distance == f64::INFINITY || cost > penalty || (cost == penalty && self.cuts_chains()) {
                break;
            }
            chain.push(Backup { site: Some(site), chance: outages.try_site(self, site), cost });
        }
        chain.push(Backup { site: None, chance: outages.chance(), cost: penalty });
        chain
    }
}

impl Outages {
    /// Before the first facility.
    pub fn restart(&mut self) {
        self.met = 0;
        self.cases.clear();
        self.cases.push(Outage { struck: 0, level: 0, chance: 1.0 });
    }

    pub fn chance(&self) -> f64 {
        self.cases.iter().map(|case| case.chance).sum()
    }

    /// Goes on to one more facility. Returns the chance that the customer is served there.
    #[inline]
    pub fn try_site(&mut self, risks: &Risks, site: usize) -> f64 {
        let (exposure, fails) = (risks.exposure[site], risks.fails[site]);
        while exposure & !self.met != 0 {
            let hazard = (exposure & !self.met).trailing_zeros() as usize;
            self.met |= 1 << hazard;
            for index in 0..self.cases.len() {
                let (case, strikes) = (self.cases[index], risks.hazards[hazard]);
                self.cases[index].chance *= 1.0 - strikes;
                self.cases.push(Outage { struck: case.struck | 1 << hazard, chance: case.chance * strikes, ..case });
            }
        }
        let mut served = 0.0;
        self.cases.retain_mut(|case| {
            if case.struck & exposure == 0 {
                served += case.chance * (1.0 - fails);
                (case.chance, case.level) = (case.chance * fails, case.level + 1);
            }
            case.chance > 0.0 && case.level < risks.levels
        });
        served
    }
}

/// The transport and penalty cost with these facilities working.
pub fn cost_with(problem: &Problem, working: &[usize]) -> f64 {
    let unit_cost = |customer: usize| {
        let nearest = working.iter().map(|&site| problem.distance(customer, site)).fold(f64::INFINITY, f64::min);
        (if nearest.is_finite() { problem.transport_rate * nearest } else { nearest }).min(penalty(problem, customer))
    };
    problem.customers().into_iter().map(|customer| problem.sites[customer].demand * unit_cost(customer)).sum()
}

/// That cost when nothing fails, and by how much losing each site alone would raise it.
pub fn cost_and_increases(problem: &Problem, open: &[usize]) -> (f64, Vec<f64>) {
    let (risks, mut cost, mut increases) = (Risks::of(problem), 0.0, vec![0.0; problem.sites.len()]);
    for (customer, site) in problem.sites.iter().enumerate() {
        let chain = risks.backups(problem, open, customer, None);
        cost += site.demand * chain[0].cost;
        if let Some(server) = chain[0].site {
            increases[server] += site.demand * (chain[1].cost - chain[0].cost);
        }
    }
    (cost, increases)
}
