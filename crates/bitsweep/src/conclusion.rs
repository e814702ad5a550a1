//! The last step of a command.

use crate::failure::Result;
use crate::listing::Listing;
use crate::output::Output;
use crate::plot::Plot;
use crate::report::Report;
use crate::settings::Settings;

/// Puts the files in place once all of them are written, and prints the report unless a listing has taken its place.
pub(crate) fn conclude(
    listing: Option<Listing>,
    plot: Option<Plot<'_>>,
    report: Report,
    settings: &Settings,
) -> Result {
    let outputs = [plot.map(Plot::finish).transpose()?, listing.map(Listing::finish).transpose()?];
    let is_printed = outputs.iter().flatten().any(Output::is_standard);
    outputs.into_iter().flatten().try_for_each(Output::commit)?;
    if is_printed { Ok(()) } else { report.print(settings) }
}
