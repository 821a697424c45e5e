//! The main loop: kick, repair, and keep or undo.

use crate::lin_kernighan::{Graph, LinKernighan, NONE};
use crate::{CITIES_PER_KICK, ChainedLk};
use tsp_core::{Budget, City, Cost, Distance, Neighbours, Rng, Search, Step, tour};

/// Chained Lin-Kernighan on one array: a whole instance, or one window of a large one.
pub(crate) struct Chain<D> {
    parameters: ChainedLk,
    search: LinKernighan<D>,
    rng: Rng,
    length: Cost,
    generation: u64,
}

impl<D: Distance> Search for Chain<D> {
    fn step(&mut self, budget: &mut Budget) -> Step {
        if self.generation == 0 {
            self.optimise(budget);
        } else {
            self.kick_and_repair(budget);
        }
        self.generation += 1;
        if self.generation >= self.parameters.generations() {
            Step::Converged
        } else {
            Step::Continue
        }
    }

    fn best_length(&self) -> Cost {
        self.length
    }

    fn best_tour(&self) -> Vec<City> {
        let mut order = vec![];
        self.search.tour.copy_to(&mut order);
        order
    }
}

impl<D: Distance> Chain<D> {
    pub(crate) fn new(parameters: ChainedLk, graph: Graph<D>, order: &[City], rng: Rng) -> Self {
        let length = tour::length(graph.distance, order);
        Self {
            parameters,
            search: LinKernighan::new(graph, order, parameters.depth),
            rng,
            length,
            generation: 0,
        }
    }

    pub(crate) fn whole(
        parameters: ChainedLk,
        distance: D,
        neighbours: &Neighbours,
        order: &[City],
        rng: Rng,
    ) -> Self {
        let graph = Graph::new(distance, vec![NONE; order.len()], |city| {
            neighbours.of(city).iter().copied()
        });
        Self::new(parameters, graph, order, rng)
    }

    /// Lin-Kernighan from every city.
    pub(crate) fn optimise(&mut self, budget: &mut Budget) {
        tour::random(self.search.graph.distance.cities(), &mut self.rng)
            .into_iter()
            .for_each(|city| self.search.wake(city));
        while let Some(gain) = self.search.improve_next(budget) {
            self.length -= gain;
            self.search.tour.commit();
        }
    }

    /// One generation of kicks.
    pub(crate) fn kick_and_repair(&mut self, budget: &mut Budget) {
        for _ in 0..self.search.graph.distance.cities().div_ceil(CITIES_PER_KICK) {
            if budget.is_spent(4 * self.parameters.walk) {
                return;
            }
            budget.count(1);
            let Some(mut change) = self.kick() else { continue };
            while let Some(gain) = self.search.improve_next(budget) {
                change -= gain;
            }
            // An equal tour is kept too, which lets the search drift across a grid's many ties.
            if change <= 0 {
                self.length += change;
                self.search.tour.commit();
            } else {
                self.search.tour.undo_to(0);
            }
        }
    }

    /// A double bridge on four edges that random walks on the neighbour lists pick. Returns the
    /// change in length, or `None` if the walks did not find four edges that may be cut.
    fn kick(&mut self) -> Option<Cost> {
        let LinKernighan { graph, tour, .. } = &mut self.search;
        let d = graph.distance;
        let mut cuts = [self.rng.below(d.cities()) as City; 4];
        for index in 1..4 {
            let hop = |city: City, _| {
                graph.near(city).get(self.rng.below(graph.near(city).len())).map(|next| next.city)
            };
            let mut city = (0..self.parameters.walk).try_fold(cuts[index - 1], hop)?;
            while cuts[..index].contains(&city) {
                city = tour.next(city);
            }
            cuts[index] = city;
        }
        for (i, j) in [(1, 2), (2, 3), (1, 2)] {
            if !tour.between(cuts[0], cuts[i], cuts[j], true) {
                cuts.swap(i, j);
            }
        }
        let ([a, b, c, e], after) = (cuts, cuts.map(|city| tour.next(city)));
        if (0..4).any(|index| graph.is_fixed(cuts[index], after[index])) {
            return None;
        }
        // a [..b] [..c] [..e] becomes a [..e] [..c] [..b]: all three are reversed, then each again.
        for [from, first, last] in
            [[a, after[0], e], [a, e, after[2]], [e, c, after[1]], [c, b, after[0]]]
        {
            tour.flip(from, first, last);
        }
        cuts.into_iter().chain(after).for_each(|city| self.search.wake(city));
        Some(
            (0..4)
                .map(|index| {
                    d.cost(cuts[index], after[(index + 2) % 4]) - d.cost(cuts[index], after[index])
                })
                .sum(),
        )
    }
}
