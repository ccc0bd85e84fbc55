//! The leaves of a value in plain text. Strings and chars start with `'`, and raw bits with `#`.

use std::collections::VecDeque;

use gamecodec::player::{Budget, Question, ValueSource};
use gamecodec::shape::Number;
use gamecodec::{Codec, Error, ErrorKind, GameCodec, Limits, Result};

/// The name of the variant that `index` stands for, if it tells it from every other leaf. A hand-written game may
/// give any names.
pub(super) fn variant(question: &Question, index: u128) -> Option<&'static str> {
    let Question::Variant(names) = question else { return None };
    let (name, earlier) = (names[index as usize], &names[..index as usize]);
    (name.starts_with(|c: char| c.is_alphabetic() || c == '_') && !earlier.contains(&name)).then_some(name)
}

/// Any other answer.
pub(super) fn number(question: &Question, index: u128) -> String {
    let (single, double) = (f32::from_bits(index as u32), f64::from_bits(index as u64));
    match (question, char::from_u32(index as u32)) {
        (Question::Bit, _) => (index == 1).to_string(),
        (Question::Integer(domain, _), _) => domain.number_at(index).to_string(),
        (Question::F32, _) if !single.is_nan() => format!("{single:?}"),
        (Question::F64, _) if !double.is_nan() => format!("{double:?}"),
        (Question::Char, Some(scalar)) => format!("'{scalar}"),
        _ => format!("@{index}"),
    }
}

/// The value that has these leaves, variants included.
pub(super) fn replay<'a, T: GameCodec>(leaves: impl Iterator<Item = &'a str>, limits: Limits) -> Result<T> {
    let mut replayer = Replayer::default();
    for leaf in leaves {
        replayer.length += leaf.len() as u64 + LONGEST_NUMBER;
        match leaf.strip_prefix('#') {
            Some(bits) => replayer.raw.extend(bits.bytes()),
            None => replayer.whole.push_back(leaf),
        }
    }
    let value = Codec::new().with_limits(limits).from_values(&mut replayer)?;
    if replayer.whole.is_empty() && replayer.raw.is_empty() {
        Ok(value)
    } else {
        Err(Error::new(ErrorKind::Trailing, "leaves are left over after the value"))
    }
}

/// The bytes that a leaf counts as beyond its text, so that it earns no less memory than its code would.
const LONGEST_NUMBER: u64 = 16;

#[derive(Default)]
struct Replayer<'a> {
    whole: VecDeque<&'a str>,
    /// Raw bits as digits. They wait apart, since the two sides of a game need not group them alike.
    raw: VecDeque<u8>,
    length: u64,
}

impl ValueSource for Replayer<'_> {
    fn bits(&mut self, count: u32) -> Result<u64> {
        (0..count).try_fold(0, |bits, _| match self.raw.pop_front() {
            Some(digit @ (b'0' | b'1')) => Ok(bits << 1 | u64::from(digit - b'0')),
            Some(_) => Err(Error::new(ErrorKind::Invalid, "raw bits must be 0 or 1")),
            None => Err(ErrorKind::Truncated.into()),
        })
    }

    fn input_len(&mut self, _enough: u64) -> Result<u64> {
        Ok(self.length)
    }

    fn number(&mut self, question: &Question) -> Result<u128> {
        let leaf = self.whole.pop_front().ok_or(ErrorKind::Truncated)?;
        index_of(question, leaf).filter(|&index| index <= question.max()).ok_or_else(|| misplaced(leaf))
    }

    fn text(&mut self, _: &Budget) -> Result<String> {
        let leaf = self.whole.pop_front().ok_or(ErrorKind::Truncated)?;
        leaf.strip_prefix('\'').map(String::from).ok_or_else(|| misplaced(leaf))
    }
}

fn index_of(question: &Question, leaf: &str) -> Option<u128> {
    if let Some(index) = leaf.strip_prefix('@') {
        return index.parse().ok();
    }
    Some(match question {
        Question::Bit => leaf.parse::<bool>().ok()?.into(),
        Question::Variant(names) => names.iter().position(|&name| name == leaf)? as u128,
        Question::Integer(domain, _) => {
            let natural = leaf.parse::<u128>().map(Number::from);
            domain.index_of(natural.or_else(|_| leaf.parse::<i128>().map(Number::from)).ok()?)?
        }
        Question::F32 => leaf.parse::<f32>().ok()?.to_bits().into(),
        Question::F64 => leaf.parse::<f64>().ok()?.to_bits().into(),
        Question::Char => leaf.strip_prefix('\'')?.parse::<char>().ok()?.into(),
        _ => return None,
    })
}

fn misplaced(leaf: &str) -> Error {
    Error::new(ErrorKind::Invalid, format_args!("the type has no place for the leaf `{leaf}` here"))
}
