//! Reads points from known columns, and settles whether they are on a plane or on the Earth.

use super::columns::{Columns, Meaning};
use super::head::{Found, Table};
use crate::Metric;
use crate::metric::Point;
use crate::read::coordinates::{self, is_on_earth};
use crate::read::file::check_unique;
use crate::read::headings::{self, LATITUDE, LONGITUDE_FIRST, RADIANS, TOTAL};
use crate::read::number::{self, is_number};
use crate::read::{Fault, fault, quote};

/// The metric, and which coordinate is the latitude if it needs one.
struct Frame {
    metric: Metric,
    is_longitude_first: bool,
}

pub(super) fn read(table: &Table, columns: Columns) -> Result<Found, Fault> {
    let (sheet, options) = (table.sheet, table.options);
    let Columns { header, first_row, ref coordinates, .. } = columns;
    if let Some(metric) = options.metric.filter(|metric| metric.needs_z() && coordinates.len() < 3)
    {
        return Err(Fault::new(format!(
            "{metric} needs three coordinates: name them with ⟨columns⟩"
        )));
    }
    check_rows(table, &columns)?;
    let in_degrees = options.metric.map_or(
        matches!(columns.meaning, Meaning::Degrees | Meaning::LikelyDegrees),
        Metric::is_geographic,
    );
    let cells = sheet
        .rows(first_row)
        .flat_map(|row| coordinates.iter().map(move |&c| (row.line, row.cell(c))));
    let decimal_comma = coordinates.len() > 1 && table.has_decimal_comma(cells, in_degrees)?;
    let mut points = parse(table, &columns, decimal_comma)?;

    let heading = |axis: usize| header.map_or("", |row| sheet.row(row).cell(coordinates[axis]));
    let Frame { metric, is_longitude_first } = match coordinates[..] {
        [column] => frame_of_cells(table, heading(0), sheet.row(first_row).cell(column), &points),
        _ => frame_of_columns(table, columns.meaning, &points),
    };
    if metric.is_geographic() && is_longitude_first {
        points.iter_mut().for_each(|point| point.swap(0, 1));
    }
    let in_radians = metric.is_geographic() && RADIANS.is_suggested_by(heading(0));
    if in_radians {
        points.iter_mut().for_each(|point| *point = point.map(f64::to_degrees));
    }
    let line_of = |city| sheet.row(first_row + city).line;
    let mut file = coordinates::build(table.name, metric, &points, line_of, options)?;
    if let Some(id) = columns.id {
        file.source.ids = sheet.column(id, first_row).filter_map(number::whole).collect();
        check_unique(
            &file.source.ids,
            line_of,
            ", or use ⟨columns⟩ if these are points without ids",
        )?;
    }

    let title =
        |axis: usize| header.map_or((coordinates[axis] + 1).to_string(), |_| quote(heading(axis)));
    let titles: Vec<_> = (0..coordinates.len()).map(title).collect();
    let costs = coordinates::describe(metric);
    let commas = if decimal_comma { " with decimal commas" } else { "" };
    let plural = if titles.len() > 1 { "s" } else { "" };
    file.reading = format!("points{commas} in column{plural} {}; {costs}", titles.join(", "));
    if metric.is_geographic() && (columns.meaning != Meaning::Degrees || in_radians) {
        let unit = if in_radians { ", in radians" } else { "" };
        let latitude = match &titles[..] {
            [only] if is_longitude_first => format!("the second number in column {only}"),
            [only] => format!("the first number in column {only}"),
            _ => format!("column {}", titles[usize::from(is_longitude_first)]),
        };
        let mend = match columns.meaning {
            _ if options.metric.is_none() => "; for a plane, use ⟨metric=EUCLIDEAN⟩".to_owned(),
            Meaning::Plane | Meaning::Unknown if titles.len() == 2 => {
                let [taken, other] = [is_longitude_first, !is_longitude_first]
                    .map(|second| coordinates[usize::from(second)] + 1);
                format!("; for the other way round, use ⟨columns={other},{taken}⟩")
            }
            _ => String::new(),
        };
        file.notes.push(format!("{latitude} was taken as latitude{unit}{mend}"));
    } else if options.metric.is_none() && !metric.is_geographic() {
        file.notes.extend(doubt_plane(columns.meaning, &points).map(String::from));
    }
    file.notes.extend(columns.notes);
    Ok(Found { file, header, first_row, name_column: columns.name })
}

