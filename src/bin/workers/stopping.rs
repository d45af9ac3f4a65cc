//! How a busy worker learns that it should stop.
//!
//! It hears no messages, and static hosts allow no shared memory. It can, however, read a Blob's address with a
//! synchronous request, which fails once the page has revoked the address.

use std::time::Duration;

use web_sys::XmlHttpRequest;
use web_time::Instant;

/// A search that has just begun is the likeliest to be stopped, by the next of a run of edits.
const SHORTEST_WAIT: Duration = Duration::from_millis(25);
const LONGEST_WAIT: Duration = Duration::from_millis(250);
/// Between those, it waits for the search's age over this.
const AGE_PER_WAIT: u32 = 4;

pub struct StopSignal {
    address: Option<String>,
    began: Instant,
    next_check: Instant,
    is_raised: bool,
}

impl StopSignal {
    pub fn new(address: Option<String>) -> Self {
        let began = Instant::now();
        Self { address, began, next_check: began, is_raised: false }
    }

    /// A check takes milliseconds, so most calls give the last answer.
    pub fn is_raised(&mut self, now: Instant) -> bool {
        if let Some(address) = self.address.as_ref().filter(|_| !self.is_raised && now >= self.next_check) {
            self.is_raised = !can_read(address);
            self.next_check = Instant::now() + ((now - self.began) / AGE_PER_WAIT).clamp(SHORTEST_WAIT, LONGEST_WAIT);
        }
        self.is_raised
    }
}

fn can_read(address: &str) -> bool {
    let read = |request: XmlHttpRequest| {
        request.open_with_async("GET", address, false)?;
        request.send()?;
        request.status()
    };
    XmlHttpRequest::new().and_then(read) == Ok(200)
}
