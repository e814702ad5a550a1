//! The `.shp` file of an ESRI Shapefile. Each record is a feature, and the files beside it are not needed.
//!
//! Every count is checked against the bytes that are there before anything is done with it. The Z and M values come
//! after a record's points, so they are never reached.

use crate::decoder::Decoder;
use crate::error::{Position, Result, refuse};
use crate::geometry::{Geometries, Part};
use crate::number::Number;
use crate::request::Request;
use crate::source::{Sample, Source};
use crate::table::{NumberType, Table};

/// The file code 9994, most significant byte first.
const MAGIC: &[u8] = b"\0\0\x27\x0a";

const HEADER_BYTES: usize = 100;
const LENGTH_OFFSET: usize = 24;
const BOX_BYTES: usize = 32;

pub(super) struct Shapefile;

impl Decoder for Shapefile {
    fn recognises(&self, sample: &Sample) -> bool {
        sample.starts_as(MAGIC, "shp")
    }

    fn decode(&self, source: Source<'_>, request: &Request) -> Result<Table> {
        let mut geometries = Geometries::new(request, NumberType::F64)?;
        parse(&source.into_map()?, &mut geometries)?;
        geometries.finish()
    }
}

fn parse(file: &[u8], out: &mut Geometries) -> Result {
    if !file.starts_with(MAGIC) || file.len() < HEADER_BYTES {
        refuse!("this is not the .shp file of a Shapefile, or it ends inside its header");
    }
    let claimed = Bytes(&file[LENGTH_OFFSET..]).length()?;
    if claimed > file.len() {
        refuse!("the file is cut short: its header claims {claimed} bytes, and it holds {}", file.len());
    }
    // An index has the same header, and then the offset of the first record, in 16-bit words.
    if file[HEADER_BYTES..].starts_with(&(HEADER_BYTES as u32 / 2).to_be_bytes()) {
        refuse!("this is the index of a Shapefile: give the .shp file");
    }
    // Some writers leave the length too small, or pad the file with zeros: records go on as long as there is data.
    let mut records = Bytes(&file[HEADER_BYTES..]);
    loop {
        let offset = file.len() - records.0.len();
        if offset >= claimed && records.0.iter().all(|&byte| byte == 0) {
            return Ok(());
        }
        record(&mut records, out).map_err(|error| error.at(Position::Byte(offset as u64)))?;
    }
}

fn record(records: &mut Bytes<'_>, out: &mut Geometries) -> Result {
    let _number = records.array::<4>()?;
    let length = records.length()?;
    let mut content = Bytes(records.take(length)?);
    // The types with Z are 10 more than the plain ones, and those with M are 20 more.
    match content.count()? {
        0 => {}
        1 | 11 | 21 => points(content.arrays(1)?, out)?,
        8 | 18 | 28 => {
            content.take(BOX_BYTES)?;
            let count = content.count()?;
            points(content.arrays(count)?, out)?;
        }
        3 | 13 | 23 => parts(content, Part::Line, out)?,
        5 | 15 | 25 => parts(content, Part::Ring, out)?,
        31 => refuse!("a MultiPatch is a surface in three dimensions: export its footprint as polygons"),
        unknown => refuse!("shape type {unknown} is unknown"),
    }
    out.end_feature()
}

fn points(points: &[[u8; 16]], out: &mut Geometries) -> Result {
    points.iter().try_for_each(|point| vertex(point, out).and_then(|()| out.end_part(Part::Point)))
}

fn parts(mut content: Bytes<'_>, part: Part, out: &mut Geometries) -> Result {
    content.take(BOX_BYTES)?;
    let (part_count, point_count) = (content.count()?, content.count()?);
    let starts = content.arrays(part_count)?.iter().map(|&start| u32::from_le_bytes(start) as usize);
    let points = content.arrays(point_count)?;
    if starts.clone().next().unwrap_or(point_count) != 0 {
        refuse!("the record's first points belong to no part");
    }
    // A sole ring cannot be a hole, whichever way a careless writer wound it.
    let part = if part == Part::Ring && part_count == 1 { Part::Shell } else { part };
    for (start, end) in starts.clone().zip(starts.skip(1).chain([point_count])) {
        let Some(points) = points.get(start..end) else {
            refuse!("a part runs from point {start} to {end} of {point_count}")
        };
        points.iter().try_for_each(|point| vertex(point, out))?;
        out.end_part(part)?;
    }
    Ok(())
}

fn vertex(point: &[u8; 16], out: &mut Geometries) -> Result {
    let [x, y] = bytemuck::cast::<_, [[u8; 8]; 2]>(*point).map(f64::from_le_bytes);
    if !x.is_finite() || !y.is_finite() {
        refuse!("the vertex ({x:e}, {y:e}) is not finite");
    }
    out.vertex([Number::Real(x), Number::Real(y)])
}

/// The bytes that are yet to be read.
struct Bytes<'a>(&'a [u8]);

impl<'a> Bytes<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        match self.0.split_off(..length) {
            Some(taken) => Ok(taken),
            None => refuse!("a record claims {length} more bytes, and {} are there", self.0.len()),
        }
    }

    fn arrays<const N: usize>(&mut self, count: usize) -> Result<&'a [[u8; N]]> {
        Ok(self.take(count.saturating_mul(N))?.as_chunks().0)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        Ok(self.arrays(1)?[0])
    }

    fn count(&mut self) -> Result<usize> {
        Ok(u32::from_le_bytes(self.array()?) as usize)
    }

    /// A length in bytes. The file gives it in 16-bit words, most significant byte first.
    fn length(&mut self) -> Result<usize> {
        Ok((u32::from_be_bytes(self.array()?) as usize).saturating_mul(2))
    }
}
