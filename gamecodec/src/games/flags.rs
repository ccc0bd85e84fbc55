//! The game of a `bitflags` type.

use bitflags::Flags;

use super::masked::Masked;
use crate::error::Result;
use crate::game::integer::{Integer, Primitive};
#[cfg(feature = "alloc")]
use crate::game::shape::{EXTENSIBLE, Part, Scope, Shape};
use crate::game::{Game, Sink, Source};

/// One bit for each bit that a `bitflags` type defines, the highest first. Any other bit is an error.
///
/// Name it on a field whose type is another crate's. For a type of your own, see
/// [`impl_flags!`](crate::impl_flags).
///
/// ```
/// use gamecodec::{Codec, games::KnownFlags};
///
/// bitflags::bitflags! {
///     struct Keys: u32 { const JUMP = 1; const FIRE = 1 << 8; const DUCK = 1 << 20; }
/// }
///
/// assert_eq!(Codec::of(KnownFlags).to_vec(&(Keys::DUCK | Keys::JUMP))?, [0b101_00000]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct KnownFlags;

/// The bits of `flags`, without the copies of a sign.
#[inline(always)]
fn bits_of<F: Flags<Bits: Integer>>(flags: &F) -> u128 {
    flags.bits().to_word().into() & u128::MAX >> (128 - <F::Bits as Primitive>::BITS)
}

impl<F: Flags<Bits: Integer>> Game<F> for KnownFlags {
    const MAX_BITS: Option<usize> = Some(<F::Bits as Primitive>::BITS as usize);

    #[inline]
    fn encode<S: Sink>(&self, flags: &F, sink: &mut S) -> Result<()> {
        Masked(bits_of(&F::all())).encode(&bits_of(flags), sink)
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<F> {
        let bits = Masked(bits_of(&F::all())).decode(source)?;
        F::Bits::from_word(crate::bits::Word::truncate(bits)).map(F::from_bits_retain)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        let mask = bits_of(&F::all());
        let names = scope.has_meanings().then(names_of_bits::<F>);
        let parts = [super::masked::packed_game(mask).shape(scope)].into_iter().chain(names);
        Shape::custom("flags", [alloc::format!("{mask:#x}")], parts)
    }

    crate::game::described!(|self, _| {
        let names = F::FLAGS.iter().filter(|flag| !flag.name().is_empty());
        let names = names
            .map(|flag| TypeJson::default().with("name", flag.name()).with("bits", bits_of(flag.value())));
        Ok(TypeJson::new("flags").with("mask", bits_of(&F::all())).with_parts("flags", names))
    });
}

/// Names each bit after the narrowest flag that has it, so that aliases and unions do not count. Each name is an
/// addition, since a type that allows unnamed bits may name one later.
#[cfg(feature = "alloc")]
fn names_of_bits<F: Flags<Bits: Integer>>() -> Shape {
    let named = |bit: u32| {
        let flags =
            F::FLAGS.iter().filter(|flag| !flag.name().is_empty() && bits_of(flag.value()) >> bit & 1 == 1);
        let flag = flags.min_by_key(|flag| bits_of(flag.value()).count_ones())?;
        Some((alloc::format!("0.{bit}"), Part::new(flag.name(), Shape::Single)))
    };
    let (keys, parts): (alloc::vec::Vec<_>, _) = (0..u128::BITS).filter_map(named).unzip();
    Shape::custom(EXTENSIBLE, ["flags".into()].into_iter().chain(keys), [Shape::Split(parts)])
}

/// Implements [`GameCodec`](crate::GameCodec) for types made by `bitflags!`, with the game
/// [`KnownFlags`](crate::games::KnownFlags).
///
/// ```
/// use gamecodec::GameCodec;
///
/// bitflags::bitflags! {
///     struct Keys: u32 { const JUMP = 1; const FIRE = 1 << 8; const DUCK = 1 << 20; }
/// }
/// gamecodec::impl_flags!(Keys);
///
/// assert_eq!(Keys::MAX_BITS, Some(3));
/// ```
#[macro_export]
macro_rules! impl_flags {
    ($($flags:ty),+ $(,)?) => {$(
        impl $crate::GameCodec for $flags {
            const MAX_BITS: ::core::option::Option<::core::primitive::usize> =
                ::core::option::Option::Some(<$flags>::all().bits().count_ones() as ::core::primitive::usize);

            #[inline]
            fn encode<__S: $crate::Sink>(&self, sink: &mut __S) -> $crate::Result<()> {
                $crate::Game::encode(&$crate::games::KnownFlags, self, sink)
            }

            #[inline]
            fn decode<__S: $crate::Source>(source: &mut __S) -> $crate::Result<Self> {
                $crate::Game::decode(&$crate::games::KnownFlags, source)
            }

            $crate::__private::if_description! {
                fn describe_type(
                    describer: &mut $crate::__private::describe::Describer,
                ) -> $crate::Result<$crate::__private::describe::TypeJson> {
                    $crate::Game::<Self>::describe_type(&$crate::games::KnownFlags, describer)
                }
            }

            $crate::__private::if_key! {
                fn key_codec() -> impl $crate::__private::key::KeyCodec<Self> {
                    $crate::__private::key::flags()
                }
            }

            $crate::__private::if_alloc! {
                fn shape(scope: &mut $crate::shape::Scope) -> $crate::Shape {
                    $crate::Game::<Self>::shape(&$crate::games::KnownFlags, scope)
                }
            }
        }
    )+};
}
