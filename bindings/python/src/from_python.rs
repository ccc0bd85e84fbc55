//! From Python objects to values. It checks the form; the encoder checks the constraints.

use gamecodec::description::{Kind, Meaning, Value};
use num_bigint::BigUint;
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyInt, PyList, PyMapping, PyString, PyTuple};

use crate::error::Error;
use crate::types::{Node, Part, Types, meanings};

/// No value that the encoder takes is deeper. It stops an object that contains itself.
const MOST_DEPTH: u32 = 8 * gamecodec::Limits::new().depth() + 128;

type Object<'py> = Bound<'py, PyAny>;
type Result<T = Value> = std::result::Result<T, Fault>;

/// An exception, and the way to where it arose, from the inside out.
struct Fault(Box<(PyErr, Vec<String>)>);

impl From<PyErr> for Fault {
    fn from(error: PyErr) -> Self {
        Self(Box::new((error, Vec::new())))
    }
}

impl Fault {
    fn within(mut self, step: String) -> Self {
        self.0.1.push(step);
        self
    }

    fn in_part(self, part: &Part) -> Self {
        self.within(format!(".{}", part.name))
    }
}

fn invalid(message: impl ToString) -> Fault {
    Error::new_err(message.to_string()).into()
}

fn expected(what: &str, found: &Object<'_>) -> Fault {
    let found = found.get_type().name().map(|name| name.to_string()).unwrap_or_default();
    PyTypeError::new_err(format!("expected {what}, found {found}")).into()
}

impl Types {
    pub fn value_of(&self, object: &Object<'_>) -> PyResult<Value> {
        self.value(self.root(), object, 0).map_err(|Fault(fault)| {
            let (py, (error, steps)) = (object.py(), *fault);
            if !error.is_instance_of::<Error>(py) && !error.is_instance_of::<PyTypeError>(py) {
                return error;
            }
            let mut path = self.root().ty.name().unwrap_or("value").to_owned();
            path.extend(steps.iter().rev().take(24).map(String::as_str));
            path.extend((steps.len() > 24).then_some("…"));
            PyErr::from_type(error.get_type(py), format!("{path}: {}", error.value(py)))
        })
    }

    fn value(&self, node: &Node<'_>, object: &Object<'_>, depth: u32) -> Result {
        if depth > MOST_DEPTH {
            return Err(invalid("the value is nested too deep"));
        }
        if let Some(value) = node.ty.meaning().and_then(|meaning| meant(node, meaning, object).transpose()) {
            return value;
        }
        match node.kind {
            Kind::Option(_) => self.option(node, object, depth + 1),
            Kind::Array(_, count) => self.items(self.part(node, 0), Some(count), object, depth + 1),
            Kind::List(_) => self.items(self.part(node, 0), None, object, depth + 1),
            Kind::Any => {
                let json: String = meanings(object.py())?.call_method1("spell_any", (object,))?.extract()?;
                node.ty.read_json(&json).map_err(invalid)
            }
            Kind::Map(..) => self.entries(node, object, depth + 1),
            Kind::Struct(_) | Kind::Tuple(_) => self.record(node, object, depth + 1),
            Kind::Enum(_) => self.variant(node, object, depth + 1),
            _ => scalar(&node.kind, object),
        }
    }

    fn option(&self, node: &Node<'_>, object: &Object<'_>, depth: u32) -> Result {
        if object.is_none() {
            return Ok(Value::None);
        }
        let content = self.part(node, 0);
        let inner = only_entry(object).filter(|(key, _)| {
            matches!(content.kind, Kind::Option(_) | Kind::Unit | Kind::Any) && key == "Some"
        });
        self.value(content, inner.as_ref().map_or(object, |(_, inner)| inner), depth).map(Value::some)
    }

    fn items(&self, node: &Node<'_>, count: Option<usize>, object: &Object<'_>, depth: u32) -> Result {
        let mut values = Vec::new();
        for (index, item) in sequence(object, count)?.iter().enumerate() {
            values.push(self.value(node, item, depth).map_err(|fault| fault.within(format!("[{index}]")))?);
        }
        Ok(Value::List(values.into()))
    }

