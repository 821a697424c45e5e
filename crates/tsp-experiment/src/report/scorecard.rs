//! Every paper's claims in one short table.

use super::claims::{self, INTERVALS, NOT_SHOWN, SIZE};
use crate::Results;
use crate::analysis::readings::{Tally, tally};
use crate::analysis::{Finding, Verdict};
use tsp_render::{Block, Document, Entry, Table};

const READINGS: &str = "Effects and verdicts are for the default reading of each paper. A claim that holds under one reading and is contradicted under another depends on the reading.";

/// The claims of several experiments in one table.
///
/// ```no_run
/// use tsp_experiment::{Folder, Format, scorecard};
///
/// let results = [Folder::new("results/first").results()?, Folder::new("results/second").results()?];
/// print!("{}", scorecard(&results).render(Format::Text));
/// # Ok::<(), tsp_experiment::Error>(())
/// ```
pub fn scorecard<'a>(experiments: impl IntoIterator<Item = &'a Results>) -> Document {
    build(experiments.into_iter().map(|results| (results, None)), false)
}

/// A [`scorecard`] that says under how many readings each claim holds.
///
/// Each paper comes as the results of its protocol, and those of a config that has the same claims
/// and a variant for each reading, the default included.
///
/// ```no_run
/// use tsp_experiment::{Folder, Format, scorecard_over_readings};
///
/// let protocol = Folder::new("results/lpcoea/table2").results()?;
/// let readings = Folder::new("results/lpcoea/sensitivity").results()?;
/// print!("{}", scorecard_over_readings([(&protocol, Some(&readings))]).render(Format::Text));
/// # Ok::<(), tsp_experiment::Error>(())
/// ```
pub fn scorecard_over_readings<'a>(
    papers: impl IntoIterator<Item = (&'a Results, Option<&'a Results>)>,
) -> Document {
    build(papers.into_iter(), true)
}

fn build<'a>(
    papers: impl Iterator<Item = (&'a Results, Option<&'a Results>)>,
    with_readings: bool,
) -> Document {
    let header = ["Paper", "Claim", "Published", "Measured", "Size", "Verdict"];
    let mut table =
        Table::new("Scorecard", header.into_iter().chain(with_readings.then_some("Readings")));
    let mut document = Document::default();
    for (results, sensitivity) in papers {
        let manifest = &results.manifest;
        let paper =
            manifest.presentation.paper.as_ref().map_or(&manifest.name, |paper| &paper.name);
        let instances = sensitivity.map(|other| other.manifest.instances.len());
        let fewer = instances.filter(|&count| count < manifest.instances.len());
        let fewer = fewer.map(|count| format!(", on {count} of the instances")).unwrap_or_default();
        for tested in claims::tested(results) {
            let (tally, verdict) = (tally(&tested.finding, sensitivity), tested.finding.verdict);
            let row = [
                paper.clone(),
                tested.title(),
                tested.published(),
                tested.measured(false),
                tested.size(),
                if tally.depends { "depends on the reading".into() } else { verdict.to_string() },
                if verdict == Verdict::Unjudged {
                    String::new()
                } else {
                    readings(&tally) + &fewer + &exception(&tally)
                },
            ];
            table.push(row.map(Entry::from).into_iter().take(table.header.len()));
        }
        let mut warnings: Vec<_> =
            results.warnings().chain(sensitivity.into_iter().flat_map(Results::warnings)).collect();
        warnings.dedup();
        document
            .blocks
            .extend(warnings.iter().map(|text| Block::Warning(format!("{paper}: {text}"))));
    }
    table.notes.push(format!("{INTERVALS} {SIZE} {NOT_SHOWN}"));
    table.notes.extend(with_readings.then(|| READINGS.to_owned()));
    document.push(table);
    document
}

fn readings(&Tally { readings, holds, contradicted, .. }: &Tally) -> String {
    let against = if contradicted > 0 {
        format!(", contradicted under {contradicted}")
    } else {
        String::new()
    };
    format!("holds under {holds} of {readings}{against}")
}

fn exception(tally: &Tally) -> String {
    let named = |only: &Finding| format!("; {} with {}", only.verdict, only.setting);
    tally.exception.as_ref().map(named).unwrap_or_default()
}
