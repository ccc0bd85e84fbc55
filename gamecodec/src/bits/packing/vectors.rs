//! The constants from which the vector kernels of either width build their tables.

use crate::bits::text::{CLASS_STARTS, char_codeword};

/// A constant of the calling module's `Vector` with `$count` lanes, each computed from its index.
macro_rules! lanes {
    ($count:literal of $lane:ty, |$index:ident| $value:expr) => {
        const {
            let (mut lanes, mut $index) = ([0 as $lane; $count], 0_usize);
            while $index < $count {
                lanes[$index] = ($value) as $lane;
                $index += 1;
            }
            // SAFETY: any bytes of its size are a vector.
            unsafe { core::mem::transmute::<[$lane; $count], Vector>(lanes) }
        }
    };
}

pub(super) use lanes;

/// How many bytes a char has, by the top four bits of its first.
pub(super) const fn size(nibble: usize) -> usize {
    if nibble < 12 { 1 } else { (nibble as u8 * 16).leading_ones() as usize }
}

/// The first char of a class, its codeword and that codeword's length.
pub(super) const fn class(index: usize) -> (u32, u32, u32) {
    let first = CLASS_STARTS[index % CLASS_STARTS.len()];
    let (codeword, length) = char_codeword(first);
    (first as u32, codeword as u32, length)
}
