use crate::conclusion::conclude;
use crate::failure::{Failure, Result};
use crate::listing::{self, Listing};
use crate::report::{Report, counted};
use crate::session::{Session, Stats, blame};
use crate::settings::Settings;
use crate::origins::Origins;
use crate::reading::{FlagNames, Naming, Reading};
use crate::source::{self, Source};
use crate::value::{Number, Value, with_numbers};
use clap::Args;
use geom_io::{Items, Table};
use geom_problems::{Algorithm, Counted, Input, Method, from_fn};
use std::path::PathBuf;
use sweep_techniques::Context;
use sweep_techniques::streams::{self, Events, SortedStream};

/// With `--limit`, the sieve gets this much for each row wanted, and no less than it needs to run well. Any more would
/// only sort rows that are not listed.
const BYTES_PER_WANTED_ROW: usize = 64;
const LEAST_SIEVE_BYTES: usize = 64 << 10;

const EXAMPLES: &str = "\
Examples:
  bitsweep sort points.npy --memory 64KiB -o order.txt
  bitsweep sort towns.csv --by population --from 100000 --limit 10";

/// List row indices in the order of a column
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Call {
    /// A table or an array, or geometries for their vertices; - is standard input
    file: PathBuf,
    /// The column to sort by: its name, or its number from 0 [default: the first]
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,
    /// Keep the rows whose value is at least this
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, value_parser = bound)]
    from: Option<Value>,
    /// Stop after so many rows
    #[arg(long, value_name = "K")]
    limit: Option<usize>,
    /// Write the indices to a file
    #[arg(short, long, value_name = "OUT", value_parser = listing::path)]
    output: Option<PathBuf>,
    #[command(flatten)]
    naming: Naming,
    #[command(flatten)]
    reading: Reading,
}

fn bound(text: &str) -> Result<Value, &'static str> {
    let real = || text.parse().ok().filter(|real: &f64| !real.is_nan()).map(Value::Real);
    text.parse().ok().map(Value::Whole).or_else(real).ok_or("give a number")
}

pub(crate) fn run(call: &Call, settings: &Settings) -> Result {
    if call.output.as_deref().is_some_and(listing::is_geojson) {
        return Err(Failure::WrongCall("a sort lists indices, one a line, which are not JSON".into()));
    }
    let mut listing = Listing::create(call.output.as_deref(), &[&call.file], settings)?;
    let reader = call.reading.reader(Items::Keys).columns(&call.by).id(call.naming.id.as_deref());
    let flags = FlagNames { columns: "--by", ..FlagNames::USUAL };
    let sources = [Source::of(&call.file, source::read(&call.file, reader), flags)?];
    let [source @ Source { table, .. }] = &sources;
    if table.has_ids() {
        listing.start(["i"], Origins::of_items(&sources));
    }
    source.check_finite(table.key_column()..table.key_column() + 1)?;
    let (listed, stats) = with_numbers!(numbers = table.values() => {
        let (keys, least) = keys(numbers, table, call.from);
        list(&keys, least, call.limit, &mut listing, settings)
    })?;
    let line = format!("listed {listed} of {}", counted(table.len(), "row"));
    let report = Report::default().line(line).member("n", table.len()).member("count", listed);
    conclude(&sources, Some(listing), None, report.member("stats", stats.report()), settings)
}

/// The key column as integers that order as it does, and the least of them that is wanted, if any is.
fn keys<T: Number>(numbers: &[T], table: &Table, from: Option<Value>) -> (impl Input<Item = u64> + Sync, Option<u64>) {
    let (width, column, key) = (table.width(), table.key_column(), |number: T| number.key().into());
    let least = from.map_or(Some(0), |from| T::at_least(from).map(key));
    (from_fn(table.len(), move |row| key(numbers[row * width + column])), least)
}

struct AtLeast(u64);

impl Events<u64> for AtLeast {
    type Key = u64;

    #[inline(always)]
    fn key(&self, &key: &u64, _slot: usize) -> Option<u64> {
        (key >= self.0).then_some(key)
    }

    #[inline(always)]
    fn radix(key: u64) -> u64 {
        key
    }
}

fn list(
    keys: &(dyn Input<Item = u64> + Sync),
    least: Option<u64>,
    limit: Option<usize>,
    listing: &mut Listing<'_>,
    settings: &Settings,
) -> Result<(usize, Stats)> {
    let wanted = if least.is_some() { limit.unwrap_or(usize::MAX).min(keys.len()) } else { 0 };
    let sieve_bytes = wanted.saturating_mul(BYTES_PER_WANTED_ROW).max(LEAST_SIEVE_BYTES).min(settings.memory);
    let source = match settings.method {
        Method::Paper => streams::Source::Pile,
        _ => streams::Source::fastest_for_view::<u64, AtLeast>(keys.len(), sieve_bytes),
    };
    let bytes = if source == streams::Source::Sieve { sieve_bytes } else { settings.memory };
    let (session, keys) = (Session::new(settings, keys.len()).quiet_if(listing.is_standard()), Counted::new(keys));
    let stream = SortedStream::new(&keys, AtLeast(least.unwrap_or(0)), source, bytes, Context::new(&session.budget));
    let stream = stream.map_err(|error| blame(error.into(), &[]))?;
    let algorithm = if stream.source() == streams::Source::Pile { Algorithm::Pile } else { Algorithm::Sieve };
    let mut listed = 0;
    session.watch(|| {
        stream.take(wanted).try_for_each(|event| {
            listed += 1;
            session.advance(listed as f64 / wanted as f64);
            listing.record(&[event.index.into()], &[event.index], &[])
        })
    })?;
    Ok((listed, Stats { method: algorithm.to_string(), ..session.finish(keys.reads()) }))
}
