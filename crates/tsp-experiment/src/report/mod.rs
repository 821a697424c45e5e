//! What is said about results. Nothing here runs an algorithm or writes a record.

mod claims;
mod comparison;
mod consistency;
mod entry;
mod files;
mod html;
mod iohprofiler;
mod listing;
mod paper_table;
mod plot;
mod summary;
mod verdict;

pub use claims::scorecard;
pub(crate) use html::html;
pub use plot::{path_svg, tour_svg};
pub(crate) use summary::runs_csv;
pub(crate) use tsp_render::{Block, Document, Entry, Table};

use crate::Results;
use crate::config::presentation::Layout;
use crate::manifest::InstanceInfo;
use tsp_core::Stop;

/// How many cells a note on missing runs names.
const NAMED_CELLS: usize = 10;

impl Results {
    /// The config's tables, or just the one with this id, and then its claims. A config without
    /// tables gets a summary and tests between its arms.
    pub fn document(&self, table: Option<&str>) -> Document {
        let (manifest, presentation) = (&self.manifest, &self.manifest.presentation);
        let specs: Vec<_> = presentation
            .tables
            .iter()
            .filter(|spec| table.is_none_or(|id| id == spec.id))
            .collect();
        let mut document = Document { blocks: vec![Block::Heading(manifest.title.clone())] };
        document.blocks.extend(manifest.warning.clone().map(Block::Warning));
        let shows = |layout| specs.iter().any(|spec| spec.layout == layout);
        let shows_runs =
            specs.is_empty() || specs.iter().any(|spec| spec.layout != Layout::Parameters);
        if shows_runs {
            document.blocks.extend(self.missing_note().map(Block::Warning));
        }
        specs.iter().for_each(|spec| document.push(paper_table::build(self, spec)));
        if !shows_runs {
            return document;
        }
        if specs.is_empty() {
            summary::tables(self).into_iter().for_each(|table| document.push(table));
        }
        if !shows(Layout::Verdicts) {
            document.push(claims::table(self));
        }
        if shows(Layout::Rows) || shows(Layout::Columns) {
            document.push(consistency::table(self));
        }
        let notes = self
            .reference_notes()
            .chain(comparison::budget_note(self))
            .chain(presentation.notes.clone());
        document.blocks.extend(notes.map(Block::Note));
        document
    }

    /// What a reader must know before trusting the tables: an edited protocol, and missing runs.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        self.manifest.warning.clone().into_iter().chain(self.missing_note())
    }

    fn missing_note(&self) -> Option<String> {
        let runs = self.manifest.runs;
        let short = self.cell_runs().filter(|cell| cell.records.len() < runs);
        let name = |cell: crate::results::CellRuns| {
            format!(
                "{} on {} has {} of {runs}",
                cell.arm.label,
                cell.instance.name,
                cell.records.len()
            )
        };
        let mut named: Vec<_> = short.clone().take(NAMED_CELLS).map(name).collect();
        named.extend(
            short
                .count()
                .checked_sub(NAMED_CELLS + 1)
                .map(|more| format!("and {} more cells", more + 1)),
        );
        let missing = self.missing();
        (missing > 0).then(|| {
            format!(
                "{missing} runs are missing: {}. Run the same command again to make them.",
                named.join("; ")
            )
        })
    }

    fn reference_notes(&self) -> impl Iterator<Item = String> {
        let note = |applies: fn(&InstanceInfo) -> bool, text: &str| {
            let names: Vec<_> = self
                .manifest
                .instances
                .iter()
                .filter(|info| applies(info))
                .map(|info| &*info.name)
                .collect();
            (!names.is_empty()).then(|| format!("{}: {text}", names.join(", ")))
        };
        [
            note(|info| info.stand_in, "ours is a stand-in, because the paper's instance was never published. Compare gaps, not lengths."),
            note(|info| info.optimum.is_none() && info.reference.is_none(), "no optimum is known, so gaps are from the best run here."),
        ]
        .into_iter()
        .flatten()
    }
}

pub(crate) fn describe_stop(stop: &Stop, instance: &InstanceInfo) -> String {
    let rules = [
        (!stop.has_budget()).then(|| "its default budget".to_owned()),
        stop.generations.map(|count| format!("{count} generations")),
        stop.evaluations.map(|count| format!("{count} evaluations")),
        stop.seconds.map(|seconds| format!("{seconds} s")),
        stop.target.map(|cost| format!("length {}", instance.to_units(cost))),
    ];
    rules.into_iter().flatten().collect::<Vec<_>>().join(" or ")
}
