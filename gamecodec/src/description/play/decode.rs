//! From answers to a value. It is compiled for the wire's reader, unless the code is to be small, and once
//! for all other sources.

use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};

use super::{Part, check_capacity, leaves};
use crate::bits::codes::Code;
use crate::description::Value;
use crate::description::code::AnyCode;
use crate::description::graph::{Enum, Field, Integer, Letters, Op, Record, Style, Text};
use crate::error::{ErrorKind::Invalid, Result};
use crate::game::{Game, GameCodec, Source, integer};
use crate::games::extensible::{UnreadFields, decode_addition};
use crate::games::{self, optional, usually};
use crate::player::domain::Domain;
use crate::player::leaf::{self, Question};
use crate::player::limit::{charge, has_room, nested, on_new_stack};
use crate::player::parts::fast_or;

/// The two's complement of an integer of any type.
#[inline(never)]
pub(super) fn number(source: &mut impl Source, (domain, code): (Domain, AnyCode)) -> Result<u128> {
    match leaves::is_narrow(&domain) {
        true => integer::decode(source, domain, code).map(|word| widen(word, domain.min().is_negative())),
        false => integer::decode(source, domain, code),
    }
}

#[inline(always)]
fn widen(word: u64, is_signed: bool) -> u128 {
    if is_signed { word as i64 as u128 } else { word.into() }
}

#[inline(always)]
fn narrow(source: &mut impl Source, integer: &Integer, code: impl Code) -> Result<Value> {
    let word = integer::decode(source, integer.domain, code)?;
    Ok(Value::integer(integer.is_signed, widen(word, integer.is_signed)))
}

