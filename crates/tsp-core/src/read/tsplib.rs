//! TSPLIB files, as they are found in the wild.

use super::{
    Fault, InstanceFile, Options, check_unique, fault, from_points, number, quote, weights,
};
use crate::instance::check_size;
use crate::{City, MAX_CITIES, MAX_MATRIX_CITIES};

const KEYS: [&str; 10] = [
    "NAME",
    "TYPE",
    "COMMENT",
    "DIMENSION",
    "CAPACITY",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "EDGE_DATA_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
];
const SECTIONS: [&str; 5] = [
    "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION",
    "DISPLAY_DATA_SECTION",
    "FIXED_EDGES_SECTION",
    "TOUR_SECTION",
];

/// A file cut into keys and sections. Nothing is interpreted yet.
pub(super) struct Document<'a> {
    keys: Vec<(String, usize, &'a str)>,
    sections: Vec<Section<'a>>,
}

pub(super) struct Section<'a> {
    name: String,
    pub(super) line: usize,
    rows: Vec<(usize, &'a str)>,
}

impl<'a> Section<'a> {
    pub(super) fn words(&self) -> impl Iterator<Item = (usize, &'a str)> {
        self.rows
            .iter()
            .flat_map(|&(line, row)| row.split_whitespace().map(move |word| (line, word)))
    }
}

/// A line's leading keyword in capitals, and what follows it.
fn keyword(line: &str) -> Option<(String, &str)> {
    if !line.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    let end = line.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(line.len());
    let (word, rest) = (line[..end].to_ascii_uppercase(), line[end..].trim_start());
    let known = word == "EOF" || word.ends_with("_SECTION") || KEYS.contains(&word.as_str());
    (known || rest.starts_with(':')).then(|| (word, rest.strip_prefix(':').unwrap_or(rest).trim()))
}

pub(super) fn is_tsplib(text: &str) -> bool {
    // A spreadsheet's header may well start with `Name` or `Type`, so those prove nothing.
    text.lines().take(1000).filter_map(|line| keyword(line.trim())).any(|(word, value)| {
        let number = word == "DIMENSION" && value.parse::<f64>().is_ok();
        number
            || word.ends_with("_SECTION") && !value.starts_with([',', ';'])
            || word == "EDGE_WEIGHT_TYPE"
    })
}

impl<'a> Document<'a> {
    pub(super) fn parse(text: &'a str) -> Result<Self, Fault> {
        let mut document = Self { keys: vec![], sections: vec![] };
        let mut in_section = false;
        for (line, row) in (1..).zip(text.lines().map(str::trim)).filter(|(_, row)| !row.is_empty())
        {
            match keyword(row) {
                Some((word, _)) if word == "EOF" => break,
                Some((word, _)) if word == "COMMENT" => {}
                Some((name, rest)) if name.ends_with("_SECTION") => {
                    if document.section(&name).is_some() || document.sections.len() > SECTIONS.len()
                    {
                        return fault(line, format!("{name} is one section too many: remove it"));
                    }
                    let rows = if rest.is_empty() { vec![] } else { vec![(line, rest)] };
                    document.sections.push(Section { name, line, rows });
                    in_section = true;
                }
                Some((key, value)) if KEYS.contains(&key.as_str()) => {
                    match document.keys.iter().find(|known| known.0 == key) {
                        Some((_, first, old))
                            if key != "NAME" && !old.eq_ignore_ascii_case(value) =>
                        {
                            return fault(
                                line,
                                format!("{key} differs from line {first}: keep one of them"),
                            );
                        }
                        Some(_) => {}
                        None => document.keys.push((key, line, value)),
                    }
                    in_section = false;
                }
                // Other programs add keys of their own.
                Some(_) => {}
                None => match document.sections.last_mut() {
                    Some(section) if in_section => section.rows.push((line, row)),
                    _ if row.split_whitespace().all(number::is_number) => {
                        return fault(
                            line,
                            "these numbers are in no section: put a line such as NODE_COORD_SECTION above them",
                        );
                    }
                    _ => {}
                },
            }
        }
        Ok(document)
    }

