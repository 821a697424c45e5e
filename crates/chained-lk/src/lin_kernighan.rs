//! Variable-depth search. Each step is a sequential 3-opt move, so or-opt is among them.
//!
//! As in Lin and Kernighan's notation, a move takes out the edges (t1, t2), (t3, t4), (t5, t6),
//! puts in (t2, t3), (t4, t5), and closes the tour with (t6, t1).

use crate::undoable_tour::UndoableTour;
use std::collections::VecDeque;
use tsp_core::{Budget, City, Cost, Distance};

pub(crate) const NONE: City = City::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub(crate) city: City,
    pub(crate) cost: Cost,
}

/// The cities, the edges that may be added, and those that must stay.
pub(crate) struct Graph<D> {
    pub(crate) distance: D,
    /// City `c`'s candidates, cheapest first, are `candidates[starts[c]..starts[c + 1]]`.
    candidates: Vec<Candidate>,
    starts: Vec<usize>,
    /// The other end of a city's fixed edge, or [`NONE`].
    partners: Vec<City>,
}

impl<D: Distance> Graph<D> {
    pub(crate) fn new<I: Iterator<Item = City>>(
        distance: D,
        partners: Vec<City>,
        near: impl Fn(City) -> I,
    ) -> Self {
        let (mut candidates, mut starts) = (vec![], vec![0]);
        for from in 0..distance.cities() as City {
            candidates
                .extend(near(from).map(|city| Candidate { city, cost: distance.cost(from, city) }));
            starts.push(candidates.len());
        }
        Self { distance, candidates, starts, partners }
    }

    #[inline]
    pub(crate) fn near(&self, city: City) -> &[Candidate] {
        &self.candidates[self.starts[city as usize]..self.starts[city as usize + 1]]
    }

    #[inline]
    pub(crate) fn is_fixed(&self, a: City, b: City) -> bool {
        self.partners[a as usize] == b
    }
}

/// t3 to t6 of a step. In a 2-opt step t5 and t6 are [`NONE`].
#[derive(Clone, Copy)]
struct Move {
    cities: [City; 4],
    shape: Shape,
    /// The gain so far, without the closing edge.
    open_gain: Cost,
}

#[derive(Clone, Copy)]
enum Shape {
    TwoOpt,
    TwoFlips,
    /// The two stretches between t1 and t4 are each reversed in place.
    ReverseBoth,
    /// They change places: or-opt.
    Exchange,
}

pub(crate) struct LinKernighan<D> {
    pub(crate) graph: Graph<D>,
    pub(crate) tour: UndoableTour,
    depth: usize,
    /// The cities to look at. The others have their don't-look bits set.
    queue: VecDeque<City>,
    is_queued: Vec<bool>,
    /// The cities of the current move, from t2 on.
    trail: Vec<City>,
    evaluations: u64,
}

impl<D: Distance> LinKernighan<D> {
    pub(crate) fn new(graph: Graph<D>, order: &[City], depth: usize) -> Self {
        let (queue, is_queued) = (VecDeque::new(), vec![false; order.len()]);
        Self {
            graph,
            tour: UndoableTour::new(order),
            depth,
            queue,
            is_queued,
            trail: vec![],
            evaluations: 0,
        }
    }

    #[inline]
    pub(crate) fn wake(&mut self, city: City) {
        if !std::mem::replace(&mut self.is_queued[city as usize], true) {
            self.queue.push_back(city);
        }
    }

    /// Improves from the next city in the queue. Returns the gain, or `None` if the queue is empty.
    #[inline]
    pub(crate) fn improve_next(&mut self, budget: &mut Budget) -> Option<Cost> {
        let t1 = self.queue.pop_front()?;
        self.is_queued[t1 as usize] = false;
        if budget.is_spent(200 + self.is_queued.len() / 4) {
            return Some(0);
        }
        let gain = [self.tour.next(t1), self.tour.previous(t1)]
            .into_iter()
            .find_map(|t2| self.improve(t1, t2));
        budget.count(std::mem::take(&mut self.evaluations));
        Some(gain.unwrap_or(0))
    }

