#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

mod layout;
mod mark;
mod order;
mod pile;
mod search;
mod selection;
mod tournament;

pub use order::{ByKey, ByOptionalKey, Entry, Order, by_key, by_optional_key};
pub use pile::Pile;
#[cfg(feature = "alloc")]
pub use readonly_core::{Budget, Buffer, Error};
pub use readonly_core::{Input, Visit, from_fn};
#[doc(hidden)]
pub use {
    mark::Mark,
    selection::{Selection, Window},
};
