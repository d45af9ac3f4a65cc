//! Where US ZIP codes are: the Census Bureau's point in each ZIP Code Tabulation Area.

use std::sync::LazyLock;

use super::gazetteer_files;

/// In order. The file gives each row as its difference from the last, with thousandths of a degree.
static AREAS: LazyLock<Vec<(u32, [f64; 2])>> = LazyLock::new(|| {
    let mut sums = [0_i32; 3];
    let area = |line: &str| {
        sums.iter_mut().zip(line.split('\t')).for_each(|(sum, step)| *sum += step.parse().unwrap_or(0));
        (sums[0].unsigned_abs(), [sums[2], sums[1]].map(|thousandths| f64::from(thousandths) / 1000.0))
    };
    gazetteer_files::text("zip-codes").lines().map(area).collect()
});

pub fn position(zip: u32) -> Option<[f64; 2]> {
    AREAS.binary_search_by_key(&zip, |area| area.0).ok().map(|index| AREAS[index].1)
}

/// The next codes up and down with the same first three digits, the nearer first. A code for post-office boxes or
/// for one company has no area, but shares those digits with the areas around it.
pub fn neighbours(zip: u32) -> Vec<(u32, [f64; 2])> {
    let next = AREAS.partition_point(|area| area.0 < zip);
    let around = AREAS[next.saturating_sub(1)..].iter().take(2);
    let mut found: Vec<_> = around.copied().filter(|area| area.0 / 100 == zip / 100).collect();
    found.sort_by_key(|area| area.0.abs_diff(zip));
    found
}

/// The first three digits of a ZIP code, alone or as in `021xx`.
pub fn prefix(cell: &str) -> Option<u32> {
    let digits = cell.trim_end_matches(['x', 'X', '*']);
    digits.parse().ok().filter(|_| digits.len() <= 3)
}

/// The middle of the areas whose codes begin with these three digits.
pub fn middle(prefix: u32) -> Option<[f64; 2]> {
    let [start, end] = [prefix, prefix + 1].map(|prefix| AREAS.partition_point(|area| area.0 < 100 * prefix));
    // A median, since Hawaii's and Alaska's prefixes reach across the Pacific.
    let median = |axis: usize| {
        let mut values: Vec<f64> = AREAS[start..end].iter().map(|area| area.1[axis]).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied()
    };
    Some([median(0)?, median(1)?])
}
