//! What can be checked only when every type is known.

use alloc::{vec, vec::Vec};

use super::{DEEPEST, too};
use crate::description::graph::{Graph, Layout, Op, TypeId};
use crate::description::json::raw::refusal;
use crate::error::Result;

/// The most values that one value may hold with no pointer or collection on the way, where no limit counts them.
const HEAVIEST: u64 = 1 << 22;

pub(super) fn check(graph: &mut Graph) -> Result<()> {
    let mut measures = vec![None; graph.types.len()];
    for id in 0..graph.types.len() {
        measure(graph, id, &mut measures, 0)?;
        inherit(graph, id)?;
    }
    let weight = |id: TypeId| measures[id].map_or(1, |(weight, _)| weight as usize);
    for id in 0..graph.types.len() {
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
        // Else a description could claim that a huge element takes no memory.
        match &mut graph.types[id].op {
            Op::Pointer(inner, size) => *size = (*size).max(weight(*inner) / 2),
            Op::Collection(all) => {
                all.size = all.size.max((weight(all.item) + all.value.map_or(0, weight)) / 2)
            }
            _ => {}
        }
    }
    Ok(())
}

/// How many values a type's largest value holds in place, and how deep they lie.
fn measure(graph: &Graph, id: TypeId, known: &mut Vec<Option<(u64, u32)>>, depth: u32) -> Result<(u64, u32)> {
    if let Some(measure) = known[id] {
        return Ok(measure);
    }
    let too_deep = || too("nests too deep, or has a type that holds itself with no pointer");
    if depth > DEEPEST {
        return Err(too_deep());
    }
    let mut height = 0;
    let mut part = |id: TypeId| {
        let (weight, own) = measure(graph, id, known, depth + 1)?;
        height = height.max(own + 1);
        Result::<u64>::Ok(weight)
    };
    let weight = match &graph.types[id].op {
        Op::Pointer(..) => 1,
        &Op::Option(content) => part(content)?,
        &Op::Array(item, count) if graph.is_byte(item) => 1 + count as u64 / 32,
        &Op::Array(item, count) => part(item)?.saturating_mul(count as u64).saturating_add(1),
        Op::Enum(cases) => {
            let mut contents = cases.variants.iter().filter_map(|variant| variant.id);
            1 + contents.try_fold(0, |most, id| part(id).map(|weight| weight.max(most)))?
        }
        op => match (op.wrapped(), op) {
            (Some(inner), _) => part(inner)?,
            (_, Op::Record(record)) => {
                record.fields.iter().try_fold(1, |sum, field| Result::<u64>::Ok(sum + part(field.id)?))?
            }
            _ => 1,
        },
    };
    if weight > HEAVIEST {
        return Err(too("has a type with millions of parts outside any collection"));
    }
    known[id] = Some((weight, height));
    if height > DEEPEST { Err(too_deep()) } else { Ok((weight, height)) }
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
