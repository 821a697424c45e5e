//! What was found, which every report opens with.

use super::claims::Tested;
use super::words::LENGTH;
use crate::Results;
use crate::analysis::budget;
use crate::analysis::leader::{Leader, leader};

const UNEQUAL_WORK: &str = "The arms may not have done equal work: see the note below.";

/// A paragraph for each finding, or else one on the best arm.
pub(super) fn paragraphs(results: &Results, tested: &[Tested]) -> Vec<String> {
    if tested.is_empty() {
        let best_arm = || Some(of_leader(results, &leader(results)?));
        return Vec::from_iter(super::sets::headline(results).or_else(best_arm));
    }
    let paragraph = |(one, number): (&Tested, usize)| {
        format!("{number}. \"{}\": {}", one.title(), one.finding.finding)
    };
    let mut paragraphs: Vec<_> = tested.iter().zip(1..).map(paragraph).collect();
    // A paper's claims are tested on the budgets that the paper chose.
    if results.manifest.presentation.paper.is_none() && budget::inequality(results).is_some() {
        paragraphs.push(UNEQUAL_WORK.into());
    }
    paragraphs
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
            "No arm is shown to be best. On average, the tours of {best} are {lead} than those of {next}, but that could be due to chance."
        )
    };
    let was_picked_from_many = arms.len() > 2 || !arms[leader.arm].swept.is_empty();
    if leader.is_clear && was_picked_from_many {
        text += &format!(
            " The best of {} arms may owe part of its lead to luck, so confirm it with another seed or on other instances.",
            arms.len()
        );
    }
    if budget::inequality(results).is_some() {
        text = format!("{text} {UNEQUAL_WORK}");
    }
    text
}
