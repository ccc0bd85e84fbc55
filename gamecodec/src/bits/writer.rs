//! Writes bits to memory, with one unaligned 8-byte store for each write.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::{marker::PhantomData, ptr::NonNull};

use super::{Bulk, Put, STEP, ascii, bulk, text};
use crate::error::{Error, ErrorKind, Result};

/// The memory that a [`Writer`] fills.
///
/// It stands apart from the writer so that the cold path never sees the writer's address, which lets
/// the compiler keep the writer in registers.
pub(crate) struct Room<'a> {
    base: *mut u8,
    capacity: usize,
    /// How many bytes were initialised when the room was made.
    initialised: usize,
    /// Where to go on when `capacity` is used up. Without it, further bits are only counted.
    #[cfg(feature = "alloc")]
    heap: Option<&'a mut Vec<u8>>,
    #[cfg(feature = "alloc")]
    is_on_heap: bool,
    borrow: PhantomData<&'a mut [u8]>,
}

impl<'a> Room<'a> {
    /// A room that cannot grow.
    #[inline]
    pub(crate) fn fixed(buffer: &'a mut [u8]) -> Self {
        Self {
            base: buffer.as_mut_ptr(),
            capacity: buffer.len(),
            initialised: buffer.len(),
            #[cfg(feature = "alloc")]
            heap: None,
            #[cfg(feature = "alloc")]
            is_on_heap: false,
            borrow: PhantomData,
        }
    }

    /// A room in `vec`, whose length [`Writer::finish`] sets.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn growing(vec: &'a mut Vec<u8>) -> Self {
        let (base, capacity, initialised) = (vec.as_mut_ptr(), vec.capacity(), vec.len());
        Self { base, capacity, initialised, heap: Some(vec), is_on_heap: true, borrow: PhantomData }
    }

    /// A room in `buffer` that moves to `heap` when it is full.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn spilling(buffer: &'a mut [u8], heap: &'a mut Vec<u8>) -> Self {
        Self { heap: Some(heap), ..Self::fixed(buffer) }
    }

    /// A writer that keeps the room's first `position` bits and goes on after them.
    #[inline]
    pub(crate) fn writer(&mut self, position: u64) -> Writer<'_> {
        assert!(position.div_ceil(8) <= self.initialised as u64);
        let pending = match position % 8 {
            0 => 0,
            // SAFETY: the byte is among the initialised ones, as asserted above.
            used => u64::from(unsafe { self.base.add((position / 8) as usize).read() }) >> (8 - used),
        };
        // A writer may shorten the vector, so a later one must start afresh.
        self.initialised = 0;
        let Window { base, limit } = self.window();
        Writer { base, limit, pending, position, room: NonNull::from(self).cast(), borrow: PhantomData }
    }

    #[inline]
    fn window(&self) -> Window {
        Window { base: self.base, limit: self.capacity.saturating_sub(7) as u64 }
    }

    /// Tries to make space for `more` bytes after the first `written`.
    ///
    /// # Safety
    /// If the room can grow, its first `written` bytes are initialised.
    #[cold]
    #[inline(never)]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    unsafe fn grow(&mut self, written: u64, more: usize) -> Window {
        #[cfg(feature = "alloc")]
        if let Some(heap) = &mut self.heap {
            if self.is_on_heap {
                // SAFETY: `base` is the vector's buffer, and the caller vouches for these bytes.
                unsafe { heap.set_len(written as usize) };
            } else {
                heap.clear();
                // SAFETY: `base` is the borrowed buffer, and the caller vouches for these bytes.
                heap.extend_from_slice(unsafe { core::slice::from_raw_parts(self.base, written as usize) });
            }
            heap.reserve(more.max(64));
            (self.base, self.capacity, self.is_on_heap) = (heap.as_mut_ptr(), heap.capacity(), true);
        }
        self.window()
    }

    /// Stores as much of `bytes` at `offset` as fits after trying to grow.
    ///
    /// # Safety
    /// If the room can grow, its first `offset` bytes are initialised.
    #[cold]
    #[inline(never)]
    unsafe fn store_near_end(&mut self, offset: u64, bytes: [u8; 8]) -> Window {
        // SAFETY: the caller's promise is the same.
        let window = unsafe { self.grow(offset, 8) };
        for (index, byte) in (offset..self.capacity as u64).zip(bytes) {
            // SAFETY: `index` is below the capacity.
            unsafe { self.base.add(index as usize).write(byte) };
        }
        window
    }
}

/// An 8-byte store at any offset below `limit` stays in the room.
struct Window {
    base: *mut u8,
    limit: u64,
}

