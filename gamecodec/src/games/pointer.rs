//! The game of a value behind a pointer.

#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc;
use alloc::{boxed::Box, rc::Rc};

use crate::error::Result;
use crate::game::shape::{Scope, Shape};
use crate::game::{Game, Sink, Source};
use crate::player::limit::nested;

/// Plays `game` on what a `Box`, `Rc` or `Arc` points to. The pointer costs no bits, and counts against
/// the limits. A shared value is written each time that it is met.
pub const fn pointer<G>(game: G) -> Pointer<G> {
    Pointer(game)
}

/// The game that [`pointer()`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Pointer<G>(G);

/// A larger value is built in a box and then moved, to keep it off the stack.
const LARGEST_ON_STACK: usize = 4096;

macro_rules! pointers {
    ($($(#[$cfg:meta])* $pointer:ident: $unique:expr),*) => {$(
        $(#[$cfg])*
        impl<T, G: Game<T>> Game<$pointer<T>> for Pointer<G> {
            #[inline]
            fn encode<S: Sink>(&self, value: &$pointer<T>, sink: &mut S) -> Result<()> {
                sink.charge::<T>(1)?;
                nested(sink, size_of::<T>(), |sink| self.0.encode(value, sink))
            }

            #[inline]
            fn decode<S: Source>(&self, source: &mut S) -> Result<$pointer<T>> {
                source.charge::<T>(1)?;
                nested(source, size_of::<T>(), |source| {
                    if const { size_of::<T>() <= LARGEST_ON_STACK } {
                        self.0.decode(source).map($pointer::new)
                    } else {
                        self.0.decode_boxed(source).map($pointer::from)
                    }
                })
            }

            #[inline]
            fn decode_into<S: Source>(&self, value: &mut $pointer<T>, source: &mut S) -> Result<()> {
                let Some(inner) = $unique(&mut *value) else { return self.decode(source).map(|new| *value = new) };
                source.charge::<T>(1)?;
                nested(source, size_of::<T>(), |source| self.0.decode_into(inner, source))
            }

            fn shape(&self, scope: &mut Scope) -> Shape {
                self.0.shape(scope)
            }

            crate::game::described!(|self, describer| {
                Ok(TypeJson::of("pointer", self.0.describe_type(describer))?.with("size", size_of::<T>()))
            });
        }
    )*};
}

pointers!(
    Box: Some,
    Rc: Rc::get_mut,
    #[cfg(target_has_atomic = "ptr")]
    Arc: Arc::get_mut
);
