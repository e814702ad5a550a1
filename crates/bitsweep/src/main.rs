//! The `bitsweep` command: exact planar geometry on files, inside a hard memory budget.

mod arguments;
mod choice;
mod commands;
mod conclusion;
mod crash;
mod destination;
mod escape;
mod failure;
mod listing;
mod origins;
mod other;
mod output;
mod per_point;
mod plot;
mod points;
mod progress;
mod question;
mod reading;
mod report;
mod rows;
mod session;
mod settings;
mod shapes;
mod size;
mod skip;
mod source;
mod value;

use arguments::Arguments;
use failure::Failure;
use std::process::ExitCode;

fn main() -> ExitCode {
    Arguments::of_process().run().map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
