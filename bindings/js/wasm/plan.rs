//! Turns a [`Value`] into JavaScript's values with one call across the boundary, since each call costs more than a
//! field does. The value is written to a tape, which `src/builder.ts` reads.

use std::collections::BTreeMap;

use gamecodec::description::{Field, Kind, Meaning, Type, Value};
use gamecodec::{Description, Error, ErrorKind};
use wasm_bindgen::prelude::*;

use crate::{Exception, Result};

#[wasm_bindgen(raw_module = "./builder.js")]
extern "C" {
    type Builder;

    #[wasm_bindgen(constructor)]
    fn new() -> Builder;

    /// Returns the number by which the tape names these keys.
    #[wasm_bindgen(method, js_name = addKeys)]
    fn add_keys(this: &Builder, keys: Vec<JsValue>) -> usize;

    #[wasm_bindgen(method, catch)]
    fn build(
        this: &Builder,
        words: &[f64],
        text: &str,
        bytes: &[u8],
    ) -> std::result::Result<JsValue, JsValue>;
}

/// Each is followed by one number. `src/builder.ts` has the same list, and says what the numbers are.
#[derive(Clone, Copy)]
enum Tag {
    Null,
    Bool,
    Number,
    BigInt,
    Digits,
    Text,
    Bytes,
    Array,
    Map,
    Object,
    Key,
    Some,
    Members,
}

const ESCAPES: [&str; 3] = ["$float", "$map", "$some"];

/// A plan has no more nodes. Aliases of one large type could otherwise multiply it.
const MOST_NODES: usize = 1 << 20;

/// A type, with what [`Type::kind`] would build anew for each value.
struct Node<'a> {
    ty: Type<'a>,
    is_text: bool,
    form: Form,
}

/// The numbers are those of nodes, unless they are called keys.
enum Form {
    Leaf,
    BigInt,
    /// chrono's `TimeDelta`.
    Seconds,
    Natural,
    Any,
    Option(usize),
    List(usize),
    Map(usize, usize),
    Struct {
        keys: usize,
        fields: Vec<usize>,
    },
    /// The position in the value of each element, and its node.
    Tuple(Vec<(usize, usize)>),
    /// The keys of each variant, and its content.
    Enum(Vec<(usize, Option<usize>)>),
}

type Plan<'a> = Vec<Node<'a>>;

/// The root comes first. It works through a list, so a long chain of types takes no stack.
fn plan<'a>(root: Type<'a>, builder: &Builder) -> Result<Plan<'a>> {
    let (mut types, mut nodes) = (vec![root], Plan::new());
    let mut named: BTreeMap<String, usize> = BTreeMap::new();
    while let Some(&ty) = types.get(nodes.len()) {
        if types.len() > MOST_NODES {
            return Err(Error::new(ErrorKind::Limit, "the description has too many types").into());
        }
        let mut node = |ty: Type<'a>| {
            let position =
                ty.name().map_or(types.len(), |name| *named.entry(name.into()).or_insert(types.len()));
            if position == types.len() {
                types.push(ty);
            }
            position
        };
        let form = match ty.kind() {
            Kind::Struct(fields) if fields.len() == 1 && ty.meaning() == Some(Meaning::Duration) => {
                Form::Seconds
            }
            _ if ty.meaning() == Some(Meaning::BigNatural) => Form::Natural,
            Kind::Any => Form::Any,
            Kind::Integer { bits: 33.., .. } => Form::BigInt,
            Kind::Option(content) => Form::Option(node(content)),
            Kind::Array(item, _) | Kind::List(item) => Form::List(node(item)),
            Kind::Map(key, value) => Form::Map(node(key), node(value)),
            Kind::Struct(fields) => Form::Struct {
                keys: builder.add_keys(fields.iter().map(|field| field.name.into()).collect()),
                fields: fields.iter().map(|field| node(field.ty)).collect(),
            },
            Kind::Tuple(fields) => {
                // Those with `since` come last in the value, wherever they stand.
                let mut elements: Vec<(usize, usize)> = Vec::new();
                let rank = |field: &Field<'a>| (field.name.len(), field.name);
                for (at, field) in fields.iter().enumerate() {
                    let place = elements.partition_point(|&(other, _)| rank(&fields[other]) < rank(field));
                    elements.insert(place, (at, node(field.ty)));
                }
                Form::Tuple(elements)
            }
            Kind::Enum(variants) => Form::Enum(
                variants
                    .iter()
                    .map(|case| (builder.add_keys(vec![case.name.into()]), case.ty.map(&mut node)))
                    .collect(),
            ),
            _ => Form::Leaf,
        };
        nodes.push(Node { ty, is_text: ty.is_text_in_json(), form });
    }
    Ok(nodes)
}

