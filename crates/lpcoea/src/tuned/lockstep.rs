//! A trial of a whole window of chains with AVX-512, sixteen to a vector.
//!
//! All first inversions are made, then all second ones, and so on. After each round the chains that
//! go on are packed together. As in a child, a chain's inversions are only listed.

use super::costs::CostTable;
use super::cpu::Instructions;
use super::forecast::{FINE_BITS, Forecast, LONGEST_WINDOW};
use super::lanes::{LANES, Lanes, Mask};
use super::tours::Tours;
use crate::ChainEnd;
use crate::inver_over::Rules;
use std::rc::Rc;

/// A round reads back through all the earlier ones, so longer chains are left to their turn.
const MOST_ROUNDS: usize = 32;
/// So are the last few of a window, which no longer fill a vector.
const FEWEST_CHAINS: usize = 2;

/// A tag holds a chain's parent, and in this many low bits its offset in the window.
const OFFSET_BITS: u32 = LONGEST_WINDOW.ilog2();

/// A value for each live chain, and room to store a whole vector after the last.
type Column = [u32; LONGEST_WINDOW + LANES];

pub(super) struct Lockstep {
    costs: Rc<CostTable>,
    live: usize,
    chains: Box<Chains<Column>>,
    rounds: Vec<Round<Column>>,
}

/// Chains that are about to make an inversion.
struct Chains<T> {
    /// The parent, and the offset in the window.
    tag: T,
    /// C and the city after it, as a pair.
    edge: T,
    target: T,
    total: T,
}

/// An inversion of each chain, as three pairs.
struct Round<T> {
    /// The first new edge, from C to C'.
    joined: T,
    /// The second, between the cities that followed them.
    closed: T,
    /// The mirror's lowest place, and how far its highest is from that.
    mirror: T,
}

/// What a window's trial reads and writes.
struct Trial<'a> {
    tours: &'a Tours<u16>,
    rules: &'a Rules,
    forecast: &'a mut Forecast,
}

/// The outcome of a pick.
struct Picked {
    target: Lanes,
    /// The falling mutation rate may change the pick.
    unsure: Mask,
}

impl Lockstep {
    /// `None` if the CPU does not suit.
    pub(super) fn new(costs: Rc<CostTable>, cpu: Instructions) -> Option<Self> {
        if !cpu.is_avx512() {
            return None;
        }
        let chains = Box::new(Chains { tag: [0; _], edge: [0; _], target: [0; _], total: [0; _] });
        Some(Self { costs, live: 0, chains, rounds: vec![] })
    }

    /// Fills in a forecast that has just been opened.
    #[allow(unsafe_code, reason = "only unsafe code may call a function with target features")]
    pub(super) fn try_all(&mut self, forecast: &mut Forecast, tours: &Tours<u16>, rules: &Rules) {
        // SAFETY: `new` makes a `Lockstep` only on a CPU that has these features.
        unsafe { self.run(&mut Trial { tours, rules, forecast }) }
    }

    #[target_feature(enable = "avx512bw,avx512dq,popcnt")]
    fn run(&mut self, trial: &mut Trial) {
        self.first_picks(trial);
        // A chain's cap of one inversion per city is left to its turn too.
        for round in 0..MOST_ROUNDS.min(trial.rules.cities - 1) {
            if self.live < FEWEST_CHAINS {
                break;
            }
            if round == self.rounds.len() {
                self.rounds.push(Round { joined: [0; _], closed: [0; _], mirror: [0; _] });
            }
            self.advance(round, trial);
        }
        self.chains.tag[..self.live]
            .iter()
            .for_each(|&tag| trial.forecast.make_due(tag as usize % LONGEST_WINDOW));
    }

