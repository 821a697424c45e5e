//! TSPLIB's nine layouts of an explicit matrix.

use super::keywords::Section;
use super::{Fault, fault, number, quote};
use crate::Instance;
use std::ops::Range;

/// The columns that a layout lists in one row. A triangle read by column is the other one by row.
type Span = fn(usize, usize) -> Range<usize>;

const LAYOUTS: [(&str, Span); 9] = [
    ("FULL_MATRIX", |_, n| 0..n),
    ("UPPER_ROW", |row, n| row + 1..n),
    ("LOWER_ROW", |row, _| 0..row),
    ("UPPER_DIAG_ROW", |row, n| row..n),
    ("LOWER_DIAG_ROW", |row, _| 0..row + 1),
    ("UPPER_COL", |row, _| 0..row),
    ("LOWER_COL", |row, n| row + 1..n),
    ("UPPER_DIAG_COL", |row, _| 0..row + 1),
    ("LOWER_DIAG_COL", |row, n| row..n),
];

pub(super) fn no_metric() -> Fault {
    Fault(None, "a matrix has no coordinates for a metric to work on: leave the metric out".into())
}

pub(super) fn read(
    name: &str,
    cities: usize,
    (line, layout): (usize, &str),
    section: &Section,
) -> Result<Instance, Fault> {
    let Some((_, span)) = LAYOUTS.iter().find(|(known, _)| *known == layout) else {
        let known = LAYOUTS.map(|(name, _)| name).join(", ");
        return fault(line, format!("EDGE_WEIGHT_FORMAT is {}: use one of {known}", quote(layout)));
    };
    // Count before allocating: DIMENSION may be far larger than the file.
    let expected: usize = (0..cities).map(|row| span(row, cities).len()).sum();
    let (found, last_line) =
        section.words().fold((0, section.line), |(n, _), word| (n + 1, word.0));
    if found != expected {
        return fault(
            last_line,
            format!(
                "a {layout} of DIMENSION {cities} has {expected} weights, but there are {found}: \
             correct DIMENSION or EDGE_WEIGHT_FORMAT, or copy the file again if it was cut short"
            ),
        );
    }
    let mut costs = vec![0.0; cities * cities];
    let mut largest = (0.0, section.line);
    let cells = (0..cities).flat_map(|row| span(row, cities).map(move |column| (row, column)));
    for ((row, column), (line, word)) in cells.zip(section.words()).filter(|((a, b), _)| a != b) {
        let cost = number::finite_plain(word, line)?;
        costs[row * cities + column] = cost;
        if layout != "FULL_MATRIX" {
            costs[column * cities + row] = cost;
        }
        if cost.abs() > largest.0 {
            largest = (cost.abs(), line);
        }
    }
    Instance::from_matrix(name, costs).or_else(|error| fault(largest.1, error.to_string()))
}
