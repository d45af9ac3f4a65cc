//! The `tradeoff` command.

use std::io::Write;

use serde_json::json;
use sitelab::internal::rough_tradeoff;
use sitelab::internal::tables::{TRADEOFF_COLUMNS, csv_header, csv_line, tradeoff_row};
use sitelab::{Invalid, Kind, Options, Problem};

use crate::report;

/// CSV rows are printed as they are found. JSON is returned whole.
pub fn trace(problem: &Problem, options: &Options, as_json: bool) -> Result<String, Invalid> {
    let (mut points, mut header) = (Vec::new(), Some(csv_header(&TRADEOFF_COLUMNS)));
    let is_complete = sitelab::tradeoff(problem, options, &mut (), |point| {
        if !as_json {
            // A reader that has seen enough may close the pipe.
            _ = write!(
                std::io::stdout(),
                "{}{}",
                header.take().unwrap_or_default(),
                csv_line(&tradeoff_row(problem, &point))
            );
        }
        points.push(point);
    })?;
    if !is_complete {
        eprintln!("sitelab: the time limit cut the curve short: its safest points are missing");
    }
    Ok(if as_json {
        report::as_json(&json!({"complete": is_complete, "points": points}))
    } else {
        header.unwrap_or_default()
    })
}

/// By tabu search. No point is proved, so the JSON never calls the curve complete.
pub fn sketch(problem: &Problem, options: &Options, as_json: bool) -> Result<String, Invalid> {
    if problem.model.kind != Kind::WorstFailure {
        return Err(Invalid::new(
            "--rough",
            format!("is for worst-failure, but the model is {}", problem.model.kind.name()),
        ));
    }
    let points = rough_tradeoff(problem, options, &mut ());
    if as_json {
        return Ok(report::as_json(&json!({"complete": false, "points": points})));
    }
    Ok(points.iter().fold(csv_header(&TRADEOFF_COLUMNS), |text, point| text + &csv_line(&tradeoff_row(problem, point))))
}
