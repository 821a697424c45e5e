//! Rows of cells from nested values: lists, records, columns, GeoJSON and a router's table.

use super::literal::{Kind, Pairs, Value};
use super::records::{LONGEST_KEY, Record, geojson, is_geojson, tabulate};
use crate::read::headings::{self, COST, LATITUDE, LONGITUDE, X, Y};
use crate::read::number::{is_number, is_word};
use crate::read::sheet::Sheet;
use crate::read::{Fault, InstanceFile, Options, fault, quote, scope, table};
use std::borrow::Cow;

/// How many keys the messages about one file name.
const MOST_KEYS_LISTED: usize = 10;
/// A map with more keys than this is taken as rows, whatever the keys are called.
const MOST_COLUMNS: usize = 100;

pub(in crate::read) fn read(
    name: &str,
    root: &Value,
    options: &Options,
) -> Result<InstanceFile, Fault> {
    let (mut options, mut notes, mut value, mut key) = (options.clone(), vec![], root, None);
    // The table may lie several keys deep. `wrapper` is the map that holds it, under `key`.
    let mut wrapper = root;
    while let Some(inner) = descend(value, &mut options, &mut notes)? {
        (wrapper, key, value) = (value, Some(&inner.0), &inner.1);
    }
    let mut sheet = match &value.kind {
        _ if is_geojson(value) => geojson(value)?,
        Kind::Map(pairs) => match value.get("columns").zip(value.get("data")) {
            // pandas writes this with orient="split".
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
        let directed = wrapper.get("directed").and_then(Value::atom);
        sheet.is_directed = directed.is_some_and(|flag| flag.eq_ignore_ascii_case("true"));
    }
    let mut file = table::read(name, sheet, &options)?;
    if file.instance.metric().is_some() {
        if let Some(key) = key {
            notes.extend(stray_points(wrapper, key));
        }
    } else if let Some(nodes) =
        wrapper.get("nodes").filter(|nodes| nodes.items().len() > file.instance.cities())
    {
        let (listed, joined) = (nodes.items().len(), file.instance.cities());
        let cause = format!("there are {listed} nodes, but only {joined} have an edge");
        return fault(nodes.line, format!("{cause}: join the others, or remove them"));
    } else if !file.instance.is_symmetric()
        && value.pairs().iter().any(|row| !row.1.pairs().is_empty())
    {
        notes.push("the costs were read as {from: {to: cost}}: pandas writes that only with orient=\"index\"".into());
    }
    if key.is_some() {
        if file.instance.metric().is_none() && file.source.names.is_empty() {
            file.source.names = names_beside(wrapper, file.instance.cities()).unwrap_or_default();
        }
        let beside = root.pairs().iter().map(|pair| &pair.0).filter(|&other| Some(other) != key);
        notes.extend(scope::note(beside.map(|other| &**other)));
    }
    file.notes.splice(0..0, notes);
    Ok(file)
}

/// The only list beside a matrix that has a word for each city.
fn names_beside(wrapper: &Value, cities: usize) -> Option<Vec<String>> {
    let are_names = |list: &&Value| {
        list.items().len() == cities && list.items().iter().all(|n| n.atom().is_some_and(is_word))
    };
    match wrapper.children().filter(are_names).collect::<Vec<_>>()[..] {
        [list] => Some(list.items().iter().map(Value::cell).collect()),
        _ => None,
    }
}

/// A note for each entry beside the table under `taken` that may be a point, such as a depot.
fn stray_points<'v>(wrapper: &'v Value, taken: &'v str) -> impl Iterator<Item = String> {
    let numbers = |value: &Value| {
        let inner = value.children().flat_map(Value::children);
        value.children().chain(inner).filter_map(Value::atom).filter(|atom| is_number(atom)).count()
    };
    let is_row = |value: &Value| value.children().any(|cell| cell.atom().is_some());
    let strays = wrapper
        .pairs()
        .iter()
        .filter(move |(_, value)| is_row(value) && numbers(value) >= 2 && value.items().len() <= 3);
    strays.filter(move |(key, _)| key != taken).take(MOST_KEYS_LISTED).map(move |(key, _)| {
        format!("{} was left out: if it is a city, put it under {}", quote(key), quote(taken))
    })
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
        is_nested || is_geojson(value)
    };
    let tables: Vec<_> = value.pairs().iter().filter(|pair| is_table(&pair.1)).collect();
    let is_known = is_geojson(value) || value.get("columns").and(value.get("data")).is_some();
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
            "the table's sources and destinations differ: ask for the costs from every place to every other",
        );
    }
    if let [wanted] = &options.columns[..]
        && let Some(&table) = tables.iter().find(|table| table.0 == *wanted)
    {
        options.columns.clear();
        return Ok(Some(table));
    }
    let is_square = |table: &Value| {
        let rows = table.children().count();
        table.children().all(|row| row.children().count() == rows)
    };
    let costs: Vec<_> = tables
        .iter()
        .copied()
        .filter(|table| COST.is_suggested_by(&table.0) && is_square(&table.1))
        .collect();
    let is_rows =
        |table: &&(Cow<str>, Value)| table.1.children().count() > 2 || table.1.pairs().is_empty();
    let taken = match (&tables[..], &costs[..]) {
        (&[only], _) => return Ok(Some(only)),
        (_, &[first, ..]) => {
            costs.iter().copied().find(|table| table.0 == "durations").unwrap_or(first)
        }
        _ if !tables.iter().any(is_rows) => return Ok(None),
        _ => {
            let keys: Vec<_> =
                tables.iter().take(MOST_KEYS_LISTED).map(|table| quote(&table.0)).collect();
            return fault(
                value.line,
                format!("there are tables under {}: choose one with ⟨columns⟩", keys.join(", ")),
            );
        }
    };
    // OSRM puts these three beside the table that was asked for.
    let is_rival = |key: &str| {
        key != taken.0 && !["sources", "destinations", "fallback_speed_cells"].contains(&key)
    };
    notes.extend(tables.iter().filter(|table| is_rival(&table.0)).take(MOST_KEYS_LISTED).map(
        |(key, _)| {
            format!(
                "{} was read, not {}: to read that instead, use ⟨columns={key}⟩",
                quote(&taken.0),
                quote(key)
            )
        },
    ));
    Ok(Some(taken))
}

