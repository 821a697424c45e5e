//! Seven made-up cities, saved in the ways that people and programs save them.
//!
//! Each row of `cases/cases.tsv` is a command. With a `length`, which was found by brute force, it
//! must succeed with that length. With `stderr_has`, a note or an error must hold that text.

use crate::Lab;
use std::path::Path;

/// How far a length may be from the table's, which has six decimals.
const TOLERANCE: f64 = 2e-6;

#[derive(serde::Deserialize)]
struct Case {
    group: String,
    arguments: String,
    length: Option<f64>,
    stderr_has: String,
}

fn check(is_wanted: impl Fn(&Case) -> bool) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/cases");
    let mut table =
        csv::ReaderBuilder::new().delimiter(b'\t').from_path(folder.join("cases.tsv")).unwrap();
    let cases: Vec<Case> = table.deserialize().map(Result::unwrap).filter(is_wanted).collect();
    assert!(!cases.is_empty());
    let lab = Lab::new();
    for Case { group, arguments, length, stderr_has } in cases {
        let mut command = lab.command(&format!("{arguments} --format json"));
        let output = command.current_dir(&folder).output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(stderr.contains(&stderr_has), "{arguments}: {stderr}");
        assert!(output.status.success() || group == "message", "{arguments}: {stderr}");
        if let Some(expected) = length {
            let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
            let found = answer["length"].as_f64().unwrap();
            assert!((found - expected).abs() < TOLERANCE, "{arguments}: {found}, not {expected}");
        }
    }
}

#[test]
fn files_that_are_easily_misread() {
    check(|case| case.group == "misread");
}

#[test]
fn doubtful_files_and_flawed_ones() {
    check(|case| case.group == "doubtful" || case.group == "message");
}

#[test]
fn matrices_and_points() {
    check(|case| ["matrix", "points"].contains(&&*case.group) && !case.arguments.contains(".xlsx"));
}

#[test]
fn a_workbook() {
    check(|case| case.arguments.contains(".xlsx"));
}

#[test]
fn tours_and_routes() {
    check(|case| case.group == "tour" || case.group == "route");
}
