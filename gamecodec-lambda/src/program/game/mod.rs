//! The game of a term. `docs/format/programs.md` specifies its bits.
//!
//! A term is a sequence of heads in prefix order: abstractions, `let`s and names. Applications are
//! implied, since a name nearly always has as many arguments as it had before.

mod names;
mod shannon_fano;
mod symbol;

use gamecodec::games::{Gamma, range};
use gamecodec::shape::Scope;
use gamecodec::{Error, ErrorKind, Game, GameCodec, Result, Shape, Sink, Source};

use self::names::{Address, Names, TIERS};
use self::shannon_fano::ShannonFano;
use super::term::{self, Node};
use super::{Set, Symbol, Term};

// What a head can be. The last is the first of the tiers.
const ABSTRACTION: u8 = 0;
/// Not a head, but a warning that the next one has an unexpected number of arguments.
const IRREGULAR: u8 = 1;
const LET: u8 = 2;
const INNERMOST_PARAMETER: u8 = 3;
const OUTER_PARAMETER: u8 = 4;
const NEW_SYMBOL: u8 = 5;
const EXPECTED_DEFINITION: u8 = 6;
const OTHER_UNUSED_DEFINITION: u8 = 7;
const USED: u8 = 8;

/// What came before a head. Each has its own odds.
#[derive(Clone, Copy)]
enum Preceding {
    /// The start of the term, or of the body of a `let`.
    Definition,
    Let,
    Abstraction,
    Warning,
    /// A name, inside an abstraction or outside all of them.
    NameInside,
    NameOutside,
}

/// The first weights of the kinds up to [`USED`], for each [`Preceding`]. The tiers start at 2, 2, then 1.
const PRIORS: [[u32; USED as usize]; 6] = [
    [1, 4, 6, 1, 1, 1, 4, 1],
    [8, 1, 1, 1, 1, 1, 2, 1],
    [6, 6, 1, 1, 2, 2, 2, 1],
    [1, 1, 1, 2, 4, 2, 3, 1],
    [1, 3, 1, 4, 4, 2, 1, 1],
    [1, 2, 1, 1, 1, 4, 2, 1],
];

/// What is to be done when the subterms before it are complete.
enum Task {
    Subterms(u32),
    /// Binds the definition that starts at this node.
    Define(usize),
    Unbind,
}

/// What encoder and decoder both know.
struct CoderState {
    names: Names,
    odds: [ShannonFano; 6],
    after: Preceding,
    tasks: Vec<Task>,
}

impl CoderState {
    fn new() -> Self {
        let tiers = || (0..TIERS).map(|tier| if tier < 2 { 2 } else { 1 });
        let odds = PRIORS.map(|weights| ShannonFano::new(weights.into_iter().chain(tiers())));
        Self { names: Names::default(), odds, after: Preceding::Definition, tasks: vec![Task::Subterms(1)] }
    }

    /// Moves on to the next head, if there is one. `nodes` are those so far.
    fn advance(&mut self, nodes: &[Node]) -> bool {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Subterms(0) => {}
                Task::Subterms(count) => {
                    self.tasks.extend((count > 1).then_some(Task::Subterms(count - 1)));
                    return true;
                }
                Task::Define(start) => {
                    self.names.bind_definition(term::run_of(Node::Lam, &nodes[start..]) as u32);
                    self.after = Preceding::Definition;
                }
                Task::Unbind => self.names.unbind(),
            }
        }
        false
    }

    /// The kinds that can come next, as bits.
    fn possible(&self) -> u32 {
        let is_free = !matches!(self.after, Preceding::Warning);
        let (parameters, unused) = (self.names.parameters(), self.names.unused());
        let kinds = [is_free, is_free, true, parameters > 0, parameters > 1, true, unused > 0, unused > 1];
        let tiers = (0..TIERS).map(|tier| self.names.in_tier(tier) > 0);
        kinds.into_iter().chain(tiers).rev().fold(0, |bits, is_possible| bits << 1 | u32::from(is_possible))
    }

    fn encode_kind(&mut self, kind: u8, sink: &mut impl Sink) -> Result<()> {
        let possible = self.possible();
        self.odds[self.after as usize].encode(kind, possible, sink)
    }

    fn decode_kind(&mut self, source: &mut impl Source) -> Result<u8> {
        let possible = self.possible();
        self.odds[self.after as usize].decode(possible, source)
    }

    fn encode_name(&mut self, name: Node, sink: &mut impl Sink) -> Result<()> {
        match self.names.address(name) {
            Address::Parameter(0) => self.encode_kind(INNERMOST_PARAMETER, sink),
            Address::Parameter(index) => {
                self.encode_kind(OUTER_PARAMETER, sink)?;
                range(1..self.names.parameters()).encode(&index, sink)
            }
            Address::Unused(index) if index == self.names.expected() => {
                self.encode_kind(EXPECTED_DEFINITION, sink)
            }
            Address::Unused(index) => {
                self.encode_kind(OTHER_UNUSED_DEFINITION, sink)?;
                let (count, expected) = (self.names.unused(), self.names.expected());
                range(1..count).coded(Gamma).encode(&((expected + count - index) % count), sink)
            }
            Address::Used { tier, index } => {
                self.encode_kind(USED + tier as u8, sink)?;
                range(0..self.names.in_tier(tier)).encode(&index, sink)
            }
        }
    }

    fn decode_name(&self, kind: u8, source: &mut impl Source) -> Result<Node> {
        let names = &self.names;
        Ok(names.name(match kind {
            INNERMOST_PARAMETER => Address::Parameter(0),
            OUTER_PARAMETER => Address::Parameter(range(1..names.parameters()).decode(source)?),
            EXPECTED_DEFINITION => Address::Unused(names.expected()),
            OTHER_UNUSED_DEFINITION => {
                let back = range(1..names.unused()).coded(Gamma).decode(source)?;
                Address::Unused((names.expected() + names.unused() - back) % names.unused())
            }
            _ => {
                let tier = usize::from(kind - USED);
                Address::Used { tier, index: range(0..names.in_tier(tier)).decode(source)? }
            }
        }))
    }

    /// How many arguments `head` is expected to have.
    fn usual_arguments(&mut self, head: Node) -> u32 {
        if matches!(head, Node::Lam | Node::Let) { 0 } else { self.names.arguments(head) }
    }

    /// Takes in a head with so many arguments. `next` is the position of the node after it.
    fn note(&mut self, head: Node, arguments: u32, next: usize) {
        self.tasks.push(Task::Subterms(arguments));
        self.after = match head {
            Node::Lam => {
                self.names.bind_parameter();
                self.tasks.extend([Task::Unbind, Task::Subterms(1)]);
                Preceding::Abstraction
            }
            Node::Let => {
                self.tasks.extend([Task::Unbind, Task::Subterms(1), Task::Define(next), Task::Subterms(1)]);
                Preceding::Let
            }
            _ => {
                self.names.note(head, arguments);
                if self.names.parameters() > 0 { Preceding::NameInside } else { Preceding::NameOutside }
            }
        };
    }
}

