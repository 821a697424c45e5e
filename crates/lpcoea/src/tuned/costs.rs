//! A table of costs that stays in the cache: half a matrix, at 16 bits an entry.

use tsp_core::{City, Cost, Distance};

/// Above this size the table leaves the cache all the same.
const MOST_CITIES: usize = 1024;

pub(super) struct CostTable {
    /// Each cost less the least, which cancels out of an inversion's delta. The entry of cities
    /// `a > b` is at `a * (a - 1) / 2 + b`. One more at the end lets the last be read in 32 bits.
    pub(super) entries: Vec<u16>,
    /// If not, the costs span more than 16 bits, and the entries are their leading ones.
    pub(super) is_exact: bool,
}

impl CostTable {
    pub(super) fn new(distance: impl Distance) -> Option<Self> {
        let cities = Some(distance.cities()).filter(|&cities| cities <= MOST_CITIES)? as City;
        let costs = (0..cities).flat_map(|a| (0..a).map(move |b| distance.cost(a, b)));
        Self::of(&costs.collect::<Vec<_>>())
    }

    fn of(costs: &[Cost]) -> Option<Self> {
        let (least, most) = (*costs.iter().min()?, *costs.iter().max()?);
        let shift = (u64::BITS - most.abs_diff(least).leading_zeros()).saturating_sub(u16::BITS);
        let entries = costs.iter().map(|cost| (cost.abs_diff(least) >> shift) as u16);
        Some(Self { entries: entries.chain([0]).collect(), is_exact: shift == 0 })
    }

    /// The entry of two different cities.
    #[inline]
    pub(super) fn entry(&self, a: City, b: City) -> Cost {
        let (row, column) = (a.max(b) as usize, a.min(b) as usize);
        self.entries[row * (row - 1) / 2 + column].into()
    }
}
