//! Bare lists and spreadsheets saved as text.

use super::columns::{Columns, HEAD_ROWS};
use super::matrix::Layout;
use super::number::{self, is_number};
use super::sheet::{Row, Sheet};
use super::{Fault, InstanceFile, Options, check_unique, fault, from_points, quote};
use crate::{City, Instance, Metric};

/// What spreadsheets call the row under the data.
const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "average", "mean"];

/// The rows that an instance came from, for names and for writing them out again.
#[derive(Clone, Debug)]
pub(super) struct Rows {
    pub(super) sheet: Sheet,
    pub(super) columns: Columns,
    names_above: bool,
}

impl Rows {
    pub(super) fn of(&self, city: City) -> Row<'_> {
        self.sheet.row(self.columns.first_row + city as usize)
    }

    pub(super) fn name(&self, city: City) -> Option<&str> {
        let name = match self.columns.header {
            Some(header) if self.names_above => self.sheet.row(header).cell(city as usize),
            _ => self.of(city).cell(self.columns.name?),
        };
        (!name.is_empty()).then_some(name)
    }
}

impl Sheet {
    /// Semicolons are what spreadsheets use where the comma is the decimal mark.
    pub(super) fn has_decimal_comma<'a>(
        &self,
        cells: impl Iterator<Item = (usize, &'a str)>,
        in_degrees: bool,
        options: &Options,
    ) -> Result<bool, Fault> {
        let likely = in_degrees || self.separator == Some(b';');
        options.decimal_comma.map_or_else(|| number::has_decimal_comma(cells, likely), Ok)
    }
}

pub(super) fn read(name: &str, text: &str, options: &Options) -> Result<InstanceFile, Fault> {
    if !matches!(options.columns.len(), 0 | 2 | 3) {
        return Err(Fault(
            None,
            "--columns takes two or three columns, as in --columns x,y".into(),
        ));
    }
    let sheet = Sheet::parse(text)?;
    let by_header = match options.matrix {
        Some(true) => None,
        // Cities may be called x, y and z: then the names stand in the first column too.
        _ => Columns::from_header(&sheet, &options.columns)?.filter(|columns| {
            let below = sheet.rows(columns.first_row).next();
            let header = columns.header.map(|header| sheet.row(header));
            below
                .zip(header)
                .is_none_or(|(row, top)| !top.cell(0).is_empty() || row.cell(0) != top.cell(1))
        }),
    };
    let mut names_above = false;
    let (instance, columns, reading) = match by_header {
        Some(columns) => read_points(name, &sheet, columns, options)?,
        None => {
            let first_row = first_data_row(&sheet)?;
            match Layout::detect(&sheet, first_row, options)? {
                Some(_) if options.metric.is_some() => return Err(super::weights::no_metric()),
                Some(layout) => {
                    names_above = layout.has_labels_only_above();
                    let (instance, columns) = layout.read(name, &sheet, options)?;
                    (instance, columns, "cost matrix".to_owned())
                }
                None => {
                    let columns = Columns::from_data(&sheet, first_row, &options.columns)?;
                    read_points(name, &sheet, columns, options)?
                }
            }
        }
    };

    let rows = sheet.rows(columns.first_row);
    let ids: Vec<u64> = rows.clone().filter_map(|row| row.cell(columns.id?).parse().ok()).collect();
    let lines: Vec<_> = rows.map(|row| row.line).collect();
    check_unique(&ids, &lines, ", or pass --columns if that column holds no ids")?;
    let above = columns.header.unwrap_or(columns.first_row);
    let skipped = sheet.rows(0).take(above).filter(|row| count_in(*row).is_none());
    let notes = skipped
        .map(|row| format!("line {} was skipped as a title: {}", row.line, quote(row.cell(0))))
        .collect();
    let reading = format!("{} {reading}", sheet.describe());
    Ok(InstanceFile {
        instance,
        reading,
        notes,
        ids,
        suspects: if columns.coordinates.is_empty() { vec![0.0, -1.0] } else { vec![] },
        rows: Some(Rows { sheet, columns, names_above }),
    })
}

fn count_in(row: Row) -> Option<usize> {
    row.cell(0).parse().ok().filter(|_| row.width() == 1)
}

