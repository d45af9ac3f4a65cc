//! Assignments, what students hand in, and its marks.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::Index;
use sitelab::internal::homework::{
    ASSIGNMENTS, Assignment, Found, Mark, Script, Submission, Terms, Work, is_assignment_file, marks_csv, scan,
};
use sitelab::internal::snapshot::{self, Snapshot};
use sitelab::{Options, Plan, Problem, Status};

use crate::random::Dice;

fn ready(name: &str) -> Arc<Assignment> {
    Arc::new(
        Assignment::from_file(&std::fs::read_to_string(format!("public/assignments/{name}.json")).unwrap()).unwrap(),
    )
}

fn assignment_on(data: &str, title: &str) -> Arc<Assignment> {
    let terms = Terms { title: title.to_owned(), task: "Place them.".to_owned(), ..Terms::default() };
    Arc::new(Assignment::new(terms, Arc::new(sitelab::example(data).unwrap())).unwrap())
}

fn work(assignment: &Arc<Assignment>, student: &str, answer: &str) -> Work {
    Work { assignment: assignment.clone(), student: student.to_owned(), answer: answer.to_owned() }
}

fn handed_in(assignment: &Arc<Assignment>, student: &str, open: &[usize], answer: &str) -> String {
    let problem = assignment.problem_for(student).unwrap();
    Submission::new(&work(assignment, student, answer), &problem, &Plan::opening(open)).unwrap().code()
}

fn marked(assignment: &Assignment, code: &str) -> (Script, Option<Mark>) {
    let script = Script::read(assignment, "Paste 1", &Submission::from_code(code));
    let mark = |(problem, plan): &(Arc<Problem>, Plan)| {
        Mark::of(problem, plan, &sitelab::solve(problem, &Options::default()).unwrap())
    };
    let mark = script.work.as_ref().map(mark);
    (script, mark)
}

fn demands(problem: &Problem) -> Vec<f64> {
    problem.sites.iter().map(|site| site.demand).collect()
}

#[test]
fn an_id_sets_the_demands_whatever_its_capitals_and_spaces() {
    let (assignment, other) = (assignment_on("capitals", "One"), assignment_on("capitals", "Two"));
    let own = demands(&assignment.problem_for("Ab 123").unwrap());
    assert_eq!(own, demands(&assignment.problem_for(" aB123 ").unwrap()));
    assert_ne!(own, demands(&assignment.problem_for("Ab 124").unwrap()));
    assert_ne!(own, demands(&other.problem_for("Ab 123").unwrap()));
    let factors: Vec<f64> = own.iter().zip(demands(&assignment.problem)).map(|(own, set)| own / set).collect();
    assert!(factors.iter().all(|factor| (0.19..1.81).contains(factor)), "{factors:?}");
    assert!(factors.iter().any(|&factor| factor < 0.5) && factors.iter().any(|&factor| factor > 1.5));
}

#[test]
fn the_ready_assignments_give_neighbours_different_proved_optima() {
    for (name, title) in ASSIGNMENTS {
        let assignment = ready(name);
        assert_eq!(assignment.terms.title, title);
        let best = |student: u32| {
            sitelab::solve(&assignment.problem_for(&format!("s{student}")).unwrap(), &Options::default()).unwrap()
        };
        let outcomes: Vec<_> = (100..110).map(best).collect();
        assert!(outcomes.iter().all(|outcome| outcome.status == Status::Optimal));
        let plans: std::collections::BTreeSet<_> = outcomes.iter().map(|outcome| &outcome.plan.open).collect();
        assert!(plans.len() >= 5, "{name}: {plans:?}");
    }
}

