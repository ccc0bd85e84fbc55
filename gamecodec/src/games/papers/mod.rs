//! The games of the papers, which `docs/papers.md` maps to their sections.

#[cfg(feature = "num-bigint")]
mod big;
mod combinators;
#[cfg(feature = "alloc")]
mod cons_list;
mod counted;
mod dyadic;
#[cfg(feature = "alloc")]
mod filter;
#[cfg(feature = "alloc")]
mod function;
#[cfg(feature = "alloc")]
mod gaps;
mod halving;
#[cfg(feature = "alloc")]
mod hereditary;
#[cfg(feature = "alloc")]
mod huffman;
#[cfg(feature = "alloc")]
mod interleave;
#[cfg(feature = "alloc")]
mod listed_set;
#[cfg(feature = "alloc")]
mod primes;
#[cfg(feature = "alloc")]
mod removal;

pub use self::combinators::{
    Cast, Dependent, Prod, Single, Split, Sum, Void, cast, dependent, prod, single, split, sum,
};
pub use self::counted::{binary_list, fixed_list, gamma_list, unary_list};
pub use self::dyadic::{Dyadic, MantissaExponent};
pub use self::halving::{Binary, Bisect, bisect};
#[cfg(feature = "alloc")]
pub use self::{
    cons_list::{ConsList, cons_list},
    filter::{FiniteFilter, InfiniteFilter, filter, filter_finite, filter_infinite},
    function::{Function, function},
    gaps::{Gaps, gap_multiset, gap_set},
    hereditary::{Parentheses, SelfDelimiting},
    huffman::{AdaptiveHuffman, Huffman, huffman},
    interleave::{Interleave, interleave},
    listed_set::{ListedSet, listed_set},
    primes::PrimeFactors,
    removal::{Remainder, after, starting_at, without},
};
