//! The cells of a table that is not an instance, for `tsp-audit`. Not part of the public interface.

use super::range::Cells;
use super::{Options, ReadError, separator, sheet, text};
use std::ops::Range;

/// Parses a number, given its decimal mark. The other mark may separate thousands.
pub fn number(cell: &str, decimal_comma: bool) -> Option<f64> {
    super::number::parse(cell, decimal_comma)
}

/// A row that is not empty.
#[derive(Clone, Debug)]
pub struct Row {
    /// Its line, from 1.
    pub line: usize,
    pub cells: Vec<String>,
}

/// A sheet of a workbook.
#[derive(Clone, Debug)]
pub struct Sheet {
    pub title: String,
    pub rows: Vec<Row>,
}

fn rows(sheet: &sheet::Sheet) -> Vec<Row> {
    let owned = |row: sheet::Row| Row {
        line: row.line,
        cells: (0..row.written).map(|column| row.cell(column).to_owned()).collect(),
    };
    sheet.rows(0).map(owned).collect()
}

/// Splits text as CSV with this separator.
pub fn split(file: &str, text: &str, separator: u8) -> Result<Vec<Row>, ReadError> {
    let sheet = separator::split(text, Some(separator)).map_err(|fault| fault.in_file(file))?;
    Ok(rows(&sheet))
}

/// The chosen cells of the chosen sheets, or `None` if the file is not a workbook.
pub fn sheets(
    file: &str,
    bytes: &[u8],
    options: &Options,
) -> Result<Option<Vec<Sheet>>, ReadError> {
    let read = || {
        let bytes = text::unpack(bytes)?;
        #[cfg(feature = "workbooks")]
        if bytes.starts_with(b"PK\x03\x04") {
            let sheets = super::container::workbook::sheets(&bytes, options)?.into_iter();
            return Ok(Some(
                sheets.map(|(title, all)| Sheet { title, rows: rows(&all) }).collect(),
            ));
        }
        drop(bytes);
        options.refuse_sheet().map(|()| None)
    };
    read().map_err(|fault| fault.in_file(file))
}

/// The lines, from 1, and the columns, from 0, that the options choose in a text.
pub fn chosen(file: &str, options: &Options) -> Result<[Range<usize>; 2], ReadError> {
    let Cells { lines, columns } = Cells::chosen(options).map_err(|fault| fault.in_file(file))?;
    let first = lines.start.max(options.skip.unwrap_or(0).saturating_add(1));
    Ok([first..lines.end, columns])
}
