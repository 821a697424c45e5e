//! A measured row against its published one.

use crate::config::presentation::{Measure, Published};
use crate::results::CellRuns;
use tsp_stats::{ALPHA, Sample, welch};

pub(super) const RULE: &str = "Verdict: a row is better or worse if a t test tells its mean from the published one at the 5% level, \
    and otherwise it matches.";

/// `runs` is the number of runs behind the published row.
pub(super) fn of_row(
    cell: &CellRuns,
    published: &Published,
    runs: Option<usize>,
) -> Option<&'static str> {
    let value = |measure| published.values.get(&measure).copied();
    let (ours, theirs) = if cell.instance.stand_in {
        let gaps: Option<Vec<_>> =
            cell.lengths().into_iter().map(|length| cell.gap(length)).collect();
        (
            gaps?,
            Sample::exactly(
                value(Measure::Gap).or(value(Measure::GapFraction).map(|f| 100.0 * f))?,
            ),
        )
    } else {
        let mean = value(Measure::Mean)?;
        let spread = value(Measure::Sd).zip(runs.filter(|&size| size > 1));
        (
            cell.lengths(),
            spread.map_or(Sample::exactly(mean), |(sd, size)| Sample { size, mean, sd: Some(sd) }),
        )
    };
    let Some(ours) = Sample::of(&ours).filter(|sample| sample.size > 1) else {
        return Some("too few runs");
    };
    // With no spread on either side there is nothing to test, and any difference counts.
    let differs = welch(ours, theirs).map_or(ours.mean != theirs.mean, |test| test.p < ALPHA);
    Some(match differs {
        false => "matches",
        true if ours.mean < theirs.mean => "better",
        true => "worse",
    })
}
