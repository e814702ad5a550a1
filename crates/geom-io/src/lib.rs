#![doc = include_str!("../README.md")]

mod csv;
mod error;
mod format;
mod geojson;
mod geometry;
mod gmt;
mod names;
mod npy;
mod number;
mod outline;
mod reader;
mod scratch;
mod shapefile;
mod spool;
mod table;
mod text;
mod wkt;

pub use csv::DecimalMark;
pub use error::{Error, Position, Setting};
pub use format::Format;
pub use reader::{Items, Reader};
pub use table::{Table, Values};

type Result<T = (), E = Error> = std::result::Result<T, E>;
