//! Reading instances and tours from the files that people have.
//!
//! The form is found from the content. TSPLIB has a reader of its own. Everything else, be it text,
//! a workbook, an array, JSON or XML, becomes rows of cells, which one list of recognisers reads as
//! points, a matrix or edges. Where the content is doubtful, a note or an error names the
//! [`Options`] field that settles it.
//!
//! Code belongs here if it knows a file format. It may use instances and tours, but no search.
//!
//! ```
//! let text = "Town;Lat;Lon\nParis;48,8566;2,3522\nLyon;45,764;4,8357\n";
//! let file = tsp_core::read::instance("towns.csv", text.as_bytes(), &Default::default())?;
//! assert_eq!(file.label(1), "Lyon");
//! assert_eq!(file.instance.to_units(file.instance.measure(&[0, 1])?).round(), 783.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod angle;
#[doc(hidden)]
pub mod cells;
mod container;
mod coordinates;
mod costs;
mod encoding;
mod error;
mod fence;
mod file;
mod fillers;
mod headings;
mod layout;
mod memory;
mod number;
mod packed;
mod range;
mod room;
mod scope;
mod separator;
mod set;
mod sheet;
mod spaced;
mod spaced_header;
mod table;
mod text;
mod tour;
mod tsplib;

use crate::Metric;
use container::{literal, npy, xml};
use error::{Fault, fault, quote};
use range::Cells;
use std::{fmt::Display, path::Path};
use text::Text;

pub use error::ReadError;
pub use file::{InstanceFile, UnknownCity};
pub use layout::Layout;
pub use memory::{graph, matrix, points};
pub use set::InstanceSet;
pub use text::bytes;
pub use tour::{spreadsheet_text, tours, tours_as_npy};

/// Answers to what a file may leave open. The default leaves everything to detection.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Replaces the file's own metric.
    pub metric: Option<Metric>,
    /// The two or three coordinate columns, each by name or by number from 1. A single one holds
    /// whole points or the costs of edges, or is the JSON key to read.
    pub columns: Vec<String>,
    /// Whether a table holds costs, rather than points. `Some(true)` also takes them as written.
    /// For a list of edges, use [`Self::set_layout`].
    pub matrix: Option<bool>,
    /// Whether a comma in a number is its decimal mark, rather than a thousands separator.
    pub decimal_comma: Option<bool>,
    /// How many lines to ignore at the top. `Some(0)` insists that a first row of numbers is data.
    pub skip: Option<usize>,
    /// The cost that stands for "no edge" in a matrix or a list of edges.
    pub missing: Option<f64>,
    /// Whether a table's rows are `from to cost`. It overrides `matrix`.
    edges: bool,
    /// Whether a table's edges lead only from their first city to their second.
    one_way: bool,
    /// The only cells to read, of a workbook or a text table, as in `B5:AC31`.
    pub range: Option<String>,
    /// The name of the workbook's sheet to read.
    pub sheet: Option<String>,
}

impl Options {
    /// Says what a table's numbers are. This sets [`Self::matrix`] too.
    pub fn set_layout(&mut self, layout: Layout) {
        self.matrix = Some(layout != Layout::Points);
        self.edges = matches!(layout, Layout::Edges | Layout::OneWay);
        self.one_way = layout == Layout::OneWay;
    }

    /// Whether a cost is the user's sign for "no edge". An array of float32, and any file that was
    /// written from one, holds that sign rounded.
    fn is_missing(&self, cost: f64) -> bool {
        self.missing.is_some_and(|missing| cost == missing || cost == f64::from(missing as f32))
    }

    fn refuse_sheet(&self) -> Result<(), Fault> {
        match self.sheet {
            Some(_) => Err(Fault::new("only a workbook has sheets: leave out ⟨sheet⟩")),
            None => Ok(()),
        }
    }

    /// For input that has neither sheets nor cells to point at.
    fn refuse_pointing(&self) -> Result<(), Fault> {
        match self.range {
            Some(_) => Err(Fault::new("⟨range⟩ is for a workbook or a text table: leave it out")),
            None => self.refuse_sheet(),
        }
    }
}

