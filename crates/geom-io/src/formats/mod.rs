//! The formats, and telling them apart. Content decides, and the extension speaks only where content cannot.
//!
//! A new format is a module with a [`Decoder`], a variant of [`Format`], and a row of [`FORMATS`].

mod csv;
mod geojson;
mod gmt;
mod npy;
mod shapefile;
mod wkt;

use crate::decoder::Decoder;
use crate::error::{Result, refuse};
use crate::source::Sample;

/// A format of input. Any of them may be gzipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A NumPy array.
    Npy,
    /// A table in text, with any delimiter.
    Csv,
    /// Well-known text: any number of geometries.
    Wkt,
    /// GeoJSON: one object, or a sequence of them.
    GeoJson,
    /// The `.shp` file of a Shapefile.
    Shapefile,
    /// GMT multi-segment text.
    Gmt,
}

struct Entry {
    format: Format,
    name: &'static str,
    decoder: &'static dyn Decoder,
}

/// Each is asked in turn whether it recognises an input.
const FORMATS: &[Entry] = &[
    Entry { format: Format::Npy, name: "npy", decoder: &npy::Npy },
    Entry { format: Format::Shapefile, name: "shp", decoder: &shapefile::Shapefile },
    Entry { format: Format::GeoJson, name: "geojson", decoder: &geojson::GeoJson },
    Entry { format: Format::Wkt, name: "wkt", decoder: &wkt::Wkt },
    Entry { format: Format::Gmt, name: "gmt", decoder: &gmt::Gmt },
    Entry { format: Format::Csv, name: "csv", decoder: &csv::Csv },
];

/// Formats that people will try, by their first bytes, and what to do about each.
const FOREIGN: &[(&[u8], &str)] = &[
    (b"PK\x03\x04", "a zip archive (or .xlsx, .npz or .kmz): unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook: save the sheet as CSV"),
    (b"SQLite f", "a GeoPackage or another SQLite database: export the layer as GeoJSON or Shapefile"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd: pipe it through zstdcat"),
    (b"\xfd7zXZ", "compressed with xz: pipe it through xzcat"),
    (b"BZh9", "compressed with bzip2: pipe it through bzcat"),
    (b"\xff\xfe\0\0", "UTF-32 text: save it as UTF-8"),
    (b"<?xml", "XML: export it as GeoJSON or CSV"),
];

impl Format {
    /// Every format that is read, with its short name, which is its usual extension.
    pub fn all() -> impl Iterator<Item = (&'static str, Self)> {
        FORMATS.iter().map(|entry| (entry.name, entry.format))
    }
}

/// The decoder of `format`, or else of the input that starts with `sample`.
pub(crate) fn decoder(format: Option<Format>, sample: &Sample) -> Result<&'static dyn Decoder> {
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| sample.bytes.starts_with(magic)) {
        refuse!("this is {what}");
    }
    let decoders = || FORMATS.iter().map(|entry| entry.decoder);
    let given = FORMATS.iter().find(|entry| Some(entry.format) == format).map(|entry| entry.decoder);
    let by_content = || decoders().find(|decoder| decoder.recognises(sample));
    let by_name = || decoders().find(|decoder| decoder.extensions().contains(&&*sample.extension));
    Ok(given.or_else(by_content).or_else(by_name).unwrap_or(&csv::Csv))
}
