//! Spells a new string byte by byte, and then its end.

use alloc::vec::Vec;

use super::symbol::{Hint, SymbolContext};
use super::{Engine, Setting};
use crate::adaptive::knowledge::{END, Span, Tail};
use crate::adaptive::math::mix;
use crate::adaptive::mixer::MixerKind;
use crate::adaptive::range::Coder;
use crate::error::{Error, Result};

/// How many bytes are decoded between checks of the limits.
const CHECK_EVERY: usize = 1024;

/// A match of this length is asked about with one question.
const LONG: u32 = 4;
/// No better match is sought than one of this length.
const SETTLED: u32 = 6;
/// The length of a match is not counted past this.
const LONGEST: u32 = 32;

/// Follows an earlier occurrence of the last few bytes.
#[derive(Clone, Copy, Default)]
struct Match {
    /// In the history, of the byte that it predicts.
    position: usize,
    /// How many bytes have agreed. Zero if there is no match.
    length: u32,
}

/// Follows a similar string field by field, where punctuation and spaces separate the fields.
struct Template {
    span: u64,
    position: usize,
    /// Whether it was right the last two times.
    trust: u8,
}

fn is_separator(byte: u8) -> bool {
    byte == END || byte.is_ascii() && !byte.is_ascii_alphanumeric()
}

impl Template {
    /// How far to look for a separator that came early.
    const REACH: usize = 12;

    #[inline]
    fn expects(&self, text: &[u8]) -> u8 {
        text.get(self.position).copied().unwrap_or(END)
    }

    #[inline]
    fn follow(&mut self, text: &[u8], byte: u8) {
        let expected = self.expects(text);
        self.trust = u8::from(byte == expected) << 1 | self.trust >> 1;
        self.position += if byte == expected {
            1
        } else if is_separator(byte) {
            let ahead = text.iter().skip(self.position).take(Self::REACH).position(|&ahead| ahead == byte);
            ahead.map_or(0, |distance| distance + 1)
        } else {
            usize::from(!is_separator(expected))
        };
    }
}

/// Tells digits, capitals, small letters and other scripts apart, and keeps punctuation as it is.
#[inline]
fn sort_of(byte: u8) -> u8 {
    match byte {
        b'0'..=b'9' => b'0',
        b'A'..=b'Z' => b'A',
        b'a'..=b'z' => b'a',
        0x80.. => byte & 0xC0,
        _ => byte,
    }
}

/// How far a string or a list of bytes has come.
#[derive(Clone, Copy, Default)]
pub(super) struct TextCursor {
    length: usize,
    tail: Tail,
    /// The tail of the bytes' sorts.
    sorts: Tail,
    matched: Match,
}

impl<C: Coder> Engine<'_, C> {
    /// Returns the string's span in the history, if it went there whole.
    pub(super) fn spell(
        &mut self,
        setting: &Setting,
        text: &[u8],
        out: &mut Vec<u8>,
        check: &dyn Fn(usize) -> Result<()>,
    ) -> Result<Option<Span>> {
        let (start, mut spelled) = (self.knowledge.history.bytes.len(), TextCursor::default());
        let similar = setting.candidates[1].or(setting.candidates[0]);
        let mut template = Template { span: similar.map_or(0, |seen| seen.value), position: 0, trust: 1 };
        while !self.coder.is_exhausted() {
            let expected =
                Hint::new(Some(template.expects(self.text_at(template.span)).into()), template.trust);
            let actual = text.get(spelled.length).copied().unwrap_or(END);
            let byte = self.byte(setting, &mut spelled, actual, expected);
            if byte == END {
                let is_whole = self.knowledge.history.bytes.len() == start + spelled.length;
                return Ok(is_whole.then(|| Span::new(start, spelled.length - 1)));
            }
            template.follow(self.text_at(template.span), byte);
            if !C::ENCODES {
                out.push(byte);
                if out.len().is_multiple_of(CHECK_EVERY) {
                    check(out.len())?;
                }
            }
        }
        Err(Error::truncated())
    }

    /// Codes an element of a list of bytes as if the list were a string.
    pub(super) fn listed_byte(&mut self, setting: &Setting, actual: u8) -> u8 {
        let mut spelled = if setting.ask.index == 0 { TextCursor::default() } else { self.recent.spelled };
        let [_, expected] = setting.hints(|seen| Some(seen.value as u32));
        let byte = self.byte(setting, &mut spelled, actual, expected);
        self.recent.spelled = spelled;
        byte
    }

    #[inline(always)]
    fn byte(&mut self, setting: &Setting, spelled: &mut TextCursor, actual: u8, expected: Hint) -> u8 {
        let TextCursor { length, tail, sorts, mut matched } = *spelled;
        let history = &self.knowledge.history;
        if matched.length < SETTLED
            && let Some((position, length)) = history.find(tail, matched.length.max(1))
        {
            matched = Match { position, length };
        }
        let predicted = history.bytes.get(matched.position).copied().filter(|_| matched.length > 0);

        let [own, first, ..] = setting.contexts;
        let contexts = [
            mix(own ^ 1, sorts.last(6)),
            mix(3, tail.last(3)),
            mix(own ^ 2, tail.last(1)),
            if length < 4 { mix(first ^ 3, tail.last(8)) } else { mix(2, tail.last(2)) },
        ];
        let question =
            SymbolContext { site: setting.ask.site, stage: MixerKind::Byte, contexts: &contexts, salt: 0 };
        let byte = self.matched_byte(question, actual, predicted, matched.length, expected);

        if let Some(knowledge) = self.knowledge.learning()
            && knowledge.history.bytes.len() < knowledge.capacity.history
        {
            knowledge.history.push(byte);
        }
        matched.position += 1;
        matched.length = if predicted == Some(byte) { (matched.length + 1).min(LONGEST) } else { 0 };
        *spelled = TextCursor {
            length: length + 1,
            tail: tail.then(byte),
            sorts: sorts.then(sort_of(byte)),
            matched,
        };
        byte
    }

    /// Codes a byte, in one answer if a long match predicts it.
    #[inline(always)]
    fn matched_byte(
        &mut self,
        question: SymbolContext<'_>,
        actual: u8,
        predicted: Option<u8>,
        length: u32,
        expected: Hint,
    ) -> u8 {
        let (stage, hint) = match predicted {
            Some(byte) if length >= LONG => {
                let salt = mix(MixerKind::Run as u64, byte.into());
                let run = SymbolContext {
                    stage: MixerKind::Run,
                    contexts: &question.contexts[..2],
                    salt,
                    ..question
                };
                let hints = [Hint::new(Some(1), length.ilog2() as u8 - 2), expected.on_whether(byte.into())];
                if self.flag(run, actual == byte, hints) {
                    return byte;
                }
                (MixerKind::MatchedByte, Hint::new(Some(byte.into()), 3))
            }
            Some(byte) => (MixerKind::MatchedByte, Hint::new(Some(byte.into()), (length as u8 - 1).min(2))),
            None => (MixerKind::Byte, Hint::NONE),
        };
        self.bits(SymbolContext { stage, ..question }, actual.into(), 8, [hint, expected]) as u8
    }
}
