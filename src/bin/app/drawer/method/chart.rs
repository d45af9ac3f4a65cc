//! The best plan and the bound, step by step.

use sitelab::Problem;
use sitelab::internal::Step;

use crate::charts::{Axis, Plot};
use crate::svg::{Xy, stroke};
use crate::theme::Theme;
use crate::words;

pub fn draw(problem: &Problem, steps: &[Step], cursor: Option<usize>, size: Xy, theme: &'static Theme) -> Plot {
    let series = |value: fn(&Step) -> Option<f64>| -> Vec<Xy> {
        steps.iter().enumerate().filter_map(|(index, step)| Some([index as f64 + 1.0, value(step)?])).collect()
    };
    let (best, mut bound) = (series(|step| step.best), series(|step| step.bound));
    // The first bound is often a bare 0, which would flatten the rest.
    bound.retain(|point| point[1] != 0.0 || best.last().is_some_and(|last| last[1] == 0.0));
    let y = Axis::around(words::objective_name(problem), best.iter().chain(&bound).map(|point| point[1]));
    let mut plot = Plot::new(size, theme, &Axis::counting("Step", steps.len().max(2)), &y);
    for (points, label, colour) in [(bound, "Bound", theme.palette[1]), (best, "Best plan", theme.accent)] {
        let Some(&last) = points.last() else { continue };
        plot.line(
            points.windows(2).flat_map(|two| [two[0], [two[1][0], two[0][1]]]).chain([last]),
            stroke(colour, 2.2),
        );
        let now = points.iter().find(|point| Some(point[0] as usize - 1) == cursor);
        plot.dot(*now.unwrap_or(&last), 4.5, colour);
        plot.key(label, colour);
    }
    cursor.inspect(|&cursor| plot.rule(0, cursor as f64 + 1.0, theme.muted));
    plot
}
