//! The default games of `docs/format/README.md`, one bit at a time. It shares no code with the library.

/// A code in the making.
#[derive(Default)]
pub struct Reference(pub Vec<bool>);

impl Reference {
    pub fn bits(&mut self, number: u64, count: u32) {
        self.0.extend((0..count).rev().map(|bit| number >> bit & 1 == 1));
    }

    pub fn uniform(&mut self, number: u64, count: u64) {
        let (width, short) = (count.ilog2(), (2 << count.ilog2()) - count);
        if number < short { self.bits(number, width) } else { self.bits(number + short, width + 1) }
    }

    pub fn magnitude(&mut self, number: u64, width: u32) {
        let place = number.max(1).ilog2();
        self.bits(place.into(), width.ilog2());
        self.bits(number, place.max(1));
    }

    pub fn signed(&mut self, number: i64, width: u32) {
        self.magnitude((number << 1 ^ number >> 63) as u64, width);
    }

    fn length(&mut self, length: usize, order: u32) {
        let lifted = length as u64 + (1 << order);
        self.bits(lifted, 2 * lifted.ilog2() + 1 - order);
    }

    pub fn list<T>(&mut self, items: &[T], mut put: impl FnMut(&mut Self, &T)) {
        self.length(items.len(), 1);
        items.iter().for_each(|item| put(self, item));
    }

    /// A char without its first bit.
    fn char_rest(&mut self, char: char) {
        let scalar = u64::from(char);
        let (class, index, count) = match char.len_utf8() {
            1 => return self.bits(scalar, 7),
            2 => (0, scalar - 0x80, 1920),
            3 => (1, scalar - if scalar < 0xd800 { 0x800 } else { 0x1000 }, 61_440),
            _ => (2, scalar - 0x1_0000, 1 << 20),
        };
        self.uniform(class, 3);
        self.uniform(index, count);
    }

    pub fn text(&mut self, text: &str) {
        let (count, first_wide) = (text.chars().count(), text.chars().position(|char| !char.is_ascii()));
        self.length(count, 2);
        self.bits(first_wide.is_some().into(), (count > 0).into());
        if let Some(first_wide) = first_wide {
            self.uniform(first_wide as u64, count as u64);
        }
        for (index, char) in text.chars().enumerate() {
            self.bits((!char.is_ascii()).into(), first_wide.is_some_and(|first| index > first).into());
            self.char_rest(char);
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let byte =
            |bits: &[bool]| (0..8).fold(0, |byte, at| byte << 1 | u8::from(bits.get(at) == Some(&true)));
        self.0.chunks(8).map(byte).collect()
    }
}
