//! Finds published numbers that contradict each other.

use super::Table;
use crate::Results;
use crate::config::presentation::{Measure, Published};
use tsp_stats::{Sample, welch};

/// Hit rates that share a step this unlikely are flagged.
const COINCIDENCE: f64 = 1e-6;

pub(super) fn table(results: &Results) -> Table {
    let mut table = Table::commentary(
        "Published numbers that do not fit together",
        ["Instance", "Row", "What does not fit"],
    );
    let presentation = &results.manifest.presentation;
    let runs = presentation.paper.as_ref().map_or(0, |paper| paper.runs);
    for (index, row) in presentation.published.iter().enumerate() {
        let Some(info) = results.manifest.instances.iter().find(|info| info.name == row.instance)
        else {
            continue;
        };
        let known = info.known_length().filter(|_| !info.stand_in);
        let next =
            presentation.published.get(index + 1).filter(|next| next.instance == row.instance);
        let faults = faults(row, next, known, runs);
        if !faults.is_empty() {
            table.push([
                row.instance.as_str().into(),
                row.arm.as_str().into(),
                faults.join("; ").into(),
            ]);
        }
    }
    if let Some(fault) = coarse_hit_rates(&presentation.published, runs) {
        table.push(["all".into(), "all".into(), fault.into()]);
    }
    table
}

/// Papers round or cut their last digit, so a difference of one unit there, or of 0.1, is no fault.
fn differs(printed: f64, computed: f64) -> bool {
    let decimals = printed.to_string().split_once('.').map_or(0, |(_, digits)| digits.len());
    (printed - computed).abs() > 0.1f64.powi(decimals.max(1) as i32) * 1.5
}

fn faults(
    row: &Published,
    next: Option<&Published>,
    known_optimum: Option<f64>,
    runs: usize,
) -> Vec<String> {
    use Measure::*;
    let get = |measure| row.values.get(&measure).copied();
    let mut faults = vec![];
    let mut fault = |found: Option<String>| faults.extend(found);

    let wrong_optimum = get(Optimum).zip(known_optimum).filter(|(printed, known)| printed != known);
    fault(wrong_optimum.map(|(printed, known)| format!("optimum {printed} is {known}")));
    fault(
        get(Mean)
            .zip(get(Best))
            .filter(|(mean, best)| mean < best)
            .map(|(m, b)| format!("average {m} is below best {b}")),
    );
    fault(
        get(Mean)
            .zip(get(Worst))
            .filter(|(mean, worst)| mean > worst)
            .map(|(m, w)| format!("average {m} is above worst {w}")),
    );

    let optimum = get(Optimum).or(known_optimum).filter(|&optimum| optimum > 0.0);
    let gap = |length| Some(100.0 * (get(length)? - optimum?) / optimum?);
    for (measure, name, computed) in [
        (BestGap, "error", gap(Best)),
        (Gap, "gap", gap(Mean)),
        (Convergence, "convergence", gap(Best).map(|gap| 100.0 - gap)),
        (MeanConvergence, "average convergence", gap(Mean).map(|gap| 100.0 - gap)),
    ] {
        let mismatch =
            get(measure).zip(computed).filter(|&(printed, computed)| differs(printed, computed));
        fault(
            mismatch
                .map(|(printed, computed)| format!("{name} {printed} works out as {computed:.2}")),
        );
    }

    // The best and the worst run alone give this much variance.
    let range = get(Worst).zip(get(Best)).map(|(worst, best)| worst - best).filter(|_| runs > 1);
    let least = range.map(|range| range * range / (2.0 * (runs - 1) as f64));
    for (name, printed, variance) in [
        ("variance", get(Variance), get(Variance)),
        ("deviation", get(Sd), get(Sd).map(|sd| sd * sd)),
    ] {
        let too_small = printed
            .zip(range)
            .filter(|_| variance.zip(least).is_some_and(|(v, least)| v < 0.9 * least));
        fault(too_small.map(|(printed, range)| {
            format!("{name} {printed} is too small for a range of {range}")
        }));
    }

    let sample = |row: &Published| {
        Some(Sample { size: runs, mean: *row.values.get(&Mean)?, sd: Some(*row.values.get(&Sd)?) })
    };
    let t =
        sample(row).zip(next.and_then(sample)).and_then(|(a, b)| welch(a, b)).map(|test| test.t);
    fault(
        get(T)
            .zip(t)
            .filter(|&(printed, t)| differs(printed, t))
            .map(|(printed, t)| format!("t {printed} works out as {t:.2}")),
    );

    let clash = get(HitRate)
        .zip(get(GapFraction))
        .filter(|&(hits, error)| (hits == 100.0) != (error == 0.0));
    fault(
        clash.map(|(hits, error)| format!("a hit rate of {hits}% rules out an error of {error}")),
    );
    faults
}

/// Hit rates that all fall on a coarser step than the stated runs would give.
fn coarse_hit_rates(rows: &[Published], runs: usize) -> Option<String> {
    let rates: Vec<f64> =
        rows.iter().filter_map(|row| row.values.get(&Measure::HitRate).copied()).collect();
    let fits =
        |&fewer: &usize| rates.iter().all(|rate| (rate * fewer as f64 / 100.0).fract() == 0.0);
    let fewer = (1..runs.min(1000)).find(fits)?;
    let inner = rates.iter().filter(|&&rate| rate > 0.0 && rate < 100.0).count();
    ((fewer as f64 / runs as f64).powi(inner as i32) < COINCIDENCE).then(|| {
        format!(
            "every hit rate is a multiple of {}%, which suggests {fewer} runs, not {runs}",
            100.0 / fewer as f64
        )
    })
}
