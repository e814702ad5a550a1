//! Every area but that of one table of rectangles in the plane.

use super::squares::Squares;
use crate::failure::{Failure, Result, tell};
use crate::plot::{Layer, for_each_item};
use crate::session::{Session, Stats, blame};
use crate::shapes::{self, Reads, Rectangles, Stored};
use crate::source::Source;
use geom_io::Values;
use geom_problems::{Areas, Cover, Error, Options, Polygons, cover};

const POLE: f64 = 90.0;
const FULL_TURN: f64 = 360.0;

/// The areas of one or two `sources` of one type of number.
pub(super) fn measure(
    sources: &[Source],
    is_lonlat: bool,
    mut squares: Option<Squares<'_, '_>>,
    session: Session,
) -> Result<(Areas, Stats)> {
    let reads = &Reads::new();
    let areas = session.with_options(|options| {
        let mut query = Query { sources, is_lonlat, squares: squares.as_mut(), reads };
        match sources[0].table.values() {
            Values::I32(_) => query.of_first::<i32>(options),
            Values::I64(_) => query.of_first::<i64>(options),
            Values::F32(_) => query.of_first::<f32>(options),
            Values::F64(_) => query.of_first::<f64>(options),
        }
    });
    squares.map_or(Ok(()), Squares::finish)?;
    let areas = areas.map_err(|error| match error {
        Error::InvalidCoordinate { input, row } if sources[input].table.has_features() => {
            let Source { name, table } = &sources[input];
            let feature = table.feature(row).unwrap_or_default();
            Failure::of(name, format_args!("feature {feature} has a coordinate that is NaN or infinite"))
        }
        Error::InvalidGrid => Failure::Refused(format!("{error} (raise --grid)")),
        _ => blame(error, &Vec::from_iter(sources.iter().map(|source| &*source.name))),
    })?;
    Ok((areas, session.finish(reads.total())))
}

struct Query<'q, 'o, 's> {
    sources: &'q [Source],
    is_lonlat: bool,
    squares: Option<&'q mut Squares<'o, 's>>,
    reads: &'q Reads,
}

impl Query<'_, '_, '_> {
    fn of_first<T: Stored>(&mut self, options: Options<'_>) -> Result<Areas, Error> {
        let table = &self.sources[0].table;
        match table.polygons() {
            Some(offsets) => self.with_second(cover(&shapes::polygons::<T>(table, offsets, self.reads)?, options)),
            None => self.with_second(cover(&Rectangles::<T>::of(table, self.reads), options)),
        }
    }

    fn with_second<T: Stored>(&mut self, first: Cover<'_, impl Polygons<Coordinate = T>>) -> Result<Areas, Error> {
        let Some(Source { table, .. }) = self.sources.get(1) else { return self.answer(first) };
        match table.polygons() {
            Some(offsets) => self.answer(first.and(&shapes::polygons::<T>(table, offsets, self.reads)?)),
            None => self.answer(first.and(&Rectangles::<T>::of(table, self.reads))),
        }
    }

    fn answer<P: Polygons>(&mut self, cover: Cover<'_, P, impl Polygons<Coordinate = P::Coordinate>>) -> Result<Areas, Error> {
        let cover = cover.lonlat(self.is_lonlat);
        match &mut self.squares {
            Some(squares) => cover.by_square(squares.size, |square| squares.record(square)),
            None => cover.areas(),
        }
    }
}

/// Refuses what cannot be degrees, and says where the antimeridian may not be taken as the user means.
pub(super) fn check_degrees(Source { name, table }: &Source) -> Result {
    let (mut latitude, mut west, mut east, mut long_edges) = (0_f64, f64::MAX, f64::MIN, 0);
    for_each_item(table, Layer::Areas, |[a, b]| {
        latitude = latitude.max(a[1].abs()).max(b[1].abs());
        (west, east) = (west.min(a[0]).min(b[0]), east.max(a[0]).max(b[0]));
        let (run, is_at_a_pole) = ((a[0] - b[0]).abs(), a[1] == b[1] && a[1].abs() == POLE);
        long_edges += u64::from(run > FULL_TURN / 2.0 && run < FULL_TURN && !is_at_a_pole);
    });
    if latitude > POLE {
        return Err(Failure::of(name, format_args!("--lonlat takes y as latitude, and it reaches {latitude}")));
    }
    if let Some(crs) = table.crs().filter(|_| !table.is_in_degrees()) {
        tell("warning", format_args!("{name}: --lonlat takes it as degrees, though it is in {crs}"));
    }
    if long_edges > 0 {
        let advice = "cut shapes at 180°, or let their longitudes run on past it";
        tell("warning", format_args!("{name}: {long_edges} edges span over 180° of longitude, and go that long way ({advice})"));
    }
    if east - west > FULL_TURN {
        tell("note", format_args!("{name}: longitudes run from {west} to {east}, and those 360° apart count as two places"));
    }
    Ok(())
}
