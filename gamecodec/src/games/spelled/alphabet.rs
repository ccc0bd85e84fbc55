//! Strings over the letters that a user lists.

use core::fmt;

use super::{Letters, Spelled};
use crate::bits::codes::{Code, Uniform};
use crate::bits::{Put, STEP, Take, top};
use crate::error::Result;
use crate::games::string::Str;

/// Strings of the chars in `letters`, each in truncated binary by its position there. Put the commonest first.
///
/// `a-z` stands for a run of chars; a `-` that comes first or last is itself. It builds tables, so make it
/// once, in a constant.
///
/// ```
/// use gamecodec::{Codec, games::{alphabet, len}};
///
/// let colour = Codec::of(const { alphabet("0-9a-f") }.with_len(len(6..=6)));
/// assert_eq!(colour.to_vec(&"c0ffee")?, [0xc0, 0xff, 0xee]);
/// # Ok::<(), gamecodec::Error>(())
/// ```
///
/// # Panics
/// If there are no letters, one is listed twice, or a run goes backwards. In a constant that stops the build.
#[track_caller]
#[inline]
pub const fn alphabet(letters: &'static str) -> Spelled<Alphabet> {
    match Alphabet::checked(letters) {
        Ok(letters) => Spelled { letters, len: None },
        Err(fault) => panic!("{}", fault),
    }
}

impl Alphabet {
    /// The tables of `letters`, or what is wrong with them.
    #[inline]
    pub(crate) const fn checked(letters: &'static str) -> Result<Self, &'static str> {
        let (mut count, mut runs) = (0, Runs(letters.as_bytes()));
        while let Some((first, last)) = runs.next() {
            if first > last {
                return Err("a run of this alphabet goes backwards: put a plain `-` first or last");
            }
            let mut later = runs;
            while let Some((start, end)) = later.next() {
                if first <= end && start <= last {
                    return Err("this alphabet has a letter twice: remove one");
                }
            }
            count += last - first + 1;
        }
        if count == 0 {
            return Err("this alphabet is empty: list its letters, as in `a-z0-9_`");
        }

        let mut alphabet = Alphabet {
            letters,
            last_rank: count - 1,
            is_ascii: true,
            codes: [ABSENT; 128],
            first: ['\0'; 128],
        };
        let (mut rank, mut runs) = (0, Runs(letters.as_bytes()));
        while let Some((first, last)) = runs.next() {
            let mut offset = 0;
            while offset <= last - first && (first + offset < 128 || rank + offset < 128) {
                alphabet.tabulate(first + offset, rank + offset);
                offset += 1;
            }
            alphabet.is_ascii &= last < 128;
            rank += last - first + 1;
        }
        Ok(alphabet)
    }
}

/// The length of the longer codewords of an alphabet. It does not panic on a bad one.
#[doc(hidden)]
#[inline]
pub const fn letter_width(letters: &str) -> usize {
    let (mut count, mut runs) = (0_u64, Runs(letters.as_bytes()));
    while let Some((first, last)) = runs.next() {
        count += last.abs_diff(first) as u64 + 1;
    }
    count.next_power_of_two().ilog2() as usize
}

/// The letters of [`alphabet`].
#[derive(Clone, Copy)]
pub struct Alphabet {
    pub(super) letters: &'static str,
    pub(super) last_rank: u32,
    pub(super) is_ascii: bool,
    /// For each ASCII char, its codeword above a byte that holds its length, or [`ABSENT`].
    codes: [u32; 128],
    /// The letters of the first ranks.
    first: [char; 128],
}

/// A codeword of no bits, with a mark that no other has. So has every byte that is not ASCII.
const ABSENT: u32 = 0x80;

impl fmt::Debug for Alphabet {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Alphabet").field(&self.letters).finish()
    }
}

impl Alphabet {
    /// The length of the longer codewords.
    #[inline(always)]
    const fn width(&self) -> u32 {
        u32::BITS - self.last_rank.leading_zeros()
    }

    /// How many of the first ranks take one bit fewer.
    #[inline(always)]
    const fn short_codes(&self) -> u32 {
        (1 << self.width()) - 1 - self.last_rank
    }

    /// How many codewords surely fit in one step.
    #[inline(always)]
    fn per_step(&self) -> usize {
        (STEP / self.width().max(1)) as usize
    }

    #[inline]
    const fn tabulate(&mut self, number: u32, rank: u32) {
        if number < 128 {
            self.codes[number as usize] = match rank < self.short_codes() {
                true => rank << 8 | (self.width() - 1),
                false => (rank + self.short_codes()) << 8 | self.width(),
            };
        }
        if rank < 128 {
            self.first[rank as usize] = numbered(number);
        }
    }

    #[inline(never)]
    fn search_runs(&self, mut rank: u32) -> char {
        let mut runs = Runs(self.letters.as_bytes());
        while let Some((first, last)) = runs.next() {
            match rank.checked_sub(last - first + 1) {
                Some(rest) => rank = rest,
                None => return numbered(first + rank),
            }
        }
        char::REPLACEMENT_CHARACTER
    }
}

impl Letters for Alphabet {
    const MAX_BITS: usize = 21;

    #[inline(always)]
    fn alphabet(&self) -> Option<&Self> {
        Some(self)
    }
}

