//! What a game is.

pub(crate) mod bound;
#[cfg(feature = "description")]
pub(crate) mod describe;
mod floats;
pub(crate) mod hooks;
pub(crate) mod integer;
pub mod iso;
#[cfg(feature = "alloc")]
pub(crate) mod key;
pub(crate) mod loss;
#[cfg(feature = "key")]
pub(crate) mod ordered;
#[cfg(feature = "alloc")]
pub(crate) mod replay;
#[cfg(feature = "alloc")]
pub mod shape;
#[cfg(feature = "alloc")]
pub(crate) mod walk;

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use self::hooks::NumberLeaf;
use self::integer::Ordinal;
#[cfg(feature = "alloc")]
use self::shape::{Scope, Shape};
use crate::bits::{Bulk, Take};
use crate::error::Result;
pub use crate::player::traits::{Sink, Source};

/// The hook `describe_type` of a [`Game`], or without `self` of a [`GameCodec`].
macro_rules! described {
    (|$this:ident, $describer:pat_param| $json:expr) => {
        $crate::game::described!(@ [&$this,] $describer, $json);
    };
    (|$describer:pat_param| $json:expr) => {
        $crate::game::described!(@ [] $describer, $json);
    };
    (@ [$($receiver:tt)*] $describer:pat_param, $json:expr) => {
        #[cfg(feature = "description")]
        #[doc(hidden)]
        fn describe_type(
            $($receiver)*
            $describer: &mut $crate::game::describe::Describer,
        ) -> $crate::error::Result<$crate::game::describe::TypeJson> {
            #[allow(unused_imports)]
            use $crate::game::describe::{self, TypeJson};
            $json
        }
    };
}

/// The hook `key_codec` of a standard or third-party type. It refuses the type unless the module `key` lists it.
macro_rules! keyed {
    () => {
        #[cfg(feature = "key")]
        #[inline]
        fn key_codec() -> impl $crate::game::ordered::KeyCodec<Self> {
            #[allow(unused_imports)]
            use $crate::game::ordered::OrUnordered;
            $crate::game::ordered::IfStandard::<Self>::gamecodec_key()
        }
    };
}

pub(crate) use {described, keyed};

/// A scheme of questions that tells apart the values of `T`.
///
/// [`games`](crate::games) has the ready-made ones and the combinators. To write one by hand, make
/// `decode` ask the same questions as `encode`, in the same order:
///
/// ```
/// use gamecodec::{Codec, Game, Result, Sink, Source};
///
/// /// Asks first whether the number is zero.
/// struct OftenZero;
///
/// impl Game<u8> for OftenZero {
///     const MAX_BITS: Option<usize> = Some(9);
///
///     fn encode<S: Sink>(&self, value: &u8, sink: &mut S) -> Result<()> {
///         sink.answer(*value == 0)?;
///         if *value == 0 { Ok(()) } else { gamecodec::games::range(1..=255).encode(value, sink) }
///     }
///
///     fn decode<S: Source>(&self, source: &mut S) -> Result<u8> {
///         if source.answer()? { Ok(0) } else { gamecodec::games::range(1..=255).decode(source) }
///     }
/// }
///
/// assert_eq!(Codec::of(OftenZero).bit_len(&0)?, 1);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a game for `{T}`",
    label = "expected a `Game<{T}>`",
    note = "a game plays the whole field: for an `Option` write `optional(game)`, for an array `array(game)`, and for a list `each(with = game)`",
    note = "the module `gamecodec::games` lists the games and the types that each one plays"
)]
pub trait Game<T> {
    /// A bound on the length of any code, if the game's type tells one.
    const MAX_BITS: Option<usize> = None;

    /// Answers the game's questions about `value`.
    ///
    /// # Errors
    /// [`OutOfDomain`](crate::ErrorKind::OutOfDomain) if the game has no code for the value, or the
    /// sink's error.
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()>;

