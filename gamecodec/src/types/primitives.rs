//! Booleans, numbers, chars, arrays and references.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::{mem::needs_drop, num::NonZero};

use crate::bits::codes::{Code, Magnitude, Uniform};
use crate::bits::{Bulk, Word};
use crate::error::{ErrorKind, Result};
use crate::game::hooks::NumberLeaf;
use crate::game::integer::{self, Integer, Ordinal, Primitive};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, GameCodec, Plain, Sink, Source, bound};
use crate::games::array::{decode_array, encode_array};
use crate::games::{Text, array, list, text, undecodable};
use crate::player::domain::{Domain, Numbering};
use crate::player::leaf::{self, EndCheck, Question};

/// Implements a type that is one leaf.
macro_rules! leaves {
    ($($type:ty, $max_bits:expr, $shape:expr, $bulk:expr, $number:expr, |$value:ident, $sink:ident| $encode:expr, |$source:ident, $leaf:pat_param| $decode:expr $(, $ordinal:ident)?;)*) => {$(
        impl GameCodec for $type {
            const MAX_BITS: Option<usize> = Some($max_bits);
            const FLOATS: usize = matches!(stringify!($type).as_bytes(), b"f32") as usize;

            #[inline]
            fn encode<S: Sink>(&self, $sink: &mut S) -> Result<()> {
                let $value = *self;
                $encode
            }

            #[inline]
            fn decode<S: Source>($source: &mut S) -> Result<Self> {
                let $leaf = leaf::Checked;
                $decode
            }

            #[inline]
            fn decode_deferred<S: Source>($source: &mut S) -> Result<Self> {
                let $leaf = leaf::Unchecked;
                $decode
            }

            #[cfg(feature = "alloc")]
            #[inline]
            fn shape(_: &mut Scope) -> Shape {
                $shape
            }

            crate::game::keyed!();
            crate::game::described!(|_| Ok(match $shape {
                Shape::Integer(own, code) => TypeJson::integer(own.signed_as(Numbering::Ascending), own, code),
                _ => TypeJson::new(stringify!($type)),
            }));

            #[inline(always)]
            fn bulk() -> Option<Bulk<Self>> {
                $bulk
            }

            #[inline(always)]
            fn number() -> Option<NumberLeaf<Self>> {
                $number
            }

            $(
                #[inline]
                fn ordinal() -> Option<Ordinal<Self>> {
                    Some($ordinal())
                }

                #[inline]
                fn borrowed_ordinal<'a>() -> Option<Ordinal<&'a Self>> {
                    Some($ordinal::<Self>().of(|value: &&Self| value.to_number(), |_| Err(ErrorKind::Invalid.into())))
                }
            )?
        }
    )*};
}

#[inline(always)]
fn number<T>(
    question: Question,
    to_index: fn(&T) -> u64,
    from_index: fn(u64) -> Result<T>,
) -> Option<NumberLeaf<T>> {
    Some(NumberLeaf { question, to_index, from_index })
}

#[inline(always)]
fn integer_leaf<I: Integer>(code: impl Code) -> Option<NumberLeaf<I>> {
    number(
        Question::Integer(domain::<I>(), code.name()),
        |value: &I| const { domain::<I>() }.index_of_word(value.to_word()).low_u64(),
        |index| I::from_word(const { domain::<I>() }.word_at(index.into())),
    )
    .filter(|_| I::BITS <= 64)
}

leaves! {
    bool, 1, Shape::Bit, Bulk::<Self>::SCALAR,
        number(Question::Bit, |&value| value.into(), |index| Ok(index == 1)),
        |value, sink| sink.answer(value), |source, mode| Ok(mode.decode(source, Question::Bit, Uniform, 1_u64)? == 1);
    char, 23, Shape::Char, None, None, |value, sink| text::encode_char(value, sink), |source, _| text::decode_char(source);
    f32, 32, Shape::F32, Bulk::<Self>::SCALAR,
        number(Question::F32, |value| value.to_bits().into(), |index| Ok(Self::from_bits(index as u32))),
        |value, sink| leaf::encode(sink, Question::F32, Uniform, u64::from(value.to_bits()), u32::MAX.into()),
        |source, mode| Ok(Self::from_bits(mode.decode(source, Question::F32, Uniform, u64::from(u32::MAX))? as u32));
    f64, 64, Shape::F64, Bulk::<Self>::SCALAR,
        number(Question::F64, |value| value.to_bits(), |index| Ok(Self::from_bits(index))),
        |value, sink| leaf::encode(sink, Question::F64, Uniform, value.to_bits(), u64::MAX),
        |source, mode| mode.decode(source, Question::F64, Uniform, u64::MAX).map(Self::from_bits);
}

