//! The compression that any input may have.

use flate2::read::MultiGzDecoder;
use std::io::{self, Read};

pub(crate) const MAGIC: &[u8] = b"\x1f\x8b";

/// A decompressor whose errors say that they are its own.
pub(crate) struct Gunzip<R>(MultiGzDecoder<R>);

impl<R: Read> Gunzip<R> {
    pub(crate) fn new(compressed: R) -> Self {
        Self(MultiGzDecoder::new(compressed))
    }
}

impl<R: Read> Read for Gunzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| io::Error::new(error.kind(), format!("cannot decompress gzip: {error}")))
    }
}
