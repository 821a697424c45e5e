//! Each claim under every variant: a row for each variant, and a column for each claim.

use super::words::{instance_names, list};
use crate::Results;
use crate::analysis::{Finding, findings};
use tsp_render::{Entry, Table};

/// The verdicts, which only programs get. The first row is the one to compare with.
pub(super) fn verdicts(results: &Results, title: &str) -> Table {
    let cell = |found: &Finding, first: &Finding| {
        let mark = if found.verdict == first.verdict { "" } else { " (changed)" };
        format!("{}{mark}", found.verdict)
    };
    Table { shown: 0, ..grid(results, title, cell) }
}

/// The conclusions, which people are shown.
pub(super) fn conclusions(results: &Results) -> Table {
    let table =
        grid(results, "Findings under each variant", |found, _| found.conclusion.to_string());
    Table { is_commentary: true, ..table }
}

fn grid(results: &Results, title: &str, cell: impl Fn(&Finding, &Finding) -> String) -> Table {
    let presentation = &results.manifest.presentation;
    let claims = presentation.claims.iter().filter(|claim| claim.judged);
    let texts = claims.clone().map(|claim| claim.text.as_str());
    let mut table = Table::new(title, ["Variant"].into_iter().chain(texts));
    let columns: Vec<_> = claims.map(|claim| findings(results, claim)).collect();

    let longest = columns.iter().max_by_key(|column| column.len());
    for Finding { setting, .. } in longest.into_iter().flatten() {
        let cells = columns.iter().map(|column| {
            let found = column.iter().find(|found| found.setting == *setting);
            found.map(|found| cell(found, &column[0])).unwrap_or_default()
        });
        table.push([setting.clone()].into_iter().chain(cells).map(Entry::from));
    }

    let mut note = "These runs come from one seed, so two rows can differ by chance.".to_owned();
    if let Some(finding) = columns.iter().flatten().find(|finding| !finding.left_out.is_empty()) {
        note += &format!(" They leave out {}.", instance_names(&finding.left_out));
    }
    if !presentation.departures.is_empty() {
        let names: Vec<_> =
            presentation.departures.iter().map(|name| format!("\"{name}\"")).collect();
        note += &format!(
            " We do not count {} as a reading, because it goes against what the paper says.",
            list(&names)
        );
    }
    table.notes.push(note);
    table
}
