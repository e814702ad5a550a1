//! The command line as a whole. Each subcommand's own arguments are beside its code.

use crate::commands::{area, closest, convert, demo, intersect, sort};
use crate::size;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use geom_problems::Method;
use std::num::NonZeroUsize;

const AFTER_HELP: &str = "\
Examples:
  bitsweep demo
  bitsweep closest towns.csv
  bitsweep intersect roads.shp --kinds cross -o crossings.geojson --plot map.png
  bitsweep area layer.npy --memory 1MB --json

Inputs are .npy, CSV, WKT, GeoJSON, Shapefile or GMT text, gzipped or not; - is standard input.
Coordinates are planar: degrees are not metres. Items, features and columns count from 0.
Exit status: 0 for an answer, 1 for bad input or a budget that is too small, 2 for a wrong call.";

/// Exact planar geometry on files, inside a hard memory budget
#[derive(Debug, Parser)]
#[command(version, after_help = AFTER_HELP, args_override_self = true)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Find the two points that are closest
    Closest(closest::Call),
    /// List or count the pairs of segments that meet
    Intersect(intersect::Call),
    /// Measure the union of axis-parallel rectangles
    Area(area::Call),
    /// List row indices in the order of a column
    Sort(sort::Call),
    /// Save any input as .npy, which later runs map without parsing
    Convert(convert::Call),
    /// Answer the three questions on generated data, at a large and at a tiny budget
    Demo(demo::Call),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(bitsweep completions bash)")]
    Completions {
        /// The shell
        shell: Shell,
    },
}

/// What every subcommand takes.
#[derive(Clone, Copy, Debug, Args)]
#[command(next_help_heading = "Running")]
pub(crate) struct Settings {
    /// The most memory that the algorithms may hold: 4096, 64KiB, 10MB
    #[arg(long, global = true, value_name = "SIZE", default_value = "64MiB", value_parser = size::parse)]
    pub memory: usize,
    /// Threads, which share the budget [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// The fastest algorithm, or the paper's, which has a time bound
    #[arg(long, global = true, default_value = "auto", value_parser = one_of(&[("auto", Method::Auto), ("paper", Method::Paper)]))]
    pub method: Method,
    /// Print one JSON object, with the answer and what it cost
    #[arg(long, global = true)]
    pub json: bool,
}

/// A parser of one of some words, which help and completions know, into the value beside it.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &[(&'static str, T)],
) -> impl TypedValueParser<Value = T> + use<T> {
    let choices = choices.to_vec();
    PossibleValuesParser::new(choices.iter().map(|&(word, _)| word)).try_map(move |given| {
        choices.iter().find(|&&(word, _)| word == given).map(|&(_, value)| value).ok_or("not one of the choices")
    })
}

pub(crate) fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), env!("CARGO_BIN_NAME"), &mut script);
    script
}