/// Appends bits to a [`Room`].
///
/// Every whole byte before `position` that fits in the room is initialised. Up to 64 bytes after it may
/// be overwritten.
pub(crate) struct Writer<'a> {
    /// With `limit`, the room's current [`Window`].
    base: *mut u8,
    limit: u64,
    /// Its low `position % 8` bits are those of the unfinished byte. The others are stale.
    pending: u64,
    position: u64,
    /// Borrowed exclusively for `'a`.
    room: NonNull<Room<'a>>,
    borrow: PhantomData<&'a mut ()>,
}

impl<'a> Writer<'a> {
    /// Stores a word at the unfinished byte.
    #[inline(always)]
    fn store(&mut self, word: u64) {
        let offset = self.position / 8;
        if offset < self.limit {
            // SAFETY: the offset is within the window.
            unsafe { self.base.add(offset as usize).cast::<[u8; 8]>().write(word.to_be_bytes()) };
        } else {
            // SAFETY: the room is ours, and one that can grow holds every whole byte written.
            let window = unsafe { self.room.as_mut().store_near_end(offset, word.to_be_bytes()) };
            (self.base, self.limit) = (window.base, window.limit);
        }
    }

    /// The unfinished byte's address, if `count` bytes and 8 more can be written from there.
    #[inline(always)]
    pub(super) fn reserve(&mut self, count: usize) -> Option<*mut u8> {
        let offset = self.position / 8;
        if offset + count as u64 >= self.limit {
            // SAFETY: the room is ours, and one that can grow holds every whole byte written.
            let window = unsafe { self.room.as_mut().grow(offset, count + 8) };
            (self.base, self.limit) = (window.base, window.limit);
            if offset + count as u64 >= self.limit {
                return None;
            }
        }
        // SAFETY: the offset is within the window.
        Some(unsafe { self.base.add(offset as usize) })
    }

    /// A word whose low bits are those of the unfinished byte, and how many those are.
    #[inline(always)]
    pub(super) fn pending(&self) -> (u64, u32) {
        (self.pending, (self.position % 8) as u32)
    }

    /// Moves on by `count` bits that were written through [`reserve`](Self::reserve), and end in `last`.
    ///
    /// # Safety
    /// Every whole byte before the new position is initialised.
    #[inline(always)]
    pub(super) unsafe fn advance(&mut self, count: u64, last: u64) {
        self.position += count;
        self.pending = last;
    }

    /// Pads to a whole byte with zeros.
    #[inline]
    pub(crate) fn align(&mut self) {
        self.put(0, (self.position.wrapping_neg() % 8) as u32);
    }

    /// Pads the last byte with zeros, and returns the room's bytes up to it.
    #[inline]
    pub(crate) fn finish(mut self) -> Result<&'a mut [u8]> {
        self.align();
        let length = self.position / 8;
        // SAFETY: the room is ours.
        let room = unsafe { self.room.as_mut() };
        if length > room.capacity as u64 {
            return Err(full(length, room.capacity));
        }
        #[cfg(feature = "alloc")]
        if let (Some(heap), true) = (&mut room.heap, room.is_on_heap) {
            // SAFETY: `base` is the vector's buffer, and every whole byte in it is initialised.
            unsafe { heap.set_len(length as usize) };
        }
        // SAFETY: those bytes are initialised, in the room, and borrowed through it for `'a`.
        Ok(unsafe { core::slice::from_raw_parts_mut(self.base, length as usize) })
    }
}

#[cold]
fn full(needed: u64, capacity: usize) -> Error {
    Error::new(
        ErrorKind::BufferFull,
        format_args!("the code needs {needed} bytes and the buffer has {capacity}"),
    )
    .at_offset(8 * capacity as u64)
}

impl Put for Writer<'_> {
    #[inline(always)]
    fn put(&mut self, bits: u64, count: u32) {
        debug_assert!(count <= STEP && bits >> count == 0);
        // Whatever the caller passes, the position cannot pass the bytes stored.
        let count = count % 64;
        self.pending = self.pending << count | bits;
        let filled = (self.position % 8) as u32 + count;
        self.store(self.pending.wrapping_shl(filled.wrapping_neg()));
        self.position += u64::from(count);
    }

    #[inline(always)]
    fn position(&mut self) -> u64 {
        self.position
    }

    #[inline(always)]
    fn put_u64(&mut self, bits: u64) {
        let joined = u128::from(self.pending) << 64 | u128::from(bits);
        self.store((joined >> (self.position % 8)) as u64);
        self.pending = bits;
        self.position += 64;
    }

    #[inline(always)]
    fn put_bulk<T>(&mut self, bulk: Bulk<T>, items: &[T]) -> bool {
        bulk::put(self, bulk, items)
    }

    #[inline(always)]
    fn put_text(&mut self, text: &str) {
        ascii::put_counted(self, text);
    }

    #[inline]
    fn put_text_body(&mut self, text: &str, count: usize) {
        text::put_body(self, text, count);
    }
}
