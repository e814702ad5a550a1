//! The `bitsweep` command: exact planar geometry on files, inside a hard memory budget.
#![forbid(unsafe_code)]

mod arguments;
mod choice;
mod commands;
mod conclusion;
mod failure;
mod listing;
mod output;
mod plot;
mod progress;
mod question;
mod report;
mod rows;
mod session;
mod settings;
mod size;
mod source;
mod value;

use arguments::Arguments;
use clap::Parser;
use failure::Failure;
use std::process::ExitCode;

fn main() -> ExitCode {
    Arguments::parse().run().map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
