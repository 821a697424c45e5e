//! Finds which words of a header belong together, where blanks separate the cells.
//!
//! Taken word by word, `Stop no.  X  Y` would put `X` above the third column.

use super::headings::{self, Axes, ID, NAME};
use super::number::{is_number, is_word};
use super::sheet::{Row, Sheet};
use std::ops::Range;

/// How many rows are looked at for the header, and how many below it for the columns.
const SAMPLE_ROWS: usize = 30;
/// Words that end a heading, as in `Cust no.` and `Due date`.
const LAST_WORDS: &str = "no nr number id name code time date coord coordinate position km m deg";
/// Headings of columns that are often blank throughout.
const REMARKS: &str = "remark remarks note notes comment comments";

/// Gives a header of coordinates one cell for each column. If that cannot be done and the
/// coordinates' columns are in doubt, the header becomes one cell, which is read as a title.
pub(super) fn mend(sheet: Sheet, text: &str) -> Sheet {
    let names_axes = |row: Row| row.words() > 1 && Axes::suggested_in(row, |_| true).is_some();
    let is_header = |&index: &usize| {
        names_axes(sheet.row(index)) && sheet.rows(index + 1).take(1).any(|row| row.numbers() > 1)
    };
    let Some(index) = (0..sheet.len().min(SAMPLE_ROWS)).find(is_header) else { return sheet };
    let top = sheet.row(index);
    let mut lines = text.lines().skip(top.line - 1).filter(|row| !row.trim().is_empty());
    let header = lines.next().unwrap_or_default();
    if header.contains(['"', '#']) {
        return sheet;
    }
    let below: Vec<_> = lines.take(SAMPLE_ROWS).map(spans).collect();
    let (words, columns) = (spans(header), count_columns(sheet.rows(index + 1).take(SAMPLE_ROWS)));
    // pandas and R print no heading above their row numbers.
    let has_corner = below.iter().all(|row| row[0].end < words[0].start);

    let fits = |starts: &Vec<usize>| {
        let is_one_each = starts.len() == columns || (has_corner && starts.len() + 1 == columns);
        let mut joined = Sheet::default();
        joined.push_values(1, join(top, starts));
        is_one_each && joined.last().is_some_and(names_axes)
    };
    let mut ways = vec![at_wide_gaps(&words)];
    if top.width() > columns {
        ways.extend([at_columns(&words, &below), by_words(top), from_the_right(top, columns)]);
    }
    let starts = match ways.into_iter().find(fits) {
        Some(starts) if starts.len() < top.width() => starts,
        None if top.width() > columns && may_be_shifted(top, columns) => vec![0],
        _ => return sheet,
    };
    let mut mended = Sheet::default();
    for row in sheet.rows(0) {
        if row.line == top.line {
            mended.push_values(row.line, join(top, &starts));
        } else {
            mended.push(row.line, row.cells());
        }
    }
    mended
}

/// The headings that begin at these words.
fn join(top: Row, starts: &[usize]) -> Vec<String> {
    let words: Vec<_> = top.cells().collect();
    let ends = starts.iter().copied().skip(1).chain([words.len()]);
    starts.iter().zip(ends).map(|(&start, end)| words[start..end].join(" ")).collect()
}

/// Where each word of a line stands, in characters.
fn spans(line: &str) -> Vec<Range<usize>> {
    let mut spans: Vec<Range<usize>> = vec![];
    for (at, _) in line.chars().enumerate().filter(|(_, c)| !c.is_whitespace()) {
        match spans.last_mut() {
            Some(last) if last.end == at => last.end += 1,
            _ => spans.push(at..at + 1),
        }
    }
    spans
}

/// If the rows differ in length, neighbouring words are one name.
fn count_columns<'a>(rows: impl Iterator<Item = Row<'a>> + Clone) -> usize {
    let widest = rows.clone().map(Row::width).max().unwrap_or(0);
    if rows.clone().all(|row| row.width() == widest) {
        return widest;
    }
    let joints = |row: Row| {
        row.cells().zip(row.cells_from(1)).filter(|&(a, b)| is_word(a) && is_word(b)).count()
    };
    rows.map(|row| row.width() - joints(row)).max().unwrap_or(0)
}

