//! Amounts of money as people read them.

use super::numbers::{grouped, significant};

/// With cents only where they matter.
pub fn money(currency: &str, value: f64) -> String {
    let size = value.abs();
    let amount = if (1.0..1000.0).contains(&size) { grouped(size, 2) } else { significant(size, 3) };
    format!("{}{}", if value < 0.0 { "−" } else { "" }, with_currency(currency, &amount))
}

/// A symbol touches the amount. A code or an abbreviation stands apart, on the same line.
pub fn with_currency(currency: &str, amount: &str) -> String {
    let is_word = currency.ends_with(|letter: char| letter.is_alphabetic() || letter == '.');
    format!("{currency}{}{amount}", if is_word { "\u{a0}" } else { "" })
}

#[test]
fn symbols_touch_the_amount_and_codes_do_not() {
    assert_eq!([money("$", 70.0), money("€", -1234.5678), money("R$", 0.0)], ["$70.00", "−€1,235", "R$0"]);
    assert_eq!([money("CHF", 2e6), money("zł", 0.01234)], ["CHF\u{a0}2,000,000", "zł\u{a0}0.0123"]);
}
