//! A number with its label, unit, slider and error message.

use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;
use sitelab::internal::numbers::significant;
use sitelab::{Draft, Invalid, Problem};
use web_sys::KeyboardEvent;

use super::controls::{Shared, unique_id};
use crate::state::Store;
use crate::words;

const NO_LIMIT: &str = "no limit";

pub struct Field {
    label: String,
    unit: String,
    slider: Option<[f64; 3]>,
    whole: bool,
    is_limit: bool,
}

/// Takes a new value, and whether it is the last of a drag.
type Setter = Rc<dyn Fn(f64, bool) -> Result<(), Invalid>>;

impl Field {
    pub fn new(label: &str, unit: &str) -> Self {
        Self { label: label.to_owned(), unit: unit.to_owned(), slider: None, whole: false, is_limit: false }
    }

    /// The box still takes values beyond the slider's ends.
    pub fn slider(self, low: f64, high: f64, step: f64) -> Self {
        Self { slider: Some([low, high, step]), ..self }
    }

    /// A slider from 0 to about `high`, in a few hundred round steps.
    pub fn up_to(self, high: f64) -> Self {
        let high = if high > 0.0 && high.is_finite() { high } else { 1.0 };
        let step = 10_f64.powf((high / 100.0).log10().floor());
        self.slider(0.0, (high / step).ceil() * step, step)
    }

    pub fn fraction(self) -> Self {
        self.slider(0.0, 1.0, 0.01)
    }

    pub fn count(self, most: usize) -> Self {
        Self { whole: true, ..self.slider(1.0, most as f64, 1.0) }
    }

    /// An empty box means no limit, which is passed on as infinity.
    pub fn or_no_limit(self) -> Self {
        Self { is_limit: true, ..self }
    }

    pub fn without_slider(self) -> Self {
        Self { slider: None, ..self }
    }

    /// A field for part of the problem. One drag of its slider is one undo step.
    pub fn edits(
        self,
        store: Store,
        get: impl Fn(&Problem) -> Option<f64> + Send + Sync + 'static,
        set: impl Fn(&mut Draft, f64) + 'static,
    ) -> AnyView {
        self.edits_any(store, Box::new(get), Box::new(set))
    }

    fn edits_any(self, store: Store, get: Getter, set: Box<Change>) -> AnyView {
        let set = move |value: f64, is_last: bool| {
            let result = store.drag(|draft| set(draft, value));
            if is_last {
                store.end_drag();
            }
            result
        };
        self.view(Arc::new(move || get(&store.problem.get())), Rc::new(set))
    }

    /// A field for anything else.
    pub fn controls(
        self,
        get: impl Fn() -> Option<f64> + Send + Sync + 'static,
        set: impl Fn(f64, bool) -> Result<(), Invalid> + 'static,
    ) -> AnyView {
        self.view(Arc::new(get), Rc::new(set))
    }

    fn view(self, get: Shared<Option<f64>>, set: Setter) -> AnyView {
        let Self { label, unit, slider, whole, is_limit } = self;
        let (id, value) = (unique_id(), Memo::new(move |_| get()));
        // What the user typed stays in the box for as long as it is refused.
        let refused = RwSignal::new(None::<(String, String)>);
        Effect::new(move || value.with(|_| refused.set(None)));
        let name = label.clone();
        let enter = Rc::new(move |text: String, is_last: bool| {
            let complaint = match if is_limit { parse_limit(&text) } else { parse(&text) } {
                None => Some(format!("is “{text}”, but must be a number")),
                // A count of 0 is never allowed, and its complaint gives the range.
                Some(number) if whole && !(number.fract() == 0.0 && (0.0..1e9).contains(&number)) => {
                    set(0.0, true).err().map(|invalid| invalid.complaint.replacen("is 0,", &format!("is {text},"), 1))
                }
                Some(number) => set(number, is_last).err().map(|invalid| invalid.complaint),
            };
            refused.set(complaint.map(|complaint| (text, words::sentence(&format!("{name} {complaint}")))));
        });
        let text =
            move || refused.get().map_or_else(|| value.get().map(readable).unwrap_or_default(), |(typed, _)| typed);
        let slider_view = slider.map(|[low, high, step]| {
            let (during, after) = (enter.clone(), enter.clone());
            view! {
                <input type="range" aria-label=label.clone() min=low max=high step=step
                    prop:value=move || value.get().unwrap_or(low).min(high)
                    on:input=move |event| during(event_target_value(&event), false)
                    on:change=move |event| after(event_target_value(&event), true)/>
            }
        });
        let nudge = enter.clone();
        let key = move |event: KeyboardEvent| {
            let step = slider.map_or(1.0, |[_, _, step]| step);
            match event.key().as_str() {
                "Escape" => refused.set(None),
                "ArrowUp" => nudge(plain(value.get_untracked().unwrap_or(0.0) + step), true),
                "ArrowDown" => nudge(plain(value.get_untracked().unwrap_or(0.0) - step), true),
                _ => {}
            }
        };
        view! {
            <div class="field">
                <label for=id.clone()>{label} " " <span class="unit">{unit}</span></label>
                {slider_view}
                <input id=id.clone() type="text" inputmode="decimal" autocomplete="off" placeholder="varies" prop:value=text
                    aria-invalid=move || refused.read().is_some().to_string() aria-describedby=format!("{id}-error")
                    on:keydown=key on:change=move |event| enter(event_target_value(&event), true)/>
                <p class="error" id=format!("{id}-error") role="alert" hidden=move || refused.read().is_none()>
                    {move || refused.get().map(|(_, complaint)| complaint)}
                </p>
            </div>
        }
        .into_any()
    }
}

type Getter = Box<dyn Fn(&Problem) -> Option<f64> + Send + Sync>;
type Change = dyn Fn(&mut Draft, f64);

/// As a box shows it. [`parse`] reads it back.
pub fn readable(value: f64) -> String {
    if value == f64::INFINITY { NO_LIMIT.to_owned() } else { significant(value, 7).replace('−', "-") }
}

/// Without the noise that arithmetic leaves in the last digits.
pub fn plain(value: f64) -> String {
    format!("{value:.9e}").parse::<f64>().unwrap_or(value).to_string()
}

/// Takes `1,200,000` and `0,5` as people mean them.
pub fn parse(text: &str) -> Option<f64> {
    let (text, currency) = (text.trim(), words::currency());
    let text = text
        .strip_prefix(&currency)
        .or(text.strip_suffix(&currency))
        .unwrap_or(text)
        .trim()
        .replace('−', "-")
        .replace(['$', ' '], "");
    let whole = text.split('.').next()?;
    let in_thousands =
        !whole.trim_start_matches('-').starts_with('0') && whole.split(',').skip(1).all(|digits| digits.len() == 3);
    text.replace(',', if in_thousands { "" } else { "." }).parse().ok()
}

/// [`parse`], with infinity for no limit.
pub fn parse_limit(text: &str) -> Option<f64> {
    let is_unlimited = ["", "∞", "none", NO_LIMIT].contains(&text.trim().to_lowercase().as_str());
    if is_unlimited { Some(f64::INFINITY) } else { parse(text) }
}

/// A box for a name.
pub fn text_field(
    label: &str,
    get: impl Fn() -> String + Send + Sync + 'static,
    set: impl Fn(String) + 'static,
) -> AnyView {
    view! {
        <label class="field wide">
            {label.to_owned()}
            <input type="text" autocomplete="off" prop:value=get on:change=move |event| set(event_target_value(&event))/>
        </label>
    }
    .into_any()
}
