use core::fmt;

/// Why a question about pairs has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    /// An item is not [valid](super::Question::is_valid). No pair has been listed.
    Invalid {
        /// Which input holds it: 0, or 1 for the blue one of two.
        input: usize,
        /// The first such item of that input.
        row: usize,
    },
    /// The budget is too small, an allocation failed, or the work was cancelled.
    Stopped(crate::Error),
}

impl From<crate::Error> for Error {
    fn from(error: crate::Error) -> Self {
        Self::Stopped(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid { input, row } => write!(f, "row {row} of input {input} is not valid"),
            Self::Stopped(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for Error {}
