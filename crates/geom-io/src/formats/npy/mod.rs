//! NumPy arrays. One that is laid out as a [`Table`] is becomes one in constant time; any other is copied once.

mod header;
mod write;

use crate::decoder::Decoder;
use crate::error::{Error, Position, Result, refuse};
use crate::names::{self, Columns};
use crate::number::{Number, Row, WHOLE_LIMIT};
use crate::request::{Items, Request};
use crate::source::{Sample, Source};
use crate::spool::Spool;
use crate::table::{NumberType, Table};
use header::Header;
use memmap2::Mmap;
use smallvec::smallvec;

/// The widest row. Far more columns than any question uses, and few enough that a row is small.
const MAX_WIDTH: u64 = 1 << 16;

pub(super) struct Npy;

impl Decoder for Npy {
    fn recognises(&self, sample: &Sample) -> bool {
        sample.starts_as(header::MAGIC, "npy")
    }

    fn decode(&self, source: Source<'_>, request: &Request) -> Result<Table> {
        read(source.into_map()?, request)
    }
}

fn read(file: Mmap, request: &Request) -> Result<Table> {
    let header = Header::parse(&file)?;
    let (rows, width) = match header.shape[..] {
        [0] => (0, request.items.width().unwrap_or(2)),
        [rows] => (rows, 1),
        [rows, width @ 1..=MAX_WIDTH] => (rows, width as usize),
        [rows, 2, 2] if request.items != Items::Points || !request.columns.is_empty() => (rows, 4),
        _ => refuse!("an array of shape {:?} does not hold {}", header.shape, request.items.name()),
    };
    let (claimed, held) = (u128::from(rows) * (width * header.size) as u128, file.len() - header.end);
    if claimed > held as u128 {
        let cause = format!("the file is cut short: its header claims {claimed} bytes of data, and it holds {held}");
        return Err(Error::new(cause).at(Position::Byte(file.len() as u64)));
    }

    let picked: Columns = match (&request.columns[..], request.items) {
        ([], Items::Keys) => smallvec![0],
        ([], _) => (0..width).collect(),
        (columns, _) => columns.iter().map(|column| names::find_unnamed(column, width)).collect::<Result<_>>()?,
    };
    names::check_count(picked.len(), request.items)?;

    let array = Array { data: &file[header.end..], header: &header, rows: rows as usize, width };
    if !array.is_native() || !(request.items == Items::Keys || picked.iter().copied().eq(0..width)) {
        return array.copy(&picked);
    }
    let number_type = array.number_type();
    let mut table = Table::new(header.end..header.end + claimed as usize, file, number_type, width);
    table.key_column = picked[0];
    Ok(table)
}

struct Array<'a> {
    data: &'a [u8],
    header: &'a Header,
    rows: usize,
    width: usize,
}

impl Array<'_> {
    /// The narrowest type that holds the array's.
    fn number_type(&self) -> NumberType {
        match (self.header.kind, self.header.size) {
            (b'f', 4) => NumberType::F32,
            (b'f', _) => NumberType::F64,
            (b'i', ..=4) | (_, ..=2) => NumberType::I32,
            _ => NumberType::I64,
        }
    }

    fn is_native(&self) -> bool {
        let Header { kind, size, big_endian, fortran_order, end, .. } = *self.header;
        kind != b'u'
            && size == self.number_type().size()
            && big_endian == cfg!(target_endian = "big")
            && (!fortran_order || self.width == 1)
            && end.is_multiple_of(size)
    }

    fn copy(&self, columns: &[usize]) -> Result<Table> {
        let mut spool = Spool::new(columns.len(), self.number_type());
        let mut numbers: Row = smallvec![Number::Whole(0); columns.len()];
        for row in 0..self.rows {
            for (number, &column) in numbers.iter_mut().zip(columns) {
                *number = self.number(row, column).map_err(|error| error.at(Position::Row(row as u64)))?;
            }
            spool.push(&numbers)?;
        }
        spool.finish()
    }

    fn number(&self, row: usize, column: usize) -> Result<Number> {
        let Header { kind, size, big_endian, fortran_order, ref shape, .. } = *self.header;
        let index = match (fortran_order, shape.len()) {
            (false, _) => row * self.width + column,
            // Fortran order reverses all three axes, so the columns come as x1, x2, y1, y2.
            (true, 3) => [0, 2, 1, 3][column] * self.rows + row,
            (true, _) => column * self.rows + row,
        };
        let bytes = self.data[index * size..][..size].iter();
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) };
        let unused = u64::BITS as usize - 8 * size;
        Ok(match (kind, size) {
            (b'f', 4) => Number::Real(f32::from_bits(bits as u32).into()),
            (b'f', _) => Number::Real(f64::from_bits(bits)),
            (b'u', _) if bits >= WHOLE_LIMIT => refuse!("{bits} is 2^62 or more, which is too large for a coordinate"),
            (b'u', _) => Number::Whole(bits.cast_signed()),
            _ => Number::Whole((bits << unused).cast_signed() >> unused),
        })
    }
}
