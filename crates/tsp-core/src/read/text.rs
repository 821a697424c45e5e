//! From a path to text: size limits, gzip, encodings and line ends.

use super::{Fault, ReadError, fault};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{self, Read};
use std::{fs::File, path::Path};

/// The most bytes that a file may hold, before or after unpacking.
const MAX_BYTES: u64 = 1 << 30;
/// A line costs more memory to read than its bytes, so lines have a limit too.
const MAX_LINES: usize = 25_000_000;
const TOO_LARGE: &str = "it holds more than the limit of 1 GiB: use a smaller file";
/// How much of a file is looked at to guess its encoding.
const SAMPLE: usize = 4096;

/// The content of a file, or of standard input if `path` is `-`.
pub fn bytes(path: &Path) -> Result<Vec<u8>, ReadError> {
    let read = || {
        if path == Path::new("-") {
            return read_limited(io::stdin());
        }
        let file = File::open(path)?;
        if file.metadata()?.len() > MAX_BYTES {
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, TOO_LARGE));
        }
        read_limited(file)
    };
    read().map_err(|error| {
        let message = match error.kind() {
            io::ErrorKind::FileTooLarge => TOO_LARGE.to_owned(),
            io::ErrorKind::NotFound => "no such file: check the path".to_owned(),
            _ => format!("cannot be read ({error}): give the path of a readable file"),
        };
        Fault(None, message).in_file(&path.display().to_string())
    })
}

fn read_limited(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, TOO_LARGE));
    }
    Ok(bytes)
}

/// Unpacks twice, first only to count, so that a bomb is refused without being held in memory.
fn unpack(packed: &[u8]) -> Result<Vec<u8>, Fault> {
    let open = || flate2::read::MultiGzDecoder::new(packed);
    let damaged = |error| {
        Fault(
            None,
            format!("the gzip data are damaged or cut short ({error}): copy the file again"),
        )
    };
    if io::copy(&mut open().take(MAX_BYTES + 1), &mut io::sink()).map_err(damaged)? > MAX_BYTES {
        return Err(Fault(None, format!("unpacked, {TOO_LARGE}")));
    }
    read_limited(open()).map_err(damaged)
}

pub(super) fn decode(bytes: &[u8]) -> Result<String, Fault> {
    let unpacked = bytes.starts_with(&[0x1f, 0x8b]).then(|| unpack(bytes)).transpose()?;
    let bytes = unpacked.as_deref().unwrap_or(bytes);
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if [b'\n', b'\r']
        .iter()
        .any(|&end| text.bytes().filter(|&byte| byte == end).count() > MAX_LINES)
    {
        return fault(MAX_LINES + 1, format!("the limit is {MAX_LINES} lines: use a smaller file"));
    }
    // Old DOS tools end a file with Ctrl-Z.
    let text = text.trim_end_matches('\x1a');
    let text = if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    };
    let binary = text.bytes().position(|byte| byte < b' ' && !b"\t\n\x0b\x0c".contains(&byte));
    let line_of = |offset: usize| text[..offset].matches('\n').count() + 1;
    if let Some(offset) = binary {
        return fault(
            line_of(offset),
            "this is a binary file, not text: save it as CSV or plain text",
        );
    }
    if let Some(offset) = text.find('\u{fffd}').filter(|_| malformed) {
        let message =
            format!("this is not valid {}: save the file again as UTF-8", encoding.name());
        return fault(line_of(offset), message);
    }
    Ok(text)
}

/// UTF-16 without a mark shows itself by a zero in every other byte.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let zeros = |start| sample.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0) > sample.len() / 4, zeros(1) > sample.len() / 4) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}
