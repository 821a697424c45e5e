//! Reading instances and tours from the files that people have.
//!
//! The format is found from the content: TSPLIB, a bare list, a spreadsheet saved as text, or a
//! matrix; in UTF-8, UTF-16 or Windows-1252; gzipped or not. Where the content is ambiguous the
//! error names the [`Options`] field that settles it.
//!
//! ```
//! let text = "Town;Lat;Lon\nParis;48,8566;2,3522\nLyon;45,764;4,8357\n";
//! let file = tsp_core::read::instance("towns.csv", text.as_bytes(), &Default::default())?;
//! assert_eq!(file.label(1), "Lyon");
//! assert_eq!(file.instance.to_units(file.instance.measure(&[0, 1])?).round(), 783.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod columns;
mod file;
mod keywords;
mod matrix;
mod number;
mod sheet;
mod table;
mod text;
mod tour_file;
mod tsplib;
mod weights;

use crate::{City, Instance, InstanceError, Metric};
use std::{fmt, path::Path};

pub use file::UnknownCity;
pub use text::bytes;
pub use tour_file::spreadsheet_text;

/// Answers to what a file may leave open. The default leaves everything to detection.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Replaces the file's own metric.
    pub metric: Option<Metric>,
    /// The two or three coordinate columns, each by name or by number from 1.
    pub columns: Vec<String>,
    /// Whether a table is a cost matrix, rather than a list of points.
    pub matrix: Option<bool>,
    /// Whether a comma in a number is its decimal mark, rather than a thousands separator.
    pub decimal_comma: Option<bool>,
    /// How many lines to ignore at the top. `Some(0)` insists that the first line is data too.
    pub skip: Option<usize>,
    /// The cost that stands for "no edge" in a matrix or a list of edges.
    pub missing: Option<f64>,
}

/// An instance, with what its file said about the cities.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InstanceFile {
    /// The instance.
    pub instance: Instance,
    /// How the file was read, in words.
    pub reading: String,
    /// What the user should know besides.
    pub notes: Vec<String>,
    /// The file's own numbers for the cities. Empty if it has none.
    ids: Vec<u64>,
    /// The table that the cities came from.
    rows: Option<table::Rows>,
    /// Costs that may stand for "no edge".
    suspects: Vec<f64>,
}

/// What is wrong with a file, where, and how to mend it.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct ReadError {
    /// The file's name.
    pub file: String,
    /// The line, from 1.
    pub line: Option<usize>,
    /// The cause and the mend.
    pub message: String,
}

/// A [`ReadError`] before the file's name is known.
struct Fault(Option<usize>, String);

fn fault<T>(line: usize, message: impl Into<String>) -> Result<T, Fault> {
    Err(Fault(Some(line), message.into()))
}

/// User text for a message, cut short if it is long.
fn quote(text: &str) -> String {
    let mut shown: String = text.chars().take(40).filter(|c| !c.is_control()).collect();
    shown.extend(text.chars().nth(40).map(|_| '…'));
    format!("`{shown}`")
}

impl Fault {
    fn in_file(self, file: &str) -> ReadError {
        ReadError { file: file.to_owned(), line: self.0, message: self.1 }
    }
}

impl From<InstanceError> for Fault {
    fn from(error: InstanceError) -> Self {
        Self(None, error.to_string())
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}, line {line}: {}", self.file, self.message),
            None => write!(f, "{}: {}", self.file, self.message),
        }
    }
}

/// Decodes any text file. Lines end in `\n` afterwards.
pub fn text(file: &str, bytes: &[u8]) -> Result<String, ReadError> {
    text::decode(bytes).map_err(|fault| fault.in_file(file))
}

/// Reads an instance from a file's content. It is named after `file`.
pub fn instance(file: &str, bytes: &[u8], options: &Options) -> Result<InstanceFile, ReadError> {
    let text = text(file, bytes)?;
    let name = Path::new(file.strip_suffix(".gz").unwrap_or(file)).file_stem();
    let name = name.unwrap_or_default().to_string_lossy();
    let read = if keywords::is_tsplib(&text) { tsplib::read } else { table::read };
    read(&name, &text, options).map_err(|fault| fault.in_file(file))
}

/// Builds an instance from points, each of which stood on the given line.
fn from_points(
    name: &str,
    metric: Metric,
    points: &[[f64; 3]],
    lines: &[usize],
) -> Result<Instance, Fault> {
    for (&[latitude, longitude, _], &line) in points.iter().zip(lines) {
        if metric.is_geographic() && (latitude.abs() > 90.0 || longitude.abs() > 360.0) {
            return fault(
                line,
                format!(
                    "latitude {latitude}, longitude {longitude} is not on Earth: latitudes run from \
                 -90 to 90 and longitudes from -180 to 360; correct it, or check the columns' order"
                ),
            );
        }
    }
    Instance::from_points(name, metric, points).map_err(|error| {
        let size = |point: &[f64; 3]| point.iter().fold(0.0, |most, value| value.abs().max(most));
        let furthest = points.iter().zip(lines).max_by(|a, b| size(a.0).total_cmp(&size(b.0)));
        Fault(furthest.map(|(_, &line)| line), error.to_string())
    })
}

/// Refuses the second line to use an id.
fn check_unique(ids: &[u64], lines: &[usize], other_mend: &str) -> Result<(), Fault> {
    let mut sorted: Vec<_> = ids.iter().zip(lines).collect();
    sorted.sort_unstable();
    match sorted.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        Some(&[(id, first), (_, &second)]) => fault(
            second,
            format!("id {id} is repeated from line {first}: give each city its own{other_mend}"),
        ),
        _ => Ok(()),
    }
}

impl InstanceFile {
    /// The file's own number for a city, or else its position from 1.
    fn id(&self, city: City) -> u64 {
        self.ids.get(city as usize).copied().unwrap_or(u64::from(city) + 1)
    }

    /// Whether any city's label differs from its position.
    pub fn has_labels(&self) -> bool {
        let is_named = |city| self.rows.as_ref().is_some_and(|rows| rows.name(city).is_some());
        (0..self.instance.cities as City)
            .any(|city| is_named(city) || self.id(city) != u64::from(city) + 1)
    }

    /// The file's own name or number for a city, or else its position from 1.
    pub fn label(&self, city: City) -> String {
        let name = self.rows.as_ref().and_then(|rows| rows.name(city));
        name.map_or_else(|| self.id(city).to_string(), str::to_owned)
    }
}

impl From<Instance> for InstanceFile {
    fn from(instance: Instance) -> Self {
        Self {
            instance,
            reading: String::new(),
            notes: vec![],
            ids: vec![],
            rows: None,
            suspects: vec![],
        }
    }
}
