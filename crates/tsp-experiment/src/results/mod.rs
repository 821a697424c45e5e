//! An experiment's stored runs, by instance and arm.

mod measure;
mod values;

pub use values::{Cell, Run};

use crate::manifest::{Arm, InstanceInfo, Manifest};
use crate::store::record::{Certificate, Line, Record};
use crate::{Error, Folder, Registry, program};
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::PathBuf;
use tsp_core::{City, Cost, Stop};

/// What a [`Folder`] holds: the experiment, and those of its runs that are finished.
pub struct Results {
    pub(crate) manifest: Manifest,
    groups: Vec<Group>,
    /// Cells with one key share a group.
    group_of_cell: Vec<usize>,
    /// For each instance, the length that gaps are measured from.
    references: Vec<Option<f64>>,
}

#[derive(Default)]
struct Group {
    /// By run number. Their tours are dropped, to save memory.
    records: Vec<Record>,
    /// The cause of each run that failed, and has not finished since.
    failures: BTreeMap<usize, String>,
    /// How many runs finished after they had failed.
    retried: usize,
    /// The length, run number and tour of the best run.
    best: Option<(Cost, usize, Vec<City>)>,
}

/// The runs of one arm on one instance.
#[derive(Clone, Copy)]
pub(crate) struct CellRuns<'a> {
    pub(crate) instance: &'a InstanceInfo,
    pub(crate) arm: &'a Arm,
    /// The arm's place in the experiment.
    pub(crate) arm_index: usize,
    pub(crate) stop: &'a Stop,
    pub(crate) records: &'a [Record],
    /// By run number.
    pub(crate) failures: &'a BTreeMap<usize, String>,
    pub(crate) retried: usize,
    pub(crate) best_tour: &'a [City],
    pub(crate) reference: Option<f64>,
}

impl Folder {
    /// Reads the stored experiment and its runs.
    pub fn results(&self) -> Result<Results, Error> {
        Results::gather(self.experiment()?, |found| self.scan(found))
    }
}

impl Results {
    pub(crate) fn empty(manifest: Manifest) -> Self {
        let mut by_key = HashMap::new();
        let group_of_cell = (manifest.cells.iter())
            .map(|cell| {
                let next = by_key.len();
                *by_key.entry(&cell.key).or_insert(next)
            })
            .collect();
        let groups = (0..by_key.len()).map(|_| Group::default()).collect();
        Self { references: vec![None; manifest.instances.len()], manifest, groups, group_of_cell }
    }

    /// Takes every record that `scan` finds. If two processes made the same run, the first record counts.
    pub(crate) fn gather(
        manifest: Manifest,
        scan: impl FnOnce(&mut dyn FnMut(Line)) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let mut results = Self::empty(manifest);
        let Self { manifest, groups, group_of_cell, .. } = &mut results;
        let by_key: HashMap<_, _> =
            manifest.cells.iter().map(|cell| &cell.key).zip(&*group_of_cell).collect();
        let mut found: HashSet<(usize, usize)> = HashSet::new();
        let mut certificates = vec![];
        scan(&mut |line| {
            let mut record = match line {
                Line::Finished(record) => record,
                Line::Certified(certificate) => return certificates.push(certificate),
                Line::Failed(failed) => {
                    if let Some(&&index) = by_key.get(&failed.cell) {
                        groups[index].failures.insert(failed.run, failed.failure);
                    }
                    return;
                }
            };
            let Some(&&index) = by_key.get(&record.cell) else { return };
            let group = &mut groups[index];
            if (1..=manifest.runs).contains(&record.run) && found.insert((index, record.run)) {
                let tour = std::mem::take(&mut record.tour);
                if group
                    .best
                    .as_ref()
                    .is_none_or(|best| (record.length, record.run) < (best.0, best.1))
                {
                    group.best = Some((record.length, record.run, tour));
                }
                (record.cell, record.instance, record.label) = Default::default();
                record.trace.shrink_to_fit();
                group.records.push(record);
            }
        })?;
        for (index, group) in groups.iter_mut().enumerate() {
            group.records.sort_unstable_by_key(|record| record.run);
            group.failures.retain(|run, _| {
                let is_retried = found.contains(&(index, *run));
                group.retried += usize::from(is_retried);
                (1..=manifest.runs).contains(run) && !is_retried
            });
        }

        let mut bounds = HashMap::new();
        for Certificate { certifies, lower_bound, length, .. } in certificates {
            let (bound, shortest) = bounds.entry(certifies).or_insert((lower_bound, length));
            (*bound, *shortest) = (lower_bound.max(*bound), length.min(*shortest));
        }
        for index in 0..results.manifest.instances.len() {
            let best =
                results.row(index).flat_map(|cell| cell.records).map(|record| record.length).min();
            let info = &mut results.manifest.instances[index];
            if let Some(&(bound, shortest)) =
                info.certificate.as_ref().and_then(|key| bounds.get(key))
            {
                // A run that meets the bound completes the proof.
                info.optimum = bound.filter(|&bound| bound == shortest || Some(bound) == best);
                info.lower_bound = bound;
            }
            let proven = info.optimum.or(info.lower_bound).map(|cost| info.to_units(cost));
            results.references[index] =
                proven.or(info.reference).or(best.map(|cost| info.to_units(cost)));
        }
        Ok(results)
    }

