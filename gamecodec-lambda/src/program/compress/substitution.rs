//! Starting points for the search: a word as a substitution applied again and again.
//!
//! Sharing contexts cannot find that two definitions are consecutive steps of one recurrence on a tuple
//! (see the end of section 3 of the paper). A word that a substitution maps onto a longer copy of itself
//! gives that substitution away, since the images are then its consecutive pieces: only their lengths
//! are unknown.

use crate::program::builder::{Builder, Id, Var};
use crate::program::simplify::simplify;
use crate::program::term::{self, Node};
use crate::program::{Set, Tree};

const MOST_LETTERS: usize = 32;
const MOST_IMAGE_LETTERS: usize = 128;
const LONGEST_BLOCK: usize = 9;
/// How many letters at the end may fit no pattern, as a final newline does not.
const LONGEST_TAIL: usize = 64;
const MOST_SKIPPED: usize = 3;
/// The letters compared in one attempt, beyond a few passes over the word.
const EFFORT: usize = 1 << 18;
/// The substitutions written out as terms in one attempt.
const MOST_FOUND: usize = 24;

/// The smallest few terms that iterate a substitution and denote `tree`, if it is a word.
pub(super) fn iterations(tree: &Tree, most: usize) -> Vec<Vec<Node>> {
    if tree.symbols().iter().any(|symbol| symbol.rank() > 1) {
        return Vec::new();
    }
    let (&end, word) = tree.labels().split_last().expect("a tree has a root");
    let mut terms = Set::default();
    for is_reversed in [false, true] {
        let mut word = word.to_vec();
        if is_reversed {
            word.reverse();
        }
        // A word that is not a fixed point may be one when read in blocks, or after its first letters.
        let readings =
            (1..=LONGEST_BLOCK).map(|block| (0, block)).chain((1..=MOST_SKIPPED).map(|skipped| (skipped, 1)));
        for reading in
            readings.filter_map(|(skipped, block)| Reading::new(&word, skipped, block, is_reversed))
        {
            for images in Guess::all(&reading.word, reading.blocks.len()) {
                terms.extend(reading.terms(&images, end).into_iter().map(simplify));
            }
        }
    }
    terms.sort_by_cached_key(|nodes| term::size(nodes));
    terms.into_iter().take(most).collect()
}

/// A word whose letters are blocks of the real one.
struct Reading<'a> {
    before: &'a [u32],
    word: Vec<u8>,
    after: &'a [u32],
    blocks: Set<&'a [u32]>,
    is_reversed: bool,
}

/// The search for the lengths of the images.
struct Guess<'a> {
    word: &'a [u8],
    images: Vec<&'a [u8]>,
    /// How many letters the images may have together.
    most: usize,
    effort: usize,
    found: Set<Vec<&'a [u8]>>,
}

