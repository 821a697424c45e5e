//! The sparse graph that local search moves in.

use crate::{City, Cost, Distance};

const NO_PARTNER: City = City::MAX;

/// An edge that a move may add.
#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// Where it leads.
    pub city: City,
    /// What it costs.
    pub cost: Cost,
}

/// The cities, the edges that moves may add, and those that moves must keep.
///
/// ```
/// use tsp_core::{Budget, Graph, Neighbours, generate};
///
/// let instance = generate::uniform(100, 1000.0, 1)?;
/// let lists = Neighbours::nearest(&instance, 5, &mut Budget::default()).expect("no time limit");
/// let graph = Graph::new(&instance, |city| lists.of(city).iter().copied());
/// assert!(graph.near(0).is_sorted_by_key(|edge| edge.cost));
/// # Ok::<(), tsp_core::InstanceError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Graph<D> {
    distance: D,
    /// City `c`'s are `candidates[starts[c]..starts[c + 1]]`.
    candidates: Vec<Candidate>,
    starts: Vec<usize>,
    partners: Vec<City>,
}

impl<D: Distance> Graph<D> {
    /// `near` gives each city's candidates, cheapest first.
    pub fn new<I: Iterator<Item = City>>(distance: D, near: impl Fn(City) -> I) -> Self {
        let (mut candidates, mut starts) = (vec![], vec![0]);
        for from in 0..distance.cities() as City {
            candidates
                .extend(near(from).map(|city| Candidate { city, cost: distance.cost(from, city) }));
            starts.push(candidates.len());
        }
        Self { distance, candidates, starts, partners: vec![NO_PARTNER; distance.cities()] }
    }

    /// Forbids moves to take this edge out. A city can have one fixed edge.
    pub fn fix(&mut self, a: City, b: City) {
        (self.partners[a as usize], self.partners[b as usize]) = (b, a);
    }

    /// The costs.
    #[inline]
    pub fn distance(&self) -> D {
        self.distance
    }

    /// A city's candidates, cheapest first.
    #[inline]
    pub fn near(&self, city: City) -> &[Candidate] {
        &self.candidates[self.starts[city as usize]..self.starts[city as usize + 1]]
    }

    /// Whether this edge must stay.
    #[inline]
    pub fn is_fixed(&self, a: City, b: City) -> bool {
        self.partners[a as usize] == b
    }
}