/// What a file holds.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "there is one for each file")]
pub enum Contents {
    /// One instance.
    One(InstanceFile),
    /// Many instances: an array of shape (instances, n, 2), or text with one on each line.
    Set(InstanceSet),
}

impl Contents {
    fn notes(&mut self) -> &mut Vec<String> {
        match self {
            Self::One(file) => &mut file.notes,
            Self::Set(set) => &mut set.notes,
        }
    }
}

/// Decodes any text file. Lines end in `\n` afterwards.
pub fn text(file: &str, bytes: &[u8]) -> Result<String, ReadError> {
    let text = text::unpack(bytes).and_then(|bytes| Text::decode(&bytes, None));
    text.map(|text| text.content).map_err(|fault| fault.in_file(file))
}

/// Reads an instance from a file's content. It is named after `file`.
pub fn instance(file: &str, bytes: &[u8], options: &Options) -> Result<InstanceFile, ReadError> {
    match contents(file, bytes, options)? {
        Contents::One(one) => Ok(one),
        Contents::Set(set) => {
            let message = format!("this is a set of {} instances: give a single one", set.len());
            Err(Fault::new(message).in_file(file))
        }
    }
}

/// Reads a file that may hold one instance or a set. A file that could be either is one instance.
///
/// ```
/// use tsp_core::read::{self, Contents};
///
/// let text = b"0 0 3 0 3 4 output 1 2 3 1\n0 0 6 0 6 8 output 1 3 2 1\n";
/// let Contents::Set(set) = read::contents("two.txt", text, &Default::default())? else { panic!() };
/// let second = set.instance(1);
/// assert_eq!(second.to_units(second.measure(set.reference(1).unwrap())?), 24.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn contents(file: &str, bytes: &[u8], options: &Options) -> Result<Contents, ReadError> {
    let name = Path::new(file.strip_suffix(".gz").unwrap_or(file)).file_stem();
    let name = name.unwrap_or_default().to_string_lossy();
    from_bytes(&name, bytes, options).map_err(|fault| fault.in_file(file))
}

/// Reads a table that is in memory, such as a data frame, as if it were a spreadsheet. An empty
/// cell is one that prints as nothing. In messages the header, if there is one, is line 1.
///
/// ```
/// let header = ["town", "x", "y"].map(String::from);
/// let rows = [["Ely", "0", "0"], ["Rye", "3", "4"]];
/// let file = tsp_core::read::table("towns", Some(&header), rows, &Default::default())?;
/// assert_eq!(file.label(1), "Rye");
/// # Ok::<(), tsp_core::read::ReadError>(())
/// ```
pub fn table(
    name: &str,
    header: Option<&[String]>,
    rows: impl IntoIterator<Item: IntoIterator<Item: Display>>,
    options: &Options,
) -> Result<InstanceFile, ReadError> {
    options.refuse_pointing().map_err(|fault| fault.in_file(name))?;
    let sheet = container::frame(header, rows, options.skip.unwrap_or(0));
    table::read(name, sheet, options).map_err(|fault| fault.in_file(name))
}

/// Like [`table()`], for a table that is known to hold costs: a matrix or a list of edges. Unlike
/// [`Options::matrix`], this still takes a triangle of zeros for padding.
///
/// ```
/// let rows = [[0, 1, 2], [0, 0, 3], [0, 0, 0]];
/// let file = tsp_core::read::table_of_costs("half", None, rows, &Default::default())?;
/// assert_eq!(file.instance.measure(&[2, 1, 0]), Ok(6));
/// # Ok::<(), tsp_core::read::ReadError>(())
/// ```
#[doc(hidden)]
pub fn table_of_costs(
    name: &str,
    header: Option<&[String]>,
    rows: impl IntoIterator<Item: IntoIterator<Item: Display>>,
    options: &Options,
) -> Result<InstanceFile, ReadError> {
    options.refuse_pointing().map_err(|fault| fault.in_file(name))?;
    let mut sheet = container::frame(header, rows, options.skip.unwrap_or(0));
    sheet.holds_costs = true;
    table::read(name, sheet, options).map_err(|fault| fault.in_file(name))
}

