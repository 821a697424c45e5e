//! What sixteen chains read from the tours and their streams, and what they tell the forecast.

use super::lanes::{LANES, Lanes, Mask};
use crate::inver_over::Rules;
use crate::stream::Draw;
use crate::tuned::forecast::{FINE_BITS, Forecast, LONGEST_WINDOW};
use crate::tuned::tours::Tours;

/// Which chains these are: their parents, and in the low bits their offsets in the window.
#[derive(Clone, Copy)]
pub(super) struct Tag(pub(super) Lanes);

const OFFSET_BITS: u32 = LONGEST_WINDOW.ilog2();

pub(super) struct Trial<'a> {
    pub(super) tours: &'a Tours<u16>,
    pub(super) rules: &'a Rules,
    pub(super) forecast: &'a mut Forecast,
}

pub(super) struct Picked {
    pub(super) target: Lanes,
    pub(super) donor: Lanes,
    /// The falling mutation rate may change the pick.
    pub(super) unsure: Mask,
}

impl Tag {
    avx512! {
        /// The first sixteen chains of a window.
        pub(super) fn first(parent: usize, population: usize) -> Self {
            let mut tags = [0; LANES];
            let parents = (parent..population).chain((0..population).cycle());
            for (offset, parent) in (0..LANES).zip(parents) {
                tags[offset] = (parent << OFFSET_BITS | offset) as u32;
            }
            Self(Lanes::load(&tags))
        }

        /// The sixteen after these.
        pub(super) fn next(self, population: usize) -> Self {
            let tag = self.0.plus(Lanes::all((LANES % population) << OFFSET_BITS | LANES));
            Self(tag.min(tag.minus(Lanes::all(population << OFFSET_BITS))))
        }

        pub(super) fn parent(self) -> Lanes {
            self.0.shift_down(OFFSET_BITS)
        }

        fn offset(self) -> Lanes {
            self.0.and(Lanes::all(LONGEST_WINDOW - 1))
        }
    }
}

impl Trial<'_> {
    avx512! {
        fn entry(&self, tour: Lanes, city: Lanes) -> Lanes {
            tour.times(Lanes::all(self.tours.stride)).plus(city)
        }

        /// The cities before and after `city`, as a pair.
        pub(super) fn links(&self, tour: Lanes, city: Lanes) -> Lanes {
            let entry = self.entry(tour, city);
            entry.plus(entry).look_up(self.tours.links.as_flattened())
        }

        /// In the high half, where it wraps round as a 16-bit place does.
        pub(super) fn place(&self, tour: Lanes, city: Lanes) -> Lanes {
            self.entry(tour, city).look_up(&self.tours.places).shift_up(16)
        }

        /// The draw that follows so many inversions.
        pub(super) fn draw(&self, tag: Tag, inversions: usize) -> Draw<Lanes> {
            let streams = self.rules.streams;
            let first = streams.of(self.forecast.window.start).skip(inversions);
            tag.offset().draw(first.state, streams.stride)
        }

        /// [`Rules::pick`], followed to C'.
        pub(super) fn pick(&self, tag: Tag, city: Lanes, draw: Draw<Lanes>) -> Picked {
            let Rules { cities, population, .. } = *self.rules;
            let chance = draw.low.times(Lanes::all(cities)).shift_down(FINE_BITS);
            let threshold = Lanes::all(self.forecast.coarse_threshold as usize);
            let mutates = !chance.at_least(threshold);
            let own = tag.parent().replace(mutates, city);
            let choices = Lanes::all(population - 1).replace(mutates, Lanes::all(cities - 1));
            let other = draw.high.below(choices);
            let other = other.replace(other.at_least(own), other.plus(Lanes::all(1)));
            let target = self.links(other, city).high_half().replace(mutates, other);
            Picked { target, donor: other, unsure: chance.equals(threshold) }
        }

        /// A mutation and a spare lane read no donor. To note one anyway does no harm.
        pub(super) fn note_read(&mut self, tag: Tag, donor: Lanes) {
            self.forecast.readers.extend_from_slice(&tag.offset().to_words());
            self.forecast.donors.extend_from_slice(&donor.to_bytes());
        }

        pub(super) fn make_due(&mut self, tag: Tag, mut lanes: Mask) {
            while lanes != 0 {
                let offset = tag.offset().to_array()[lanes.trailing_zeros() as usize];
                self.forecast.make_due(offset as usize);
                lanes &= lanes - 1;
            }
        }
    }
}
