//! A trial of a whole window of chains with AVX-512, sixteen to a vector.
//!
//! All first inversions are made, then all second ones, and so on. After each round the chains that
//! go on are packed together. As in a child, a chain's inversions are only listed.

/// Gives each function the features that `Instructions::is_avx512` vouches for.
macro_rules! avx512 {
    ($($function:item)*) => {$(
        #[inline]
        #[target_feature(enable = "avx512bw,avx512dq,popcnt")]
        $function
    )*};
}

mod lanes;
mod trial;

use super::costs::CostTable;
use super::cpu::Instructions;
use super::forecast::{Forecast, LONGEST_WINDOW};
use super::tours::Tours;
use crate::ChainEnd;
use crate::inver_over::Rules;
use lanes::{LANES, Lanes, Mask};
use std::rc::Rc;
use trial::{Picked, Tag, Trial};

/// A round reads back through all the earlier ones, so longer chains are left to their turn.
const MOST_ROUNDS: usize = 32;
/// So are the last few of a window, which no longer pay for a vector.
const FEWEST_CHAINS: usize = 2;

/// A value for each live chain, and room to store a whole vector after the last.
type Column = [u32; LONGEST_WINDOW + LANES];

pub(super) struct Lockstep {
    costs: Rc<CostTable>,
    live: usize,
    chains: Box<Chains>,
    rounds: Vec<Round>,
}

/// Chains that are about to make an inversion.
struct Chains {
    tag: Column,
    /// C and the city after it, as a pair.
    edge: Column,
    target: Column,
    /// At most the sum of the deltas so far.
    total: Column,
}

/// An inversion of each chain, as three pairs.
struct Round {
    /// The first new edge, from C to C'.
    joined: Column,
    /// The second, between the cities that followed them.
    closed: Column,
    /// The mirror's lowest place, and how far its highest is from that.
    mirror: Column,
}

impl Lockstep {
    /// `None` if the CPU does not suit.
    pub(super) fn new(costs: Rc<CostTable>, cpu: Instructions) -> Option<Self> {
        let chains = Chains { tag: [0; _], edge: [0; _], target: [0; _], total: [0; _] };
        cpu.is_avx512().then(|| Self { costs, live: 0, chains: Box::new(chains), rounds: vec![] })
    }

    /// Fills in a forecast that has just been opened.
    #[allow(unsafe_code, reason = "only unsafe code may call a function with target features")]
    pub(super) fn try_all(&mut self, forecast: &mut Forecast, tours: &Tours<u16>, rules: &Rules) {
        // SAFETY: `new` makes a `Lockstep` only on a CPU that has these features.
        unsafe { self.run(&mut Trial { tours, rules, forecast }) }
    }

