//! Branch and cut: the branch with the lowest bound is cut until that stalls, and then split.

mod prices;
mod relaxation;
mod separation;

use crate::certificate::Certificate;
use crate::cuts::EPSILON;
use crate::graph::{Edge, Graph};
use crate::limits::{Meter, Stopped};
use crate::lp::{Fine, ONE};
use relaxation::{Decision, Relaxation};
use separation::Separator;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use tsp_core::Cost;

/// No tour is longer, even with a penalty on each of its edges.
const LONGEST_TOUR: Cost = 1 << 61;

/// Rounds of cuts end here even if rounding errors send them in a circle.
const MAX_ROUNDS: usize = 1000;

/// Cutting ends when so many rounds have not closed this share of the gap.
struct Patience {
    rounds: usize,
    gain: f64,
}

const AT_ROOT: Patience = Patience { rounds: 5, gain: 0.01 };
const BELOW_ROOT: Patience = Patience { rounds: 2, gain: 0.05 };

/// The best edges so far are each tried both ways for some pivots.
struct Heat {
    edges: usize,
    pivots: usize,
}

const HEATS: [Heat; 2] = [Heat { edges: 24, pivots: 1 }, Heat { edges: 5, pivots: 20 }];

/// Raises `bound` to the optimum of the subtour relaxation, which is the Held-Karp bound itself.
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

/// The tours that some decisions allow.
#[derive(Clone)]
struct Branch {
    /// None of them is shorter than both this and the best tour.
    bound: Cost,
    decisions: Vec<Decision>,
}

pub(crate) struct Proof<'a> {
    graph: &'a Graph<'a>,
    best: &'a mut Certificate,
    relaxation: Relaxation,
    separator: Separator,
    /// The branches that wait, by their bounds and then the latest first.
    open: BTreeMap<(Cost, Reverse<u64>), Branch>,
}

impl<'a> Proof<'a> {
    pub fn new(
        graph: &'a Graph,
        core: Vec<Edge>,
        best: &'a mut Certificate,
        meter: &mut Meter,
    ) -> Result<Self, Stopped> {
        let relaxation = Relaxation::new(graph, core, meter)?;
        let separator = Separator::new(graph.nodes());
        Ok(Self { graph, best, relaxation, separator, open: BTreeMap::new() })
    }

    /// Improves the tour and its bound until they meet.
    pub fn run(mut self, meter: &mut Meter) -> Result<(), Stopped> {
        let root = Branch { bound: self.best.lower_bound.unwrap_or(Cost::MIN), decisions: vec![] };
        let mut made = 0;
        self.open.insert((root.bound, Reverse(made)), root);
        while let Some((_, mut branch)) = self.open.pop_first()
            && branch.bound < self.best.length
        {
            self.cut(&mut branch, meter)?;
            if branch.bound >= self.best.length {
                continue;
            }
            let Some(column) = self.choose_column(branch.bound, meter)? else {
                // Every edge is decided, so the branch holds one tour at most.
                self.offer(|relaxation, column| relaxation.columns[column].held == Some(true));
                continue;
            };
            for is_used in [false, true] {
                let mut half = branch.clone();
                half.decisions.push(Decision { column, is_used });
                made += 1;
                self.open.insert((half.bound, Reverse(made)), half);
            }
        }
        self.best.raise_bound(self.best.length);
        Ok(())
    }

    /// Raises a branch's bound with cuts, until it is closed or they gain little.
    fn cut(&mut self, branch: &mut Branch, meter: &mut Meter) -> Result<(), Stopped> {
        self.relaxation.enter(&branch.decisions);
        let is_root = branch.decisions.is_empty();
        let patience = if is_root { AT_ROOT } else { BELOW_ROOT };
        let (mut last_gap, mut stalls) = (f64::INFINITY, 0);
        loop {
            let cutoff = ONE * Fine::from(self.best.length - 1);
            let solved = self.relaxation.solve(cutoff, is_root, meter)?;
            branch.bound = branch.bound.max(round_up(solved.bound));
            let waiting = self.open.values().next().map_or(Cost::MAX, |next| next.bound);
            self.best.raise_bound(branch.bound.min(waiting));
            self.offer(|relaxation, column| relaxation.lp.value(column) > 0.5);
            if branch.bound >= self.best.length {
                return Ok(());
            }
            if solved.has_grown {
                continue;
            }
            let gap = (ONE * Fine::from(self.best.length)).saturating_sub(solved.bound) as f64;
            stalls += 1;
            if gap < (1.0 - patience.gain) * last_gap {
                (last_gap, stalls) = (gap, 0);
            }
            let is_fractional = self.fractional().next().is_some();
            if !solved.is_optimal
                || (stalls >= patience.rounds && is_fractional)
                || stalls > MAX_ROUNDS
            {
                return Ok(());
            }
            if !self.separator.separate(&mut self.relaxation, true, meter)? {
                return Ok(());
            }
        }
    }

    /// Keeps the chosen columns' edges if they are a shorter tour.
    fn offer(&mut self, is_chosen: impl Fn(&Relaxation, usize) -> bool) {
        let columns = self.relaxation.columns.iter().enumerate();
        let chosen = columns.filter(|&(index, _)| is_chosen(&self.relaxation, index));
        let edges: Vec<Edge> = chosen.map(|(_, column)| column.edge).collect();
        if edges.len() == self.graph.nodes()
            && let length = edges.iter().map(|edge| edge.cost).sum()
            && length < self.best.length
            && let Some(tour) = self.graph.tour(&edges)
        {
            (self.best.tour, self.best.length) = (tour, length);
        }
    }

    /// The open columns that are neither 0 nor 1.
    fn fractional(&self) -> impl Iterator<Item = usize> {
        let Relaxation { lp, columns, .. } = &self.relaxation;
        let is_fractional = |&column: &usize| (EPSILON..1.0 - EPSILON).contains(&lp.value(column));
        (0..columns.len()).filter(|&column| columns[column].held.is_none()).filter(is_fractional)
    }

    /// Strong branching: of the edges nearest to a half, the one that lifts both halves most.
    fn choose_column(&mut self, bound: Cost, meter: &mut Meter) -> Result<Option<usize>, Stopped> {
        let lp = &self.relaxation.lp;
        let gap = self.best.length.saturating_sub(bound) as f64;
        let mut candidates: Vec<usize> = self.fractional().collect();
        candidates
            .sort_by(|&a, &b| (lp.value(a) - 0.5).abs().total_cmp(&(lp.value(b) - 0.5).abs()));
        for Heat { edges, pivots } in HEATS {
            let mut scored = vec![];
            for column in candidates.into_iter().take(edges) {
                let mut score = 1.0;
                for value in [false, true] {
                    score *= lp.probe(column, value, pivots, gap, meter)? + EPSILON * gap;
                }
                scored.push((score, column));
            }
            scored.sort_by(|a, b| b.0.total_cmp(&a.0));
            candidates = scored.into_iter().map(|(_, column)| column).collect();
        }
        Ok(candidates.first().copied().or_else(|| self.relaxation.open_column()))
    }
}

/// Lengths are whole, so a bound may be rounded up.
fn round_up(bound: Fine) -> Cost {
    let whole = bound.div_euclid(ONE) + Fine::from(bound.rem_euclid(ONE) != 0);
    whole.clamp(Cost::MIN.into(), Cost::MAX.into()) as Cost
}
