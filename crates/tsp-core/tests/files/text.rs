//! Encodings, line ends and packing.

use crate::*;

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
fn a_small_file_that_unpacks_past_the_limit_is_refused() {
    let bomb = gzip(&[b'0'; 1 << 20]).repeat(1025);
    assert!(length(parse(bomb)).unwrap_err().contains("limit of 1 GiB"));
}

#[test]
fn code_pages_are_detected_and_named() {
    for (page, names) in [
        ("windows-1252", "Zürich,São Paulo,Málaga,Besançon,Århus,Tromsø"),
        ("windows-1250", "Łódź,Kraków,Gdańsk,Poznań,Wrocław,Toruń"),
        ("windows-1250", "Plzeň,České Budějovice,Ústí,Třebíč,Havířov,Děčín"),
        ("windows-1253", "Αθήνα,Πάτρα,Βόλος,Λάρισα,Χανιά,Ρόδος"),
        ("GBK", "北京,上海,天津,重庆,广州,深圳"),
        ("Shift_JIS", "東京,大阪,京都,札幌,福岡,横浜"),
    ] {
        let encode = |text: &str| {
            encoding_rs::Encoding::for_label(page.as_bytes()).unwrap().encode(text).0.to_vec()
        };
        let rows: String = names.split(',').map(|name| format!("{name},1,2\n")).collect();
        let file = parse(encode(&rows)).unwrap();
        assert!((0..6).map(|city| file.label(city)).eq(names.split(',')), "{names}");
        assert!(file.notes[0].contains(page));
        assert_eq!(file.read_tour("t", &encode(names)), Ok(tour::identity(6)));
    }
}

#[test]
fn a_stray_byte_garbles_nothing_else() {
    let file = parse(["Köln,0,0\nZ".as_bytes(), b"\xfcrich,3,4"].concat()).unwrap();
    assert_eq!([file.label(0), file.label(1)], ["Köln", "Zürich"]);
    assert!(file.notes[0].starts_with("line 2 "));
}

#[test]
fn a_csv_tour_is_marked_where_excel_needs_it() {
    let marked = format!("\u{feff}{NAMED}");
    let utf16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [marked.into_bytes(), utf16, NAMED.chars().map(|c| c as u8).collect()] {
        let file = parse(bytes).unwrap();
        let written = file.tour_as_csv(&[0, 2, 1, 3]);
        assert!(written.starts_with("\u{feff}name;x;y\nZürich"));
        assert_eq!(file.read_tour("t", written.as_bytes()), Ok(vec![0, 2, 1, 3]));
    }
}
