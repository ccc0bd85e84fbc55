//! What can be checked only when every type is known.

use alloc::{format, string::String, vec, vec::Vec};

use super::{DEEPEST, too};
use crate::description::Value;
use crate::description::graph::{Graph, Layout, Op, TypeId};
use crate::description::json::raw::{Json, refusal};
use crate::error::Result;

/// The most bytes that one value may take with no pointer or collection on the way.
const LARGEST: u64 = 128 << 20;

pub(super) fn check(graph: &mut Graph) -> Result<()> {
    (0..graph.types.len()).try_for_each(|id| inherit(graph, id))?;
    let mut heights = vec![None; graph.types.len()];
    for id in 0..graph.types.len() {
        measure(graph, id, &mut heights, 0)?;
        if let Op::Collection(all) = &graph.types[id].op {
            let (item, is_sorted) = (graph.form(all.item), matches!(all.layout, Layout::Sorted { .. }));
            if (all.by_number || is_sorted) && !matches!(item, Op::Integer(_))
                || matches!(all.layout, Layout::SortedSteps { .. })
                    && !matches!(graph.types[all.item].op, Op::Steps(..))
                || all.packed > 1 && !(matches!(item, Op::Bool) && all.may_be_bytes())
                || matches!(all.layout, Layout::Set { .. }) && !all.len.is_len()
            {
                return Err(refusal("a collection does not suit its elements or its length"));
            }
        }
    }
    graph.set_charges();
    Ok(())
}

/// Sets a type's footprint, and returns how deep its parts lie in place.
fn measure(graph: &mut Graph, id: TypeId, heights: &mut [Option<u32>], depth: u32) -> Result<u32> {
    if let Some(height) = heights[id] {
        return Ok(height);
    }
    let too_deep = || too("nests too deep, or has a type that holds itself with no pointer");
    if depth > DEEPEST {
        return Err(too_deep());
    }
    let mut parts = Vec::new();
    match graph.types[id].op {
        Op::Pointer(..) => {}
        Op::Option(part) | Op::Array(part, _) => parts.push(part),
        Op::Enum(ref cases) => parts.extend(cases.variants.iter().filter_map(|variant| variant.id)),
        Op::Record(ref record) => parts.extend(record.fields.iter().map(|field| field.id)),
        ref op => parts.extend(op.wrapped()),
    }
    let mut height = 0;
    for part in parts {
        height = height.max(1 + measure(graph, part, heights, depth + 1)?);
    }
    graph.types[id].footprint = graph.footprint(id);
    if graph.types[id].footprint.plain > LARGEST {
        return Err(too("has a type with millions of parts outside any collection"));
    }
    heights[id] = Some(height);
    if height > DEEPEST { Err(too_deep()) } else { Ok(height) }
}

/// A text of each form that a meaning's values take.
const SAMPLES: &str = "2000-01-01 00:00 2000-01-01T00:00 2000-01-01T00:00Z 2000-01-01T00:00Z[UTC] \
    2000-01-01T00:00Z[+01:00] PT0S 0.0.0.0 :: 0.0.0.0:0 [::]:0 00000000000000000000000000000000";

/// Fails unless the type has the parts that its meaning, which is called `name`, gives its values.
pub(super) fn meaning(graph: &Graph, id: TypeId, name: Json<'_>) -> Result<()> {
    for text in SAMPLES.split(' ') {
        if let Some(Ok(value)) = graph.types[id].notation.as_ref().map(|notation| notation.from_text(text))
            && !fits(graph, id, &value)
        {
            return Err(refusal(format_args!(
                "a type with the meaning {} must be {}",
                name.0,
                outline(&value)
            )));
        }
    }
    Ok(())
}

fn fits(graph: &Graph, id: TypeId, value: &Value) -> bool {
    match (graph.form(id), value) {
        (Op::Record(record), Value::Record(parts)) => {
            record.fields.len() == parts.len()
                && record.fields.iter().zip(parts).all(|(field, part)| fits(graph, field.id, part))
        }
        (Op::Enum(cases), Value::Variant(index, Some(part))) => cases
            .variants
            .get(*index)
            .and_then(|variant| variant.content)
            .is_some_and(|id| fits(graph, id, part)),
        (&Op::Array(item, count), Value::Bytes(bytes)) => graph.is_byte(item) && count == bytes.len(),
        (Op::Integer(_), _) => value.as_number().is_some(),
        (op, _) => {
            matches!((op, value), (Op::Bool, Value::Bool(_)) | (Op::String | Op::Text(_), Value::Text(_)))
        }
    }
}

fn outline(value: &Value) -> String {
    match value {
        Value::Record(parts) => {
            format!("a struct of ({})", Vec::from_iter(parts.iter().map(outline)).join(", "))
        }
        Value::Variant(index, Some(part)) => format!("an enum whose variant {index} holds {}", outline(part)),
        Value::Bytes(bytes) => format!("an array of {} u8", bytes.len()),
        leaf => leaf.kind().1.into(),
    }
}

/// Finds the type whose values `id` has, and takes what the types on the way say of them.
fn inherit(graph: &mut Graph, id: TypeId) -> Result<()> {
    let mut inner = id;
    for _ in 0..DEEPEST {
        let Some(next) = graph.types[inner].op.wrapped() else {
            graph.types[id].form = inner;
            return Ok(());
        };
        inner = next;
        let from = &graph.types[inner];
        let (name, notation, is_validated) = (from.name.clone(), from.notation.clone(), from.is_validated);
        let entry = &mut graph.types[id];
        (entry.name, entry.notation) = (entry.name.take().or(name), entry.notation.take().or(notation));
        entry.is_validated |= is_validated;
    }
    Err(too("has a type that only wraps itself, or too many others"))
}