    avx512! {
        fn run(&mut self, trial: &mut Trial) {
            self.start(trial);
            // A chain that could reach its cap, of one inversion per city, is left to its turn too.
            for round in 0..MOST_ROUNDS.min(trial.rules.cities - 1) {
                if self.live < FEWEST_CHAINS {
                    break;
                }
                if round == self.rounds.len() {
                    self.rounds.push(Round { joined: [0; _], closed: [0; _], mirror: [0; _] });
                }
                self.advance(round, trial);
            }
            for at in (0..self.live).step_by(LANES) {
                trial.make_due(Tag(Lanes::load(&self.chains.tag[at..])), self.in_use(at));
            }
        }

        /// Makes each chain's first pick.
        fn start(&mut self, trial: &mut Trial) {
            let Rules { cities, population, .. } = *trial.rules;
            let (mut tag, mut kept) = (Tag::first(trial.forecast.first_parent, population), 0);
            for _ in 0..trial.forecast.len() / LANES {
                let draw = trial.draw(tag, 0);
                let city = draw.low.below(Lanes::all(cities));
                let links = trial.links(tag.parent(), city);
                let Picked { target, donor, unsure } = trial.pick(tag, city, draw);
                trial.note_read(tag, donor);
                trial.make_due(tag, unsure);
                let ends = target.equals(links.low_half()) | target.equals(links.high_half());
                let goes_on = !(ends | unsure);
                let edge = Lanes::pair(city, links.high_half());
                tag.0.pack(goes_on).store(&mut self.chains.tag[kept..]);
                edge.pack(goes_on).store(&mut self.chains.edge[kept..]);
                target.pack(goes_on).store(&mut self.chains.target[kept..]);
                kept += goes_on.count_ones() as usize;
                tag = tag.next(population);
            }
            self.chains.total[..kept].fill(0);
            self.live = kept;
        }

        /// Makes each live chain's next inversion, and the pick after it.
        fn advance(&mut self, round: usize, trial: &mut Trial) {
            // Rounding two added and two removed costs down changes a delta by less than 2.
            let margin = Lanes::all(if self.costs.is_exact { 0 } else { 2 });
            let mut kept = 0;
            for at in (0..self.live).step_by(LANES) {
                let (in_use, chains) = (self.in_use(at), &mut *self.chains);
                let (earlier, [this, ..]) = self.rounds.split_at_mut(round) else { return };
                let load = |column: &Column| Lanes::load(&column[at..]);
                let cost = |a, b| look_up_cost(&self.costs, a, b);
                let (tag, target) = (Tag(load(&chains.tag)), load(&chains.target));
                let edge = load(&chains.edge);
                let (city, after_city) = (edge.low_half(), edge.high_half());

                // Every look-up that need not wait for another comes first.
                let mut place = trial.place(tag.parent(), target);
                let mut links = trial.links(tag.parent(), target);
                let at_city = match earlier.last() {
                    Some(last) => load(&last.mirror).shift_up(16),
                    None => trial.place(tag.parent(), city),
                };
                let next = trial.pick(tag, target, trial.draw(tag, round + 1));
                let delta = cost(city, target).minus(cost(city, after_city));
                trial.note_read(tag, next.donor);

                for round in &*earlier {
                    round.moves(at, target, &mut place, &mut links);
                }
                let (before_target, after_target) = (links.low_half(), links.high_half());
                let delta = delta.plus(cost(after_city, after_target));
                let delta = delta.minus(cost(target, after_target));
                let (least, most) = (delta.minus(margin), delta.plus(margin));
                let total = load(&chains.total).plus(least);

                // Which chains end, and which of them may have won.
                let (ends_early, may_end) = match trial.rules.early_end {
                    Some(ChainEnd::FirstGain) => (most.is_negative(), least.is_negative()),
                    Some(ChainEnd::BeatsParent) => (total.is_negative(), 0),
                    None => (0, 0),
                };
                let is_adjacent = next.target.equals(city) | next.target.equals(before_target);
                let ends = ends_early | is_adjacent;
                let unsure = next.unsure | (may_end & !ends);
                trial.make_due(tag, in_use & (unsure | (ends & total.is_negative())));

                let goes_on = in_use & !(ends | unsure);
                let keep = |new: Lanes, to: &mut Column| new.pack(goes_on).store(&mut to[kept..]);
                keep(tag.0, &mut chains.tag);
                keep(Lanes::pair(target, before_target), &mut chains.edge);
                keep(next.target, &mut chains.target);
                keep(total, &mut chains.total);
                keep(Lanes::pair(city, target), &mut this.joined);
                keep(Lanes::pair(after_city, after_target), &mut this.closed);
                let low = at_city.plus(Lanes::all(1 << 16));
                keep(low.high_half().or(place.minus(low)), &mut this.mirror);
                for Round { joined, closed, mirror } in earlier {
                    keep(load(joined), joined);
                    keep(load(closed), closed);
                    keep(load(mirror), mirror);
                }
                kept += goes_on.count_ones() as usize;
            }
            self.live = kept;
        }
    }

    /// The lanes of the vector at `at` that hold a live chain.
    fn in_use(&self, at: usize) -> Mask {
        Mask::MAX >> (at + LANES).saturating_sub(self.live)
    }
}

impl Round {
    avx512! {
        /// [`Inversion::moves`](super::tours::Inversion::moves), for the chains from `at` on.
        fn moves(&self, at: usize, city: Lanes, place: &mut Lanes, links: &mut Lanes) {
            let mirror = Lanes::load(&self.mirror[at..]);
            let (low, span) = (mirror.shift_up(16), mirror.and(Lanes::all(0xffff_0000)));
            let offset = place.minus(low);
            let turns = span.at_least(offset);
            *place = place.replace(turns, low.plus(span).minus(offset));
            *links = links.replace(turns, links.swap_halves());
            for edge in [Lanes::load(&self.joined[at..]), Lanes::load(&self.closed[at..])] {
                *links = links.replace_halves(Lanes::pair(city, city), edge.swap_halves(), edge);
            }
        }
    }
}

avx512! {
    /// [`CostTable::entry`].
    fn look_up_cost(costs: &CostTable, a: Lanes, b: Lanes) -> Lanes {
        let (row, column) = (a.max(b), a.min(b));
        row.times(row).minus(row).shift_down(1).plus(column).look_up(&costs.entries).low_half()
    }
}
