//! Says what each column of a table of sites means, by its heading and its values together.

use super::columns::{FAINT, Meaning, WITHIN, bare_words, is_id, readings};
use super::sheet::Row;
use super::standing::{Standing, arcgis_word, splits_demand};
use super::values::{Values, is_number, is_unlimited};
use super::vocabulary::{self as lists, has, has_any, is, words};

/// Columns past this are left out.
pub const MOST_COLUMNS: usize = 600;
/// Added to the rank of a heading that its values contradict.
const CONTRADICTED: usize = 300;

#[derive(Default)]
pub struct Recognised {
    pub meanings: Vec<Meaning>,
    /// Columns with an equal claim to one meaning. None of them has it yet.
    pub rivals: Vec<(usize, Meaning)>,
}

pub fn recognise(titles: &[String], rows: &[Row]) -> Recognised {
    let values: Vec<Values> = (0..titles.len().min(MOST_COLUMNS)).map(|column| Values::of(rows, column)).collect();
    let claims: Vec<_> = titles.iter().zip(&values).map(|(title, values)| claim(title, values)).collect();
    let mut found = Recognised { meanings: vec![Meaning::Ignore; titles.len()], rivals: Vec::new() };
    find_scenarios(titles, &values, &claims, &mut found.meanings);
    let is_claimed = |wanted| claims.iter().flatten().any(|&(meaning, rank)| meaning == wanted && rank < CONTRADICTED);
    for (wanted, _) in Meaning::all() {
        let is_outranked = match wanted {
            Meaning::X | Meaning::Y | Meaning::Z | Meaning::LatLon => {
                is_claimed(Meaning::Lat) && is_claimed(Meaning::Lon)
            }
            _ => false,
        };
        let rank = |column: usize| {
            let (meaning, rank) = claims[column].filter(|_| found.meanings[column] == Meaning::Ignore)?;
            (meaning == wanted && (rank != FAINT || is_claimed(partner(wanted)))).then_some((rank, column))
        };
        let ranked: Vec<(usize, usize)> = (0..claims.len()).filter_map(rank).collect();
        let Some(&(_, surest)) = ranked.iter().min().filter(|_| !is_outranked) else { continue };
        let best = if matches!(wanted, Meaning::Demand | Meaning::FixedCost | Meaning::Capacity) {
            equals(&ranked)
        } else {
            vec![surest]
        };
        match best[..] {
            [column] => found.meanings[column] = wanted,
            _ => found.rivals.extend(best.into_iter().map(|column| (column, wanted))),
        }
    }
    for column in 0..values.len() {
        let is_free = matches!(found.meanings[column], Meaning::Ignore) && claims[column].is_none();
        let demand = found.meanings.iter().position(|&meaning| meaning == Meaning::Demand);
        let is_kind = has(&words(&titles[column]), lists::STATUS)
            && demand.is_some_and(|demand| splits_demand(rows, column, demand));
        let is_coded = values[column].mostly(|cell| arcgis_word(&titles[column], cell) != cell);
        if is_free && (is_kind || is_coded || is_status(&titles[column], rows, column)) {
            found.meanings[column] = Meaning::Role;
        }
    }
    // Where nothing else places a row, its address may end in a city or a ZIP code.
    if !found.meanings.iter().any(|&meaning| meaning.is_place() && meaning != Meaning::Country) {
        let is_address = |&column: &usize| {
            has(&words(&titles[column]), "address,adresse,anschrift,direccion,indirizzo")
                && values[column].mostly(|cell| cell.contains(' '))
        };
        let addresses: Vec<usize> = (0..values.len()).filter(is_address).collect();
        if let [column] = addresses[..] {
            found.meanings[column] = Meaning::City;
        }
    }
    if !found.meanings.iter().any(|meaning| matches!(meaning, Meaning::Name | Meaning::City)) {
        let is_name = |&column: &usize| {
            let (values, words) = (&values[column], words(&titles[column]));
            found.meanings[column] == Meaning::Ignore
                && !is_id(&titles[column])
                && !has_any(
                    &words,
                    &[lists::ORDER, lists::STATUS, "note,notes,comment,comments,remark,remarks,wkt,geometry,geom"],
                )
                && values.0.len() > 1
                && values.distinct() == values.0.len()
                && !values.mostly(|cell| is_number(cell) || cell.len() > 60)
        };
        let is_placed = found.meanings.iter().any(|meaning| meaning.is_coordinate());
        if let Some(column) = (0..values.len()).find(is_name).filter(|_| is_placed) {
            found.meanings[column] = Meaning::Name;
        }
    }
    found
}

/// The coordinate without which a faint heading is no coordinate either.
fn partner(meaning: Meaning) -> Meaning {
    match meaning {
        Meaning::X => Meaning::Y,
        Meaning::Y => Meaning::X,
        _ => Meaning::Lat,
    }
}