    /// A key's line, and the first word of its value in capitals.
    pub(super) fn key(&self, name: &str) -> Option<(usize, String)> {
        let (_, line, value) = self.keys.iter().find(|key| key.0 == name)?;
        let word = value.split(|c: char| c.is_whitespace() || c == '(').next()?;
        Some((*line, word.to_ascii_uppercase()))
    }

    pub(super) fn section(&self, name: &str) -> Option<&Section<'a>> {
        self.sections.iter().find(|section| section.name == name)
    }

    pub(super) fn dimension(&self, limit: usize) -> Result<Option<usize>, Fault> {
        let Some((line, value)) = self.key("DIMENSION") else { return Ok(None) };
        let Ok(cities) = value.parse() else {
            return fault(
                line,
                format!("DIMENSION is {}: give a whole number up to {limit}", quote(&value)),
            );
        };
        check_size(cities, limit)
            .map(Some)
            .or_else(|error| fault(line, format!("DIMENSION: {error}")))
    }

    fn require(&self, name: &str, last_line: usize) -> Result<&Section<'a>, Fault> {
        let message =
            format!("there is no {name}: add it, or copy the file again if it was cut short");
        self.section(name).ok_or(Fault(Some(last_line), message))
    }

    fn refuse_other_problems(&self) -> Result<(), Fault> {
        match self.key("TYPE") {
            Some((line, kind)) if kind == "TOUR" => {
                fault(line, "this is a tour: give the instance first")
            }
            Some((line, kind)) if !matches!(kind.as_str(), "TSP" | "ATSP" | "STSP") => fault(
                line,
                format!("TYPE {} is another problem: give a TSP or ATSP file", quote(&kind)),
            ),
            _ => match self
                .sections
                .iter()
                .find(|section| !SECTIONS.contains(&section.name.as_str()))
            {
                Some(Section { name, line, .. }) => fault(
                    *line,
                    format!("{name} is no part of a plain TSP: remove it to solve without it"),
                ),
                None => Ok(()),
            },
        }
    }
}

/// The rows of a section of `id x y [z]`, in the order of their ids.
#[derive(Default)]
struct Nodes {
    ids: Vec<u64>,
    points: Vec<[f64; 3]>,
    lines: Vec<usize>,
}

impl Nodes {
    fn read(section: &Section, axes: usize, dimension: Option<usize>) -> Result<Self, Fault> {
        let mut nodes = Vec::new();
        for &(line, row) in &section.rows {
            let mut words = row.split_whitespace();
            if words.clone().count() != axes + 1 {
                return fault(
                    line,
                    format!(
                        "{} is not a node number and {axes} coordinates: correct it, or copy the file again if it was cut short",
                        quote(row)
                    ),
                );
            }
            let id = number::finite_plain(words.next().unwrap_or_default(), line)?;
            if id as u64 as f64 != id {
                return fault(
                    line,
                    format!("node number {id} is not a whole number from 0: correct it"),
                );
            }
            let mut point = [0.0; 3];
            for (value, word) in point.iter_mut().zip(words) {
                *value = number::finite_plain(word, line)?;
            }
            nodes.push((id as u64, (point, line)));
        }
        nodes.sort_by_key(|node| node.0);
        let (ids, (points, lines)): (Vec<_>, (Vec<_>, Vec<_>)) = nodes.into_iter().unzip();
        check_unique(&ids, &lines, "")?;
        match dimension {
            Some(cities) if cities != ids.len() => fault(
                section.rows.last().map_or(section.line, |row| row.0),
                format!(
                    "DIMENSION is {cities}, but {} has {} nodes: correct DIMENSION, or copy the file again if it was cut short",
                    section.name,
                    ids.len()
                ),
            ),
            _ => Ok(Self { ids, points, lines }),
        }
    }
}