#[derive(Default)]
struct Tape {
    words: Vec<f64>,
    /// All the strings, to be decoded at once.
    text: String,
    bytes: Vec<u8>,
}

impl Tape {
    fn push(&mut self, tag: Tag, number: f64) {
        self.words.extend_from_slice(&[f64::from(tag as u8), number]);
    }

    fn count(&mut self, tag: Tag, count: usize) {
        self.push(tag, count as f64);
    }

    fn text(&mut self, tag: Tag, text: &str) {
        self.count(tag, if text.is_ascii() { text.len() } else { text.chars().map(char::len_utf16).sum() });
        self.text.push_str(text);
    }

    fn big_int(&mut self, integer: i128) {
        if integer.unsigned_abs() <= 1 << 53 {
            self.push(Tag::BigInt, integer as i64 as f64);
        } else {
            self.text(Tag::Digits, &integer.to_string());
        }
    }

    /// A `serde_any` value that has parts.
    fn any(&mut self, plan: &Plan<'_>, node: usize, value: &Value) -> Option<()> {
        match value {
            Value::Some(content) => {
                self.count(Tag::Members, 1);
                self.text(Tag::Text, "$some");
                self.value(plan, node, content)
            }
            Value::Map(entries) => {
                // An object of one such key would be taken for what JSON lacks.
                let is_name = |key: &Value| matches!(key, Value::Text(name) if entries.len() > 1 || !ESCAPES.contains(&&**name));
                self.count(
                    if entries.iter().all(|(key, _)| is_name(key)) { Tag::Members } else { Tag::Map },
                    entries.len(),
                );
                entries
                    .iter()
                    .flat_map(|(key, value)| [key, value])
                    .try_for_each(|part| self.value(plan, node, part))
            }
            _ => {
                self.count(Tag::Array, value.as_list()?.len());
                value.as_list()?.iter().try_for_each(|item| self.value(plan, node, &item))
            }
        }
    }