    /// Asks the game's questions until one value is left.
    ///
    /// # Errors
    /// The source's error, or [`Invalid`](crate::ErrorKind::Invalid) if the answers leave no value.
    fn decode<S: Source>(&self, source: &mut S) -> Result<T>;

    /// As [`decode`](Self::decode), over an old value. Override it to reuse the memory that `value` owns.
    ///
    /// # Errors
    /// As for `decode`. Parts of `value` may have been replaced.
    #[inline]
    fn decode_into<S: Source>(&self, value: &mut T, source: &mut S) -> Result<()> {
        self.decode(source).map(|new| *value = new)
    }

    /// Describes the game as data, for pictures and fingerprints.
    #[cfg(feature = "alloc")]
    fn shape(&self, _scope: &mut Scope) -> Shape {
        Shape::Opaque
    }

    // `hooks.rs` explains the hidden items.

    described!(|self, _| Err(describe::undescribable::<Self>()));

    #[doc(hidden)]
    #[inline(always)]
    fn entry_size(&self) -> Option<usize> {
        None
    }

    #[doc(hidden)]
    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<T> {
        let value = self.decode(source);
        source.input().fence();
        value
    }

    #[doc(hidden)]
    #[inline(always)]
    fn encode_many<S: Sink>(&self, _items: &[T], _sink: &mut S) -> Option<Result<()>> {
        None
    }

    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn decode_many<S: Source>(
        &self,
        _count: usize,
        _spare: Option<&mut alloc::vec::Vec<T>>,
        _source: &mut S,
    ) -> Option<Result<alloc::vec::Vec<T>>> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn ordinal(&self) -> Option<Ordinal<T>> {
        None
    }

    #[doc(hidden)]
    #[inline(always)]
    fn swap_spare(&self, _value: &mut Option<T>) {}

    #[doc(hidden)]
    #[inline]
    fn is_string(&self) -> bool {
        false
    }

    #[doc(hidden)]
    #[inline]
    fn encode_owned<S: Sink>(&self, value: T, sink: &mut S) -> Result<()> {
        self.encode(&value, sink)
    }

    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_boxed<S: Source>(&self, source: &mut S) -> Result<Box<T>> {
        self.decode(source).map(Box::new)
    }
}

/// A type with a default game. Derive it, or write it as you would a [`Game`].
///
/// References and unsized types such as `&str` and `[T]` have the code of their owned forms. They can be
/// encoded; a program that decodes one does not compile.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no default game",
    label = "this type does not implement `GameCodec`",
    note = "add `#[derive(GameCodec)]` to it, name a game with `#[game(with = …)]`, or `#[game(skip)]` the field",
    note = "if it comes from a type parameter, state the bounds with `#[game(bound = \"…\")]`",
    note = "if it has `context`, write `#[game(context)]` on the field, or use `Codec::of(in_context(…))`"
)]
pub trait GameCodec {
    /// A bound on the length of any value's code. It is `None` for a type that holds a pointer, a
    /// collection with no `len`, or a collection of elements that own memory and have no attribute there.
    const MAX_BITS: Option<usize> = None;

    #[doc(hidden)]
    const FLOATS: usize = 0;

    /// Answers the default game's questions about this value.
    ///
    /// # Errors
    /// As for [`Game::encode`].
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()>;

    /// Asks the default game's questions until one value is left.
    ///
    /// # Errors
    /// As for [`Game::decode`].
    fn decode<S: Source>(source: &mut S) -> Result<Self>
    where
        Self: Sized;

    /// As [`decode`](Self::decode), over an old value.
    ///
    /// # Errors
    /// As for [`Game::decode_into`].
    #[inline]
    fn decode_into<S: Source>(value: &mut Self, source: &mut S) -> Result<()>
    where
        Self: Sized,
    {
        Self::decode(source).map(|new| *value = new)
    }

    /// Describes the default game as data, for pictures and fingerprints.
    #[cfg(feature = "alloc")]
    fn shape(_scope: &mut Scope) -> Shape {
        Shape::Opaque
    }

