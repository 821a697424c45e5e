//! The main loop: section 4.

use crate::Mcpc;
use crate::genome::Genetics;
use crate::mating::MatingPool;
use tsp_core::operators::Individual;
use tsp_core::{Budget, City, Cost, Distance, Rng, Search, Step, tour};

#[derive(Clone, Default)]
struct Chromosome {
    genes: Vec<u32>,
    length: Cost,
}

pub(crate) struct Evolution<D> {
    parameters: Mcpc,
    distance: D,
    rng: Rng,
    genetics: Genetics,
    pool: MatingPool,
    population: Vec<Chromosome>,
    offspring: Vec<Chromosome>,
    best: Individual,
}

impl<D: Distance> Search for Evolution<D> {
    fn step(&mut self, budget: &mut Budget) -> Step {
        let Self { parameters, rng, genetics, population, .. } = self;
        let cities = self.distance.cities();
        self.pool.fill(parameters, population.iter().map(|one| one.length), rng);

        let mut places = self.offspring.iter_mut();
        if parameters.elitism
            && let Some((elite, place)) =
                population.iter().min_by_key(|one| one.length).zip(places.next())
        {
            place.genes.clone_from(&elite.genes);
            place.length = elite.length;
        }
        while places.len() > 0 && !budget.is_spent(64 * cities) {
            let family = self.pool.family(parameters.mating, rng);
            let parents = family.parents.map(|parent| &population[parent].genes[..]);
            for _ in 0..family.crossovers {
                let split = rng
                    .chance(parameters.crossover_rate)
                    .then(|| genetics.random_split(cities, rng));
                for (index, child) in (0..family.size).zip(&mut places) {
                    match split.clone() {
                        Some(split) => {
                            genetics.cross(&parents[..family.size], index, split, &mut child.genes)
                        }
                        None => parents[index].clone_into(&mut child.genes),
                    }
                    if rng.chance(parameters.mutation_rate) {
                        genetics.mutate(&mut child.genes, rng);
                    }
                    evaluate(child, genetics, self.distance, &mut self.best, budget);
                }
            }
        }
        std::mem::swap(&mut self.population, &mut self.offspring);
        Step::Continue
    }

    fn best_length(&self) -> Cost {
        self.best.length
    }

    fn best_tour(&self) -> Vec<City> {
        self.best.tour.clone()
    }
}

fn evaluate(
    one: &mut Chromosome,
    genetics: &mut Genetics,
    d: impl Distance,
    best: &mut Individual,
    budget: &mut Budget,
) {
    let cities = genetics.tour(&one.genes);
    one.length = tour::length(d, cities);
    budget.count(1);
    if one.length < best.length {
        cities.clone_into(&mut best.tour);
        best.length = one.length;
    }
}

impl<D: Distance> Evolution<D> {
    pub(crate) fn new(parameters: Mcpc, distance: D, mut rng: Rng, budget: &mut Budget) -> Self {
        let mut genetics = Genetics::new(parameters.representation);
        let mut best = Individual { tour: vec![], length: Cost::MAX };
        let offspring = vec![Chromosome::default(); parameters.population];
        let mut population = offspring.clone();
        for one in &mut population {
            one.genes = genetics.random(distance.cities(), &mut rng);
            evaluate(one, &mut genetics, distance, &mut best, budget);
            if budget.is_spent(16 * distance.cities()) {
                break;
            }
        }
        Self {
            parameters,
            distance,
            rng,
            genetics,
            pool: MatingPool::default(),
            population,
            offspring,
            best,
        }
    }
}
