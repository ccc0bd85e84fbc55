//! The JSON of a value that carries its own types. What JSON lacks is an object whose one key starts with `$`.

use alloc::{boxed::Box, format, vec::Vec};

use super::raw::Json;
use super::write::each;
use super::{FLOAT, MAP, deeper, read, write};
use crate::description::Value;
use crate::description::graph::Op;
use crate::description::play::mismatch;
use crate::error::Result;
use crate::place::Place;

const SOME: &str = "$some";

fn escaped(key: &str, out: &mut Vec<u8>, content: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
    out.extend(format!("{{\"{key}\":").bytes());
    content(out).map(|()| out.push(b'}'))
}

/// Whether a map is an object, as serde_json would write it, that reads back with as many keys.
fn is_object(entries: &[(Value, Value)]) -> bool {
    let all = |test: fn(&Value) -> bool| entries.iter().all(|(key, _)| test(key));
    match entries {
        [(Value::Text(only), _)] => ![FLOAT, MAP, SOME].contains(&&**only),
        _ => {
            all(|key| matches!(key, Value::Text(_) | Value::Char(_)))
                || all(|key| matches!(key, Value::Unsigned(_) | Value::Signed(_) | Value::Bool(_)))
        }
    }
}

pub(super) fn write(value: &Value, out: &mut Vec<u8>, depth: u32, deepest: u32) -> Result<()> {
    let part =
        |value: &Value, out: &mut Vec<u8>| deeper(depth, deepest, |depth| write(value, out, depth, deepest));
    match value {
        Value::Some(content) => escaped(SOME, out, |out| part(content, out)),
        Value::List(items) => each(b"[]", items.iter(), out, |index, item, out| {
            part(&item, out).map_err(|error| error.within(Place::Element(index)))
        }),
        Value::Map(entries) if is_object(entries) => {
            write::entries(entries, true, out, &|_, value, out| part(value, out))
        }
        Value::Map(entries) => {
            escaped(MAP, out, |out| write::entries(entries, false, out, &|_, value, out| part(value, out)))
        }
        _ if value.as_f64().is_some_and(|float| !float.is_finite()) => {
            escaped(FLOAT, out, |out| write::leaf(value, out))
        }
        Value::Record(_) | Value::Variant(..) => Err(mismatch(value)),
        _ => write::leaf(value, out),
    }
}

pub(super) fn read(json: Json<'_>, depth: u32, deepest: u32) -> Result<Value> {
    let part = |json: Json<'_>| deeper(depth, deepest, |depth| read(json, depth, deepest));
    let at = |index: usize, json: Json<'_>| part(json).map_err(|error| error.within(Place::Element(index)));
    if json.starts_with('[') {
        let items = json.array()?.into_iter().enumerate().map(|(index, item)| at(index, item));
        return items.collect::<Result<_>>().map(Value::List);
    }
    if !json.starts_with('{') {
        return leaf(json);
    }
    let pairs = match *json.entries()? {
        [(key, content)] if key.unquoted() == SOME => return part(content).map(Box::new).map(Value::Some),
        [(key, content)] if key.unquoted() == FLOAT => return read::scalar(&Op::F64, content),
        _ => read::pairs(json)?,
    };
    let entries =
        pairs.into_iter().enumerate().map(|(index, (key, value))| Ok((at(index, key)?, at(index, value)?)));
    entries.collect::<Result<_>>().map(Value::Map)
}

#[inline(never)]
fn leaf(json: Json<'_>) -> Result<Value> {
    let op = match json.0.as_bytes()[0] {
        b'"' => Op::String,
        b't' | b'f' => Op::Bool,
        b'n' => Op::Unit,
        _ if json.0 == "-0" || json.0.contains(['.', 'e', 'E']) => Op::F64,
        _ => match json.integer() {
            Ok(integer) => return Ok(Value::integer(integer.is_negative(), integer.bits())),
            Err(_) => Op::F64,
        },
    };
    read::scalar(&op, json)
}
