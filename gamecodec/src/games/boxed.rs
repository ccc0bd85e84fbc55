//! Games behind a pointer: for recursion, and for games that are built at run time.

use core::fmt;

use crate::error::{Error, ErrorKind, Result};
use crate::game::integer::Ordinal;
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::erased::{ErasedSink, ErasedSource};
use crate::player::limit::nested;
use crate::shared::{Shareable, Shared, Weak};

/// [`Game`] as a trait object.
trait AnyGame<T>: Shareable {
    fn any_encode(&self, value: &T, sink: &mut ErasedSink<'_>) -> Result<()>;
    fn any_encode_owned(&self, value: T, sink: &mut ErasedSink<'_>) -> Result<()>;
    fn any_decode(&self, source: &mut ErasedSource<'_>) -> Result<T>;
    fn any_shape(&self, scope: &mut Scope) -> Shape;
    fn any_ordinal(&self) -> Option<Ordinal<T>>;
}

impl<T, G: Game<T> + Shareable> AnyGame<T> for G {
    fn any_encode(&self, value: &T, sink: &mut ErasedSink<'_>) -> Result<()> {
        self.encode(value, sink)
    }

    fn any_encode_owned(&self, value: T, sink: &mut ErasedSink<'_>) -> Result<()> {
        self.encode_owned(value, sink)
    }

    fn any_decode(&self, source: &mut ErasedSource<'_>) -> Result<T> {
        self.decode(source)
    }

    fn any_shape(&self, scope: &mut Scope) -> Shape {
        self.shape(scope)
    }

    fn any_ordinal(&self) -> Option<Ordinal<T>> {
        self.ordinal()
    }
}

/// Any game for `T`, as one type that is cheap to clone. It gives the same bits, more slowly.
pub struct Boxed<T>(Shared<dyn AnyGame<T>>);

/// Erases the type of a game, which must be `Send` and `Sync` on any target that has `Arc`.
pub fn boxed<T>(game: impl Game<T> + Shareable + 'static) -> Boxed<T> {
    Boxed(Shared::new(game))
}

impl<T> Clone for Boxed<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> fmt::Debug for Boxed<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Boxed").finish_non_exhaustive()
    }
}

impl<T> Game<T> for Boxed<T> {
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        self.0.any_encode(value, &mut sink.erased())
    }

    fn encode_owned<S: Sink>(&self, value: T, sink: &mut S) -> Result<()> {
        self.0.any_encode_owned(value, &mut sink.erased())
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        self.0.any_decode(&mut source.erased())
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        self.0.any_shape(scope)
    }

    fn ordinal(&self) -> Option<Ordinal<T>> {
        self.0.any_ordinal()
    }
}

/// A game that contains itself. `define` is given the game, and returns its definition.
///
/// Each time the game plays itself counts against the depth limit.
///
/// ```
/// use gamecodec::games::{recursive, single, split};
/// use gamecodec::iso::{self, Either::{Left, Right}};
/// use gamecodec::Codec;
///
/// let is_zero = iso::new(
///     |n: u32| n.checked_sub(1).map_or(Left(()), Right),
///     |either| match either { Left(()) => 0, Right(n) => n + 1 },
/// );
/// let unary = recursive(|unary| split(is_zero, single(()), unary));
/// assert_eq!(Codec::of(unary).to_vec(&3)?, [0b0001_0000]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "fix")]
pub fn recursive<T: 'static, G>(define: impl FnOnce(Boxed<T>) -> G) -> Boxed<T>
where
    G: Game<T> + Shareable + 'static,
{
    let definition = Shared::new_cyclic(|itself| boxed(define(boxed(Recursion::Inner(itself.clone())))));
    boxed(Recursion::Outer(definition))
}

/// The inner references are weak, so that the game is freed.
enum Recursion<T> {
    Outer(Shared<Boxed<T>>),
    Inner(Weak<Boxed<T>>),
}

impl<T> Recursion<T> {
    fn definition(&self) -> Result<Shared<Boxed<T>>> {
        match self {
            Self::Outer(definition) => Ok(definition.clone()),
            Self::Inner(definition) => definition.upgrade().ok_or_else(|| {
                Error::fixed(ErrorKind::Invalid, "a recursive game was played outside its definition")
            }),
        }
    }
}

impl<T> Game<T> for Recursion<T> {
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        nested(sink, size_of::<T>(), |sink| self.definition()?.encode(value, sink))
    }

    fn encode_owned<S: Sink>(&self, value: T, sink: &mut S) -> Result<()> {
        nested(sink, size_of::<T>(), |sink| self.definition()?.encode_owned(value, sink))
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        nested(source, size_of::<T>(), |source| self.definition()?.decode(source))
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        let Ok(definition) = self.definition() else { return Shape::Opaque };
        scope.shared(Shared::as_ptr(&definition).addr(), |scope| definition.shape(scope))
    }
}

/// A game that `build` makes each time that it is played, so that an infinite family of games can refer
/// to each other. Each play counts against the depth limit. Its shape is opaque, and a fingerprint covers the
/// game that it builds, but no lazy game inside that one.
pub const fn lazy<G, F: Fn() -> G>(build: F) -> Lazy<F> {
    Lazy(build)
}

/// The game that [`lazy`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Lazy<F>(F);

impl<T, G: Game<T>, F: Fn() -> G> Game<T> for Lazy<F> {
    fn encode<S: Sink>(&self, value: &T, sink: &mut S) -> Result<()> {
        nested(sink, size_of::<T>(), |sink| (self.0)().encode(value, sink))
    }

    fn encode_owned<S: Sink>(&self, value: T, sink: &mut S) -> Result<()> {
        nested(sink, size_of::<T>(), |sink| (self.0)().encode_owned(value, sink))
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<T> {
        nested(source, size_of::<T>(), |source| (self.0)().decode(source))
    }

    fn shape(&self, scope: &mut Scope) -> Shape {
        scope.once(|scope| (self.0)().shape(scope))
    }
}
