//! Writes bits to memory through a word, with one unaligned 8-byte store for each run of fused fields.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::{marker::PhantomData, ptr::NonNull};

use super::run::Run;
#[cfg(not(small_code))]
use super::{BoundedWriter, bounded::ROOM, packing};
use super::{Bulk, Put, SMALL_CODE, STEP, bulk};
use crate::error::{Error, ErrorKind, Result};

/// The memory that a [`Writer`] fills.
///
/// It stands apart from the writer so that the cold path never sees the writer's address, which lets
/// the compiler keep the writer in registers.
pub(crate) struct Storage<'a> {
    base: *mut u8,
    capacity: usize,
    /// How many bytes were initialised when the room was made.
    initialised: usize,
    /// Where to go on when `capacity` is used up. Without it, further bits are only counted.
    #[cfg(feature = "alloc")]
    heap: Option<&'a mut Vec<u8>>,
    #[cfg(feature = "alloc")]
    is_on_heap: bool,
    #[cfg(feature = "alloc")]
    pub(crate) pieces: Option<&'a super::PieceSlot>,
    borrow: PhantomData<&'a mut [u8]>,
}

impl<'a> Storage<'a> {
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
            #[cfg(feature = "alloc")]
            pieces: None,
            borrow: PhantomData,
        }
    }

    /// A room in `vec`, whose length [`Writer::finish`] sets.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn growing(vec: &'a mut Vec<u8>) -> Self {
        let (base, capacity, initialised) = (vec.as_mut_ptr(), vec.capacity(), vec.len());
        Self { base, capacity, initialised, heap: Some(vec), is_on_heap: true, ..Self::fixed(&mut []) }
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
        let cursor = Cursor { offset: position / 8, pending, filled: (position % 8) as u32 };
        Writer { base, limit, cursor, tally: 0, room: NonNull::from(self).cast(), borrow: PhantomData }
    }

    #[inline]
    fn window(&self) -> Window {
        Window { base: self.base, limit: self.capacity.saturating_sub(7) as u64 }
    }

    /// Tries to make space for `more` bytes after the first `written`.
    ///
    /// The C ABI promises that it does not unwind, so callers need not keep their cursor in memory for it.
    /// Like any failure to allocate, outgrowing the address space aborts.
    ///
    /// # Safety
    /// If the room can grow, its first `written` bytes are initialised.
    #[cold]
    #[inline(never)]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    unsafe extern "C" fn grow(&mut self, written: u64, more: usize) -> Window {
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

    /// Stores as much of `word` at `offset` as fits after trying to grow. Its ABI is as for [`grow`](Self::grow).
    ///
    /// # Safety
    /// If the room can grow, its first `offset` bytes are initialised.
    #[cold]
    #[inline(never)]
    unsafe extern "C" fn store_near_end(&mut self, offset: u64, word: u64) -> Window {
        // SAFETY: the caller's promise is the same.
        let window = unsafe { self.grow(offset, 8) };
        let (mut index, mut word) = (offset, word);
        // Iterators would take several times the flash.
        while index < (self.capacity as u64).min(offset + 8) {
            // SAFETY: `index` is below the capacity.
            unsafe { self.base.add(index as usize).write((word >> 56) as u8) };
            (index, word) = (index + 1, word << 8);
        }
        window
    }
}

/// An 8-byte store at any offset below `limit` stays in the room.
#[repr(C)]
struct Window {
    base: *mut u8,
    limit: u64,
}

/// How far a [`Writer`] has come.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    /// How many bytes are stored for good.
    pub(super) offset: u64,
    /// Its low `filled` bits come after those bytes. The others are stale.
    pub(super) pending: u64,
    /// Below 8 after a flush.
    pub(super) filled: u32,
}

impl Cursor {
    #[inline(always)]
    pub(super) fn position(self) -> u64 {
        8 * self.offset + u64::from(self.filled)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, bits: u64, count: u32) {
        (self.pending, self.filled) = (self.pending << count | bits, self.filled + count);
    }

