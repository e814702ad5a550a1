//! Records that stream out as CSV or GeoJSON, through one buffer of fixed size.

use crate::failure::{Failure, Result};
use crate::output::{Output, extension};
use crate::settings::Settings;
use crate::value::Value;
use std::path::{Path, PathBuf};

/// What a pipe holds, so that one write fills it.
const BUFFER_BYTES: usize = 64 << 10;

/// Covers a record of sixteen coordinates as GeoJSON.
const LONGEST_RECORD: usize = 1 << 10;

/// Any other name promises what a listing is not, or what it may yet become.
const EXTENSIONS: &[&str] = &["", "csv", "txt", "geojson", "json"];

/// Parses the path of a listing.
pub(crate) fn path(text: &str) -> Result<PathBuf, &'static str> {
    let is_known = EXTENSIONS.contains(&&*extension(text.as_ref()));
    if is_known { Ok(text.into()) } else { Err("results are written as .csv, .txt, .geojson or .json") }
}

pub(crate) fn is_geojson(path: &Path) -> bool {
    ["geojson", "json"].contains(&&*extension(path))
}

#[derive(Debug)]
pub(crate) struct Listing {
    output: Output,
    is_geojson: bool,
    columns: Vec<String>,
    buffer: Vec<u8>,
    records: u64,
    outlasts_its_reader: bool,
}

impl Listing {
    /// A listing to `path`, or else to standard output.
    pub(crate) fn create(path: Option<&Path>, inputs: &[&Path], settings: &Settings) -> Result<Self> {
        let output = path.map_or(Ok(Output::standard()), |path| Output::create(path, inputs))?;
        if settings.json && output.is_standard() {
            return Err(Failure::WrongCall("--json takes standard output, so a listing needs -o FILE".into()));
        }
        Ok(Self {
            output,
            is_geojson: path.is_some_and(is_geojson),
            columns: Vec::new(),
            buffer: Vec::with_capacity(BUFFER_BYTES),
            records: 0,
            outlasts_its_reader: false,
        })
    }

    pub(crate) fn is_standard(&self) -> bool {
        self.output.is_standard()
    }

    /// Has it go on taking records once nobody reads them, for the sake of another output.
    pub(crate) fn outlast_its_reader(&mut self) {
        self.outlasts_its_reader = true;
    }

    /// Names the values of each record. CSV can do without.
    pub(crate) fn start(&mut self, columns: impl IntoIterator<Item: Into<String>>) {
        self.columns = columns.into_iter().map(Into::into).collect();
        if self.is_geojson {
            self.text(r#"{"type":"FeatureCollection","features":["#);
        } else {
            self.text(&(self.columns.join(",") + "\n"));
        }
    }

    /// Adds a record. In GeoJSON one vertex makes it a point, and two make it a line.
    #[inline]
    pub(crate) fn record(&mut self, values: &[Value], vertices: &[[Value; 2]]) -> Result {
        if self.is_geojson {
            self.feature(values, vertices);
        } else {
            for value in values {
                value.write(&mut self.buffer);
                self.buffer.push(b',');
            }
            self.buffer.pop();
            self.buffer.push(b'\n');
        }
        self.records += 1;
        // The first records go out early, so that `head` ends a long search for few of them as soon as it can.
        if self.buffer.len() > BUFFER_BYTES - LONGEST_RECORD || self.records.is_power_of_two() {
            self.flush()
        } else {
            Ok(())
        }
    }

    /// Ends the listing. A file is not in place until the output is committed.
    pub(crate) fn finish(mut self) -> Result<Output> {
        if self.is_geojson {
            self.text("\n]}\n");
        }
        self.flush().map(|()| self.output)
    }

    fn feature(&mut self, values: &[Value], vertices: &[[Value; 2]]) {
        self.text(if self.records == 0 { "\n" } else { ",\n" });
        self.text(r#"{"type":"Feature","properties":{"#);
        for (column, value) in self.columns.iter().zip(values) {
            let (open, close) = match value {
                Value::Word(_) => ("\"", "\""),
                Value::Real(real) if !real.is_finite() => continue,
                Value::Absent => continue,
                _ => ("", ""),
            };
            ["\"", column, "\":", open].iter().for_each(|text| self.buffer.extend_from_slice(text.as_bytes()));
            value.write(&mut self.buffer);
            self.buffer.extend(close.bytes().chain(*b","));
        }
        self.buffer.pop();
        let (geometry, open, close) = if vertices.len() == 1 { ("Point", "", "") } else { ("LineString", "[", "]") };
        [r#"},"geometry":{"type":""#, geometry, r#"","coordinates":"#, open].iter().for_each(|text| self.text(text));
        for (position, [x, y]) in vertices.iter().enumerate() {
            self.text(if position == 0 { "[" } else { ",[" });
            x.write(&mut self.buffer);
            self.text(",");
            y.write(&mut self.buffer);
            self.text("]");
        }
        self.text(close);
        self.text("}}");
    }

    fn text(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }

    fn flush(&mut self) -> Result {
        let written = self.output.write_with(|out| out.write_all(&self.buffer));
        self.buffer.clear();
        match written {
            Err(Failure::ReaderLeft) if self.outlasts_its_reader => Ok(()),
            _ => written,
        }
    }
}
