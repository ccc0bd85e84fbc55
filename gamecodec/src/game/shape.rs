//! A game as plain data. Pictures and fingerprints come from it.

use alloc::{boxed::Box, collections::BTreeMap, string::String, vec::Vec};
use core::panic::Location;

use super::{Game, GameCodec};
pub use crate::bits::codes::CodeName;
pub use crate::player::domain::{Domain, Number, Numbering};

/// The questions that a game asks. Two games with the same shape give the same bits, unless it has
/// [`Opaque`](Self::Opaque) parts.
///
/// ```
/// use gamecodec::Shape;
///
/// let Shape::Product(fields) = Shape::of::<(bool, f32)>() else { unreachable!() };
/// assert_eq!(fields[1].shape, Shape::F32);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// One value, and no question.
    Single,
    /// One yes/no question.
    Bit,
    /// An integer of a domain, in a code.
    Integer(Domain, CodeName),
    /// Every IEEE bit of an `f32`.
    F32,
    /// Every IEEE bit of an `f64`.
    F64,
    /// Any `char`.
    Char,
    /// One of these, by its position in truncated binary.
    Split(Vec<Part>),
    /// All of these, in order.
    Product(Vec<Part>),
    /// A fixed count of one shape.
    Array(usize, Box<Shape>),
    /// A length, then that many elements.
    #[non_exhaustive]
    List {
        /// The game of the length.
        len: Box<Shape>,
        /// The game of each element.
        item: Box<Shape>,
    },
    /// A string in the default code.
    #[non_exhaustive]
    Text {
        /// The game of its count of chars.
        len: Box<Shape>,
    },
    /// Members in no order.
    #[non_exhaustive]
    Set {
        /// The counts that are allowed.
        len: Box<Shape>,
        /// The game of a member.
        item: Box<Shape>,
        /// Whether a member may repeat.
        repeats: bool,
        /// Whether the members are coded together as integers, or one by one in the order of their codes.
        by_number: bool,
    },
    /// A set of keys, and a value for each.
    #[non_exhaustive]
    Map {
        /// A [`Set`](Self::Set).
        keys: Box<Shape>,
        /// The game of each value.
        value: Box<Shape>,
    },
    /// The first use of a named game, such as a derived type's.
    #[non_exhaustive]
    Named {
        /// Named games are numbered from 0, in the order in which they are first met.
        id: usize,
        /// What to call it. It has no bearing on the bits.
        name: &'static str,
        /// Its definition.
        body: Box<Shape>,
    },
    /// A later use of a named game, inside its own definition or after it.
    #[non_exhaustive]
    Again {
        /// The `id` of the [`Named`](Self::Named) shape.
        id: usize,
        /// Its name.
        name: &'static str,
    },
    /// A game that earlier answers choose.
    #[non_exhaustive]
    Dependent {
        /// How they choose it, as far as that can be told.
        rule: String,
        /// The game with those choices left open.
        widest: Box<Shape>,
    },
    /// Any other game that describes itself. [`Shape::custom`] makes one.
    #[non_exhaustive]
    Custom {
        /// Tells it from other games.
        name: &'static str,
        /// Everything else that its bits depend on, apart from its parts.
        parameters: Vec<String>,
        /// The games that it is built from.
        parts: Vec<Shape>,
    },
    /// A game that does not describe itself.
    Opaque,
}

impl Shape {
    /// The shape of a type's default game.
    pub fn of<T: GameCodec + ?Sized>() -> Self {
        T::shape(&mut Scope::default())
    }

    /// The shape of a game.
    pub fn of_game<T>(game: &impl Game<T>) -> Self {
        game.shape(&mut Scope::default())
    }

    /// The shape of a game that no other variant describes. A fingerprint covers all three arguments.
    #[inline]
    pub fn custom(
        name: &'static str,
        parameters: impl IntoIterator<Item = String>,
        parts: impl IntoIterator<Item = Self>,
    ) -> Self {
        Self::Custom {
            name,
            parameters: parameters.into_iter().collect(),
            parts: parts.into_iter().collect(),
        }
    }
}

/// The name of the custom shape of a type with `extensible` or `tag`. Its one part has all the fields or variants,
/// in the order that a player of values gets. The first parameter says which attributes the type has. Then each part has one:
/// empty if every version has the part, and else `since.slot`, with ` = ` and the default after it for a field.
pub(crate) const EXTENSIBLE: &str = "extensible";

/// The name of the custom shape that [`Scope::meaning`] makes. Its first parameter is the meaning.
const MEANING: &str = "meaning";

/// The name of the custom shape that [`Scope::ambiguous`] makes. Its one parameter is the reason.
pub(crate) const AMBIGUOUS: &str = "ambiguous";

/// Why a set or a map that is coded in its own order is [ambiguous](Scope::ambiguous).
pub(crate) const KEEPS_ORDER: &str = "its code keeps the order of the entries, which `==` ignores";

/// A field of a product, or a variant of a split.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Part {
    /// Its name, or its position in digits.
    pub name: &'static str,
    /// Its game.
    pub shape: Shape,
}

impl Part {
    /// A part with a name.
    #[inline]
    pub fn new(name: &'static str, shape: Shape) -> Self {
        Self { name, shape }
    }
}

