//! Tables that a config lays out, with measured rows beside published ones.

use super::{Entry, Table, variants};
use crate::Results;
use crate::analysis::pairs::Pairs;
use crate::analysis::rows::{self, MARGIN_PER_CENT, RowVerdict};
use crate::config::presentation::{Column, Layout, Measure, Published, TableSpec};
use crate::results::CellRuns;
use tsp_stats::{Sample, welch};

pub(super) fn build(results: &Results, spec: &TableSpec) -> Table {
    match spec.layout {
        Layout::Rows => by_rows(results, spec),
        Layout::Columns => by_columns(results, spec),
        Layout::Runs => every_run(results, spec),
        Layout::Parameters => parameters(results, spec),
        Layout::Verdicts => variants::verdicts(results, &spec.title),
    }
}

/// A verdict is about the mean, so only a table that shows it, or its gap, has verdicts.
fn verdict(results: &Results, spec: &TableSpec, cell: &CellRuns) -> Option<&'static str> {
    let shows_mean =
        spec.columns.iter().any(|column| matches!(column.measure, Measure::Mean | Measure::Gap));
    rows::verdict(results, cell).filter(|_| shows_mean).map(RowVerdict::word)
}

fn has_verdicts(results: &Results, spec: &TableSpec) -> bool {
    let mut cells = results.instances(&spec.instances).into_iter().flat_map(|i| results.row(i));
    cells.any(|cell| verdict(results, spec, &cell).is_some())
}

fn rule() -> String {
    format!(
        "The verdict compares our mean with the published one. Ours is better or worse if a t test finds a difference at the 5% level, or if the two sets of runs do not overlap. It matches if the 95% interval of the difference lies within {MARGIN_PER_CENT}%. Otherwise the verdict is inconclusive. A published mean that cannot be right gets no verdict."
    )
}

/// A t column tests each arm against the next comparable one of another name.
fn measured(results: &Results, instance: usize, arm: usize, measure: Measure) -> Entry {
    let cell = results.cell(instance, arm);
    if measure != Measure::T {
        return cell.entry(measure);
    }
    let rival = results
        .row(instance)
        .skip(arm)
        .find(|other| other.arm.base != cell.arm.base && other.arm.is_comparable(cell.arm));
    let test = || welch(Sample::of(&cell.lengths())?, Sample::of(&rival?.lengths())?);
    test().map(|test| (test.t, cell.decimals(measure, test.t))).into()
}

/// A gap that the paper does not print is worked out from its mean.
fn published(row: &Published, column: &Column, cell: &CellRuns) -> Entry {
    match (
        row.values.get(&column.published.unwrap_or(column.measure)),
        row.values.get(&Measure::Mean),
    ) {
        (Some(&value), _) => Entry::as_written(value),
        (None, Some(&mean)) if column.measure == Measure::Gap && !cell.instance.stand_in => {
            cell.gap(mean).map(|gap| (gap, 2)).into()
        }
        _ => Entry::default(),
    }
}

fn by_rows(results: &Results, spec: &TableSpec) -> Table {
    let all_published = &results.manifest.presentation.published;
    let compares = !all_published.is_empty();
    let mut header = vec!["Instance", "Algorithm"];
    header.extend(spec.columns.iter().map(|column| column.title.as_str()));
    if compares {
        header.insert(2, "Source");
        header.push("Verdict");
    }
    let mut table = Table { mark: super::comparison::MARK, ..Table::new(&spec.title, header) };

    let arms = &results.manifest.arms;
    for instance in results.instances(&spec.instances) {
        let name = &results.manifest.instances[instance].name;
        let start = |arm: &str, source: &str| {
            let mut row = vec![Entry::from(name.as_str()), arm.into()];
            if compares {
                row.push(source.into());
            }
            row
        };
        let from_paper = |source: &str, paper: &Published, cell: &CellRuns| {
            let mut row = start(&paper.arm, source);
            row.extend(spec.columns.iter().map(|column| published(paper, column, cell)));
            row
        };
        let standings = Pairs::on(results, instance).standings;
        for (arm, cell) in results.row(instance).enumerate() {
            let mut row = start(&cell.arm.label, "measured");
            for &Column { measure, .. } in &spec.columns {
                row.push(
                    standings[arm].decorate(measure, measured(results, instance, arm, measure)),
                );
            }
            row.push(verdict(results, spec, &cell).unwrap_or_default().into());
            table.push(row);

            // A sweep gives several arms one name, and their published row follows the last.
            let is_last_of_its_name =
                arms.get(arm + 1).is_none_or(|next| next.base != cell.arm.base);
            if is_last_of_its_name && let Some(paper) = results.published(&cell) {
                table.push(from_paper("published", paper, &cell));
            }
        }
        if spec.quoted {
            for paper in all_published.iter().filter(|row| row.quoted && row.instance == *name) {
                table.push(from_paper("quoted", paper, &results.cell(instance, 0)));
            }
        }
    }
    if has_verdicts(results, spec) {
        table.notes.push(rule());
    } else if compares {
        // Programs still find the key, but people are spared an empty column.
        table.shown -= 1;
    }
    table
}

