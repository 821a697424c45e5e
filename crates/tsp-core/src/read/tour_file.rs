//! Tours in and out, in the terms of the instance's own file.

use super::keywords::{Document, is_tsplib};
use super::sheet::Sheet;
use super::{Fault, InstanceFile, ReadError, fault, number, quote};
use crate::{City, MAX_CITIES};
use std::collections::HashMap;
use std::fmt::Write;

/// A city as a tour file writes it, with its line.
type Mention<'a> = (usize, &'a str);

impl InstanceFile {
    /// Reads a tour of this instance: TSPLIB, a list of ids, positions from 0 or 1, or names, or
    /// what [`Self::tour_as_csv`] wrote. The first city may be repeated at the end.
    ///
    /// ```
    /// let file = tsp_core::read::instance("a.txt", b"0 0\n5 5\n0 5\n5 0\n", &Default::default())?;
    /// assert_eq!(file.read_tour("a.tour", b"1 3 2 4 1")?, [0, 2, 1, 3]);
    /// # Ok::<(), tsp_core::read::ReadError>(())
    /// ```
    pub fn read_tour(&self, file: &str, bytes: &[u8]) -> Result<Vec<City>, ReadError> {
        self.parse_tour(&super::text(file, bytes)?).map_err(|fault| fault.in_file(file))
    }

    fn parse_tour(&self, text: &str) -> Result<Vec<City>, Fault> {
        let cities = self.instance.cities();
        if is_tsplib(text) {
            let document = Document::parse(text)?;
            let Some(section) = document.section("TOUR_SECTION") else {
                return fault(1, "there is no TOUR_SECTION: give a tour file after the instance");
            };
            if let Some(claimed) =
                document.dimension(MAX_CITIES)?.filter(|&claimed| claimed != cities)
            {
                let line = document.key("DIMENSION").map_or(1, |key| key.0);
                return fault(
                    line,
                    format!(
                        "DIMENSION is {claimed}, but the instance has {cities} cities: give this instance's tour"
                    ),
                );
            }
            return self.by_number(section.words().collect());
        }
        let words = (1..).zip(text.lines()).filter(|(_, row)| !row.starts_with('#')).flat_map(
            |(line, row)| {
                let words = row.split(|c: char| c.is_whitespace() || ",;[]\"".contains(c));
                words
                    .filter(|word| !word.is_empty() && *word != "EOF")
                    .map(move |word| (line, word))
            },
        );
        let words: Vec<Mention> = words.collect();
        let are_numbers = words.iter().all(|(_, word)| word.parse::<i64>().is_ok());
        if let Some(tour) =
            (!are_numbers || words.len() >= 2 * cities).then(|| self.by_row(text)).flatten()
        {
            return self.check(tour);
        }
        if are_numbers || self.rows.as_ref().is_none_or(|rows| rows.name(0).is_none()) {
            return self.by_number(words);
        }
        let names = (1..).zip(text.lines().map(str::trim)).filter(|(_, name)| !name.is_empty());
        let by_label: HashMap<_, _> =
            (0..cities as City).map(|city| (self.label(city), city)).collect();
        self.resolve(names.collect(), |name| by_label.get(name).copied())
    }

    fn by_number(&self, mut words: Vec<Mention>) -> Result<Vec<City>, Fault> {
        let cities = self.instance.cities();
        if let Some(end) = words.iter().position(|word| word.1 == "-1") {
            if let Some(&(line, _)) = words[end..].iter().find(|word| word.1 != "-1") {
                return fault(line, "a second tour starts here: keep one tour in a file");
            }
            words.truncate(end);
        }
        // Concorde and others write the count first.
        let alone_on_its_line = words.len() == cities + 1 && words[0].0 != words[1].0;
        if alone_on_its_line && words[0].1.parse() == Ok(cities) && words[0].1 != words[cities].1 {
            words.remove(0);
        }
        let numbers = || words.iter().filter_map(|word| word.1.parse::<u64>().ok());
        let by_id: HashMap<u64, City> = self.ids.iter().copied().zip(0..).collect();
        let are_ids = numbers().all(|number| by_id.contains_key(&number));
        let first = u64::from(numbers().all(|number| number != 0));
        self.resolve(words, |word| {
            let number: u64 = word.parse().ok()?;
            if are_ids {
                return by_id.get(&number).copied();
            }
            number.checked_sub(first).filter(|&city| city < cities as u64).map(|city| city as City)
        })
    }

