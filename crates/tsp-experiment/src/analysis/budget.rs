//! Whether the arms had the same budget.

use crate::Results;
use crate::config::presentation::Measure;
use crate::manifest::Arm;
use crate::results::CellRuns;
use std::collections::BTreeSet;
use tsp_core::Reason;

/// Arms whose mean evaluations differ by more than this factor had unequal budgets.
const EQUAL_WORK: f64 = 1.1;

pub(crate) enum Inequality<'a> {
    /// Two arms on one instance had different stop rules.
    Stops([CellRuns<'a>; 2]),
    /// The same stop rules allowed unequal mean evaluations.
    Evaluations { instance: &'a str, least: f64, most: f64 },
    /// The budget counts work, and the algorithms differ.
    KindOfWork,
}

/// The first that is found.
pub(crate) fn inequality(results: &Results) -> Option<Inequality<'_>> {
    // Variants are experiments of their own, and are not compared with each other.
    let variants: BTreeSet<_> = results.manifest.arms.iter().map(Arm::variant).collect();
    results.instances(&[]).into_iter().find_map(|instance| {
        variants.iter().find_map(|&variant| {
            // Stored tours had no budget of ours, and get a note of their own.
            let is_compared = |cell: &CellRuns| {
                cell.arm.variant() == variant && !cell.records.is_empty() && !cell.arm.is_stored
            };
            among(&results.row(instance).filter(is_compared).collect::<Vec<_>>())
        })
    })
}

fn among<'a>(cells: &[CellRuns<'a>]) -> Option<Inequality<'a>> {
    let first = *cells.first()?;
    if let Some(&other) = cells.iter().find(|cell| cell.stop != first.stop) {
        return Some(Inequality::Stops([first, other]));
    }
    // Of several budgets, the one that counts is the one that ended the runs.
    let ended_by =
        |reason| cells.iter().flat_map(|cell| cell.records).any(|run| run.reason == reason);
    let ended_by_a_count = ended_by(Reason::Generations) || ended_by(Reason::Evaluations);
    if first.stop.seconds.is_some() && !ended_by_a_count {
        return None;
    }
    let evaluations_may_differ = first.stop.evaluations.is_none()
        || first.stop.generations.is_some()
        || ended_by(Reason::Time);
    let work = || cells.iter().filter_map(|cell| cell.measure(Measure::Evaluations));
    let (least, most) = (work().fold(f64::MAX, f64::min), work().fold(0.0, f64::max));
    if evaluations_may_differ && most > least * EQUAL_WORK {
        return Some(Inequality::Evaluations { instance: first.instance.entry(), least, most });
    }
    let mixes_algorithms = cells.iter().any(|cell| cell.arm.algorithm != first.arm.algorithm);
    if mixes_algorithms { Some(Inequality::KindOfWork) } else { None }
}
