//! Files that people bring. Most hold a 3 by 4 rectangle, whose tour in file order measures 14.

use std::io::Write;
use tsp_core::read::{self, InstanceFile, Options, ReadError};
use tsp_core::{Metric, Rng, tour};

const HEAD: &str = "NAME: r\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\n";
const NODES: &str = "NODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\n4 0 4\n";
const NAMED: &str = "name;x;y\nZürich;0;0\n\"A; B\";3;0\n=C;3;4\nSão Paulo;0;4\n";

fn parse_with(bytes: &[u8], change: impl Fn(&mut Options)) -> Result<InstanceFile, ReadError> {
    let mut options = Options::default();
    change(&mut options);
    read::instance("f.txt", bytes, &options)
}

fn parse(text: impl AsRef<[u8]>) -> Result<InstanceFile, ReadError> {
    parse_with(text.as_ref(), |_| {})
}

fn length(file: Result<InstanceFile, ReadError>) -> Result<f64, String> {
    let instance = file.map_err(|error| error.to_string())?.instance;
    Ok(instance.to_units(instance.measure(&tour::identity(instance.cities())).unwrap()))
}

#[track_caller]
fn all_measure<S: AsRef<str>>(expected: f64, texts: impl IntoIterator<Item = S>) {
    let wrong: Vec<_> = (texts.into_iter())
        .map(|text| (length(parse(text.as_ref())), text.as_ref().to_owned()))
        .filter(|(found, _)| *found != Ok(expected))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn explicit(layout: &str, weights: &str) -> String {
    format!(
        "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{weights}\nEOF\n"
    )
}

fn gzip(text: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(vec![], flate2::Compression::fast());
    packer.write_all(text).unwrap();
    packer.finish().unwrap()
}

#[test]
fn tsplib_in_the_wild() {
    let clean = format!("{HEAD}{NODES}EOF\n");
    all_measure(
        14.0,
        [
            clean.replace(": ", " : "),
            clean.replace(": ", ":"),
            clean.replace(": ", " "),
            clean.to_lowercase(),
            clean.replace(' ', "\t").replace('\n', "\n\n  "),
            clean.replace(
                "TYPE: TSP",
                "COMMENT: a\nCOMMENT: b: EOF\nTYPE: TSP (some name)\nOWNER: me",
            ),
            clean.replace("SECTION", "SECTION :"),
            clean.replace("EOF\n", ""),
            clean.replace("3 3 4", "3 3.0e0 0.4E+1"),
            format!("{clean}5 9 9\nthanks"),
            format!("EDGE_WEIGHT_TYPE: EUC_2D\n{NODES}DIMENSION: 4\nNAME: r"),
            format!("{HEAD}NODE_COORD_SECTION\n0 0 0\n1 3 0\n2 3 4\n3 0 4"),
            format!("{HEAD}NODE_COORD_SECTION\n3 3 4\n1 0 0\n4 0 4\n2 3 0"),
            format!("{HEAD}{NODES}DISPLAY_DATA_SECTION\n1 9 9\n2 8 8\n3 7 7\n4 6 6"),
        ],
    );
}

#[test]
fn every_metric() {
    for (metric, second, one_way) in [
        ("EUC_2D", "1.5 2", 3.0),
        ("EUC_3D", "1 2 2", 3.0),
        ("MAN_2D", "1.2 2.4", 4.0),
        ("MAN_3D", "1 2 4", 7.0),
        ("MAX_2D", "1 -6.4", 6.0),
        ("MAX_3D", "1 2 8.5", 9.0),
        ("CEIL_2D", "1 1", 2.0),
        ("ATT", "10 10", 5.0),
        ("GEO", "0 -1.30", 167.0),
    ] {
        let first = if metric.ends_with("3D") { "0 0 0" } else { "0 0" };
        all_measure(
            2.0 * one_way,
            [format!("EDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n1 {first}\n2 {second}")],
        );
    }
}

#[test]
fn all_nine_matrix_layouts() {
    // The edges 12, 13, 14, 23, 24 and 34 cost 1, 2, 4, 8, 16 and 32. Diagonals hold anything.
    all_measure(
        45.0,
        [
            explicit("FULL_MATRIX", "9 1 2 4 1\n-1 8\n16 2 8 1e99 32 4 16 32 inf"),
            explicit("UPPER_ROW", "1 2 4 8 16 32"),
            explicit("LOWER_COL", "1 2 4 8 16 32"),
            explicit("LOWER_ROW", "1 2 8 4 16 32"),
            explicit("UPPER_COL", "1 2 8 4 16 32"),
            explicit("UPPER_DIAG_ROW", "0 1 2 4 0 8 16 0 32 0"),
            explicit("LOWER_DIAG_COL", "0 1 2 4 0 8 16 0 32 0"),
            explicit("LOWER_DIAG_ROW", "0 1 0 2 8 0 4 16 32 0"),
            explicit("UPPER_DIAG_COL", "0 1 0 2 8 0 4 16 32 0"),
        ],
    );
    let lopsided = parse(explicit("FULL_MATRIX", "0 1 2 3 4 0 5 6 7 8 0 9 1 2 3 0")).unwrap();
    assert!(
        !lopsided.instance.is_symmetric() && lopsided.notes[0].contains("treated as asymmetric")
    );
}

#[test]
fn lists_and_spreadsheets() {
    all_measure(
        14.0,
        [
            "0 0\n3 0\n3 4\n0 4",
            "4\n0 0\n3 0\n3 4\n0 4\n",
            "1 0 0\n2 3 0\n3 3 4\n4 0 4",
            "4\n10\t0\t0\n7\t3\t0\n30\t3\t4\n0\t0\t4",
            "# my cities\n0 0\n3 0\n\n3 4\n0 4",
            "My 4 cities\n0 0\n3 0\n3 4\n0 4",
            "a 0 0\nb 3 0\nc 3 4\nd 0 4",
            "x y\n0 0\n3 0\n3 4\n0 4",
            "0, 0\n3, 0\n3, 4\n0, 4",
            "0,5 0,5\n3,5 0,5\n3,5 4,5\n0,5 4,5",
            "0,5;0,5\n3,5;0,5\n3,5;4,5\n0,5;4,5",
            "x\ty\n0,5\t0\n3,5\t0\n3,5\t4\n0,5\t4",
            "\"x\",\"y\"\n\"0,5\",\"0\"\n\"3,5\",\"0\"\n\"3,5\",\"4\"\n\"0,5\",\"4\"",
            "x;y\n1.000,5;0\n1.003,5;0\n1.003,5;4\n1.000,5;4",
            "Depots, 2020,,\n,,\nY,Load,X (km),Note\n0,9,0,\"a\nb\"\n0,9,3,\n,,,\n4,9,3,c\n4,9,0,",
            "Depots\nId,East,North\n1,0,0\n2,3,0\n3,3,4\n4,0,4",
            ",x,y\n0,0,0\n1,3,0\n2,3,4\n3,0,4",
            "x,y,z\n0,0,0\n3,0,0\n3,0,4\n0,0,4",
            "New York,0,0\nSan Luis Obispo,3,0\nRio,3,4\nLos Angeles,0,4",
            "sep=;\nx;y;\n0;0;\n3;0;\n3;4;\n0;4;",
            NAMED,
        ],
    );
    all_measure(0.14, ["0 0\n.03 0\n.03 .04\n0 .04"]);
    all_measure(12.0, ["1 0 0\n2 3 0\n3 3 4"]);
    all_measure(14.5, ["1e9 1e9\n1e9 1000000007.25"]);
    all_measure(0.0, ["5 5", "x,y\n5,5"]);
}

#[test]
fn latitude_and_longitude_give_kilometres() {
    // A quarter of the equator, there and back.
    for text in
        ["lat,lon\n0,0\n0,90", "LNG;Latitude\n-45,0;0\n45,0;0", "longitude,latitude\n170,0\n-100,0"]
    {
        assert!((length(parse(text)).unwrap() - 20015.114).abs() < 0.001, "{text}");
    }
}

#[test]
fn matrices_with_and_without_labels() {
    all_measure(
        15.5,
        [
            "0,1,2\n3,0,4.5\n10,6,0",
            "3\n0 1 2\n3 0 4.5\n10 6 0",
            ",A,B,C\nA,0,1,2\nB,3,0,4.5\nC,10,6,0",
            "Times\nfrom;A;B;C\nA;;1;2\nB;3;;4,5\nC;10;6;",
            ",1,2,3\n1,0,1,2\n2,3,0,4.5\n3,10,6,0",
            ",x,y,z\nx,0,1,2\ny,3,0,4.5\nz,10,6,0",
            "A B C\nA 0 1 2\nB 3 0 4.5\nC 10 6 0",
            "A,B,C\n0,1,2\n3,0,4.5\n10,6,0",
            "A,-,1,2\nB,3,-,4.5\nC,10,6,-",
            "99 1 2 2\n3 99 -4.5 2\n10 6 99 9\n10 1 1 99",
        ],
    );
    assert_eq!(parse("A,B,C\n0,1,2\n3,0,4\n10,6,0").unwrap().label(2), "C");
}

#[test]
fn any_encoding_and_line_end() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{NAMED}");
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(NAMED, u16::to_le_bytes),
        NAMED.chars().map(|c| c as u8).collect(),
        NAMED.replace('\n', "\r\n").into_bytes(),
        NAMED.replace('\n', "\r").into_bytes(),
        gzip(NAMED.as_bytes()),
    ] {
        assert_eq!(parse(&bytes).unwrap().label(3), "São Paulo");
        assert_eq!(length(parse(&bytes)), Ok(14.0));
    }
}

