//! The games that attributes name, built at run time, to find what a value would take in them.

use alloc::collections::BTreeMap;
use alloc::{borrow::Cow, rc::Rc, string::String, vec::Vec};

use crate::bits::codes::{Code, ExpGolomb, Uniform};
use crate::bits::{Counter, Put, text::count_chars};
use crate::error::{ErrorKind, Result};
use crate::game::{Game, Plain, Sink, Source};
use crate::games::{Len, Text, decimals, stepped, usually};
use crate::limits::Limits;
use crate::player::domain::{Domain, Number};
use crate::player::erased::ErasedSink;
use crate::player::wire::Wire;

/// A scalar of a field.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Value<'a> {
    Integer(Number),
    F32(u32),
    F64(u64),
    Text(Cow<'a, str>),
}

type Encode = dyn Fn(&Value<'_>, &mut ErasedSink<'_>) -> Option<()>;

/// A game for some values, which is never decoded.
#[derive(Clone)]
pub(super) struct Trial(Rc<Encode>);

impl Trial {
    fn new(encode: impl Fn(&Value<'_>, &mut ErasedSink<'_>) -> Option<()> + 'static) -> Self {
        Self(Rc::new(encode))
    }

    fn of_text(encode: impl Fn(&str, &mut ErasedSink<'_>) -> Option<()> + 'static) -> Self {
        Self::new(move |value, sink| if let Value::Text(text) = value { encode(text, sink) } else { None })
    }

    fn of_floats(single: impl Game<f32> + 'static, double: impl Game<f64> + 'static) -> Self {
        Self::new(move |value, sink| match *value {
            Value::F32(bits) => single.encode(&f32::from_bits(bits), sink).ok(),
            Value::F64(bits) => double.encode(&f64::from_bits(bits), sink).ok(),
            _ => None,
        })
    }

    pub(super) fn integer(domain: Domain, code: impl Code + 'static) -> Self {
        Self::new(move |value, sink| {
            let Value::Integer(number) = *value else { return None };
            domain.index_of(number).map(|index| code.put(sink, index, domain.last_index()))
        })
    }

    #[inline]
    pub(super) fn float() -> Self {
        Self::of_floats(Plain, Plain)
    }

    #[inline]
    pub(super) fn decimals(places: u32, range: Option<(f64, f64)>) -> Self {
        let (single, double) = (decimals::<f32>(places), decimals::<f64>(places));
        match range {
            Some((min, max)) => Self::of_floats(single.within(min..=max), double.within(min..=max)),
            None => Self::of_floats(single, double),
        }
    }

    #[inline]
    pub(super) fn stepped(range: core::ops::RangeInclusive<f64>, step: f64) -> Self {
        Self::of_floats(stepped::<f32>(range.clone(), step), stepped::<f64>(range, step))
    }

    #[inline]
    pub(super) fn text() -> Self {
        Self::of_text(|text, sink| Text.encode(&text, sink).ok())
    }

    /// `games::alphabet` takes only a constant, so this plays its two codes.
    #[inline]
    pub(super) fn alphabet(letters: &[char], len: Option<Len>) -> Self {
        let (ranks, last): (BTreeMap<char, u64>, _) =
            (letters.iter().copied().zip(0..).collect(), letters.len() - 1);
        Self::of_text(move |text, sink| {
            match len {
                Some(len) => len.encode(&count_chars(text), sink).ok()?,
                None => ExpGolomb::TEXT.put(sink, count_chars(text) as u64, u64::MAX),
            }
            text.chars()
                .try_for_each(|letter| ranks.get(&letter).map(|&rank| Uniform.put(sink, rank, last as u64)))
        })
    }

    /// `games::one_of` takes only a constant, so this plays its code.
    #[inline]
    pub(super) fn one_of(words: &[&str]) -> Self {
        let words: Vec<String> = words.iter().map(|&word| word.into()).collect();
        Self::of_text(move |text, sink| {
            let position = words.iter().position(|word| word == text)?;
            Uniform.put(sink, position as u64, words.len() as u64 - 1);
            Some(())
        })
    }

    /// What `value` takes, with `usual` as the usual value if there is one. `None` if it is refused.
    #[inline]
    pub(super) fn bits<'a>(&self, value: &Value<'a>, usual: Option<&Value<'a>>) -> Option<u64> {
        let mut sink = Wire::new(Counter::default(), Limits::new().with_memory(u64::MAX));
        match usual {
            Some(usual) => usually(|| usual.clone(), self).encode(value, &mut sink),
            None => self.encode(value, &mut sink),
        }
        .ok()?;
        Some(sink.bits.position())
    }
}

impl<'a> Game<Value<'a>> for Trial {
    fn encode<S: Sink>(&self, value: &Value<'a>, sink: &mut S) -> Result<()> {
        (self.0)(value, &mut sink.erased()).ok_or_else(|| ErrorKind::OutOfDomain.into())
    }

    fn decode<S: Source>(&self, _: &mut S) -> Result<Value<'a>> {
        Err(ErrorKind::Invalid.into())
    }
}

/// How `games::sorted` plays an element after the first: the ascending `domain`, and the code of the gaps.
#[derive(Clone, Copy)]
pub(super) struct SortedGaps(pub(super) Domain, pub(super) ExpGolomb);

impl SortedGaps {
    #[inline]
    pub(super) fn bits(self, previous: Number, value: &Value<'_>) -> Option<u64> {
        let (Self(domain, code), Value::Integer(number)) = (self, value) else { return None };
        let (start, mut counter) = (domain.index_of(previous)?, Counter::default());
        code.put(&mut counter, domain.index_of(*number)?.checked_sub(start)?, domain.last_index() - start);
        Some(counter.position())
    }
}
