//! The local search that makes the first population.

use crate::Start;
use crate::linked_tour::LinkedTour;

use tsp_core::construct::Builder;
use tsp_core::{Budget, Descent, Distance, Graph, Kick, LinKernighan, Moves, Rng, tour};

/// For [`Start::LinKernighan`]. The kicks aim at long edges, where clusters are joined.
const DEPTH: usize = 10;
const KICK: Kick = Kick { samples: 20, walk: 25 };
const CITIES_PER_KICK: usize = 50;

/// A locally optimal tour, unless the budget runs out.
pub(crate) fn seed(
    start: Start,
    builder: &Builder,
    graph: &Graph<impl Distance>,
    rng: &mut Rng,
    budget: &mut Budget,
) -> Option<LinkedTour> {
    let d = graph.distance();
    let shuffled = tour::random(d.cities(), rng);
    let mut order = if start == Start::TwoOpt {
        shuffled.clone()
    } else {
        builder.nearest_neighbour(rng, budget)?
    };
    if start == Start::LinKernighan && d.is_symmetric() {
        let mut search = LinKernighan::new(&order, DEPTH);
        search.optimise(&shuffled, graph, budget);
        for _ in 0..order.len() / CITIES_PER_KICK {
            search.try_kick(KICK, graph, rng, budget);
        }
        search.tour().copy_to(&mut order);
    } else {
        order = Descent::new(&order, graph).optimise(&shuffled, Moves::TwoOpt, budget);
    }
    budget.count(1);
    let length = tour::length(d, &order);
    Some(LinkedTour::new(order, length))
}
