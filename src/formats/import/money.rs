//! The currency that a heading or a cell names.

use super::vocabulary::{has, words};

/// Each currency's symbol or code, and its words. A longer symbol comes before the one that it holds.
const CURRENCIES: [(&str, &str); 16] = [
    ("R$", "brl"),
    ("CAD", "cad"),
    ("AUD", "aud"),
    ("MXN", "mxn"),
    ("$", "usd,dollars"),
    ("€", "eur,euro,euros,keur,teur"),
    ("£", "gbp"),
    ("¥", "jpy,yen"),
    ("₹", "inr,rupees"),
    ("CHF", "chf"),
    ("CNY", "cny,rmb"),
    ("SEK", "sek"),
    ("NOK", "nok"),
    ("DKK", "dkk"),
    ("zł", "pln,zł"),
    ("kr", "kr"),
];

pub fn currency_in(text: &str) -> Option<&'static str> {
    if text.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte)) {
        return None;
    }
    let words = words(&text.replace(char::is_numeric, " "));
    let is_named = |(symbol, names): &(&str, &str)| {
        has(&words, names) || (!symbol.chars().all(char::is_alphabetic) && text.contains(symbol))
    };
    CURRENCIES.into_iter().find(is_named).map(|(symbol, _)| symbol)
}

/// What a heading says that its amounts are counted in: "(000s)", "k€" or "$M".
pub fn multiple_in(heading: &str) -> f64 {
    let (words, is_money) = (words(heading), currency_in(heading).is_some());
    if has(&words, "thousands,thousand,000,000s,1000s,tsd,keur,teur") || (is_money && has(&words, "k")) {
        1e3
    } else if has(&words, "millions,million,mio") || (is_money && has(&words, "m,mm") && !has(&words, "m 2")) {
        1e6
    } else {
        1.0
    }
}
