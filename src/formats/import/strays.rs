//! Notices a point far from all others: a failed geocode at 0, 0, a lost minus sign, or a slip in a ZIP code.

use super::globe::{is_in_lower_48, is_on_land, kilometres};
use super::places::{Misplaced, Placement, Suggestion};
use super::report::{Reading, listed, quoted};
use super::sites::Entry;
use super::{Fix, Meaning};
use crate::formats::numbers::significant;
use crate::problem::{Metric, Site};

type Point = [f64; 2];
type Distance = fn(Point, Point) -> f64;

/// More far points than this are a second region.
const MOST_STRAYS: usize = 20;
/// On the globe, no shorter gap is remarked on, in km.
const LEAST_GAP: f64 = 500.0;
/// With this many other points, their width says how far apart sites normally are.
const MANY: usize = 12;
/// Among fewer, a likely place stops the import only at this many times their width.
const FEW_WIDTHS: f64 = 5.0;

pub fn position(site: &Site) -> Option<Point> {
    Some([site.lon.or(site.x)?, site.lat.or(site.y)?])
}

pub fn check(entries: &mut Vec<Entry>, reading: &mut Reading) {
    let is_planar = entries.iter().any(|entry| entry.site.x.is_some());
    if entries.iter().any(|entry| entry.site.x.is_some() != is_planar) {
        return;
    }
    let points: Vec<Point> = entries.iter().filter_map(|entry| position(&entry.site)).collect();
    let mut far = if is_planar { on_a_plane(&points) } else { on_the_globe(&points, FEW_WIDTHS) };
    let is_only_remote = far.is_empty() && !is_planar;
    if is_only_remote {
        far = on_the_globe(&points, 1.0);
    }
    // A city that was found in its state or country is where it says.
    far.retain(|&row| {
        let table = entries[row].table;
        table.has_coordinates() || (table.has(Meaning::Zip) && entries[row].cell(Meaning::City).is_empty())
    });
    let (others, fixes) = (without(&points, &far), [Fix::SkipStrays, Fix::KeepStrays]);
    let is_abroad = 2 * others.iter().filter(|&&at| is_in_lower_48(at)).count() < others.len();
    let in_kilometres = reading.choices.wants_kilometres() || (is_abroad && reading.choices.unit.is_none());
    let (mut open, mut left_out) = (Vec::new(), vec![false; entries.len()]);
    for row in far {
        let entry = &mut entries[row];
        let place = misplaced(entry, points[row], &others, in_kilometres);
        match reading.choices.places.placement(&place.key) {
            Some(Placement::At([x, y])) if is_planar => (entry.site.x, entry.site.y) = (Some(x), Some(y)),
            Some(Placement::At([lon, lat])) => (entry.site.lon, entry.site.lat) = (Some(lon), Some(lat)),
            Some(Placement::LeftOut) => left_out[row] = true,
            None => {
                left_out[row] = reading.chosen(&fixes) == Some(Fix::SkipStrays);
                open.push(format!("{}: {}", place.label, place.why));
            }
        }
        reading.places.misplaced.push(place);
    }
    if !open.is_empty() {
        let text = format!("These rows lie far from all others: {}.", listed(&open, MOST_STRAYS));
        if is_only_remote {
            reading.assume(text, &[Fix::KeepStrays, Fix::SkipStrays]);
        } else {
            reading.ask(text, &fixes);
        }
    }
    let mut left_out = left_out.into_iter();
    entries.retain(|_| left_out.next() == Some(false));
}

fn misplaced(entry: &Entry, at: Point, others: &[Point], in_kilometres: bool) -> Misplaced {
    let (gap, [lon, lat]) = (nearest(at, others, kilometres), at);
    let (why, suggestions) = if entry.site.x.is_some() {
        (format!("it is {} from the nearest", significant(nearest(at, others, straight), 2)), Vec::new())
    } else if is_null_island(at) {
        ("it is at 0, 0, where a geocoder puts what it cannot find".to_owned(), Vec::new())
    } else {
        let slips = [
            ("Change the longitude's sign", [-lon, lat]),
            ("Change the latitude's sign", [lon, -lat]),
            ("Swap latitude and longitude", [lat, lon]),
        ];
        let mends = |(_, at): &(&str, Point)| {
            at[1].abs() <= 90.0 && is_on_land(*at) && nearest(*at, others, kilometres) < gap / 3.0
        };
        let suggestions = slips.into_iter().filter(mends).map(|(label, at)| Suggestion { label: label.to_owned(), at });
        let (length, unit) =
            if in_kilometres { (gap, "km") } else { (gap * Metric::EARTH_MILES / Metric::EARTH_KILOMETRES, "miles") };
        (format!("it is {} {unit} from the nearest", significant(length, 2)), suggestions.collect())
    };
    let label = format!("{} ({})", quoted(&entry.site.name), entry.table.sheet.place(entry.row));
    let key = format!("{label} at {at:?}");
    Misplaced { key, label, why, rows: entry.lines, demand: entry.site.demand, stray_at: Some(at), suggestions }
}

