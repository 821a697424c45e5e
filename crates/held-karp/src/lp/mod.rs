//! A small linear programme with whole coefficients, which grows and shrinks between solves.
//!
//! It only suggests duals. Nothing that it says is believed until it has been checked in integers.

mod basis;
mod inverse;
mod pivot;
mod solve;
mod step;

use basis::{Basis, Id, Matrix, Variable};
pub(crate) use inverse::Entry;

/// A cost in fixed point, with [`ONE`] to the unit.
pub(crate) type Fine = i128;
pub(crate) const ONE: Fine = 1 << 32;
/// No dual is larger, so that sums of them cannot overflow.
pub(crate) const MAX_DUAL: Fine = ONE << 64;

/// Minimises the cost of columns between 0 and 1, with the sum of each row between two bounds.
#[derive(Default)]
pub(crate) struct Lp {
    matrix: Matrix,
    basis: Basis,
    costs: Vec<Fine>,
    duals: Vec<Fine>,
}

impl Lp {
    pub fn duals(&self) -> &[Fine] {
        &self.duals
    }

    pub fn value(&self, column: usize) -> f64 {
        self.basis.columns[column].value
    }

    pub fn is_basic(&self, column: usize) -> bool {
        self.basis.columns[column].is_basic
    }

    /// Whether the solution would stay optimal without this row.
    pub fn is_idle(&self, row: usize) -> bool {
        self.basis.slacks[row].is_basic
    }

    /// Holds a column at 0 or 1, or frees it.
    pub fn hold(&mut self, column: usize, value: Option<bool>) {
        let variable = &mut self.basis.columns[column];
        variable.low = value.map_or(0.0, f64::from);
        variable.high = value.map_or(1.0, f64::from);
    }

    pub fn add_column(&mut self, cost: Fine, entries: Vec<Entry>) {
        let index = self.costs.len();
        entries.iter().for_each(|e| self.matrix.rows[e.index].push(Entry { index, ..*e }));
        self.matrix.columns.push(entries);
        self.costs.push(cost);
        let free = Variable { low: 0.0, high: 1.0, value: 0.0, reduced_cost: 0.0, is_basic: false };
        self.basis.columns.push(free);
    }

    pub fn add_row(&mut self, low: f64, high: f64, entries: Vec<Entry>) {
        let Self { matrix, basis, duals, .. } = self;
        let index = duals.len();
        let mut full = vec![0.0; matrix.columns.len()];
        for entry in &entries {
            matrix.columns[entry.index].push(Entry { index, ..*entry });
            full[entry.index] = entry.value;
        }
        let at = |id: &Id| if let Id::Column(column) = *id { full[column] } else { 0.0 };
        basis.inverse.push(&inverse::sparse(&basis.places.iter().map(at).collect::<Vec<_>>()));
        let value = entries.iter().map(|e| e.value * basis.columns[e.index].value).sum();
        basis.slacks.push(Variable { low, high, value, reduced_cost: 0.0, is_basic: true });
        basis.places.push(Id::Slack(index));
        matrix.rows.push(entries);
        duals.push(0);
    }

    /// Removes an idle row. The last row takes its number.
    pub fn swap_remove_row(&mut self, row: usize) {
        let Self { matrix, basis, duals, .. } = self;
        let place = basis.places.iter().position(|&id| id == Id::Slack(row));
        let place = place.expect("the slack of an idle row is basic");
        basis.inverse.swap_remove(row, place);
        basis.places.swap_remove(place);
        basis.slacks.swap_remove(row);
        duals.swap_remove(row);
        swap_remove_line(&mut matrix.rows, &mut matrix.columns, row);
        self.rename(Id::Slack(self.duals.len()), Id::Slack(row));
    }

    /// Removes a column that is not basic. The last column takes its number.
    pub fn swap_remove_column(&mut self, column: usize) {
        self.basis.columns.swap_remove(column);
        self.costs.swap_remove(column);
        swap_remove_line(&mut self.matrix.columns, &mut self.matrix.rows, column);
        self.rename(Id::Column(self.costs.len()), Id::Column(column));
    }

    fn rename(&mut self, old: Id, new: Id) {
        self.basis.places.iter_mut().filter(|id| **id == old).for_each(|id| *id = new);
    }
}

/// Removes a row or a column, and its entries from the lines that cross it.
fn swap_remove_line(lines: &mut Vec<Vec<Entry>>, crossing: &mut [Vec<Entry>], line: usize) {
    for entry in lines.swap_remove(line) {
        crossing[entry.index].retain(|entry| entry.index != line);
    }
    for moved in lines.get(line).into_iter().flatten() {
        let entries = crossing[moved.index].iter_mut();
        entries.filter(|entry| entry.index == lines.len()).for_each(|entry| entry.index = line);
    }
}
