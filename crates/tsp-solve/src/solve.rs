//! The policy: reduce, choose, search, bound, restore.

use crate::attempt::Attempt;
use crate::certify::{Certifier, HELD_KARP};
use crate::clock::Clock;
use crate::early_proof::EarlyProof;
use crate::problem::Problem;
use crate::search::Effort;
use crate::{Algorithms, Error, Options, Reduction, Solution};
use tsp_core::{Cost, Instance, exact};

/// The share of the time that goes to a bound.
const BOUND_SHARE: f64 = 0.03;
/// A bound on asymmetric costs has twice the nodes and no k-d tree, so it needs a larger share.
const ASYMMETRIC_BOUND_SHARE: f64 = 0.1;
/// The share for the assignment problem, which ends far sooner on most instances.
const ASSIGNMENT_SHARE: f64 = 0.6;
/// The share of a time limit that a search may take before a proof which was asked for.
const SHARE_BEFORE_PROOF: f64 = 0.5;
/// Up to this size the bound comes first, so that a search can end on meeting it. A larger one
/// would keep an impatient user from having any tour.
const EARLY_BOUND_CITIES: usize = 1000;

/// Finds one good route with the best of these algorithms. `tsp_lab::solve` calls this with all
/// that there are.
///
/// ```
/// use tsp_solve::{Algorithms, Options};
///
/// let algorithms = Algorithms::default().with::<ga_eax::GaEax>();
/// let instance = tsp_core::generate::asymmetric(30, 1000, 1)?;
/// let mut options = Options::default();
/// (options.route.start, options.route.end) = (Some(3), Some(7));
/// let path = tsp_solve::solve(&algorithms, &instance, &options)?;
/// assert_eq!((path.order[0], path.order[29]), (3, 7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(
    algorithms: &Algorithms,
    instance: &Instance,
    options: &Options,
) -> Result<Solution, Error> {
    options.check()?;
    let clock = Clock::new(options, instance.cities());
    let problem = Problem::new(instance, options.route)?;
    let merges_places = options.algorithm.is_none() && instance.cities() > exact::MAX_CITIES;
    let reduction = Reduction::of(&problem, merges_places);
    let mut attempt = Attempt::new(algorithms, &problem, &reduction, options, clock)?;

    // A target is reached soonest by searching, and then needs no bound.
    let (is_automatic, has_target) = (options.is_automatic(), options.target.is_some());
    let has_quick_bound = instance.cities() <= EARLY_BOUND_CITIES || instance.is_sparse();
    let bound_share = if instance.is_symmetric() { BOUND_SHARE } else { ASYMMETRIC_BOUND_SHARE };
    if is_automatic {
        attempt.solve_exactly();
        if instance.is_sparse() {
            attempt.construct();
        }
        let levelled = attempt.levelled();
        if !instance.is_symmetric() && levelled.is_none() {
            attempt.assign(Some(ASSIGNMENT_SHARE));
        }
        let early_proof = EarlyProof::plan(instance, options, clock.seconds());
        if let Some(EarlyProof { search, share }) = early_proof {
            match levelled.as_ref().filter(|levelled| levelled.is_equivalent) {
                Some(levelled) => attempt.search_levelled(levelled, search, 1.0)?,
                None => attempt.search(search, 1.0)?,
            }
            attempt.prove(Some(share));
        }
        if let Some(levelled) = &levelled {
            attempt.ignore_directions(levelled, bound_share)?;
        }
        let wants_bound = early_proof.is_none() && !has_target && !options.prove;
        if wants_bound && has_quick_bound && !attempt.has_close_bound() {
            attempt.bound(bound_share);
        }
    }
    if options.prove {
        attempt.search(Effort::Converge, SHARE_BEFORE_PROOF)?;
        // Branch and cut needs a route to start from. A bound can show that there is none, and
        // the assignment problem can find one.
        if !attempt.has_route() {
            attempt.bound(bound_share);
            if !instance.is_symmetric() {
                attempt.assign(None);
            }
        }
        attempt.prove(None);
    }
    // Time is left after a proof only if the instance was too large to try one.
    if !options.prove || options.time_limit.is_some() {
        let wants_bound = is_automatic && !attempt.has_close_bound();
        attempt.search(Effort::Full, if wants_bound { 1.0 - bound_share } else { 1.0 })?;
        if wants_bound {
            attempt.bound(bound_share);
        }
    }
    attempt.finish().map_err(|error| error.minding_fillers(instance))
}

/// Computes the Held-Karp lower bound, which is a length that no route can beat. Of the options, only
/// the route, the time limit and the interrupt count. `None` if it was stopped before it had a bound.
///
/// ```
/// use tsp_core::{Instance, Metric};
///
/// let corners = [[0.0, 0.0], [3.0, 4.0], [3.0, 0.0], [0.0, 4.0]];
/// let rectangle = Instance::from_points("rectangle", Metric::Euc2d, &corners)?;
/// let mut options = tsp_solve::Options::default();
/// options.route.open = true;
/// assert_eq!(tsp_solve::bound(&rectangle, &options)?, Some(10));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn bound(instance: &Instance, options: &Options) -> Result<Option<Cost>, Error> {
    options.check()?;
    let clock = Clock::new(options, instance.cities());
    let problem = Problem::new(instance, options.route)?;
    options.report(HELD_KARP, None, instance);
    match Certifier::new(&problem).and_then(|one| one.bound(&clock.limits(None, options))) {
        Some(bound) if bound > problem.ceiling() => {
            Err(Error::Impossible.minding_fillers(instance))
        }
        bound => Ok(bound.map(|bound| bound - problem.rounding())),
    }
}
