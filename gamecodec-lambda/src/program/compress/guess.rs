//! Guesses the substitution that made a word.
//!
//! Such a word holds its own earlier stage, whose image it starts with. Given where that stage lies,
//! the images of its letters are consecutive pieces of the word, and only their lengths are unknown.

use crate::program::{Map, Set};

/// What each letter becomes.
pub(super) type Images<'a> = [&'a [u8]];

const MOST_IMAGE_LETTERS: usize = 128;
const MOST_GUESSES: usize = 8;

/// The letters compared for one place of the earlier stage, beyond a few passes over the word.
const EFFORT: usize = 1 << 16;

/// The places that are tried, and the letters by which two of them must differ.
const MOST_PLACES: usize = 1024;
const PLACE_WIDTH: usize = 32;
const MOST_MOVED: usize = 3;

/// Each letter as a word, for those that stay as they are.
const LETTERS: [u8; 256] = {
    let (mut letters, mut letter) = ([0; 256], 0);
    while letter < 256 {
        letters[letter] = letter as u8;
        letter += 1;
    }
    letters
};

/// The substitutions that explain most of `word`. The earlier stage is a prefix, or if `may_move`, anywhere.
pub(super) fn substitutions(word: &[u8], letters: usize, may_move: bool) -> Vec<Vec<&[u8]>> {
    let mut guess = ImageSearch {
        word,
        images: vec![&[]; letters],
        room: 0,
        movable: letters,
        effort: 0,
        found: Map::default(),
    };
    guess.deepen(&[0], EFFORT + 16 * word.len());
    if may_move && !guess.is_complete() {
        let mut seen = Set::default();
        let places = word.windows(PLACE_WIDTH).enumerate().filter(|&(_, start)| seen.insert(start));
        let places: Vec<usize> = places.map(|(place, _)| place).skip(1).take(MOST_PLACES).collect();
        // So many places can only be tried if most letters stay as they are.
        for movable in 1..=MOST_MOVED {
            guess.movable = movable;
            guess.deepen(&places, 32 * EFFORT + 16 * word.len());
        }
    }
    guess.found.sort_by_cached_key(|_, &written| std::cmp::Reverse(written));
    let completed = |mut images: Vec<_>| {
        let unknown =
            images.iter_mut().zip(LETTERS.chunks(1)).filter(|(image, _): &(&mut &[u8], _)| image.is_empty());
        unknown.for_each(|(image, letter)| *image = letter);
        images
    };
    guess.found.into_keys().take(MOST_GUESSES).map(completed).collect()
}

struct ImageSearch<'a> {
    word: &'a [u8],
    /// An empty one is not known yet.
    images: Vec<&'a [u8]>,
    /// How many more letters the images may have, and how many more letters may change.
    room: usize,
    movable: usize,
    effort: usize,
    /// Each with how much of the word it explains.
    found: Map<Vec<&'a [u8]>, usize>,
}

impl ImageSearch<'_> {
    fn is_complete(&self) -> bool {
        self.found.values().any(|&written| written == self.word.len())
    }

    /// Long images are many and rarely right, so the short ones get the effort first.
    fn deepen(&mut self, places: &[usize], effort: usize) {
        (self.room, self.effort) = (2, effort);
        while self.room < MOST_IMAGE_LETTERS && !self.is_complete() {
            self.room += self.room.div_ceil(4);
            places.iter().for_each(|&place| self.extend(place, place, 0));
        }
    }

    /// Goes on, given that the letters from `place` to `read` map to the first `written`.
    fn extend(&mut self, place: usize, read: usize, written: usize) {
        if self.effort == 0 {
            return;
        }
        let (further, written) = follow(&self.word[read..], &self.word[written..], &self.images, written);
        let read = read + further;
        self.effort = self.effort.saturating_sub(1 + further);
        // It must grow the word, and explain much more than its own images.
        if written >= self.word.len() / 8
            && written > (read - place) * 9 / 8
            && written >= 3 * self.images.iter().map(|image| image.len()).sum::<usize>()
        {
            self.found.insert(self.images.clone(), written);
        }
        let Some(letter) = self.word.get(read).map(|&letter| usize::from(letter)) else { return };
        if self.images[letter].is_empty() {
            // If a prefix starts with a letter that stays, nothing ever grows.
            for length in if read == 0 { 2 } else { 1 }..=self.room.min(self.word.len() - written) {
                self.images[letter] = &self.word[written..written + length];
                let moved = usize::from(self.images[letter] != [letter as u8]);
                if moved > self.movable {
                    break;
                }
                (self.room, self.movable) = (self.room - length, self.movable - moved);
                self.extend(place, read, written);
                (self.room, self.movable) = (self.room + length, self.movable + moved);
            }
            self.images[letter] = &[];
        }
    }
}

/// Reads `source` for as long as its images are what comes next in `target`. Returns the letters read,
/// and `written` plus the letters that they came to.
fn follow(source: &[u8], mut target: &[u8], images: &Images<'_>, written: usize) -> (usize, usize) {
    let end = written + target.len();
    let matched = source.iter().map(|&letter| images[usize::from(letter)]).map_while(|image| {
        target = target.strip_prefix(image).filter(|_| !image.is_empty())?;
        Some(())
    });
    (matched.count(), end - target.len())
}

/// The longest prefix of `word` whose image is a prefix too, and the length of that image.
pub(super) fn own_prefix(word: &[u8], images: &Images<'_>) -> (Vec<u8>, usize) {
    let (read, written) = follow(word, word, images, 0);
    (word[..read].to_vec(), written)
}

/// The shortest word whose image is the longest prefix of `word`, and the length of that image.
pub(super) fn preimage(word: &[u8], images: &Images<'_>) -> (Vec<u8>, usize) {
    // For each prefix that is an image: the length and the last letter of its shortest source.
    let mut sources: Vec<Option<(u32, u8)>> = vec![Some((0, 0))];
    for at in 0.. {
        let Some(&source) = sources.get(at) else { break };
        let Some((length, _)) = source else { continue };
        for (letter, image) in (0..).zip(images).filter(|(_, image)| word[at..].starts_with(image)) {
            sources.resize(sources.len().max(at + image.len() + 1), None);
            let (known, new) = (&mut sources[at + image.len()], (length + 1, letter));
            *known = Some(known.map_or(new, |old| old.min(new)));
        }
    }
    let (mut source, mut at) = (Vec::new(), sources.len() - 1);
    while let Some((1.., letter)) = sources[at] {
        source.push(letter);
        at -= images[usize::from(letter)].len();
    }
    source.reverse();
    (source, sources.len() - 1)
}
