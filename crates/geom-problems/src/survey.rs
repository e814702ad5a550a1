//! What every question checks before it starts.

use crate::{Coordinate, Error, MINIMUM_BYTES, Options};
use sweep_techniques::{Items, scan};

/// Checks that the budget is large enough, and that the predicates are exact for every coordinate. The rows from `seam`
/// on are those of a second input.
pub(crate) fn validate<T: Coordinate, const N: usize>(
    input: Items<'_, [T; N]>,
    seam: usize,
    options: Options<'_>,
) -> Result<(), Error> {
    options.budget().require(MINIMUM_BYTES)?;
    if T::LOWEST.is_valid() && T::IS_INTEGER {
        return Ok(());
    }
    let invalid = scan::find(
        input,
        options.context,
        #[inline(always)]
        |row| row.iter().fold(false, |any, value| any | !value.is_valid()),
    )?;
    match invalid {
        None => Ok(()),
        Some(row) if row < seam => Err(Error::InvalidCoordinate { input: 0, row }),
        Some(row) => Err(Error::InvalidCoordinate { input: 1, row: row - seam }),
    }
}
