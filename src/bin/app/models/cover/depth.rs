//! Coverage against p, and how many facilities cover each customer.

use leptos::prelude::*;

use crate::charts::{Axis, Chart, Plot};
use crate::drawer::against_p;
use crate::panels::controls::block;
use crate::state::Store;
use crate::svg::{Xy, fill};
use crate::theme::Theme;

fn draw_depth(store: Store, size: Xy, theme: &'static Theme) -> Option<Plot> {
    let shown = store.shown.get()?;
    let customers: Vec<_> =
        shown.problem.sites.iter().zip(&shown.cover_counts).filter(|(site, _)| site.demand > 0.0).collect();
    let total: f64 = customers.iter().map(|(site, _)| site.demand).sum();
    // For each count: the shares of demand and of sites.
    let mut shares = vec![[0.0; 2]; 1 + *shown.cover_counts.iter().max()?.max(&2)];
    for &(site, &count) in &customers {
        shares[count] = [shares[count][0] + site.demand / total, shares[count][1] + 1.0 / customers.len() as f64];
    }
    let x = Axis::exactly("Facilities within the radius", -0.6, shares.len() as f64 - 0.4).in_whole_numbers();
    let mut plot = Plot::new(size, theme, &x, &Axis::from_zero("Share", shares.iter().flatten().copied()).in_percent());
    for (count, &[demand, sites]) in shares.iter().enumerate() {
        plot.bar([count as f64 - 0.38, count as f64], demand, fill(theme.palette[0], 1.0));
        plot.bar([count as f64, count as f64 + 0.38], sites, fill(theme.palette[1], 1.0));
    }
    plot.key("Of sites", theme.palette[1]);
    plot.key("Of demand", theme.palette[0]);
    Some(plot)
}

pub fn view(store: Store) -> AnyView {
    block(
        "columns",
        vec![
            against_p::chart(store),
            Chart::new("How often covered", move |size, theme| draw_depth(store, size, theme)).view(store),
        ],
    )
}
