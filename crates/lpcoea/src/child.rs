//! A child that is copied from its parent only when it must be.

use crate::vector::{Instructions, Lane, Mirror};

/// Most chains are shorter than this and are then thrown away, so they never touch a whole tour.
const PENDING: usize = 6;

/// A tour, and where each city is in it.
#[derive(Clone, Default)]
pub(crate) struct Indexed<L> {
    pub(crate) order: Vec<L>,
    pub(crate) positions: Vec<L>,
}

/// A base tour seen through a few mirrors. The base is the parent until the mirrors overflow, and
/// from then on a copy.
pub(crate) struct Child<'a, L> {
    parent: &'a Indexed<L>,
    copy: &'a mut Indexed<L>,
    is_copied: bool,
    mirrors: [Mirror<L>; PENDING + 1],
    pending: usize,
    /// Reversing what lies outside a stretch gives the same cycle, read the other way.
    backwards: bool,
    instructions: Instructions,
}

impl<'a, L: Lane> Child<'a, L> {
    #[inline]
    pub(crate) fn of(
        parent: &'a Indexed<L>,
        copy: &'a mut Indexed<L>,
        instructions: Instructions,
    ) -> Self {
        let mirrors = Default::default();
        Self { parent, copy, is_copied: false, mirrors, pending: 0, backwards: false, instructions }
    }

    #[inline]
    fn base(&self) -> &Indexed<L> {
        if self.is_copied { self.copy } else { self.parent }
    }

    #[inline]
    pub(crate) fn position(&self, city: L) -> usize {
        let start = self.base().positions[city.widen()];
        self.mirrors[..self.pending].iter().fold(start, |at, mirror| mirror.reflect(at)).widen()
    }

    /// The cities before and after a position.
    #[inline]
    pub(crate) fn neighbours(&self, position: usize) -> [L; 2] {
        let order = &self.base().order;
        let up = if position + 1 == order.len() { 0 } else { position + 1 };
        let down = position.checked_sub(1).unwrap_or(order.len() - 1);
        let sides = std::hint::select_unpredictable(self.backwards, [up, down], [down, up]);
        let undo = |sides: [L; 2], mirror: &Mirror<L>| sides.map(|side| mirror.reflect(side));
        self.mirrors[..self.pending]
            .iter()
            .rfold(sides.map(L::narrow), undo)
            .map(|at| order[at.widen()])
    }

    /// Reverses the cities after position `from`, up to and including position `to`.
    /// Returns the new position of the city that was at `to`.
    #[inline]
    pub(crate) fn invert(&mut self, from: usize, to: usize) -> usize {
        if self.pending == PENDING {
            self.flush();
        }
        let shift = usize::from(self.backwards);
        let mirror = Mirror::new(from.min(to) + 1 - shift, from.max(to) - shift);
        self.backwards = to < from;
        self.mirrors[self.pending] = mirror;
        self.pending += 1;
        mirror.reflect(L::narrow(to)).widen()
    }

    /// Writes the child out in full into the copy.
    pub(crate) fn finish(mut self) {
        if self.backwards {
            self.mirrors[self.pending] = Mirror::new(0, self.parent.order.len() - 1);
            self.pending += 1;
        }
        self.flush();
    }

    #[inline]
    fn flush(&mut self) {
        let Indexed { order, positions } = &mut *self.copy;
        if !self.is_copied {
            order.clone_from(&self.parent.order);
            positions.clone_from(&self.parent.positions);
        }
        self.instructions.apply(&self.mirrors[..self.pending], order, positions);
        (self.is_copied, self.pending) = (true, 0);
    }
}
