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
    let units = [(1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "k")];
    match units.iter().find(|(size, _)| value.abs() >= f64::max(*size, 1e4)) {
        Some((size, suffix)) if value.is_finite() => format!("{}{suffix}", significant(value / size, 3)),
        _ => significant(value, 3),
    }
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
