//! What a model supplies to the page.

use leptos::prelude::*;
use sitelab::internal::examples;
use sitelab::{Draft, Kind, Model, Outcome, Part, Problem};

use super::thumbnail::Thumbnail;
use crate::map::{Legend, Painter, Scene};
use crate::panels::site_values::{DEMAND, DEMAND_PROBABILITY, FAILURE_PROBABILITY, FIXED_COST, RADIUS, SiteValue};
use crate::state::{Shown, Store, Tool};

/// A heading in the gallery.
#[derive(Clone, Copy, PartialEq)]
pub struct Question {
    pub name: &'static str,
    pub asks: &'static str,
}

impl Question {
    pub const COST: Self = Self { name: "Cost", asks: "Where is it cheapest?" };
    pub const SERVICE: Self = Self { name: "Service", asks: "Where, so no one is far?" };
    pub const FREEDOM: Self = Self { name: "Freedom", asks: "Where, if a DC may shift?" };
}

/// A model as the gallery offers it.
#[derive(Clone, Copy)]
pub struct Offer {
    pub question: Question,
    /// What it does, in plain words.
    pub plain: &'static str,
    pub textbook: &'static str,
    /// Its own question.
    pub asks: &'static str,
    pub picture: fn(&mut Thumbnail),
}

/// What a figure is counted in.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Money,
    Distance,
    DemandDistance,
    Plain,
    Fraction,
}

/// A tab of the drawer.
#[derive(Clone, Copy)]
pub struct Tab {
    pub name: &'static str,
    pub view: fn(Store) -> AnyView,
    /// Whether a student who is placing DCs could read the optimum from it.
    pub gives_optimum_away: bool,
    /// Whether it judges whole plans, so that the user's failing a DC does not change it.
    pub ignores_failures: bool,
}

impl Tab {
    pub const fn new(name: &'static str, view: fn(Store) -> AnyView) -> Self {
        Self { name, view, gives_optimum_away: true, ignores_failures: false }
    }

    pub const fn safe_for_students(self) -> Self {
        Self { gives_optimum_away: false, ..self }
    }

    pub const fn about_intact_plans(self) -> Self {
        Self { ignores_failures: true, ..self }
    }
}

/// A part of a formula in the page's notation for MathML, and a sentence on it.
pub type Term = (&'static str, &'static str);

#[derive(Clone, PartialEq)]
pub struct Formula {
    pub whole: String,
    /// Those for fixed costs and for p are added where they apply.
    pub terms: Vec<Term>,
}

impl Formula {
    pub const NEAREST: Term = ("D_i = min_j∈S d_ij", "Each customer i uses the nearest site j of the open set S.");

    pub fn new(whole: impl Into<String>, terms: &[Term]) -> Self {
        Self { whole: whole.into(), terms: terms.to_vec() }
    }

    /// The fixed costs with a plus after them, if the model charges them.
    pub fn fixed_costs(model: &Model) -> &'static str {
        if model.charges_fixed_costs() { "∑_j∈S f_j + " } else { "" }
    }
}

/// The textbook's integer program.
#[derive(Clone, PartialEq)]
pub struct Program {
    pub objective: (String, &'static str),
    /// The one on p is added where it applies.
    pub constraints: Vec<Term>,
    pub variables: Vec<Term>,
}

impl Program {
    pub const OPEN: Term = ("x_j ∈ {0,1}", "1 if a DC opens at site j.");
    pub const SERVES: Term = ("y_ij ∈ {0,1}", "1 if site j serves customer i.");
    pub const SERVED_ONCE: Term = ("∑_j y_ij = 1 ∀i", "Each customer is served exactly once.");
    pub const ONLY_OPEN: Term = ("y_ij ≤ x_j ∀i,j", "Only an open site can serve.");

    pub fn new(objective: (impl Into<String>, &'static str), constraints: &[Term], variables: &[Term]) -> Self {
        Self {
            objective: (objective.0.into(), objective.1),
            constraints: constraints.to_vec(),
            variables: variables.to_vec(),
        }
    }

    /// One that opens sites and assigns each customer to one of them, with more constraints and variables.
    pub fn assigning(objective: (impl Into<String>, &'static str), constraints: &[Term], variables: &[Term]) -> Self {
        let constraints = [&[Self::SERVED_ONCE, Self::ONLY_OPEN], constraints].concat();
        Self::new(objective, &constraints, &[&[Self::OPEN, Self::SERVES], variables].concat())
    }

    /// The fixed costs with a plus after them, if the model charges them.
    pub fn fixed_costs(model: &Model) -> &'static str {
        if model.charges_fixed_costs() { "∑_j f_j x_j + " } else { "" }
    }
}

pub trait Family: Sync {
    /// Its entries in the gallery. Most families have one.
    fn offers(&self) -> Vec<Offer>;

