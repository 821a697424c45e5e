//! What `report.html` holds.

use super::plot::{Plot, Plots};
use super::{Parts, comparison, summary};
use crate::{Error, Results};
use tsp_render::{Block, DETAILS, Document, Page, Part, Section};

/// `figures` are those of [`Results::figures`].
pub(crate) fn html(
    results: &Results,
    figures: Vec<(String, String)>,
    plots: Plots,
) -> Result<String, Error> {
    let manifest = &results.manifest;
    let Parts { opening, tables, details, remarks } = results.parts(None);
    let found = vec![Part::Document(opening), charts(&plots.claims)];
    let mut tables = Document::from_iter([tables, remarks]);
    if !manifest.presentation.tables.is_empty() {
        summary::tables(results).into_iter().for_each(|table| tables.push(table));
        tables.push(comparison::post_hoc_table(results));
    }
    let byline = manifest.presentation.paper.as_ref().map(|paper| {
        format!(
            "After {}. Numbers marked as published or quoted are theirs; all others were measured.",
            paper.authors
        )
    });
    let sections = vec![
        Section { id: "findings", title: "Findings", parts: found },
        Section { id: "tables", title: "Tables", parts: vec![Part::Document(tables)] },
        Section { id: "details", title: DETAILS, parts: vec![Part::Document(details)] },
        Section { id: "plots", title: "Plots", parts: gallery(figures, &plots) },
        Section { id: "repeat", title: "Repeat it", parts: how_to_repeat(results) },
    ];
    let page = Page { title: manifest.title.clone(), byline: byline.unwrap_or_default(), sections };
    page.html().map_err(|error| Error::Render(error.to_string()))
}

fn note(text: impl Into<String>) -> Part {
    Part::Document(Block::Note(text.into()).into())
}

fn charts(plots: &[Plot]) -> Part {
    Part::Charts(plots.iter().map(|plot| plot.svg.clone()).collect())
}

fn gallery(figures: Vec<(String, String)>, plots: &Plots) -> Vec<Part> {
    let heading = |text: &str| Part::Document(Block::Heading(text.to_owned()).into());
    let mut parts = vec![Part::Charts(figures.into_iter().map(|(_, svg)| svg).collect())];
    if !plots.ranks.is_empty() {
        parts.extend([heading("Across instances"), charts(&plots.ranks)]);
    }
    for (name, plots) in &plots.entries {
        parts.extend([heading(name), charts(plots)]);
    }
    let unplotted = plots.unplotted;
    if unplotted > 0 {
        parts.push(note(format!(
            "The plots leave out {}.",
            super::counted(unplotted, "more instance")
        )));
    }
    parts
}

fn how_to_repeat(results: &Results) -> Vec<Part> {
    let manifest = &results.manifest;
    let mut parts = vec![];
    if !manifest.command.is_empty() {
        parts.extend([note("The command was:"), Part::Code(manifest.command.clone())]);
    }
    parts.extend([
        note("The config below is resolved.toml in this report's folder. It needs no flags:"),
        Part::Code("tsp-lab run resolved.toml".into()),
        Part::Code(manifest.config.clone()),
    ]);
    parts
}
