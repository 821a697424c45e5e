//! The algorithms on offer, with their types erased.

use crate::Error;
use crate::config::parse_setting;
use crate::error::unknown;
use crate::report::{Document, Table};
use std::sync::{Arc, OnceLock};
use toml::{Table as Values, Value};
use tsp_core::{Algorithm, Instance, Outcome, Parameter, Run, RunError, Source};

/// A list of algorithms.
///
/// ```
/// fn registry<Mine: tsp_core::Algorithm>() -> tsp_experiment::Registry {
///     tsp_experiment::Registry::default().with::<Mine>()
/// }
/// ```
#[derive(Default)]
pub struct Registry {
    methods: Vec<Method>,
}

/// One algorithm of a [`Registry`].
pub struct Method {
    pub(crate) name: &'static str,
    about: &'static str,
    needs_symmetry: bool,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) defaults: Solver,
    source: Source,
    fingerprint: OnceLock<String>,
    recommended: fn(&Instance, f64) -> Option<Solver>,
}

/// An algorithm with its parameters set and checked.
#[derive(Clone)]
pub struct Solver(Arc<dyn Erased>);

/// The parameter at fault, and the message.
pub(crate) type Refusal = (String, String);

trait Erased: Send + Sync {
    fn name(&self) -> &'static str;
    fn values(&self) -> Values;
    fn with(&self, changes: &Values) -> Result<Solver, Refusal>;
    fn check(&self, instance: &Instance) -> Result<(), RunError>;
    fn generations(&self, cities: usize) -> u64;
    fn threaded(&self, instance: &Instance) -> bool;
    fn solve(&self, run: &Run, instance: &Instance) -> Result<Outcome, RunError>;
}

impl<A: Algorithm> Erased for A {
    fn name(&self) -> &'static str {
        A::NAME
    }

    fn values(&self) -> Values {
        Values::try_from(self).unwrap_or_default()
    }

    fn with(&self, changes: &Values) -> Result<Solver, Refusal> {
        let mut values = self.values();
        if let Some(key) = changes.keys().find(|key| !values.contains_key(*key)) {
            return Err((
                key.clone(),
                unknown(&format!("{} parameter", A::NAME), key, values.keys()),
            ));
        }
        values.extend(changes.clone());
        let algorithm: A = serde_path_to_error::deserialize(values).map_err(|error| {
            let key = error.path().to_string();
            let range = A::describe().into_iter().find(|parameter| parameter.name == key);
            let message = match (changes.get(&key), range) {
                (Some(value), Some(parameter)) => {
                    format!("`{key}` is {value}: use {}", parameter.range)
                }
                _ => error.to_string(),
            };
            (key, message)
        })?;
        algorithm.validate().map_err(|error| (error.name.to_owned(), error.to_string()))?;
        Ok(Solver(Arc::new(algorithm)))
    }

    fn check(&self, instance: &Instance) -> Result<(), RunError> {
        tsp_core::check_fit(self, instance)
    }

    fn generations(&self, cities: usize) -> u64 {
        self.default_generations(cities)
    }

    fn threaded(&self, instance: &Instance) -> bool {
        self.uses_threads(instance)
    }

    fn solve(&self, run: &Run, instance: &Instance) -> Result<Outcome, RunError> {
        run.solve(self, instance)
    }
}

impl Registry {
    /// Adds an algorithm.
    pub fn with<A: Algorithm>(mut self) -> Self {
        self.methods.push(Method {
            name: A::NAME,
            about: A::ABOUT,
            needs_symmetry: A::NEEDS_SYMMETRY,
            parameters: A::describe(),
            defaults: Solver(Arc::new(A::default())),
            source: A::SOURCE,
            fingerprint: OnceLock::new(),
            recommended: |instance, seconds| {
                A::recommended(instance, seconds).map(|a| Solver(Arc::new(a)))
            },
        });
        self
    }

    /// Every algorithm, in the order in which they were added.
    pub fn methods(&self) -> &[Method] {
        &self.methods
    }

    /// The algorithm of that name. `place` says where the name was written, for the error.
    pub fn get(&self, name: &str, place: &str) -> Result<&Method, Error> {
        let names = self.methods.iter().map(|method| method.name);
        let found = self.methods.iter().find(|method| method.name == name);
        found.ok_or_else(|| Error::input(place, unknown("algorithm", name, names)))
    }

    /// The first algorithm that recommends itself for this instance and time.
    pub fn recommend(&self, instance: &Instance, cpu_seconds: f64) -> Option<Solver> {
        self.methods.iter().find_map(|method| (method.recommended)(instance, cpu_seconds))
    }

    /// Checks that `solver` suits `instance`. If it needs symmetry, the error names those that do not.
    pub fn check(&self, solver: &Solver, instance: &Instance, place: &str) -> Result<(), Error> {
        solver.0.check(instance).map_err(|error| match error {
            RunError::Asymmetric { .. } => {
                let able: Vec<_> =
                    self.methods.iter().filter(|m| !m.needs_symmetry).map(|m| m.name).collect();
                Error::input(place, format!("{error}: use one of {}", able.join(", ")))
            }
            _ => Error::input(place, error),
        })
    }
}

impl Method {
    /// The name in configs and flags.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The algorithm with its default parameters.
    pub fn solver(&self) -> Solver {
        self.defaults.clone()
    }

    /// A table of the parameters, with each one's default, range and meaning.
    pub fn document(&self) -> Document {
        let costs = if self.needs_symmetry { "symmetric instances" } else { "any instance" };
        let title = format!("{}: {}, for {costs}", self.name, self.about);
        let mut table = Table::new(title, ["Parameter", "Default", "Range", "Meaning"]);
        let defaults = self.defaults.values();
        for Parameter { name, range, meaning, .. } in &self.parameters {
            let default = defaults.get(*name).map(show).unwrap_or_default();
            table.push([*name, &default, range, meaning].map(Into::into));
        }
        table.into()
    }

    pub(crate) fn fingerprint(&self) -> &str {
        self.fingerprint.get_or_init(|| format!("{:016x}", self.source.fingerprint()))
    }
}

impl Solver {
    /// The algorithm's name.
    pub fn name(&self) -> &'static str {
        self.0.name()
    }

    /// The same algorithm with one parameter changed, given as `key=value`.
    pub fn set(&self, setting: &str) -> Result<Self, Error> {
        let (key, value) = parse_setting(setting)?;
        let key = key.strip_prefix(&format!("{}.", self.name())).unwrap_or(key);
        let changes = Values::from_iter([(key.to_owned(), value)]);
        self.with(&changes)
            .map_err(|(_, message)| Error::input(format!("--set {setting}"), message))
    }

    /// Whether one run on this instance can use several threads.
    pub fn uses_threads(&self, instance: &Instance) -> bool {
        self.0.threaded(instance)
    }

    /// Makes one run.
    pub fn solve(&self, run: &Run, instance: &Instance) -> Result<Outcome, RunError> {
        self.0.solve(run, instance)
    }

    pub(crate) fn values(&self) -> Values {
        self.0.values()
    }

    pub(crate) fn with(&self, changes: &Values) -> Result<Self, Refusal> {
        self.0.with(changes)
    }

    pub(crate) fn default_generations(&self, cities: usize) -> u64 {
        self.0.generations(cities)
    }
}

/// A value as it reads in a label or a table.
pub(crate) fn show(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Float(number) => number.to_string(),
        other => other.to_string(),
    }
}
