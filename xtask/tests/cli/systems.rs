//! What users of Windows bring along: backslashes, line ends, open files and names of devices.

use crate::{Lab, assert_contains};

const ARM: &str = "runs = 1\nstop.generations = 1\nalgorithm = [{ name = 'greedy' }]\n";

#[test]
fn a_backslash_in_double_quotes_is_explained() {
    for path in [r"C:\Users\me\towns.csv", r"data\cities.csv", r"data\towns.csv"] {
        let lab = Lab::with("s.toml", format!("{ARM}instances = [\"{path}\"]"));
        lab.fails("run s.toml", &["line 4", r"/ for each \"]);
    }
}

#[test]
fn line_ends_change_no_checksum_and_no_stored_run() {
    let lab = Lab::new();
    let write = |line_end: &str| {
        let config = format!("title = '''Two\nlines'''\ninstances = ['a.txt']\n{ARM}");
        lab.write("s.toml", config.replace('\n', line_end));
        lab.write("a.txt", "0 0\n1 5\n2 2\n7 1\n".replace('\n', line_end));
        lab.stdout("run s.toml --dry-run")
    };
    let listing = write("\n");
    lab.run("run s.toml");
    assert_eq!(write("\r\n"), listing);
    lab.run("run s.toml");
    assert_eq!(lab.logs("results/s").len(), 1);
}

#[test]
fn figures_whose_names_differ_only_in_case_get_a_note() {
    let figures = ["map", "Map"].map(|id| format!("{{ id = '{id}', title = 'F', kind = 'tour' }}"));
    let config = format!("{ARM}instances = ['eil51']\nfigure = [{}]", figures.join(", "));
    let notes = Lab::with("s.toml", config).run("run s.toml --dry-run").1;
    assert_contains(&notes, &["`map` and `Map` share one file"]);
}

#[cfg(windows)]
#[test]
fn a_table_that_is_open_in_a_spreadsheet_is_named_and_no_run_is_lost() {
    use std::os::windows::fs::OpenOptionsExt;
    const OTHERS_MAY_ONLY_READ: u32 = 1;
    let lab = Lab::with("s.toml", format!("{ARM}instances = ['eil51']"));
    lab.run("run s.toml --out out");
    let mut options = std::fs::File::options();
    let open = options.read(true).share_mode(OTHERS_MAY_ONLY_READ).open(lab.path("out/runs.csv"));
    lab.fails("run s.toml --out out --runs 2", &["runs.csv", "open in another program"]);
    drop(open);
    lab.run("report out");
    assert_eq!(lab.runs("out").len(), 2);
}

#[cfg(windows)]
#[test]
fn a_figure_cannot_be_named_after_a_device() {
    let lab = Lab::new();
    let write = |id: &str| {
        let figure = format!("figure = [{{ id = '{id}', title = 'F', kind = 'tour' }}]");
        lab.write("s.toml", format!("{ARM}instances = ['eil51']\n{figure}"));
    };
    for id in ["aux", "Con", "com1"] {
        write(id);
        lab.fails("run s.toml", &["line 5", "device"]);
    }
    write("con1");
    lab.run("run s.toml");
}
