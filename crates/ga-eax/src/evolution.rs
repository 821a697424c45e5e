//! The main loop: the paper's Algorithm 1, with its two stages, and restarts.

use crate::breeder::{Breeder, Heir, Nursery, Strategy};
use crate::child::edge_changes;
use crate::edge_counts::EdgeCounts;
use crate::linked_tour::LinkedTour;
use crate::seeding::seed;
use crate::{GaEax, polish};
use tsp_core::construct::{self, Builder};
use tsp_core::operators::Individual;
use tsp_core::{
    Budget, City, Cost, Distance, Graph, Instance, Neighbours, Rng, Search, Step, work,
};

/// Restarts do not grow a population past this many tours, or past this many cities in all.
const MOST_TOURS: usize = 1000;
const MOST_CITIES: usize = 20_000_000;
/// A run's time is taken to grow as its population to this power: more tours need more generations.
const TIME_EXPONENT: f64 = 4.0 / 3.0;
/// The last run is planned to take this share of the time left, since one cut short is wasted.
const PLANNED_SHARE: f64 = 0.85;
/// However little time is left, a restart keeps this much of the population's size.
const SMALLEST_FACTOR: f64 = 0.5;
/// Counting an edge scans a short list, which weighs about as much as costing two edges.
const COUNTING_WORK: usize = 2 * work::COST;

pub(crate) struct Evolution<'a, D> {
    parameters: GaEax,
    builder: Builder<'a>,
    graph: Graph<D>,
    rng: Rng,
    population: Vec<LinkedTour>,
    counts: EdgeCounts,
    phase: Phase,
    /// The seconds that were left when this population was made.
    seconds_at_birth: Option<f64>,
    restarts: u64,
    breeders: Vec<Breeder>,
    matings: Vec<Mating>,
    best: Individual,
}

enum Phase {
    Evolving(Stage),
    /// With the rounds that are left. At none, a restart follows.
    Polishing(u64),
}

struct Stage {
    strategy: Strategy,
    generations: u64,
    last_gain: u64,
    shortest: Cost,
}

#[derive(Clone, Default)]
struct Mating {
    seed: u64,
    heir: Heir,
}

impl<D: Distance> Search for Evolution<'_, D> {
    fn step(&mut self, budget: &mut Budget) -> Step {
        let step = match self.phase {
            Phase::Evolving(Stage { strategy, .. }) => self.generation(strategy, budget),
            Phase::Polishing(0) => {
                self.restarts += 1;
                self.populate(self.next_size(budget), budget);
                Step::Stage("restart")
            }
            Phase::Polishing(rounds) => {
                polish::round(&mut self.best, &self.graph, &mut self.rng, budget);
                self.phase = Phase::Polishing(rounds - 1);
                Step::Continue
            }
        };
        let is_over =
            matches!(self.phase, Phase::Polishing(0)) && self.restarts >= self.parameters.restarts;
        if is_over { Step::Converged } else { step }
    }

    fn best_length(&self) -> Cost {
        self.best.length
    }

    fn best_tour(&self) -> Vec<City> {
        self.best.tour.clone()
    }
}

impl Stage {
    fn new(strategy: Strategy, shortest: Cost) -> Self {
        Self { strategy, generations: 0, last_gain: 0, shortest }
    }

    /// Counts a generation.
    fn is_stagnant(&mut self, shortest: Cost, patience: u64) -> bool {
        self.generations += 1;
        if shortest < self.shortest {
            (self.shortest, self.last_gain) = (shortest, self.generations);
        }
        self.generations - self.last_gain >= patience.max(self.generations / 10)
    }
}

impl<'a, D: Distance> Evolution<'a, D> {
    pub(crate) fn new(
        parameters: GaEax,
        instance: &'a Instance,
        distance: D,
        mut rng: Rng,
        budget: &mut Budget,
    ) -> Self {
        // A tour to answer with, should the time run out before there is a population.
        let rough = Individual::new(distance, construct::rough(instance, &mut rng));
        let neighbours = Neighbours::by_quadrant(
            instance,
            parameters.neighbours,
            parameters.per_quadrant,
            budget,
        );
        let mut evolution = Self {
            parameters,
            builder: Builder::new(instance, budget),
            graph: Graph::new(distance, |city| {
                neighbours.iter().flat_map(move |lists| lists.of(city)).copied()
            }),
            rng,
            population: vec![],
            counts: EdgeCounts::default(),
            phase: Phase::Polishing(0),
            seconds_at_birth: None,
            restarts: 0,
            breeders: (0..budget.threads()).map(|_| Breeder::default()).collect(),
            matings: vec![],
            best: rough,
        };
        if neighbours.is_some() {
            evolution.populate(parameters.population, budget);
        }
        evolution
    }