#[test]
fn an_option_settles_each_ambiguity() {
    type Change = fn(&mut Options);
    let cases: [(&str, &str, Change, f64); 7] = [
        ("0 3\n4 0", "--layout", |o| o.matrix = Some(true), 7.0),
        ("0 3\n4 0", "--layout", |o| o.matrix = Some(false), 10.0),
        ("0.5 0 7\n3.5 4 7", "--columns", |o| o.columns = vec!["1".into(), "2".into()], 10.0),
        ("a,b,c\n9,0,0\n8,3,4", "--columns", |o| o.columns = vec!["C".into(), "b".into()], 10.0),
        ("x\ty\n1,000\t0\n2,000\t0", "--decimal", |o| o.decimal_comma = Some(false), 2000.0),
        ("x\ty\n1,000\t0\n2,000\t0", "--decimal", |o| o.decimal_comma = Some(true), 2.0),
        ("NODE_COORD_SECTION\n1 0 0\n2 1 1", "--metric", |o| o.metric = Some(Metric::Euc2d), 2.0),
    ];
    for (text, flag, change, expected) in cases {
        assert!(length(parse(text)).is_err_and(|message| message.contains(flag)), "{text}");
        assert_eq!(length(parse_with(text.as_bytes(), change)), Ok(expected), "{text}");
    }
}

