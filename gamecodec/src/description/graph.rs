//! A description after it has been parsed and checked: what its players, its JSON and its view all walk.

use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};

use super::Value;
use super::code::{AnyCode, Canonical};
use super::expression::Expression;
use super::meaning::Notation;
use super::memory::Footprint;
use crate::games::extensible::Key;
use crate::games::{Alphabet, Boxed};
use crate::place::Place;
use crate::player::domain::Domain;

/// A position in [`Graph::types`].
pub(super) type TypeId = usize;
/// A position in [`Graph::expressions`].
pub(super) type ExpressionId = usize;

#[derive(Default)]
pub(super) struct Graph {
    pub(super) types: Vec<Entry>,
    pub(super) expressions: Vec<Expression>,
    pub(super) root: TypeId,
    /// The bytes that the whole value is charged, beside those of its parts.
    pub(super) charge: usize,
}

impl Graph {
    /// The type whose values and JSON are those of `id`, past any that only wrap it.
    pub(super) fn form(&self, id: TypeId) -> &Op {
        &self.types[self.types[id].form].op
    }

    /// Whether a list or an array of `item` is [`Value::Bytes`].
    #[inline]
    pub(super) fn is_byte(&self, item: TypeId) -> bool {
        matches!(
            &self.types[item].op,
            Op::Integer(Integer { bits: 8, is_signed: false, domain, code: AnyCode::Uniform(_), bounds: None, .. })
                if domain.last_index() == 255
        )
    }
}

/// A type. Its name and its notation are its own, or else those of what it wraps.
#[derive(Default)]
pub(super) struct Entry {
    pub(super) op: Op,
    pub(super) form: TypeId,
    pub(super) footprint: Footprint,
    pub(super) name: Option<alloc::sync::Arc<str>>,
    pub(super) notation: Option<Notation>,
    pub(super) is_validated: bool,
    /// The Rust type is another, whose operators and methods are unknown.
    pub(super) is_converted: bool,
    /// The Rust type is a struct with `transparent`, whose field has this name.
    pub(super) inner: Option<String>,
}

/// How a type is played.
#[derive(Default)]
#[repr(u8)]
pub(super) enum Op {
    #[default]
    Unit,
    Bool,
    Char,
    F32,
    F64,
    Integer(Integer),
    /// A string in the default game.
    String,
    Text(Box<Text>),
    Vocabulary(Box<Vocabulary>),
    Option(TypeId),
    Array(TypeId, usize),
    Collection(Box<Collection>),
    Record(Box<Record>),
    Enum(Box<Enum>),
    Alias(TypeId),
    /// With the bytes that the Rust value takes, and those that it is charged.
    Pointer(TypeId, usize, usize),
    /// The values of the self-describing serde format. It is only ever the form of a game.
    #[cfg_attr(not(feature = "serde"), allow(dead_code))]
    Any,
    Usually(TypeId, ExpressionId),
    /// A game of the values of a type whose own game is not played.
    Game(TypeId, Boxed<Value>),
    /// The same, for a game that earlier fields choose.
    Rounded(TypeId, Box<Rounded<ExpressionId>>),
    /// The same, for an integer or a time with a step.
    Steps(TypeId, Box<Steps>),
    /// An array or a plain list, by its runs.
    Runs(TypeId),
}

impl Op {
    /// The type whose values it has.
    pub(super) fn wrapped(&self) -> Option<TypeId> {
        match self {
            Self::Alias(id) | Self::Pointer(id, ..) | Self::Usually(id, _) => Some(*id),
            Self::Game(id, _) | Self::Rounded(id, _) | Self::Steps(id, _) | Self::Runs(id) => Some(*id),
            Self::Record(record) if record.style == Style::Newtype => Some(record.fields[0].id),
            _ => None,
        }
    }
}

pub(super) struct Integer {
    pub(super) bits: u32,
    pub(super) is_signed: bool,
    pub(super) is_nonzero: bool,
    /// With any `bounds` left open.
    pub(super) domain: Domain,
    pub(super) code: AnyCode,
    pub(super) bounds: Option<Box<Bounds>>,
    pub(super) clamps: bool,
}