/// The first reading of a heading that its values bear out.
fn claim(title: &str, values: &Values) -> Option<(Meaning, usize)> {
    let readings = readings(title);
    let is_in_words = || values.0.iter().all(|cell| !is_number(cell));
    if has(&words(title), lists::FACILITY)
        && values.are_yes_or_no()
        && values.distinct() <= 2
        && (is_in_words() || values.0.contains(&"0"))
    {
        let own = readings.iter().copied().find(|(meaning, _)| meaning.is_yes_or_no());
        return own.or(is(&bare_words(title), lists::FACILITY).then_some((Meaning::Candidate, WITHIN)));
    }
    let fits = |&(meaning, rank): &(Meaning, usize)| match meaning {
        _ if values.is_empty() => false,
        Meaning::Lat | Meaning::Lon => rank < WITHIN || values.are_angles(360.0),
        Meaning::Demand if rank >= WITHIN && values.count_rows() && values.0.len() > 3 => false,
        Meaning::FixedCost if rank < WITHIN && is(&bare_words(title), "fixed") => !values.are_yes_or_no(),
        Meaning::City | Meaning::Country => !values.are_numbers(),
        Meaning::State => !values.are_numbers() && !values.mostly(|cell| Standing::of(cell, true).is_facility()),
        Meaning::Name => rank < WITHIN || has(&words(title), "name") || !values.are_numbers(),
        Meaning::Capacity => values.mostly(|cell| is_number(cell) || is_unlimited(cell)),
        _ if meaning.is_numeric() => values.are_numbers(),
        _ if meaning.is_yes_or_no() => values.are_yes_or_no(),
        _ => true,
    };
    // The words of "Demand point" are about a place, and its numbers are then ids.
    let fitting = readings.iter().copied().find(fits).map(|(meaning, rank)| match meaning {
        Meaning::Demand if rank == WITHIN + 30 => (Meaning::Id, WITHIN + 60),
        _ => (meaning, rank),
    });
    // Under a plain heading, words where numbers belong are an error to be shown.
    let plain = readings
        .first()
        .filter(|&&(meaning, rank)| meaning.is_numeric() && !meaning.is_of_flows() && rank < 10 && !values.is_empty());
    match (fitting, plain) {
        (Some((Meaning::Name, _)) | None, Some(&(meaning, rank))) => Some((meaning, CONTRADICTED + rank)),
        _ => fitting,
    }
}

/// The columns whose words are as good as the best. "Demand" beats "Demand 2030", which beats "Units" and "Annual units".
fn equals(ranked: &[(usize, usize)]) -> Vec<usize> {
    let tier = |rank: usize| match (rank >= CONTRADICTED, rank % WITHIN / 10) {
        (true, _) => usize::MAX,
        (_, 0) => usize::from(rank >= WITHIN),
        (_, tier) => tier + 1,
    };
    let best = ranked.iter().map(|&(rank, _)| tier(rank)).min();
    ranked.iter().filter(|&&(rank, _)| Some(tier(rank)) == best).map(|&(_, column)| column).collect()
}

/// Headings such as "Demand: boom", "units_low" or just "Low" and "High".
fn find_scenarios(titles: &[String], values: &[Values], claims: &[Option<(Meaning, usize)>], meanings: &mut [Meaning]) {
    let is_labelled =
        |column: usize| titles[column].split_once(':').is_some_and(|(start, _)| is(&words(start), lists::DEMAND));
    let is_case = |&column: &usize| {
        let words = words(&titles[column]);
        let is_demand = match claims[column] {
            Some((meaning, _)) => meaning == Meaning::Demand,
            None => words.split(' ').all(|word| {
                has_any(word, &[lists::BASE_CASE, lists::OTHER_CASE, "case,most,growth"])
                    || word.len() < 2
                    || word.parse::<u32>().is_ok()
            }),
        };
        values[column].are_numbers()
            && (is_labelled(column) || (is_demand && has_any(&words, &[lists::BASE_CASE, lists::OTHER_CASE])))
    };
    let cases: Vec<usize> = (0..values.len()).filter(is_case).collect();
    if cases.len() > 1 || cases.iter().any(|&column| is_labelled(column)) {
        cases.into_iter().for_each(|column| meanings[column] = Meaning::ScenarioDemand);
    }
}

/// Under a heading such as "Type", one word for a facility will do. Under any other, all the words must be known.
fn is_status(title: &str, rows: &[Row], column: usize) -> bool {
    let standings = Standing::all_in(rows, column, false);
    let (words, known) = (words(title), standings.iter().filter(|&&standing| standing < Standing::Unknown).count());
    standings.iter().any(|standing| standing.is_facility())
        && !has(&words, lists::ORDER)
        && (has_any(&words, &[lists::STATUS, "state"]) || (known > 1 && !standings.contains(&Standing::Unknown)))
}
