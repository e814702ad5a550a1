use crate::choice::one_of;
use crate::conclusion::conclude;
use crate::failure::{Failure, Result};
use crate::listing::{self, Listing};
use crate::output::{Output, is_standard, path_ending_in};
use crate::plot::{Layer, Plot};
use crate::question::{Question, ask};
use crate::report::{Report, counted};
use crate::rows::{Coordinate, Matrix, Rows};
use crate::session::{Session, blame};
use crate::settings::Settings;
use crate::source::{ReadingColumns, Source};
use crate::value::Value;
use clap::Args;
use geom_io::Items;
use geom_problems::{Error, Hit, Kind, Kinds, Options, Place, intersections, intersections_between};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

const COLUMNS: [&str; 9] = ["i", "j", "kind", "x", "y", "x2", "y2", "feature_i", "feature_j"];

const EXAMPLES: &str = "\
Kinds, by what two segments share:
  cross    one point, interior to both
  touch    one point, an endpoint of exactly one
  joint    one point, an endpoint of both, as consecutive pieces of a line do
  overlap  more than one point

Examples:
  bitsweep intersect roads.shp --kinds cross,touch,overlap
  bitsweep intersect coast.gmt --kinds cross --memory 4MiB -o crossings.geojson --plot map.png
  bitsweep intersect roads.geojson rivers.geojson --count
  bitsweep intersect wires.npy --any --json";

/// List or count the pairs of segments that meet
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Call {
    /// Segments as x1, y1, x2, y2, or geometries for their edges; - is standard input
    file: PathBuf,
    /// A second input. Then i is from the first and j from the second, and pairs within one do not count
    other: Option<PathBuf>,
    /// The kinds of meeting to report [default: all]
    #[arg(long, value_name = "KIND,...", value_delimiter = ',', value_parser = one_of(&Kind::ALL.map(|kind| (kind.name(), kind))))]
    kinds: Vec<Kind>,
    /// Count the pairs, which without -o or --plot need not visit them
    #[arg(long, conflicts_with = "any")]
    count: bool,
    /// Stop at one pair, whichever is found first
    #[arg(long)]
    any: bool,
    /// Write the pairs to a .csv or .geojson file
    #[arg(short, long, value_name = "OUT", value_parser = listing::path)]
    output: Option<PathBuf>,
    /// Draw the segments, with the places where they meet marked
    #[arg(long, value_name = "FILE.png", value_parser = path_ending_in("png"))]
    plot: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingColumns,
}

/// A [`Hit`] without its type of coordinate.
#[derive(Clone, Copy, Debug)]
pub(super) struct Meeting {
    i: usize,
    j: usize,
    kind: Kind,
    /// The second is absent unless they overlap.
    vertices: [[Value; 2]; 2],
}

impl Meeting {
    #[inline]
    fn of<T: Coordinate>(hit: Hit<T>) -> Self {
        let vertices = match hit.place() {
            Place::Crossing(point) => [point.map(Value::from), [Value::Absent; 2]],
            Place::Endpoint(point) => [point.map(T::into), [Value::Absent; 2]],
            Place::Overlap(from, to) => [from.map(T::into), to.map(T::into)],
        };
        Self { i: hit.i, j: hit.j, kind: hit.kind, vertices }
    }

    fn vertices(&self) -> &[[Value; 2]] {
        &self.vertices[..if self.kind == Kind::Overlap { 2 } else { 1 }]
    }
}

type Visit<'v> = &'v mut (dyn FnMut(Meeting) -> ControlFlow<()> + Send);

