//! Rows of cells from nested values: lists, records, columns, GeoJSON and a router's table.

use super::literal::{Kind, Pairs, Value};
use crate::read::headings::{self, COST, LATITUDE, LONGITUDE, X, Y};
use crate::read::number::is_word;
use crate::read::sheet::Sheet;
use crate::read::text::{MAX_BYTES, TOO_LARGE};
use crate::read::{Fault, InstanceFile, Options, fault, quote, table};
use std::borrow::Cow;
use std::collections::HashMap;

/// A line, and its cells under their headings.
type Record = (usize, Vec<(String, String)>);

pub(in crate::read) fn read(
    name: &str,
    root: &Value,
    options: &Options,
) -> Result<InstanceFile, Fault> {
    let (mut options, mut notes, mut value, mut key) = (options.clone(), vec![], root, None);
    while let Some(inner) = descend(value, &mut options, &mut notes)? {
        (key, value) = (Some(&inner.0), &inner.1);
    }
    let mut sheet = match &value.kind {
        _ if value.get("type").and_then(Value::atom).is_some()
            && value.get("features").or(value.get("coordinates")).is_some() =>
        {
            geojson(value)?
        }
        Kind::Map(pairs) => match value.get("columns").zip(value.get("data")) {
            Some((columns, data)) => {
                lists([columns].into_iter().chain(data.items()).map(|row| (None, row)))?
            }
            None if are_columns(pairs) => columns(pairs)?,
            None => rows(pairs.iter().map(|(key, row)| (Some(&**key), row)))?,
        },
        _ => rows(value.items().iter().map(|row| (None, row)))?,
    };
    if let Some(key) = key {
        sheet.origin = format!("{} under {}:", sheet.origin.trim_end_matches(':'), quote(key));
        sheet.holds_costs = COST.is_suggested_by(key);
    }
    let mut file = table::read(name, sheet, &options)?;
    file.notes.splice(0..0, notes);
    Ok(file)
}

impl Value<'_> {
    /// A list of atoms, such as `[52.4, 4.9]`, makes one cell.
    fn cell(&self) -> String {
        let list = || self.items().iter().filter_map(Self::atom).collect::<Vec<_>>().join(", ");
        self.atom().map_or_else(list, str::to_owned)
    }

    /// Adds a record's cells. Those of a record within it get headings such as `location.lat`.
    fn flatten(&self, prefix: &str, cells: &mut Vec<(String, String)>) {
        for (key, value) in self.pairs() {
            // Without a limit, a long key would be copied for every value under it.
            let heading: String = prefix.chars().take(100).chain(key.chars()).collect();
            match value.kind {
                Kind::Map(_) => value.flatten(&format!("{heading}."), cells),
                _ => cells.push((heading, value.cell())),
            }
        }
    }
}

/// The entry that holds the table, if `value` only wraps one.
fn descend<'v, 'a>(
    value: &'v Value<'a>,
    options: &mut Options,
    notes: &mut Vec<String>,
) -> Result<Option<&'v (Cow<'a, str>, Value<'a>)>, Fault> {
    let is_table = |value: &Value| {
        let is_nested =
            value.children().next().is_some() && value.children().all(|row| row.atom().is_none());
        is_nested || value.get("features").is_some()
    };
    let tables: Vec<_> = value.pairs().iter().filter(|pair| is_table(&pair.1)).collect();
    let is_known = ["features", "columns", "type"].iter().any(|key| value.get(key).is_some())
        && ["features", "data", "coordinates"].iter().any(|key| value.get(key).is_some())
        && value.get("type").is_none_or(|kind| {
            ["FeatureCollection", "MultiPoint", "LineString"].contains(&&*kind.cell())
        });
    if tables.is_empty() || is_known {
        return Ok(None);
    }
    // A router's table is a matrix of one set of places only if it goes from them to themselves.
    let places = |key| {
        value
            .get(key)
            .map(|list| list.children().map(|place| place.get("location").map(Value::cell)))
    };
    if places("sources").zip(places("destinations")).is_some_and(|(from, to)| !from.eq(to)) {
        return fault(
            value.line,
            "the sources are not the destinations: ask for a table of all places to all",
        );
    }
    if let [wanted] = &options.columns[..]
        && let Some(&table) = tables.iter().find(|table| table.0 == *wanted)
    {
        options.columns.clear();
        return Ok(Some(table));
    }
    let costs: Vec<_> =
        tables.iter().copied().filter(|table| COST.is_suggested_by(&table.0)).collect();
    let is_rows =
        |table: &&(Cow<str>, Value)| table.1.children().count() > 2 || table.1.pairs().is_empty();
    let taken = match (&tables[..], &costs[..]) {
        (&[only], _) => return Ok(Some(only)),
        (_, &[first, ..]) => {
            costs.iter().copied().find(|table| table.0 == "durations").unwrap_or(first)
        }
        _ if !tables.iter().any(is_rows) => return Ok(None),
        _ => {
            let keys: Vec<_> = tables.iter().take(10).map(|table| quote(&table.0)).collect();
            return fault(
                value.line,
                format!("there are tables under {}: choose one with ⟨columns⟩", keys.join(", ")),
            );
        }
    };
    let is_rival = |key: &str| {
        key != taken.0 && !["sources", "destinations", "fallback_speed_cells"].contains(&key)
    };
    notes.extend(tables.iter().filter(|table| is_rival(&table.0)).take(10).map(|(key, _)| {
        format!("{} was read, not {}: for that, use ⟨columns={key}⟩", quote(&taken.0), quote(key))
    }));
    Ok(Some(taken))
}

