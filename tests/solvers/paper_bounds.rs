//! Theorems 5.1 and 5.2 of Martínez-Merino et al.

use sitelab::Method;
use sitelab::internal::paper_bounds;

use crate::brute::{close, optimum, options, problems};
use crate::service::probabilistic;

#[test]
fn the_optimum_lies_between_the_bounds_and_meets_them_where_all_chances_are_equal() {
    let varied = problems(150, |dice| {
        let mut draft = probabilistic(dice, 8);
        draft.model.k = dice.chance(0.5).then(|| dice.whole(1, draft.sites.len()));
        draft
    });
    for problem in varied {
        let equal =
            problem.edited(|draft| draft.sites.iter_mut().for_each(|site| site.demand_probability = 0.3)).unwrap();
        for (problem, is_equal) in [(problem, false), (equal, true)] {
            let best = optimum(&problem).unwrap();
            for bound in paper_bounds(&problem, &options(Method::Exact, 1e-9), &mut ()).unwrap() {
                let value = bound.value.unwrap();
                let is_valid = close(value, best) || (!is_equal && bound.is_upper == (value > best));
                assert!(is_valid && bound.is_exact, "{bound:?} against {best}\n{}", sitelab::write_problem(&problem));
            }
        }
    }
}
