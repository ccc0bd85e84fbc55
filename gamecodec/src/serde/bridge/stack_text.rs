//! Where a string or a run of bytes is put together when there is no heap.

use core::fmt::{self, Display, Write};

use crate::bits::{Take, text};
use crate::error::{Error, ErrorKind, Result};
use crate::games::string::Str;

pub(super) struct StackText {
    bytes: [u8; 256],
    len: usize,
    has_overflowed: bool,
}

#[cold]
fn too_long() -> Error {
    Error::fixed(ErrorKind::Limit, "without the feature `alloc`, serde's strings and bytes end at 256 bytes")
}

impl StackText {
    pub(super) const fn new() -> Self {
        Self { bytes: [0; 256], len: 0, has_overflowed: false }
    }

    pub(super) fn showing(value: &(impl Display + ?Sized)) -> Result<Self> {
        let mut text = Self::new();
        match write!(text, "{value}") {
            _ if text.has_overflowed => Err(too_long()),
            outcome => outcome.map(|()| text).map_err(|_| super::errors::failed_display()),
        }
    }

    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    pub(super) fn extend(&mut self, bytes: &[u8]) -> Result<()> {
        self.bytes[self.len..].get_mut(..bytes.len()).ok_or_else(too_long)?.copy_from_slice(bytes);
        self.len += bytes.len();
        Ok(())
    }

    fn push(&mut self, char: char) -> Result<()> {
        self.extend(char.encode_utf8(&mut [0; 4]).as_bytes())
    }
}

impl Write for StackText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.extend(text.as_bytes()).map_err(|_| fmt::Error).inspect_err(|_| self.has_overflowed = true)
    }
}

impl Str for StackText {
    fn as_str(&self) -> &str {
        // One that is used as a string has only ever been given chars.
        core::str::from_utf8(self.as_bytes()).unwrap_or_default()
    }

    fn take_body(input: &mut impl Take, count: usize) -> Result<Self> {
        let mut text = Self::new();
        text::take_chars(input, count, |char| text.push(char)).map(|()| text)
    }

    fn from_chars(_: usize, mut chars: impl Iterator<Item = Result<char>>) -> Result<Self> {
        let mut text = Self::new();
        chars.try_for_each(|char| text.push(char?)).map(|()| text)
    }
}
