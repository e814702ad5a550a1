//! The pass over the rows of a table. A plain number is parsed where it lies; anything else is copied out first.

use super::decimal::{DecimalMark, Notation};
use super::fields::Delimiter;
use super::layout::describe;
use super::survey::{Cell, Record, starts_with_error_cell};
use crate::error::{quoted, refuse};
use crate::geometry::Geometries;
use crate::number::Number;
use crate::spool::Spool;
use crate::text::{Scanner, TOKEN_BYTES};
use crate::{Error, Position, Result, Setting, wkt};

/// How databases and data frames write a missing geometry.
const NULLS: &[&[u8]] = &[b"", b"NULL", b"null", b"\\N", b"None", b"NA"];

/// How spreadsheets label a row of sums.
const TOTALS: &[&[u8]] = &[b"total", b"totals", b"grand total", b"sum"];

pub(super) struct Rows<'r, 's> {
    pub text: &'r mut Scanner<'s>,
    pub delimiter: Delimiter,
    pub notation: Notation,
    pub header: &'r [Vec<u8>],
    /// For each column, whether it is read.
    pub wanted: Vec<bool>,
    pub comments: Option<bool>,
    /// Whether a last row that is labelled as a total is refused.
    pub doubts_totals: bool,
    /// The start of the latest field that was copied out.
    pub field: Vec<u8>,
}

/// What a line turned out to be.
#[derive(Clone, Copy, Default)]
struct Line {
    fields: usize,
    has_content: bool,
    is_total: bool,
}

impl Rows<'_, '_> {
    /// Spools the numbers of `columns` from every row.
    pub(super) fn numbers(&mut self, columns: &[usize], spool: &mut Spool) -> Result {
        let mut cells = vec![None; self.wanted.len()];
        let mut row = vec![Number::Whole(0); columns.len()];
        let mut total_line = None;
        while self.next_line()? {
            let line = self.line(|rows, column| {
                cells[column] = rows.number()?;
                Ok(cells[column].is_some())
            })?;
            if !line.has_content {
                continue;
            }
            for (number, &column) in row.iter_mut().zip(columns) {
                let Some(cell) = cells[column].take() else {
                    let fault = if column < line.fields { "is empty" } else { "is missing" };
                    refuse!("{} {fault}", describe(self.header, column));
                };
                *number = cell;
            }
            spool.push(&row)?;
            total_line = line.is_total.then(|| self.text.line());
        }
        match total_line {
            Some(line) => Err(Error::new("the last row looks like a total: delete it, or have it read as it is")
                .at(Position::Line(line))
                .settled_by(Setting::Columns)),
            None => Ok(()),
        }
    }

    /// Reads the one wanted column as WKT. Each row is a feature.
    pub(super) fn geometries(&mut self, out: &mut Geometries) -> Result {
        while self.next_line()? {
            if self.line(|rows, _| rows.geometry(out))?.has_content {
                out.end_feature()?;
            }
        }
        Ok(())
    }

    /// Moves past line ends and comments, and says whether a line follows.
    #[inline]
    fn next_line(&mut self) -> Result<bool> {
        loop {
            self.text.skip_while(|byte| byte == b'\n' || byte == b'\r');
            match self.delimiter.skip_padding(self.text) {
                None => return Ok(false),
                Some(b'#') if self.is_comment()? => self.text.skip_line(),
                Some(_) => return Ok(true),
            }
        }
    }

    /// `#1 Main Street,3,4` may be a row, or a row that was struck out.
    #[cold]
    fn is_comment(&mut self) -> Result<bool> {
        let line = self.text.rest_of_line();
        if let Some(comments) = self.comments.or(starts_with_error_cell(line).then_some(false)) {
            return Ok(comments);
        }
        let cells = Record::of_line(line, self.delimiter).cells;
        let fits = |(&wanted, cell): (&bool, &Cell)| !wanted || matches!(cell, Cell::Number | Cell::Geometry);
        if !line.starts_with(b"# ") && cells.len() == self.wanted.len() && self.wanted.iter().zip(&cells).all(fits) {
            return Err(Error::new(format!("{} may be a comment or a row", quoted(line))).settled_by(Setting::Comments));
        }
        Ok(true)
    }

    /// Moves to the end of the line. `read` moves past each wanted field, and says whether there was anything in it.
    #[inline(always)]
    fn line(&mut self, mut read: impl FnMut(&mut Self, usize) -> Result<bool>) -> Result<Line> {
        let mut line = Line::default();
        loop {
            let column = line.fields;
            line.fields += 1;
            if self.wanted.get(column) == Some(&true) {
                line.has_content |= read(self, column).map_err(|error| error.about(describe(self.header, column)))?;
            } else {
                self.delimiter.field(self.text, &mut self.field)?;
                if column >= self.wanted.len() && !self.field.is_empty() {
                    return Err(self.ragged("more"));
                }
                if self.doubts_totals && !line.has_content {
                    line.is_total = TOTALS.iter().any(|label| self.field.eq_ignore_ascii_case(label));
                }
                line.has_content |= !self.field.is_empty();
            }
            if !self.delimiter.next_field(self.text)? {
                break;
            }
        }
        // Between spaces an empty field cannot be seen, so there is no telling which one is missing.
        if self.delimiter == Delimiter::SPACE && line.has_content && line.fields < self.wanted.len() {
            return Err(self.ragged("fewer"));
        }
        Ok(line)
    }

    #[cold]
    fn ragged(&self, comparison: &str) -> Error {
        let (width, delimiter) = (self.wanted.len(), char::from(self.delimiter.0));
        let cause = format!("split at {delimiter:?}, this row has {comparison} fields than the table's {width}");
        Error::new(cause).settled_by(Setting::Delimiter)
    }

    /// The number in a field, or `None` if it is empty.
    #[inline(always)]
    fn number(&mut self) -> Result<Option<Number>> {
        self.delimiter.skip_padding(self.text);
        let ahead = self.text.ahead();
        if let Some((number, length @ ..TOKEN_BYTES)) = Number::parse_prefix(ahead)
            && self.delimiter.ends_field(ahead.get(length).copied())
            && (self.notation.mark == Some(DecimalMark::Point) || matches!(number, Number::Whole(_)))
        {
            self.text.advance(length);
            return Ok(Some(number));
        }
        self.delimiter.field(self.text, &mut self.field)?;
        if self.field.is_empty() { Ok(None) } else { self.notation.number(&self.field).map(Some) }
    }

    /// Streams a field of WKT, which may be of any length, and says whether there was anything in it.
    fn geometry(&mut self, out: &mut Geometries) -> Result<bool> {
        self.delimiter.skip_padding(self.text);
        let ahead = self.text.ahead();
        let is_quoted = ahead.starts_with(b"\"");
        if !wkt::begins(if is_quoted { ahead[1..].trim_ascii_start() } else { ahead }) {
            self.delimiter.field(self.text, &mut self.field)?;
            if !NULLS.contains(&&self.field[..]) {
                refuse!("{} is not WKT", quoted(&self.field));
            }
            return Ok(!self.field.is_empty());
        }
        self.text.advance(usize::from(is_quoted));
        wkt::parse_geometry(self.text, out)?;
        if is_quoted {
            self.text.expect(b'"')?;
        }
        Ok(true)
    }
}
