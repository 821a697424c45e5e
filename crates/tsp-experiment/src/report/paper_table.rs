//! Tables that a config lays out, with measured rows beside published ones.

use super::comparison::Comparisons;
use super::{Entry, Table, claims, verdict};
use crate::Results;
use crate::config::presentation::{Column, Layout, Measure, Published, TableSpec};
use crate::results::CellRuns;
use tsp_stats::{Sample, welch};

pub(super) fn build(results: &Results, spec: &TableSpec) -> Table {
    match spec.layout {
        Layout::Rows => by_rows(results, spec),
        Layout::Columns => by_columns(results, spec),
        Layout::Runs => every_run(results, spec),
        Layout::Parameters => parameters(results, spec),
        Layout::Verdicts => claims::by_setting(results, &spec.title),
    }
}

impl Results {
    /// The published row that a cell stands for.
    pub(crate) fn published(&self, cell: &CellRuns) -> Option<&Published> {
        let rows = &self.manifest.presentation.published;
        rows.iter().find(|row| {
            !row.quoted && row.instance == cell.instance.name && row.arm == cell.arm.base
        })
    }

    fn verdict(&self, cell: &CellRuns) -> Entry {
        let runs = self.manifest.presentation.paper.as_ref().map(|paper| paper.runs);
        self.published(cell)
            .and_then(|row| verdict::of_row(cell, row, runs))
            .unwrap_or_default()
            .into()
    }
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
    let titles = spec.columns.iter().map(|column| column.title.as_str());
    let header = ["Instance", "Algorithm"]
        .into_iter()
        .chain(compares.then_some("Source"))
        .chain(titles)
        .chain(compares.then_some("Verdict"));
    let mut table = Table { mark: super::comparison::MARK, ..Table::new(&spec.title, header) };
    let arms = &results.manifest.arms;
    for instance in results.instances(&spec.instances) {
        let name = &results.manifest.instances[instance].name;
        let start = |arm: &str, source: &str| {
            [name.as_str().into(), arm.into()].into_iter().chain(compares.then(|| source.into()))
        };
        let tests = Comparisons::new(results, instance);
        for (arm, cell) in results.row(instance).enumerate() {
            let entries = spec.columns.iter().map(|c| {
                tests.decorate(arm, c.measure, measured(results, instance, arm, c.measure))
            });
            table.push(
                start(&cell.arm.label, "measured").chain(entries).chain([results.verdict(&cell)]),
            );
            let is_last_of_its_name =
                arms.get(arm + 1).is_none_or(|next| next.base != cell.arm.base);
            if let Some(row) = results.published(&cell).filter(|_| is_last_of_its_name) {
                table.push(
                    start(&row.arm, "published")
                        .chain(spec.columns.iter().map(|c| published(row, c, &cell))),
                );
            }
        }
        for row in
            all_published.iter().filter(|row| spec.quoted && row.quoted && row.instance == *name)
        {
            table.push(
                start(&row.arm, "quoted").chain(
                    spec.columns.iter().map(|c| published(row, c, &results.cell(instance, 0))),
                ),
            );
        }
    }
    table.notes.extend(compares.then(|| verdict::RULE.to_owned()));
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
        if compares {
            table.push(start("Verdict", "").chain(cells.map(|cell| results.verdict(&cell))));
            table.notes = vec![verdict::RULE.to_owned()];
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
        keys.extend((!keys.contains(&key)).then_some(key));
    }
    for key in keys {
        let values = settings.iter().map(|own| {
            own.iter().find(|setting| setting.0 == *key).map_or("", |setting| &setting.1).into()
        });
        table.push([key.as_str().into()].into_iter().chain(values));
    }
    table.push(
        ["runs".into()]
            .into_iter()
            .chain(settings.iter().map(|_| results.manifest.runs.to_string().into())),
    );
    table
}
