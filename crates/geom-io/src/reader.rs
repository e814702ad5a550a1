use crate::error::refuse;
use crate::format::{GZIP_MAGIC, MAGIC_BYTES};
use crate::geometry::Geometries;
use crate::scratch::{self, Scratch};
use crate::table::NumberType;
use crate::text::{self, Scanner};
use crate::{DecimalMark, Error, Format, Position, Result, Setting, Table, csv, geojson, gmt, npy, shapefile, wkt};
use flate2::read::MultiGzDecoder;
use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::Path;

type Progress<'a> = &'a (dyn Fn(f64) -> ControlFlow<()> + Sync);

/// What the rows of a [`Table`] are to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Items {
    /// Points of any dimension. Of geometries: every vertex, with the closing vertex of a ring once.
    Points,
    /// `x1, y1, x2, y2`. Of geometries: the edges of lines and rings.
    Segments,
    /// Two opposite corners. Of geometries: polygons that are axis-parallel rectangles, or else envelopes.
    Rects,
    /// Rows of which only one column is wanted: the first, or the one that [`Reader::columns`] names. It is the table's
    /// [`key_column`](Table::key_column), and whether the others are kept is not promised.
    Keys,
}

impl Items {
    /// The numbers in an item, where that is fixed.
    pub(crate) fn width(self) -> Option<usize> {
        match self {
            Self::Points => None,
            Self::Segments | Self::Rects => Some(4),
            Self::Keys => Some(1),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Points => "points",
            Self::Segments => "segments",
            Self::Rects => "rectangles",
            Self::Keys => "keys",
        }
    }
}

/// Reads an input of any [`Format`] into a [`Table`], in one pass and in fixed memory.
///
/// Whatever is not set is detected. Where the input leaves it in doubt, the error names the [`Setting`].
#[derive(Clone)]
#[must_use]
pub struct Reader<'a> {
    pub(crate) items: Items,
    pub(crate) columns: Vec<String>,
    pub(crate) delimiter: Option<u8>,
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) comments: Option<bool>,
    pub(crate) envelopes: bool,
    format: Option<Format>,
    progress: Option<Progress<'a>>,
}

impl<'a> Reader<'a> {
    /// A reader of `items` that detects everything else.
    pub fn new(items: Items) -> Self {
        Self {
            items,
            columns: Vec::new(),
            delimiter: None,
            decimal_mark: None,
            comments: None,
            envelopes: false,
            format: None,
            progress: None,
        }
    }

    /// Sets the format.
    pub fn format(self, format: impl Into<Option<Format>>) -> Self {
        Self { format: format.into(), ..self }
    }

    /// Picks the columns of a table or an array, each by its name or by its number from 0. One column may be of WKT.
    pub fn columns(self, columns: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets what separates the fields of a table. A space stands for any run of spaces and tabs. Reading fails unless it
    /// is that, a tab, or a mark that is neither a quote nor part of a number.
    pub fn delimiter(self, delimiter: impl Into<Option<u8>>) -> Self {
        Self { delimiter: delimiter.into(), ..self }
    }

    /// Sets the decimal mark of a table. The other mark then separates thousands.
    pub fn decimal_mark(self, mark: impl Into<Option<DecimalMark>>) -> Self {
        Self { decimal_mark: mark.into(), ..self }
    }

    /// Sets whether a line of a table that starts with `#` is a comment.
    pub fn comments(self, comments: impl Into<Option<bool>>) -> Self {
        Self { comments: comments.into(), ..self }
    }

    /// Has [`Items::Rects`] take the bounding box of each feature, whatever its shape.
    pub fn envelopes(self, envelopes: bool) -> Self {
        Self { envelopes, ..self }
    }

    /// Has `progress` told, now and then, what fraction of a file [`open`](Self::open) has streamed. If it breaks,
    /// the reading ends with an error.
    pub fn progress(self, progress: &'a (dyn Fn(f64) -> ControlFlow<()> + Sync)) -> Self {
        Self { progress: Some(progress), ..self }
    }

    /// Reads a file. A `.npy` array in this machine's layout is mapped in constant time, and nobody may change the file
    /// while the table lives.
    ///
    /// # Errors
    /// If the file cannot be read, is malformed or ambiguous, or does not hold the items asked for.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Table> {
        let file = File::open(&path)?;
        let metadata = file.metadata()?;
        let progress = self.progress.filter(|_| metadata.is_file());
        let stream = Watched { file: &file, done: 0, total: metadata.len(), progress };
        self.decode(Box::new(stream), metadata.is_file().then_some(&file), Format::of_path(path.as_ref()))
    }

