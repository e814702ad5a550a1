//! What must hold of the readers for any input at all.

use geom_io::{Format, Items, Reader, Table, Values};

/// Reads `input` in every way. Each must give a sound table or an error of one line.
pub fn check(input: &[u8], format: Option<Format>) {
    let readers = [
        Reader::new(Items::Points),
        Reader::new(Items::Segments),
        Reader::new(Items::Rects).envelopes(input.len().is_multiple_of(2)),
        Reader::new(Items::Keys).columns([if input.len().is_multiple_of(2) { "y" } else { "1" }]),
    ];
    for reader in readers {
        match reader.format(format).read(input) {
            Ok(table) => check_table(&table),
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{error:?}"),
        }
    }
}

fn check_table(table: &Table) {
    assert!(table.key_column() < table.width());
    if table.has_features() {
        assert!((0..table.len()).map(|row| table.feature(row).expect("every row has a feature")).is_sorted());
        if let Values::F64(values) = table.values() {
            assert!(values.iter().all(|value| value.is_finite()));
        }
    }
    let saved = npy(table);
    assert_eq!(npy(&Reader::new(Items::Points).read(&saved[..]).expect("a saved table can be read")), saved);
}

fn npy(table: &Table) -> Vec<u8> {
    let mut bytes = Vec::new();
    table.write_npy(&mut bytes).expect("a vector takes any bytes");
    bytes
}
