//! Files out: the problem, the plan, and pictures for slides.

use leptos::prelude::*;
use leptos::task::spawn_local;
use sitelab::Invalid;
use sitelab::internal::plan_files::PlanFiles;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, HtmlImageElement};

use crate::map::Map;
use crate::panels::controls::{button, button_if};
use crate::state::Store;
use crate::svg::{FONT, Px, Svg, Xy, fill};
use crate::theme::LIGHT;
use crate::{browser, write_up};

/// A PNG is this wide, to stay sharp on a projector.
const PNG_WIDTH: f64 = 2400.0;
/// The height of a picture's title.
pub const TITLE: f64 = 36.0;

/// A drawing in the light theme, whatever the screen's. It leaves room at the top for its title.
pub struct Picture {
    pub title: String,
    pub size: Xy,
    pub drawing: String,
}

impl Picture {
    pub fn svg(&self) -> String {
        let ([width, height], mut svg) = (self.size.map(|length| Px(length.round())), Svg::default());
        svg.rect([0.0; 2], self.size, fill(LIGHT.paper, 1.0));
        svg.0.push_str(&self.drawing);
        svg.rect([0.0; 2], [self.size[0], TITLE], fill(LIGHT.paper, 1.0));
        let size = (17.0 * (self.size[0] - 24.0) / crate::svg::text_width(&self.title, 16.0)).clamp(9.0, 17.0);
        svg.text([12.0, 24.0], size, &self.title, fill(LIGHT.ink, 1.0) + r#" font-weight="650""#);
        let frame = format!(r#"width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="{FONT}""#);
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {frame}>{}</svg>"#, svg.0)
    }

    pub fn save_svg(self, name: &str) {
        browser::download(&file_name(name, "svg"), "image/svg+xml", &self.svg());
    }

    pub fn save_png(self, name: &str, store: Store) {
        let name = file_name(name, "png");
        spawn_local(async move {
            match self.png().await {
                Some(address) => browser::download_from(&name, &address),
                None => store.complain("This browser could not make the PNG. Export the SVG instead"),
            }
        });
    }

    async fn png(&self) -> Option<String> {
        let (image, address) = (HtmlImageElement::new().ok()?, browser::address_of(&self.svg(), "image/svg+xml"));
        image.set_src(&address);
        let decoded = image.decode().await;
        let canvas: HtmlCanvasElement = decoded.and(document().create_element("canvas")).ok()?.unchecked_into();
        let height = (PNG_WIDTH * self.size[1] / self.size[0]).round();
        canvas.set_width(PNG_WIDTH as u32);
        canvas.set_height(height as u32);
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        context.draw_image_with_html_image_element_and_dw_and_dh(&image, 0.0, 0.0, PNG_WIDTH, height).ok()?;
        canvas.to_data_url().ok()
    }
}

pub fn file_name(title: &str, extension: &str) -> String {
    let words: Vec<&str> =
        title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).take(8).collect();
    format!("{}.{extension}", if words.is_empty() { "problem".to_owned() } else { words.join("-").to_lowercase() })
}

pub fn problem_file(store: Store) {
    let problem = store.now();
    let text = sitelab::write_problem(&problem);
    browser::download(&file_name(&problem.title, "json"), "application/json", &text);
    if sitelab::internal::check_size(text.len()).is_err() {
        store.complain("That file is over the 50 MB that Sitelab opens. Keep the files that you imported");
    }
}

pub fn menu_items(map: Map) -> Vec<AnyView> {
    let store = map.store;
    let has_plan = move || store.shown.read().as_ref().is_some_and(|shown| !shown.plan.open.is_empty());
    let plan = |label: &str, name: &'static str, write: fn(PlanFiles, usize) -> Result<String, Invalid>| {
        let media_type = if name.ends_with("csv") { "text/csv" } else { "application/geo+json" };
        button_if(label, has_plan, move || {
            let Some(shown) = store.shown.get() else { return };
            let label = shown.label();
            let files = PlanFiles { problem: &shown.problem, operation: &shown.operation, label: label.as_deref() };
            match write(files, shown.scenario) {
                Ok(text) => browser::download(name, media_type, &text),
                Err(invalid) => store.complain(invalid.to_string()),
            }
        })
    };
    let has_no_plants = move || store.shown.get().is_none_or(|shown| shown.supplies(&shown.problem).is_empty());
    let supplies = plan("Flows from plants as CSV", "supplies.csv", |files, _| Ok(files.supplies_csv()));
    let [report, workbook] = write_up::menu_items(map);
    vec![
        report,
        // Either would open again with its optimum on show.
        view! { <div class="contents" hidden=move || !store.may_reveal()>{workbook}{button("Problem file", move || problem_file(store))}</div> }.into_any(),
        plan("DCs as CSV", "dcs.csv", |files, _| Ok(files.facilities_csv())),
        plan("Assignments as CSV", "assignments.csv", |files, _| Ok(files.assignments_csv())),
        view! { <div class="contents" hidden=has_no_plants>{supplies}</div> }.into_any(),
        plan("DCs as GeoJSON", "dcs.geojson", |files, scenario| files.facilities_geojson(scenario)),
        plan("Assignments as GeoJSON", "assignments.geojson", |files, _| files.assignments_geojson()),
        button("Map as SVG", move || map.picture().save_svg("map")),
        button("Map as PNG", move || map.picture().save_png("map", store)),
    ]
}
