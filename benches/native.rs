//! The native part of `scripts/bench`.
//!
//! `native cases FOLDER [SITES]` writes a problem for each model. `native solve FILE SECONDS` measures one solve.

use std::time::Duration;

use rand::{Rng, SeedableRng};
use serde_json::json;
use sitelab::internal::{examples, switch_model};
use sitelab::{Draft, Kind, Observer, Options, Outcome, Problem};

/// The 1,000 cities, and as many seeded suburbs as it takes.
fn grown(sites: usize) -> Problem {
    let (cities, mut dice) =
        (sitelab::example("cities-1000").expect("it is built in"), rand_pcg::Pcg64Mcg::seed_from_u64(0));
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

/// Market share cannot do without the rivals that the page would add.
fn asked(data: &Problem, kind: Kind) -> Draft {
    if kind == Kind::MarketShare { examples::ask(data, kind) } else { switch_model(data, kind) }
}

fn write_cases(folder: &str, sites: Option<usize>) {
    let built_in = || ["capitals", "cities-150"].into_iter().filter_map(sitelab::example).collect();
    for data in sites.map_or_else(built_in, |sites| vec![grown(sites)]) {
        // Some models refuse the largest sizes.
        for problem in Kind::ALL.into_iter().filter_map(|kind| Problem::new(asked(&data, kind)).ok()) {
            let path = format!("{folder}/{}-{}.json", problem.model.kind.name(), problem.sites.len());
            std::fs::write(path, sitelab::write_problem(&problem)).expect("the folder can be written");
        }
    }
}

struct FirstPlan(Option<f64>);

impl Observer for FirstPlan {
    fn progress(&mut self, so_far: &Outcome) {
        self.0 = self.0.or(so_far.objective.map(|_| so_far.seconds));
    }
}

/// The process's peak resident memory, where the system tells it.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()? / 1e3)
}

fn measure(path: &str, seconds: f64) {
    let problem =
        sitelab::read_problem(&std::fs::read(path).expect("the file can be read")).expect("it is a problem file");
    let (mut options, mut first) = (Options::default(), FirstPlan(None));
    options.time_limit = Some(Duration::from_secs_f64(seconds));
    let outcome =
        sitelab::solve_observed(&problem, &options, &mut first).expect("the default options suit any problem");
    let Outcome { status, objective, bound, seconds, .. } = outcome;
    let first = first.0.unwrap_or(seconds);
    println!(
        "{}",
        json!({"status": status, "objective": objective, "bound": bound, "first": first, "seconds": seconds, "megabytes": peak_megabytes()})
    );
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match &arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["cases", folder, sites @ ..] => write_cases(folder, sites.first().and_then(|sites| sites.parse().ok())),
        ["solve", path, seconds] => measure(path, seconds.parse().expect("the time limit is a number")),
        _ => println!("Run scripts/bench, which uses this."),
    }
}
