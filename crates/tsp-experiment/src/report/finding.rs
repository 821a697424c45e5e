//! A finding in whole sentences.

use super::words::{decimals, instance_names, list};
use crate::analysis::{Comparison, Conclusion, Count, Finding, Size};
use crate::config::presentation::{Claim, Quantity};

/// A count that a repeat would meet less often than this was met partly by luck.
const DEPENDABLE: f64 = 0.9;

/// The sentences that follow the conclusion: the figures, and what of ours they rest on.
pub(super) fn sentences(claim: &Claim, finding: &Finding) -> String {
    let mut text = vec![];
    if let (Conclusion::NotTestable, Some(likeness)) = (finding.conclusion, &finding.likeness) {
        let arms = match likeness.unlike.len() {
            1 => format!("{} behaves", likeness.unlike[0]),
            2 => format!("{} behave", list(&likeness.unlike)),
            all if all == likeness.compared => format!("all {all} algorithms behave"),
            many => format!("{many} of the {} algorithms behave", likeness.compared),
        };
        text.push(format!(
            "The paper's instances are lost, and on our stand-ins {arms} quite differently from its table."
        ));
    }
    match (finding.deciding(), finding.count) {
        (Some(comparison), _) => text.extend(of_comparison(claim, finding, comparison)),
        (None, Some(count)) => text.extend(of_count(claim, count)),
        (None, None) => {
            return "This experiment lacks arms, instances or runs that the claim needs.".into();
        }
    }
    if finding.likeness.is_some() && finding.conclusion != Conclusion::NotTestable {
        text.push("The paper's instances are lost, so we generated stand-ins.".into());
    }
    if !finding.left_out.is_empty() {
        text.push(format!("This experiment leaves out {}.", instance_names(&finding.left_out)));
    }
    if let Some(reading) = &claim.reading {
        text.push(format!("This rests on our reading of the paper: {reading}"));
    }
    text.join(" ")
}

fn of_count(claim: &Claim, Count { reached, instances, needed, repeat, .. }: Count) -> [String; 2] {
    let how_often = match (10.0 * repeat).round() {
        0.0 => "less than once in 20".to_owned(),
        1.0 => "about once in 10".to_owned(),
        10.0 => "more than 19 times in 20".to_owned(),
        times => format!("about {times} times in 10"),
    };
    let success = match &claim.beats {
        Some(rival) => format!("beats the published best of {rival}"),
        None => "finds the optimum".to_owned(),
    };
    let was_lucky = reached >= needed && repeat < DEPENDABLE;
    let luck = if was_lucky { ", so meeting it is partly luck" } else { "" };
    let outlook = if instances < needed {
        "Too few instances were run to meet it.".to_owned()
    } else {
        format!("We estimate that a repeat with other seeds would meet it {how_often}{luck}.")
    };
    [
        format!(
            "Our best run {success} on {reached} of the {instances} instances, and the claim needs {needed}."
        ),
        outlook,
    ]
}

fn of_comparison(claim: &Claim, finding: &Finding, comparison: &Comparison) -> Vec<String> {
    let mut text = vec![];
    if finding.comparisons.len() > 1 {
        text.push(format!(
            "Of the claim's {} comparisons, the least favourable is {} against {}.",
            finding.comparisons.len(),
            comparison.arm,
            comparison.against
        ));
    }
    text.push(figures(claim, comparison));
    if claim.judged && comparison.published.as_ref().is_some_and(|paper| !paper.supports(claim)) {
        text.push("The paper's own rows do not support its claim.".into());
    }
    text.extend(certainty(claim, finding.conclusion, comparison));
    if let Some((instances, effect)) = &comparison.added {
        let (instances, effect) = (instance_names(instances), described(claim, effect.value));
        text.push(format!("On {instances}, which we added, we measure {effect}."));
    }
    if let Some(baseline) = comparison.stronger_baseline.filter(|_| claim.judged) {
        let [ours, theirs] = [baseline.measured_gap, baseline.published_gap]
            .map(|gap| format!("{gap:.*}%", decimals(gap)));
        text.push(format!(
            "The baseline, {}, does far better in our runs than in the paper's: its mean gap is {ours}, where the paper's is {theirs}.",
            comparison.against
        ));
    }
    text
}

