//! Where a part lies in its parent.

use core::fmt;

/// One step from a value to a part of it.
///
/// Places cost no bits. They give an error its path, and tell the other players which field they hear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Place {
    /// A field of a struct, tuple or variant.
    Field {
        /// The name of the type that has the field. A tuple has none.
        owner: &'static str,
        /// The field's name, or its position in digits.
        name: &'static str,
        /// The field's position among those that are played.
        index: u32,
    },
    /// The fields of one variant of an enum.
    Variant {
        /// The enum's name.
        owner: &'static str,
        /// The variant's name.
        name: &'static str,
        /// The variant's position.
        index: u32,
    },
    /// The length of a collection. Its elements follow, as siblings.
    Length,
    /// An element of a collection, or an entry of a map.
    Element(usize),
    /// The key of a map's entry.
    Key,
    /// The value of a map's entry.
    Value,
}

impl Place {
    /// The name with which a path starts when this is its first step.
    #[cfg(feature = "alloc")]
    pub(crate) fn owner(self) -> &'static str {
        match self {
            Self::Field { owner, .. } | Self::Variant { owner, .. } => owner,
            _ => "",
        }
    }
}

/// Writes the step as a path spells it: `.health`, `::Circle`, `[3]`.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Field { name, .. } => write!(f, ".{name}"),
            Self::Variant { name, .. } => write!(f, "::{name}"),
            Self::Length => f.write_str(".len()"),
            Self::Element(index) => write!(f, "[{index}]"),
            Self::Key => f.write_str(".key"),
            Self::Value => f.write_str(".value"),
        }
    }
}
