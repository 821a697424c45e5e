//! The local search that makes the first population.

use crate::Start;
use crate::linked_tour::LinkedTour;

use tsp_core::{
    ArrayTour, Budget, Candidate, City, CityQueue, Distance, Graph, Kick, LinKernighan, Rng, tour,
};

/// For [`Start::LinKernighan`]. The kicks aim at long edges, where clusters are joined.
const DEPTH: usize = 10;
const KICK: Kick = Kick { samples: 20, walk: 25 };
const CITIES_PER_KICK: usize = 50;

/// A locally optimal tour, unless the budget runs out.
pub(crate) fn seed(
    start: Start,
    graph: &Graph<impl Distance>,
    rng: &mut Rng,
    budget: &mut Budget,
) -> LinkedTour {
    let d = graph.distance();
    let shuffled = tour::random(d.cities(), rng);
    let mut order =
        if start == Start::TwoOpt { shuffled.clone() } else { nearest_neighbour(&shuffled, graph) };
    if start == Start::LinKernighan && d.is_symmetric() {
        let mut search = LinKernighan::new(&order, DEPTH);
        search.optimise(&shuffled, graph, budget);
        for _ in 0..order.len() / CITIES_PER_KICK {
            if !budget.is_spent(200) {
                search.try_kick(KICK, graph, rng, budget);
            }
        }
        search.tour().copy_to(&mut order);
    } else {
        let mut search =
            Descent { graph, tour: ArrayTour::new(&order), queue: CityQueue::new(order.len()) };
        search.queue.wake(&shuffled);
        while let Some(city) =
            search.queue.pop().filter(|_| !budget.is_spent(16 + order.len() / 16))
        {
            if d.is_symmetric() { search.two_opt(city) } else { search.or_opt(city) }
        }
        search.tour.copy_to(&mut order);
    }
    budget.count(1);
    let length = tour::length(d, &order);
    LinkedTour::new(order, length)
}

/// Where the lists give out, it jumps to the next unvisited city of `shuffled`.
fn nearest_neighbour(shuffled: &[City], graph: &Graph<impl Distance>) -> Vec<City> {
    let (mut order, mut is_visited) =
        (Vec::with_capacity(shuffled.len()), vec![false; shuffled.len()]);
    for &start in shuffled {
        let mut next = Some(start).filter(|&city| !is_visited[city as usize]);
        while let Some(city) = next {
            is_visited[city as usize] = true;
            order.push(city);
            next = graph
                .near(city)
                .iter()
                .map(|other| other.city)
                .find(|&other| !is_visited[other as usize]);
        }
    }
    order
}

/// First-improvement descent over the cities in a queue.
struct Descent<'a, D> {
    graph: &'a Graph<D>,
    tour: ArrayTour,
    queue: CityQueue,
}

impl<D: Distance> Descent<'_, D> {
    /// Makes the first 2-opt move that gives `a` a nearer neighbour and shortens the tour.
    fn two_opt(&mut self, a: City) {
        let d = self.graph.distance();
        for forward in [true, false] {
            let b = self.tour.step(a, forward);
            let removed = d.cost(a, b);
            for &Candidate { city: c, cost } in
                self.graph.near(a).iter().take_while(|other| other.cost < removed)
            {
                let e = self.tour.step(c, forward);
                if cost + d.cost(b, e) < removed + d.cost(c, e) {
                    self.tour.two_opt(a, b, c);
                    return self.queue.wake(&[a, b, c, e]);
                }
            }
        }
    }

    /// Makes the first move from `a [b..c] [e..f] g` to `a [e..f] [b..c] g` that shortens the tour.
    fn or_opt(&mut self, a: City) {
        let (d, b) = (self.graph.distance(), self.tour.next(a));
        let removed = d.cost(a, b);
        for &Candidate { city: e, cost } in
            self.graph.near(a).iter().take_while(|other| other.cost < removed)
        {
            let c = self.tour.previous(e);
            let gain = removed - cost + d.cost(c, e);
            for &Candidate { city: g, cost } in
                self.graph.near(c).iter().take_while(|other| other.cost < gain)
            {
                let f = self.tour.previous(g);
                if g != e
                    && self.tour.between(e, g, a, true)
                    && gain - cost + d.cost(f, g) > d.cost(f, b)
                {
                    for (first, last) in [(b, f), (f, e), (c, b)] {
                        self.tour.reverse(first, last);
                    }
                    return self.queue.wake(&[a, b, c, e, f, g]);
                }
            }
        }
    }
}
