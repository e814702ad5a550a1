//! The content of one record of a `.shp` file. Its Z and M values come after its points, so they are never reached.

use crate::binary::Bytes;
use crate::error::{Result, refuse};
use crate::geometry::{Geometries, Part};

const BOX_BYTES: usize = 32;

#[inline]
pub(super) fn parse(content: &[u8], out: &mut Geometries) -> Result {
    let mut content = Bytes(content);
    // The types with Z are 10 more than the plain ones, and those with M are 20 more.
    let shape_type = content.u32_le()?;
    out.has_z |= (10..20).contains(&shape_type);
    match shape_type {
        0 => Ok(()),
        1 | 11 | 21 => points(content.arrays(1)?, out),
        8 | 18 | 28 => {
            content.take(BOX_BYTES)?;
            let count = content.u32_le()?;
            points(content.arrays(count)?, out)
        }
        3 | 13 | 23 => parts(content, Part::Line, out),
        5 | 15 | 25 => parts(content, Part::Ring, out),
        31 => refuse!("a MultiPatch is a surface in three dimensions: export its footprint as polygons"),
        unknown => refuse!("shape type {unknown} is unknown"),
    }
}

#[inline]
fn points(points: &[[u8; 16]], out: &mut Geometries) -> Result {
    points.iter().map(coordinates).try_for_each(|[x, y]| out.binary_point(x, y))
}

fn parts(mut content: Bytes<'_>, part: Part, out: &mut Geometries) -> Result {
    content.take(BOX_BYTES)?;
    let (part_count, point_count) = (content.u32_le()?, content.u32_le()?);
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
        points.iter().map(coordinates).try_for_each(|[x, y]| out.binary_vertex(x, y))?;
        out.end_part(part)?;
    }
    Ok(())
}

#[inline]
fn coordinates(point: &[u8; 16]) -> [f64; 2] {
    bytemuck::cast::<_, [[u8; 8]; 2]>(*point).map(f64::from_le_bytes)
}
