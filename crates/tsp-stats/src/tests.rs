//! `scipy.json` holds SciPy's answers. `scripts/scipy_reference.py` makes it.

use super::*;
use serde_json::Value;

fn cases(kind: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(include_str!("scipy.json")).unwrap();
    let cases = all[kind].as_array().unwrap().clone();
    assert!(!cases.is_empty());
    cases
}

fn numbers(value: &Value) -> Vec<f64> {
    serde_json::from_value(value.clone()).unwrap()
}

/// Where SciPy has no finite answer, the data hold null and we must have none.
#[track_caller]
fn agree(ours: Option<f64>, theirs: &Value) {
    match (ours, theirs.as_f64()) {
        (Some(a), Some(b)) => assert!((a - b).abs() <= 1e-12 + 1e-6 * b.abs(), "{a} is not {b}"),
        (a, b) => assert_eq!(a, b),
    }
}

#[test]
fn two_samples_agree_with_scipy() {
    for case in cases("pairs") {
        let (mut a, b) = (numbers(&case["a"]), numbers(&case["b"]));
        let (first, second) = (Sample::of(&a).unwrap(), Sample::of(&b).unwrap());
        agree(Some(first.mean), &case["mean"]);
        agree(first.sd, &case["sd"]);
        agree(first.margin(), &case["margin"]);
        agree(welch(first, second).map(|test| test.t), &case["t"]);
        agree(welch(first, second).map(|test| test.p), &case["t_p"]);
        agree(welch(first, Sample::exactly(second.mean)).map(|test| test.p), &case["one_sample_p"]);
        agree(mann_whitney(&a, &b).map(|test| test.p), &case["u_p"]);
        agree(mann_whitney(&a, &b).map(|test| test.a12), &case["a12"]);
        a.sort_by(f64::total_cmp);
        agree(quantile(&a, 0.25), &case["quartile"]);
        agree(quantile(&a, 0.5), &case["median"]);
    }
}

#[test]
fn friedman_agrees_with_scipy() {
    for case in cases("friedman") {
        let result =
            friedman(&case["blocks"].as_array().unwrap().iter().map(numbers).collect::<Vec<_>>())
                .unwrap();
        agree(result.test.map(|test| test.0), &case["statistic"]);
        agree(result.test.map(|test| test.1), &case["p"]);
        result
            .mean_ranks
            .iter()
            .enumerate()
            .for_each(|(arm, &rank)| agree(Some(rank), &case["ranks"][arm]));
    }
    assert!(friedman(&[vec![1.0], vec![2.0]]).is_none() && friedman(&[vec![1.0, 2.0]]).is_none());
}

#[test]
fn the_stratified_test_agrees_with_scipys_parts() {
    for case in cases("stratified") {
        let strata: Vec<_> = case["strata"]
            .as_array()
            .unwrap()
            .iter()
            .map(|s| (numbers(&s[0]), numbers(&s[1])))
            .collect();
        agree(stratified(&strata).map(|test| test.p), &case["p"]);
    }
}

#[test]
fn repeat_counts_agree_with_scipy() {
    for case in cases("repeats") {
        let instances: Vec<(usize, usize)> =
            serde_json::from_value(case["instances"].clone()).unwrap();
        repeat_counts(&instances)
            .iter()
            .enumerate()
            .for_each(|(count, &p)| agree(Some(p), &case["counts"][count]));
    }
}

#[test]
fn holm_steps_down_and_stays_in_order() {
    assert_eq!(holm(&[0.25, 0.03125, 0.125, 0.15625], 4), [0.375, 0.125, 0.375, 0.375]);
    assert_eq!(holm(&[0.75, 0.0625], 4), [1.0, 0.25]);
}

#[test]
fn lpcoeas_published_t_column_follows_from_its_rows() {
    let sample = |mean, sd| Sample { size: 20, mean, sd: Some(sd) };
    for (a, b, printed) in [
        (sample(2350.7, 6.47), sample(3106.8, 2427.87), -1.39),
        (sample(2407.2, 7.61), sample(10912.4, 7813.84), -4.87),
        (sample(42773.6, 173.73), sample(63270.6, 65452.65), -1.40),
        (sample(51774.3, 194.28), sample(275861.6, 206659.5), -4.85),
    ] {
        assert!((welch(a, b).unwrap().t - printed).abs() < 0.005);
    }
}
