//! Checks on the metric and its table.

use super::range::{self, Range};
use crate::problem::{Invalid, Metric, MetricKind};

pub fn check(metric: &Metric, sites: usize) -> Result<(), Invalid> {
    Range::Positive.check_if_given(metric.earth_radius, || "metric.earth_radius".into())?;
    range::norm(metric.norm, || "metric.norm".into())?;
    Range::Positive.check(metric.circuity, || "metric.circuity".into())?;
    let is_table = metric.kind == MetricKind::Matrix;
    for (field, is_given) in [("circuity", metric.circuity != 1.0), ("rounding", metric.rounding.is_some())] {
        if is_table && is_given {
            let complaint = "applies to great-circle and planar distances, but these come from a table";
            return Err(Invalid::new(format!("metric.{field}"), complaint));
        }
    }
    let rows = listed("rows", metric.rows.as_deref(), sites)?;
    let columns = listed("columns", metric.columns.as_deref(), sites)?;
    match &metric.distances {
        Some(distances) => table(distances, rows, columns),
        None if is_table => {
            Err(Invalid::new("metric.distances", "is missing: a matrix metric needs a row for each site"))
        }
        None => Ok(()),
    }
}

/// How many sites a side of the table stands for, and what to call them.
type Side = (usize, String);

fn listed(field: &str, list: Option<&[usize]>, sites: usize) -> Result<Side, Invalid> {
    let Some(list) = list else { return Ok((sites, "sites".to_owned())) };
    let mut is_listed = vec![false; sites];
    for (index, &site) in list.iter().enumerate() {
        let complaint = match is_listed.get_mut(site).map(|is_listed| std::mem::replace(is_listed, true)) {
            Some(false) => continue,
            Some(true) => format!("is {site}, but that site is listed already"),
            None => format!("is {site}, but a site's index must be from 0 to {}", sites - 1),
        };
        return Err(Invalid::new(format!("metric.{field}[{index}]"), complaint));
    }
    Ok((list.len(), format!("sites in metric.{field}")))
}

fn table(distances: &[Vec<f64>], (rows, row_sites): Side, (columns, column_sites): Side) -> Result<(), Invalid> {
    if distances.len() != rows {
        let complaint = format!("has {} rows, but needs one for each of the {rows} {row_sites}", distances.len());
        return Err(Invalid::new("metric.distances", complaint));
    }
    for (index, row) in distances.iter().enumerate() {
        if row.len() != columns {
            let complaint = format!("has {} values, but needs one for each of the {columns} {column_sites}", row.len());
            return Err(Invalid::new(format!("metric.distances[{index}]"), complaint));
        }
        for (column, &distance) in row.iter().enumerate().filter(|(_, distance)| **distance != f64::INFINITY) {
            Range::NotNegative.check(distance, || format!("metric.distances[{index}][{column}]"))?;
        }
    }
    Ok(())
}
