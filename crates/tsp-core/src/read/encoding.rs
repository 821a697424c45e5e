//! From bytes to characters: Unicode by its mark or its shape, and code pages by their statistics.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// How much of a file is looked at for the zeros of UTF-16.
const UTF_16_SAMPLE: usize = 4096;
/// How many bytes of lines that are not ASCII are looked at to guess a code page.
const CODE_PAGE_SAMPLE: usize = 1 << 16;
/// Fewer bytes outside ASCII than this say nothing of their code page.
const LEAST_EVIDENCE: usize = 3;

pub(super) struct Decoded<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) encoding: &'static Encoding,
    pub(super) is_marked: bool,
    /// Where in the text the first bytes stood that the encoding does not allow.
    pub(super) flaw: Option<usize>,
}

pub(super) fn is_code_page(encoding: &'static Encoding) -> bool {
    ![UTF_8, UTF_16BE, UTF_16LE].contains(&encoding)
}

pub(super) fn decode<'a>(bytes: &'a [u8], expected: Option<&'static Encoding>) -> Decoded<'a> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes, expected), 0));
    let (mut text, is_flawed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let flaw = is_flawed.then(|| text.find('\u{fffd}')).flatten();
    if is_flawed && encoding == UTF_8 {
        let pieces = bytes[mark..].utf8_chunks().flat_map(|chunk| {
            [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
        });
        text = pieces.collect::<String>().into();
    }
    let flaw = flaw.map(|offset| text.floor_char_boundary(offset));
    Decoded { text, encoding, is_marked: mark > 0, flaw }
}

fn guess(bytes: &[u8], expected: Option<&'static Encoding>) -> &'static Encoding {
    // UTF-16 without a mark shows itself by a zero in every other byte.
    let sample = &bytes[..bytes.len().min(UTF_16_SAMPLE)];
    let has_zeros = |start| {
        sample.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count() > sample.len() / 4
    };
    match (has_zeros(0), has_zeros(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() || is_mostly_utf_8(bytes) => UTF_8,
        _ => expected.filter(|&page| is_code_page(page)).unwrap_or_else(|| code_page(bytes)),
    }
}

/// Chinese and Japanese code pages make some sound UTF-8 by chance, but flaws on most such lines.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let (mut sound, mut flawed) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        flawed += usize::from(!chunk.invalid().is_empty());
    }
    sound >= flawed && foreign_lines(bytes).any(|line| str::from_utf8(line).is_ok())
}

fn foreign_lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|byte| b"\n\r".contains(byte)).filter(|line| !line.is_ascii())
}

fn code_page(bytes: &[u8]) -> &'static Encoding {
    let sample: Vec<u8> = foreign_lines(bytes).flatten().copied().take(CODE_PAGE_SAMPLE).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < CODE_PAGE_SAMPLE);
    let guessed = detector.guess(None, Utf8Detection::Deny);
    let evidence = sample.iter().filter(|byte| !byte.is_ascii()).count();
    // A few names from several languages mislead the detector. Where they read well as Western
    // European ones, it is asked again, as for a French site.
    let western = WINDOWS_1252.decode_without_bom_handling(&sample).0;
    let is_western = |c: char| {
        c.is_ascii() || c.is_alphabetic() && !"ªºµðýþÐÝÞ".contains(c) || "°’–€".contains(c)
    };
    let letters = sample.iter().filter(|byte| byte.is_ascii_alphabetic()).count();
    let has_runs = sample.windows(3).any(|run| run.iter().all(|byte| !byte.is_ascii()));
    if evidence < LEAST_EVIDENCE {
        WINDOWS_1252
    } else if letters > evidence && !has_runs && western.chars().all(is_western) {
        detector.guess(Some(b"fr"), Utf8Detection::Deny)
    } else {
        guessed
    }
}
