//! Tours that were made elsewhere: as an arm, and in `eval` and `solve`.

use crate::sets::rows;
use crate::{Lab, assert_contains};

/// A square of side 3 and a rectangle of 6 by 8, each listed with its diagonals crossed.
const SET: &str = "0 0 3 3 3 0 0 3 output 1 2 3 4 1\n0 0 6 8 6 0 0 8 output 1 3 2 4 1\n";
/// The square's optimum, 12, and a crossed tour of the rectangle, 32. Its optimum is 28.
const TOURS: [[i64; 4]; 2] = [[0, 2, 1, 3], [0, 1, 3, 2]];
const MODEL: &str = "[[algorithm]]\ntours = 'model.npy'";

fn npy(shape: &str, numbers: &[i64]) -> Vec<u8> {
    let header = format!("{{'descr': '<i8', 'fortran_order': False, 'shape': ({shape}), }}\n");
    let mut bytes =
        [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes()].concat();
    bytes.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    bytes
}

fn lab(arms: &str) -> Lab {
    let lab = Lab::with("s.toml", format!("instances = ['set.txt']\n{arms}"));
    lab.write("set.txt", SET);
    lab.write("model.npy", npy("2, 4", TOURS.as_flattened()));
    lab
}

fn lengths(lab: &Lab, arguments: &str) -> Vec<String> {
    lab.run(&format!("run {arguments} --out out"));
    lab.runs("out").into_iter().map(|run| run[3].clone()).collect()
}

#[test]
fn a_stored_tour_is_measured_once_whatever_the_runs_and_budgets() {
    let lab = lab(&format!("runs = 10\nstop.generations = [1, 2]\n{MODEL}"));
    assert_contains(&lab.stdout("run s.toml --dry-run"), &["model stored tours 2", "2 runs."]);
    assert_eq!(lengths(&lab, "s.toml"), ["12", "32"]);
    let report = lab.json("report out");
    let [row] = &rows(&report, "Sets")[..] else { panic!("{report}") };
    assert_eq!((&row["Mean length"], &row["Optimal %"]), (&22.into(), &50.into()));
    assert!((row["Gap %"].as_f64().unwrap() - 100.0 * (32.0 / 28.0 - 1.0) / 2.0).abs() < 1e-9);
    assert_eq!(report["warnings"], serde_json::json!([]));
    assert!(row["Seconds"].is_null());
    assert_contains(&lab.read("out/runs.csv"), &["set#1,model,1,12,0,,tours"]);
    assert_eq!(lab.read("out/traces.csv").lines().count(), 1);
    // The square's own tour is 6 + 6√2 long.
    let notes = report["notes"].to_string();
    assert_contains(&notes, &["1 of the 2 reference tours are not optimal", "20.711%", "No time"]);
}

#[test]
fn a_stated_time_is_marked_in_every_format_and_judges_no_claim() {
    let claim =
        "[[claim]]\ntext = 'fast'\narms = ['model']\nagainst = ['greedy']\nquantity = 'seconds'";
    let lab = lab(&format!("{MODEL}\nseconds = 12.5\n[[algorithm]]\nname = 'greedy'\n{claim}"));
    lab.run("run s.toml --out out");
    for format in ["text", "md", "csv", "json", "latex"] {
        assert_contains(&lab.stdout(&format!("report out --format {format}")), &["6.25 (stated)"]);
    }
    assert_contains(&lab.read("out/report.html"), &["6.25 (stated)", "12.5 s for the 2 instances"]);
    assert!(!lab.read("out/runs.csv").contains("6.25,"));
    let text = lab.stdout("run s.toml --out out --set algorithm.0.seconds=3");
    assert_contains(&text, &["1.5 (stated)", "not settled"]);
    assert!(!text.contains("We measure"), "{text}");
}

