//! The bundled experiments, by name.

use crate::catalogue::{ALL, resolve};
use crate::experiment::Planned;
use crate::{Error, RunOptions, bundle};
use tsp_experiment::{Config, Document, Listing, Results, scorecard, scorecard_over_readings};

/// The config, in each paper's folder, that holds its other readings as variants.
const READINGS: &str = "sensitivity";

/// What came of [`reproduce`].
#[derive(Default)]
#[non_exhaustive]
pub struct Reproduction {
    /// The tables that were asked for, with their claims.
    pub document: Document,
    /// The claims of all papers in one table, if all papers or their readings were asked for.
    pub scorecard: Option<Document>,
    /// The results of each experiment.
    pub results: Vec<Results>,
    /// What went wrong, for each run that failed. Those do not hold back the tables.
    pub failures: Vec<String>,
}

impl Reproduction {
    /// An error if any run failed.
    pub fn check(&self) -> Result<(), Error> {
        if self.failures.is_empty() { Ok(()) } else { Err(Error::RunsFailed(self.failures.len())) }
    }
}

/// Runs a bundled table (`table2`, `hgsaa/table1`), paper (`mcpc`) or config (`lpcoea/ablation`),
/// or `all` papers.
///
/// ```no_run
/// let reproduction = tsp_lab::reproduce("table2", &Default::default())?;
/// print!("{}", reproduction.document.render(tsp_lab::Format::Text));
/// # Ok::<(), tsp_lab::Error>(())
/// ```
pub fn reproduce(name: &str, options: &RunOptions) -> Result<Reproduction, Error> {
    let (mut all, mut documents, mut listings) = (Reproduction::default(), vec![], vec![]);
    for (target, planned) in plan_all(name, options)? {
        let table = target.table.as_deref();
        if let Some(document) = table.and_then(|id| planned.plan.table_without_runs(id)) {
            documents.push(document);
            continue;
        }
        let outcome = options.execute(planned)?;
        all.failures.extend(outcome.failures);
        if let Some(results) = outcome.results {
            documents.push(results.document(table));
            all.results.push(results);
            listings.push(target);
        }
    }
    all.document = documents.into_iter().collect();
    let measured = || listings.iter().zip(&all.results);
    let with_readings = |(paper, results)| {
        let others = measured().find(|(other, _)| other.config == readings_of(paper));
        (results, others.map(|(_, results)| results))
    };
    let papers: Vec<_> =
        measured().filter(|(listing, _)| listing.is_protocol).map(with_readings).collect();
    if options.readings && !papers.is_empty() {
        all.scorecard = Some(scorecard_over_readings(papers));
    } else if name == ALL && !papers.is_empty() {
        all.scorecard = Some(scorecard(&all.results));
    }
    Ok(all)
}

/// Lists what [`reproduce`] would do, without doing it.
pub fn reproduction_plan(name: &str, options: &RunOptions) -> Result<Document, Error> {
    Ok(plan_all(name, options)?.iter().map(|(_, planned)| planned.plan.document()).collect())
}

/// Every config is checked before the first is run.
fn plan_all(name: &str, options: &RunOptions) -> Result<Vec<(Listing, Planned)>, Error> {
    let mut targets = resolve(name, |note| options.note(note))?;
    if options.readings {
        if !targets.iter().any(|target| target.is_protocol) {
            return Err(Error::Input(format!(
                "{name} is no paper's own protocol: leave out ⟨readings⟩, or name a paper"
            )));
        }
        let listings = bundle().listings();
        let readings = |paper| listings.iter().find(|other| other.config == readings_of(paper));
        targets.extend(targets.iter().filter_map(readings).cloned().collect::<Vec<_>>());
    }
    let are_several = targets.len() > 1;
    let plan = |target: Listing| {
        let config = Config::bundled(&target.config, &bundle())?;
        Ok((target, options.plan_here(config, are_several)?))
    };
    targets.into_iter().map(plan).collect()
}

fn readings_of(paper: &Listing) -> String {
    format!("{}/{READINGS}", paper.config.split('/').next().unwrap_or_default())
}
