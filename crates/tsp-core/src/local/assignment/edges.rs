//! The edges that a cover may use, and the cheapest few from each city.

use super::Entry;
use crate::{Candidate, City, Cost, Distance, Instance, with_distance};

/// The work of looking at an edge, from profiles. A sparse instance has to search for its cost.
const WORK_PER_EDGE: usize = 4;
const WORK_PER_LISTED_EDGE: usize = 15;

#[derive(Clone, Copy)]
pub(super) struct Edges<'a> {
    instance: &'a Instance,
    dearest: Cost,
}

impl<'a> Edges<'a> {
    pub(super) fn new(instance: &'a Instance, dearest: Cost) -> Self {
        let dearest = instance.missing.map_or(dearest, |missing| dearest.min(missing - 1));
        Self { instance, dearest }
    }

    pub(super) fn cost(self, from: City, to: City) -> Option<Cost> {
        Some(self.instance.cost(from, to)).filter(|&cost| cost <= self.dearest)
    }

    /// Visits the edges from a city, and returns the work. Each city starts at another place, so
    /// that equal rows do not all favour the same edges.
    #[inline]
    pub(super) fn scan(self, from: City, mut visit: impl FnMut(City, Cost)) -> usize {
        let Self { instance, dearest } = self;
        let mut offer = |to, cost| {
            if cost <= dearest {
                visit(to, cost);
            }
        };
        if let Some(sparse) = instance.sparse() {
            sparse.list(from).iter().for_each(|&to| offer(to, sparse.cost(from, to)));
            return WORK_PER_LISTED_EDGE * sparse.list(from).len();
        }
        with_distance!(instance, |d| {
            for range in [from + 1..instance.cities() as City, 0..from] {
                range.for_each(|to| offer(to, d.cost(from, to)));
            }
        });
        WORK_PER_EDGE * instance.cities()
    }
}

/// A city's cheapest edges, prices included. They save most scans of all its edges.
#[derive(Clone, Default)]
pub(super) struct Shortlist {
    pub(super) edges: Vec<Candidate>,
    /// No other edge is cheaper than this. That stays true, since prices only rise.
    pub(super) floor: Cost,
}

impl Shortlist {
    /// Becomes the `count` cheapest edges from a city, and returns the work.
    pub(super) fn renew(
        &mut self,
        all: Edges,
        from: City,
        count: usize,
        entries: &[Entry],
    ) -> usize {
        let priced = |edge: &Candidate| edge.cost + entries[edge.city as usize].price;
        // Drops all but the cheapest, and returns the new floor. Of equal edges the earlier stay.
        let trim = |edges: &mut Vec<Candidate>| {
            edges.sort_by_key(priced);
            let floor = priced(&edges[count]);
            edges.truncate(count);
            floor
        };
        let (edges, mut floor) = (&mut self.edges, Cost::MAX);
        edges.clear();
        let work = all.scan(from, |city, cost| {
            let edge = Candidate { city, cost };
            if priced(&edge) < floor {
                edges.push(edge);
                if edges.len() > 2 * count {
                    floor = trim(edges);
                }
            }
        });
        self.floor = if edges.len() > count { trim(edges) } else { floor };
        work
    }
}
