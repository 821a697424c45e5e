//! Tests a paper's claims on our runs. The rules are in `docs/experiments.md`.

use super::comparison::p_text;
use super::{Block, Document, Entry, Table};
use crate::Results;
use crate::config::presentation::{Claim, Measure, Quantity};
use crate::manifest::VARIANT;
use crate::results::CellRuns;
use tsp_stats::{ALPHA, Sample, holm, repeat_counts, stratified};

/// A claim is tested under at most this many combinations of swept values.
const MAX_SETTINGS: usize = 200;
const NOT_SHOWN: &str = "\"Not shown\" means that these runs do not settle the claim. It does not mean that there is no effect.";
const A12: &str =
    "A12 is the chance that a pair of runs, one from each side, agrees with the claim.";

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Holds,
    NotShown,
    Contradicted,
}

struct Finding {
    /// The swept values under which it was tested.
    setting: String,
    evidence: String,
    verdict: Verdict,
}

impl From<Verdict> for Entry {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Holds => "holds".into(),
            Verdict::NotShown => "not shown".into(),
            Verdict::Contradicted => "contradicted".into(),
        }
    }
}

/// The claims of several experiments in one table.
///
/// ```no_run
/// use tsp_experiment::{Folder, Format, scorecard};
///
/// let results = [Folder::new("results/first").results()?, Folder::new("results/second").results()?];
/// print!("{}", scorecard(&results).render(Format::Text));
/// # Ok::<(), tsp_experiment::Error>(())
/// ```
pub fn scorecard<'a>(experiments: impl IntoIterator<Item = &'a Results>) -> Document {
    let mut document = Document::default();
    let mut scorecard =
        Table::new("Scorecard", ["Paper", "Claim", "Published", "Measured", "Verdict"]);
    for results in experiments {
        let manifest = &results.manifest;
        let paper =
            manifest.presentation.paper.as_ref().map_or(&manifest.name, |paper| &paper.name);
        table(results)
            .rows
            .into_iter()
            .for_each(|row| scorecard.push([paper.as_str().into()].into_iter().chain(row)));
        document.blocks.extend(
            manifest.warning.as_ref().map(|warning| Block::Warning(format!("{paper}: {warning}"))),
        );
    }
    scorecard.notes.push(format!("{A12} {NOT_SHOWN}"));
    document.push(scorecard);
    document
}

pub(super) fn table(results: &Results) -> Table {
    let mut table = Table::commentary("Claims", ["Claim", "Published", "Measured", "Verdict"]);
    table.notes.push(format!("{A12} {NOT_SHOWN}"));
    for claim in &results.manifest.presentation.claims {
        for Finding { setting, evidence, verdict } in findings(results, claim) {
            let text = if setting.is_empty() {
                claim.text.clone()
            } else {
                format!("{} ({setting})", claim.text)
            };
            table.push([
                text.into(),
                claim.published.as_str().into(),
                evidence.into(),
                verdict.into(),
            ]);
        }
        let note = claim
            .reading
            .as_ref()
            .map(|reading| format!("The verdicts depend on our reading of the paper: {reading}"));
        table.notes.extend(note.filter(|note| !table.notes.contains(note)));
    }
    table
}

/// A row for each variant and a column for each claim. The first row is the one to compare with.
pub(super) fn by_setting(results: &Results, title: &str) -> Table {
    let claims = &results.manifest.presentation.claims;
    let mut table = Table::new(
        title,
        ["Variant"].into_iter().chain(claims.iter().map(|claim| claim.text.as_str())),
    );
    let all: Vec<_> = claims.iter().map(|claim| findings(results, claim)).collect();
    let mut changes = 0;
    for Finding { setting, .. } in
        all.iter().max_by_key(|findings| findings.len()).into_iter().flatten()
    {
        let verdicts = all.iter().map(|findings| {
            let Some(found) = findings.iter().find(|finding| finding.setting == *setting) else {
                return Entry::default();
            };
            let is_changed = found.verdict != findings[0].verdict;
            changes += usize::from(is_changed);
            let text = Entry::from(found.verdict).text;
            if is_changed { format!("{text} (changed)").into() } else { text.into() }
        });
        table.push([setting.as_str().into()].into_iter().chain(verdicts));
    }
    table.notes.push(match changes {
        0 => "No verdict differs from the first row's.".to_owned(),
        _ => format!("Verdicts that differ from the first row's: {changes}."),
    });
    table
}

