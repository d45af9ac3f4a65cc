//! Reinelt's TSPLIB, as a p-median.

use super::super::Fix;
use super::super::report::{Reading, quoted};
use super::words::{Words, lines};
use crate::problem::{
    Draft, Invalid, Kind, MAX_SITES, MAX_TABLED_SITES, Metric, MetricKind, Model, Norm, Rounding, Site,
};

const KEYWORDS: [&str; 5] = ["NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE"];
const USUAL_P: usize = 5;
/// The radius and the value of pi with which TSPLIB defines GEO distances.
const EARTH_KILOMETRES: f64 = 6378.388;
#[allow(clippy::approx_constant)]
const PI: f64 = 3.141_592;

pub fn is_tsplib(text: &str) -> bool {
    let keyword = |line: &str| line.split_once(':').is_some_and(|(key, _)| KEYWORDS.contains(&key.trim()));
    let mut top = lines(text).map(|(_, line)| line.trim()).filter(|line| !line.is_empty()).take(50).peekable();
    top.peek().is_some_and(|line| keyword(line))
        && top.any(|line| line.trim_end_matches([':', ' ']).ends_with("_SECTION"))
}

struct File<'a> {
    name: &'a str,
    text: &'a str,
}

impl<'a> File<'a> {
    fn value(&self, keyword: &str) -> Option<&'a str> {
        let mut pairs = lines(self.text).filter_map(|(_, line)| line.split_once(':'));
        pairs.find(|(key, _)| key.trim() == keyword).map(|(_, value)| value.trim())
    }

    fn section(&self, keyword: &str) -> Result<Words<'a>, Invalid> {
        let found = lines(self.text).find(|(_, line)| line.trim().trim_end_matches([':', ' ']) == keyword);
        let mut words = Words::new(self.name, self.text);
        words.seek(found.ok_or_else(|| Invalid::new(self.name, format!("has no {keyword}")))?.0);
        Ok(words)
    }

    fn unknown(&self, keyword: &str) -> Invalid {
        let value = quoted(self.value(keyword).unwrap_or_default());
        Invalid::new(self.name, format!("has the {keyword} {value}, which Sitelab does not read"))
    }
}

pub fn read(name: &str, text: &str, reading: &mut Reading) -> Result<Draft, Invalid> {
    let file = File { name, text };
    let count = file.value("DIMENSION").and_then(|count| count.parse().ok());
    let count: usize = count.ok_or_else(|| Invalid::new(name, "needs a DIMENSION that is a whole number"))?;
    let weights = file.value("EDGE_WEIGHT_TYPE").unwrap_or("EUC_2D");
    let needs_table = !["EUC_", "MAN_", "MAX_"].iter().any(|norm| weights.starts_with(norm));
    Words::new(name, text).check_sites_within(count, if needs_table { MAX_TABLED_SITES } else { MAX_SITES })?;
    let (mut sites, metric) = match weights {
        "EXPLICIT" => ((1..=count).map(|node| Site::new(node.to_string())).collect(), explicit(&file, count)?),
        _ => {
            let mut sites = nodes(&file, count, weights.ends_with("_3D"))?;
            let metric = measured(&file, weights, &mut sites, reading)?;
            (sites, metric)
        }
    };
    let mut demands = "a demand of 1 at each node";
    if let Ok(mut words) = file.section("DEMAND_SECTION") {
        for site in &mut sites {
            words.next(&format!("the node {}", site.name), |word| (word == site.name).then_some(()))?;
            site.demand = words.cost()?;
        }
        demands = "its demands, but without its capacity or depots";
    }
    reading.note(format!("{name} was read as a TSPLIB file: a p-median with {demands}."));
    let p = USUAL_P.min(count.div_ceil(2));
    Ok(Draft::new(metric, sites, Model { p: Some(p), ..Model::new(Kind::PMedian) }))
}

fn nodes(file: &File, count: usize, has_z: bool) -> Result<Vec<Site>, Invalid> {
    let mut words = file.section("NODE_COORD_SECTION")?;
    let mut node = |_| {
        let site = Site::new(words.count()?.to_string());
        let (x, y) = (Some(words.coordinate()?), Some(words.coordinate()?));
        Ok(Site { x, y, z: has_z.then(|| words.coordinate()).transpose()?, ..site })
    };
    let sites = (0..count).map(&mut node).collect::<Result<_, Invalid>>()?;
    end_section(words)?;
    Ok(sites)
}

