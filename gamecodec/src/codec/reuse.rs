//! The calls that decode over an old value.

use core::cell::Cell;

use super::{BitReader, Codec};
use crate::error::{ErrorKind, Result};
use crate::game::{Game, GameCodec, Plain, Sink, Source};

/// As [`from_slice`](super::from_slice), over an old value, whose memory it reuses.
///
/// The result equals that of `from_slice`, skipped fields included, under the same limits. Strings, lists, boxes, hash
/// tables, and the members, keys and values of sets and maps are reused at any depth, and keep their capacity.
/// Allocated afresh are a part that the old value lacks (`Some` over `None`, another variant), a pointer that is
/// shared, a set or a map that keeps its order, and a type with a wire type or a hand-written game.
///
/// A set or a map allocates nothing of its own if its keys are integers or `String`s and have not changed. Otherwise
/// it allocates a few temporary lists, and a B-tree its nodes.
///
/// With `std`, a thread keeps up to 16 strings and 16 buffers of at most 1 KiB each. Keys are compared in them, and an
/// `Option<String>` takes one for `Some` over `None`. Without `std` those are allocated each time.
///
/// ```
/// let mut names = vec![String::with_capacity(100)];
/// gamecodec::from_slice_into(&mut names, &gamecodec::to_vec(&["ada"][..])?)?;
/// assert_eq!(names, ["ada"]);
/// assert_eq!(names[0].capacity(), 100);
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Errors
/// As for `from_slice`. `value` is then a mixture of old, new and empty parts. It is safe to use, to drop and to
/// decode over, but it may break its attributes and its `validate`.
#[doc(alias = "deserialize_in_place")]
#[inline]
pub fn from_slice_into<T: GameCodec>(value: &mut T, bytes: &[u8]) -> Result<()> {
    const { &Codec::new() }.from_slice_into(value, bytes)
}

impl<G> Codec<G> {
    /// As [`from_slice_into`].
    #[allow(clippy::wrong_self_convention, reason = "it has the name of the free function")]
    #[inline]
    pub fn from_slice_into<T>(&self, value: &mut T, bytes: &[u8]) -> Result<()>
    where
        G: Game<T>,
    {
        super::decode_slice(&InPlace(&self.game, Some(value).into()), &self.limits, bytes)
    }
}

impl BitReader<'_> {
    /// As [`read`](Self::read), over an old value. [`from_slice_into`] says what is reused.
    ///
    /// # Errors
    /// As for `read`. `value` is then as `from_slice_into` leaves it.
    #[inline]
    pub fn read_into<T: GameCodec>(&mut self, value: &mut T) -> Result<()> {
        self.read_into_with(&Plain, value)
    }

    /// The same in `game`.
    ///
    /// # Errors
    /// As for [`read_into`](Self::read_into).
    #[inline]
    pub fn read_into_with<T>(&mut self, game: &impl Game<T>, value: &mut T) -> Result<()> {
        self.read_with(&InPlace(game, Some(value).into()))
    }
}

/// Decodes once, over a value, so that any call that decodes can reuse one.
struct InPlace<'a, G, T>(&'a G, Cell<Option<&'a mut T>>);

impl<T, G: Game<T>> Game<()> for InPlace<'_, G, T> {
    const MAX_BITS: Option<usize> = G::MAX_BITS;

    fn encode<S: Sink>(&self, (): &(), _: &mut S) -> Result<()> {
        Err(ErrorKind::Unsupported.into())
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<()> {
        self.1.take().map_or(Ok(()), |value| self.0.decode_into(value, source))
    }
}