/// Chooses among the binary forms. Anything else is text.
fn from_bytes(name: &str, bytes: &[u8], options: &Options) -> Result<Contents, Fault> {
    let bytes = text::unpack(bytes)?;
    let is_zip_archive = bytes.starts_with(b"PK\x03\x04");
    if is_zip_archive {
        #[cfg(feature = "workbooks")]
        return container::archive::read(name, &bytes, options);
        #[cfg(not(feature = "workbooks"))]
        return Err(Fault::new("this build lacks the feature `workbooks`: save the table as CSV"));
    }
    options.refuse_sheet()?;
    if let Some(array) = npy::Array::parse(&bytes)? {
        options.refuse_pointing()?;
        return array.contents(name, options);
    }
    let mut text = Text::decode(&bytes, None)?;
    drop(bytes);
    text.skip(options.skip.unwrap_or(0));
    let mut contents = match options.range {
        Some(_) => from_range(name, &text.content, options)?,
        None => from_markdown(name, &text.content, options)?,
    };
    if let Contents::One(file) = &mut contents {
        file.notes.splice(0..0, text.note);
        file.source.encoding = text.encoding;
        file.source.needs_byte_order_mark = text.has_byte_order_mark;
    }
    Ok(contents)
}

/// Reads the chosen cells of a text table. The other lines have no say in its separator.
fn from_range(name: &str, text: &str, options: &Options) -> Result<Contents, Fault> {
    let range = Cells::chosen(options)?;
    let text = text::only_lines(text, &range.lines);
    room::check_text(&text, false)?;
    let sheet = separator::split_any(&text)?.cropped(&range);
    table::read(name, sheet, options).map(Contents::One)
}

/// Reads what is inside a code fence, or else the whole text.
fn from_markdown(name: &str, text: &str, options: &Options) -> Result<Contents, Fault> {
    const MOST_FENCES: usize = 20;
    let (mut found, mut faults) = (None, vec![]);
    for lines in fence::blocks(text).into_iter().take(MOST_FENCES) {
        let place = format!("{}:{}", lines.start, lines.end - 1);
        match (from_text(name, &text::only_lines(text, &lines), options), &found) {
            (Ok(contents), None) => found = Some((place, contents)),
            (Ok(_), Some((first, _))) => {
                let mend = format!("choose one, with ⟨range={first}⟩ or ⟨range={place}⟩");
                return fault(lines.start, format!("several code fences hold cities: {mend}"));
            }
            (Err(fault), _) => faults.push((lines, fault)),
        }
    }
    let Some((place, mut contents)) = found else {
        return from_text(name, text, options)
            .map_err(|fault| faults.into_iter().next().map_or(fault, |(_, first)| first));
    };
    let lines = place.replace(':', " to ");
    contents.notes().insert(0, format!("only lines {lines}, inside the code fence, were read"));
    for (lines, Fault { line, message }) in faults {
        let (first, last, line) = (lines.start, lines.end - 1, line.unwrap_or(lines.start));
        contents.notes().push(format!(
            "the code fence of lines {first} to {last} was left out. If it holds your cities, see \
             line {line}: {message}"
        ));
    }
    Ok(contents)
}

/// Chooses among the forms of text. [`table::read`] then chooses among those of a table.
fn from_text(name: &str, text: &str, options: &Options) -> Result<Contents, Fault> {
    let is_literal = literal::is_literal(text);
    room::check_text(text, is_literal)?;
    if xml::is_xml(text) {
        return xml::read(name, text, options).map(Contents::One);
    }
    if is_literal {
        return container::nested::read(name, &literal::parse(text)?, options).map(Contents::One);
    }
    if tsplib::is_tsplib(text) {
        return tsplib::read(name, text, options).map(Contents::One);
    }
    let as_table = || table::read(name, separator::split_any(text)?, options).map(Contents::One);
    let as_set = || InstanceSet::from_lines(name, text, options).map(Contents::Set);
    match set::likeness(text, options) {
        set::Likeness::None => as_table(),
        set::Likeness::Square => as_table().or_else(|_| as_set()),
        set::Likeness::Clear => as_set(),
    }
}
