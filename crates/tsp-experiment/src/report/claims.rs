//! The tables of an experiment's claims: the intervals and tests behind its findings.

use super::finding::sentences;
use super::words::{Unit, instance_names, p_text};
use crate::Results;
use crate::analysis::{Comparison, Count, Finding, Size, findings};
use crate::config::presentation::Claim;
use tsp_render::{Entry, Table};

const LEGEND: &str = "Brackets hold 95% intervals. A12 is the chance that a random run from each side agrees with the claim, so 0.5 means no difference.";
const PUBLISHED_LEGEND: &str =
    "A published effect is worked out from the paper's table, in the same way as the measured one.";
/// Columns that only programs get.
const NUMBERS: [&str; 4] = ["Effect", "Effect low", "Effect high", "Published effect"];

/// A finding, with the claim that says what its numbers mean.
pub(super) struct Tested<'a> {
    pub(super) claim: &'a Claim,
    pub(super) finding: Finding,
}

impl Results {
    /// Each of the config's claims, tested under each setting of the swept values.
    ///
    /// ```no_run
    /// let results = tsp_experiment::Folder::new("results/lpcoea/table2").results()?;
    /// for found in results.findings() {
    ///     println!("{}: {}", found.claim, found.finding);
    /// }
    /// # Ok::<(), tsp_experiment::Error>(())
    /// ```
    pub fn findings(&self) -> Vec<Finding> {
        tested(self).into_iter().map(|tested| tested.finding).collect()
    }
}

pub(super) fn tested(results: &Results) -> Vec<Tested<'_>> {
    let mut all = vec![];
    for claim in &results.manifest.presentation.claims {
        for mut finding in findings(results, claim) {
            finding.finding = format!("{}. {}", finding.conclusion, sentences(claim, &finding));
            all.push(Tested { claim, finding });
        }
    }
    all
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
            (Some(weakest), _) => format!(
                "the weakest of {} comparisons, {} against {}: {}",
                comparisons.len(),
                weakest.arm,
                weakest.against,
                self.evidence(weakest, with_test)
            ),
            (None, Some(Count { reached, instances, needed, chance, .. }))
                if with_test && reached < needed =>
            {
                format!(
                    "on {reached} of {instances}; the chance of reaching {needed} with twice as many runs is {}",
                    p_text(*chance)
                )
            }
            (None, Some(Count { reached, instances, .. })) => {
                format!("on {reached} of {instances}")
            }
            (None, None) => {
                return "not tested, because the experiment lacks arms, instances or runs that the claim needs".into();
            }
        };
        if !left_out.is_empty() {
            text += &format!("; leaves out {}", instance_names(left_out));
        }
        text
    }

    fn evidence(&self, comparison: &Comparison, with_test: bool) -> String {
        let effect = comparison.effect.map(|effect| Unit::of(self.claim).with_interval(effect));
        let mut parts = Vec::from_iter(effect);
        if comparison.published.as_ref().is_some_and(|paper| paper.measured_there.is_some()) {
            parts.push("on all instances".into());
        }
        if with_test || parts.is_empty() {
            if let Some(a12) = comparison.a12 {
                parts.push(format!("A12 {a12:.2}"));
            }
            parts.push(p_text(comparison.p));
        }
        parts.join(", ")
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

/// People are shown `shown`. Programs also get `more`, and the unrounded numbers.
fn new_table(title: &str, shown: &[&str], more: &[&str]) -> Table {
    Table { shown: shown.len(), ..Table::commentary(title, [shown, more, &NUMBERS].concat()) }
}

/// A row for each finding.
pub(super) fn table(all: &[Tested]) -> Table {
    let mut table =
        new_table("Claims", &["Claim", "Published", "Measured"], &["Finding", "Size", "Verdict"]);
    for tested in all {
        let Tested { claim, finding } = tested;
        let mut published = tested.published();
        if !claim.published.is_empty() && claim.published != published {
            published += &format!("; {}", claim.published);
        }
        let texts = [
            tested.title(),
            published,
            tested.measured(true),
            finding.finding.clone(),
            tested.size(),
            finding.verdict.to_string(),
        ];
        table.push(texts.map(Entry::from).into_iter().chain(numbers(finding.weakest())));
    }
    let has_published = all.iter().any(|tested| !tested.published().is_empty());
    table.notes.push(if has_published {
        format!("{LEGEND} {PUBLISHED_LEGEND}")
    } else {
        LEGEND.into()
    });
    table
}

/// A row for each comparison of the claims that rest on several.
pub(super) fn comparisons(all: &[Tested]) -> Table {
    let shown = ["Claim", "Arms", "Published", "Measured"];
    let mut table = new_table("Comparisons behind the claims", &shown, &["Size"]);
    for tested in all.iter().filter(|tested| tested.finding.comparisons.len() > 1) {
        for comparison in &tested.finding.comparisons {
            let texts = [
                tested.title(),
                format!("{} against {}", comparison.arm, comparison.against),
                tested.published_effect(comparison).unwrap_or_default(),
                tested.evidence(comparison, true),
                tested.size_of(comparison),
            ];
            table.push(texts.map(Entry::from).into_iter().chain(numbers(Some(comparison))));
        }
    }
    table
}
