//! The steps that only asymmetric costs take.

use super::Attempt;
use crate::certify::HELD_KARP;
use crate::search::{Effort, Search};
use crate::undirected::{self, Undirected};
use crate::{Error, Reduction};

/// The method's name, in reports of progress and in answers.
pub(super) const ASSIGNMENT: &str = "assignment";
/// The most of the time that making an undirected instance may take.
const MAKING_SHARE: f64 = 0.2;
/// The share of the time left for a search of undirected costs, if a directed search is to follow.
const UNDIRECTED_SHARE: f64 = 0.7;

/// The reduction with the costs of an [`Undirected`] instance.
pub(crate) struct Levelled<'a> {
    reduction: Reduction<'a>,
    /// Whether directions make no difference to any tour's length.
    pub(crate) is_equivalent: bool,
}

impl<'a> Attempt<'a> {
    /// The costs without the cities' heights, if that leaves them about symmetric and there is time
    /// to work them out.
    pub(crate) fn levelled(&self) -> Option<Levelled<'a>> {
        // The user's instance is measured, since a reduction's hub would be in most triangles.
        let instance = self.problem.instance;
        let cells = instance.cities() as f64 * instance.cities() as f64;
        let seconds = self.clock.seconds_left().unwrap_or(self.clock.seconds());
        let has_time = undirected::SECONDS_PER_CELL * cells < MAKING_SHARE * seconds;
        if !has_time || self.ending().is_some() || !undirected::is_nearly_symmetric(instance) {
            return None;
        }
        let Undirected { instance, is_equivalent } = Undirected::of(self.reduction.instance())?;
        Some(Levelled { reduction: self.reduction.with_costs(instance), is_equivalent })
    }

    /// The assignment problem, and branch and bound on it, in at most this share of the time or
    /// else in all of it.
    pub(crate) fn assign(&mut self, share: Option<f64>) {
        // The assignment problem takes the edges that are not listed as missing.
        let instance = self.problem.instance;
        let has_unlisted_edges = instance.is_sparse() && !instance.has_missing_edges();
        if has_unlisted_edges || self.ending().is_some() {
            return;
        }
        self.options.report(ASSIGNMENT, self.length(), instance);
        let (plain, dearest) = (self.reduction.instance(), *self.problem.costs.end());
        let target = self.target().map(|target| self.reduction.reduce_target(target));
        let limits = self.clock.limits(share, self.options);
        let found = held_karp::search_covers(plain, dearest, target, &limits);
        if found.tour.is_some_and(|tour| self.offer(self.reduction.restore(&tour))) {
            self.algorithm = ASSIGNMENT;
        }
        self.raise_bound(found.lower_bound.map(|bound| self.reduction.restore_bound(bound)));
        self.proof_work += found.work;
    }

    /// A search of the levelled costs, which may take this share of any time that is left.
    pub(crate) fn search_levelled(
        &mut self,
        levelled: &Levelled,
        effort: Effort,
        share: f64,
    ) -> Result<(), Error> {
        let search = Search { reduction: &levelled.reduction, ..self.plan(effort, share) };
        let algorithm = search.choose(self.algorithms)?;
        let mut outcome = search.run(&algorithm)?;
        self.searches += 1;
        self.reason = outcome.reason;
        for _direction in 0..2 {
            self.offer_searched(&outcome.tour, algorithm.name());
            outcome.tour.reverse();
        }
        Ok(())
    }

    /// Searches the levelled costs, and then spends `bound_share` of the time on bounding them.
    pub(crate) fn ignore_directions(
        &mut self,
        levelled: &Levelled,
        bound_share: f64,
    ) -> Result<(), Error> {
        if self.ending().is_some() {
            return Ok(());
        }
        // This search cannot see the routes' lengths, so with a target a directed search must follow.
        let is_last =
            levelled.is_equivalent && self.options.target.is_none() && !self.options.prove;
        if is_last {
            self.search_levelled(levelled, Effort::Full, 1.0 - bound_share)?;
        } else {
            self.search_levelled(levelled, Effort::Converge, UNDIRECTED_SHARE)?;
        }
        self.has_searched_fully = is_last;

        if self.ending().is_none() {
            self.options.report(HELD_KARP, self.length(), self.problem.instance);
            let limits = self.clock.limits(Some(bound_share), self.options);
            let bound = held_karp::bound(levelled.reduction.instance(), &limits);
            self.raise_bound(
                bound.map(|bound| self.reduction.restore_bound(undirected::directed_bound(bound))),
            );
        }
        Ok(())
    }
}
