//! The readers, seen from outside. The binary fixtures were written by NumPy and pyshp.

mod csv;
mod geometries;
mod mutation;
mod npy;
mod numbers;
mod streams;

use geom_io::{Error, Items, Reader, Table, Values};
use std::path::{Path, PathBuf};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

fn open(items: Items, name: &str) -> Table {
    Reader::new(items).open(fixture(name)).unwrap()
}

fn read(items: Items, input: impl AsRef<[u8]>) -> Table {
    let input = input.as_ref();
    Reader::new(items).read(input).unwrap_or_else(|error| panic!("{error}, for {}", input.escape_ascii()))
}

fn refusal(items: Items, input: impl AsRef<[u8]>) -> Error {
    let input = input.as_ref();
    Reader::new(items).read(input).err().unwrap_or_else(|| panic!("accepted {}", input.escape_ascii()))
}

#[track_caller]
fn assert_refused(items: Items, input: impl AsRef<[u8]>, cause: &str) {
    let message = refusal(items, input).to_string();
    assert!(message.contains(cause), "{message:?} does not say {cause:?}");
}

fn doubles(table: &Table) -> Vec<f64> {
    match table.values() {
        Values::I32(values) => values.iter().map(|&value| value.into()).collect(),
        Values::I64(values) => values.iter().map(|&value| value as f64).collect(),
        Values::F32(values) => values.iter().map(|&value| value.into()).collect(),
        Values::F64(values) => values.to_vec(),
    }
}

#[track_caller]
fn assert_rows<const N: usize>(table: &Table, rows: &[[f64; N]]) {
    assert_eq!((table.width(), table.len()), (N, rows.len()));
    assert_eq!(doubles(table), rows.as_flattened());
}

fn features(table: &Table) -> Vec<u64> {
    (0..table.len()).map(|row| table.feature(row).unwrap()).collect()
}