    fn generation(&mut self, strategy: Strategy, budget: &mut Budget) -> Step {
        // Each tour is parent A with the next as B, in an order that is new every generation.
        self.rng.shuffle(&mut self.population);
        for first in (0..self.population.len()).step_by(self.parameters.batch) {
            self.breed(first, strategy, budget);
        }
        let shortest = self.note_best();

        let patience = self.parameters.patience.div_ceil(self.parameters.children as u64);
        let is_stagnant = match &mut self.phase {
            Phase::Evolving(stage) => stage.is_stagnant(shortest, patience),
            Phase::Polishing(_) => false,
        };
        let is_uniform = self.population.iter().all(|member| member.length == shortest);
        if is_uniform || (is_stagnant && strategy == Strategy::Block2) {
            let rounds = (self.parameters.polish * self.population.len() as f64).ceil() as u64;
            self.phase =
                Phase::Polishing(if self.graph.distance().is_symmetric() { rounds } else { 0 });
        } else if is_stagnant {
            self.phase = Phase::Evolving(Stage::new(Strategy::Block2, shortest));
            return Step::Stage("block2");
        }
        Step::Continue
    }

    fn populate(&mut self, size: usize, budget: &mut Budget) {
        let (d, graph, start) = (self.graph.distance(), &self.graph, self.parameters.start);
        self.seconds_at_birth = budget.seconds_left();
        self.population.clear();
        if self.parameters.keep_best && self.restarts > 0 {
            self.population.push(LinkedTour::new(self.best.tour.clone(), self.best.length));
        }
        self.counts = EdgeCounts::new(d.cities(), size);
        let batch = self.parameters.batch.min(size);
        while self.population.len() < size && !budget.is_spent(d.cities()) {
            let mut born: Vec<_> = (0..batch.min(size - self.population.len()))
                .map(|_| (self.rng.bits(), None))
                .collect();
            budget.share(&mut born, |(bits, member), budget| {
                *member = (!budget.is_spent(d.cities()))
                    .then(|| seed(start, &self.builder, graph, &mut Rng::new(*bits), budget))
                    .flatten();
            });
            self.population.extend(born.into_iter().filter_map(|(_, member)| member));
        }
        for member in
            self.population.iter().take_while(|_| !budget.is_spent(COUNTING_WORK * d.cities()))
        {
            self.counts.add_tour(member, d.is_symmetric());
        }
        self.matings.resize(batch, Mating::default());
        self.phase = Phase::Evolving(Stage::new(Strategy::Single, self.note_best()));
    }

    /// The size of the next population. Time grows a little faster than size. If the run after
    /// this one could not be larger still, this one takes all the time that is left.
    fn next_size(&self, budget: &Budget) -> usize {
        let (size, growth) = (self.population.len() as f64, self.parameters.growth);
        let runs_that_fit = self
            .seconds_at_birth
            .zip(budget.seconds_left())
            .map(|(then, now)| now / (then - now).max(1e-9));
        let factor =
            match runs_that_fit.map(|runs| libm::pow(PLANNED_SHARE * runs, 1.0 / TIME_EXPONENT)) {
                Some(fitting) if growth > 1.0 && fitting < growth * growth => {
                    fitting.max(SMALLEST_FACTOR)
                }
                _ => growth,
            };
        let largest = MOST_TOURS
            .min(MOST_CITIES / self.graph.distance().cities())
            .max(self.parameters.population);
        ((size * factor) as usize).clamp(2, largest)
    }

    /// Crosses one batch of pairs, and lets each heir replace its parent A.
    fn breed(&mut self, first: usize, strategy: Strategy, budget: &mut Budget) {
        let (size, d) = (self.population.len(), self.graph.distance());
        let matings = &mut self.matings[..self.parameters.batch.min(size - first)];
        matings.iter_mut().for_each(|mating| mating.seed = self.rng.bits());
        let nursery = Nursery {
            graph: &self.graph,
            counts: &self.counts,
            strategy,
            children: self.parameters.children,
            accepts_ties: self.parameters.accept_ties,
        };
        let queue = std::sync::Mutex::new((first..).zip(matings.iter_mut()));
        budget.share(&mut self.breeders, |breeder, budget| {
            while let Some((index, Mating { seed, heir })) =
                queue.lock().ok().and_then(|mut queue| queue.next())
            {
                heir.changes.clear();
                if !budget.is_spent(d.cities()) {
                    let parents = [&self.population[index], &self.population[(index + 1) % size]];
                    breeder.cross(parents, &nursery, &mut Rng::new(*seed), heir, budget);
                }
            }
        });
        for (parent, Mating { heir, .. }) in self.population[first..].iter_mut().zip(matings) {
            if !heir.changes.is_empty() {
                edge_changes(&heir.changes, parent, d.is_symmetric(), |from, to, change| {
                    self.counts.add(from, to, change)
                });
                std::mem::swap(parent, &mut heir.tour);
            }
        }
    }

    /// Returns the shortest length in the population.
    fn note_best(&mut self) -> Cost {
        let Some(shortest) = self.population.iter().min_by_key(|member| member.length) else {
            return self.best.length;
        };
        if shortest.length < self.best.length {
            self.best.tour.clone_from(&shortest.order);
            self.best.length = shortest.length;
        }
        shortest.length
    }
}
