//! Damaged copies of every fixture give a sound table or a one-line error. `cargo fuzz` searches much further.

use super::*;
use fastrand::Rng;
use geom_io::Format;

const MUTANTS_OF_EACH_FIXTURE: usize = 300;

/// Pieces that mean something to some parser.
const TOKENS: &[&[u8]] = &[
    b",",
    b";",
    b"\"",
    b"\n",
    b"\r",
    b" ",
    b"(",
    b")",
    b"[",
    b"]",
    b"{",
    b"}",
    b"#",
    b">",
    b"-",
    b".",
    b"\\",
    b"e999",
    b"null",
    b"EMPTY",
    b"99999999999999999999",
    b"\0",
    b"\xff\xff\xff\x7f",
];

fn mutate(bytes: &mut Vec<u8>, random: &mut Rng) {
    let start = random.usize(..=bytes.len());
    let range = start..(start + random.usize(..8)).min(bytes.len());
    match random.u8(..8) {
        0 => bytes.truncate(start),
        1 => drop(bytes.drain(range)),
        2 => drop(bytes.splice(start..start, bytes[range].to_vec())),
        3 | 4 => drop(bytes.splice(start..start, TOKENS[random.usize(..TOKENS.len())].iter().copied())),
        _ => bytes[range].iter_mut().take(2).for_each(|byte| *byte = random.u8(..)),
    }
}

fn survives_mutation(folder: &str, format: Format) {
    let (mut accepted, mut refused) = (0, 0);
    for entry in std::fs::read_dir(fixture(folder)).unwrap() {
        let (original, mut random) = (std::fs::read(entry.unwrap().path()).unwrap(), Rng::with_seed(6));
        for _ in 0..MUTANTS_OF_EACH_FIXTURE {
            let mut bytes = original.clone();
            (0..random.u8(1..4)).for_each(|_| mutate(&mut bytes, &mut random));
            for items in [Items::Points, Items::Segments, Items::Rects, Items::Keys] {
                let reader = Reader::new(items).envelopes(random.bool()).format(random.bool().then_some(format));
                match reader.read(&bytes[..]) {
                    Ok(table) => {
                        assert_eq!(doubles(&table).len(), table.len() * table.width());
                        assert!(format == Format::Npy || doubles(&table).iter().all(|value| value.is_finite()));
                        assert!(!table.has_features() || features(&table).is_sorted());
                        accepted += 1;
                    }
                    Err(error) => {
                        assert!(!error.to_string().contains(char::is_control), "{error:?}");
                        refused += 1;
                    }
                }
            }
        }
    }
    assert!(accepted > 20 && refused > 20, "the mutants must reach both outcomes: {accepted} and {refused}");
}

#[test]
fn npy() {
    survives_mutation("npy", Format::Npy);
}

#[test]
fn csv() {
    survives_mutation("csv", Format::Csv);
}

#[test]
fn wkt() {
    survives_mutation("wkt", Format::Wkt);
}

#[test]
fn geojson() {
    survives_mutation("geojson", Format::GeoJson);
}

#[test]
fn shapefile() {
    survives_mutation("shapefile", Format::Shapefile);
}

#[test]
fn gmt() {
    survives_mutation("gmt", Format::Gmt);
}
