//! A reader and a writer for one short element of a list, whose room is checked once, beforehand.
//!
//! They live in registers and have no end to watch for. An offset wraps around in the room, so a game that breaks
//! its `MAX_BITS` is safe. That element, and any that fails, is played again in the ordinary way.

use core::marker::PhantomData;

use super::writer::Cursor;
use super::{Bulk, Put, STEP, bulk};
#[cfg(feature = "alloc")]
use {
    super::{Reader, Take, take_alone, top},
    crate::error::{Error, Result},
};

/// The offsets at which a word is loaded or stored are below this power of two.
const BYTES: u64 = 128;

/// The bytes that must be there before an element starts.
pub(super) const ROOM: usize = BYTES as usize + 8;

/// The most bits in an element, which may follow a word of pending ones.
pub(crate) const BOUNDED_BITS: usize = 8 * BYTES as usize - 64;

/// See [`Take::take_bounded`].
#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
pub struct BoundedReader<'a> {
    bytes: &'a [u8; ROOM],
    /// From the start of `bytes`.
    position: u64,
    /// As in a [`Reader`].
    window: u64,
    valid: u32,
}

#[cfg(feature = "alloc")]
impl<'a> BoundedReader<'a> {
    #[inline(always)]
    pub(super) fn new(bytes: &'a [u8; ROOM], skipped: u32) -> Self {
        Self { bytes, position: skipped.into(), window: 0, valid: 0 }
    }

    /// The position, unless an offset has wrapped around.
    #[inline(always)]
    pub(crate) fn end(&self) -> Option<u64> {
        (self.position < 8 * BYTES).then_some(self.position)
    }

    #[inline(always)]
    fn word(&self) -> u64 {
        let offset = (self.position / 8 % BYTES) as usize;
        u64::from_be_bytes(self.bytes[offset..offset + 8].try_into().unwrap_or_default())
            << (self.position % 8)
    }
}

#[cfg(feature = "alloc")]
impl Take for BoundedReader<'_> {
    #[inline(always)]
    fn copy(&self) -> Option<Self> {
        // Copied field by field, the reference is seen not to be null, and so the option to be `Some`.
        Some(Self { ..*self })
    }

    #[inline(always)]
    fn take(&mut self, count: u32) -> Result<u64> {
        take_alone(self, count)
    }

    #[inline(always)]
    fn take_within(&mut self, count: u32, most: u32) -> Result<u64> {
        // The compiler drops this check where it can bound the position. It ends a game that would go round for ever.
        self.end().ok_or_else(Error::truncated)?;
        self.take_deferred(count, most)
    }

    #[inline(always)]
    fn take_deferred(&mut self, count: u32, most: u32) -> Result<u64> {
        self.peek_within(most);
        let window = self.window;
        (self.window, self.valid) = (window.rotate_left(count), self.valid - most);
        self.position += u64::from(count);
        Ok(top(window, count))
    }

    #[inline(always)]
    fn peek_within(&mut self, most: u32) -> Option<u64> {
        if self.valid < most {
            (self.window, self.valid) = (self.word(), STEP + 1);
        }
        Some(self.window)
    }

    #[inline(always)]
    fn peek(&self) -> Option<u64> {
        Some(self.word())
    }

    #[inline(always)]
    fn fence(&mut self) {
        (self.window, self.valid) = (0, 0);
    }

    #[inline(always)]
    fn position(&mut self) -> u64 {
        self.position
    }

    fn length(&mut self, _: u64) -> Result<u64> {
        Err(Error::truncated())
    }

    #[inline(always)]
    fn take_bulk<T>(&mut self, bulk: Bulk<T>) -> Option<Result<T>> {
        let mut spare = [0; 8];
        let mut reader = Reader::new(self.bytes, &mut spare).over(self.position..u64::MAX);
        let items = reader.take_bulk(bulk);
        self.position = reader.position();
        self.fence();
        items
    }
}

/// See [`Put::put_bounded`]. Its lifetime is invariant, so that one cannot pass for another.
pub struct BoundedWriter<'a> {
    /// It has [`ROOM`] bytes, of which those before the cursor's offset are initialised.
    target: *mut u8,
    pub(super) cursor: Cursor,
    /// As in a [`Writer`](super::Writer).
    tally: u32,
    brand: PhantomData<fn(&'a ()) -> &'a ()>,
}

impl BoundedWriter<'_> {
    /// # Safety
    /// `target` has space for [`ROOM`] bytes for as long as this lives.
    #[inline(always)]
    pub(super) unsafe fn new(target: *mut u8, cursor: Cursor) -> Self {
        Self { target, cursor: Cursor { offset: 0, ..cursor }, tally: STEP, brand: PhantomData }
    }

    /// Whether no offset has wrapped around.
    #[inline(always)]
    pub(crate) fn is_whole(&self) -> bool {
        self.cursor.offset < BYTES
    }

    #[inline(always)]
    fn store(&mut self, (word, next): (u64, Cursor)) {
        // SAFETY: the room has a word after any offset below `BYTES`.
        unsafe {
            self.target.add((self.cursor.offset % BYTES) as usize).cast::<[u8; 8]>().write(word.to_be_bytes())
        };
        (self.cursor, self.tally) = (next, 0);
    }
}

impl Put for BoundedWriter<'_> {
    #[inline(always)]
    fn put(&mut self, bits: u64, count: u32) {
        self.put_within(bits, count, STEP);
    }

    #[inline(always)]
    fn put_within(&mut self, bits: u64, count: u32, most: u32) {
        if self.tally > STEP - most {
            self.store(self.cursor.flushed());
        }
        self.cursor.push(bits, count);
        self.tally += most;
    }

    #[inline(always)]
    fn put_u64(&mut self, bits: u64) {
        if self.tally > 0 {
            self.store(self.cursor.flushed());
        }
        self.store(self.cursor.with_u64(bits));
    }

    #[inline(always)]
    fn fence(&mut self) {
        self.tally = STEP;
    }

    #[inline(always)]
    fn position(&mut self) -> u64 {
        self.cursor.position()
    }

    #[inline(always)]
    fn put_bulk<T>(&mut self, bulk: Bulk<T>, items: &[T]) -> bool {
        bulk::put_if_raw(self, bulk, items)
    }
}
