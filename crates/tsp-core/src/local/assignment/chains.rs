//! Dijkstra's search for the cheapest chain of changes: a city takes another's successor, that one
//! takes a third's, and so on, until one takes a city that nobody enters.

use super::{Assignment, Entry, IsSpent, NONE, Shortlist, Spent, spend};
use crate::{City, Cost};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// From profiles on matrices of 800 and 3,000 cities. Most of it is the frontier's.
const WORK_PER_SHORTLIST: usize = 300;

/// The edges by which a chain is extended.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Shortlist,
    All,
}

pub(super) struct Chains {
    /// For each city, the length of the best chain that takes it, and which city takes it at what cost.
    lengths: Vec<Cost>,
    last_edges: Vec<(City, Cost)>,
    reached: Vec<City>,
    /// With [`Reach::Shortlist`], a city that was taken. With [`Reach::All`], a city whose edges
    /// beyond its shortlist are still to be tried, and the least length that they can give.
    frontier: BinaryHeap<Reverse<(Cost, Reach, City)>>,
    /// Only shorter chains are of interest.
    limit: Cost,
    /// The last city of the best whole chain.
    end: Option<City>,
}

impl Chains {
    pub(super) fn new(cities: usize) -> Self {
        Self {
            lengths: vec![Cost::MAX; cities],
            last_edges: vec![(NONE, 0); cities],
            reached: vec![],
            frontier: BinaryHeap::new(),
            limit: Cost::MAX,
            end: None,
        }
    }

    fn reset(&mut self, limit: Cost) {
        for city in self.reached.drain(..) {
            self.lengths[city as usize] = Cost::MAX;
        }
        self.frontier.clear();
        (self.limit, self.end) = (limit, None);
    }

    #[inline]
    fn arrive(&mut self, city: City, length: Cost, last_edge: (City, Cost), is_free: bool) {
        if std::mem::replace(&mut self.lengths[city as usize], length) == Cost::MAX {
            self.reached.push(city);
        }
        self.last_edges[city as usize] = last_edge;
        if is_free {
            (self.limit, self.end) = (length, Some(city));
        } else {
            self.frontier.push(Reverse((length, Reach::Shortlist, city)));
        }
    }
}

impl Assignment<'_> {
    /// The length, prices included, of the cheapest chain that gives `start` a successor, if that is
    /// below `limit`.
    pub(super) fn find_chain(
        &mut self,
        start: City,
        limit: Cost,
        renews_shortlists: bool,
        is_spent: IsSpent,
    ) -> Result<Option<Cost>, Spent> {
        self.chains.reset(limit);
        spend(self.extend(start, 0, Reach::Shortlist), is_spent)?;
        while let Some(Reverse((length, reach, city))) = self.chains.frontier.pop()
            && length < self.chains.limit
        {
            if reach == Reach::All {
                let before = length - self.shortlists[city as usize].floor;
                spend(self.extend(city, before, Reach::All), is_spent)?;
                if renews_shortlists {
                    self.renew_shortlist(city, is_spent)?;
                }
            } else if length == self.chains.lengths[city as usize] {
                let Entry { from, cost, price } = self.entries[city as usize];
                spend(self.extend(from, length - cost - price, Reach::Shortlist), is_spent)?;
            }
        }
        Ok(self.chains.end.map(|_| self.chains.limit))
    }

    /// Extends a chain of length `before` by the edges from a city. Returns the work.
    fn extend(&mut self, from: City, before: Cost, reach: Reach) -> usize {
        let Self { chains, entries, is_kept, .. } = self;
        let banned = &self.banned[from as usize];
        let mut offer = |to: City, cost: Cost| {
            let entry = &entries[to as usize];
            let length = before + cost + entry.price;
            let is_shorter = length < chains.limit.min(chains.lengths[to as usize]);
            if is_shorter && !is_kept[to as usize] && !banned.contains(&to) {
                chains.arrive(to, length, (from, cost), entry.from == NONE);
            }
        };
        if reach == Reach::All {
            return self.edges.scan(from, offer);
        }
        let Shortlist { edges, floor } = &self.shortlists[from as usize];
        edges.iter().for_each(|edge| offer(edge.city, edge.cost));
        if *floor < Cost::MAX && before + floor < chains.limit {
            chains.frontier.push(Reverse((before + floor, Reach::All, from)));
        }
        WORK_PER_SHORTLIST
    }

    /// Makes the changes of the chain that was just found. Each city that a shorter chain reaches
    /// gets dearer by the difference, so that every city's successor is again its cheapest.
    pub(super) fn follow_chain(&mut self, start: City) {
        let Self { chains, entries, successors, history, .. } = self;
        for &city in &chains.reached {
            let rise = chains.limit - chains.lengths[city as usize];
            if rise > 0 {
                history.push((city, entries[city as usize]));
                entries[city as usize].price += rise;
            }
        }
        let mut taken = chains.end;
        while let Some(city) = taken {
            let (from, cost) = chains.last_edges[city as usize];
            let entry = &mut entries[city as usize];
            history.push((city, *entry));
            (entry.from, entry.cost) = (from, cost);
            let former = std::mem::replace(&mut successors[from as usize], city);
            taken = if from == start { None } else { Some(former) };
        }
    }
}