    /// The question, for someone who has never met the model.
    fn goal(&self, problem: &Problem) -> String;

    fn objective_name(&self, problem: &Problem) -> &'static str;

    fn measure(&self, problem: &Problem) -> Measure;

    /// The controls for one of its offers.
    fn settings(&self, store: Store, offer: usize) -> Vec<AnyView>;

    fn formula(&self, model: &Model) -> Formula;

    fn program(&self, model: &Model) -> Program;

    /// The problem, asked one of this family's offers.
    fn ask(&self, problem: &Problem, kind: Kind, _offer: usize) -> Draft {
        examples::ask(problem, kind)
    }

    /// Which of its offers these settings are. `editing` is the offer whose controls the user is changing.
    fn offer_of(&self, _model: &Model, _editing: Option<usize>) -> usize {
        0
    }

    /// What one entry of a plan is called.
    fn facility_noun(&self) -> &'static str {
        "DC"
    }

    /// What a part of the breakdown is counted in. `None` leaves it out.
    fn measure_of_part(&self, problem: &Problem, _part: &Part) -> Option<Measure> {
        Some(self.measure(problem))
    }

    fn label_of_part(&self, part: &Part) -> String {
        part.label.clone()
    }

    /// What it adds to the result.
    fn findings(&self, _store: Store) -> AnyView {
        ().into_any()
    }

    /// The name of its row in Compare.
    fn compared_name(&self, problem: &Problem) -> &'static str {
        self.objective_name(problem)
    }

    fn compared_value(&self, outcome: &Outcome) -> Option<f64> {
        outcome.objective
    }

    /// What the model gains over the simpler one that it refines.
    fn gain_name(&self, problem: &Problem) -> &'static str {
        self.compared_name(problem)
    }

    fn gain(&self, outcome: &Outcome) -> Option<f64> {
        self.compared_value(outcome)
    }

    /// What that is counted in.
    fn gain_measure(&self, problem: &Problem) -> Measure {
        self.measure(problem)
    }

    /// Its own sentence on the simpler model's outcome, in place of the usual one.
    fn own_contrast(&self, _shown: &Shown, _parent: &Outcome) -> Option<String> {
        None
    }

    /// The problem to solve for each p.
    fn with_any_count(&self, problem: &Problem) -> Draft {
        Draft::clone(problem)
    }

    /// Whether the objective of [`Self::with_any_count`] is another figure than this model's own.
    fn curve_has_other_measure(&self, _model: &Model) -> bool {
        false
    }

    /// Its own tabs, which come before those of every model.
    fn tabs(&self, _model: &Model) -> Vec<Tab> {
        Vec::new()
    }

    /// Its own tools.
    fn tools(&self) -> &'static [Tool] {
        &[]
    }

    /// What the lasso makes of the sites in it, in words, and how.
    fn lassoes(&self) -> (&'static str, fn(&mut Draft, Vec<usize>)) {
        ("Lasso a hedge set", |draft, sites| draft.model.hedge_sets.push(sites))
    }

    /// What it offers to do with the sites that the user has failed.
    fn outage_actions(&self, _store: Store) -> AnyView {
        ().into_any()
    }

    /// The numbers of a site that can be edited under it. Demand is the first.
    fn site_values(&self) -> &'static [SiteValue] {
        &[DEMAND, FIXED_COST, RADIUS, DEMAND_PROBABILITY, FAILURE_PROBABILITY]
    }

    /// Whether each customer divides its demand among all stores, so that none is served by one alone.
    fn has_rivals(&self) -> bool {
        false
    }

    /// What the brush paints.
    fn painted_value(&self) -> Option<SiteValue> {
        None
    }

    /// What it adds to the selected site's card.
    fn site_card(&self, _store: Store, _site: usize) -> Vec<AnyView> {
        Vec::new()
    }

    /// The part of a site's data that this model alone uses, for its tooltip.
    fn site_fact(&self, _problem: &Problem, _site: usize) -> Option<String> {
        None
    }

    /// A sentence on how a site fares, for its card and its tooltip.
    fn site_note(&self, _shown: &Shown, _site: usize) -> Option<String> {
        None
    }

    /// Whether the map draws neighbourhoods, and lets them be dragged.
    fn shows_neighbourhoods(&self) -> bool {
        false
    }

    /// Whether each site is a pie of its chance of calling, rather than a dot sized by demand.
    fn shows_chances_of_calling(&self) -> bool {
        false
    }

    /// Draws under the customers.
    fn underlay(&self, _painter: &mut Painter) {}

    /// Draws over the DCs.
    fn overlay(&self, _painter: &mut Painter) {}

    /// Explains what those two draw.
    fn legend(&self, _scene: &Scene, _legend: &mut Legend) {}
}
