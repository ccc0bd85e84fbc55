//! From JSON to a value. It checks the form; the encoder checks the constraints.

use alloc::{boxed::Box, vec, vec::Vec};
use core::cell::Cell;

use super::raw::{Json, refusal};
use super::{FLOAT, MAP, NATURAL, SOME, any, deeper};
use crate::description::Value;
use crate::description::graph::{Collection, Enum, ExpressionId, Graph, Op, Record, Style, TypeId};
use crate::description::list::Packed;
use crate::description::meaning::Notation;
use crate::description::play::spend;
use crate::error::{ErrorKind, Result};
use crate::game::integer::outside;
use crate::place::Place;
use crate::player::domain::Domain;

macro_rules! float {
    ($json:ident, $type:ty) => {{
        let text = $json.unquoted();
        let (is_negative, size) = text.strip_prefix('-').map_or((false, text), |size| (true, size));
        let quiet: u64 = 1 << (<$type>::MANTISSA_DIGITS - 2);
        let payload = match size.strip_prefix("NaN(0x").and_then(|rest| rest.strip_suffix(')')) {
            Some(digits) => u64::from_str_radix(digits, 16).ok().filter(|bits| (1..2 * quiet).contains(bits)),
            None => {
                [("Infinity", 0), ("NaN", quiet)].iter().find(|named| named.0 == size).map(|named| named.1)
            }
        };
        let infinity = if is_negative { <$type>::NEG_INFINITY } else { <$type>::INFINITY };
        let named = payload.map(|payload| <$type>::from_bits((infinity.to_bits() as u64 | payload) as _));
        let float = named.or_else(|| text.parse::<$type>().ok().filter(|float| float.is_finite()));
        float.ok_or_else(|| $json.is_not(concat!("a number that an ", stringify!($type), " holds")))
    }};
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    graph: &'a Graph,
    depth: u32,
    deepest: u32,
    /// What defaults have cost, and the length of the whole text.
    work: &'a (Cell<u64>, u64),
}

impl Graph {
    pub(in crate::description) fn read_json(
        &self,
        id: TypeId,
        json: Json<'_>,
        deepest: u32,
    ) -> Result<Value> {
        Reader { graph: self, depth: 0, deepest, work: &(Cell::new(0), json.0.len() as u64) }.value(id, json)
    }
}

