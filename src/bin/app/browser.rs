//! What the page needs of the browser, tied to the life of a view.

use std::ops::Range;
use std::time::Duration;

use gloo_events::{EventListener, EventListenerOptions};
use gloo_file::{Blob, ObjectUrl};
use gloo_timers::callback::{Interval, Timeout};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Element, EventTarget, File, HtmlAnchorElement, ResizeObserver};

use crate::patching::{Drawn, patch};

/// The browser may still be saving a download for some time after the click.
const TIME_TO_DOWNLOAD: Duration = Duration::from_secs(60);

/// Follows a CSS media query.
pub fn media(query: &str) -> Signal<bool> {
    let Ok(Some(list)) = window().match_media(query) else { return Signal::stored(false) };
    let matches = RwSignal::new(list.matches());
    listen(&list.clone(), "change", move |_: web_sys::Event| matches.set(list.matches()));
    matches.into()
}

/// For as long as the page lives.
pub fn listen<E: JsCast>(target: &EventTarget, name: &'static str, mut handle: impl FnMut(E) + 'static) {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(target, name, options, move |event| handle(event.clone().unchecked_into()))
        .forget();
}

/// Follows an element's width and height.
pub fn size_of(element: NodeRef<leptos::html::Div>) -> Memo<[f64; 2]> {
    let size = RwSignal::new([0.0; 2]);
    Effect::new(move |_| {
        let element: Element = element.get()?.into();
        let measured = element.clone();
        let measure = Closure::<dyn Fn()>::new(move || {
            size.try_set([measured.client_width(), measured.client_height()].map(f64::from));
        });
        let observer = ResizeObserver::new(measure.as_ref().unchecked_ref()).ok()?;
        observer.observe(&element);
        let watching = StoredValue::new_local((observer, measure));
        on_cleanup(move || _ = watching.try_with_value(|(observer, _)| observer.disconnect()));
        Some(())
    });
    Memo::new(move |_| size.get())
}

/// The address that the build gave to one of the page's scripts.
pub fn script_address(name: &str) -> String {
    let tag = document().query_selector(&format!("meta[name={name}]")).ok().flatten();
    tag.and_then(|tag| tag.get_attribute("content")).unwrap_or_default()
}

/// It lasts until it is dropped.
pub fn address_of(contents: &str, media_type: &str) -> ObjectUrl {
    Blob::new_with_options(contents, Some(media_type)).into()
}

pub fn download(file_name: &str, media_type: &str, contents: &str) {
    download_bytes(file_name, media_type, contents.as_bytes());
}

pub fn download_bytes(file_name: &str, media_type: &str, contents: &[u8]) {
    let address = ObjectUrl::from(Blob::new_with_options(contents, Some(media_type)));
    download_from(file_name, &address);
    after(TIME_TO_DOWNLOAD, move || drop(address));
}

pub fn download_from(file_name: &str, address: &str) {
    if let Ok(link) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        link.set_href(address);
        link.set_download(file_name);
        link.click();
    }
}

/// The user's own, as 2026-12-31.
pub fn date() -> String {
    let now = js_sys::Date::new_0();
    format!("{}-{:02}-{:02}", now.get_full_year(), now.get_month() + 1, now.get_date())
}

/// Refuses a file past the limit before reading it.
pub async fn read_file(file: &File) -> Result<js_sys::Uint8Array, sitelab::Invalid> {
    sitelab::internal::check_size(file.size().min(1e9) as usize)?;
    let buffer = gloo_file::futures::read_as_array_buffer(&gloo_file::File::from(file.clone())).await;
    let buffer = buffer.map_err(|_| sitelab::Invalid::new("the file", "could not be read"))?;
    Ok(js_sys::Uint8Array::new(&buffer))
}

/// A file from beside the page.
pub async fn fetch_text(path: &str) -> Option<String> {
    let response = gloo_net::http::Request::get(path).send().await.ok().filter(|response| response.ok())?;
    response.text().await.ok()
}

/// Whether a key press belongs to a text box or list, rather than to the page.
pub fn is_typing(event: &web_sys::Event) -> bool {
    event_target::<Element>(event).matches("input[type=text], input[type=search], textarea, select").unwrap_or(false)
}

pub fn focus(selector: &str) {
    if let Ok(Some(element)) = document().query_selector(selector) {
        _ = element.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}

/// Scrolls as little as it takes, once the element has been drawn.
pub fn bring_into_view(selector: &'static str) {
    request_animation_frame(move || {
        let options = web_sys::ScrollIntoViewOptions::new();
        options.set_block(web_sys::ScrollLogicalPosition::Nearest);
        if let Ok(Some(element)) = document().query_selector(selector) {
            element.scroll_into_view_with_scroll_into_view_options(&options);
        }
    });
}

pub fn prefers_reduced_motion() -> bool {
    window().match_media("(prefers-reduced-motion: reduce)").ok().flatten().is_some_and(|list| list.matches())
}

/// Calls `tick` at intervals while a signal is on, for as long as the view lives.
pub fn repeat_while(is_on: RwSignal<bool>, interval: Duration, tick: impl Fn() + Copy + 'static) {
    Effect::new(move |_| {
        if is_on.get() {
            StoredValue::new_local(Interval::new(interval.as_millis() as u32, tick));
        }
    });
}

/// Runs `act` after a pause, unless the current effect runs again or its view goes first.
pub fn unless_superseded(pause: Duration, act: impl FnOnce() + 'static) {
    StoredValue::new_local(Timeout::new(pause.as_millis() as u32, act));
}

/// Keeps an element's markup up to date, at most once a frame however often `track`'s signals change.
pub fn draw_each_frame(
    element: NodeRef<leptos::svg::Svg>,
    track: impl Fn() + 'static,
    draw: impl Fn() -> String + Copy + 'static,
) {
    let (is_due, drawn) = (StoredValue::new(false), StoredValue::new(String::new()));
    Effect::new(move || {
        track();
        if let Some(element) = element.get().filter(|_| !is_due.get_value()) {
            is_due.set_value(true);
            request_animation_frame(move || {
                is_due.set_value(false);
                let markup = untrack(draw);
                patch::<Element>(&element, &drawn.read_value(), &markup);
                drawn.set_value(markup);
            });
        }
    });
}

impl Drawn for Element {
    fn child(&self, index: usize) -> Option<Self> {
        self.children().item(index as u32)
    }

    fn set(&self, attribute: &str, value: &str) {
        _ = self.set_attribute(attribute, value);
    }

    fn set_content(&self, markup: &str) {
        self.set_inner_html(markup);
    }

    fn splice(&self, children: Range<usize>, markup: &str) {
        _ = match self.child(children.end) {
            Some(next) => next.insert_adjacent_html("beforebegin", markup),
            None => self.insert_adjacent_html("beforeend", markup),
        };
        children.rev().filter_map(|index| self.child(index)).for_each(|child| child.remove());
    }
}

/// Runs `act` after a pause, or after as many pauses as it takes for the page to be idle.
pub fn once_idle(pause: Duration, is_idle: impl Fn() -> bool + 'static, act: impl FnOnce() + 'static) {
    after(pause, move || if is_idle() { act() } else { once_idle(pause, is_idle, act) });
}

/// Runs `act` after a pause, whatever happens meanwhile.
pub fn after(pause: Duration, act: impl FnOnce() + 'static) {
    leptos::task::spawn_local(async move {
        gloo_timers::future::sleep(pause).await;
        act();
    });
}

/// Lets a promise run, where its failure does not matter.
pub fn attempt(promise: js_sys::Promise) {
    leptos::task::spawn_local(async move { _ = promise.await });
}