    /// The word to store at the offset, and the cursor after that, with fewer than 8 bits pending.
    #[inline(always)]
    pub(super) fn flushed(self) -> (u64, Self) {
        let Self { offset, pending, filled } = self;
        // Whatever was put, the offset cannot pass the bytes stored.
        (
            pending.wrapping_shl(filled.wrapping_neg()),
            Self { offset: offset + u64::from(filled / 8 % 8), pending, filled: filled % 8 },
        )
    }

    /// The same for 64 more bits after a flush.
    #[inline(always)]
    pub(super) fn with_u64(self, bits: u64) -> (u64, Self) {
        let Self { offset, pending, filled } = self;
        (
            (pending << 1) << (63 - filled % 8) | bits >> (filled % 8),
            Self { offset: offset + 8, pending: bits, filled },
        )
    }
}

/// Appends bits to a [`Storage`].
///
/// Every byte before the cursor's offset that fits in the room is initialised. Bytes after it may be
/// overwritten.
pub struct Writer<'a> {
    /// With `limit`, the room's current [`Window`].
    base: *mut u8,
    limit: u64,
    cursor: Cursor,
    /// A bound on the bits put since the last flush, at most [`STEP`].
    tally: u32,
    /// Borrowed exclusively for `'a`.
    room: NonNull<Storage<'a>>,
    borrow: PhantomData<&'a mut ()>,
}

impl<'a> Writer<'a> {
    /// Stores a word at `offset`, which is the cursor's.
    #[cfg_attr(small_code, inline(never))]
    #[cfg_attr(not(small_code), inline(always))]
    fn store(&mut self, offset: u64, word: u64) {
        if !SMALL_CODE && offset < self.limit {
            // SAFETY: the offset is within the window.
            unsafe { self.base.add(offset as usize).cast::<[u8; 8]>().write(word.to_be_bytes()) };
        } else {
            // SAFETY: the room is ours, and one that can grow holds every byte before the offset.
            let window = unsafe { self.room.as_mut().store_near_end(offset, word) };
            // Without a heap the room never moves.
            if cfg!(feature = "alloc") {
                (self.base, self.limit) = (window.base, window.limit);
            }
        }
    }

    /// Stores the pending bits, of which fewer than 8 then stay pending.
    #[inline(always)]
    fn flush(&mut self) {
        // The fields are read before the store and written after it, since the compiler takes it to clobber them.
        let (word, next) = self.cursor.flushed();
        self.store(self.cursor.offset, word);
        (self.cursor, self.tally) = (next, 0);
    }

    #[inline(never)]
    fn put_alone(&mut self, bits: u64, count: u32) {
        self.flush();
        self.cursor.push(bits, count);
    }

    /// Starts a run, if there is already room for the pending bits, `bytes` more and a word after them.
    #[inline(always)]
    pub(super) fn run(&self, bytes: usize) -> Option<Run> {
        let Cursor { offset, pending, filled } = self.cursor;
        // SAFETY: the offset is within the window.
        let start = || unsafe { self.base.add(offset as usize) };
        (offset + bytes as u64 + 8 < self.limit).then(|| Run {
            target: start(),
            pending,
            filled: filled % 64,
        })
    }

    /// Tries to make room for a [`run`](Self::run).
    #[inline(always)]
    pub(super) fn reserve(&mut self, bytes: usize) {
        if self.run(bytes).is_none() {
            // SAFETY: the room is ours, and one that can grow holds every byte before the offset.
            let window = unsafe { self.room.as_mut().grow(self.cursor.offset, bytes + 24) };
            (self.base, self.limit) = (window.base, window.limit);
        }
    }

    /// Keeps what a run has put. A run that is dropped instead leaves the writer as it was.
    ///
    /// # Safety
    /// It is this writer's latest run, the writer has not been used since, and every byte before the
    /// run's target has been written.
    #[inline(always)]
    pub(super) unsafe fn commit(&mut self, Run { target, pending, filled }: Run) {
        self.cursor = Cursor { offset: (target.addr() - self.base.addr()) as u64, pending, filled };
        self.fence();
    }

