//! The page's rules for undo, autosave keys, scheduling and colours, without a browser.

#[path = "../src/bin/app/state/colours.rs"]
pub mod colours;
#[path = "../src/bin/app/state/document.rs"]
pub mod document;
#[path = "../src/bin/app/state/history.rs"]
pub mod history;
#[path = "../src/bin/app/persistence/keys.rs"]
pub mod keys;
#[path = "../src/bin/app/state/scheduler.rs"]
pub mod scheduler;

use std::sync::Arc;

use document::Document;
use keys::{Scope, UNSCOPED_WORK, WorkKeys};
use proptest::prelude::*;
use scheduler::{Activity, Command, Event, MOST_RESTARTS, Scheduler};
use sitelab::Problem;
use sitelab::internal::protocol::Update;

fn with_p(p: usize) -> Problem {
    sitelab::example("capitals").unwrap().edited(|draft| draft.model.p = Some(p)).unwrap()
}

fn opened() -> Document {
    Document::new(Arc::new(with_p(1)))
}

/// The p and the data set of each version that Undo goes back through, from the current one.
fn past(mut document: Document) -> Vec<(usize, u32)> {
    let mut versions = Vec::new();
    loop {
        versions.push((document.problem().model.p.unwrap(), document.data_set()));
        if !document.can_undo() {
            return versions;
        }
        document.undo();
    }
}

#[test]
fn one_drag_is_one_undo_step_and_an_edit_that_changes_nothing_is_none() {
    let mut document = opened();
    for drag in [&[1][..], &[2, 3, 4], &[4], &[5]] {
        drag.iter().for_each(|&p| document.drag_to(with_p(p)));
        document.end_drag();
    }
    assert_eq!(past(document), [(5, 0), (4, 0), (1, 0)]);
}

#[test]
fn opening_data_or_undoing_ends_a_drag() {
    let mut document = opened();
    document.drag_to(with_p(2));
    document.open(Arc::new(with_p(3)));
    document.drag_to(with_p(4));
    document.undo();
    document.drag_to(with_p(5));
    assert!(!document.can_redo());
    assert_eq!(past(document), [(5, 1), (3, 1), (2, 0), (1, 0)]);
}

#[test]
fn data_opened_after_an_undo_is_not_taken_for_the_data_that_was_undone() {
    let mut document = opened();
    document.open(Arc::new(with_p(2)));
    document.undo();
    document.redo();
    assert_eq!(document.data_set(), 1);
    document.undo();
    document.open(Arc::new(with_p(3)));
    assert_eq!(document.data_set(), 2);
}

#[test]
fn only_the_users_own_edit_makes_data_their_work() {
    let mut document = opened();
    document.impose(with_p(2));
    document.open(Arc::new(with_p(3)));
    document.drag_to(with_p(3));
    assert_eq!(document.edited(), None);
    document.drag_to(with_p(4));
    assert_eq!(document.edited(), Some(1));
}

#[test]
fn the_history_forgets_its_oldest_steps() {
    let mut document = opened();
    (0..300).for_each(|step| document.impose(with_p(2 + step % 2)));
    assert_eq!(past(document).len(), 201);
}

#[test]
fn each_data_set_keeps_its_own_key() {
    let mut keys = WorkKeys::new(Some("opening".to_owned()));
    for (data_set, fresh) in [(0, "a"), (2, "b"), (2, "c"), (3, "d")] {
        keys.claim(data_set, || fresh.to_owned());
    }
    assert_eq!([0, 1, 2, 3].map(|data_set| keys.of(data_set).unwrap_or_default()), ["opening", "", "b", "d"]);
    assert_eq!(WorkKeys::new(None).of(0), None);
}

#[test]
fn a_page_writes_only_to_the_keys_of_its_own_path() {
    let key = Scope::of("/course/").work_prefix() + "1";
    let writers = ["/course/", "/course/index.html", "/", "/course/b/", "/course/myindex.html"];
    assert_eq!(writers.map(|path| Scope::of(path).may_write(&key)), [true, true, false, false, false]);
    assert!(!Scope::of("/").may_write(&format!("{UNSCOPED_WORK}1")));
    assert_ne!(Scope::of("/").tab(), Scope::of("/course/").tab());
}

