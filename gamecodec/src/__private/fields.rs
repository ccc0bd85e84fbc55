//! The steps by which a derived type plays its fields.
//!
//! The decoder checks for the input's end once, after the last field. It marks where each field starts, so
//! that [`locate_error`] can still name the one that was cut short. It gets each error of [`decode_field`], and any value
//! while [`is_overrun`]. An error of [`encode_field`] goes to [`in_field`].

use crate::bits::{Put, SMALL_CODE, Take};
use crate::error::Error;
pub use crate::game::bound::floats;
use crate::game::{Sink, Source};
use crate::place::Place;
pub use crate::player::parts::{decode_field, encode_field};

/// The mark of a field that the decoder has not come to.
pub const UNREACHED: u64 = u64::MAX;

/// Lets the compiler fuse the fields that follow, whatever came before.
#[inline(always)]
pub fn start_encoding(sink: &mut impl Sink) {
    sink.out().fence();
}

/// The mirror of [`start_encoding`].
#[inline(always)]
pub fn start_decoding(source: &mut impl Source) {
    source.input().fence();
}

/// Whether a field has run past the input's end.
#[inline(always)]
pub fn is_overrun(source: &mut impl Source) -> bool {
    !SMALL_CODE && source.input().extent().is_some_and(|(position, end)| position > end)
}

/// The error for [`locate_error`] when no field has given one.
#[inline(always)]
pub fn overrun() -> Error {
    Error::truncated()
}

/// Finds the field that failed, and adds it to the error's path. `names` is as for [`in_field`].
#[inline(always)]
pub fn locate_error(source: &mut impl Source, error: Error, names: &'static str, marks: &[u64]) -> Error {
    // Otherwise the success path would keep the window up to date in memory, for the call to see.
    source.input().fence();
    if cfg!(all(small_code, not(feature = "alloc"))) || source.input().copy().is_some() {
        // With no path to give, the marks can be optimised away. An input in registers is read again for the path.
        return error;
    }
    find_failed_field(source.input(), error, names, marks)
}

#[cold]
#[inline(never)]
fn find_failed_field(input: &mut impl Take, mut error: Error, names: &'static str, marks: &[u64]) -> Error {
    let (position, end) = input.extent().unwrap_or_default();
    // With no such field, the input ended in an earlier field of the caller's.
    let Some(index) = marks.iter().rposition(|&mark| mark <= end) else { return Error::truncated() };
    if position > end {
        input.rewind(marks[index]);
        error = overrun();
    }
    in_field(error, names, index)
}

/// Adds a field to an error's path. `names` has the owner's name and then its fields', with spaces between.
#[cold]
#[cfg_attr(feature = "alloc", inline(never))]
pub fn in_field(error: Error, names: &'static str, index: usize) -> Error {
    if cfg!(not(feature = "alloc")) {
        return error;
    }
    let mut names = names.split(' ');
    let (owner, name) = (names.next().unwrap_or_default(), names.nth(index).unwrap_or_default());
    error.within(Place::Field { owner, name, index: index as u32 })
}
