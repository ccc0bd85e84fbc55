//! The search of a shape for a part in which equal values have several codes.

use alloc::{format, string::String, vec, vec::Vec};

use super::{Law, Violation};
use crate::game::shape::{AMBIGUOUS, EXTENSIBLE, KEEPS_ORDER, Shape};

#[inline]
pub(super) fn check(shape: &Shape, compares_floats_by_bits: bool) -> Result<(), Violation> {
    let mut pending = vec![(String::new(), shape)];
    while let Some((path, shape)) = pending.pop() {
        if let Some(reason) = ambiguity(shape, compares_floats_by_bits) {
            let path = path.strip_prefix('.').unwrap_or(&path);
            let message = if path.is_empty() { reason.into() } else { format!("`{path}`: {reason}") };
            let mut violation = Violation::new(Law::Canonical, message);
            violation.path = Some(path.into());
            return Err(violation);
        }
        pending.extend(parts(shape).into_iter().rev().map(|(step, part)| (path.clone() + &step, part)));
    }
    Ok(())
}

/// What is wrong with the shape itself, whatever its parts are.
#[inline]
fn ambiguity(shape: &Shape, compares_floats_by_bits: bool) -> Option<&str> {
    match shape {
        Shape::F32 | Shape::F64 if !compares_floats_by_bits => Some(
            "`0.0` and `-0.0` are equal and have two codes; use `step` or `decimals`, or allow it with \
             `Checker::comparing_floats_by_bits`",
        ),
        Shape::Opaque => Some("its game does not describe itself, so nothing is known of its codes"),
        Shape::Custom { name, parameters, .. } => match (*name, parameters.first().map(String::as_str)) {
            (AMBIGUOUS, reason) => reason,
            ("ordered", _) => Some(KEEPS_ORDER),
            ("serde" | "serde_any", _) => {
                Some("serde writes a set or a map in any order, and does not tell whether a type has one")
            }
            (EXTENSIBLE, Some("fields" | "variants" | "variants, tags")) => {
                Some("it is `extensible`, so codes with unknown additions may decode as the same value")
            }
            _ => None,
        },
        _ => None,
    }
}

/// Each part, with what it adds to a path.
#[inline]
fn parts(shape: &Shape) -> Vec<(String, &Shape)> {
    match shape {
        Shape::Split(cases) if cases.iter().map(|case| case.name).eq(["None", "Some"]) => {
            vec![(String::new(), &cases[1].shape)]
        }
        Shape::Split(parts) | Shape::Product(parts) => {
            parts.iter().map(|part| (format!(".{}", part.name), &part.shape)).collect()
        }
        Shape::Array(_, item) | Shape::List { item, .. } | Shape::Set { item, .. } => {
            vec![("[]".into(), item)]
        }
        Shape::Map { keys, value } => vec![(String::new(), keys), ("[]".into(), value)],
        Shape::Named { body, .. } | Shape::Dependent { widest: body, .. } => vec![(String::new(), body)],
        // The opaque part is the predicate, which only takes values away.
        Shape::Custom { name: "infinite filter", parts, .. } => {
            parts.iter().take(1).map(|part| (String::new(), part)).collect()
        }
        Shape::Custom { parts, .. } => parts.iter().map(|part| (String::new(), part)).collect(),
        _ => Vec::new(),
    }
}