const PROVED: Event = Event::QuickAnswer { ran_out_of_time: false };
const UNPROVED: Event = Event::QuickAnswer { ran_out_of_time: true };

fn commands(scheduler: &mut Scheduler, events: &[Event]) -> Vec<Command> {
    events.iter().filter_map(|&event| scheduler.after(event)).collect()
}

/// A scheduler that is waiting to search deeply, and the event that lets it.
fn pausing() -> (Scheduler, Event) {
    let mut scheduler = Scheduler::default();
    let given = commands(&mut scheduler, &[Event::Edited, UNPROVED, Event::QuickFinished]);
    let [Command::SolveQuickly, Command::Pause(request)] = given[..] else { panic!("{given:?}") };
    (scheduler, Event::PauseOver(request))
}

#[test]
fn of_the_edits_made_during_a_quick_solve_only_the_newest_is_solved() {
    let mut scheduler = Scheduler::default();
    assert_eq!(commands(&mut scheduler, &[Event::Edited; 4]), [Command::SolveQuickly]);
    assert_eq!(commands(&mut scheduler, &[PROVED, Event::QuickFinished]), [Command::SolveQuickly]);
    assert_eq!(scheduler.activity(), Activity::Waiting);
    assert_eq!(commands(&mut scheduler, &[PROVED, Event::QuickFinished]), []);
    assert_eq!(scheduler.activity(), Activity::Done);
}

#[test]
fn a_deep_search_follows_a_pause_and_the_next_edit_cancels_it() {
    let (mut scheduler, pause_over) = pausing();
    assert_eq!(scheduler.after(pause_over), Some(Command::SearchDeeply { has_time_limit: true }));
    assert!(scheduler.wants_deep_search());
    assert_eq!(scheduler.after(Event::Edited), Some(Command::SolveQuickly));
    assert!(!scheduler.wants_deep_search());
}

#[test]
fn a_scout_is_wanted_only_while_its_own_deep_search_runs() {
    let ended = Event::DeepAnswer { ran_out_of_time: true };
    for (event, activity) in [
        (Event::Edited, Activity::Waiting),
        (Event::Stop, Activity::Stopped),
        (ended, Activity::Stopped),
        (Event::Known, Activity::Done),
    ] {
        let (mut scheduler, pause_over) = pausing();
        let request = scheduler.newest();
        assert!(!scheduler.is_searching_deeply(request));
        scheduler.after(pause_over);
        assert!(scheduler.is_searching_deeply(request));
        scheduler.after(event);
        assert_eq!((scheduler.is_searching_deeply(request), scheduler.activity()), (false, activity));
    }
}

#[test]
fn an_edit_or_stop_during_the_pause_prevents_the_deep_search() {
    for (event, activity) in [(Event::Edited, Activity::Waiting), (Event::Stop, Activity::Stopped)] {
        let (mut scheduler, pause_over) = pausing();
        scheduler.after(event);
        assert_eq!((scheduler.after(pause_over), scheduler.activity()), (None, activity));
    }
}

#[test]
fn a_dying_worker_is_restarted_only_so_often_and_an_edit_tries_again() {
    let mut scheduler = Scheduler::default();
    scheduler.after(Event::Edited);
    let deaths = [Event::QuickDied; MOST_RESTARTS as usize + 1];
    assert_eq!(commands(&mut scheduler, &deaths), [Command::SolveQuickly; MOST_RESTARTS as usize]);
    assert_eq!(scheduler.activity(), Activity::Broken);
    assert_eq!(commands(&mut scheduler, &[Event::Edited, Event::QuickDied]), [Command::SolveQuickly; 2]);
}

/// The workers and timers around a scheduler. Each job is the number of the edit that it solves.
#[derive(Default)]
struct World {
    scheduler: Scheduler,
    edits: u32,
    quick: Option<u32>,
    quick_has_answered: bool,
    deep: Option<u32>,
    pauses: Vec<u64>,
    answered: u32,
}

