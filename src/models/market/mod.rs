//! Market share (Huff, 1964): customers divide their demand among all stores, ours and the rivals', by their pull.

mod odds;
mod relaxation;

use self::odds::{Odds, Pulls, share};
use crate::models::family::{Count, Family, Instance, Parent, Pricing};
use crate::problem::settings::{Range, required};
use crate::problem::{Draft, Invalid, Kind, Model, Problem, Role, editing, sort_by_score};
use crate::program::{Domain, Formulation, Frame, Sum, name, shares, size, sum};
use crate::search::{Method, Search};
use crate::solution::{CostKey, Evaluation, Flow};

pub const WON: CostKey = CostKey::new("won", "Demand won");
pub const SHARE: CostKey = CostKey::new("market-share", "Our market share");
const LOST: CostKey = CostKey::new("lost", "Left to rivals");

/// What the name of a rival that the user did not give starts with.
pub const MADE_UP: &str = "Made-up rival";

const USUAL_DECAY: f64 = 2.0;
const USUAL_RIVALS: usize = 3;

#[derive(Clone, Copy)]
pub struct MarketShare {
    pub decay: f64,
    pub min_distance: f64,
}

impl MarketShare {
    /// What each customer buys at each of these stores.
    pub(crate) fn patronage(&self, problem: &Problem, open: &[usize]) -> Vec<Flow> {
        let pulls = self.pulls(problem);
        let of_customer = |to: usize| {
            let odds: Vec<f64> = pulls.odds(to, open).collect();
            let each = problem.sites[to].demand / (1.0 + odds.iter().sum::<f64>());
            open.iter().zip(odds).map(move |(&from, odds)| Flow { from, to, quantity: each * odds })
        };
        problem.customers().into_iter().flat_map(of_customer).filter(|flow| flow.quantity > 0.0).collect()
    }

    fn pulls<'a>(&self, problem: &'a Problem) -> Pulls<'a> {
        Pulls { problem, decay: self.decay, min_distance: self.min_distance, rivals: rivals(problem) }
    }
}

fn rivals(draft: &Draft) -> Vec<usize> {
    (0..draft.sites.len()).filter(|&site| draft.sites[site].role == Role::Rival).collect()
}

/// The share of each site's demand that these stores win. Empty in any other model.
pub fn shares_won(problem: &Problem, open: &[usize]) -> Vec<f64> {
    let Some(pulls) = MarketShare::of(problem).map(|market| market.pulls(problem)) else { return Vec::new() };
    (0..problem.sites.len()).map(|customer| share(pulls.odds(customer, open).sum())).collect()
}

impl Family for MarketShare {
    const KIND: Kind = Kind::MarketShare;
    const COUNT: Count = Count::Required;
    const MOST_SITES: usize = 2_000;
    const MAXIMISES: bool = true;

    fn read(problem: &Problem) -> Result<Self, Invalid> {
        let decay = required(problem, "decay", problem.model.decay, Range::Between(0.0, 100.0))?;
        let min_distance =
            required(problem, "min_distance", problem.model.min_distance.or(Some(1.0)), Range::Positive)?;
        if rivals(problem).is_empty() {
            let complaint = "has no rival, but the market-share model needs one: give a site the role \"rival\"";
            return Err(Invalid::new("sites", complaint));
        }
        Ok(Self { decay, min_distance })
    }

    fn evaluate(&self, Pricing { problem, plan, .. }: Pricing) -> Result<Evaluation, Invalid> {
        let (mut won, mut travel) = (0.0, 0.0);
        for Flow { from, to, quantity } in self.patronage(problem, &plan.open) {
            won += quantity;
            travel += quantity * problem.distance(to, from);
        }
        let demand: f64 = problem.sites.iter().map(|site| site.demand).sum();
        let parts =
            [(WON, won), (SHARE, if demand > 0.0 { won / demand } else { 0.0 }), (LOST, (demand - won).max(0.0))];
        Ok(Evaluation { transport: Some(problem.transport_rate * travel), ..Evaluation::new(won, &parts) })
    }

    fn solve(&self, instance: &Instance, search: &mut Search) -> Option<String> {
        let odds = Odds::of(&self.pulls(instance.problem), search)?;
        if !instance.run_if_local(&mut odds.scorer(), search) {
            relaxation::prove(&odds, instance, search);
        }
        None
    }

    fn methods(&self, _: &Problem) -> &'static [Method] {
        Method::WITH_COUNT
    }

    fn formulations(&self, problem: &Problem) -> Vec<Formulation<Self>> {
        vec![Formulation::new(
            ["shares", "Shares in proportion", "Haase"],
            proportional_shares,
            size(problem.pairs(), 5.0),
        )]
    }

    fn fill_defaults(_: &Problem, model: &mut Model) {
        model.decay.get_or_insert(USUAL_DECAY);
    }

    /// Rivals stand beside the largest customers, where they can be seen and dragged.
    fn suggest(problem: &Problem, _: Option<&Problem>, draft: &mut Draft) {
        const ASIDE: f64 = 0.12;
        let is_wanted = rivals(draft).is_empty() && editing::check_movable(draft).is_ok();
        let Some(points) = editing::coordinates(draft).filter(|_| is_wanted) else { return };
        let middle = [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64);
        let mut largest: Vec<usize> = (0..points.len()).collect();
        sort_by_score(&mut largest, |&site| -problem.sites[site].demand);
        for (&site, number) in largest.iter().zip(1..=USUAL_RIVALS) {
            editing::add_rival(
                draft,
                [0, 1].map(|axis| points[site][axis] + ASIDE * (middle[axis] - points[site][axis])),
            );
            draft.sites[points.len() + number - 1].name = format!("{MADE_UP} {number}");
        }
    }

    fn parent(&self, problem: &Problem) -> Option<Parent> {
        Parent::cheapest(problem)
    }

    fn must_reach(&self, _: &Problem) -> Vec<usize> {
        Vec::new()
    }
}

/// A store's share is at most the rivals' share times its odds, and at most what it would win alone.
fn proportional_shares(market: &MarketShare, frame: &mut Frame) {
    let (problem, mut won) = (frame.problem, Sum::default());
    let (pulls, sites) = (market.pulls(problem), problem.candidates());
    for customer in problem.customers() {
        let links = frame.links(&name!("share", customer), Domain::NotNegative, |_| true);
        let lost = frame.program.amount(&name!("lost", customer));
        frame.program.equal(name!("all", customer), shares(&links) + lost, 1.0);
        for (link, odds) in links.iter().zip(pulls.odds(customer, &sites)) {
            frame.program.at_most(
                name!("odds", customer, link.site),
                link.share * (1.0 - share(odds)),
                lost * share(odds),
            );
            frame.program.at_most(name!("link", customer, link.site), link.share, link.open * share(odds));
        }
        won = won + sum(links.iter().map(|link| link.share * problem.sites[customer].demand));
    }
    frame.program.set_objective(won);
}
