//! Points that no heading explains: rows of `x y`, `id x y` or `x y id`, with or without names.

use super::columns::{self, Columns, Meaning, choose_by_option};
use super::head::{Found, HEAD_ROWS, Table};
use super::points;
use crate::read::headings::{self, ID, NAME};
use crate::read::number::{self, counts_up, is_number, whole};
use crate::read::sheet::Row;
use crate::read::{Fault, fault, quote};
use std::collections::HashSet;

/// In fewer rows than this, a pattern may be chance.
const TELLING_ROWS: usize = 5;
/// No form has more columns of numbers than `index id x y`.
const MOST_NUMERIC_COLUMNS: usize = 4;

pub(super) fn recognise(table: &Table) -> Result<Option<Found>, Fault> {
    let Some(top) = table.rows().next() else { return Ok(None) };
    let first_row =
        if numbers_the_columns(table, top) { table.first_row + 1 } else { table.first_row };
    let first = table.sheet.row(first_row);
    let header = table.header_above(first_row, first.width());
    let headings = header.map(|header| table.sheet.row(header));
    let mut columns = match &table.options.columns[..] {
        [] => guess(table, header, first_row)?,
        [_] => return Err(Fault::new("⟨columns⟩ takes two or three columns, as in ⟨columns=x,y⟩")),
        wanted => {
            let chosen = wanted.iter().map(|text| columns::chosen(text, headings, first));
            Columns::around(table, header, first_row, chosen.collect::<Result<_, _>>()?)
        }
    };
    if first_row == 0 && table.options.skip.is_none() && table.may_start_with_head() {
        columns.notes.extend(doubt_first_row(table, &columns.coordinates));
    }
    points::read(table, columns).map(Some)
}

/// Whether the first row is `0,1,2`, which pandas writes above columns that have no names.
fn numbers_the_columns(table: &Table, top: Row) -> bool {
    let differs_from_data =
        || headings::is_index(top.cell(0)) || table.rows().skip(1).all(|row| row.words() > 0);
    table.may_start_with_head()
        && table.height() > 1
        && top.width() > 2
        && counts_from_zero(top.cells().skip_while(|cell| headings::is_index(cell)))
        && differs_from_data()
}

fn counts_from_zero<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    cells.clone().next() == Some("0") && counts_up(cells)
}

/// Picks the id, x and y among the columns of numbers.
fn guess(table: &Table, header: Option<usize>, first_row: usize) -> Result<Columns, Fault> {
    let (sheet, top) = (table.sheet, header.map(|header| table.sheet.row(header)));
    let sample = sheet.rows(first_row).take(HEAD_ROWS);
    let width = sample.clone().map(Row::width).max().unwrap_or(0);
    let is_numeric = |&column: &usize| {
        2 * sample.clone().filter(|row| is_number(row.cell(column))).count()
            >= sample.clone().count()
    };
    let numeric: Vec<_> = (0..width).filter(is_numeric).take(MOST_NUMERIC_COLUMNS + 1).collect();
    let cells = |column| sheet.column(column, first_row);
    let is_telling = sheet.len() - first_row >= TELLING_ROWS;
    let is_serial = |column| number::is_serial(cells(column));
    let is_headed = |column, test: fn(&str) -> bool| top.is_some_and(|top| test(top.cell(column)));
    let names_ids = |heading: &str| {
        ID.is_suggested_by(heading) || NAME.is(heading) || headings::is_index(heading)
    };
    let is_whole = |column| cells(column).all(|cell| cell.parse::<u64>().is_ok());

    let mut note = None;
    let (id, x, y) = match numeric[..] {
        [x, y] => {
            if is_telling && is_serial(x) {
                note = Some(format!("column {} counts up like ids, but was taken as x", x + 1));
            }
            if may_be_edges(cells(x).zip(cells(y)), sheet.len() - first_row) {
                note = Some(
                    "the rows were read as `x y`, but these small whole numbers may be the ends of \
                     edges: if so, add each edge's cost as a third column, and use ⟨layout=edges⟩"
                        .into(),
                );
            }
            (None, x, y)
        }
        [id, x, y] if (is_headed(id, names_ids) && is_whole(id)) || is_serial(id) => {
            let is_chain = || cells(x).zip(cells(id).skip(1)).all(|(end, start)| end == start);
            if header.is_none() && sheet.len() - first_row > 3 && is_chain() {
                note = Some("the rows were read as `id x y`, but each x is the next id: if they are edges, use ⟨layout=edges⟩".into());
            }
            (Some(id), x, y)
        }
        [x, y, id] if is_headed(id, |heading| ID.is(heading)) && is_whole(id) => (Some(id), x, y),
        [x, y, id] if is_telling && is_serial(id) && !counts_up(cells(x)) => {
            note = Some(format!(
                "column {} counts up, so the rows were read as `x y id`: for `id x y`, use \
                 ⟨columns={},{}⟩",
                id + 1,
                y + 1,
                id + 1
            ));
            (Some(id), x, y)
        }
        [0, x, y] if header.is_none() && is_whole(0) => {
            note = doubt_ids(table, x, y);
            (Some(0), x, y)
        }
        [0, 1, x, y]
            if is_headed(0, headings::is_index) && is_headed(1, names_ids) && is_whole(1) =>
        {
            (Some(1), x, y)
        }
        [] | [_] => {
            let message =
                "this row does not hold two coordinates: give `x y` or `id x y`, in plain numbers";
            return fault(sheet.row(first_row).line, message);
        }
        _ => {
            return choose_by_option(
                sheet.row(first_row).line,
                "it is not clear what this table holds: no header names x and y, lat and lon, or `from,to,cost`, and the rows are not `x y`, `id x y` or a square matrix. If they are edges, use \
                 ⟨layout=edges⟩. If they are points",
            );
        }
    };
    // Without names, a row of another shape would be read from the wrong columns.
    let expected = numeric.len();
    if let Some(odd) =
        sheet.rows(first_row).find(|row| row.width() > expected && row.numbers() > expected)
    {
        let found = odd.numbers();
        let message = format!(
            "this row has {found} numbers, but the others have {expected}: make the rows alike"
        );
        return fault(odd.line, message);
    }
    let mut columns = Columns::around(table, header, first_row, vec![x, y]);
    let is_telling_word = |heading: &str| heading.chars().filter(|c| c.is_alphabetic()).count() > 1;
    if let Some(top) =
        top.filter(|top| is_telling_word(top.cell(x)) && columns.meaning == Meaning::Unknown)
    {
        let (x, y) = (quote(top.cell(x)), quote(top.cell(y)));
        columns
            .notes
            .push(format!("no heading names a coordinate, so {x} and {y} were taken as x and y"));
    }
    columns.notes.extend(note);
    Ok(Columns { id: id.or(columns.id), ..columns })
}

