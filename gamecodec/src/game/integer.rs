//! The primitive integers, and the one leaf that every game for them plays.

use core::num::NonZero;

use crate::bits::Word;
use crate::bits::codes::Code;
use crate::error::{Error, ErrorKind, Result};
use crate::player::domain::{Domain, Number};
use crate::player::leaf::{self, Checked, EndCheck, Question};
use crate::player::traits::{SinkImpl, SourceImpl};

/// A primitive integer type, or the `NonZero` of one. The trait is sealed.
#[diagnostic::on_unimplemented(message = "this game is for primitive integers, and `{Self}` is not one")]
pub trait Integer: Primitive {}

pub trait Primitive: Copy + Ord + 'static {
    type Word: Word;

    /// The width on the wire, which for `usize` and `isize` is 64 on every target.
    const BITS: u32;
    const IS_NONZERO: bool;
    /// Every value, in ascending order.
    const DOMAIN: Domain;

    /// Extends the sign.
    fn to_word(self) -> Self::Word;

    /// The inverse of `to_word`, for a word in `DOMAIN`. It fails only for a `usize` too wide for the target.
    fn from_word(word: Self::Word) -> Result<Self>;

    fn to_number(self) -> Number;
}

#[cold]
fn too_wide() -> Error {
    Error::fixed(ErrorKind::Limit, "the number does not fit this target's integer type")
}

macro_rules! integers {
    ($($integer:ident as $wire:ident in $word:ident),*) => {$(
        impl Integer for $integer {}

        impl Primitive for $integer {
            type Word = $word;

            const BITS: u32 = $wire::BITS;
            const IS_NONZERO: bool = false;
            const DOMAIN: Domain = Domain::of_type($wire::BITS, $wire::MIN != 0, false);

            #[inline(always)]
            fn to_word(self) -> $word {
                self as $word
            }

            #[inline(always)]
            fn from_word(word: $word) -> Result<Self> {
                Self::try_from(word as $wire).map_err(|_| too_wide())
            }

            #[inline(always)]
            fn to_number(self) -> Number {
                Number::new($wire::MIN != 0 && (self as i128) < 0, self as u128)
            }
        }

        impl Integer for NonZero<$integer> {}

        impl Primitive for NonZero<$integer> {
            type Word = $word;

            const BITS: u32 = $wire::BITS;
            const IS_NONZERO: bool = true;
            const DOMAIN: Domain = Domain::of_type($wire::BITS, $wire::MIN != 0, true);

            #[inline(always)]
            fn to_word(self) -> $word {
                self.get().to_word()
            }

            #[inline(always)]
            fn from_word(word: $word) -> Result<Self> {
                Self::new($integer::from_word(word)?).ok_or_else(too_wide)
            }

            #[inline(always)]
            fn to_number(self) -> Number {
                self.get().to_number()
            }
        }
    )*};
}

integers!(
    u8 as u8 in u64, u16 as u16 in u64, u32 as u32 in u64, u64 as u64 in u64, u128 as u128 in u128,
    i8 as i8 in u64, i16 as i16 in u64, i32 as i32 in u64, i64 as i64 in u64, i128 as i128 in u128,
    usize as u64 in u64, isize as i64 in u64
);

/// Plays `value` as its index in `domain`, which lies within its type.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode<I: Integer>(
    sink: &mut impl SinkImpl,
    domain: Domain,
    code: impl Code,
    value: I,
) -> Result<()> {
    let (index, last) = (domain.index_of_word(value.to_word()), I::Word::truncate(domain.last_index()));
    // The compiler cannot see for itself that no value is outside a domain as large as its type.
    if index > last && domain.last_index() < I::DOMAIN.last_index() {
        return Err(outside(value.to_number(), domain.min(), domain.max()));
    }
    encode_index(sink, domain, code, index)
}

/// Plays an index that is known to lie in `domain`.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode_index<W: Word>(
    sink: &mut impl SinkImpl,
    domain: Domain,
    code: impl Code,
    index: W,
) -> Result<()> {
    let last = W::truncate(domain.last_index());
    if code.run(last) > W::ZERO {
        sink.budget().spend_run(code.run(index).into())?;
    }
    leaf::encode(sink, Question::Integer(domain, code.name()), code, index, last)
}

/// The mirror of [`encode`].
#[inline(always)]
pub(crate) fn decode<I: Integer>(source: &mut impl SourceImpl, domain: Domain, code: impl Code) -> Result<I> {
    decode_in(Checked, source, domain, code)
}

#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn decode_in<I: Integer>(
    mode: impl EndCheck,
    source: &mut impl SourceImpl,
    domain: Domain,
    code: impl Code,
) -> Result<I> {
    let mut last = I::Word::truncate(domain.last_index());
    let question = Question::Integer(domain, code.name());
    if code.run(last) == I::Word::ZERO {
        return I::from_word(domain.word_at(mode.decode(source, question, code, last)?));
    }
    // Stopping at a run that the budget must refuse ends an endless stream of zeros.
    last = code.up_to_run(last, source.budget().refused_run().into());
    let index = leaf::decode(source, question, code, last)?;
    source.budget().spend_run(code.run(index).into())?;
    I::from_word(domain.word_at(index))
}

#[cold]
#[inline(never)]
pub(crate) fn outside(value: Number, min: Number, max: Number) -> Error {
    Error::new(ErrorKind::OutOfDomain, format_args!("{value} is outside {min}..={max}"))
}

/// Shows that a game plays a `T` as an integer of a domain.
pub struct Ordinal<T> {
    pub(crate) domain: Domain,
    /// Whether the game takes all of the domain to be as likely, or favours its start.
    pub(crate) is_uniform: bool,
    /// Whether the game takes a number outside the domain for the nearest one inside it.
    pub(crate) clamps: bool,
    /// Whether `T` is the integer itself, and so has its order.
    pub(crate) is_primitive: bool,
    pub(crate) to_number: fn(&T) -> Number,
    /// From the two's complement of a number in the domain.
    pub(crate) from_bits: fn(u128) -> Result<T>,
}

impl<T> Ordinal<T> {
    /// The same for another type that stands for the integer.
    #[inline]
    pub(crate) fn of<U>(self, to_number: fn(&U) -> Number, from_bits: fn(u128) -> Result<U>) -> Ordinal<U> {
        Ordinal {
            domain: self.domain,
            is_uniform: self.is_uniform,
            clamps: self.clamps,
            is_primitive: false,
            to_number,
            from_bits,
        }
    }
}

impl<I: Integer> Ordinal<I> {
    #[inline]
    pub(crate) fn new(domain: Domain, is_uniform: bool) -> Self {
        Self {
            domain,
            is_uniform,
            clamps: false,
            is_primitive: true,
            to_number: |value| value.to_number(),
            from_bits: |bits| I::from_word(I::Word::truncate(bits)),
        }
    }
}
