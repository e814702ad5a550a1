//! Rank and select.
#![no_std]
