//! The bytes of an input, in whichever form its format needs: scanned as text, or mapped.

use crate::error::{Result, refuse};
use crate::gzip::{self, Gunzip};
use crate::scratch::{self, Scratch};
use crate::table::Table;
use crate::text::{self, SAMPLE_BYTES, Scanner};
use memmap2::Mmap;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::ops::ControlFlow;
use std::path::Path;

pub(crate) type Progress<'a> = &'a (dyn Fn(f64) -> ControlFlow<()> + Sync);

/// What a format is recognised by: the start of an input, and the end of its name.
#[derive(Debug)]
pub(crate) struct Sample {
    pub bytes: Vec<u8>,
    /// The same bytes as the text parsers would see them.
    pub text: Vec<u8>,
    /// In lower case, and without `.gz`.
    pub extension: String,
}

impl Sample {
    fn take(stream: &mut dyn Read, extension: String) -> io::Result<Self> {
        let (mut bytes, mut text) = (Vec::new(), Vec::new());
        stream.take(SAMPLE_BYTES as u64).read_to_end(&mut bytes)?;
        text::to_utf8(&bytes, Box::new(&bytes[..])).read_to_end(&mut text)?;
        Ok(Self { bytes, text, extension })
    }

    /// Whether it starts with `magic`. An empty file has only its `extension` to go by.
    pub(crate) fn starts_as(&self, magic: &[u8], extension: &str) -> bool {
        self.bytes.starts_with(magic) || (self.bytes.is_empty() && self.extension == extension)
    }

    /// The lines of the text, without the spaces around them.
    pub(crate) fn lines(&self) -> impl Iterator<Item = &[u8]> {
        self.text.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii)
    }

    /// The first line that is neither blank nor a comment.
    pub(crate) fn first_line(&self) -> &[u8] {
        self.lines().find(|line| !line.is_empty() && !line.starts_with(b"#")).unwrap_or_default()
    }

    /// Fixed-width exports pad their text with NUL, but only binary data has one before its first line ends.
    fn is_binary(&self) -> bool {
        self.lines().next().is_some_and(|line| line.contains(&0))
    }
}

/// An input of which only the sample has been read.
pub(crate) struct Source<'s> {
    pub sample: Sample,
    /// What follows the sample.
    rest: Box<dyn Read + 's>,
    /// A regular file that holds just these bytes.
    file: Option<File>,
}

impl<'s> Source<'s> {
    pub(crate) fn open(path: &Path, progress: Option<Progress<'s>>) -> Result<Self> {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Self::new(Box::new(file), None, extension(path));
        }
        let watched = Watched { file: file.try_clone()?, done: 0, total: metadata.len(), progress };
        Self::new(Box::new(watched), Some(file), extension(path))
    }

    pub(crate) fn of_stream(stream: Box<dyn Read + 's>) -> Result<Self> {
        Self::new(stream, None, String::new())
    }

    fn new(mut stream: Box<dyn Read + 's>, file: Option<File>, extension: String) -> Result<Self> {
        let sample = Sample::take(&mut stream, extension)?;
        if !sample.bytes.starts_with(gzip::MAGIC) {
            return Ok(Self { sample, rest: stream, file });
        }
        let mut inflated = Box::new(Gunzip::new(Cursor::new(sample.bytes).chain(stream)));
        Ok(Self { sample: Sample::take(&mut inflated, sample.extension)?, rest: inflated, file: None })
    }

    fn into_stream(self) -> Box<dyn Read + 's> {
        Box::new(Cursor::new(self.sample.bytes).chain(self.rest))
    }

    /// The file itself, or else a temporary copy of the stream.
    pub(crate) fn into_map(self) -> Result<Mmap> {
        match &self.file {
            Some(file) => Ok(scratch::map(file)?),
            None => Scratch::copy_of(self.into_stream()),
        }
    }

    /// Has `parse` read the input as text.
    pub(crate) fn scan(self, parse: &dyn Fn(&mut Scanner<'_>) -> Result<Table>) -> Result<Table> {
        if self.sample.is_binary() {
            refuse!("this is binary data, but neither a .npy array nor the .shp file of a Shapefile");
        }
        let head = self.sample.bytes.clone();
        let mut text = Scanner::new(text::to_utf8(&head, self.into_stream()));
        drop(head);
        let table = parse(&mut text);
        // A stream that broke looks to the parser like one that ended.
        text.finish().and(table)
    }
}

fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').map(|(_, extension)| extension.into()).unwrap_or_default()
}

/// A file that reports how much of it has been read.
struct Watched<'a> {
    file: File,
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
