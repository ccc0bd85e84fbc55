//! Types with `context`, whose games depend on a value that both sides have.

use core::borrow::Borrow;

use super::reach::Holder;
use crate::error::{ErrorKind, Result};
#[cfg(feature = "description")]
use crate::game::describe::{Describer, TypeJson};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};

/// What the derive implements in place of `GameCodec` on a type with `context`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` holds no type that takes a context",
    label = "a context reaches through `Option`, `Box`, arrays, lists and sets",
    note = "put `#[game(context = Type)]` on the type that needs it; for a map, write `key(context)` or `value(context)`"
)]
#[doc(hidden)]
pub trait Contextual: Sized {
    type Context: ?Sized + 'static;

    const MAX_BITS: Option<usize> = None;

    fn encode<S: Sink>(&self, context: &Self::Context, sink: &mut S) -> Result<()>;

    fn decode<S: Source>(context: &Self::Context, source: &mut S) -> Result<Self>;

    #[inline(always)]
    fn given(context: Option<&Self::Context>) -> Given<'_, Self::Context> {
        Given(context)
    }

    /// There is no context if it comes from an earlier field.
    #[cfg(feature = "alloc")]
    fn shape(_context: Option<&Self::Context>, _scope: &mut Scope) -> Shape {
        Shape::Opaque
    }

    #[cfg(feature = "description")]
    fn describe_type(_: &Self::Context, _: &mut Describer) -> Result<TypeJson> {
        Err(crate::game::describe::undescribable::<Self>())
    }
}

/// The game of a field with `context`. With none, it only has a shape.
pub struct Given<'a, C: ?Sized>(Option<&'a C>);

impl<C: ?Sized, T: Contextual<Context = C>> Game<T> for Given<'_, C> {
    const MAX_BITS: Option<usize> = T::MAX_BITS;

    #[inline]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        value.encode(self.0.ok_or(ErrorKind::OutOfDomain)?, sink)
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        T::decode(self.0.ok_or(ErrorKind::Invalid)?, source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        T::shape(self.0, scope)
    }

    crate::game::described!(|self, describer| {
        let message = "a context that earlier fields choose cannot be described";
        T::describe_type(
            self.0.ok_or_else(|| crate::error::Error::fixed(ErrorKind::Unsupported, message))?,
            describer,
        )
    });
}

#[diagnostic::do_not_recommend]
impl<C: ?Sized + 'static, T: Holder<Item: Contextual<Context = C>>> Contextual for T
where
    for<'a> T::Game<Given<'a, C>>: Game<T>,
{
    type Context = C;

    const MAX_BITS: Option<usize> = <T::Game<Given<'static, C>> as Game<T>>::MAX_BITS;

    #[inline]
    fn encode<S: Sink>(&self, context: &C, sink: &mut S) -> Result<()> {
        T::around(Given(Some(context))).encode(self, sink)
    }

    #[inline]
    fn decode<S: Source>(context: &C, source: &mut S) -> Result<T> {
        T::around(Given(Some(context))).decode(source)
    }

    #[cfg(feature = "alloc")]
    fn shape(context: Option<&C>, scope: &mut Scope) -> Shape {
        T::around(Given(context)).shape(scope)
    }

    #[cfg(feature = "description")]
    fn describe_type(context: &C, describer: &mut Describer) -> Result<TypeJson> {
        T::around(Given(Some(context))).describe_type(describer)
    }
}

#[diagnostic::do_not_recommend]
impl<T: super::reach::Never> Contextual for T
where
    for<'a> &'a (): super::reach::Never,
{
    type Context = ();

    fn encode<S: Sink>(&self, (): &(), _: &mut S) -> Result<()> {
        Err(ErrorKind::OutOfDomain.into())
    }

    fn decode<S: Source>((): &(), _: &mut S) -> Result<T> {
        Err(ErrorKind::Invalid.into())
    }
}

/// The game of a type with `#[game(context = …)]`, or of an option, array, list or set of one.
///
/// `context` is that type's context, a reference to it, or an `Arc` of it. It takes no bits, so both sides need the
/// same one. A [fingerprint](crate::Fingerprint::of_game) covers the bounds that it sets.
///
/// Of an expression that also names a field, a fingerprint covers only the constants that it can find.
///
/// ```
/// use gamecodec::{Codec, GameCodec, games::in_context};
///
/// struct Lobby { players: u8 }
///
/// #[derive(GameCodec, Debug, PartialEq)]
/// #[game(context = Lobby)]
/// struct Vote(#[game(range = 0..context.players)] u8);
///
/// let codec = Codec::of(in_context(Lobby { players: 4 }));
/// assert_eq!(codec.bit_len(&[Vote(3), Vote(0)])?, 2 + 2);
/// assert_eq!(codec.from_slice::<Vote>(&[0b11_000000])?, Vote(3));
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "ctx", alias = "args", alias = "seed")]
#[inline(always)]
pub const fn in_context<C>(context: C) -> InContext<C> {
    InContext(context)
}

/// The game that [`in_context`] makes.
#[derive(Clone, Copy, Debug)]
pub struct InContext<C>(C);

impl<T: Contextual, C: Borrow<T::Context>> Game<T> for InContext<C> {
    const MAX_BITS: Option<usize> = T::MAX_BITS;

    #[inline]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        value.encode(self.0.borrow(), sink)
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        T::decode(self.0.borrow(), source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        T::shape(Some(self.0.borrow()), scope)
    }

    crate::game::described!(|self, describer| T::describe_type(self.0.borrow(), describer));
}
