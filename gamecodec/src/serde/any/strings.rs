//! Strings, each sent once. New ones are joined into two long texts, which are packed and unpacked in bulk.

use alloc::{string::String, vec, vec::Vec};

use super::contexts::Id;
use super::invalid;
use super::numbers::{index_width, peek};
use super::uuid::{parse_uuid, spell_uuid};
use crate::bits::codes::{Code, ExpGolomb};
use crate::bits::{Put, Reader, Take, Writer, load_short};
use crate::error::Result;

/// The texts in which strings lie. UUIDs are sent as 128 bits, so their text is not.
const ASCII: usize = 0;
const UUIDS: usize = 1;
const OTHER: usize = 2;

/// A shorter string costs less than its number would, so it gets none.
const SHORTEST_NUMBERED: usize = 2;

/// What a numbered string counts against the memory limit, beside its bytes.
pub(super) const STRING_BYTES: usize = 16;

/// Where a string lies.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    /// The offset times 4, plus the text.
    start: u64,
    pub(super) len: usize,
}

impl Span {
    #[inline(always)]
    fn new(text: usize, offset: usize, len: usize) -> Self {
        Self { start: (offset as u64) << 2 | text as u64, len }
    }

    #[inline(always)]
    fn text(self) -> usize {
        (self.start % 4) as usize
    }

    #[inline(always)]
    fn range(self) -> core::ops::Range<usize> {
        let offset = (self.start / 4) as usize;
        offset..offset + self.len
    }
}

/// A string and its last 16 bytes. Most strings are no longer, so that comparing those spares a look at the text.
#[derive(Clone, Copy)]
pub(super) struct Probe<'a> {
    pub(super) string: &'a str,
    pub(super) tail: Tail,
}

pub(super) type Tail = (u64, u64);

impl<'a> Probe<'a> {
    #[inline(always)]
    pub(super) fn new(string: &'a str) -> Self {
        Self { string, tail: tail(string.as_bytes()) }
    }
}

/// A string that the encoder has met.
#[derive(Clone, Default)]
pub(super) struct Known {
    span: Span,
    tail: Tail,
    /// Whether it has been a map's key, and the field that it has been since.
    pub(super) was_key: bool,
    pub(super) field: Id,
}

/// How rarely the strings of one context repeat.
///
/// A search of the table takes longer than JSON does to write a short string. So where nearly all are new, only the one
/// in eight that its hash picks is looked up. The rest wait in the backlog, until those few start to repeat.
#[derive(Default)]
pub(super) struct Novelty {
    /// Up 1 for each search that fails, and down 4 for each that succeeds.
    score: u8,
    backlog: Vec<u64>,
}

impl Novelty {
    const HIGH: u8 = 128;
    /// A string of this many bytes is always looked up.
    const LONG: usize = 64;
}

/// The encoder's strings.
pub(super) struct Written {
    /// Bytes, so that a short string can be added without a call.
    texts: [Vec<u8>; 2],
    other: String,
    /// By number.
    pub(super) known: Vec<Known>,
    /// The same for the empty string and each ASCII char, once one has been a key.
    short: Vec<Known>,
    /// A hash table with linear probing. A slot is a hash in its high half and a number plus one, or zero.
    slots: Vec<u64>,
    filled: usize,
}

/// The hash has no secret, so that equal values get equal bytes. This bounds what strings made to collide can cost:
/// one that finds no slot is sent again when it repeats.
const MOST_PROBES: usize = 64;

impl Written {
    pub(super) fn new() -> Self {
        let texts = [Vec::with_capacity(1000), Vec::new()];
        Self {
            texts,
            other: String::new(),
            known: Vec::with_capacity(25),
            short: Vec::new(),
            slots: vec![0; 256],
            filled: 0,
        }
    }

    #[inline(always)]
    pub(super) fn is(&self, span: Span, tail: Tail, probe: Probe<'_>) -> bool {
        (span.len == probe.string.len()) & (tail.0 == probe.tail.0) & (tail.1 == probe.tail.1)
            && (span.len <= 16 || self.has(span, probe.string))
    }

    #[inline(never)]
    fn has(&self, span: Span, string: &str) -> bool {
        &self.texts.get(span.text()).map_or(self.other.as_bytes(), |text| text)[span.range()]
            == string.as_bytes()
    }

    /// The new strings that are ASCII, and the others.
    pub(super) fn into_texts(self) -> (String, String) {
        let [ascii, _] = self.texts;
        (String::from_utf8(ascii).unwrap_or_default(), self.other)
    }

