//! Half a matrix: each row has one cost more, or one less, than the row above.

use super::head::{Found, Table};
use super::matrix::{self, Layout};
use crate::read::Fault;
use crate::read::number::{self, counts_up, is_number, is_void, is_word};
use crate::read::sheet::Row;
use std::collections::HashMap;

/// Fewer rows than this make no pattern.
const LEAST_ROWS: usize = 3;
/// A diagonal that holds one number of at least this size holds a filler.
const LEAST_FILLER: f64 = 9999.0;

/// The unbroken run of cells in a row.
#[derive(Clone, Copy)]
struct Run<'a> {
    row: Row<'a>,
    start: usize,
}

struct Triangle<'a> {
    is_lower: bool,
    first_row: usize,
    has_labels: bool,
    /// From the top down. A city without costs of its own has an empty one, if it has a label.
    runs: Vec<Run<'a>>,
}

pub(super) fn recognise(table: &Table) -> Result<Option<Found>, Fault> {
    let shapes = [true, false].into_iter().flat_map(|labels| [(labels, true), (labels, false)]);
    let mut triangles =
        shapes.filter_map(|(has_labels, is_lower)| Triangle::find(table, has_labels, is_lower));
    triangles.find_map(|triangle| triangle.read(table).transpose()).transpose()
}

impl<'a> Run<'a> {
    fn new(row: Row<'a>, has_label: bool) -> Self {
        let start = (has_label.into()..row.width()).find(|&column| !row.cell(column).is_empty());
        Self { row, start: start.unwrap_or(row.width()) }
    }

    fn len(self) -> usize {
        self.row.width() - self.start
    }

    fn cell(self, index: usize) -> &'a str {
        self.row.cell(self.start + index)
    }
}

impl<'a> Triangle<'a> {
    fn find(table: &Table<'a>, has_labels: bool, is_lower: bool) -> Option<Self> {
        let sheet = table.sheet;
        let last = Run::new(sheet.last()?, has_labels);
        // Only the last row is sure to be data, so count up from there.
        let mut runs = vec![];
        for (above, row) in sheet.rows(0).rev().enumerate() {
            let run = Run::new(row, has_labels);
            let expected =
                if is_lower { last.len().checked_sub(above) } else { Some(last.len() + above) };
            let are_costs =
                || row.cells_from(run.start).all(|cell| !cell.is_empty() && !is_word(cell));
            if Some(run.len()) != expected || has_labels && row.cell(0).is_empty() || !are_costs() {
                break;
            }
            runs.push(run);
        }
        runs.reverse();
        let mut first_row = sheet.len() - runs.len();
        // A row of column numbers above an upper triangle, or a count above a lower one's labels.
        let is_head = |run: &Run| match is_lower {
            true => {
                run.len() == 0
                    && !is_word(run.row.cell(0))
                    && !counts_up(sheet.column(0, first_row))
            }
            false => {
                run.len() > LEAST_ROWS
                    && counts_up(run.row.cells_from(run.start))
                    && runs.len() > 1
                    && !is_void(runs[1].cell(0))
                    && is_void(run.cell(0))
            }
        };
        if runs.first().is_some_and(is_head) {
            runs.remove(0);
            first_row += 1;
        }
        let shortest = if is_lower { runs.first()? } else { runs.last()? };
        let labels = sheet.column(0, first_row);
        let are_labels = || !labels.clone().any(is_number) || counts_up(labels.clone());
        let is_under_numbers = first_row == table.first_row + 1
            && counts_up(sheet.row(table.first_row).cells().skip_while(|cell| !is_number(cell)));
        let is_whole = shortest.len() <= 1 && (first_row <= table.first_row || is_under_numbers);
        (runs.len() >= LEAST_ROWS && is_whole && (!has_labels || are_labels())).then_some(Self {
            is_lower,
            first_row,
            has_labels,
            runs,
        })
    }

    fn has_diagonal(&self) -> bool {
        let own = |run: &Run<'a>| {
            Some(run.cell(if self.is_lower { run.len().checked_sub(1)? } else { 0 }))
                .filter(|_| run.len() > 0)
        };
        let filler =
            own(&self.runs[0]).filter(|cell| number::parse(cell, false) >= Some(LEAST_FILLER));
        self.runs
            .iter()
            .map(own)
            .all(|cell| cell.is_some_and(is_void) || cell.is_some() && cell == filler)
    }

    fn read(&self, table: &Table<'a>) -> Result<Option<Found>, Fault> {
        let diagonal = usize::from(self.has_diagonal());
        let longest = self.runs.iter().map(|run| run.len()).max().unwrap_or(0);
        let cities = longest + 1 - diagonal;
        let header = table.header_above(self.first_row, longest);
        let Some(labels) = self.labels(table, header, cities)? else { return Ok(None) };
        // The first city of a lower triangle may have no row.
        let rowless = if self.is_lower { cities - self.runs.len() } else { 0 };
        let cell = |from: usize, to: usize| {
            let (low, high) = (from.min(to), from.max(to));
            let row = if self.is_lower {
                high.saturating_sub(rowless)
            } else {
                low.min(self.runs.len() - 1)
            };
            let index = if self.is_lower { low } else { (high - low + diagonal).saturating_sub(1) };
            (self.runs[row].row.line, self.runs[row].cell(index))
        };
        let layout = Layout { header, first_row: self.first_row, cities, labels, notes: vec![] };
        let mut found = layout.read(table, cell)?;
        let half = if self.is_lower { "lower" } else { "upper" };
        let edge = if diagonal == 1 { "with" } else { "without" };
        found.file.reading = format!("{half} triangle of a cost matrix, {edge} its diagonal");
        Ok(Some(found))
    }

    /// `None` if the rows have labels, but one city has none.
    fn labels(
        &self,
        table: &Table<'a>,
        header: Option<usize>,
        cities: usize,
    ) -> Result<Option<Vec<&'a str>>, Fault> {
        let above: Vec<_> =
            header.map_or(vec![], |header| table.sheet.row(header).cells().collect());
        if !self.has_labels {
            return Ok(Some(if above.len() == cities { above } else { vec![] }));
        }
        let mut labels: Vec<_> = self.runs.iter().map(|run| run.row.cell(0)).collect();
        let places: HashMap<_, _> = above.iter().copied().zip(0usize..).collect();
        let mut last = None;
        for (run, label) in self.runs.iter().zip(&labels) {
            let Some(&place) = places.get(label).filter(|_| places.len() == above.len()) else {
                continue;
            };
            if let Some(before) = last.replace(place).filter(|&before| before > place) {
                return matrix::misplaced(run.row.line, label, above[before]);
            }
        }
        // A road atlas has no row for its first city, or for its last, but it has a column.
        if labels.len() < cities {
            let place = match self.is_lower {
                true => places.get(labels[0]).and_then(|place| place.checked_sub(1)),
                false => places.get(labels[labels.len() - 1]).map(|place| place + 1),
            };
            let Some(&label) =
                place.and_then(|place| above.get(place)).filter(|label| !label.is_empty())
            else {
                return Ok(None);
            };
            labels.insert(if self.is_lower { 0 } else { labels.len() }, label);
        }
        Ok(Some(labels))
    }
}
