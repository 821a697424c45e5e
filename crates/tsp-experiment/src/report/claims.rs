//! The tables of an experiment's claims.

use super::words::{Unit, decimals, instance_names, p_text};
use crate::Results;
use crate::analysis::{Comparison, Count, Finding, Size, findings};
use crate::config::presentation::Claim;
use tsp_render::{Entry, Table};

pub(super) const NOT_SHOWN: &str = "\"Not shown\" means that these runs do not settle the claim. It does not mean that there is no effect.";
pub(super) const INTERVALS: &str = "Brackets hold 95% intervals.";
pub(super) const SIZE: &str = "Size holds the measured effect against the published one, which is worked out from the paper's rows by the same formula.";
const A12: &str =
    "A12 is the chance that a pair of runs, one from each side, agrees with the claim.";
/// Columns that only JSON has.
const NUMBERS: [&str; 4] = ["Effect", "Effect low", "Effect high", "Published effect"];

/// A finding, with the claim that says what its numbers mean.
pub(super) struct Tested<'a> {
    pub(super) claim: &'a Claim,
    pub(super) finding: Finding,
}

pub(super) fn tested(results: &Results) -> Vec<Tested<'_>> {
    let claims = results.manifest.presentation.claims.iter();
    let test =
        |claim| findings(results, claim).into_iter().map(move |finding| Tested { claim, finding });
    claims.flat_map(test).collect()
}

impl Tested<'_> {
    pub(super) fn title(&self) -> String {
        let Finding { claim, setting, .. } = &self.finding;
        if setting.is_empty() { claim.clone() } else { format!("{claim} ({setting})") }
    }

    /// The published effect if the rows give it, or else the config's words.
    pub(super) fn published(&self) -> String {
        let effect = self.finding.weakest().and_then(|weakest| self.published_effect(weakest));
        effect.unwrap_or_else(|| self.claim.published.clone())
    }

    fn published_effect(&self, comparison: &Comparison) -> Option<String> {
        let published = comparison.published.as_ref()?;
        let effect = Unit::of(self.claim).value(published.effect);
        Some(match published.measured_there {
            Some(_) => format!("{effect} on {}", instance_names(&published.instances)),
            None => effect,
        })
    }

    /// What the runs gave, with or without the figures of the test.
    pub(super) fn measured(&self, with_test: bool) -> String {
        let Finding { comparisons, count, left_out, .. } = &self.finding;
        let mut text = match (self.finding.weakest(), count) {
            (Some(only), _) if comparisons.len() == 1 => self.evidence(only, with_test),
            (Some(weakest), _) => {
                let shown = comparisons.iter().filter(|test| test.supports_claim()).count();
                let arm = if self.claim.arms.len() > 1 {
                    format!("{} ", weakest.arm)
                } else {
                    String::new()
                };
                let evidence = self.evidence(weakest, with_test);
                format!(
                    "{shown} of {} shown; {arm}against {}: {evidence}",
                    comparisons.len(),
                    weakest.against
                )
            }
            (None, Some(Count { reached, instances, needed, chance }))
                if with_test && reached < needed =>
            {
                format!(
                    "on {reached} of {instances}; as many runs again make it {needed} with {}",
                    p_text(*chance)
                )
            }
            (None, Some(Count { reached, instances, .. })) => {
                format!("on {reached} of {instances}")
            }
            (None, None) => {
                return "not tested: arms, instances or runs that it needs are missing".into();
            }
        };
        if !left_out.is_empty() {
            text += &format!("; tested on fewer instances, without {}", instance_names(left_out));
        }
        text
    }

    fn evidence(&self, comparison: &Comparison, with_test: bool) -> String {
        let effect = comparison.effect.map(|effect| Unit::of(self.claim).with_interval(effect));
        let test = [comparison.a12.map(|a12| format!("A12 {a12:.2}")), Some(p_text(comparison.p))];
        let test = test.into_iter().filter(|_| with_test || comparison.effect.is_none());
        [effect].into_iter().chain(test).flatten().collect::<Vec<_>>().join(", ")
    }

    pub(super) fn size(&self) -> String {
        self.finding.weakest().map(|weakest| self.size_of(weakest)).unwrap_or_default()
    }

    fn size_of(&self, comparison: &Comparison) -> String {
        let Some(published) = comparison.published.as_ref().filter(|_| self.claim.judged) else {
            return String::new();
        };
        let mut text = published.size.to_string();
        if let Some(there) = published.measured_there {
            text += &format!(": {} there", Unit::of(self.claim).with_interval(there));
        }
        if blames_baseline(comparison) {
            text += &format!("; {} does far better here", comparison.against);
        }
        text
    }
}

fn blames_baseline(comparison: &Comparison) -> bool {
    let size = comparison.published.as_ref().map(|published| published.size);
    comparison.stronger_baseline.is_some() && matches!(size, Some(Size::Smaller | Size::Reversed))
}

fn numbers(comparison: Option<&Comparison>) -> [Entry; 4] {
    let effect = comparison.and_then(|comparison| comparison.effect);
    let [low, high] =
        effect.and_then(|effect| effect.interval).map_or([None; 2], |ends| ends.map(Some));
    let published =
        comparison.and_then(|comparison| Some(comparison.published.as_ref()?.effect.value));
    [effect.map(|effect| effect.value), low, high, published]
        .map(|number| number.map(Entry::as_written).unwrap_or_default())
}

