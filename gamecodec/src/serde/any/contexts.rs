//! What both sides remember of each position in a document, in order to predict the next value there.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

use super::numbers::IntCode;
use super::strings::Span;
use crate::error::{Error, ErrorKind, Result};

/// A context's number, in the order of creation.
pub(super) type Id = u32;

/// The context of the whole value. It is nothing's child or field, so it also means "none" and "no more fields".
pub(super) const ROOT: Id = 0;

/// Later elements of a tuple share the context of this one.
pub(super) const TUPLE_CONTEXTS: usize = 32;

/// What a context counts against the memory limit.
pub(super) const CONTEXT_BYTES: usize = 64;

/// How a value is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Unit,
    Bool,
    Int,
    /// An integer in a new code. It leaves the context predicting `Int`.
    Recoded,
    F64,
    Text,
    /// A map's key that is a field.
    Field,
    List,
    /// As many elements as the context's `argument`.
    Tuple,
    Map,
    Record,
    Option,
    Variant,
    /// It leaves the context predicting `Variant`.
    NewVariant,
    /// The value is in the context that is this one's `argument`.
    Link,
    F32,
    Char,
    Bytes,
    OpenList,
    OpenMap,
    U128,
    I128,
}

impl Kind {
    /// In the order of their numbers.
    pub(super) const ALL: [Self; 22] = {
        use Kind::*;
        [
            Unit, Bool, Int, Recoded, F64, Text, Field, List, Tuple, Map, Record, Option, Variant,
            NewVariant, Link, F32, Char, Bytes, OpenList, OpenMap, U128, I128,
        ]
    };
    pub(super) const LAST: u64 = Self::ALL.len() as u64 - 1;
}

/// `X` is what only one side keeps.
#[derive(Default)]
pub(super) struct Context<X> {
    pub(super) kind: Kind,
    pub(super) argument: u32,
    pub(super) code: IntCode,
    /// The context of elements, of an option's content, and of the values of keys that are not fields.
    child: Id,
    /// The context of a map's keys. Its `next` is the first field of a map or a record.
    keys: Id,
    /// The field that last followed this one, or the context of a tuple's next element.
    pub(super) next: Id,
    /// The context from which it was made.
    pub(super) parent: Id,
    /// The name of a field or a variant.
    pub(super) name: Span,
    pub(super) extra: X,
}

pub(super) struct Contexts<X>(Vec<Context<X>>);

impl<X: Default> Contexts<X> {
    pub(super) fn new() -> Self {
        let mut all = Vec::with_capacity(12);
        all.push(Context::default());
        Self(all)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(never)]
    pub(super) fn add(&mut self, parent: Id, name: Span) -> Result<Id> {
        let too_many = |_| Error::fixed(ErrorKind::Limit, "the value has over 2³² different fields");
        let id = Id::try_from(self.0.len()).map_err(too_many)?;
        self.0.push(Context { parent, name, ..Context::default() });
        Ok(id)
    }

    #[inline(always)]
    fn made(&mut self, of: Id, link: impl Fn(&mut Context<X>) -> &mut Id) -> Result<Id> {
        match *link(&mut self[of]) {
            ROOT => self.add(of, Span::default()).inspect(|&id| *link(&mut self[of]) = id),
            id => Ok(id),
        }
    }

    #[inline(always)]
    pub(super) fn child(&mut self, of: Id) -> Result<Id> {
        self.made(of, |context| &mut context.child)
    }

    #[inline(always)]
    pub(super) fn keys(&mut self, of: Id) -> Result<Id> {
        self.made(of, |context| &mut context.keys)
    }

    /// The context of the element `index` of a tuple, given that of the element before, or the tuple's child.
    #[inline(always)]
    pub(super) fn tuple_element(&mut self, before: Id, index: usize) -> Result<Id> {
        match (index, self[before].next) {
            (0 | TUPLE_CONTEXTS.., _) => Ok(before),
            (_, ROOT) => self.add_sibling(before),
            (_, id) => Ok(id),
        }
    }

    /// It starts as its neighbour is, since many tuples are arrays.
    fn add_sibling(&mut self, of: Id) -> Result<Id> {
        let Context { kind, argument, code, parent, .. } = self[of];
        let id = self.add(parent, Span::default())?;
        (self[id].kind, self[id].argument, self[id].code, self[of].next) = (kind, argument, code, id);
        Ok(id)
    }
}

impl<X> Index<Id> for Contexts<X> {
    type Output = Context<X>;

    #[inline(always)]
    fn index(&self, id: Id) -> &Context<X> {
        &self.0[id as usize]
    }
}

impl<X> IndexMut<Id> for Contexts<X> {
    #[inline(always)]
    fn index_mut(&mut self, id: Id) -> &mut Context<X> {
        &mut self.0[id as usize]
    }
}
