//! Draws a scene: neighbourhoods, assignments, customers, DCs and labels, in that order.

use sitelab::Role;
use sitelab::internal::sort_by_score;

use super::gauges::Gauge;
use super::labels::Labels;
use super::marks::{candidate_marker, marker, pie, plant_marker, store_marker, unserved_style, won_share};
use super::painter::Painter;
use super::places;
use super::scene::Scene;
use crate::svg::{Path, Svg, Xy, apart, fill, solid, stroke};
use crate::theme::{COLOURS, Theme};
use crate::words;

const MOST_LABELS: usize = 60;
/// Past the largest so many, customers are specks of one size, which share a path and draw far faster.
const MOST_DOTS: usize = 400;
pub(super) const MOST_LINES: usize = 1_000;

pub fn draw(scene: &Scene, theme: &Theme) -> String {
    let mut painter = Painter { scene, theme, svg: Svg::default(), captions: Vec::new(), named: Vec::new() };
    scene.family().underlay(&mut painter);
    painter.storm();
    painter.multipliers();
    painter.neighbourhoods();
    if !painter.links() && !painter.flows() && !scene.family().has_rivals() {
        painter.assignments();
    }
    painter.customers();
    painter.divided_customers();
    painter.outsiders(Role::Plant);
    painter.parent();
    painter.rival();
    painter.facilities();
    painter.outsiders(Role::Rival);
    painter.gauges();
    scene.family().overlay(&mut painter);
    painter.step_marks();
    painter.lasso();
    painter.selection();
    painter.labels();
    painter.svg.0
}