/// A heading begins after two blanks or more.
fn at_wide_gaps(words: &[Range<usize>]) -> Vec<usize> {
    (0..words.len()).filter(|&i| i == 0 || words[i].start > words[i - 1].end + 1).collect()
}

/// A heading begins where a column does in every row, or after a word that ends where one does.
fn at_columns(words: &[Range<usize>], below: &[Vec<Range<usize>>]) -> Vec<usize> {
    let every_row =
        |test: &dyn Fn(&Range<usize>) -> bool| below.iter().all(|row| row.iter().any(test));
    let begins = |&i: &usize| {
        i == 0
            || every_row(&|cell| cell.start == words[i].start)
            || every_row(&|cell| cell.end == words[i - 1].end)
    };
    (0..words.len()).filter(begins).collect()
}

/// A heading begins at every word but a unit in brackets and the [`LAST_WORDS`].
fn by_words(top: Row) -> Vec<usize> {
    (0..top.width()).filter(|&i| i == 0 || !continues(top, i)).collect()
}

/// Whether word `i` seems to belong to the word before it.
fn continues(top: Row, i: usize) -> bool {
    let is_last_word = |i: usize| headings::lists(LAST_WORDS, &headings::plain(top.cell(i)));
    top.cell(i).starts_with(['(', '[']) || (is_last_word(i) && !is_last_word(i - 1))
}

/// A note if the `coordinates`, which are columns from 0, may really stand one column to the left,
/// because two of the words before their headings are one heading.
pub(super) fn doubt_shift(top: Row, below: Row, coordinates: &[usize]) -> Option<String> {
    let first = coordinates.iter().copied().min().filter(|&first| first > 1)?;
    let is_joined = |i| continues(top, i) && !headings::is_index(top.cell(i - 1));
    let may_join = top.width() > below.width() || (1..first).any(is_joined);
    if !may_join || !is_number(below.cell(first - 1)) {
        return None;
    }
    let list = |shift: usize| {
        Vec::from_iter(coordinates.iter().map(|column| (column + shift).to_string()))
    };
    let (taken, other) = (list(1).join(" and "), list(0).join(","));
    Some(format!(
        "the coordinates were read from columns {taken}: if two of the words before their headings \
         are one heading, use ⟨columns={other}⟩"
    ))
}

/// If the coordinates are the last two words, then the spare words must stand before them.
fn from_the_right(top: Row, columns: usize) -> Vec<usize> {
    match axis_words(top)[..] {
        [first, _] if first + 2 == top.width() && columns > 2 => {
            [0].into_iter().chain(top.width() - columns + 1..top.width()).collect()
        }
        _ => vec![0],
    }
}

/// The words that name a coordinate beyond doubt, from left to right.
fn axis_words(top: Row) -> Vec<usize> {
    let axes = Axes::named_in(top).into_iter().flat_map(|axes| [axes.plane, axes.globe]);
    let mut words: Vec<_> = axes.flatten().flatten().collect();
    words.sort_unstable();
    words
}

/// Whether a heading of several words may stand before a coordinate's.
fn may_be_shifted(top: Row, columns: usize) -> bool {
    let axes = axis_words(top);
    let (Some(&first), Some(&last)) = (axes.first(), axes.last()) else { return false };
    // Spare words do not suggest that if they head blank columns, or follow a plain `id`.
    let is_remark = |word| headings::lists(REMARKS, &headings::plain(word));
    let is_explained = top.cells_from(columns).all(is_remark)
        || (first == 2 && top.cell(0).eq_ignore_ascii_case("id"));
    let is_whole_heading = |word: &str| ID.is(word) || NAME.is(word) || is_number(word);
    let has_plain_start = first <= 1 || top.cells().take(first).all(is_whole_heading);
    !(has_plain_start || (is_explained && last < columns)) || last - first >= axes.len()
}
