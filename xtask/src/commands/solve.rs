use super::answer::Answer;
use super::input::{AnswerFormat, InstanceArgs};
use super::places::Places;
use crate::{console, flags::JobsFlag};
use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::Instant;
use tsp_core::read::InstanceFile;
use tsp_core::{City, Instance, Outcome, Reason, Run, Stop, TracePoint, exact};
use tsp_experiment::Solver;
use tsp_lab::{bundle, registry};

/// Without a time limit, the chosen method plans on this long per city, within these bounds.
const SECONDS_PER_CITY: f64 = 0.003;
const PLANNED_SECONDS: (f64, f64) = (1.0, 30.0);
/// And it is stopped after this long, if it has not ended by itself.
const LONGEST_SECONDS: f64 = 60.0;
/// Time kept back from a limit, for each city: to check and print the tour, and to draw it.
const OUTPUT_SECONDS: f64 = 2e-7;
const PLOT_SECONDS: f64 = 2e-7;
/// The share of a limit that the search may plan on. Giving back its memory takes time too.
const USABLE_SHARE: f64 = 0.98;
/// Searches side by side each need their own memory. Together they get this many cities.
const PORTFOLIO_CITIES: usize = 2_000_000;
/// A longer tour is not printed as text.
const PRINTED_CITIES: usize = 10_000;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: InstanceArgs,
    /// Any algorithm that `list` shows [default: chosen for the instance and the time]
    #[arg(long)]
    algorithm: Option<String>,
    /// Set one of the algorithm's parameters; repeat it for more
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Seconds from the start of the program to its end
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    time_limit: Option<f64>,
    /// Stop at a tour of this length or less
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true)]
    target: Option<f64>,
    /// The seed
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    jobs: JobsFlag,
    /// Write the tour: your own rows in visiting order if OUT ends in .csv, or else a TSPLIB tour
    #[arg(long, value_name = "OUT")]
    tour: Option<PathBuf>,
    /// Draw the tour
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
}

pub fn run(args: &Args, started: Instant) -> Result<()> {
    args.check()?;
    let file = args.input.read()?;
    let instance = &file.instance;
    ensure!(
        args.plot.is_none() || instance.position(0).is_some(),
        "{} has no coordinates to draw: leave out --plot",
        args.input.instance
    );
    let is_free = args.algorithm.is_none() && args.set.is_empty();
    let proven = is_free.then(|| exact::shortest_tour(instance)).flatten();
    // It is only printed. No search sees it.
    let optimum = proven
        .as_ref()
        .map_or_else(|| bundle().optimum(instance), |tour| instance.measure(tour).ok());
    let (mut tour, length, method, reason) = match proven.zip(optimum) {
        Some((tour, length)) => (tour, length, "exact", Reason::Exact),
        None => {
            let places = args.algorithm.is_none().then(|| Places::of(instance)).flatten();
            let searched = places.as_ref().map_or(instance, |places| &places.instance);
            let solver = args.choose(searched, started)?;
            let outcome = args.search(&solver, searched, started)?;
            match places {
                None => (outcome.tour, outcome.length, solver.name(), outcome.reason),
                Some(places) => {
                    let tour = places.expand(&outcome.tour);
                    let length = instance.measure(&tour)?;
                    // With rounded costs, the best tour of the places need not be the best of the cities.
                    let reason = match outcome.reason {
                        Reason::Exact => Reason::Converged,
                        other => other,
                    };
                    (tour, length, solver.name(), reason)
                }
            }
        }
    };
    tsp_core::tour::start_at(&mut tour, 0);

    let written = args.write(&file, &tour, instance.to_units(length));
    let mut answer = Answer::new(&file, length, optimum);
    let seconds = started.elapsed().as_secs_f64();
    answer.line("algorithm", method);
    answer.line("stopped", &format!("{reason}, after {seconds:.2} s"));
    answer.field("algorithm", method);
    answer.field("stopped", reason.to_string());
    answer.field("seconds", seconds);
    let labels = || tour.iter().map(|&city| file.label(city)).collect::<Vec<_>>();
    if args.input.format == AnswerFormat::Json {
        answer.field("tour", tour.iter().map(|city| city + 1).collect::<Vec<_>>());
        if file.has_labels() {
            answer.field("labels", labels());
        }
    } else if tour.len() <= PRINTED_CITIES {
        answer.line("tour", &labels().join(if file.has_labels() { " → " } else { " " }));
    } else if args.tour.is_none() {
        answer.line("tour", "too long to print: pass --tour OUT or --format json");
    }
    answer.print(args.input.format).and(written)
}

