//! Finds, in a shape, the fields and enums of derived types that advice can be given for.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};

use crate::game::shape::{EXTENSIBLE, Part, Scope, Shape};

/// A field as its type declares it. `variant` is empty in a struct.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FieldName {
    pub(super) name: &'static str,
    pub(super) variant: &'static str,
    pub(super) owner: &'static str,
}

pub(super) struct Declared {
    pub(super) shape: Shape,
    /// The arguments of the type that has the field, as the compiler names them.
    pub(super) arguments: &'static str,
}

pub(super) struct Declarations {
    pub(super) fields: BTreeMap<FieldName, Declared>,
    /// Each enum's name, by those of its variants, which are all that a player hears of it.
    pub(super) enums: BTreeMap<Vec<&'static str>, &'static str>,
}

/// A derived type's name and definition.
type Definitions<'a> = BTreeMap<usize, (&'static str, &'a Shape)>;

impl Declarations {
    #[inline]
    pub(super) fn of(shape: &Shape, scope: &Scope) -> Self {
        let all = descendants(shape);
        let definitions: Definitions<'_> = all.iter().filter_map(|shape| definition(shape)).collect();
        let unheard = unheard(&all, &definitions);
        let (mut fields, mut enums) = (BTreeMap::new(), BTreeMap::new());
        let (mut clashes, mut splits) = (BTreeSet::new(), BTreeMap::<_, usize>::new());
        for names in all.iter().filter_map(|shape| variant_names(shape)) {
            *splits.entry(names).or_default() += 1;
        }
        for (&id, &(owner, body)) in definitions.iter().filter(|(_, (owner, _))| !unheard.contains(owner)) {
            let arguments = scope.type_name(id).and_then(|name| name.split_once('<')).unzip().1.unwrap_or("");
            for (variant, Part { name, shape }) in fields_of(body, "") {
                let (name, declared) =
                    (FieldName { name, variant, owner }, Declared { shape: shape.clone(), arguments });
                // Two types with one name can share advice only if they play the field alike.
                if fields.insert(name, declared).is_some_and(|other| other.shape != *shape) {
                    clashes.insert(name);
                }
            }
            if let Some(names) = variant_names(without_weights(body)) {
                let (first_owner, uses) = enums.entry(names).or_insert((owner, 0));
                *uses += usize::from(*first_owner == owner);
            }
        }
        fields.retain(|name, _| !clashes.contains(name));
        enums.retain(|names, (_, uses)| names.len() > 2 && splits.get(names) == Some(uses));
        Self { fields, enums: enums.into_iter().map(|(names, (owner, _))| (names, owner)).collect() }
    }
}

#[inline]
fn definition(shape: &Shape) -> Option<(usize, (&'static str, &Shape))> {
    if let Shape::Named { id, name, body } = shape { Some((*id, (name, body))) } else { None }
}

#[inline]
fn variant_names(shape: &Shape) -> Option<Vec<&'static str>> {
    if let Shape::Split(variants) = shape {
        Some(variants.iter().map(|part| part.name).collect())
    } else {
        None
    }
}

#[inline]
fn without_weights(body: &Shape) -> &Shape {
    match body {
        Shape::Custom { name: "weighted", parts, .. } => parts.first().unwrap_or(body),
        _ => body,
    }
}

/// The fields in a type's definition, each with the name of its variant.
#[inline]
fn fields_of<'a>(body: &'a Shape, variant: &'static str) -> Vec<(&'static str, &'a Part)> {
    match body {
        Shape::Product(fields) => fields.iter().map(|field| (variant, field)).collect(),
        Shape::Split(variants) => {
            variants.iter().flat_map(|each| fields_of(&each.shape, each.name)).collect()
        }
        Shape::Custom { parts, .. } => {
            let added = additions(body);
            let is_added = |name: &str| added.iter().any(|part| part.name == name);
            // An addition is a field, unless the fields that are found lie in variants.
            let is_kept =
                |&(own, field): &(&str, &Part)| !is_added(if own == variant { field.name } else { own });
            parts.iter().flat_map(|part| fields_of(part, variant)).filter(is_kept).collect()
        }
        _ => Vec::new(),
    }
}

/// The fields or variants that have `since`. They follow their own length, which advice would change too.
#[inline]
fn additions(shape: &Shape) -> Vec<&Part> {
    let Shape::Custom { name: EXTENSIBLE, parameters, parts } = shape else { return Vec::new() };
    let Some(Shape::Product(all) | Shape::Split(all)) = parts.first().map(without_weights) else {
        return Vec::new();
    };
    let keys = parameters.iter().skip(1);
    all.iter()
        .zip(keys)
        .filter(|(_, key)| !key.is_empty() && !key.starts_with("0."))
        .map(|(part, _)| part)
        .collect()
}

/// The types that have values which a tracer does not hear field by field: members of sets, usual values and the
/// defaults of additions. Advice that had not seen those might refuse them.
#[inline]
fn unheard(all: &[&Shape], definitions: &Definitions<'_>) -> BTreeSet<&'static str> {
    let hides =
        |shape: &&Shape| matches!(shape, Shape::Set { .. } | Shape::Custom { name: "usually" | "runs", .. });
    let (mut pending, mut ids): (Vec<&Shape>, _) =
        (all.iter().copied().filter(hides).collect(), BTreeSet::new());
    pending.extend(all.iter().flat_map(|shape| additions(shape)).map(|part| &part.shape));
    while let Some(shape) = pending.pop() {
        match shape {
            Shape::Named { id, .. } | Shape::Again { id, .. } => {
                pending.extend(definitions.get(id).filter(|_| ids.insert(*id)).map(|&(_, body)| body));
            }
            _ => pending.extend(parts(shape)),
        }
    }
    ids.iter().map(|id| definitions[id].0).collect()
}

/// The shape and all that lie inside it.
#[inline]
fn descendants(shape: &Shape) -> Vec<&Shape> {
    let (mut all, mut next) = (vec![shape], 0);
    while let Some(shape) = all.get(next) {
        all.extend(parts(shape));
        next += 1;
    }
    all
}

#[inline]
fn parts(shape: &Shape) -> Vec<&Shape> {
    match shape {
        Shape::Split(parts) | Shape::Product(parts) => parts.iter().map(|part| &part.shape).collect(),
        Shape::Array(_, item) | Shape::List { item, .. } | Shape::Set { item, .. } => vec![item],
        Shape::Map { keys, value } => vec![keys, value],
        Shape::Named { body, .. } | Shape::Dependent { widest: body, .. } => vec![body],
        Shape::Custom { parts, .. } => parts.iter().collect(),
        _ => Vec::new(),
    }
}