pub(super) fn read(name: &str, text: &str, options: &Options) -> Result<InstanceFile, Fault> {
    let document = Document::parse(text)?;
    document.refuse_other_problems()?;
    let last_line = text.lines().count();
    let kind = document.key("EDGE_WEIGHT_TYPE");
    let explicit = kind
        .as_ref()
        .map_or(document.section("EDGE_WEIGHT_SECTION").is_some(), |k| k.1 == "EXPLICIT");
    let mut file = if explicit {
        read_matrix(name, &document, options, last_line)?
    } else {
        let metric = match (options.metric, &kind) {
            (Some(metric), _) => metric,
            (None, Some((line, kind))) => {
                kind.parse().or_else(|error: String| fault(*line, error))?
            }
            (None, None) => {
                return fault(
                    1,
                    "there is no EDGE_WEIGHT_TYPE: add one, or pass --metric EUC_2D or another",
                );
            }
        };
        let in_space = metric.needs_z()
            || kind.is_some_and(|(_, kind)| kind.ends_with("3D"))
            || document.key("NODE_COORD_TYPE").is_some_and(|(_, kind)| kind == "THREED_COORDS");
        let dimension = document.dimension(MAX_CITIES)?;
        let section = document.require("NODE_COORD_SECTION", last_line)?;
        let nodes = Nodes::read(section, 2 + usize::from(in_space), dimension)?;
        let instance = from_points(name, metric, &nodes.points, &nodes.lines)?;
        InstanceFile { reading: format!("TSPLIB, {metric}"), ids: nodes.ids, ..instance.into() }
    };
    if let Some(section) = document.section("FIXED_EDGES_SECTION") {
        file.instance.fixed_edges = fixed_edges(section, &file)?;
    }
    Ok(file)
}

fn read_matrix(
    name: &str,
    document: &Document,
    options: &Options,
    last_line: usize,
) -> Result<InstanceFile, Fault> {
    if options.metric.is_some() {
        return Err(weights::no_metric());
    }
    let Some(cities) = document.dimension(MAX_MATRIX_CITIES)? else {
        return fault(1, "a matrix needs a DIMENSION: add the number of cities");
    };
    let section = document.require("EDGE_WEIGHT_SECTION", last_line)?;
    let (line, layout) =
        document.key("EDGE_WEIGHT_FORMAT").unwrap_or((section.line, "FULL_MATRIX".into()));
    let mut file = InstanceFile::from(weights::read(name, cities, (line, &layout), section)?);
    file.reading = format!("TSPLIB, EXPLICIT {layout}");
    if !file.instance.symmetric && document.key("TYPE").is_some_and(|(_, kind)| kind != "ATSP") {
        file.notes.push(
            "TYPE is TSP, but the matrix is not symmetric: it is treated as asymmetric".into(),
        );
    }
    if let Some(picture) =
        document.section("DISPLAY_DATA_SECTION").or(document.section("NODE_COORD_SECTION"))
    {
        match Nodes::read(picture, 2, Some(cities)) {
            Ok(nodes) => {
                file.instance.display = Some(nodes.points.iter().map(|p| [p[0], p[1]]).collect())
            }
            Err(Fault(_, why)) => file.notes.push(format!("the display data were left out: {why}")),
        }
    }
    Ok(file)
}

fn fixed_edges(section: &Section, file: &InstanceFile) -> Result<Vec<(City, City)>, Fault> {
    let city = |(line, word): (usize, &str)| {
        let id = word.parse::<u64>().ok();
        let city = if file.ids.is_empty() {
            id.and_then(|id| usize::try_from(id).ok()?.checked_sub(1))
                .filter(|&c| c < file.instance.cities)
        } else {
            id.and_then(|id| file.ids.binary_search(&id).ok())
        };
        let unknown =
            || format!("a fixed edge ends at {}, which is no node: correct it", quote(word));
        city.map(|city| city as City).ok_or_else(|| Fault(Some(line), unknown()))
    };
    let ends: Vec<_> =
        section.words().take_while(|word| word.1 != "-1").map(city).collect::<Result<_, _>>()?;
    match ends.as_chunks() {
        (edges, []) => Ok(edges.iter().map(|&[a, b]| (a, b)).collect()),
        _ => fault(section.line, "a fixed edge has only one end: give two nodes for each"),
    }
}
