//! Saving a table as an array.

use super::header::MAGIC;
use crate::table::{NumberType, Table};
use std::io::{self, Write};

/// NumPy pads the header to a multiple of this, so that the data is aligned for any vector instruction.
const ALIGNMENT: usize = 64;

impl Table {
    /// Writes the rows as a `.npy` array of shape (len, width), which a later run can map.
    ///
    /// # Errors
    /// Those of `output`.
    pub fn write_npy(&self, mut output: impl Write) -> io::Result<()> {
        output.write_all(&header_for(self.number_type(), self.len(), self.width()))?;
        output.write_all(self.as_bytes())
    }
}

/// The header of a version 1 file of rows in this machine's byte order.
fn header_for(number_type: NumberType, rows: usize, width: usize) -> Vec<u8> {
    let order = if cfg!(target_endian = "big") { '>' } else { '<' };
    let (kind, size) = (if number_type.is_integer() { 'i' } else { 'f' }, number_type.size());
    let dictionary =
        format!("{{'descr': '{order}{kind}{size}', 'fortran_order': False, 'shape': ({rows}, {width}), }}");
    let prefix = MAGIC.len() + 4;
    let length = (prefix + dictionary.len() + 1).next_multiple_of(ALIGNMENT) - prefix;
    let padded = format!("{dictionary:0$}\n", length - 1);
    [MAGIC, &[1, 0], &(length as u16).to_le_bytes(), padded.as_bytes()].concat()
}
