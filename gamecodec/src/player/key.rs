//! The bytes of a key, as `docs/format/key.md` gives them: the writer and the reader that every type's key goes through.

use alloc::{string::String, vec::Vec};
use core::mem::take;

use super::limit::nested;
use super::traits::{Event, Player, Role};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Budget;

/// Comes before an element's first byte if that would be taken for the end of a list.
const ESCAPE: u8 = 1;
/// The least byte that needs no escape. Variants count from it, and it ends a string.
const LOWEST: u8 = 2;
/// After [`ESCAPE`], this and the next byte stand for the bytes 0 and 1.
const ESCAPED: u8 = 0xFE;
/// After [`ESCAPE`], a count in 8 more bytes.
const LONG_COUNT: u8 = 0xFD;

/// The end of a list, after `open` elements have started since the last byte, and its length. The more that have
/// started, the later it sorts, and it sorts before the first byte of any element.
fn end_mark(open: u64) -> ([u8; 10], usize) {
    let mut mark = [0; 10];
    let Some(count) = open.checked_sub(1) else { return (mark, 1) };
    mark[..2].copy_from_slice(&[ESCAPE, count.min(LONG_COUNT.into()) as u8]);
    mark[2..].copy_from_slice(&count.to_be_bytes());
    (mark, if mark[1] == LONG_COUNT { 10 } else { 2 })
}

/// How many bytes tell apart `count` variants, and the number of the first.
fn variant_layout(count: u32) -> (usize, u32) {
    match count {
        ..=254 => (1, LOWEST.into()),
        255..=0x1_0000 => (2, 0),
        _ => (4, 0),
    }
}

/// Writes a key if `B` is a vector, and reads one if it is a slice.
pub struct KeyPlayer<B> {
    pub(crate) bytes: B,
    pub(crate) budget: Budget,
    /// How many elements of lists have started since the last byte.
    open: u64,
    /// All ones inside an odd count of `Reverse`s.
    mask: u8,
    /// Whether the writer holds a value to its attributes.
    pub(crate) checks: bool,
}

pub type KeyWriter = KeyPlayer<Vec<u8>>;
pub type KeyReader<'a> = KeyPlayer<&'a [u8]>;

impl<B> Player for KeyPlayer<B> {
    fn role(&self) -> Role {
        Role::Wire
    }

    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    fn notify(&mut self, _: Event<'_>) -> Result<()> {
        Ok(())
    }
}

impl<B> KeyPlayer<B> {
    pub(crate) fn new(bytes: B, budget: Budget) -> Self {
        Self { bytes, budget, open: 0, mask: 0, checks: true }
    }

    fn inverted<T>(&mut self, part: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.mask = !self.mask;
        let outcome = part(self);
        self.mask = !self.mask;
        outcome
    }
}

impl KeyWriter {
    #[inline]
    fn extend(&mut self, bytes: impl IntoIterator<Item = u8>) {
        let mask = self.mask;
        self.open = 0;
        self.bytes.extend(bytes.into_iter().map(|byte| byte ^ mask));
    }

    #[inline]
    pub(crate) fn put(&mut self, bytes: &[u8]) {
        match *bytes {
            [] => {}
            [first @ ..LOWEST, ref rest @ ..] if self.open > 0 => {
                self.extend([ESCAPE, ESCAPED + first].iter().chain(rest).copied());
            }
            _ => self.extend(bytes.iter().copied()),
        }
    }

    /// UTF-8 has no byte above `F4`, so each moves up to leave room for the end.
    pub(crate) fn text(&mut self, text: &str) -> Result<()> {
        self.extend(text.bytes().map(|byte| byte + LOWEST + 1).chain([LOWEST]));
        self.budget.spend(text.len(), 1)
    }

    /// Writes which of `count` variants the value is, by its place in their order.
    #[inline]
    pub fn variant(&mut self, rank: u32, count: u32) {
        let (width, first) = variant_layout(count);
        self.put(&(first + rank).to_be_bytes()[4 - width..]);
    }

    /// Writes `items`, which will be read as values of `size` bytes.
    pub(crate) fn list<T>(
        &mut self,
        size: usize,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(T, usize, &mut Self) -> Result<()>,
    ) -> Result<()> {
        nested(self, size, |writer| {
            for (index, item) in items.into_iter().enumerate() {
                writer.budget.spend(1, size)?;
                writer.open += 1;
                write(item, index, writer)?;
            }
            let (mark, len) = end_mark(writer.open);
            writer.extend(mark.into_iter().take(len));
            Ok(())
        })
    }

    /// Writes a part so that it sorts the other way.
    pub(crate) fn reversed(&mut self, part: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.open > 0 {
            self.put(&[LOWEST]);
        }
        self.inverted(part)
    }
}

/// It lets pass some bytes that no value has. The caller finds those by writing the value again.
impl KeyReader<'_> {
    #[inline]
    fn next(&mut self) -> Result<u8> {
        Ok(self.bytes.split_off_first().ok_or_else(Error::truncated)? ^ self.mask)
    }

    #[inline]
    pub(crate) fn fill(&mut self, bytes: &mut [u8]) -> Result<()> {
        for byte in bytes {
            *byte = self.next()?;
            if take(&mut self.open) > 0 && *byte == ESCAPE {
                *byte = self.next()?.wrapping_sub(ESCAPED);
            }
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let mut bytes = [0; N];
        self.fill(&mut bytes).map(|()| bytes)
    }

    pub(crate) fn text(&mut self) -> Result<String> {
        let len =
            self.bytes.iter().position(|byte| byte ^ self.mask == LOWEST).ok_or_else(Error::truncated)?;
        self.charge(len, 1)?;
        let text = self.bytes[..len].iter().map(|byte| (byte ^ self.mask).wrapping_sub(LOWEST + 1)).collect();
        (self.bytes, self.open) = (&self.bytes[len + 1..], 0);
        String::from_utf8(text).map_err(|_| Error::fixed(ErrorKind::Invalid, "the string is not UTF-8"))
    }

    /// The result may be `count` or more.
    #[inline]
    pub fn variant(&mut self, count: u32) -> Result<u32> {
        let ((width, first), mut bytes) = (variant_layout(count), [0; 4]);
        self.fill(&mut bytes[4 - width..]).map(|()| u32::from_be_bytes(bytes).wrapping_sub(first))
    }

    /// The budget has been granted all that the key's length earns.
    pub(crate) fn charge(&mut self, count: usize, size: usize) -> Result<()> {
        self.budget.spend(count, size)?;
        self.budget.check_memory(0)
    }

    /// Takes the end of a list, if that is next.
    fn take_end(&mut self) -> Result<bool> {
        let (mark, len) = end_mark(self.open);
        if mark[..len].iter().zip(self.bytes).any(|(&own, byte)| own != byte ^ self.mask) {
            return Ok(false);
        }
        (self.bytes, self.open) = (self.bytes.get(len..).ok_or_else(Error::truncated)?, 0);
        Ok(true)
    }

    pub(crate) fn list<T>(&mut self, read: impl Fn(usize, &mut Self) -> Result<T>) -> Result<Vec<T>> {
        nested(self, size_of::<T>(), |reader| {
            let mut items = Vec::new();
            while !reader.take_end()? {
                reader.charge(1, size_of::<T>())?;
                reader.open += 1;
                items.push(read(items.len(), reader)?);
            }
            Ok(items)
        })
    }

    pub(crate) fn reversed<T>(&mut self, part: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.open > 0 {
            self.take::<1>()?;
        }
        self.inverted(part)
    }
}
