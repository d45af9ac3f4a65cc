//! The command line.

mod curve;
mod defaults;
mod export;
mod import;
mod input;
mod report;
mod studies;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};
use input::Input;
use sitelab::internal::{ignores_capacities, json};
use sitelab::{Invalid, Options};

/// Facility location: which distribution centres should open, and who should use each?
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Find the best plan, and prove it if time allows
    Solve {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        effort: Effort,
        /// exact, lagrangian, subgradient, greedy, swap, vns, tabu, blanco-start, blanco-replace, blanco-alternate,
        /// cooper or centre-of-gravity
        #[arg(long, default_value = "exact")]
        method: String,
        /// Print the result as JSON
        #[arg(long)]
        json: bool,
    },
    /// Trace cost against risk, for expected-failure, worst-failure, risk-pooling or network, as CSV
    Tradeoff {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        effort: Effort,
        /// Print JSON instead
        #[arg(long)]
        json: bool,
        /// Print CSV, as without either flag
        #[arg(long, conflicts_with = "json")]
        csv: bool,
        /// For worst-failure: trace it by tabu search, which is quick and proves nothing
        #[arg(long)]
        rough: bool,
    },
    /// For expected-failure: the objective as more sites become unable to fail, as CSV
    Harden {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        effort: Effort,
        /// The most sites to make safe. The time limit is for each solve
        #[arg(long, value_name = "N", default_value_t = 10)]
        most: usize,
    },
    /// For probabilistic-center: the bounds of Martínez-Merino and others beside Sitelab's, as CSV
    Bounds {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        effort: Effort,
    },
    /// Print a mixed-integer formulation as an LP file
    Export {
        #[command(flatten)]
        input: Input,
        /// The strongest by default. An unknown name lists the model's own
        #[arg(long, value_name = "NAME")]
        formulation: Option<String>,
    },
    /// Print the input as a problem file
    Convert {
        #[command(flatten)]
        input: Input,
    },
}

#[derive(Args)]
struct Effort {
    /// Stop after this long, and report the best plan so far
    #[arg(long, value_name = "SECONDS", default_value_t = 60.0, allow_negative_numbers = true)]
    time_limit: f64,
    /// A plan proved within this fraction of the optimum counts as optimal
    #[arg(long, value_name = "G", default_value_t = 1e-4, allow_negative_numbers = true)]
    gap: f64,
    /// Seeds the random choices of local search
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl Effort {
    fn options(&self) -> Result<Options, Invalid> {
        let complaint = format!("is {}, but must be a number of seconds from 0 to 1e15", self.time_limit);
        let time_limit =
            Duration::try_from_secs_f64(self.time_limit).map_err(|_| Invalid::new("--time-limit", complaint))?;
        let mut options = Options::default();
        (options.time_limit, options.gap, options.seed) = (Some(time_limit), self.gap, self.seed);
        Ok(options)
    }
}

fn run(command: Command) -> Result<String, Invalid> {
    match command {
        Command::Solve { input, effort, method, json } => {
            let mut options = effort.options()?;
            options.method = json::parse_name(&method, "--method")?;
            let problem = input.read()?;
            let outcome = sitelab::solve_observed(&problem, &options, &mut report::Ticker::new(!json))?;
            if ignores_capacities(&problem) {
                eprintln!(
                    "sitelab: note: this model ignores the capacities and plants in the data. Use --model network."
                );
            }
            Ok(if json { report::outcome_as_json(&problem, &outcome) } else { report::as_table(&problem, &outcome) })
        }
        Command::Tradeoff { input, effort, json, rough: true, .. } => {
            curve::sketch(&input.read()?, &effort.options()?, json)
        }
        Command::Harden { input, effort, most } => studies::hardening(&input.read()?, most, &effort.options()?),
        Command::Bounds { input, effort } => studies::bounds(&input.read()?, &effort.options()?),
        Command::Tradeoff { input, effort, json, .. } => curve::trace(&input.read()?, &effort.options()?, json),
        Command::Export { input, formulation } => export::lp_file(&input.read()?, formulation.as_deref()),
        Command::Convert { input } => Ok(sitelab::write_problem(&input.read()?)),
    }
}

fn main() -> ExitCode {
    let (complaint, status) = match run(Cli::parse().command).map(|text| std::io::stdout().write_all(text.as_bytes())) {
        Err(invalid) => (invalid.to_string(), 2),
        Ok(Err(error)) if error.kind() != ErrorKind::BrokenPipe => (format!("cannot write the result: {error}"), 1),
        Ok(_) => return ExitCode::SUCCESS,
    };
    eprintln!("sitelab: {}", report::printable(&complaint));
    ExitCode::from(status)
}
