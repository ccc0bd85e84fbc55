//! The questions about each token, and the contexts that predict their answers.

use super::dictionary::{BITS_PER_BYTE, Branch, Dictionary, Ends, Turn};
use super::mixer::{LOGITS, Mixer, hash};
use super::range::Coder;

/// A piece of a grammar in which each rule is defined where it is first used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum GrammarToken {
    /// Ends a rule, a symbol's name or the whole word.
    Close,
    OpenRule,
    OpenSymbol,
    /// A byte of a symbol's name.
    Byte(u8),
    /// A symbol or a rule, by the order in which they were closed.
    Use(u32),
}

/// What came just before a place in the text.
#[derive(Clone, Copy, Default)]
struct History {
    /// The last eight bytes, the very last lowest.
    bytes: u64,
    /// The last two entries, the very last first.
    entries: [u32; 2],
}

/// A rule, a symbol's name or the whole word, while its tokens are coded.
#[derive(Default)]
struct OpenBody {
    is_name: bool,
    before: History,
    ends: Ends,
    length: u32,
}

pub(super) struct TokenModel {
    mixer: Mixer,
    dictionary: Dictionary,
    body: OpenBody,
    outer: Vec<OpenBody>,
    history: History,
    /// The kinds of the last tokens, in two bits each.
    kinds: u64,
    time: u32,
    path: Vec<Turn>,
}

/// Where the sets of weights start: for the three questions about a token's kind, for the bits of a name's byte,
/// and for the branches of the dictionary.
const KIND_SETS: usize = 0;
const NAME_SETS: usize = KIND_SETS + 3;
const BRANCH_SETS: usize = NAME_SETS + BITS_PER_BYTE;
const SETS: usize = BRANCH_SETS + 16;

/// 256 log₂ `number`, drawn straight between the powers of two.
fn log(number: u32) -> i32 {
    (256 * number.ilog2()) as i32 + (number << number.leading_zeros() >> 23) as i32 - 256
}

/// The last `order` of `bytes`.
fn last(order: u32, bytes: u64) -> u64 {
    bytes << (64 - 8 * order)
}

/// The contexts that a bit has in the text itself. `partial` is 1 and then the bits so far of its byte.
fn text_contexts(bytes: u64, partial: u64) -> [u64; 3] {
    [2, 3, 6].map(|order| hash(last(order, bytes), partial))
}

impl TokenModel {
    pub fn new(tokens: usize) -> Self {
        let counters = (tokens.clamp(1 << 6, 1 << 17) << 6).next_power_of_two();
        Self {
            mixer: Mixer::new(counters, SETS),
            dictionary: Dictionary::default(),
            body: OpenBody::default(),
            outer: Vec::new(),
            history: History::default(),
            kinds: 0,
            time: 0,
            path: Vec::new(),
        }
    }

    /// Codes the next token. A decoder ignores the one given.
    pub fn code(&mut self, coder: &mut impl Coder, token: GrammarToken) -> GrammarToken {
        self.time += 1;
        let token =
            if self.body.is_name { self.code_in_name(coder, token) } else { self.code_in_rule(coder, token) };
        match token {
            GrammarToken::OpenRule | GrammarToken::OpenSymbol => {
                let body = OpenBody {
                    is_name: token == GrammarToken::OpenSymbol,
                    before: self.history,
                    ..OpenBody::default()
                };
                self.outer.push(std::mem::replace(&mut self.body, body));
            }
            GrammarToken::Byte(byte) => self.push_byte(byte),
            GrammarToken::Use(entry) => {
                self.dictionary.count_use(&self.path, self.time);
                self.push_entry(entry);
            }
            GrammarToken::Close => self.close(),
        }
        let kind = match token {
            GrammarToken::Close => 1,
            GrammarToken::OpenRule => 2,
            GrammarToken::OpenSymbol => 3,
            _ => 0,
        };
        self.kinds = self.kinds << 2 | kind;
        token
    }

    fn push_byte(&mut self, byte: u8) {
        self.body.ends.push(byte);
        self.body.length += 1;
        self.history.bytes = self.history.bytes << 8 | u64::from(byte);
    }

    fn push_entry(&mut self, entry: u32) {
        let ends = &self.dictionary.entries[entry as usize];
        self.body.ends.append(ends);
        self.body.length += 1;
        self.history =
            History { bytes: ends.after(self.history.bytes), entries: [entry, self.history.entries[0]] };
    }