/// One finding for every way to pick comparable arms of the names that the claim uses.
fn findings(results: &Results, claim: &Claim) -> Vec<Finding> {
    let arms = &results.manifest.arms;
    let mut casts: Vec<Vec<usize>> = vec![vec![]];
    for name in claim.arms.iter().chain(&claim.against) {
        let extend = |cast: Vec<usize>| {
            let fits = |&arm: &usize| {
                arms[arm].base == *name
                    && cast.iter().all(|&other| arms[other].is_comparable(&arms[arm]))
            };
            (0..arms.len()).filter(fits).map(|arm| [&cast[..], &[arm]].concat()).collect::<Vec<_>>()
        };
        casts = casts.into_iter().flat_map(extend).take(MAX_SETTINGS).collect();
    }
    let untested = |why: &str| (format!("not tested: {why}"), Verdict::NotShown);
    let finding = |cast: Vec<usize>| {
        let mut swept: Vec<String> = vec![];
        for (key, value) in cast.iter().flat_map(|&arm| &arms[arm].swept) {
            let text = if key == VARIANT { value.clone() } else { format!("{key}={value}") };
            swept.extend((!swept.contains(&text)).then_some(text));
        }
        let (subjects, rivals) = cast.split_at(claim.arms.len());
        let tested = match (claim.at_least, subjects) {
            (Some(at_least), &[arm]) => count(results, claim, arm, at_least),
            _ => compare(results, claim, subjects, rivals),
        };
        let (evidence, verdict) =
            tested.unwrap_or_else(|| untested("its instances or runs are missing"));
        Finding { setting: swept.join(", "), evidence, verdict }
    };
    if casts.is_empty() {
        let (evidence, verdict) = untested("it names an arm that is not in the experiment");
        return vec![Finding { setting: String::new(), evidence, verdict }];
    }
    casts.into_iter().map(finding).collect()
}

fn quantities(cell: &CellRuns, quantity: Quantity) -> Option<Vec<f64>> {
    let (median, target) = (cell.measure(Measure::Median)?, cell.target());
    Some(match quantity {
        Quantity::Length => cell.lengths(),
        Quantity::Spread => cell.lengths().iter().map(|length| (length - median).abs()).collect(),
        Quantity::BestGeneration => cell.values(|record| record.best_generation as f64),
        Quantity::Hit => target.map(|target| {
            cell.values(|record| if record.length <= target { 100.0 } else { 0.0 })
        })?,
    })
}

