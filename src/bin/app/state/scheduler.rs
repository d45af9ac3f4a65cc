//! When to solve. Plain Rust: it is told what has happened, and says what to do next.
//!
//! Each edit gets a quick solve, too short to be worth interrupting: edits made meanwhile wait, and only the newest
//! is solved. If that proves nothing, a deep search follows once the edits pause, and the next edit cancels it.

pub const MOST_RESTARTS: u32 = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Activity {
    /// The shown plan is for an older problem.
    #[default]
    Waiting,
    Searching,
    /// The search ended by itself.
    Done,
    /// The user or the clock ended it.
    Stopped,
    /// The worker keeps dying, or has refused the problem.
    Broken,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    /// The problem, the method or the like has changed.
    Edited,
    /// The answer needs no search.
    Known,
    QuickAnswer {
        ran_out_of_time: bool,
    },
    /// The quick solve's worker is free again.
    QuickFinished,
    QuickDied,
    /// With the number that [`Command::Pause`] gave.
    PauseOver(u64),
    DeepAnswer {
        ran_out_of_time: bool,
    },
    DeepDied,
    Refused,
    Stop,
    SearchOn,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    SolveQuickly,
    /// Wait in case another edit comes.
    Pause(u64),
    SearchDeeply {
        has_time_limit: bool,
    },
}

#[derive(Default)]
pub struct Scheduler {
    activity: Activity,
    /// Numbers the requests to solve.
    newest: u64,
    /// The request that is being solved quickly.
    quick: Option<u64>,
    is_deep: bool,
    deaths_in_a_row: u32,
}

impl Scheduler {
    pub fn activity(&self) -> Activity {
        self.activity
    }

    /// Whether the quick solve is of the current problem.
    pub fn quick_is_current(&self) -> bool {
        self.quick == Some(self.newest)
    }

    /// Any deep search is to be cancelled once this is false.
    pub fn wants_deep_search(&self) -> bool {
        self.is_deep
    }

    /// The number of the newest request to solve.
    pub fn newest(&self) -> u64 {
        self.newest
    }

    /// Whether a deep search for this request is still going on.
    pub fn is_searching_deeply(&self, request: u64) -> bool {
        request == self.newest && self.is_deep && self.activity == Activity::Searching
    }

    pub fn after(&mut self, event: Event) -> Option<Command> {
        match event {
            Event::Edited => {
                self.deaths_in_a_row = 0;
                self.restart()
            }
            Event::QuickAnswer { ran_out_of_time } if self.quick_is_current() => {
                self.activity = if ran_out_of_time { Activity::Searching } else { Activity::Done };
                ran_out_of_time.then_some(Command::Pause(self.newest))
            }
            Event::QuickFinished => {
                let is_behind = self.quick.take() != Some(self.newest) && self.activity == Activity::Waiting;
                is_behind.then(|| self.solve_quickly())
            }
            Event::PauseOver(request) if request == self.newest && !self.is_deep => Some(self.search_deeply(true)),
            Event::SearchOn => Some(self.search_deeply(false)),
            Event::DeepAnswer { ran_out_of_time } => {
                self.activity = if ran_out_of_time { Activity::Stopped } else { Activity::Done };
                None
            }
            Event::QuickDied => {
                self.quick = None;
                self.recover()
            }
            Event::DeepDied => self.recover(),
            Event::Refused => {
                self.quick = None;
                self.abandon(Activity::Broken);
                None
            }
            Event::Known => {
                self.abandon(Activity::Done);
                None
            }
            Event::Stop => {
                self.abandon(Activity::Stopped);
                None
            }
            Event::QuickAnswer { .. } | Event::PauseOver(_) => None,
        }
    }

    /// Makes whatever is in progress out of date.
    fn abandon(&mut self, activity: Activity) {
        self.newest += 1;
        self.is_deep = false;
        self.activity = activity;
    }

    fn restart(&mut self) -> Option<Command> {
        self.abandon(Activity::Waiting);
        self.quick.is_none().then(|| self.solve_quickly())
    }

    fn solve_quickly(&mut self) -> Command {
        self.quick = Some(self.newest);
        Command::SolveQuickly
    }

    fn search_deeply(&mut self, has_time_limit: bool) -> Command {
        self.is_deep = true;
        self.activity = Activity::Searching;
        Command::SearchDeeply { has_time_limit }
    }

    fn recover(&mut self) -> Option<Command> {
        self.deaths_in_a_row += 1;
        if self.deaths_in_a_row <= MOST_RESTARTS {
            return self.restart();
        }
        self.abandon(Activity::Broken);
        None
    }
}
