//! The default game of each standard and third-party type.

#[doc(hidden)]
pub(crate) mod amount;
#[doc(hidden)]
pub(crate) mod collection;
pub(crate) mod context;
#[cfg(feature = "alloc")]
mod heap;
#[cfg(feature = "std")]
mod locks;
mod net;
#[doc(hidden)]
pub(crate) mod newtype;
#[doc(hidden)]
pub(crate) mod numbers;
mod ops;
#[cfg(feature = "std")]
pub(crate) mod os;
mod primitives;
#[doc(hidden)]
pub(crate) mod reach;
pub(crate) mod third_party;
pub(crate) mod time;
mod tuples;
pub(crate) mod wrappers;

/// The first of some blocks.
#[cfg(feature = "description")]
macro_rules! first {
    ($first:block $($rest:block)*) => {
        $first
    };
}

/// Gives a type the default game `$game`. One that only wraps a number may be described as that.
macro_rules! default_game {
    ($($(#[$cfg:meta])* [$($generics:tt)*] $type:ty => $game:expr $(, max_bits = $max_bits:expr)? $(, described as $as_type:ty = $described:expr)?;)*) => {$(
        $(#[$cfg])*
        impl<$($generics)*> $crate::game::GameCodec for $type {
            $(const MAX_BITS: Option<usize> = $max_bits;)?

            #[inline]
            fn encode<S: $crate::game::Sink>(&self, sink: &mut S) -> $crate::error::Result<()> {
                $crate::game::Game::<Self>::encode(&$game, self, sink)
            }

            #[inline]
            fn decode<S: $crate::game::Source>(source: &mut S) -> $crate::error::Result<Self> {
                $crate::game::Game::<Self>::decode(&$game, source)
            }

            #[inline]
            fn decode_into<S: $crate::game::Source>(value: &mut Self, source: &mut S) -> $crate::error::Result<()> {
                $crate::game::Game::<Self>::decode_into(&$game, value, source)
            }

            #[inline]
            fn decode_deferred<S: $crate::game::Source>(source: &mut S) -> $crate::error::Result<Self> {
                $crate::game::Game::<Self>::decode_deferred(&$game, source)
            }

            #[inline]
            fn swap_spare(value: &mut Option<Self>) {
                $crate::game::Game::<Self>::swap_spare(&$game, value);
            }

            #[inline]
            fn is_string() -> bool {
                $crate::game::Game::<Self>::is_string(&$game)
            }

            #[cfg(feature = "alloc")]
            #[inline]
            fn shape(scope: &mut $crate::game::shape::Scope) -> $crate::game::shape::Shape {
                $crate::game::Game::<Self>::shape(&$game, scope)
            }

            $crate::game::keyed!();
            $crate::game::described!(|describer| {
                $crate::types::first!($({ $crate::game::Game::<$as_type>::describe_type(&$described, describer) })? {
                    $crate::game::Game::<Self>::describe_type(&$game, describer)
                })
            });
        }
    )*};
}

/// The scope for the parts of a type with these generics. One with none gives its parts their meaning itself.
#[cfg(feature = "alloc")]
macro_rules! scope_of_parts {
    ([] $scope:ident) => {
        &mut $crate::game::shape::Scope::default()
    };
    ([$($generics:tt)+] $scope:ident) => {
        $scope
    };
}

/// Gives a type the default game of `$wire`. `$to` makes anything with the same code from a reference, and
/// `$from` makes the type from a `$wire`. Both may use `?`. A type needs a `$meaning` if another has its shape.
/// The methods after `described` amend the description of `$wire`.
macro_rules! default_game_of {
    ($($(#[$cfg:meta])* [$($generics:tt)*] $type:ty as $wire:ty: |$value:pat_param| $to:expr, |$decoded:pat_param| $from:expr $(, meaning = $meaning:literal)? $(, described $(.$method:ident($($argument:expr),*))+)?;)*) => {$(
        $(#[$cfg])*
        impl<$($generics)*> $crate::game::GameCodec for $type {
            const MAX_BITS: Option<usize> = <$wire as $crate::game::GameCodec>::MAX_BITS;

            #[inline]
            fn encode<S: $crate::game::Sink>(&self, sink: &mut S) -> $crate::error::Result<()> {
                let $value = self;
                $crate::game::GameCodec::encode(&$to, sink)
            }

            #[inline]
            fn decode<S: $crate::game::Source>(source: &mut S) -> $crate::error::Result<Self> {
                let $decoded = <$wire as $crate::game::GameCodec>::decode(source)?;
                Ok($from)
            }

            #[cfg(feature = "alloc")]
            #[inline]
            fn shape(_scope: &mut $crate::game::shape::Scope) -> $crate::game::shape::Shape {
                let shape = <$wire as $crate::game::GameCodec>::shape($crate::types::scope_of_parts!([$($generics)*] _scope));
                $(let shape = _scope.meaning($meaning, shape);)?
                shape
            }

            $crate::game::keyed!();
            $crate::game::described!(|describer| {
                <$wire as $crate::game::GameCodec>::describe_type(describer)$(.map(|json| json$(.$method($($argument),*))+))?
            });
        }
    )*};
}

/// Gives an enum whose variants have at most one field the game that the derive would.
macro_rules! default_enum_game {
    ($([$($generics:tt)*] $type:ty $(as $meaning:literal)? { $($index:literal $variant:ident $(($field:ident: $field_type:ty))?),* })*) => {$(
        impl<$($generics)*> $crate::game::GameCodec for $type {
            const MAX_BITS: Option<usize> = $crate::game::bound::choice(&[$(
                $crate::game::bound::sum(&[$(<$field_type as $crate::game::GameCodec>::MAX_BITS)?])
            ),*]);

            #[inline]
            fn encode<S: $crate::game::Sink>(&self, sink: &mut S) -> $crate::error::Result<()> {
                const NAMES: &[&str] = &[$(stringify!($variant)),*];
                match self {$(
                    Self::$variant $(($field))? => {
                        sink.variant($index, NAMES)?;
                        $(sink.within($crate::types::variant($index, NAMES), |sink| {
                            <$field_type as $crate::game::GameCodec>::encode($field, sink)
                        })?;)?
                    }
                )*}
                Ok(())
            }

            #[inline]
            fn decode<S: $crate::game::Source>(source: &mut S) -> $crate::error::Result<Self> {
                const NAMES: &[&str] = &[$(stringify!($variant)),*];
                match source.variant(NAMES)? {
                    $($index => Ok(Self::$variant $((source.within(
                        $crate::types::variant($index, NAMES),
                        <$field_type as $crate::game::GameCodec>::decode,
                    )?))?),)*
                    _ => Err($crate::error::ErrorKind::Invalid.into()),
                }
            }

            #[cfg(feature = "alloc")]
            #[inline]
            fn shape(_scope: &mut $crate::game::shape::Scope) -> $crate::game::shape::Shape {
                use $crate::game::shape::{Part, Shape};
                let _scope = $crate::types::scope_of_parts!([$($generics)*] _scope);
                Shape::Split(alloc::vec![$({
                    let _shape = Shape::Single;
                    $(let _shape = <$field_type as $crate::game::GameCodec>::shape(_scope);)?
                    Part::new(stringify!($variant), _shape)
                }),*])
            }

            $crate::game::keyed!();
            $crate::game::described!(|_describer| {
                let variants = [$(describe::variant("", stringify!($variant), || {
                    $crate::types::first!($({ <$field_type as $crate::game::GameCodec>::describe_type(_describer) })? { Ok(TypeJson::default()) })
                })?),*];
                Ok(TypeJson::new("enum").with_parts("variants", variants)$(.with_meaning($meaning))?)
            });
        }
    )*};
}

/// Gives a type the game of a struct whose fields `$get` reads and `$game` plays. `$build` may use `?`.
/// `$note` is `meaning` or `ambiguous`, the method of `Scope` that is given `$text`.
#[cfg(any(feature = "chrono", feature = "jiff", feature = "rust_decimal"))]
macro_rules! record {
    ($type:ty: $owner:literal $(as $meaning:literal)?, max_bits = $max_bits:expr, $($note:ident = $text:literal,)? |$value:ident| {
        $($index:literal $field:ident: $field_type:ty = $get:expr => $game:expr,)*
    } => $build:expr) => {
        impl $crate::game::GameCodec for $type {
            const MAX_BITS: Option<usize> = $max_bits;

            #[inline]
            fn encode<S: $crate::game::Sink>(&self, sink: &mut S) -> $crate::error::Result<()> {
                let $value = self;
                $(sink.within($crate::place::Place::Field { owner: $owner, name: stringify!($field), index: $index }, |sink| {
                    $crate::game::Game::<$field_type>::encode(&$game, &$get, sink)
                })?;)*
                Ok(())
            }

            #[inline]
            fn decode<S: $crate::game::Source>(source: &mut S) -> $crate::error::Result<Self> {
                $(let $field = source.within($crate::place::Place::Field { owner: $owner, name: stringify!($field), index: $index }, |source| {
                    $crate::game::Game::<$field_type>::decode(&$game, source)
                })?;)*
                Ok($build)
            }

            #[cfg(feature = "alloc")]
            #[inline]
            fn shape(_scope: &mut $crate::game::shape::Scope) -> $crate::game::shape::Shape {
                use $crate::game::shape::{Part, Shape};
                let parts = $crate::types::scope_of_parts!([] _scope);
                let shape = Shape::Product(alloc::vec![$(
                    Part::new(stringify!($field), $crate::game::Game::<$field_type>::shape(&$game, parts))
                ),*]);
                $(let shape = _scope.$note($text, shape);)?
                shape
            }

            $crate::game::keyed!();
            $crate::game::described!(|describer| {
                let fields = [$(describe::field($owner, stringify!($field), || {
                    $crate::game::Game::<$field_type>::describe_type(&$game, describer)
                })?),*];
                Ok(TypeJson::new("struct").with("owner", $owner)$(.with_meaning($meaning))?.with_parts("fields", fields))
            });
        }
    };
}

#[cfg(feature = "description")]
pub(crate) use first;
#[cfg(any(feature = "chrono", feature = "jiff", feature = "rust_decimal"))]
use record;
#[cfg(feature = "alloc")]
pub(crate) use scope_of_parts;
pub(crate) use {default_enum_game, default_game, default_game_of};

#[inline(always)]
const fn variant(index: usize, names: &[&'static str]) -> crate::place::Place {
    crate::place::Place::Variant { owner: "", name: names[index], index: index as u32 }
}