#[test]
fn editing_the_tours_makes_their_runs_stale() {
    let lab = lab(MODEL);
    lab.run("run s.toml --out out");
    assert_contains(&lab.run("run out/resolved.toml --out out").1, &["0 runs to make"]);
    assert!(!lab.stdout("report out").contains("edited"));
    lab.write("model.npy", npy("2, 4", [TOURS[0]; 2].as_flattened()));
    assert_contains(&lab.stdout("report out"), &["tours of model have been edited"]);
    assert_eq!(lengths(&lab, "s.toml"), ["12", "28"]);
    assert!(!lab.stdout("report out").contains("edited"));
}

#[test]
fn every_form_of_tours_gives_the_same_lengths() {
    let lab = lab(MODEL);
    lab.write("closed.npy", npy("2, 5", &[1, 3, 2, 4, 1, 1, 2, 4, 3, 1]));
    lab.write("lines.csv", "# saved by numpy\n0.0e+00,2,1,3\r\n0,1,3,2\r\n");
    lab.write("lib.tour", "TYPE : TOUR\nTOUR_SECTION\n1 3 2 4 -1\n1 2 4 3 -1\n-1\nEOF\n");
    lab.write("own.txt", "0 0 3 3 3 0 0 3 output 1 3 2 4 1\n0 0 6 8 6 0 0 8 output 1 2 4 3 1\n");
    lab.write("whole/set.npy", npy("2, 4", TOURS.as_flattened()));
    lab.write("numbered/t0.npy", npy("4,", &TOURS[0]));
    lab.write("numbered/t1.txt", "1\n2\n4\n3\n");
    for tours in ["closed.npy", "lines.csv", "lib.tour", "own.txt", "whole", "numbered"] {
        assert_eq!(lengths(&lab, &format!("s.toml --set tours={tours}")), ["12", "32"], "{tours}");
        if tours.contains('.') {
            assert_contains(&lab.stdout(&format!("eval set.txt {tours}")), &["mean 22.0"]);
        }
    }
}

#[test]
fn bad_tours_get_errors_that_name_the_row() {
    let lab = lab(MODEL);
    for (content, words) in [
        (npy("2, 4", &[0, 2, 1, 3, 0, 1, 1, 2]), ["row 1 (from 0)", "city 1 is visited twice"]),
        (npy("2, 4", &[0, 2, 1, 3, 1, 2, 3, 4]), ["row 1 (from 0)", "4 is not a city"]),
        (npy("2, 4", &[0, 2, 1, -1, 0, 1, 2, 3]), ["row 0 (from 0)", "-1 is not a city"]),
        (npy("2, 3", &[0, 2, 1, 0, 1, 2]), ["row 0 (from 0)", "has 3 cities"]),
        (npy("1, 4", &TOURS[0]), ["row 1 (from 0) is missing", "[1, 4]"]),
        (npy("4, 2", TOURS.as_flattened()), ["row 2 (from 0) has no instance", "transpose"]),
        (npy("2, 2, 2", TOURS.as_flattened()), ["[2, 2, 2]", "(instances, n)"]),
        (npy("2, 0", &[]), ["row 0 (from 0)", "has 0 cities"]),
        (b"1 2 3 4\n\n1 2 2 4\n".into(), ["line 3", "visited twice"]),
        (b"1 2 3 4\n1 2 3 4\n1 2 3 4\n".into(), ["line 3", "has no instance"]),
        (SET.replace("6 8", "7 8").into(), ["line 2", "not those of instance 2"]),
        (SET.replace("1 3 2 4 1", "1 3 3 4 1").into(), ["line 2", "visited twice"]),
    ] {
        lab.write("model.npy", content);
        lab.fails("eval set.txt model.npy", &[&["model.npy"], &words[..]].concat());
        lab.fails("run s.toml", &[&["s.toml, line 3", "model.npy"], &words[..]].concat());
    }
    lab.write("model.npy", npy("2, 4", TOURS.as_flattened()));
    for (key, words) in [("second = 1", "`seconds`"), ("seconds = -1", "above 0")] {
        lab.write("s.toml", format!("instances = ['set.txt']\n{MODEL}\n{key}"));
        lab.fails("run s.toml", &["line 4", words]);
    }
}

