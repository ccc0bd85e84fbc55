//! How a file's value, or each of its blocks, is coded.

use alloc::vec::Vec;

use crate::codec::Codec;
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;

/// Its number is in the header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Coding {
    /// The wire format.
    Plain = 0,
}

impl Coding {
    pub(super) fn numbered(number: u8) -> Result<Self> {
        match number {
            0 => Ok(Self::Plain),
            _ => Err(Error::new(
                ErrorKind::NewerFormat,
                format_args!("the file is in coding {number}, which this build of gamecodec does not have"),
            )),
        }
    }

    /// Whether a type can read what a compatible version of it wrote.
    pub(super) fn allows_additions(self) -> bool {
        self == Self::Plain
    }

    /// A block ends with the record that brings its wire format to this many bytes.
    pub(super) fn block_bytes(self) -> usize {
        match self {
            Self::Plain => 64 << 10,
        }
    }

    pub(super) fn encode<T>(self, codec: &Codec<impl Game<T>>, value: &T) -> Result<Vec<u8>> {
        match self {
            Self::Plain => codec.to_vec(value),
        }
    }

    pub(super) fn decode<T>(self, codec: &Codec<impl Game<T>>, code: &[u8]) -> Result<T> {
        match self {
            Self::Plain => codec.from_slice(code),
        }
    }
}
