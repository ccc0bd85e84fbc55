//! Games for integers. Each is a domain, and a code for the indices in it.

use core::marker::PhantomData;
use core::ops::{Bound, RangeBounds};

use crate::bits::codes::{Code, CodeName, ExpGolomb, Uniform};
use crate::bits::{Put, Take, Word};
use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::{self, Integer, Ordinal};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::domain::{Domain, Number};
use crate::player::leaf::Unchecked;
use crate::player::traits::Event;

/// A code that [`Range::coded`] can use. The trait is sealed.
pub trait IntegerCode: Code + Bounded {}

/// The length of a code's longest codeword.
pub trait Bounded {
    /// No codeword of an index of `w` bits is longer than `SLOPE * w + INTERCEPT`.
    const SLOPE_AND_INTERCEPT: Option<(usize, usize)>;
}

/// A bound on the codewords of `C` for indices of `width` bits.
pub(crate) const fn max_bits<C: Bounded>(width: u32) -> Option<usize> {
    match C::SLOPE_AND_INTERCEPT {
        Some((slope, intercept)) => Some(slope * width as usize + intercept),
        // No codeword of a complete code for n numbers has n bits.
        None if width <= 16 => Some((1 << width) - 1),
        None => None,
    }
}

impl IntegerCode for Uniform {}

impl Bounded for Uniform {
    const SLOPE_AND_INTERCEPT: Option<(usize, usize)> = Some((1, 0));
}

/// Makes a code the game of every integer type, with signed numbers in the order `$numbering`.
macro_rules! whole_type_game {
    ($game:ty, $numbering:ident, $bounded:ty, |$this:ident| $code:expr) => {
        #[diagnostic::do_not_recommend]
        impl<I: $crate::game::integer::Integer> $crate::game::Game<I> for $game {
            const MAX_BITS: Option<usize> = $crate::games::integer::max_bits::<$bounded>(I::BITS);

            #[inline]
            fn encode<S: $crate::game::Sink>(&self, value: &I, sink: &mut S) -> $crate::error::Result<()> {
                let ($this, domain) =
                    (self, I::DOMAIN.signed_as($crate::player::domain::Numbering::$numbering));
                $crate::game::integer::encode(sink, domain, $code, *value)
            }

            #[inline]
            fn decode<S: $crate::game::Source>(&self, source: &mut S) -> $crate::error::Result<I> {
                let ($this, domain) =
                    (self, I::DOMAIN.signed_as($crate::player::domain::Numbering::$numbering));
                $crate::game::integer::decode(source, domain, $code)
            }

            #[inline]
            fn decode_deferred<S: $crate::game::Source>(&self, source: &mut S) -> $crate::error::Result<I> {
                let ($this, domain) =
                    (self, I::DOMAIN.signed_as($crate::player::domain::Numbering::$numbering));
                $crate::game::integer::decode_in($crate::player::leaf::Unchecked, source, domain, $code)
            }

            #[inline(always)]
            fn encode_many<S: $crate::game::Sink>(
                &self,
                items: &[I],
                sink: &mut S,
            ) -> Option<$crate::error::Result<()>> {
                let ($this, domain) =
                    (self, I::DOMAIN.signed_as($crate::player::domain::Numbering::$numbering));
                $crate::games::many::encode(sink, domain, $code, items)
            }

            #[cfg(feature = "alloc")]
            #[inline(always)]
            fn decode_many<S: $crate::game::Source>(
                &self,
                count: usize,
                spare: Option<&mut alloc::vec::Vec<I>>,
                source: &mut S,
            ) -> Option<$crate::error::Result<alloc::vec::Vec<I>>> {
                let ($this, domain) =
                    (self, I::DOMAIN.signed_as($crate::player::domain::Numbering::$numbering));
                $crate::games::many::decode(source, domain, $code, count, spare)
            }

            #[cfg(feature = "alloc")]
            fn shape(&self, _: &mut $crate::game::shape::Scope) -> $crate::game::shape::Shape {
                let ($this, domain) =
                    (self, I::DOMAIN.signed_as($crate::player::domain::Numbering::$numbering));
                $crate::game::shape::Shape::Integer(domain, $crate::bits::codes::Code::name($code))
            }

            $crate::game::described!(|self, _| {
                let ($this, domain) =
                    (self, I::DOMAIN.signed_as($crate::player::domain::Numbering::$numbering));
                Ok(TypeJson::integer(I::DOMAIN, domain, $crate::bits::codes::Code::name($code)))
            });

            #[inline]
            fn ordinal(&self) -> Option<$crate::game::integer::Ordinal<I>> {
                let ($this, domain) =
                    (self, I::DOMAIN.signed_as($crate::player::domain::Numbering::$numbering));
                Some($crate::game::integer::Ordinal::new(domain, $crate::games::integer::is_uniform($code)))
            }
        }
    };
}

