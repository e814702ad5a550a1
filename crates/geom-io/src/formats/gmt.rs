//! GMT multi-segment text: a vertex on each line, and a line that starts with `>` before each run of them.
//!
//! Each run is a feature. Columns after the second are ignored. Of the comments that OGR adds, those that mark point
//! layers and holes are heeded.

use crate::decoder::{self, Decoder};
use crate::error::Result;
use crate::geometry::{Geometries, Part};
use crate::request::Request;
use crate::source::{Sample, Source};
use crate::table::Table;
use crate::text::Scanner;
use memchr::memmem;

pub(super) struct Gmt;

impl Decoder for Gmt {
    fn recognises(&self, sample: &Sample) -> bool {
        let is_header = |line: &[u8]| line.starts_with(b">");
        let fits = |line: &[u8]| line.first().is_none_or(|&byte| starts_number(byte) || b"#>".contains(&byte));
        sample.text.starts_with(b"# @VGMT")
            || is_header(sample.first_line())
            || (sample.lines().any(is_header) && sample.lines().all(fits))
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["gmt"]
    }

    fn decode(&self, source: Source<'_>, request: &Request) -> Result<Table> {
        decoder::geometry_text(source, request, parse)
    }
}

fn parse(text: &mut Scanner<'_>, out: &mut Geometries) -> Result {
    let (mut is_point_layer, mut in_feature, mut part) = (false, false, Part::Path);
    while let Some(first) = text.skip_whitespace() {
        if first == b'>' && in_feature {
            out.end_part(std::mem::replace(&mut part, Part::Path))?;
            out.end_feature()?;
        }
        in_feature |= first != b'#';
        if first == b'>' || first == b'#' {
            let line = text.rest_of_line();
            let says = |mark: &str| memmem::find(line, mark.as_bytes()).is_some();
            is_point_layer |= !in_feature && (says("@GPOINT") || says("@GMULTIPOINT"));
            if line.starts_with(b"# @H") || (first == b'>' && says("-Ph")) {
                part = Part::Hole;
            }
        } else {
            let x = text.number()?;
            let separator = text.peek();
            text.skip_while(|byte| b" \t,;".contains(&byte));
            let y = text.number()?;
            // Decimal commas would otherwise pass: "1 2,5" for the vertex (1, 2), and "1,5 2,5" for (1, 5).
            if separator != Some(b',') && matches!(text.ahead(), [b',', b'0'..=b'9', ..]) {
                return Err(text.expected("a space, as between the first two columns"));
            }
            if separator == Some(b',') && text.skip_while(|byte| b" \t;".contains(&byte)).is_some_and(starts_number) {
                return Err(text.expected("a comma, as between the first two columns"));
            }
            out.vertex([x, y])?;
            if is_point_layer {
                out.end_part(Part::Point)?;
            }
        }
        text.skip_line();
    }
    out.end_part(part)?;
    out.end_feature()
}

fn starts_number(byte: u8) -> bool {
    byte.is_ascii_digit() || b"+-.".contains(&byte)
}
