//! Which columns of a table of points hold the coordinates, the ids and the names.

use super::head::Table;
use crate::read::headings::{self, ID, LATITUDE, LONGITUDE, NAME, X, Y};
use crate::read::number::{is_number, whole};
use crate::read::sheet::Row;
use crate::read::{Fault, fault, quote};
use std::collections::HashSet;

/// What the headings say of the coordinates.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    /// Latitude, then longitude.
    Degrees,
    /// The same, by headings that may mean something else: `Breite` is also a width.
    LikelyDegrees,
    /// x, then y. On a map x is the longitude.
    Plane,
    /// Nothing.
    Unknown,
}

pub(super) struct Columns {
    pub(super) header: Option<usize>,
    pub(super) first_row: usize,
    /// A column for each axis, or one that holds whole points.
    pub(super) coordinates: Vec<usize>,
    pub(super) meaning: Meaning,
    pub(super) id: Option<usize>,
    pub(super) name: Option<usize>,
    /// What was doubtful.
    pub(super) notes: Vec<String>,
}

pub(super) fn choose_by_option<T>(line: usize, cause: &str) -> Result<T, Fault> {
    fault(line, format!("{cause}: choose the coordinates by name or number with ⟨columns⟩"))
}

/// The column that the user means by a heading, or by a number from 1.
pub(super) fn chosen(text: &str, header: Option<Row>, first: Row) -> Result<usize, Fault> {
    let by_number = text.parse::<usize>().ok().filter(|n| (1..=first.width()).contains(n));
    let by_name = || header?.cells().position(|cell| cell.to_lowercase() == text.to_lowercase());
    by_number.map(|number| number - 1).or_else(by_name).map_or_else(
        || {
            let known: Vec<_> = header.unwrap_or(first).cells().take(20).map(quote).collect();
            let cause = format!("there is no column {} among {}", quote(text), known.join(", "));
            fault(first.line, format!("{cause}: give ⟨columns⟩ names or numbers from 1"))
        },
        Ok,
    )
}

impl Columns {
    /// Adds what follows from the coordinates' columns: their meaning, the ids and the names.
    pub(super) fn around(
        table: &Table,
        header: Option<usize>,
        first_row: usize,
        mut coordinates: Vec<usize>,
    ) -> Self {
        let (sheet, top) = (table.sheet, header.map(|header| table.sheet.row(header)));
        let heading = |column: usize| top.map_or("", |top| top.cell(column));
        let suggest = |kinds: [&headings::Kind; 2], a, b| {
            kinds[0].is_suggested_by(heading(a)) && kinds[1].is_suggested_by(heading(b))
        };
        if matches!(coordinates[..], [a, b] if suggest([&LONGITUDE, &LATITUDE], a, b)) {
            coordinates.reverse();
        }
        let meaning = match coordinates[..] {
            [a, b] if LATITUDE.is(heading(a)) && LONGITUDE.is(heading(b)) => Meaning::Degrees,
            [a, b] if X.is(heading(a)) && Y.is(heading(b)) => Meaning::Plane,
            [a, b] if suggest([&LATITUDE, &LONGITUDE], a, b) => Meaning::LikelyDegrees,
            [a, b, ..] if suggest([&X, &Y], a, b) => Meaning::Plane,
            _ => Meaning::Unknown,
        };
        let width = top.map_or(0, Row::width);
        let free = (0..width).filter(|column| !coordinates.contains(column));
        // Where the coordinates are called `stop_lat` and the like, so are the ids and names.
        let akin =
            free.clone().filter(|_| meaning == Meaning::LikelyDegrees || coordinates.len() == 1);
        let is_whole =
            |&column: &usize| sheet.column(column, first_row).all(|c| c.parse::<u64>().is_ok());
        let differ = |&column: &usize| {
            let mut seen = HashSet::new();
            sheet.column(column, first_row).all(|cell| seen.insert(whole(cell)))
        };
        let ids =
            free.clone().filter(|&c| ID.is(heading(c)) || headings::plain(heading(c)).is_empty());
        let likely_ids = akin.clone().filter(|&c| ID.is_suggested_by(heading(c))).filter(differ);
        // Whatever its heading, a first column that rises all the way numbers the rows.
        let rises =
            |&column: &usize| sheet.column(column, first_row).map(whole).is_sorted_by(|a, b| a < b);
        let rising = free
            .clone()
            .take(1)
            .filter(|&column| column == 0 && sheet.len() > first_row + 2)
            .filter(rises);
        let id = ids.chain(likely_ids).chain(rising).find(is_whole);

        let first = sheet.rows(first_row).next();
        let is_text = |&column: &usize| {
            !coordinates.contains(&column)
                && first
                    .is_some_and(|row| !row.cell(column).is_empty() && !is_number(row.cell(column)))
        };
        let name = (free.filter(|&column| NAME.is(heading(column))))
            .chain(akin.filter(|&column| NAME.is_suggested_by(heading(column))))
            .chain((0..first.map_or(0, Row::width)).filter(is_text))
            .next();
        Self { header, first_row, coordinates, meaning, id, name, notes: vec![] }
    }
}
