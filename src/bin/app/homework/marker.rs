//! The submissions being marked, and their marks as the solves come in.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use leptos::task::spawn_local;
use sitelab::Invalid;
use sitelab::internal::homework::{ASSIGNMENTS, Assignment, Found, Mark, Script, Submission, is_assignment_file, scan};
use web_sys::File;

use super::batch::Batch;
use super::files;
use crate::persistence::share::LONGEST_LINK;
use crate::persistence::storage::{self, Entry};
use crate::state::Store;
use crate::{browser, words};

const MOST_SUBMISSIONS: usize = 2_000;
/// For one student's problem. After that the best plan found stands in for the optimum, and is called so.
const LONGEST_SOLVE: Duration = Duration::from_secs(10);

#[derive(Clone, Copy)]
pub struct Marker {
    pub store: Store,
    /// The assignments on offer: those set or marked here, and the ready ones.
    pub known: RwSignal<Vec<Arc<Assignment>>>,
    chosen: RwSignal<Option<Arc<Assignment>>>,
    /// The chosen one, or else the one that most submissions answer, if it is known.
    pub assignment: Memo<Option<Arc<Assignment>>>,
    pub entries: RwSignal<Vec<Entry>>,
    pub scripts: Memo<Vec<Script>>,
    /// For each script.
    pub marks: Memo<Vec<Option<Mark>>>,
    /// What became of the last input.
    pub message: RwSignal<String>,
}

impl Marker {
    pub fn new(store: Store) -> Self {
        let (known, chosen) = (RwSignal::new(Vec::<Arc<Assignment>>::new()), RwSignal::new(None));
        let entries = RwSignal::new(storage::submissions());
        Effect::new(move |_| storage::keep_submissions(&entries.read()));
        let assignment = Memo::new(move |_| {
            let entries = entries.read();
            let answered = || entries.iter().flat_map(|(_, read)| read).map(|submission| &submission.assignment);
            let votes = |fingerprint: &String| answered().filter(|other| *other == fingerprint).count();
            let most = answered().map(votes).max();
            chosen.get().or_else(|| known.get().into_iter().find(|one| Some(votes(&one.fingerprint)) == most))
        });
        let scripts = Memo::new(move |_| {
            let Some(assignment) = assignment.get() else { return Vec::new() };
            let mut scripts: Vec<_> =
                entries.read().iter().map(|(source, read)| Script::read(&assignment, source, read)).collect();
            Script::flag_repeats(&mut scripts);
            scripts
        });
        let batch = Batch::new(LONGEST_SOLVE, move || {
            scripts.read().iter().filter_map(|script| Some(script.work.as_ref()?.0.clone())).collect()
        });
        // Each plan is priced once, not again as each other solve comes in.
        let cache = StoredValue::new(Vec::<(Script, Mark)>::new());
        let marks = Memo::new(move |_| {
            let mark = |script: &Script| {
                let known = cache.read_value().iter().find(|(other, _)| other == script).map(|(_, mark)| mark.clone());
                known.or_else(|| {
                    let (problem, plan) = script.work.as_ref()?;
                    let mark = Mark::of(problem, plan, &*batch.outcome(problem)?);
                    cache.write_value().push((script.clone(), mark.clone()));
                    Some(mark)
                })
            };
            scripts.read().iter().map(mark).collect()
        });
        Self { store, known, chosen, assignment, entries, scripts, marks, message: RwSignal::default() }
    }

    /// Offers the assignments that this browser knows.
    pub fn recall(self) {
        storage::assignments()
            .iter()
            .flat_map(|code| Assignment::from_code(code))
            .for_each(|one| self.offer(Arc::new(one)));
        for (name, _) in ASSIGNMENTS {
            spawn_local(async move { _ = files::named(name).await.map(|one| self.offer(Arc::new(one))) });
        }
    }

    fn offer(self, assignment: Arc<Assignment>) {
        if self.known.read_untracked().iter().all(|other| other.fingerprint != assignment.fingerprint) {
            self.known.write().push(assignment);
        }
    }

    pub fn choose(self, assignment: Option<Arc<Assignment>>) {
        assignment.iter().for_each(|one| self.offer(one.clone()));
        self.chosen.set(assignment);
    }

    fn take_assignment(self, source: &str, read: Result<Assignment, Invalid>) {
        match read {
            Ok(assignment) => {
                let code = assignment.code();
                if code.len() <= LONGEST_LINK {
                    storage::remember_assignment(code);
                }
                self.choose(Some(Arc::new(assignment)));
            }
            Err(invalid) => self.message.set(words::sentence(&format!("{source}: {invalid}"))),
        }
    }

    /// Takes every link in a text or a file. One that is there already is passed over.
    pub fn add(self, source: &str, bytes: &[u8]) {
        if is_assignment_file(bytes) {
            return self.take_assignment(source, files::assignment(bytes));
        }
        let (found, mut entries) = (scan(bytes), self.entries.get_untracked());
        if entries.len() + found.len() > MOST_SUBMISSIONS {
            return self.message.set(format!("{source} was not read: the limit is 2,000 submissions."));
        }
        let place = |line: usize| if found.len() > 1 { format!("{source}, line {line}") } else { source.to_owned() };
        let mut add = |entry: Entry| {
            let is_same = |other: &Entry| other.1 == entry.1 && (entry.1.is_ok() || other.0 == entry.0);
            entries.extend((!entries.iter().any(is_same)).then_some(entry));
        };
        for link in found.clone() {
            match link {
                Found::Submission { code, line } => add((place(line), Submission::from_code(&code))),
                Found::Stray { line } => add((place(line), Err(Invalid::new("the link", "was not made by Hand in")))),
                Found::Assignment { code } if found.len() == 1 || self.chosen.read_untracked().is_none() => {
                    self.take_assignment(source, Assignment::from_code(&code));
                }
                Found::Assignment { .. } => {}
                Found::Named { name } => {
                    spawn_local(async move { self.take_assignment(&name, files::named(&name).await) })
                }
            }
        }
        if found.is_empty() {
            let advice = if bytes.starts_with(b"PK") { ". From a workbook, copy the column and paste it" } else { "" };
            add((source.to_owned(), Err(Invalid::new("it", format!("holds no link{advice}")))));
        }
        self.entries.set(entries);
    }

    pub fn add_files(self, files: Vec<File>) {
        self.message.set(String::new());
        spawn_local(async move {
            let mut read = Vec::new();
            for file in files {
                read.push((file.name(), browser::read_file(&file).await));
            }
            for (name, bytes) in read {
                match bytes {
                    Ok(bytes) => self.add(&name, &bytes.to_vec()),
                    Err(invalid) => self.entries.write().push((name, Err(invalid))),
                }
            }
        });
    }
}
