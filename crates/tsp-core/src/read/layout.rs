//! What a table's numbers are, as a user states it.

use serde::{Deserialize, Serialize};
use std::str::FromStr;

/// What a table's numbers are, for a file that does not make that clear.
///
/// ```
/// use tsp_core::read::{self, Layout, Options};
///
/// let mut options = Options::default();
/// options.set_layout(Layout::OneWay);
/// let file = read::instance("roads.txt", b"A B 1\nB C 2\nC A 4", &options)?;
/// assert!(file.instance.has_edge(0, 1) && !file.instance.has_edge(1, 0));
/// assert_eq!("one-way".parse(), Ok(Layout::OneWay));
/// # Ok::<(), read::ReadError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Layout {
    /// Each row holds a city's coordinates.
    Points,
    /// Each row holds the costs from a city to the others.
    Matrix,
    /// Each row is `from to cost`.
    Edges,
    /// Each row is `from to cost`, and its edge leads in that direction only.
    OneWay,
}

impl Layout {
    const ALL: [Self; 4] = [Self::Points, Self::Matrix, Self::Edges, Self::OneWay];

    /// The names that a layout is parsed from.
    pub fn names() -> impl Iterator<Item = &'static str> {
        Self::ALL.into_iter().map(Self::name)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Points => "points",
            Self::Matrix => "matrix",
            Self::Edges => "edges",
            Self::OneWay => "one-way",
        }
    }
}

impl FromStr for Layout {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|layout| layout.name() == text);
        found.ok_or_else(|| format!("use one of {}", Vec::from_iter(Self::names()).join(", ")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_config_and_a_flag_use_the_same_names() {
        for layout in Layout::ALL {
            assert_eq!(serde_json::to_value(layout).unwrap(), layout.name());
        }
    }
}