    /// The number of a string that has been put, or else what [`put`](Self::put) needs to remember it.
    #[inline(always)]
    pub(super) fn find(&mut self, probe: Probe<'_>, novelty: &mut Novelty) -> Lookup {
        if probe.string.len() < SHORTEST_NUMBERED {
            return Lookup::Short;
        }
        let (hash, is_ascii) = hash(probe);
        // The string is given this number if it is new. One too large for a slot is never found.
        let slot =
            u32::try_from(self.known.len() + 1).map_or(0, |number| u64::from(hash) << 32 | u64::from(number));
        if (novelty.score >= Novelty::HIGH) & (probe.string.len() < Novelty::LONG) & (hash >> 29 != 0) {
            novelty.backlog.push(slot);
            return Lookup::New { is_ascii };
        }
        self.search(probe, slot, novelty).map_or(Lookup::New { is_ascii }, Lookup::Known)
    }

    /// Finds a string, or else stores its `slot`.
    #[inline(always)]
    fn search(&mut self, probe: Probe<'_>, slot: u64, novelty: &mut Novelty) -> Option<usize> {
        for index in probes(slot, self.slots.len()) {
            let other = self.slots[index];
            if other == 0 {
                (self.slots[index], self.filled) = (slot, self.filled + 1);
                if self.filled > self.slots.len() / 3 {
                    self.grow();
                }
                break;
            }
            let number = other as u32 as usize - 1;
            if (other ^ slot) >> 32 == 0 && self.is(self.known[number].span, self.known[number].tail, probe) {
                novelty.score = novelty.score.saturating_sub(4);
                if !novelty.backlog.is_empty() && novelty.score < Novelty::HIGH {
                    self.catch_up(novelty);
                }
                return Some(number);
            }
        }
        novelty.score = (novelty.score + 1).min(Novelty::HIGH + 32);
        None
    }

    #[cold]
    fn catch_up(&mut self, novelty: &mut Novelty) {
        self.filled += novelty.backlog.len();
        while self.filled > self.slots.len() / 3 {
            self.grow();
        }
        store(&mut self.slots, &core::mem::take(&mut novelty.backlog));
    }

    /// What is known of a string that is not new.
    #[inline(always)]
    pub(super) fn entry(&mut self, string: &str, found: Lookup) -> Option<&mut Known> {
        match found {
            Lookup::Known(number) => self.known.get_mut(number),
            Lookup::New { .. } => None,
            Lookup::Short => {
                self.short.resize(129, Known::default());
                self.short.get_mut(string.bytes().next().map_or(128, usize::from))
            }
        }
    }

    #[inline(always)]
    pub(super) fn put(
        &mut self,
        out: &mut Writer<'_>,
        probe: Probe<'_>,
        found: Lookup,
        is_key: bool,
    ) -> Span {
        match found {
            Lookup::Known(number) => {
                let width = index_width(self.known.len());
                out.put(1 << width | number as u64, width + 1);
                self.known[number].span
            }
            Lookup::Short => {
                let (len, offset) = (probe.string.len(), self.texts[ASCII].len());
                out.put(0b0_1100 | len as u64, 5);
                if len > 0 {
                    self.texts[ASCII].push(probe.tail.0 as u8);
                }
                Span::new(ASCII, offset, len)
            }
            Lookup::New { is_ascii } => {
                let span = self.put_new(out, probe, is_ascii);
                self.known.push(Known { span, tail: probe.tail, was_key: is_key, field: 0 });
                span
            }
        }
    }

    #[inline(always)]
    fn put_new(&mut self, out: &mut Writer<'_>, Probe { string, tail }: Probe<'_>, is_ascii: bool) -> Span {
        let text = if let Some(uuid) = <&[u8; 36]>::try_from(string.as_bytes()).ok().and_then(parse_uuid) {
            out.put(0, 3);
            uuid.iter().for_each(|&half| out.put_u64(half));
            UUIDS
        } else {
            let form = 3 - u32::from(is_ascii);
            if string.len() < 1 << 24 {
                let (codeword, length) = ExpGolomb::TEXT.codeword(string.len() as u64);
                out.put(1 << length | codeword, form + length);
            } else {
                out.put(1, form);
                ExpGolomb::TEXT.put(out, string.len() as u64, u64::MAX);
            }
            if is_ascii { ASCII } else { OTHER }
        };
        let Some(bytes) = self.texts.get_mut(text) else {
            self.other.push_str(string);
            return Span::new(OTHER, self.other.len() - string.len(), string.len());
        };
        let offset = bytes.len();
        if string.len() <= 16 {
            bytes.extend_from_slice(&(u128::from(tail.1) << 64 | u128::from(tail.0)).to_le_bytes());
            bytes.truncate(offset + string.len());
        } else {
            bytes.extend_from_slice(string.as_bytes());
        }
        Span::new(text, offset, string.len())
    }

