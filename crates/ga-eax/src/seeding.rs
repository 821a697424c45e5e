//! Neighbour lists with their costs, and the local search that makes the first population.

use crate::Start;
use crate::linked_tour::LinkedTour;
use std::collections::VecDeque;
use tsp_core::{ArrayTour, Budget, City, Cost, Distance, Neighbours, Rng, tour};

/// A nearest-neighbour tour passes over the nearest city this often.
const DETOUR_RATE: f64 = 0.1;

#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub(crate) city: City,
    pub(crate) cost: Cost,
}

#[derive(Default)]
pub(crate) struct Candidates {
    width: usize,
    lists: Vec<Candidate>,
}

impl Candidates {
    pub(crate) fn new(neighbours: &Neighbours, d: impl Distance) -> Self {
        let list = |from| {
            neighbours
                .of(from)
                .iter()
                .map(move |&city| Candidate { city, cost: d.cost(from, city) })
        };
        Self {
            width: neighbours.of(0).len(),
            lists: (0..d.cities() as City).flat_map(list).collect(),
        }
    }

    #[inline]
    pub(crate) fn of(&self, city: City) -> &[Candidate] {
        &self.lists[city as usize * self.width..][..self.width]
    }
}

/// A locally optimal tour, unless the budget runs out.
pub(crate) fn seed(
    start: Start,
    d: impl Distance,
    near: &Candidates,
    rng: &mut Rng,
    budget: &mut Budget,
) -> LinkedTour {
    let shuffled = tour::random(d.cities(), rng);
    let mut order = if start == Start::OrOpt {
        nearest_neighbour(&shuffled, near, rng)
    } else {
        shuffled.clone()
    };
    let mut search = LocalSearch {
        d,
        near,
        tour: ArrayTour::new(&order),
        is_queued: vec![true; order.len()],
        queue: shuffled.into(),
    };
    let uses_or_opt = start == Start::OrOpt || !d.is_symmetric();
    while let Some(city) =
        search.queue.pop_front().filter(|_| !budget.is_spent(16 + order.len() / 16))
    {
        search.is_queued[city as usize] = false;
        if !(d.is_symmetric() && search.two_opt(city)) && uses_or_opt {
            search.or_opt(city);
        }
    }
    budget.count(1);
    search.tour.copy_to(&mut order);
    let mut member = LinkedTour { length: tour::length(d, &order), order, ..LinkedTour::default() };
    member.index();
    member
}

/// Where the lists give out, it jumps to the next unvisited city of `shuffled`.
fn nearest_neighbour(shuffled: &[City], near: &Candidates, rng: &mut Rng) -> Vec<City> {
    let (mut order, mut is_visited) =
        (Vec::with_capacity(shuffled.len()), vec![false; shuffled.len()]);
    for &start in shuffled {
        let mut next = Some(start).filter(|&city| !is_visited[city as usize]);
        while let Some(city) = next {
            is_visited[city as usize] = true;
            order.push(city);
            let open = near
                .of(city)
                .iter()
                .map(|other| other.city)
                .filter(|&other| !is_visited[other as usize]);
            next = open.take(1 + usize::from(rng.chance(DETOUR_RATE))).last();
        }
    }
    order
}

struct LocalSearch<'a, D> {
    d: D,
    near: &'a Candidates,
    tour: ArrayTour,
    queue: VecDeque<City>,
    is_queued: Vec<bool>,
}

impl<D: Distance> LocalSearch<'_, D> {
    fn wake(&mut self, cities: &[City]) {
        for &city in cities {
            if !std::mem::replace(&mut self.is_queued[city as usize], true) {
                self.queue.push_back(city);
            }
        }
    }

    /// Makes the first 2-opt move that gives `a` a nearer neighbour and shortens the tour.
    fn two_opt(&mut self, a: City) -> bool {
        for forward in [true, false] {
            let b = self.tour.step(a, forward);
            let removed = self.d.cost(a, b);
            for &Candidate { city: c, cost } in
                self.near.of(a).iter().take_while(|other| other.cost < removed)
            {
                let e = self.tour.step(c, forward);
                if cost + self.d.cost(b, e) < removed + self.d.cost(c, e) {
                    self.tour.two_opt(a, b, c);
                    self.wake(&[a, b, c, e]);
                    return true;
                }
            }
        }
        false
    }

    /// Makes the first move from `a [b..c] [e..f] g` to `a [e..f] [b..c] g` that shortens the tour.
    fn or_opt(&mut self, a: City) {
        let (d, b) = (self.d, self.tour.next(a));
        let removed = d.cost(a, b);
        for &Candidate { city: e, cost } in
            self.near.of(a).iter().take_while(|other| other.cost < removed)
        {
            let c = self.tour.previous(e);
            let gain = removed - cost + d.cost(c, e);
            for &Candidate { city: g, cost } in
                self.near.of(c).iter().take_while(|other| other.cost < gain)
            {
                let f = self.tour.previous(g);
                if g != e
                    && self.tour.between(e, g, a, true)
                    && gain - cost + d.cost(f, g) > d.cost(f, b)
                {
                    for (first, last) in [(b, f), (f, e), (c, b)] {
                        self.tour.reverse(first, last);
                    }
                    return self.wake(&[a, b, c, e, f, g]);
                }
            }
        }
    }
}