    /// `Some` if `text` is the rows of [`Self::tour_as_csv`], in any order.
    fn by_row(&self, text: &str) -> Option<Vec<(usize, City)>> {
        let sheet = Sheet::split(text, Some(self.separator())).ok()?;
        let mut by_cells: HashMap<Vec<String>, Vec<City>> = HashMap::new();
        for city in (0..self.instance.cities() as City).rev() {
            by_cells.entry(self.cells(city)).or_default().push(city);
        }
        let city_of = |row: super::sheet::Row| {
            // Equal rows are different cities in one place; the last stays, to be reported if repeated.
            let same = by_cells.get_mut(&row.cells().map(str::to_owned).collect::<Vec<_>>())?;
            Some((row.line, if same.len() > 1 { same.pop()? } else { same[0] }))
        };
        let rows = sheet.rows(usize::from(self.header().is_some()));
        rows.map(city_of).collect::<Option<Vec<_>>>().filter(|tour| !tour.is_empty())
    }

    fn resolve(
        &self,
        words: Vec<Mention>,
        find: impl Fn(&str) -> Option<City>,
    ) -> Result<Vec<City>, Fault> {
        let cities = self.instance.cities();
        let city = |(line, word): Mention| match find(word) {
            Some(city) => Ok((line, city)),
            None => fault(
                line,
                format!("{} is none of the instance's {cities} cities: correct it", quote(word)),
            ),
        };
        self.check(words.into_iter().map(city).collect::<Result<_, _>>()?)
    }

    fn check(&self, mut visits: Vec<(usize, City)>) -> Result<Vec<City>, Fault> {
        let cities = self.instance.cities();
        if visits.len() == cities + 1 && visits[0].1 == visits[cities].1 {
            visits.pop();
        }
        let mut seen = vec![false; cities];
        for &(line, city) in &visits {
            if std::mem::replace(&mut seen[city as usize], true) {
                return fault(
                    line,
                    format!("city {} is visited twice: list each city once", self.label(city)),
                );
            }
        }
        if let Some(missing) = seen.iter().position(|&seen| !seen) {
            return fault(
                visits.last().map_or(1, |last| last.0),
                format!(
                    "the tour has {} of the {cities} cities: add the missing ones, such as {}",
                    visits.len(),
                    self.label(missing as City)
                ),
            );
        }
        Ok(visits.into_iter().map(|(_, city)| city).collect())
    }

    /// A valid tour as a TSPLIB file, with the instance's own ids.
    pub fn tour_as_tsplib(&self, tour: &[City]) -> String {
        let name = self.instance.name().replace(char::is_control, " ");
        let mut text =
            format!("NAME : {name}.tour\nTYPE : TOUR\nDIMENSION : {}\nTOUR_SECTION\n", tour.len());
        for &city in tour {
            let _ = writeln!(text, "{}", self.id(city));
        }
        text + "-1\nEOF\n"
    }

    /// A valid tour as the file's own rows in visiting order, under their header.
    pub fn tour_as_csv(&self, tour: &[City]) -> String {
        let mut builder = csv::WriterBuilder::new();
        let mut writer = builder.delimiter(self.separator()).flexible(true).from_writer(vec![]);
        let header = self.header();
        let width = header.as_ref().map_or(0, Vec::len);
        for mut cells in header.into_iter().chain(tour.iter().map(|&city| self.cells(city))) {
            cells.resize(cells.len().max(width), String::new());
            // Writing to memory cannot fail.
            let _ = writer.write_record(cells);
        }
        String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
    }

    fn separator(&self) -> u8 {
        self.rows.as_ref().and_then(|rows| rows.sheet.separator).unwrap_or(b',')
    }

    /// A matrix's rows are not written out: in another order they would no longer fit its columns.
    fn point_rows(&self) -> Option<&super::table::Rows> {
        self.rows.as_ref().filter(|rows| !rows.columns.coordinates.is_empty())
    }

    fn header(&self) -> Option<Vec<String>> {
        match self.point_rows() {
            Some(rows) => {
                Some(rows.sheet.row(rows.columns.header?).cells().map(spreadsheet_text).collect())
            }
            None if self.instance.position(0).is_some() => {
                Some(["id", "x", "y"].map(String::from).into())
            }
            None => Some(vec!["city".to_owned()]),
        }
    }

    fn cells(&self, city: City) -> Vec<String> {
        if let Some(rows) = self.point_rows() {
            return rows.of(city).cells().map(spreadsheet_text).collect();
        }
        let position = self.instance.position(city).into_iter().flatten().map(|v| v.to_string());
        [spreadsheet_text(&self.label(city))].into_iter().chain(position).collect()
    }
}

/// A cell that a spreadsheet will not run as a formula. Numbers stay as they are.
///
/// ```
/// assert_eq!(tsp_core::read::spreadsheet_text("=1+1"), "'=1+1");
/// assert_eq!(tsp_core::read::spreadsheet_text("-1.5"), "-1.5");
/// ```
pub fn spreadsheet_text(cell: &str) -> String {
    let formula = cell.starts_with(['=', '+', '-', '@', '\t', '\r']) && !number::is_number(cell);
    if formula { format!("'{cell}") } else { cell.to_owned() }
}
