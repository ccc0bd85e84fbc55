//! A game with a check on its values.

use core::fmt::Display;

use crate::error::{Error, ErrorKind, Result};
use crate::game::loss::checked;
#[cfg(feature = "alloc")]
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};

/// Plays `game`, and refuses on both sides a value that fails `check`.
///
/// `check` returns a `bool`, or a `Result<(), E>` whose error is shown. The bits are those of `game`, so this
/// game is not proper: the codes of refused values decode as [`Invalid`](ErrorKind::Invalid). If `game`
/// changes a value, such as by rounding it, the encoder also checks what the decoder will see.
///
/// ```
/// use gamecodec::{Codec, ErrorKind, games::{Plain, validated}};
///
/// let even = Codec::of(validated(Plain, |number: &u8| number % 2 == 0));
/// assert_eq!(even.to_vec(&3).unwrap_err().kind(), ErrorKind::OutOfDomain);
/// assert_eq!(even.from_slice(&[3]).unwrap_err().kind(), ErrorKind::Invalid);
/// ```
#[inline(always)]
pub const fn validated<T, G: Game<T>, V: Verdict, F: Fn(&T) -> V>(game: G, check: F) -> Validated<G, F> {
    Validated { game, check }
}

/// The game that [`validated`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Validated<G, F> {
    game: G,
    check: F,
}

/// What a check returns.
#[diagnostic::on_unimplemented(
    message = "a check cannot return `{Self}`",
    note = "return a `bool`, or a `Result<(), E>` whose error implements `Display`"
)]
pub trait Verdict {
    /// Fails as `kind`, saying `otherwise` if the verdict gives no reason.
    fn into_result(self, kind: ErrorKind, otherwise: &'static str) -> Result<()>;
}

impl Verdict for bool {
    #[inline(always)]
    fn into_result(self, kind: ErrorKind, otherwise: &'static str) -> Result<()> {
        if self { Ok(()) } else { Err(Error::fixed(kind, otherwise)) }
    }
}

impl<E: Display> Verdict for Result<(), E> {
    #[inline(always)]
    fn into_result(self, kind: ErrorKind, _: &'static str) -> Result<()> {
        self.map_err(|reason| Error::new(kind, reason))
    }
}

const FAILS: &str = "the value fails its check";

impl<T, G: Game<T>, V: Verdict, F: Fn(&T) -> V> Game<T> for Validated<G, F> {
    const MAX_BITS: Option<usize> = G::MAX_BITS;

    #[inline]
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        (self.check)(value).into_result(ErrorKind::OutOfDomain, FAILS)?;
        checked(
            self,
            value,
            sink,
            #[inline(always)]
            |sink| self.game.encode(value, sink),
        )
    }

    #[inline]
    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        let value = self.game.decode(source)?;
        (self.check)(&value).into_result(ErrorKind::Invalid, FAILS).map(|()| value)
    }

    #[inline]
    fn decode_into<S: Source>(&self, value: &mut T, source: &mut S) -> Result<()> {
        self.game.decode_into(value, source)?;
        (self.check)(value).into_result(ErrorKind::Invalid, FAILS)
    }

    #[cfg(feature = "alloc")]
    fn shape(&self, scope: &mut Scope) -> Shape {
        self.game.shape(scope)
    }

    crate::game::described!(|self, describer| Ok(self
        .game
        .describe_type(describer)?
        .with("validated", true)));
}
