//! The lesson file, and the built-in lessons' claims.

use sitelab::Options;
use sitelab::internal::lesson::{self, Figure, LESSONS, Memory, Unit};
use sitelab::internal::numbers::significant;

#[test]
fn every_built_in_lesson_is_true_and_has_one_right_prediction() {
    let mut faults = Vec::new();
    for (name, title) in LESSONS {
        let mut problem = sitelab::example("states").unwrap();
        let lesson =
            lesson::read(&std::fs::read_to_string(format!("public/lessons/{name}.json")).unwrap(), &problem).unwrap();
        assert_eq!(lesson.title, title);
        let (mut memory, mut predictions, mut failed, mut open) = (Memory::new(), &[][..], Vec::new(), Vec::new());
        for step in &lesson.steps {
            let mut stage = |scene: &Option<lesson::Scene>, memory: &mut Memory| {
                if let Some(scene) = scene {
                    problem = scene.applied_to(&problem).unwrap();
                    failed = scene.failed(&problem, &open).unwrap().unwrap_or(failed.clone());
                }
                let outcome = sitelab::solve(&problem, &Options::default()).unwrap();
                memory.push(("now".into(), lesson::figures(&problem, &outcome, &failed)));
                open = outcome.plan.open;
            };
            stage(&step.set, &mut memory);
            let text = lesson::fill(&step.text, &memory, &|_, value, _| significant(value, 4));
            println!("{text}");
            let mut is_sound = !text.contains('…');
            if let Some(task) = &step.task {
                is_sound &= !lesson::holds(&task.until, &memory);
                stage(&Some(task.show.clone()), &mut memory);
                is_sound &= lesson::holds(&task.until, &memory);
            }
            if let Some(claim) = &step.claim {
                let right = std::mem::take(&mut predictions)
                    .iter()
                    .map(|one: &lesson::Prediction| lesson::holds(&one.condition, &memory));
                is_sound &=
                    lesson::holds(claim, &memory) && (right.len() == 0 || right.filter(|&holds| holds).count() == 1);
            }
            predictions = if step.predict.is_empty() { predictions } else { &step.predict };
            memory.extend(step.remember.clone().zip(memory.last().map(|now| now.1.clone())));
            faults.extend((!is_sound).then_some(text));
        }
    }
    assert_eq!(faults, [""; 0]);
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
