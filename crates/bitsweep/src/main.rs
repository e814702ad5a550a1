//! The `bitsweep` command: exact planar geometry on files, inside a hard memory budget.
#![forbid(unsafe_code)]

mod arguments;
mod commands;
mod failure;
mod listing;
mod output;
mod plot;
mod progress;
mod report;
mod session;
mod size;
mod source;
mod value;

use arguments::{Arguments, Command};
use clap::Parser;
use failure::Result;
use std::process::ExitCode;

fn main() -> ExitCode {
    run(Arguments::parse()).map_or_else(failure::Failure::report, |()| ExitCode::SUCCESS)
}

fn run(Arguments { command, settings }: Arguments) -> Result {
    match command {
        Command::Closest(call) => commands::closest::run(&call, &settings),
        Command::Intersect(call) => commands::intersect::run(&call, &settings),
        Command::Area(call) => commands::area::run(&call, &settings),
        Command::Sort(call) => commands::sort::run(&call, &settings),
        Command::Convert(call) => commands::convert::run(&call, &settings),
        Command::Demo(call) => commands::demo::run(&call, &settings),
        Command::Completions { shell } => output::print(&arguments::completions(shell)),
    }
}