    /// Pads to a whole byte with zeros.
    #[inline]
    pub(crate) fn align(&mut self) {
        self.put_within(0, self.cursor.filled.wrapping_neg() % 8, 7);
    }

    /// Pads the last byte with zeros, and returns the room's bytes up to it.
    #[inline]
    pub(crate) fn finish(mut self) -> Result<&'a mut [u8]> {
        let Cursor { offset, pending, filled } = self.cursor;
        self.store(offset, pending.wrapping_shl(filled.wrapping_neg()));
        let length = offset + u64::from(filled % 64).div_ceil(8);
        // SAFETY: the room is ours.
        let room = unsafe { self.room.as_mut() };
        if length > room.capacity as u64 {
            return Err(full(length, room.capacity));
        }
        #[cfg(feature = "alloc")]
        if let (Some(heap), true) = (&mut room.heap, room.is_on_heap) {
            // SAFETY: `base` is the vector's buffer, and that many bytes of it are initialised.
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
        self.put_within(bits, count, STEP);
    }

    #[inline(always)]
    fn put_within(&mut self, bits: u64, count: u32, most: u32) {
        debug_assert!(count <= most && most <= STEP && bits >> count == 0);
        if SMALL_CODE {
            return self.put_alone(bits, count);
        }
        if self.tally > STEP - most {
            self.flush();
        }
        self.cursor.push(bits, count);
        self.tally += most;
    }

    #[inline(always)]
    fn fence(&mut self) {
        if !SMALL_CODE {
            self.tally = STEP;
        }
    }

    #[inline(always)]
    fn position(&mut self) -> u64 {
        self.cursor.position()
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn piece_slot(&mut self) -> Option<(&super::PieceSlot, u64)> {
        // SAFETY: the room is ours.
        Some((unsafe { self.room.as_ref() }.pieces?, self.position()))
    }

    #[cfg(not(small_code))]
    #[inline(always)]
    fn put_u64(&mut self, bits: u64) {
        if self.tally > 0 {
            self.flush();
        }
        let (word, next) = self.cursor.with_u64(bits);
        self.store(self.cursor.offset, word);
        (self.cursor, self.tally) = (next, 0);
    }

    #[cfg(not(small_code))]
    #[inline(always)]
    fn put_bounded(&mut self, mut put: impl FnMut(BoundedWriter<'_>) -> Option<BoundedWriter<'_>>) {
        let (base, limit, mut cursor) = (self.base, self.limit, self.cursor);
        while cursor.offset + (ROOM as u64) < limit {
            // SAFETY: that many bytes from the offset are within the window.
            let writer = unsafe { BoundedWriter::new(base.add(cursor.offset as usize), cursor) };
            let Some(writer) = put(writer).filter(BoundedWriter::is_whole) else { break };
            cursor = Cursor { offset: cursor.offset + writer.cursor.offset, ..writer.cursor };
        }
        self.cursor = cursor;
        self.fence();
    }

    #[inline(always)]
    fn put_bulk<T>(&mut self, bulk: Bulk<T>, items: &[T]) -> bool {
        !SMALL_CODE && bulk::put(self, bulk, items)
    }

    #[cfg(not(small_code))]
    #[inline(always)]
    fn put_text(&mut self, text: &str) {
        packing::put_counted(self, text);
    }

    #[cfg(not(small_code))]
    #[inline(always)]
    fn put_text_body(&mut self, text: &str, _: usize) {
        packing::put_body(self, text);
        self.fence();
    }

    #[cfg(not(small_code))]
    #[inline(always)]
    fn put_ascii(&mut self, (bits, count): (u64, u32), text: &str) -> bool {
        let mut is_ascii = true;
        packing::put_headed(self, bits, count, text, &mut is_ascii);
        self.fence();
        is_ascii
    }
}
