//! A lesson in progress: which step, what was predicted, and the figures remembered.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use sitelab::Problem;
use sitelab::internal::lesson::{self, Figures, Lesson, LessonStep, Memory, Progress, Scene, Staging, Unit, Visit};
use sitelab::internal::numbers::{percent, significant};

use crate::state::Store;
use crate::{browser, words};

#[derive(Clone, Copy)]
pub struct Course {
    pub store: Store,
    pub lesson: RwSignal<Option<Arc<Lesson>>>,
    /// The lesson file's name and text.
    name: StoredValue<String>,
    text: StoredValue<String>,
    /// The data set that the lesson opened, which is the only one that it may change.
    data_set: StoredValue<Option<u32>>,
    /// The last is the current step.
    visits: RwSignal<Vec<Visit>>,
    /// With the figures of the last settled result as `now`, so that the text does not flicker.
    memory: Memo<Memory>,
    /// What the current step means the page to hold.
    intended: Memo<Option<Staging>>,
}

impl Course {
    pub fn new(store: Store, progress: Option<Progress>) -> Self {
        let empty = || Progress { name: String::new(), text: String::new(), visits: Vec::new() };
        let Progress { name, text, visits } = progress.unwrap_or_else(empty);
        let resumed = lesson::parse(&text).ok().filter(|lesson| (1..=lesson.steps.len()).contains(&visits.len()));
        let (lesson, visits) = (RwSignal::new(resumed.map(Arc::new)), RwSignal::new(visits));
        // A lesson speaks of the result, not of a step of the method that is being played.
        let subject = move || if store.hides_optimum() { store.on_show() } else { store.solved.get() };
        let now = Memo::new(move |last: Option<&Figures>| match lesson.read().as_ref().and_then(|_| subject()) {
            Some(solved) if !store.is_stale() || store.hides_optimum() => {
                lesson::figures(&solved.problem, &solved.outcome, &store.view.failed.read(), store.method.get())
            }
            Some(_) => last.cloned().unwrap_or_default(),
            None => Figures::new(),
        });
        let intended = Memo::new(move |_| Staging::intended(&*lesson.get()?, &visits.read()));
        let memory = Memo::new(move |_| {
            let (lesson, visits) = (lesson.get(), visits.read());
            let steps = lesson.iter().flat_map(|lesson| &lesson.steps).zip(visits.iter());
            let remembered = steps.filter_map(|(step, visit)| Some((step.remember.clone()?, visit.ending.clone()?.1)));
            remembered.chain([("now".to_owned(), now.get())]).collect()
        });
        let [name, text] = [name, text].map(StoredValue::new);
        Self { store, lesson, name, text, data_set: StoredValue::new(None), visits, memory, intended }
    }

    /// Whether the lesson of this name is the one in progress.
    pub fn is_resuming(self, name: Option<&str>) -> bool {
        self.lesson.read().is_some() && *self.name.read_value() == name.unwrap_or_default()
    }

    pub fn progress(self) -> Option<Progress> {
        self.lesson.get().map(|_| Progress {
            name: self.name.get_value(),
            text: self.text.get_value(),
            visits: self.visits.get(),
        })
    }

    /// Fetches `lessons/NAME.json` from beside the page.
    pub fn open_named(self, name: &str) {
        let is_plain = name.chars().all(|letter| letter.is_ascii_alphanumeric() || matches!(letter, '-' | '_'));
        let name = name.to_owned();
        spawn_local(async move {
            let text = if is_plain { browser::fetch_text(&format!("lessons/{name}.json")).await } else { None };
            match text {
                Some(text) => self.open(&name, &text),
                None => self.store.complain(format!("The lesson “{}” could not be found", words::shortened(&name))),
            }
        });
    }

    pub fn open(self, name: &str, text: &str) {
        let text = text.trim_start_matches('\u{feff}');
        match lesson::read(text, &self.store.now()) {
            Ok(lesson) => {
                self.name.set_value(name.to_owned());
                self.text.set_value(text.to_owned());
                self.data_set.set_value(None);
                self.store.method.set(Default::default());
                self.store.end_attempt();
                self.store.view.is_sidebar_folded.set(false);
                self.visits.set(Vec::new());
                self.lesson.set(Some(Arc::new(lesson)));
                self.enter();
            }
            Err(invalid) => self.store.complain(format!("Not opened: {name}: {invalid}")),
        }
    }

    pub fn close(self) {
        self.lesson.set(None);
    }

    /// From 0.
    pub fn position(self) -> usize {
        self.visits.read().len().saturating_sub(1)
    }

    pub fn step(self) -> Option<LessonStep> {
        self.lesson.get()?.steps.get(self.position()).cloned()
    }

    fn enter(self) {
        self.visits.write().push(Visit {
            problem: self.store.now(),
            failed: self.store.view.failed.get_untracked(),
            prediction: None,
            ending: None,
        });
        untrack(|| self.step()).and_then(|step| step.set).inspect(|scene| self.stage(scene));
    }

