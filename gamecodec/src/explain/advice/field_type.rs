//! Which attributes would compile on a field.
//!
//! A shape cannot say: an `Ipv4Addr` plays as four bytes, and `range` does not reach them. The compiler's name
//! for the type can. A name that is not understood gives no advice.

use alloc::vec::Vec;

use super::declarations::Declared;
use crate::game::Game;
use crate::game::shape::{Scope, Shape};
use crate::games::AnyLen;
use crate::player::domain::Domain;

/// What a field's attribute would apply to.
#[derive(Clone, Copy)]
pub(super) enum Scalar {
    /// `declared` is the part of the type that the field allows now.
    Integer {
        whole: Domain,
        declared: Domain,
        is_nonzero: bool,
    },
    Float {
        is_single: bool,
    },
    /// `is_free` unless the field already limits its length or its letters.
    Text {
        is_free: bool,
    },
}

/// A type that attributes reach through.
#[derive(Clone, Copy, PartialEq)]
enum Layer {
    /// An option, a pointer or an array.
    Holder,
    List,
}

pub(super) struct FieldType {
    pub(super) scalar: Scalar,
    /// Whether it lies in the values of a map, so that the attribute goes in `value(…)`.
    pub(super) is_in_map: bool,
    /// If it is four floats that `quaternion` could play, whether they are in an `Option`.
    pub(super) as_rotation: Option<bool>,
    /// Outermost first, from inside any map.
    layers: Vec<Layer>,
}

impl FieldType {
    /// `None` unless attributes reach the field's scalars, and its leaves now are their plain values.
    #[inline]
    pub(super) fn new(type_name: &str, declared: &Declared) -> Option<Self> {
        let ((mut layers, mut name), mut shape) = (peel_all(type_name), innermost(&declared.shape));
        let values = map_values(name, shape).filter(|_| !layers.contains(&Layer::List));
        if let Some((value_name, value_shape)) = values {
            ((layers, name), shape) = (peel_all(value_name), innermost(value_shape));
        }
        // The field may be declared as a parameter, which takes no such attribute.
        if declared.arguments.contains(name) {
            return None;
        }
        let scalar = match (name, shape) {
            ("f32", Shape::F32) => Scalar::Float { is_single: true },
            ("f64", Shape::F64) => Scalar::Float { is_single: false },
            (_, shape @ (Shape::Text { .. } | Shape::Custom { name: "spelled", .. })) if is_text(name) => {
                Scalar::Text { is_free: *shape == Shape::of::<str>() }
            }
            (_, Shape::Integer(own, _)) => {
                let (name, is_nonzero) = match generic(name) {
                    Some(("NonZero", integer)) => (integer, true),
                    _ => (name, false),
                };
                let whole = integers(name, is_nonzero)?;
                Scalar::Integer { whole, declared: whole.between(own.min(), own.max())?, is_nonzero }
            }
            _ => return None,
        };
        let inside = generic(type_name).filter(|(own, _)| *own == "Option").map(|(_, inside)| inside);
        let whole = inside.unwrap_or(type_name);
        let is_four = matches!(whole, "[f32; 4]" | "[f64; 4]")
            || whole.ends_with("Quat") && glam_component(whole).is_some();
        Some(Self {
            scalar,
            is_in_map: values.is_some(),
            as_rotation: is_four.then_some(inside.is_some()),
            layers,
        })
    }

    /// Whether the field is the scalar itself, so that `usually` can name a value of it.
    #[inline]
    pub(super) fn is_bare(&self) -> bool {
        self.layers.is_empty()
    }

    /// Whether `len` would apply to a list, and not to the strings inside it.
    #[inline]
    pub(super) fn is_in_list(&self) -> bool {
        self.layers.contains(&Layer::List)
    }

    /// Whether the first list in the field has the scalars as its elements, as `sorted` needs.
    #[inline]
    pub(super) fn is_flat_list(&self) -> bool {
        self.layers
            .iter()
            .position(|&layer| layer == Layer::List)
            .is_some_and(|at| at + 1 == self.layers.len())
    }
}