fn is_null_island(at: Point) -> bool {
    at.iter().all(|degrees| degrees.abs() < 1e-3)
}

/// Among few points, a likely place is far from `widths` times their width.
fn on_the_globe(points: &[Point], widths: f64) -> Vec<usize> {
    let (zeros, rest): (Vec<usize>, Vec<usize>) = (0..points.len()).partition(|&row| is_null_island(points[row]));
    let others = without(points, &zeros);
    // Made-up points are at sea as often as not, and 0, 0 is as good as any.
    let are_real = 2 * others.iter().filter(|&&at| is_on_land(at)).count() > others.len();
    let is_far = |far: &[Point], near: &[Point], gap: f64, width: f64| {
        // Of a handful of cities, one is often twice as far off as the rest are wide. It is seldom at sea.
        let is_odd = |&[lon, lat]: &Point| {
            !is_on_land([lon, lat])
                || [[-lon, lat], [lon, -lat]].iter().any(|&at| nearest(at, near, kilometres) < gap / 5.0)
        };
        let is_telling = near.len() >= MANY || far.iter().all(is_odd);
        gap > LEAST_GAP && gap > width * if is_telling { 1.0 } else { widths }
    };
    if !are_real {
        return Vec::new();
    }
    let mut far: Vec<usize> = outermost(&others, kilometres, &is_far).into_iter().map(|row| rest[row]).collect();
    if others.len() > 1 && nearest([0.0; 2], &others, kilometres) > LEAST_GAP {
        far.extend(zeros);
    }
    far.sort_unstable();
    far
}

fn on_a_plane(points: &[Point]) -> Vec<usize> {
    outermost(points, straight, &|_, near, gap, width| near.len() > 3 && width > 0.0 && gap > 20.0 * width)
}

/// Whether some far points are strays, given the others, the gap between the two and the others' width.
type Verdict<'a> = &'a dyn Fn(&[Point], &[Point], f64, f64) -> bool;

/// The largest set of the points farthest from the middle that `is_far`.
fn outermost(points: &[Point], distance: Distance, is_far: Verdict) -> Vec<usize> {
    if points.len() < 4 {
        return Vec::new();
    }
    let middle = [0, 1].map(|axis| {
        let mut values: Vec<f64> = points.iter().map(|at| at[axis]).collect();
        *values.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1
    });
    let mut order: Vec<(f64, usize)> = points.iter().map(|&at| distance(middle, at)).zip(0..).collect();
    order.sort_by(|one, other| other.0.total_cmp(&one.0));
    let sorted: Vec<Point> = order.iter().map(|&(_, row)| points[row]).collect();
    let are_strays = |&count: &usize| {
        let (far, near) = sorted.split_at(count);
        let width = near.iter().map(|&at| distance(near[0], at)).fold(0.0, f64::max);
        let gap = far.iter().map(|&at| nearest(at, near, distance)).fold(f64::INFINITY, f64::min);
        is_far(far, near, gap, width)
    };
    let is_step = |&count: &usize| order[count - 1].0 > 1.2 * order[count].0;
    let most = (points.len() / 10).clamp(if points.len() < 7 { 1 } else { 2 }, MOST_STRAYS);
    let count = (1..=most).rev().filter(is_step).find(are_strays).unwrap_or(0);
    order[..count].iter().map(|&(_, row)| row).collect()
}

fn without(points: &[Point], rows: &[usize]) -> Vec<Point> {
    let mut kept: Vec<Option<Point>> = points.iter().copied().map(Some).collect();
    rows.iter().for_each(|&row| kept[row] = None);
    kept.into_iter().flatten().collect()
}

fn straight(from: Point, to: Point) -> f64 {
    (from[0] - to[0]).hypot(from[1] - to[1])
}

fn nearest(at: Point, others: &[Point], distance: Distance) -> f64 {
    others.iter().map(|&other| distance(at, other)).fold(f64::INFINITY, f64::min)
}
