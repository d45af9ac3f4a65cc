//! Charts: drawn as SVG text at the size of their box, and exportable.

mod plot;

use std::sync::Arc;

use leptos::html::Div;
use leptos::prelude::*;
pub use plot::{Axis, Plot};
use web_sys::{KeyboardEvent, PointerEvent};

use crate::browser;
use crate::export::{Picture, TITLE};
use crate::state::Store;
use crate::svg::Xy;
use crate::theme::{LIGHT, Theme};

type Draw = Arc<dyn Fn(Xy, &'static Theme) -> Option<Plot> + Send + Sync>;

/// What the pointer is doing on a chart.
#[derive(Clone, Copy, PartialEq)]
pub enum Touch {
    Down,
    Move,
    Up,
}

type Pointed = dyn Fn(Touch, &Plot, Xy);
type Keyed = dyn Fn(&KeyboardEvent) -> bool;

pub struct Chart {
    title: String,
    draw: Draw,
    pointed: Option<Box<Pointed>>,
    keyed: Option<Box<Keyed>>,
}

impl Chart {
    /// `draw` gets the size in pixels, and may read signals.
    pub fn new(title: &str, draw: impl Fn(Xy, &'static Theme) -> Option<Plot> + Send + Sync + 'static) -> Self {
        Self { title: title.to_owned(), draw: Arc::new(draw), pointed: None, keyed: None }
    }

    /// Hears a press and its drag, at pixels of the plot as it was when pressed.
    pub fn on_pointer(self, pointed: impl Fn(Touch, &Plot, Xy) + 'static) -> Self {
        Self { pointed: Some(Box::new(pointed)), ..self }
    }

    /// The handler says whether it used the key.
    pub fn on_key(self, keyed: impl Fn(&KeyboardEvent) -> bool + 'static) -> Self {
        Self { keyed: Some(Box::new(keyed)), ..self }
    }

    pub fn view(self, store: Store) -> AnyView {
        let Self { title, draw, pointed, keyed } = self;
        let element = NodeRef::<Div>::new();
        let (size, is_interactive) = (browser::size_of(element), pointed.is_some());
        let (drawn, zoom) = (draw.clone(), move || store.view.setup.read().magnification());
        let plot = Memo::new_with_compare(
            move |_| {
                drawn(
                    Some(size.get().map(|length| length / zoom())).filter(|size| size[0] > 0.0)?,
                    store.view.theme.get(),
                )
                .map(Arc::new)
            },
            |_, _| true,
        );
        let (pressed, pointed) = (StoredValue::new(None::<Arc<Plot>>), StoredValue::new_local(pointed));
        let touch = move |touch: Touch, event: PointerEvent| {
            let element = element.get_untracked().filter(|_| is_interactive)?;
            if touch == Touch::Down {
                _ = element.set_pointer_capture(event.pointer_id());
                pressed.set_value(plot.get_untracked());
            }
            let (plot, frame) = (pressed.get_value()?, element.get_bounding_client_rect());
            pressed.update_value(|pressed| _ = pressed.take_if(|_| touch == Touch::Up));
            let at = [f64::from(event.client_x()) - frame.left(), f64::from(event.client_y()) - frame.top()];
            pointed.with_value(|pointed| {
                pointed.as_ref().map(|pointed| pointed(touch, &plot, at.map(|part| part / untrack(zoom))))
            })
        };
        let key = move |event: KeyboardEvent| {
            if keyed.as_ref().is_some_and(|keyed| keyed(&event)) {
                event.prevent_default();
            }
        };
        let save = |format: &'static str| {
            let (draw, name) = (draw.clone(), title.clone());
            let press = move |_| match picture(&name, &draw) {
                Some(picture) if format == "PNG" => picture.save_png(&name, store),
                Some(picture) => picture.save_svg(&name),
                None => store.complain("This chart is still empty"),
            };
            view! { <button class="quiet" aria-label=format!("Save {title} as {format}") on:click=press>{format}</button> }.into_any()
        };
        view! {
            <figure class="chart">
                <figcaption class="row small"><h3>{title.clone()}</h3>{save("SVG")}{save("PNG")}</figcaption>
                <div node_ref=element role=if is_interactive { "application" } else { "img" } aria-label=title
                    tabindex=is_interactive.then_some("0") on:keydown=key
                    on:pointerdown=move |event| _ = touch(Touch::Down, event) on:pointermove=move |event| _ = touch(Touch::Move, event)
                    on:pointerup=move |event| _ = touch(Touch::Up, event) on:pointercancel=move |event| _ = touch(Touch::Up, event)>
                    <svg aria-hidden="true"><g transform=move || format!("scale({})", zoom())
                        inner_html=move || plot.get().map(|plot| plot.svg.0.clone()).unwrap_or_default()></g></svg>
                </div>
            </figure>
        }
        .into_any()
    }
}

/// The shape of a slide. The drawing is enlarged, so that its type reads from the back of a room.
fn picture(title: &str, draw: &Draw) -> Option<Picture> {
    let plot = draw([620.0, 320.0], &LIGHT)?;
    let drawing = format!(r#"<g transform="translate(15 {}) scale(1.5)">{}</g>"#, TITLE + 8.0, plot.svg.0);
    Some(Picture { title: title.to_owned(), size: [960.0, 540.0], drawing })
}
