//! KML placemarks. Styles, views and overlays are passed over.

use geo::{Coord, Geometry, LineString, Point, Polygon};

use super::Meaning;
use super::features::{self, Feature};
use super::geometry::Location;
use super::report::{Reading, quoted};
use super::sheet::Sheet;
use super::xml::{self, Node};
use crate::problem::Invalid;

/// KML nests folders and geometries, but never nearly so deep.
const MAX_DEPTH: usize = 200;
const LONGEST_FOLDER_NAME: usize = 100;

pub fn sheet(name: &str, text: &str, reading: &mut Reading) -> Result<Sheet, Invalid> {
    let mut document = Document { name, ..Document::default() };
    xml::walk(text, |node| document.visit(node))?;
    let Document { mut placemarks, has_links, .. } = document;
    match (has_links, placemarks.is_empty()) {
        (true, true) => {
            return Err(Invalid::new(name, "only links to a map elsewhere: export it again with its data inside"));
        }
        (true, false) => reading.note(format!("{name}: its links to other maps were not followed.")),
        _ => {}
    }
    if placemarks.iter().any(|(_, folder)| *folder != placemarks[0].1) {
        placemarks.iter_mut().for_each(|(feature, folder)| feature.properties.push(("folder".into(), folder.clone())));
    }
    features::sheet(name, &placemarks.into_iter().map(|(feature, _)| feature).collect::<Vec<_>>(), None, reading)
}

#[derive(Default)]
struct Document<'a> {
    name: &'a str,
    /// Each with the name of its folder.
    placemarks: Vec<(Feature, String)>,
    has_links: bool,
    /// The elements that are open.
    path: Vec<String>,
    folders: Vec<String>,
    text: String,
    /// The name of the data field that is open.
    field: String,
    properties: Vec<(String, String)>,
    parts: Vec<Geometry>,
}

impl Document<'_> {
    fn visit(&mut self, node: Node) -> Result<(), Invalid> {
        match node {
            Node::Start(_) if self.path.len() == MAX_DEPTH => {
                return Err(Invalid::new(self.name, format!("has elements more than {MAX_DEPTH} deep")));
            }
            Node::Start(element) => {
                match element.name() {
                    "Folder" => self.folders.push(String::new()),
                    "Placemark" => (self.properties, self.parts) = Default::default(),
                    "Data" | "SimpleData" => self.field = element.get("name").unwrap_or_default().into_owned(),
                    "NetworkLink" => self.has_links = true,
                    _ => {}
                }
                self.path.push(element.name().to_owned());
                self.text.clear();
            }
            Node::Text(piece) => self.text.push_str(piece),
            Node::End(element) => {
                self.path.pop();
                let number = self.placemarks.len() + 1;
                self.end(element).map_err(|cause| features::unreadable(self.name, number, cause))?;
            }
        }
        Ok(())
    }

    fn end(&mut self, element: &str) -> Result<(), String> {
        let text = std::mem::take(&mut self.text).trim().to_owned();
        match (self.path.last().map_or("", String::as_str), element) {
            (_, "Folder") => drop(self.folders.pop()),
            ("Folder", "name") => {
                self.folders.pop();
                self.folders.push(text.chars().take(LONGEST_FOLDER_NAME).collect());
            }
            ("Placemark", "description") if text.contains(['<', ':']) => self.properties.extend(described(&text)),
            ("Data", "displayName") if Meaning::of(&self.field).is_none() && !text.is_empty() => self.field = text,
            ("Placemark", "name" | "address" | "description") => self.properties.push((element.to_owned(), text)),
            ("Data", "value") | (_, "SimpleData") => {
                // The data come before what a description repeats of them.
                self.properties.retain(|(key, _)| *key != self.field || key == "name");
                self.properties.push((std::mem::take(&mut self.field), text));
            }
            ("Point", "coordinates") => {
                self.parts.extend(positions(&text)?.first().map(|&at| Geometry::from(Point(at))))
            }
            ("LinearRing", "coordinates") => {
                let ring = LineString(positions(&text)?);
                match self.parts.last_mut().filter(|_| self.path.iter().any(|open| open == "innerBoundaryIs")) {
                    Some(Geometry::Polygon(polygon)) => polygon.interiors_push(ring),
                    _ => self.parts.push(Polygon::new(ring, Vec::new()).into()),
                }
            }
            (_, "LineString" | "Track") => self.parts.push(LineString::new(Vec::new()).into()),
            (_, "Placemark") => {
                let (properties, location) =
                    (std::mem::take(&mut self.properties), Location::of(self.parts.drain(..))?);
                let folder = self.folders.last().cloned().unwrap_or_default();
                self.placemarks.push((Feature { properties, location, ..Feature::default() }, folder));
            }
            _ => {}
        }
        Ok(())
    }
}

/// Tuples of longitude, latitude and perhaps height. People put spaces after the commas.
fn positions(text: &str) -> Result<Vec<Coord>, String> {
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let position = |tuple: &str| match tuple.split_terminator(',').map(str::parse).collect::<Result<Vec<f64>, _>>() {
        Ok(axes) if (2..=3).contains(&axes.len()) => Ok(Coord { x: axes[0], y: axes[1] }),
        _ => Err(format!("{} is not a longitude and a latitude", quoted(tuple))),
    };
    tight.split_whitespace().map(position).collect()
}

/// ArcGIS writes a feature's attributes only into its description, as an HTML table. People write `demand: 310`.
fn described(html: &str) -> Vec<(String, String)> {
    let pair = |row: &str| {
        let pieces = row.split('<').filter_map(|piece| Some(piece.split_once('>')?.1.trim()));
        match pieces.filter(|piece| !piece.is_empty()).collect::<Vec<_>>()[..] {
            [key, value] if value != "&lt;Null&gt;" => Some((key.to_owned(), value.replace("&amp;", "&"))),
            _ => None,
        }
    };
    let labelled = |line: &str| {
        let (key, value) = line.split_once(':').filter(|(key, _)| Meaning::of(key).is_some())?;
        Some((key.trim().to_owned(), value.trim().to_owned()))
    };
    let lines = if html.contains("<tr") { "" } else { html }.split(['\n', '<', '>']);
    let pairs = html.split("<tr").skip(1).filter_map(pair).chain(lines.filter_map(labelled));
    pairs.filter(|(key, value)| !value.is_empty() && !key.eq_ignore_ascii_case("name")).collect()
}