#[test]
fn bad_input_names_the_file_the_line_and_the_cause() {
    let clean = format!("{HEAD}{NODES}");
    let cases = [
        (clean.replace("4 0 4\n", "4 0"), 9, "cut short"),
        (clean.replace("4 0 4\n", ""), 8, "DIMENSION is 4"),
        (HEAD.to_owned(), 4, "no NODE_COORD_SECTION"),
        (clean.replace(": 4", ": 3"), 9, "DIMENSION is 3"),
        (clean.replace(": 4", ": 99999999999"), 3, "limit"),
        (explicit("FULL_MATRIX", "1 2").replace(": 4", ": 19999"), 6, "cut short"),
        (clean.replace("3 3 4", "2 3 4"), 8, "repeated"),
        (clean.replace("3 3 4", "3 NaN 4"), 8, "finite"),
        (clean.replace("3 3 4", "3 1e300 4"), 8, "overflow"),
        (clean.replace("EUC_2D", "XRAY1"), 4, "XRAY1"),
        (clean.replace(": TSP", ": CVRP"), 2, "CVRP"),
        (clean.replace(": TSP", ": SOP"), 2, "SOP"),
        (clean.replace(": TSP", ": HCP"), 2, "HCP"),
        (format!("{clean}DEMAND_SECTION\n1 1"), 10, "DEMAND_SECTION"),
        (explicit("UPPER_ROW", "1 2 3\n4 9e18 6"), 7, "overflow"),
        ("5\n0 0\n1 1\n2 5".into(), 1, "counts 5"),
        ("0\n0 0\n1 1\n2 5".into(), 1, "counts 0"),
        ("1 0 0\n2 1 1\n2 5 5\n4 1 2".into(), 3, "repeated"),
        ("id,x,y\n1,0,0\n1,1,1".into(), 3, "repeated"),
        ("0 0\n1 1\n3 2 5\n4 4\n5 5".into(), 3, "3 numbers"),
        ("x,y\n0,0\n\n1,\n2,2".into(), 4, "empty"),
        ("1,\n0,0\n2,2\n3,3".into(), 1, "counts 1"),
        (",1\n0,0\n2,2\n3,3".into(), 1, "empty"),
        ("0,oops\n0,0\n2,2\n3,3".into(), 1, "not a number"),
        ("x,y\n0,0\nnan,1".into(), 3, "finite"),
        ("x,y\n0,5,1,5\n2,5,3,5".into(), 2, "4 cells"),
        ("x;y\n0,5;1\n2.5;3".into(), 3, "decimal mark"),
        ("name,x,y\n\"a,0,0\nb,1,1\nc,2,2".into(), 2, "quote"),
        ("name,x,y\na,1,1\nb,2,5\nTotal,3,6".into(), 4, "total"),
        ("lat,lon\n10,10\n200,10".into(), 3, "latitude 200"),
        ("0 1 2 3\n1 0 2\n1 2 0 3\n1 2 3 0".into(), 2, "square"),
        ("0 5 2 3 4\n5 0 2 3 4\n7 2 0 3 4\n1 2 3 0 4".into(), 1, "square"),
        (",A,B,C\nA,0,1,2\nB,3,0\nC,10,6,0".into(), 3, "square"),
        (",A,B,C\nA,0,1,2\nC,3,0,4\nB,10,6,0".into(), 3, "same order"),
        ("\u{7f}ELF\u{2}\u{1}\u{1}\0\0\0\0\0".into(), 1, "binary"),
        ("\n".repeat(25_000_001), 25_000_001, "limit"),
        (String::new(), 1, "no cities"),
    ];
    let is_right = |(text, line, cause): &&(String, usize, &str)| {
        length(parse(text)).is_err_and(|message| {
            message.starts_with(&format!("f.txt, line {line}: ")) && message.contains(cause)
        })
    };
    let wrong: Vec<_> = cases
        .iter()
        .filter(|case| !is_right(case))
        .map(|case| (case, length(parse(&case.0))))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert!(length(parse(&gzip(clean.as_bytes())[..40])).unwrap_err().contains("cut short"));
}

