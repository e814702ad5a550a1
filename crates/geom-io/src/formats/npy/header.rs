//! The header of a `.npy` file: a magic number, a version, a length, and a Python dictionary.

use crate::error::{Error, Result, quoted, refuse};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// NumPy itself refuses headers past 10,000 bytes, and needs about 100 for an array of numbers.
const MAX_DICTIONARY_BYTES: usize = 1 << 16;

#[derive(Debug)]
pub(super) struct Header {
    /// `i` for signed integers, `u` for unsigned ones, `f` for floats.
    pub kind: u8,
    pub size: usize,
    pub big_endian: bool,
    pub fortran_order: bool,
    pub shape: Vec<u64>,
    /// Where the data starts.
    pub end: usize,
}

impl Header {
    pub(super) fn parse(file: &[u8]) -> Result<Self> {
        let (start, length) = match file.strip_prefix(MAGIC) {
            None => refuse!("this is not a .npy file"),
            Some(&[1, _, a, b, ..]) => (10, usize::from(u16::from_le_bytes([a, b]))),
            Some(&[2 | 3, _, a, b, c, d, ..]) => (12, u32::from_le_bytes([a, b, c, d]) as usize),
            Some(&[major @ (0 | 4..), minor, ..]) => {
                refuse!(".npy version {major}.{minor} is unknown: 1 to 3 are read")
            }
            Some(_) => refuse!("the file ends inside its header"),
        };
        if length > MAX_DICTIONARY_BYTES {
            refuse!("the header claims {length} bytes, and the limit is {MAX_DICTIONARY_BYTES}");
        }
        let Some(dictionary) = file.get(start..start + length) else { refuse!("the file ends inside its header") };
        let dictionary: String = String::from_utf8_lossy(dictionary).replace('"', "'").split_whitespace().collect();
        let malformed = |key| Error::new(format!("the header has no valid '{key}'"));
        let after = |key| Some(dictionary.split_once(&format!("'{key}':"))?.1);
        let enclosed = |key, open, close| Some(after(key)?.strip_prefix(open)?.split_once(close)?.0);

        if after("descr").is_some_and(|value| value.starts_with('[')) {
            refuse!("the array is of records: save a plain one, such as numpy.column_stack gives");
        }
        let descr = enclosed("descr", '\'', '\'').ok_or_else(|| malformed("descr"))?.as_bytes();
        let (order, kind, size) = match *descr {
            [order @ (b'<' | b'>' | b'|' | b'='), kind @ (b'i' | b'u'), size @ (b'1' | b'2' | b'4' | b'8')]
            | [order @ (b'<' | b'>' | b'='), kind @ b'f', size @ (b'4' | b'8')] => (order, kind, size - b'0'),
            _ => refuse!("the array's type is {}, not integers, float32 or float64", quoted(descr)),
        };
        let fortran_order = match after("fortran_order") {
            Some(value) if value.starts_with("True") => true,
            Some(value) if value.starts_with("False") => false,
            _ => return Err(malformed("fortran_order")),
        };
        // Python 2 wrote its long integers with an L.
        let lengths = |tuple: &str| tuple.split_terminator(',').map(|n| n.trim_end_matches('L').parse().ok()).collect();
        let shape = enclosed("shape", '(', ')').and_then(lengths).ok_or_else(|| malformed("shape"))?;
        let big_endian = order == b'>' || (order != b'<' && cfg!(target_endian = "big"));
        Ok(Self { kind, size: size.into(), big_endian, fortran_order, shape, end: start + length })
    }
}