#[test]
fn a_plan_is_priced_on_the_students_own_problem() {
    let assignment = assignment_on("small", "Three");
    let problem = assignment.problem_for("s1").unwrap();
    let cost_of = |open: &[usize]| -> f64 {
        let trip = |customer| open.iter().map(|&site| problem.distance(customer, site)).fold(f64::INFINITY, f64::min);
        (0..10).map(|customer| problem.sites[customer].demand * trip(customer)).sum()
    };
    let triples = (0..10).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [c, b, a])));
    let (cost, optimum) = (cost_of(&[7, 8, 9]), triples.map(|open| cost_of(&open)).fold(f64::INFINITY, f64::min));
    let (script, mark) = marked(&assignment, &handed_in(&assignment, "s1", &[7, 8, 9], " By eye. "));
    let mark = mark.unwrap();
    assert_eq!((&*script.answer, script.flags.len(), mark.is_proved, &mark.breach), ("By eye.", 0, true, &None));
    for (ours, theirs) in [(mark.cost, cost), (mark.optimum, optimum), (mark.gap(), cost / optimum - 1.0)] {
        assert!((ours.unwrap() / theirs - 1.0).abs() < 1e-9, "{ours:?} {theirs}");
    }
}

#[test]
fn a_plan_that_breaks_a_constraint_has_no_gap() {
    let assignment = assignment_on("small", "Three");
    for open in [&[][..], &[0], &[0, 1, 2, 3, 4, 5]] {
        let mark = marked(&assignment, &handed_in(&assignment, "s1", open, "")).1.unwrap();
        assert!(mark.breach.is_some() && mark.gap().is_none(), "{mark:?}");
        assert_eq!(mark.optimum, marked(&assignment, &handed_in(&assignment, "s1", &[0, 1, 2], "")).1.unwrap().optimum);
    }
}

#[test]
fn each_broken_constraint_is_named() {
    let text = r#"{"assignment": 1, "title": "Safe", "task": "", "set": {"data": "small",
        "sites": {"Tulsa": {"role": "open"}, "Miami": {"role": "closed"}},
        "model": {"kind": "worst-failure", "p": 3, "limit": 500000}}}"#;
    let assignment = Arc::new(Assignment::from_file(text).unwrap());
    let breach = marked(&assignment, &handed_in(&assignment, "s1", &[0, 1], "")).1.unwrap().breach.unwrap();
    assert!(
        breach.starts_with("It has 2 facilities, but p is 3. Miami may not open. Tulsa is pinned open. "),
        "{breach}"
    );
    assert!(breach.contains("limit"), "{breach}");
}

#[test]
fn altered_data_is_flagged_and_gains_nothing() {
    let assignment = assignment_on("small", "Three");
    let honest = marked(&assignment, &handed_in(&assignment, "s1", &[1, 2, 3], "")).1;
    let altered = assignment.problem_for("s1").unwrap().edited(|draft| _ = draft.sites.remove(0)).unwrap();
    let code = Submission::new(&work(&assignment, "s1", ""), &altered, &Plan::opening(&[0, 1, 2])).unwrap().code();
    let (script, mark) = marked(&assignment, &code);
    assert!(script.flags[0].contains("altered data") && mark == honest);
    let mut borrowed = Submission::from_code(&handed_in(&assignment, "s2", &[1, 2, 3], "")).unwrap();
    borrowed.student = "s1".to_owned();
    let (script, mark) = marked(&assignment, &borrowed.code());
    assert!(script.flags[0].contains("altered data") && mark == honest);
}

#[test]
fn what_cannot_be_marked_says_why() {
    let assignment = assignment_on("small", "Three");
    let code = handed_in(&assignment, "s1", &[1, 2, 3], "");
    let mut outside = Submission::from_code(&code).unwrap();
    outside.plan.open = vec![1, 2, 99];
    for (code, flag) in [
        (handed_in(&assignment_on("small", "Four"), "s1", &[1], ""), "another assignment, “Four”"),
        (handed_in(&assignment_on("capitals", "Three"), "s1", &[1], ""), "another version of “Three”"),
        (code[..code.len() - 9].to_owned(), "cut short"),
        (assignment.code(), "is damaged"),
        (outside.code(), "its plan is damaged"),
    ] {
        let (script, mark) = marked(&assignment, &code);
        assert!(mark.is_none() && script.flags[0].contains(flag), "{script:?}");
    }
}

