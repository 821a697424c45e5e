//! The tables that every experiment has.

use super::{Entry, Table, comparison};
use crate::Results;
use crate::analysis::pairs::Pairs;
use crate::config::presentation::Measure;
use crate::results::CellRuns;
use tsp_render::{csv_bytes, csv_text};

const SHOWN: [(&str, Measure); 9] = [
    ("Runs", Measure::Runs),
    ("Best", Measure::Best),
    ("Mean", Measure::Mean),
    ("±95%", Measure::Interval),
    ("Median", Measure::Median),
    ("SD", Measure::Sd),
    ("Gap %", Measure::Gap),
    ("Hits %", Measure::HitRate),
    ("Seconds", Measure::Seconds),
];
const TO_TARGET: [(&str, Measure); 2] = [
    ("Seconds to target", Measure::SecondsToTarget),
    ("Evaluations to target", Measure::EvaluationsToTarget),
];
const FOR_PROGRAMS: [(&str, Measure); 2] =
    [("Worst", Measure::Worst), ("Evaluations", Measure::Evaluations)];

fn header<'a>(columns: &[(&'a str, Measure)]) -> Vec<&'a str> {
    ["Instance", "Arm"].into_iter().chain(columns.iter().map(|column| column.0)).collect()
}

fn names(cell: &CellRuns) -> [Entry; 2] {
    [cell.instance.name.as_str().into(), cell.arm.label.as_str().into()]
}

pub(super) fn tables(results: &Results) -> Vec<Table> {
    let columns = [&SHOWN[..], &TO_TARGET, &FOR_PROGRAMS].concat();
    let mut summary = Table {
        mark: comparison::MARK,
        shown: 2 + SHOWN.len(),
        ..Table::new("Summary", header(&columns))
    };
    let target_columns = [&[("Hits %", Measure::HitRate)][..], &TO_TARGET].concat();
    let mut to_target = Table::commentary("Reaching the target", header(&target_columns));
    let comparisons: Vec<_> =
        results.singles().map(|index| (index, Pairs::on(results, index))).collect();
    for (instance, tests) in &comparisons {
        for (arm, cell) in results.row(*instance).enumerate() {
            let entry = |&(_, measure): &(&str, Measure)| {
                tests.standings[arm].decorate(measure, cell.entry(measure))
            };
            summary.push(names(&cell).into_iter().chain(columns.iter().map(entry)));
            if cell.hits().next().is_some() && !cell.arm.is_stored {
                to_target.push(names(&cell).into_iter().chain(target_columns.iter().map(entry)));
            }
        }
    }
    summary.notes.push("The mean plus or minus ±95% is its 95% confidence interval. A hit is a run that reached the target, or the optimum if no target is set.".into());
    to_target
        .notes
        .push("Seconds and evaluations are medians over the runs that were hits.".into());
    let [sets, between_on_sets] = super::sets::tables(results);
    vec![
        summary,
        sets,
        between_on_sets,
        to_target,
        comparison::pairs_table(results, &comparisons),
        comparison::ranks_table(results),
    ]
}

/// One row for every run.
pub(crate) fn runs_csv(results: &Results) -> Vec<u8> {
    let header = [
        "instance",
        "label",
        "run",
        "length",
        "evaluations",
        "seconds",
        "algorithm",
        "generations",
        "best_generation",
        "stopped",
    ];
    let rows = results.runs().map(|run| {
        [
            csv_text(run.instance),
            csv_text(run.label),
            run.run.to_string(),
            run.length.to_string(),
            run.evaluations.to_string(),
            if run.seconds.is_nan() { String::new() } else { run.seconds.to_string() },
            csv_text(run.algorithm),
            run.generations.to_string(),
            run.best_generation.to_string(),
            run.stopped.to_string(),
        ]
    });
    csv_bytes([header.map(String::from)].into_iter().chain(rows))
}

/// A row for each run that failed, and has not finished since.
pub(super) fn failures_csv(results: &Results) -> Vec<u8> {
    let rows = results.cell_runs().flat_map(|CellRuns { instance, arm, failures, .. }| {
        failures.iter().map(move |(run, cause)| {
            [&instance.name, &arm.label, &run.to_string(), &arm.algorithm, cause]
                .map(|cell| csv_text(cell))
        })
    });
    let header = ["instance", "label", "run", "algorithm", "cause"];
    csv_bytes([header.map(String::from)].into_iter().chain(rows))
}
