//! Karp's patching: two cycles become one when a city of each takes the other's successor.

use super::{Assignment, IsSpent, Spent, spend};
use crate::{City, Cost};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

impl Assignment<'_> {
    /// The cycles of the cover.
    pub fn cycles(&self) -> Vec<Vec<City>> {
        let (mut cycles, mut is_seen) = (vec![], vec![false; self.successors.len()]);
        for first in 0..self.successors.len() {
            if !is_seen[first] {
                let cycle: Vec<_> = cycle(&self.successors, first as City).collect();
                cycle.iter().for_each(|&city| is_seen[city as usize] = true);
                cycles.push(cycle);
            }
        }
        cycles
    }

    /// A tour that is made from the cover, by patching the smallest cycle to another where that is
    /// cheap, until one is left. `None` if missing edges leave a cycle without a patch.
    pub fn patched(&self, is_spent: IsSpent) -> Result<Option<Vec<City>>, Spent> {
        let mut successors = self.successors.clone();
        let mut entries = self.entries.clone();
        // Each city has the label of its cycle, which is one of that cycle's cities.
        let (mut labels, mut sizes) = (vec![0; entries.len()], vec![0; entries.len()]);
        let mut by_size = BinaryHeap::new();
        for cycle in self.cycles() {
            cycle.iter().for_each(|&city| labels[city as usize] = cycle[0]);
            sizes[cycle[0] as usize] = cycle.len();
            by_size.push(Reverse((cycle.len(), cycle[0])));
        }
        while let Some(Reverse((size, label))) = by_size.pop()
            && size < entries.len()
        {
            if size != sizes[label as usize] {
                continue;
            }
            let members: Vec<_> = cycle(&successors, label).collect();
            // The best patch replaces a→b and c→d by a→d and c→b.
            let (mut least, mut best) = (Cost::MAX, None);
            for &a in &members {
                let b = successors[a as usize];
                let work = self.edges.scan(a, |d, a_to_d| {
                    let [into_b, into_d] = [b, d].map(|city| entries[city as usize]);
                    // With prices, the second new edge is seldom cheaper than the one it replaces.
                    let first_half = a_to_d + into_d.price - into_b.cost - into_b.price;
                    if first_half < least
                        && labels[d as usize] != label
                        && let Some(c_to_b) = self.edges.cost(into_d.from, b)
                    {
                        let added = a_to_d + c_to_b - into_b.cost - into_d.cost;
                        if added < least {
                            (least, best) =
                                (added, Some([(a, d, a_to_d), (into_d.from, b, c_to_b)]));
                        }
                    }
                });
                spend(work, is_spent)?;
            }
            let Some(patch @ [_, (c, ..)]) = best else { return Ok(None) };
            for (from, to, cost) in patch {
                successors[from as usize] = to;
                (entries[to as usize].from, entries[to as usize].cost) = (from, cost);
            }
            let other = labels[c as usize];
            members.iter().for_each(|&city| labels[city as usize] = other);
            sizes[other as usize] += std::mem::take(&mut sizes[label as usize]);
            by_size.push(Reverse((sizes[other as usize], other)));
        }
        Ok(Some(cycle(&successors, 0).collect()))
    }
}

fn cycle(successors: &[City], first: City) -> impl Iterator<Item = City> {
    let next = move |&city: &City| Some(successors[city as usize]).filter(|&next| next != first);
    std::iter::successors(Some(first), next)
}
