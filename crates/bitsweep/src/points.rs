//! What the commands about points share: reading them, the sphere, and the choice of a dimension.

use crate::failure::{Failure, Result, tell};
use crate::question::{Question, ask_as};
use crate::reading::ReadingColumns;
use crate::rows::Matrix;
use crate::session::{Session, Stats, blame};
use crate::source::Source;
use crate::value::{Value, with_numbers};
use clap::Args;
use geom_io::{Items, Reader, Table};
use geom_problems::sphere::{self, OnSphere};
use geom_problems::{Error, Input, from_fn};

/// The library is compiled for each dimension, so those above 3 are all padded with zeros to this one.
const MAX_DIMENSION: usize = 8;

pub(crate) fn reader(reading: &ReadingColumns) -> Reader<'static> {
    reading.reader(Items::Points).max_dimensions(MAX_DIMENSION)
}

/// Parses the value of `--within`.
pub(crate) fn distance(text: &str) -> Result<f64, &'static str> {
    let distance = text.parse().map_err(|_| "give a number, without a unit")?;
    if (0.0..=f64::MAX).contains(&distance) { Ok(distance) } else { Err("a distance is finite, and not negative") }
}

/// How distances are measured.
#[derive(Clone, Copy, Debug, Args)]
pub(crate) struct Metric {
    /// Take x and y for longitude and latitude in degrees, and measure in metres on a sphere
    #[arg(long)]
    lonlat: bool,
}

impl Metric {
    /// The straight distance that the library must be asked for.
    pub(crate) fn to_library(self, distance: f64) -> f64 {
        if self.lonlat { sphere::chord(distance) } else { distance }
    }

    /// What the user is told of a `distance` that the library has found.
    pub(crate) fn to_user(self, distance: f64) -> f64 {
        if self.lonlat { sphere::arc(distance) } else { distance }
    }

    /// A distance in a sentence.
    pub(crate) fn show(self, distance: f64) -> String {
        format!("{}{}", Value::from(distance), if self.lonlat { " m" } else { "" })
    }
}

/// The points of one or two inputs, in the space where their distances are straight.
#[derive(Debug)]
pub(crate) struct Points<'s> {
    sources: &'s [Source],
    /// With `--lonlat`, a copy of each input on the sphere, which spares every pass the sines.
    in_space: Vec<Table>,
}

impl<'s> Points<'s> {
    pub(crate) fn new(sources: &'s [Source], metric: Metric) -> Result<Self> {
        if metric.lonlat {
            return Ok(Self { sources, in_space: sources.iter().map(on_sphere).collect::<Result<_>>()? });
        }
        if let [red, blue] = sources
            && red.table.width() != blue.table.width()
            && !(red.table.is_empty() || blue.table.is_empty())
        {
            let [first, second] = [red, blue].map(|source| source.table.width());
            let cause = format!("the points have {first} and {second} dimensions (pick the same with --columns)");
            return Err(Failure::of(format_args!("{} and {}", red.name, blue.name), cause));
        }
        sources.iter().for_each(|source| source.note_degrees("distances are in degrees (--lonlat measures in metres)"));
        Ok(Self { sources, in_space: Vec::new() })
    }

    pub(crate) fn len(&self) -> usize {
        self.sources.iter().map(|source| source.table.len()).sum()
    }

    pub(crate) fn ask<A>(&self, question: impl AnyDimension<A>, session: Session) -> Result<(A, Stats)> {
        let table = |input: usize| self.in_space.get(input).unwrap_or(&self.sources[input].table);
        let inputs: Vec<_> = (0..self.sources.len()).map(table).map(Matrix::of).collect();
        let names: Vec<_> = self.sources.iter().map(|source| &*source.name).collect();
        ask(question, &inputs, session).map_err(|error| blame(error, &names))
    }
}

/// A question that has code for each of the dimensions that points are padded to.
pub(crate) trait AnyDimension<A>:
    Question<2, Answer = A> + Question<3, Answer = A> + Question<MAX_DIMENSION, Answer = A>
{
}

impl<A, Q> AnyDimension<A> for Q where
    Q: Question<2, Answer = A> + Question<3, Answer = A> + Question<MAX_DIMENSION, Answer = A>
{
}

/// Answers `question` in the least dimension, and the fastest type, that holds `inputs`.
pub(crate) fn ask<A>(
    question: impl AnyDimension<A>,
    inputs: &[Matrix<'_>],
    session: Session,
) -> Result<(A, Stats), Error> {
    let width = inputs.iter().map(|input| input.width).max().unwrap_or(0);
    // Only huge integers are not doubles too, and they are too rare to deserve code for the plane.
    match (inputs.iter().all(Matrix::is_exact_in_f64), width) {
        (true, ..=2) => ask_as::<f64, 2, _>(question, inputs, session),
        (true, 3) => ask_as::<f64, 3, _>(question, inputs, session),
        (true, _) => ask_as::<f64, MAX_DIMENSION, _>(question, inputs, session),
        (false, ..=3) => ask_as::<i64, 3, _>(question, inputs, session),
        (false, _) => ask_as::<i64, MAX_DIMENSION, _>(question, inputs, session),
    }
}

fn on_sphere(Source { name, table }: &Source) -> Result<Table> {
    let width = table.width();
    if width < 2 && !table.is_empty() {
        return Err(Failure::of(name, "--lonlat needs two columns, the longitude and then the latitude"));
    }
    if width > 2 {
        tell(
            "note",
            format_args!("{name}: --lonlat measures on the ground, so only the first 2 of {width} coordinates count"),
        );
    }
    if let Some(crs) = table.crs().filter(|_| !table.is_in_degrees()) {
        tell("warning", format_args!("{name}: --lonlat takes it for degrees, but its coordinate system is {crs}"));
    }
    let number = |at: usize| with_numbers!(numbers = table.values() => Value::from(numbers[at]).to_f64());
    let degrees = from_fn(table.len(), |row| [number(row * width), number(row * width + 1)]);
    let points = OnSphere::new(&degrees).map_err(|error| match error {
        Error::InvalidLatitude { .. } => {
            Failure::of(name, format_args!("{error} (the longitude comes first: see --columns)"))
        }
        _ => Failure::of(name, error),
    })?;
    Table::from_rows((0..points.len()).map(|row| points.item(row))).map_err(|error| Failure::of(name, error))
}