pub(super) use whole_type_game;

#[inline]
pub(crate) fn is_uniform(code: impl Code) -> bool {
    code.name() == Uniform.name() || code.name() == Fixed.name()
}

/// An integer in the full width of its type, in two's complement. It suits hashes and random identifiers.
///
/// As the code of a range it gives every number one width, as in [`bounded`](super::bounded).
#[derive(Clone, Copy, Debug, Default)]
pub struct Fixed;

whole_type_game!(Fixed, TwosComplement, Uniform, |_this| Uniform);

/// Elias gamma of `x + 1`: one bit for 0, three for 1 and 2, five up to 6. It suits numbers that are mostly tiny.
///
/// A signed number goes by zigzag first, and a `NonZero` one is coded without adding one. Answers that the
/// type's maximum forces are left out.
///
/// ```
/// use gamecodec::{Codec, games::Gamma};
///
/// assert_eq!(Codec::of(Gamma).to_vec(&4u32)?, [0b00101_000]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "N_e", alias = "Ng_e", alias = "ue")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Gamma;

impl Gamma {
    const CODE: ExpGolomb = ExpGolomb { order: 0 };
}

impl Code for Gamma {
    const IS_QUICK: bool = true;

    #[inline(always)]
    fn name(self) -> CodeName {
        Self::CODE.name()
    }

    #[inline(always)]
    fn put<W: Word>(self, out: &mut impl Put, index: W, max: W) {
        Self::CODE.put(out, index, max);
    }

    #[inline(always)]
    fn take<W: Word>(self, input: &mut impl Take, max: W) -> Result<W> {
        Self::CODE.take(input, max)
    }

    #[inline(always)]
    fn quick_codeword<W: Word>(self, index: W, max: W) -> Option<(u64, u32)> {
        Self::CODE.quick_codeword(index, max)
    }

    #[inline(always)]
    fn quick_parse<W: Word>(self, word: u64, max: W) -> Option<(u64, u32)> {
        Self::CODE.quick_parse(word, max)
    }
}

impl IntegerCode for Gamma {}

impl Bounded for Gamma {
    const SLOPE_AND_INTERCEPT: Option<(usize, usize)> = Some((2, 0));
}

whole_type_game!(Gamma, Zigzag, Gamma, |this| *this);

/// The integers in `bounds`, in truncated binary: of n values, each takes ⌊log₂ n⌋ bits or one more.
///
/// ```
/// use gamecodec::{Codec, games::range};
///
/// let die = Codec::of(range(1..=6u8));
/// assert_eq!((die.bit_len(&1)?, die.bit_len(&6)?), (2, 3));
/// assert_eq!(die.to_vec(&7).unwrap_err().to_string(), "7 is outside 1..=6");
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[inline]
pub fn range<I: Integer>(bounds: impl RangeBounds<I>) -> Range<I> {
    let number = |bound: Bound<&I>| bound.map(|bound| bound.to_number());
    Range::between(number(bounds.start_bound()), number(bounds.end_bound()))
}

/// The game that [`range`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Range<I, C = Uniform> {
    /// A range that earlier fields bound may turn out empty.
    pub(crate) domain: Option<Domain>,
    pub(crate) clamps: bool,
    pub(crate) code: C,
    pub(crate) of: PhantomData<fn(I) -> I>,
}

