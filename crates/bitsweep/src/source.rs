//! Inputs: the flags that say how to read one, and the table that comes of it.

use crate::choice::one_of;
use crate::failure::{Failure, Result, tell};
use crate::output::is_standard;
use crate::progress::Bar;
use crate::value::{Row, Value, with_numbers};
use clap::Args;
use geom_io::{DecimalMark, Format, Items, Reader, Setting, Table};
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::Path;

/// What cannot always be detected.
#[derive(Debug, Args)]
#[command(next_help_heading = "Reading (detected unless given)")]
pub(crate) struct Reading {
    /// The format of the input
    #[arg(long, value_parser = one_of(&Vec::from_iter(Format::all())))]
    format: Option<Format>,
    /// What separates the fields of a table: one character, tab or space
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// The decimal mark of a table
    #[arg(long, value_name = "MARK", value_parser = one_of(&[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)]))]
    decimal: Option<DecimalMark>,
    /// Whether a line of a table that starts with # is a comment
    #[arg(long, value_name = "WHETHER", value_parser = one_of(&[("yes", true), ("no", false)]))]
    comments: Option<bool>,
}

/// As [`Reading`], for items that take several columns.
#[derive(Debug, Args)]
#[command(next_help_heading = "Reading (detected unless given)")]
pub(crate) struct ReadingColumns {
    /// The columns of the coordinates, or the one of WKT, by name or by number from 0
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    columns: Vec<String>,
    #[command(flatten)]
    reading: Reading,
}

impl Reading {
    pub(crate) fn reader(&self, items: Items) -> Reader<'static> {
        let reader = Reader::new(items).format(self.format).delimiter(self.delimiter);
        reader.decimal_mark(self.decimal).comments(self.comments)
    }
}

impl ReadingColumns {
    pub(crate) fn reader(&self, items: Items) -> Reader<'static> {
        self.reading.reader(items).columns(&self.columns)
    }
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"tab" | b"\\t" | b"\t" => Ok(b'\t'),
        b"space" | b" " => Ok(b' '),
        &[byte] if byte.is_ascii_punctuation() && !b"\"+-.".contains(&byte) => Ok(byte),
        _ => Err("give tab, space, or one mark that is neither a quote nor part of a number"),
    }
}

/// An input that has been read.
#[derive(Debug)]
pub(crate) struct Source {
    pub name: String,
    pub table: Table,
}

impl Source {
    pub(crate) fn open(path: &Path, reader: Reader<'_>) -> Result<Self> {
        Self::open_picking_by("--columns", path, reader)
    }

    /// As [`open`](Self::open), for a command that picks columns with another flag.
    pub(crate) fn open_picking_by(columns_flag: &str, path: &Path, reader: Reader<'_>) -> Result<Self> {
        let (name, table) = if is_standard(path) {
            if io::stdin().is_terminal() {
                tell("note", "reading from the keyboard, until Ctrl-D");
            }
            ("standard input".into(), reader.read(io::stdin().lock()))
        } else {
            let bar = Bar::new("reading");
            let show = |fraction| {
                bar.show(fraction);
                ControlFlow::Continue(())
            };
            (path.display().to_string(), reader.progress(&show).open(path))
        };
        let table = table.map_err(|error| {
            let flag = match error.setting() {
                Some(Setting::Columns) => format!("pick with {columns_flag}"),
                Some(Setting::Comments) => "say which with --comments yes or --comments no".into(),
                Some(Setting::DecimalMark) => "give the mark with --decimal point or --decimal comma".into(),
                Some(Setting::Delimiter) => "if the fields are split otherwise, give --delimiter".into(),
                Some(Setting::Envelopes) => "--envelopes takes each feature's bounding box".into(),
                _ => return Failure::of(&name, error),
            };
            Failure::of(&name, format_args!("{error} ({flag})"))
        })?;
        table.notes().iter().for_each(|note| tell("note", format_args!("{name}: {note}")));
        Ok(Self { name, table })
    }

    /// The numbers of one row.
    pub(crate) fn row(&self, index: usize) -> Row {
        let width = self.table.width();
        with_numbers!(numbers = self.table.values() => numbers[index * width..][..width].iter().map(|&n| n.into()).collect())
    }

    /// Refuses NaN and infinity in some columns, for the commands that ask the library no question.
    pub(crate) fn check_finite(&self, columns: std::ops::Range<usize>) -> Result {
        let first = with_numbers!(numbers = self.table.values() => {
            let is_finite = |row: &[_]| row[columns.clone()].iter().all(|&n| Value::from(n).to_f64().is_finite());
            numbers.chunks(self.table.width()).position(|row| !is_finite(row))
        });
        first.map_or(Ok(()), |row| Err(Failure::of(&self.name, format_args!("row {row} has NaN or infinity"))))
    }

    /// An item as the user knows it: `segment 7 of feature 2: (0, 0) to (3, 4)`.
    pub(crate) fn describe(&self, noun: &str, index: usize, numbers_in_a_vertex: usize) -> String {
        let vertex =
            |numbers: &[Value]| format!("({})", numbers.iter().map(Value::to_string).collect::<Vec<_>>().join(", "));
        let vertices: Vec<_> = self.row(index).chunks(numbers_in_a_vertex).map(vertex).collect();
        let feature = self.table.feature(index).map_or(String::new(), |feature| format!(", in feature {feature}"));
        format!("{noun} {index}{feature}: {}", vertices.join(" to "))
    }
}
