//! Starting points for the search: a word as a substitution applied again and again.
//!
//! Sharing contexts cannot find that two definitions are consecutive steps of one recurrence on a tuple
//! (see the end of section 3 of the paper). So [`guess`] proposes substitutions, and each is undone on
//! the word for as long as that works.

use super::guess::{self, Images};
use crate::program::builder::{Builder, Id, Var};
use crate::program::simplify::simplify;
use crate::program::symbol::spell_words;
use crate::program::term::{self, Node};
use crate::program::{Set, Tree};

const MOST_LETTERS: usize = 32;
const LONGEST_BLOCK: usize = 9;
/// How many letters at the end may fit no pattern, as a final newline does not.
const LONGEST_TAIL: usize = 64;
const MOST_SKIPPED: usize = 3;
/// An image that is only a little longer than its letter takes too many levels to be worth it.
const MOST_LEVELS: usize = 256;
/// The letters that all attempts together may pass over.
const EFFORT: usize = 1 << 27;

/// The smallest few terms that iterate a substitution and denote `tree`, if it is a word.
pub(super) fn iterations(tree: &Tree, most: usize) -> Vec<Vec<Node>> {
    if !spell_words(tree.symbols()) {
        return Vec::new();
    }
    let (&end, word) = tree.labels().split_last().expect("a tree has a root");
    let (mut terms, mut passes) = (Set::default(), EFFORT / word.len().max(1) + 1);
    // A word that is no fixed point may be one in blocks, after its first letters, or backwards.
    let cuts =
        (1..=LONGEST_BLOCK).map(|block| (0, block)).chain((1..=MOST_SKIPPED).map(|skipped| (skipped, 1)));
    let reversed: Vec<u32> = word.iter().rev().copied().collect();
    for (skipped, block) in cuts {
        for (word, is_reversed) in [(word, false), (&reversed, true)] {
            let Some(reading) = BlockWord::new(word, skipped, block, is_reversed).filter(|_| passes > 0)
            else {
                continue;
            };
            let is_plain = (skipped, block, is_reversed) == (0, 1, false);
            for images in
                guess::substitutions(&reading.word, reading.blocks.len(), is_plain).iter().take(passes)
            {
                terms.extend(reading.terms(images, end).into_iter().map(simplify));
                passes -= 1;
            }
        }
    }
    terms.sort_by_cached_key(|nodes| term::size(nodes));
    terms.into_iter().take(most).collect()
}

/// A word whose letters are blocks of the real one.
struct BlockWord<'a> {
    before: &'a [u32],
    word: Vec<u8>,
    after: &'a [u32],
    blocks: Set<&'a [u32]>,
    is_reversed: bool,
}

impl<'a> BlockWord<'a> {
    fn new(word: &'a [u32], skipped: usize, block: usize, is_reversed: bool) -> Option<Self> {
        let (before, rest) = word.split_at_checked(skipped)?;
        let (chunks, mut blocks) = (rest.chunks_exact(block), Set::default());
        let after = chunks.remainder();
        let letters = chunks.map(|chunk| Some(blocks.insert_full(chunk).0).filter(|&new| new < MOST_LETTERS));
        let word = letters.map(|letter| letter.map(|letter| letter as u8)).collect::<Option<_>>()?;
        Some(Self { before, word, after, blocks, is_reversed })
    }

    /// Undoes the substitution for as long as that shortens the word. Returns the seed, and what follows
    /// the image at each level, the last level first.
    fn levels(&self, images: &Images<'_>) -> (Vec<u8>, Vec<Vec<u8>>) {
        let (mut word, mut tails) = (self.word.clone(), Vec::new());
        while tails.len() < MOST_LEVELS {
            let (mut source, mut written) = guess::own_prefix(&word, images);
            if word.len() - written > LONGEST_TAIL.min(word.len() / 2) {
                (source, written) = guess::preimage(&word, images);
            }
            if source.len() >= written || word.len() - written > LONGEST_TAIL {
                break;
            }
            tails.push(word[written..].to_vec());
            word = source;
        }
        (word, tails)
    }

