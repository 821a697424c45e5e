//! The two representations and their operators: section 2.

use crate::Representation;
use std::ops::Range;
use tsp_core::operators::{OrderCrossover, random_segment};
use tsp_core::{City, Rng, tour};

/// A representation's operators, with their scratch space. A decoder's genes count from 0 here.
pub(crate) struct Genetics {
    representation: Representation,
    order_crossover: OrderCrossover,
    /// A Fenwick tree over the cities not yet taken, so that decoding is not quadratic.
    remaining: Vec<u32>,
    decoded: Vec<City>,
}

impl Genetics {
    pub(crate) fn new(representation: Representation) -> Self {
        Self {
            representation,
            order_crossover: Default::default(),
            remaining: vec![],
            decoded: vec![],
        }
    }

    pub(crate) fn random(&self, cities: usize, rng: &mut Rng) -> Vec<u32> {
        match self.representation {
            Representation::Decoder => {
                (0..cities).map(|gene| rng.below(cities - gene) as u32).collect()
            }
            Representation::Permutation => tour::random(cities, rng),
        }
    }

    /// The positions that a child keeps from its first parent.
    pub(crate) fn random_split(&self, cities: usize, rng: &mut Rng) -> Range<usize> {
        match self.representation {
            Representation::Decoder => 0..1 + rng.below(cities - 1),
            Representation::Permutation => random_segment(cities, rng),
        }
    }

    /// Child `index` of a ring of parents: it keeps `split` of its own, and the next gives the rest.
    pub(crate) fn cross(
        &mut self,
        ring: &[&[u32]],
        index: usize,
        split: Range<usize>,
        child: &mut Vec<u32>,
    ) {
        let (keeper, filler) = (ring[index], ring[(index + 1) % ring.len()]);
        match self.representation {
            Representation::Decoder => {
                filler.clone_into(child);
                child[split.clone()].copy_from_slice(&keeper[split]);
            }
            Representation::Permutation => self.order_crossover.cross(keeper, filler, split, child),
        }
    }

    pub(crate) fn mutate(&self, genes: &mut [u32], rng: &mut Rng) {
        let (a, b) = rng.two_below(genes.len());
        match self.representation {
            Representation::Decoder => genes[a] = rng.below(genes.len() - a) as u32,
            Representation::Permutation => genes.swap(a, b),
        }
    }

    pub(crate) fn tour<'a>(&'a mut self, genes: &'a [u32]) -> &'a [City] {
        if self.representation == Representation::Permutation {
            return genes;
        }
        let size = genes.len().next_power_of_two();
        self.remaining.clear();
        self.remaining.extend((0..size as u32).map(|node| node & node.wrapping_neg()));
        self.decoded.clear();
        for &gene in genes {
            let (mut city, mut skip, mut stride) = (0, gene, size / 2);
            while stride > 0 {
                let count = &mut self.remaining[city + stride];
                let passes = *count <= skip;
                skip -= *count * u32::from(passes);
                *count -= u32::from(!passes);
                city += stride * usize::from(passes);
                stride /= 2;
            }
            self.decoded.push(city as City);
        }
        &self.decoded
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn from_one<const N: usize>(values: [u32; N]) -> [u32; N] {
        values.map(|value| value - 1)
    }

    fn children(
        representation: Representation,
        ring: &[&[u32]],
        split: Range<usize>,
    ) -> Vec<Vec<u32>> {
        let mut children = vec![vec![]; ring.len()];
        for (index, child) in children.iter_mut().enumerate() {
            Genetics::new(representation).cross(ring, index, split.clone(), child);
        }
        children
    }

    #[test]
    fn the_papers_decoder() {
        let genes = from_one([1, 1, 2, 1, 4, 1, 3, 1, 1]);
        assert_eq!(
            Genetics::new(Representation::Decoder).tour(&genes),
            from_one([1, 2, 4, 3, 8, 5, 9, 6, 7])
        );
    }

    #[test]
    fn the_papers_order_crossover() {
        let parents = [[1, 2, 3, 4, 5, 6, 7, 8, 9], [4, 5, 2, 1, 8, 7, 6, 9, 3]].map(from_one);
        let printed = [[2, 1, 8, 4, 5, 6, 7, 9, 3], [3, 4, 5, 1, 8, 7, 6, 9, 2]].map(from_one);
        assert_eq!(
            children(Representation::Permutation, &[&parents[0], &parents[1]], 3..7),
            printed
        );
    }

    #[test]
    fn the_papers_four_parents() {
        let genes = |text: &[u8; 8]| text.map(u32::from);
        let parents = [b"aaaabbbb", b"ccccdddd", b"eeeeffff", b"gggghhhh"].map(genes);
        let printed = [b"aaaadddd", b"ccccffff", b"eeeehhhh", b"ggggbbbb"].map(genes);
        assert_eq!(
            children(Representation::Decoder, &parents.each_ref().map(|p| &p[..]), 0..4),
            printed
        );
    }

    #[test]
    fn any_decoder_takes_the_named_city_from_those_left() {
        let (mut genetics, mut rng) = (Genetics::new(Representation::Decoder), Rng::new(1));
        for cities in 2..70 {
            let mut genes = genetics.random(cities, &mut rng);
            genetics.mutate(&mut genes, &mut rng);
            let mut left = tour::identity(cities);
            let expected: Vec<_> = genes.iter().map(|&gene| left.remove(gene as usize)).collect();
            assert_eq!(genetics.tour(&genes), expected);
        }
    }
}
