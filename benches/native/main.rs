//! The native part of `scripts/bench`.
//!
//! `native suite FOLDER [SEED]` writes the benchmark's problems, and `native cases FOLDER [SITES]` one problem for each
//! model. `native solve FILE SECONDS` measures one solve.

mod problems;

use std::time::Duration;

use serde_json::json;
use sitelab::{Observer, Options, Outcome, Problem};

fn write(folder: &str, problems: Vec<(String, Problem)>) {
    for (name, problem) in problems {
        let path = format!("{folder}/{name}.json");
        std::fs::write(path, sitelab::write_problem(&problem)).expect("the folder can be written");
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
        ["suite", folder, seed @ ..] => {
            write(folder, problems::suite(seed.first().map_or(0, |seed| seed.parse().expect("the seed is a number"))));
        }
        ["cases", folder, sites @ ..] => {
            write(folder, problems::each_model(sites.first().map(|sites| sites.parse().expect("sites are counted"))));
        }
        ["solve", path, seconds] => measure(path, seconds.parse().expect("the time limit is a number")),
        _ => println!("Run scripts/bench, which uses this."),
    }
}
