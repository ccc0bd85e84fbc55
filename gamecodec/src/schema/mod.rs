//! Telling whether two programs' types have one structure.

#[cfg(feature = "file")]
mod additions;
mod compatibility;
mod graph;
#[cfg(feature = "description")]
mod stated;

use core::fmt;

#[cfg(feature = "file")]
pub(crate) use self::additions::Addition;
pub use self::compatibility::Schema;
use self::graph::Graph;
use crate::error::Result;
use crate::game::shape::{Detail, Scope, Shape};
use crate::game::{Game, GameCodec, Sink, Source};

/// A 64-bit digest of a type's [`Shape`], the same in every build and on every target.
///
/// It covers the attributes and their constants, the nested types, the names and order of fields and variants, and
/// the meaning of types that have one shape, such as `Range` and `RangeInclusive`. It does not cover the names of
/// types, the bodies of functions, or a hand-written game that has no [`shape`](Game::shape). It guards
/// against mistakes, not against an attacker. So two different types may have one fingerprint, as all serde types
/// do. To accept compatible additions as well, compare [`Schema`]s.
///
/// In an attribute that names an earlier field, it covers only the constants that the derive can find: a name in
/// upper case, a const parameter, and any other name or call that has no variable in it and is an operand of
/// arithmetic. The value must be a number, a `bool` or text, or an array, option, range or short tuple of those. So
/// write `LIMITS.most` and not `most(LIMITS)`, and `f::<{ K }>(n)` and not `f::<K>(n)`.
///
/// ```
/// use gamecodec::{Fingerprint, GameCodec};
///
/// #[derive(GameCodec)]
/// struct Point { x: u8, y: u8 }
/// #[derive(GameCodec)]
/// struct Renamed { x: u8, y: u8 }
/// #[derive(GameCodec)]
/// struct Swapped { y: u8, x: u8 }
///
/// assert_eq!(Fingerprint::of::<Point>(), Fingerprint::of::<Renamed>());
/// assert_ne!(Fingerprint::of::<Point>(), Fingerprint::of::<Swapped>());
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    /// The fingerprint of a type's default game. It is worked out on each call.
    pub fn of<T: GameCodec + ?Sized>() -> Self {
        Self::of_shape(&T::shape(&mut Scope::new(Detail::Meanings)))
    }

    /// The fingerprint of a game.
    pub fn of_game<T>(game: &impl Game<T>) -> Self {
        Self::of_shape(&game.shape(&mut Scope::new(Detail::Meanings)))
    }

    #[inline]
    pub(crate) fn of_shape(shape: &Shape) -> Self {
        #[cfg(feature = "description")]
        if let Some(stated) = Schema::stated_by(shape) {
            return stated.fingerprint();
        }
        let graph = Graph::new(shape);
        Self(graph.digest(graph.root))
    }
}

impl From<u64> for Fingerprint {
    #[inline]
    fn from(bits: u64) -> Self {
        Self(bits)
    }
}

impl From<Fingerprint> for u64 {
    #[inline]
    fn from(fingerprint: Fingerprint) -> Self {
        fingerprint.0
    }
}

/// Writes 16 hexadecimal digits.
impl fmt::Display for Fingerprint {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl fmt::Debug for Fingerprint {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fingerprint({self})")
    }
}

/// All 64 bits, the most significant first.
impl GameCodec for Fingerprint {
    const MAX_BITS: Option<usize> = Some(64);

    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        self.0.to_be_bytes().encode(sink)
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        GameCodec::decode(source).map(|bytes| Self(u64::from_be_bytes(bytes)))
    }

    #[inline]
    fn shape(scope: &mut Scope) -> Shape {
        <[u8; 8]>::shape(scope)
    }

    crate::game::described!(|describer| <[u8; 8]>::describe_type(describer));
}

/// 64-bit FNV-1a.
#[cfg(feature = "adaptive")]
#[inline]
pub(crate) fn digest(bytes: &[u8]) -> u64 {
    bytes.iter().copied().fold(Digest::START, Digest::byte).0
}

/// 64-bit FNV-1a over words, each ended by a byte that no text holds.
#[derive(Clone, Copy)]
pub(crate) struct Digest(pub(crate) u64);

impl Digest {
    pub(crate) const START: Self = Self(0xcbf2_9ce4_8422_2325);

    #[inline]
    fn byte(self, byte: u8) -> Self {
        Self((self.0 ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
    }

    #[inline]
    pub(crate) fn bytes(self, bytes: &[u8]) -> Self {
        bytes.iter().copied().fold(self, Self::byte)
    }

    pub(crate) fn word(mut self, word: impl fmt::Display) -> Self {
        // `write_str` below cannot fail.
        let _ = fmt::write(&mut self, format_args!("{word}"));
        self.byte(0xFF)
    }

    fn words(self, words: impl IntoIterator<Item: fmt::Display>) -> Self {
        words.into_iter().fold(self, Self::word)
    }
}

impl fmt::Write for Digest {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        *self = self.bytes(text.as_bytes());
        Ok(())
    }
}
