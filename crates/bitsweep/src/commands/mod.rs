//! One module for each command. It has a `Call`, whose fields are the arguments and whose comment is the help, and a
//! function `run`.

use crate::failure::Result;
use crate::settings::Settings;

macro_rules! commands {
    ($($variant:ident in $module:ident,)*) => {
        $(mod $module;)*

        #[derive(Debug, clap::Subcommand)]
        pub(crate) enum Command {
            $($variant($module::Call),)*
        }

        impl Command {
            pub(crate) fn run(&self, settings: &Settings) -> Result {
                match self {
                    $(Self::$variant(call) => $module::run(call, settings),)*
                }
            }
        }
    };
}

// In the order of the help.
commands! {
    Closest in closest,
    Near in near,
    Clusters in clusters,
    Intersect in intersect,
    Area in area,
    Check in check,
    Sort in sort,
    Convert in convert,
    Demo in demo,
}
