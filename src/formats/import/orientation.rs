//! Notices coordinates that are swapped, mirrored, or degrees under the headings x and y.

use super::report::Reading;
use super::sites::Entry;
use super::{Fix, Meaning};
use crate::problem::Invalid;

/// Squares of two degrees, from the north-west. A `#` has land in it.
const LAND: &[u8] = include_bytes!("../../../data/land.txt");

fn is_on_land([lon, lat]: [f64; 2]) -> bool {
    let (row, column) = ((90.0 - lat) as usize / 2, (lon + 180.0) as usize / 2);
    lat.abs() < 90.0 && lon.abs() < 180.0 && LAND[row * 181 + column] == b'#'
}

fn is_in_us([lon, lat]: [f64; 2]) -> bool {
    (-125.5..-66.0).contains(&lon) && (24.0..49.6).contains(&lat) && is_on_land([lon, lat])
}

/// Call it for one table's rows, before those without coordinates are located.
pub fn check(entries: &mut [Entry], reading: &mut Reading) -> Result<(), Invalid> {
    let Some(name) = entries.first().map(|entry| &entry.table.sheet.name) else { return Ok(()) };
    let share = |entries: &[Entry], holds: &dyn Fn([f64; 2]) -> bool| {
        let points = || {
            entries
                .iter()
                .filter_map(|entry| Some([entry.site.lon.or(entry.site.x)?, entry.site.lat.or(entry.site.y)?]))
        };
        points().filter(|&at| holds(at)).count() as f64 / points().count().max(1) as f64
    };
    if entries[0].table.has(Meaning::X) {
        let text = format!("{name}: x and y could be longitude and latitude in the US.");
        let fixes = [Fix::XyIsPlanar, Fix::XyIsLonLat];
        if (share(entries, &is_in_us) < 0.9 && reading.chosen(&fixes).is_none())
            || reading.ask(text, &fixes) != Some(Fix::XyIsLonLat)
        {
            return Ok(());
        }
        entries
            .iter_mut()
            .for_each(|Entry { site, .. }| (site.lon, site.lat, site.z) = (site.x.take(), site.y.take(), None));
    }

    let swaps = [Fix::SwapCoordinates, Fix::KeepCoordinates];
    let only_swapped_is_valid =
        share(entries, &|[_, lat]| lat.abs() > 90.0) > 0.0 && share(entries, &|[lon, _]| lon.abs() > 90.0) == 0.0;
    let is_told = reading.previews.len() == 1 && reading.chosen(&swaps).is_some();
    let is_adrift = share(entries, &is_on_land) < 0.7;
    if (is_adrift && (only_swapped_is_valid || share(entries, &|[lon, lat]| is_on_land([lat, lon])) >= 0.9)) || is_told
    {
        let why = match (only_swapped_is_valid, is_adrift) {
            (true, _) => ": some latitudes are beyond 90°",
            (_, true) => ": as they stand, the sites are at sea or in Antarctica",
            _ => "",
        };
        if reading.ask(format!("{name}: latitude and longitude look swapped{why}."), &swaps)
            != Some(Fix::KeepCoordinates)
        {
            entries.iter_mut().for_each(|Entry { site, .. }| (site.lat, site.lon) = (site.lon, site.lat));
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
    if !has_letters && (mirrored_is_better || share(entries, &|[lon, lat]| is_in_us([-lon, lat])) >= 0.9) {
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
