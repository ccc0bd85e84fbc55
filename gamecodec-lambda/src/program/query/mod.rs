//! Questions that are answered on the program (section 4.1 of the paper).

mod affine;
mod ends;
mod equality;
mod machine;
mod measure;
mod model;
mod pattern;
mod preorder;

use std::borrow::Cow;

use num_bigint::BigUint;

use self::affine::Measure;
pub(super) use self::machine::{Algebra, Machine, Value};
use self::measure::measure;
pub(super) use self::model::{MAIN, Model};
pub(super) use self::pattern::names;
use self::pattern::{CappedPosition, Count, FirstPosition, NodeCount, Pattern};
use self::preorder::Part;
pub(super) use self::preorder::StraightLine;
use super::automata::Rules;
use super::format::xml::DOCUMENT;
use super::limits::Fuel;
use super::symbol::spell_words;
use super::term::Node;
use super::types::TypedProgram;
use super::{Automaton, Error, ErrorKind, Expansion, Format, Program, Result, Symbol, Term, Transducer};

/// The steps for a first try at an exact position.
const BRIEF_STEPS: u64 = 1 << 14;

/// How far into a tall program a first occurrence is sought.
const EARLY_CAPS: [u32; 3] = [4, 32, 256];

/// A larger program is left to the expansion, which would hardly take longer than measuring it.
const MOST_NODES_TO_FORESEE: usize = 1 << 16;

/// Queries. None of them expands the program.
///
/// A pattern is written as the data is: bytes, or text that is cut into words. For a tree it is names
/// with spaces between them, each a child of the one before; for XML the same, or `parent/child`, with `*`
/// for any element and a leading `/` for the root.
///
/// Each fails with [`NotATree`](super::ErrorKind::NotATree) if the program has no type, with
/// [`StepLimit`](super::ErrorKind::StepLimit) at the step limit, and with
/// [`Mismatch`](super::ErrorKind::Mismatch) for a pattern that is empty or has other syntax.
impl Program {
    /// Whether the automaton accepts the tree.
    pub fn is_accepted_by(&self, automaton: &Automaton) -> Result<bool> {
        self.satisfies(&automaton.0)
    }

    pub(super) fn satisfies(&self, rules: &Rules) -> Result<bool> {
        let (algebra, class) = self.classify(rules.bind(self.term.symbols()), self.limits.steps())?;
        Ok(algebra.accepts(class))
    }

    /// Whether the pattern occurs.
    pub fn contains(&self, pattern: impl AsRef<[u8]>) -> Result<bool> {
        let (program, names) = self.prepare(pattern.as_ref())?;
        let (algebra, class) = program.classify(program.pattern(&names), self.limits.steps())?;
        Ok(algebra.has_occurrence(class))
    }

    /// Whether symbols with just these names follow each other, whatever the format.
    pub(super) fn contains_exactly(&self, names: &[Vec<u8>]) -> Result<bool> {
        let pattern = Pattern::new(Format::Bytes, self.term.symbols(), names);
        let (algebra, class) = self.classify(pattern, self.limits.steps())?;
        Ok(algebra.has_occurrence(class))
    }

    /// Where the pattern first starts: how many letters, nodes or elements come before it in preorder.
    pub fn first(&self, pattern: impl AsRef<[u8]>) -> Result<Option<BigUint>> {
        if !self.contains(&pattern)? {
            return Ok(None);
        }
        let (program, names) = self.prepare(pattern.as_ref())?;
        let exact = |steps: u64| program.measure(FirstPosition(program.pattern(&names)), steps).map(Some);
        match exact(self.limits.steps().min(BRIEF_STEPS)) {
            Err(error) if error.kind() == ErrorKind::StepLimit => {}
            outcome => return outcome,
        }
        // The program is tall. A position near the start needs none of its large numbers.
        for cap in EARLY_CAPS {
            let capped = CappedPosition::new(program.pattern(&names), cap);
            let Ok((algebra, class)) = program.classify(capped, self.limits.steps() / 8) else { break };
            if let Some(position) = algebra.position(class) {
                return Ok(Some(position.into()));
            }
        }
        exact(self.limits.steps())
    }

    /// At how many places the pattern starts. Occurrences may overlap.
    ///
    /// So in XML `shop/item` counts the shops that have an item. [`count_ends`](Self::count_ends) counts the items.
    pub fn count(&self, pattern: impl AsRef<[u8]>) -> Result<BigUint> {
        let (program, names) = self.prepare(pattern.as_ref())?;
        program.measure(Count(program.pattern(&names)), self.limits.steps())
    }