    fn close(&mut self) {
        // A name of several bytes is a word, which a space mostly follows.
        if self.body.is_name && self.body.length > 1 {
            self.push_byte(b' ');
        }
        let Some(outer) = self.outer.pop() else { return };
        let OpenBody { is_name, before, ends, .. } = std::mem::replace(&mut self.body, outer);
        let entry = self.dictionary.insert(ends, !is_name, self.time, &mut self.path);
        self.history = before;
        self.push_entry(entry);
    }

    fn code_in_name(&mut self, coder: &mut impl Coder, token: GrammarToken) -> GrammarToken {
        let key = if let GrammarToken::Byte(byte) = token { 0x100 | u64::from(byte) } else { 0 };
        let (name, mut partial) = (self.body.ends.after(0), 1);
        for place in (0..BITS_PER_BYTE).rev() {
            let [a, b, c] = text_contexts(self.history.bytes, partial);
            let [d, e, f] =
                [self.body.length.into(), last(1, name), name].map(|context| hash(context, !partial));
            let bit = key >> place & 1 == 1;
            let bit = self.mixer.code(coder, bit, [a, b, c, d, e, f], [0; LOGITS], NAME_SETS + place);
            partial = partial << 1 | u64::from(bit);
            if partial == 0b10 {
                return GrammarToken::Close;
            }
        }
        GrammarToken::Byte(partial as u8)
    }

    fn code_in_rule(&mut self, coder: &mut impl Coder, token: GrammarToken) -> GrammarToken {
        let History { bytes, entries: [previous, _] } = self.history;
        let is_outermost = u64::from(self.outer.is_empty());
        let place = u64::from(self.body.length.min(15)) << 1 | is_outermost;
        let contexts = [
            hash(place, self.kinds & 0xF),
            hash(place, self.body.ends.head().len() as u64),
            hash(self.outer.len().min(7) as u64, self.kinds & 0xFFF),
            hash(is_outermost, last(1, bytes)),
            hash(is_outermost, last(3, bytes)),
            hash(is_outermost, previous.into()),
        ];
        for (question, kind) in
            [GrammarToken::Close, GrammarToken::OpenRule, GrammarToken::OpenSymbol].into_iter().enumerate()
        {
            let contexts = contexts.map(|context| hash(context, question as u64));
            let is_forced = kind == GrammarToken::OpenSymbol && self.dictionary.entries.is_empty();
            if is_forced || self.mixer.code(coder, token == kind, contexts, [0; LOGITS], KIND_SETS + question)
            {
                return kind;
            }
        }
        GrammarToken::Use(
            self.code_entry(coder, if let GrammarToken::Use(entry) = token { entry } else { 0 }),
        )
    }

    /// Codes the way down the dictionary.
    fn code_entry(&mut self, coder: &mut impl Coder, entry: u32) -> u32 {
        let (dictionary, History { bytes, entries }) = (&self.dictionary, self.history);
        dictionary.descend(&mut self.path, |branch| {
            let Branch { position, edges: [no, yes] } = dictionary.branches[branch];
            let (byte, bit) = (position / BITS_PER_BYTE, position % BITS_PER_BYTE);
            let head = dictionary.entries[branch + 1].head();
            let (known, rest) = head.split_at(byte.min(head.len()));
            let text = known.iter().fold(bytes, |text, &byte| text << 8 | u64::from(byte));
            let partial = (0x300 | u64::from(rest.first().copied().unwrap_or(0))) >> (BITS_PER_BYTE - bit);
            let [a, b, c] = text_contexts(text, partial);
            let [d, e, f] = [last(1, bytes), entries[0].into(), entries[1].into()]
                .map(|context| hash(context, branch as u64));
            let odds = |yes: u32, no: u32| (log(yes) - log(no)).clamp(-2047, 2047);
            let logits = [
                odds(yes.uses + yes.entries, no.uses + no.entries),
                odds(4 * yes.unused + 1, 4 * no.unused + 1),
                odds(self.time - no.time, self.time - yes.time),
                odds(yes.entries, no.entries),
            ];
            let set = BRANCH_SETS + 2 * byte.min(7) + usize::from(bit == 0);
            self.mixer.code(coder, dictionary.key_bit(entry, position), [a, b, c, d, e, f], logits, set)
        })
    }
}