pub(super) enum Mode<'v> {
    Count,
    Any(Visit<'v>),
    Each(Visit<'v>),
}

pub(crate) fn run(call: &Call, settings: &Settings) -> Result {
    let inputs: Vec<&Path> = [Some(&*call.file), call.other.as_deref()].into_iter().flatten().collect();
    let is_listed = call.output.is_some() || !(call.count || call.any);
    let mut listing = is_listed.then(|| Listing::create(call.output.as_deref(), &inputs, settings)).transpose()?;
    let picture = call.plot.as_deref().map(|path| Output::create(path, &inputs)).transpose()?;
    if let (Some(listing), Some(_)) = (&mut listing, &picture) {
        listing.outlast_its_reader();
    }
    let sources = open(&inputs, &call.reading)?;
    let (red, blue) = (&sources[0], &sources[sources.len() - 1]);
    let tables: Vec<_> = sources.iter().map(|source| &source.table).collect();
    let segments = tables.iter().map(|table| table.len()).sum();
    let has_features = tables.iter().any(|table| table.has_features());
    let columns = if has_features { COLUMNS.len() } else { COLUMNS.len() - 2 };
    listing.iter_mut().for_each(|listing| listing.start(COLUMNS[..columns].iter().copied()));
    let mut plot = picture.map(|picture| Plot::new(picture, Layer::Segments, tables));

    let session = Session::new(settings, segments).quiet_if(listing.as_ref().is_some_and(Listing::is_standard));
    let only_counts = call.count && listing.is_none() && plot.is_none();
    let (mut latest, mut written) = (None, Ok(()));
    let mut visit = |meeting: Meeting| {
        latest = Some(meeting);
        plot.iter_mut().for_each(|plot| plot.mark(meeting.vertices()));
        if let Some(listing) = &mut listing {
            let Meeting { i, j, kind, vertices: [[x, y], [x2, y2]] } = meeting;
            let (feature_i, feature_j) = (red.table.feature(i).into(), blue.table.feature(j).into());
            let values = [i.into(), j.into(), Value::Word(kind.name()), x, y, x2, y2, feature_i, feature_j];
            written = listing.record(&values[..columns], meeting.vertices());
        }
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let mode = match call.any {
        true => Mode::Any(&mut visit),
        false if only_counts => Mode::Count,
        false => Mode::Each(&mut visit),
    };
    let kinds = if call.kinds.is_empty() { Kinds::ALL } else { call.kinds.iter().copied().collect() };
    let matrices: Vec<_> = sources.iter().map(|source| Matrix::of(&source.table)).collect();
    let (count, stats) = ask(Pairs { kinds, mode }, &matrices, session)
        .map_err(|error| blame(error, &sources.iter().map(|source| &*source.name).collect::<Vec<_>>()))?;
    written?;

    let mut report = Report::default().member("n", segments);
    if sources.len() == 2 {
        report = report.member("sizes", vec![red.table.len(), blue.table.len()]);
    }
    let among = counted(segments, "segment");
    report = match latest.filter(|_| call.any) {
        Some(meeting) => describe(report, meeting, red, blue),
        None if call.any => {
            let keys = ["pair", "kind", "place"].into_iter().chain(has_features.then_some("features"));
            keys.fold(report, |report, key| report.member(key, Value::Absent))
                .line(format!("no intersecting pair among {among}"))
        }
        None => report.member("count", count).line(format!("{} among {among}", counted(count, "intersecting pair"))),
    };
    conclude(listing, plot, report.member("stats", stats.report()), settings)
}

/// One input, or two of the same type of coordinate.
fn open(inputs: &[&Path], reading: &ReadingColumns) -> Result<Vec<Source>> {
    if inputs.iter().filter(|path| is_standard(path)).count() > 1 {
        return Err(Failure::WrongCall("only one of the inputs can be standard input".into()));
    }
    let mut sources =
        inputs.iter().map(|path| Source::open(path, reading.reader(Items::Segments))).collect::<Result<Vec<_>>>()?;
    if let [red, blue] = &mut sources[..] {
        red.table.widen_for(&blue.table).map_err(|error| Failure::of(&red.name, error))?;
        blue.table.widen_for(&red.table).map_err(|error| Failure::of(&blue.name, error))?;
    }
    Ok(sources)
}

/// Which pairs meet, within one input or between two. The answer is how many were counted or visited.
pub(super) struct Pairs<'v> {
    pub kinds: Kinds,
    pub mode: Mode<'v>,
}

impl Question<4> for Pairs<'_> {
    type Answer = u128;

    fn answer<T: Coordinate>(self, inputs: &[Rows<'_, T, 4>], options: Options<'_>) -> Result<u128, Error> {
        let query = match *inputs {
            [red, blue] => intersections_between(red, blue, options),
            _ => intersections(inputs[0], options),
        };
        let query = query.kinds(self.kinds);
        let mut visited = 0;
        let mut counting = |visit: Visit<'_>, hit| {
            visited += 1;
            visit(Meeting::of(hit))
        };
        match self.mode {
            Mode::Count => return query.count(),
            Mode::Any(visit) => _ = query.any()?.map(|hit| counting(visit, hit)),
            Mode::Each(visit) => _ = query.try_for_each(|hit| counting(visit, hit))?,
        }
        Ok(visited)
    }
}

/// Adds the answer of `--any`.
fn describe(report: Report, meeting: Meeting, red: &Source, blue: &Source) -> Report {
    let Meeting { i, j, kind, .. } = meeting;
    let places: Vec<_> = meeting.vertices().iter().map(|[x, y]| format!("({x}, {y})")).collect();
    let report = report
        .line(format!("{kind} at {}", places.join(" to ")))
        .line(red.describe("  segment", i, 2))
        .line(blue.describe("  segment", j, 2))
        .member("pair", vec![i, j])
        .member("kind", Value::Word(kind.name()))
        .member("place", meeting.vertices().iter().map(|vertex| vertex.to_vec()).collect::<Vec<_>>());
    match [red.table.feature(i), blue.table.feature(j)] {
        [None, None] => report,
        features => report.member("features", features.to_vec()),
    }
}