    // `hooks.rs` explains the hidden items.

    described!(|_| Err(describe::undescribable::<Self>()));

    #[doc(hidden)]
    #[cfg(feature = "key")]
    fn key_codec() -> impl ordered::KeyCodec<Self> {
        ordered::Unordered
    }

    #[doc(hidden)]
    #[inline(always)]
    fn decode_deferred<S: Source>(source: &mut S) -> Result<Self>
    where
        Self: Sized,
    {
        let value = Self::decode(source);
        source.input().fence();
        value
    }

    #[doc(hidden)]
    #[inline(always)]
    fn swap_spare(_value: &mut Option<Self>)
    where
        Self: Sized,
    {
    }

    #[doc(hidden)]
    #[inline]
    fn is_string() -> bool {
        false
    }

    #[doc(hidden)]
    #[inline(always)]
    fn bulk() -> Option<Bulk<Self>>
    where
        Self: Sized,
    {
        None
    }

    #[doc(hidden)]
    #[inline(always)]
    fn number() -> Option<NumberLeaf<Self>>
    where
        Self: Sized,
    {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn ordinal() -> Option<Ordinal<Self>>
    where
        Self: Sized,
    {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn borrowed_ordinal<'a>() -> Option<Ordinal<&'a Self>> {
        None
    }

    #[doc(hidden)]
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_boxed<S: Source>(source: &mut S) -> Result<Box<Self>>
    where
        Self: Sized,
    {
        Self::decode(source).map(Box::new)
    }
}

/// The default game of whatever type it is played on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Plain;

impl<T: GameCodec> Game<T> for Plain {
    const MAX_BITS: Option<usize> = T::MAX_BITS;

    #[inline(always)]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        value.encode(sink)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        T::decode(source)
    }

    #[inline(always)]
    fn decode_into<S: Source>(&self, value: &mut T, source: &mut S) -> Result<()> {
        T::decode_into(value, source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        T::shape(scope)
    }

    described!(|self, describer| T::describe_type(describer));

    #[inline(always)]
    fn decode_deferred<S: Source>(&self, source: &mut S) -> Result<T> {
        T::decode_deferred(source)
    }

    #[inline(always)]
    fn encode_many<S: Sink>(&self, items: &[T], sink: &mut S) -> Option<Result<()>> {
        hooks::encode_many(items, sink)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn decode_many<S: Source>(
        &self,
        count: usize,
        spare: Option<&mut alloc::vec::Vec<T>>,
        source: &mut S,
    ) -> Option<Result<alloc::vec::Vec<T>>> {
        hooks::decode_many(count, spare, source)
    }

    #[inline]
    fn ordinal(&self) -> Option<Ordinal<T>> {
        T::ordinal()
    }

    #[inline(always)]
    fn swap_spare(&self, value: &mut Option<T>) {
        T::swap_spare(value);
    }

    #[inline]
    fn is_string(&self) -> bool {
        T::is_string()
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_boxed<S: Source>(&self, source: &mut S) -> Result<Box<T>> {
        T::decode_boxed(source)
    }
}

impl<T, G: Game<T>> Game<T> for &G {
    const MAX_BITS: Option<usize> = G::MAX_BITS;

    #[inline]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        (**self).encode(value, sink)
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        (**self).decode(source)
    }

    #[inline]
    fn decode_into<S: Source>(&self, value: &mut T, source: &mut S) -> Result<()> {
        (**self).decode_into(value, source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        (**self).shape(scope)
    }

    described!(|self, describer| (**self).describe_type(describer));

    #[inline]
    fn ordinal(&self) -> Option<Ordinal<T>> {
        (**self).ordinal()
    }

    #[inline]
    fn encode_owned<S: Sink>(&self, value: T, sink: &mut S) -> Result<()> {
        (**self).encode_owned(value, sink)
    }
}
