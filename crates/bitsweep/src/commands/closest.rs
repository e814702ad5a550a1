use crate::conclusion::conclude;
use crate::failure::Result;
use crate::listing::{self, Listing};
use crate::output::{Output, path_ending_in};
use crate::plot::{Layer, Plot};
use crate::question::{Question, ask_as};
use crate::report::{Report, counted};
use crate::rows::{Coordinate, Matrix, Rows};
use crate::session::{Session, Stats, blame};
use crate::settings::Settings;
use crate::origins::Origins;
use crate::reading::{Naming, ReadingColumns};
use crate::source::Source;
use crate::value::Value;
use clap::Args;
use geom_io::Items;
use geom_problems::{ClosestPair, Error, Options, closest_pair};
use std::path::PathBuf;

/// The library is compiled for each dimension, so those above 3 are all padded with zeros to this one.
const MAX_DIMENSION: usize = 8;

const EXAMPLES: &str = "\
Examples:
  bitsweep closest towns.csv --id name
  bitsweep closest survey.csv --columns easting,northing,height --json
  bitsweep closest coast.geojson.gz -o pair.geojson --plot pair.png";

/// Find the two points that are closest
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Call {
    /// Points in 1 to 8 dimensions, or geometries for their vertices; - is standard input
    file: PathBuf,
    /// Write the pair to a .csv or .geojson file
    #[arg(short, long, value_name = "OUT", value_parser = listing::path)]
    output: Option<PathBuf>,
    /// Draw the points, with the pair marked
    #[arg(long, value_name = "FILE.png", value_parser = path_ending_in("png"))]
    plot: Option<PathBuf>,
    #[command(flatten)]
    naming: Naming,
    #[command(flatten)]
    reading: ReadingColumns,
}

pub(crate) fn run(call: &Call, settings: &Settings) -> Result {
    let inputs = [call.file.as_path()];
    let mut listing = call.output.as_deref().map(|path| Listing::create(Some(path), &inputs, settings)).transpose()?;
    let picture = call.plot.as_deref().map(|path| Output::create(path, &inputs)).transpose()?;
    let reader = call.reading.reader(Items::Points).max_dimensions(MAX_DIMENSION).id(call.naming.id.as_deref());
    let sources = [Source::open(&call.file, reader)?];
    let [source @ Source { table, .. }] = &sources;
    let (dimension, origins) = (table.width(), Origins::of_pairs(&sources));
    source.note_degrees("the distance is in degrees, and another pair may be closer on the ground");
    let (pair, stats) =
        solve(Matrix::of(table), Session::new(settings, table.len())).map_err(|error| blame(error, &[&source.name]))?;

    let mut plot = picture.map(|picture| Plot::new(picture, Layer::Points, &sources).marking("the closest pair"));
    if let Some(listing) = &mut listing {
        listing.start(columns(dimension), origins);
    }
    let mut report = Report::default().member("n", table.len()).member("pair", pair.map(|pair| vec![pair.i, pair.j]));
    report = report.member("distance", pair.map(|pair| pair.distance));
    report = report.member("points", pair.map(|pair| vec![source.row(pair.i), source.row(pair.j)]));
    report = origins.report(report, pair.map(|pair| [pair.i, pair.j]));
    if let Some(ClosestPair { i, j, distance, .. }) = pair {
        report = report.line(format!(
            "the closest of {} are {} apart",
            counted(table.len(), "point"),
            Value::from(distance)
        ));
        report = report.line(source.describe("  point", i, dimension)).line(source.describe("  point", j, dimension));
        let points = [i, j].map(|index| source.row(index));
        let vertices = points.each_ref().map(|point| [point[0], point.get(1).copied().unwrap_or(Value::Whole(0))]);
        if let Some(listing) = &mut listing {
            let values = [vec![i.into(), j.into(), distance.into()], points.into_iter().flatten().collect()];
            listing.record(&values.concat(), &[i, j], &vertices)?;
        }
        plot.iter_mut().for_each(|plot| plot.mark(&vertices));
    } else {
        report = report.line(format!("there is no pair among {}", counted(table.len(), "point")));
    }
    conclude(&sources, listing, plot, report.member("stats", stats.report()), settings)
}

pub(super) fn solve(points: Matrix<'_>, session: Session) -> Result<(Option<ClosestPair>, Stats), Error> {
    // Only huge integers are not doubles too, and they are too rare to deserve code for the plane.
    match (points.is_exact_in_f64(), points.width) {
        (true, ..=2) => ask_as::<f64, 2, _>(Closest, &[points], session),
        (true, 3) => ask_as::<f64, 3, _>(Closest, &[points], session),
        (true, _) => ask_as::<f64, MAX_DIMENSION, _>(Closest, &[points], session),
        (false, ..=3) => ask_as::<i64, 3, _>(Closest, &[points], session),
        (false, _) => ask_as::<i64, MAX_DIMENSION, _>(Closest, &[points], session),
    }
}

struct Closest;

impl<const D: usize> Question<D> for Closest {
    type Answer = Option<ClosestPair>;

    fn answer<T: Coordinate>(self, inputs: &[Rows<'_, T, D>], options: Options<'_>) -> Result<Self::Answer, Error> {
        closest_pair(inputs[0], options)
    }
}

/// `i, j, distance, x_i, y_i, x_j, y_j`, with more or fewer axes as the points have.
fn columns(dimension: usize) -> Vec<String> {
    let axis = |axis: usize| if dimension <= 3 { ["x", "y", "z"][axis].into() } else { format!("x{axis}") };
    let coordinates =
        ["i", "j"].into_iter().flat_map(|end| (0..dimension).map(move |at| format!("{}_{end}", axis(at))));
    ["i", "j", "distance"].into_iter().map(String::from).chain(coordinates).collect()
}
