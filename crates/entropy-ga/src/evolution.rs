//! The main loop: the paper's Algorithms 1 and 2.

use crate::crossover::HeuristicCrossover;
use crate::entropy::{Entropies, entropies};
use crate::selection::Selection;
use crate::{Crossover, EntropyGa};
use tsp_core::operators::{Individual, OrderCrossover, random_segment};
use tsp_core::{Budget, City, Cost, Distance, Rng, Search, Step};

struct Member {
    individual: Individual,
    /// `None` until they are needed: many children die before that.
    entropies: Option<Entropies>,
    /// Breaks ties in length, in favour of the older.
    rank: usize,
}

pub(crate) struct Evolution<D> {
    parameters: EntropyGa,
    distance: D,
    rng: Rng,
    /// The population, shortest first, followed by room for children.
    members: Vec<Member>,
    selection: Selection,
    heuristic: HeuristicCrossover,
    order: OrderCrossover,
    edges: Vec<Cost>,
}

impl<D: Distance> Search for Evolution<D> {
    fn step(&mut self, budget: &mut Budget) -> Step {
        let EntropyGa { population, crossover_rate, mutation_rate, .. } = self.parameters;
        if self.parameters.strategy.uses_entropy() {
            self.measure_entropies(budget);
        }
        let mut size = population;
        for _ in 0..population / 2 {
            if self.rng.chance(crossover_rate) && !budget.is_spent(16 * self.distance.cities()) {
                let couple = self.selection.couple(&self.parameters, &mut self.rng);
                self.breed(couple, size, budget);
                size += 2;
            }
        }
        self.sort(size);

        for member in &mut self.members[1..population] {
            if self.rng.chance(mutation_rate) && !budget.is_spent(self.distance.cities()) {
                member.individual.invert(self.distance, &mut self.rng);
                member.entropies = None;
                budget.count(1);
            }
        }
        self.sort(population);
        // With both rates at zero nothing is costed, yet a budget of evaluations must still end.
        budget.count(u64::from(size == population));
        Step::Continue
    }

    fn best_length(&self) -> Cost {
        self.members[0].individual.length
    }

    fn best_tour(&self) -> Vec<City> {
        self.members[0].individual.tour.clone()
    }
}

impl<D: Distance> Evolution<D> {
    pub(crate) fn new(
        parameters: EntropyGa,
        distance: D,
        mut rng: Rng,
        budget: &mut Budget,
    ) -> Self {
        let mut individuals =
            Individual::random_population(distance, parameters.population, &mut rng, budget);
        let size = individuals.len();
        individuals.resize(2 * size, Individual { tour: vec![], length: 0 });
        let members = individuals
            .into_iter()
            .map(|individual| Member { individual, entropies: None, rank: 0 })
            .collect();
        let (selection, heuristic, order, edges) = Default::default();
        let mut evolution =
            Self { parameters, distance, rng, members, selection, heuristic, order, edges };
        evolution.sort(size);
        evolution
    }

    fn measure_entropies(&mut self, budget: &mut Budget) {
        let population = &mut self.members[..self.parameters.population];
        for Member { individual, entropies: known, .. } in &mut *population {
            if known.is_none() && !budget.is_spent(8 * individual.tour.len()) {
                *known = Some(entropies(
                    &self.parameters,
                    self.distance,
                    &individual.tour,
                    &mut self.edges,
                ));
            }
        }
        self.selection.load(population.iter().map(|member| member.entropies.unwrap_or_default()));
    }

    /// Puts the couple's two children at `place` and the place after it.
    fn breed(&mut self, (a, b): (usize, usize), place: usize, budget: &mut Budget) {
        let (d, cities) = (self.distance, self.distance.cities());
        let (parents, children) = self.members.split_at_mut(place);
        let parents = [a, b].map(|index| &parents[index].individual.tour[..]);
        let segment = random_segment(cities, &mut self.rng);
        if self.parameters.crossover == Crossover::Heuristic {
            self.heuristic.set_parents(parents);
        }
        for (side, Member { individual: child, entropies, .. }) in
            children[..2].iter_mut().enumerate()
        {
            match self.parameters.crossover {
                Crossover::Heuristic => {
                    self.heuristic.cross(self.rng.below(cities) as City, d, child, budget)
                }
                Crossover::Order => {
                    self.order.cross(
                        parents[side],
                        parents[1 - side],
                        segment.clone(),
                        &mut child.tour,
                    );
                    child.length = tsp_core::tour::length(d, &child.tour);
                }
            }
            *entropies = None;
        }
        budget.count(2);
    }

    fn sort(&mut self, size: usize) {
        let members = &mut self.members[..size];
        members.iter_mut().enumerate().for_each(|(rank, member)| member.rank = rank);
        members.sort_unstable_by_key(|member| (member.individual.length, member.rank));
    }
}
