//! Tests a config's claims on the runs.

use super::effect::Duel;
use super::{Comparison, Finding, Verdict, count};
use crate::Results;
use crate::config::presentation::Claim;
use crate::manifest::{Arm, VARIANT};
use tsp_stats::{ALPHA, holm, stratified};

/// A claim is tested under at most this many combinations of swept values.
const MAX_SETTINGS: usize = 200;

impl Results {
    /// Each of the config's claims, tested under each setting of the swept values.
    ///
    /// ```no_run
    /// let results = tsp_experiment::Folder::new("results/lpcoea/table2").results()?;
    /// for finding in results.findings() {
    ///     let effect = finding.weakest().and_then(|comparison| comparison.effect);
    ///     println!("{}: {} ({effect:?})", finding.claim, finding.verdict);
    /// }
    /// # Ok::<(), tsp_experiment::Error>(())
    /// ```
    pub fn findings(&self) -> Vec<Finding> {
        self.manifest.presentation.claims.iter().flat_map(|claim| findings(self, claim)).collect()
    }
}

/// One finding for every way to pick comparable arms of the names that the claim uses.
pub(crate) fn findings(results: &Results, claim: &Claim) -> Vec<Finding> {
    let arms = &results.manifest.arms;
    let untested = Finding {
        claim: claim.text.clone(),
        setting: String::new(),
        verdict: if claim.judged { Verdict::NotShown } else { Verdict::Unjudged },
        comparisons: vec![],
        count: None,
        left_out: left_out(results, claim),
    };
    let test = |cast: &Vec<usize>| {
        let mut finding = Finding { setting: setting(arms, cast), ..untested.clone() };
        let (subjects, rivals) = cast.split_at(claim.arms.len());
        if let (Some(needed), &[arm]) = (claim.at_least, subjects) {
            finding.count = count::of(results, claim, arm, needed, finding.left_out.len());
        } else {
            finding.comparisons = comparisons(results, claim, subjects, rivals).unwrap_or_default();
        }
        if claim.judged {
            finding.verdict =
                finding.count.map_or_else(|| judge(&finding.comparisons), count::judge);
        }
        finding
    };
    let found: Vec<_> = casts(arms, claim).iter().map(test).collect();
    if found.is_empty() { vec![untested] } else { found }
}

/// Each cast has an arm for each of the claim's `arms`, and then for each of its `against`.
fn casts(arms: &[Arm], claim: &Claim) -> Vec<Vec<usize>> {
    claim.arms.iter().chain(&claim.against).fold(vec![vec![]], |casts, name| {
        let extend = |cast: Vec<usize>| {
            let fits = |&arm: &usize| {
                arms[arm].base == *name
                    && cast.iter().all(|&other| arms[other].is_comparable(&arms[arm]))
            };
            (0..arms.len()).filter(fits).map(|arm| [&cast[..], &[arm]].concat()).collect::<Vec<_>>()
        };
        casts.into_iter().flat_map(extend).take(MAX_SETTINGS).collect()
    })
}

fn setting(arms: &[Arm], cast: &[usize]) -> String {
    let mut swept: Vec<String> = vec![];
    for (key, value) in cast.iter().flat_map(|&arm| &arms[arm].swept) {
        let text = if key == VARIANT { value.clone() } else { format!("{key}={value}") };
        swept.extend((!swept.contains(&text)).then_some(text));
    }
    swept.join(", ")
}

/// A claim that names no instance is about all that the config or its paper has.
fn left_out(results: &Results, claim: &Claim) -> Vec<String> {
    let presentation = &results.manifest.presentation;
    let published = presentation.published.iter().map(|row| &row.instance);
    let all = presentation.left_out.instances.iter().chain(published);
    let mut names: Vec<String> = vec![];
    for name in claim.instances.iter().chain(all.filter(|_| claim.instances.is_empty())) {
        let was_run = results.manifest.instances.iter().any(|info| info.goes_by(name));
        names.extend((!was_run && !names.contains(name)).then(|| name.clone()));
    }
    names
}

/// Holds if every comparison is significant in the claim's direction, which needs no correction.
/// Contradicted if any is the other way, after Holm's correction.
fn judge(comparisons: &[Comparison]) -> Verdict {
    let p_values: Vec<_> = comparisons.iter().map(|comparison| comparison.p).collect();
    let mut corrected = comparisons.iter().zip(holm(&p_values, p_values.len()));
    if corrected.any(|(comparison, p)| !comparison.agrees && p < ALPHA) {
        Verdict::Contradicted
    } else if !comparisons.is_empty() && comparisons.iter().all(Comparison::supports_claim) {
        Verdict::Holds
    } else {
        Verdict::NotShown
    }
}

/// `None` if any of them lacks its runs.
fn comparisons(
    results: &Results,
    claim: &Claim,
    subjects: &[usize],
    rivals: &[usize],
) -> Option<Vec<Comparison>> {
    let instances = results.instances(&claim.instances);
    let mut all = vec![];
    for (place, &arm) in subjects.iter().enumerate() {
        let rivals = if claim.paired { rivals.get(place..=place)? } else { rivals };
        for &rival in rivals {
            let duel =
                Duel { results, arm, rival, quantity: claim.quantity, is_trend: claim.grows };
            all.push(compare(duel, &instances, claim.higher)?);
        }
    }
    Some(all)
}

/// Tests whether the arm's quantity is lower than its rival's, or else `higher`.
pub(super) fn compare(duel: Duel, instances: &[usize], higher: bool) -> Option<Comparison> {
    let estimate = duel.measured(instances);
    let (a12, p, agrees) = if duel.is_trend {
        let slope = estimate.filter(|_| !duel.has_failures(instances))?;
        (None, slope.p()?, (slope.value > 0.0) == higher)
    } else {
        let test = stratified(&duel.strata(instances, higher)?)?;
        let a12 = if higher { 1.0 - test.a12 } else { test.a12 };
        (Some(a12), test.p, a12 > 0.5)
    };
    let arms = &duel.results.manifest.arms;
    Some(Comparison {
        arm: arms[duel.arm].base.clone(),
        against: arms[duel.rival].base.clone(),
        a12,
        p,
        agrees,
        effect: estimate
            .filter(|_| !duel.has_failures(instances))
            .map(|estimate| duel.effect(estimate)),
        published: duel.published(instances).filter(|_| !duel.has_failures(instances)),
        stronger_baseline: duel.stronger_baseline(instances),
        arm_index: duel.arm,
    })
}
