//! Small wrappers around what the browser offers.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, Element, EventTarget, File, HtmlAnchorElement, ResizeObserver, Url};

/// Follows a CSS media query.
pub fn media(query: &str) -> Signal<bool> {
    let Ok(Some(list)) = window().match_media(query) else { return Signal::stored(false) };
    let matches = RwSignal::new(list.matches());
    listen(&list.clone(), "change", move |_: web_sys::Event| matches.set(list.matches()));
    matches.into()
}

/// For as long as the page lives.
pub fn listen<E: wasm_bindgen::convert::FromWasmAbi + 'static>(
    target: &EventTarget,
    name: &str,
    handle: impl FnMut(E) + 'static,
) {
    let listener = Closure::<dyn FnMut(E)>::new(handle).into_js_value();
    _ = target.add_event_listener_with_callback(name, listener.unchecked_ref());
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

pub fn address_of(contents: &str, media_type: &str) -> Option<String> {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let blob = Blob::new_with_str_sequence_and_options(&js_sys::Array::of1(&contents.into()), &options).ok()?;
    Url::create_object_url_with_blob(&blob).ok()
}

pub fn download(file_name: &str, media_type: &str, contents: &str) {
    if let Some(address) = address_of(contents, media_type) {
        download_from(file_name, &address);
        set_timeout(move || _ = Url::revoke_object_url(&address), std::time::Duration::from_secs(60));
    }
}

pub fn download_from(file_name: &str, address: &str) {
    if let Ok(link) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        link.set_href(address);
        link.set_download(file_name);
        link.click();
    }
}

/// Refuses a file past the limit before reading it.
pub async fn read_file(file: &File) -> Result<js_sys::Uint8Array, sitelab::Invalid> {
    sitelab::internal::check_size(file.size().min(1e9) as usize)?;
    let buffer = file.array_buffer().await.map_err(|_| sitelab::Invalid::new("the file", "could not be read"))?;
    Ok(js_sys::Uint8Array::new(&buffer))
}

/// A file from beside the page.
pub async fn fetch_text(path: &str) -> Option<String> {
    let response: web_sys::Response = window().fetch_with_str(path).await.ok()?.unchecked_into();
    response.text().ok().filter(|_| response.ok())?.await.ok()?.as_string()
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

pub fn prefers_reduced_motion() -> bool {
    window().match_media("(prefers-reduced-motion: reduce)").ok().flatten().is_some_and(|list| list.matches())
}

/// Calls `tick` at intervals while a signal is on, for as long as the view lives.
pub fn repeat_while(is_on: RwSignal<bool>, interval: std::time::Duration, tick: impl Fn() + Copy + 'static) {
    Effect::new(move |_| {
        if let Some(Ok(timer)) = is_on.get().then(|| set_interval_with_handle(tick, interval)) {
            on_cleanup(move || timer.clear());
        }
    });
}

/// Runs `act` after a pause, unless the current effect runs again or its view goes first.
pub fn unless_superseded(pause: std::time::Duration, act: impl FnOnce() + 'static) {
    StoredValue::new_local(gloo_timers::callback::Timeout::new(pause.as_millis() as u32, act));
}

/// Keeps an element's markup up to date, at most once a frame however often `track`'s signals change.
pub fn draw_each_frame(
    element: NodeRef<leptos::svg::Svg>,
    track: impl Fn() + 'static,
    draw: impl Fn() -> String + Copy + 'static,
) {
    let is_due = StoredValue::new(false);
    Effect::new(move || {
        track();
        if let Some(element) = element.get().filter(|_| !is_due.get_value()) {
            is_due.set_value(true);
            request_animation_frame(move || _ = (is_due.set_value(false), element.set_inner_html(&untrack(draw))));
        }
    });
}

/// Runs `act` after a pause, or after as many pauses as it takes for the page to be idle.
pub fn once_idle(pause: std::time::Duration, is_idle: impl Fn() -> bool + 'static, act: impl FnOnce() + 'static) {
    set_timeout(move || if is_idle() { act() } else { once_idle(pause, is_idle, act) }, pause);
}

/// Lets a promise run, where its failure does not matter.
pub fn attempt(promise: js_sys::Promise) {
    leptos::task::spawn_local(async move { _ = promise.await });
}