/// Skips titles, a header and a count, which must be right.
fn first_data_row(sheet: &Sheet) -> Result<usize, Fault> {
    let widest = sheet.rows(0).take(2 * HEAD_ROWS).last().map_or(0, Row::numbers);
    // A row of a list that has lost a number is still data, and will be reported.
    let is_data = |row: Row| {
        let words = row.cells().filter(|cell| !cell.is_empty() && !is_number(cell)).count();
        let is_prose = sheet.separator.is_none() && words > 1;
        !is_prose
            && row.width() > 1
            && (row.numbers() > 1
                || (row.numbers() == 1
                    && row.numbers() + 1 >= widest
                    && (sheet.separator.is_some() || is_number(row.cell(0)))))
    };
    let Some(first_row) = sheet.rows(0).take(HEAD_ROWS).position(is_data) else {
        let line = sheet.rows(0).next().map_or(1, |row| row.line);
        return fault(
            line,
            "no cities were found: give TSPLIB, rows of `x y` or `id x y`, or a matrix",
        );
    };
    for row in sheet.rows(0).take(first_row).filter(|row| row.width() == 1 && row.numbers() == 1) {
        let found = sheet.len() - first_row;
        if count_in(row) != Some(found) {
            return fault(
                row.line,
                format!(
                    "this line counts {} cities, but {found} rows follow: correct the count, or add what is missing",
                    row.cell(0)
                ),
            );
        }
    }
    Ok(first_row)
}

fn read_points(
    name: &str,
    sheet: &Sheet,
    columns: Columns,
    options: &Options,
) -> Result<(Instance, Columns, String), Fault> {
    let own = if columns.geographic { Metric::GreatCircle } else { Metric::Euclidean };
    let metric = options.metric.unwrap_or(own);
    let rows = sheet.rows(columns.first_row);
    let header = columns.header.map(|header| sheet.row(header));
    if metric.needs_z() && columns.coordinates.len() < 3 {
        return Err(Fault(
            None,
            format!("{metric} needs three coordinates: name them with --columns"),
        ));
    }
    // An unquoted decimal comma, or a name with a separator in it, shifts the cells after it.
    if let Some(header) = header
        && let Some(row) = rows
            .clone()
            .find(|row| row.width() > header.width() && is_number(row.cell(header.width())))
    {
        return fault(
            row.line,
            format!(
                "this row has {} cells and the header {}: name every column, and quote cells that hold the separator",
                row.width(),
                header.width()
            ),
        );
    }
    let is_total = |cell: &str| {
        TOTALS.iter().any(|word| cell.trim_end_matches(':').eq_ignore_ascii_case(word))
    };
    if let Some(last) = rows.clone().next_back().filter(|row| row.cells().take(1).any(is_total)) {
        return fault(
            last.line,
            "this row looks like a total, not a city: delete it, or rename the city",
        );
    }
    let axes = &columns.coordinates;
    let cells =
        rows.clone().flat_map(|row| axes.iter().map(move |&axis| (row.line, row.cell(axis))));
    let decimal_comma = sheet.has_decimal_comma(cells, metric.is_geographic(), options)?;
    let (mut points, mut lines) = (Vec::new(), Vec::new());
    for row in rows {
        let mut point = [0.0; 3];
        for (value, &axis) in point.iter_mut().zip(axes) {
            *value = number::finite(row.cell(axis), decimal_comma, row.line)?;
        }
        points.push(point);
        lines.push(row.line);
    }
    let title = |&axis: &usize| header.map_or((axis + 1).to_string(), |row| quote(row.cell(axis)));
    let titles: Vec<_> = axes.iter().map(title).collect();
    let costs = match metric {
        Metric::Euclidean => "unrounded Euclidean distances".to_owned(),
        Metric::GreatCircle => "great-circle kilometres".to_owned(),
        other => other.to_string(),
    };
    let commas = if decimal_comma { " with decimal commas" } else { "" };
    let reading = format!("points{commas} in columns {}; {costs}", titles.join(", "));
    Ok((from_points(name, metric, &points, &lines)?, columns, reading))
}
