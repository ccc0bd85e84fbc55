//! Strings between memory and the bit stream, many chars at a time.

#[cfg(feature = "alloc")]
use alloc::string::String;

#[cfg(feature = "alloc")]
use super::Reader;
use super::{Writer, text};
#[cfg(feature = "alloc")]
use crate::error::Result;

pub(super) fn put_counted(out: &mut Writer<'_>, text: &str) {
    text::put_counted(out, text);
}

#[cfg(feature = "alloc")]
pub(super) fn take_body(input: &mut Reader<'_>, count: usize) -> Result<String> {
    text::take_body(input, count)
}