fn end_section(mut words: Words) -> Result<(), Invalid> {
    let is_keyword = words.clone().word().is_some_and(|(word, _)| word.starts_with(char::is_alphabetic));
    if is_keyword { Ok(()) } else { words.finish() }
}

fn measured(file: &File, weights: &str, sites: &mut [Site], reading: &mut Reading) -> Result<Metric, Invalid> {
    let points: Vec<[f64; 2]> = sites.iter().map(|site| [site.x, site.y].map(Option::unwrap_or_default)).collect();
    let table = |distance: fn([f64; 2], [f64; 2]) -> f64| {
        let entry = |from: usize, to: usize| if from == to { 0.0 } else { distance(points[from], points[to]) };
        Metric::matrix((0..points.len()).map(|from| (0..points.len()).map(|to| entry(from, to)).collect()).collect())
    };
    let planar = |norm, rounding| Metric { norm, rounding, ..Metric::new(MetricKind::Planar) };
    Ok(match weights {
        "EUC_2D" | "EUC_3D" => {
            let text = format!(
                "{}: papers on the p-median round its distances down, and TSPLIB to the nearest whole number.",
                file.name
            );
            let mut fixes = [Fix::RoundDown, Fix::RoundNearest, Fix::NoRounding];
            if reading.choices.intended_model.as_ref().is_some_and(|model| model.kind.builds_anywhere()) {
                fixes.reverse();
            }
            let rounding = match reading.assume(text, &fixes) {
                Some(Fix::RoundDown) => Some(Rounding::Down),
                Some(Fix::RoundNearest) => Some(Rounding::Nearest),
                _ => None,
            };
            planar(Norm::EUCLIDEAN, rounding)
        }
        "MAN_2D" | "MAN_3D" => planar(Norm(1.0), Some(Rounding::Nearest)),
        "MAX_2D" | "MAX_3D" => planar(Norm(f64::INFINITY), Some(Rounding::Nearest)),
        "CEIL_2D" => table(|from, to| squared(from, to).sqrt().ceil()),
        "ATT" => table(|from, to| (squared(from, to) / 10.0).sqrt().ceil()),
        "GEO" => {
            for site in sites {
                (site.lat, site.lon) = (site.x.take().map(degrees), site.y.take().map(degrees));
            }
            Metric { unit: Some("km".to_owned()), ..table(geographical) }
        }
        _ => return Err(file.unknown("EDGE_WEIGHT_TYPE")),
    })
}

fn squared(from: [f64; 2], to: [f64; 2]) -> f64 {
    (from[0] - to[0]).powi(2) + (from[1] - to[1]).powi(2)
}

/// Minutes stand after the point.
fn degrees(angle: f64) -> f64 {
    angle.trunc() + 5.0 * angle.fract() / 3.0
}

fn geographical(from: [f64; 2], to: [f64; 2]) -> f64 {
    let [[lat, lon], [to_lat, to_lon]] = [from, to].map(|point| point.map(|angle| PI * degrees(angle) / 180.0));
    let [across, apart, together] = [lon - to_lon, lat - to_lat, lat + to_lat].map(libm::cos);
    let cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * together);
    (EARTH_KILOMETRES * libm::acos(cosine.clamp(-1.0, 1.0)) + 1.0).floor()
}

fn explicit(file: &File, count: usize) -> Result<Metric, Invalid> {
    let format = file.value("EDGE_WEIGHT_FORMAT").unwrap_or_default();
    // A triangle by columns is the opposite one by rows.
    let columns: fn(usize, usize) -> std::ops::Range<usize> = match format {
        "FULL_MATRIX" => |_, count| 0..count,
        "UPPER_ROW" | "LOWER_COL" => |row, count| row + 1..count,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, count| row..count,
        "LOWER_ROW" | "UPPER_COL" => |row, _| 0..row,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, _| 0..row + 1,
        _ => return Err(file.unknown("EDGE_WEIGHT_FORMAT")),
    };
    let cells = || (0..count).flat_map(|row| columns(row, count).map(move |column| (row, column)));
    let mut words = file.section("EDGE_WEIGHT_SECTION")?;
    let weights = words.costs((0..count).map(|row| columns(row, count).len()).sum())?;
    end_section(words)?;
    let mut distances = vec![vec![0.0; count]; count];
    // A tour never stays put, so some files have a huge diagonal.
    for ((row, column), weight) in cells().zip(weights).filter(|((row, column), _)| row != column) {
        distances[row][column] = weight;
        if format != "FULL_MATRIX" {
            distances[column][row] = weight;
        }
    }
    Ok(Metric::matrix(distances))
}