#[test]
fn the_table_numbers_repeats_and_keeps_text_as_text() {
    let assignment = assignment_on("small", "Three");
    let codes = [("=A1", "+1, \"two\"\nlines"), ("s2", ""), ("= a1", "")]
        .map(|(id, answer)| handed_in(&assignment, id, &[0, 1, 2], answer));
    let (mut scripts, marks): (Vec<_>, Vec<_>) = codes.iter().map(|code| marked(&assignment, code)).unzip();
    Script::flag_repeats(&mut scripts);
    let table = marks_csv(scripts.iter().zip(marks.iter().map(Option::as_ref)));
    let rows: Vec<_> = csv::Reader::from_reader(table.as_bytes()).records().map(Result::unwrap).collect();
    assert_eq!([&rows[0][0], &rows[0][8]], ["'=A1", "'+1, \"two\"\nlines"]);
    assert_eq!(
        [0, 1, 2].map(|row| &rows[row][6]),
        ["Submission 1 of 2 under this ID.", "", "Submission 2 of 2 under this ID."]
    );
}

#[test]
fn a_hand_in_with_three_hundred_words_fits_a_spreadsheets_link() {
    let (assignment, manual) =
        (assignment_on("cities-1000", "Ten warehouses for the East"), include_str!("../../docs/page.md"));
    let words: Vec<&str> = manual.split_whitespace().filter(|word| word.chars().all(char::is_alphabetic)).collect();
    let code = handed_in(
        &assignment,
        "student 2027-004518",
        &[3, 44, 95, 180, 333, 512, 640, 777, 850, 999],
        &words[..300].join(" "),
    );
    let room_for_the_address = 120;
    assert!(code.len() + room_for_the_address <= 2_079, "{}", code.len());
}

