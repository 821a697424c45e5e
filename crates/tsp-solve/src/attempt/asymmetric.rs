//! The steps that only asymmetric costs take.

use super::Attempt;
use crate::Error;
use crate::certify::HELD_KARP;
use crate::search::{Effort, Search};
use crate::undirected::{self, Undirected};
use tsp_core::Cost;

/// The method's name, in reports of progress and in answers.
pub(super) const ASSIGNMENT: &str = "assignment";
/// The most of the time that making an undirected instance may take.
const MAKING_SHARE: f64 = 0.2;
/// The share of the time left for a search of undirected costs, if a directed search is to follow.
const UNDIRECTED_SHARE: f64 = 0.7;
/// A bound on undirected costs is close if it lacks at most one part in this many of the best length.
const CLOSE_PARTS: Cost = 30;

impl Attempt<'_> {
    /// Whether the costs are asymmetric, but would be about symmetric without the cities' heights,
    /// and there is time to take those out.
    pub(crate) fn can_ignore_directions(&self) -> bool {
        // A path's hub is near every city, and would be in most of the triangles that are measured.
        let instance = self.problem.instance;
        let cells = (instance.cities() * instance.cities()) as f64;
        !instance.has_missing_edges()
            && undirected::SECONDS_PER_CELL * cells < MAKING_SHARE * self.clock.seconds()
            && undirected::is_nearly_symmetric(instance)
    }

    /// The assignment problem, and branch and bound on it, in at most this share of the time.
    pub(crate) fn assign(&mut self, share: f64) {
        // The assignment problem takes the edges that are not listed as missing.
        let instance = self.problem.instance;
        let has_unlisted_edges = instance.is_sparse() && !instance.has_missing_edges();
        if has_unlisted_edges || self.ending().is_some() {
            return;
        }
        self.options.report(ASSIGNMENT, self.length(), instance);
        let (plain, dearest) = (self.reduction.instance(), *self.problem.costs.end());
        let target = self.target().map(|target| self.reduction.reduce_target(target));
        let limits = self.clock.limits(Some(share), self.options);
        let found = held_karp::search_covers(plain, dearest, target, &limits);
        if found.tour.is_some_and(|tour| self.offer(self.reduction.restore(&tour))) {
            self.algorithm = ASSIGNMENT;
        }
        self.raise_bound(found.lower_bound.map(|bound| self.reduction.restore_bound(bound)));
        self.has_close_bound |= found.is_close;
        self.proof_work += found.work;
    }

    /// A search that ignores the edges' directions, and such a bound in this share of the time.
    /// If directions make no difference, this is the full search.
    pub(crate) fn ignore_directions(&mut self, bound_share: f64) -> Result<(), Error> {
        if self.ending().is_some() {
            return Ok(());
        }
        let Some(Undirected { instance, is_equivalent }) =
            Undirected::of(self.reduction.instance())
        else {
            return Ok(());
        };
        let undirected = self.reduction.with_costs(instance);
        // This search knows no route's length, so it could not stop at a target.
        let is_full = is_equivalent && self.options.target.is_none() && !self.options.prove;
        let plan = if is_full {
            self.plan(Effort::Full, 1.0 - bound_share)
        } else {
            self.plan(Effort::Converge, UNDIRECTED_SHARE)
        };
        let search = Search { reduction: &undirected, from: None, ..plan };
        let algorithm = search.choose(self.algorithms)?;
        let mut outcome = search.run(&algorithm)?;
        self.searches += 1;
        (self.reason, self.has_searched_fully) = (outcome.reason, is_full);
        for _direction in 0..2 {
            if self.offer(self.reduction.restore(&outcome.tour)) || self.algorithm == super::EXACT {
                self.algorithm = algorithm.name();
            }
            outcome.tour.reverse();
        }

        if self.ending().is_none() {
            self.options.report(HELD_KARP, self.length(), self.problem.instance);
            let limits = self.clock.limits(Some(bound_share), self.options);
            let bound = held_karp::bound(undirected.instance(), &limits);
            self.raise_bound(
                bound.map(|bound| self.reduction.restore_bound(undirected::directed_bound(bound))),
            );
            let is_close =
                |(length, bound): (Cost, Cost)| length - bound <= length.abs() / CLOSE_PARTS;
            self.has_close_bound |= self.length().zip(self.lower_bound).is_some_and(is_close);
        }
        Ok(())
    }
}
