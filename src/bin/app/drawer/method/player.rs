//! Where the playback of a recorded solve stands. It puts that step on the map.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use sitelab::Problem;
use sitelab::internal::Step;
use sitelab::internal::protocol::Task;

use super::tree::{self, Grown};
use crate::browser;
use crate::state::{Findings, Store, Watched};

const TICK: Duration = Duration::from_millis(70);
/// A step that names a move needs about this many ticks to be read.
const TICKS_TO_READ: usize = 20;

#[derive(Clone, Copy)]
pub struct Player {
    pub found: ReadSignal<Findings>,
    pub count: Memo<usize>,
    /// Absent while the map shows the result.
    pub cursor: RwSignal<Option<usize>>,
    pub is_playing: RwSignal<bool>,
    /// The tree up to the cursor.
    pub nodes: Memo<Vec<Grown>>,
    /// A node that the user has picked. The map shows it, and the cursor stays.
    picked: RwSignal<Option<usize>>,
}

impl Player {
    pub fn new(store: Store) -> Self {
        let found =
            store.side_job(Task::Watch, Duration::from_secs(4), move || Some(Problem::clone(&store.problem.get())));
        let (cursor, is_playing, picked) = (RwSignal::new(None::<usize>), RwSignal::new(false), RwSignal::new(None));
        let count = Memo::new(move |_| found.read().steps.len());
        let nodes = Memo::new(move |_| tree::grown(&found.read().steps, cursor.get().unwrap_or(count.get())));
        let player = Self { found, count, cursor, is_playing, nodes, picked };
        Effect::new(move || count.with(|_| player.rewind()));
        Effect::new(move || store.view.watched.set(player.watched().map(Arc::new)));
        on_cleanup(move || store.view.watched.set(None));
        let ticks = StoredValue::new(0);
        browser::repeat_while(is_playing, TICK, move || {
            ticks.update_value(|ticks| *ticks += 1);
            let (next, count) = (cursor.get_untracked().map_or(0, |index| index + 1), count.get_untracked());
            // A short run is played slowly enough to follow.
            if next >= count {
                is_playing.set(false);
            } else if ticks.get_value() >= (240 / count).min(TICKS_TO_READ) {
                ticks.set_value(0);
                player.go_to(next);
            }
        });
        player
    }

    fn watched(self) -> Option<Watched> {
        let (found, nodes, picked) = (self.found.read(), self.nodes.read(), self.picked.get());
        let index = picked.and_then(|number: usize| Some(nodes.get(number)?.step)).or(self.cursor.get())?;
        let node = picked.or_else(|| tree::node_of(&found.steps, index)).and_then(|number| nodes.get(number));
        Some(Watched {
            problem: found.problem.clone()?,
            step: found.steps.get(index)?.clone(),
            number: index + 1,
            of: found.steps.len(),
            node: node.map(|node| node.report.clone()),
        })
    }

    pub fn rewind(self) {
        self.cursor.set(None);
        self.picked.set(None);
        self.is_playing.set(false);
    }

    fn go_to(self, index: usize) {
        self.picked.set(None);
        self.cursor.set(self.count.get_untracked().checked_sub(1).map(|last| index.min(last)));
    }

    pub fn pause_at(self, index: usize) {
        self.is_playing.set(false);
        self.go_to(index);
    }

    pub fn step(self, by: isize) {
        self.pause_at(self.cursor.get_untracked().map_or(0, |index| index.saturating_add_signed(by)));
    }

    /// Goes on to the next step that branches or prunes, or else to the last.
    pub fn next_node(self) {
        let (steps, from) =
            (self.found.get_untracked().steps, self.cursor.get_untracked().map_or(0, |index| index + 1));
        self.pause_at(from + steps.iter().skip(from).take_while(|step: &&Step| step.nodes.is_empty()).count());
    }

    pub fn pick(self, node: usize) {
        self.is_playing.set(false);
        self.picked.set(Some(node));
    }

    pub fn toggle_play(self) {
        if self.cursor.get_untracked().is_none_or(|index| index + 1 >= self.count.get_untracked()) {
            self.go_to(0);
        }
        self.is_playing.update(|is_playing| *is_playing = !*is_playing);
    }
}
