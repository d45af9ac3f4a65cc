//! Numbers as people and spreadsheets write them.

/// The character that marks decimals. The other one groups thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

/// A number's value under each decimal mark that can read it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Numeral {
    pub point: Option<f64>,
    pub comma: Option<f64>,
}

const CURRENCIES: [&str; 14] = ["us$", "r$", "$", "€", "£", "¥", "₹", "usd", "eur", "gbp", "chf", "cad", "kr", "zł"];
const SPACES: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

impl Numeral {
    /// `1,234.5`, `1.234,5 €`, `(12)`, `5%`, `1e-3` or Excel's `="12"`.
    pub fn read(text: &str) -> Self {
        if let Some(plain) = text.parse::<u32>().ok().map(f64::from) {
            return Self { point: Some(plain), comma: Some(plain) };
        }
        if let Some(decimal) = plain_decimal(text) {
            return decimal;
        }
        let text = plain(text).replace(['−', '–'], "-");
        let mut text = text.trim_start_matches(['\'', '=']).trim_matches('"').trim();
        let (mut sign, mut divisor, mut has_currency) = (None, 1.0, false);
        // Signs, brackets and currencies come in any order, but each only once.
        for _ in 0..3 {
            let unsigned = (text.strip_prefix('-').or(text.strip_suffix('-')))
                .or(text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')))
                .map(|rest| (rest, -1.0))
                .or(text.strip_prefix('+').map(|rest| (rest, 1.0)));
            let bare = CURRENCIES.iter().find_map(|sign| text.strip_prefix(sign).or(text.strip_suffix(sign)));
            if let Some(rest) = bare.filter(|_| !has_currency) {
                (text, has_currency) = (rest.trim(), true);
            } else if let Some((rest, found)) = unsigned.filter(|_| sign.is_none()) {
                (text, sign) = (rest.trim(), Some(found));
            } else if let Some(rest) = text.strip_suffix('%').filter(|_| divisor == 1.0) {
                (text, divisor) = (rest.trim(), 100.0);
            }
        }
        // Excel's accounting format writes zero as "$ -".
        let text = if text.is_empty() && has_currency && sign == Some(-1.0) { "0" } else { text };
        let value =
            |decimal, group| digits(text, decimal, group).map(|size| sign.unwrap_or(1.0) * size / divisor + 0.0);
        Self { point: value('.', ','), comma: value(',', '.') }
    }

    /// Degrees: also `87.6 W`, `N 41.9°` or `41°52'55"N`. With it comes the compass letter, if any.
    pub fn read_angle(text: &str) -> (Self, Option<char>) {
        if let Some(decimal) = plain_decimal(text) {
            return (decimal, None);
        }
        let text = plain(text);
        // As an accounting format writes negatives.
        let bare = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).or(text.strip_suffix('-'));
        let text = bare.filter(|bare| !bare.contains(['-', '−', '–'])).map_or(text.clone(), |bare| format!("-{bare}"));
        let points = ["north", "south", "east", "west", "n", "s", "e", "w"];
        let stripped =
            |point: &&str| Some((text.strip_suffix(point).or(text.strip_prefix(point))?, point.chars().next()));
        let (text, compass) = points.iter().find_map(stripped).unwrap_or((&text, None));
        let is_break = |letter: char| "°º˚'′’\"″”:".contains(letter) || letter.is_whitespace();
        let parts: Vec<&str> = text.split(is_break).filter(|part| !part.is_empty() && *part != "=").collect();
        let is_negative = parts.first().is_some_and(|degrees| degrees.starts_with(['-', '−', '–']));
        let is_whole = |part: &&str| !part.contains(['.', ',']);
        let is_valid = (1..=3).contains(&parts.len())
            && parts[..parts.len() - 1].iter().all(is_whole)
            && !text.contains(['%', '(', '$'])
            && !(is_negative && matches!(compass, Some('n' | 'e')));
        let sign = if is_negative || matches!(compass, Some('s' | 'w')) { -1.0 } else { 1.0 };
        // No angle runs to thousands, so either mark is a decimal one.
        let value = |mark: char| {
            let part = |(index, part): (usize, &&str)| {
                let size = digits(part.trim_start_matches(['-', '−', '–', '+']), mark, '\0')?;
                (index == 0 || size < 60.0).then_some(size / [1.0, 60.0, 3600.0][index])
            };
            is_valid.then(|| parts.iter().enumerate().map(part).sum::<Option<f64>>())?.map(|size| sign * size + 0.0)
        };
        (Self { point: value('.'), comma: value(',') }, compass)
    }

    pub fn is_number(self) -> bool {
        self.point.or(self.comma).is_some()
    }

    /// The mark that this number must be using, if only one can read it.
    pub fn evidence(self) -> Option<Mark> {
        match (self.point, self.comma) {
            (Some(_), None) => Some(Mark::Point),
            (None, Some(_)) => Some(Mark::Comma),
            _ => None,
        }
    }

