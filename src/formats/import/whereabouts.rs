//! Gives coordinates to the rows that only name a US city or state.

use super::report::{Reading, listed, quoted};
use super::sites::Entry;
use super::{Fix, Meaning, gazetteer};

/// Drops the rows that cannot be found, once the user allows it.
pub fn locate(entries: &mut Vec<Entry>, reading: &mut Reading) {
    let (mut found, mut guessed, mut missing) = (0, Vec::new(), Vec::new());
    entries.retain_mut(|entry| {
        if entry.site.lat.or(entry.site.x).is_some() {
            return true;
        }
        let [name, city, state] = [Meaning::Name, Meaning::City, Meaning::State].map(|meaning| entry.cell(meaning));
        let (is_nameless, city) =
            (name.is_empty() && !entry.table.has(Meaning::City), if city.is_empty() { name } else { city });
        let sure = if is_nameless { gazetteer::state(state) } else { gazetteer::locate(city, state) };
        // Beside coordinates, which may be anywhere on earth, a bare "Paris" is not in Texas.
        let guess = || {
            let place = gazetteer::guess(city).filter(|_| state.is_empty() && !entry.table.has_coordinates())?;
            guessed.push(format!("{city}, {}", place.0));
            Some(place)
        };
        let Some((_, [lon, lat])) = sure.or_else(guess) else {
            let named =
                if entry.site.name.contains(city) { entry.site.name.clone() } else { format!("{city}, {state}") };
            missing.push(format!("{} ({})", quoted(&named), entry.table.sheet.place(entry.row)));
            return false;
        };
        (entry.site.lon, entry.site.lat, found) = (Some(lon), Some(lat), found + 1);
        true
    });
    if found > 0 {
        reading.note(format!("Located by name, from the bundled US cities and states: {found} of the rows."));
    }
    if !guessed.is_empty() {
        reading.note(format!(
            "With no state given, the largest US city of each name was taken: {}.",
            listed(&guessed, 50)
        ));
    }
    if !missing.is_empty() {
        let text = format!(
            "These rows have no coordinates, and are not among the bundled US cities: {}.",
            listed(&missing, 200)
        );
        reading.ask(text, &[Fix::SkipUnlocated]);
    }
}
