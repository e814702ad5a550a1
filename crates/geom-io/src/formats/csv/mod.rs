//! Tables in text, as programs write them and as spreadsheets save them.
//!
//! A survey of the first lines finds the dialect and the columns. One pass then holds every row to them: a row that does
//! not fit is an error, and is never skipped.

mod conventions;
mod decimal;
mod fields;
mod layout;
mod plain;
mod rows;
mod survey;

use crate::decoder::Decoder;
use crate::error::{Error, Position, Result, quoted, refuse};
use crate::geometry::Geometries;
use crate::request::Request;
use crate::source::{Sample, Source};
use crate::spool::Spool;
use crate::table::{NumberType, Table};
use crate::text::{SAMPLE_BYTES, Scanner};
use decimal::Notation;
use fields::Delimiter;
use layout::Layout;
use rows::Rows;
use survey::{Record, Survey};

pub(super) struct Csv;

impl Decoder for Csv {
    fn recognises(&self, _: &Sample) -> bool {
        // A table has no mark of its own: it is the text that is nothing else.
        false
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["csv", "tsv"]
    }

    fn decode(&self, source: Source<'_>, request: &Request) -> Result<Table> {
        source.scan(&|text| read(text, request))
    }
}

fn read(text: &mut Scanner<'_>, request: &Request) -> Result<Table> {
    let survey = Survey::of(text.sample(), request);
    if survey.rows.is_empty() && !survey.header_is_known {
        return no_rows(text.sample(), &survey, request);
    }
    let mut notes = Vec::new();
    if !survey.titles.is_empty() {
        notes.push(format!("took the lines of text above the table for a title: left out {}", survey.titles.len()));
    }
    let layout = Layout::choose(&survey, request, &mut notes)?;
    let columns = match &layout {
        Layout::Numbers(columns) => &columns[..],
        Layout::Geometry(column) => std::slice::from_ref(column),
    };

    if let Some(row) = survey.titles.iter().find(|title| title.fills(columns.iter().copied())) {
        let line = quoted(&text.sample()[row.start..row.end]);
        refuse!("{line} looks like a row of data, but stands above the header: move the header to the top");
    }
    let header = survey.header.as_ref().map_or(&[][..], |header| &header.fields);
    text.advance(match (&survey.header, survey.rows.first()) {
        (Some(_), Some(first)) if gives_units(first, columns) => {
            notes.push("took the row below the header for units, and left it out".into());
            first.end
        }
        (Some(header), _) => header.end,
        // Comments above the first row are read with the rows, which doubts those that could be one.
        (None, _) => survey.titles.last().map_or(survey.start, |title| title.end),
    });
    let mut notation = Notation::new(request.decimal_mark, survey.delimiter == Delimiter(b';'));
    for row in &survey.rows {
        columns.iter().filter_map(|&column| row.fields.get(column)).for_each(|field| notation.observe(field));
    }
    let mut wanted = vec![false; if header.is_empty() { survey.width } else { header.len() }];
    for &column in columns {
        let Some(wanted) = wanted.get_mut(column) else { refuse!("the header has no column {column}") };
        *wanted = true;
    }
    let mut rows = Rows {
        text,
        delimiter: survey.delimiter,
        notation,
        header,
        wanted,
        comments: request.comments,
        doubts_totals: request.columns.is_empty(),
        field: Vec::new(),
    };

    let locate = |error: Error, rows: &Rows<'_, '_>| error.at(Position::Line(rows.text.line()));
    let mut table = if let Layout::Numbers(columns) = &layout {
        let mut spool = Spool::new(columns.len(), NumberType::I32);
        rows.numbers(columns, &mut spool).map_err(|error| locate(error, &rows))?;
        spool.finish()?
    } else {
        let mut geometries = Geometries::in_column(request, NumberType::I32);
        rows.geometries(&mut geometries).map_err(|error| locate(error, &rows))?;
        geometries.finish()?
    };
    table.notes.extend(notes);
    Ok(table)
}

/// Text in which the survey found no data: an empty table if there is nothing else either.
fn no_rows(sample: &[u8], survey: &Survey, request: &Request) -> Result<Table> {
    if !survey.titles.is_empty() || sample.len() == SAMPLE_BYTES {
        refuse!("the first lines have neither rows of numbers nor geometries in WKT, GeoJSON or GMT text");
    }
    let mut lines = sample.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii_start);
    if let Some(line) = lines.find(|line| request.comments.is_none() && survey::may_be_a_row(line)) {
        return Err(rows::comment_or_row(line));
    }
    let mut table = Spool::new(request.items.width().unwrap_or(2), NumberType::I32).finish()?;
    table.notes.push("there is nothing in it".into());
    Ok(table)
}

fn gives_units(row: &Record, columns: &[usize]) -> bool {
    columns.iter().all(|&column| row.fields.get(column).is_some_and(|field| conventions::is_unit(field)))
}
