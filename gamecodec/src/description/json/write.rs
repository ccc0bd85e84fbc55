//! From a value to JSON.

use alloc::{format, vec::Vec};

use super::{MAP, SOME, any, deeper};
use crate::description::graph::{Collection, Graph, Op, Record, Style, TypeId};
use crate::description::meaning::Notation;
use crate::description::play::mismatch;
use crate::description::{List, Value};
use crate::error::Result;
use crate::game::describe::write_string;
use crate::place::Place;

#[inline]
fn integer(integer: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(integer).as_bytes());
}

/// A narrow integer is much faster to write.
#[inline]
fn signed(wide: i128, out: &mut Vec<u8>) {
    match i64::try_from(wide) {
        Ok(narrow) => integer(narrow, out),
        Err(_) => integer(wide, out),
    }
}

/// `payload` is the fraction's bits, unless they are those of the usual NaN.
#[cold]
fn not_finite(is_negative: bool, is_nan: bool, payload: Option<u64>, out: &mut Vec<u8>) {
    let sign = if is_negative { "-" } else { "" };
    out.extend_from_slice(
        match (is_nan, payload) {
            (false, _) => format!("\"{sign}Infinity\""),
            (true, None) => format!("\"{sign}NaN\""),
            (true, Some(payload)) => format!("\"{sign}NaN(0x{payload:x})\""),
        }
        .as_bytes(),
    );
}

macro_rules! float {
    ($float:ident, $type:ty, $out:ident) => {
        if $float.is_finite() {
            $out.extend_from_slice(zmij::Buffer::new().format_finite(*$float).as_bytes())
        } else {
            let quiet: u64 = 1 << (<$type>::MANTISSA_DIGITS - 2);
            let payload = Some($float.to_bits() as u64 % (2 * quiet)).filter(|&payload| payload != quiet);
            not_finite($float.is_sign_negative(), $float.is_nan(), payload, $out)
        }
    };
}

/// Writes `parts` with commas between them, inside `brackets`.
#[inline]
pub(super) fn each<T>(
    brackets: &[u8; 2],
    parts: impl IntoIterator<Item = T>,
    out: &mut Vec<u8>,
    mut write: impl FnMut(usize, T, &mut Vec<u8>) -> Result<()>,
) -> Result<()> {
    out.push(brackets[0]);
    for (index, part) in parts.into_iter().enumerate() {
        if index > 0 {
            out.push(b',');
        }
        write(index, part, out)?;
    }
    out.push(brackets[1]);
    Ok(())
}

/// Writes a value that has no parts.
#[inline]
pub(super) fn leaf(value: &Value, out: &mut Vec<u8>) -> Result<()> {
    match value {
        Value::Bool(bit) => out.extend_from_slice(if *bit { b"true" } else { b"false" }),
        &Value::Unsigned(natural) => match i128::try_from(natural) {
            Ok(number) => signed(number, out),
            Err(_) => integer(natural, out),
        },
        &Value::Signed(number) => signed(number, out),
        Value::F32(single) => float!(single, f32, out),
        Value::F64(double) => float!(double, f64, out),
        Value::Char(char) => write_string(char.encode_utf8(&mut [0; 4]), out),
        Value::Text(text) => write_string(text, out),
        Value::Bytes(bytes) => {
            return each(b"[]", bytes, out, |_, &byte, out| {
                signed(byte.into(), out);
                Ok(())
            });
        }
        _ => out.extend_from_slice(b"null"),
    }
    Ok(())
}

/// Writes the key or the value of an entry.
type WritePart<'a> = &'a dyn Fn(Place, &Value, &mut Vec<u8>) -> Result<()>;

/// Writes a map as an object, or else as an array of pairs.
pub(super) fn entries(
    entries: &[(Value, Value)],
    is_object: bool,
    out: &mut Vec<u8>,
    write: WritePart<'_>,
) -> Result<()> {
    each(if is_object { b"{}" } else { b"[]" }, entries, out, |index, (key, value), out| {
        let part = |place: Place, value: &Value, out: &mut Vec<u8>| {
            write(place, value, out).map_err(|error| error.within(place).within(Place::Element(index)))
        };
        out.extend((!is_object).then_some(b'['));
        let start = out.len();
        part(Place::Key, key, out)?;
        if is_object && out[start] != b'"' {
            out.insert(start, b'"');
            out.push(b'"');
        }
        out.push(if is_object { b':' } else { b',' });
        part(Place::Value, value, out)?;
        out.extend((!is_object).then_some(b']'));
        Ok(())
    })
}

#[derive(Clone, Copy)]
struct Writer<'a> {
    graph: &'a Graph,
    depth: u32,
    deepest: u32,
}

impl Graph {
    pub(in crate::description) fn write_json(
        &self,
        id: TypeId,
        value: &Value,
        out: &mut Vec<u8>,
        deepest: u32,
    ) -> Result<()> {
        Writer { graph: self, depth: 0, deepest }.value(id, value, out)
    }
}

