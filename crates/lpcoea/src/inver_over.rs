//! What the plain and the tuned inver-over operator have in common: their interface, and how they
//! spend random numbers. That is what makes them give the same tours.

use crate::ChainEnd;
use tsp_core::operators::Individual;
use tsp_core::{City, Cost, Distance, Rng};

/// The most chains whose first picks are drawn together.
pub(crate) const BATCH: usize = 50;

/// Tours that the inver-over operator can work on. A tour has a direction but no first city, so
/// implementations may rotate it as they like.
pub(crate) trait Population {
    fn lengths(&self) -> &[Cost];
    fn next(&self, index: usize, city: City) -> City;
    fn previous(&self, index: usize, city: City) -> City;
    fn get(&self, index: usize, individual: &mut Individual);
    /// Replaces a tour, or adds one if `index` is one past the last.
    fn set(&mut self, index: usize, individual: &Individual);
    /// Gives the tours from `first` on one chain of inversions each, starting from one of `draws`.
    /// A shorter child replaces its parent. Returns whether any did.
    fn inver_over(
        &mut self,
        first: usize,
        draws: &[u64],
        rules: Rules,
        distance: impl Distance,
        rng: &mut Rng,
    ) -> bool;
}

/// The settings of one generation's chains.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub(crate) cities: usize,
    pub(crate) population: usize,
    /// The mutation rate times 2⁶⁴.
    pub(crate) mutation_threshold: u64,
    pub(crate) early_end: Option<ChainEnd>,
}

/// Where the next inversion's other end, C', comes from.
#[derive(Clone, Copy)]
pub(crate) struct Pick {
    /// C' is any other city.
    pub(crate) mutates: bool,
    /// If not, it follows C in this tour.
    pub(crate) other: usize,
}

/// A number below `bound`, and the random bits that are left over.
#[inline]
fn take(bits: u64, bound: usize) -> (usize, u64) {
    let product = u128::from(bits) * bound as u128;
    ((product >> 64) as usize, product as u64)
}

impl Rules {
    /// A chain's first city C and its first pick, from a single draw.
    #[inline]
    pub(crate) fn first_pick(self, parent: usize, draw: u64) -> (City, Pick) {
        let (city, bits) = take(draw, self.cities);
        (city as City, self.pick(parent, bits))
    }

    #[inline]
    pub(crate) fn pick(self, parent: usize, draw: u64) -> Pick {
        let (other, bits) = take(draw, self.population - 1);
        Pick {
            mutates: bits < self.mutation_threshold,
            other: other + usize::from(other >= parent),
        }
    }

    #[inline]
    pub(crate) fn other_city(self, city: City, rng: &mut Rng) -> City {
        let other = rng.below(self.cities - 1) as City;
        other + City::from(other >= city)
    }

    /// Whether a chain ends after an inversion of `delta`, with `total` for the whole chain.
    #[inline]
    pub(crate) fn ends_early(self, delta: Cost, total: Cost) -> bool {
        match self.early_end {
            Some(ChainEnd::FirstGain) => delta < 0,
            Some(ChainEnd::BeatsParent) => total < 0,
            None => false,
        }
    }
}