/// The game wastes no code but for a symbol that is spelled twice, or the long way. It does not recurse.
impl GameCodec for Term {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        let (nodes, mut state, mut at) = (self.nodes(), CoderState::new(), 0);
        while state.advance(&nodes[..at]) {
            let arguments = term::run_of(Node::App, &nodes[at..]) as u32;
            let head = nodes[at + arguments as usize];
            let new_symbol = self.symbols().get(state.names.symbols());
            let new_symbol = new_symbol.filter(|_| head == Node::Symbol(state.names.symbols() as u32));
            let usual = new_symbol.map_or_else(|| state.usual_arguments(head), Symbol::rank);
            if arguments != usual {
                state.encode_kind(IRREGULAR, sink)?;
                state.after = Preceding::Warning;
            }
            match (head, new_symbol) {
                (Node::Lam, _) => state.encode_kind(ABSTRACTION, sink)?,
                (Node::Let, _) => state.encode_kind(LET, sink)?,
                (_, None) => state.encode_name(head, sink)?,
                (_, Some(symbol)) => {
                    state.encode_kind(NEW_SYMBOL, sink)?;
                    sink.charge::<Symbol>(1)?;
                    symbol.encode(sink)?;
                    state.names.add_symbol(symbol.rank());
                }
            }
            if arguments != usual {
                range(0..u32::MAX).coded(Gamma).encode(&(arguments - u32::from(arguments > usual)), sink)?;
            }
            sink.charge::<Node>(arguments as usize + 1)?;
            at += arguments as usize + 1;
            state.note(head, arguments, at);
        }
        Ok(())
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        decode_or_escape(source)?.ok_or_else(|| symbol::has_shorter_code(&Symbol::end()))
    }

    fn shape(scope: &mut Scope) -> Shape {
        Shape::custom("ranked λ-term", [], [Symbol::shape(scope)])
    }
}

/// Writes bits that start no term's code, so that another code can follow them.
pub(super) fn encode_escape(sink: &mut impl Sink) -> Result<()> {
    CoderState::new().encode_kind(NEW_SYMBOL, sink)?;
    sink.charge::<Symbol>(1)?;
    symbol::encode_escape(sink)
}

/// A term, or `None` for the escape.
pub(super) fn decode_or_escape(source: &mut impl Source) -> Result<Option<Term>> {
    let (mut nodes, mut symbols, mut state) = (Vec::new(), Set::default(), CoderState::new());
    while state.advance(&nodes) {
        let mut kind = state.decode_kind(source)?;
        let is_irregular = kind == IRREGULAR;
        if is_irregular {
            state.after = Preceding::Warning;
            kind = state.decode_kind(source)?;
        }
        let head = match kind {
            ABSTRACTION => Node::Lam,
            LET => Node::Let,
            NEW_SYMBOL => {
                source.charge::<Symbol>(1)?;
                let symbol = match symbol::decode_or_escape(source)? {
                    Some(symbol) => symbol,
                    None if nodes.is_empty() && !is_irregular => return Ok(None),
                    None => return Err(symbol::has_shorter_code(&Symbol::end())),
                };
                state.names.add_symbol(symbol.rank());
                let (number, true) = symbols.insert_full(symbol) else {
                    return Err(Error::new(ErrorKind::Invalid, "a symbol is spelled twice"));
                };
                Node::Symbol(number as u32)
            }
            _ => state.decode_name(kind, source)?,
        };
        let mut arguments = state.usual_arguments(head);
        if is_irregular {
            let other = range(0..u32::MAX).coded(Gamma).decode(source)?;
            arguments = other + u32::from(other >= arguments);
        }
        source.charge::<Node>((arguments as usize).saturating_add(1))?;
        nodes.extend((0..arguments).map(|_| Node::App).chain([head]));
        state.note(head, arguments, nodes.len());
    }
    Ok(Some(Term::new(&Vec::from_iter(symbols), nodes)))
}
