//! How a file's value, or each of its blocks, is coded.

use alloc::vec::Vec;

#[cfg(feature = "adaptive")]
use super::adaptive::AdaptiveBlock;
#[cfg(feature = "adaptive")]
use crate::adaptive::{Adaptive, records};
use crate::codec::{BitWriter, Codec};
#[cfg(feature = "columns")]
use crate::columns::{ColumnBlock, ColumnSource, Columns, DEFAULT_LEVEL};
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;
use crate::limits::Limits;

/// A plain block ends with the record that brings it to this many bytes.
const PLAIN_BLOCK: usize = 64 << 10;

/// Its number is in the header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Coding {
    /// The wire format.
    Plain = 0,
    #[cfg(feature = "adaptive")]
    Adaptive = 1,
    #[cfg(feature = "columns")]
    Columns = 2,
}

impl Coding {
    pub(super) const ALL: &[Self] = &[
        Self::Plain,
        #[cfg(feature = "adaptive")]
        Self::Adaptive,
        #[cfg(feature = "columns")]
        Self::Columns,
    ];

    pub(super) fn numbered(number: u8) -> Result<Self> {
        Self::ALL.iter().copied().find(|&coding| coding as u8 == number).ok_or_else(|| match number {
            1 | 2 => Error::new(
                ErrorKind::NewerFormat,
                format_args!(
                    "reading the file needs the `{}` feature of gamecodec",
                    ["adaptive", "columns"][usize::from(number) - 1]
                ),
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
            #[cfg(feature = "columns")]
            Self::Columns => "columns",
        }
    }

    pub(super) fn has_columns(self) -> bool {
        self as u8 == 2
    }

    /// The limits of a format that sets none. An adaptive code is padded to earn its memory, so other limits would
    /// change its bytes.
    pub(super) fn default_limits(self) -> Limits {
        #[cfg(feature = "adaptive")]
        if self == Self::Adaptive {
            return Limits::new();
        }
        Limits::new().with_memory(256 << 20)
    }

    #[allow(unused_variables, reason = "only columns have a level")]
    pub(super) fn encode<T>(
        self,
        codec: &Codec<impl Game<T>>,
        level: Option<u8>,
        value: &T,
    ) -> Result<Vec<u8>> {
        match self {
            Self::Plain => codec.to_vec(value),
            #[cfg(feature = "adaptive")]
            Self::Adaptive => Adaptive::of(&codec.game).with_limits(codec.limits).to_vec(value),
            #[cfg(feature = "columns")]
            Self::Columns => Columns::of(&codec.game)
                .with_limits(codec.limits)
                .with_level(level.unwrap_or(DEFAULT_LEVEL))
                .to_vec(value),
        }
    }

    pub(super) fn decode<T>(self, codec: &Codec<impl Game<T>>, code: &[u8]) -> Result<T> {
        match self {
            Self::Plain => codec.from_slice(code),
            #[cfg(feature = "adaptive")]
            Self::Adaptive => Adaptive::of(&codec.game).with_limits(codec.limits).from_slice(code),
            #[cfg(feature = "columns")]
            Self::Columns => Columns::of(&codec.game).with_limits(codec.limits).from_slice(code),
        }
    }
}

/// The records of a block that is being written. It has no trace of their type, so any thread can finish it.
pub(super) enum BlockEncoder {
    Plain(BitWriter<'static>),
    #[cfg(feature = "adaptive")]
    Adaptive(AdaptiveBlock),
    #[cfg(feature = "columns")]
    Columns(ColumnBlock),
}

impl BlockEncoder {
    #[allow(unused_variables, reason = "only columns have a level")]
    pub(super) fn new(coding: Coding, level: Option<u8>, limits: Limits) -> Self {
        match coding {
            Coding::Plain => Self::Plain(BitWriter::new().with_limits(limits)),
            #[cfg(feature = "adaptive")]
            Coding::Adaptive => Self::Adaptive(AdaptiveBlock::new(limits)),
            #[cfg(feature = "columns")]
            Coding::Columns => Self::Columns(ColumnBlock::new(level.unwrap_or(DEFAULT_LEVEL), limits)),
        }
    }

    /// Adds a record, and returns whether the block is full. One that fails or panics leaves no trace.
    #[inline]
    pub(super) fn push<T>(&mut self, game: &impl Game<T>, record: &T) -> Result<bool> {
        match self {
            Self::Plain(bits) => bits.write_with(game, record).map(|()| bits.bit_len() >= 8 * PLAIN_BLOCK),
            #[cfg(feature = "adaptive")]
            Self::Adaptive(block) => block.push(game, record),
            #[cfg(feature = "columns")]
            Self::Columns(block) => block.push(game, record),
        }
    }

    /// The block's body.
    pub(super) fn finish(self) -> Result<Vec<u8>> {
        match self {
            Self::Plain(bits) => Ok(bits.as_bytes().to_vec()),
            #[cfg(feature = "adaptive")]
            Self::Adaptive(block) => Ok(block.finish()),
            #[cfg(feature = "columns")]
            Self::Columns(block) => block.finish(),
        }
    }
}

/// Gives the records of a block that is not in the wire format. Any thread can run it.
pub(super) enum BlockDecoder {
    #[cfg(feature = "adaptive")]
    Adaptive(alloc::boxed::Box<records::BlockDecoder>),
    /// Empty after an error.
    #[cfg(feature = "columns")]
    Columns(Option<ColumnSource<'static>>),
}

/// How a block's records are read.
pub(super) enum Opened {
    /// In the wire format, from this bit of the body.
    Wire(u64),
    #[allow(dead_code, reason = "every coding that needs it is optional")]
    Coded(BlockDecoder),
}

#[allow(unused_variables, clippy::ptr_arg, reason = "each coding needs some of the arguments")]
impl BlockDecoder {
    /// Opens a block. A decoder may take the `body`. Only columns can be read by a game that `skips_fields`.
    pub(super) fn open(
        coding: Coding,
        body: &mut Vec<u8>,
        skips_fields: bool,
        limits: Limits,
    ) -> Result<Opened> {
        Ok(match coding {
            Coding::Plain => Opened::Wire(0),
            // Records that were not worth learning follow a byte that says so.
            #[cfg(feature = "adaptive")]
            Coding::Adaptive => records::BlockDecoder::new(body)?
                .map_or(Opened::Wire(8), |decoder| Opened::Coded(Self::Adaptive(decoder))),
            #[cfg(feature = "columns")]
            Coding::Columns => Opened::Coded(Self::Columns(Some(ColumnSource::new(
                core::mem::take(body).into(),
                limits,
                skips_fields,
            )?))),
        })
    }

    /// The next record, and the memory that it owns.
    pub(super) fn next<T>(&mut self, game: &impl Game<T>, limits: Limits) -> Result<(T, u64)> {
        match *self {
            #[cfg(feature = "adaptive")]
            Self::Adaptive(ref mut decoder) => decoder.decode(game, limits),
            #[cfg(feature = "columns")]
            Self::Columns(ref mut source) => {
                let mut budget = crate::limits::Budget::new(limits);
                let (record, rest) = source.take().ok_or_else(Error::truncated)?.decode(game, &mut budget)?;
                *source = Some(rest);
                Ok((record, budget.spent()))
            }
        }
    }

    /// Checks that nothing is left after the last record.
    pub(super) fn finish(&mut self) -> Result<()> {
        match *self {
            #[cfg(feature = "adaptive")]
            Self::Adaptive(ref decoder) => decoder.finish(),
            #[cfg(feature = "columns")]
            Self::Columns(ref mut source) => source.as_mut().map_or(Ok(()), ColumnSource::finish),
        }
    }
}
