//! Some of a struct's fields.

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use core::fmt;

use super::document::Document;
use super::graph::{Entry, Graph, Op, Record, TypeId};
use super::{Description, Kind, Type, Value};
use crate::error::{Error, ErrorKind, Result};

/// A choice among the fields of a described struct or tuple, or among those of each item of a described list.
///
/// ```
/// use gamecodec::{Codec, Description};
///
/// let description = Description::of::<(u8, String, bool)>()?;
/// let value = Codec::of(&description).from_slice(&gamecodec::to_vec(&(7_u8, "seven", true))?)?;
///
/// let (projection, mut json) = (description.project(&["2", "0"])?, Vec::new());
/// projection.root().write_json(&projection.apply(value), &mut json)?;
/// assert_eq!(json, br#"{"2":true,"0":7}"#);
/// # Ok::<(), gamecodec::Error>(())
/// ```
#[derive(Clone)]
#[doc(hidden)]
pub struct Projection {
    /// Its root has only those fields. It is never played, since their bounds may name the others.
    view: Description,
    /// Where each is in a whole [`Value::Record`].
    positions: Vec<usize>,
}

impl Description {
    /// Chooses fields by their names, in the order that they are to have.
    ///
    /// # Errors
    /// [`OutOfDomain`](ErrorKind::OutOfDomain) if there are none, or one is unknown or given twice.
    #[doc(hidden)]
    pub fn project(&self, fields: &[impl AsRef<str>]) -> Result<Projection> {
        let names: Vec<&str> = fields.iter().map(AsRef::as_ref).collect();
        let (row, is_list) = match self.root().kind() {
            Kind::List(item) => (item, true),
            _ => (self.root(), false),
        };
        let (Kind::Struct(all) | Kind::Tuple(all)) = row.kind() else {
            return Err(refusal("the type has no fields to choose from"));
        };
        let mut positions = Vec::new();
        for name in &names {
            let position = all.iter().position(|field| field.name == *name).ok_or_else(|| {
                let known: Vec<&str> = all.iter().map(|field| field.name).collect();
                refusal(format_args!("the type has no field {name:?}; it has {}", known.join(", ")))
            })?;
            if positions.contains(&position) {
                return Err(refusal(format_args!("the field {name:?} is chosen twice")));
            }
            positions.push(position);
        }
        if positions.is_empty() {
            return Err(refusal("choose at least one field"));
        }

        let mut view = Document::parse(&self.0.text)?;
        let chosen = names.iter().zip(&positions).map(|(&name, &position)| (name, all[position].ty.id));
        view.graph.root = add(&mut view.graph, Op::Record(Box::new(Record::of(chosen.collect())?)));
        if is_list {
            let list = r#"{"gamecodec_description": 1, "root": {"type": "list", "of": {"type": "unit"}}}"#;
            let mut list = Document::parse(list)?.graph;
            if let Op::Collection(mut collection) = list.types.swap_remove(list.root).op {
                collection.item = view.graph.root;
                view.graph.root = add(&mut view.graph, Op::Collection(collection));
            }
        }
        Ok(Projection { view: Self(Arc::new(view)), positions })
    }
}

#[cfg(feature = "columns")]
impl Description {
    /// The game that plays only what `fields` need of a struct, and gives a unit for each other field. Only columns
    /// can be read by it. `None` if the type is not so simple.
    pub(crate) fn playing_only(&self, fields: &[alloc::string::String]) -> Option<Self> {
        let wanted = self.project(fields).ok()?.positions;
        // The struct itself may lie inside one of its fields, so a copy is changed.
        let (mut document, mut copy) =
            (Document::parse(&self.0.text).ok()?, Document::parse(&self.0.text).ok()?.graph);
        while let Op::Alias(id) = copy.types[copy.root].op {
            copy.root = id;
        }
        let Op::Record(mut record) = copy.types.swap_remove(copy.root).op else { return None };
        if record.style == super::graph::Style::Newtype
            || record.fields.len() > crate::columns::SEPARATE_FIELDS
        {
            return None;
        }
        let (unit, last) = (add(&mut document.graph, Op::Unit), *wanted.iter().max()?);
        for (position, field) in record.fields.iter_mut().enumerate() {
            // A field with no place of its own has no columns of its own.
            if !field.is_placed {
                return None;
            } else if !(wanted.contains(&position) || field.is_named && position < last) {
                (field.id, field.is_placed, field.key) = (unit, false, None);
            }
        }
        document.graph.root = add(&mut document.graph, Op::Record(record));
        Some(Self(Arc::new(document)))
    }
}

fn add(graph: &mut Graph, op: Op) -> TypeId {
    let id = graph.types.len();
    graph.types.push(Entry { op, form: id, ..Entry::default() });
    id
}

fn refusal(message: impl fmt::Display) -> Error {
    Error::new(ErrorKind::OutOfDomain, message)
}

impl Projection {
    /// The type of what [`apply`](Self::apply) gives: a struct of the fields, or a list of such.
    pub fn root(&self) -> Type<'_> {
        self.view.root()
    }

    /// Drops the other fields from a value of the whole type.
    pub fn apply(&self, value: Value) -> Value {
        let keep = |row: Value| match row {
            Value::Record(mut fields) => {
                let take = |&position: &usize| {
                    fields
                        .get_mut(position)
                        .map_or(Value::Unit, |field| core::mem::replace(field, Value::Unit))
                };
                Value::Record(self.positions.iter().map(take).collect())
            }
            other => other,
        };
        match value {
            Value::List(rows) => Value::List(rows.into_iter().map(keep).collect()),
            row => keep(row),
        }
    }
}

impl fmt::Debug for Projection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Projection").field("positions", &self.positions).finish_non_exhaustive()
    }
}
