//! Makes the runs that a folder still lacks.

use crate::store::record::{FailedRun, Line, Record};
use crate::{Error, FORMAT, Folder, Plan};
use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use tsp_core::{Reason, Trial, available_memory};

/// For estimates only. A generation counts as one unit of work for each city, and an evaluation as
/// this many.
const WORK_PER_EVALUATION: f64 = 0.01;
const WORK_PER_SECOND: f64 = 1e8;
/// The share of memory for runs side by side. The instances and the runner need the rest.
const USABLE_MEMORY: f64 = 0.9;

/// How to go through a plan. The default makes every run, on every core.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Execution<'a> {
    /// Runs made at the same time. 0 is one per core.
    pub jobs: usize,
    /// Makes only this share of the runs.
    pub shard: Option<Shard>,
    /// Once true, runs under way are dropped and no more start.
    pub interrupt: Arc<AtomicBool>,
    /// Called at the start and after every run.
    pub observer: Option<&'a (dyn Fn(&Progress) + Sync)>,
}

/// One of several fixed shares of a plan's runs. It parses from `I/N`, with I from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

/// How far an execution has come.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// Runs that were in the folder already.
    pub reused: usize,
    /// Runs to make.
    pub wanted: usize,
    /// How many runs are made at the same time, if memory allows fewer than were asked for.
    pub jobs_that_fit: Option<usize>,
    /// Runs made and stored.
    pub made: usize,
    /// The estimated share of the work that is done, from 0 to 1.
    pub share: f64,
    /// What went wrong, for each run that failed.
    pub failures: Vec<String>,
}

struct Task {
    cell: usize,
    run: usize,
    /// Its place among all of the plan's runs, which decides its shard.
    number: usize,
}

/// What a run leaves behind.
struct Made {
    line: Line,
    /// What the arm printed besides its tours.
    output: Vec<u8>,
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
    /// Makes and stores the missing runs, longest first. A run that fails does not stop the others.
    pub fn execute(&self, folder: &Folder, execution: &Execution) -> Result<Progress, Error> {
        self.check_memory(available_memory())?;
        let (mut tasks, reused) = self.missing(Some(folder), execution.shard)?;
        folder.prepare(self)?;
        let work: Vec<_> =
            (0..self.manifest.cells.len()).map(|cell| self.estimate_work(cell)).collect();
        tasks.sort_by(|a, b| work[b.cell].total_cmp(&work[a.cell]).then(a.run.cmp(&b.run)));
        let total_work: f64 = tasks.iter().map(|task| work[task.cell]).sum();

        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let asked =
            Some(execution.jobs).filter(|&jobs| jobs > 0).unwrap_or_else(cores).min(tasks.len());
        let needs = tasks.iter().map(|task| self.memory(task.cell)).collect();
        let jobs = side_by_side(needs, USABLE_MEMORY * available_memory()).min(asked).max(1);

        let jobs_that_fit = (jobs < asked).then_some(jobs);
        let progress =
            Progress { reused, wanted: tasks.len(), jobs_that_fit, ..Progress::default() };
        execution.observer.inspect(|observer| observer(&progress));
        let (next, shared) = (AtomicUsize::new(0), Mutex::new((folder.log(), progress)));
        let worker = || {
            while let Some(task) = tasks.get(next.fetch_add(1, Ordering::Relaxed)) {
                let Some(Made { line, output }) = self.make(task, &execution.interrupt) else {
                    break;
                };
                let (log, progress) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
                let (instance, label) = self.names(task);
                let keep_output = || {
                    let key = format!("{:.8}-{}", self.manifest.cells[task.cell].key, task.run);
                    folder.keep_output(&format!("{label} on {instance}"), &key, &output)
                };
                (log.append(&line))
                    .and_then(|()| if output.is_empty() { Ok(()) } else { keep_output() })
                    .inspect_err(|_| next.store(tasks.len(), Ordering::Relaxed))?;
                match line {
                    Line::Finished(_) => progress.made += 1,
                    Line::Failed(FailedRun { run, failure, .. }) => progress
                        .failures
                        .push(format!("run {run} of {label} on {instance} failed: {failure}")),
                }
                progress.share += work[task.cell] / total_work;
                execution.observer.inspect(|observer| observer(progress));
            }
            Ok(())
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).build();
        let pool = pool.map_err(|error| Error::input("⟨jobs⟩", format!("{error}: use fewer")))?;
        pool.broadcast(|_| worker()).into_iter().collect::<Result<(), Error>>()?;
        let (log, progress) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        log.close()?;
        Ok(progress)
    }

