//! Transducers applied to the program (section 4.2 of the paper).

mod composed;
mod directed;
mod fusion;
mod join;

use std::borrow::Cow;

use super::builder::{Builder, Id};
use super::query::Model;
use super::simplify::simplify_unless_large;
use super::symbol::Alphabet;
use super::types::TypedProgram;
use super::{Error, ErrorKind, Format, Program, Result, Term, Transducer};

/// Beyond its allowance for each node, a program that needs more steps is too tall to become a grammar.
const MOST_STEPS: u64 = 1 << 20;

/// Transformations. None of them expands the program, and each result can be queried and transformed.
///
/// The result keeps the program's format and limits. If that format cannot hold the new symbols, it is
/// a [`Format::Tree`]. Each fails as a query does, and with [`NoOutput`](ErrorKind::NoOutput) if the
/// transducer rejects the tree.
impl Program {
    /// Applies a transducer by the type-directed method, which does not raise the program's order.
    ///
    /// A transducer with parameters raises it by one, unless the tree is a word and no rule calls twice.
    pub fn transform(&self, transducer: &Transducer) -> Result<Self> {
        let (code, fuel) = TypedProgram::new(&self.term, self.limits)?;
        let mut model = Model::new(&code, transducer.0.bind(self.term.symbols()), fuel);
        let class = model.solve()?;
        if !model.algebra.accepts(class) {
            return Err(rejected());
        }
        let composed = composed::translate(self, &transducer.0);
        Ok(self.with_output(composed.map_or_else(|| directed::translate(&mut model), Ok)?))
    }

    /// Applies a deterministic transducer by fusion: each symbol becomes a function of the state.
    ///
    /// The result is the program plus a constant, unless a replacement joins words. It is two orders higher, so
    /// queries on it cost more. A choice between rules is a [`Mismatch`](ErrorKind::Mismatch).
    pub fn fuse(&self, transducer: &Transducer) -> Result<Self> {
        let output = fusion::fuse(&self.term, &transducer.0)?;
        if !self.satisfies(&transducer.0)? {
            return Err(rejected());
        }
        Ok(self.with_output(output))
    }

    /// Replaces `from` by `to` in one pass from the start, as [`Transducer::replacing`] says.
    pub fn replace(&self, from: impl AsRef<[u8]>, to: impl AsRef<[u8]>) -> Result<Self> {
        self.transform(&Transducer::replacing(from, to, self)?)
    }

    fn with_output(&self, translation: Translation) -> Self {
        let brief = self.limits.with_steps(self.limits.steps().min(MOST_STEPS));
        let output = self.with_term(translation).with_limits(brief);
        // If joining fails, the text is still right. A query then tries again, and reports it.
        let joined = if let Ok(Cow::Owned(joined)) = output.joined() { Some(joined) } else { None };
        joined.unwrap_or(output).with_limits(self.limits)
    }

    fn with_term(&self, Translation { builder, alphabet, root }: Translation) -> Self {
        let nodes = simplify_unless_large(builder.finish(root));
        let term = Term::new(&alphabet.into_symbols(), nodes);
        let is_kept = term.symbols().iter().all(|symbol| self.format.admits(symbol));
        Self { term, format: if is_kept { self.format } else { Format::Tree }, limits: self.limits }
    }
}

/// A term that a transformation has built.
struct Translation {
    builder: Builder,
    alphabet: Alphabet,
    root: Id,
}

fn rejected() -> Error {
    Error::new(
        ErrorKind::NoOutput,
        "the transducer has no output for this tree: at some node no rule applies",
    )
}
