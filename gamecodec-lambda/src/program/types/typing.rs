//! The types that were found, for users to read.

use std::fmt;

use super::{Store, Ty, Typable};
use crate::program::{Limits, Result, Term};
use crate::with_stack;

/// The proof that a term denotes a tree: the types of its definitions.
///
/// ```
/// use gamecodec_lambda::program::Program;
///
/// let program: Program = r"let id = \y. y in id id c".parse()?;
/// let typing = program.check()?;
/// let id = typing.definitions().next().unwrap();
/// assert_eq!(id.to_string(), "(o → o) ∧ ((o → o) → o → o)");
/// # Ok::<(), gamecodec_lambda::program::Error>(())
/// ```
pub struct Typing {
    term: Term,
    store: Store,
    definitions: Vec<Vec<Ty>>,
}

impl Typing {
    pub(in crate::program) fn new(term: &Term, limits: Limits) -> Result<Self> {
        let mut typable = Typable::ranked(term, limits)?;
        let mut definitions = vec![Vec::new(); typable.lifted.outermost.len()];
        for instance in typable.instances()? {
            if let Ok(index) = typable.lifted.outermost.binary_search(&instance.origin) {
                definitions[index].push(instance.ty);
            }
        }
        Ok(Self {
            term: Term::new(term.symbols(), typable.nodes.into_owned()),
            store: typable.store,
            definitions,
        })
    }

    /// The term that was typed. It is the program's own, unless a parameter needed an intersection: then
    /// it is a reduct in which a `let` binds that parameter's argument.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// The type of each outermost `let` of [`term`](Self::term), in order.
    pub fn definitions(&self) -> impl ExactSizeIterator<Item = Type<'_>> {
        self.definitions.iter().map(|members| Type { store: &self.store, members })
    }
}

impl fmt::Debug for Typing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Typing").field("term", &self.term).finish_non_exhaustive()
    }
}

/// An intersection of simple types over `o`, the type of trees. The empty one is ⊤.
#[derive(Clone, Copy)]
pub struct Type<'a> {
    store: &'a Store,
    members: &'a [Ty],
}

impl Type<'_> {
    /// How many simple types it is the intersection of.
    pub fn width(&self) -> usize {
        self.members.len()
    }

    fn write(&self, ty: Ty, encloses: bool, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if ty == Ty::TREE {
            return f.write_str("o");
        }
        f.write_str(if encloses { "(" } else { "" })?;
        for parameter in self.store.parameters(ty) {
            with_stack(|| self.write(parameter, true, f))?;
            f.write_str(" → ")?;
        }
        f.write_str(if encloses { "o)" } else { "o" })
    }
}

/// Writes the type in full, which for a tower of n numerals takes 2ⁿ chars.
impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, &member) in self.members.iter().enumerate() {
            f.write_str(if index == 0 { "" } else { " ∧ " })?;
            self.write(member, self.width() > 1, f)?;
        }
        f.write_str(if self.members.is_empty() { "⊤" } else { "" })
    }
}

impl fmt::Debug for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