#[test]
fn a_small_file_that_unpacks_past_the_limit_is_refused() {
    let bomb = gzip(&[b'0'; 1 << 20]).repeat(1025);
    assert!(length(parse(bomb)).unwrap_err().contains("limit of 1 GiB"));
}

#[test]
fn tours_in_every_form() {
    let file = parse(NAMED).unwrap();
    let order = [0, 2, 1, 3];
    for text in [
        "1 3 2 4",
        "0\n2\n1\n3\n0\n",
        "[1, 3, 2, 4, 1]",
        "4\n0 2 1 3",
        "\u{feff}type:tour\r\ntour_section\r\n1 3\r\n2 4 -1\r\n",
        "Zürich\n=C\nA; B\nSão Paulo",
        &file.tour_as_tsplib(&order),
        &file.tour_as_csv(&order),
    ] {
        assert_eq!(file.read_tour("t", text.as_bytes()), Ok(order.into()), "{text}");
    }
    assert_eq!(
        file.tour_as_csv(&order),
        "name;x;y\nZürich;0;0\n'=C;3;4\n\"A; B\";3;0\nSão Paulo;0;4\n"
    );
    for (text, message) in [
        ("1\n2\n2\n4", "t, line 3: city A; B is visited twice"),
        ("1 2 3", "t, line 1: the tour has 3 of the 4"),
        ("1 2 3 9", "t, line 1: `9` is none"),
        ("DIMENSION: 5\nTOUR_SECTION\n1 2 3 4", "t, line 1: DIMENSION is 5"),
    ] {
        assert!(
            file.read_tour("t", text.as_bytes()).unwrap_err().to_string().starts_with(message),
            "{text}"
        );
    }
    let with_ids = parse("10 0 0\n7 3 0\n30 3 4\n2 0 4").unwrap();
    assert!(with_ids.tour_as_tsplib(&order).contains("\n10\n30\n7\n2\n-1\n"));
    assert_eq!(with_ids.read_tour("t", b"10 30 7 2"), Ok(order.into()));
    assert_eq!(with_ids.read_tour("t", with_ids.tour_as_csv(&order).as_bytes()), Ok(order.into()));
}

