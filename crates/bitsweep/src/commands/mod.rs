//! One module for each subcommand: its arguments, and what it does with them.

pub(crate) mod area;
pub(crate) mod closest;
pub(crate) mod convert;
pub(crate) mod demo;
pub(crate) mod intersect;
pub(crate) mod sort;

use crate::arguments::Settings;
use crate::failure::Result;
use crate::listing::Listing;
use crate::output::Output;
use crate::plot::Plot;
use crate::report::Report;

/// Puts the files in place once all of them are written, and prints the report unless a listing has taken its place.
fn conclude(listing: Option<Listing>, plot: Option<Plot<'_>>, report: Report, settings: &Settings) -> Result {
    let outputs = [plot.map(Plot::finish).transpose()?, listing.map(Listing::finish).transpose()?];
    let is_printed = outputs.iter().flatten().any(Output::is_standard);
    outputs.into_iter().flatten().try_for_each(Output::commit)?;
    if is_printed { Ok(()) } else { report.print(settings) }
}
