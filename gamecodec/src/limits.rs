//! What one call may spend, and the tally that encoder and decoder both keep of it.

use crate::error::{Error, ErrorKind, Result};
use crate::stack::Stack;

/// Bounds on the nesting and the memory of one value.
///
/// The encoder keeps the same tally as the decoder, so a value that encodes under some limits decodes
/// under the same ones, except through serde. Pass them with [`Codec::with_limits`](crate::Codec::with_limits).
///
/// ```
/// use gamecodec::{Codec, ErrorKind, Limits};
///
/// let strict = Codec::new().with_limits(Limits::new().with_memory(1024).with_memory_per_byte(0));
/// let bytes = gamecodec::to_vec(&vec![0u64; 1000])?;
/// assert_eq!(strict.from_slice::<Vec<u64>>(&bytes).unwrap_err().kind(), ErrorKind::Limit);
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # How memory is counted
///
/// - Memory is charged by `size_of` before it is allocated. The allocator's overhead, and the spare room in a hash
///   table or a B-tree, are not counted. A string of under 4 kB is charged just after it is allocated.
/// - A claimed length reserves no more elements than the input has bits left.
/// - Elements of size zero count one byte each against the fixed part of the limit, since they take time. So do
///   long unary codes. A `BitVec` is charged a byte for 8 bits.
/// - A member of a set is read from the start of its code, even where it shares that with the one before. Unknown
///   additions that are read again in this way count a byte for 16 bits, after the first 1,024 bits of each member.
/// - A value whose type has gained fields can need more memory than its own bytes earn. `read_values` then reads
///   ahead, and keeps those bytes for the next values. `from_reader` cannot keep them, and fails with `Limit`.
///
/// # How depth is counted
///
/// - A level is a pointer, a collection, or a call of `nested` in a hand-written game. Your own code that recurses
///   by starting another call, such as `from_slice`, starts every limit afresh.
/// - A value that contains itself meets the depth limit, or is `OutOfDomain` if it does so through a `Mutex`.
///
/// # The stack
///
/// With `std`, on the common targets, levels below the first 64 KiB of stack run on stacks that the library maps.
/// So do elements of over 16 KiB behind a pointer or in a collection. Each level there starts with 16 MiB free (8
/// MiB on 32 bits), so no value is refused for its frames. A thread keeps one such stack until it ends, and the
/// memory limit does not count them.
///
/// Elsewhere, a call takes the frames of one level times the depth. A large element is in the frames of its own
/// level only. In a debug build, a level of sets can take over 8 kB.
///
/// The outermost value passes through the caller's stack, several times over in a debug build. An array directly
/// inside a `Box`, `Rc` or `Arc` is built on the heap, however large. `explain` and `adaptive` keep trees as deep
/// as the value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    memory: u64,
    memory_per_byte: u32,
    depth: u32,
}

impl Limits {
    /// The defaults: a depth of 256, and 16 MiB of memory plus 256 bytes for each byte of the code.
    pub const fn new() -> Self {
        Self { memory: 16 << 20, memory_per_byte: 256, depth: 256 }
    }

    /// Sets how deep pointers and collections may nest.
    ///
    /// A level counts once more for each 512 bytes of its element, up to 32 times. With `std`, on the common
    /// targets, deep levels run on stacks of their own, so any depth is safe to encode and decode. Dropping the
    /// value still takes the caller's stack.
    #[must_use]
    pub const fn with_depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// Sets how many bytes of heap a value may own, however short its code.
    #[must_use]
    pub const fn with_memory(self, bytes: u64) -> Self {
        Self { memory: if bytes < MOST { bytes } else { MOST }, ..self }
    }

    /// Sets how many more bytes of heap each byte of the code allows.
    #[must_use]
    pub const fn with_memory_per_byte(self, bytes: u32) -> Self {
        Self { memory_per_byte: bytes, ..self }
    }

    /// How deep pointers and collections may nest.
    pub const fn depth(&self) -> u32 {
        self.depth
    }

    /// How many bytes of heap a value may own, however short its code.
    pub const fn memory(&self) -> u64 {
        self.memory
    }