/// Set `FUZZ_ROUNDS` for a longer pass.
#[test]
fn mutated_files_never_panic() {
    let seeds = [
        format!("{HEAD}{NODES}FIXED_EDGES_SECTION\n1 2\n-1\nEOF"),
        explicit("LOWER_DIAG_ROW", "0 1 0 2 8 0 4 16 32 0\nDISPLAY_DATA_SECTION\n1 0 0"),
        NAMED.to_owned(),
        "Title\nid,lat,lon\n1,\"5,5\",6\n2,7,8".to_owned(),
        ",A,B,C\nA,0,1,2\nB,3,0,4.5\nC,10,6,0".to_owned(),
        "3\n0 1 2\n3 0 4.5\n10 6 0".to_owned(),
        "DIMENSION: 4\nTOUR_SECTION\n1 3 2 4 -1".to_owned(),
    ];
    let scraps = [
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\"",
        "-",
        ".",
        "0",
        "#",
        "é",
        "\0",
        "1e308",
        "18446744073709551615",
        "nan",
        "EOF",
        ":",
    ];
    let (rng, sound) = (&mut Rng::new(1), parse(NAMED).unwrap());
    let (rounds, mut accepted) =
        (std::env::var("FUZZ_ROUNDS").map_or(20_000, |text| text.parse().unwrap()), 0);
    for round in 0..rounds {
        let mut bytes = seeds[round % seeds.len()].clone().into_bytes();
        for _ in 0..=rng.below(4) {
            let (start, donor) = (rng.below(bytes.len()), seeds[rng.below(seeds.len())].as_bytes());
            let end = bytes.len().min(start + [0, 1, 3, 500][rng.below(4)]);
            let piece =
                [scraps[rng.below(scraps.len())].as_bytes(), &donor[rng.below(donor.len())..], &[]]
                    [rng.below(3)];
            bytes.splice(start..end, piece.iter().copied().take(30));
        }
        let layout = [None, None, Some(true), Some(false)][rng.below(4)];
        let result = std::panic::catch_unwind(|| {
            _ = sound.read_tour("t", &bytes);
            let file = parse_with(&bytes, |options| options.matrix = layout).ok()?;
            let order = tour::identity(file.instance.cities());
            _ = (file.tour_as_csv(&order), file.has_labels(), file.instance.measure(&order));
            assert_eq!(file.read_tour("t", file.tour_as_tsplib(&order).as_bytes()), Ok(order));
            Some(())
        });
        accepted += usize::from(
            result.unwrap_or_else(|_| panic!("on {:?}", String::from_utf8_lossy(&bytes))).is_some(),
        );
    }
    assert!(accepted > rounds / 50, "the mutations are too wild to reach past the first check");
}