impl World {
    /// Does one of the things that can happen next, if it can.
    fn step(&mut self, choice: u8, ran_out_of_time: bool) {
        let event = match (choice, self.quick, self.deep) {
            (0, ..) => {
                self.edits += 1;
                Event::Edited
            }
            (1, Some(edit), _) if !self.quick_has_answered => {
                (self.answered, self.quick_has_answered) = (edit, true);
                Event::QuickAnswer { ran_out_of_time }
            }
            (1, Some(_), _) => {
                self.quick = None;
                Event::QuickFinished
            }
            (2, ..) if !self.pauses.is_empty() => Event::PauseOver(self.pauses.remove(0)),
            (3, _, Some(edit)) => {
                (self.answered, self.deep) = (edit, None);
                Event::DeepAnswer { ran_out_of_time }
            }
            (4, Some(_), _) => {
                self.quick = None;
                Event::QuickDied
            }
            (5, _, Some(_)) => {
                self.deep = None;
                Event::DeepDied
            }
            _ => return,
        };
        let command = self.scheduler.after(event);
        self.deep.take_if(|_| !self.scheduler.wants_deep_search());
        match command {
            Some(Command::SolveQuickly) => {
                assert_eq!(self.quick.replace(self.edits), None, "two quick solves at once");
                self.quick_has_answered = false;
            }
            Some(Command::Pause(request)) => self.pauses.push(request),
            Some(Command::SearchDeeply { .. }) => self.deep = Some(self.edits),
            None => {}
        }
        assert!(self.deep.is_none_or(|edit| edit == self.edits), "a deep search of an old problem");
    }
}

proptest! {
    #[test]
    fn whatever_the_order_of_events_the_last_edit_is_answered(
        steps in prop::collection::vec((0..6_u8, any::<bool>()), 0..40),
    ) {
        let mut world = World::default();
        world.step(0, false);
        steps.into_iter().for_each(|(choice, ran_out_of_time)| world.step(choice, ran_out_of_time));
        for _ in 0..50 {
            (1..4).for_each(|choice| world.step(choice, true));
        }
        match world.scheduler.activity() {
            Activity::Done | Activity::Stopped => prop_assert_eq!(world.answered, world.edits),
            activity => prop_assert_eq!(activity, Activity::Broken),
        }
    }
}

#[test]
fn a_worker_rebuilds_each_problem_from_the_last_and_a_moved_site_is_a_short_message() {
    type Edit = fn(&mut sitelab::Draft);
    let edits: [(Edit, usize); 6] = [
        (|draft| draft.sites[3].lat = Some(40.0), 400),
        (|draft| draft.model.p = Some(7), 200),
        (|draft| draft.transport_rate *= 2.0, 200),
        (|draft| draft.metric.circuity = 1.2, 300),
        (|draft| draft.scenarios = serde_json::from_str(r#"[{"probability": 1, "demand": []}]"#).unwrap(), 300),
        (|draft| draft.sites.truncate(20), usize::MAX),
    ];
    let mut old = sitelab::Draft::clone(&with_p(1));
    for (edit, longest) in edits {
        let mut new = old.clone();
        edit(&mut new);
        let message = serde_json::to_string(&Update::between(Some(&old), &new)).unwrap();
        assert!(message.len() < longest, "{message}");
        old = serde_json::from_str::<Update>(&message).unwrap().applied_to(Some(old)).unwrap();
        assert_eq!(old, new);
    }
    assert!(Update::between(Some(&old), &old).applied_to(None).is_err());
}

#[test]
fn no_customer_lies_between_two_dcs_of_one_colour_however_the_plan_came_about() {
    let (problem, mut before) = (sitelab::example("cities-150").unwrap(), Vec::new());
    for (count, stride) in [(4, 1), (10, 7), (11, 7), (25, 7), (24, 11), (40, 13), (12, 1), (9, 1), (30, 17)] {
        let mut open: Vec<usize> = (0..count).map(|index| index * stride % 150).collect();
        open.sort();
        let after = colours::assign(&problem, &open, &before, 10);
        let colour = |site: usize| after.iter().find(|(other, _)| *other == site).unwrap().1;
        for customer in 0..150 {
            let mut ranked = open.clone();
            ranked.sort_by(|&a, &b| problem.distance(customer, a).total_cmp(&problem.distance(customer, b)));
            assert_ne!(colour(ranked[0]), colour(ranked[1]), "{count} DCs, at site {customer}");
        }
        assert_eq!(colours::assign(&problem, &open, &after, 10), after, "an unchanged plan keeps its colours");
        before = after;
    }
}
