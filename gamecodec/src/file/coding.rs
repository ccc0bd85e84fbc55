//! How a file's value, or each of its blocks, is coded.

use alloc::vec::Vec;

#[cfg(feature = "adaptive")]
use crate::adaptive::Adaptive;
use crate::codec::Codec;
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;
use crate::limits::Limits;

/// Its number is in the header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Coding {
    /// The wire format.
    Plain = 0,
    #[cfg(feature = "adaptive")]
    Adaptive = 1,
}

impl Coding {
    /// By their numbers.
    pub(super) const ALL: &[Self] = &[
        Self::Plain,
        #[cfg(feature = "adaptive")]
        Self::Adaptive,
    ];

    pub(super) fn numbered(number: u8) -> Result<Self> {
        Self::ALL.get(usize::from(number)).copied().ok_or_else(|| match number {
            1 => Error::fixed(
                ErrorKind::NewerFormat,
                "reading the file needs the `adaptive` feature of gamecodec",
            ),
            _ => Error::new(
                ErrorKind::NewerFormat,
                format_args!("the file is in coding {number}, which this build of gamecodec does not have"),
            ),
        })
    }

    #[cfg(feature = "description")]
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            #[cfg(feature = "adaptive")]
            Self::Adaptive => "adaptive",
        }
    }

    /// The limits of a format that sets none. An adaptive code is padded to earn its memory, so other limits would
    /// change its bytes.
    pub(super) fn default_limits(self) -> Limits {
        if self == Self::Plain { Limits::new().with_memory(256 << 20) } else { Limits::new() }
    }

    /// A block ends with the record that brings its wire format to this many bytes.
    pub(super) fn block_bytes(self) -> usize {
        match self {
            Self::Plain => 64 << 10,
            #[cfg(feature = "adaptive")]
            Self::Adaptive => 4 << 20,
        }
    }

    pub(super) fn encode<T>(self, codec: &Codec<impl Game<T>>, value: &T) -> Result<Vec<u8>> {
        match self {
            Self::Plain => codec.to_vec(value),
            #[cfg(feature = "adaptive")]
            Self::Adaptive => Adaptive::of(&codec.game).with_limits(codec.limits).to_vec(value),
        }
    }

    pub(super) fn decode<T>(self, codec: &Codec<impl Game<T>>, code: &[u8]) -> Result<T> {
        match self {
            Self::Plain => codec.from_slice(code),
            #[cfg(feature = "adaptive")]
            Self::Adaptive => Adaptive::of(&codec.game).with_limits(codec.limits).from_slice(code),
        }
    }
}
