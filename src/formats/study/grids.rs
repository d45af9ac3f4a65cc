//! The tables that the report and the workbook share.

use super::Books;
use crate::analysis::{Account, Delivery, Ledger, Supply, today};
use crate::formats::naming::unserved_name;
use crate::formats::tables::Cell;

#[derive(Default)]
pub(super) struct Grid {
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
    /// Empty where there is none.
    pub totals: Vec<Cell>,
}

/// A heading, and whether its column adds up.
type Column = (String, bool);

fn listed(heading: &str) -> Column {
    (heading.to_owned(), false)
}

fn summed(heading: &str) -> Column {
    (heading.to_owned(), true)
}

impl Grid {
    /// A column with nothing in it is left out.
    fn totalled(columns: Vec<Column>, mut rows: Vec<Vec<Cell>>) -> Self {
        let is_used: Vec<bool> =
            (0..columns.len()).map(|column| rows.iter().any(|row| row[column] != Cell::Empty)).collect();
        let total = |(column, (_, adds_up)): (usize, &Column)| match column {
            0 => "Total".into(),
            _ if *adds_up => Cell::Number(rows.iter().filter_map(|row| row[column].number()).sum::<f64>() + 0.0),
            _ => Cell::Empty,
        };
        let mut totals = columns.iter().enumerate().map(total).collect();
        for row in rows.iter_mut().chain([&mut totals]) {
            let mut is_used = is_used.iter();
            row.retain(|_| is_used.next() == Some(&true));
        }
        let headings = columns.into_iter().zip(is_used).filter(|(_, is_used)| *is_used);
        Self { headings: headings.map(|(column, _)| column.0).collect(), rows, totals }
    }

    /// How many decimals suit a column's numbers. `None` where they are too small for a fixed number.
    pub fn decimals(&self, column: usize) -> Option<usize> {
        let numbers = || self.rows.iter().filter_map(|row| row.get(column)?.number());
        match numbers().fold(0.0, |largest, number| number.abs().max(largest)) {
            largest if largest >= 1000.0 || numbers().all(|number| number.fract() == 0.0) => Some(0),
            100.0.. => Some(1),
            0.5.. => Some(2),
            _ => None,
        }
    }
}

