//! A schema as text. A description has no shape of its own: it states that of the type it was made from.

use alloc::{format, string::String, vec::Vec};

use super::Schema;
use crate::game::shape::Shape;

/// The name of the custom shape whose one parameter is a schema.
const STATED: &str = "stated schema";

impl Schema {
    pub(crate) fn to_hexadecimal(&self) -> String {
        // A schema that was made or decoded is within the limits.
        crate::codec::to_vec(self).unwrap_or_default().iter().map(|byte| format!("{byte:02x}")).collect()
    }

    pub(crate) fn from_hexadecimal(text: &str) -> Option<Self> {
        let byte = |at: usize| u8::from_str_radix(text.get(at..at + 2)?, 16).ok();
        crate::codec::from_slice(&(0..text.len()).step_by(2).map(byte).collect::<Option<Vec<u8>>>()?).ok()
    }

    /// A shape that has this schema, unless it is a part of another.
    pub(crate) fn to_shape(&self) -> Shape {
        Shape::custom(STATED, [self.to_hexadecimal()], [Shape::Opaque])
    }

    pub(super) fn stated_by(shape: &Shape) -> Option<Self> {
        let Shape::Custom { name: STATED, parameters, .. } = shape else { return None };
        Self::from_hexadecimal(parameters.first()?)
    }
}
