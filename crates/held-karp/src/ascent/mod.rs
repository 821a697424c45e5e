//! Held and Karp's ascent: penalties on the nodes push the lightest 1-tree towards a tour.

mod clusters;
mod nearest;
mod one_tree;
mod sparse;

use crate::graph::{Edge, Graph};
use crate::limits::{Meter, Stopped};
use clusters::Clusters;
use nearest::{MAX_PENALTY, SCALE};
use one_tree::OneTree;
use sparse::Sparse;
use tsp_core::Cost;

/// Steps fall with the cube of the way that is left, from this many widths, and lastly in a line.
const FIRST_STEP: f64 = 0.2;
const LAST_STEPS: f64 = 0.002;
/// The share of the last direction in the next, which damps the zigzag.
const MOMENTUM: f64 = 0.7;
/// Steps get this many times the work of the true 1-trees between them.
const STEPS_TO_CHECKS: f64 = 2.0;
const WORK_PER_NODE_AND_STEP: usize = 30;
const WORK_PER_CLUSTERED_NODE: usize = 150;

pub(crate) struct Ascent<'a> {
    graph: &'a Graph<'a>,
    /// The best bound so far, true of the whole graph.
    pub bound: Cost,
    sparse: Sparse,
    /// The tree without penalties.
    first: OneTree,
    /// The work that the last true 1-tree took.
    check_work: f64,
}

impl<'a> Ascent<'a> {
    /// Starts with the bound of the 1-tree without penalties.
    pub fn new(graph: &'a Graph, meter: &mut Meter) -> Result<Self, Stopped> {
        let before = meter.spent();
        let first = OneTree::lightest(graph, &vec![0; graph.nodes()], meter)?;
        let check_work = (meter.spent() - before) as f64;
        Ok(Self { graph, bound: first.bound, sparse: Sparse::default(), first, check_work })
    }

    /// The edges that light 1-trees are made of.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.sparse.edges()
    }

    /// Climbs for `steps` steps, or for fewer and steeper ones if the limits leave no room.
    pub fn climb(&mut self, steps: usize, meter: &mut Meter) -> Result<(), Stopped> {
        let nodes = self.graph.nodes();
        self.sparse.renew(self.graph, &self.first, meter)?;
        meter.spend(WORK_PER_CLUSTERED_NODE * nodes)?;
        let mut clusters = Clusters::new(self.graph, &self.first);
        let [mut penalties, mut excess, mut direction] = [(); 3].map(|()| vec![0.0; nodes]);
        let (mut best, mut best_value) = (penalties.clone(), f64::MIN);
        let (mut progress, mut checked_at) = (0.0, meter.spent());
        for steps_left in (1..=steps).rev() {
            let before = meter.spent();
            let value = self.sparse.one_tree(&penalties, &mut excess, meter)?;
            if value > best_value {
                best_value = value;
                best.copy_from_slice(&penalties);
            }
            if excess.iter().all(|&excess| excess == 0.0) {
                if self.check(&penalties, meter)? as f64 >= value - 0.5 {
                    return Ok(());
                }
                best_value = f64::MIN;
            }

            for (direction, excess) in direction.iter_mut().zip(&excess) {
                *direction = MOMENTUM * *direction + (1.0 - MOMENTUM) * excess;
            }
            let rest: f64 = 1.0 - progress;
            clusters.shift(
                &mut penalties,
                &direction,
                FIRST_STEP * rest * (rest * rest + LAST_STEPS),
            );
            meter.spend(WORK_PER_NODE_AND_STEP * nodes)?;

            let spare = meter.work_left() - 2.0 * self.check_work;
            let affordable =
                spare / (1.0 + 1.0 / STEPS_TO_CHECKS) / (meter.spent() - before) as f64;
            if affordable < 1.0 {
                break;
            }
            progress += rest / affordable.min(steps_left as f64);
            if (meter.spent() - checked_at) as f64 > STEPS_TO_CHECKS * self.check_work
                && spare > 2.0 * self.check_work
            {
                self.check(&penalties, meter)?;
                (checked_at, best_value) = (meter.spent(), f64::MIN);
            }
        }
        self.check(&best, meter).map(drop)
    }

    /// The true bound of these penalties. The sparse graph gains the edges that it lacked.
    fn check(&mut self, penalties: &[f64], meter: &mut Meter) -> Result<Cost, Stopped> {
        let before = meter.spent();
        let whole =
            |&p: &f64| ((p * SCALE as f64).round() as Cost).clamp(-MAX_PENALTY, MAX_PENALTY);
        let penalties: Vec<Cost> = penalties.iter().map(whole).collect();
        let tree = OneTree::lightest(self.graph, &penalties, meter)?;
        self.bound = self.bound.max(tree.bound);
        self.sparse.renew(self.graph, &tree, meter)?;
        self.check_work = (meter.spent() - before) as f64;
        Ok(tree.bound)
    }
}