    #[target_feature(enable = "avx512bw,avx512dq,popcnt")]
    fn first_picks(&mut self, trial: &mut Trial) {
        let Rules { cities, population, .. } = *trial.rules;
        let first = trial.forecast.first_parent;
        let counting = |from: usize, modulus: usize| {
            Lanes::load(&std::array::from_fn::<_, LANES, _>(|i| ((from + i) % modulus) as u32))
        };
        let (mut parent, mut offset) = (counting(first, population), counting(0, LANES));
        let (step, mut live) = (Lanes::all(LANES % population), 0);
        for _ in 0..trial.forecast.len() / LANES {
            let tag = parent.shift_up(OFFSET_BITS).or(offset);
            let draw = trial.draw(tag, 0);
            let city = draw[0].below(Lanes::all(cities));
            let links = trial.entry(parent, city).look_up(&trial.tours.links);
            let Picked { target, unsure } = trial.pick(tag, city, draw);
            let ends = target.equals(links.low_half()) | target.equals(links.high_half());
            trial.make_due(tag, unsure);
            let goes_on = !(ends | unsure);
            tag.pack(goes_on).store(&mut self.chains.tag[live..]);
            let edge = Lanes::pair(city, links.high_half());
            edge.pack(goes_on).store(&mut self.chains.edge[live..]);
            target.pack(goes_on).store(&mut self.chains.target[live..]);
            live += goes_on.count_ones() as usize;
            offset = offset.plus(Lanes::all(LANES));
            parent = parent.plus(step);
            parent = parent.min(parent.minus(Lanes::all(population)));
        }
        self.chains.total[..live].fill(0);
        self.live = live;
    }

    /// Makes each live chain's next inversion, and the pick after it.
    #[target_feature(enable = "avx512bw,avx512dq,popcnt")]
    fn advance(&mut self, round: usize, trial: &mut Trial) {
        let (earlier, [this, ..]) = self.rounds.split_at_mut(round) else { return };
        let chains = &mut *self.chains;
        // Rounding two added and two removed costs down changes a delta by less than 2.
        let margin = Lanes::all(if self.costs.is_exact { 0 } else { 2 });
        let cost = |a: Lanes, b: Lanes| {
            let (row, column) = (a.max(b), a.min(b));
            let entry = row.times(row).minus(row).shift_down(1).plus(column);
            entry.look_up_halves(&self.costs.entries).low_half()
        };
        let mut kept = 0;
        for at in (0..self.live).step_by(LANES) {
            let load = |column: &Column| Lanes::load(&column[at..]);
            let (tag, edge, target) = (load(&chains.tag), load(&chains.edge), load(&chains.target));
            let (parent, city, after_city) =
                (tag.shift_down(OFFSET_BITS), edge.low_half(), edge.high_half());

            // Places are kept in the high half, where they wrap round as 16-bit ones do.
            let place =
                |city| trial.entry(parent, city).look_up_halves(&trial.tours.places).shift_up(16);
            let mut high = place(target);
            let mut links = trial.entry(parent, target).look_up(&trial.tours.links);
            let at_city =
                earlier.last().map_or_else(|| place(city), |last| load(&last.mirror).shift_up(16));
            let picked = trial.pick(tag, target, trial.draw(tag, round + 1));
            let at_start = cost(city, target).minus(cost(city, after_city));
            let twice = Lanes::pair(target, target);
            for Round { joined, closed, mirror } in &*earlier {
                let (low, span) =
                    (load(mirror).shift_up(16), load(mirror).and(Lanes::all(0xffff_0000)));
                let offset = high.minus(low);
                let turns = span.at_least(offset);
                high = high.replace(turns, low.plus(span).minus(offset));
                links = links.replace(turns, links.swap_halves());
                for edge in [load(joined), load(closed)] {
                    links = links.replace_halves(twice, edge.swap_halves(), edge);
                }
            }
            let (before_target, after_target) = (links.low_half(), links.high_half());
            let delta =
                at_start.plus(cost(after_city, after_target)).minus(cost(target, after_target));
            let (least, most) = (delta.minus(margin), delta.plus(margin));
            let total = load(&chains.total).plus(least);
            let (ends_early, may_gain) = match trial.rules.early_end {
                Some(ChainEnd::FirstGain) => (most.is_negative(), least.is_negative()),
                Some(ChainEnd::BeatsParent) => (total.is_negative(), 0),
                None => (0, 0),
            };

            let in_use = Mask::MAX >> (at + LANES).saturating_sub(self.live);
            let ends =
                ends_early | picked.target.equals(city) | picked.target.equals(before_target);
            let unsure = picked.unsure | may_gain & !ends;
            trial.make_due(tag, in_use & (unsure | ends & total.is_negative()));
            let goes_on = in_use & !(ends | unsure);

            let keep =
                |lanes: Lanes, column: &mut Column| lanes.pack(goes_on).store(&mut column[kept..]);
            keep(tag, &mut chains.tag);
            keep(Lanes::pair(target, before_target), &mut chains.edge);
            keep(picked.target, &mut chains.target);
            keep(total, &mut chains.total);
            let low = at_city.plus(Lanes::all(1 << 16));
            keep(Lanes::pair(city, target), &mut this.joined);
            keep(Lanes::pair(after_city, after_target), &mut this.closed);
            keep(low.high_half().or(high.minus(low)), &mut this.mirror);
            for Round { joined, closed, mirror } in &mut *earlier {
                keep(load(joined), joined);
                keep(load(closed), closed);
                keep(load(mirror), mirror);
            }
            kept += goes_on.count_ones() as usize;
        }
        self.live = kept;
    }
}

