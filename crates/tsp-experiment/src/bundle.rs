//! The configs and instances that come with the tool, and names that lead to them.

use crate::error::unknown;
use crate::report::{Document, Table};
use crate::{Config, Error};
use std::path::{Path, PathBuf};
use tsp_core::read::{self, InstanceFile, Options};
use tsp_core::{Cost, Instance, exact};

const OPTIMA: &str = "instances/optima.csv";
const LIBRARY_VARIABLE: &str = "TSPLIB_DIR";
const LIBRARY_ENDINGS: [&str; 4] = [".tsp", ".atsp", ".tsp.gz", ".atsp.gz"];

/// A tree with `configs/` and `instances/` in it: on disk, or built into the program.
/// The default one is empty.
///
/// ```no_run
/// let bundle = tsp_experiment::Bundle::on_disk(".");
/// let file = bundle.instance("berlin52", ".".as_ref(), &Default::default())?;
/// assert_eq!(bundle.optimum(&file.instance), Some(7542));
/// # Ok::<(), tsp_experiment::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Bundle {
    root: Option<PathBuf>,
    embedded: &'static [(&'static str, &'static [u8])],
}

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
    title: String,
}

impl Bundle {
    /// The tree under `root`.
    pub fn on_disk(root: impl Into<PathBuf>) -> Self {
        Self { root: Some(root.into()), embedded: &[] }
    }

    /// Files by their paths in the tree, with `/` between folders.
    pub fn embedded(files: &'static [(&'static str, &'static [u8])]) -> Self {
        Self { root: None, embedded: files }
    }

    /// A file's content.
    pub fn read(&self, path: &str) -> Option<Vec<u8>> {
        match &self.root {
            Some(root) => std::fs::read(root.join(path)).ok(),
            None => self.embedded.iter().find(|file| file.0 == path).map(|file| file.1.to_vec()),
        }
    }

    /// The sorted names of what lies directly in `folder`.
    fn names_in(&self, folder: &str) -> Vec<String> {
        let inside = |path: &str| {
            Some(path.strip_prefix(folder)?.strip_prefix('/')?.split('/').next()?.to_owned())
        };
        let mut names: Vec<_> = match &self.root {
            Some(root) => file_names(&root.join(folder)),
            None => self.embedded.iter().filter_map(|file| inside(file.0)).collect(),
        };
        names.sort();
        names.dedup();
        names
    }

    fn stems(&self, folder: &str, ending: &str) -> Vec<String> {
        self.names_in(folder)
            .iter()
            .filter_map(|name| Some(name.strip_suffix(ending)?.to_owned()))
            .collect()
    }

    pub(crate) fn config_names(&self) -> Vec<String> {
        let of_paper = |paper: String| {
            let stems = self.stems(&format!("configs/{paper}"), ".toml");
            stems.into_iter().map(move |stem| format!("{paper}/{stem}"))
        };
        self.names_in("configs").into_iter().flat_map(of_paper).collect()
    }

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

    /// What can be reproduced, and the bundled instances, as tables.
    pub fn document(&self) -> Result<Document, Error> {
        let mut experiments = Table::new("Tables and experiments", ["Name", "Title"]);
        for listing in self.listings() {
            experiments.push([listing.name.into(), listing.title.into()]);
        }
        let mut instances = Table::new("Instances", ["Name", "Cities", "Optimum"]);
        for name in self.stems("instances", ".tsp") {
            let instance = self.named(&name, &Options::default())?.instance;
            let optimum = self.optimum(&instance).map(|cost| instance.to_units(cost));
            instances.push([
                name.into(),
                (instance.cities() as f64, 0).into(),
                optimum.map(|o| (o, 0)).into(),
            ]);
        }
        instances.notes.push(format!(
            "Other names are looked up in the folder that {LIBRARY_VARIABLE} names."
        ));
        Ok([experiments, instances].into_iter().map(Document::from).collect())
    }

    /// Reads an instance: a path from `folder`, or else a bundled name, or one in `TSPLIB_DIR`.
    /// `-` is standard input.
    pub fn instance(
        &self,
        name: &str,
        folder: &Path,
        options: &Options,
    ) -> Result<InstanceFile, Error> {
        let path = if name == "-" { name.into() } else { folder.join(name) };
        if !names_a_file(name, &path) {
            return self.named(name, options);
        }
        let shown = if name == "-" { "stdin".into() } else { path.display().to_string() };
        Ok(read::instance(&shown, &read::bytes(&path)?, options)?)
    }

    fn named(&self, name: &str, options: &Options) -> Result<InstanceFile, Error> {
        let mut known = self.stems("instances", ".tsp");
        let stem = known.iter().find(|stem| stem.eq_ignore_ascii_case(name));
        if let Some((stem, bytes)) =
            stem.and_then(|s| Some((s, self.read(&format!("instances/{s}.tsp"))?)))
        {
            return Ok(read::instance(&format!("{stem}.tsp"), &bytes, options)?);
        }
        let library = std::env::var_os(LIBRARY_VARIABLE).map(PathBuf::from);
        let files = library
            .iter()
            .flat_map(|folder| file_names(folder).into_iter().map(move |f| (folder.join(&f), f)));
        for (path, file) in files {
            let Some(stem) = LIBRARY_ENDINGS.iter().find_map(|ending| file.strip_suffix(ending))
            else {
                continue;
            };
            if stem.eq_ignore_ascii_case(name) {
                return Ok(read::instance(
                    &path.display().to_string(),
                    &read::bytes(&path)?,
                    options,
                )?);
            }
            known.push(stem.to_owned());
        }
        known.sort();
        known.dedup();
        let mend = format!("For another, give its path, or set {LIBRARY_VARIABLE} to its folder");
        Err(Error::input(
            name,
            format!("no such file, and an {}\n{mend}", unknown("instance", name, known)),
        ))
    }

    /// The optimum, if the instance is tiny or has the content of one whose optimum is published.
    pub fn optimum(&self, instance: &Instance) -> Option<Cost> {
        if let Some(tour) = exact::shortest_tour(instance) {
            return instance.measure(&tour).ok();
        }
        let table = self.read(OPTIMA)?;
        let rows = csv::Reader::from_reader(&table[..])
            .into_deserialize::<(String, usize, String, Cost)>();
        let same_size: Vec<_> = rows.flatten().filter(|row| row.1 == instance.cities()).collect();
        let fingerprint =
            same_size.first().map(|_| format!("{:016x}", instance.unordered_fingerprint()))?;
        same_size.iter().find(|row| row.2 == fingerprint).map(|row| row.3)
    }
}

/// Whether `name` is meant as a path, rather than as the name of a known instance.
pub(crate) fn names_a_file(name: &str, path: &Path) -> bool {
    name == "-" || name.contains(['.', '/', '\\']) || path.is_file()
}

fn file_names(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().into_string().ok()).collect()
}