/// A standard generic type's own name and its arguments.
#[inline]
fn generic(name: &str) -> Option<(&str, &str)> {
    let (path, arguments) = name.strip_suffix('>')?.split_once('<')?;
    let is_standard = ["core::", "alloc::", "std::"].iter().any(|start| path.starts_with(start));
    let own_name = path.rsplit("::").next().filter(|_| is_standard)?;
    Some((own_name, arguments.strip_prefix("'_, ").unwrap_or(arguments)))
}

/// What a pointer that may be wide points to.
#[inline]
fn pointee(name: &str) -> Option<&str> {
    match generic(name) {
        Some(("Box" | "Rc" | "Arc" | "Cow", target)) => Some(target),
        _ => name.strip_prefix('&'),
    }
}

#[inline]
fn is_text(name: &str) -> bool {
    name == core::any::type_name::<alloc::string::String>() || pointee(name) == Some("str")
}

/// The element of an array or a slice, and whether it is an array.
#[inline]
fn element(name: &str) -> Option<(&str, bool)> {
    let inside = name.strip_prefix('[')?.strip_suffix(']')?;
    let array = inside.rsplit_once("; ").filter(|(_, count)| count.parse::<usize>().is_ok());
    Some(array.map_or((inside, false), |(element, _)| (element, true)))
}

/// The type of the components of one of `glam`'s types, which it keeps in a module of that name.
#[inline]
fn glam_component(name: &str) -> Option<&str> {
    name.strip_prefix("glam::")?.split("::").next()
}

#[inline]
fn peel(name: &str) -> Option<(Layer, &str)> {
    match (generic(name), element(name), pointee(name).and_then(element)) {
        _ if is_text(name) => None,
        (Some(("Vec" | "VecDeque" | "LinkedList", inner)), ..) | (.., Some((inner, false))) => {
            Some((Layer::List, inner))
        }
        (Some(("Option" | "Box" | "Rc" | "Arc", inner)), ..) | (_, Some((inner, true)), _) => {
            Some((Layer::Holder, inner))
        }
        _ => glam_component(name).map(|component| (Layer::Holder, component)),
    }
}

/// The layers of a type, and what lies inside them.
#[inline]
fn peel_all(mut name: &str) -> (Vec<Layer>, &str) {
    let mut layers = Vec::new();
    while let Some((layer, inner)) = peel(name) {
        layers.push(layer);
        name = inner;
    }
    (layers, name)
}

/// The type and shape of a map's values, if the map has no `len` or `key(…)` that advice would displace.
#[inline]
fn map_values<'a>(name: &'a str, shape: &'a Shape) -> Option<(&'a str, &'a Shape)> {
    let (Some(("BTreeMap" | "HashMap", arguments)), Shape::Map { keys, value }) = (generic(name), shape)
    else {
        return None;
    };
    let Shape::Set { len, item, .. } = &**keys else { return None };
    let mut depth = 0;
    let mut arguments = arguments.split(|char| {
        depth += i32::from("<([".contains(char)) - i32::from(">)]".contains(char));
        char == ',' && depth == 0
    });
    let is_plain_key = match (arguments.next()?, &**item) {
        (_, Shape::Named { .. } | Shape::Again { .. }) => true,
        (_, Shape::Integer(_, code)) if code.family == "magnitude" => true,
        ("u8", key) => *key == Shape::of::<u8>(),
        (_, key) => *key == Shape::of::<str>(),
    };
    Some((arguments.next()?.trim_start(), &**value)).filter(|_| is_plain_key && is_any_len(len))
}

#[inline]
fn is_any_len(len: &Shape) -> bool {
    *len == AnyLen.shape(&mut Scope::default())
}

#[inline]
fn integers(name: &str, is_nonzero: bool) -> Option<Domain> {
    let (sign, width) = name.split_at_checked(1)?;
    let bits = if width == "size" { 64 } else { width.parse().ok()? };
    (matches!(sign, "i" | "u") && matches!(bits, 8 | 16 | 32 | 64 | 128))
        .then(|| Domain::of_type(bits, sign == "i", is_nonzero))
}

/// What is left of a shape without the options, arrays and lists that are in their default games.
#[inline]
fn innermost(shape: &Shape) -> &Shape {
    match shape {
        Shape::Split(cases) if cases.len() == 2 && cases[1].name == "Some" => innermost(&cases[1].shape),
        Shape::Array(_, item) => innermost(item),
        Shape::List { len, item } if is_any_len(len) => innermost(item),
        _ => shape,
    }
}
