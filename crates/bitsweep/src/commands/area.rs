use crate::arguments::Settings;
use crate::failure::Result;
use crate::output::{Output, path_ending_in};
use crate::plot::{Layer, Plot};
use crate::report::{Json, Report, counted};
use crate::session::{Session, Stats, blame};
use crate::source::{ReadingColumns, Source};
use crate::value::{Number, with_numbers};
use clap::Args;
use geom_io::Items;
use geom_problems::{Counted, Error, union_area};
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  bitsweep area metal1.npy --memory 1MB
  bitsweep area boxes.csv --json
  bitsweep area parcels.shp --envelopes --plot cover.png";

#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Call {
    /// Rectangles, each as two opposite corners or as a polygon; - is standard input
    file: PathBuf,
    /// Take the bounding box of each feature, whatever its shape
    #[arg(long)]
    envelopes: bool,
    /// Draw the union
    #[arg(long, value_name = "FILE.png", value_parser = path_ending_in("png"))]
    plot: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingColumns,
}

pub(crate) fn run(call: &Call, settings: &Settings) -> Result {
    let picture = call.plot.as_deref().map(|path| Output::create(path, &[&call.file])).transpose()?;
    let Source { name, table } = Source::open(&call.file, call.reading.reader(Items::Rects).envelopes(call.envelopes))?;
    let report = with_numbers!(numbers = table.values() => {
        let (area, stats) = solve(numbers, settings).map_err(|error| blame(error, &[&name]))?;
        let line = format!("the union of {} has area {}", counted(table.len(), "rectangle"), area.json());
        Report::default().line(line).member("n", table.len()).member("area", area).member("stats", stats.report())
    });
    super::conclude(None, picture.map(|picture| Plot::new(picture, Layer::Rects, vec![&table])), report, settings)
}

/// The area of the union of the rectangles that `numbers` make, four at a time.
pub(crate) fn solve<T: Number>(numbers: &[T], settings: &Settings) -> Result<(T::Area, Stats), Error> {
    let rects = numbers.as_chunks::<4>().0;
    let (session, rects) = (Session::new(settings, rects.len()), Counted::new(rects));
    let area = session.ask(|options| union_area(&rects, options))?;
    Ok((area, session.finish(rects.reads())))
}
