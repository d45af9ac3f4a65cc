//! Tells whoever watches a branch and bound what becomes of each node.

use super::{Decision, Fate, Node, NodeReport, Relaxation, Search, SiteBounds, Step};

pub struct Tracer {
    /// The root's, before any fixing. Absent where the search does not branch, and so has no tree to show.
    pins: Option<SiteBounds>,
}

impl Tracer {
    pub fn new(pins: Option<SiteBounds>) -> Self {
        Self { pins }
    }

    /// `relaxed` holds the sites that the node's relaxation opened, if it was solved.
    pub fn finish<R: Relaxation>(
        &self,
        (node, relaxed): (&Node<R::Region>, &[usize]),
        fate: Fate,
        children: &[Node<R::Region>],
        search: &Search,
    ) {
        let Some(pins) = &self.pins else { return };
        search.step(|| {
            let child = |(index, child): (usize, &Node<R::Region>)| NodeReport {
                origin: Some((node.number, decision::<R>(node, child, index == 0))),
                ..report(pins, child, Fate::Waiting)
            };
            let nodes = [report(pins, node, fate)].into_iter().chain(children.iter().enumerate().map(child)).collect();
            let open = if relaxed.is_empty() { node.site_bounds.required() } else { relaxed.to_vec() };
            Step { nodes, ..Step::new(if fate == Fate::Branched { "Branch" } else { "Prune" }, &open) }
        });
    }
}

fn report<Region>(pins: &SiteBounds, node: &Node<Region>, fate: Fate) -> NodeReport {
    let (own, sites) = (&node.site_bounds, 0..pins.sites());
    NodeReport {
        number: node.number,
        origin: None,
        bound: Some(node.bound).filter(|bound| bound.is_finite()),
        fate,
        fixed_open: sites.clone().filter(|&site| own.must_open(site) && !pins.must_open(site)).collect(),
        fixed_closed: sites.filter(|&site| !own.may_open(site) && pins.may_open(site)).collect(),
    }
}

fn decision<R: Relaxation>(parent: &Node<R::Region>, child: &Node<R::Region>, is_first: bool) -> Decision {
    let (old, new) = (&parent.site_bounds, &child.site_bounds);
    let on_site = |site: usize| {
        let more = (new.lower[site] > old.lower[site]).then(|| Decision::AtLeast { site, facilities: new.lower[site] });
        more.or((new.upper[site] < old.upper[site]).then(|| Decision::AtMost { site, facilities: new.upper[site] }))
    };
    (0..old.sites()).find_map(on_site).unwrap_or_else(|| R::decision(&parent.region, &child.region, is_first))
}
