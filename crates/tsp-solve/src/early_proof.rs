//! A proof ends the work, so `solve` tries one first wherever it is likely to come soon.

use crate::Options;
use crate::search::Effort;
use tsp_core::Instance;

/// The median time of a proof for 100 uniform cities. Up to about 1,000 cities, it grows with the
/// cube of their number.
const SECONDS_AT_100: f64 = 0.01;
/// Up to this many uniform cities, a better tour than a glance finds costs more time than it saves.
const MAX_GLANCE_NODES: usize = 350;
/// The share of a time limit that the proof may take. If it fails, the search has the rest.
const SHARE_OF_LIMIT: f64 = 1.0 / 3.0;
/// A search reaches a target far sooner than a proof does, so the proof then gets only this share.
const SHARE_WITH_TARGET: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct EarlyProof {
    /// The search that finds a tour to start from.
    pub(crate) search: Effort,
    /// The share of the time that the proof may take.
    pub(crate) share: f64,
}

impl EarlyProof {
    /// `None` if none is worth trying. `seconds` is the time that the whole call is planned on.
    pub(crate) fn plan(instance: &Instance, options: &Options, seconds: f64) -> Option<Self> {
        // The prover makes two nodes of an asymmetric city.
        let nodes = if instance.is_symmetric() { instance.cities() } else { 2 * instance.cities() };
        let is_glance_enough = nodes <= MAX_GLANCE_NODES && options.target.is_none();
        if options.prove && !is_glance_enough {
            // The main proof starts from the same converged tour, so this one would only repeat it.
            return None;
        }
        let share = match (options.target, options.time_limit) {
            (Some(_), _) => SHARE_WITH_TARGET,
            (None, Some(_)) => SHARE_OF_LIMIT,
            // Without a limit, the proof takes no time from the search.
            (None, None) => 1.0,
        };
        let hundreds = nodes as f64 / 100.0;
        if SECONDS_AT_100 * hundreds * hundreds * hundreds > share * seconds {
            return None;
        }
        let search = if is_glance_enough { Effort::Glance } else { Effort::Converge };
        Some(Self { search, share })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::clock::Clock;
    use tsp_core::generate;

    fn search(instance: &Instance, options: &Options) -> Option<Effort> {
        let seconds = Clock::new(options, instance.cities()).seconds();
        EarlyProof::plan(instance, options, seconds).map(|proof| proof.search)
    }

    #[test]
    fn proofs_are_tried_up_to_the_sizes_that_the_manual_gives() {
        for (time_limit, most) in [(None, 540), (Some(10.0), 680), (Some(60.0), 1250)] {
            let options = Options { time_limit, ..Options::default() };
            let uniform = |cities| search(&generate::uniform(cities, 1e6, 1).unwrap(), &options);
            assert_eq!(uniform(100), Some(Effort::Glance));
            assert_eq!((uniform(most), uniform(most + 10)), (Some(Effort::Converge), None));
        }
    }

    #[test]
    fn a_long_proof_that_was_asked_for_is_not_started_twice() {
        let options = Options { prove: true, time_limit: Some(60.0), ..Options::default() };
        assert_eq!(search(&generate::uniform(500, 1e6, 1).unwrap(), &options), None);
    }
}