    /// How many more bytes of heap each byte of the code allows.
    pub const fn memory_per_byte(&self) -> u32 {
        self.memory_per_byte
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

/// No allocation can be larger, whatever the limits say.
const MOST: u64 = isize::MAX as u64;

/// Shorter runs of zeros in a unary code are free.
const LONG_RUN: u64 = 1024;

/// What one call has left of its [`Limits`].
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// `depth` here is what is left at the current level.
    limits: Limits,
    spent: u64,
    /// What is known to be allowed. It grows as the code's length becomes known.
    allowed: u64,
    /// Zero-sized elements take time but no memory, and no bits to bound them. Long unary runs count here too.
    unearned: u64,
    /// Bits that took time and left no value: unknown additions, and generated members that were repeats.
    pub(crate) skipped: u64,
    /// How much of `limits` is for the base of a delta.
    #[cfg(feature = "alloc")]
    for_base: u64,
    pub(crate) stack: Stack,
    pub(crate) flags: Flags,
}

/// What games tell the games inside them. They are in the budget because every player and scratch copy has one.
///
/// A `bool` or an enum here would lend its spare values to a `Result` that holds a budget, which then does not fold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flags(u8);

impl Flags {
    /// The value is under a [watch](crate::game::loss::watch).
    pub(crate) const WATCHED: Self = Self(1);
    /// The innermost watch has met a loss.
    pub(crate) const LOSSY: Self = Self(2);
    /// The value is being encoded only to be [reread](crate::game::loss::reread).
    pub(crate) const REREADING: Self = Self(4);
    /// Fields with `since` are left out, whatever they hold.
    pub(crate) const OMITS_ADDITIONS: Self = Self(8);

    #[inline(always)]
    pub(crate) fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, flag: Self, is_on: bool) {
        self.0 = if is_on { self.0 | flag.0 } else { self.0 & !flag.0 };
    }
}

impl Budget {
    #[inline]
    pub(crate) fn new(limits: Limits) -> Self {
        Self {
            limits,
            spent: 0,
            allowed: limits.memory,
            unearned: 0,
            skipped: 0,
            #[cfg(feature = "alloc")]
            for_base: 0,
            stack: Stack::of_caller(),
            flags: Flags(0),
        }
    }

    /// The limits, with the levels that are left.
    #[cfg(feature = "generate")]
    pub(crate) fn limits(&self) -> Limits {
        self.limits
    }

    /// How many levels are left.
    pub(crate) fn depth(&self) -> u32 {
        self.limits.depth
    }

    /// The same tally, with `levels` left.
    pub(crate) fn with_depth(self, levels: u32) -> Self {
        Self { limits: self.limits.with_depth(levels), ..self }
    }

    /// Goes one level down, to elements of `size` bytes.
    #[inline]
    pub(crate) fn descend(&mut self, size: usize) -> Result<()> {
        self.limits.depth = self.limits.depth.checked_sub(Self::levels(size)).ok_or_else(too_deep)?;
        Ok(())
    }

    #[inline]
    pub(crate) fn ascend(&mut self, size: usize) {
        self.limits.depth += Self::levels(size);
    }

    /// Fails unless `levels` more would be allowed.
    #[cfg(feature = "serde")]
    #[inline]
    pub(crate) fn check_depth(&self, levels: u32) -> Result<()> {
        if levels > self.limits.depth { Err(too_deep()) } else { Ok(()) }
    }

    #[inline]
    pub(crate) fn levels(size: usize) -> u32 {
        1 + (size / 512).min(31) as u32
    }

    /// Adds `count` elements of `size` bytes to the tally.
    #[inline]
    pub(crate) fn spend(&mut self, count: usize, size: usize) -> Result<()> {
        if size == 0 {
            self.unearned = self.unearned.saturating_add(count as u64);
            return if self.unearned > self.limits.memory { Err(too_large()) } else { Ok(()) };
        }
        self.spend_bytes((count as u64).saturating_mul(size as u64));
        Ok(())
    }

    #[inline]
    pub(crate) fn spend_bytes(&mut self, bytes: u64) {
        self.spent = self.spent.saturating_add(bytes);
    }

    /// The bytes, and the count of what takes none, that have been charged since it was `earlier`.
    #[cfg(feature = "alloc")]
    pub(crate) fn spent_since(&self, earlier: &Self) -> (usize, usize) {
        let since = |now: u64, then: u64| usize::try_from(now - then).unwrap_or(usize::MAX);
        (since(self.spent, earlier.spent), since(self.unearned, earlier.unearned))
    }

    /// Adds a unary run of `zeros` bits to the tally, if it is long. A code cannot earn its own length.
    #[inline(always)]
    pub(crate) fn spend_run(&mut self, zeros: u128) -> Result<()> {
        if zeros < LONG_RUN.into() {
            return Ok(());
        }
        self.unearned = self.unearned.saturating_add(u64::try_from(zeros / 8).unwrap_or(u64::MAX));
        if self.unearned > self.limits.memory || zeros >= u64::MAX.into() {
            Err(too_long_a_run())
        } else {
            Ok(())
        }
    }