/// Whether pairs look like the ends of a graph's edges: they differ, and they use most of the
/// numbers up to the highest, some of them again and again.
fn may_be_edges<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>, rows: usize) -> bool {
    let mut ends = HashSet::new();
    for (from, to) in pairs {
        match whole(from).zip(whole(to)) {
            Some((from, to)) if from != to && from.max(to) <= 2 * rows as u64 => {
                ends.extend([from, to])
            }
            _ => return false,
        }
    }
    let highest = ends.iter().copied().max().unwrap_or(0) as usize;
    rows >= 3 && ends.len() <= rows + 1 && 4 * ends.len() >= 3 * highest
}

/// A note if the ids in the first column have gaps, since they may then be coordinates.
fn doubt_ids(table: &Table, x: usize, y: usize) -> Option<String> {
    let ids = table.rows().filter_map(|row| whole(row.cell(0)));
    let span = ids.clone().max()? - ids.min()?;
    (span >= table.height() as u64).then(|| {
        let (x, y) = (x + 1, y + 1);
        format!(
            "the rows were read as `id x y`, but the first column does not count up: use \
             ⟨columns=1,{x}⟩ for `x y other`, ⟨columns=1,{x},{y}⟩ for `x y z`, or \
             ⟨columns={x},{y}⟩ to confirm"
        )
    })
}

/// A note if a first row of whole numbers may be column numbers, a size or a count.
fn doubt_first_row(table: &Table, axes: &[usize]) -> Option<String> {
    let (top, others) = (table.sheet.row(0), table.sheet.rows(1));
    let values: Vec<_> = top.cells().map(|cell| cell.parse::<u64>().ok()).collect::<Option<_>>()?;
    let below = table.height() as u64 - 1;
    let cells = |&axis: &usize| others.clone().map(move |row| row.cell(axis));
    let others_are_fractions = || axes.iter().flat_map(cells).all(|cell| cell.contains(['.', ',']));
    // A width or a height is a round number that no coordinate exceeds.
    let is_side = |axis: &usize| {
        let side = values.get(*axis).copied().unwrap_or(0);
        let is_inside = |cell| number::parse(cell, false).is_some_and(|value| value <= side as f64);
        side > 0 && side % 10 == 0 && cells(axis).all(is_inside)
    };
    let is_telling = table.height() >= TELLING_ROWS;
    let other = if below > 1 && counts_from_zero(top.cells()) {
        "the numbers that pandas gives to columns"
    } else if is_telling && values[0] == below && values.len() == 2 {
        "a count"
    } else if is_telling
        && values.len() == 2
        && (others_are_fractions() || axes.iter().all(is_side))
    {
        "a width and a height"
    } else {
        return None;
    };
    let line = top.line;
    Some(format!("line {line} was read as a city, but may be {other}: if so, use ⟨skip={line}⟩"))
}