    #[cold]
    fn grow(&mut self) {
        let (mut slots, mut count) = (vec![0; 4 * self.slots.len()], 0);
        // Gathering the full slots first spares a branch on each that cannot be predicted.
        for index in 0..self.slots.len() {
            let slot = self.slots[index];
            self.slots[count] = slot;
            count += usize::from(slot != 0);
        }
        store(&mut slots, &self.slots[..count]);
        self.slots = slots;
    }
}

#[derive(Clone, Copy)]
pub(super) enum Lookup {
    Short,
    Known(usize),
    New { is_ascii: bool },
}

/// Where a slot may lie, in a table whose length is a power of two.
#[inline(always)]
fn probes(slot: u64, len: usize) -> impl Iterator<Item = usize> {
    (0..MOST_PROBES).map(move |step| ((slot >> 32) as usize).wrapping_add(step) & (len - 1))
}

fn store(table: &mut [u64], slots: &[u64]) {
    for &slot in slots {
        if let Some(index) = probes(slot, table.len()).find(|&index| table[index] == 0) {
            table[index] = slot;
        }
    }
}

/// The last 16 bytes, or all of fewer and then zeros.
#[inline(always)]
fn tail(bytes: &[u8]) -> Tail {
    let word = |at: usize| bytes[at..].first_chunk().map_or(0, |word| u64::from_le_bytes(*word));
    match bytes.len() {
        ..=8 => (load_short(bytes), 0),
        len @ ..=16 => (word(0), word(len - 8) >> (8 * (16 - len))),
        len => (word(len - 16), word(len - 8)),
    }
}

/// A hash that is the same on every target, and whether the string is ASCII. It is not empty.
#[inline(always)]
fn hash(probe: Probe<'_>) -> (u32, bool) {
    let bytes = probe.string.as_bytes();
    let (mut state, mut all) = (0x243f_6a88_85a3_08d3 ^ (bytes.len() as u64).rotate_right(8), 0);
    let mut mix = |(low, high): Tail| {
        let product = u128::from(low ^ state) * u128::from(high ^ 0x9e37_79b9_7f4a_7c15);
        (state, all) = (product as u64 ^ (product >> 64) as u64, all | low | high);
    };
    bytes[..bytes.len() - 1].as_chunks::<16>().0.iter().for_each(|chunk| mix(tail(chunk)));
    mix(probe.tail);
    ((state ^ state >> 32) as u32, all & 0x8080_8080_8080_8080 == 0)
}

/// The decoder's strings.
pub(super) struct Read {
    texts: [String; 3],
    /// How much of each text has been taken.
    used: [usize; 3],
    pub(super) known: Vec<Span>,
}

impl Read {
    pub(super) fn new(ascii: String, other: String) -> Self {
        Self { texts: [ascii, String::new(), other], used: [0; 3], known: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn get(&self, span: Span) -> &str {
        &self.texts[span.text()][span.range()]
    }

    pub(super) fn is_used_up(&self) -> bool {
        self.texts.iter().map(String::len).eq(self.used)
    }

    #[inline(always)]
    pub(super) fn take(&mut self, input: &mut Reader<'_>) -> Result<Span> {
        let word = peek(input);
        let (text, len) = if word >> 63 == 1 {
            let width = index_width(self.known.len());
            let number = input.take(width + 1)? ^ 1 << width;
            return self
                .known
                .get(number as usize)
                .copied()
                .ok_or_else(|| invalid("no such string has been sent"));
        } else if word >> 61 == 0 {
            (UUIDS, self.take_uuid(input)?)
        } else {
            let is_ascii = word >> 62 == 1;
            input.take(3 - u32::from(is_ascii))?;
            (if is_ascii { ASCII } else { OTHER }, ExpGolomb::TEXT.take(input, u64::MAX)?)
        };
        let (start, len) = (self.used[text], usize::try_from(len).unwrap_or(usize::MAX));
        self.used[text] = start.saturating_add(len);
        if !self.texts[text].is_char_boundary(self.used[text]) {
            return Err(invalid("a string ends inside a char, or after the text"));
        }
        let span = Span::new(text, start, len);
        if len >= SHORTEST_NUMBERED {
            self.known.push(span);
        }
        Ok(span)
    }

    /// Appends it to its text, and returns its length.
    fn take_uuid(&mut self, input: &mut Reader<'_>) -> Result<u64> {
        input.take(3)?;
        let bytes = spell_uuid([input.take_u64()?, input.take_u64()?]);
        self.texts[UUIDS].push_str(core::str::from_utf8(&bytes).unwrap_or_default());
        Ok(36)
    }
}
