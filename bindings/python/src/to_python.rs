//! From decoded values to Python objects. The functions are small, since deep values nest their frames.

use gamecodec::description::{Kind, List, Meaning, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyTuple};

use crate::error::Error;
use crate::types::{Node, Part, Types, meanings, natural};

type Object<'py> = PyResult<Bound<'py, PyAny>>;

impl Types {
    pub fn to_python<'py>(&self, py: Python<'py>, node: &Node<'_>, value: &Value) -> Object<'py> {
        if let Some(object) = node.ty.meaning().and_then(|meaning| meant(py, node, meaning, value)) {
            return object;
        }
        match (&node.kind, value) {
            (Kind::Any, _) => any(py, node, value),
            (Kind::Option(_), _) => self.option_object(py, node, value),
            (Kind::Struct(_), Value::Record(fields)) => self.dict(py, node, fields),
            (Kind::Tuple(_), Value::Record(fields)) => self.tuple(py, node, fields),
            (_, Value::List(items)) => self.list(py, self.part(node, 0), items),
            (_, Value::Map(entries)) => self.map_object(py, node, entries),
            (_, Value::Variant(index, content)) => self.tagged(py, &node.parts[*index], content.as_deref()),
            _ => scalar(py, value),
        }
    }

    fn option_object<'py>(&self, py: Python<'py>, node: &Node<'_>, value: &Value) -> Object<'py> {
        let content = self.part(node, 0);
        match value.as_option() {
            None => Ok(py.None().into_bound(py)),
            // Alone, these would be `None` too.
            inner @ Some(Value::None | Value::Some(_) | Value::Unit) => {
                self.tagged(py, &node.parts[0], inner)
            }
            Some(inner) => self.to_python(py, content, inner),
        }
    }

    fn tagged<'py>(&self, py: Python<'py>, part: &Part, content: Option<&Value>) -> Object<'py> {
        let Some((node, content)) = self.content(part).zip(content) else {
            return Ok(part.name.bind(py).clone().into_any());
        };
        let dict = PyDict::new(py);
        dict.set_item(&part.name, self.to_python(py, node, content)?)?;
        Ok(dict.into_any())
    }

    fn dict<'py>(&self, py: Python<'py>, node: &Node<'_>, fields: &[Value]) -> Object<'py> {
        let dict = PyDict::new(py);
        for (index, (part, field)) in node.parts.iter().zip(fields).enumerate() {
            dict.set_item(&part.name, self.to_python(py, self.part(node, index), field)?)?;
        }
        Ok(dict.into_any())
    }

    fn tuple<'py>(&self, py: Python<'py>, node: &Node<'_>, fields: &[Value]) -> Object<'py> {
        let mut items = Vec::with_capacity(fields.len());
        for (index, part) in node.parts.iter().enumerate() {
            items.push(self.to_python(py, self.part(node, index), &fields[part.position])?);
        }
        PyTuple::new(py, items).map(Bound::into_any)
    }

    fn list<'py>(&self, py: Python<'py>, node: &Node<'_>, items: &List) -> Object<'py> {
        let list = PyList::empty(py);
        for item in items.iter() {
            list.append(self.to_python(py, node, &item)?)?;
        }
        py.check_signals().map(|()| list.into_any())
    }

    fn map_object<'py>(&self, py: Python<'py>, node: &Node<'_>, entries: &[(Value, Value)]) -> Object<'py> {
        let (pairs, keys, values) = (PyList::empty(py), self.part(node, 0), self.part(node, 1));
        for (key, value) in entries {
            pairs.append((self.to_python(py, keys, key)?, self.to_python(py, values, value)?))?;
        }
        // Python takes some distinct keys for equal, such as times a nanosecond apart.
        let dict = node.is_dict.then(|| PyDict::from_sequence(&pairs).ok()).flatten();
        Ok(dict.filter(|dict| dict.len() == entries.len()).map_or(pairs.into_any(), Bound::into_any))
    }
}

/// The object of Python's own class, or else the text. With neither, the value is given as its parts.
fn meant<'py>(py: Python<'py>, node: &Node<'_>, meaning: Meaning, value: &Value) -> Option<Object<'py>> {
    let text = || node.ty.to_text(value).map(|text| text.into_bound_py_any(py));
    let Some(parse) = &node.parse else { return text() };
    let argument = match meaning {
        Meaning::Duration => node.ty.nanoseconds(value)?.into_bound_py_any(py),
        Meaning::BigNatural => Ok(PyBytes::new(py, &natural(value)?.to_bytes_le()).into_any()),
        _ => text()?,
    };
    match argument.and_then(|argument| parse.bind(py).call1((argument,))) {
        Ok(object) if object.is_none() => text(),
        result => Some(result),
    }
}

fn any<'py>(py: Python<'py>, node: &Node<'_>, value: &Value) -> Object<'py> {
    let mut json = Vec::new();
    node.ty.write_json(value, &mut json).map_err(|error| crate::error::exception(py, &error, None))?;
    meanings(py)?.call_method1("parse_any", (PyBytes::new(py, &json),))
}

fn scalar<'py>(py: Python<'py>, value: &Value) -> Object<'py> {
    match *value {
        Value::Unit => Ok(py.None().into_bound(py)),
        Value::Bool(flag) => flag.into_bound_py_any(py),
        // The stable ABI makes an integer of 128 bits in several steps.
        Value::Unsigned(number) if number as u64 as u128 == number => (number as u64).into_bound_py_any(py),
        Value::Signed(number) if number as i64 as i128 == number => (number as i64).into_bound_py_any(py),
        Value::Unsigned(number) => number.into_bound_py_any(py),
        Value::Signed(number) => number.into_bound_py_any(py),
        Value::F32(number) => number.into_bound_py_any(py),
        Value::F64(number) => number.into_bound_py_any(py),
        Value::Char(letter) => letter.into_bound_py_any(py),
        Value::Text(ref text) => text.into_bound_py_any(py),
        Value::Bytes(ref bytes) => Ok(PyBytes::new(py, bytes).into_any()),
        _ => Err(Error::new_err("the value has no form in Python")),
    }
}