impl<'a> Guess<'a> {
    /// Substitutions that map a prefix of `word` to nearly all of it. An empty image is not needed.
    fn all(word: &'a [u8], letters: usize) -> Vec<Vec<&'a [u8]>> {
        let (images, effort) = (vec![&word[..0]; letters], EFFORT + 16 * word.len());
        let mut guess = Self { word, images, most: 2, effort, found: Set::default() };
        // Long images are many and rarely right, so the short ones get the effort first.
        while guess.most < MOST_IMAGE_LETTERS && guess.found.len() < MOST_FOUND {
            guess.most += guess.most.div_ceil(4);
            guess.extend(0, 0);
        }
        guess.found.into_iter().take(MOST_FOUND).collect()
    }

    /// Goes on, given that the first `read` letters map to the first `written`.
    fn extend(&mut self, read: usize, written: usize) {
        let (read, written) = follow(self.word, &self.images, read, written, &mut self.effort);
        if self.effort == 0 {
            return;
        }
        let rest = self.word.len() - written;
        // A substitution that has explained nothing but its own images is no find.
        let used: usize = self.images.iter().map(|image| image.len()).sum();
        if read > 0 && rest <= LONGEST_TAIL.min(written / 8) && written >= 2 * used {
            self.found.insert(self.images.clone());
        }
        let Some(&letter) = self.word.get(read).filter(|&&letter| self.images[letter as usize].is_empty())
        else {
            return;
        };
        // The first image must grow, or nothing does.
        for length in if read == 0 { 2 } else { 1 }..=rest.min(self.most - used) {
            self.images[letter as usize] = &self.word[written..written + length];
            self.extend(read, written);
        }
        self.images[letter as usize] = &[];
    }
}

/// Reads letters for as long as their images are what comes next. Returns where both then stand.
fn follow(
    word: &[u8],
    images: &[&[u8]],
    mut read: usize,
    mut written: usize,
    effort: &mut usize,
) -> (usize, usize) {
    while let Some(&letter) = word.get(read) {
        let image = images[letter as usize];
        *effort = effort.saturating_sub(1);
        if image.is_empty() || !word[written..].starts_with(image) {
            break;
        }
        (read, written) = (read + 1, written + image.len());
    }
    (read, written)
}

impl<'a> Reading<'a> {
    fn new(word: &'a [u32], skipped: usize, block: usize, is_reversed: bool) -> Option<Self> {
        let (before, rest) = word.split_at_checked(skipped)?;
        let (chunks, mut blocks) = (rest.chunks_exact(block), Set::default());
        let after = chunks.remainder();
        let letters = chunks.map(|chunk| Some(blocks.insert_full(chunk).0).filter(|&new| new < MOST_LETTERS));
        let word = letters.map(|letter| letter.map(|letter| letter as u8)).collect::<Option<_>>()?;
        Some(Self { before, word, after, blocks, is_reversed })
    }

    /// Undoes the substitution for as long as that pays. Returns the seed, and what follows the image at
    /// each level, the last level first.
    fn levels(&self, images: &[&[u8]]) -> (&[u8], Vec<&[u8]>) {
        let (mut word, mut tails) = (&self.word[..], Vec::new());
        loop {
            let (read, written) = follow(word, images, 0, 0, &mut 0);
            if read == 0 {
                return (word, tails);
            }
            tails.push(&word[written..]);
            word = &word[..read];
        }
    }

    fn terms(&self, images: &[&[u8]], end: u32) -> Vec<Vec<Node>> {
        let (seed, tails) = self.levels(images);
        // An image that is only a little longer than its letter takes too many levels to be worth it.
        if tails.len() > 4 * LONGEST_TAIL {
            return Vec::new();
        }
        let is_moved = |letter: usize| !images[letter].is_empty() && images[letter] != [letter as u8];
        let moved: Vec<usize> = (0..images.len()).filter(|&letter| is_moved(letter)).collect();
        let mut writer = Writer { reading: self, out: Builder::default(), moved: &moved, images };
        let mut bodies = vec![writer.continued(seed, &tails)];
        if moved.len() == 1 && tails[1..].iter().all(|tail| tail.is_empty()) {
            bodies.push(writer.direct(seed, &tails));
        }
        bodies.into_iter().map(|body| writer.finish(body, end)).collect()
    }
}

/// Builds terms in which a word is a function from what follows it.
struct Writer<'a> {
    reading: &'a Reading<'a>,
    out: Builder,
    /// The letters that the substitution changes. Each is a parameter.
    moved: &'a [usize],
    images: &'a [&'a [u8]],
}

impl Writer<'_> {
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
    fn continued(&mut self, seed: &[u8], tails: &[&[u8]]) -> Id {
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
    fn direct(&mut self, seed: &[u8], tails: &[&[u8]]) -> Id {
        let (step, value, last) = (self.out.fresh(), self.out.fresh(), self.out.fresh());
        let image = self.word(self.images[self.moved[0]], &[value]);
        let definition = self.out.lam(value, image);
        let mut grown = self.word(&[self.moved[0] as u8], &[]);
        for _ in tails {
            let head = self.out.var(step);
            grown = self.out.app(head, grown);
        }
        let parts = vec![self.word(seed, &[last]), self.word(tails[0], &[])];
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
