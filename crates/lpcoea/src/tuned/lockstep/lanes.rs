//! Sixteen 32-bit lanes of AVX-512, behind safe functions.
#![allow(unsafe_code, reason = "loads, stores and gathers take pointers")]

use crate::stream::{Draw, ROUNDS};
use std::arch::x86_64::*;

pub(super) const LANES: usize = 16;

/// A bit for each lane.
pub(super) type Mask = u16;

#[derive(Clone, Copy)]
pub(super) struct Lanes(__m512i);

macro_rules! lane_by_lane {
    ($($name:ident = $intrinsic:ident),*) => {$(
        avx512! {
            pub(super) fn $name(self, other: Self) -> Self {
                Self($intrinsic(self.0, other.0))
            }
        }
    )*};
}

impl Lanes {
    lane_by_lane!(
        plus = _mm512_add_epi32,
        minus = _mm512_sub_epi32,
        times = _mm512_mullo_epi32,
        and = _mm512_and_si512,
        or = _mm512_or_si512,
        min = _mm512_min_epu32,
        max = _mm512_max_epu32
    );

    avx512! {
        pub(super) fn all(value: usize) -> Self {
            Self(_mm512_set1_epi32(value as i32))
        }

        pub(super) fn load(values: &[u32]) -> Self {
            // SAFETY: the slicing checks that sixteen values are there.
            Self(unsafe { _mm512_loadu_epi32(values[..LANES].as_ptr().cast()) })
        }

        pub(super) fn to_array(self) -> [u32; LANES] {
            // SAFETY: the sizes are equal, and any bits are a valid `u32`.
            unsafe { std::mem::transmute(self.0) }
        }

        pub(super) fn to_words(self) -> [u16; LANES] {
            // SAFETY: as in `to_array`.
            unsafe { std::mem::transmute(_mm512_cvtepi32_epi16(self.0)) }
        }

        pub(super) fn to_bytes(self) -> [u8; LANES] {
            // SAFETY: as in `to_array`.
            unsafe { std::mem::transmute(_mm512_cvtepi32_epi8(self.0)) }
        }

        pub(super) fn store(self, values: &mut [u32]) {
            values[..LANES].copy_from_slice(&self.to_array());
        }

        /// Entries `self` and `self + 1` of a table, as a pair. Beyond its end, its last two.
        pub(super) fn look_up(self, table: &[u16]) -> Self {
            assert!(table.len() >= 2);
            let entry = self.min(Self::all((table.len() - 2).min(i32::MAX as usize)));
            // SAFETY: `entry` is not negative, and it and the one after it are in the table.
            Self(unsafe { _mm512_i32gather_epi32::<2>(entry.0, table.as_ptr().cast()) })
        }

        pub(super) fn shift_up(self, bits: u32) -> Self {
            Self(_mm512_sllv_epi32(self.0, Self::all(bits as usize).0))
        }

        pub(super) fn shift_down(self, bits: u32) -> Self {
            Self(_mm512_srlv_epi32(self.0, Self::all(bits as usize).0))
        }

        pub(super) fn low_half(self) -> Self {
            self.and(Self::all(0xffff))
        }

        pub(super) fn high_half(self) -> Self {
            self.shift_down(16)
        }

        /// Two 16-bit values in each lane.
        pub(super) fn pair(low: Self, high: Self) -> Self {
            low.or(high.shift_up(16))
        }

        pub(super) fn swap_halves(self) -> Self {
            Self(_mm512_rol_epi32::<16>(self.0))
        }

        /// Takes `new`'s half wherever the halves of `a` and `b` are equal.
        pub(super) fn replace_halves(self, a: Self, b: Self, new: Self) -> Self {
            Self(_mm512_mask_mov_epi16(self.0, _mm512_cmpeq_epi16_mask(a.0, b.0), new.0))
        }

        pub(super) fn replace(self, lanes: Mask, new: Self) -> Self {
            Self(_mm512_mask_mov_epi32(self.0, lanes, new.0))
        }

        /// Moves these lanes to the front.
        pub(super) fn pack(self, lanes: Mask) -> Self {
            Self(_mm512_mask_compress_epi32(self.0, lanes, self.0))
        }

        pub(super) fn equals(self, other: Self) -> Mask {
            _mm512_cmpeq_epi32_mask(self.0, other.0)
        }

        pub(super) fn at_least(self, other: Self) -> Mask {
            _mm512_cmpge_epu32_mask(self.0, other.0)
        }

        pub(super) fn is_negative(self) -> Mask {
            _mm512_movepi32_mask(self.0)
        }

        /// Random bits as a number in `0..bound`: the high half of their product.
        pub(super) fn below(self, bound: Self) -> Self {
            let odd = |lanes: Self| _mm512_srli_epi64::<32>(lanes.0);
            let even = _mm512_mul_epu32(self.0, bound.0);
            Self::halves(even, _mm512_mul_epu32(odd(self), odd(bound))).high
        }

        /// What a stream draws in the state `state + self * stride`.
        pub(super) fn draw(self, state: u64, stride: u64) -> Draw<Self> {
            let wide = |value: u64| _mm512_set1_epi64(value as i64);
            let times = |lanes, factor| _mm512_mullo_epi64(lanes, wide(factor));
            let hash = |chains| {
                let mut bits = _mm512_add_epi64(wide(state), times(chains, stride));
                for (shift, factor) in ROUNDS {
                    let shifted = _mm512_srlv_epi64(bits, wide(shift.into()));
                    bits = times(_mm512_xor_si512(bits, shifted), factor);
                }
                bits
            };
            let even = _mm512_and_si512(self.0, wide(u32::MAX.into()));
            Self::halves(hash(even), hash(_mm512_srli_epi64::<32>(self.0)))
        }

        /// The low and the high halves of the even and the odd lanes' 64-bit results.
        fn halves(even: __m512i, odd: __m512i) -> Draw<Self> {
            Draw {
                low: Self(_mm512_mask_shuffle_epi32::<_MM_PERM_CDAB>(even, 0xaaaa, odd)),
                high: Self(_mm512_mask_shuffle_epi32::<_MM_PERM_CDAB>(odd, 0x5555, even)),
            }
        }
    }
}
