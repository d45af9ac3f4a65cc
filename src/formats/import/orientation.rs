//! Notices coordinates that are swapped, mirrored, or degrees under the headings x and y.

use super::columns::words;
use super::globe::{is_in_lower_48, is_on_land};
use super::report::{Reading, quoted};
use super::sites::Entry;
use super::{Fix, Meaning};
use crate::problem::Invalid;

/// Call it for one table's rows, before those without coordinates are located.
pub fn check(entries: &mut [Entry], reading: &mut Reading) -> Result<(), Invalid> {
    let Some(name) = entries.first().map(|entry| &entry.table.sheet.name) else { return Ok(()) };
    if entries[0].table.has(Meaning::X) {
        let text = format!("{name}: x and y could be longitude and latitude.");
        let fixes = [Fix::XyIsPlanar, Fix::XyIsLonLat];
        if entries[0].table.sheet.projection.is_some()
            || (!could_be_degrees(entries) && reading.chosen(&fixes).is_none())
            || reading.ask(text, &fixes) != Some(Fix::XyIsLonLat)
        {
            return Ok(());
        }
        entries
            .iter_mut()
            .for_each(|Entry { site, .. }| (site.lon, site.lat, site.z) = (site.x.take(), site.y.take(), None));
    }

    order_pairs(entries, reading);
    let swaps = [Fix::SwapCoordinates, Fix::KeepCoordinates];
    let only_swapped_is_valid =
        share(entries, &|[_, lat]| lat.abs() > 90.0) > 0.0 && share(entries, &|[lon, _]| lon.abs() > 90.0) == 0.0;
    let is_told = reading.previews.len() == 1 && reading.chosen(&swaps).is_some();
    let is_adrift = share(entries, &is_on_land) < 0.7;
    // JSON has longitude first, and people latitude.
    let could_be_json = pair_column(entries).is_some_and(|(_, order)| order.is_none())
        && entries.iter().any(|entry| entry.cell(Meaning::LatLon).starts_with('['))
        && !is_adrift
        && share(entries, &|[lon, lat]| is_on_land([lat, lon])) >= 0.9;
    if could_be_json
        || (is_adrift && (only_swapped_is_valid || share(entries, &|[lon, lat]| is_on_land([lat, lon])) >= 0.9))
        || is_told
    {
        let why = match (only_swapped_is_valid, is_adrift) {
            (true, _) => ": some latitudes are beyond 90°",
            (_, true) => ": as they stand, the sites are at sea or in Antarctica",
            _ if could_be_json => ": pairs in square brackets often have longitude first",
            _ => "",
        };
        if reading.ask(format!("{name}: latitude and longitude look swapped{why}."), &swaps)
            != Some(Fix::KeepCoordinates)
        {
            swap(entries);
        }
    }

    // Some programs count longitude east from 0 to 360.
    if share(entries, &|[lon, _]| !(0.0..=360.0).contains(&lon)) == 0.0 && share(entries, &|[lon, _]| lon > 180.0) > 0.5
    {
        reading.note(format!("{name}: longitudes were read as running east from 0 to 360."));
        entries
            .iter_mut()
            .flat_map(|entry| &mut entry.site.lon)
            .filter(|lon| **lon > 180.0)
            .for_each(|lon| *lon -= 360.0);
    }

    let has_letters = entries.iter().any(|entry| entry.cell(Meaning::Lon).contains(['E', 'W', 'w']));
    let mirrored_is_better =
        share(entries, &is_on_land) < 0.7 && share(entries, &|[lon, lat]| is_on_land([-lon, lat])) >= 0.9;
    if !has_letters && (mirrored_is_better || share(entries, &|[lon, lat]| is_in_lower_48([-lon, lat])) >= 0.9) {
        let place = if mirrored_is_better { "at sea" } else { "in Asia" };
        let text = format!(
            "{name}: these longitudes put the sites {place}. If west is positive in this file, change their sign."
        );
        let fixes = [Fix::EastPositive, Fix::WestPositive];
        // A mirror image has the same distances, unless other sites are not mirrored with it.
        let is_alone = reading.previews.len() == 1 && entries.iter().all(|entry| entry.site.lon.is_some());
        let answer = if is_alone { reading.assume(text, &fixes) } else { reading.ask(text, &fixes) };
        if answer == Some(Fix::WestPositive) {
            entries.iter_mut().flat_map(|entry| &mut entry.site.lon).for_each(|lon| *lon = -*lon);
        }
    }
    entries.iter().try_for_each(check_range)
}

