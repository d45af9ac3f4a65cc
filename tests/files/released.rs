//! What released versions stored must keep opening. Never edit these fixtures: add new ones.

use std::sync::Arc;

use sitelab::internal::examples::{EXAMPLES, FOR_ONE_MODEL};
use sitelab::internal::snapshot::{self, Snapshot};
use sitelab::{Kind, Neighbourhood, Role};

#[test]
fn problem_file_1_opens_whole() {
    let file = include_str!("../fixtures/problem-1.json");
    let [stored, read] = [file.to_owned(), sitelab::write_problem(&sitelab::read_problem(file.as_bytes()).unwrap())];
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&stored).unwrap(),
        serde_json::from_str::<serde_json::Value>(&read).unwrap()
    );
}

/// The reader of that release filled the gaps of a table of customers and depots with estimates.
#[test]
fn a_table_saved_with_its_gaps_filled_in_opens_whole() {
    let problem = sitelab::read_problem(include_bytes!("../fixtures/problem-1-filled-gaps.json")).unwrap();
    assert_eq!((problem.distance(0, 1), problem.distance(2, 4)), (3.0, 4.0));
    assert_eq!(sitelab::solve(&problem, &Default::default()).unwrap().objective, Some(12.0));
}

#[test]
fn link_1_opens_whole() {
    let Snapshot { problem, view, kept, .. } =
        snapshot::read(include_str!("../fixtures/link-1.txt").trim(), "it").unwrap();
    assert_eq!((problem.model.kind, problem.sites.len(), problem.sites[0].role), (Kind::PMedian, 48, Role::Open));
    assert_eq!(
        (&*problem.sites[1].name, problem.sites[1].demand, problem.sites[2].lat),
        ("Tallahassee, FL", 7.0, Some(42.653))
    );
    assert_eq!(
        (view.seed, view.failed, view.camera, view.tab.as_deref()),
        (9, vec![0], Some([-100.0, 40.0, 2.0]), Some("Sites"))
    );
    assert_eq!((view.plan.unwrap().open, kept.unwrap().1.open), (vec![0, 2], vec![1]));
}

/// Links store only their differences from these.
#[test]
fn the_built_in_data_has_not_changed() {
    let checksum = |name: &str| {
        let describe = |site: &sitelab::Site| {
            let Some(Neighbourhood::Ball { radius, .. }) = site.neighbourhood else { panic!("{site:?}") };
            format!(
                "{:?}",
                (
                    &site.name,
                    site.lat,
                    site.lon,
                    site.demand,
                    site.fixed_cost,
                    site.demand_probability,
                    site.failure_probability,
                    radius
                )
            )
        };
        miniz_oxide::mz_adler32_oxide(
            1,
            sitelab::example(name).unwrap().sites.iter().map(describe).collect::<String>().as_bytes(),
        )
    };
    let [others @ .., _, _, _] = EXAMPLES;
    assert_eq!(
        others.map(|(name, _)| checksum(name)),
        [1148755918, 30328186, 882681793, 1215721644, 2778902348, 3573395753]
    );
    let whole = |name| serde_json::to_string(&sitelab::example(name).unwrap().sites).unwrap();
    assert_eq!(
        FOR_ONE_MODEL.map(|name| miniz_oxide::mz_adler32_oxide(1, whole(name).as_bytes())),
        [471331202, 3421567995, 756030577]
    );
}

#[test]
fn an_edited_built_in_data_set_makes_a_short_link() {
    let edit = |draft: &mut sitelab::Draft| _ = (draft.sites.remove(3), draft.sites[500].demand = 1.0);
    let problem = Arc::new(sitelab::example("cities-1000").unwrap().edited(edit).unwrap());
    assert!(snapshot::write(&Snapshot::of(problem)).len() < 800);
}
