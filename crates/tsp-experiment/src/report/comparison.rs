//! Tests between arms.

use super::{Entry, Table, describe_stop};
use crate::Results;
use crate::config::presentation::Measure;
use crate::manifest::Arm;
use crate::results::CellRuns;
use std::collections::BTreeSet;
use tsp_stats::{ALPHA, Sample, friedman, holm, mann_whitney, welch};

/// With more arms than this, each is tested against the best only.
const ALL_PAIRS_ARMS: usize = 10;
/// Arms whose mean evaluations differ by more than this factor had unequal budgets.
const EQUAL_WORK: f64 = 1.1;

pub(super) const MARK: &str =
    "Longer than the arm with the best mean (Mann-Whitney with Holm's correction, 5% level).";

/// The tests on one instance.
pub(super) struct Comparisons {
    means: Vec<Option<f64>>,
    /// The arm with the lowest mean, if the runs can tell arms apart at all.
    best: Option<usize>,
    is_worse_than_best: Vec<bool>,
    pairs: Vec<Pair>,
}

struct Pair {
    arms: (usize, usize),
    welch: Option<(f64, f64)>,
    a12: f64,
    p: f64,
    corrected: f64,
}

impl Pair {
    fn winner(&self) -> Option<usize> {
        (self.corrected < ALPHA).then_some(if self.a12 > 0.5 { self.arms.0 } else { self.arms.1 })
    }
}

impl Comparisons {
    pub(super) fn new(results: &Results, instance: usize) -> Self {
        let lengths: Vec<_> = results.row(instance).map(|cell| cell.lengths()).collect();
        let samples: Vec<_> = lengths.iter().map(|values| Sample::of(values)).collect();
        let means: Vec<_> =
            samples.iter().map(|sample| sample.filter(|s| s.size > 1).map(|s| s.mean)).collect();
        let tested: Vec<_> =
            means.iter().enumerate().filter_map(|(arm, mean)| Some((arm, (*mean)?))).collect();
        let lowest = tested.iter().min_by(|a, b| a.1.total_cmp(&b.1));
        let chosen: Vec<(usize, usize)> = match lowest {
            Some(&(best, _)) if tested.len() > ALL_PAIRS_ARMS => {
                tested.iter().filter(|b| b.0 != best).map(|b| (best, b.0)).collect()
            }
            _ => (tested.iter())
                .flat_map(|a| tested.iter().filter(|b| b.0 > a.0).map(|b| (a.0, b.0)))
                .collect(),
        };
        let test = |(a, b): (usize, usize)| {
            let ranks = mann_whitney(&lengths[a], &lengths[b])?;
            let welch = welch(samples[a]?, samples[b]?).map(|test| (test.t, test.p));
            Some(Pair { arms: (a, b), welch, a12: ranks.a12, p: ranks.p, corrected: 1.0 })
        };
        let mut pairs: Vec<_> = chosen.into_iter().filter_map(test).collect();
        // The best arm was picked from the data, so the family is all pairs even if fewer are shown.
        let family = tested.len() * tested.len().saturating_sub(1) / 2;
        let corrected = holm(&pairs.iter().map(|pair| pair.p).collect::<Vec<_>>(), family);
        pairs.iter_mut().zip(corrected).for_each(|(pair, p)| pair.corrected = p);

        let best = lowest.filter(|low| tested.iter().any(|other| other.1 > low.1)).map(|low| low.0);
        let mut is_worse_than_best = vec![false; means.len()];
        for pair in pairs.iter().filter(|pair| best.is_some() && pair.winner() == best) {
            is_worse_than_best[if Some(pair.arms.0) == best { pair.arms.1 } else { pair.arms.0 }] =
                true;
        }
        Self { means, best, is_worse_than_best, pairs }
    }

    /// Highlights the best mean, and marks those that are significantly worse.
    pub(super) fn decorate(&self, arm: usize, measure: Measure, entry: Entry) -> Entry {
        match self.best.filter(|_| measure == Measure::Mean) {
            Some(best) => Entry {
                is_best: self.means[arm] == self.means[best],
                is_marked: self.is_worse_than_best[arm],
                ..entry
            },
            None => entry,
        }
    }
}