/// Of the rows that have a position.
fn share(entries: &[Entry], holds: &dyn Fn([f64; 2]) -> bool) -> f64 {
    let points = || entries.iter().filter_map(|Entry { site, .. }| Some([site.lon.or(site.x)?, site.lat.or(site.y)?]));
    points().filter(|&at| holds(at)).count() as f64 / points().count().max(1) as f64
}

fn swap(entries: &mut [Entry]) {
    entries.iter_mut().for_each(|Entry { site, .. }| (site.lat, site.lon) = (site.lon, site.lat));
}

/// Whether x and y, in either order, are mostly on land. Outside the US they must also have decimals, since small
/// whole numbers fall in Africa and Asia.
fn could_be_degrees(entries: &[Entry]) -> bool {
    let is_fine = |value: f64| (2.0 * value).fract() != 0.0;
    let has_decimals = share(entries, &|[x, y]| is_fine(x) && is_fine(y)) >= 0.6;
    let orders: [fn([f64; 2]) -> [f64; 2]; 2] = [|[x, y]| [x, y], |[x, y]| [y, x]];
    orders.iter().any(|order| {
        let is_in_range = share(entries, &|at| order(at)[0].abs() <= 180.0 && order(at)[1].abs() <= 90.0) > 0.95;
        share(entries, &|at| is_in_lower_48(order(at))) >= 0.6
            || (is_in_range && has_decimals && share(entries, &|at| is_on_land(order(at))) >= 0.75)
    })
}

/// The heading of the column that holds both coordinates, and which of them it names first.
fn pair_column<'a>(entries: &[Entry<'a>]) -> Option<(&'a str, Option<Meaning>)> {
    let table = entries[0].table;
    let heading = table.headings[table.column(Meaning::LatLon).filter(|_| !table.has(Meaning::Lat))?];
    let first = words(heading).split(' ').find_map(|word| match word {
        _ if word.starts_with("lat") || word == "y" || word == "yx" => Some(Meaning::Lat),
        _ if word.starts_with("lon") || word.starts_with("lng") || word == "x" || word == "xy" => Some(Meaning::Lon),
        _ => None,
    });
    Some((heading, first))
}

/// Pairs in one cell have been read as latitude first. Their heading, or a first number beyond 90, can say otherwise.
fn order_pairs(entries: &mut [Entry], reading: &mut Reading) {
    let Some((heading, first)) = pair_column(entries) else { return };
    let has_letters = entries.iter().any(|entry| entry.cell(Meaning::LatLon).contains(['N', 'S']));
    let is_forced = share(entries, &|[_, lat]| lat.abs() > 90.0) > 0.0
        && share(entries, &|[lon, _]| lon.abs() > 90.0) == 0.0
        && share(entries, &|[lon, lat]| is_on_land([lat, lon])) >= share(entries, &is_on_land);
    if !has_letters && first.map_or(is_forced, |first| first == Meaning::Lon) {
        swap(entries);
        reading.note(format!("{}: {} has longitude first.", entries[0].table.sheet.name, quoted(heading)));
    }
}

fn check_range(entry: &Entry) -> Result<(), Invalid> {
    let axes = [
        (entry.site.lat, 90.0, [Meaning::Lat, Meaning::Y], "a latitude from -90 to 90"),
        (entry.site.lon, 180.0, [Meaning::Lon, Meaning::X], "a longitude from -180 to 180"),
    ];
    for (value, most, meanings, needs) in axes {
        if value.is_some_and(|value| value.abs() > most) {
            let column = meanings.into_iter().chain([Meaning::LatLon]).find_map(|meaning| entry.table.column(meaning));
            return Err(entry.invalid(column.unwrap_or(0), needs));
        }
    }
    Ok(())
}