    fn entries(&self, node: &Node<'_>, object: &Object<'_>, depth: u32) -> Result {
        let items = object.cast::<PyMapping>().ok().map(|map| map.items()).transpose()?;
        let mut entries = Vec::new();
        for (index, pair) in sequence(items.as_deref().unwrap_or(object), None)?.iter().enumerate() {
            let entry = sequence(pair, Some(2)).and_then(|pair| {
                Ok((self.field(node, 0, &pair[0], depth)?, self.field(node, 1, &pair[1], depth)?))
            });
            entries.push(entry.map_err(|fault| fault.within(format!("[{index}]")))?);
        }
        Ok(Value::Map(entries))
    }

    fn field(&self, node: &Node<'_>, index: usize, object: &Object<'_>, depth: u32) -> Result {
        self.value(self.part(node, index), object, depth).map_err(|fault| fault.in_part(&node.parts[index]))
    }

    fn record(&self, node: &Node<'_>, object: &Object<'_>, depth: u32) -> Result {
        let fields = match node.kind {
            Kind::Tuple(_) => sequence(object, Some(node.parts.len()))?,
            _ => self.named_fields(node, object)?,
        };
        let mut values = vec![Value::Unit; fields.len()];
        for (index, field) in fields.iter().enumerate() {
            values[node.parts[index].position] = self.field(node, index, field, depth)?;
        }
        Ok(Value::Record(values))
    }

    fn named_fields<'py>(&self, node: &Node<'_>, object: &Object<'py>) -> Result<Vec<Object<'py>>> {
        let (py, rest) = (object.py(), PyDict::new(object.py()));
        py.check_signals()?;
        rest.update(object.cast().map_err(|_| expected("a dict", object))?)?;
        let mut found = Vec::with_capacity(node.parts.len());
        for part in &node.parts {
            let field = rest.get_item(&part.name)?;
            if field.is_some() {
                rest.del_item(&part.name)?;
            }
            found.push(field);
        }
        if let Some((key, _)) = rest.iter().next() {
            return Err(invalid(format_args!("there is no field {key:?}")));
        }
        let or_none = |(index, field): (usize, Option<_>)| match (field, &self.part(node, index).kind) {
            (Some(field), _) => Ok(field),
            (None, Kind::Option(_)) => Ok(py.None().into_bound(py)),
            (None, _) => Err(invalid("the field is missing").in_part(&node.parts[index])),
        };
        found.into_iter().enumerate().map(or_none).collect()
    }

    fn variant(&self, node: &Node<'_>, object: &Object<'_>, depth: u32) -> Result {
        let (part, content) = choose_variant(node, object)?;
        let content = match (self.content(part), content) {
            (Some(node), Some(content)) => self.value(node, &content, depth).map(|value| Some(value.into())),
            (Some(_), None) => Err(invalid("the variant lacks its content")),
            (None, Some(content)) if !content.is_none() => Err(expected("no content", &content)),
            (None, _) => Ok(None),
        };
        Ok(Value::Variant(part.position, content.map_err(|fault| fault.in_part(part))?))
    }
}

fn only_entry<'py>(object: &Object<'py>) -> Option<(String, Object<'py>)> {
    let (key, content) = object.cast::<PyDict>().ok().filter(|dict| dict.len() == 1)?.iter().next()?;
    Some((key.extract().ok()?, content))
}

fn choose_variant<'a, 'py>(
    node: &'a Node<'_>,
    object: &Object<'py>,
) -> Result<(&'a Part, Option<Object<'py>>)> {
    let (name, content) = match only_entry(object) {
        Some((name, content)) => (name, Some(content)),
        None if object.is_instance_of::<PyString>() => (object.extract()?, None),
        None => return Err(expected("a variant's name, or a dict whose one key is such a name", object)),
    };
    let part = node.parts.iter().find(|part| part.name.bind(object.py()) == name.as_str());
    Ok((part.ok_or_else(|| invalid(format_args!("there is no variant {name:?}")))?, content))
}

/// The items of a list, a tuple, a set or an array. It must have a length, so that it ends.
fn sequence<'py>(object: &Object<'py>, count: Option<usize>) -> Result<Vec<Object<'py>>> {
    if object.is_instance_of::<PyString>() || object.is_instance_of::<PyDict>() || object.len().is_err() {
        return Err(expected("a list", object));
    }
    object.py().check_signals()?;
    let items = object.try_iter()?.collect::<PyResult<Vec<_>>>()?;
    match count.filter(|&count| count != items.len()) {
        Some(count) => Err(invalid(format_args!("expected {count} items, found {}", items.len()))),
        None => Ok(items),
    }
}

