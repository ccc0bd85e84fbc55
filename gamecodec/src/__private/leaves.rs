//! A value as its places and leaves, each leaf in plain text. `gamecodec-lambda` makes trees of these.

use alloc::string::{String, ToString};
use alloc::{collections::VecDeque, format};

use crate::bits::{Put, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::game::GameCodec;
use crate::game::domain::Number;
use crate::game::leaf::Question;
use crate::game::player::{Asks, Hears, Player, Role};
use crate::limits::{Budget, Limits};
use crate::place::Place;

/// One step through a value.
#[derive(Clone, Copy, Debug)]
pub enum Step<'a> {
    Enter(Place),
    Leave,
    /// A leaf that names a variant.
    Variant(&'static str),
    /// Any other leaf. Text and chars start with `'`, and raw bits with `#`.
    Leaf(&'a str),
}

/// Tells `hear` the steps of `value`.
pub fn record<T: GameCodec + ?Sized>(
    value: &T,
    limits: Limits,
    hear: &mut dyn FnMut(Step<'_>),
) -> Result<()> {
    value.encode(&mut Recorder { hear, raw_bits: 0, budget: Budget::new(limits) })
}

/// The value that has these leaves, variants included.
pub fn replay<'a, T: GameCodec>(leaves: impl Iterator<Item = &'a str>, limits: Limits) -> Result<T> {
    let (whole, raw) = (VecDeque::new(), VecDeque::new());
    let mut replayer = Replayer { whole, raw, raw_bits: 0, length: 0, budget: Budget::new(limits) };
    for leaf in leaves {
        replayer.length += leaf.len() as u64 + LONGEST_NUMBER;
        match leaf.strip_prefix('#') {
            Some(bits) => replayer.raw.extend(bits.bytes()),
            None => replayer.whole.push_back(leaf),
        }
    }
    let value = T::decode(&mut replayer)?;
    if replayer.whole.is_empty() && replayer.raw.is_empty() {
        Ok(value)
    } else {
        Err(Error::fixed(ErrorKind::Trailing, "leaves are left over after the value"))
    }
}

/// The bytes that a leaf counts as beyond its text, so that it earns no less memory than its code would.
const LONGEST_NUMBER: u64 = 16;

struct Recorder<'a> {
    hear: &'a mut dyn FnMut(Step<'_>),
    raw_bits: u64,
    budget: Budget,
}

impl Player for Recorder<'_> {
    #[inline]
    fn role(&self) -> Role {
        Role::Model
    }

    #[inline]
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }

    #[inline]
    fn enter(&mut self, place: Place) -> Result<()> {
        (self.hear)(Step::Enter(place));
        Ok(())
    }

    #[inline]
    fn leave(&mut self) -> Result<()> {
        (self.hear)(Step::Leave);
        Ok(())
    }
}

impl Put for Recorder<'_> {
    #[inline]
    fn put(&mut self, bits: u64, count: u32) {
        if count > 0 {
            (self.hear)(Step::Leaf(&format!("#{bits:0width$b}", width = count as usize)));
            self.raw_bits += u64::from(count);
        }
    }

    #[inline]
    fn position(&mut self) -> u64 {
        self.raw_bits
    }
}

impl Hears for Recorder<'_> {
    type Out = Self;

    #[inline]
    fn out(&mut self) -> &mut Self {
        self
    }

    #[inline]
    fn hear_number(&mut self, question: &Question<'_>, index: u128) -> Result<()> {
        let (single, double) = (f32::from_bits(index as u32), f64::from_bits(index as u64));
        let text = match (question, char::from_u32(index as u32)) {
            (Question::Variant(names), _) if is_plain(names, index as usize) => {
                (self.hear)(Step::Variant(names[index as usize]));
                return Ok(());
            }
            (Question::Bit, _) => (index == 1).to_string(),
            (Question::Integer(domain, _), _) => domain.number_at(index).to_string(),
            (Question::F32, _) if !single.is_nan() => format!("{single:?}"),
            (Question::F64, _) if !double.is_nan() => format!("{double:?}"),
            (Question::Char, Some(scalar)) => format!("'{scalar}"),
            _ => format!("@{index}"),
        };
        (self.hear)(Step::Leaf(&text));
        Ok(())
    }

    #[inline]
    fn hear_text(&mut self, text: &str) -> Result<()> {
        (self.hear)(Step::Leaf(&format!("'{text}")));
        Ok(())
    }
}

/// Whether a variant's name tells it from every other leaf. A hand-written game may give any names.
#[inline]
fn is_plain(names: &[&str], index: usize) -> bool {
    names[index].starts_with(|c: char| c.is_alphabetic() || c == '_')
        && !names[..index].contains(&names[index])
}

struct Replayer<'a> {
    whole: VecDeque<&'a str>,
    /// Raw bits as digits. They wait apart, since the two sides of a game need not group them alike.
    raw: VecDeque<u8>,
    raw_bits: u64,
    length: u64,
    budget: Budget,
}

impl Player for Replayer<'_> {
    #[inline]
    fn role(&self) -> Role {
        Role::Model
    }

    #[inline]
    fn budget(&mut self) -> &mut Budget {
        &mut self.budget
    }
}

impl Take for Replayer<'_> {
    #[inline]
    fn take(&mut self, count: u32) -> Result<u64> {
        self.raw_bits += u64::from(count);
        (0..count).try_fold(0, |bits, _| match self.raw.pop_front() {
            Some(digit @ (b'0' | b'1')) => Ok(bits << 1 | u64::from(digit - b'0')),
            Some(_) => Err(Error::fixed(ErrorKind::Invalid, "raw bits must be 0 or 1")),
            None => Err(ErrorKind::Truncated.into()),
        })
    }

    #[inline]
    fn position(&mut self) -> u64 {
        self.raw_bits
    }

    #[inline]
    fn length(&mut self, _enough: u64) -> Result<u64> {
        Ok(self.length)
    }
}

impl Asks for Replayer<'_> {
    type In = Self;

    #[inline]
    fn input(&mut self) -> &mut Self {
        self
    }

    #[inline]
    fn ask_number(&mut self, question: &Question<'_>) -> Result<u128> {
        let leaf = self.whole.pop_front().ok_or(ErrorKind::Truncated)?;
        index_of(question, leaf).filter(|&index| index <= question.max()).ok_or_else(|| misplaced(leaf))
    }

    #[inline]
    fn ask_text(&mut self) -> Result<String> {
        let leaf = self.whole.pop_front().ok_or(ErrorKind::Truncated)?;
        leaf.strip_prefix('\'').map(String::from).ok_or_else(|| misplaced(leaf))
    }
}

#[inline]
fn index_of(question: &Question<'_>, leaf: &str) -> Option<u128> {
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

#[inline]
fn misplaced(leaf: &str) -> Error {
    Error::new(ErrorKind::Invalid, format_args!("the type has no place for the leaf `{leaf}` here"))
}
