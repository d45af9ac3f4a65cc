//! The dialog that makes a link.

use leptos::prelude::*;
use leptos::task::spawn_local;
use sitelab::internal::numbers::grouped;
use sitelab::internal::snapshot;

use super::link;
use crate::export;
use crate::map::Map;
use crate::panels::controls::{block, button, check, group, hint, keyed, line, row, stack};
use crate::panels::dialog::Dialog;
use crate::state::setup::{HIDEABLE, LOCKABLE, Setup};

/// Mail programs and course sites cut longer ones.
pub const LONGEST_LINK: usize = 8_000;

pub fn dialog(map: Map) -> Dialog {
    Dialog::new("Share", move |_| {
        let (store, state) = (map.store, format!("s={}", snapshot::write(&map.snapshot())));
        if state.len() > LONGEST_LINK {
            let text = format!(
                "A link to this would be {} characters long, and many programs cut links at 8,000. Send the problem file instead.",
                grouped(state.len() as f64, 0)
            );
            return stack(vec![
                line("", move || text.clone()),
                row(vec![button("Download the problem file", move || export::problem_file(store))]),
            ]);
        }
        let setup = RwSignal::new(store.view.setup.get());
        let shared = Memo::new(move |_| {
            let address = link::address(&[vec![state.clone()], setup.read().write()].concat());
            let frame = || {
                format!(
                    r#"<iframe src="{}" title="Sitelab" width="100%" height="640"></iframe>"#,
                    address.replace('&', "&amp;")
                )
            };
            if setup.read().is_embedded { frame() } else { address }
        });
        stack(vec![
            hint("The link holds the data, the model, the plan and the view. Nothing is sent to a server."),
            copy_box(shared, move || if setup.read().is_embedded { "Copy the frame" } else { "Copy the link" }),
            group("For a class", vec![for_a_class(setup)]),
        ])
    })
}

/// A link, with a button that copies it.
pub fn copy_box(text: Memo<String>, label: impl Fn() -> &'static str + Send + Sync + 'static) -> AnyView {
    let outcome = RwSignal::new("");
    let copy = move || {
        let navigator = window().navigator();
        let has_clipboard = js_sys::Reflect::has(&navigator, &"clipboard".into()) == Ok(true);
        let text = text.get_untracked();
        spawn_local(async move {
            let is_copied = has_clipboard && navigator.clipboard().write_text(&text).await.is_ok();
            outcome.try_set(if is_copied { "Copied." } else { "The browser refused. Select the text and copy it." });
        });
    };
    Effect::new(move || text.with(|_| outcome.set("")));
    let select = |event: web_sys::FocusEvent| event_target::<web_sys::HtmlTextAreaElement>(&event).select();
    stack(vec![
        view! { <textarea class="address" aria-label="Link" readonly rows="3" prop:value=text on:focus=select></textarea> }.into_any(),
        row(vec![
            keyed(label, move |label| button(label, copy)),
            view! { <p class="hint" role="status">{outcome}</p> }.into_any(),
        ]),
    ])
}

fn for_a_class(setup: RwSignal<Setup>) -> AnyView {
    let parts = |verb: &'static str, parts: &[(&'static str, &str)], list: fn(&mut Setup) -> &mut Vec<&'static str>| {
        let part = |&(part, label): &(&'static str, &str)| {
            check(
                label,
                move || list(&mut setup.get()).contains(&part),
                move |is_on| {
                    setup.update(|setup| {
                        list(setup).retain(|other| *other != part);
                        list(setup).extend(is_on.then_some(part));
                    })
                },
            )
        };
        view! { <fieldset class="stack"><legend>{verb}</legend>{parts.iter().map(part).collect::<Vec<_>>()}</fieldset> }
            .into_any()
    };
    let large = check("Large type", move || setup.read().is_large, move |is_on| setup.write().is_large = is_on);
    let present =
        check("Presenting", move || setup.read().is_presenting, move |is_on| setup.write().is_presenting = is_on);
    let embed = check(
        "In a frame of my page",
        move || setup.read().is_embedded,
        move |is_on| setup.write().is_embedded = is_on,
    );
    let show = view! { <fieldset class="stack"><legend>"Show"</legend>{large}{present}{embed}</fieldset> }.into_any();
    block(
        "options",
        vec![
            parts("Hide", &HIDEABLE, |setup| &mut setup.hidden),
            parts("Lock", &LOCKABLE, |setup| &mut setup.locked),
            show,
        ],
    )
}
