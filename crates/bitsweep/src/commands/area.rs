use crate::conclusion::conclude;
use crate::failure::Result;
use crate::output::{Output, path_ending_in};
use crate::plot::{Layer, Plot};
use crate::question::{Question, ask};
use crate::report::{Digits, Json, Report, counted};
use crate::rows::{Coordinate, Matrix, Rows};
use crate::session::{Session, blame};
use crate::settings::Settings;
use crate::reading::{ReadingColumns, ReadingRects};
use crate::source::Source;
use clap::Args;
use geom_io::Items;
use geom_problems::{Error, Options, union_area};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bitsweep area metal1.npy --memory 1MB
  bitsweep area labels.csv --boxes xywh --json
  bitsweep area parcels.shp --envelopes --plot cover.png";

/// Measure the union of axis-parallel rectangles
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Call {
    /// Rectangles, each as two corners, as a corner and a size, or as a polygon; - is standard input
    file: PathBuf,
    #[command(flatten)]
    rects: ReadingRects,
    /// Draw the union
    #[arg(long, value_name = "FILE.png", value_parser = path_ending_in("png"))]
    plot: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingColumns,
}

pub(crate) fn run(call: &Call, settings: &Settings) -> Result {
    let picture = call.plot.as_deref().map(|path| Output::create(path, &[&call.file])).transpose()?;
    let sources = [Source::open(&call.file, call.rects.apply(call.reading.reader(Items::Rects)))?];
    let [source @ Source { name, table }] = &sources;
    source.note_degrees("the area is in square degrees");
    let session = Session::new(settings, table.len());
    let (area, stats) = ask(UnionArea, &[Matrix::of(table)], session).map_err(|error| blame(error, &[name]))?;
    let line = format!("the union of {} has area {}", counted(table.len(), "rectangle"), area.json());
    let report = Report::default().line(line).member("n", table.len()).member("area", area);
    let report = report.member("stats", stats.report());
    conclude(&sources, None, picture.map(|picture| Plot::new(picture, Layer::Rects, &sources)), report, settings)
}

pub(super) struct UnionArea;

impl Question<4> for UnionArea {
    type Answer = Digits;

    fn answer<T: Coordinate>(self, inputs: &[Rows<'_, T, 4>], options: Options<'_>) -> Result<Digits, Error> {
        union_area(inputs[0], options).map(|area| Digits(area.json()))
    }
}
