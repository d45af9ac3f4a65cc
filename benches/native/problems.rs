//! The benchmark's problems, all made from the built-in data.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use sitelab::internal::{examples, switch_model};
use sitelab::{Draft, Kind, Neighbourhood, Problem, Weights, WeightsKind};

fn built_in(name: &str) -> Problem {
    sitelab::example(name).expect("it is built in")
}

/// The 1,000 cities, and as many seeded suburbs as it takes.
fn grown(sites: usize) -> Problem {
    let (cities, mut dice) = (built_in("cities-1000"), Pcg64Mcg::seed_from_u64(0));
    let site = |index: usize| {
        let mut site = cities.sites[index % 1000].clone();
        if index >= 1000 {
            [&mut site.lat, &mut site.lon]
                .into_iter()
                .flatten()
                .for_each(|degrees| *degrees += dice.random_range(-1.0..1.0));
            (site.name, site.demand) = (format!("Suburb {index}"), dice.random_range(5e3..5e4_f64).round());
        }
        site
    };
    let sites = (0..sites).map(site).collect();
    cities
        .edited(|draft| (draft.title, draft.sites, draft.model.p) = ("Cities and suburbs".to_owned(), sites, Some(10)))
        .expect("the suburbs are valid")
}

/// Each model with its default settings, on the capitals and the 150 cities, or on so many sites.
pub fn each_model(sites: Option<usize>) -> Vec<(String, Problem)> {
    let data = sites.map_or_else(|| vec![built_in("capitals"), built_in("cities-150")], |sites| vec![grown(sites)]);
    let asked = |(data, kind): (&Problem, Kind)| {
        // The page adds rivals to market share, and capacities to a network on built-in data.
        let is_furnished = kind == Kind::MarketShare || (kind == Kind::Network && sites.is_none());
        let draft = if is_furnished { examples::ask(data, kind) } else { switch_model(data, kind) };
        // Some models refuse the largest sizes.
        let problem = Problem::new(draft).ok()?;
        Some((format!("{}-{}", kind.name(), problem.sites.len()), problem))
    };
    data.iter().flat_map(|data| Kind::ALL.map(|kind| (data, kind))).filter_map(asked).collect()
}

/// Each model as the page would ask it of three data sets, and the states with neighbourhoods. The seed varies each
/// demand by up to a quarter. A name is the group, two dashes, and the case.
pub fn suite(seed: u64) -> Vec<(String, Problem)> {
    let mut drafts: Vec<(String, Draft)> = Vec::new();
    for (name, p) in [("capitals", 5), ("cities-88", 12), ("cities-150", 8)] {
        let data = built_in(name).edited(|draft| draft.model.p = Some(p)).expect("there are more sites than that");
        drafts.extend(Kind::ALL.map(|kind| (format!("{}--{name}", kind.name()), asked_without_discs(&data, kind))));
    }
    for (group, name) in [("network", "network"), ("expected-failure", "hazards")] {
        drafts.push((format!("{group}--{name}"), Draft::clone(&built_in(name))));
    }
    for p in [2, 5, 10] {
        for (weights, kind) in [("median", WeightsKind::Median), ("center", WeightsKind::Center)] {
            for (size, share) in [("small", 0.5), ("large", 1.0)] {
                drafts.push((format!("neighbourhoods--{weights}-{size}-p{p}"), states(p, kind, share)));
            }
        }
    }
    let mut dice = Pcg64Mcg::seed_from_u64(seed);
    let varied = |(name, mut draft): (String, Draft)| {
        draft.sites.iter_mut().for_each(|site| site.demand = (site.demand * dice.random_range(0.75..1.25)).round());
        (name, Problem::new(draft).expect("other demands leave it valid"))
    };
    drafts.into_iter().map(varied).collect()
}

/// Neighbourhoods are a group of their own.
fn asked_without_discs(data: &Problem, kind: Kind) -> Draft {
    let mut draft = examples::ask(data, kind);
    draft.sites.iter_mut().for_each(|site| site.neighbourhood = None);
    draft
}

/// Each state's disc has this share of its usual radius.
fn states(p: usize, weights: WeightsKind, share: f64) -> Draft {
    let mut draft = Draft::clone(&built_in("states"));
    (draft.model.p, draft.model.weights) = (Some(p), Some(Weights::new(weights)));
    for site in &mut draft.sites {
        if let Some(Neighbourhood::Ball { radius, .. }) = &mut site.neighbourhood {
            *radius *= share;
        }
    }
    draft
}
