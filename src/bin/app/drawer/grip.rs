//! The drawer's top edge, which sets its height.

use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

/// As shares of the window's height.
const RANGE: [f64; 2] = [0.15, 0.6];
const KEY_STEP: f64 = 0.05;

fn window_height() -> f64 {
    window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(1.0)
}

fn present_share() -> f64 {
    let panel = document().query_selector(".tabpanel").ok().flatten();
    panel.map_or(RANGE[0], |panel| f64::from(panel.client_height()) / window_height())
}

/// `share` is absent while the style sheet decides.
pub fn view(share: RwSignal<Option<f64>>) -> AnyView {
    let resize = move |to: f64| share.set(Some(to.clamp(RANGE[0], RANGE[1])));
    // Where the drag began, and the share then.
    let pressed = StoredValue::new(None::<(i32, f64)>);
    let press = move |event: PointerEvent| {
        _ = event_target::<Element>(&event).set_pointer_capture(event.pointer_id());
        pressed.set_value(Some((event.client_y(), present_share())));
    };
    let drag = move |event: PointerEvent| {
        if let Some((from, before)) = pressed.get_value() {
            resize(before + f64::from(from - event.client_y()) / window_height());
        }
    };
    let key = move |event: KeyboardEvent| {
        match event.key().as_str() {
            "ArrowUp" => resize(present_share() + KEY_STEP),
            "ArrowDown" => resize(present_share() - KEY_STEP),
            _ => return,
        }
        event.prevent_default();
    };
    view! {
        <div class="grip" role="separator" tabindex="0" aria-label="Height of the drawer" aria-orientation="horizontal"
            aria-valuenow=move || (100.0 * share.get().unwrap_or(0.3)).round() on:keydown=key on:pointerdown=press
            on:pointermove=drag on:lostpointercapture=move |_| pressed.set_value(None) on:dblclick=move |_| share.set(None)></div>
    }
    .into_any()
}
