//! Undo and redo, as whole problems.

use std::collections::VecDeque;
use std::sync::Arc;

use sitelab::Problem;

const MOST_STEPS: usize = 200;
/// Large problems get fewer steps, to bound the memory.
const MOST_SITES_KEPT: usize = 200_000;

/// A problem, and which opening of a data set it descends from.
#[derive(Clone)]
pub struct Version {
    pub problem: Arc<Problem>,
    pub data_set: u32,
}

#[derive(Default)]
pub struct History {
    past: VecDeque<Version>,
    future: Vec<Version>,
}

impl History {
    /// Notes the version that an edit replaces.
    pub fn record(&mut self, replaced: Version) {
        self.future.clear();
        self.past.push_back(replaced);
        let sites_kept =
            |past: &VecDeque<Version>| past.iter().map(|version| version.problem.sites.len()).sum::<usize>();
        while self.past.len() > MOST_STEPS || sites_kept(&self.past) > MOST_SITES_KEPT {
            self.past.pop_front();
        }
    }

    pub fn undo(&mut self, current: Version) -> Option<Version> {
        self.past.pop_back().inspect(|_| self.future.push(current))
    }

    pub fn redo(&mut self, current: Version) -> Option<Version> {
        self.future.pop().inspect(|_| self.past.push_back(current))
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }
}
