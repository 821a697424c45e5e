//! From the entries of `instances` to instances.

use crate::config::Base;
use crate::config::schema::{DecimalMark, Experiment, FileLayout, Generator, InstanceEntry};
use crate::library::names_a_file;
use crate::manifest::InstanceInfo;
use crate::{Bundle, Config, Error};
use std::path::Path;
use toml::Value;
use tsp_core::read::{self, InstanceFile, Options};
use tsp_core::{Instance, generate};

/// Larger instances are not drawn in a report.
const MAX_DRAWN_CITIES: usize = 20_000;

pub(crate) struct Problem {
    pub(crate) instance: Instance,
    pub(crate) info: InstanceInfo,
    pub(crate) fingerprint: u64,
    /// The entry, with its paths made absolute, so that it can be read from anywhere.
    pub(super) portable: InstanceEntry,
    /// How a user's file was read, and what else its reader had to say.
    pub(super) notes: Vec<String>,
}

pub(super) fn load(
    config: &Config,
    raw: &Experiment,
    bundle: &Bundle,
) -> Result<Vec<Problem>, Error> {
    if raw.instances.is_empty() {
        return Err(config.error("instances", "`instances` is empty: name at least one"));
    }
    let mut problems: Vec<Problem> = vec![];
    for (index, value) in raw.instances.iter().enumerate() {
        let path = format!("instances[{index}]");
        let mut entry = match value {
            Value::String(file) => {
                InstanceEntry { file: Some(file.clone()), ..InstanceEntry::default() }
            }
            Value::Table(_) => config.deserialize(&path, value.clone())?,
            _ => {
                return Err(config.error(
                    &path,
                    format!("{value} is no instance: give a name or a path in quotes"),
                ));
            }
        };
        entry.metric = entry.metric.or(raw.metric.clone());
        let loader = Loader { config, bundle, path: &path, notes: vec![] };
        let mut problem = loader.load(entry)?;
        if problems.iter().any(|other| other.info.name == problem.info.name) {
            // Two files of one name, in different folders or formats, go by their paths.
            match value
                .as_str()
                .filter(|written| problems.iter().all(|other| other.info.name != *written))
            {
                Some(written) => problem.info.name = written.to_owned(),
                None => {
                    return Err(config.error(
                        &path,
                        format!(
                            "two instances are called {}: give each a `name`",
                            problem.info.name
                        ),
                    ));
                }
            }
        }
        problem.portable.name = Some(problem.info.name.clone());
        problems.push(problem);
    }
    Ok(problems)
}

struct Loader<'a> {
    config: &'a Config,
    bundle: &'a Bundle,
    path: &'a str,
    notes: Vec<String>,
}

impl Loader<'_> {
    fn load(mut self, mut entry: InstanceEntry) -> Result<Problem, Error> {
        let (config, path) = (self.config, self.path);
        let error = |message: &dyn std::fmt::Display| config.error(path, message);
        let mut options = Options::default();
        options.metric =
            entry.metric.as_deref().map(str::parse).transpose().map_err(|e| error(&e))?;
        options.columns = entry.columns.clone().unwrap_or_default();
        options.matrix = entry.layout.map(|layout| layout == FileLayout::Matrix);
        options.decimal_comma = entry.decimal.map(|mark| mark == DecimalMark::Comma);

        let (instance, default_name) = match (entry.generate, &mut entry.sum, &mut entry.file) {
            (Some(generator), None, None) => {
                let cities = entry
                    .cities
                    .ok_or_else(|| error(&"`cities` is missing: say how many to generate"))?;
                let seed = entry.seed.unwrap_or(1);
                let instance = match generator {
                    Generator::Uniform => {
                        generate::uniform(cities, entry.side.unwrap_or(1e6), seed)
                    }
                    Generator::Asymmetric => {
                        generate::asymmetric(cities, entry.max_cost.unwrap_or(100), seed)
                    }
                };
                let instance = instance.and_then(|instance| match options.metric {
                    Some(metric) if instance.metric().is_some() => {
                        let points: Vec<_> = instance.positions().collect();
                        Instance::from_points(instance.name(), metric, &points)
                    }
                    _ => Ok(instance),
                });
                let instance = instance.map_err(|e| error(&e))?;
                let name = format!("{}{cities}-{seed}", instance.name());
                (instance, name)
            }
            (None, Some(names), None) => {
                let terms = names
                    .iter_mut()
                    .map(|name| self.read(name, &options))
                    .collect::<Result<Vec<_>, _>>()?;
                let weights = entry.weights.clone().unwrap_or(vec![1.0; terms.len()]);
                if weights.len() != terms.len() {
                    return Err(error(
                        &"`weights` and `sum` differ in length: give one weight for each",
                    ));
                }
                let name = terms.iter().map(Instance::name).collect::<Vec<_>>().join("+");
                let terms: Vec<_> = weights.into_iter().zip(&terms).collect();
                (Instance::weighted_sum(&name, &terms).map_err(|e| error(&e))?, name)
            }
            (None, None, file) => {
                *file = file.take().or(entry.name.clone());
                let file = file.as_mut().ok_or_else(|| {
                    error(&"give this instance a `name`, `file`, `generate` or `sum`")
                })?;
                let instance = self.read(file, &options)?;
                let name = instance.name().to_owned();
                (instance, name)
            }
            _ => return Err(error(&"`file`, `generate` and `sum` exclude each other: keep one")),
        };
        if entry.reference.is_some_and(|reference| !reference.is_finite()) {
            return Err(error(&"`reference` is not a finite number: give a length"));
        }
        let is_drawn = instance.cities() <= MAX_DRAWN_CITIES;
        let info = InstanceInfo {
            name: entry.name.clone().unwrap_or(default_name),
            cities: instance.cities(),
            decimals: instance.decimals(),
            optimum: self.bundle.optimum(&instance),
            reference: entry.reference,
            stand_in: entry.stand_in.unwrap_or(false),
            positions: if is_drawn { instance.positions().collect() } else { vec![] },
        };
        Ok(Problem {
            fingerprint: instance.fingerprint(),
            instance,
            info,
            portable: entry,
            notes: self.notes,
        })
    }

    /// Reads the instance called `name`, and makes `name` absolute if it is a path.
    fn read(&mut self, name: &mut String, options: &Options) -> Result<Instance, Error> {
        let (folder, bundled) = match &self.config.base {
            Base::Disk(folder) => (folder.as_path(), None),
            Base::Bundle(folder) => (Path::new(""), self.bundle.read(&format!("{folder}/{name}"))),
        };
        let file = match &bundled {
            Some(bytes) => read::instance(name, bytes, options).map_err(Error::from),
            None => self.bundle.instance(name, folder, options),
        };
        let InstanceFile { instance, reading, notes, .. } =
            file.map_err(|error| self.config.error(self.path, error))?;
        let path = folder.join(&*name);
        if names_a_file(name, &path) {
            self.notes.push(format!("{name}: {} cities, {reading}", instance.cities()));
        }
        self.notes.extend(notes.iter().map(|note| format!("{name}: {note}")));
        if bundled.is_none() && name != "-" && names_a_file(name, &path) {
            *name = std::path::absolute(&path).map_err(Error::io(&path))?.display().to_string();
        }
        Ok(instance)
    }
}
