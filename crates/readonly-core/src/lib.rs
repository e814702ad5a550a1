#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod budget;
#[cfg(feature = "alloc")]
mod buffer;
mod counted;
mod error;
mod input;
mod prefetch;
mod views;
#[doc(hidden)]
pub mod work;

#[cfg(feature = "alloc")]
pub use buffer::Buffer;
pub use {
    budget::{Budget, Lease},
    counted::Counted,
    error::Error,
    input::{Input, Visit},
    views::{Chain, FromFn, from_fn},
};
#[doc(hidden)]
pub use {input::CHUNK, prefetch::prefetch};
