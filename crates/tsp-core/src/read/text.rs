//! From a path to text: size limits, gzip and line ends.

use super::{Fault, ReadError, encoding, fault, room};
use encoding_rs::{Encoding, UTF_8};
use std::borrow::Cow;
use std::io::{self, Read};
use std::{fs::File, ops::Range, path::Path};

/// The most bytes that a file may hold, before or after unpacking.
pub(super) const MAX_BYTES: u64 = 1 << 30;
/// A line costs more memory to read than its bytes, so lines have a limit too.
pub(super) const MAX_LINES: usize = 25_000_000;
pub(super) const TOO_LARGE: &str = "it holds more than the limit of 1 GiB: use a smaller file";

pub(super) fn too_large() -> Fault {
    Fault::new(format!("unpacked, {TOO_LARGE}"))
}

/// The content of a file, or of standard input if `path` is `-`.
pub fn bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let read = || {
        if path == Path::new("-") {
            return read_limited(io::stdin(), 0);
        }
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size > MAX_BYTES {
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, TOO_LARGE));
        }
        room::check(size as usize, 1)
            .map_err(|fault| io::Error::new(io::ErrorKind::OutOfMemory, fault.message))?;
        read_limited(file, size as usize)
    };
    read().map_err(|error| {
        let message = match error.kind() {
            io::ErrorKind::FileTooLarge => TOO_LARGE.to_owned(),
            io::ErrorKind::OutOfMemory => error.to_string(),
            // In double quotes, TOML and Python read `data\towns.csv` as having a tab.
            _ if path.to_string_lossy().contains(char::is_control) && !path.exists() => {
                "no such file: a \\ in its path was read as an escape, such as \\t for a tab. \
                 Write / for each \\"
                    .to_owned()
            }
            io::ErrorKind::NotFound => "no such file: check the path".to_owned(),
            _ => format!("cannot be read ({error}): give the path of a readable file"),
        };
        Fault::new(message).in_file(&path.display().to_string())
    })
}

fn read_limited(source: impl Read, expected_size: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected_size);
    if source.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, TOO_LARGE));
    }
    Ok(bytes)
}

/// Unpacks the bytes if they are gzip. A first pass only counts, so that a small file which unpacks
/// to too much is refused without being held in memory.
pub(super) fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Fault> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes.into());
    }
    let open = || flate2::read::MultiGzDecoder::new(bytes);
    let damaged = |error| {
        Fault::new(format!("the gzip data are damaged or cut short ({error}): copy the file again"))
    };
    let size = io::copy(&mut open().take(MAX_BYTES + 1), &mut io::sink()).map_err(damaged)?;
    if size > MAX_BYTES {
        return Err(too_large());
    }
    // The least that any reader needs is the bytes and as much again.
    room::check(size as usize, 2)?;
    read_limited(open(), size as usize).map(Cow::from).map_err(damaged)
}

pub(super) struct Text {
    /// Its lines end in `\n`.
    pub(super) content: String,
    /// `None` for UTF-8.
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) has_byte_order_mark: bool,
    /// What was guessed or mended.
    pub(super) note: Option<String>,
}

impl Text {
    /// Text that is not Unicode is read in the `expected` code page, or else in a guessed one.
    pub(super) fn decode(bytes: &[u8], expected: Option<&'static Encoding>) -> Result<Self, Fault> {
        room::check_table(0, 0, bytes.len())?;
        let decoded = encoding::decode(bytes, expected);
        // Old DOS tools end a file with Ctrl-Z.
        let text = decoded.text.trim_end_matches('\x1a');
        let count_lines = || count(text, |b| b == b'\n').max(count(text, |b| b == b'\r'));
        if text.len() > MAX_LINES && count_lines() > MAX_LINES {
            let message = format!("the limit is {MAX_LINES} lines: use a smaller file");
            return fault(MAX_LINES + 1, message);
        }
        let line_of = |offset: usize| {
            let before = &decoded.text[..offset];
            1 + before.matches('\n').count().max(before.matches('\r').count())
        };
        if let Some(offset) = first_binary_byte(text) {
            let message = "this is a binary file, not text: save it as CSV, xlsx or plain text";
            return fault(line_of(offset), message);
        }
        let name = decoded.encoding.name();
        let note = match decoded.flaw {
            Some(offset) if decoded.encoding == UTF_8 => Some(format!(
                "line {} has a byte that is not UTF-8: it was read as windows-1252",
                line_of(offset)
            )),
            Some(offset) => {
                let message = format!("this is not valid {name}: save the file again as UTF-8");
                return fault(line_of(offset), message);
            }
            None if encoding::is_code_page(decoded.encoding) => Some(format!(
                "the text is not UTF-8, and was read as {name}: if names look wrong, save it as UTF-8"
            )),
            None => None,
        };
        let content = if text.contains('\r') {
            text.replace("\r\n", "\n").replace('\r', "\n")
        } else {
            text.into()
        };
        let encoding = (decoded.encoding != UTF_8).then_some(decoded.encoding);
        Ok(Self { content, encoding, has_byte_order_mark: decoded.has_byte_order_mark, note })
    }

    /// Empties the first lines, so that the others keep their numbers.
    pub(super) fn skip(&mut self, lines: usize) {
        let skipped = self.content.split_inclusive('\n').take(lines);
        let (count, end) = (skipped.clone().count(), skipped.map(str::len).sum::<usize>());
        self.content.replace_range(..end, &"\n".repeat(count));
    }
}

/// The text with all but these lines emptied, so that they keep their numbers.
pub(super) fn only_lines(text: &str, lines: &Range<usize>) -> String {
    let rows = (1..lines.end).zip(text.split_inclusive('\n'));
    rows.map(|(line, row)| if line < lines.start { "\n" } else { row }).collect()
}

/// The text in blocks whose count of anything fits a byte. A scan of one needs no branch for each
/// byte, so the compiler vectorises it.
fn blocks(text: &str) -> impl Iterator<Item = &[u8]> {
    text.as_bytes().chunks(u8::MAX.into())
}

pub(super) fn count(text: &str, is_wanted: impl Fn(u8) -> bool) -> usize {
    let count_in = |block: &[u8]| block.iter().fold(0u8, |sum, &b| sum + u8::from(is_wanted(b)));
    blocks(text).map(|block| usize::from(count_in(block))).sum()
}

/// Where the first control character stands that is not a blank or a line end.
fn first_binary_byte(text: &str) -> Option<usize> {
    let is_binary = |byte: u8| byte < b' ' && !(b'\t'..=b'\r').contains(&byte);
    let has_binary = |block: &[u8]| block.iter().fold(false, |any, &byte| any | is_binary(byte));
    if blocks(text).any(has_binary) { text.bytes().position(is_binary) } else { None }
}
