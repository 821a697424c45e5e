//! What is said of sets of instances.

use crate::Results;
use crate::analysis::sets::Set;
use crate::config::presentation::Measure;
use tsp_render::{Entry, Table};

const MARK: &str = "Significantly longer tours than the arm with the best mean (Wilcoxon with Holm's correction, 5% level).";
const GAP_DECIMALS: usize = 3;

pub(super) fn tables(results: &Results) -> [Table; 2] {
    let header =
        ["Set", "Arm", "Instances", "Mean length", "Gap %", "±95%", "Optimal %", "Seconds"];
    let mut summary = Table { mark: MARK, ..Table::new("Sets", header) };
    let header = [
        "Set",
        "Arm A",
        "Arm B",
        "A shorter",
        "Ties",
        "B shorter",
        "A − B, gap %",
        "±95%",
        "Wilcoxon p",
        "Holm p",
        "Shorter",
    ];
    let mut between = Table::commentary("Between arms, instance by instance", header);
    let label = |arm: usize| Entry::from(results.manifest.arms[arm].label.as_str());
    let count = |count: usize| Entry::from((count as f64, 0));
    let gap = |value: Option<f64>| Entry::from(value.map(|value| (value, GAP_DECIMALS)));
    for set in Set::all(results) {
        for (arm, score) in set.scores.iter().enumerate() {
            let cell = results.cell(set.members.start, arm);
            summary.push([
                set.name.into(),
                label(arm),
                count(score.instances),
                cell.entry_of(Measure::Mean, score.length),
                Entry {
                    is_best: set.is_best(arm),
                    is_marked: set.is_beaten(arm),
                    ..gap(score.gap.map(|gap| gap.value))
                },
                gap(score.gap.and_then(|gap| gap.margin())),
                score.optimal.map(|share| (share, 1)).into(),
                cell.entry_of(Measure::Seconds, score.seconds),
            ]);
        }
        for pair in &set.pairs {
            let names = [set.name.into(), label(pair.first), label(pair.second)];
            let side = |arm| if arm == pair.first { "A" } else { "B" };
            between.push(names.into_iter().chain(pair.tally.map(count)).chain([
                gap(pair.difference.map(|difference| difference.value)),
                gap(pair.difference.and_then(|difference| difference.margin())),
                Entry::p_value(Some(pair.test.p)),
                Entry::p_value(Some(pair.corrected)),
                pair.winner().map_or("not shown", side).into(),
            ]));
        }
    }
    summary.notes.push("Means and intervals are over the instances. The column Optimal is the share of runs whose tour is known to be optimal.".into());
    between.notes.push("The test is Wilcoxon's signed-rank test, on each instance's mean gap. Holm p corrects p for the number of pairs of arms.".into());
    [summary, between]
}

/// The best arm on each set. Nothing is said while runs are missing.
pub(super) fn headline(results: &Results) -> Option<String> {
    if results.missing() > 0 {
        return None;
    }
    let arms = &results.manifest.arms;
    let sentence = |set: Set| {
        let best = set.best?;
        let others = || (0..arms.len()).filter(|&arm| arm != best);
        let next =
            others().min_by(|&a, &b| set.scores[a].level().total_cmp(&set.scores[b].level()))?;
        let [ours, theirs] = [best, next].map(|arm| set.scores[arm].gap.map(|gap| gap.value));
        let gaps = format!(
            "{:.GAP_DECIMALS$}% against {:.GAP_DECIMALS$}% for {}",
            ours?, theirs?, arms[next].label
        );
        let (name, best) = (set.name, &arms[best].label);
        Some(if others().all(|arm| set.is_beaten(arm)) {
            format!("On {name}, the best arm is {best}: its mean gap is {gaps}.")
        } else {
            format!(
                "On {name}, no arm is shown to be best. {best} has the lowest mean gap, {gaps}."
            )
        })
    };
    let sentences: Vec<_> = Set::all(results).filter_map(sentence).collect();
    if sentences.is_empty() { None } else { Some(sentences.join(" ")) }
}