/// A byte is its 8 bits. A wider integer goes by its magnitude, after zigzag if it is signed.
#[inline(always)]
const fn domain<I: Integer>() -> Domain {
    I::DOMAIN.signed_as(if I::BITS == 8 { Numbering::TwosComplement } else { Numbering::Zigzag })
}

#[inline]
fn ordinal<I: Integer>() -> Ordinal<I> {
    Ordinal::new(domain::<I>(), I::BITS == 8)
}

macro_rules! integers {
    ($code:expr, $header:expr; $($type:ty => $bulk:expr),*) => {
        leaves! {$(
            $type, $header,
            Shape::Integer(domain::<Self>(), $code.name()),
            $bulk,
            integer_leaf($code),
            |value, sink| integer::encode(sink, const { domain::<Self>() }, $code, value),
            |source, mode| integer::decode_in(mode, source, const { domain::<Self>() }, $code),
            ordinal;
        )*}
    };
}

integers!(Uniform, 8; u8 => Bulk::<Self>::SCALAR, i8 => Bulk::<Self>::SCALAR, NonZero<u8> => None, NonZero<i8> => None);

macro_rules! wide_integers {
    ($($type:ty => $bulk:expr),*) => {
        integers!(
            Magnitude { skips_zero: Self::IS_NONZERO },
            (<Self as Primitive>::BITS.ilog2() + <Self as Primitive>::BITS - 1) as usize;
            $($type => $bulk, NonZero<$type> => None),*
        );
    };
}

wide_integers!(
    u16 => Bulk::<Self>::SCALAR, u32 => Bulk::<Self>::SCALAR, u64 => None, u128 => None, usize => None,
    i16 => Bulk::<Self>::SCALAR, i32 => Bulk::<Self>::SCALAR, i64 => None, i128 => None, isize => None
);

impl<T: GameCodec, const N: usize> GameCodec for [T; N] {
    const MAX_BITS: Option<usize> = bound::times(N, T::MAX_BITS);
    const FLOATS: usize = N.saturating_mul(T::FLOATS);

    #[inline]
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        encode_array(&Plain, Self::bulk(), self, sink)
    }

    #[inline]
    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        decode_array(leaf::Checked, &Plain, Self::bulk(), source)
    }

    #[inline]
    fn decode_into<S: Source>(items: &mut Self, source: &mut S) -> Result<()> {
        // A large array is not built on the stack, and another that owns nothing may move in bulk.
        if const { needs_drop::<T>() || size_of::<Self>() > 4096 } {
            array(Plain).decode_into(items, source)
        } else {
            Self::decode(source).map(|new| *items = new)
        }
    }

    #[inline]
    fn decode_deferred<S: Source>(source: &mut S) -> Result<Self> {
        decode_array(leaf::Unchecked, &Plain, Self::bulk(), source)
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn shape(scope: &mut Scope) -> Shape {
        Game::<Self>::shape(&array(Plain), scope)
    }

    crate::game::keyed!();
    crate::game::described!(|describer| Game::<Self>::describe_type(&array(Plain), describer));

    #[inline(always)]
    fn bulk() -> Option<Bulk<Self>> {
        Bulk::array(T::bulk())
    }

    #[cfg(feature = "alloc")]
    fn decode_boxed<S: Source>(source: &mut S) -> Result<Box<Self>> {
        array(Plain).decode_boxed(source)
    }
}

macro_rules! unsized_types {
    ($([$($generics:tt)*] $type:ty => $game:expr;)*) => {$(
        impl<$($generics)*> GameCodec for $type {
            #[inline]
            fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
                $game.encode(&self, sink)
            }

            #[cfg(feature = "alloc")]
            #[inline]
            fn shape(scope: &mut Scope) -> Shape {
                Game::<&Self>::shape(&$game, scope)
            }

            crate::game::keyed!();
            crate::game::described!(|describer| Game::<&Self>::describe_type(&$game, describer));
        }
    )*};
}

unsized_types! {
    [] str => Text;
    [T: GameCodec] [T] => list(Plain);
}

macro_rules! references {
    ($($reference:ty $(, $ordinal:ident)?;)*) => {$(
        impl<T: GameCodec + ?Sized> GameCodec for $reference {
            #[inline(always)]
            fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
                (**self).encode(sink)
            }

            fn decode<S: Source>(source: &mut S) -> Result<Self> {
                undecodable(source.input())
            }

            #[cfg(feature = "alloc")]
            #[inline]
            fn shape(scope: &mut Scope) -> Shape {
                T::shape(scope)
            }

            crate::game::keyed!();
            crate::game::described!(|describer| T::describe_type(describer));

            $(
                #[inline]
                fn ordinal() -> Option<Ordinal<Self>> {
                    T::$ordinal()
                }
            )?
        }
    )*};
}

references! {
    &T, borrowed_ordinal;
    &mut T;
}