    fn terms(&self, images: &Images<'_>, end: u32) -> Vec<Vec<Node>> {
        let (seed, tails) = self.levels(images);
        if tails.is_empty() || seed.len() > MOST_LEVELS {
            return Vec::new();
        }
        let is_moved = |letter: usize| images[letter] != [letter as u8];
        let moved: Vec<usize> = (0..images.len()).filter(|&letter| is_moved(letter)).collect();
        let mut writer = TermWriter { reading: self, out: Builder::default(), moved: &moved, images };
        let mut bodies = vec![writer.continued(&seed, &tails)];
        if moved.len() == 1 && tails[1..].iter().all(Vec::is_empty) {
            bodies.push(writer.direct(&seed, &tails));
        }
        bodies.into_iter().map(|body| writer.finish(body, end)).collect()
    }
}

/// Builds terms in which a word is a function from what follows it.
struct TermWriter<'a> {
    reading: &'a BlockWord<'a>,
    out: Builder,
    /// The letters that the substitution changes. Each is a parameter.
    moved: &'a [usize],
    images: &'a Images<'a>,
}

impl TermWriter<'_> {
    fn concat(&mut self, mut words: Vec<Id>) -> Id {
        if !self.reading.is_reversed {
            words.reverse();
        }
        let rest = self.out.fresh();
        let start = self.out.var(rest);
        let body = words.into_iter().fold(start, |after, word| self.out.app(word, after));
        self.out.lam(rest, body)
    }

    fn literal(&mut self, symbols: &[u32]) -> Id {
        let symbols = symbols.iter().map(|&symbol| self.out.symbol(symbol)).collect();
        self.concat(symbols)
    }

    /// `letters`, with `values` for the first moved ones.
    fn word(&mut self, letters: &[u8], values: &[Var]) -> Id {
        let parts = letters.iter().map(|&letter| {
            match self
                .moved
                .iter()
                .position(|&moved| moved == letter as usize)
                .and_then(|index| values.get(index))
            {
                Some(&value) => self.out.var(value),
                None => self.literal(self.reading.blocks[letter as usize]),
            }
        });
        let parts = parts.collect();
        self.concat(parts)
    }

    /// `step k x y …` passes the images of `x y …` on to `k`. The innermost `k` writes the seed.
    fn continued(&mut self, seed: &[u8], tails: &[Vec<u8>]) -> Id {
        let (step, next, values) =
            (self.out.fresh(), self.out.fresh(), self.out.fresh_many(self.moved.len()));
        let images: Vec<Id> =
            self.moved.iter().map(|&letter| self.word(self.images[letter], &values)).collect();
        let head = self.out.var(next);
        let call = self.out.apps(head, &images);
        let definition = self.out.lams(&[&[next], &values[..]].concat(), call);

        let values = self.out.fresh_many(self.moved.len());
        let seed = self.word(seed, &values);
        let mut inner = self.out.lams(&values, seed);
        for tail in tails.iter().rev() {
            let (head, values) = (self.out.var(step), self.out.fresh_many(self.moved.len()));
            let arguments: Vec<Id> =
                [inner].into_iter().chain(values.iter().map(|&value| self.out.var(value))).collect();
            let parts = vec![self.out.apps(head, &arguments), self.word(tail, &values)];
            let level = self.concat(parts);
            inner = self.out.lams(&values, level);
        }
        let letters: Vec<Id> = self.moved.iter().map(|&letter| self.word(&[letter as u8], &[])).collect();
        let body = self.out.apps(inner, &letters);
        self.out.lets(&[(step, definition)], body)
    }

    /// With one moved letter, `step x` is its image, and no continuation is needed.
    fn direct(&mut self, seed: &[u8], tails: &[Vec<u8>]) -> Id {
        let (step, value, last) = (self.out.fresh(), self.out.fresh(), self.out.fresh());
        let image = self.word(self.images[self.moved[0]], &[value]);
        let definition = self.out.lam(value, image);
        let mut grown = self.word(&[self.moved[0] as u8], &[]);
        for _ in tails {
            let head = self.out.var(step);
            grown = self.out.app(head, grown);
        }
        let parts = vec![self.word(seed, &[last]), self.word(&tails[0], &[])];
        let body = self.concat(parts);
        self.out.lets(&[(step, definition), (last, grown)], body)
    }

    fn finish(&mut self, body: Id, end: u32) -> Vec<Node> {
        let parts = vec![self.literal(self.reading.before), body, self.literal(self.reading.after)];
        let (word, end) = (self.concat(parts), self.out.symbol(end));
        let root = self.out.app(word, end);
        self.out.finish(root)
    }
}
