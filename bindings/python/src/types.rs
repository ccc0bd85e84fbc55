//! A description's types, prepared once for converting many values to and from Python objects.

use std::collections::HashMap;

use gamecodec::Description;
use gamecodec::description::{Kind, Meaning, Projection, Type};
use pyo3::prelude::*;
use pyo3::types::PyString;

pub struct Node<'a> {
    pub ty: Type<'a>,
    pub kind: Kind<'a>,
    /// Its fields in the order that Python sees, its variants, its key and value, or its one content.
    pub parts: Vec<Part>,
    /// The function of `_meanings.py` that makes its objects.
    pub parse: Option<Py<PyAny>>,
    /// Whether it is a map whose keys a `dict` can hold.
    pub is_dict: bool,
}

pub struct Part {
    pub name: Py<PyString>,
    /// Its place in a `Value::Record`, or its variant's number.
    pub position: usize,
    /// A unit variant has none.
    node: Option<usize>,
}

/// A type, and any choice among its fields.
#[derive(Clone)]
pub struct View(pub Description, pub Option<Projection>);

impl View {
    pub fn root(&self) -> Type<'_> {
        self.1.as_ref().map_or(self.0.root(), Projection::root)
    }
}

type Nodes<'a> = Vec<Node<'a>>;

self_cell::self_cell!(
    pub struct Types {
        owner: View,
        #[covariant]
        dependent: Nodes,
    }
);

impl Types {
    pub fn of(py: Python<'_>, view: View) -> PyResult<Self> {
        Self::try_new(view, |view| nodes(py, view.root()))
    }

    pub fn root(&self) -> &Node<'_> {
        &self.borrow_dependent()[0]
    }

    /// The type of a part, unless it is a unit variant.
    pub fn content(&self, part: &Part) -> Option<&Node<'_>> {
        part.node.map(|index| &self.borrow_dependent()[index])
    }

    /// The type of a part of anything but an enum.
    pub fn part(&self, node: &Node<'_>, index: usize) -> &Node<'_> {
        self.content(&node.parts[index]).expect("only a variant may have no type")
    }
}

/// A named type is visited once, so this ends, and takes time in proportion to the description.
fn nodes<'a>(py: Python<'_>, root: Type<'a>) -> PyResult<Nodes<'a>> {
    let (mut found, mut named, mut nodes) = (vec![root], HashMap::new(), Vec::new());
    while let Some(&ty) = found.get(nodes.len()) {
        let kind = ty.kind();
        let mut parts: Vec<_> = parts_of(&kind).into_iter().enumerate().collect();
        if let Kind::Tuple(_) = kind {
            parts.sort_by_key(|(_, (name, _))| name.parse::<u32>().ok());
        }
        let mut visit = |ty: Type<'a>| {
            let index = ty.name().map_or(found.len(), |name| *named.entry(name).or_insert(found.len()));
            found.extend((index == found.len()).then_some(ty));
            index
        };
        let parts = parts.into_iter().map(|(position, (name, ty))| Part {
            name: PyString::new(py, name).unbind(),
            position,
            node: ty.map(&mut visit),
        });
        let parts = parts.collect();
        let parse = ty.meaning().and_then(parser).map(|name| meanings(py)?.getattr(name)).transpose()?;
        let is_dict = matches!(kind, Kind::Map(key, _) if is_hashable(key));
        nodes.push(Node { ty, kind, parts, parse: parse.map(Bound::unbind), is_dict });
    }
    Ok(nodes)
}

fn parts_of<'a>(kind: &Kind<'a>) -> Vec<(&'a str, Option<Type<'a>>)> {
    match kind {
        &Kind::Option(content) => vec![("Some", Some(content))],
        &Kind::Array(item, _) | &Kind::List(item) => vec![("item", Some(item))],
        &Kind::Map(key, value) => vec![("key", Some(key)), ("value", Some(value))],
        Kind::Struct(fields) | Kind::Tuple(fields) => {
            fields.iter().map(|field| (field.name, Some(field.ty))).collect()
        }
        Kind::Enum(variants) => variants.iter().map(|variant| (variant.name, variant.ty)).collect(),
        _ => Vec::new(),
    }
}

fn is_hashable(key: Type<'_>) -> bool {
    let is_scalar = |ty: Type<'_>| ty.is_json_key() || ty.meaning().is_some();
    is_scalar(key)
        || match key.kind() {
            Kind::Tuple(fields) => fields.iter().all(|field| is_scalar(field.ty)),
            kind => matches!(kind, Kind::Bytes(_)),
        }
}

pub fn meanings(py: Python<'_>) -> PyResult<Bound<'_, PyModule>> {
    py.import(pyo3::intern!(py, "gamecodec._meanings"))
}

fn parser(meaning: Meaning) -> Option<&'static str> {
    Some(match meaning {
        Meaning::Date => "parse_date",
        Meaning::Time => "parse_time",
        Meaning::DateTime | Meaning::Instant => "parse_datetime",
        Meaning::Duration => "parse_timedelta",
        Meaning::Uuid => "UUID",
        Meaning::Decimal => "Decimal",
        Meaning::BigNatural => "parse_natural",
        _ => return None,
    })
}

/// The digits of a [`Meaning::BigNatural`] as a number.
pub fn natural(value: &gamecodec::description::Value) -> Option<num_bigint::BigUint> {
    let digits = value.as_list()?.iter().map(|digit| digit.as_u128()?.try_into().ok());
    digits.collect::<Option<_>>().map(num_bigint::BigUint::new)
}
