//! Numbers as people read them.

/// With thousands separators and this many decimals.
pub fn grouped(value: f64, decimals: usize) -> String {
    let text = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    let mut result =
        String::from(if value < 0.0 && text.contains(|digit| ('1'..='9').contains(&digit)) { "−" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        if index > 0 && value.is_finite() && (whole.len() - index).is_multiple_of(3) {
            result.push(',');
        }
        result.push(digit);
    }
    result + fraction
}

/// To at least this many significant digits, without trailing zeros after the point.
pub fn significant(value: f64, digits: i32) -> String {
    if !value.is_finite() {
        return "∞".to_owned();
    }
    let magnitude = if value == 0.0 { 0 } else { value.abs().log10().floor() as i32 };
    if !(-7..18).contains(&magnitude) {
        return format!("{value:.2e}");
    }
    let text = grouped(value, (digits - 1 - magnitude).max(0) as usize);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// Short enough for an axis or a table: 1.2M, 35k.
pub fn compact(value: f64) -> String {
    match unit_of(value) {
        Some((size, suffix)) => format!("{}{suffix}", significant(value / size, 3)),
        None => significant(value, 3),
    }
}

fn unit_of(value: f64) -> Option<(f64, &'static str)> {
    let units = [(1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k")];
    units.into_iter().find(|(size, _)| (f64::max(*size, 1e4)..1e18).contains(&value.abs()))
}

/// An axis's labels, with the fewest digits that say every tick exactly.
pub fn tick_labels(ticks: &[f64]) -> Vec<String> {
    let largest = ticks.iter().fold(0.0, |largest, tick| tick.abs().max(largest));
    let step = ticks.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(largest, f64::min);
    // A step of 1, 2 or 5 has one digit, and the largest tick has as many more as it has places.
    let places = |value: f64| (value * (1.0 + 1e-9)).log10().floor();
    let digits = if step > 0.0 { (places(largest) - places(step)) as i32 + 1 } else { 1 }.clamp(3, 15);
    let label = |&tick: &f64| match unit_of(tick).filter(|_| digits <= 4) {
        Some((size, suffix)) => format!("{}{suffix}", significant(tick / size, digits)),
        None if tick != 0.0 && !(1e-7..1e18).contains(&tick.abs()) => format!("{tick:.*e}", digits as usize - 1),
        None => significant(tick, digits),
    };
    ticks.iter().map(label).collect()
}

pub fn percent(fraction: f64) -> String {
    // Two digits would round 99.6% to 100%.
    let digits = if (0.99..1.0).contains(&fraction) { 4 } else { 2 };
    format!("{}%", significant(if fraction.abs() < 1e-8 { 0.0 } else { 100.0 * fraction }, digits))
}

#[test]
fn numbers_read_well() {
    assert_eq!(significant(856_809.79, 4), "856,810");
    assert_eq!(significant(-0.012_345, 3), "−0.0123");
    assert_eq!(significant(100.0, 5), "100");
    assert_eq!(grouped(-0.001, 0), "0");
    assert_eq!([compact(39_250_017.0), compact(1234.0), compact(35_000.0)], ["39.3M", "1,234", "35k"]);
    assert_eq!([percent(0.073), percent(0.996), percent(1.0)], ["7.3%", "99.6%", "100%"]);
}

#[test]
fn ticks_never_repeat_however_close_they_are() {
    assert_eq!(tick_labels(&[0.0, 500_000.0, 1e6]), ["0", "500k", "1M"]);
    assert_eq!(tick_labels(&[1_202_000.0, 1_204_000.0]), ["1.202M", "1.204M"]);
    for power in -12..22 {
        for (first, step) in [(0, 1), (98, 1), (995, 5), (99_998, 2), (123_456_780, 5), (-10_002, 1)] {
            let ticks: Vec<f64> = (0..6).map(|index| f64::from(first + step * index) * 10_f64.powi(power)).collect();
            let labels = tick_labels(&ticks);
            assert!(labels.windows(2).all(|pair| pair[0] != pair[1]), "{labels:?}");
        }
    }
}
