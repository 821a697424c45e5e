//! Subtour inequalities that are worth having from the start.
//!
//! A solution on clustered nodes falls into many small cycles. Forbidding those one by one would
//! take many rounds to connect the clusters.

use super::cut::Cut;
use crate::graph::{Edge, Node};
use crate::partition::Partition;
use tsp_core::Cost;

/// Around the `wanted` clusters with the widest moats. Clusters form as edges join them, the
/// cheapest first. A moat is the cost from the edge that forms a cluster to the one that leaves it.
pub(crate) fn cluster_cuts(nodes: usize, mut edges: Vec<Edge>, wanted: usize) -> Vec<Cut> {
    edges.sort_by_key(|edge| edge.cost);
    let mut parts = Partition::new(nodes);
    // Each part is a list that starts at its name, and stays whole within the parts that follow.
    let (mut next, mut last): (Vec<Node>, Vec<Node>) = ((0..nodes).collect(), (0..nodes).collect());
    let (mut sizes, mut formed_at) = (vec![1; nodes], vec![0; nodes]);
    let mut clusters: Vec<(Cost, Node, usize)> = vec![];
    for edge in edges {
        let [a, b] = edge.ends().map(|node| parts.find(node));
        if !parts.join(a, b) {
            continue;
        }
        for part in [a, b].into_iter().filter(|&part| sizes[part] > 2) {
            clusters.push((edge.cost.saturating_sub(formed_at[part]), part, sizes[part]));
        }
        let (kept, gone) = (a.min(b), a.max(b));
        next[last[kept]] = gone;
        (last[kept], sizes[kept], formed_at[kept]) = (last[gone], sizes[a] + sizes[b], edge.cost);
    }
    clusters.sort_unstable();
    let members = |first: Node| std::iter::successors(Some(first), |&node| Some(next[node]));
    let widest = clusters.into_iter().rev().take(wanted);
    widest.filter_map(|(_, first, size)| Cut::around(nodes, members(first).take(size))).collect()
}
