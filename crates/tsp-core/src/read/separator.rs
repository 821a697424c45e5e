//! Splits text into rows of cells, finding the separator first.

use super::number::{is_number, is_word, pair};
use super::sheet::{Row, Sheet};
use super::{Fault, fault, headings};
use std::collections::HashSet;

/// How many lines from the end are looked at to find the separator. Titles stand at the top.
const SAMPLE_LINES: usize = 50;
/// Among equals the later one wins. A comma comes early, since it may be a decimal mark.
const SEPARATORS: [(Option<u8>, &str); 5] = [
    (Some(b'|'), "bar-separated"),
    (None, "space-separated"),
    (Some(b','), "comma-separated"),
    (Some(b'\t'), "tab-separated"),
    (Some(b';'), "semicolon-separated"),
];

/// Splits by the separator that yields the most numbers and the fewest scraps.
pub(super) fn split_any(text: &str) -> Result<Sheet, Fault> {
    let mut sample: Vec<_> =
        text.lines().rev().filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).collect();
    sample.reverse();
    let sample = sample.join("\n");
    let score = |&(separator, _): &(Option<u8>, &str)| {
        if separator.is_some_and(|separator| !sample.contains(separator as char)) {
            return 0;
        }
        // The sample may start inside a quoted cell, or a quote may be left open.
        let unquoted = |_| split(&sample.replace('"', ""), separator);
        let sheet = split(&sample, separator).or_else(unquoted);
        sheet.map_or(0, |sheet| sheet.rows(0).map(|row| row_score(row, separator)).sum())
    };
    let (separator, origin) = SEPARATORS.into_iter().max_by_key(score).unwrap_or_default();
    let mut sheet = split(text, separator)?;
    if sheet.last().is_some_and(|row| row.width() == 1 && row.cell(0).eq_ignore_ascii_case("EOF")) {
        sheet.pop();
    }
    if separator.is_none() {
        sheet = join_names(sheet);
    }
    sheet.origin = origin.into();
    Ok(sheet)
}

fn row_score(row: Row, separator: Option<u8>) -> usize {
    let is_blank = |c: char| c.is_whitespace() && separator == Some(b',');
    let is_torn = |cell: &str| {
        let mut words = cell.split(|c| c == ';' || c == '\t' || is_blank(c));
        words.clone().count() > 1 && words.all(is_number)
    };
    let dangles = |cell: &str| separator.is_none() && (cell.ends_with([',', ';']) || cell == "|");
    let is_clean = !row.cells().any(|cell| is_torn(cell) || dangles(cell));
    let is_point = |cell: &str| cell.contains(['(', '.']) && pair(cell).is_some();
    let has_point = separator.is_some() && row.words() > 1 && row.cells().any(is_point);
    let has_numbers = row.numbers() > 1 || has_point;
    usize::from(row.width() > 1) + 4 * usize::from(has_numbers) * (1 + usize::from(is_clean))
}

/// Splits by one separator, or by runs of blanks. `#` comments are left out.
pub(super) fn split(text: &str, separator: Option<u8>) -> Result<Sheet, Fault> {
    let mut sheet = Sheet::default();
    sheet.separator = separator;
    let Some(separator) = separator else {
        let has_quotes = text.contains('"');
        for (line, row) in (1..).zip(text.lines()) {
            // numpy writes its header as a comment.
            let header = row.strip_prefix('#').filter(|rest| sheet.len() == 0 && is_header(rest));
            match header {
                Some(header) => sheet.push(line, header.split_whitespace()),
                None if has_quotes => sheet.push(line, quoted_words(row)),
                None => sheet.push(line, row.split_whitespace()),
            }
            drop_comment(&mut sheet);
        }
        return Ok(sheet);
    };
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    loop {
        let (start, line) = (reader.position().byte() as usize, reader.position().line() as usize);
        let line = line + text.bytes().skip(start).take_while(|&byte| byte == b'\n').count();
        if !reader.read_record(&mut record).or_else(|error| fault(line, error.to_string()))? {
            return Ok(sheet);
        }
        // A quote that is never closed would swallow the rows below it.
        let swallowed =
            |row: &str| row.split(separator as char).filter(|c| is_number(c.trim())).count() > 1;
        if record.as_slice().contains('\n')
            && record.iter().any(|cell| cell.lines().skip(1).any(swallowed))
        {
            return fault(line, "a quoted cell runs on into the rows below: close its quote");
        }
        sheet.push(line, record.iter().map(str::trim));
        drop_comment(&mut sheet);
    }
}

/// Whether a comment only names columns of latitude and longitude, and maybe of ids or names.
fn is_header(comment: &str) -> bool {
    let count =
        |kind: &headings::Kind| comment.split_whitespace().filter(|word| kind.is(word)).count();
    let others = count(&headings::ID) + count(&headings::NAME);
    count(&headings::LATITUDE) == 1
        && count(&headings::LONGITUDE) == 1
        && comment.split_whitespace().count() == 2 + others
}

/// `#1,3,4` is a city called #1, and `#,x,y` is a header.
fn drop_comment(sheet: &mut Sheet) {
    let is_comment = |row: Row| {
        row.cell(0).starts_with('#')
            && (sheet.separator.is_none() || row.width() == 1)
            && (row.cell(0) == "#" || row.numbers() < 2)
    };
    if sheet.last().is_some_and(is_comment) {
        sheet.pop();
    }
}

/// A line's words, of which those in quotes may hold blanks, as R writes them.
fn quoted_words(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = Some(rest.trim_start()).filter(|rest| !rest.is_empty())?;
        let quoted = rest.strip_prefix('"').and_then(|inner| inner.split_once('"'));
        let word;
        (word, rest) = quoted
            .filter(|(_, after)| after.chars().next().is_none_or(char::is_whitespace))
            .or_else(|| rest.split_once(char::is_whitespace))
            .unwrap_or((rest, ""));
        Some(word.trim())
    })
}

/// Makes one cell of `New York` in every row that then has the shape of the last one.
fn join_names(sheet: Sheet) -> Sheet {
    let Some(last) = sheet.last().filter(|row| row.numbers() > 1 && row.words() > 0) else {
        return sheet;
    };
    let shape = |row: Row| {
        let mut shape: Vec<_> = row.cells().map(is_word).collect();
        shape.dedup_by(|a, b| *a && *b);
        shape
    };
    let wanted = shape(last);
    let is_split = |row: &Row| row.width() > wanted.len() && shape(*row) == wanted;
    // Two words are two columns if a header says so, or if they are the ends of edges.
    let header = sheet.rows(0).take_while(|row| row.numbers() < 2).last();
    let names_more = header
        .is_some_and(|row| row.width() > wanted.len() && headings::Axes::named_in(row).is_some());
    let are_edges = || {
        let rows = sheet.rows(0).skip_while(|row| row.numbers() < 2);
        let starts: HashSet<_> = rows.clone().map(|row| row.cell(0)).collect();
        rows.clone().all(|row| row.words() == 2)
            && rows.into_iter().any(|row| starts.contains(row.cell(1)))
    };
    if names_more || !sheet.rows(0).any(|row| is_split(&row)) || are_edges() {
        return sheet;
    }
    let mut joined = Sheet::default();
    for row in sheet.rows(0) {
        let (cells, is_split) = (row.cells().collect::<Vec<_>>(), is_split(&row));
        let runs = cells.chunk_by(|a, b| is_split && is_word(a) && is_word(b));
        joined.push_values(row.line, runs.map(|run| run.join(" ")));
    }
    joined
}