impl Painter<'_> {
    fn storm(&mut self) {
        let (scene, theme) = (self.scene, self.theme);
        if let Some(at) = scene.marks.storm {
            self.svg.path(
                &Path::around(scene.storm_rim(at, scene.marks.storm_size)),
                solid(theme.alarm, 0.16, theme.alarm, 2.0) + r#" class="storm""#,
            );
        }
    }

    fn lasso(&mut self) {
        let (outline, accent) = (self.scene.pixels(self.scene.marks.lasso.clone()), self.theme.accent);
        self.svg.path(&Path::around(outline), solid(accent, 0.1, accent, 2.0));
    }

    fn neighbourhoods(&mut self) {
        let mut others = Path::default();
        for (site, outline) in self.scene.neighbourhoods() {
            if self.scene.selected == Some(site) {
                self.svg.path(&Path::around(outline), solid(self.theme.accent, 0.12, self.theme.accent, 2.5));
            } else if self.scene.stands[site].is_some() {
                self.svg.path(&Path::around(outline), solid(self.colour(site), 0.16, self.colour(site), 2.2));
            } else {
                others.ring(outline);
            }
        }
        self.svg.path(&others, stroke(self.theme.faint, 1.0) + r#" stroke-opacity=".6""#);
    }

    fn assignments(&mut self) {
        let (scene, Some(shown)) = (self.scene, &self.scene.shown) else { return };
        // By colour: the usual trips, and those that a failure has rerouted.
        let mut paths: [[Path; 2]; COLOURS] = Default::default();
        // Thousands of lines would be a solid wash, and slow to paint.
        let sample = (0..scene.spots.len()).step_by(scene.spots.len().div_ceil(MOST_LINES));
        for customer in sample.filter(|&customer| scene.demands[customer] > 0.0) {
            let Some(server) = self.server(customer) else { continue };
            let path = &mut paths[shown.colours[server].unwrap_or(0)]
                [usize::from(shown.usual_server(customer) != Some(server))];
            path.line([scene.spots[customer]].into_iter().chain(scene.stands[server]));
        }
        let (width, opacity) = if scene.spots.len() > 300 { (0.8, 0.3) } else { (1.5 * scene.emphasis, 0.65) };
        for ([usual, rerouted], colour) in paths.iter().zip(self.theme.palette) {
            self.svg.path(usual, format_args!(r#"{} stroke-opacity="{opacity}""#, stroke(colour, width)));
            self.svg.path(rerouted, stroke(colour, 1.3 * width) + r#" stroke-dasharray="5 5" class="rerouted""#);
        }
    }

    fn customers(&mut self) {
        let (scene, theme) = (self.scene, self.theme);
        let mut largest_first: Vec<usize> = (0..scene.spots.len()).collect();
        sort_by_score(&mut largest_first, |&site| -scene.radii[site]);
        let (mut closed, mut dots) = (Path::default(), Svg::default());
        // A relaxation gives a customer any number of DCs, and so no one colour.
        let is_relaxed = scene.watched.as_ref().is_some_and(|watched| watched.links().is_some());
        let shares_won = scene.shown.as_ref().map_or(&[][..], |shown| &shown.shares_won);
        let mut specks: [Path; COLOURS] = Default::default();
        for (rank, site) in largest_first.into_iter().enumerate() {
            let (at, radius) = (scene.spots[site], scene.radii[site]);
            match self.server(site).filter(|_| !is_relaxed) {
                _ if scene.problem.sites[site].role == Role::Plant => {}
                _ if scene.problem.sites[site].role == Role::Rival && scene.demands[site] == 0.0 => {}
                _ if !shares_won.is_empty() && scene.demands[site] > 0.0 && rank < MOST_DOTS => {
                    won_share(&mut dots, at, radius, shares_won[site], &format!(r#"data-site="{site}""#), theme);
                }
                _ if !shares_won.is_empty() && scene.demands[site] > 0.0 => {
                    dots.circle(
                        at,
                        radius,
                        fill(theme.accent, shares_won[site]) + &format!(r#" stroke="{}""#, theme.faint),
                    );
                }
                Some(server) if rank >= MOST_DOTS && scene.demands[site] > 0.0 => {
                    specks[scene.shown.as_ref().and_then(|shown| shown.colours[server]).unwrap_or(0)].line([at, at]);
                }
                Some(server) if scene.family().shows_chances_of_calling() => {
                    dots.circle(
                        at,
                        radius,
                        format_args!(r#"data-site="{site}" fill="{}" stroke="{}""#, theme.paper, self.colour(server)),
                    );
                    pie(&mut dots, at, radius, scene.problem.sites[site].demand_probability, self.colour(server));
                }
                _ if scene.is_bare_candidate(site) => {
                    candidate_marker(&mut dots, at, 2.0 * radius, &format!(r#"data-site="{site}""#), theme);
                }
                _ if scene.demands[site] == 0.0 => {
                    dots.circle(
                        at,
                        radius,
                        format_args!(r#"data-site="{site}" fill="{}" stroke="{}""#, theme.paper, theme.muted),
                    );
                }
                Some(server) => {
                    dots.circle(at, radius, format_args!(r#"data-site="{site}" fill="{}""#, self.colour(server)))
                }
                None if is_relaxed || scene.shown.as_ref().is_none_or(|shown| shown.plan.open.is_empty()) => {
                    dots.circle(at, radius, format_args!(r#"data-site="{site}" fill="{}""#, theme.faint));
                }
                None => dots.circle(
                    at,
                    radius,
                    format_args!(r#"data-site="{site}" class="unserved" {}"#, unserved_style(theme)),
                ),
            }
            if scene.problem.sites[site].role == Role::Closed {
                closed.cross(at, 4.5 * scene.emphasis);
            }
        }
        for (specks, colour) in specks.iter().zip(theme.palette) {
            self.svg.path(specks, stroke(colour, 3.2 * scene.emphasis));
        }
        self.svg.group(format_args!(r#"stroke="{}" fill-opacity=".9""#, theme.land), |svg| svg.0.push_str(&dots.0));
        self.svg.path(&closed, stroke(theme.ink, 1.8));
    }

    fn outsiders(&mut self, role: Role) {
        let scene = self.scene;
        for (site, data) in scene.problem.sites.iter().enumerate().filter(|(_, site)| site.role == role) {
            let (at, radius) = (scene.spots[site], scene.radii[site].max(10.0 * scene.emphasis));
            let marker = if role == Role::Plant { plant_marker } else { store_marker };
            // A rival is drawn over our stores, and must not hide one that stands beside it.
            let is_crowded = role == Role::Rival && scene.facilities().any(|(_, ours)| apart(ours, at) < radius);
            marker(
                &mut self.svg,
                at,
                radius * if is_crowded { 0.65 } else { 0.9 },
                &format!(r#"data-site="{site}""#),
                self.theme,
            );
            if scene.selected != Some(site) && self.named.len() < MOST_LABELS {
                self.named.push((at, radius + 1.0, words::shortened(&data.name)));
            }
        }
    }

    fn facilities(&mut self) {
        let (scene, theme, size) = (self.scene, self.theme, self.scene.marker_size());
        for (site, stands) in scene.facilities() {
            if apart(stands, scene.spots[site]) > 1.0 && !scene.stands_apart(site) {
                self.svg.path(
                    &Path::through([scene.spots[site], stands]),
                    stroke(theme.ink, 1.8) + r#" stroke-dasharray="1 3.5""#,
                );
                self.svg.circle(scene.spots[site], 2.0, fill(theme.ink, 1.0));
            }
            let has_failed = scene.has_failed(site);
            let colour = if has_failed { theme.border } else { self.colour(site) };
            self.svg.group(format_args!(r#"data-dc="{site}""#), |svg| {
                marker(svg, stands, size, colour, scene.problem.sites[site].role == Role::Open, theme);
                if has_failed {
                    svg.path(Path::default().cross(stands, 0.85 * size), stroke(theme.alarm, 3.5));
                }
            });
        }
    }

    fn selection(&mut self) {
        if let Some(site) = self.scene.selected {
            let is_under_marker =
                self.scene.stands[site].is_some_and(|stands| apart(stands, self.scene.spots[site]) < 2.0);
            let radius = self.scene.radii[site].max(if is_under_marker { self.scene.marker_size() } else { 0.0 });
            self.svg.circle(self.scene.spots[site], radius + 4.5, stroke(self.theme.accent, 2.5));
        }
    }

    fn labels(&mut self) {
        let (scene, size) = (self.scene, self.scene.marker_size() + 1.0);
        let crowd = scene.spots.iter().copied().zip(scene.radii.iter().copied()).take(400);
        let markers = scene.facilities().map(|(_, at)| (at, 0.8 * size)).chain(scene.gauges().flat_map(Gauge::room));
        let mut labels = Labels::new(markers, crowd, scene.frame);
        let selected = scene.selected.filter(|&site| scene.stands[site].is_none() || scene.stands_apart(site));
        let selected = selected.map(|site| (site, scene.spots[site], scene.radii[site] + 5.0));
        for (site, at, clearance) in
            selected.into_iter().chain(scene.facilities().map(|(site, at)| (site, at, size))).take(MOST_LABELS)
        {
            let count =
                scene.shown.as_ref().map_or(0, |shown| shown.plan.open.iter().filter(|&&other| other == site).count());
            let dc = scene.shown.as_ref().filter(|_| scene.stands[site] == Some(at));
            let text = words::shortened(dc.map_or(&scene.problem.sites[site].name, |shown| shown.dc_name(site)))
                + &if count > 1 { format!(" ×{count}") } else { String::new() };
            let font_size = (14.5 * scene.emphasis).max(11.0);
            if let Some(at) = labels.place(&text, font_size, at, clearance) {
                self.note(at, font_size, &text, r#"class="label""#);
            }
        }
        let rivals = scene.rival.iter().flat_map(|(plan, ..)| &plan.open);
        for &site in rivals.filter(|&&site| scene.stands.get(site) == Some(&None)).take(MOST_LABELS) {
            let (text, font_size) =
                (words::shortened(&scene.problem.sites[site].name), (13.0 * scene.emphasis).max(11.0));
            if let Some(at) = labels.place(&text, font_size, scene.spots[site], size + 4.0) {
                self.note(at, font_size, &text, r#"class="rival-label" font-style="italic""#);
            }
        }
        for (at, clearance, text) in std::mem::take(&mut self.named) {
            let size = (13.0 * scene.emphasis).max(11.0);
            labels.place(&text, size, at, clearance).inspect(|&at| self.note(at, size, &text, r#"font-weight="400""#));
        }
        for (at, text) in std::mem::take(&mut self.captions) {
            let size = 12.0 * scene.emphasis.max(1.0);
            labels.place(&text, size, at, 1.0).inspect(|&at| self.note(at, size, &text, ""));
        }
        for (at, name) in places::around(scene) {
            let (size, ink) = (12.0 * scene.emphasis.max(1.0), fill(self.theme.muted, 1.0));
            if let Some(label) = labels.place(name, size, at, 3.0) {
                self.svg.rect([at[0] - 1.5, at[1] - 1.5], [3.0; 2], &ink);
                self.svg.text(label, size, name, ink + r#" text-anchor="middle" font-style="italic" class="place""#);
            }
        }
    }

    /// Text that reads over anything. Its halo is a copy underneath, since not every program that opens an
    /// export knows `paint-order`.
    fn note(&mut self, at: Xy, size: f64, text: &str, attributes: &str) {
        let theme = self.theme;
        self.svg.group(r#"text-anchor="middle" font-weight="650""#, |svg| {
            svg.text(at, size, text, stroke(theme.land, 4.0) + r#" stroke-opacity=".85""#);
            svg.text(at, size, text, format_args!(r#"{attributes} fill="{}""#, theme.ink));
        });
    }
}
