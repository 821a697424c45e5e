//! The work that a folder still lacks, and how shards share it.

use crate::store::record::Line;
use crate::{Error, Folder, Plan};
use std::collections::{BTreeSet, HashMap, HashSet};
use std::str::FromStr;

/// For estimates only. A generation counts as one unit of work for each city, and an evaluation as
/// this many.
const WORK_PER_EVALUATION: f64 = 0.01;
const WORK_PER_SECOND: f64 = 1e8;
/// A proof is expected to take as long as this many generations. Most are done well before their limit.
const GENERATIONS_PER_PROOF: f64 = 1e4;

/// One of several fixed shares of a plan's runs. It parses from `I/N`, with I from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

/// One run of a cell, or the certificate of its instance.
pub(super) struct Task {
    pub(super) cell: usize,
    /// From 1. `None` for the certificate.
    pub(super) run: Option<usize>,
    /// An estimate, in no unit.
    pub(super) work: f64,
    /// What decides its shard.
    number: usize,
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split_once('/').map(|(index, count)| (index.parse(), count.parse())) {
            Some((Ok(index), Ok(count))) if index < count => Ok(Self { index, count }),
            _ => Err("write a shard as I/N, with I from 0 to N-1, as in 0/4".to_owned()),
        }
    }
}

impl Plan {
    /// Which of `count` shards still have runs to make, given a folder's runs or none.
    pub fn unfinished_shards(
        &self,
        folder: Option<&Folder>,
        count: usize,
    ) -> Result<Vec<usize>, Error> {
        let (tasks, _) = self.missing(folder, None)?;
        let shards: BTreeSet<_> = tasks.iter().map(|task| task.number % count.max(1)).collect();
        Ok(shards.into_iter().collect())
    }

    /// The tasks that are not stored, and the number of runs that are. Arms that are alike share theirs.
    pub(super) fn missing(
        &self,
        folder: Option<&Folder>,
        shard: Option<Shard>,
    ) -> Result<(Vec<Task>, usize), Error> {
        let (cells, runs) = (&self.manifest.cells, self.manifest.runs);
        let first_with_key: HashMap<&str, usize> =
            cells.iter().enumerate().rev().map(|(i, cell)| (&*cell.key, i)).collect();
        let (mut stored, mut certified) = (vec![false; cells.len() * runs], HashSet::new());
        let mark = |line: Line| match line {
            Line::Finished(record) if (1..=runs).contains(&record.run) => {
                if let Some(cell) = first_with_key.get(&*record.cell) {
                    stored[cell * runs + record.run - 1] = true;
                }
            }
            // A bound is tried again if there is more time for a proof now.
            Line::Certified(found)
                if found.lower_bound == Some(found.length)
                    || Some(found.seconds) >= self.proof_seconds =>
            {
                certified.insert(found.certifies);
            }
            _ => {}
        };
        folder.map(|folder| folder.scan(mark)).transpose()?;

        let is_ours = |number: usize| shard.is_none_or(|shard| number % shard.count == shard.index);
        let (mut tasks, mut reused) = (vec![], 0);
        for cell in (0..cells.len()).filter(|&cell| first_with_key[&*cells[cell].key] == cell) {
            let work = self.estimate_work(cell);
            // A set often has one run a cell, so going by cells could give each shard a single arm.
            let is_in_set = self.problem(cell).info.set.is_some();
            let first = runs * if is_in_set { cell / self.contenders.len() } else { cell };
            for (run, number) in (1..=runs).zip(first..).filter(|&(_, number)| is_ours(number)) {
                let is_stored = stored[cell * runs + run - 1];
                reused += usize::from(is_stored);
                tasks.extend((!is_stored).then_some(Task { cell, run: Some(run), work, number }));
            }
        }
        for (number, info) in self.manifest.instances.iter().enumerate() {
            if info.certificate.clone().is_some_and(|key| certified.insert(key)) && is_ours(number)
            {
                let (cell, work) =
                    (number * self.contenders.len(), GENERATIONS_PER_PROOF * info.cities as f64);
                tasks.push(Task { cell, run: None, work, number });
            }
        }
        Ok((tasks, reused))
    }

    fn estimate_work(&self, cell: usize) -> f64 {
        let (cities, stop) = (self.problem(cell).info.cities, self.manifest.cells[cell].stop);
        let default = || self.contender(cell).solver.default_generations(cities);
        let generations = if stop.has_budget() { stop.generations } else { default() };
        let limits = [
            generations.map(|count| count as f64 * cities as f64),
            stop.evaluations.map(|count| count as f64 * cities as f64 * WORK_PER_EVALUATION),
            stop.seconds.map(|seconds| seconds * WORK_PER_SECOND),
        ];
        1.0 + limits.into_iter().flatten().reduce(f64::min).unwrap_or(WORK_PER_SECOND)
    }
}