/// `{"x": […], "y": […]}`.
fn are_columns(pairs: &Pairs) -> bool {
    let has = |kind: &headings::Kind| {
        pairs.iter().any(|(key, value)| value.atom().is_none() && kind.is_suggested_by(key))
    };
    pairs.len() <= 100
        && (has(&X) && has(&Y)
            || has(&LATITUDE) && has(&LONGITUDE)
            || has(&headings::FROM) && has(&headings::TO) && has(&COST))
}

fn columns(pairs: &Pairs) -> Result<Sheet, Fault> {
    let mut records: Vec<Record> = vec![];
    for (heading, column) in pairs {
        for (index, cell) in column.children().enumerate() {
            records.extend((index == records.len()).then(|| (cell.line, vec![])));
            records[index].1.push((heading.chars().take(100).collect(), cell.cell()));
        }
    }
    tabulate("columns:", records)
}

/// Lists or records, each of which may have a key as its label.
fn rows<'v>(
    rows: impl Iterator<Item = (Option<&'v str>, &'v Value<'v>)> + Clone,
) -> Result<Sheet, Fault> {
    if !rows.clone().any(|(_, row)| matches!(row.kind, Kind::Map(_))) {
        let mut sheet = lists(rows)?;
        sheet.starts_with_data = true;
        return Ok(sheet);
    }
    let record = |(label, row): (Option<&str>, &Value)| {
        let mut cells: Vec<_> =
            label.map(|label| (String::new(), label.to_owned())).into_iter().collect();
        row.flatten("", &mut cells);
        match cells.is_empty() {
            true => fault(row.line, "this is no record like the others: correct it"),
            false => Ok((row.line, cells)),
        }
    };
    tabulate("records:", rows.map(record).collect::<Result<_, _>>()?)
}

fn lists<'v>(rows: impl Iterator<Item = (Option<&'v str>, &'v Value<'v>)>) -> Result<Sheet, Fault> {
    let mut sheet = Sheet::new("lists:");
    for (label, row) in rows {
        // `("Ely", (3, 4))` is one row, but a list of several points is not.
        let inner = row.items().iter().filter(|cell| cell.atom().is_none());
        let cells = row.items().iter().flat_map(|cell| match cell.atom() {
            Some(_) => std::slice::from_ref(cell),
            None => cell.items(),
        });
        if row.items().is_empty()
            || inner.count() > 1
            || cells.clone().any(|cell| cell.atom().is_none())
        {
            let found = row.atom().filter(|atom| is_word(atom)).map_or("this".to_owned(), quote);
            return fault(
                row.line,
                format!(
                    "{found} is no row of a table: give a list of points such as [[0, 0], [3, 4]], or of a matrix's rows"
                ),
            );
        }
        sheet.push(row.line, label.into_iter().chain(cells.filter_map(Value::atom)).map(str::trim));
    }
    Ok(sheet)
}

fn tabulate(origin: &str, records: Vec<Record>) -> Result<Sheet, Fault> {
    let (mut header, mut places) = (vec![], HashMap::new());
    for (heading, _) in records.iter().flat_map(|record| &record.1) {
        places.entry(heading.as_str()).or_insert_with(|| {
            header.push(heading.as_str());
            header.len() - 1
        });
    }
    if (header.len() as u64).saturating_mul(records.len() as u64) > MAX_BYTES / 2 {
        return Err(Fault::new(format!("as a table, {TOO_LARGE}")));
    }
    let mut sheet = Sheet::new(origin);
    sheet.push(records.first().map_or(1, |first| first.0), header.iter().copied());
    for (line, cells) in &records {
        let mut row = vec![""; header.len()];
        cells.iter().for_each(|(heading, cell)| row[places[heading.as_str()]] = cell.trim());
        sheet.push(*line, row);
    }
    Ok(sheet)
}

/// Positions are longitude first, unless the file names a projection.
fn geojson(root: &Value) -> Result<Sheet, Fault> {
    let system = root.get("crs").and_then(|crs| crs.get("properties")?.get("name")?.atom());
    let in_degrees = system.is_none_or(|name| {
        ["CRS84", "4326", "4269", "4258"].iter().any(|code| name.ends_with(code))
    });
    let axes = if in_degrees { ["longitude", "latitude"] } else { ["x", "y"] };
    let mut records = vec![];
    for feature in root.get("features").map_or(std::slice::from_ref(root), Value::items) {
        let geometry = feature.get("geometry").unwrap_or(feature);
        let kind = geometry.get("type").map_or("null".into(), Value::cell);
        let positions = match (kind.as_str(), geometry.get("coordinates")) {
            ("Point", Some(position)) => std::slice::from_ref(position),
            ("MultiPoint", Some(positions)) => positions.items(),
            _ => {
                return fault(
                    geometry.line,
                    format!("this geometry is {}: keep only points", quote(&kind)),
                );
            }
        };
        for (index, position) in positions.iter().enumerate() {
            let mut cells = vec![];
            if let Some(properties) = feature.get("properties").filter(|_| index == 0) {
                properties.flatten("", &mut cells);
            }
            cells.retain(|(heading, _)| {
                ![X, Y, headings::Z, LATITUDE, LONGITUDE].iter().any(|kind| kind.is(heading))
            });
            let value =
                |axis: usize| position.items().get(axis).map(Value::cell).unwrap_or_default();
            cells.extend([0, 1].map(|axis| (axes[axis].to_owned(), value(axis))));
            records.push((position.line, cells));
        }
    }
    tabulate("GeoJSON", records)
}
