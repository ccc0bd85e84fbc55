//! From a value to its answers. It is compiled once, for an erased sink.

use alloc::borrow::Cow;

use super::collection::write_items;
use super::{Part, check_capacity, leaves, mismatch, spend};
use crate::description::Value;
use crate::description::code::AnyCode;
use crate::description::graph::{Enum, Field, Letters, Op, Record, Style, Text, TypeId};
use crate::description::json::raw::wrong_count;
use crate::error::{ErrorKind::OutOfDomain, Result};
use crate::game::loss::{encode_seen, reread, watch};
use crate::game::{Game, GameCodec, Sink, integer};
use crate::games::extensible::{AddedFields, encode_added_variant};
use crate::games::{self, optional, usually};
use crate::player::domain::{Domain, Number};
use crate::player::erased::ErasedSink;
use crate::player::leaf::{self, Question};
use crate::player::limit::{nested, with_room};
use crate::player::traits::{Player, SinkImpl};

/// Plays an integer of any type. The domain may lack it.
#[inline(never)]
pub(super) fn number(
    number: Number,
    (domain, code): (Domain, AnyCode),
    sink: &mut ErasedSink<'_>,
) -> Result<()> {
    domain.index_of(number).ok_or_else(|| integer::outside(number, domain.min(), domain.max()))?;
    match leaves::is_narrow(&domain) {
        true => integer::encode(sink, domain, code, number.bits() as u64),
        false => integer::encode(sink, domain, code, number.bits()),
    }
}

