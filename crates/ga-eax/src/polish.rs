//! Kicks for the best tour. Tight clusters of grid points leave a plateau of near-equal tours,
//! which many shallow kicks cross faster than crossover does.

use tsp_core::operators::Individual;
use tsp_core::{Budget, Distance, Graph, Kick, LinKernighan, Rng};

const DEPTH: usize = 2;
const KICK: Kick = Kick { samples: 1, walk: 100 };

/// One kick for each city. The instance must be symmetric.
pub(crate) fn round(
    best: &mut Individual,
    graph: &Graph<impl Distance>,
    rng: &mut Rng,
    budget: &mut Budget,
) {
    let mut search = LinKernighan::new(&best.tour, DEPTH);
    for _ in 0..best.tour.len() {
        if budget.is_spent(0) {
            break;
        }
        best.length -= search.try_kick(KICK, graph, rng, budget);
    }
    search.tour().copy_to(&mut best.tour);
}