impl Alphabet {
    #[inline]
    pub(super) fn rank_of(&self, letter: char) -> Option<u32> {
        if let Some(&code) = self.codes.get(letter as usize) {
            let lift = if code & 0xff == self.width() { self.short_codes() } else { 0 };
            return (code != ABSENT).then(|| (code >> 8) - lift);
        }
        let (number, mut rank, mut runs) = (number_of(letter.into()), 0, Runs(self.letters.as_bytes()));
        loop {
            let (first, last) = runs.next()?;
            if (first..=last).contains(&number) {
                return Some(rank + number - first);
            }
            rank += last - first + 1;
        }
    }

    #[inline(always)]
    pub(super) fn letter_at(&self, rank: u32) -> char {
        if self.is_ascii {
            // This tells the compiler that the letter is one byte of UTF-8.
            return char::from(self.first[rank as usize % 128] as u8 & 0x7f);
        }
        self.first.get(rank as usize).copied().unwrap_or_else(|| self.search_runs(rank))
    }

    /// Spells each byte. Returns `false` if one is not ASCII, or not a letter.
    #[inline(always)]
    pub(super) fn put_ascii(&self, out: &mut impl Put, text: &[u8]) -> bool {
        let mut marks = 0;
        for chunk in text.chunks(self.per_step()) {
            let (mut bits, mut count) = (0, 0);
            for byte in chunk {
                let code = self.codes[usize::from(byte & 0x7f)];
                (bits, count) = (bits << (code % 64) | u64::from(code >> 8), count + code % 64);
                marks |= code | u32::from(*byte);
            }
            out.put_within(bits, count, self.width() * text.len().min(self.per_step()) as u32);
        }
        marks & ABSENT == 0
    }

    /// Reads a string of `count` letters.
    #[inline(always)]
    pub(super) fn take_letters<T: Str>(&self, input: &mut impl Take, count: usize) -> Result<T> {
        if count <= self.per_step()
            && let most = count as u32 * self.width()
            && let Some(mut word) = input.peek_within(most)
        {
            let mut used = 0;
            let text = T::from_chars(count, (0..count).map(|_| Ok(self.next_letter(&mut word, &mut used))));
            return input.take_within(used, most).and(text);
        }
        self.take_many(input, count)
    }

    /// Removes a letter from the top of `word`, and adds the length of its code to `used`.
    #[inline(always)]
    fn next_letter(&self, word: &mut u64, used: &mut u32) -> char {
        let (long, short_codes) = (top(*word, self.width()), u64::from(self.short_codes()));
        let is_short = long >> 1 < short_codes;
        let length = self.width() - u32::from(is_short);
        (*word, *used) = (*word << length, *used + length);
        self.letter_at(
            core::hint::select_unpredictable(is_short, long >> 1, long.wrapping_sub(short_codes)) as u32
        )
    }

    #[inline(always)]
    fn take_many<T: Str>(&self, input: &mut impl Take, count: usize) -> Result<T> {
        let shortest = self.width() - u32::from(self.short_codes() > 0);
        input.expect((count as u64).saturating_mul(shortest.into()))?;
        let room = (count as u64).min(input.available() + 64) as usize;
        // One look ahead serves several letters, which keeps loads out of the chain from one to the next.
        let (mut ahead, mut left) = (None, 0);
        let next = |_| {
            if left == 0 {
                (ahead, left) = (input.peek(), self.per_step());
            }
            left -= 1;
            let Some(word) = &mut ahead else {
                return Ok(self.letter_at(Uniform.take(input, u64::from(self.last_rank))? as u32));
            };
            let mut used = 0;
            let letter = self.next_letter(word, &mut used);
            input.take(used).map(|_| letter)
        };
        T::from_chars(room, (0..count).map(next))
    }
}

/// A char's position among all chars, so that a run may cross the surrogates.
#[inline]
const fn number_of(scalar: u32) -> u32 {
    if scalar < 0xd800 { scalar } else { scalar - 0x800 }
}

#[inline]
const fn numbered(number: u32) -> char {
    match char::from_u32(if number < 0xd800 { number } else { number + 0x800 }) {
        Some(letter) => letter,
        None => char::REPLACEMENT_CHARACTER,
    }
}

/// The rest of an alphabet as it was written. `str::chars` cannot run in a constant.
#[derive(Clone, Copy)]
struct Runs<'a>(&'a [u8]);

impl Runs<'_> {
    /// The numbers of the first and the last char of the next run.
    #[inline]
    const fn next(&mut self) -> Option<(u32, u32)> {
        if self.0.is_empty() {
            return None;
        }
        let first = self.take_char();
        if let [b'-', _, ..] = self.0 {
            self.take_char();
            return Some((first, self.take_char()));
        }
        Some((first, first))
    }

    #[inline]
    const fn take_char(&mut self) -> u32 {
        let (lead, ones) = (self.0[0], self.0[0].leading_ones());
        let (bytes, rest) = self.0.split_at(if ones == 0 { 1 } else { ones as usize });
        let (mut scalar, mut index) = ((lead & 0x7f >> ones) as u32, 1);
        while index < bytes.len() {
            scalar = scalar << 6 | (bytes[index] & 0x3f) as u32;
            index += 1;
        }
        self.0 = rest;
        number_of(scalar)
    }
}
