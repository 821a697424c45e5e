//! Hands an experiment to Slurm: an array of shards, and a job that reports when they have ended.

use super::experiment::Setup;
use crate::{bundle::bundle, console};
use anyhow::{Context, Result, bail};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tsp_experiment::{Config, Folder};

#[derive(clap::Args)]
pub struct Args {
    /// The experiment's TOML file
    file: PathBuf,
    /// The number of jobs to share the runs among
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    shards: u32,
    /// Slurm's partition
    #[arg(long, value_parser = directive_value)]
    partition: Option<String>,
    /// Slurm's time limit for each job, such as 30 or 2:00:00
    #[arg(long, value_parser = directive_value)]
    time: Option<String>,
    /// CPUs for each shard
    #[arg(long, alias = "cpus-per-task", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    cpus: u16,
    #[command(flatten)]
    setup: Setup,
}

/// `#SBATCH` lines have no reliable quoting, so only what needs none gets into them.
fn directive_value(text: &str) -> Result<String, &'static str> {
    let is_plain =
        !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || "-_.,:".contains(c));
    is_plain.then(|| text.to_owned()).ok_or("use only letters, digits and - _ . , :")
}

pub fn run(args: &Args) -> Result<()> {
    let (plan, folder) = args.setup.plan(Config::load(&args.file, &bundle())?, false)?;
    let folder = Folder::new(std::path::absolute(folder.path())?);
    let shards =
        plan.unfinished_shards((!args.setup.fresh).then_some(&folder), args.shards as usize)?;
    if shards.is_empty() {
        console::note(format_args!(
            "Every run is stored already. `tsp-lab report {}` gives the tables.",
            folder.path().display()
        ));
        return Ok(());
    }
    let (program, out) = (quote(&std::env::current_exe()?)?, quote(folder.path())?);
    let work = format!(
        "{program} run {} --out {out} --jobs {} --shard \"$SLURM_ARRAY_TASK_ID/{}\"",
        quote(&folder.resolved_config())?,
        args.cpus,
        args.shards
    );
    let array = [format!("array={}", ranges(&shards)), format!("cpus-per-task={}", args.cpus)];
    let array = args.script("tsp-lab", &array, &work);
    let report = args.script("tsp-lab-report", &[], &format!("{program} report {out}"));
    if args.setup.dry_run {
        console::note(format_args!(
            "After this array, a second job would run `tsp-lab report {out}`."
        ));
        return console::print(&array);
    }

    if args.setup.fresh {
        folder.clear()?;
    }
    folder.prepare(&plan)?;
    let array_id = sbatch(&array, None, folder.path())?;
    // `afterany`, so that the report says what is missing if a shard ran out of time.
    let report_id =
        sbatch(&report, Some(format!("--dependency=afterany:{array_id}")), folder.path())?;
    console::print(&format!(
        "Submitted {} of {} shards as job {array_id}, and the report as job {report_id}.\n",
        shards.len(),
        args.shards
    ))
}

impl Args {
    fn script(&self, name: &str, own: &[String], command: &str) -> String {
        let shared = [
            ("job-name", Some(name)),
            ("partition", self.partition.as_deref()),
            ("time", self.time.as_deref()),
        ];
        let shared =
            shared.into_iter().filter_map(|(key, value)| Some(format!("{key}={}", value?)));
        let directives: String =
            shared.chain(own.iter().cloned()).map(|line| format!("#SBATCH --{line}\n")).collect();
        let library = std::env::var_os("TSPLIB_DIR")
            .and_then(|path| quote(&std::path::absolute(path).ok()?).ok());
        let export = library.map_or(String::new(), |path| format!("export TSPLIB_DIR={path}\n"));
        format!("#!/bin/sh\n{directives}{export}exec {command}\n")
    }
}

fn quote(path: &Path) -> Result<String> {
    let text =
        path.to_str().with_context(|| format!("{} is not UTF-8: rename it", path.display()))?;
    Ok(shlex::try_quote(text)?.into_owned())
}

/// Sorted numbers in Slurm's notation: `0-3,7`.
fn ranges(numbers: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect::<Vec<_>>().join(",")
}

/// Slurm reads `%` in a log's path as a pattern, and has no way to write a backslash there.
fn log_option(folder: &Path) -> String {
    match folder.display().to_string() {
        path if path.contains('\\') => "--output=/dev/null".to_owned(),
        path => format!("--output={}/slurm-%j.log", path.replace('%', "%%")),
    }
}

/// Submits a script that runs in `folder`, and returns the job's id.
fn sbatch(script: &str, option: Option<String>, folder: &Path) -> Result<String> {
    let mut command = Command::new("sbatch");
    command
        .args(["--parsable", &log_option(folder)])
        .args(option)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut child = command.spawn().context(
        "cannot start sbatch (submit from a machine that has Slurm, or use `run --shard`)",
    )?;
    // If sbatch refuses before it has read the script, its own message says why.
    _ = child.stdin.take().map(|mut input| input.write_all(script.as_bytes()));
    let output = child.wait_with_output()?;
    let answer = String::from_utf8_lossy(&output.stdout);
    match answer.split(|c: char| !c.is_ascii_digit()).find(|id| !id.is_empty()) {
        Some(id) if output.status.success() => Ok(id.to_owned()),
        _ => bail!(
            "sbatch refused the job: check --partition, --time and --cpus against its message"
        ),
    }
}
