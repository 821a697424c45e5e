//! The lightest 1-tree of the whole graph, in integers. Every bound of an ascent comes from here.
//!
//! A 1-tree is a spanning tree of all nodes but one, and two edges at that one. Every tour is a
//! 1-tree, and penalties add twice their sum to the weight of every tour. So whatever the
//! penalties, the lightest 1-tree less twice their sum is a lower bound.

use super::nearest::{Nearest, SCALE, Weighed};
use crate::graph::{Edge, Graph, SPECIAL};
use crate::limits::{Meter, Stopped};
use crate::partition::Partition;
use tsp_core::Cost;

/// The lightest edges at each node that are offered to the sparse graph.
const NEIGHBOURS: usize = 5;
const WORK_PER_NODE_AND_ROUND: usize = 25;

pub(super) struct OneTree {
    /// No tour is shorter.
    pub bound: Cost,
    pub edges: Vec<Edge>,
    /// Other light edges, met on the way.
    pub rivals: Vec<Edge>,
}

impl OneTree {
    /// Borůvka's algorithm: in each round, every part takes the lightest edge that leaves it.
    pub fn lightest(graph: &Graph, penalties: &[Cost], meter: &mut Meter) -> Result<Self, Stopped> {
        let nodes = graph.nodes();
        let mut nearest = Nearest::new(graph, penalties);
        let mut rivals = Vec::with_capacity((NEIGHBOURS + 1) * nodes);
        // Each node's lightest edges, and a weight below which it has no other to another part.
        let mut known = Vec::with_capacity(nodes);
        let mut floors = Vec::with_capacity(nodes);
        for node in 0..nodes {
            let found = nearest.search(node, NEIGHBOURS, Cost::MAX, meter)?;
            known.push(rivals.len()..rivals.len() + found.len());
            rivals.extend(found.iter().map(|near| near.edge));
            floors.push(found.last().map_or(Cost::MAX, |near| near.weight));
        }
        let weigh = |edge| Weighed::new(edge, penalties);

        let is_special = |edge: &&Edge| edge.is_special();
        let free = rivals[known[SPECIAL].clone()].iter().filter(|&&edge| !graph.is_fixed(edge));
        let mut edges: Vec<Edge> =
            graph.fixed.iter().filter(is_special).chain(free).take(2).copied().collect();
        let mut partition = Partition::new(nodes);
        let mut offers: Vec<Edge> =
            graph.fixed.iter().filter(|edge| !is_special(edge)).copied().collect();
        loop {
            let joins = |edge: &Edge| partition.join(edge.ends()[0], edge.ends()[1]);
            edges.extend(offers.drain(..).filter(joins));
            if edges.len() == nodes {
                break;
            }
            let parts: Vec<_> = (0..nodes).map(|node| partition.find(node)).collect();
            let mut lightest: Vec<Option<Weighed>> = vec![None; nodes];
            let limit = |best: Option<Weighed>| best.map_or(Cost::MAX, |best| best.weight);
            let leaves = |edge: &&Edge| parts[edge.ends()[0]] != parts[edge.ends()[1]];
            for node in SPECIAL + 1..nodes {
                meter.spend(WORK_PER_NODE_AND_ROUND)?;
                let best = &mut lightest[parts[node]];
                let near = rivals[known[node].clone()].iter().find(leaves).copied().map(weigh);
                *best = near.filter(|near| near.weight < limit(*best)).or(*best);
            }
            nearest.set_parts(parts.iter().copied());
            for node in SPECIAL + 1..nodes {
                let best = &mut lightest[parts[node]];
                if floors[node] < limit(*best) {
                    let near = nearest.search(node, 1, limit(*best), meter)?.first().copied();
                    rivals.extend(near.map(|near| near.edge));
                    *best = near.or(*best);
                    floors[node] = limit(*best);
                }
            }
            offers.extend(lightest.iter().flatten().map(|best| best.edge));
            if offers.is_empty() {
                // Too many edges are missing for any tour, so every bound is true.
                break;
            }
        }

        let weight: i128 = edges.iter().map(|&edge| i128::from(weigh(edge).weight)).sum();
        let penalty: i128 = penalties.iter().copied().map(i128::from).sum();
        let bound = -(2 * penalty - weight).div_euclid(SCALE.into());
        let bound = bound.clamp(Cost::MIN.into(), Cost::MAX.into()) as Cost;
        Ok(Self { bound, edges, rivals })
    }
}
