//! What was found, in a sentence or two.

use super::claims::Tested;
use super::words::LENGTH;
use crate::Results;
use crate::analysis::budget;
use crate::analysis::leader::{Leader, leader};
use crate::analysis::{Size, Verdict};

/// The verdicts if there are claims, and else the best arm.
pub(super) fn headline(results: &Results, tested: &[Tested]) -> Option<String> {
    of_claims(results, tested)
        .or_else(|| super::sets::headline(results))
        .or_else(|| Some(of_leader(results, &leader(results)?)))
}

fn of_claims(results: &Results, tested: &[Tested]) -> Option<String> {
    let judged = || tested.iter().filter(|one| one.claim.judged).map(|one| &one.finding);
    let tally = |count: usize, one: &str, many: &str| {
        (count > 0).then(|| format!("{count} {}", if count == 1 { one } else { many }))
    };
    let verdicts = |verdict| judged().filter(|finding| finding.verdict == verdict).count();
    let outcome = list([
        tally(verdicts(Verdict::Holds), "holds", "hold"),
        tally(verdicts(Verdict::NotShown), "is not shown", "are not shown"),
        tally(verdicts(Verdict::Contradicted), "is contradicted", "are contradicted"),
    ])?;
    let claims = results.manifest.presentation.claims.iter().filter(|claim| claim.judged).count();
    let mut subject = tally(claims, "claim", "claims")?;
    if judged().count() > claims {
        subject = format!("{} tests of {subject}", judged().count());
    }
    let fewer = judged().any(|finding| !finding.left_out.is_empty());
    let mut text =
        format!("Of {subject}{}, {outcome}.", if fewer { " on fewer instances" } else { "" });

    let size = |finding: &crate::Finding| Some(finding.weakest()?.published.as_ref()?.size);
    let sizes =
        list([Size::AsPublished, Size::Larger, Size::Smaller, Size::Reversed].map(|wanted| {
            let count = judged().filter(|finding| size(finding) == Some(wanted)).count();
            (count > 0).then(|| format!("{wanted} for {count}"))
        }));
    text.extend(sizes.map(|sizes| format!(" Beside the paper's, the effect is {sizes}.")));
    Some(text)
}

/// As in "a, b and c".
fn list<const N: usize>(items: [Option<String>; N]) -> Option<String> {
    let items: Vec<_> = items.into_iter().flatten().collect();
    let (last, others) = items.split_last()?;
    Some(if others.is_empty() { last.clone() } else { format!("{} and {last}", others.join(", ")) })
}

fn of_leader(results: &Results, leader: &Leader) -> String {
    let arms = &results.manifest.arms;
    let [best, next] = [leader.arm, leader.runner_up].map(|arm| &arms[arm].label);
    let lead = LENGTH.with_interval(leader.lead);
    let mut text = if leader.is_clear {
        format!("The best arm is {best}: its tours are {lead} than those of {next}, the next best.")
    } else if leader.lead.value == 0.0 {
        return format!("No arm is shown to be best: {best} and {next} tie for the lowest mean.");
    } else {
        format!(
            "No arm is shown to be best. The lowest mean is that of {best}, {lead} than that of {next}."
        )
    };
    if arms.len() > 2 || !arms[leader.arm].swept.is_empty() {
        text += &format!(
            " The same runs chose it from {} arms, which flatters it: confirm it with another seed or on other instances.",
            arms.len()
        );
    }
    if budget::inequality(results).is_some() {
        text += " Mind the note on budgets below.";
    }
    text
}