impl Trial<'_> {
    #[inline]
    #[target_feature(enable = "avx512bw,avx512dq,popcnt")]
    fn entry(&self, tour: Lanes, city: Lanes) -> Lanes {
        tour.times(Lanes::all(self.tours.stride)).plus(city)
    }

    #[inline]
    #[target_feature(enable = "avx512bw,avx512dq,popcnt")]
    fn draw(&self, tag: Lanes, number: usize) -> [Lanes; 2] {
        let streams = self.rules.streams;
        let state = streams.of(self.forecast.window.start).skip(number).state;
        tag.and(Lanes::all((1 << OFFSET_BITS) - 1)).draw(state, streams.stride)
    }

    /// [`Rules::pick`], for a city with these neighbours.
    #[inline]
    #[target_feature(enable = "avx512bw,avx512dq,popcnt")]
    fn pick(&mut self, tag: Lanes, city: Lanes, [low, high]: [Lanes; 2]) -> Picked {
        let Rules { cities, population, .. } = *self.rules;
        let chance = low.times(Lanes::all(cities)).shift_down(FINE_BITS);
        let threshold = Lanes::all(self.forecast.coarse_threshold as usize);
        let mutates = !chance.at_least(threshold);
        let own = tag.shift_down(OFFSET_BITS).replace(mutates, city);
        let other = high.below(Lanes::all(population - 1).replace(mutates, Lanes::all(cities - 1)));
        let other = other.replace(other.at_least(own), other.plus(Lanes::all(1)));
        let follower = self.entry(other, city).look_up(&self.tours.links).high_half();
        let target = follower.replace(mutates, other);
        // A mutation and a spare lane read no donor. To note one anyway only makes a chain due.
        self.forecast
            .readers
            .extend_from_slice(&tag.and(Lanes::all(LONGEST_WINDOW - 1)).to_words());
        self.forecast.donors.extend_from_slice(&other.to_bytes());
        Picked { target, unsure: chance.equals(threshold) }
    }

    #[inline]
    #[target_feature(enable = "avx512bw,avx512dq,popcnt")]
    fn make_due(&mut self, tag: Lanes, mut lanes: Mask) {
        while lanes != 0 {
            self.forecast.make_due(
                tag.to_array()[lanes.trailing_zeros() as usize] as usize % LONGEST_WINDOW,
            );
            lanes &= lanes - 1;
        }
    }
}