/// Remembers the named games met while a shape is built, so that each is described once and recursion ends.
#[derive(Debug, Default)]
pub struct Scope {
    /// A game that is met both in and out of [`once`](Self::once) has two descriptions.
    ids: BTreeMap<(Identity, bool), usize>,
    count: usize,
    detail: Detail,
    is_in_once: bool,
    /// Whether a part with `rename` has its name in the source, and not the one that files know.
    has_source_names: bool,
}

/// How much a shape tells. Each level adds to the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Detail {
    /// What version 0.1.0 told. Files hold its fingerprint, so it never changes.
    #[default]
    Basic,
    /// Also what tells apart types that have one basic shape.
    Meanings,
    /// Also where equal values have several codes. No fingerprint covers that.
    Ambiguities,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Identity {
    /// Two types may have one `type_name`, but hardly in one place in the source.
    Type(&'static str, &'static Location<'static>),
    Address(usize),
}

impl Scope {
    pub(crate) fn new(detail: Detail) -> Self {
        Self { detail, has_source_names: detail == Detail::Ambiguities, ..Self::default() }
    }

    /// A scope for a shape whose parts have the names of their places.
    pub(crate) fn with_source_names() -> Self {
        Self { has_source_names: true, ..Self::default() }
    }

    /// The same, with `detail`.
    #[cfg(feature = "file")]
    pub(crate) fn with_source_names_in(detail: Detail) -> Self {
        Self { detail, ..Self::with_source_names() }
    }

    pub(crate) fn pick_name(&self, in_source: &'static str, in_files: &'static str) -> &'static str {
        if self.has_source_names { in_source } else { in_files }
    }

    pub(crate) fn has_meanings(&self) -> bool {
        self.detail >= Detail::Meanings
    }

    /// Says what the values of `shape` stand for, where another type has that shape too.
    #[inline]
    pub(crate) fn meaning(&self, name: &str, shape: Shape) -> Shape {
        self.meaning_with(name, [], shape)
    }

    /// As [`meaning`](Self::meaning), with parameters.
    pub(crate) fn meaning_with(
        &self,
        name: &str,
        parameters: impl IntoIterator<Item = String>,
        shape: Shape,
    ) -> Shape {
        if !self.has_meanings() {
            return shape;
        }
        Shape::custom(MEANING, [name.into()].into_iter().chain(parameters), [shape])
    }

    /// Says why values of `shape` that are `==` may have different codes.
    #[inline]
    pub(crate) fn ambiguous(&self, reason: &str, shape: Shape) -> Shape {
        if self.detail < Detail::Ambiguities {
            shape
        } else {
            Shape::custom(AMBIGUOUS, [reason.into()], [shape])
        }
    }

    /// The shape of a game that may lead to new games without end. It is opaque in another such game, and in a
    /// basic shape.
    pub(crate) fn once(&mut self, body: impl FnOnce(&mut Self) -> Shape) -> Shape {
        if !self.has_meanings() || self.is_in_once {
            return Shape::Opaque;
        }
        self.is_in_once = true;
        let shape = body(self);
        self.is_in_once = false;
        shape
    }

    /// A scope like this one for a shape that stands alone, and so cannot refer to the games met so far.
    pub(crate) fn fresh(&self) -> Self {
        Self { is_in_once: self.is_in_once, ..Self::new(self.detail) }
    }

    /// The shape of the game of `T`, which `body` describes unless this call has been met before.
    #[track_caller]
    pub fn named<T: ?Sized>(&mut self, name: &'static str, body: impl FnOnce(&mut Self) -> Shape) -> Shape {
        self.define(Identity::Type(core::any::type_name::<T>(), Location::caller()), name, body)
    }

    /// The same for a game that lives at `address`.
    pub(crate) fn shared(&mut self, address: usize, body: impl FnOnce(&mut Self) -> Shape) -> Shape {
        // Once the game is dropped, another may get its address.
        self.define_for_now(Identity::Address(address), "recursive", body)
    }

    /// As [`named`](Self::named), for a type that may be met again in another context.
    #[track_caller]
    pub(crate) fn named_for_now<T>(
        &mut self,
        name: &'static str,
        body: impl FnOnce(&mut Self) -> Shape,
    ) -> Shape {
        self.define_for_now(Identity::Type(core::any::type_name::<T>(), Location::caller()), name, body)
    }

    /// Defines a game that only its own parts can refer to.
    fn define_for_now(
        &mut self,
        identity: Identity,
        name: &'static str,
        body: impl FnOnce(&mut Self) -> Shape,
    ) -> Shape {
        let shape = self.define(identity, name, body);
        if self.has_meanings() && matches!(shape, Shape::Named { .. }) {
            self.ids.remove(&(identity, self.is_in_once));
        }
        shape
    }

    /// What the compiler calls the type whose named game has `id`.
    #[inline]
    pub(crate) fn type_name(&self, id: usize) -> Option<&'static str> {
        self.ids.iter().find_map(|((identity, _), &own)| match identity {
            Identity::Type(name, _) if own == id => Some(*name),
            _ => None,
        })
    }

    fn define(
        &mut self,
        identity: Identity,
        name: &'static str,
        body: impl FnOnce(&mut Self) -> Shape,
    ) -> Shape {
        match *self.ids.entry((identity, self.is_in_once)).or_insert(self.count) {
            id if id == self.count => {
                self.count += 1;
                Shape::Named { id, name, body: Box::new(body(self)) }
            }
            id => Shape::Again { id, name },
        }
    }
}
