//! Finds a table's header, and which columns hold coordinates, ids and names.

use super::number::is_number;
use super::sheet::{Row, Sheet};
use super::{Fault, fault, quote};

/// How far down a header or a title may stand.
pub(super) const HEAD_ROWS: usize = 30;
const X: &[&str] = &["x", "xcoord", "xcoordinate", "coordx", "easting"];
const Y: &[&str] = &["y", "ycoord", "ycoordinate", "coordy", "northing"];
const Z: &[&str] = &["z", "zcoord", "zcoordinate", "coordz"];
const LATITUDE: &[&str] = &["lat", "latitude"];
const LONGITUDE: &[&str] = &["lon", "lng", "long", "longitude"];
const ID: &[&str] = &["id", "node", "index", "nodeid", "cityid", ""];
const NAME: &[&str] = &["name", "city", "town", "place", "label"];

#[derive(Clone, Debug, Default)]
pub(super) struct Columns {
    pub(super) header: Option<usize>,
    pub(super) first_row: usize,
    pub(super) coordinates: Vec<usize>,
    pub(super) geographic: bool,
    pub(super) id: Option<usize>,
    pub(super) name: Option<usize>,
}

/// A heading without its case, punctuation or unit: `X (km)` is `x`.
fn plain(heading: &str) -> String {
    let name = heading.split(['(', '[']).next().unwrap_or_default();
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn named(row: Row, names: &[&str]) -> Vec<usize> {
    (0..row.width()).filter(|&column| names.contains(&plain(row.cell(column)).as_str())).collect()
}

fn choose_by_flag<T>(line: usize, cause: &str) -> Result<T, Fault> {
    fault(line, format!("{cause}: choose the coordinates by name or number, as in --columns 2,3"))
}

impl Columns {
    /// The columns that a header names as coordinates, or that `wanted` names in a header.
    pub(super) fn from_header(sheet: &Sheet, wanted: &[String]) -> Result<Option<Self>, Fault> {
        for (index, row) in sheet.rows(0).take(HEAD_ROWS).enumerate() {
            let coordinates = if wanted.is_empty() {
                let [x, y, z, latitude, longitude] =
                    [X, Y, Z, LATITUDE, LONGITUDE].map(|n| named(row, n));
                let has_pair = |a: &[usize], b: &[usize]| !a.is_empty() && !b.is_empty();
                let axes = match (has_pair(&x, &y), has_pair(&latitude, &longitude)) {
                    (true, true) => {
                        return choose_by_flag(
                            row.line,
                            "there are both x, y and latitude, longitude",
                        );
                    }
                    (true, false) => [x, y, z],
                    (false, true) => [latitude, longitude, vec![]],
                    (false, false) => continue,
                };
                if axes.iter().any(|axis| axis.len() > 1) {
                    return choose_by_flag(row.line, "two columns have the same coordinate's name");
                }
                axes.concat()
            } else {
                let find = |name: &String| {
                    row.cells().position(|cell| cell.to_lowercase() == name.to_lowercase())
                };
                let found: Option<Vec<_>> = wanted.iter().map(find).collect();
                match found {
                    Some(found) if !wanted.iter().all(|name| is_number(name)) => found,
                    _ => continue,
                }
            };
            return Ok(Some(Self::complete(sheet, Some(index), index + 1, coordinates)));
        }
        Ok(None)
    }

    /// The columns of a table whose data start at `first_row`, from their content or numbers.
    pub(super) fn from_data(
        sheet: &Sheet,
        first_row: usize,
        wanted: &[String],
    ) -> Result<Self, Fault> {
        let row = sheet.row(first_row);
        let header =
            first_row.checked_sub(1).filter(|&above| sheet.row(above).width() >= row.width());
        let by_number = |text: &String| match text.parse::<usize>() {
            Ok(number) if (1..=row.width()).contains(&number) => Ok(number - 1),
            _ => {
                let known: Vec<_> =
                    sheet.row(header.unwrap_or(first_row)).cells().take(20).map(quote).collect();
                choose_by_flag(
                    row.line,
                    &format!("there is no column {} among {}", quote(text), known.join(", ")),
                )
            }
        };
        if !wanted.is_empty() {
            let coordinates = wanted.iter().map(by_number).collect::<Result<_, _>>()?;
            return Ok(Self::complete(sheet, header, first_row, coordinates));
        }
        let sample = sheet.rows(first_row).take(HEAD_ROWS);
        let width = sample.clone().map(Row::width).max().unwrap_or(0);
        let is_numeric = |&column: &usize| {
            2 * sample.clone().filter(|r| is_number(r.cell(column))).count()
                >= sample.clone().count()
        };
        let numeric: Vec<_> = (0..width).filter(is_numeric).take(4).collect();
        let has_ids =
            |column| sheet.rows(first_row).all(|row| row.cell(column).parse::<u64>().is_ok());
        let named_id = |column| {
            header.is_none_or(|h| {
                named(sheet.row(h), &[ID, NAME, &["no", "nr"]].concat()).contains(&column)
            })
        };
        let (id, coordinates) = match numeric[..] {
            [x, y] => (None, vec![x, y]),
            [0, x, y] if has_ids(0) && named_id(0) => (Some(0), vec![x, y]),
            _ => {
                return choose_by_flag(
                    row.line,
                    "no header names x and y, or lat and lon, and the rows are not `x y` or `id x y`",
                );
            }
        };
        // Without names, a row of another shape would be read from the wrong columns.
        if let Some(odd) = sheet.rows(first_row).find(|other| other.numbers() > numeric.len()) {
            let (found, expected) = (odd.numbers(), numeric.len());
            return fault(
                odd.line,
                format!(
                    "this row has {found} numbers and the others {expected}: make the rows alike, or pass --columns"
                ),
            );
        }
        let columns = Self::complete(sheet, header, first_row, coordinates);
        Ok(Self { id: id.or(columns.id), ..columns })
    }

    /// Adds what follows from the coordinates' columns: their kind, the ids and the names.
    fn complete(
        sheet: &Sheet,
        header: Option<usize>,
        first_row: usize,
        mut coordinates: Vec<usize>,
    ) -> Self {
        let heading = |names| header.map_or(vec![], |header| named(sheet.row(header), names));
        let free = |column: &usize| !coordinates.contains(column);
        let is_whole =
            |&column: &usize| sheet.rows(first_row).all(|r| r.cell(column).parse::<u64>().is_ok());
        let id = heading(ID).into_iter().filter(free).find(is_whole);
        let first = sheet.rows(first_row).next();
        let is_text = |&column: &usize| {
            first.is_some_and(|r| !r.cell(column).is_empty() && !is_number(r.cell(column)))
        };
        let texts = (0..first.map_or(0, Row::width)).filter(is_text);
        let name = heading(NAME).into_iter().chain(texts).find(free);

        let (latitude, longitude) = (heading(LATITUDE), heading(LONGITUDE));
        let is_pair = |a: usize, b: usize| latitude.contains(&a) && longitude.contains(&b);
        if matches!(coordinates[..], [a, b] if is_pair(b, a)) {
            coordinates.reverse();
        }
        let geographic = matches!(coordinates[..], [a, b] if is_pair(a, b));
        Self { header, first_row, coordinates, geographic, id, name }
    }
}