    /// Which of `count` shards still have runs to make, given a folder's runs or none.
    pub fn unfinished_shards(
        &self,
        folder: Option<&Folder>,
        count: usize,
    ) -> Result<Vec<usize>, Error> {
        let (tasks, _) = self.missing(folder, None)?;
        let shards: std::collections::BTreeSet<_> =
            tasks.iter().map(|task| task.number % count.max(1)).collect();
        Ok(shards.into_iter().collect())
    }

    /// The runs that are not stored, and the number that are. Arms that are alike share theirs.
    fn missing(
        &self,
        folder: Option<&Folder>,
        shard: Option<Shard>,
    ) -> Result<(Vec<Task>, usize), Error> {
        let (cells, runs) = (&self.manifest.cells, self.manifest.runs);
        let first_with_key: HashMap<&str, usize> =
            cells.iter().enumerate().rev().map(|(i, cell)| (&*cell.key, i)).collect();
        let mut stored = vec![false; cells.len() * runs];
        let mark = |line: Line| {
            let Line::Finished(record) = line else { return };
            if let Some(cell) =
                first_with_key.get(&*record.cell).filter(|_| (1..=runs).contains(&record.run))
            {
                stored[cell * runs + record.run - 1] = true;
            }
        };
        folder.map(|folder| folder.scan(mark)).transpose()?;
        let tasks = (0..stored.len()).map(|number| Task {
            cell: number / runs,
            run: number % runs + 1,
            number,
        });
        let tasks = tasks.filter(|task| first_with_key[&*cells[task.cell].key] == task.cell);
        let tasks =
            tasks.filter(|task| shard.is_none_or(|shard| task.number % shard.count == shard.index));
        let (done, missing): (Vec<_>, _) = tasks.partition(|task| stored[task.number]);
        Ok((missing, done.len()))
    }

    fn estimate_work(&self, cell: usize) -> f64 {
        let cities = self.problems[cell / self.contenders.len()].info.cities;
        let stop = self.manifest.cells[cell].stop;
        let default =
            || self.contenders[cell % self.contenders.len()].solver.default_generations(cities);
        let generations = if stop.has_budget() { stop.generations } else { default() };
        let limits = [
            generations.map(|count| count as f64 * cities as f64),
            stop.evaluations.map(|count| count as f64 * cities as f64 * WORK_PER_EVALUATION),
            stop.seconds.map(|seconds| seconds * WORK_PER_SECOND),
        ];
        1.0 + limits.into_iter().flatten().reduce(f64::min).unwrap_or(WORK_PER_SECOND)
    }

    /// The instance's name and the arm's label.
    fn names(&self, task: &Task) -> (&str, &str) {
        let arms = self.contenders.len();
        (&self.problems[task.cell / arms].info.name, &self.contenders[task.cell % arms].arm.label)
    }

    /// `None` if the run was interrupted.
    fn make(&self, task: &Task, interrupt: &Arc<AtomicBool>) -> Option<Made> {
        if interrupt.load(Ordering::Relaxed) {
            return None;
        }
        let (cell, arms) = (&self.manifest.cells[task.cell], self.contenders.len());
        let (problem, arm) =
            (&self.problems[task.cell / arms], &self.contenders[task.cell % arms].solver);
        let seed = self.seed(problem, task.run);
        let mut trial = Trial::new(&problem.instance, cell.stop, seed, interrupt.clone());
        let ended = catch_unwind(AssertUnwindSafe(|| arm.run(&mut trial)));
        // An interrupt may also have cut short the work after the last generation.
        if trial.ending() == Some(Reason::Interrupted) {
            return None;
        }
        let (output, cpu_seconds) = (std::mem::take(&mut trial.log), trial.cpu_seconds);
        let outcome = (ended.unwrap_or_else(|_| Err("it panicked".into())))
            .and_then(|()| trial.finish().ok_or_else(|| "it gave no tour in time".into()));
        let (instance, label) = self.names(task);
        let line = match outcome {
            Ok(outcome) => Line::Finished(Record {
                cpu_seconds,
                ..Record::new(&cell.key, task.run, instance, label, outcome)
            }),
            Err(failure) => Line::Failed(FailedRun {
                format: FORMAT,
                cell: cell.key.clone(),
                run: task.run,
                failure: failure.to_string(),
            }),
        };
        Some(Made { line, output })
    }
}

/// How many runs fit in `bytes` at once, whichever of them come together.
fn side_by_side(mut needs: Vec<f64>, mut bytes: f64) -> usize {
    needs.sort_by(|a, b| b.total_cmp(a));
    let fits = |need: &f64| {
        bytes -= need;
        bytes >= 0.0
    };
    needs.into_iter().take_while(fits).count()
}
