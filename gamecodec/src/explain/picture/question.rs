//! The yes/no question that one bit answers. It is found by asking the decoder where a 1 can lead.

use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};

use bitvec::{order::Msb0, vec::BitVec};

use crate::bits::Reader;
use crate::error::Result;
use crate::explain::text::cut_middle;
use crate::explain::words::{self, either};
use crate::limits::Limits;
use crate::place::Place;
use crate::player::domain::{Domain, Number, Numbering};
use crate::player::leaf::{Answer, Label, Question};
use crate::player::tracer::{Leaf, Listener};

const MOST_LISTED: usize = 4;
/// Enough to end any codeword of the codes in [`ORDERED`].
const FILLER: usize = 260;
/// The codes in which what follows a 1 is a run of indices, from all zeros to all ones.
const ORDERED: [&str; 8] =
    ["uniform", "fixed", "magnitude", "exp-golomb", "delta", "unary", "golomb", "rice"];
const PATH_ROOM: usize = 32;
/// What a probe that looks past its leaf may allocate. Made-up bits soon claim a huge length.
const SCOUTING_MEMORY: u64 = 4096;

/// The question after `prefix`, where `probe` ran out of bits.
#[inline]
pub(super) fn at(prober: &Prober<'_>, prefix: &[bool], probe: &Probe) -> String {
    let (position, yes) = (prefix.len(), [prefix, &[true]].concat());
    let path = cut_middle(&words::path(&probe.watch.places), PATH_ROOM);
    let question = match (numbers(prober, &yes).or_else(|| few_answers(prober, &yes)), &probe.watch.open) {
        (Some(answers), Some((question, _))) if answers == ["yes"] => question.clone(),
        (Some(answers), _) => format!("is it {}?", either(&answers)),
        (None, Some((question, offset))) => format!("{question} (bit {})", position as u64 - offset + 1),
        (None, None) => "is the next bit 1?".into(),
    };
    if path.is_empty() { question } else { format!("{path}: {question}") }
}

/// Every answer to the leaf that the last bit of `yes` is in, if there are only a few.
#[inline]
fn few_answers(prober: &Prober<'_>, yes: &[bool]) -> Option<Vec<String>> {
    let (mut answers, mut pending) = (Vec::new(), vec![yes.to_vec()]);
    while let Some(bits) = pending.pop() {
        match prober.leaf(&bits, yes.len() - 1) {
            Some(found) => answers.push(Some(found.answer).filter(|answer| !answer.is_empty())?),
            None => pending.extend([true, false].map(|bit| [&bits[..], &[bit]].concat())),
        }
        if answers.len() + pending.len() > MOST_LISTED {
            return None;
        }
    }
    Some(answers)
}

/// The same as ranges, if the leaf is an integer.
#[inline]
fn numbers(prober: &Prober<'_>, yes: &[bool]) -> Option<Vec<String>> {
    let end = |filler: bool| prober.leaf(&[yes, &[filler; FILLER]].concat(), yes.len() - 1);
    let (first, last) = (end(false)?, end(true)?);
    let Question::Integer(domain, code) = first.question? else { return None };
    let spell = |(least, greatest): (Number, Number)| match least == greatest {
        true => least.to_string(),
        false => format!("in {least}..={greatest}"),
    };
    let (first, last) = first.index.zip(last.index).filter(|_| ORDERED.contains(&code.family))?;
    Some(ranges(domain, first, last).into_iter().map(spell).collect())
}

/// The numbers with the indices `first..=last`. A signed type may give a negative range and another.
#[inline]
fn ranges(domain: Domain, first: u128, last: u128) -> Vec<(Number, Number)> {
    if domain.numbering() == Numbering::Ascending {
        return vec![(domain.number_at(first), domain.number_at(last))];
    }
    // Each sign's extremes are at an end of the run, or next to one, or where two's complement wraps.
    let ends = [first, first.saturating_add(1), last.saturating_sub(1), last];
    let wraps = [domain.min(), domain.max()].into_iter().filter_map(|number| domain.index_of(number));
    let inside = ends.into_iter().chain(wraps).filter(|index| (first..=last).contains(index));
    let numbers: Vec<Number> = inside.map(|index| domain.number_at(index)).collect();
    let of_sign = |is_negative: bool| {
        let alike = numbers.iter().copied().filter(|number| number.is_negative() == is_negative);
        alike.clone().min().zip(alike.max())
    };
    [true, false].into_iter().filter_map(of_sign).collect()
}

/// What the decoder made of some bits.
pub(super) struct Probe {
    /// The value, as `Debug` shows it.
    pub(super) outcome: Result<String>,
    watch: LeafWatcher,
}

/// Follows the decoder until the leaf that has the bit at `position` is complete.
#[derive(Default)]
pub(super) struct LeafWatcher {
    position: u64,
    places: Vec<Place>,
    /// The question that is open, and its offset.
    open: Option<(String, u64)>,
    found: Option<FoundLeaf>,
}

struct FoundLeaf {
    question: Option<Question>,
    index: Option<u128>,
    answer: String,
}

impl Listener for LeafWatcher {
    #[inline]
    fn enter(&mut self, place: Place) {
        self.places.push(place);
    }

    #[inline]
    fn leave(&mut self) {
        self.places.pop();
    }

    #[inline]
    fn open(&mut self, label: &Label<'_>, offset: u64) {
        self.open = Some((words::question(label, self.places.last().copied()), offset));
    }

    #[inline]
    fn close(&mut self, leaf: &Leaf<'_>) {
        self.open = None;
        if leaf.bits.contains(&self.position) {
            let index = if let Answer::Index(index) = leaf.answer { Some(index) } else { None };
            self.found = Some(FoundLeaf { question: leaf.question, index, answer: words::answer(leaf) });
        }
    }
}

/// Probes one game, whatever its type.
pub(super) struct Prober<'a> {
    pub(super) limits: Limits,
    pub(super) run: &'a dyn Fn(Reader<'_>, Limits, &mut LeafWatcher) -> Result<String>,
}

impl Prober<'_> {
    /// Decodes `prefix`, as far as it goes.
    #[inline]
    pub(super) fn at(&self, prefix: &[bool]) -> Probe {
        self.decode(prefix, prefix.len(), self.limits)
    }

    /// The leaf that has the bit at `position`, if `bits` complete it.
    #[inline]
    fn leaf(&self, bits: &[bool], position: usize) -> Option<FoundLeaf> {
        let memory = self.limits.memory().min(SCOUTING_MEMORY);
        self.decode(bits, position, self.limits.with_memory(memory).with_memory_per_byte(0)).watch.found
    }

    #[inline]
    fn decode(&self, bits: &[bool], position: usize, limits: Limits) -> Probe {
        let (packed, mut spare): (BitVec<u8, Msb0>, _) = (bits.iter().collect(), [0; 8]);
        let input = Reader::new(packed.as_raw_slice(), &mut spare).over(0..bits.len() as u64);
        let mut watch = LeafWatcher { position: position as u64, ..LeafWatcher::default() };
        Probe { outcome: (self.run)(input, limits, &mut watch), watch }
    }
}
