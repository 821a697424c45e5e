//! Tables that are cost matrices, with or without labels.

use super::columns::Columns;
use super::number::{self, is_number};
use super::sheet::{Row, Sheet};
use super::{Fault, Options, fault, quote};
use crate::instance::check_size;
use crate::{Instance, MAX_MATRIX_CITIES};

/// Where a matrix's costs and labels are.
pub(super) struct Layout {
    header: Option<usize>,
    first_row: usize,
    /// 1 if each row starts with a label.
    first_column: usize,
}

impl Layout {
    /// `Some` if the rows from `first_row` are a matrix. A small table that could as well be
    /// points is an error, unless `options` says which it is.
    pub(super) fn detect(
        sheet: &Sheet,
        first_row: usize,
        options: &Options,
    ) -> Result<Option<Self>, Fault> {
        if options.matrix == Some(false)
            || (options.matrix.is_none() && !options.columns.is_empty())
        {
            return Ok(None);
        }
        // The header may be numbers, which look like data; a first row may have a blank diagonal.
        let headers = first_row.saturating_sub(2)..=first_row;
        if let Some(header) = headers.into_iter().find(|&header| repeats_labels(sheet, header)) {
            return Ok(Some(Self { header: Some(header), first_row: header + 1, first_column: 1 }));
        }
        let top = sheet.row(first_row);
        let first_column = usize::from(sheet.rows(first_row).all(|row| !is_number(row.cell(0))));
        let (height, width) = (sheet.len() - first_row, top.width() - first_column);
        let header = first_row.checked_sub(1).filter(|&above| sheet.row(above).width() >= width);
        let layout = Self { header, first_row, first_column };
        let costs = |row: Row| row.numbers() + 1 >= width;
        let diagonal: Vec<_> = layout
            .rows(sheet)
            .enumerate()
            .map(|(i, row)| row.cell(i + first_column))
            .take(width)
            .collect();
        let is_blank = |cell: &&str| {
            number::parse(cell, true)
                .or(number::parse(cell, false))
                .is_none_or(|v| v == 0.0 || !v.is_finite())
        };
        let blank_diagonal = diagonal.iter().all(is_blank);
        let counts_up = |start| {
            layout.rows(sheet).zip(start..).all(|(row, id): (_, u64)| row.cell(0).parse() == Ok(id))
        };
        let has_ids = counts_up(0) || counts_up(1);

        let is_matrix = match options.matrix {
            Some(forced) => forced,
            // A matrix that has lost or gained a row still shows its diagonal.
            None if height != width => {
                width > 2 && height > 1 && blank_diagonal && !has_ids && height <= 2 * width
            }
            None if !layout.rows(sheet).all(costs) && !blank_diagonal => false,
            None => match (width, blank_diagonal, has_ids) {
                (2, false, _) | (3, false, true) => false,
                (3, true, false) | (4.., true, _) | (4.., _, false) => true,
                _ => {
                    return fault(
                        top.line,
                        format!(
                            "these {width} rows of {width} numbers may be points or a cost matrix: \
                     pass --layout points or --layout matrix"
                        ),
                    );
                }
            },
        };
        Ok(is_matrix.then_some(layout))
    }

    fn rows<'a>(&self, sheet: &'a Sheet) -> impl Iterator<Item = Row<'a>> + Clone + use<'a> {
        sheet.rows(self.first_row)
    }

    pub(super) fn read(
        &self,
        name: &str,
        sheet: &Sheet,
        options: &Options,
    ) -> Result<(Instance, Columns), Fault> {
        let cities = check_size(sheet.len() - self.first_row, MAX_MATRIX_CITIES)?;
        for (city, row) in self.rows(sheet).enumerate() {
            let width = row.width().saturating_sub(self.first_column);
            let ends_in_blank_diagonal = width + 1 == cities && city == width;
            if width != cities && !ends_in_blank_diagonal {
                return fault(
                    row.line,
                    format!(
                        "the matrix has {cities} rows, but this row has {width} costs: make it square, \
                     or pass --layout points"
                    ),
                );
            }
        }
        let cells = self.rows(sheet).enumerate().flat_map(|(from, row)| {
            (0..cities).map(move |to| {
                (row.line, if from == to { "0" } else { row.cell(to + self.first_column) })
            })
        });
        let decimal_comma = sheet.has_decimal_comma(cells.clone(), false, options)?;
        let costs = cells.map(|(line, cell)| number::finite(cell, decimal_comma, line));
        let costs: Vec<f64> = costs.collect::<Result<_, _>>()?;
        self.check_labels(sheet)?;
        let largest = (0..costs.len()).max_by(|&a, &b| costs[a].abs().total_cmp(&costs[b].abs()));
        let line = largest.map(|cell| sheet.row(self.first_row + cell / cities).line);
        let instance =
            Instance::from_matrix(name, costs).map_err(|e| Fault(line, e.to_string()))?;
        let name = (self.first_column == 1).then_some(0);
        let id = name.filter(|_| self.rows(sheet).all(|row| row.cell(0).parse::<u64>().is_ok()));
        Ok((
            instance,
            Columns {
                header: self.header,
                first_row: self.first_row,
                id,
                name,
                ..Columns::default()
            },
        ))
    }

    /// Columns that are labelled in another order than the rows would be misread.
    fn check_labels(&self, sheet: &Sheet) -> Result<(), Fault> {
        let Some(header) = self.header.filter(|_| self.first_column == 1) else { return Ok(()) };
        let top: Vec<_> = sheet.row(header).cells().collect();
        let top = &top[top.len().saturating_sub(sheet.len() - self.first_row)..];
        let misplaced =
            |(row, above): &(Row, &&str)| row.cell(0) != **above && top.contains(&row.cell(0));
        match self.rows(sheet).zip(top).find(misplaced) {
            Some((row, above)) => fault(
                row.line,
                format!(
                    "this row is {} but its column is {}: put rows and columns in the same order",
                    quote(row.cell(0)),
                    quote(above)
                ),
            ),
            None => Ok(()),
        }
    }

    /// The labels of a matrix that has them only above its columns.
    pub(super) fn has_labels_only_above(&self) -> bool {
        self.header.is_some() && self.first_column == 0
    }
}

/// Whether row `header` lists the labels that start the rows below it.
fn repeats_labels(sheet: &Sheet, header: usize) -> bool {
    let (top, cities) = (sheet.row(header), sheet.len() - header - 1);
    let Some(corner @ 0..=1) = top.width().checked_sub(cities) else { return false };
    // A symmetric matrix's first row repeats its first column too, but its corner is a number.
    cities > 1
        && (corner == 0 || !is_number(top.cell(0)))
        && sheet.row(header + 1).width() == cities + 1
        && sheet
            .rows(header + 1)
            .zip(top.cells().skip(corner))
            .all(|(row, label)| row.cell(0) == label)
}