    /// Notes `bits` that left no value. Even an empty addition takes time to pass.
    #[inline]
    pub(crate) fn skip(&mut self, bits: u64) {
        self.skipped = self.skipped.saturating_add(bits.max(16));
    }

    /// A run that [`spend_run`](Self::spend_run) refuses.
    #[inline(always)]
    pub(crate) fn refused_run(&self) -> u64 {
        self.limits.memory.saturating_mul(8).saturating_add(LONG_RUN)
    }

    /// The bytes of heap that have been charged for.
    #[cfg(any(all(feature = "adaptive", feature = "file"), feature = "columns"))]
    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    /// All that has been spent.
    pub(crate) fn tally(&self) -> u64 {
        self.spent.max(self.unearned)
    }

    /// Allows the `memory` of a delta's base, as far as its code of `length` bytes earns it. It counts once,
    /// however many deltas a value has.
    ///
    /// A small base that is itself over the limit is allowed whole. No chain of deltas within the limit leads to one.
    #[cfg(feature = "alloc")]
    pub(crate) fn allow_base(&mut self, memory: u64, length: u64) {
        const SMALL_BASE: u64 = 64 << 10;
        let is_free = memory <= SMALL_BASE && memory > self.limits.memory.saturating_sub(self.for_base);
        let earned = length.saturating_mul(self.limits.memory_per_byte.into());
        let earned = if is_free { memory } else { memory.min(earned) };
        self.grant(earned.saturating_sub(self.for_base));
        self.for_base = self.for_base.max(earned);
    }

    /// Raises the memory limit by `bytes`.
    pub(crate) fn grant(&mut self, bytes: u64) {
        self.limits = self.limits.with_memory(self.limits.memory.saturating_add(bytes));
        self.allowed = self.allowed.saturating_add(bytes).min(MOST);
    }

    /// Fails unless a string of `bytes` would fit. `input_len` is as [`ValueSource::input_len`](crate::player::ValueSource::input_len).
    ///
    /// # Errors
    /// [`Limit`](ErrorKind::Limit), or the error of `input_len`.
    #[cfg(feature = "alloc")]
    pub fn check(&self, bytes: usize, input_len: impl FnOnce(u64) -> Result<u64>) -> Result<()> {
        let mut after = *self;
        after.spend_bytes(bytes as u64);
        if after.is_overdrawn() { after.check_memory(input_len(after.length_needed()?)?) } else { Ok(()) }
    }

    /// Whether more is spent than is known to be allowed.
    #[inline]
    pub(crate) fn is_overdrawn(&self) -> bool {
        self.spent > self.allowed
    }

    /// How many bytes of code would allow what is spent.
    pub(crate) fn length_needed(&self) -> Result<u64> {
        match (self.spent.saturating_sub(self.limits.memory), self.limits.memory_per_byte) {
            (0, _) => Ok(0),
            (excess, per_byte @ 1..) if self.spent <= MOST => Ok(excess.div_ceil(per_byte.into())),
            _ => Err(too_large()),
        }
    }

    /// Whether some input would allow what is spent. No machine holds one of 2⁴⁸ bytes, so none waits for that.
    pub(crate) fn can_be_earned(&self) -> bool {
        self.spent <= MOST
            && self.spent.saturating_sub(self.limits.memory) >> 48 < self.limits.memory_per_byte.into()
    }

    /// Checks the tally against a code that is `length` bytes long.
    #[cfg_attr(small_code, inline(never))]
    #[cfg_attr(not(small_code), inline)]
    pub(crate) fn check_memory(&mut self, length: u64) -> Result<()> {
        if self.is_overdrawn() {
            let earned = length.saturating_mul(self.limits.memory_per_byte.into());
            self.allowed = self.limits.memory.saturating_add(earned).min(MOST);
        }
        if self.is_overdrawn() { Err(too_large()) } else { Ok(()) }
    }
}

#[cold]
fn too_deep() -> Error {
    Error::fixed(
        ErrorKind::Limit,
        "the value nests deeper than the depth limit; raise it with `Limits::with_depth`",
    )
}

#[cold]
fn too_large() -> Error {
    Error::fixed(
        ErrorKind::Limit,
        "the value is larger than the memory limit; raise it with `Limits::with_memory`",
    )
}

#[cold]
fn too_long_a_run() -> Error {
    Error::fixed(
        ErrorKind::Limit,
        "the unary code is longer than the memory limit; use a code such as `Gamma`, or `Limits::with_memory`",
    )
}
