//! The dual simplex method's state, and its pivot.
//!
//! Each row says that its columns, less its slack, sum to zero. Every variable has two finite
//! bounds, so any basis is dual feasible once the others sit at the bounds that their reduced costs
//! favour. No first phase and no primal method is needed.

use super::inverse::{Entry, Inverse, sparse};
use std::ops::{Index, IndexMut};

const PRIMAL_TOLERANCE: f64 = 1e-7;
pub(super) const DUAL_TOLERANCE: f64 = 1e-7;
const SMALLEST_PIVOT: f64 = 1e-7;

/// The coefficients, both by row and by column.
#[derive(Default)]
pub(super) struct Matrix {
    pub rows: Vec<Vec<Entry>>,
    pub columns: Vec<Vec<Entry>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Id {
    Column(usize),
    Slack(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub low: f64,
    pub high: f64,
    pub value: f64,
    pub reduced_cost: f64,
    pub is_basic: bool,
}

#[derive(Clone, Default)]
pub(super) struct Basis {
    pub columns: Vec<Variable>,
    pub slacks: Vec<Variable>,
    /// The basic variable at each place.
    pub places: Vec<Id>,
    pub inverse: Inverse,
}

pub(super) enum Pivot {
    /// The objective rose by this much.
    Gained(f64),
    Optimal,
    /// The objective rises for ever, by `slope` for each `ray` that is added to the duals.
    Infeasible {
        ray: Vec<Entry>,
        slope: f64,
    },
}

/// A variable whose reduced cost falls to zero as the duals move.
struct Breakpoint {
    id: Id,
    rate: f64,
    distance: f64,
}

impl Basis {
    pub fn pivot(&mut self, matrix: &Matrix) -> Pivot {
        let Some(place) = self.steepest_place() else { return Pivot::Optimal };
        let leaving = self[self.places[place]];
        let target = leaving.value.clamp(leaving.low, leaving.high);
        let sign = (leaving.value - target).signum();
        let mut ray = self.inverse.line(place);
        ray.iter_mut().for_each(|entry| entry.value *= sign);
        let rates = self.rates(matrix, &ray);

        // The duals move along the ray for as long as the objective rises. A variable whose
        // reduced cost changes sign on the way flips to its other bound, and lessens the slope.
        let mut breakpoints = self.breakpoints(&rates);
        let mut slope = (leaving.value - target).abs();
        let (mut flipped, mut step, mut gain) = (vec![], 0.0, 0.0);
        let entering = loop {
            self.inverse.work += 5 * breakpoints.len();
            let Some(next) = take_next(&mut breakpoints) else {
                return Pivot::Infeasible { ray, slope };
            };
            gain += slope * (next.distance - step).max(0.0);
            step = next.distance.max(step);
            slope -= next.rate * (self[next.id].high - self[next.id].low);
            if slope <= PRIMAL_TOLERANCE {
                break next.id;
            }
            flipped.push(next.id);
        };
        for &(id, rate) in &rates {
            self[id].reduced_cost -= step * rate;
        }
        self.flip(matrix, &flipped);

        let image = self.image(matrix, entering);
        let leaving = self.places[place];
        let change = (self[leaving].value - target) / image[place];
        self.move_basics(&image, change);
        let value = self[entering].value + change;
        self[entering] = Variable { value, reduced_cost: 0.0, is_basic: true, ..self[entering] };
        let reduced_cost = -sign * step;
        self[leaving] = Variable { value: target, reduced_cost, is_basic: false, ..self[leaving] };
        self.places[place] = entering;
        self.inverse.replace(place, &image);
        Pivot::Gained(gain)
    }

    /// The place whose variable is furthest out of bounds, for the length of its line.
    fn steepest_place(&self) -> Option<usize> {
        let (mut steepest, mut best) = (None, 0.0);
        for (place, (&id, weight)) in self.places.iter().zip(&self.inverse.weights).enumerate() {
            let Variable { low, high, value, .. } = self[id];
            let excess = (low - value).max(value - high);
            if excess > PRIMAL_TOLERANCE && excess * excess > best * weight {
                (steepest, best) = (Some(place), excess * excess / weight);
            }
        }
        steepest
    }

    /// How fast the reduced costs of the variables that can enter fall along a ray.
    fn rates(&mut self, matrix: &Matrix, ray: &[Entry]) -> Vec<(Id, f64)> {
        let mut sums = vec![0.0; self.columns.len()];
        for multiple in ray {
            let row = &matrix.rows[multiple.index];
            row.iter().for_each(|entry| sums[entry.index] += multiple.value * entry.value);
            self.inverse.work += row.len() + 15;
        }
        self.inverse.work += 5 * self.columns.len() + 12 * self.places.len();
        let columns = sparse(&sums).into_iter().map(|e| (Id::Column(e.index), e.value));
        let slacks = ray.iter().map(|e| (Id::Slack(e.index), -e.value));
        let can_enter = |id: Id| !self[id].is_basic && self[id].low < self[id].high;
        columns.chain(slacks).filter(|&(id, _)| can_enter(id)).collect()
    }

    fn breakpoints(&self, rates: &[(Id, f64)]) -> Vec<Breakpoint> {
        let breakpoint = |&(id, rate): &(Id, f64)| {
            let Variable { low, value, reduced_cost, .. } = self[id];
            let inward = if value == low { rate } else { -rate };
            let distance = reduced_cost / rate;
            (inward > SMALLEST_PIVOT).then_some(Breakpoint { id, rate: inward, distance })
        };
        rates.iter().filter_map(breakpoint).collect()
    }

    /// The inverse times a variable's column.
    pub fn image(&mut self, matrix: &Matrix, id: Id) -> Vec<f64> {
        match id {
            Id::Column(column) => self.inverse.times(&matrix.columns[column]),
            Id::Slack(index) => self.inverse.times(&[Entry { index, value: -1.0 }]),
        }
    }

    fn flip(&mut self, matrix: &Matrix, ids: &[Id]) {
        for &id in ids {
            let Variable { low, high, value, .. } = self[id];
            self[id].value = if value == low { high } else { low };
            let image = self.image(matrix, id);
            self.move_basics(&image, self[id].value - value);
        }
    }

    /// Keeps the rows true when a column with this image grows by `change`.
    pub fn move_basics(&mut self, image: &[f64], change: f64) {
        for (place, rate) in image.iter().enumerate() {
            let id = self.places[place];
            self[id].value -= change * rate;
        }
    }
}

/// Harris's rule: of the breakpoints that are first within the tolerance, the largest pivot.
fn take_next(breakpoints: &mut Vec<Breakpoint>) -> Option<Breakpoint> {
    let reaches = breakpoints.iter().map(|point| point.distance + DUAL_TOLERANCE / point.rate);
    let reach = reaches.fold(f64::INFINITY, f64::min);
    let near = breakpoints.iter().enumerate().filter(|(_, point)| point.distance <= reach);
    let (index, _) = near.max_by(|(_, a), (_, b)| a.rate.total_cmp(&b.rate))?;
    Some(breakpoints.swap_remove(index))
}

impl Index<Id> for Basis {
    type Output = Variable;

    #[inline]
    fn index(&self, id: Id) -> &Variable {
        match id {
            Id::Column(column) => &self.columns[column],
            Id::Slack(row) => &self.slacks[row],
        }
    }
}

impl IndexMut<Id> for Basis {
    #[inline]
    fn index_mut(&mut self, id: Id) -> &mut Variable {
        match id {
            Id::Column(column) => &mut self.columns[column],
            Id::Slack(row) => &mut self.slacks[row],
        }
    }
}