impl Part<'_> {
    /// Decodes a whole value.
    #[inline]
    pub(in crate::description) fn read_whole(self, source: &mut impl Source) -> Result<Value> {
        if const { cfg!(small_code) } {
            return self.read_any(&mut source.erased());
        }
        fast_or(source, |source| self.read_any(source), |source| self.read_any(&mut source.erased()))
    }

    /// The commonest leaves need no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn read<S: Source>(self, source: &mut S) -> Result<Value> {
        if const { cfg!(debug_assertions) || cfg!(target_family = "wasm") } {
            return self.read_any(source);
        }
        match self.op {
            Op::Integer(integer @ Integer { bits: ..=64, bounds: None, code, .. }) => match *code {
                AnyCode::Magnitude(code) => narrow(source, integer, code),
                AnyCode::Uniform(code) => narrow(source, integer, code),
                _ => self.read_any(source),
            },
            Op::Bool => source.answer().map(Value::Bool),
            Op::F32 => f32::decode(source).map(Value::F32),
            Op::F64 => f64::decode(source).map(Value::F64),
            Op::String => String::decode(source).map(|text| Value::Text(text.into())),
            _ => self.read_any(source),
        }
    }

    #[inline(never)]
    pub(super) fn read_any<S: Source>(self, source: &mut S) -> Result<Value> {
        if !has_room(source) {
            return on_new_stack(source, |source| self.read_any(source));
        }
        let inner = self.deeper(true)?;
        match self.op {
            &Op::Option(content) => match source.variant(optional::VARIANTS)? {
                0 => Ok(Value::None),
                _ => inner.at(content).read(source).map(Value::some),
            },
            Op::Record(record) => inner.read_record(record, source),
            Op::Enum(cases) => inner.read_variant(cases, source),
            Op::Collection(collection) => inner.read_collection(collection, source),
            &Op::Array(item, count) => inner.read_items(item, count, None, source),
            &Op::Runs(id) => inner.at(id).read_runs(&mut source.erased()),
            Op::Steps(form, steps) => inner.read_steps(*form, steps, &mut source.erased()),
            &Op::Alias(id) => inner.at(id).read_any(source),
            &Op::Pointer(id, size, charged) => {
                charge(source, 1, charged)?;
                nested(source, size, |source| inner.at(id).read_any(source))
            }
            &Op::Usually(id, usual) => inner.at(id).read_usually(usual, &mut source.erased()),
            _ => self.read_leaf(source),
        }
    }

    #[inline(never)]
    fn read_leaf(self, source: &mut impl Source) -> Result<Value> {
        match self.op {
            Op::Bool => source.answer().map(Value::Bool),
            Op::Char => char::decode(source).map(Value::Char),
            Op::F32 => f32::decode(source).map(Value::F32),
            Op::F64 => f64::decode(source).map(Value::F64),
            Op::Integer(integer) => {
                let range = self.range(integer, source.budget(), Invalid)?;
                number(source, range).map(|bits| Value::integer(integer.is_signed, bits))
            }
            Op::String => String::decode(source).map(|text| Value::Text(text.into())),
            Op::Text(rules) => self.read_text(rules, source).map(Value::Text),
            Op::Vocabulary(vocabulary) => {
                let word = &vocabulary.words[source.variant(vocabulary.names.told)?];
                source.charge::<u8>(word.len())?;
                check_capacity(word, vocabulary.max_bytes, Invalid).map(|()| Value::Text(word.clone()))
            }
            Op::Game(_, game) => self.in_room(source, |source| game.decode(source)),
            Op::Rounded(_, rounded) => self.rounded(rounded, source.budget(), Invalid)?.decode(source),
            _ => Ok(Value::Unit),
        }
    }

    #[inline(never)]
    fn read_usually(self, usual: usize, source: &mut impl Source) -> Result<Value> {
        match self.evaluate(usual, source.budget(), Invalid)? {
            Some(usual) => usually(leaves::UsualValue(&usual), self).decode(source),
            None => self.read_any(source),
        }
    }

    #[inline(never)]
    fn read_text(self, rules: &Text, source: &mut impl Source) -> Result<Cow<'static, str>> {
        let len = rules.len.as_ref().map(|len| self.len(len, source.budget(), Invalid)).transpose()?;
        let text: String = match (&rules.letters, len) {
            (Letters::Any, None) => games::Text.decode(source),
            (Letters::Any, Some(len)) => games::Text.with_len(len).decode(source),
            (letters, _) => letters.game(len).decode(source),
        }?;
        check_capacity(&text, rules.max_bytes, Invalid).map(|()| text.into())
    }

    #[inline(never)]
    fn read_record<S: Source>(self, record: &Record, source: &mut S) -> Result<Value> {
        if let (Style::Newtype, false, [field]) =
            (record.style, record.is_extensible, record.fields.as_slice())
        {
            return source.within(field.place, |source| {
                Part { earlier: Some(&[]), ..self.at(field.id) }.read_any(source)
            });
        }
        let (mut values, mut unread) = (Vec::with_capacity(record.fields.len()), UnreadFields::new());
        for field in &record.fields {
            let part = Part { earlier: Some(&values), ..self.at(field.id) };
            let value = match field.is_placed && field.key.is_none() {
                true => source.within(
                    field.place,
                    #[inline(always)]
                    |source| part.read(source),
                )?,
                false => part.read_other_field(field, &mut unread, source)?,
            };
            values.push(value);
        }
        if record.is_extensible {
            unread.end(source)?;
        }
        Ok(match record.style {
            Style::Struct | Style::Tuple => Value::Record(values),
            Style::Newtype | Style::Unit => values.pop().unwrap_or(Value::Unit),
        })
    }

    #[inline(never)]
    fn read_other_field(
        self,
        field: &Field,
        unread: &mut UnreadFields,
        source: &mut impl Source,
    ) -> Result<Value> {
        if field.key.is_none() {
            return self.read_any(source);
        }
        let (which, default) = self.addition(field, source.budget())?;
        unread.decode(source, which, self, || default.into_owned())
    }

    #[inline(never)]
    fn read_variant<S: Source>(self, cases: &Enum, source: &mut S) -> Result<Value> {
        let names = &cases.names.told[..cases.original];
        let original = |source: &mut S| match &cases.weighted {
            Some(code) => {
                Ok(leaf::decode(source, Question::Variant(names), code, names.len() as u64 - 1)? as usize)
            }
            None if cases.is_serde => Game::<u32>::decode(&games::Gamma, source).map(|index| index as usize),
            None => source.variant(names),
        };
        let index = match cases.keyed() {
            Some(table) => table.decode(source, original)?,
            None => original(source)?,
        };
        let Some(variant) = cases.variants.get(index) else {
            return cases.other.map(|other| Value::Variant(other, None)).ok_or_else(|| Invalid.into());
        };
        let play = |source: &mut S| match variant.id {
            Some(id) if variant.is_placed => {
                source.within(variant.place, |source| self.at(id).read_any(source))
            }
            Some(id) => self.at(id).read_any(source),
            None => Ok(Value::Unit),
        };
        let content = if index < cases.original { play(source) } else { decode_addition(source, play) }?;
        Ok(Value::Variant(index, variant.content.map(|_| Box::new(content))))
    }
}
