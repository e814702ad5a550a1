use bytemuck::cast_slice;
use memmap2::Mmap;
use std::ops::Range;

/// Rows of numbers, mapped from the input itself or from a temporary file. They take no heap.
#[derive(Debug)]
pub struct Table {
    bytes: Mmap,
    /// Where the numbers are in `bytes`: aligned, and a whole number of rows.
    extent: Range<usize>,
    number_type: NumberType,
    width: usize,
    pub(crate) key_column: usize,
    /// A `[first row, feature]` pair of `u64` for each feature that has rows.
    pub(crate) features: Option<Mmap>,
    pub(crate) notes: Vec<String>,
}

/// The numbers of a [`Table`], row after row. [`slice::as_chunks`] turns them into rows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Values<'a> {
    /// 32-bit integers.
    I32(&'a [i32]),
    /// 64-bit integers.
    I64(&'a [i64]),
    /// Single-precision floats.
    F32(&'a [f32]),
    /// Double-precision floats.
    F64(&'a [f64]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumberType {
    I32,
    I64,
    F32,
    F64,
}

impl NumberType {
    pub(crate) fn size(self) -> usize {
        match self {
            Self::I32 | Self::F32 => 4,
            Self::I64 | Self::F64 => 8,
        }
    }

    pub(crate) fn is_integer(self) -> bool {
        matches!(self, Self::I32 | Self::I64)
    }
}

impl Table {
    pub(crate) fn new(extent: Range<usize>, bytes: Mmap, number_type: NumberType, width: usize) -> Self {
        Self { bytes, extent, number_type, width, key_column: 0, features: None, notes: Vec::new() }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.extent.len() / self.number_type.size() / self.width
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.extent.is_empty()
    }

    /// The numbers in a row: at least 1, and 4 for segments and rectangles.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Which column holds the keys, if the table was read as [`Items::Keys`](crate::Items::Keys).
    pub fn key_column(&self) -> usize {
        self.key_column
    }

    /// The numbers. Those of a `.npy` file have not been looked at, so they may include NaN and infinity.
    pub fn values(&self) -> Values<'_> {
        let bytes = self.as_bytes();
        match self.number_type {
            NumberType::I32 => Values::I32(cast_slice(bytes)),
            NumberType::I64 => Values::I64(cast_slice(bytes)),
            NumberType::F32 => Values::F32(cast_slice(bytes)),
            NumberType::F64 => Values::F64(cast_slice(bytes)),
        }
    }

    /// Whether the rows came from geometries, so that each has a [`feature`](Self::feature).
    pub fn has_features(&self) -> bool {
        self.features.is_some()
    }

    /// The feature that `row` came from, counted from 0 with null features included. Takes logarithmic time.
    pub fn feature(&self, row: usize) -> Option<u64> {
        let starts: &[[u64; 2]] = cast_slice(self.features.as_ref().filter(|_| row < self.len())?);
        starts[..starts.partition_point(|&[first, _]| first <= row as u64)].last().map(|&[_, feature]| feature)
    }

    /// What the reader assumed or left out, for the user to see: a line of text each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn number_type(&self) -> NumberType {
        self.number_type
    }

    /// The numbers as they lie in memory.
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes[self.extent.clone()]
    }

    /// Takes the numbers of `other`, which has as many, in place of its own.
    pub(crate) fn replace_numbers(&mut self, other: Self) {
        (self.bytes, self.extent, self.number_type) = (other.bytes, other.extent, other.number_type);
    }
}