impl<I: Integer> Range<I> {
    /// The integers of the type that lie between the bounds.
    #[inline(always)]
    pub(crate) const fn between(start: Bound<Number>, end: Bound<Number>) -> Self {
        Self { domain: I::DOMAIN.within(start, end), clamps: false, code: Uniform, of: PhantomData }
    }

    /// Spells the distance from the range's start in another code, to favour low values.
    ///
    /// ```
    /// use gamecodec::{Codec, games::{Gamma, range}};
    ///
    /// assert_eq!(Codec::of(range(1900..=9999u16).coded(Gamma)).bit_len(&1900)?, 1);
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    #[inline(always)]
    pub const fn coded<C: IntegerCode>(self, code: C) -> Range<I, C> {
        Range { domain: self.domain, clamps: self.clamps, code, of: PhantomData }
    }

    /// How many bits the last index has.
    pub(crate) const fn width(&self) -> u32 {
        match self.domain {
            Some(domain) => u128::BITS - domain.last_index().leading_zeros(),
            None => 0,
        }
    }
}

impl<I: Integer, C: IntegerCode> Range<I, C> {
    /// Encodes a number outside the range as the nearest one inside it. The bits and the fingerprint stay the same.
    ///
    /// ```
    /// use gamecodec::{Codec, games::range};
    ///
    /// let health = Codec::of(range(0..=100u8).clamped());
    /// assert_eq!(health.from_slice::<u8>(&health.to_vec(&104)?)?, 100);
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    #[doc(alias = "clamp", alias = "saturating")]
    #[must_use]
    #[inline(always)]
    pub const fn clamped(self) -> Self {
        Self { clamps: true, ..self }
    }
}

/// The integer of `domain` that is nearest to `value`.
#[inline]
pub(super) fn clamp<I: Integer>(value: I, domain: Domain, sink: &mut impl Sink) -> Result<I> {
    // Advice would drop the clamp, or narrow what it pulls values into. It gives none for a type that it does not know.
    sink.notify(Event::FieldType("clamped"))?;
    let nearest = domain.nearest(value.to_number());
    crate::game::loss::note_loss(sink, || nearest != value.to_number());
    I::from_word(I::Word::truncate(nearest.bits()))
}

#[cold]
pub(crate) fn empty_range(kind: ErrorKind) -> Error {
    Error::fixed(kind, "the range is empty")
}

impl<I: Integer, C: IntegerCode> Game<I> for Range<I, C> {
    const MAX_BITS: Option<usize> = max_bits::<C>(I::BITS);

    #[inline(always)]
    fn encode<S: Sink>(&self, value: &I, sink: &mut S) -> Result<()> {
        let Some(domain) = self.domain else { return Err(empty_range(ErrorKind::OutOfDomain)) };
        let value = if self.clamps { clamp(*value, domain, sink)? } else { *value };
        integer::encode(sink, domain, self.code, value)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<I> {
        let Some(domain) = self.domain else { return Err(empty_range(ErrorKind::Invalid)) };
        integer::decode(source, domain, self.code)
    }

    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<I> {
        let Some(domain) = self.domain else { return Err(empty_range(ErrorKind::Invalid)) };
        integer::decode_in(Unchecked, source, domain, self.code)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, _: &mut Scope) -> Shape {
        self.domain
            .map_or(Shape::Split(alloc::vec::Vec::new()), |domain| Shape::Integer(domain, self.code.name()))
    }

    crate::game::described!(|self, _| {
        Ok(TypeJson::integer(
            I::DOMAIN,
            self.domain.ok_or_else(|| empty_range(ErrorKind::Unsupported))?,
            self.code.name(),
        )
        .with_if(self.clamps, "clamp", true))
    });

    #[inline]
    fn ordinal(&self) -> Option<Ordinal<I>> {
        Some(Ordinal { clamps: self.clamps, ..Ordinal::new(self.domain?, is_uniform(self.code)) })
    }
}
