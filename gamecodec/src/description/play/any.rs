//! The self-describing serde format, as a game of values.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::fmt;

use serde::de::{self, Deserialize, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::ser::{self, Serialize, SerializeMap, SerializeSeq, Serializer};

use super::mismatch;
use crate::description::Value;
use crate::game::{Game, Sink, Source};
use crate::serde::any::message;

pub(in crate::description) struct Any;

impl Game<Value> for Any {
    fn encode<S: Sink>(&self, value: &Value, sink: &mut S) -> crate::error::Result<()> {
        // An integer loses its sign, and an option may lose its `Some`.
        crate::game::loss::note_loss(sink, || true);
        message::encode(&Written(value), sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> crate::error::Result<Value> {
        message::decode(source).map(|Read(value)| value)
    }
}

struct Written<'a>(&'a Value);

impl Serialize for Written<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match *self.0 {
            Value::Unit | Value::None => out.serialize_unit(),
            Value::Bool(bit) => out.serialize_bool(bit),
            Value::Unsigned(natural) => out.serialize_u128(natural),
            Value::Signed(integer) => out.serialize_i128(integer),
            Value::F32(single) => out.serialize_f32(single),
            Value::F64(double) => out.serialize_f64(double),
            Value::Char(char) => out.serialize_char(char),
            Value::Text(ref text) => out.serialize_str(text),
            Value::Bytes(ref bytes) => out.serialize_bytes(bytes),
            Value::Some(ref content) => out.serialize_some(&Written(content)),
            Value::List(ref items) => {
                let mut list = out.serialize_seq(Some(items.len()))?;
                items.iter().try_for_each(|item| list.serialize_element(&Written(&item)))?;
                list.end()
            }
            Value::Map(ref entries) => {
                let mut map = out.serialize_map(Some(entries.len()))?;
                entries
                    .iter()
                    .try_for_each(|(key, value)| map.serialize_entry(&Written(key), &Written(value)))?;
                map.end()
            }
            Value::Record(_) | Value::Variant(..) => Err(ser::Error::custom(mismatch(self.0))),
        }
    }
}

struct Read(Value);

impl<'de> Deserialize<'de> for Read {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let mut value = Value::Unit;
        Slot(&mut value).deserialize(input).map(|_| Self(value))
    }
}

/// Where a value is to go.
struct Slot<'a>(&'a mut Value);

/// The decoder charges for the size of what a visitor returns. This is an eighth of a value in a vector that has doubled.
type Charged = [u8; 8];

impl Slot<'_> {
    fn fill<E>(self, value: Value) -> Result<Charged, E> {
        *self.0 = value;
        Ok(Charged::default())
    }
}

impl<'de> DeserializeSeed<'de> for Slot<'_> {
    type Value = Charged;

    fn deserialize<D: Deserializer<'de>>(self, input: D) -> Result<Charged, D::Error> {
        input.deserialize_any(self)
    }
}

macro_rules! leaves {
    ($($method:ident $type:ty: $variant:ident,)*) => {$(
        fn $method<E: de::Error>(self, leaf: $type) -> Result<Charged, E> {
            self.fill(Value::$variant(leaf.into()))
        }
    )*};
}

impl<'de> Visitor<'de> for Slot<'_> {
    type Value = Charged;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    leaves! {
        visit_bool bool: Bool, visit_char char: Char, visit_f32 f32: F32, visit_f64 f64: F64,
        visit_u64 u64: Unsigned, visit_u128 u128: Unsigned, visit_i64 i64: Signed, visit_i128 i128: Signed,
        visit_bytes &[u8]: Bytes,
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Charged, E> {
        self.fill(Value::Text(String::from(text).into()))
    }

    fn visit_unit<E: de::Error>(self) -> Result<Charged, E> {
        self.fill(Value::Unit)
    }

    fn visit_none<E: de::Error>(self) -> Result<Charged, E> {
        self.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(self, input: D) -> Result<Charged, D::Error> {
        self.fill(match Read::deserialize(input)?.0 {
            empty @ (Value::Unit | Value::Some(_)) => Value::Some(Box::new(empty)),
            content => content,
        })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Charged, A::Error> {
        let (mut items, mut item) = (Vec::new(), Value::Unit);
        while list.next_element_seed(Slot(&mut item))?.is_some() {
            items.push(core::mem::replace(&mut item, Value::Unit));
        }
        items.shrink_to_fit();
        self.fill(Value::List(items.into()))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Charged, A::Error> {
        let (mut entries, mut entry) = (Vec::new(), (Value::Unit, Value::Unit));
        while map.next_entry_seed(Slot(&mut entry.0), Slot(&mut entry.1))?.is_some() {
            entries.push(core::mem::replace(&mut entry, (Value::Unit, Value::Unit)));
        }
        entries.shrink_to_fit();
        self.fill(Value::Map(entries))
    }
}
