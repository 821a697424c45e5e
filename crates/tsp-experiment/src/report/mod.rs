//! What is said about results. Nothing here runs an algorithm or writes a record.

mod cautions;
mod claims;
mod comparison;
mod consistency;
mod entry;
mod files;
mod finding;
mod headline;
mod html;
mod iohprofiler;
mod listing;
mod paper_table;
mod plot;
mod scorecard;
mod sets;
mod stored;
mod summary;
mod traces;
mod variants;
mod words;

pub(crate) use html::html;
pub use plot::{path_svg, tour_svg};
pub use scorecard::{scorecard, scorecard_over_readings, scorecard_over_seeds};
pub(crate) use summary::runs_csv;
pub(crate) use tsp_render::{Block, Document, Entry, Table};
pub use words::counted;

use crate::Results;
use crate::config::presentation::{Layout, TableSpec};
use crate::manifest::InstanceInfo;
use tsp_core::Stop;

/// The pieces of a report, which the text and the web page put in different orders.
#[derive(Default)]
struct Parts {
    /// Warnings, and what was found.
    opening: Document,
    tables: Document,
    /// The intervals and tests behind the findings.
    details: Document,
    remarks: Document,
}

impl Results {
    /// What was found, then the config's tables, or just the one with this id, and then the tests
    /// of its claims. A config without tables gets a summary and tests between its arms.
    pub fn document(&self, table: Option<&str>) -> Document {
        let Parts { opening, tables, mut details, remarks } = self.parts(table);
        if !details.blocks.is_empty() {
            details.blocks.insert(0, Block::Heading(tsp_render::DETAILS.into()));
        }
        [Block::Heading(self.manifest.title.clone()).into(), opening, tables, details, remarks]
            .into_iter()
            .collect()
    }

    fn parts(&self, table: Option<&str>) -> Parts {
        let presentation = &self.manifest.presentation;
        let is_wanted = |spec: &&TableSpec| table.is_none_or(|id| id == spec.id);
        let specs: Vec<_> = presentation.tables.iter().filter(is_wanted).collect();
        let shows = |layout| specs.iter().any(|spec| spec.layout == layout);
        let mut parts = Parts::default();
        specs.iter().for_each(|spec| parts.tables.push(paper_table::build(self, spec)));
        if specs.is_empty() {
            summary::tables(self).into_iter().for_each(|table| parts.tables.push(table));
        } else if specs.iter().all(|spec| spec.layout == Layout::Parameters) {
            if let Some(warning) = &self.manifest.warning {
                parts.opening.blocks.push(Block::Warning(warning.clone()));
            }
            return parts;
        }

        parts.tables.push(self.failures_table());
        parts.opening.blocks.extend(self.warnings().map(Block::Warning));
        if shows(Layout::Verdicts) {
            parts.tables.push(variants::conclusions(self));
        } else {
            let tested = claims::tested(self);
            let found = headline::paragraphs(self, &tested);
            parts.opening.blocks.extend(found.into_iter().map(Block::Note));
            parts.details.push(claims::comparisons(&tested));
            parts.details.push(claims::table(&tested));
        }
        if specs.is_empty() {
            // It comes after every other table, since programs may find those by their places.
            parts.remarks.push(comparison::post_hoc_table(self));
        }
        if shows(Layout::Rows) || shows(Layout::Columns) {
            parts.remarks.push(consistency::table(self));
        }
        let notes =
            self.reference_notes().chain(self.stored_notes()).chain(comparison::budget_note(self));
        parts.remarks.blocks.extend(notes.chain(presentation.notes.clone()).map(Block::Note));
        parts
    }
}

pub(crate) fn describe_stop(stop: &Stop, instance: &InstanceInfo) -> String {
    let rules = [
        (!stop.has_budget()).then(|| "its default budget".to_owned()),
        stop.generations.map(|count| format!("{count} generations")),
        stop.evaluations.map(|count| format!("{count} evaluations")),
        stop.seconds.map(|seconds| format!("{seconds} s")),
        stop.idle_generations.map(|count| format!("{count} idle generations")),
        stop.target.map(|cost| format!("length {}", instance.to_units(cost))),
    ];
    rules.into_iter().flatten().collect::<Vec<_>>().join(" or ")
}