pub(super) fn pairs_table(results: &Results, comparisons: &[Comparisons]) -> Table {
    let header =
        ["Instance", "Arm A", "Arm B", "Welch t", "Welch p", "MW p", "Holm p", "A12", "Shorter"];
    let mut table = Table::commentary("Between arms", header);
    let label = |arm: usize| Entry::from(results.manifest.arms[arm].label.as_str());
    for (instance, tests) in results.manifest.instances.iter().zip(comparisons) {
        for pair in &tests.pairs {
            table.push([
                instance.name.as_str().into(),
                label(pair.arms.0),
                label(pair.arms.1),
                pair.welch.map(|(t, _)| (t, 2)).into(),
                Entry::p_value(pair.welch.map(|(_, p)| p)),
                Entry::p_value(Some(pair.p)),
                Entry::p_value(Some(pair.corrected)),
                (pair.a12, 2).into(),
                pair.winner()
                    .map_or("not shown", |arm| if arm == pair.arms.0 { "A" } else { "B" })
                    .into(),
            ]);
        }
    }
    table.notes.push(
        "MW is Mann-Whitney. Holm p is its p, corrected for all pairs on the instance; below 0.05 it names the shorter arm. \
         A12 is the chance that a run of A is shorter than one of B. \"Not shown\" does not mean equal."
            .into(),
    );
    let is_underpowered = |pair: &Pair| pair.a12.fract() == 0.0 && pair.winner().is_none();
    if comparisons.iter().flat_map(|tests| &tests.pairs).any(is_underpowered) {
        table.notes.push("Some arms do not overlap at all and are still not told apart: this many arms need more runs.".into());
    }
    if results.manifest.arms.len() > ALL_PAIRS_ARMS {
        table.notes.push(format!(
            "With more than {ALL_PAIRS_ARMS} arms, only the pairs with the best arm are listed."
        ));
    }
    table
}

pub(super) fn ranks_table(results: &Results) -> Table {
    let mut table = Table::commentary("Across instances", ["Arm", "Mean rank"]);
    let means = |instance| results.row(instance).map(|cell| cell.measure(Measure::Mean)).collect();
    let blocks: Vec<Vec<f64>> = results.instances(&[]).into_iter().filter_map(means).collect();
    let Some(outcome) = friedman(&blocks) else { return table };
    let mut ranked: Vec<_> = results.manifest.arms.iter().zip(outcome.mean_ranks).collect();
    ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
    ranked
        .into_iter()
        .for_each(|(arm, rank)| table.push([arm.label.as_str().into(), (rank, 2).into()]));
    let test = outcome.test.map_or("every arm ties".to_owned(), |(statistic, p)| {
        format!("statistic {statistic:.2}, {}", p_text(p))
    });
    let caution = if blocks.len() < 5 { " With so few instances the p is rough." } else { "" };
    table.notes.push(format!(
        "Friedman's test on the mean lengths of {} instances: {test}.{caution}",
        blocks.len()
    ));
    table
}

pub(super) fn p_text(p: f64) -> String {
    if p < 0.001 { "p < 0.001".to_owned() } else { format!("p = {p:.3}") }
}

/// Says so if arms had different stop rules, or the same number of generations of unequal cost.
pub(super) fn budget_note(results: &Results) -> Option<String> {
    // Variants are experiments of their own, and are not compared with each other.
    let variants: BTreeSet<_> = results.manifest.arms.iter().map(Arm::variant).collect();
    let mut groups =
        results.instances(&[]).into_iter().flat_map(|i| variants.iter().map(move |&v| (i, v)));
    groups.find_map(|(instance, variant)| {
        let is_compared = |cell: &CellRuns| cell.arm.variant() == variant && !cell.records.is_empty();
        let cells: Vec<_> = results.row(instance).filter(is_compared).collect();
        let first = cells.first()?;
        let unequal = |detail: String| Some(format!("Arms were compared on unequal budgets: on {}, {detail}.", first.instance.name));
        if let Some(other) = cells.iter().find(|cell| cell.stop != first.stop) {
            let [a, b] = [first, other].map(|cell| format!("{} stops at {}", cell.arm.label, describe_stop(cell.stop, cell.instance)));
            return unequal(format!("{a} and {b}"));
        }
        let by_generations = first.stop.generations.is_some() || !first.stop.has_budget();
        let work = || cells.iter().filter_map(|cell| cell.measure(Measure::Evaluations));
        let (least, most) = (work().reduce(f64::min)?, work().reduce(f64::max)?);
        let mixes_algorithms = cells.iter().any(|cell| cell.arm.algorithm != first.arm.algorithm);
        match by_generations {
            true if most > least * EQUAL_WORK => unequal(format!("they made from {least:.0} to {most:.0} evaluations a run")),
            _ if mixes_algorithms && first.stop.seconds.is_none() => {
                Some("The budget counts work that costs these algorithms unequal time. Stop on `seconds` to compare at equal time.".into())
            }
            _ => None,
        }
    })
}
