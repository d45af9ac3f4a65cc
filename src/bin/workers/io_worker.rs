//! The worker that reads files and writes formulations. It is loaded on demand, and ended after one request.

mod port;

use std::io::Write;
use std::time::Duration;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use js_sys::{Array, Reflect, Uint8Array};
use sitelab::internal::highs::Job;
use sitelab::internal::import::{Source, fetch_gazetteers_with, import_observed};
use sitelab::internal::protocol::{IoRequest, Reply};
use sitelab::internal::study;
use sitelab::internal::{MAX_BYTES, MOST_IN_A_TAB, choose, formulate, formulations, lp, relaxations, text};
use sitelab::{Invalid, Problem};
use web_sys::XmlHttpRequest;
use web_time::Instant;

const RELAXATION_TIME: Duration = Duration::from_secs(20);

/// Takes so many bytes, keeps none, and then fails.
struct Allowance(usize);

impl Write for Allowance {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0 = self.0.checked_sub(bytes.len()).ok_or(std::io::ErrorKind::FileTooLarge)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

fn answer(request: IoRequest, files: &Array) -> Result<Reply, Invalid> {
    let mut files = files.iter().map(|bytes| Uint8Array::new(&bytes).to_vec());
    Ok(match request {
        IoRequest::Import { names, choices, current } => {
            let source = |(name, bytes)| Source { name, bytes, role: None };
            let sources: Vec<Source> = names.into_iter().zip(files).map(source).collect();
            let report = import_observed(&sources, &choices, Some(&current), &|done| port::send(&Reply::Reading(done)));
            let complaint = "make a problem too large for a browser tab (100 MB). The command line can solve it";
            serde_json::to_writer(Allowance(2 * MAX_BYTES), &report)
                .map_err(|_| Invalid::new("these distances", complaint))?;
            Reply::Imported(Box::new(report))
        }
        IoRequest::Workbook(asked) => Reply::Written(BASE64_STANDARD.encode(study::workbook(&asked)?)),
        IoRequest::Report(asked, pictures) => Reply::Written(BASE64_STANDARD.encode(study::report(&asked, &pictures)?)),
        IoRequest::Template => Reply::Written(BASE64_STANDARD.encode(study::template()?)),
        IoRequest::Decode => Reply::Decoded(text::decode(&files.next().unwrap_or_default(), None).text),
        IoRequest::List { problem } => {
            let problem = Problem::new(problem)?;
            let formulations = formulations(&problem, MOST_IN_A_TAB);
            Reply::Listed { formulations, relaxations: relaxations::list(&problem) }
        }
        IoRequest::Formulate { problem, name, known } => {
            let problem = Problem::new(problem)?;
            let program = formulate(&problem, &choose(&problem, Some(&name), MOST_IN_A_TAB)?, &known)?;
            Reply::Formulated { job: Job::new(lp::write(&problem, &program), &program, &known), size: program.size() }
        }
        IoRequest::Relax { problem, name, known } => {
            let began = Instant::now();
            let bound = relaxations::bound(&Problem::new(problem)?, &name, &known, RELAXATION_TIME)?;
            Reply::Bounded { bound: bound.is_finite().then_some(bound), seconds: began.elapsed().as_secs_f64() }
        }
    })
}

/// A file from beside the page. The readers are not asynchronous, and a worker may wait.
fn fetch(path: &str) -> Option<Vec<u8>> {
    let request = XmlHttpRequest::new().ok()?;
    request.open_with_async("GET", path, false).ok()?;
    Reflect::set(&request, &"responseType".into(), &"arraybuffer".into()).ok()?;
    request.send().ok()?;
    let bytes = request.response().ok().filter(|_| request.status() == Ok(200))?;
    Some(Uint8Array::new(&bytes).to_vec())
}

fn main() {
    fetch_gazetteers_with(fetch);
    port::serve(|request, files| answer(request, &files).map(|reply| port::send(&reply)));
}