fn arms_across(results: &Results, title: &str, first: &[&str]) -> Table {
    Table::new(
        title,
        first.iter().copied().chain(results.manifest.arms.iter().map(|arm| arm.label.as_str())),
    )
}

fn by_columns(results: &Results, spec: &TableSpec) -> Table {
    let mut table = arms_across(results, &spec.title, &["Instance", "Measure", "Source"]);
    for instance in results.instances(&spec.instances) {
        let start = |measure: &str, source: &str| {
            [&*results.manifest.instances[instance].name, measure, source]
                .map(Entry::from)
                .into_iter()
        };
        let cells = results.row(instance);
        let compares = cells.clone().any(|cell| results.published(&cell).is_some());
        for column in &spec.columns {
            let ours = (0..results.manifest.arms.len())
                .map(|arm| measured(results, instance, arm, column.measure));
            table.push(start(&column.title, "measured").chain(ours));
            if compares {
                let theirs = cells.clone().map(|cell| {
                    results
                        .published(&cell)
                        .map(|row| published(row, column, &cell))
                        .unwrap_or_default()
                });
                table.push(start(&column.title, "published").chain(theirs));
            }
        }
        let verdicts = cells.map(|cell| verdict(results, spec, &cell));
        if verdicts.clone().any(|verdict| verdict.is_some()) {
            table.push(
                start("Verdict", "").chain(verdicts.map(|word| word.unwrap_or_default().into())),
            );
            table.notes = vec![rule()];
        }
    }
    table
}

fn every_run(results: &Results, spec: &TableSpec) -> Table {
    let mut table = arms_across(results, &spec.title, &["Instance", "Run"]);
    for instance in results.instances(&spec.instances) {
        let last_run = results
            .row(instance)
            .filter_map(|cell| cell.records.last())
            .map(|record| record.run)
            .max();
        for run in 1..=last_run.unwrap_or(0) {
            let length = |cell: CellRuns| {
                let index = cell.records.binary_search_by_key(&run, |record| record.run).ok()?;
                let length = cell.instance.to_units(cell.records[index].length);
                Some((length, cell.decimals(Measure::Best, length)))
            };
            let start =
                [results.manifest.instances[instance].name.as_str().into(), (run as f64, 0).into()];
            table.push(
                start.into_iter().chain(results.row(instance).map(|cell| length(cell).into())),
            );
        }
    }
    table
}

fn parameters(results: &Results, spec: &TableSpec) -> Table {
    let mut table = arms_across(results, &spec.title, &["Parameter"]);
    let settings: Vec<_> = results.manifest.arms.iter().map(|arm| arm.settings()).collect();
    let mut keys: Vec<&String> = vec![];
    for (key, _) in settings.iter().flatten() {
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    for key in keys {
        let values = settings.iter().map(|own| {
            own.iter().find(|setting| setting.0 == *key).map_or("", |setting| &setting.1).into()
        });
        table.push([key.as_str().into()].into_iter().chain(values));
    }
    table.push(["runs".into()].into_iter().chain(
        results.manifest.arms.iter().map(|arm| results.manifest.runs_of(arm).to_string().into()),
    ));
    table
}