    /// Reads a stream to its end.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn read(&self, stream: impl Read) -> Result<Table> {
        self.decode(Box::new(stream), None, None)
    }

    fn decode(&self, stream: Box<dyn Read + '_>, mut file: Option<&File>, suggested: Option<Format>) -> Result<Table> {
        if let Some(delimiter) = self.delimiter.filter(|&byte| !can_delimit(byte)) {
            let cause = format!("'{}' cannot separate fields", delimiter.escape_ascii());
            return Err(Error::new(cause).settled_by(Setting::Delimiter));
        }
        let (mut head, mut stream) = peek(stream)?;
        if head.starts_with(GZIP_MAGIC) {
            (head, stream) = peek(Box::new(Gunzip(MultiGzDecoder::new(stream))))?;
            file = None;
        }
        let format = self.format.or(Format::of_magic(&head)?).or(suggested.filter(|_| head.is_empty()));
        let Some(format) = format.filter(|format| format.is_binary()) else {
            return self.parse_text(Scanner::new(text::to_utf8(&head, stream)), suggested);
        };
        let bytes = match file {
            Some(file) => scratch::map(file)?,
            None => Scratch::copy_of(stream)?,
        };
        if format == Format::Npy {
            return npy::read(bytes, self);
        }
        let mut geometries = Geometries::new(self, NumberType::F64)?;
        shapefile::parse(&bytes, &mut geometries)?;
        geometries.finish()
    }

    fn parse_text(&self, mut text: Scanner<'_>, suggested: Option<Format>) -> Result<Table> {
        let sample = text.sample();
        // Fixed-width exports pad their text with NUL, but only binary data has one before its first line ends.
        if sample.iter().take_while(|byte| !b"\r\n".contains(byte)).any(|&byte| byte == 0) {
            refuse!("this is binary data, but neither a .npy array nor the .shp file of a Shapefile");
        }
        let table = match self.format.unwrap_or_else(|| Format::of_text(sample, suggested)) {
            Format::GeoJson => self.parse_geometries(&mut text, geojson::parse),
            Format::Wkt => self.parse_geometries(&mut text, wkt::parse),
            Format::Gmt => self.parse_geometries(&mut text, gmt::parse),
            _ => csv::read(&mut text, self),
        };
        // A stream that broke looks to the parser like one that ended.
        text.finish().and(table)
    }

    fn parse_geometries(
        &self,
        text: &mut Scanner<'_>,
        parse: fn(&mut Scanner<'_>, &mut Geometries) -> Result,
    ) -> Result<Table> {
        let mut geometries = Geometries::new(self, NumberType::I32)?;
        parse(text, &mut geometries)
            .map_err(|error| error.at(Position::Text { line: text.line(), byte: text.offset() }))?;
        geometries.finish()
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Reader");
        fields.field("items", &self.items).field("format", &self.format).field("columns", &self.columns);
        fields.finish_non_exhaustive()
    }
}

fn can_delimit(byte: u8) -> bool {
    b" \t".contains(&byte) || (byte.is_ascii_punctuation() && !b"\"+-.".contains(&byte))
}

/// The first bytes of a stream, enough for any magic number, and the stream with them put back.
fn peek<'s>(mut stream: Box<dyn Read + 's>) -> io::Result<(Vec<u8>, Box<dyn Read + 's>)> {
    let mut head = Vec::new();
    stream.by_ref().take(MAGIC_BYTES).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

/// A file that reports how much of it has been read.
struct Watched<'a> {
    file: &'a File,
    done: u64,
    total: u64,
    progress: Option<Progress<'a>>,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.file.read(buffer)?;
        self.done += read as u64;
        let fraction = self.done as f64 / self.total.max(self.done).max(1) as f64;
        if self.progress.is_some_and(|progress| progress(fraction).is_break()) {
            return Err(io::Error::other("cancelled"));
        }
        Ok(read)
    }
}

/// A decompressor whose errors say that they are its own.
struct Gunzip<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| io::Error::new(error.kind(), format!("cannot decompress gzip: {error}")))
    }
}