    /// Adds a warning to every report if an algorithm's code has changed since its runs were made.
    pub fn check_code(&mut self, registry: &Registry) {
        let mut edited = HashMap::new();
        let differs = |arm: &&Arm| {
            let present = registry.arm(&arm.algorithm, "").ok().and_then(|own| own.identity().ok());
            let is_edited = |(path, digest): &(PathBuf, String)| {
                *edited
                    .entry(path.clone())
                    .or_insert_with(|| program::digest(path).is_some_and(|now| now != *digest))
            };
            match arm.command.is_empty() {
                true => present.is_some_and(|code| code != arm.code),
                false => arm.files.iter().any(is_edited),
            }
        };
        let changed: BTreeSet<_> =
            self.manifest.arms.iter().filter(differs).map(|arm| &*arm.algorithm).collect();
        if !changed.is_empty() {
            let stale = format!(
                "These runs were made with other code for {}. Run the experiment again to measure the present code.",
                Vec::from_iter(changed).join(", ")
            );
            let earlier = self.manifest.warning.take();
            self.manifest.warning =
                Some(earlier.map_or(stale.clone(), |earlier| format!("{earlier} {stale}")));
        }
    }

    /// How many of the experiment's runs have failed, or have not been made.
    pub(crate) fn missing(&self) -> usize {
        self.groups.iter().map(|group| self.manifest.runs - group.records.len()).sum()
    }

    /// How many of those have failed.
    pub(crate) fn failed(&self) -> usize {
        self.groups.iter().map(|group| group.failures.len()).sum()
    }

    pub(crate) fn cell(&self, instance: usize, arm: usize) -> CellRuns<'_> {
        let index = instance * self.manifest.arms.len() + arm;
        let group = &self.groups[self.group_of_cell[index]];
        CellRuns {
            instance: &self.manifest.instances[instance],
            arm: &self.manifest.arms[arm],
            arm_index: arm,
            stop: &self.manifest.cells[index].stop,
            records: &group.records,
            failures: &group.failures,
            retried: group.retried,
            best_tour: group.best.as_ref().map_or(&[], |best| &best.2),
            reference: self.references[instance],
        }
    }

    /// Every arm's runs on one instance.
    pub(crate) fn row(&self, instance: usize) -> impl Iterator<Item = CellRuns<'_>> + Clone {
        (0..self.manifest.arms.len()).map(move |arm| self.cell(instance, arm))
    }

    pub(crate) fn cell_runs(&self) -> impl Iterator<Item = CellRuns<'_>> + Clone {
        self.instances(&[]).into_iter().flat_map(|instance| self.row(instance))
    }

    /// The indices of the instances that are in no set.
    pub(crate) fn singles(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.manifest.instances.len())
            .filter(|&index| self.manifest.instances[index].set.is_none())
    }

    /// The indices of each set's instances.
    pub(crate) fn sets(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.manifest
            .entries()
            .filter(|members| self.manifest.instances[members.start].set.is_some())
    }

    /// The indices of the instances with these names, or of all if none is named.
    pub(crate) fn instances(&self, names: &[String]) -> Vec<usize> {
        let all = self.manifest.instances.iter().enumerate();
        all.filter(|(_, info)| names.is_empty() || names.iter().any(|name| info.goes_by(name)))
            .map(|(index, _)| index)
            .collect()
    }
}
