//! The message that floats over the page.

use leptos::prelude::*;

use super::controls::{button, keyed};
use crate::state::Store;

pub fn view(store: Store) -> AnyView {
    let shown = keyed(
        move || store.view.notice.get(),
        move |notice| {
            let Some(notice) = notice else { return ().into_any() };
            view! {
                <div class="notice row small" class:problem=notice.is_problem>
                    <p>{notice.text}</p>
                    {button("Dismiss", move || store.view.notice.set(None))}
                </div>
            }
            .into_any()
        },
    );
    view! { <div role="alert">{shown}</div> }.into_any()
}
