//! The lesson file, and the built-in lessons' claims.

use std::sync::Arc;

use sitelab::internal::lesson::{self, Figure, LESSONS, Lesson, Memory, Scene, Staging, Unit, Visit};
use sitelab::internal::numbers::significant;
use sitelab::{Method, Options, Problem};

fn built_in(name: &str) -> Lesson {
    let text = std::fs::read_to_string(format!("public/lessons/{name}.json")).unwrap();
    lesson::read(&text, &sitelab::example("states").unwrap()).unwrap()
}

fn say(_: &str, value: f64, _: Unit) -> String {
    significant(value, 4)
}

/// What the page holds during a lesson.
struct Page {
    problem: Problem,
    options: Options,
    failed: Vec<usize>,
    open: Vec<usize>,
    memory: Memory,
}

impl Page {
    fn new() -> Self {
        let (options, failed, open, memory) = Default::default();
        Self { problem: sitelab::example("states").unwrap(), options, failed, open, memory }
    }

    fn stage(&mut self, scene: Option<&Scene>) {
        if let Some(scene) = scene {
            self.problem = scene.applied_to(&self.problem).unwrap();
            self.failed = scene.failed(&self.problem, &self.open).unwrap().unwrap_or(self.failed.clone());
            self.options.method = scene.method.unwrap_or(self.options.method);
        }
        let outcome = sitelab::solve(&self.problem, &self.options).unwrap();
        self.memory.push(("now".into(), lesson::figures(&self.problem, &outcome, &self.failed, self.options.method)));
        self.open = outcome.plan.open;
    }
}