impl Reader<'_> {
    fn value(self, id: TypeId, json: Json<'_>) -> Result<Value> {
        deeper(self.depth, self.deepest, |depth| Self { depth, ..self }.any(id, json))
    }

    fn any(self, id: TypeId, json: Json<'_>) -> Result<Value> {
        match (self.graph.form(id), &self.graph.types[id].notation) {
            (Op::Collection(digits), Some(Notation::Natural)) => match unescaped(json, NATURAL) {
                listed if listed.starts_with('[') => self.collection(digits, listed),
                small => small.natural().map(digits_of),
            },
            (_, Some(notation)) if json.starts_with('"') => notation.from_text(&json.string()?),
            (_, Some(Notation::ChronoDelta)) => seconds_and_nanoseconds(json),
            (&Op::Option(content), _) => self.option(content, json),
            (&Op::Array(item, count), _) => self.list(item, json.array_of(count)?, None),
            (Op::Any, _) => any::read(json, self.depth, self.deepest),
            (op @ (Op::F32 | Op::F64), _) => scalar(op, unescaped(json, FLOAT)),
            (Op::Collection(collection), _) => self.collection(collection, json),
            (Op::Record(record), _) if record.style != Style::Unit => self.record(record, json),
            (Op::Enum(cases), _) => self.variant(cases, json),
            (op, _) => scalar(op, json),
        }
    }

    fn part(self, place: Place, id: TypeId, json: Json<'_>) -> Result<Value> {
        self.value(id, json).map_err(|error| error.within(place))
    }

    #[inline(never)]
    fn option(self, content: TypeId, mut json: Json<'_>) -> Result<Value> {
        if json.0 == "null" {
            return Ok(Value::None);
        }
        if json.starts_with('{')
            && self.graph.is_nullable(content)
            && let [(key, inner)] = json.members()?.as_slice()
            && key == SOME
        {
            json = *inner;
        }
        self.value(content, json).map(Value::some)
    }

    #[inline(never)]
    fn list(self, item: TypeId, items: Vec<Json<'_>>, list: Option<&Collection>) -> Result<Value> {
        let is_bytes = list.is_none_or(Collection::may_be_bytes) && self.graph.is_byte(item);
        let (count, packs) = (items.len(), !is_bytes && self.graph.packs(item, items.len(), list));
        let (mut values, mut bytes, mut packed) = (Vec::new(), Vec::new(), Packed::default());
        for (index, json) in items.into_iter().enumerate() {
            match self.part(Place::Element(index), item, json)? {
                Value::Unsigned(byte) if is_bytes => bytes.push(byte as u8),
                value if packs => packed.push(&value, count),
                value => values.push(value),
            }
        }
        Ok(if is_bytes {
            Value::Bytes(bytes)
        } else {
            Value::List(if packs { packed.into_list() } else { values.into() })
        })
    }

    #[inline(never)]
    fn collection(self, collection: &Collection, json: Json<'_>) -> Result<Value> {
        let Some(of_values) = collection.value else {
            return self.list(collection.item, unescaped(json, MAP).array()?, Some(collection));
        };
        let pairs = pairs(json)?;
        let mut entries = Vec::with_capacity(pairs.len());
        for (index, (key, value)) in pairs.into_iter().enumerate() {
            // Numbers may stand in quotes anywhere, and bools do here.
            let key =
                if matches!(self.graph.form(collection.item), Op::Bool) { Json(key.unquoted()) } else { key };
            let within = |error: crate::error::Error| error.within(Place::Element(index));
            let key = self.part(Place::Key, collection.item, key).map_err(within)?;
            entries.push((key, self.part(Place::Value, of_values, value).map_err(within)?));
        }
        Ok(Value::Map(entries))
    }

    #[inline(never)]
    fn record(self, record: &Record, json: Json<'_>) -> Result<Value> {
        let mut values = Vec::with_capacity(record.fields.len());
        for (field, json) in record.fields.iter().zip(record.sort(json)?) {
            let value = match (json, field.default) {
                (Some(json), _) => self.value(field.id, json),
                (None, Some(default)) => self.default(default, &values),
                (None, None) if matches!(self.graph.form(field.id), Op::Option(_)) => Ok(Value::None),
                (None, None) => Err(refusal("the field is missing")),
            };
            values.push(value.map_err(|error| error.within(field.place))?);
        }
        Ok(Value::Record(values))
    }

    #[inline(never)]
    fn default(self, id: ExpressionId, earlier: &[Value]) -> Result<Value> {
        let mut steps = 0;
        let default = self.graph.expressions[id].evaluate(earlier, &mut steps, ErrorKind::OutOfDomain)?;
        spend(&self.work.0, steps + default.weight(), self.work.1).map(|()| default.into_owned())
    }

    #[inline(never)]
    fn variant(self, cases: &Enum, json: Json<'_>) -> Result<Value> {
        let (name, content) = match json.starts_with('{').then(|| json.entries()).transpose()?.as_deref() {
            Some(&[(name, content)]) => (name, Some(content)),
            None if json.starts_with('"') => (json, None),
            _ => return Err(json.is_not("a variant's name, or an object whose one key is such a name")),
        };
        let index = cases.names.position(&name.string()?)?;
        let variant = &cases.variants[index];
        let content = match (variant.content, content) {
            (None, None | Some(Json("null"))) => None,
            (Some(id), Some(content)) => Some(Box::new(self.part(variant.place, id, content)?)),
            (Some(_), None) => return Err(refusal("the variant lacks its content").within(variant.place)),
            (None, Some(content)) => return Err(content.is_not("no content").within(variant.place)),
        };
        Ok(Value::Variant(index, content))
    }
}

