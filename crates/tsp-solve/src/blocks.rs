//! Which stops each city of a reduced instance stands for.

use crate::places;
use crate::problem::Problem;
use tsp_core::{City, Node, tour};

/// Stops that are visited together: chains first, then places. Plain city `b` is block `b`, entered
/// at its head. After those, each tied block has a city for its tail and one for its tie.
#[derive(Clone, Debug)]
pub(crate) struct Blocks {
    stops: Vec<City>,
    /// Block `b` is `stops[bounds[b]..bounds[b + 1]]`.
    bounds: Vec<usize>,
    pub(crate) chains: usize,
    pub(crate) tied: usize,
    pub(crate) has_merged_places: bool,
}

impl Blocks {
    pub(crate) fn new(problem: &Problem, merges_places: bool) -> Self {
        let is_symmetric = problem.instance.is_symmetric();
        let (mut stops, mut bounds) = (vec![], vec![0]);
        for chain in &problem.chains {
            // A lone city has no edge to itself, so a chain of everything leaves its last stop out.
            let is_all = !is_symmetric && chain.len() == problem.stops() as usize;
            stops.extend(&chain[..chain.len() - usize::from(is_all)]);
            bounds.push(stops.len());
        }
        let mut is_chained = vec![false; problem.stops() as usize];
        stops.iter().for_each(|&stop| is_chained[stop as usize] = true);
        let mut free: Vec<_> = (0..problem.stops()).filter(|&s| !is_chained[s as usize]).collect();
        let places = merges_places.then(|| places::group(problem.instance, &mut free)).flatten();
        let has_merged_places = places.is_some();
        let ends = places.unwrap_or_else(|| (1..=free.len()).collect());
        bounds.extend(ends.into_iter().map(|end| stops.len() + end));
        stops.extend(free);
        let chains = problem.chains.len();
        Self {
            stops,
            bounds,
            chains,
            tied: if is_symmetric { chains } else { 0 },
            has_merged_places,
        }
    }

    fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn get(&self, block: usize) -> &[City] {
        &self.stops[self.bounds[block]..self.bounds[block + 1]]
    }

    /// The plain cities of a tied block: its head, its tie and its tail.
    fn tied_cities(&self, block: usize) -> [City; 3] {
        let tail = self.count() + 2 * block;
        [block, tail + 1, tail].map(|city| city as City)
    }

    pub(crate) fn nodes(&self) -> Vec<Node> {
        let ends = |block| (self.get(block)[0], self.stops[self.bounds[block + 1] - 1]);
        let heads = (0..self.count()).map(|block| {
            let (entry, tail) = ends(block);
            let is_contracted = (self.tied..self.chains).contains(&block);
            Node::Stretch { entry, exit: if is_contracted { tail } else { entry } }
        });
        let ties = (0..self.tied).flat_map(|block| {
            let ([head, _, tail], (_, stop)) = (self.tied_cities(block), ends(block));
            [Node::Stretch { entry: stop, exit: stop }, Node::Tie([head, tail])]
        });
        heads.chain(ties).collect()
    }

    /// Each block is laid out where the tour first meets one of its ends.
    pub(crate) fn expand(&self, tour: &[City]) -> Vec<City> {
        let extra = |city: City| (city as usize).checked_sub(self.count());
        let is_tie = |city| extra(city).is_some_and(|extra| extra % 2 == 1);
        // Starting inside a tied block would lay it out backwards.
        let start = tour::edges(tour).position(|(a, b)| !is_tie(a) && !is_tie(b)).unwrap_or(0);
        let (mut cycle, mut is_done) = (vec![], vec![false; self.count()]);
        for &city in tour[start..].iter().chain(&tour[..start]).filter(|&&city| !is_tie(city)) {
            let (block, begin) =
                (extra(city).map_or(city as usize, |extra| extra / 2), cycle.len());
            if !std::mem::replace(&mut is_done[block], true) {
                cycle.extend(self.get(block));
                if extra(city).is_some() {
                    cycle[begin..].reverse();
                }
            }
        }
        cycle
    }

    /// Each block is taken where the cycle meets its head.
    pub(crate) fn contract(&self, cycle: &[City]) -> Vec<City> {
        let mut headed_by = vec![None; cycle.len()];
        (0..self.count()).for_each(|block| headed_by[self.get(block)[0] as usize] = Some(block));
        let mut tour = vec![];
        for (&stop, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
            match headed_by[stop as usize] {
                Some(block) if block >= self.tied => tour.push(block as City),
                Some(block) if next == self.get(block)[1] => tour.extend(self.tied_cities(block)),
                Some(block) => tour.extend(self.tied_cities(block).into_iter().rev()),
                None => {}
            }
        }
        tour
    }
}