    /// Like `1,234`.
    pub fn is_ambiguous(self) -> bool {
        self.evidence().is_none() && self.point != self.comma
    }

    pub fn under(self, mark: Mark) -> Option<f64> {
        if mark == Mark::Point { self.point.or(self.comma) } else { self.comma.or(self.point) }
    }
}

/// The commonest form, such as `-12.5`, read quickly. Three decimals could be thousands, and take the long way.
fn plain_decimal(text: &str) -> Option<Numeral> {
    let (whole, decimals) = text.strip_prefix('-').unwrap_or(text).split_once('.')?;
    let is_digits = |part: &str| (1..30).contains(&part.len()) && part.bytes().all(|digit| digit.is_ascii_digit());
    let is_plain = is_digits(whole) && is_digits(decimals) && decimals.len() != 3;
    is_plain.then(|| Numeral { point: text.parse::<f64>().ok().map(|value| value + 0.0), comma: None })
}

/// In lower case, with the wide forms of East Asian keyboards made narrow.
fn plain(text: &str) -> String {
    let narrow = |letter: char| {
        if ('！'..='～').contains(&letter) { char::from((letter as u32 - 0xfee0) as u8) } else { letter }
    };
    text.chars().map(narrow).collect::<String>().to_lowercase()
}

/// An unsigned number, whose thousands may be grouped in threes, or in twos before the last three as in India.
fn digits(text: &str, decimal: char, group: char) -> Option<f64> {
    let end = text.find([decimal, 'e']).unwrap_or(text.len());
    let (whole, rest) = text.split_at(end);
    let groups: Vec<&str> = whole.split(|letter| letter == group || SPACES.contains(&letter)).collect();
    let is_grouped = match &groups[..] {
        [first, middle @ .., last] => {
            let sizes_fit = last.len() == 3 && [2, 3].iter().any(|&size| middle.iter().all(|one| one.len() == size));
            sizes_fit && (1..=3).contains(&first.len()) && !first.starts_with('0') && !rest.contains('e')
        }
        _ => true,
    };
    let is_plain = groups.iter().all(|group| group.bytes().all(|digit| digit.is_ascii_digit()))
        && (decimal == '.' || !rest.contains('.'));
    let number: f64 =
        (is_grouped && is_plain).then(|| groups.concat() + &rest.replacen(decimal, ".", 1))?.parse().ok()?;
    number.is_finite().then_some(number)
}

/// A number that a file stores as such, written so that it cannot be taken for thousands.
pub fn unambiguous(number: f64) -> String {
    let text = crate::problem::shown(number);
    if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) && !text.contains('e') {
        text + "0"
    } else {
        text
    }
}

/// The mark on which all the evidence agrees, or `Err` where it conflicts.
pub fn agreed_mark(numerals: impl Iterator<Item = Numeral>) -> Result<Option<Mark>, ()> {
    let agree = |seen: Option<Mark>, mark| if seen.is_none_or(|seen| seen == mark) { Ok(Some(mark)) } else { Err(()) };
    numerals.filter_map(Numeral::evidence).try_fold(None, agree)
}

/// Cells that say that there is no value.
pub fn is_blank(text: &str) -> bool {
    ["", "-", "–", "—", "n/a", "na", "null", "none", "nan"].iter().any(|blank| blank.eq_ignore_ascii_case(text))
}

#[test]
fn numbers_are_read_as_people_write_them() {
    let forms = [
        ("1,234,567.5", 1_234_567.5),
        ("1.234.567,5 €", 1_234_567.5),
        ("1\u{202f}234", 1234.0),
        ("12,34,567", 1_234_567.0),
        ("$ 1'200", 1200.0),
        ("-$5", -5.0),
        ("($5)", -5.0),
        ("$ -", 0.0),
        ("0,125", 0.125),
        ("12,5 %", 0.125),
        ("1,5E+3", 1500.0),
        ("=\"007\"", 7.0),
    ];
    for (text, value) in forms {
        assert_eq!(
            (Numeral::read(text).under(Mark::Point), Numeral::read(text).is_ambiguous()),
            (Some(value), false),
            "{text}"
        );
    }
    assert!(["1,234", "12.500"].map(Numeral::read).iter().all(|numeral| numeral.is_ambiguous()));
    for text in ["", "-", "inf", "NaN", "1e999", "1,2,3", "1.2.3", "12 5", "--5", "5k", "1/2", "2024-01-05", "."] {
        assert!(!Numeral::read(text).is_number(), "{text}");
    }
    for (text, value) in
        [("87.6 W", -87.6), ("n 41,875°", 41.875), ("41°30'0\"S", -41.5), ("-0 30", -0.5), ("1.5e1", 15.0)]
    {
        assert_eq!(Numeral::read_angle(text).0.under(Mark::Point), Some(value), "{text}");
    }
    assert!(["41 75", "-41 N", "41.5 30", "W"].iter().all(|text| !Numeral::read_angle(text).0.is_number()));
}
