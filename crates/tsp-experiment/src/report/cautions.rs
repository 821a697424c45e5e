//! What a reader must know before trusting the tables.

use super::words::counted;
use crate::Results;
use crate::config::as_keys;
use crate::manifest::Origin;
use crate::results::CellRuns;
use std::collections::BTreeMap;
use tsp_render::Table;

/// How many cells a note on missing runs names.
const NAMED_CELLS: usize = 10;
/// A program has used more than one core if its CPU time is this many times its time on the clock,
/// and the tick by which CPU time is counted besides.
const MORE_THAN_ONE_CORE: f64 = 1.15;
const TICK_SECONDS: f64 = 0.01;

impl Results {
    /// What a reader must know before trusting the tables: an edited protocol, runs that are
    /// missing or failed, runs that did not get their time, and programs that used several cores.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let of_arms = (0..self.manifest.arms.len()).flat_map(|arm| {
            [
                self.failure_note(arm),
                self.retry_note(arm),
                self.suspension_note(arm),
                self.sharing_note(arm),
                self.cores_note(arm),
            ]
        });
        [self.manifest.warning.clone(), self.missing_note()].into_iter().chain(of_arms).flatten()
    }

    fn column(&self, arm: usize) -> impl Iterator<Item = CellRuns<'_>> + Clone {
        (0..self.manifest.instances.len()).map(move |instance| self.cell(instance, arm))
    }

    fn missing_note(&self) -> Option<String> {
        let runs = |cell: &CellRuns| self.manifest.runs_of(cell.arm);
        let made = |cell: &CellRuns| cell.records.len() + cell.failures.len();
        let short = self.cell_runs().filter(|cell| made(cell) < runs(cell));
        let name = |cell: CellRuns| {
            let (made, runs) = (made(&cell), runs(&cell));
            format!("{} on {} has {made} of {runs}", cell.arm.label, cell.instance.name)
        };
        let mut named: Vec<_> = short.clone().take(NAMED_CELLS).map(name).collect();
        let unnamed = short.count() - named.len();
        if unnamed > 0 {
            named.push(format!("and {}", counted(unnamed, "more cell")));
        }
        let (missing, named) = (self.missing() - self.failed(), named.join("; "));
        (missing > 0).then(|| {
            format!("The experiment lacks {}: {named}. Run it again, or run its other shards, to complete it.", counted(missing, "run"))
        })
    }

    fn failure_note(&self, arm: usize) -> Option<String> {
        let failed: usize = self.column(arm).map(|cell| cell.failures.len()).sum();
        let label = &self.manifest.arms[arm].label;
        (failed > 0).then(|| format!(
            "{} of {label} failed. Failed runs are left out of the means, and the statistical tests count them as worse than any tour.",
            counted(failed, "run")
        ))
    }

    /// Running an arm again until nothing fails must not hide that it did.
    fn retry_note(&self, arm: usize) -> Option<String> {
        let retried: usize = self.column(arm).map(|cell| cell.retried).sum();
        let label = &self.manifest.arms[arm].label;
        (retried > 0).then(|| {
            format!("{} of {label} finished only when tried again.", counted(retried, "run"))
        })
    }

    fn suspension_note(&self, arm: usize) -> Option<String> {
        let records = self.column(arm).flat_map(|cell| cell.records);
        let suspended = records.filter(|run| run.suspended_seconds.is_some()).count();
        let label = &self.manifest.arms[arm].label;
        (suspended > 0).then(|| format!(
            "{} of {label} lost time, because tsp-lab was suspended on every try. Run the experiment afresh on a machine that stays awake.",
            counted(suspended, "timed run")
        ))
    }

    fn sharing_note(&self, arm: usize) -> Option<String> {
        let records = self.column(arm).flat_map(|cell| cell.records);
        let shares = records.filter_map(|run| Some(run.waited_seconds? / run.seconds));
        let most = 100.0 * shares.clone().reduce(f64::max)?.min(1.0);
        let (count, label) = (counted(shares.count(), "timed run"), &self.manifest.arms[arm].label);
        Some(format!(
            "{count} of {label} had to share a core, and waited for up to {most:.0}% of the time. Run the experiment afresh with fewer jobs, or on an idle machine."
        ))
    }

    fn cores_note(&self, arm: usize) -> Option<String> {
        let timed = self
            .column(arm)
            .flat_map(|cell| cell.records)
            .filter_map(|run| Some((run.cpu_seconds?, run.seconds)));
        let parallel =
            timed.filter(|(cpu, clock)| cpu - 2.0 * TICK_SECONDS > MORE_THAN_ONE_CORE * clock);
        let cores = parallel.map(|(cpu, clock)| cpu / clock).reduce(f64::max)?;
        let label = &self.manifest.arms[arm].label;
        Some(format!(
            "{label} used {cores:.1} cores in a run, so it could do more work than the other arms in the same time. Limit it to one thread."
        ))
    }

    /// A row for each arm that failed on an instance or a set.
    pub(super) fn failures_table(&self) -> Table {
        let mut table =
            Table::commentary("Failed runs", ["Instance", "Arm", "Failed", "Of", "First cause"]);
        for members in self.manifest.entries() {
            for (arm, about) in self.manifest.arms.iter().enumerate() {
                let causes =
                    members.clone().flat_map(|index| self.cell(index, arm).failures.values());
                if let Some(first) = causes.clone().next() {
                    table.push([
                        self.manifest.instances[members.start].entry().into(),
                        about.label.as_str().into(),
                        (causes.count() as f64, 0).into(),
                        ((members.len() * self.manifest.runs) as f64, 0).into(),
                        as_keys(first).into(),
                    ]);
                }
            }
        }
        table
    }

    /// Which instances are stand-ins, and what gaps are measured from where that is not plain.
    pub(super) fn reference_notes(&self) -> impl Iterator<Item = String> {
        let mut stand_ins = vec![];
        let mut by_origin = BTreeMap::<Origin, Vec<String>>::new();
        for members in self.manifest.entries().map(|members| &self.manifest.instances[members]) {
            let (first, name) = (&members[0], members[0].entry());
            if first.stand_in {
                stand_ins.push(name);
            }
            let mut counts = BTreeMap::<Origin, usize>::new();
            members.iter().for_each(|info| *counts.entry(info.origin()).or_default() += 1);
            let is_plain = first.set.is_none()
                && first.certificate.is_none()
                && !matches!(first.origin(), Origin::BestRun | Origin::Unchecked);
            for (&origin, &count) in counts.iter().filter(|_| !is_plain) {
                let share =
                    if count < members.len() { format!("{count} of ") } else { String::new() };
                by_origin.entry(origin).or_default().push(format!("{share}{name}"));
            }
        }
        let stand_in = "ours is a stand-in, because the paper's instance was never published. Its lengths cannot be compared with the paper's.";
        let of_rounded =
            self.manifest.instances.iter().filter(|i| i.origin() == Origin::RoundedOptimum);
        let rounding = of_rounded.map(|info| info.to_units(info.rounding)).fold(0.0, f64::max);
        let rounded = format!(
            "gaps are from the proven optimum of the rounded costs, which is within {rounding} of the true one."
        );
        let origins = by_origin.into_iter().map(move |(origin, names)| {
            let text = match origin {
                Origin::Optimum => "gaps are from the proven optimum.",
                Origin::RoundedOptimum => &rounded,
                Origin::Unchecked => "an earlier version stored the length that gaps and hits are measured from. It may have rounded the costs, so a shorter tour may exist. Run the experiment again to check.",
                Origin::LowerBound => "no optimum was proven, so gaps are from a lower bound. The true gaps may be smaller.",
                Origin::Reference => "gaps are from the given reference, which may not be optimal.",
                Origin::BestRun => "no optimum is known, so gaps are from the best run of this experiment.",
            };
            format!("{}: {text}", names.join(", "))
        });
        let mut notes = vec![];
        if !stand_ins.is_empty() {
            notes.push(format!("{}: {stand_in}", stand_ins.join(", ")));
        }
        notes.into_iter().chain(origins)
    }
}