/// The ends of a range that earlier fields give, and its code once they are known.
pub(super) struct Bounds {
    pub(super) from: Option<ExpressionId>,
    pub(super) to: Option<ExpressionId>,
    pub(super) below: Option<ExpressionId>,
    pub(super) code: AnyCode,
}

/// An integer, or the ticks of a time, rounded to a step.
pub(super) struct Steps {
    pub(super) ticks: Integer,
    pub(super) step: ExpressionId,
    pub(super) has_sign: bool,
    pub(super) time: Option<Notation>,
}

/// A float with a step or with decimals.
pub(super) struct Rounded<N> {
    pub(super) is_single: bool,
    /// The least and the greatest value, the step and the count of decimals.
    pub(super) parameters: [Option<N>; 4],
    pub(super) clamps: bool,
    pub(super) code: AnyCode,
}

pub(super) struct Text {
    pub(super) len: Option<Integer>,
    pub(super) letters: Letters,
    pub(super) max_bytes: usize,
}

pub(super) enum Letters {
    Any,
    Ascii,
    Listed(Box<Alphabet>),
}

pub(super) struct Vocabulary {
    pub(super) words: Vec<Cow<'static, str>>,
    pub(super) names: Names,
    pub(super) max_bytes: usize,
}

/// Distinct names, as players are told them and as a search finds them.
pub(super) struct Names {
    pub(super) told: &'static [&'static str],
    pub(super) positions: alloc::collections::BTreeMap<String, usize>,
}

pub(super) struct Collection {
    pub(super) layout: Layout,
    pub(super) len: Integer,
    /// An element, or a map's key.
    pub(super) item: TypeId,
    pub(super) value: Option<TypeId>,
    /// Whether the game of `item` shows its range of integers.
    pub(super) by_number: bool,
    /// The bytes that the Rust value takes for each `packed` elements, and those that they are charged.
    pub(super) size: usize,
    pub(super) charge: usize,
    pub(super) packed: usize,
    /// Whether a map has the places that the serde bridge gives it.
    pub(super) is_serde: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Layout {
    /// Of a map, it is a list of pairs.
    List {
        is_distinct: bool,
    },
    Sorted {
        gaps: AnyCode,
    },
    /// A sorted list of [`Steps`].
    SortedSteps {
        gaps: AnyCode,
    },
    Set {
        repeats: bool,
        keeps_order: bool,
    },
}

pub(super) struct Record {
    pub(super) style: Style,
    pub(super) fields: Vec<Field>,
    /// The fields' positions in the order of their JSON.
    pub(super) order: Vec<usize>,
    /// The position of each field by its name. That of a skipped one is past the last.
    pub(super) positions: alloc::collections::BTreeMap<String, usize>,
    pub(super) is_extensible: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Struct,
    Tuple,
    Newtype,
    Unit,
}

pub(super) struct Field {
    pub(super) name: String,
    /// The name as JSON, and a colon.
    pub(super) label: String,
    pub(super) id: TypeId,
    pub(super) place: Place,
    /// Whether players are told of the place.
    pub(super) is_placed: bool,
    pub(super) key: Option<Key>,
    pub(super) default: Option<ExpressionId>,
    /// Whether a later field's game depends on it.
    pub(super) is_named: bool,
}

pub(super) struct Enum {
    pub(super) variants: Vec<Variant>,
    pub(super) names: Names,
    pub(super) keys: Vec<Key>,
    /// How many variants have no `since`, and their code unless it is truncated binary or their tags.
    pub(super) original: usize,
    pub(super) weighted: Option<Canonical>,
    pub(super) is_extensible: bool,
    pub(super) is_tagged: bool,
    /// Whether the index is in gamma, as the serde bridge plays it.
    pub(super) is_serde: bool,
    pub(super) other: Option<usize>,
}

pub(super) struct Variant {
    pub(super) name: String,
    pub(super) place: Place,
    /// What is played after the choice, and whether players are told of its place.
    pub(super) id: Option<TypeId>,
    pub(super) is_placed: bool,
    /// The type of what its value holds.
    pub(super) content: Option<TypeId>,
}
