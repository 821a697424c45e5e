//! From `[[algorithm]]` tables to arms: one for every combination of swept values and variants.

use super::{MAX_CELLS, stop, sweep};
use crate::config::join;
use crate::config::schema::{BUDGETS, Experiment};
use crate::error::unknown;
use crate::registry::{Method, Solver, show};
use crate::store::manifest::{Arm, VARIANT};
use crate::{Config, Error, Registry};
use std::collections::HashSet;
use toml::{Table, Value};

/// An arm, ready to run.
pub(crate) struct Contender {
    pub(crate) arm: Arm,
    pub(crate) solver: Solver,
    pub(super) path: String,
    /// Each stop rule with its path in the config, and its value.
    pub(super) rules: Vec<(String, String, Value)>,
}

/// A parameter or a stop rule, with the values that it takes.
#[derive(Clone)]
struct Axis {
    key: String,
    path: String,
    is_rule: bool,
    is_swept: bool,
    values: Vec<Value>,
}

/// One `[[algorithm]]` under one variant.
struct Grid<'a> {
    method: &'a Method,
    path: String,
    base: String,
    variant: Option<String>,
    axes: Vec<Axis>,
}

pub(super) fn expand(
    config: &Config,
    raw: &Experiment,
    registry: &Registry,
) -> Result<Vec<Contender>, Error> {
    let mut grids = vec![];
    for (index, table) in raw.algorithm.iter().enumerate() {
        let path = format!("algorithm[{index}]");
        let name = text(config, table, &path, "name")?
            .ok_or_else(|| config.error(&path, "`name` is missing: add the algorithm's name"))?;
        let method = registry.get(&name, config.place(&join(&path, "name")))?;
        let base = text(config, table, &path, "label")?.unwrap_or(name);
        let mut grid = Grid { method, path: path.clone(), base, variant: None, axes: vec![] };
        grid.add_rules(config, "stop", &raw.stop)?;
        grid.add(config, &path, table, |key| key != "name")?;
        for (index, table) in raw.variant.iter().enumerate() {
            let path = format!("variant[{index}]");
            let label = text(config, table, &path, "label")?
                .ok_or_else(|| config.error(&path, "`label` is missing: name the variant"))?;
            let mut varied = Grid {
                variant: Some(label),
                path: grid.path.clone(),
                base: grid.base.clone(),
                axes: grid.axes.clone(),
                method,
            };
            varied.add(config, &path, table, |key| key == "stop" || has(method, key))?;
            grids.push(varied);
        }
        grids.extend(raw.variant.is_empty().then_some(grid));
    }
    check_variant_keys(config, raw, &grids)?;

    let arms: f64 = grids
        .iter()
        .map(|grid| grid.axes.iter().map(|axis| axis.values.len() as f64).product::<f64>())
        .sum();
    let cells = arms * raw.instances.len() as f64;
    if arms == 0.0 {
        return Err(config.error("algorithm", "there is no algorithm: add an [[algorithm]] table"));
    } else if cells > MAX_CELLS as f64 {
        let message = format!(
            "the grid has {cells} cells ({arms} arms), and the limit is {MAX_CELLS}: sweep fewer values"
        );
        return Err(config.error("algorithm", message));
    }
    let mut contenders = vec![];
    for grid in &grids {
        for combination in 0..grid.axes.iter().map(|axis| axis.values.len()).product() {
            contenders.push(grid.contender(config, combination)?);
        }
    }
    make_labels_unique(config, &mut contenders)?;
    Ok(contenders)
}

fn has(method: &Method, key: &str) -> bool {
    method.parameters.iter().any(|parameter| parameter.name == key)
}

fn text(config: &Config, table: &Table, path: &str, key: &str) -> Result<Option<String>, Error> {
    table.get(key).map(|value| config.deserialize(&join(path, key), value.clone())).transpose()
}

/// A variant's key need not suit every arm, but it must suit one.
fn check_variant_keys(config: &Config, raw: &Experiment, grids: &[Grid]) -> Result<(), Error> {
    let mut valid: Vec<_> = grids
        .iter()
        .flat_map(|grid| grid.method.parameters.iter().map(|p| p.name))
        .chain(["label", "stop"])
        .collect();
    valid.sort_unstable();
    valid.dedup();
    for (index, table) in raw.variant.iter().enumerate() {
        if let Some(key) = table.keys().find(|key| !valid.contains(&key.as_str())) {
            return Err(
                config.error(&format!("variant[{index}].{key}"), unknown("key", key, &valid))
            );
        }
    }
    Ok(())
}

