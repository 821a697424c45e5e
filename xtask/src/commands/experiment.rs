//! `run`, and the path from a config to its results that `reproduce` and `submit` share with it.

use crate::cli::{FormatFlag, JobsFlag};
use crate::console::{self, Interrupted, note};
use crate::{algorithms::registry, bundle::bundle};
use anyhow::{Result, bail};
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use tsp_experiment::{Config, Execution, Folder, Plan, Progress, Results, Shard};

/// How many failed runs are described one by one.
const NAMED_FAILURES: usize = 10;

#[derive(clap::Args)]
pub struct Args {
    /// The experiment's TOML file
    file: PathBuf,
    #[command(flatten)]
    flags: Flags,
}

/// What to run, and where to keep it.
#[derive(clap::Args, Default)]
pub struct Setup {
    /// A trial of a few seconds, which is not the real protocol
    #[arg(long)]
    quick: bool,
    /// Runs of each arm on each instance
    #[arg(long)]
    runs: Option<u64>,
    /// Use this instance instead of the config's; repeat it for more
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    instance: Vec<String>,
    /// The experiment's seed
    #[arg(long, value_parser = clap::value_parser!(i64).range(0..))]
    seed: Option<i64>,
    /// The metric, such as EUC_2D, GEO, EUCLIDEAN (unrounded) or GREAT_CIRCLE
    #[arg(long)]
    metric: Option<tsp_core::Metric>,
    /// Override a key, such as population=50,100 or stop.seconds=2; repeat it for more
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// The output folder [default: results/NAME]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Remove the folder's stored runs first
    #[arg(long)]
    pub fresh: bool,
    /// Show what would be done, and do nothing
    #[arg(long)]
    pub dry_run: bool,
}

#[derive(clap::Args, Default)]
pub struct Flags {
    #[command(flatten)]
    pub setup: Setup,
    #[command(flatten)]
    pub jobs: JobsFlag,
    /// Make only share I of N of the runs, with I from 0
    #[arg(long, value_name = "I/N", conflicts_with = "fresh")]
    shard: Option<Shard>,
    #[command(flatten)]
    pub output: FormatFlag,
}

pub fn run(args: &Args) -> Result<()> {
    let (plan, folder) = args.flags.setup.plan(Config::load(&args.file, &bundle())?, false)?;
    if args.flags.setup.dry_run {
        return console::print(&plan.document().render(args.flags.output.format));
    }
    let outcome = args.flags.execute(plan, &folder)?;
    if let Some(results) = &outcome.results {
        console::print(&results.document(None).render(args.flags.output.format))?;
    }
    outcome.check()
}

impl Setup {
    /// `is_one_of_several` puts the experiment in a folder of its own under `--out`.
    pub fn plan(&self, mut config: Config, is_one_of_several: bool) -> Result<(Plan, Folder)> {
        let registry = registry();
        if self.quick {
            config.quick()?;
        }
        if !self.instance.is_empty() {
            config.choose_instances(&self.instance);
        }
        let short_forms = [
            self.runs.map(|runs| format!("runs={runs}")),
            self.seed.map(|seed| format!("seed={seed}")),
            self.metric.map(|metric| format!("metric={metric}")),
        ];
        for setting in short_forms.iter().flatten().chain(&self.set) {
            config.set(setting, &registry)?;
        }
        let mut plan = Plan::new(&config, &registry, &bundle())?;
        plan.notes().for_each(note);
        let words: Vec<_> =
            std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
        plan.set_command(&format!(
            "tsp-lab {}",
            shlex::try_join(words.iter().map(String::as_str))?
        ));

        // A trial does not replace the report of the real thing.
        let name = format!("{}{}", config.name(), if self.quick { "-quick" } else { "" });
        let path = match &self.out {
            Some(out) if !is_one_of_several => out.clone(),
            out => out.as_deref().unwrap_or(Path::new("results")).join(name),
        };
        Ok((plan, Folder::new(path)))
    }
}

/// A shard has no results of its own.
pub struct Outcome {
    pub results: Option<Results>,
    failures: usize,
}

impl Outcome {
    pub fn check(&self) -> Result<()> {
        if self.failures > 0 {
            bail!("{} runs failed; the others are stored", self.failures);
        }
        Ok(())
    }
}

impl Flags {
    /// Makes the missing runs and writes the report.
    pub fn execute(&self, plan: Plan, folder: &Folder) -> Result<Outcome> {
        if self.setup.fresh {
            folder.clear()?;
        }
        let path = folder.path().display();
        let bar = console::progress_bar("{wide_bar} {msg}, {elapsed} gone, about {eta} left");
        let observer = |progress: &Progress| {
            let done = progress.made + progress.failures.len();
            if done == 0 {
                bar.suspend(|| {
                    note(format_args!(
                        "{path}: {} runs to make, {} reused",
                        progress.wanted, progress.reused
                    ))
                });
            }
            bar.set_position((progress.share * 1000.0) as u64);
            bar.set_message(format!("{done} of {} runs", progress.wanted));
        };
        let mut execution = Execution::default();
        (execution.jobs, execution.shard) = (self.jobs.count(), self.shard);
        execution.interrupt = console::interrupt_flag();
        execution.observer = Some(&observer);
        let progress = plan.execute(folder, &execution);
        // The plan of a large grid takes as much memory as its report will.
        drop(plan);
        bar.finish_and_clear();
        let progress = progress?;
        progress.failures.iter().take(NAMED_FAILURES).for_each(note);
        if execution.interrupt.load(Ordering::Relaxed) {
            let stored = progress.reused + progress.made;
            bail!(Interrupted(format!(
                "{stored} runs are stored in {path}. Run the same command again to go on"
            )));
        }
        let results = match self.shard {
            Some(_) => {
                note(format_args!(
                    "This shard is done. When all are, `tsp-lab report {path}` gives the tables."
                ));
                None
            }
            None => Some(super::report::write(folder, self.output.format)?),
        };
        Ok(Outcome { results, failures: progress.failures.len() })
    }
}
