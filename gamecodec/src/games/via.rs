//! Games that play one type by way of another.

use core::any::type_name;
use core::fmt::{self, Debug, Display};
use core::marker::PhantomData;

use crate::error::{Error, ErrorKind, Result};
use crate::game::loss::{as_decoded, is_watched, note_loss, watch};
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, GameCodec, Plain, Sink, Source};

/// Converts a clone of the value to the wire type `W` and plays that type's default game; converts back to
/// decode.
///
/// Either way may be `From` or `TryFrom`. The game is proper if the two undo each other and neither fails. If the
/// way back can fail, the encoder tries it, and refuses a value that the decoder would.
///
/// ```
/// use gamecodec::{Codec, games::via};
/// use std::net::Ipv4Addr;
///
/// assert_eq!(Codec::of(via::<u32>()).bit_len(&Ipv4Addr::new(0, 0, 0, 5))?, 7);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[inline(always)]
pub const fn via<W: GameCodec>() -> Via<W> {
    Via { game: Plain, names_types: false, wire: PhantomData }
}

/// The game that [`via`] makes.
pub struct Via<W, G = Plain> {
    game: G,
    /// Whether an error says which conversion failed. One between standard types does not say so itself.
    names_types: bool,
    wire: PhantomData<fn(W) -> W>,
}

impl<W, G> Via<W, G> {
    /// As [`via`], with `game` for the wire type. The error of a conversion names its two types.
    #[doc(alias = "as")]
    #[inline(always)]
    pub const fn of(game: G) -> Self {
        Self { game, names_types: true, wire: PhantomData }
    }

    #[inline]
    fn convert<A: TryInto<B, Error: Display>, B>(&self, value: A, kind: ErrorKind) -> Result<B> {
        value.try_into().map_err(|reason| match (self.names_types, type_name::<A>(), type_name::<B>()) {
            (true, from, to) => {
                Error::new(kind, format_args!("the `{from}` does not convert to `{to}`: {reason}"))
            }
            _ => Error::new(kind, reason),
        })
    }
}

impl<T, W, G: Game<W>> Game<T> for Via<W, G>
where
    T: Clone + TryInto<W, Error: Display>,
    W: TryInto<T, Error: Display>,
{
    const MAX_BITS: Option<usize> = G::MAX_BITS;

    #[inline]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        self.encode_owned(value.clone(), sink)
    }

    #[inline]
    fn encode_owned<S: Sink>(&self, value: T, sink: &mut S) -> Result<()> {
        let mut wire: W = self.convert(value, ErrorKind::OutOfDomain)?;
        // Nothing tells whether the two conversions undo each other.
        note_loss(sink, || true);
        let can_fail = const { size_of::<Result<(), <W as TryInto<T>>::Error>>() > 0 };
        if !can_fail || is_watched(sink) {
            return self.game.encode(&wire, sink);
        }
        if watch(sink, |sink| self.game.encode(&wire, sink))? {
            wire = as_decoded(&self.game, wire, *sink.budget()).map_err(Error::before_decoding)?;
        }
        self.convert::<W, T>(wire, ErrorKind::Invalid).map(drop).map_err(Error::before_decoding)
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.convert(self.game.decode(source)?, ErrorKind::Invalid)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        self.game.shape(scope)
    }

    crate::game::described!(|self, describer| {
        Ok(self
            .game
            .describe_type(describer)?
            .converted(size_of::<Result<(), <W as TryInto<T>>::Error>>() > 0))
    });
}

/// The game of a type in another crate, derived on a copy `D` of its definition with `#[game(remote = …)]`.
///
/// ```
/// use gamecodec::{GameCodec, games::remote};
///
/// #[derive(GameCodec)]
/// #[game(remote = std::net::Shutdown)]
/// enum ShutdownDef { Read, Write, Both }
///
/// #[derive(GameCodec)]
/// struct Close(#[game(with = remote::<ShutdownDef>())] std::net::Shutdown);
///
/// assert_eq!(gamecodec::to_vec(&Close(std::net::Shutdown::Both))?, [0b11_000000]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[inline(always)]
pub const fn remote<D: Definition>() -> Remote<D> {
    Remote(PhantomData)
}

/// The game that [`remote`] makes.
pub struct Remote<D>(PhantomData<fn(D) -> D>);

/// What the derive implements in place of [`GameCodec`] on a copy of another type's definition.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the definition of a type in another crate",
    note = "derive `GameCodec` on it with `#[game(remote = the::Type)]`"
)]
#[doc(hidden)]
pub trait Definition: Sized {
    type Target;

    const MAX_BITS: Option<usize> = None;

    fn encode<S: Sink>(value: &Self::Target, sink: &mut S) -> Result<()>;

    fn decode<S: Source>(source: &mut S) -> Result<Self::Target>;

    #[cfg(feature = "alloc")]
    fn shape(_scope: &mut Scope) -> Shape {
        Shape::Opaque
    }

    crate::game::described!(|_| Err(describe::undescribable::<Self>()));

    /// Takes the copy apart and builds it again, so that the compiler does not call its parts unused.
    fn rebuild(self) -> Self {
        self
    }
}

impl<D: Definition> Game<D::Target> for Remote<D> {
    const MAX_BITS: Option<usize> = D::MAX_BITS;

    #[inline(always)]
    fn encode<S: Sink>(&self, value: &D::Target, sink: &mut S) -> Result<()> {
        D::encode(value, sink)
    }

    #[inline(always)]
    fn decode<S: Source>(&self, source: &mut S) -> Result<D::Target> {
        D::decode(source)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        D::shape(scope)
    }

    crate::game::described!(|self, describer| D::describe_type(describer));
}

/// The derives would ask the same of the parameter.
macro_rules! markers {
    ($($marker:ident $(<$game:ident>)?),*) => {$(
        impl<T, $($game: Copy)?> Clone for $marker<T, $($game)?> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T, $($game: Copy)?> Copy for $marker<T, $($game)?> {}

        impl<T, $($game)?> Debug for $marker<T, $($game)?> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(core::any::type_name::<Self>())
            }
        }
    )*};
}

markers!(Via<G>, Remote);
