//! The bundled configs and tables, by name.

use crate::{Bundle, Config, Error};
use tsp_solve::setting::unknown;

/// Something that can be reproduced: a bundled config, or one table of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// Its own name, as `paper/table`.
    pub name: String,
    /// The name of the config that holds it.
    pub config: String,
    /// The table's id, unless the whole config is meant.
    pub table: Option<String>,
    /// Whether the config is a paper's own protocol.
    pub is_protocol: bool,
    pub(crate) title: String,
}

impl Bundle {
    /// Every bundled config and table. A config that does not parse is listed without tables.
    pub fn listings(&self) -> Vec<Listing> {
        let mut listings = vec![];
        for name in self.config_names() {
            let raw = Config::bundled(&name, self).and_then(|config| config.raw()).ok();
            let is_protocol = raw.as_ref().is_some_and(|raw| raw.protocol.is_some());
            let title = raw
                .as_ref()
                .map_or("(does not parse)".into(), |raw| raw.title.clone().unwrap_or_default());
            let whole = Listing {
                name: name.clone(),
                config: name.clone(),
                table: None,
                is_protocol,
                title,
            };
            let paper = name.split('/').next().unwrap_or_default();
            let tables = raw.filter(|_| is_protocol).map_or(vec![], |raw| raw.table);
            let tables: Vec<_> = (tables.into_iter())
                .map(|t| Listing {
                    name: format!("{paper}/{}", t.id),
                    table: Some(t.id),
                    title: t.title,
                    ..whole.clone()
                })
                .collect();
            if tables.iter().all(|table| table.name != name) {
                listings.push(whole);
            }
            listings.extend(tables);
        }
        listings
    }

    /// The listing of that name.
    pub fn listing(&self, name: &str) -> Result<Listing, Error> {
        let listings = self.listings();
        let found = listings.iter().find(|listing| listing.name == name).cloned();
        found.ok_or_else(|| {
            Error::input(name, unknown("table", name, listings.iter().map(|l| &l.name)))
        })
    }
}
