//! A claim's verdicts under every reading of its paper.

use super::{Finding, Verdict, findings};
use crate::Results;

pub(crate) struct Tally {
    pub(crate) readings: usize,
    pub(crate) holds: usize,
    pub(crate) contradicted: usize,
    /// Whether one reading, or the protocol itself, contradicts what holds under another.
    pub(crate) depends: bool,
    /// The one reading whose verdict is not the protocol's, if there is just one.
    pub(crate) exception: Option<Finding>,
}

/// Counts the verdicts of the claim with the same text in `sensitivity`, whose variants include the
/// default reading. Without it there is that one reading.
pub(crate) fn tally(protocol: &Finding, sensitivity: Option<&Results>) -> Tally {
    let under_variants = sensitivity.and_then(|results| {
        let mut claims = results.manifest.presentation.claims.iter();
        let mut all = findings(results, claims.find(|claim| claim.text == protocol.claim)?);
        all.retain(|finding| !results.manifest.presentation.departures.contains(&finding.setting));
        Some(all)
    });
    let all = under_variants.unwrap_or_else(|| vec![protocol.clone()]);
    let count = |verdict| all.iter().filter(|finding| finding.verdict == verdict).count();
    let occurs = |verdict| protocol.verdict == verdict || count(verdict) > 0;
    let mut others = all.iter().filter(|finding| finding.verdict != protocol.verdict);
    Tally {
        exception: others.next().filter(|_| others.next().is_none()).cloned(),
        readings: all.len(),
        holds: count(Verdict::Holds),
        contradicted: count(Verdict::Contradicted),
        depends: occurs(Verdict::Holds) && occurs(Verdict::Contradicted),
    }
}
