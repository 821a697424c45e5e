//! Splits text into rows of cells, finding the separator first.

use super::number::{is_number, pair, wkt_point};
use super::sheet::{Row, Sheet};
use super::{Fault, fault, headings, spaced};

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
    let is_tuples =
        sample.lines().rev().find(|row| *row != "EOF").and_then(labelled_tuple).is_some();
    if sample.lines().last().and_then(networkx_edge).is_some() {
        return Ok(split_networkx(text));
    }
    let (mut sheet, origin) = if is_tuples {
        (split_tuples(text), "bracketed")
    } else {
        (split(text, separator)?, origin)
    };
    if sheet.last().is_some_and(|row| row.width() == 1 && row.cell(0).eq_ignore_ascii_case("EOF")) {
        sheet.pop();
    }
    if separator.is_none() && !is_tuples {
        sheet = spaced::add_corner(spaced::join_names(sheet));
    }
    sheet.origin = origin.into();
    Ok(sheet)
}

/// The label and the point of `Ely (3, 4)`. Well-known text is a point without a label.
fn labelled_tuple(row: &str) -> Option<(&str, &str)> {
    let (label, point) = row.split_at(row.find('(')?);
    let is_plain = point.trim_end().ends_with(')') && !label.contains([',', ';', '\t', '|', '"']);
    match wkt_point(row) {
        Some(_) if is_plain => Some(("", row)),
        _ => (is_plain && pair(point).is_some())
            .then_some((label.trim_end_matches([':', '=', ' ']), point)),
    }
}

fn split_tuples(text: &str) -> Sheet {
    let mut sheet = Sheet::default();
    for (line, row) in (1..).zip(text.lines().map(str::trim)) {
        match labelled_tuple(row) {
            Some((label, point)) if point.starts_with('(') => {
                let cells = [label].into_iter().chain(point.split(['(', ')', ',', ';', ' ']));
                sheet.push(line, cells.filter(|cell| !cell.is_empty()));
            }
            _ => sheet.push(line, [row]),
        }
        drop_comment(&mut sheet);
    }
    sheet
}

/// The ends and the cost in `1 0 {'weight': 255}`, or in a like row with one other key.
fn networkx_edge(row: &str) -> Option<[&str; 3]> {
    let (ends, data) = row.trim_end().strip_suffix('}')?.split_once(" {")?;
    let (from, to) = ends.split_once(' ').filter(|(_, to)| !to.contains(' '))?;
    let weight = data.split(", ").find_map(|entry| entry.strip_prefix("'weight': "));
    Some([from, to, weight.or(data.split_once(": ").map(|only| only.1)).unwrap_or("{}")])
}

fn split_networkx(text: &str) -> Sheet {
    let mut sheet = Sheet::new("networkx's");
    sheet.push(1, ["source", "target", "weight"]);
    for (line, row) in (1..).zip(text.lines()) {
        sheet.push(line, networkx_edge(row).unwrap_or([row.trim(), "", ""]));
        drop_comment(&mut sheet);
    }
    sheet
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
    let is_edge = separator.is_some() && is_clean && row.words() > 1 && row.numbers() == 1;
    let has_numbers = row.numbers() > 1 || has_point || is_edge;
    // Blanks split a name as readily as a row.
    let is_split = row.width() > 1 && (separator.is_some() || row.numbers() > 0);
    usize::from(is_split) + 4 * usize::from(has_numbers) * (1 + usize::from(is_clean))
}

/// Splits by one separator, or by runs of blanks. `#` comments are left out.
pub(super) fn split(text: &str, separator: Option<u8>) -> Result<Sheet, Fault> {
    let (mut sheet, has_quotes) = (Sheet::default(), text.contains('"'));
    sheet.separator = separator;
    let Some(separator) = separator else {
        let has_plain_blanks = text.is_ascii() && !text.contains('\x0b');
        for (line, row) in (1..).zip(text.lines()) {
            // numpy writes its header as a comment.
            let header = row.strip_prefix('#').filter(|rest| sheet.len() == 0 && is_header(rest));
            match header {
                Some(header) => sheet.push(line, header.split_whitespace()),
                None if has_quotes => sheet.push(line, spaced::quoted_words(row)),
                None if has_plain_blanks => sheet.push(line, row.split_ascii_whitespace()),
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
        if has_quotes
            && record.as_slice().contains('\n')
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

/// `#1,3,4` is a city called #1, and `#,x,y` is a header. The rule in a Markdown table goes too.
fn drop_comment(sheet: &mut Sheet) {
    let is_comment = |row: Row| {
        row.cell(0).starts_with('#')
            && (sheet.separator.is_none() || row.width() == 1)
            && (row.cell(0) == "#" || row.numbers() < 2)
    };
    let is_dashes = |cell: &str| cell.trim_matches(['-', ':']).is_empty() && cell != "-";
    let is_rule = |row: Row| sheet.separator == Some(b'|') && row.cells().all(is_dashes);
    if sheet.last().is_some_and(|row| is_comment(row) || is_rule(row)) {
        sheet.pop();
    }
}
