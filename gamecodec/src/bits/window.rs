//! A code that is too long for the stack, seen one stretch at a time. It stands in for a heap.

use super::Put;
#[cfg(any(test, not(feature = "alloc")))]
use {
    super::Take,
    crate::error::{Error, Result},
};

/// How many bytes of a code are held on the stack.
pub(crate) const ON_STACK: usize = 128;

/// Keeps one stretch of a code.
pub(crate) struct Window {
    start: u64,
    position: u64,
    pub(crate) bytes: [u8; ON_STACK],
}

impl Window {
    pub(crate) const BITS: usize = 8 * ON_STACK;

    pub(crate) fn from(start: u64) -> Self {
        Self { start, position: 0, bytes: [0; ON_STACK] }
    }
}

impl Put for Window {
    fn put(&mut self, bits: u64, count: u32) {
        let end = self.position + u64::from(count);
        for position in self.position.max(self.start)..end.min(self.start + Self::BITS as u64) {
            let (offset, bit) = ((position - self.start) as usize, (bits >> (end - 1 - position)) as u8 & 1);
            self.bytes[offset / 8] |= bit << (offset % 8);
        }
        self.position = end;
    }

    fn position(&mut self) -> u64 {
        self.position
    }
}

/// Reads a code of `len` bits, of which `fill` gives the [`Window`] from any position.
#[cfg(any(test, not(feature = "alloc")))]
pub(crate) struct Windows<F> {
    fill: F,
    bytes: [u8; ON_STACK],
    position: u64,
    len: u64,
}

#[cfg(any(test, not(feature = "alloc")))]
impl<F: Fn(u64) -> Result<[u8; ON_STACK]>> Windows<F> {
    pub(crate) fn new(len: u64, fill: F) -> Self {
        Self { fill, bytes: [0; ON_STACK], position: 0, len }
    }
}

#[cfg(any(test, not(feature = "alloc")))]
impl<F: Fn(u64) -> Result<[u8; ON_STACK]>> Take for Windows<F> {
    fn take(&mut self, count: u32) -> Result<u64> {
        if self.position + u64::from(count) > self.len {
            return Err(Error::truncated());
        }
        (0..count).try_fold(0, |bits, _| {
            let offset = (self.position % Window::BITS as u64) as usize;
            if offset == 0 {
                self.bytes = (self.fill)(self.position)?;
            }
            self.position += 1;
            Ok(bits << 1 | u64::from(self.bytes[offset / 8] >> (offset % 8) & 1))
        })
    }

    fn position(&mut self) -> u64 {
        self.position
    }

    fn length(&mut self, _: u64) -> Result<u64> {
        Ok(self.len.div_ceil(8))
    }
}

#[cfg(test)]
mod tests {
    use super::{Put, Take, Window, Windows};

    #[test]
    fn a_window_keeps_its_own_stretch_however_the_bits_are_grouped() {
        let spell = |start: u64, step: u32, one_at: u64| {
            let mut window = Window::from(start);
            for position in (0..3000).step_by(step as usize) {
                let offset = one_at.wrapping_sub(position);
                window.put(if offset < step.into() { 1 << (u64::from(step) - 1 - offset) } else { 0 }, step);
            }
            window.bytes
        };
        for (one_at, is_inside) in [(1023, false), (1024, true), (2047, true), (2048, false)] {
            assert_eq!(spell(1024, 50, one_at), spell(1024, 1, one_at));
            assert_eq!(spell(1024, 50, one_at) != [0; 128], is_inside);
        }
    }

    #[test]
    fn windows_give_the_whole_code_and_no_more() {
        let mut code = Windows::new(300 * 11, |start| {
            let mut window = Window::from(start);
            (0..300).for_each(|number| window.put(number * 5, 11));
            Ok(window.bytes)
        });
        assert!((0..300).all(|number| code.take(11).unwrap() == number * 5));
        assert!(code.take(1).is_err());
    }
}
