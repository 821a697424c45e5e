//! `report.html`: one file that needs no network.

use super::{Block, summary};
use crate::{Error, Results, plot};
use minijinja::{Environment, Value, context};

/// A browser is slow beyond these, and `runs.csv` has everything.
const MAX_ROWS: usize = 1000;
const MAX_PLOTTED_INSTANCES: usize = 20;

/// `figures` are those of [`Results::figures`].
pub(crate) fn html(results: &Results, figures: Vec<(String, String)>) -> Result<String, Error> {
    let manifest = &results.manifest;
    let mut document = results.document(None).without_headings();
    if !manifest.presentation.tables.is_empty() {
        summary::tables(results).into_iter().for_each(|table| document.push(table));
    }
    let block = |block: Block| match block {
        Block::Table(mut table) => {
            let mut notes = table.footnotes();
            if table.rows.len() > MAX_ROWS {
                notes.push(format!(
                    "The first {MAX_ROWS} of {} rows. `report --format csv` gives all.",
                    table.rows.len()
                ));
                table.rows.truncate(MAX_ROWS);
            }
            let numeric: Vec<_> = (0..table.shown).map(|column| table.is_numeric(column)).collect();
            context! { table, numeric, notes }
        }
        other => Value::from_serialize(other),
    };
    // The SVG backend has escaped the text inside.
    let pictures =
        |svgs: Vec<String>| svgs.into_iter().map(Value::from_safe_string).collect::<Vec<_>>();
    let mut instances = vec![];
    for index in results.instances(&[]).into_iter().take(MAX_PLOTTED_INSTANCES) {
        instances.push(context! { name => manifest.instances[index].name, plots => pictures(plot::of_instance(results, index)?) });
    }
    let page = context! {
        title => manifest.title,
        paper => manifest.presentation.paper,
        blocks => document.blocks.into_iter().map(block).collect::<Vec<_>>(),
        figures => pictures(figures.into_iter().map(|(_, svg)| svg).collect()),
        instances,
        unplotted => manifest.instances.len().saturating_sub(MAX_PLOTTED_INSTANCES),
        command => manifest.command,
        config => manifest.config,
    };
    let rendered =
        Environment::new().render_named_str("report.html", include_str!("report.html"), page);
    rendered.map_err(|error| Error::Render(error.to_string()))
}