/// The content of an object whose one key is `key`, or else the JSON itself.
fn unescaped<'a>(json: Json<'a>, key: &str) -> Json<'a> {
    let may_be = json.0.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with("\"$"));
    match may_be.then(|| json.entries().unwrap_or_default()).as_deref() {
        Some(&[(own, content)]) if own.unquoted() == key => content,
        _ => json,
    }
}

/// The keys and values of a map, in any of its forms.
pub(super) fn pairs(json: Json<'_>) -> Result<Vec<(Json<'_>, Json<'_>)>> {
    let listed = unescaped(json, MAP);
    if !listed.starts_with('[') {
        return json.entries();
    }
    let pair = |(index, entry): (usize, _)| match Json::array_of(entry, 2) {
        Ok(pair) => Ok((pair[0], pair[1])),
        Err(error) => Err(error.within(Place::Element(index))),
    };
    listed.array()?.into_iter().enumerate().map(pair).collect()
}

impl Record {
    /// The JSON of each field, if it is there.
    fn sort<'a>(&self, json: Json<'a>) -> Result<Vec<Option<Json<'a>>>> {
        let mut parts = vec![None; self.fields.len()];
        if self.style != Style::Struct {
            self.order.iter().zip(json.array_of(parts.len())?).for_each(|(&at, part)| parts[at] = Some(part));
            return Ok(parts);
        }
        for (rank, (name, part)) in json.members()?.into_iter().enumerate() {
            let expected = self.order.get(rank).filter(|&&at| self.fields[at].name == name);
            let position = expected.or_else(|| self.positions.get(&*name));
            let Some(&at) = position else {
                return Err(refusal(format_args!("there is no field {name:?}")));
            };
            if parts.get_mut(at).is_some_and(|own| own.replace(part).is_some()) {
                return Err(refusal("the field is given twice").within(self.fields[at].place));
            }
        }
        Ok(parts)
    }
}

#[inline(never)]
pub(super) fn scalar(op: &Op, json: Json<'_>) -> Result<Value> {
    match op {
        Op::Bool => json.bool().map(Value::Bool),
        Op::Integer(integer) => {
            let (number, whole) = (json.integer()?, Domain::of_type(integer.bits, integer.is_signed, false));
            whole
                .index_of(number)
                .ok_or_else(|| outside(number, integer.domain.min(), integer.domain.max()))?;
            Ok(Value::integer(integer.is_signed, number.bits()))
        }
        Op::F32 => float!(json, f32).map(Value::F32),
        Op::F64 => float!(json, f64).map(Value::F64),
        Op::Char => json.string()?.parse().map(Value::Char).map_err(|_| json.is_not("one char")),
        Op::String | Op::Text(_) | Op::Vocabulary(_) => Ok(Value::Text(json.string()?.into_owned().into())),
        _ if json.0 == "null" => Ok(Value::Unit),
        _ => Err(json.is_not("null")),
    }
}

#[inline(never)]
fn seconds_and_nanoseconds(json: Json<'_>) -> Result<Value> {
    let parts = json.array_of(2)?;
    let (seconds, fraction) = (parts[0].integer()?.as_i128(), parts[1].natural::<u32>()?);
    let span = seconds.and_then(|seconds| seconds.checked_mul(1_000_000_000)?.checked_add(fraction.into()));
    Ok(Value::Record(vec![Value::Signed(span.ok_or_else(|| json.is_not("a shorter span of time"))?)]))
}

fn digits_of(natural: u128) -> Value {
    let rests = (0..4).map(|digit| natural >> (32 * digit)).filter(|&rest| rest > 0);
    Value::List(rests.map(|rest| Value::Unsigned((rest as u32).into())).collect())
}