impl Writer<'_> {
    fn value(self, id: TypeId, value: &Value, out: &mut Vec<u8>) -> Result<()> {
        if self.graph.types[id].notation.as_ref().is_some_and(|notation| write_notation(notation, value, out))
        {
            return Ok(());
        }
        match (self.graph.form(id), value) {
            (Op::Option(_), Value::None)
            | (Op::Unit | Op::Record(_), Value::Unit)
            | (Op::Bool, Value::Bool(_))
            | (Op::Integer(_), Value::Unsigned(_) | Value::Signed(_))
            | (Op::F32, Value::F32(_))
            | (Op::F64, Value::F64(_))
            | (Op::Char, Value::Char(_))
            | (Op::String | Op::Text(_) | Op::Vocabulary(_), Value::Text(_))
            | (Op::Array(..) | Op::Collection(_), Value::Bytes(_)) => leaf(value, out),
            (op, _) => deeper(self.depth, self.deepest, |depth| Self { depth, ..self }.parts(op, value, out)),
        }
    }

    #[inline(never)]
    fn parts(self, op: &Op, value: &Value, out: &mut Vec<u8>) -> Result<()> {
        match (op, value) {
            (Op::Any, _) => any::write(value, out, self.depth, self.deepest),
            (&Op::Option(inner), some) => self.some(inner, some.as_option().unwrap_or(some), out),
            (&Op::Array(item, _), Value::List(items)) => self.list(item, items, out),
            (Op::Collection(list), Value::List(items)) => self.list(list.item, items, out),
            (Op::Collection(map), Value::Map(entries)) => self.map(map, entries, out),
            (Op::Record(record), Value::Record(values)) if values.len() == record.fields.len() => {
                self.record(record, values, out)
            }
            (Op::Enum(cases), Value::Variant(index, content)) => {
                let (variant, content) = cases.variant(*index, content.as_deref())?;
                let Some((id, content)) = content else {
                    write_string(&variant.name, out);
                    return Ok(());
                };
                out.push(b'{');
                write_string(&variant.name, out);
                out.push(b':');
                self.value(id, content, out).map_err(|error| error.within(variant.place))?;
                out.push(b'}');
                Ok(())
            }
            _ => Err(mismatch(value)),
        }
    }

    #[inline(never)]
    fn some(self, inner: TypeId, content: &Value, out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        self.value(inner, content, out)?;
        if self.graph.is_nullable(inner) {
            let opening = format!("{{\"{SOME}\":");
            if out[start..] == *b"null" || out[start..].starts_with(opening.as_bytes()) {
                out.splice(start..start, opening.bytes());
                out.push(b'}');
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn list(self, item: TypeId, items: &List, out: &mut Vec<u8>) -> Result<()> {
        each(b"[]", items.iter(), out, |index, value, out| {
            self.value(item, &value, out).map_err(|error| error.within(Place::Element(index)))
        })
    }

    #[inline(never)]
    fn map(self, map: &Collection, all: &[(Value, Value)], out: &mut Vec<u8>) -> Result<()> {
        let Some(of_values) = map.value else { return Err(mismatch(&Value::Map(Vec::new()))) };
        let notation =
            self.graph.types[map.item].notation.as_ref().filter(|notation| notation.is_text_in_json());
        let is_object = self.graph.is_key(map.item)
            && notation.is_none_or(|notation| all.iter().all(|(key, _)| notation.to_text(key).is_some()))
            && !matches!(all, [(Value::Text(only), _)] if only == MAP);
        entries(all, is_object, out, &|place, value, out| {
            self.value(if place == Place::Key { map.item } else { of_values }, value, out)
        })
    }

    #[inline(never)]
    fn record(self, record: &Record, values: &[Value], out: &mut Vec<u8>) -> Result<()> {
        let is_object = record.style == Style::Struct;
        each(if is_object { b"{}" } else { b"[]" }, &record.order, out, |_, &position, out| {
            let (field, value) = (&record.fields[position], &values[position]);
            if is_object {
                out.extend_from_slice(field.label.as_bytes());
            }
            self.value(field.id, value, out).map_err(|error| error.within(field.place))
        })
    }
}

/// Returns `false` if the value is to be written as its parts.
#[inline(never)]
fn write_notation(notation: &Notation, value: &Value, out: &mut Vec<u8>) -> bool {
    if let Notation::ChronoDelta = notation
        && let Some(span) = notation.nanoseconds(value)
    {
        out.extend(
            format!("[{},{}]", span.div_euclid(1_000_000_000), span.rem_euclid(1_000_000_000)).bytes(),
        );
        return true;
    }
    let text = notation.is_text_in_json().then(|| notation.to_text(value)).flatten();
    text.map(|text| write_string(&text, out)).is_some()
}
