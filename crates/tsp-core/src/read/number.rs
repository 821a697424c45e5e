//! Numbers as spreadsheets write them: either decimal mark, and groups of thousands.

use super::{Fault, fault, quote};

const GROUP_MARKS: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\''];

/// Parses `cell`, given its decimal mark. The other mark may only separate groups of three digits.
pub(super) fn parse(cell: &str, decimal_comma: bool) -> Option<f64> {
    if !(decimal_comma && cell.contains('.'))
        && let Ok(value) = cell.parse()
    {
        return Some(value);
    }
    let (decimal, thousands) = if decimal_comma { (',', '.') } else { ('.', ',') };
    let cell = cell.replace('\u{2212}', "-");
    let (whole, fraction) = cell.split_once(decimal).unwrap_or((&cell, ""));
    let groups: Vec<_> = whole.split(|c| c == thousands || GROUP_MARKS.contains(&c)).collect();
    let lead = groups[0].trim_start_matches(['-', '+']);
    let is_group = |group: &&str| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit());
    let grouped = (1..=3).contains(&lead.len()) && !lead.starts_with('0');
    if groups.len() > 1 && !(grouped && groups[1..].iter().all(is_group)) {
        return None;
    }
    let point = if cell.contains(decimal) { "." } else { "" };
    format!("{}{point}{fraction}", groups.concat()).parse().ok()
}

/// Whether `cell` is a number under either convention. NaN counts, so that it is reported.
pub(super) fn is_number(cell: &str) -> bool {
    parse(cell, false).or_else(|| parse(cell, true)).is_some()
}

/// Parses a cell that must hold a finite number.
pub(super) fn finite(cell: &str, decimal_comma: bool, line: usize) -> Result<f64, Fault> {
    match parse(cell, decimal_comma) {
        Some(value) if value.is_finite() => Ok(value),
        Some(_) => fault(line, format!("{} is not a finite number: replace it", quote(cell))),
        None if cell.is_empty() => {
            fault(line, "a cell is empty: fill in the number, or delete the row")
        }
        None if is_number(cell) => fault(
            line,
            format!(
                "{} has another decimal mark than the rest: use one mark throughout",
                quote(cell)
            ),
        ),
        None => fault(line, format!("{} is not a number: correct it", quote(cell))),
    }
}

/// Finds the decimal mark from the first cell that only one convention explains. If there is none,
/// `1.234` is a fraction, and `1,234` is one only if `comma_is_likely`.
pub(super) fn has_decimal_comma<'a>(
    cells: impl Iterator<Item = (usize, &'a str)>,
    comma_is_likely: bool,
) -> Result<bool, Fault> {
    let (mut open_comma, mut open_point) = (None, false);
    for (line, cell) in cells.filter(|(_, cell)| cell.contains([',', '.'])) {
        match (parse(cell, false), parse(cell, true)) {
            (Some(_), None) => return Ok(false),
            (None, Some(_)) => return Ok(true),
            (Some(_), Some(_)) if cell.contains(',') => {
                open_comma = open_comma.or(Some((line, cell)))
            }
            _ => open_point = true,
        }
    }
    match open_comma {
        Some((line, cell)) if open_point || !comma_is_likely => fault(
            line,
            format!(
                "the comma in {} may mark decimals or thousands: pass --decimal comma or --decimal point",
                quote(cell)
            ),
        ),
        _ => Ok(open_comma.is_some()),
    }
}

/// Parses a finite number as programs write it: a decimal point, and no groups.
pub(super) fn finite_plain(word: &str, line: usize) -> Result<f64, Fault> {
    match word.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        _ => fault(
            line,
            format!("{} is not a finite number: write it like 12.5 or 1.25e1", quote(word)),
        ),
    }
}