fn check_rows(table: &Table, columns: &Columns) -> Result<(), Fault> {
    let mut rows = table.sheet.rows(columns.first_row);
    // An unquoted decimal comma, or a name with a separator in it, shifts the cells after it.
    if let Some(width) = columns.header.map(|header| table.sheet.row(header).width())
        && let Some(row) =
            rows.clone().find(|row| row.width() > width && is_number(row.cell(width)))
    {
        return fault(
            row.line,
            format!(
                "this row has {} cells and the header {width}: name every column, and quote cells \
                 that hold the separator",
                row.width()
            ),
        );
    }
    match rows.next_back().filter(|row| TOTAL.is(row.cell(0))) {
        Some(last) => fault(
            last.line,
            format!(
                "{} looks like a total, not a city: delete the row, or rename the city",
                quote(last.cell(0))
            ),
        ),
        None => Ok(()),
    }
}

fn parse(table: &Table, columns: &Columns, decimal_comma: bool) -> Result<Vec<Point>, Fault> {
    let mut points = Vec::with_capacity(table.sheet.len() - columns.first_row);
    for row in table.sheet.rows(columns.first_row) {
        let mut point = [0.0; 3];
        if let [column] = columns.coordinates[..] {
            let Some(pair) = number::pair(row.cell(column)) else {
                let cell = quote(row.cell(column));
                return fault(
                    row.line,
                    format!("{cell} is not a point like the others: correct it"),
                );
            };
            point[..2].copy_from_slice(&pair);
        } else {
            for (value, &axis) in point.iter_mut().zip(&columns.coordinates) {
                *value = number::finite(row.cell(axis), decimal_comma, row.line)?;
            }
        }
        points.push(point);
    }
    Ok(points)
}

/// Whether most points are on Earth with this axis as latitude. The others are then typing errors.
fn is_latitude(axis: usize, points: &[Point]) -> bool {
    2 * points.iter().filter(|point| is_on_earth(point[axis], point[1 - axis])).count()
        > points.len()
}

fn all_are_latitudes(axis: usize, points: &[Point]) -> bool {
    points.iter().all(|point| is_on_earth(point[axis], point[1 - axis]))
}

fn frame_of_columns(table: &Table, meaning: Meaning, points: &[Point]) -> Frame {
    let metric = table.options.metric.unwrap_or_else(|| match meaning {
        Meaning::Degrees => Metric::GreatCircle,
        Meaning::LikelyDegrees if is_latitude(0, points) => Metric::GreatCircle,
        _ => Metric::Euclidean,
    });
    // Maps put the longitude in x. TSPLIB's own metrics, and the user's own order, do not.
    let is_longitude_first = meaning == Meaning::Plane
        && metric == Metric::GreatCircle
        && table.options.columns.is_empty()
        && (all_are_latitudes(1, points) || !all_are_latitudes(0, points));
    Frame { metric, is_longitude_first }
}

fn frame_of_cells(table: &Table, heading: &str, cell: &str, points: &[Point]) -> Frame {
    let plain = headings::plain(heading);
    let is_said_second = number::wkt_point(cell).is_some()
        || LONGITUDE_FIRST.iter().any(|start| plain.starts_with(start));
    let is_said_first =
        !is_said_second && (plain.starts_with("lat") || LATITUDE.is_suggested_by(heading));
    let is_longitude_first = is_said_second
        || !is_said_first && !all_are_latitudes(0, points) && all_are_latitudes(1, points);
    let values = || points.iter().flat_map(|point| &point[..2]);
    let look_like_degrees = plain != "xy"
        && all_are_latitudes(usize::from(is_longitude_first), points)
        && values().any(|value| value.fract() != 0.0)
        && values().any(|value| !(0.0..=1.0).contains(value));
    let own =
        if is_said_first || look_like_degrees { Metric::GreatCircle } else { Metric::Euclidean };
    Frame { metric: table.options.metric.unwrap_or(own), is_longitude_first }
}

/// Degrees are given to many decimals, and lie close together for their distance from the origin.
fn doubt_plane(meaning: Meaning, points: &[Point]) -> Option<&'static str> {
    if meaning == Meaning::LikelyDegrees {
        return Some(
            "the headings suggest degrees, but the values are not on Earth: they were taken as x and y",
        );
    }
    let is_precise = |value: &f64| (value * 100.0 - (value * 100.0).round()).abs() > 1e-6;
    let is_remote = |axis: usize| {
        let (low, high) = crate::kd_tree::bounds(points.iter().copied());
        let nearest = low[axis].abs().min(high[axis].abs());
        nearest > (high[axis] - low[axis]).max(10.0)
    };
    let look_like_degrees = points.len() > 2
        && (all_are_latitudes(0, points) || all_are_latitudes(1, points))
        && points.iter().all(|point| point[2] == 0.0)
        && points.iter().flatten().any(is_precise)
        && (is_remote(0) || is_remote(1));
    look_like_degrees.then_some(
        "the coordinates were taken as a plane's: if they are degrees, use ⟨metric=GREAT_CIRCLE⟩",
    )
}