impl Books<'_> {
    fn name(&self, site: Option<usize>) -> Cell {
        site.map_or(unserved_name(&self.problem), |site| &self.problem.sites[site].name).into()
    }

    fn dc_name(&self, site: Option<usize>) -> Cell {
        site.map_or(unserved_name(&self.problem), |site| &self.dc_names[site]).into()
    }

    fn in_money(&self, heading: &str) -> Column {
        summed(&format!("{heading}, {}", self.problem.currency()))
    }

    fn in_distance(&self, heading: &str) -> Column {
        listed(&format!("{heading}, {}", self.problem.metric.unit()))
    }

    pub fn fate(&self, site: usize) -> Option<&'static str> {
        let Some(before) = &self.study.today else { return self.study.failed.contains(&site).then_some("Down") };
        Some(today::Change::of(site, before, &self.study.plan).label())
    }

    /// A row for each open site, and one for the demand that none serves.
    pub fn dcs(&self, ledger: &Ledger) -> Grid {
        let (is_charged, is_proposed) =
            (self.problem.model.charges_fixed_costs(), std::ptr::eq(ledger, &self.proposed));
        let has_fixed = is_charged || ledger.accounts.iter().any(|account| account.fixed > 0.0);
        let whole: f64 = ledger.deliveries.iter().map(|delivery| delivery.demand).sum();
        let any = |cost: fn(&Account) -> f64| ledger.accounts.iter().any(|account| cost(account) > 0.0);
        let (has_plants, has_handling) = (!ledger.supplies.is_empty(), any(|account| account.handling));
        let row = |site: Option<usize>, account: &Account| {
            let capacity = site.filter(|_| self.problem.model.kind.has_flows());
            let capacity = capacity.and_then(|site| self.problem.sites[site].capacity);
            let others = account.inbound + account.handling;
            vec![
                if is_proposed { self.dc_name(site) } else { self.name(site) },
                site.and_then(|site| self.fate(site)).map_or(Cell::Empty, Cell::from),
                Cell::Count(account.deliveries.len()),
                Cell::Number(account.demand),
                (whole > 0.0).then(|| 100.0 * account.demand / whole).into(),
                capacity.into(),
                capacity.map(|capacity| 100.0 * account.demand / capacity).into(),
                site.and(account.average_distance()).into(),
                Cell::Number(account.transport),
                has_plants.then_some(account.inbound).into(),
                has_handling.then_some(account.handling).into(),
                has_fixed.then_some(account.fixed).into(),
                (is_charged || has_plants || has_handling)
                    .then_some(f64::from(is_charged) * account.fixed + account.transport + others)
                    .into(),
            ]
        };
        let mut rows: Vec<_> = ledger.accounts.iter().map(|account| row(Some(account.site), account)).collect();
        let unserved = Account::of(0, 0.0, ledger.unserved().copied().collect());
        rows.extend((!unserved.deliveries.is_empty()).then(|| row(None, &unserved)));
        let columns = vec![
            listed("DC"),
            listed("Status"),
            // A customer may use one DC in one scenario and another in the next, or several at once.
            ("Customers".to_owned(), ledger.deliveries.len() == ledger.by_customer().len()),
            summed("Demand"),
            summed("Share of demand, %"),
            listed("Capacity"),
            listed("Full, %"),
            self.in_distance("Average distance"),
            self.in_money("Transport cost"),
            self.in_money("From plants"),
            self.in_money("Handling"),
            self.in_money(if is_charged { "Fixed cost" } else { "Fixed cost (not counted)" }),
            self.in_money(if has_plants || has_handling { "In all" } else { "Fixed and transport" }),
        ];
        Grid::totalled(columns, rows)
    }

    pub fn supplies(&self, ledger: &Ledger) -> Grid {
        let row = |&Supply { flow, distance, cost }: &Supply| {
            let numbers = [flow.quantity, distance, cost].map(Cell::Number);
            [flow.from, flow.to].map(|site| self.name(Some(site))).into_iter().chain(numbers).collect()
        };
        let columns = vec![
            listed("Plant"),
            listed("DC"),
            summed("Quantity"),
            self.in_distance("Distance"),
            self.in_money("Transport cost"),
        ];
        Grid::totalled(columns, ledger.supplies.iter().map(row).collect())
    }

    pub fn customers(&self, deliveries: &[Delivery], names_dc: bool) -> Grid {
        let row = |delivery: &Delivery| {
            vec![
                self.name(Some(delivery.customer)),
                if names_dc { self.dc_name(delivery.dc) } else { Cell::Empty },
                Cell::Number(delivery.demand),
                delivery.distance.into(),
                Cell::Number(delivery.cost),
            ]
        };
        let columns = vec![
            listed("Customer"),
            listed("DC"),
            summed("Demand"),
            self.in_distance("Distance"),
            self.in_money("Transport cost"),
        ];
        Grid::totalled(columns, deliveries.iter().map(row).collect())
    }

    /// Customers as they are served today, and under the plan. A list of those who move need not say that they do.
    pub fn before_and_after(&self, customers: &[[Delivery; 2]], all_move: bool) -> Grid {
        let row = |[before, after]: &[Delivery; 2]| {
            vec![
                self.name(Some(before.customer)),
                self.name(before.dc),
                self.dc_name(after.dc),
                if all_move { Cell::Empty } else { Cell::yes_or_no(before.dc != after.dc) },
                Cell::Number(before.demand),
                before.distance.into(),
                after.distance.into(),
                Cell::Number(before.cost),
                Cell::Number(after.cost),
            ]
        };
        let columns = vec![
            listed("Customer"),
            listed("DC today"),
            listed("DC in the plan"),
            listed("Changes DC"),
            summed("Demand"),
            self.in_distance("Distance today"),
            self.in_distance("Distance in the plan"),
            self.in_money("Transport today"),
            self.in_money("Transport in the plan"),
        ];
        Grid::totalled(columns, customers.iter().map(row).collect())
    }
}
