//! The model picker, by the question that each model answers, and the chosen model's settings.

use leptos::prelude::*;
use sitelab::internal::{editing, growth, sort_by_score, switch_model};
use sitelab::{Draft, Kind, Model, Problem};

use super::controls::{keyed, when};
use super::{settings, site_values};
use crate::state::Store;

/// A model as the page offers it. The last two are risk pooling without the inventory.
#[derive(Clone, Copy, PartialEq)]
enum Offer {
    Plain(Kind),
    RobustMedian,
    RobustFixedCharge,
}

impl Offer {
    fn of(model: &Model) -> Self {
        match (model.kind, model.theta == Some(0.0), model.waive_fixed_costs) {
            (Kind::RiskPooling, true, true) => Self::RobustMedian,
            (Kind::RiskPooling, true, false) => Self::RobustFixedCharge,
            (kind, ..) => Self::Plain(kind),
        }
    }

    fn ask(self, problem: &Problem) -> Draft {
        let Self::Plain(kind) = self else { return self.ask_robustly(problem) };
        let with_stock = |draft: &mut Draft| {
            draft.model.kind = Kind::FixedCharge;
            (draft.model.theta, draft.model.waive_fixed_costs) =
                (draft.model.theta.filter(|&theta| theta > 0.0), false);
            draft.model.p = None;
        };
        match problem.edited(with_stock) {
            Ok(problem) if kind == Kind::RiskPooling => switch_model(&problem, kind),
            _ => switch_model(problem, kind),
        }
    }

    fn ask_robustly(self, problem: &Problem) -> Draft {
        let (mut draft, is_median) = (switch_model(problem, Kind::RiskPooling), self == Self::RobustMedian);
        (draft.model.theta, draft.model.waive_fixed_costs) = (Some(0.0), is_median);
        draft.model.p = switch_model(problem, Kind::PMedian).model.p.filter(|_| is_median);
        // Without scenarios there would be nothing to be robust to.
        if let Some(mut points) = editing::coordinates(problem)
            .filter(|_| draft.scenarios.is_empty() && editing::check_movable(problem).is_ok())
        {
            sort_by_score(&mut points, |point| point[0]);
            [1, 4, 9]
                .into_iter()
                .for_each(|tenths| growth::add(problem, &mut draft, points[points.len() * tenths / 10]));
        }
        draft
    }
}

struct Question {
    name: &'static str,
    asks: &'static str,
    /// Each with what it does in plain words, and its textbook name.
    models: &'static [(Offer, &'static str, &'static str)],
}

const QUESTIONS: &[Question] = &[
    Question {
        name: "Cost",
        asks: "Where is it cheapest?",
        models: &[
            (Offer::Plain(Kind::PMedian), "Open p DCs", "p-median"),
            (Offer::Plain(Kind::FixedCharge), "Pay for each DC", "fixed charge"),
        ],
    },
    Question {
        name: "Service",
        asks: "Where, so no one is far?",
        models: &[
            (Offer::Plain(Kind::PCenter), "The farthest", "p-center"),
            (Offer::Plain(Kind::ProbabilisticCenter), "Who calls", "probabilistic p-center"),
            (Offer::Plain(Kind::SetCover), "Reach all", "set covering"),
            (Offer::Plain(Kind::MaxCover), "Reach most", "maximal covering"),
            (Offer::Plain(Kind::ExpectedCover), "Busy vans", "expected covering"),
        ],
    },
    Question {
        name: "Freedom",
        asks: "Where, if a DC may shift?",
        models: &[(Offer::Plain(Kind::OrderedMedian), "Stand nearby", "ordered median")],
    },
    Question {
        name: "Failure",
        asks: "Where, if a DC can fail?",
        models: &[
            (Offer::Plain(Kind::ExpectedFailure), "On average", "expected failure"),
            (Offer::Plain(Kind::WorstFailure), "At worst", "worst failure"),
        ],
    },
    Question {
        name: "Stock",
        asks: "Where, if demand varies?",
        models: &[
            (Offer::Plain(Kind::RiskPooling), "Hold inventory", "risk pooling"),
            (Offer::RobustMedian, "p DCs", "robust p-median"),
            (Offer::RobustFixedCharge, "Pay per DC", "robust fixed charge"),
        ],
    },
];

pub fn view(store: Store) -> AnyView {
    let asked = RwSignal::new(0);
    let offer = Memo::new(move |last: Option<&(Offer, [u32; 2])>| {
        let (offer, occasion) = (Offer::of(&store.problem.read().model), [store.data_set.get(), asked.get()]);
        // Setting θ to 0 gives the robust model's numbers, but asks no other question, so its controls stay.
        let stock = (Offer::Plain(Kind::RiskPooling), occasion);
        if offer == Offer::RobustFixedCharge && last == Some(&stock) { stock } else { (offer, occasion) }
    });
    let settings = keyed(
        move || offer.get(),
        move |(offer, _)| {
            let locked = |part: &'static str, controls: AnyView| view! { <fieldset disabled=move || store.setup.read().locks(part)>{controls}</fieldset> };
            let for_all_sites = settings::in_current_unit(store, move || site_values::for_all_sites(store));
            let has_stock = offer == Offer::Plain(Kind::RiskPooling);
            [locked("settings", settings::view(store, has_stock)), locked("sites", for_all_sites)].into_any()
        },
    );
    let offer = Memo::new(move |_| offer.get().0);
    let note_question = move |_| {
        asked.update(|asked| *asked += 1);
        store.repair_all();
    };
    view! {
        <aside class="side question stack" aria-label="Question and settings">
            <fieldset class="questions stack" disabled=move || store.setup.read().locks("question") on:change=note_question>
                <legend>"Question"</legend>
                {QUESTIONS.iter().map(|question| asking(store, offer, question)).collect_view()}
            </fieldset>
            <div class="settings stack">{settings}</div>
        </aside>
    }
    .into_any()
}

fn asking(store: Store, current: Memo<Offer>, question: &'static Question) -> AnyView {
    let is_asked = move || question.models.iter().any(|model| model.0 == current.get());
    let model = move |&(offer, plain, textbook): &'static (Offer, &str, &str)| {
        let input = radio(store, "model", offer, Signal::derive(move || current.get() == offer));
        view! { <label>{input}<span>{plain} " " <small>{textbook}</small></span></label> }
    };
    let models = move || {
        view! { <fieldset aria-label="Model">{question.models.iter().map(model).collect_view()}</fieldset> }.into_any()
    };
    view! {
        <div class="asking">
            <label>
                {radio(store, "question", question.models[0].0, Signal::derive(is_asked))}
                <span><b>{question.name}</b> " " <small>{question.asks}</small></span>
            </label>
            {when(is_asked, models)}
        </div>
    }
    .into_any()
}

fn radio(store: Store, group: &'static str, offer: Offer, is_on: Signal<bool>) -> AnyView {
    // A refused switch must put the dot back.
    let checked = move || store.notice.with(|_| is_on.get());
    let ask = move |_| _ = store.edit_or_complain(|draft| *draft = offer.ask(&store.now()));
    view! { <input type="radio" name=group prop:checked=checked on:change=ask/> }.into_any()
}