    /// `None` if the value is not of the node's type.
    fn value(&mut self, plan: &Plan<'_>, node: usize, value: &Value) -> Option<()> {
        let Node { ty, is_text, form } = &plan[node];
        if let Some(text) = is_text.then(|| ty.to_text(value)).flatten() {
            self.text(Tag::Text, &text);
            return Some(());
        }
        match (form, value) {
            (_, Value::None) | (Form::Leaf | Form::Any, Value::Unit) => self.count(Tag::Null, 0),
            (&Form::Option(content), _) => {
                if matches!(plan[content].form, Form::Option(_) | Form::Any) || matches!(value, Value::Unit) {
                    self.count(Tag::Some, 0);
                }
                self.value(plan, content, value.as_option()?)?;
            }
            (Form::Natural, Value::List(digits)) if cfg!(feature = "full") => {
                let spelled = digits.iter().map(|digit| Some(format!("{:08x}", digit.as_u128()?)));
                let spelled: Vec<String> = spelled.chain([Some("0x0".into())]).collect::<Option<_>>()?;
                self.text(Tag::Digits, &spelled.into_iter().rev().collect::<String>());
            }
            (Form::Any, Value::Some(_) | Value::List(_) | Value::Map(_)) if cfg!(feature = "full") => {
                self.any(plan, node, value)?;
            }
            (Form::Any, _) if value.as_i128().is_some_and(|integer| integer.unsigned_abs() < 1 << 53) => {
                self.push(Tag::Number, value.as_i128()? as i64 as f64);
            }
            (Form::BigInt | Form::Any, Value::Unsigned(_) | Value::Signed(_)) => match value.as_i128() {
                Some(integer) => self.big_int(integer),
                None => self.text(Tag::Digits, &value.as_u128()?.to_string()),
            },
            (Form::Seconds, _) => {
                let nanoseconds = ty.nanoseconds(value)?;
                self.count(Tag::Array, 2);
                self.big_int(nanoseconds.div_euclid(1_000_000_000));
                self.count(Tag::Number, nanoseconds.rem_euclid(1_000_000_000) as usize);
            }
            (_, &Value::Bool(bit)) => self.count(Tag::Bool, bit.into()),
            (_, &Value::Unsigned(natural)) => self.push(Tag::Number, (natural as u32).into()),
            (_, &Value::Signed(integer)) => self.push(Tag::Number, (integer as i32).into()),
            (_, Value::F32(_) | Value::F64(_)) => self.push(Tag::Number, value.as_f64()?),
            (_, Value::Char(char)) => self.text(Tag::Text, char.encode_utf8(&mut [0; 4])),
            (_, Value::Text(text)) => self.text(Tag::Text, text),
            (_, Value::Bytes(bytes)) => {
                self.count(Tag::Bytes, bytes.len());
                self.bytes.extend_from_slice(bytes);
            }
            (&Form::List(item), Value::List(items)) => {
                self.count(Tag::Array, items.len());
                items.iter().try_for_each(|value| self.value(plan, item, &value))?;
            }
            (&Form::Map(keys, values), Value::Map(entries)) => {
                self.count(Tag::Map, entries.len());
                for (key, value) in entries {
                    self.value(plan, keys, key)?;
                    self.value(plan, values, value)?;
                }
            }
            (Form::Struct { keys, fields }, Value::Record(values)) => {
                self.count(Tag::Object, *keys);
                fields
                    .iter()
                    .enumerate()
                    .try_for_each(|(at, &node)| self.value(plan, node, values.get(at)?))?;
            }
            (Form::Tuple(elements), Value::Record(values)) => {
                self.count(Tag::Array, elements.len());
                elements.iter().try_for_each(|&(at, node)| self.value(plan, node, values.get(at)?))?;
            }
            (Form::Enum(variants), Value::Variant(index, content)) => match *variants.get(*index)? {
                (keys, None) => self.count(Tag::Key, keys),
                (keys, Some(node)) => {
                    self.count(Tag::Object, keys);
                    self.value(plan, node, content.as_deref()?)?;
                }
            },
            _ => return None,
        }
        Some(())
    }
}

self_cell::self_cell!(
    struct Planned {
        owner: Description,
        #[covariant]
        dependent: Plan,
    }
);

/// Converts the values of one description.
pub struct Converter {
    planned: Planned,
    builder: Builder,
    tape: Tape,
}

impl Converter {
    pub fn of(description: Description) -> Result<Self> {
        let builder = Builder::new();
        let planned = Planned::try_new(description, |description| plan(description.root(), &builder))?;
        Ok(Self { planned, builder, tape: Tape::default() })
    }

    pub fn description(&self) -> &Description {
        self.planned.borrow_owner()
    }

    pub fn convert(&mut self, value: &Value) -> Result<JsValue> {
        let tape = &mut self.tape;
        tape.words.clear();
        tape.text.clear();
        tape.bytes.clear();
        tape.value(self.planned.borrow_dependent(), 0, value)
            .ok_or_else(|| Error::new(ErrorKind::Unsupported, "the value has no form in JavaScript"))?;
        self.builder.build(&tape.words, &tape.text, &tape.bytes).map_err(Exception)
    }
}
