#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
mod bits;
mod budget;
#[cfg(feature = "alloc")]
mod buffer;
mod counted;
mod error;
mod input;
mod prefetch;
mod views;
pub mod work;

#[cfg(feature = "alloc")]
pub use {bits::Bits, buffer::Buffer};
pub use {
    budget::{Budget, Lease},
    counted::Counted,
    error::Error,
    input::{Input, Visit},
    prefetch::prefetch,
    views::{Chain, FromFn, from_fn},
};
