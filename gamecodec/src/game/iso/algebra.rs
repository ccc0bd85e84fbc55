//! The combinators of figure 4 of Vytiniotis and Kennedy, *Every Bit Counts*: the algebra of sums and products.

use super::Either::{self, Left, Right};
use super::{Iso, new};
use crate::error::Result;

/// A value as itself.
#[doc(alias = "idI")]
pub fn identity<A>() -> impl Iso<From = A, To = A> + Copy {
    new(|value| value, |value| value)
}

/// `iso` the other way round.
#[doc(alias = "invI")]
pub const fn inverse<I: Iso>(iso: I) -> Inverse<I> {
    Inverse(iso)
}

/// The isomorphism that [`inverse`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Inverse<I>(I);

impl<I: Iso> Iso for Inverse<I> {
    type From = I::To;
    type To = I::From;

    fn forward(&self, value: I::To) -> Result<I::From> {
        self.0.backward(value)
    }

    fn backward(&self, value: I::From) -> Result<I::To> {
        self.0.forward(value)
    }
}

/// `first`, and then `second` on its result.
///
/// ```
/// use gamecodec::{Iso, iso};
///
/// let swapped = iso::chain(iso::swap_pair(), iso::drop_left_unit());
/// assert_eq!(swapped.forward((7, ()))?, 7);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[doc(alias = "seqI")]
pub const fn chain<I: Iso, J: Iso<From = I::To>>(first: I, second: J) -> Chain<I, J> {
    Chain(first, second)
}

/// The isomorphism that [`chain`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Chain<I, J>(I, J);

impl<I: Iso, J: Iso<From = I::To>> Iso for Chain<I, J> {
    type From = I::From;
    type To = J::To;

    fn forward(&self, value: I::From) -> Result<J::To> {
        self.1.forward(self.0.forward(value)?)
    }

    fn backward(&self, value: J::To) -> Result<I::From> {
        self.0.backward(self.1.backward(value)?)
    }
}

/// `first` on the first of a pair, and `second` on the second.
#[doc(alias = "prodI")]
pub const fn prod<I: Iso, J: Iso>(first: I, second: J) -> Prod<I, J> {
    Prod(first, second)
}

/// The isomorphism that [`prod`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Prod<I, J>(I, J);

impl<I: Iso, J: Iso> Iso for Prod<I, J> {
    type From = (I::From, J::From);
    type To = (I::To, J::To);

    fn forward(&self, (first, second): Self::From) -> Result<Self::To> {
        Ok((self.0.forward(first)?, self.1.forward(second)?))
    }

    fn backward(&self, (first, second): Self::To) -> Result<Self::From> {
        Ok((self.0.backward(first)?, self.1.backward(second)?))
    }
}

/// `left` on a `Left`, and `right` on a `Right`.
#[doc(alias = "sumI")]
pub const fn sum<I: Iso, J: Iso>(left: I, right: J) -> Sum<I, J> {
    Sum(left, right)
}

/// The isomorphism that [`sum`] makes.
#[derive(Clone, Copy, Debug)]
pub struct Sum<I, J>(I, J);

impl<I: Iso, J: Iso> Iso for Sum<I, J> {
    type From = Either<I::From, J::From>;
    type To = Either<I::To, J::To>;

    fn forward(&self, value: Self::From) -> Result<Self::To> {
        match value {
            Left(left) => self.0.forward(left).map(Left),
            Right(right) => self.1.forward(right).map(Right),
        }
    }

    fn backward(&self, value: Self::To) -> Result<Self::From> {
        match value {
            Left(left) => self.0.backward(left).map(Left),
            Right(right) => self.1.backward(right).map(Right),
        }
    }
}

/// Each case is written once, as a pattern that is also an expression, so the two directions cannot disagree.
macro_rules! rearrangements {
    ($($(#[$doc:meta])* $name:ident<$($type:ident),*>: $from:ty => $to:ty { $([$($a:tt)*] = [$($b:tt)*]),* })*) => {$(
        $(#[$doc])*
        pub fn $name<$($type),*>() -> impl Iso<From = $from, To = $to> + Copy {
            new(|value: $from| match value { $($($a)* => $($b)*),* }, |value: $to| match value { $($($b)* => $($a)*),* })
        }
    )*};
}

rearrangements! {
    /// A × B ≅ B × A.
    #[doc(alias = "swapProdI")]
    swap_pair<A, B>: (A, B) => (B, A) { [(a, b)] = [(b, a)] }

    /// A + B ≅ B + A.
    #[doc(alias = "swapSumI")]
    swap_either<A, B>: Either<A, B> => Either<B, A> { [Left(a)] = [Right(a)], [Right(b)] = [Left(b)] }

    /// A × (B × C) ≅ (A × B) × C.
    #[doc(alias = "assocProdI")]
    regroup_pair<A, B, C>: (A, (B, C)) => ((A, B), C) { [(a, (b, c))] = [((a, b), c)] }

    /// A + (B + C) ≅ (A + B) + C.
    #[doc(alias = "assocSumI")]
    regroup_either<A, B, C>: Either<A, Either<B, C>> => Either<Either<A, B>, C> {
        [Left(a)] = [Left(Left(a))], [Right(Left(b))] = [Left(Right(b))], [Right(Right(c))] = [Right(c)]
    }

    /// 1 × A ≅ A.
    #[doc(alias = "prodLUnitI")]
    drop_left_unit<A>: ((), A) => A { [((), a)] = [a] }

    /// A × 1 ≅ A.
    #[doc(alias = "prodRUnitI")]
    drop_right_unit<A>: (A, ()) => A { [(a, ())] = [a] }

    /// A × (B + C) ≅ A × B + A × C.
    #[doc(alias = "prodRSumI")]
    distribute_right<A, B, C>: (A, Either<B, C>) => Either<(A, B), (A, C)> {
        [(a, Left(b))] = [Left((a, b))], [(a, Right(c))] = [Right((a, c))]
    }

    /// (B + C) × A ≅ B × A + C × A.
    #[doc(alias = "prodLSumI")]
    distribute_left<A, B, C>: (Either<B, C>, A) => Either<(B, A), (C, A)> {
        [(Left(b), a)] = [Left((b, a))], [(Right(c), a)] = [Right((c, a))]
    }
}
