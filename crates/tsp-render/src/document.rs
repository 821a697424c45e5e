//! Tables and notes, in no format yet.

use serde::Serialize;

/// Tables with their notes. Several collect into one.
#[derive(Clone, Default)]
pub struct Document {
    /// Its content, in order.
    pub blocks: Vec<Block>,
}

/// A piece of a document.
#[derive(Clone, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Block {
    /// The title of what follows.
    Heading(String),
    /// What a reader must know before trusting the rest.
    Warning(String),
    /// A paragraph.
    Note(String),
    /// A table with its notes.
    Table(Table),
}

/// Rows of entries under a header.
#[derive(Clone, Serialize)]
pub struct Table {
    /// Its caption.
    pub title: String,
    /// The columns' names.
    pub header: Vec<String>,
    /// Each is as long as the header.
    pub rows: Vec<Vec<Entry>>,
    /// Paragraphs under it.
    pub notes: Vec<String>,
    /// How many columns people are shown. The rest are only in CSV and JSON, and with 0 so is the
    /// whole table. A later table of the same title is then its twin for people, and is not in JSON.
    pub shown: usize,
    /// Whether it only comments on other tables. CSV, which has room for one table, leaves it out.
    pub is_commentary: bool,
    /// What a marked entry means. It is shown if there is one.
    #[serde(skip)]
    pub mark: &'static str,
}

/// A cell of a table.
#[derive(Clone, Default, Serialize)]
pub struct Entry {
    /// What people are shown.
    pub text: String,
    /// The unrounded value, if `text` is a number.
    pub number: Option<f64>,
    /// Whether it is highlighted.
    pub is_best: bool,
    /// Whether it differs significantly from the best.
    pub is_marked: bool,
}

impl Document {
    /// Just the first table that people are shown, with any warning.
    pub fn first_table(mut self) -> Self {
        self.blocks.retain(Block::is_shown);
        let mut is_first = true;
        self.blocks.retain(|block| match block {
            Block::Warning(_) => true,
            Block::Table(_) => std::mem::take(&mut is_first),
            _ => false,
        });
        self
    }

    /// Without the headings and paragraphs that come before its first table.
    #[doc(hidden)]
    pub fn without_opening(mut self) -> Self {
        let mut has_begun = false;
        self.blocks.retain(|block| {
            has_begun |= matches!(block, Block::Table(_));
            has_begun || matches!(block, Block::Warning(_))
        });
        self
    }

    /// Without its headings, to go under one of the caller's.
    pub fn without_headings(mut self) -> Self {
        self.blocks.retain(|block| !matches!(block, Block::Heading(_)));
        self
    }

    /// Adds a table, unless it has no rows.
    pub fn push(&mut self, table: Table) {
        if !table.rows.is_empty() {
            self.blocks.push(Block::Table(table));
        }
    }

    /// The blocks that people are shown.
    pub(crate) fn shown(&self) -> impl Iterator<Item = &Block> {
        self.blocks.iter().filter(|block| block.is_shown())
    }
}

impl Block {
    pub(crate) fn is_shown(&self) -> bool {
        !matches!(self, Self::Table(table) if table.shown == 0)
    }
}

impl FromIterator<Document> for Document {
    fn from_iter<I: IntoIterator<Item = Self>>(documents: I) -> Self {
        Self { blocks: documents.into_iter().flat_map(|document| document.blocks).collect() }
    }
}

impl From<Block> for Document {
    fn from(block: Block) -> Self {
        Self { blocks: vec![block] }
    }
}

impl From<Table> for Document {
    fn from(table: Table) -> Self {
        Block::Table(table).into()
    }
}

impl Table {
    /// A table without rows.
    pub fn new<S: AsRef<str>>(title: impl AsRef<str>, header: impl IntoIterator<Item = S>) -> Self {
        let header: Vec<_> = header.into_iter().map(|name| name.as_ref().to_owned()).collect();
        Self {
            title: title.as_ref().to_owned(),
            shown: header.len(),
            header,
            rows: vec![],
            notes: vec![],
            is_commentary: false,
            mark: "",
        }
    }

    /// A table that only comments on others.
    pub fn commentary<S: AsRef<str>>(
        title: impl AsRef<str>,
        header: impl IntoIterator<Item = S>,
    ) -> Self {
        Self { is_commentary: true, ..Self::new(title, header) }
    }

    /// A short row is filled with blanks.
    pub fn push(&mut self, row: impl IntoIterator<Item = Entry>) {
        self.rows.push(
            row.into_iter()
                .chain(std::iter::repeat(Entry::default()))
                .take(self.header.len())
                .collect(),
        );
    }

    /// Whether the column holds any number.
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        self.rows.iter().any(|row| row[column].number.is_some())
    }
}

impl Entry {
    /// A number with as many decimals as it was written with.
    pub fn as_written(number: f64) -> Self {
        Self { text: number.to_string(), number: Some(number), ..Self::default() }
    }

    /// A p-value, to three decimals.
    pub fn p_value(p: Option<f64>) -> Self {
        match p {
            Some(p) if p < 0.001 => {
                Self { text: "<0.001".to_owned(), number: Some(p), ..Self::default() }
            }
            _ => p.map(|p| (p, 3)).into(),
        }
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
