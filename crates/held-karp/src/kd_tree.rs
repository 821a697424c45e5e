//! Nested boxes round the cities.
//!
//! `tsp-core`'s tree is private, and may only guide a search. This one gives true lower bounds on
//! costs, and counts its work so that a limited bound repeats exactly.

use crate::limits::{Meter, Stopped};
use std::ops::Range;
use tsp_core::{City, Cost, Space};

const LEAF: usize = 8;
const WORK_PER_SPLIT_POINT: usize = 20;

/// A box of the tree. Its halves are the cells `2 * index` and `2 * index + 1`.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub index: usize,
    start: usize,
    end: usize,
}

impl Cell {
    /// The places of its cities in the tree's order.
    pub fn places(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn halves(self) -> Option<[Self; 2]> {
        let Self { index, start, end } = self;
        let middle = start.midpoint(end);
        (end - start > LEAF).then_some([
            Self { index: 2 * index, start, end: middle },
            Self { index: 2 * index + 1, start: middle, end },
        ])
    }
}

#[derive(Clone, Copy)]
struct Site {
    point: [f64; 3],
    city: City,
}

pub(crate) struct KdTree<'a> {
    space: Space<'a>,
    sites: Vec<Site>,
    /// The lowest and the highest corner of each cell.
    corners: Vec<[[f64; 3]; 2]>,
}

impl<'a> KdTree<'a> {
    /// The first of the cities keeps its place, and lies in no cell.
    pub fn new(space: Space<'a>, cities: &[City], meter: &mut Meter) -> Result<Self, Stopped> {
        let site = |&city| meter.spend(10).map(|()| Site { point: space.point(city), city });
        let sites = cities.iter().map(site).collect::<Result<_, _>>()?;
        let corners = vec![[[0.0; 3]; 2]; 2 * cities.len().div_ceil(LEAF).next_power_of_two()];
        let mut tree = Self { space, sites, corners };
        tree.split(tree.root(), meter)?;
        Ok(tree)
    }

    fn split(&mut self, cell: Cell, meter: &mut Meter) -> Result<(), Stopped> {
        let sites = &mut self.sites[cell.places()];
        meter.spend(WORK_PER_SPLIT_POINT * sites.len())?;
        let (mut low, mut high) = (sites[0].point, sites[0].point);
        for site in sites.iter() {
            low = [0, 1, 2].map(|axis| low[axis].min(site.point[axis]));
            high = [0, 1, 2].map(|axis| high[axis].max(site.point[axis]));
        }
        self.corners[cell.index] = [low, high];
        let Some(halves) = cell.halves() else {
            // The order must not depend on how the standard library selects.
            sites.sort_unstable_by_key(|site| site.city);
            return Ok(());
        };
        let side = |axis: usize| high[axis] - low[axis];
        let axis = (0..3).max_by(|&a, &b| side(a).total_cmp(&side(b))).unwrap_or(0);
        sites.select_nth_unstable_by(halves[0].places().len(), |a, b| {
            a.point[axis].total_cmp(&b.point[axis]).then(a.city.cmp(&b.city))
        });
        halves.into_iter().try_for_each(|half| self.split(half, meter))
    }

    pub fn root(&self) -> Cell {
        Cell { index: 1, start: 1, end: self.sites.len() }
    }

    /// One more than the highest index of a cell.
    pub fn cells(&self) -> usize {
        self.corners.len()
    }

    /// The cities, near ones together.
    pub fn order(&self) -> Vec<City> {
        self.sites.iter().map(|site| site.city).collect()
    }

    /// No edge from the city at `place` into `cell` costs less.
    #[inline]
    pub fn least_cost(&self, place: usize, cell: Cell) -> Cost {
        let ([low, high], point) = (&self.corners[cell.index], &self.sites[place].point);
        let gap = |axis: usize| (low[axis] - point[axis]).max(point[axis] - high[axis]).max(0.0);
        self.space.least_cost([gap(0), gap(1), gap(2)])
    }
}
