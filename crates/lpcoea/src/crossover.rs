//! The paper's two crossovers (sections III.A and III.B).

use crate::inver_over::Population;
use tsp_core::operators::Individual;
use tsp_core::{Budget, City, Distance, tour};

/// The best tour is cut into this many segments for order adjusting.
const SEGMENTS: usize = 10;

/// The segment replacing crossover, with its scratch space.
#[derive(Default)]
pub(crate) struct SegmentReplacing {
    positions: Vec<u32>,
}

impl SegmentReplacing {
    /// Gives `tour` the `size` cities that run from `first` in `donor`, and repairs it as PMX does.
    /// The tour is rotated to start at `first`.
    pub(crate) fn cross(&mut self, tour: &mut [City], donor: &[City], first: City, size: usize) {
        tour::start_at(tour, first);
        self.positions.resize(tour.len(), 0);
        (0..).zip(&*tour).for_each(|(position, &city)| self.positions[city as usize] = position);
        let (wrapped, start) =
            donor.split_at(donor.iter().position(|&city| city == first).unwrap_or(0));
        // Swapping each city into place sends the one it displaces where PMX's mapping would.
        for (slot, &city) in start.iter().chain(wrapped).take(size).enumerate() {
            let from = self.positions[city as usize];
            self.positions[tour[slot] as usize] = from;
            tour.swap(slot, from as usize);
        }
    }
}

/// The order adjusting crossover: each tenth of `best`, counted from city 0, takes the order that
/// another tour gives the same cities, if that makes `best` shorter.
pub(crate) fn adjust_order(
    best: &mut Individual,
    population: &impl Population,
    d: impl Distance,
    budget: &mut Budget,
) {
    let cities = best.tour.len();
    tour::start_at(&mut best.tour, 0);
    let (mut inside, mut candidate) = (vec![false; cities], best.tour.clone());
    let mut other = best.clone();
    for tenth in 0..SEGMENTS {
        let segment = tenth * cities / SEGMENTS..(tenth + 1) * cities / SEGMENTS;
        inside.fill(false);
        best.tour[segment.clone()].iter().for_each(|&city| inside[city as usize] = true);
        for index in 0..population.lengths().len() {
            if budget.is_spent(cities) {
                return;
            }
            population.get(index, &mut other);
            let enters = |(from, to): (City, City)| !inside[from as usize] && inside[to as usize];
            let Some(entry) = tour::edges(&other.tour).position(enters) else { continue };
            let stretch = other.tour[entry..].iter().chain(&other.tour).take(segment.len());
            if stretch.clone().all(|&city| inside[city as usize]) {
                candidate.clone_from(&best.tour);
                candidate[segment.clone()]
                    .iter_mut()
                    .zip(stretch)
                    .for_each(|(to, from)| *to = *from);
                let length = tour::length(d, &candidate);
                budget.count(1);
                if length < best.length {
                    std::mem::swap(&mut best.tour, &mut candidate);
                    best.length = length;
                }
            }
        }
    }
}