impl Grid<'_> {
    fn add(
        &mut self,
        config: &Config,
        path: &str,
        table: &Table,
        wanted: impl Fn(&str) -> bool,
    ) -> Result<(), Error> {
        let defaults = self.method.defaults.values();
        for (key, value) in table.iter().filter(|(key, _)| *key != "label" && wanted(key)) {
            let path = join(path, key);
            if key == "stop" {
                self.add_rules(config, &path, &config.deserialize(&path, value.clone())?)?;
            } else {
                self.push(
                    config,
                    key,
                    path,
                    value,
                    false,
                    defaults.get(key).is_some_and(Value::is_integer),
                )?;
            }
        }
        Ok(())
    }

    /// A table that sets any budget replaces all budgets before it.
    fn add_rules(&mut self, config: &Config, path: &str, rules: &Table) -> Result<(), Error> {
        if BUDGETS.iter().any(|budget| rules.contains_key(*budget)) {
            self.axes.retain(|axis| !(axis.is_rule && BUDGETS.contains(&axis.key.as_str())));
        }
        for (rule, value) in rules {
            let path = join(path, rule);
            stop::check_name(rule).map_err(|message| config.error(&path, message))?;
            self.push(
                config,
                rule,
                path,
                value,
                true,
                matches!(rule.as_str(), "generations" | "evaluations"),
            )?;
        }
        Ok(())
    }

    fn push(
        &mut self,
        config: &Config,
        key: &str,
        path: String,
        value: &Value,
        is_rule: bool,
        whole: bool,
    ) -> Result<(), Error> {
        let swept = sweep::expand(config, &path, value, whole)?;
        let (is_swept, values) = (swept.is_some(), swept.unwrap_or_else(|| vec![value.clone()]));
        self.axes.retain(|axis| (axis.key.as_str(), axis.is_rule) != (key, is_rule));
        self.axes.push(Axis { key: key.to_owned(), path, is_rule, is_swept, values });
        Ok(())
    }

    /// The arm at one point of the grid. The last axis changes fastest.
    fn contender(&self, config: &Config, combination: usize) -> Result<Contender, Error> {
        let (mut changes, mut rules, mut swept) = (Table::new(), vec![], vec![]);
        let mut stride: usize = self.axes.iter().map(|axis| axis.values.len()).product();
        for Axis { key, path, is_rule, is_swept, values } in &self.axes {
            stride /= values.len();
            let value = &values[combination / stride % values.len()];
            swept.extend(is_swept.then(|| (key.clone(), stop::show(value))));
            if *is_rule {
                rules.push((key.clone(), path.clone(), value.clone()));
            } else {
                changes.insert(key.clone(), value.clone());
            }
        }
        let solver = self.method.defaults.with(&changes).map_err(|(key, message)| {
            config.error(
                self.axes.iter().find(|axis| axis.key == key).map_or(&self.path, |axis| &axis.path),
                message,
            )
        })?;
        let mut label = swept
            .iter()
            .fold(self.base.clone(), |label, (key, value)| format!("{label} {key}={value}"));
        if let Some(variant) = &self.variant {
            label = format!("{label} ({variant})");
            swept.push((VARIANT.to_owned(), variant.clone()));
        }
        let arm = Arm {
            label,
            base: self.base.clone(),
            algorithm: self.method.name.to_owned(),
            code: self.method.fingerprint().to_owned(),
            parameters: solver
                .values()
                .iter()
                .map(|(key, value)| (key.clone(), show(value)))
                .collect(),
            rules: rules.iter().map(|(rule, _, value)| (rule.clone(), stop::show(value))).collect(),
            swept,
        };
        Ok(Contender { arm, solver, path: self.path.clone(), rules })
    }
}

/// Arms that share a label get the settings in which they differ added to it.
fn make_labels_unique(config: &Config, contenders: &mut [Contender]) -> Result<(), Error> {
    let mut by_label = std::collections::HashMap::<String, Vec<usize>>::new();
    for (index, contender) in contenders.iter().enumerate() {
        by_label.entry(contender.arm.label.clone()).or_default().push(index);
    }
    for twins in by_label.values().filter(|twins| twins.len() > 1) {
        let all: Vec<_> = twins.iter().map(|&index| contenders[index].arm.settings()).collect();
        for (&index, own) in twins.iter().zip(&all) {
            let arm = &mut contenders[index].arm;
            for (key, value) in
                own.iter().filter(|setting| !all.iter().all(|other| other.contains(setting)))
            {
                arm.label += &format!(" {key}={value}");
            }
        }
    }
    let mut seen = HashSet::new();
    match contenders.iter().find(|contender| !seen.insert(&contender.arm.label)) {
        Some(twin) => Err(config.error(
            &twin.path,
            format!("two arms are called `{}`: give each a `label`", twin.arm.label),
        )),
        None => Ok(()),
    }
}