    pub fn stage(self, scene: &Scene) {
        let store = self.store;
        let open =
            store.shown.get_untracked().filter(|_| !scene.opens_other_data()).map(|shown| shown.plan.open.clone());
        let staged = scene
            .applied_to(&store.now())
            .and_then(|problem| Ok((scene.failed(&problem, &open.unwrap_or_default())?, problem)));
        let (failed, problem) = match staged {
            Ok(staged) => staged,
            Err(invalid) => {
                return store.complain(format!("The lesson cannot set this up, after your changes: {invalid}"));
            }
        };
        self.put(problem, scene.opens_other_data());
        failed.into_iter().for_each(|failed| store.view.failed.set(failed));
        scene
            .tab
            .as_ref()
            .inspect(|name| store.view.tab.set((!name.is_empty()).then(|| crate::drawer::tab_named(name))));
        scene.by_hand.inspect(|&is_on| self.place_by_hand(is_on));
        scene.method.inspect(|&method| store.use_method(method));
    }

    fn place_by_hand(self, is_on: bool) {
        if is_on { self.store.begin_attempt() } else { self.store.end_attempt() }
    }

    /// Whether the student has changed something that the lesson did not ask for, so that its text may be false.
    pub fn has_strayed(self) -> bool {
        let (store, Some((intended, step))) = (self.store, self.intended.get().zip(self.step())) else { return false };
        let is_by_hand = store.view.attempt.read().is_some();
        let page = Staging { problem: Problem::clone(&store.problem.get()), method: store.method.get(), is_by_hand };
        !intended.allows(&step, &page)
    }

    /// Sets the page as this step meant it to be.
    pub fn restore(self) {
        let Some(Staging { problem, method, is_by_hand }) = self.intended.get_untracked() else { return };
        self.put_back(problem);
        self.store.use_method(method);
        if is_by_hand != self.store.view.attempt.read_untracked().is_some() {
            self.place_by_hand(is_by_hand);
        }
    }

    fn put_back(self, problem: Problem) {
        let names = |problem: &Problem| problem.sites.iter().map(|site| site.name.clone()).collect::<Vec<_>>();
        let is_other_data = names(&problem) != names(&self.store.now());
        self.put(problem, is_other_data);
    }

    /// Data that the lesson did not open is the user's own, so the lesson goes on with a copy of it.
    fn put(self, problem: Problem, is_other_data: bool) {
        let store = self.store;
        let is_own = self.data_set.get_value() == Some(store.data_set.get_untracked());
        if is_other_data {
            store.open(problem);
        } else if is_own {
            store.impose(problem);
        } else if problem != *store.now() {
            store.impose_on_copy(problem);
        } else {
            return;
        }
        self.data_set.set_value(Some(store.data_set.get_untracked()));
    }

    pub fn next(self) {
        let ending = self.memory.get_untracked().pop().map(|(_, figures)| (self.store.now(), figures));
        self.visits.write().last_mut().into_iter().for_each(|visit| visit.ending.clone_from(&ending));
        self.enter();
    }

    /// Returns to the step before, as it should begin.
    pub fn back(self) {
        let visit = self.visits.try_update(|visits| visits.pop().and_then(|_| visits.pop())).flatten();
        if let Some(visit) = visit {
            self.put_back(Problem::clone(&visit.problem));
            self.store.view.failed.set(visit.failed);
            self.enter();
            self.restore();
        }
    }

    pub fn prediction(self) -> Option<usize> {
        self.visits.read().last()?.prediction
    }

    pub fn predict(self, option: usize) {
        self.visits.write().last_mut().into_iter().for_each(|visit| visit.prediction = Some(option));
    }

    pub fn holds(self, condition: &str) -> bool {
        lesson::holds(condition, &self.memory.read())
    }

    /// What was predicted since the last claim, and what came true.
    pub fn outcome_of_prediction(self) -> Option<(String, Option<String>)> {
        let (lesson, visits) = (self.lesson.get()?, self.visits.get());
        let mut earlier = lesson.steps.iter().zip(&visits).rev().skip(1).take_while(|(step, _)| step.claim.is_none());
        let (options, chosen) = earlier.find_map(|(step, visit)| Some((&step.predict, visit.prediction?)))?;
        let mut chosen_first = options.get(chosen).into_iter().chain(options);
        Some((
            options.get(chosen)?.text.clone(),
            chosen_first.find(|option| self.holds(&option.condition)).map(|option| option.text.clone()),
        ))
    }

    pub fn fill(self, text: &str) -> String {
        lesson::fill(text, &self.memory.read(), &|moment, value, unit| self.say(moment, value, unit))
    }

    /// What keeps a condition from holding, in sentences.
    pub fn missing(self, condition: &str) -> String {
        let unmet = lesson::unmet(condition, &self.memory.read(), &|moment, value, unit| self.say(moment, value, unit));
        unmet.iter().map(|text| words::sentence(text)).collect::<Vec<_>>().join(" ")
    }

    fn say(self, moment: &str, value: f64, unit: Unit) -> String {
        let ending = |lesson: Arc<Lesson>| {
            let mut visited = lesson.steps.iter().zip(self.visits.get());
            visited.rfind(|(step, _)| step.remember.as_deref() == Some(moment))?.1.ending
        };
        let problem = self.lesson.get().and_then(ending).map_or_else(|| self.store.now(), |(problem, _)| problem);
        match unit {
            Unit::Objective => words::objective(&problem, value),
            Unit::Money => words::money(value),
            Unit::Distance => words::distance(&problem, value),
            Unit::Share => percent(value),
            Unit::Plain => significant(value, 3),
        }
    }
}
