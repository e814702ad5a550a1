//! What every format provides.

use crate::error::{Position, Result};
use crate::geometry::Geometries;
use crate::request::Request;
use crate::source::{Sample, Source};
use crate::table::{NumberType, Table};
use crate::text::Scanner;

/// The reader of one format.
pub(crate) trait Decoder: Sync {
    /// Whether an input that starts with `sample` is of this format.
    fn recognises(&self, sample: &Sample) -> bool;

    /// The extensions that choose this format for an input that no format recognises.
    fn extensions(&self) -> &'static [&'static str] {
        &[]
    }

    /// Reads all of `source`.
    fn decode(&self, source: Source<'_>, request: &Request) -> Result<Table>;
}

/// Decodes text that is all geometry, with a `parse` that reports it.
pub(crate) fn geometry_text(
    source: Source<'_>,
    request: &Request,
    parse: fn(&mut Scanner<'_>, &mut Geometries) -> Result,
) -> Result<Table> {
    source.scan(&|text| {
        let mut geometries = Geometries::new(request, NumberType::I32)?;
        parse(text, &mut geometries)
            .map_err(|error| error.at(Position::Text { line: text.line(), byte: text.offset() }))?;
        geometries.finish()
    })
}
