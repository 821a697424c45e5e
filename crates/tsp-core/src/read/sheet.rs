//! Splits text into rows of cells, finding the separator first.

use super::number::is_number;
use super::{Fault, fault};

/// How many lines from the end are looked at to find the separator. Titles stand at the top.
const SAMPLE_LINES: usize = 50;

/// Trimmed cells, held in one string. Empty rows and `#` comments are left out.
#[derive(Clone, Debug, Default)]
pub(super) struct Sheet {
    /// `None` for runs of blanks.
    pub(super) separator: Option<u8>,
    text: String,
    cell_ends: Vec<usize>,
    /// Each row's line, and the index of its first cell.
    rows: Vec<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub(super) line: usize,
    text: &'a str,
    start: usize,
    ends: &'a [usize],
}

impl<'a> Row<'a> {
    /// The number of cells, up to the last that is not empty.
    pub(super) fn width(self) -> usize {
        self.ends.len()
    }

    pub(super) fn cell(self, column: usize) -> &'a str {
        let Some(&end) = self.ends.get(column) else { return "" };
        &self.text[column.checked_sub(1).map_or(self.start, |before| self.ends[before])..end]
    }

    pub(super) fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    pub(super) fn numbers(self) -> usize {
        self.cells().filter(|cell| is_number(cell)).count()
    }
}

impl Sheet {
    pub(super) fn parse(text: &str) -> Result<Self, Fault> {
        let mut sample: Vec<_> =
            text.lines().rev().filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).collect();
        sample.reverse();
        let sample = sample.join("\n");
        // The separator that yields the most numbers and the fewest scraps wins. A comma comes
        // last among equals, since it may be a decimal mark.
        let score = |separator: &Option<u8>| {
            // The sample may start inside a quoted cell, or a quote may be left open.
            let unquoted = |_| Self::split(&sample.replace('"', ""), *separator);
            let Ok(sheet) = Self::split(&sample, *separator).or_else(unquoted) else { return 0 };
            let row_score = |row: Row| {
                let blank = |c: char| c.is_whitespace() && *separator == Some(b',');
                let torn = |cell: &str| {
                    let mut words = cell.split(|c| c == ';' || c == '\t' || blank(c));
                    words.clone().count() > 1 && words.all(is_number)
                };
                let dangling = |cell: &str| separator.is_none() && cell.ends_with([',', ';']);
                let clean = !row.cells().any(|cell| torn(cell) || dangling(cell));
                usize::from(row.width() > 1)
                    + 4 * usize::from(row.numbers() > 1) * (1 + usize::from(clean))
            };
            sheet.rows(0).map(row_score).sum()
        };
        let best = [None, Some(b','), Some(b'\t'), Some(b';')].into_iter().max_by_key(score);
        Self::split(text, best.flatten())
    }

    pub(super) fn split(text: &str, separator: Option<u8>) -> Result<Self, Fault> {
        let mut sheet = Self { separator, ..Self::default() };
        let Some(separator) = separator else {
            (1..)
                .zip(text.lines())
                .for_each(|(line, row)| sheet.push(line, row.split_whitespace()));
            return Ok(sheet);
        };
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut record = csv::StringRecord::new();
        loop {
            let (start, line) =
                (reader.position().byte() as usize, reader.position().line() as usize);
            let line = line + text.bytes().skip(start).take_while(|&byte| byte == b'\n').count();
            if !reader.read_record(&mut record).or_else(|error| fault(line, error.to_string()))? {
                return Ok(sheet);
            }
            // A quote that is never closed would swallow the rows below it.
            let swallowed = |row: &str| {
                row.split(separator as char).filter(|c| is_number(c.trim())).count() > 1
            };
            if record.iter().any(|cell| cell.lines().skip(1).any(swallowed)) {
                return fault(line, "a quoted cell runs on into the rows below: close its quote");
            }
            sheet.push(line, record.iter().map(str::trim));
        }
    }

    fn push<'a>(&mut self, line: usize, cells: impl Iterator<Item = &'a str>) {
        let (first, start) = (self.cell_ends.len(), self.text.len());
        let mut kept = first;
        for cell in cells {
            self.text.push_str(cell);
            self.cell_ends.push(self.text.len());
            kept = if cell.is_empty() { kept } else { self.cell_ends.len() };
        }
        self.cell_ends.truncate(kept);
        if kept == first {
            return;
        }
        self.rows.push((line, first));
        // `#1,3,4` is a city called #1, and `#,x,y` is a header.
        let row = self.row(self.rows.len() - 1);
        let is_prose = self.separator.is_none() || row.width() == 1;
        if row.cell(0).starts_with('#') && is_prose && (row.cell(0) == "#" || row.numbers() < 2) {
            self.rows.pop();
            self.cell_ends.truncate(first);
            self.text.truncate(start);
        }
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn row(&self, index: usize) -> Row<'_> {
        let (line, first) = self.rows[index];
        let end = self.rows.get(index + 1).map_or(self.cell_ends.len(), |next| next.1);
        let start = first.checked_sub(1).map_or(0, |before| self.cell_ends[before]);
        Row { line, text: &self.text, start, ends: &self.cell_ends[first..end] }
    }

    pub(super) fn rows(&self, from: usize) -> impl DoubleEndedIterator<Item = Row<'_>> + Clone {
        (from..self.len()).map(|index| self.row(index))
    }

    pub(super) fn describe(&self) -> &'static str {
        match self.separator {
            Some(b',') => "comma-separated",
            Some(b';') => "semicolon-separated",
            Some(_) => "tab-separated",
            None => "space-separated",
        }
    }
}
