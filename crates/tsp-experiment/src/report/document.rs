//! Tables and notes, in no format yet.

use crate::config::presentation::Measure;
use crate::results::CellRuns;
use serde::Serialize;

/// Tables with their notes. Several collect into one.
///
/// ```
/// use tsp_experiment::{Bundle, Format};
///
/// let text = Bundle::default().document()?.render(Format::Markdown);
/// assert!(text.contains("| Name | Cities | Optimum |"));
/// # Ok::<(), tsp_experiment::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Document {
    pub(crate) blocks: Vec<Block>,
}

#[derive(Clone, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Block {
    Heading(String),
    Warning(String),
    Note(String),
    Table(Table),
}

#[derive(Clone, Serialize)]
pub(crate) struct Table {
    pub(crate) title: String,
    pub(crate) header: Vec<String>,
    pub(crate) rows: Vec<Vec<Entry>>,
    pub(crate) notes: Vec<String>,
    /// The columns that people are shown. The rest are only in CSV and JSON.
    pub(crate) shown: usize,
    /// Whether it only comments on other tables. CSV, which has room for one table, leaves it out.
    pub(crate) is_commentary: bool,
}

#[derive(Clone, Default, Serialize)]
pub(crate) struct Entry {
    pub(crate) text: String,
    /// The unrounded value, if `text` is a number.
    pub(crate) number: Option<f64>,
    pub(crate) is_best: bool,
    /// Whether it differs significantly from the best.
    pub(crate) is_marked: bool,
}

impl Document {
    /// Just the first table, with any warning.
    pub fn first_table(mut self) -> Self {
        let mut tables = 0;
        self.blocks.retain(|block| {
            tables += usize::from(matches!(block, Block::Table(_)));
            matches!((block, tables), (Block::Warning(_), _) | (Block::Table(_), 1))
        });
        self
    }

    /// Without its headings, to go under one of the caller's.
    pub fn without_headings(mut self) -> Self {
        self.blocks.retain(|block| !matches!(block, Block::Heading(_)));
        self
    }

    /// Adds a table, unless it has no rows.
    pub(crate) fn push(&mut self, table: Table) {
        self.blocks.extend((!table.rows.is_empty()).then_some(Block::Table(table)));
    }
}

impl FromIterator<Document> for Document {
    fn from_iter<I: IntoIterator<Item = Self>>(documents: I) -> Self {
        Self { blocks: documents.into_iter().flat_map(|document| document.blocks).collect() }
    }
}

impl From<Table> for Document {
    fn from(table: Table) -> Self {
        Self { blocks: vec![Block::Table(table)] }
    }
}

impl Table {
    pub(crate) fn new<S: AsRef<str>>(
        title: impl AsRef<str>,
        header: impl IntoIterator<Item = S>,
    ) -> Self {
        let header: Vec<_> = header.into_iter().map(|name| name.as_ref().to_owned()).collect();
        Self {
            title: title.as_ref().to_owned(),
            shown: header.len(),
            header,
            rows: vec![],
            notes: vec![],
            is_commentary: false,
        }
    }

    pub(crate) fn commentary<S: AsRef<str>>(
        title: impl AsRef<str>,
        header: impl IntoIterator<Item = S>,
    ) -> Self {
        Self { is_commentary: true, ..Self::new(title, header) }
    }

    /// A short row is filled with blanks.
    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = Entry>) {
        self.rows.push(
            row.into_iter()
                .chain(std::iter::repeat(Entry::default()))
                .take(self.header.len())
                .collect(),
        );
    }

    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row[column].number.is_some())
    }
}

impl Entry {
    /// A number with as many decimals as it was written with.
    pub(crate) fn as_written(number: f64) -> Self {
        Self { text: number.to_string(), number: Some(number), ..Self::default() }
    }

    pub(crate) fn p_value(p: Option<f64>) -> Self {
        match p {
            Some(p) if p < 0.001 => {
                Self { text: "<0.001".to_owned(), number: Some(p), ..Self::default() }
            }
            _ => p.map(|p| (p, 3)).into(),
        }
    }
}

impl CellRuns<'_> {
    pub(crate) fn entry(&self, measure: Measure) -> Entry {
        self.measure(measure).map(|value| (value, self.decimals(measure, value))).into()
    }
}

impl From<String> for Entry {
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

impl From<&str> for Entry {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// A number and its decimals.
impl From<(f64, usize)> for Entry {
    fn from((number, decimals): (f64, usize)) -> Self {
        Self { text: format!("{number:.decimals$}"), number: Some(number), ..Self::default() }
    }
}

impl From<Option<(f64, usize)>> for Entry {
    fn from(number: Option<(f64, usize)>) -> Self {
        number.map(Self::from).unwrap_or_default()
    }
}
