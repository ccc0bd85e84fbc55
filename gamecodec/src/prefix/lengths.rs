//! The converse of Kraft's inequality: a prefix-free code from the lengths of its codewords.

use alloc::vec::Vec;
use core::fmt::Debug;

use super::{CodeTable, KraftSum, PrefixCode};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;

impl<T: Ord + Debug> PrefixCode<T> {
    /// The game in which each symbol's codeword has the given length.
    ///
    /// It is the canonical code, as in DEFLATE: codewords count up from zero, the shortest first, and those of
    /// one length in the order given. It is proper if the [`KraftSum`] is 1. A lone symbol may have length 0.
    ///
    /// ```
    /// use gamecodec::{Codec, prefix::PrefixCode};
    ///
    /// let code = PrefixCode::from_lengths([('A', 2), ('B', 1), ('C', 3), ('D', 3)])?;
    /// assert_eq!(Codec::of(&code).to_vec(&'C')?, [0b110_00000]);
    /// assert!(PrefixCode::from_lengths([('A', 1), ('B', 1), ('C', 9)]).is_err());
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Invalid`](ErrorKind::Invalid) if the Kraft sum is above 1, or a symbol comes twice.
    /// [`Limit`](ErrorKind::Limit) if the lengths add up to more than the default memory limit has bits.
    #[doc(alias = "canonical")]
    pub fn from_lengths(lengths: impl IntoIterator<Item = (T, usize)>) -> Result<Self> {
        let mut lengths: Vec<(T, usize)> = lengths.into_iter().collect();
        let sum: KraftSum = lengths.iter().map(|&(_, length)| length).collect();
        if sum > KraftSum::one() {
            let message =
                format_args!("no prefix-free code has these lengths: their Kraft sum, {sum}, is above 1");
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        let bits: u128 = lengths.iter().map(|&(_, length)| length as u128).sum();
        if bits / 8 > Limits::new().memory().into() {
            return Err(Error::new(ErrorKind::Limit, format_args!("a table of {bits} bits is too large")));
        }
        lengths.sort_by_key(|&(_, length)| length);
        let mut next = Vec::new();
        let entries = lengths.into_iter().map(|(symbol, length)| {
            next.resize(length, false);
            let codeword = next.clone();
            // Adds one. Kraft's inequality lets only the last codeword overflow.
            while next.pop() == Some(true) {}
            next.push(true);
            (codeword, symbol)
        });
        CodeTable::from_codewords(entries.collect()).map(Self)
    }
}