/// The column of sizes is there only if some claim has one.
fn new_table(title: &str, first: &[&str], last: &[&str], has_sizes: bool) -> Table {
    let shown =
        [first, &["Published", "Measured"], &["Size"][..usize::from(has_sizes)], last].concat();
    Table { shown: shown.len(), ..Table::commentary(title, shown.iter().chain(&NUMBERS)) }
}

/// A row for each finding.
pub(super) fn table(all: &[Tested]) -> Table {
    let has_sizes = all.iter().any(|tested| !tested.size().is_empty());
    let mut table = new_table("Claims", &["Claim"], &["Verdict"], has_sizes);
    let size_note = if has_sizes { format!("{SIZE} ") } else { String::new() };
    let mut notes = vec![format!("{INTERVALS} {size_note}{A12} {NOT_SHOWN}")];
    for tested in all {
        let (weakest, mut published) = (tested.finding.weakest(), tested.published());
        if !["", &published].contains(&tested.claim.published.as_str()) {
            published += &format!("; {}", tested.claim.published);
        }
        let texts = [tested.title(), published, tested.measured(true)].into_iter();
        let texts = texts
            .chain(has_sizes.then(|| tested.size()))
            .chain([tested.finding.verdict.to_string()]);
        table.push(texts.map(Entry::from).chain(numbers(weakest)));
        notes.extend(weakest.filter(|weakest| blames_baseline(weakest)).and_then(baseline_note));
        let reading = tested.claim.reading.as_ref();
        notes.extend(
            reading.map(|text| format!("The verdicts depend on our reading of the paper: {text}")),
        );
    }
    for note in notes {
        table.notes.extend((!table.notes.contains(&note)).then_some(note));
    }
    table
}

fn baseline_note(comparison: &Comparison) -> Option<String> {
    let baseline = comparison.stronger_baseline?;
    let [here, there] = [baseline.measured_gap, baseline.published_gap]
        .map(|gap| format!("{gap:.*}%", decimals(gap)));
    Some(format!(
        "The baseline, {}, has a mean gap of {here} here and of {there} in the paper, which leaves far less to gain on it.",
        comparison.against
    ))
}

/// A row for each comparison of the claims that rest on several.
pub(super) fn comparisons(all: &[Tested]) -> Table {
    let several = || all.iter().filter(|tested| tested.finding.comparisons.len() > 1);
    let rows = || {
        several().flat_map(|tested| tested.finding.comparisons.iter().map(move |one| (tested, one)))
    };
    let has_sizes = rows().any(|(tested, comparison)| !tested.size_of(comparison).is_empty());
    let mut table = new_table("Comparisons behind the claims", &["Claim", "Arms"], &[], has_sizes);
    for (tested, comparison) in rows() {
        let texts = [
            tested.title(),
            format!("{} against {}", comparison.arm, comparison.against),
            tested.published_effect(comparison).unwrap_or_default(),
            tested.evidence(comparison, true),
        ];
        let texts = texts.into_iter().chain(has_sizes.then(|| tested.size_of(comparison)));
        table.push(texts.map(Entry::from).chain(numbers(Some(comparison))));
    }
    table.notes.push(
        "A claim holds only if all of its comparisons are shown. Its own row gives the weakest."
            .into(),
    );
    table
}

/// A row for each variant and a column for each claim. The first row is the one to compare with.
pub(super) fn by_setting(results: &Results, title: &str) -> Table {
    let claims = || results.manifest.presentation.claims.iter().filter(|claim| claim.judged);
    let mut table =
        Table::new(title, ["Variant"].into_iter().chain(claims().map(|claim| claim.text.as_str())));
    let all: Vec<_> = claims().map(|claim| findings(results, claim)).collect();
    let mut changes = 0;
    for Finding { setting, .. } in
        all.iter().max_by_key(|findings| findings.len()).into_iter().flatten()
    {
        let verdicts = all.iter().map(|findings| {
            let verdict = findings.iter().find(|found| found.setting == *setting)?.verdict;
            let is_changed = verdict != findings[0].verdict;
            changes += usize::from(is_changed);
            Some(format!("{verdict}{}", if is_changed { " (changed)" } else { "" }))
        });
        table.push(
            [setting.clone()]
                .into_iter()
                .chain(verdicts.map(Option::unwrap_or_default))
                .map(Entry::from),
        );
    }
    let mut note = match changes {
        0 => "No verdict differs from the first row's.".to_owned(),
        _ => format!("Verdicts that differ from the first row's: {changes}."),
    };
    if let Some(finding) = all.iter().flatten().find(|finding| !finding.left_out.is_empty()) {
        note += &format!(
            " Claims were tested on fewer instances, without {}.",
            instance_names(&finding.left_out)
        );
    }
    let departures = &results.manifest.presentation.departures;
    if !departures.is_empty() {
        note += &format!(
            " Not what the paper prints, and so not counted as a reading: {}.",
            departures.join("; ")
        );
    }
    table.notes.push(note);
    table
}