    /// Steps on until the tour can be closed with a gain. If it cannot, the steps are undone.
    fn improve(&mut self, t1: City, mut t2: City) -> Option<Cost> {
        if self.graph.is_fixed(t1, t2) {
            return None;
        }
        let (mark, mut open_gain) = (self.tour.mark(), self.graph.distance.cost(t1, t2));
        self.trail.clear();
        for steps_left in (0..self.depth).rev() {
            let Some((step, gain)) = self.best_step(t1, t2, open_gain) else { break };
            if gain <= 0 && steps_left == 0 {
                break;
            }
            self.make(t1, t2, step);
            self.trail.push(t2);
            self.trail.extend(step.cities[..3].iter().filter(|&&city| city != NONE));
            if gain > 0 {
                self.trail.extend(
                    [t1].into_iter().chain(Some(step.cities[3]).filter(|&city| city != NONE)),
                );
                (0..self.trail.len()).for_each(|index| self.wake(self.trail[index]));
                return Some(gain);
            }
            (t2, open_gain) = (step.cities[3], step.open_gain);
        }
        self.tour.undo_to(mark);
        None
    }

    /// The first step that closes with a gain, with that gain. Failing that, the most promising one.
    #[inline]
    fn best_step(&mut self, t1: City, t2: City, g0: Cost) -> Option<(Move, Cost)> {
        let (graph, tour, d) = (&self.graph, &self.tour, self.graph.distance);
        let forward = tour.next(t1) == t2;
        let around = |city| [tour.step(city, !forward), tour.step(city, forward)];
        let was_added =
            |a, b| self.trail.chunks_exact(2).any(|edge| *edge == [a, b] || *edge == [b, a]);
        let mut best: Option<Move> = None;
        let after_t2 = tour.step(t2, forward);
        for &Candidate { city: t3, cost } in graph.near(t2).iter().take_while(|next| next.cost < g0)
        {
            if t3 == t1 || t3 == after_t2 {
                continue;
            }
            for (t4, closes) in around(t3).into_iter().zip([true, false]) {
                if graph.is_fixed(t3, t4) {
                    continue;
                }
                let g2 = g0 - cost + d.cost(t3, t4);
                if closes {
                    self.evaluations += 1;
                    let gain = g2 - d.cost(t4, t1);
                    if gain > 0 {
                        return Some((
                            Move {
                                cities: [t3, t4, NONE, NONE],
                                shape: Shape::TwoOpt,
                                open_gain: g2,
                            },
                            gain,
                        ));
                    }
                }
                let around_t4 = around(t4);
                for &Candidate { city: t5, cost } in
                    graph.near(t4).iter().take_while(|next| next.cost < g2)
                {
                    if around_t4.contains(&t5) || (closes && t5 == t1) {
                        continue;
                    }
                    let is_inside = tour.between(t2, t5, t3, forward);
                    let [before, after] = around(t5);
                    let ends: &[_] = match closes {
                        true => &[(if is_inside { after } else { before }, Shape::TwoFlips)],
                        false if is_inside => {
                            &[(before, Shape::ReverseBoth), (after, Shape::Exchange)]
                        }
                        false => continue,
                    };
                    for &(t6, shape) in ends {
                        if t6 == t1 || graph.is_fixed(t5, t6) {
                            continue;
                        }
                        self.evaluations += 1;
                        let step = Move {
                            cities: [t3, t4, t5, t6],
                            shape,
                            open_gain: g2 - cost + d.cost(t5, t6),
                        };
                        let gain = step.open_gain - d.cost(t6, t1);
                        if gain > 0 {
                            return Some((step, gain));
                        }
                        let can_go_on = || {
                            graph.near(t6).first().is_some_and(|next| next.cost < step.open_gain)
                        };
                        if best.is_none_or(|best| step.open_gain > best.open_gain)
                            && can_go_on()
                            && !was_added(t5, t6)
                            && !was_added(t3, t4)
                        {
                            best = Some(step);
                        }
                    }
                }
            }
        }
        best.map(|step| (step, 0))
    }

    #[inline]
    fn make(&mut self, t1: City, t2: City, step: Move) {
        let [t3, t4, t5, t6] = step.cities;
        let flips: &[_] = match step.shape {
            Shape::TwoOpt => &[[t2, t1, t3]],
            Shape::TwoFlips => &[[t2, t1, t3], [t4, t1, t5]],
            Shape::ReverseBoth => &[[t1, t2, t6], [t2, t5, t3]],
            Shape::Exchange => &[[t1, t2, t3], [t1, t3, t6], [t3, t5, t2]],
        };
        flips.iter().for_each(|&[a, b, c]| self.tour.flip(a, b, c));
    }
}
