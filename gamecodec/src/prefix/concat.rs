//! Lists with no header: the codes of the elements, one after another.

use alloc::vec::Vec;

use bitvec::{order::Msb0, slice::BitSlice, vec::BitVec};

use crate::bits::{Put, Take};
use crate::codec::Codec;
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, Sink, Source};
use crate::place::Place;

#[allow(clippy::wrong_self_convention, reason = "the names pair with `to_bits` and `from_bits`")]
impl<G> Codec<G> {
    /// The codes of `values` one after another, with no count before them.
    ///
    /// Only the end of the bits tells where the list ends, so they cannot be padded to bytes or followed by
    /// more. For that, use [`list`](crate::games::list).
    ///
    /// ```
    /// use gamecodec::{Codec, games::Gamma};
    ///
    /// let bits = Codec::of(Gamma).to_concat(&[0u32, 1, 0])?;
    /// assert_eq!(bits.len(), 1 + 3 + 1);
    /// assert_eq!(Codec::of(Gamma).from_concat::<u32>(&bits)?, [0, 1, 0]);
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`to_bits`](Self::to_bits). A value whose code is empty would be lost, and is `OutOfDomain`.
    #[doc(alias = "encode_list")]
    pub fn to_concat<T>(&self, values: &[T]) -> Result<BitVec<u8, Msb0>>
    where
        G: Game<T>,
    {
        let codec = Codec::of(Concat(&self.game)).with_limits(self.limits);
        codec.to_bits(&ConcatValue { to_encode: values, decoded: Vec::new() })
    }

    /// The inverse of [`to_concat`](Self::to_concat): decodes values until no bit is left.
    ///
    /// # Errors
    /// As for [`from_bits`](Self::from_bits). Bits that a game with no questions leaves are `Trailing`.
    #[doc(alias = "decode_list")]
    pub fn from_concat<T>(&self, bits: &BitSlice<u8, Msb0>) -> Result<Vec<T>>
    where
        G: Game<T>,
    {
        let codec = Codec::of(Concat(&self.game)).with_limits(self.limits);
        codec.from_bits::<ConcatValue<'_, T>>(bits).map(|(list, _)| list.decoded)
    }
}

/// The values to encode, or those that were decoded.
struct ConcatValue<'a, T> {
    to_encode: &'a [T],
    decoded: Vec<T>,
}

/// Private, since it is a game only against a reader that knows the input's last bit.
struct Concat<G>(G);

impl<'a, T, G: Game<T>> Game<ConcatValue<'a, T>> for Concat<G> {
    fn encode<S: Sink>(&self, run: &ConcatValue<'a, T>, sink: &mut S) -> Result<()> {
        sink.charge::<T>(run.to_encode.len())?;
        run.to_encode.iter().enumerate().try_for_each(|(index, value)| {
            sink.within(Place::Element(index), |sink| {
                let start = sink.out().position();
                self.0.encode(value, sink)?;
                check_progress(start, sink.out().position(), ErrorKind::OutOfDomain)
            })
        })
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<ConcatValue<'a, T>> {
        let mut decoded = Vec::new();
        while source.input().available() > 0 {
            let start = source.input().position();
            source.charge::<T>(1)?;
            decoded.push(source.within(Place::Element(decoded.len()), |source| self.0.decode(source))?);
            check_progress(start, source.input().position(), ErrorKind::Trailing)?;
        }
        Ok(ConcatValue { to_encode: &[], decoded })
    }
}

#[inline]
fn check_progress(start: u64, end: u64, kind: ErrorKind) -> Result<()> {
    if end > start {
        Ok(())
    } else {
        Err(Error::fixed(kind, "an empty code cannot be counted without a header"))
    }
}
