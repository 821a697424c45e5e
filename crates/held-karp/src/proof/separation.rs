//! Which cuts join the relaxation next.

use super::relaxation::Relaxation;
use crate::cuts::{self, Cut, EPSILON, Support};
use crate::limits::{Meter, Stopped};
use crate::lp::Fine;
use std::collections::HashSet;
use std::rc::Rc;
use tsp_core::Rng;

/// Batches of rounds end here even if rounding errors send them in a circle.
pub(super) const MAX_BATCHES: usize = 500;
/// A cut that is violated by less is not worth a row, unless it forbids a subtour.
const LEAST_VIOLATION: f64 = 0.01;

/// The cuts that are sought.
#[derive(PartialEq)]
pub(super) enum Kinds {
    Subtours,
    All,
}

pub(super) struct Separator {
    kinds: Kinds,
    /// Cuts that have mattered in some branch, the latest last. Other branches often need them.
    pool: Vec<Rc<Cut>>,
    rng: Rng,
}

impl Separator {
    pub fn new(kinds: Kinds) -> Self {
        Self { kinds, pool: vec![], rng: Rng::new(0) }
    }

    /// Cuts off the last solution, and the next ones on the core, for at most this many rounds.
    /// Says whether it found any cut, in which case the programme must be solved again.
    pub fn cut(&mut self, relaxation: &mut Relaxation, rounds: usize, cutoff: Fine, meter: &mut Meter) -> Result<bool, Stopped> {
        if !self.separate(relaxation, meter)? {
            return Ok(false);
        }
        for _ in 1..rounds {
            if !relaxation.solve(cutoff, meter)? || !self.separate(relaxation, meter)? {
                break;
            }
        }
        Ok(true)
    }

    /// Swaps idle cuts for the most violated ones that it finds. Says whether it found any.
    fn separate(
        &mut self,
        relaxation: &mut Relaxation,
        meter: &mut Meter,
    ) -> Result<bool, Stopped> {
        let mut support = relaxation.support();
        let wanted = 10 + (tune!("PERROUND", 0.1) * support.nodes() as f64) as usize;
        let mut found: Vec<Rc<Cut>> = cuts::subtours(&support, meter)?.into_iter().map(Rc::new).collect();
        let subs = found.len();
        let mut counts = [0;3];
        if self.kinds == Kinds::All {
            let rng = &mut self.rng;
            let active = relaxation.branch.rows.iter().filter(|row| row.idle == 0 && !row.cut.is_subtour());
            let known: HashSet<_> = active.clone().map(|row| Rc::as_ptr(&row.cut)).collect();
            self.pool.retain(|cut| !known.contains(&Rc::as_ptr(cut)));
            self.pool.drain(..self.pool.len().saturating_sub(tune!("POOL", 1000.0) as usize));
            for cut in &self.pool {
                let v = support.violation(cut);
                if v > -tune!("PTIGHT", -1.0) {
                    found.push(cuts::tighten(cut, &support, rng, meter)?.map_or(cut.clone(), Rc::new));
                } else if v > LEAST_VIOLATION {
                    found.push(cut.clone());
                }
                meter.spend(support.network.take_work())?;
            }
            counts[0] = found.len();
            self.pool.extend(active.clone().map(|row| row.cut.clone()));
            if tune!("TIGHT", 1.0) > 0.0 {
            for row in active {
                found.extend(cuts::tighten(&row.cut, &support, rng, meter)?.map(Rc::new));
            }}
            counts[1] = found.len();
            if found.len() as f64 <= tune!("ENOUGH", 100.0) * wanted as f64 {
            for cut in cuts::parity_cuts(&support, (tune!("OVER", 2.0) * wanted as f64) as usize, rng, meter)? {
                let better = if tune!("NTIGHT", 1.0) > 0.0 { cuts::tighten(&cut, &support, rng, meter)? } else { None };
                found.push(Rc::new(better.unwrap_or(cut)));
            }}
            counts[2] = found.len();
        }
        let mut seen = HashSet::new();
        let mut ranked = vec![];
        for cut in found {
            let violation = support.violation(&cut);
            let least = if cut.is_subtour() { EPSILON } else { LEAST_VIOLATION };
            if violation > least && seen.insert(support.fingerprint(&cut)) {
                ranked.push((violation / f64::from(cut.least()).powf(tune!("POW", 0.5)), cut));
            }
            meter.spend(support.network.take_work())?;
        }
        if tune!("LOG", 0.0) > 1.0 { eprintln!("   subs {subs} {counts:?} ranked {}", ranked.len()); }
        if ranked.is_empty() {
            return Ok(false);
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        relaxation.retire_cuts(tune!("IDLE", 2.0) as usize);
        for (_, cut) in ranked.into_iter().take(wanted) {
            relaxation.add_cut(cut, meter)?;
        }
        Ok(true)
    }
}
