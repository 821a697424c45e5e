//! The flags that say how to read an instance.

use anyhow::Result;
use clap::{Args, ValueEnum};
use tsp_core::Metric;
use tsp_core::read::{InstanceFile, Options};

/// An instance, and how to read it.
#[derive(Args)]
pub struct InstanceArgs {
    /// A file, a bundled name, a name in TSPLIB_DIR, or - for standard input
    pub instance: String,
    /// The metric, such as EUC_2D, GEO, EUCLIDEAN (unrounded) or GREAT_CIRCLE
    #[arg(long)]
    metric: Option<Metric>,
    /// The coordinate columns, by name or by number from 1, such as east,north
    #[arg(long, value_delimiter = ',')]
    columns: Vec<String>,
    /// What a table of numbers holds, where that is ambiguous
    #[arg(long)]
    layout: Option<Layout>,
    /// The decimal mark, where that is ambiguous
    #[arg(long)]
    decimal: Option<DecimalMark>,
    /// The output's format
    #[arg(long, default_value = "text")]
    pub format: AnswerFormat,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Layout {
    Points,
    Matrix,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum DecimalMark {
    Comma,
    Point,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum AnswerFormat {
    Text,
    Json,
}

impl InstanceArgs {
    pub fn read(&self) -> Result<InstanceFile> {
        let mut options = Options::default();
        options.metric = self.metric;
        options.columns.clone_from(&self.columns);
        options.matrix = self.layout.map(|layout| layout == Layout::Matrix);
        options.decimal_comma = self.decimal.map(|mark| mark == DecimalMark::Comma);
        let file = tsp_lab::bundle().instance(&self.instance, "".as_ref(), &options)?;
        file.notes.iter().for_each(|note| crate::console::note(format_args!("note: {note}")));
        Ok(file)
    }
}
