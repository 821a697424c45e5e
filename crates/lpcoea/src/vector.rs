//! Inversions as vector passes, with the instruction set chosen at run time.

use tsp_core::City;

/// A position or a city in the narrowest type that holds it: narrow lanes make short passes.
pub(crate) trait Lane: Copy + Default + PartialOrd + 'static {
    fn narrow(value: usize) -> Self;
    fn widen(self) -> usize;
    fn minus(self, other: Self) -> Self;
    #[inline]
    fn city(self) -> City {
        self.widen() as City
    }
}

macro_rules! lanes {
    ($($type:ty),*) => {$(
        impl Lane for $type {
            #[inline(always)]
            fn narrow(value: usize) -> Self {
                value as Self
            }
            #[inline(always)]
            fn widen(self) -> usize {
                self as usize
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
        }
    )*};
}
lanes!(u16, u32);

/// Positions are padded to a multiple of this, so that a pass has no scalar tail.
pub(crate) const BLOCK: usize = 32;

/// The reversal of positions `low..=high`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mirror<L> {
    low: L,
    span: L,
    high: L,
}

impl<L: Lane> Mirror<L> {
    #[inline]
    pub(crate) fn new(low: usize, high: usize) -> Self {
        Self { low: L::narrow(low), span: L::narrow(high - low), high: L::narrow(high) }
    }

    /// Where a position goes. It is its own inverse.
    #[inline(always)]
    pub(crate) fn reflect(self, position: L) -> L {
        let offset = position.minus(self.low);
        std::hint::select_unpredictable(offset <= self.span, self.high.minus(offset), position)
    }
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
}

impl Instructions {
    /// Slowest first.
    pub(crate) fn available() -> impl Iterator<Item = Self> {
        let vector: [Option<Self>; _] = [
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
        ];
        [Self::Portable].into_iter().chain(vector.into_iter().flatten())
    }

    pub(crate) fn fastest() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    /// Applies `mirrors`, in order, to a tour and to its cities' positions.
    pub(crate) fn apply<L: Lane>(
        self,
        mirrors: &[Mirror<L>],
        order: &mut [L],
        positions: &mut [L],
    ) {
        let pass = Pass { mirrors, order, positions };
        match self {
            Self::Portable => pulp::NullaryFnOnce::call(pass),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(cpu) => cpu.vectorize(pass),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(cpu) => cpu.vectorize(pass),
        }
    }
}

/// One body of safe code, which the compiler vectorises for each instruction set.
struct Pass<'a, L> {
    mirrors: &'a [Mirror<L>],
    order: &'a mut [L],
    positions: &'a mut [L],
}

impl<L: Lane> pulp::NullaryFnOnce for Pass<'_, L> {
    type Output = ();

    #[inline(always)]
    fn call(self) {
        for &mirror in self.mirrors {
            for block in self.positions.as_chunks_mut::<BLOCK>().0 {
                let mut lanes = *block;
                for lane in &mut lanes {
                    *lane = mirror.reflect(*lane);
                }
                *block = lanes;
                // Keeps the compiler from vectorising across blocks instead of within them.
                std::hint::black_box(());
            }
            reverse(&mut self.order[mirror.low.widen()..=mirror.high.widen()]);
        }
    }
}

/// `slice::reverse` ends in a scalar loop whose length is unpredictable. This ends in one step.
#[inline(always)]
fn reverse<L: Lane>(mut lanes: &mut [L]) {
    while lanes.len() > 2 * BLOCK {
        exchange_ends::<L, BLOCK>(lanes);
        let end = lanes.len() - BLOCK;
        lanes = &mut lanes[BLOCK..end];
    }
    match lanes.len() {
        BLOCK.. => exchange_ends::<L, BLOCK>(lanes),
        16.. => exchange_ends::<L, 16>(lanes),
        8.. => exchange_ends::<L, 8>(lanes),
        4.. => exchange_ends::<L, 4>(lanes),
        _ => exchange_ends::<L, 2>(lanes),
    }
}

/// Reverses the first and last `N` lanes into each other's place. They may overlap.
#[inline(always)]
fn exchange_ends<L: Lane, const N: usize>(lanes: &mut [L]) {
    if let (Some(&first), Some(&last)) = (lanes.first_chunk::<N>(), lanes.last_chunk::<N>()) {
        let end = lanes.len() - N;
        for (lane, &value) in lanes[..N].iter_mut().zip(last.iter().rev()) {
            *lane = value;
        }
        for (lane, &value) in lanes[end..].iter_mut().zip(first.iter().rev()) {
            *lane = value;
        }
    }
}
