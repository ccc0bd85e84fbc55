//! Isomorphisms: pairs of functions that undo each other. A game asks its questions through them.
//!
//! | for | isomorphism |
//! | --- | --- |
//! | your own two functions | [`new`], [`partial`] |
//! | one question, for [`split`](crate::games::split) | [`partition`], [`boolean`], [`successor`], [`parity`], [`uncons`] |
//! | another view of a value | [`single`], [`with_length`], [`identity`] |
//! | isomorphisms from others | [`inverse`], [`chain`], [`prod`], [`sum`] |
//! | rearranging pairs and cases | [`swap_pair`], [`swap_either`], [`regroup_pair`], [`regroup_either`], [`drop_left_unit`], [`drop_right_unit`], [`distribute_left`], [`distribute_right`] |

mod algebra;
mod basic;

use core::marker::PhantomData;

pub use self::{algebra::*, basic::*};
use crate::error::Result;

/// One of two things. [`split`](crate::games::split) answers yes, the bit 1, for `Left`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Either<L, R> {
    /// The first, or yes.
    Left(L),
    /// The second, or no.
    Right(R),
}

/// A one-to-one match between the values of two types, or between parts of them.
///
/// `backward` must undo `forward`, and `forward` must undo `backward`. Either may fail where a type has
/// values outside the match, as when a result would overflow.
#[doc(alias = "ISO")]
pub trait Iso {
    /// The type that is encoded.
    type From;
    /// The type that it is seen as.
    type To;

    /// The direction that the encoder takes.
    ///
    /// # Errors
    /// If the value is outside the match.
    #[doc(alias = "to", alias = "ask")]
    fn forward(&self, value: Self::From) -> Result<Self::To>;

    /// The direction that the decoder takes.
    ///
    /// # Errors
    /// If the value is outside the match.
    #[doc(alias = "from", alias = "bld")]
    fn backward(&self, value: Self::To) -> Result<Self::From>;
}

/// The isomorphism of two functions that cannot fail.
///
/// ```
/// use gamecodec::{Iso, iso};
///
/// let bytes = iso::new(u16::to_be_bytes, u16::from_be_bytes);
/// assert_eq!(bytes.forward(0x1234)?, [0x12, 0x34]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub fn new<A, B, F: Fn(A) -> B, G: Fn(B) -> A>(forward: F, backward: G) -> Total<A, B, F, G> {
    Total { forward, backward, types: PhantomData }
}

/// The isomorphism of two functions that may fail.
pub fn partial<A, B, F: Fn(A) -> Result<B>, G: Fn(B) -> Result<A>>(
    forward: F,
    backward: G,
) -> Partial<A, B, F, G> {
    Partial { forward, backward, types: PhantomData }
}

macro_rules! pair_of_functions {
    ($(#[$doc:meta])* $name:ident, $a:ty, $b:ty, $wrap:expr) => {
        $(#[$doc])*
        pub struct $name<A, B, F, G> {
            forward: F,
            backward: G,
            types: PhantomData<fn(A) -> B>,
        }

        impl<A, B, F: Clone, G: Clone> Clone for $name<A, B, F, G> {
            fn clone(&self) -> Self {
                Self { forward: self.forward.clone(), backward: self.backward.clone(), types: PhantomData }
            }
        }

        impl<A, B, F: Copy, G: Copy> Copy for $name<A, B, F, G> {}

        impl<A, B, F, G> core::fmt::Debug for $name<A, B, F, G> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }

        impl<A, B, F: Fn(A) -> $b, G: Fn(B) -> $a> Iso for $name<A, B, F, G> {
            type From = A;
            type To = B;

            #[inline]
            fn forward(&self, value: A) -> Result<B> {
                $wrap((self.forward)(value))
            }

            #[inline]
            fn backward(&self, value: B) -> Result<A> {
                $wrap((self.backward)(value))
            }
        }
    };
}

pair_of_functions!(
    /// The isomorphism that [`new`] makes.
    Total, A, B, Ok
);
pair_of_functions!(
    /// The isomorphism that [`partial`] makes.
    Partial, Result<A>, Result<B>, core::convert::identity
);
