//! Generation as `arbitrary::Arbitrary`.

use ::arbitrary::{Arbitrary, Error, Result, Unstructured};

use super::attempt::Feed;
use super::search::search;
use crate::game::GameCodec;
use crate::limits::Limits;

/// Makes a value from the fuzzer's bytes as [`from_entropy`](super::from_entropy) does, and consumes those used.
///
/// It suits a field's `#[arbitrary(with = …)]`, and the body of an `Arbitrary` of your own.
///
/// # Errors
/// `IncorrectFormat` if `from_entropy` would fail, which it does not do for want of bytes.
pub fn arbitrary<T: GameCodec>(input: &mut Unstructured<'_>) -> Result<T> {
    let entropy = input.peek_bytes(input.len()).unwrap_or_default();
    let found = search(Limits::new(), Feed::Entropy(entropy), |source| T::decode(source))
        .map_err(|_| Error::IncorrectFormat)?;
    input.bytes(found.used).map(|_| found.value)
}

/// A valid `T` for a fuzz target to take. [`to_entropy`](super::to_entropy) makes the files of its corpus.
///
/// ```
/// use arbitrary::Unstructured;
/// use gamecodec::generate::{Generated, to_entropy};
///
/// let seed = to_entropy(&vec![Some('x'), None])?;
/// let Generated::<Vec<Option<char>>>(value) = Unstructured::new(&seed).arbitrary().unwrap();
/// assert_eq!(value, [Some('x'), None]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Generated<T>(pub T);

impl<T: GameCodec> Arbitrary<'_> for Generated<T> {
    fn arbitrary(input: &mut Unstructured<'_>) -> Result<Self> {
        arbitrary(input).map(Self)
    }
}
