//! What a table of distances says, before it is known which of its sides are the customers.

use std::collections::HashMap;

use crate::formats::import::vocabulary::{self as lists, has, has_any, key};
use crate::problem::{Invalid, MAX_TABLED_SITES};

pub struct Routes {
    pub name: String,
    /// The rows or origins, then the columns or destinations.
    pub sides: [Side; 2],
    /// NaN where the table says nothing, and infinite where it says that there is no route.
    pub distances: Vec<Vec<f64>>,
    pub unit: Option<String>,
    pub is_list: bool,
}

#[derive(Default)]
pub struct Side {
    /// The words of its heading.
    pub heading: String,
    /// Each way in which the table names these places, the most readable first.
    pub labels: Vec<Vec<String>>,
    /// Whether the table has no names for them, so that they were numbered.
    pub is_unnamed: bool,
    pub demands: Option<Vec<f64>>,
    pub costs: Option<Vec<f64>>,
}

impl Side {
    pub fn numbered(count: usize) -> Self {
        Self {
            labels: vec![(1..=count).map(|number| number.to_string()).collect()],
            is_unnamed: true,
            ..Self::default()
        }
    }

    pub fn names(&self) -> &[String] {
        &self.labels[0]
    }

    pub fn count(&self) -> usize {
        self.names().len()
    }

    /// Above 0 for customers, and below for candidates.
    fn leaning(&self) -> i32 {
        let by_heading = match has(&self.heading, lists::FACILITY) {
            true => -2,
            false => 2 * i32::from(has_any(&self.heading, &[lists::CUSTOMER, lists::OUTLET, "incident"])),
        };
        by_heading + 3 * (i32::from(self.demands.is_some()) - i32::from(self.costs.is_some()))
    }
}

impl Routes {
    /// The side that headings, demands or costs show to be the customers.
    pub fn customer_side(&self) -> Option<usize> {
        let [first, second] = self.sides.each_ref().map(Side::leaning);
        (first != second).then_some(usize::from(second > first))
    }

    pub fn transpose(&mut self) {
        let column = |column: usize| self.distances.iter().map(|row| row[column]).collect();
        self.distances = (0..self.sides[1].count()).map(column).collect();
        self.sides.swap(0, 1);
    }

    /// The row and the column of each name that is on both sides.
    pub fn shared(&self) -> Vec<[usize; 2]> {
        let [rows, columns] =
            self.sides.each_ref().map(|side| side.names().iter().map(|name| key(name)).collect::<Vec<_>>());
        if rows == columns {
            return (0..rows.len()).map(|place| [place; 2]).collect();
        }
        let columns: HashMap<&String, usize> = columns.iter().zip(0..).collect();
        rows.iter().enumerate().filter_map(|(row, name)| Some([row, *columns.get(name)?])).collect()
    }
}

pub fn check_size(table: &str, counts: [usize; 2]) -> Result<(), Invalid> {
    if counts.contains(&0) {
        return Err(Invalid::new(table, "has no distances: it needs names along its top and down its side"));
    }
    if counts.iter().any(|&count| count > MAX_TABLED_SITES) {
        return Err(Invalid::new(table, "names more sites than the limit of 5,000"));
    }
    Ok(())
}
