//! The findings of several experiments in one short table.

use super::claims::{self, Tested};
use super::finding::sentences;
use super::words::list;
use crate::Results;
use crate::analysis::readings::{self, Readings};
use crate::analysis::{Conclusion, Finding, Verdict};
use tsp_render::{Block, Document, Entry, Table};

/// The table for programs and its twin for people share it, so that each format has just one.
const TITLE: &str = "Scorecard";

/// The findings of several experiments in one table.
///
/// CSV and JSON have a row for every claim. Of several papers, the other formats show only each
/// one's main claim, which is the first in its config.
///
/// ```no_run
/// use tsp_experiment::{Folder, Format, scorecard};
///
/// let results = [Folder::new("results/first").results()?, Folder::new("results/second").results()?];
/// print!("{}", scorecard(&results).render(Format::Text));
/// # Ok::<(), tsp_experiment::Error>(())
/// ```
pub fn scorecard<'a>(experiments: impl IntoIterator<Item = &'a Results>) -> Document {
    build(experiments.into_iter().map(|results| Paper::new(results, vec![])).collect(), false)
}

/// [`scorecard_over_seeds`] for readings that were run with one seed, or not at all.
pub fn scorecard_over_readings<'a>(
    papers: impl IntoIterator<Item = (&'a Results, Option<&'a Results>)>,
) -> Document {
    scorecard_over_seeds(papers.into_iter().map(|(own, readings)| (own, Vec::from_iter(readings))))
}

/// A [`scorecard`] that names the readings which change a finding.
///
/// Each paper comes as the results of its protocol, and those of its readings under each seed. The
/// readings are the variants of a config with the same claims, and its first variant is the default.
///
/// ```no_run
/// use tsp_experiment::{Folder, Format, scorecard_over_seeds};
///
/// let open = |name| Folder::new(format!("results/lpcoea/{name}")).results();
/// let protocol = open("table2")?;
/// let (first, second) = (open("sensitivity")?, open("sensitivity-second-seed")?);
/// print!("{}", scorecard_over_seeds([(&protocol, vec![&first, &second])]).render(Format::Text));
/// # Ok::<(), tsp_experiment::Error>(())
/// ```
pub fn scorecard_over_seeds<'a>(
    papers: impl IntoIterator<Item = (&'a Results, Vec<&'a Results>)>,
) -> Document {
    build(papers.into_iter().map(|(own, readings)| Paper::new(own, readings)).collect(), true)
}

/// An experiment, and its readings under each seed.
struct Paper<'a> {
    results: &'a Results,
    readings: Vec<&'a Results>,
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    tested: Tested<'a>,
    readings: Option<Readings>,
}

fn build(papers: Vec<Paper>, with_readings: bool) -> Document {
    let mut document = Document::default();
    for paper in &papers {
        let experiments = [paper.results].into_iter().chain(paper.readings.iter().copied());
        let mut warnings: Vec<_> = experiments.flat_map(Results::warnings).collect();
        warnings.dedup();
        for text in warnings {
            document.blocks.push(Block::Warning(format!("{}: {text}", paper.name())));
        }
    }
    document.push(for_programs(&papers, with_readings));
    let is_paper = |paper: &Paper| paper.results.manifest.presentation.paper.is_some();
    let are_several_papers = papers.len() > 1 && papers.iter().all(is_paper);
    document.push(if are_several_papers { main_claims(&papers) } else { every_claim(&papers) });
    document
}

fn for_programs(papers: &[Paper], with_readings: bool) -> Table {
    let mut header = vec!["Paper", "Claim", "Published", "Measured", "Size", "Verdict"];
    if with_readings {
        header.push("Readings");
    }
    header.push("Finding");
    let mut table = Table { shown: 0, ..Table::new(TITLE, header) };
    for paper in papers {
        for row in &paper.rows {
            let tested = &row.tested;
            let mut texts = vec![
                paper.name().to_owned(),
                tested.title(),
                tested.published(),
                tested.measured(false),
                tested.size(),
                row.verdict(),
            ];
            if with_readings {
                texts.push(paper.readings_sentence(row).unwrap_or_default());
            }
            texts.push(format!("{}. {}", tested.finding.conclusion, paper.explanation(row)));
            table.push(texts.into_iter().map(Entry::from));
        }
    }
    table
}

fn main_claims(papers: &[Paper]) -> Table {
    let header = ["Paper", "Main claim", "Finding", "What we measured"];
    let mut table = Table::commentary(TITLE, header);
    for paper in papers {
        let Some((main, others)) = paper.rows.split_first() else { continue };
        let explanation = [Some(paper.explanation(main)), other_claims(others)];
        table.push([
            paper.introduction().into(),
            main.tested.title().into(),
            main.phrase(),
            explanation.into_iter().flatten().collect::<Vec<_>>().join(" ").into(),
        ]);
    }
    table
}

