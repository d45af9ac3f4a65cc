//! A curve worked out by two workers, which its listener hears as one.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use sitelab::TradeoffPoint;
use sitelab::internal::protocol::{Reply, Task};
use sitelab::internal::{is_safer, splitting_risk};

use super::pool::{self, Lane, Search, Ticket};

type Listener = Box<dyn Fn(Reply)>;

/// Shares out the task if it can be shared, and a second worker can be spared.
pub fn submit(search: Search, listener: Listener) -> Rc<dyn Any> {
    match search.task {
        _ if !pool::can_spare_worker(&search.problem) => pool::submit(Lane::Long, search, listener),
        Task::Sweep { fewest, most, step } if fewest + step <= most => {
            let tasks = [fewest, fewest + step].map(|fewest| Task::Sweep { fewest, most, step: 2 * step });
            side_by_side(&search, tasks, listener)
        }
        Task::Tradeoff => Stretches::start(search, listener),
        _ => pool::submit(Lane::Long, search, listener),
    }
}

/// The work ends when both tasks have finished, or either has failed.
fn side_by_side(search: &Search, tasks: [Task; 2], listener: Listener) -> Rc<dyn Any> {
    let (listener, unfinished) = (Rc::new(listener), Rc::new(Cell::new(tasks.len())));
    Rc::new(tasks.map(|task| {
        let (listener, unfinished) = (listener.clone(), unfinished.clone());
        let hear = move |reply| {
            let before = unfinished.get();
            match reply {
                _ if before == 0 => return,
                Reply::Finished if before > 1 => return unfinished.set(before - 1),
                Reply::Finished | Reply::Refused(_) | Reply::Died => unfinished.set(0),
                _ => {}
            }
            listener(reply);
        };
        pool::submit(Lane::Long, Search { task, ..search.clone() }, Box::new(hear))
    }))
}

/// A trade-off, traced from its cheap end and from its middle. The safer stretch is held back until the cheaper one
/// reaches it, so the points still come in order, and with no gap.
struct Stretches {
    search: Search,
    listener: Listener,
    sketch: RefCell<Vec<TradeoffPoint>>,
    /// The risk at which the safer stretch begins, once it has.
    middle: Cell<Option<f64>>,
    /// The risk of the cheaper stretch's last point, once they have met.
    met_at: Cell<Option<f64>>,
    held_back: RefCell<Vec<Reply>>,
    cheaper: RefCell<Option<Rc<Ticket>>>,
    safer: RefCell<Option<Rc<Ticket>>>,
}

impl Stretches {
    fn start(search: Search, listener: Listener) -> Rc<Self> {
        let (sketch, middle, met_at, held_back, cheaper, safer) = Default::default();
        let this = Rc::new(Self { search, listener, sketch, middle, met_at, held_back, cheaper, safer });
        this.cheaper.replace(Some(this.trace(Task::Tradeoff, Self::hear_cheaper)));
        this
    }

    fn trace(self: &Rc<Self>, task: Task, hear: fn(&Rc<Self>, Reply)) -> Rc<Ticket> {
        let this: Weak<Self> = Rc::downgrade(self);
        let listener = move |reply| _ = this.upgrade().map(|this| hear(&this, reply));
        pool::submit(Lane::Long, Search { task, ..self.search.clone() }, Box::new(listener))
    }

    fn hear_cheaper(self: &Rc<Self>, reply: Reply) {
        match &reply {
            Reply::Sketch(points) => self.sketch.borrow_mut().clone_from(points),
            Reply::Point(point) => match self.middle.get() {
                Some(middle) if point.risk <= middle => self.met_at.set(Some(point.risk)),
                Some(_) => {}
                None => self.begin_safer(point),
            },
            Reply::Finished | Reply::Refused(_) | Reply::Died => drop(self.safer.take()),
            _ => {}
        }
        (self.listener)(reply);
        if self.met_at.get().is_some() {
            self.cheaper.take();
            self.held_back.take().into_iter().for_each(|reply| self.hear_safer(reply));
        }
    }

    fn begin_safer(self: &Rc<Self>, cheapest: &TradeoffPoint) {
        self.middle.set(splitting_risk(&self.search.problem, cheapest, &self.sketch.borrow()));
        self.safer.replace(self.middle.get().map(|risk| self.trace(Task::TradeoffFrom(risk), Self::hear_safer)));
    }

    fn hear_safer(self: &Rc<Self>, reply: Reply) {
        match (self.met_at.get(), reply) {
            (None, reply) => self.held_back.borrow_mut().push(reply),
            (Some(risk), Reply::Point(point)) if !is_safer(point.risk, risk) => {}
            (Some(_), reply) => (self.listener)(reply),
        }
    }
}