#[test]
fn links_are_found_however_they_were_sent() {
    let submission = |code: &str, line| Found::Submission { code: code.to_owned(), line };
    let text = "Name,Link\r\n\"One\",\"https://a.example/#h=A-b_1\"\r\nSee <https://mail.example/?url=https%3A%2F%2Fa.example%2F%23h%3DCd2&data=9>.\r\nhttps://a.example/#s=xyz\r\n(a.example/#large=1&amp;h=Ef3) a.example/#assignment=how-many";
    let expected = [
        submission("A-b_1", 2),
        submission("Cd2", 3),
        Found::Stray { line: 4 },
        submission("Ef3", 5),
        Found::Named { name: "how-many".to_owned() },
    ];
    let wide =
        |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for bytes in [text.into(), text.replace("\r\n", "\r").into(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
        assert_eq!(scan(&bytes), expected);
    }
}

#[test]
fn a_slip_in_an_assignment_file_is_named() {
    let good = include_str!("../fixtures/assignment-1.json");
    assert!(is_assignment_file(good.as_bytes()) && !is_assignment_file(include_bytes!("../fixtures/problem-1.json")));
    for (right, wrong, message) in [
        ("\"assignment\": 1", "\"assignment\": 2", "newer Sitelab"),
        ("\"vary\": 0.5", "\"vary\": 1", "vary is 1, but must be"),
        ("\"sites\"]", "\"site\"]", "lock holds \"site\""),
        ("\"data\": \"small\", ", "", "set needs a data or a problem"),
        ("\"task\"", "\"tasks\"", "did you mean \"task\"?"),
        ("Two depots", " ", "the title is empty"),
    ] {
        let error = Assignment::from_file(&good.replacen(right, wrong, 1)).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

/// A lecturer marks with a later release than the one that students handed in with.
#[test]
fn homework_of_version_1_is_still_marked_the_same() {
    let assignment = Assignment::from_file(include_str!("../fixtures/assignment-1.json")).unwrap();
    let found = scan(include_bytes!("../fixtures/homework-links-1.txt"));
    let [Found::Assignment { code: set }, Found::Submission { code, .. }, Found::Submission { code: ready_ones, .. }] =
        &found[..]
    else {
        panic!("{found:?}")
    };
    assert_eq!(Assignment::from_code(set).unwrap(), assignment);
    assert_eq!(
        demands(&assignment.problem_for("s1").unwrap()),
        [127.0, 90.8, 64.0, 53.4, 39.6, 28.8, 37.4, 38.9, 28.6, 12.7]
    );
    let (script, mark) = marked(&assignment, code);
    assert_eq!((script.flags.len(), &*script.answer, mark.unwrap().cost.unwrap().round()), (0, "By eye.", 324_619.0));
    assert_eq!(marked(&ready("five-warehouses"), ready_ones).0.flags, [""; 0]);
    assert_eq!(
        ASSIGNMENTS.map(|(name, _)| ready(name).fingerprint.clone()),
        ["601a6e0608da7c2b", "0f8ec321e33dbdcf", "bd040d8c9c36bc5a"]
    );
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn an_assignment_is_the_same_as_a_link_a_file_and_saved_work(seed: u64, task in ".{0,40}", id in "[^\\s]{1,9}") {
        let problem = Arc::new(Problem::new(Dice::new(seed).draft(sitelab::Kind::PMedian, 8)).unwrap());
        let terms = Terms { title: format!("A{task}"), task: task.clone(), reveal: seed.is_multiple_of(2), ..Terms::default() };
        let assignment = Arc::new(Assignment::new(terms, problem).unwrap());
        prop_assert_eq!(&Assignment::from_code(&assignment.code()).unwrap(), &*assignment);
        prop_assert_eq!(&Assignment::from_file(&assignment.file()).unwrap(), &*assignment);
        let own = Arc::new(assignment.problem_for(&id).unwrap());
        let saved = Snapshot { homework: Some(work(&assignment, &id, &task)), ..Snapshot::of(own) };
        prop_assert_eq!(snapshot::read(&snapshot::write(&saved), "it").unwrap(), saved);
    }

    #[test]
    fn a_damaged_link_is_flagged_or_marked_as_it_was(at: Index, scrap in prop::collection::vec(any::<u8>(), 0..3), cut in 0..4_usize) {
        let assignment = assignment_on("small", "Three");
        let code = handed_in(&assignment, "s1", &[1, 2, 3], "Mine");
        let mut bytes = format!("#h={code}").into_bytes();
        let start = at.index(bytes.len());
        bytes.splice(start..bytes.len().min(start + cut), scrap);
        for found in scan(&bytes) {
            let Found::Submission { code: damaged, .. } = found else { continue };
            let (script, mark) = marked(&assignment, &damaged);
            prop_assert!(mark.is_none() && !script.flags.is_empty() || (script, mark) == marked(&assignment, &code));
        }
    }

    #[test]
    fn no_forged_plan_makes_marking_panic(open in prop::collection::vec(0..60_usize, 0..7), spots in prop::collection::vec(-1e3..1e3, 0..7), is_free: bool) {
        let assignment = assignment_on("small", "Three");
        let kind = if is_free { sitelab::Kind::OrderedMedian } else { sitelab::Kind::ExpectedFailure };
        let problem = Problem::new(sitelab::internal::switch_model(&assignment.problem, kind)).unwrap();
        let assignment = Arc::new(Assignment::new(assignment.terms.clone(), Arc::new(problem)).unwrap());
        let mut forged = Submission::from_code(&handed_in(&assignment, "s1", &[1], "")).unwrap();
        forged.plan.open = open.iter().map(|site| site % 11).collect();
        forged.plan.positions = spots.iter().map(|&spot| vec![spot; 1 + spot as usize % 3]).collect();
        if let Some((problem, plan)) = Script::read(&assignment, "it", &Submission::from_code(&forged.code())).work {
            let mark = Mark::of(&problem, &plan, &sitelab::Outcome::default());
            let sites: std::collections::BTreeSet<_> = plan.open.iter().collect();
            prop_assert!(mark.breach.is_some() || sites.len() == 3, "{mark:?}");
        }
    }
}