impl Part<'_> {
    pub(super) fn write(self, value: &Value, sink: &mut ErasedSink<'_>) -> Result<()> {
        match (self.op, value) {
            (Op::Unit, Value::Unit) => Ok(()),
            (Op::Bool, Value::Bool(bit)) => bit.encode(sink),
            (Op::Char, Value::Char(char)) => char.encode(sink),
            (Op::F32, Value::F32(single)) => single.encode(sink),
            (Op::F64, Value::F64(double)) => double.encode(sink),
            (Op::Integer(integer), _) if value.as_number().is_some() => {
                let range = self.range(integer, sink.budget(), OutOfDomain)?;
                let given = value.as_number().unwrap_or(Number::ZERO);
                let played = if integer.clamps { range.0.nearest(given) } else { given };
                crate::game::loss::note_loss(sink, || played != given);
                number(played, range, sink)
            }
            (Op::String, Value::Text(text)) => games::Text.encode(text, sink),
            (Op::Text(rules), Value::Text(text)) => self.write_text(rules, text, sink),
            (Op::Vocabulary(vocabulary), Value::Text(word)) => {
                check_capacity(word, vocabulary.max_bytes, OutOfDomain)?;
                sink.variant(vocabulary.names.position(word)?, vocabulary.names.told)?;
                sink.charge::<u8>(word.len())
            }
            (Op::Game(_, game), _) => self.in_room(sink, |sink| game.encode(value, sink)),
            (Op::Steps(form, steps), _) => self.write_steps(*form, steps, value, sink),
            (Op::Rounded(_, rounded), _) => {
                self.rounded(rounded, sink.budget(), OutOfDomain)?.encode(value, sink)
            }
            _ => with_room(sink, |sink| self.deeper(false)?.write_parts(value, sink)),
        }
    }

    #[inline(never)]
    fn write_parts(self, value: &Value, sink: &mut ErasedSink<'_>) -> Result<()> {
        match (self.op, value) {
            (&Op::Option(content), _) => {
                sink.variant(value.as_option().is_some().into(), optional::VARIANTS)?;
                value.as_option().map_or(Ok(()), |value| self.at(content).write(value, sink))
            }
            (&Op::Array(item, count), _) => {
                self.check_array(item, count, value).and_then(|()| write_items(&self.at(item), value, sink))
            }
            (Op::Collection(collection), _) => self.write_collection(collection, value, sink),
            (Op::Record(record), _) => match (record.style, value) {
                (Style::Newtype, _) => self.write_record(record, core::slice::from_ref(value), sink),
                (Style::Unit, Value::Unit) => self.write_record(record, &[], sink),
                (_, Value::Record(values)) if values.len() == record.fields.len() => {
                    self.write_record(record, values, sink)
                }
                _ => Err(mismatch(value)),
            },
            (Op::Enum(cases), Value::Variant(index, content)) => {
                self.write_variant(cases, *index, content.as_deref(), sink)
            }
            (&Op::Runs(inner), _) => self.at(inner).write_runs(value, sink),
            (&Op::Alias(inner), _) => self.at(inner).write(value, sink),
            (&Op::Pointer(inner, size, charged), _) => {
                sink.budget().spend(1, charged)?;
                nested(sink, size, |sink| self.at(inner).write(value, sink))
            }
            (&Op::Usually(inner, usual), _) => match self.evaluate(usual, sink.budget(), OutOfDomain)? {
                Some(usual) => usually(leaves::UsualValue(&usual), self.at(inner)).encode(value, sink),
                None => self.at(inner).write(value, sink),
            },
            _ => Err(mismatch(value)),
        }
    }

    pub(super) fn check_array(self, item: TypeId, count: usize, value: &Value) -> Result<()> {
        let found = match value {
            Value::Bytes(bytes) if self.call.graph.is_byte(item) => bytes.len(),
            Value::List(items) => items.len(),
            _ => return Err(mismatch(value)),
        };
        if found == count { Ok(()) } else { Err(wrong_count(count, found)) }
    }

    #[inline(never)]
    fn write_text(self, rules: &Text, text: &str, sink: &mut ErasedSink<'_>) -> Result<()> {
        check_capacity(text, rules.max_bytes, OutOfDomain)?;
        let len = rules.len.as_ref().map(|len| self.len(len, sink.budget(), OutOfDomain)).transpose()?;
        match (&rules.letters, len) {
            (Letters::Any, None) => games::Text.encode(&text, sink),
            (Letters::Any, Some(len)) => games::Text.with_len(len).encode(&text, sink),
            (letters, _) => letters.game(len).encode(&text, sink),
        }
    }

    #[inline(never)]
    fn write_record(self, record: &Record, values: &[Value], sink: &mut ErasedSink<'_>) -> Result<()> {
        let (mut seen, mut added) = (Cow::Borrowed(values), AddedFields::new());
        for (index, (field, value)) in record.fields.iter().zip(values).enumerate() {
            let part = Part { earlier: Some(&seen[..index]), ..self.at(field.id) };
            let mut decoded = None;
            let mut play = |sink: &mut ErasedSink<'_>| match field.is_named {
                true => encode_seen(&part, value, sink).map(|seen| decoded = seen),
                false => part.write(value, sink),
            };
            match field.key {
                None if field.is_placed => sink.within(field.place, play)?,
                None => play(sink)?,
                Some(_) => decoded = part.write_addition(field, value, &mut added, sink)?,
            }
            // Later fields must depend on what the decoder will have.
            if let Some(decoded) = decoded.filter(|decoded| decoded != value) {
                seen.to_mut()[index] = decoded;
            }
        }
        if record.is_extensible { added.end(sink) } else { Ok(()) }
    }

    /// Returns what the value decodes to, if a later field needs that.
    #[inline(never)]
    fn write_addition(
        self,
        field: &Field,
        value: &Value,
        added: &mut AddedFields,
        sink: &mut ErasedSink<'_>,
    ) -> Result<Option<Value>> {
        let (which, default) = self.addition(field, sink.budget())?;
        let mut play = |sink: &mut ErasedSink<'_>| {
            added.encode(sink, which, self, value, || default.clone().into_owned())
        };
        if !field.is_named {
            return play(sink).map(|()| None);
        }
        if !watch(sink, play)? {
            return Ok(None);
        }
        spend(&self.call.work, value.weight(), sink.budget().tally())?;
        reread(&self, value, *sink.budget())
    }

    #[inline(never)]
    fn write_variant(
        self,
        cases: &Enum,
        index: usize,
        content: Option<&Value>,
        sink: &mut ErasedSink<'_>,
    ) -> Result<()> {
        let (variant, names) = (cases.variant(index, content)?.0, &cases.names.told[..cases.original]);
        let original = |sink: &mut ErasedSink<'_>| match &cases.weighted {
            Some(code) => {
                leaf::encode(sink, Question::Variant(names), code, index as u64, names.len() as u64 - 1)
            }
            None if cases.is_serde => games::Gamma.encode(&(index as u32), sink),
            None => sink.variant(index, names),
        };
        match cases.keyed() {
            Some(table) => table.encode(sink, index, original)?,
            None => original(sink)?,
        }
        let play = |sink: &mut ErasedSink<'_>| match (variant.id, content.unwrap_or(&Value::Unit)) {
            (Some(id), content) if variant.is_placed => {
                sink.within(variant.place, |sink| self.at(id).write(content, sink))
            }
            (Some(id), content) => self.at(id).write(content, sink),
            (None, _) => Ok(()),
        };
        if index < cases.original {
            return play(sink);
        }
        encode_added_variant(sink, |scratch| play(&mut scratch.erased()), play)
    }
}