#[test]
fn every_built_in_lesson_is_true_and_has_one_right_prediction() {
    let mut faults = Vec::new();
    for (name, title) in LESSONS {
        let (lesson, mut page, mut predictions) = (built_in(name), Page::new(), &[][..]);
        assert_eq!(lesson.title, title);
        for step in &lesson.steps {
            page.stage(step.set.as_ref());
            let text = lesson::fill(&step.text, &page.memory, &say);
            println!("{text}");
            let mut is_sound = !text.contains('…');
            if let Some(task) = &step.task {
                let missing = lesson::unmet(&task.until, &page.memory, &say);
                println!("{missing:?}");
                is_sound &= !missing.is_empty() && missing.iter().all(|sentence| sentence.contains(" should "));
                page.stage(Some(&task.show));
                is_sound &= lesson::holds(&task.until, &page.memory);
            }
            if let Some(claim) = &step.claim {
                let right = std::mem::take(&mut predictions)
                    .iter()
                    .map(|one: &lesson::Prediction| lesson::holds(&one.condition, &page.memory));
                is_sound &= lesson::holds(claim, &page.memory)
                    && (right.len() == 0 || right.filter(|&holds| holds).count() == 1);
            }
            predictions = if step.predict.is_empty() { predictions } else { &step.predict };
            page.memory.extend(step.remember.clone().zip(page.memory.last().map(|now| now.1.clone())));
            faults.extend((!is_sound).then_some(text));
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn the_lesson_on_regret_has_a_loose_cap_and_plans_in_between() {
    let (lesson, mut page) = (built_in("regret"), Page::new());
    let [uncapped, capped] = [0, 1].map(|step| {
        page.stage(lesson.steps[step].set.as_ref());
        page.open.clone()
    });
    assert_eq!(uncapped, capped);
    struct Bystander;
    impl sitelab::Observer for Bystander {}
    let mut plans = Vec::new();
    sitelab::tradeoff(&page.problem, &Options::default(), &mut Bystander, |point| plans.push(point)).unwrap();
    assert!(plans.len() >= 4, "{plans:?}");
}

#[test]
fn an_unmet_condition_says_what_is_missing() {
    let figures = |dcs, failed: &str| {
        vec![("dcs".to_owned(), Figure::Number(dcs, Unit::Plain)), ("failed".to_owned(), Figure::Text(failed.into()))]
    };
    let memory = vec![("then".to_owned(), figures(2.0, "Reno")), ("now".to_owned(), figures(4.0, ""))];
    for (condition, missing) in [
        ("now.dcs = 4", &[][..]),
        ("now.dcs >= 5 and now.dcs < 9", &["the number of DCs is 4, but should be at least 5"]),
        ("3 * then.dcs <= now.dcs", &["the number of DCs is 4, but should be at least 6"]),
        ("now.failed = then.failed", &["the list of failed DCs should be Reno"]),
        ("now.stock > 1", &["the cost of stock is not to be had from the model and plan on screen"]),
    ] {
        assert_eq!(lesson::unmet(condition, &memory, &say), missing);
    }
}

#[test]
fn only_what_a_task_sets_may_change() {
    let (lesson, start) = (built_in("fixed-costs"), Arc::new(sitelab::example("states").unwrap()));
    let visit = |problem: &Problem| Visit {
        problem: Arc::new(problem.clone()),
        failed: Vec::new(),
        prediction: None,
        ending: None,
    };
    let first = Staging::intended(&lesson, &[visit(&start)]).unwrap();
    let edited =
        |edit: fn(&mut sitelab::Draft)| Staging { problem: first.problem.edited(edit).unwrap(), ..first.clone() };
    let dearer = edited(|draft| draft.sites.iter_mut().for_each(|site| site.fixed_cost *= 2.0));
    let (busier, greedy) =
        (edited(|draft| draft.sites[3].demand += 1.0), Staging { method: Method::Greedy, ..first.clone() });
    let allowed = |step: usize| [&first, &dearer, &busier, &greedy].map(|page| first.allows(&lesson.steps[step], page));
    assert_eq!([allowed(0), allowed(2)], [[true, false, false, false], [true, true, false, false]]);
    // A stray edit that is carried into later steps is still one.
    let visits = [visit(&start), visit(&busier.problem), visit(&busier.problem)];
    assert_eq!(Staging::intended(&lesson, &visits).unwrap(), first);
}

#[test]
fn conditions_compare_figures() {
    let memory = vec![(
        "now".to_owned(),
        vec![
            ("dcs".to_owned(), Figure::Number(4.0, Unit::Plain)),
            ("kind".to_owned(), Figure::Text("p-center".into())),
        ],
    )];
    let holds = |condition| lesson::holds(condition, &memory);
    assert!(
        ["now.dcs >= 4 and now.kind = 'p-center'", "2 * now.dcs > 7", "5 vs now.dcs = 0.25", "now.dcs != 3"]
            .into_iter()
            .all(holds)
    );
    assert!(!["now.dcs > 4", "now.dcs = 4 and now.dcs < 4", "now.stock != 1", "now.kind = 4"].into_iter().any(holds));
}

#[test]
fn a_slip_in_a_lesson_is_named_with_its_step() {
    let good = include_str!("../fixtures/lesson-1.json");
    let read = |text: &str| lesson::read(text, &sitelab::example("states").unwrap());
    assert_eq!(read(good).unwrap().steps.len(), 4);
    for (right, wrong, message) in [
        ("{now.dcs}", "{now.dc}", "step 1: \"now.dc\" is no figure"),
        ("{now.dcs}", "{now.dcs", "step 1: text has a { that is never closed"),
        (
            "\"remember\": \"before\"",
            "\"remember\": \"then\"",
            "step 2: \"before.objective\" must be a figure of one of these moments",
        ),
        ("\"Austin, TX\"", "\"Atlantis\"", "step 1: the site \"Atlantis\" is not in the data"),
        ("\"p\": 4", "\"p\": 400", "step 3: model.p is 400"),
        ("now.dcs >= 4", "now.dcs>=4", "step 3: \"now.dcs>=4\" needs one of"),
        ("\"claim\"", "\"clam\"", "did you mean \"claim\"?"),
        ("\"lesson\": 1", "\"lesson\": 2", "newer Sitelab"),
    ] {
        let error = read(&good.replacen(right, wrong, 1)).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
