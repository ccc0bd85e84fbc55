//! The choice of a variant in an enum with `extensible` or `tag`.

use super::staged::{Scratch, stage};
use super::{Key, MOST, exp_golomb_bits, skip_unknown};
use crate::bits::codes::{Code, ExpGolomb};
use crate::bits::{Put, Take};
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Sink, Source, bound};
use crate::player::leaf::{self, Answer, Label, Question};
use crate::player::parts::packed;
use crate::player::span::encode_packed;
use crate::player::traits::Event;

/// A tag's code does not depend on which other variants there are.
const TAG: ExpGolomb = ExpGolomb::LIST;

/// What [`Variants::decode`] gives for an addition that it has skipped.
pub const UNKNOWN: usize = usize::MAX;

/// An enum's variants, in the order of their keys. Those with no `since` have the key `Key(0, tag)`.
pub struct Variants<'a> {
    pub names: &'static [&'static str],
    pub keys: &'a [Key],
    pub is_extensible: bool,
    pub is_tagged: bool,
    pub has_other: bool,
}

impl Variants<'_> {
    /// `plain` spells the choice among the variants with no `since`, if they have no tags.
    #[inline(always)]
    pub fn encode<S: Sink>(
        &self,
        sink: &mut S,
        index: usize,
        plain: impl FnOnce(&mut S) -> Result<()>,
    ) -> Result<()> {
        let key @ Key(since, tag) = self.keys[index];
        let spell = |sink: &mut S| {
            sink.out().put_within((since > 0).into(), self.is_extensible.into(), 1);
            match since {
                0 if self.is_tagged => TAG.put(sink.out(), tag.into(), MOST),
                0 => plain(sink)?,
                _ => key.put(Key::FIRST, sink.out()),
            }
            Ok(())
        };
        encode_packed(
            sink,
            |sink| sink.variant(index, self.names),
            #[inline(always)]
            |sink| {
                leaf::traced(sink, Label::Question(Question::Variant(self.names)), spell, |(), tell| {
                    tell(Answer::Index(index as u128))
                })
            },
        )
    }

    /// The mirror of [`encode`](Self::encode).
    #[inline(always)]
    pub fn decode<S: Source>(
        &self,
        source: &mut S,
        plain: impl FnOnce(&mut S) -> Result<usize>,
    ) -> Result<usize> {
        let spell = |source: &mut S| {
            let key = match self.is_extensible && source.input().take(1)? == 1 {
                true => Key::take(Key::FIRST, source.input())?,
                false if self.is_tagged => Key(0, TAG.take(source.input(), MOST)? as u32),
                false => return plain(source),
            };
            match self.keys.binary_search(&key) {
                Ok(index) => Ok(index),
                Err(_) if self.has_other && key.0 > 0 => Ok(UNKNOWN),
                Err(_) => Err(unknown(key)),
            }
        };
        packed(
            source,
            |source| {
                let key = |index: usize| (self.keys[index].0, self.keys[index].1);
                source.notify(Event::KeyedVariants(self.names, &key))?;
                source.variant(self.names)
            },
            #[inline(always)]
            |source| {
                let index = leaf::traced(
                    source,
                    Label::Question(Question::Variant(self.names)),
                    spell,
                    |&index, tell| {
                        tell(if index == UNKNOWN {
                            Answer::Words(&"unknown")
                        } else {
                            Answer::Index(index as u128)
                        });
                    },
                )?;
                if index == UNKNOWN {
                    skip_unknown(source)?;
                }
                Ok(index)
            },
        )
    }
}

#[cold]
fn unknown(Key(since, tag): Key) -> Error {
    let kind = ErrorKind::UnknownVariant;
    match since {
        0 => Error::new(kind, format_args!("this version of the enum has no variant with `tag = {tag}`")),
        _ => Error::new(
            kind,
            format_args!(
                "this version of the enum lacks a variant with `since = {since}`, and has no `other`"
            ),
        ),
    }
}

/// Plays the fields of a variant with `since`. Both closures are those fields.
#[inline]
pub fn encode_added_variant<S: Sink>(
    sink: &mut S,
    to_scratch: impl FnOnce(&mut Scratch<'_>) -> Result<()>,
    play: impl Fn(&mut S) -> Result<()> + Copy,
) -> Result<()> {
    encode_packed(sink, play, |sink| {
        #[cfg(feature = "alloc")]
        if let Some(outcome) = crate::player::tracer::addition(sink, |_| Ok(false), super::put_length, play) {
            return outcome;
        }
        stage(*sink.budget(), to_scratch, |staged| staged.put(sink, play))
    })
}

/// The bound of a tag and then of its variant's fields.
pub const fn tagged_bits(tag: u32, fields: Option<usize>) -> Option<usize> {
    bound::sum(&[Some(exp_golomb_bits(tag as usize, TAG)), fields])
}
