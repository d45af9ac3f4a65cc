//! Comparing and sorting numbers, in ways that suit wasm.

/// For inner loops: in wasm, `f64::min` is a call.
#[inline(always)]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// The item with the lowest score; the first of them, on a tie.
pub fn lowest<T>(scored: impl IntoIterator<Item = (T, f64)>) -> Option<(T, f64)> {
    scored.into_iter().reduce(|best, next| if next.1 < best.1 { next } else { best })
}

/// Lowest score first. Ties keep their order.
///
/// The standard sort is compiled afresh for every comparison, at a few kilobytes of download each. This shares one.
pub fn sort_by_score<T>(items: &mut [T], score: impl Fn(&T) -> f64) {
    let mut sources = order_of(items.iter().map(score).zip(0..).collect());
    for index in 0..items.len() {
        // An item from an earlier place has since been swapped along.
        let mut source = sources[index];
        while source < index {
            source = sources[source];
        }
        sources[index] = source;
        items.swap(index, source);
    }
}

#[inline(never)]
fn order_of(mut scored: Vec<(f64, usize)>) -> Vec<usize> {
    scored.sort_by(|a, b| a.0.total_cmp(&b.0));
    scored.into_iter().map(|(_, index)| index).collect()
}

#[test]
fn it_sorts_as_the_standard_sort_does() {
    let mut items: Vec<u32> = (0..200).map(|index| index * 37 % 101).collect();
    let mut expected = items.clone();
    expected.sort_by_key(|item| item % 7);
    sort_by_score(&mut items, |item| f64::from(item % 7));
    assert_eq!(items, expected);
}
