//! Telling formats apart. Content decides, and the extension speaks only where content cannot.

use crate::error::refuse;
use crate::{Result, npy, shapefile, wkt};
use std::path::Path;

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

/// The length of the longest magic number here.
pub(crate) const MAGIC_BYTES: u64 = 8;

pub(crate) const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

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
    /// The format that a file's name suggests.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        Some(match name.trim_end_matches(".gz").rsplit_once('.')?.1 {
            "npy" => Self::Npy,
            "csv" | "tsv" => Self::Csv,
            "wkt" => Self::Wkt,
            "geojson" | "json" | "geojsonl" | "geojsons" | "jsonl" | "ndjson" => Self::GeoJson,
            "shp" => Self::Shapefile,
            "gmt" => Self::Gmt,
            _ => return None,
        })
    }

    /// The binary format that starts with `head`, or `None` for what may be text.
    pub(crate) fn of_magic(head: &[u8]) -> Result<Option<Self>> {
        if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
            refuse!("this is {what}");
        }
        let known = [(npy::MAGIC, Self::Npy), (shapefile::MAGIC, Self::Shapefile)];
        Ok(known.into_iter().find(|(magic, _)| head.starts_with(magic)).map(|(_, format)| format))
    }

    /// The format of the text that starts with `sample`, in a file whose name suggests `suggested`.
    pub(crate) fn of_text(sample: &[u8], suggested: Option<Self>) -> Self {
        let lines = || sample.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii);
        let first = lines().find(|line| !line.is_empty() && !line.starts_with(b"#")).unwrap_or_default();
        let is_segment_body =
            |line: &[u8]| line.first().is_none_or(|byte| byte.is_ascii_digit() || b"#>+-.".contains(byte));
        match first {
            [b'{' | b'\x1e', ..] => Self::GeoJson,
            [b'[', rest @ ..] if matches!(rest.trim_ascii_start(), [] | [b'{' | b'[' | b']', ..]) => Self::GeoJson,
            [b'>', ..] => Self::Gmt,
            _ if wkt::begins(first) && suggested != Some(Self::Csv) => Self::Wkt,
            _ if lines().any(|line| line.starts_with(b">")) && lines().all(is_segment_body) => Self::Gmt,
            _ if sample.starts_with(b"# @VGMT") => Self::Gmt,
            _ => suggested.filter(|format| !format.is_binary()).unwrap_or(Self::Csv),
        }
    }

    pub(crate) fn is_binary(self) -> bool {
        matches!(self, Self::Npy | Self::Shapefile)
    }
}