fn every_claim(papers: &[Paper]) -> Table {
    let mut table = Table::commentary(TITLE, ["Claim", "Finding", "What we measured"]);
    for paper in papers {
        let whose = if papers.len() > 1 { format!("{}: ", paper.name()) } else { String::new() };
        for row in &paper.rows {
            let claim = format!("{whose}{}", row.tested.title());
            table.push([claim.into(), row.phrase(), paper.explanation(row).into()]);
        }
    }
    table
}

/// The conclusions on a paper's other claims. Claims are named unless all of several fare alike.
fn other_claims(rows: &[Row]) -> Option<String> {
    let judged: Vec<_> =
        rows.iter().map(|row| &row.tested).filter(|one| one.claim.judged).collect();
    let first = judged.first()?.finding.conclusion;
    if judged.len() > 1 && judged.iter().all(|one| one.finding.conclusion == first) {
        return Some(format!("Its {} other claims are {first}.", judged.len()));
    }
    let clause = |one: &&Tested| format!("\"{}\" is {}", one.title(), one.finding.conclusion);
    let clauses: Vec<_> = judged.iter().map(clause).collect();
    Some(format!("Of its other claims, {}.", list(&clauses)))
}

impl<'a> Paper<'a> {
    fn new(results: &'a Results, readings: Vec<&'a Results>) -> Self {
        let row = |tested: Tested<'a>| {
            let readings = readings::of(&tested.finding, &readings);
            Row { readings: readings.filter(|_| tested.claim.judged), tested }
        };
        Self { rows: claims::tested(results).into_iter().map(row).collect(), results, readings }
    }

    fn name(&self) -> &str {
        let manifest = &self.results.manifest;
        manifest.presentation.paper.as_ref().map_or(&manifest.name, |paper| &paper.name)
    }

    fn introduction(&self) -> String {
        let paper = self.results.manifest.presentation.paper.as_ref();
        let about = paper.map(|paper| format!(", by {}. {}", paper.authors, paper.about));
        format!("{}{}", self.name(), about.unwrap_or_default().trim_end())
    }

    /// The finding's sentences, and then what the readings do to it.
    fn explanation(&self, row: &Row) -> String {
        let own = sentences(row.tested.claim, &row.tested.finding);
        match self.readings_sentence(row) {
            Some(readings) => format!("{own} {readings}"),
            None => own,
        }
    }

    fn readings_sentence(&self, row: &Row) -> Option<String> {
        let clause =
            |change: &Finding| format!("with \"{}\" it is {}", change.setting, change.conclusion);
        let Readings { changes, own_default } = row.readings.as_ref()?;
        let clauses: Vec<_> = changes.iter().map(clause).collect();
        let finding = &row.tested.finding;
        let (mut text, mut unchanged) = (String::new(), "the finding");
        let tried_on = self.readings.first()?.manifest.instances.len();
        if tried_on < self.results.manifest.instances.len() {
            text = format!("We tried other readings on {tried_on} of the instances");
            if let Some(there) = own_default.filter(|&there| there != finding.conclusion) {
                text += &format!(". On just those, the claim is {there}");
                unchanged = "this result";
            }
            text += ". ";
        }
        if !clauses.is_empty() {
            let doubt = if self.readings.len() == 1 { " under one seed" } else { "" };
            return Some(format!("{text}The reading matters{doubt}: {}.", list(&clauses)));
        }
        let proviso = if finding.count.is_some() {
            " by more than a lucky run could"
        } else if finding.likeness.is_some() && finding.conclusion != Conclusion::NotTestable {
            ", apart from any that make the claim not testable"
        } else {
            ""
        };
        Some(format!("{text}No other reading that we tried changes {unchanged}{proviso}."))
    }
}

impl Row<'_> {
    fn phrase(&self) -> Entry {
        Entry { is_best: true, ..self.tested.finding.conclusion.to_string().into() }
    }

    /// A claim that holds under one reading and is contradicted under another depends on the reading.
    fn verdict(&self) -> String {
        let changes = || self.readings.iter().flat_map(|readings| &readings.changes);
        let all = || changes().chain([&self.tested.finding]);
        let occurs = |verdict| all().any(|finding| finding.verdict == verdict);
        if occurs(Verdict::Holds) && occurs(Verdict::Contradicted) {
            "depends on the reading".into()
        } else {
            self.tested.finding.verdict.to_string()
        }
    }
}
