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
mod sum;

pub use self::combinators::{Cast, Dependent, Prod, Single, Split, cast, dependent, prod, single, split};
#[cfg(feature = "alloc")]
pub use self::cons_list::{ConsList, cons_list};
pub use self::counted::{binary_list, fixed_list, gamma_list, unary_list};
pub use self::dyadic::{Dyadic, MantissaExponent};
#[cfg(feature = "alloc")]
pub use self::filter::{FiniteFilter, InfiniteFilter, filter, filter_finite, filter_infinite};
#[cfg(feature = "alloc")]
pub use self::function::{Function, function};
#[cfg(feature = "alloc")]
pub use self::gaps::{Gaps, gap_multiset, gap_set};
pub use self::halving::{Binary, Bisect, bisect};
#[cfg(feature = "alloc")]
pub use self::hereditary::{Parentheses, SelfDelimiting};
#[cfg(feature = "alloc")]
pub use self::huffman::{AdaptiveHuffman, Huffman, huffman};
#[cfg(feature = "alloc")]
pub use self::interleave::{Interleave, interleave};
#[cfg(feature = "alloc")]
pub use self::listed_set::{ListedSet, listed_set};
#[cfg(feature = "alloc")]
pub use self::primes::PrimeFactors;
#[cfg(feature = "alloc")]
pub use self::removal::{Remainder, after, starting_at, without};
pub use self::sum::{Sum, Void, sum};