impl Args {
    /// Finds what would otherwise fail only after the search.
    fn check(&self) -> Result<()> {
        ensure!(
            self.time_limit.is_none_or(|s| s > 0.0 && s.is_finite()),
            "--time-limit is out of range: give seconds above 0"
        );
        ensure!(
            self.target.is_none_or(f64::is_finite),
            "--target is not a finite number: give a length"
        );
        for path in self.tour.iter().chain(&self.plot) {
            let folder =
                path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
            if !folder.is_dir() || path.is_dir() {
                bail!("cannot write {}: name a file in a folder that exists", path.display());
            }
            let is_input = path.canonicalize().is_ok_and(|out| {
                Path::new(&self.input.instance).canonicalize().is_ok_and(|input| input == out)
            });
            ensure!(
                !is_input,
                "{} is the instance itself: choose another name for the output",
                path.display()
            );
        }
        Ok(())
    }

    fn seconds_left(&self, instance: &Instance, started: Instant) -> Option<f64> {
        let per_city = OUTPUT_SECONDS + if self.plot.is_some() { PLOT_SECONDS } else { 0.0 };
        self.time_limit.map(|limit| {
            USABLE_SHARE * limit
                - started.elapsed().as_secs_f64()
                - per_city * instance.cities() as f64
        })
    }

    fn choose(&self, instance: &Instance, started: Instant) -> Result<Solver> {
        let registry = registry();
        let planned = (SECONDS_PER_CITY * instance.cities() as f64)
            .clamp(PLANNED_SECONDS.0, PLANNED_SECONDS.1);
        // Without a limit the choice ignores --jobs, so that the tour does too.
        let cpu_seconds = self
            .seconds_left(instance, started)
            .map_or(planned, |left| left * (self.jobs.count() as f64).sqrt());
        let solver = match &self.algorithm {
            Some(name) => registry.get(name, "--algorithm")?.solver(),
            None => registry
                .recommend(instance, cpu_seconds)
                .context("no algorithm suits this instance: pass --algorithm")?,
        };
        let solver = self.set.iter().try_fold(solver, |solver, setting| solver.set(setting))?;
        registry.check(&solver, instance, &self.input.instance)?;
        Ok(solver)
    }

    fn search(&self, solver: &Solver, instance: &Instance, started: Instant) -> Result<Outcome> {
        let is_capped =
            self.time_limit.is_none() && (self.algorithm.is_none() || self.target.is_some());
        let mut stop = Stop::default();
        stop.seconds =
            self.seconds_left(instance, started).or(is_capped.then_some(LONGEST_SECONDS));
        stop.target = self.target.map(|length| instance.to_cost(length));
        let is_open_ended = self.time_limit.is_some() || self.target.is_some();

        let (bar, shortest) =
            (console::progress_bar("{spinner} {elapsed} {msg}"), AtomicI64::new(i64::MAX));
        let interrupt = console::interrupt_flag();
        let observer = |point: &TracePoint| {
            if !bar.is_hidden()
                && shortest.fetch_min(point.length, Ordering::Relaxed) > point.length
            {
                bar.set_message(format!(
                    "{}: length {}",
                    solver.name(),
                    instance.to_units(point.length)
                ));
            }
            // One search that reaches the target ends the others.
            interrupt.fetch_or(
                stop.target.is_some_and(|target| point.length <= target),
                Ordering::Relaxed,
            );
        };
        let run = Run::new(stop).seed(self.seed).interrupt(interrupt.clone()).observe(&observer);
        let run = if is_open_ended { run } else { run.until_converged() };

        // A search that has no use for threads runs once on each instead, from different seeds.
        let jobs = self.jobs.count();
        let runs: Vec<_> = match solver.uses_threads(instance) || !is_open_ended {
            true => vec![run.threads(jobs)],
            false => (0..jobs.min(PORTFOLIO_CITIES.div_ceil(instance.cities())) as u64)
                .map(|index| run.clone().seed(self.seed ^ (index << 32)))
                .collect(),
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).build()?;
        let outcomes: Result<Vec<_>, _> =
            pool.install(|| runs.par_iter().map(|run| solver.solve(run, instance)).collect());
        bar.finish_and_clear();
        let mut best = outcomes?
            .into_iter()
            .min_by_key(|outcome| outcome.length)
            .context("no search was run")?;
        if stop.target.is_some_and(|target| best.length <= target) {
            best.reason = Reason::Target;
        }
        Ok(best)
    }

    fn write(&self, file: &InstanceFile, tour: &[City], length: f64) -> Result<()> {
        let save = |path: &Path, text: String| {
            std::fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
        };
        if let Some(path) = &self.tour {
            let as_rows = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("csv"));
            save(path, if as_rows { file.tour_as_csv(tour) } else { file.tour_as_tsplib(tour) })?;
        }
        if let Some(path) = &self.plot {
            let title = format!("{}: length {length}", file.instance.name());
            save(
                path,
                tsp_experiment::tour_svg(&title, &file.instance, tour)?.unwrap_or_default(),
            )?;
        }
        Ok(())
    }
}
