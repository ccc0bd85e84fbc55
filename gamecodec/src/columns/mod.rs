//! Fast compression by column, for long lists of records.
//!
//! Each field's values are gathered into a column, which gets a transform that suits it and then goes to zstd. It
//! needs no attributes, and those that a type has still hold for decoded values. For a file that can be read in
//! parts, or with no Rust type, see [`Format::columns`](crate::file::Format::columns).
//!
//! ```
//! use gamecodec::{GameCodec, columns};
//!
//! #[derive(GameCodec, Debug, PartialEq)]
//! struct Reading {
//!     time: u64,
//!     sensor: String,
//!     celsius: f32,
//! }
//!
//! let reading = |n: u64| Reading {
//!     time: 1_700_000_000 + 60 * n,
//!     sensor: ["hall", "attic"][n as usize % 2].into(),
//!     celsius: (200 + n % 7) as f32 / 10.0,
//! };
//! let readings: Vec<Reading> = (0..1000).map(reading).collect();
//!
//! let bytes = columns::to_vec(&readings)?;
//! assert!(bytes.len() < gamecodec::to_vec(&readings)?.len() / 50);
//! assert_eq!(columns::from_slice::<Vec<Reading>>(&bytes)?, readings);
//! # Ok::<(), gamecodec::Error>(())
//! ```

mod choose;
mod decimal;
mod graph;
mod group;
mod layout;
mod records;
mod sink;
mod source;
mod stream;
mod text;
mod transform;
mod unsigned;

use alloc::{vec, vec::Vec};

use self::graph::Node;
pub(crate) use self::records::ColumnBlock;
use self::sink::{ColumnSink, Groups};
pub(crate) use self::source::ColumnSource;
use self::stream::Compressor;
use crate::codec::Codec;
use crate::error::Result;
use crate::game::{Game, GameCodec, Plain};
use crate::limits::{Budget, Limits};
use crate::player::values::as_sink;

pub(crate) const DEFAULT_LEVEL: u8 = 3;
/// So many fields of a record share no column, and each can be left unread.
pub(crate) const SEPARATE_FIELDS: usize = graph::MOST_EDGES - graph::FIRST;

/// Encodes a value by columns.
///
/// The same value gives the same bytes under one version of this library and of zstd, and may give others under the
/// next. To hash or sign, use [`crate::to_vec`].
///
/// # Errors
/// As for [`crate::to_vec`].
pub fn to_vec<T: GameCodec + ?Sized>(value: &T) -> Result<Vec<u8>> {
    Columns::new().to_vec(&value)
}

/// Decodes what [`to_vec`] wrote, at any level.
///
/// # Errors
/// As for [`crate::from_slice`], and [`Invalid`](crate::ErrorKind::Invalid) for damage that is noticed. Not all is.
pub fn from_slice<T: GameCodec>(bytes: &[u8]) -> Result<T> {
    Columns::new().from_slice(bytes)
}

/// [`to_vec`] and [`from_slice`] with another game, other limits or another level.
///
/// ```
/// use gamecodec::columns::Columns;
///
/// let squares: Vec<u32> = (0..1000).map(|n| n * n).collect();
/// let bytes = Columns::new().with_level(19).to_vec(&squares)?;
/// assert_eq!(gamecodec::columns::from_slice::<Vec<u32>>(&bytes)?, squares);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Columns<G = Plain> {
    codec: Codec<G>,
    level: u8,
}

impl Columns {
    /// Each type's default game, under the default limits, at level 3.
    pub const fn new() -> Self {
        Self::of(Plain)
    }
}

impl Default for Columns {
    fn default() -> Self {
        Self::new()
    }
}

#[allow(clippy::wrong_self_convention, reason = "the methods have the names of the free functions")]
impl<G> Columns<G> {
    /// `game`, under the default limits, at level 3.
    pub const fn of(game: G) -> Self {
        Self { codec: Codec::of(game), level: DEFAULT_LEVEL }
    }

    /// The same under other limits, which bound the value and not the working memory.
    #[must_use]
    pub const fn with_limits(mut self, limits: Limits) -> Self {
        self.codec.limits = limits;
        self
    }

    /// Trades the encoder's time for size. `level` is zstd's, and is kept between 1 and 19. From 10 on, each
    /// transform that might suit a column is tried.
    #[must_use]
    pub const fn with_level(mut self, level: u8) -> Self {
        self.level = level;
        self
    }

    /// As [`to_vec`].
    pub fn to_vec<T>(&self, value: &T) -> Result<Vec<u8>>
    where
        G: Game<T>,
    {
        let (mut sink, mut budget) = (ColumnSink::new(Code::new(self.level)), Budget::new(self.codec.limits));
        self.codec.game.encode(value, &mut as_sink(&mut sink, &mut budget))?;
        let length_needed = budget.length_needed()?;
        sink.end_group();
        sink.groups.finish(length_needed)
    }

    /// As [`from_slice`].
    pub fn from_slice<T>(&self, bytes: &[u8]) -> Result<T>
    where
        G: Game<T>,
    {
        let source = ColumnSource::new(bytes.into(), self.codec.limits, false)?;
        let (value, mut source) = source.decode(&self.codec.game, &mut Budget::new(self.codec.limits))?;
        source.finish().map(|()| value)
    }
}

/// A code that is being written. With `rayon`, groups wait until there is one for each thread.
struct Code {
    bytes: Vec<u8>,
    waiting: Vec<Vec<Node>>,
    level: u8,
}

impl Code {
    fn new(level: u8) -> Self {
        Self { bytes: vec![group::VERSION], waiting: Vec::new(), level: level.clamp(1, 19) }
    }

    fn write_waiting(&mut self) {
        #[cfg(feature = "rayon")]
        if self.waiting.len() > 1 {
            use rayon::prelude::*;
            let write = |nodes| {
                let mut bytes = Vec::new();
                group::write(nodes, &mut Compressor::new(self.level), &mut bytes);
                bytes
            };
            self.waiting
                .par_drain(..)
                .map(write)
                .collect::<Vec<_>>()
                .iter()
                .for_each(|bytes| self.bytes.extend(bytes));
        }
        for nodes in self.waiting.drain(..) {
            group::write(nodes, &mut Compressor::new(self.level), &mut self.bytes);
        }
    }

    fn finish(mut self, length_needed: u64) -> Result<Vec<u8>> {
        self.write_waiting();
        group::end(&mut self.bytes, length_needed).map(|()| self.bytes)
    }
}

impl Groups for Code {
    fn push(&mut self, group: Vec<Node>) {
        self.waiting.push(group);
        #[cfg(feature = "rayon")]
        if self.waiting.len() < rayon::current_num_threads() {
            return;
        }
        self.write_waiting();
    }
}
