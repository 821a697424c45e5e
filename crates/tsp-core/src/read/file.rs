//! An instance with what its file said: the cities' names and ids, and what looked doubtful.

use super::{InstanceFile, quote};
use crate::{City, Distance};

/// A name or number that picks out no single city.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct UnknownCity(String);

/// How many cities a message lists as examples.
const EXAMPLES: usize = 3;

impl InstanceFile {
    /// The city with this name or id. Names match in any case if that leaves no doubt, and cities
    /// without ids are numbered from 1.
    ///
    /// ```
    /// let file = tsp_core::read::instance("a", b"Ely 0 0\nRye 3 4\n", &Default::default())?;
    /// assert_eq!((file.city("rye"), file.city("1")), (Ok(1), Ok(0)));
    /// # Ok::<(), tsp_core::read::ReadError>(())
    /// ```
    pub fn city(&self, text: &str) -> Result<City, UnknownCity> {
        let (text, cities) = (text.trim(), 0..self.instance.cities() as City);
        let (folded, number) = (text.to_lowercase(), text.parse::<u64>().ok());
        let tests: [&dyn Fn(&City) -> bool; 3] = [
            &|&city| self.name(city) == Some(text),
            &|&city| Some(self.id(city)) == number,
            &|&city| self.name(city).is_some_and(|name| name.to_lowercase() == folded),
        ];
        for test in tests {
            match cities.clone().filter(test).take(2).collect::<Vec<_>>()[..] {
                [] => {}
                [city] => return Ok(city),
                [first, second, ..] => {
                    let (text, first, second) = (quote(text), self.id(first), self.id(second));
                    return Err(UnknownCity(format!(
                        "several cities are called {text}: give a number, such as {first} or {second}"
                    )));
                }
            }
        }
        let likeness = |&city: &City| {
            let name = self.name(city).map(str::to_lowercase).unwrap_or_default();
            let is_part = !folded.is_empty() && name.contains(&folded);
            if is_part { 1.0 } else { strsim::normalized_damerau_levenshtein(&name, &folded) }
        };
        let mut offered: Vec<_> =
            cities.clone().filter(|city| likeness(city) > 0.5).take(EXAMPLES).collect();
        if offered.is_empty() {
            offered.extend(cities.clone().take(EXAMPLES));
        }
        let offered: Vec<_> = offered.into_iter().map(|city| quote(&self.label(city))).collect();
        let ids = cities.map(|city| self.id(city));
        let (lowest, highest) = (ids.clone().min().unwrap_or(1), ids.max().unwrap_or(1));
        let names = match self.name(0) {
            Some(_) => format!("a name such as {}, or ", offered.join(", ")),
            None => String::new(),
        };
        Err(UnknownCity(format!(
            "there is no city {}: give {names}one of the file's numbers, from {lowest} to {highest}",
            quote(text)
        )))
    }

    /// Warnings about a tour, or about a path if it is not `closed`: it uses costs that probably
    /// stand for "no edge".
    pub fn tour_notes(&self, tour: &[City], closed: bool) -> Vec<String> {
        let closing = tour.last().zip(tour.first()).filter(|_| closed && tour.len() > 1);
        let edges = tour.iter().zip(tour.iter().skip(1)).chain(closing);
        let note = |&suspect: &f64| {
            let cost = self.instance.to_cost(suspect);
            let mut used = edges.clone().filter(|&(&a, &b)| self.instance.cost(a, b) == cost);
            let (&a, &b) = used.next()?;
            Some(format!(
                "{} of the edges used cost {suspect}, such as {} to {}: if that means \"no edge\", \
                 use ⟨missing={suspect}⟩",
                1 + used.count(),
                quote(&self.label(a)),
                quote(&self.label(b))
            ))
        };
        self.suspects.iter().filter_map(note).collect()
    }

    fn name(&self, city: City) -> Option<&str> {
        self.rows.as_ref().and_then(|rows| rows.name(city))
    }
}
