//! Keeps the last table of distances for the next solve, since most edits and every point of a curve leave it as it is.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::distances::{Distances, stand_ins};
use super::{Metric, Point, Problem};

/// All that a table depends on.
#[derive(PartialEq)]
struct Source {
    metric: Metric,
    points: Vec<Point>,
    candidates: Vec<usize>,
    stand_ins: Vec<f64>,
}

type Cached = (Source, Arc<Distances>);

/// Its clones share one table.
#[derive(Clone, Default)]
pub struct TableCache(Arc<Mutex<Option<Cached>>>);

impl TableCache {
    /// `None` if `must_stop` says so first. The rows made by then are kept, and the next call goes on from them.
    pub(crate) fn distances(&self, problem: &Problem, must_stop: impl FnMut() -> bool) -> Option<Arc<Distances>> {
        let (metric, points) = (problem.metric.clone(), problem.points.clone());
        let source = Source { metric, points, candidates: problem.candidates(), stand_ins: stand_ins(problem) };
        let slot = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // The old table goes before the new one is made, so that two are never in memory.
        let kept = slot().take().filter(|(old, _)| *old == source);
        let mut table = kept.map_or_else(|| Arc::new(Distances::empty_for(problem)), |(_, table)| table);
        if let Some(table) = Arc::get_mut(&mut table).filter(|table| !table.is_filled()) {
            let distance = |customer: usize, site: usize| match problem.distance(customer, site) {
                f64::INFINITY => source.stand_ins[customer],
                distance => distance,
            };
            table.fill(distance, must_stop);
        }
        let filled = table.is_filled().then(|| table.clone());
        *slot() = Some((source, table));
        filled
    }
}

/// What is cached changes no result.
impl PartialEq for TableCache {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for TableCache {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("TableCache")
    }
}

#[test]
fn a_table_is_resumed_and_reused_until_a_site_moves() {
    use super::{Draft, MetricKind, Model, Site};
    let line = |first: f64, demand: f64| {
        let site = |x: f64| Site { x: Some(x), y: Some(0.0), demand, ..Site::new("") };
        let sites = [first].into_iter().chain((1..40).map(f64::from)).map(site).collect();
        Problem::with_checked_data(Draft::new(Metric::new(MetricKind::Planar), sites, Model::default())).unwrap()
    };
    let cache = TableCache::default();
    let tries: Vec<_> = (0..3).map(|_| cache.distances(&line(0.0, 1.0), || true)).collect();
    let [None, None, Some(first)] = &tries[..] else { panic!("each try should add 15 rows") };
    assert!(Arc::ptr_eq(first, &cache.distances(&line(0.0, 5.0), || true).unwrap()));
    assert_eq!(cache.distances(&line(-1.0, 5.0), || false).unwrap().between(39, 0), 40.0);
}
