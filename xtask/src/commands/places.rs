//! Cities that share a place. Edges of no length fill neighbour lists and stop local search from
//! pruning, so `solve` searches the distinct places and puts the other cities back afterwards.

use tsp_core::{City, Distance, Instance};

pub struct Places {
    /// One city for each place.
    pub instance: Instance,
    cities: Vec<Vec<City>>,
}

impl Places {
    /// `None` if every city has a place of its own.
    pub fn of(instance: &Instance) -> Option<Self> {
        if instance.metric().is_none() || !instance.fixed_edges().is_empty() {
            return None;
        }
        let key = |city| Some((instance.position(city)?.map(f64::to_bits), city));
        let mut sorted: Vec<_> = (0..instance.cities() as City).filter_map(key).collect();
        sorted.sort_unstable();
        let groups = sorted.chunk_by(|a, b| a.0 == b.0 && instance.cost(a.1, b.1) == 0);
        if groups.clone().count() == instance.cities() {
            return None;
        }
        let cities: Vec<Vec<_>> =
            groups.map(|group| group.iter().map(|&(_, city)| city).collect()).collect();
        let firsts: Vec<_> = cities.iter().map(|group| group[0]).collect();
        Some(Self { instance: instance.subset(&firsts), cities })
    }

    /// A tour of the cities, from one of the places.
    pub fn expand(&self, tour: &[City]) -> Vec<City> {
        tour.iter().flat_map(|&place| &self.cities[place as usize]).copied().collect()
    }
}