/// The published effect beside ours.
fn figures(claim: &Claim, comparison: &Comparison) -> String {
    let Some(ours) = comparison.effect_beside_published() else {
        return "We compared the runs by their ranks, and cannot give a size for the effect."
            .into();
    };
    let ours = described(claim, ours.value);
    let Some(published) = &comparison.published else {
        return match claim.published.as_str() {
            "" => format!("We measure {ours}."),
            evidence => format!("The paper reports {evidence}, and we measure {ours}."),
        };
    };
    let theirs = described(claim, published.effect.value);
    if published.measured_there.is_some() {
        let instances = instance_names(&published.instances);
        format!(
            "We can compare with the paper's figures only on {instances}. There the paper shows {theirs}, and we measure {ours}."
        )
    } else {
        format!("The paper's table shows {theirs}, and we measure {ours}.")
    }
}

/// What the runs leave open, where the conclusion alone could mislead.
fn certainty(claim: &Claim, conclusion: Conclusion, comparison: &Comparison) -> Option<String> {
    let size = comparison.published.as_ref().map(|published| published.size);
    // The figures may be for fewer instances than the test, and may then suggest another result.
    let wider_test = || {
        comparison.published.as_ref()?.measured_there?;
        let ours = described(claim, comparison.effect?.value);
        Some(format!("The claim is tested on more instances, and over those we measure {ours}."))
    };
    Some(match (conclusion, size) {
        (Conclusion::RuledOut, _) => {
            let [low, high] = comparison.effect_beside_published()?.interval?;
            let most = described(claim, if claim.higher { high } else { low });
            let doubt = if low <= 0.0 && 0.0 <= high {
                "That result could be due to chance"
            } else {
                "The test on the runs' ranks does not confirm an effect"
            };
            format!("{doubt}. At best the runs allow {most}, which rules out the published size.")
        }
        (Conclusion::NotSettled, Some(Size::Unclear | Size::AsPublished)) => {
            "These runs cannot rule out that there is no effect, nor that it has the published size.".into()
        }
        (Conclusion::NotSettled, _) => match wider_test() {
            Some(wider) => format!("{wider} That result could be due to chance."),
            None => "That result could be due to chance.".into(),
        },
        (Conclusion::Reversed, _) => wider_test()?,
        (Conclusion::Reproduced, Some(Size::Unclear)) => {
            "The effect is there, but the runs are too few to say whether it has the published size.".into()
        }
        _ => return None,
    })
}

/// An effect as the object of a sentence, such as "tours 3.7% shorter".
fn described(claim: &Claim, effect: f64) -> String {
    if effect == 0.0 {
        return "no difference".into();
    }
    let size = format!("{:.*}", decimals(effect), effect.abs());
    let way = |lower, higher| if effect < 0.0 { lower } else { higher };
    if claim.grows {
        let change = if claim.higher { way("shrinks", "grows") } else { way("grows", "shrinks") };
        return format!("a gain that {change} by {size} points with each doubling of the cities");
    }
    match claim.quantity {
        Quantity::Length => format!("tours {size}% {}", way("shorter", "longer")),
        Quantity::Best => format!("best tours {size}% {}", way("shorter", "longer")),
        Quantity::Spread => format!("a standard deviation {size}% {}", way("smaller", "larger")),
        Quantity::BestGeneration => format!("best tours found {size}% {}", way("earlier", "later")),
        Quantity::IdleGenerations => {
            format!("{size}% {} generations after the last improvement", way("fewer", "more"))
        }
        Quantity::Seconds => format!("{size}% {} time", way("less", "more")),
        Quantity::Hit => {
            format!("a hit rate {size} percentage points {}", way("lower", "higher"))
        }
    }
}
