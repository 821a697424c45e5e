//! Statistics. A figure that the data cannot give is `None`, never NaN. Tests are two-sided.

mod rank;
mod sample;

pub use rank::{Friedman, RankTest, friedman, mann_whitney, stratified};
pub use sample::{Sample, TTest, quantile, welch};

/// The level of every test.
pub const ALPHA: f64 = 0.05;

/// Holm's correction for a family of `tests`. Those whose p-values are not given count as not
/// significant, which can only raise the others.
pub fn holm(p_values: &[f64], tests: usize) -> Vec<f64> {
    let mut order: Vec<_> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let (mut adjusted, mut floor) = (vec![0.0; p_values.len()], 0.0f64);
    for (rank, index) in order.into_iter().enumerate() {
        floor = floor.max(p_values[index] * (tests - rank) as f64).min(1.0);
        adjusted[index] = floor;
    }
    adjusted
}

/// The distribution of the number of instances on which a repeat of the experiment would have a
/// success, given each instance's successes and runs. Each chance of success has Jeffreys's prior.
pub fn repeat_counts(instances: &[(usize, usize)]) -> Vec<f64> {
    instances.iter().fold(vec![1.0], |counts, &(successes, runs)| {
        let failures = (runs - successes) as f64;
        let none: f64 =
            (0..runs).map(|i| (failures + 0.5 + i as f64) / ((runs + 1 + i) as f64)).product();
        let at = |count: Option<usize>| {
            count.and_then(|count| counts.get(count)).copied().unwrap_or(0.0)
        };
        (0..=counts.len())
            .map(|count| at(Some(count)) * none + at(count.checked_sub(1)) * (1.0 - none))
            .collect()
    })
}

#[cfg(test)]
mod tests;