    /// At how many places the pattern ends, as XPath counts. In a word that is where it starts too.
    ///
    /// ```
    /// use gamecodec_lambda::program::{Compressor, Format, Program};
    ///
    /// let shop = Program::compress(b"<shop><item/><item/></shop>", Format::Xml, Compressor::Fast)?;
    /// assert_eq!((shop.count("shop/item")?, shop.count_ends("shop/item")?), (1_u8.into(), 2_u8.into()));
    /// # Ok::<(), gamecodec_lambda::program::Error>(())
    /// ```
    pub fn count_ends(&self, pattern: impl AsRef<[u8]>) -> Result<BigUint> {
        if spell_words(self.term.symbols()) {
            return self.count(pattern);
        }
        let (program, names) = self.prepare(pattern.as_ref())?;
        let fuel = Fuel::for_term(self.limits, self.term.nodes().len());
        let marked = program.transform(&Transducer(ends::marking(&program.pattern(&names), fuel)?))?;
        Self { format: Format::Tree, ..marked }.count(ends::MARK)
    }

    /// How many nodes the tree has.
    pub fn node_count(&self) -> Result<BigUint> {
        self.measure(NodeCount::<false>, self.limits.steps())
    }

    /// An expansion that is meant to be finished, and so fails early if it can.
    pub(super) fn expand_whole(&self) -> Result<Expansion<'_>> {
        if self.term.nodes().len() > MOST_NODES_TO_FORESEE || self.limits.output() == u64::MAX {
            return Ok(self.expand());
        }
        match self.measure(NodeCount::<true>, self.limits.steps() / 2) {
            Ok(nodes) if nodes > self.limits.output().into() => Err(self.limits.too_long()),
            Ok(_) => Ok(self.expand()),
            // It may well be infinite, so its output earns it no more steps.
            Err(_) => Ok(self.expand().without_earnings()),
        }
    }

    /// The names in `pattern`, and the program to seek them in. For a path from the root that has a node above it.
    fn prepare(&self, pattern: &[u8]) -> Result<(Cow<'_, Self>, Vec<Vec<u8>>)> {
        let names = names(self.format, pattern)?;
        if self.format == Format::Words && names == [b" "] {
            let message = "a space between two words is implied, so it cannot be sought alone";
            return Err(Error::new(ErrorKind::Mismatch, message));
        }
        if self.format != Format::Xml || names[0] != DOCUMENT {
            return Ok((self.joined()?, names));
        }
        let symbols = [self.term.symbols(), &[Symbol::new(DOCUMENT, 2), Symbol::end()]].concat();
        let [document, end] = [2, 1].map(|back| Node::Symbol(symbols.len() as u32 - back));
        let nodes = [&[Node::App, Node::App, document], self.term.nodes(), &[end]].concat();
        Ok((Cow::Owned(Self { term: Term::new(&symbols, nodes), ..*self }), names))
    }

    fn pattern(&self, names: &[Vec<u8>]) -> Pattern<'_> {
        Pattern::new(self.format, self.term.symbols(), names)
    }

    /// The class of the tree, with the algebra that can read it.
    fn classify<A: Algebra>(&self, algebra: A, steps: u64) -> Result<(A, Value)> {
        let (code, fuel) = TypedProgram::new(&self.term, self.limits.with_steps(steps))?;
        let mut model = Model::new(&code, algebra, fuel);
        model.class().map(|class| (model.algebra, class))
    }

    fn measure(&self, mut what: impl Measure, steps: u64) -> Result<BigUint> {
        let (code, fuel) = TypedProgram::new(&self.term, self.limits.with_steps(steps))?;
        Ok(measure(&code, &mut what, fuel)?.constant)
    }

    /// A grammar, and the word in it that is the tree's preorder.
    pub(super) fn straight_line(&self, steps: u64) -> Result<(StraightLine, u32)> {
        let (code, fuel) = TypedProgram::new(&self.term, self.limits.with_steps(steps))?;
        let mut grammar = StraightLine::new(self.term.symbols().len() as u32);
        match measure(&code, &mut grammar, fuel)?.as_deref() {
            Some(&[Part::Word(word)]) => Ok((grammar, word)),
            _ => unreachable!("a tree with no unknowns is one word"),
        }
    }
}