/// `None` if the object gives the value by its parts.
fn meant(node: &Node<'_>, meaning: Meaning, object: &Object<'_>) -> Result<Option<Value>> {
    let is_int = object.is_instance_of::<PyInt>();
    let texts: Vec<String> = match meaning {
        Meaning::BigNatural if is_int => return natural(object).map(Some),
        Meaning::Flags if is_int => return Ok(None),
        Meaning::Decimal if is_int => vec![object.str()?.extract()?],
        _ if object.is_instance_of::<PyString>() => vec![object.extract()?],
        _ if object.is_instance_of::<PyDict>()
            || object.is_instance_of::<PyTuple>()
            || object.is_instance_of::<PyList>()
            || object.is_instance_of::<PyBytes>() =>
        {
            return Ok(None);
        }
        _ => meanings(object.py())?.call_method1("spellings", (object,))?.extract()?,
    };
    let value = texts.iter().map(|text| node.ty.from_text(text)).reduce(|first, next| first.or(next));
    if let (Some(Err(_)), Ok(zone)) = (&value, object.getattr("tzinfo")) {
        match (meaning, zone.is_none()) {
            (Meaning::Instant, true) => {
                return Err(invalid("expected a datetime with a `tzinfo`, found a naive one"));
            }
            (Meaning::DateTime | Meaning::Time, false) => {
                return Err(invalid(format_args!("expected {} with no `tzinfo`", class_of(meaning))));
            }
            _ => {}
        }
    }
    value.ok_or_else(|| expected(class_of(meaning), object))?.map(Some).map_err(invalid)
}

fn class_of(meaning: Meaning) -> &'static str {
    match meaning {
        Meaning::Date => "a date",
        Meaning::Time => "a time",
        Meaning::DateTime | Meaning::Instant => "a datetime",
        Meaning::Duration => "a timedelta",
        Meaning::Uuid => "a UUID",
        Meaning::Decimal => "a Decimal",
        Meaning::BigNatural => "an int",
        _ => "a str",
    }
}

fn natural(object: &Object<'_>) -> Result {
    if object.lt(0)? {
        return Err(invalid("the number is negative"));
    }
    let bits: usize = object.call_method0("bit_length")?.extract()?;
    let bytes: Vec<u8> = object.call_method1("to_bytes", (bits.div_ceil(8), "little"))?.extract()?;
    let number = BigUint::from_bytes_le(&bytes);
    Ok(Value::List(number.iter_u32_digits().map(|digit| Value::Unsigned(digit.into())).collect()))
}

fn scalar(kind: &Kind<'_>, object: &Object<'_>) -> Result {
    let (value, what): (PyResult<Value>, _) = match kind {
        Kind::Bool => (object.extract().map(Value::Bool), "a bool"),
        Kind::Integer { .. } => {
            let small = object.extract::<i64>().map(i128::from);
            let signed = small.or_else(|_| object.extract()).map(Value::Signed);
            (signed.or_else(|_| object.extract().map(Value::Unsigned)), "an int")
        }
        Kind::F32 => (object.extract().and_then(single), "a float"),
        Kind::F64 => (object.extract().map(Value::F64), "a float"),
        Kind::Char => (object.extract().map(Value::Char), "a str"),
        Kind::Text | Kind::Vocabulary(_) => {
            (object.extract().map(|text: String| Value::Text(text.into())), "a str")
        }
        Kind::Bytes(_) => (object.extract().map(Value::Bytes), "bytes"),
        _ if object.is_none() => return Ok(Value::Unit),
        _ => return Err(expected("None", object)),
    };
    value.map_err(|error| match object.py() {
        py if error.is_instance_of::<PyTypeError>(py) => expected(what, object),
        py if error.is_instance_of::<PyOverflowError>(py) => invalid("the number is out of its type's range"),
        py if error.is_instance_of::<pyo3::exceptions::PyValueError>(py) => invalid(error.value(py)),
        _ => error.into(),
    })
}

fn single(double: f64) -> PyResult<Value> {
    let single = double as f32;
    if single.is_finite() == double.is_finite() {
        Ok(Value::F32(single))
    } else {
        Err(PyOverflowError::new_err(()))
    }
}