/// Whether each key heads a column, as in `{"x": […], "y": […]}`.
fn are_columns(pairs: &Pairs) -> bool {
    let has = |kind: &headings::Kind| {
        pairs.iter().any(|(key, value)| value.atom().is_none() && kind.is_suggested_by(key))
    };
    let forms: [&[headings::Kind]; 3] =
        [&[X, Y], &[LATITUDE, LONGITUDE], &[headings::FROM, headings::TO, COST]];
    pairs.len() <= MOST_COLUMNS && forms.iter().any(|kinds| kinds.iter().all(has))
}

fn columns(pairs: &Pairs) -> Result<Sheet, Fault> {
    let mut records: Vec<Record> = vec![];
    for (heading, column) in pairs {
        for (index, cell) in column.children().enumerate() {
            if index == records.len() {
                records.push((cell.line, vec![]));
            }
            records[index].1.push((heading.chars().take(LONGEST_KEY).collect(), cell.cell()));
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
        if cells.is_empty() {
            return fault(row.line, "this entry is not a record like the others: correct it");
        }
        Ok((row.line, cells))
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
        let is_flat = inner.count() <= 1 && cells.clone().all(|cell| cell.atom().is_some());
        if !matches!(row.kind, Kind::List(_)) || !is_flat {
            let found = row.atom().filter(|atom| is_word(atom)).map_or("this".to_owned(), quote);
            return fault(
                row.line,
                format!(
                    "{found} is not a row of a table: give a list of points such as [[0, 0], [3, 4]], or of a matrix's rows"
                ),
            );
        }
        sheet.push(row.line, label.into_iter().chain(cells.filter_map(Value::atom)).map(str::trim));
    }
    Ok(sheet)
}
