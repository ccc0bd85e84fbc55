//! A binary arithmetic coder with no carries.

/// Writes or reads one bit at a time, so that a model is written once for both.
pub(super) trait Coder {
    /// Codes a bit that is 1 with the chance `one` / 2¹⁶. An encoder is given the bit, and a decoder ignores it.
    fn code(&mut self, bit: bool, one: u16) -> bool;
}

/// The numbers that the bits so far allow, without the leading bytes on which they agree.
struct Interval {
    low: u32,
    high: u32,
}

impl Interval {
    const ALL: Self = Self { low: 0, high: u32::MAX };

    /// The last number that means 1.
    fn middle(&self, one: u16) -> u32 {
        self.low + ((u64::from(self.high - self.low) * u64::from(one)) >> 16) as u32
    }

    /// Keeps the side of `bit`, and hands each byte that is then settled to `shift`.
    fn narrow(&mut self, bit: bool, middle: u32, mut shift: impl FnMut(u8)) {
        (self.low, self.high) = if bit { (self.low, middle) } else { (middle + 1, self.high) };
        while (self.low ^ self.high) >> 24 == 0 {
            shift((self.low >> 24) as u8);
            (self.low, self.high) = (self.low << 8, self.high << 8 | 0xFF);
        }
    }
}

pub(super) struct Encoder {
    interval: Interval,
    bytes: Vec<u8>,
}

impl Encoder {
    pub fn new() -> Self {
        Self { interval: Interval::ALL, bytes: Vec::new() }
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.bytes.extend(self.interval.low.to_be_bytes());
        self.bytes
    }
}

impl Coder for Encoder {
    fn code(&mut self, bit: bool, one: u16) -> bool {
        self.interval.narrow(bit, self.interval.middle(one), |byte| self.bytes.push(byte));
        bit
    }
}

pub(super) struct Decoder<'a> {
    interval: Interval,
    bytes: &'a [u8],
    /// The four bytes before `position`. Those past the end are zeros.
    window: u32,
    position: usize,
}

impl<'a> Decoder<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let window = bytes.first_chunk().map_or(0, |&first| u32::from_be_bytes(first));
        Self { interval: Interval::ALL, bytes, window, position: 4 }
    }

    pub fn is_past_end(&self) -> bool {
        self.position > self.bytes.len()
    }

    /// Whether an encoder would end with just these bytes.
    pub fn is_finished(&self) -> bool {
        self.position == self.bytes.len() && self.window == self.interval.low
    }
}

impl Coder for Decoder<'_> {
    fn code(&mut self, _: bool, one: u16) -> bool {
        let middle = self.interval.middle(one);
        let bit = self.window <= middle;
        self.interval.narrow(bit, middle, |_| {
            self.window = self.window << 8 | u32::from(self.bytes.get(self.position).copied().unwrap_or(0));
            self.position += 1;
        });
        bit
    }
}
