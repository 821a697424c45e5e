//! Inver-over for speed. It makes exactly the tours of [`crate::plain`].
//!
//! Most chains end at their first pick, because C' is already next to C. Those are sieved out of a
//! whole batch without a branch. The rest work on a [`Child`], which is rarely written out.

use crate::child::{Child, Indexed};
use crate::inver_over::{BATCH, Pick, Population, Rules};
use crate::vector::{BLOCK, Instructions, Lane};
use tsp_core::operators::Individual;
use tsp_core::{City, Cost, Distance, Rng};

pub(crate) struct Tuned<L> {
    tours: Vec<Indexed<L>>,
    lengths: Vec<Cost>,
    /// `next[tour * cities + city]`
    next: Vec<L>,
    spare: Indexed<L>,
    instructions: Instructions,
}

impl<L: Lane> Tuned<L> {
    pub(crate) fn new(instructions: Instructions) -> Self {
        Self {
            tours: vec![],
            lengths: vec![],
            next: vec![],
            spare: Indexed::default(),
            instructions,
        }
    }

    fn link(&mut self, index: usize) {
        let order = &self.tours[index].order;
        let next = &mut self.next[index * order.len()..][..order.len()];
        let mut city = order[order.len() - 1];
        for &following in order {
            next[city.widen()] = following;
            city = following;
        }
    }

    /// The places in the batch, from `from` on, of the chains that go past their first pick.
    #[inline]
    fn sieve<'a>(
        &self,
        first: usize,
        draws: &[u64],
        from: usize,
        rules: Rules,
        live: &'a mut [u8; BATCH + 1],
    ) -> &'a [u8] {
        let mut count = 0;
        for (place, &draw) in draws.iter().enumerate().skip(from) {
            let (city, pick) = rules.first_pick(first + place, draw);
            let target = self.next[pick.other * rules.cities + city as usize];
            let own = (first + place) * rules.cities;
            let adjacent = (self.next[own + city as usize] == target)
                | (self.next[own + target.widen()].city() == city);
            live[count] = place as u8;
            count += usize::from(pick.mutates | !adjacent);
        }
        &live[..count]
    }

    /// Returns whether the child replaced its parent.
    #[inline]
    fn chain(
        &mut self,
        parent: usize,
        draw: u64,
        rules: Rules,
        d: impl Distance,
        rng: &mut Rng,
    ) -> bool {
        let cost = |a: L, b: L| d.cost(a.city(), b.city());
        let (city, mut pick): (City, Pick) = rules.first_pick(parent, draw);
        let mut city = L::narrow(city as usize);
        let mut child = Child::of(&self.tours[parent], &mut self.spare, self.instructions);
        let mut at_city = child.position(city);
        let mut after_city = self.next[parent * rules.cities + city.widen()];
        let mut total = 0;
        for inversion in 1.. {
            let target = if pick.mutates {
                L::narrow(rules.other_city(city.city(), rng) as usize)
            } else {
                self.next[pick.other * rules.cities + city.widen()]
            };
            let at_target = child.position(target);
            let apart = at_city.abs_diff(at_target);
            if (apart == 1) | (apart == rules.cities - 1) {
                break;
            }
            let [before_target, after_target] = child.neighbours(at_target);
            at_city = child.invert(at_city, at_target);
            let delta = cost(city, target) + cost(after_city, after_target)
                - cost(city, after_city)
                - cost(target, after_target);
            total += delta;
            if rules.ends_early(delta, total) || inversion == rules.cities {
                break;
            }
            (city, after_city, pick) = (target, before_target, rules.pick(parent, rng.bits()));
        }
        if total < 0 {
            child.finish();
            std::mem::swap(&mut self.spare, &mut self.tours[parent]);
            self.lengths[parent] += total;
            self.link(parent);
        }
        total < 0
    }
}

impl<L: Lane> Population for Tuned<L> {
    fn lengths(&self) -> &[Cost] {
        &self.lengths
    }

    fn next(&self, index: usize, city: City) -> City {
        self.next[index * self.tours[index].order.len() + city as usize].city()
    }

    fn previous(&self, index: usize, city: City) -> City {
        let Indexed { order, positions } = &self.tours[index];
        order[positions[city as usize].widen().checked_sub(1).unwrap_or(order.len() - 1)].city()
    }

    fn get(&self, index: usize, individual: &mut Individual) {
        individual.tour.clear();
        individual.tour.extend(self.tours[index].order.iter().map(|city| city.city()));
        individual.length = self.lengths[index];
    }

    fn set(&mut self, index: usize, individual: &Individual) {
        let cities = individual.tour.len();
        if index == self.tours.len() {
            let zeros = |size| vec![L::default(); size];
            self.tours.push(Indexed {
                order: zeros(cities),
                positions: zeros(cities.next_multiple_of(BLOCK)),
            });
            self.next.extend(zeros(cities));
            self.lengths.push(0);
        }
        let Indexed { order, positions } = &mut self.tours[index];
        for (position, (slot, &city)) in order.iter_mut().zip(&individual.tour).enumerate() {
            *slot = L::narrow(city as usize);
            positions[city as usize] = L::narrow(position);
        }
        self.lengths[index] = individual.length;
        self.link(index);
    }

    fn inver_over(
        &mut self,
        first: usize,
        draws: &[u64],
        rules: Rules,
        d: impl Distance,
        rng: &mut Rng,
    ) -> bool {
        let (mut live, mut from) = ([0; BATCH + 1], 0);
        // A replaced tour may be what a later first pick follows, so the rest are sieved again.
        while let Some(&place) =
            self.sieve(first, draws, from, rules, &mut live).iter().find(|&&place| {
                self.chain(first + usize::from(place), draws[usize::from(place)], rules, d, rng)
            })
        {
            from = usize::from(place) + 1;
        }
        from > 0
    }
}