/// Holds if every pair of a subject and a rival differs as claimed, which needs no correction.
/// Contradicted if any pair differs the other way, after Holm's correction.
fn compare(
    results: &Results,
    claim: &Claim,
    subjects: &[usize],
    rivals: &[usize],
) -> Option<(String, Verdict)> {
    let instances = results.instances(&claim.instances);
    let mut parts = vec![];
    let places = (0..subjects.len()).flat_map(|i| (0..rivals.len()).map(move |j| (i, j)));
    for (a, b) in
        places.filter(|(i, j)| !claim.paired || i == j).map(|(i, j)| (subjects[i], rivals[j]))
    {
        let of = |instance, arm| quantities(&results.cell(instance, arm), claim.quantity);
        let strata: Vec<_> =
            instances.iter().map(|&i| of(i, a).zip(of(i, b))).collect::<Option<_>>()?;
        let test = stratified(&strata)?;
        parts.push((
            a,
            b,
            if claim.higher { 1.0 - test.a12 } else { test.a12 },
            test.p,
            effect(&strata, claim.quantity)?,
        ));
    }
    let corrected = holm(&parts.iter().map(|part| part.3).collect::<Vec<_>>(), parts.len());
    let supported = parts.iter().filter(|part| part.2 > 0.5 && part.3 < ALPHA).count();
    let is_contradicted = parts.iter().zip(corrected).any(|(part, p)| part.2 < 0.5 && p < ALPHA);
    let (a, b, a12, p, effect) = parts.iter().min_by(|x, y| x.2.total_cmp(&y.2))?;
    let mut evidence = format!("{effect}, A12 {a12:.2}, {}", p_text(*p));
    if parts.len() > 1 {
        let [a, b] = [a, b].map(|&arm| &results.manifest.arms[arm].base);
        evidence = format!(
            "{supported} of {} comparisons agree; weakest is {a} against {b}: {evidence}",
            parts.len()
        );
    }
    let verdict = match is_contradicted {
        true => Verdict::Contradicted,
        false if supported == parts.len() => Verdict::Holds,
        false => Verdict::NotShown,
    };
    Some((evidence, verdict))
}

/// The size of the difference, averaged over instances.
fn effect(strata: &[(Vec<f64>, Vec<f64>)], quantity: Quantity) -> Option<String> {
    let mean = |values: &[f64]| Sample::of(values).map(|sample| sample.mean);
    let means: Vec<(f64, f64)> =
        strata.iter().map(|(a, b)| mean(a).zip(mean(b))).collect::<Option<_>>()?;
    let average = |of: fn(&(f64, f64)) -> f64| mean(&means.iter().map(of).collect::<Vec<_>>());
    let change = average(|(a, b)| if *b == 0.0 { 0.0 } else { 100.0 * (a - b) / b.abs() })?;
    let (ours, theirs) = (average(|pair| pair.0)?, average(|pair| pair.1)?);
    Some(match quantity {
        Quantity::Length => format!("length {change:+.2}%"),
        Quantity::Spread => format!("spread {change:+.0}%"),
        Quantity::BestGeneration => {
            format!("best found in generation {ours:.0} against {theirs:.0}")
        }
        Quantity::Hit => format!("hits {ours:.0}% against {theirs:.0}%"),
    })
}

/// Holds if enough instances have a successful run. Contradicted if a repeat of the experiment
/// would be very unlikely to have enough either.
fn count(
    results: &Results,
    claim: &Claim,
    arm: usize,
    at_least: usize,
) -> Option<(String, Verdict)> {
    let successes = |instance| {
        let cell = results.cell(instance, arm);
        let count = match &claim.beats {
            None => cell
                .instance
                .optimum
                .map(|optimum| cell.records.iter().filter(|r| r.length <= optimum).count())?,
            Some(name) => {
                let mut rows = results.manifest.presentation.published.iter();
                let best = rows
                    .find(|row| row.arm == *name && row.instance == cell.instance.name)?
                    .values
                    .get(&Measure::Best)?;
                cell.lengths().iter().filter(|&length| length < best).count()
            }
        };
        (!cell.records.is_empty()).then_some((count, cell.records.len()))
    };
    let tallies: Vec<_> =
        results.instances(&claim.instances).into_iter().map(successes).collect::<Option<_>>()?;
    let reached = tallies.iter().filter(|tally| tally.0 > 0).count();
    let chance: f64 =
        repeat_counts(&tallies).get(at_least..).filter(|enough| !enough.is_empty())?.iter().sum();
    let verdict = match reached >= at_least {
        true => Verdict::Holds,
        false if chance < ALPHA / 2.0 => Verdict::Contradicted,
        false => Verdict::NotShown,
    };
    Some((
        format!(
            "on {reached} of {}; a repeat reaches {at_least} with p = {chance:.2}",
            tallies.len()
        ),
        verdict,
    ))
}
