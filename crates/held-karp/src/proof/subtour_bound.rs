//! The Held-Karp bound as the optimum of a linear programme, which an ascent only approaches.

use super::prices::round_up;
use super::relaxation::Relaxation;
use super::separation::{MAX_ROUNDS, Separator};
use crate::graph::{Edge, Graph};
use crate::limits::{Meter, Stopped};
use crate::lp::{Fine, ONE};
use tsp_core::Cost;

/// No tour is longer, even with a penalty on each of its edges.
const LONGEST_TOUR: Cost = 1 << 61;

/// Raises `bound` to the optimum of the subtour relaxation, starting with the edges of `core`.
pub(crate) fn subtour_bound(
    graph: &Graph,
    core: Vec<Edge>,
    bound: &mut Cost,
    meter: &mut Meter,
) -> Result<(), Stopped> {
    let mut relaxation = Relaxation::new(graph, core, meter)?;
    let mut separator = Separator::new(graph.nodes());
    for _ in 0..MAX_ROUNDS {
        let solved = relaxation.solve(ONE * Fine::from(LONGEST_TOUR), false, meter)?;
        *bound = round_up(solved.bound).min(LONGEST_TOUR).max(*bound);
        let is_cut = solved.is_optimal && separator.separate(&mut relaxation, false, meter)?;
        if !is_cut && !solved.has_grown {
            break;
        }
    }
    Ok(())
}