#[test]
fn tours_go_by_the_users_own_cities_and_instances() {
    let path = "{ file = 'line.csv', start = 'b', end = 'c' }";
    let lab = Lab::with(
        "s.toml",
        format!("instances = ['ids.csv', {path}]\n[[algorithm]]\ntours = 'mine'"),
    );
    lab.write("ids.csv", "id,x,y\n40,0,0\n10,6,8\n30,6,0\n20,0,8\n");
    lab.write("line.csv", "name,x,y\na,0,0\nb,1,0\nc,2,0\nd,4,0\n");
    lab.write("mine/ids.opt.tour", "40 30 10 20");
    lab.write("mine/line.txt", "b -> a -> d -> c");
    assert_eq!(lengths(&lab, "s.toml"), ["28", "7"]);
    assert_eq!(lengths(&lab, "s.toml --instance line --instance ids"), ["7", "28"]);
    lab.fails("run s.toml --instance eil51", &["no tour for eil51"]);
    lab.write("mine/line.txt", "a -> b -> d -> c");
    lab.fails("run s.toml", &["the tour of line", "b"]);

    // The rows of one file go by order, which an override must not shift.
    lab.write("model.npy", npy("2, 4", &[0, 2, 1, 3, 1, 0, 3, 2]));
    lab.write("s.toml", lab.read("s.toml").replace("'mine'", "'model.npy'\nseconds = 9"));
    assert_eq!(lengths(&lab, "s.toml"), ["28", "7"]);
    assert_contains(&lab.stdout("report out"), &["9 s for all 2 instances"]);
    lab.fails("run s.toml --instance line --instance ids", &["config's instances by their order"]);
}

#[test]
fn numpy_seed_gives_numpys_sets_and_a_quick_run_keeps_each_tour_with_its_instance() {
    let set = |name, seed| {
        format!(
            "{{ name = '{name}', generate = 'uniform', cities = 4, count = 12, numpy_seed = {seed} }}"
        )
    };
    let lab =
        Lab::with("s.toml", format!("instances = [{}, {}]\n{MODEL}", set("a", 1234), set("b", 1)));
    let tours = [[TOURS[0]; 12], [TOURS[1]; 12]];
    lab.write("model.npy", npy("24, 4", tours.as_flattened().as_flattened()));
    let all = lengths(&lab, "s.toml");
    // numpy gives these lengths for the first and the last tour.
    for (ours, theirs) in [(&all[0], 1.661850369), (&all[23], 1.971444766)] {
        assert!((ours.parse::<f64>().unwrap() - theirs).abs() < 1e-7, "{ours}");
    }
    assert_eq!(lengths(&lab, "s.toml --quick"), [&all[..10], &all[12..22]].concat());
    lab.write("s.toml", lab.read("s.toml").replace("count", "seed = 1, count"));
    lab.fails("run s.toml", &["line 1", "`numpy_seed`", "without `seed`"]);
}

#[test]
fn solve_writes_an_array_that_eval_reads() {
    let lab = lab(MODEL);
    lab.run("solve set.txt --tour labels.npy");
    assert_contains(&lab.stdout("eval set.txt labels.npy"), &["mean 20.0"]);
    let bytes = std::fs::read(lab.path("labels.npy")).unwrap();
    assert_eq!(bytes.len(), 128 + 2 * 4 * 8);
    assert_contains(&String::from_utf8_lossy(&bytes), &["'<i8'", "(2, 4"]);
    lab.run("solve berlin52 --tour one.npy");
    assert_eq!(lab.json("eval berlin52 one.npy")["length"], 7542);
    lab.write("ragged.txt", format!("0 0 1 1 1 0 output 1 2 3 1\n{SET}"));
    lab.fails("solve ragged.txt --tour labels.npy", &["differ in size"]);
}
