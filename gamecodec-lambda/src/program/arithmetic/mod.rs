//! The arithmetic code of a word's grammar, which `docs/format/programs.md` specifies.
//!
//! A use of a rule is spelled by how its text starts, and that is predicted from how the text before it ends.
//! So the code learns what a compressor of the text would, although no rule is ever expanded.

mod dictionary;
mod mixer;
mod model;
mod range;

use gamecodec::games::Gamma;
use gamecodec::{Error, ErrorKind, Game, GameCodec, Result, Sink, Source};

use self::model::{GrammarToken, TokenModel};
use self::range::{Decoder, Encoder};
use super::term::Node;
use super::{Symbol, Term};

/// What the memory limit is charged for each token.
type Footprint = [Node; 8];

/// The model counts tokens in 32 bits.
const MOST_TOKENS: u32 = 1 << 30;

/// A term in the arithmetic code.
pub(super) struct Coded {
    tokens: u32,
    bytes: Vec<u8>,
}

impl Coded {
    /// Codes `term`, if it is a word's grammar with its rules in the order of their first use, as Re-Pair's are.
    pub fn new(term: &Term) -> Option<Self> {
        let tokens = tokens(term)?;
        let count = u32::try_from(tokens.len()).ok().filter(|&count| count <= MOST_TOKENS)?;
        let (mut model, mut encoder) = (TokenModel::new(tokens.len()), Encoder::new());
        for token in tokens {
            model.code(&mut encoder, token);
        }
        Some(Self { tokens: count, bytes: encoder.finish() })
    }

    pub fn encode(&self, sink: &mut impl Sink) -> Result<()> {
        Gamma.encode(&self.tokens, sink)?;
        sink.charge::<Footprint>(self.tokens as usize)?;
        self.bytes.encode(sink)
    }
}

pub(super) fn decode(source: &mut impl Source) -> Result<Term> {
    let count: u32 = Gamma.decode(source)?;
    source.charge::<Footprint>(count as usize)?;
    let bytes = Vec::<u8>::decode(source)?;
    let term = if count <= MOST_TOKENS { term(count, &bytes) } else { None };
    term.ok_or_else(|| Error::new(ErrorKind::Invalid, "the arithmetic code spells no grammar"))
}

/// Takes `a (b (c end))` off `nodes`, and returns the part before `end`.
fn take_word<'a>(nodes: &mut &'a [Node], is_end: impl Fn(Node) -> bool) -> Option<&'a [Node]> {
    let letters = nodes.chunks_exact(2).take_while(|pair| pair[0] == Node::App).count();
    let (word, rest) = nodes.split_at(2 * letters);
    *nodes = rest.split_first().filter(|&(&end, _)| is_end(end))?.1;
    Some(word)
}

fn tokens(term: &Term) -> Option<Vec<GrammarToken>> {
    let (mut nodes, mut bodies) = (term.nodes(), Vec::new());
    while let [Node::Let, Node::Lam, rest @ ..] = nodes {
        nodes = rest;
        bodies.push(take_word(&mut nodes, |end| end == Node::Var(bodies.len() as u32))?);
    }
    let symbol = |number: u32| &term.symbols()[number as usize];
    let word = take_word(&mut nodes, |end| matches!(end, Node::Symbol(end) if symbol(end).is_end()))?;

    // The entry of each rule that is closed, and of each symbol that is spelled.
    let (mut rules, mut symbols, mut entries) = (Vec::new(), vec![None; term.symbols().len()], 0..);
    let (mut tokens, mut open) = (Vec::new(), vec![(bodies.len(), word)]);
    while let Some((rule, body)) = open.pop() {
        let [_, letter, rest @ ..] = body else {
            (rule == rules.len()).then(|| rules.extend(entries.next()))?;
            tokens.push(GrammarToken::Close);
            continue;
        };
        open.push((rule, rest));
        match *letter {
            Node::Var(level) if (level as usize) < rules.len() => {
                tokens.push(GrammarToken::Use(rules[level as usize]))
            }
            Node::Var(level) if (level as usize) < rule => {
                tokens.push(GrammarToken::OpenRule);
                open.push((level as usize, bodies[level as usize]));
            }
            Node::Symbol(number) if symbol(number).rank() == 1 => match &mut symbols[number as usize] {
                Some(entry) => tokens.push(GrammarToken::Use(*entry)),
                new => {
                    let name = symbol(number).name().iter().map(|&byte| GrammarToken::Byte(byte));
                    tokens.extend(
                        [GrammarToken::OpenSymbol].into_iter().chain(name).chain([GrammarToken::Close]),
                    );
                    *new = entries.next();
                }
            },
            _ => return None,
        }
    }
    Some(tokens)
}

/// The term that `bytes` spell in exactly `count` tokens.
fn term(count: u32, bytes: &[u8]) -> Option<Term> {
    let (mut model, mut decoder) = (TokenModel::new(count as usize), Decoder::new(bytes));
    let (mut nodes, mut symbols, mut entries, mut rules) = (Vec::new(), vec![Symbol::end()], Vec::new(), 0);
    // The letters of all the open rules, where each of those starts, and the open name.
    let (mut letters, mut starts, mut name) = (Vec::new(), Vec::new(), None::<Vec<u8>>);
    let applied = |letter| [Node::App, letter];
    for left in (0..count).rev() {
        match model.code(&mut decoder, GrammarToken::Close) {
            _ if decoder.is_past_end() => break,
            GrammarToken::OpenRule => starts.push(letters.len()),
            GrammarToken::OpenSymbol => name = Some(Vec::new()),
            GrammarToken::Byte(byte) => name.as_mut()?.push(byte),
            GrammarToken::Use(entry) => letters.push(entries[entry as usize]),
            GrammarToken::Close => {
                if let Some(name) = name.take() {
                    entries.push(Node::Symbol(symbols.len() as u32));
                    symbols.push(Symbol::new(name, 1));
                } else if let Some(start) = starts.pop() {
                    nodes.extend([Node::Let, Node::Lam]);
                    nodes.extend(letters.drain(start..).flat_map(applied).chain([Node::Var(rules)]));
                    entries.push(Node::Var(rules));
                    rules += 1;
                } else {
                    nodes.extend(letters.into_iter().flat_map(applied).chain([Node::Symbol(0)]));
                    return (left == 0 && decoder.is_finished()).then(|| Term::new(&symbols, nodes));
                }
                letters.extend(entries.last());
            }
        }
    }
    None
}
