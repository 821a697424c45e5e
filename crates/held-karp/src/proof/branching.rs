//! How a branch is split in two.

use super::branch::{Branch, Column};
use super::relaxation::Relaxation;
use crate::cuts::EPSILON;
use crate::limits::{Meter, Stopped};

impl Relaxation {
    /// The halves of the branch without and with some edge. `None` only if it leaves no edge open.
    pub fn split(&mut self, gap: f64, meter: &mut Meter) -> Result<Option<[Branch; 2]>, Stopped> {
        let Some(column) = self.strongest_column(gap, meter)?.or_else(|| self.open_column()) else { return Ok(None) };
        self.retire_cuts(0);
        Ok(Some([false, true].map(|is_used| {
            let mut half = self.branch.clone();
            half.columns[column].held = Some(is_used);
            half
        })))
    }

    /// Strong branching: of the edges nearest to a half, the one that lifts both halves most, up to `gap`.
    fn strongest_column(&mut self, gap: f64, meter: &mut Meter) -> Result<Option<usize>, Stopped> {
        let mut candidates: Vec<usize> = self.fractional().collect();
        let distance = |column: &usize| (self.values[*column] - 0.5).abs();
        candidates.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        for (edges, pivots) in [(tune!("E1", 100.0), 1.0), (tune!("E2", 20.0), tune!("P2", 10.0)), (tune!("E3", 4.0), tune!("P3", 50.0))] {
            let mut scored = vec![];
            for column in candidates.into_iter().take(edges as usize) {
                let mut score = 1.0;
                for value in [false, true] {
                    score *= self.lp.probe(column, value, pivots as usize, gap, meter)? + EPSILON * gap;
                }
                scored.push((score, column));
            }
            scored.sort_by(|a, b| b.0.total_cmp(&a.0));
            candidates = scored.into_iter().map(|(_, column)| column).collect();
        }
        Ok(candidates.first().copied())
    }

    /// The column of some edge that the branch leaves open, if there is any.
    fn open_column(&mut self) -> Option<usize> {
        let open = self.solution().enumerate().filter(|(_, (column, _))| column.held.is_none());
        let fullest = open.max_by(|(_, a), (_, b)| a.1.total_cmp(&b.1)).map(|(index, _)| index);
        fullest.or_else(|| {
            let edge = self.branch.outside().next()?;
            let index = self.branch.columns.partition_point(|column| column.edge < edge);
            self.branch.columns.insert(index, Column::new(edge));
            Some(index)
        })
    }
}
