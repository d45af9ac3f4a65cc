//! Choose the algorithm, and play back its real iterations.

mod chart;
mod player;
mod story;
mod tree;

use leptos::prelude::*;
use player::Player;
use sitelab::Method;
use sitelab::internal::examples::SMALL;

use super::formula::mathml::mathml;
use crate::charts::{Chart, Plot, Touch};
use crate::panels::controls::{block, button, button_if, choice, group, keyed, line, row, when};
use crate::panels::settings::seed;
use crate::state::{FEW_SITES, Store};
use crate::svg::Xy;
use crate::{models, words};

pub fn view(store: Store) -> AnyView {
    let player = Player::new(store);
    let has_tree = move || player.found.read().steps.iter().any(|step| step.nodes.len() > 1);
    let picture =
        keyed(has_tree, move |has_tree| if has_tree { tree_view(store, player) } else { chart_view(store, player) });
    let told = block("stack narrative", vec![narrative(store, player), relaxed_constraint(store, player)]);
    block("column method", vec![controls(store, player, has_tree), block("columns", vec![told, picture])])
}

fn method_of(store: Store) -> Method {
    Some(store.method.get())
        .filter(|method| Method::for_problem(&store.problem.get()).contains(method))
        .unwrap_or_default()
}

fn controls(store: Store, player: Player, has_tree: impl Fn() -> bool + Send + Sync + 'static) -> AnyView {
    let picker = move |methods: &'static [Method]| {
        let options: Vec<_> =
            methods.iter().map(|&method| (method, story::describe(method, store.now().model.kind)[0])).collect();
        choice(
            "Method",
            &options,
            move || method_of(store),
            move |method| {
                store.use_method(method);
                Ok(())
            },
        )
    };
    let is_ready = move || player.count.get() > 0;
    let play = view! {
        <button class="primary" disabled=move || !is_ready() on:click=move |_| player.toggle_play()>
            {move || if player.is_playing.get() { "Pause" } else { "Play" }}
        </button>
    };
    row(vec![
        keyed(move || Method::for_problem(&store.problem.get()), picker),
        play.into_any(),
        button_if("Back", move || player.cursor.get().is_some(), move || player.step(-1)),
        button_if("Step", is_ready, move || player.step(1)),
        when(has_tree, move || button("Next node", move || player.next_node())),
        button_if("Show the result", move || store.view.watched.read().is_some(), move || player.rewind()),
    ])
}

fn narrative(store: Store, player: Player) -> AnyView {
    let paragraphs = move || {
        let (Some(watched), Some(priced)) = (store.view.watched.get(), store.on_show()) else {
            let steps = player.found.get().steps;
            let Some(last) = steps.last() else { return vec!["Recording…".to_owned()] };
            let invitation =
                format!("Press Play to see {} on the map. {}.", words::counted(steps.len(), "step"), last.action);
            return vec![story::describe(method_of(store), store.kind.get())[1].to_owned(), invitation];
        };
        story::tell(&watched, &priced, store.view.selected.get())
    };
    let is_idle = move || store.view.watched.read().is_none();
    let is_crowded = move || store.problem.read().sites.len() > FEW_SITES && store.view.rules().locked.is_empty();
    let again = move || store.use_method(store.method.get_untracked());
    view! {
        <div class="story stack">{move || paragraphs().into_iter().map(|text| view! { <p>{text}</p> }).collect_view()}</div>
        <div class="stack" hidden=move || !is_idle()>
            {when(is_crowded, move || row(vec![button("Try it on 10 cities", move || open_small_example(store))]))}
            {group("Random choices", vec![seed(store), row(vec![button("Solve again from this seed", again)])])}
        </div>
    }
    .into_any()
}

fn open_small_example(store: Store) {
    let model = &store.now().model;
    store.open_example(SMALL, models::of(model.kind).offer_of(model, None));
}

/// Which constraint the multipliers stand for.
fn relaxed_constraint(store: Store, player: Player) -> AnyView {
    let has_links =
        move || player.found.read().steps.iter().any(|step| step.ascent.as_ref().is_some_and(|it| it.links.is_some()));
    // Beside a node's verdict it would only take the tree's room.
    let is_verdict = move || store.view.watched.read().as_ref().is_some_and(|watched| !watched.step.nodes.is_empty());
    when(
        move || has_links() && !is_verdict(),
        move || {
            let rule = move || match method_of(store) {
                Method::Subgradient => {
                    "Then λ moves by t × (1 − times served), where t = β × (best plan − what these multipliers give) ÷ ∑(1 − times served)²."
                }
                _ => {
                    "Ours moves λ along an average of recent steps, so a multiplier may go against its last violation."
                }
            };
            view! {
            <p class="hint relaxed">
                "Relaxed: " <span inner_html=mathml("∑_j y_ij = 1")></span>
                ", that customer i is served once. Instead each customer offers a price λ, and takes every open DC that costs less."
            </p>
            {line("hint", move || rule().to_owned())}
        }
        .into_any()
        },
    )
}

fn chart_view(store: Store, player: Player) -> AnyView {
    let draw = move |size, theme| {
        Some(chart::draw(&store.problem.get(), &player.found.read().steps, player.cursor.get(), size, theme))
    };
    Chart::new("Best plan and bound", draw)
        .on_pointer(move |_: Touch, plot: &Plot, at: Xy| player.pause_at((plot.value(at)[0] - 0.5) as usize))
        .on_key(move |event| {
            let steps = [("ArrowLeft", -1), ("ArrowRight", 1)];
            steps.iter().find(|(key, _)| *key == event.key()).map(|&(_, by)| player.step(by)).is_some()
        })
        .view(store)
}

fn tree_view(store: Store, player: Player) -> AnyView {
    let current = Memo::new(move |_| Some(store.view.watched.get()?.node.as_ref()?.number));
    Effect::new(move |_| current.get().map(|_| crate::browser::bring_into_view(".tree [aria-current=true]")));
    let select = Callback::new(move |node| player.pick(node));
    let build = move |nodes: Vec<tree::Grown>| match player.found.get().problem.filter(|_| !nodes.is_empty()) {
        Some(problem) => tree::view(&problem, &nodes, current, select),
        None => ().into_any(),
    };
    view! {
        <div class="scroller tree" tabindex="0" role="group" aria-label="Branch and bound tree">
            {keyed(move || player.nodes.get(), build)}
        </div>
    }
    .into_any()
}
