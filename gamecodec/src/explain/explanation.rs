//! One value's questions and answers, as data and as a table.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use core::fmt;
use core::ops::Range;

use bitvec::{order::Msb0, slice::BitSlice};

use super::text::{counted, cut_middle, cut_with_count, grouped, printable, write_table};
use super::words;
use crate::bits::{Reader, Take};
use crate::codec::{Codec, take_end};
use crate::error::{Error, ErrorKind, Result};
use crate::game::Game;
use crate::place::Place;
use crate::player::leaf::Label;
use crate::player::tracer::{self, Leaf, Listener};

/// A few damaged bytes can claim millions of elements that take no bits. Only so many get a line.
const MOST_FREE_LINES: usize = 10_000;

const SHOWN_ELEMENTS: usize = 8;
const SHOWN_BITS: usize = 32;
const PATH_ROOM: usize = 56;
const WORDS_ROOM: usize = 48;

/// Each question that a value answers, in the order of its code. [`explain()`](super::explain()) and
/// [`explain_bytes`](super::explain_bytes) make one.
///
/// `{}` prints a table in which long answers, codes and lists are cut short. `{:#}` prints all of it.
///
/// The element in which reading stopped is always shown. The members of a set of integers appear in the order in
/// which they are coded, which is not ascending.
pub struct Explanation {
    steps: Vec<PathStep>,
    entries: Vec<Entry>,
    code: Vec<u8>,
    error: Option<Error>,
}

/// The last step of a path. Lines share their paths, which may be hundreds of steps long.
struct PathStep {
    parent: Option<usize>,
    place: Place,
}

struct Entry {
    step: Option<usize>,
    question: String,
    answer: Option<String>,
    bits: Range<u64>,
}

impl<G> Codec<G> {
    /// As [`explain()`](super::explain()).
    pub fn explain<T>(&self, value: &T) -> Result<Explanation>
    where
        G: Game<T>,
    {
        let (code, mut notes) = (self.to_vec(value)?, LineRecorder::default());
        tracer::encode(self.limits, &mut notes, |sink| self.game.encode(value, sink))?;
        Ok(Explanation { steps: notes.steps, entries: notes.entries, code, error: None })
    }

    /// As [`explain_bytes`](super::explain_bytes).
    pub fn explain_bytes<T>(&self, bytes: &[u8]) -> Explanation
    where
        G: Game<T>,
    {
        let (mut spare, mut notes) = ([0; 8], LineRecorder::default());
        let (outcome, mut rest) =
            tracer::decode(Reader::new(bytes, &mut spare), self.limits, &mut notes, |source| {
                self.game.decode(source)
            });
        let (stop, error) = (rest.position(), outcome.and_then(|_| take_end(&mut rest)).err());
        if let Some((question, start)) = notes.open.take() {
            // An answer that is cut short has all the bits that are left, whether or not they were taken.
            let is_cut_short = error.as_ref().is_some_and(|error| error.kind() == ErrorKind::Truncated);
            notes.add(question, None, start..if is_cut_short { 8 * bytes.len() as u64 } else { stop });
        }
        Explanation { steps: notes.steps, entries: notes.entries, code: bytes.to_vec(), error }
    }
}

impl Explanation {
    /// One line for each question. Each one's bits start where those of the one before end.
    ///
    /// Of the questions that take no bits, only the first 10,000 have a line.
    #[inline]
    pub fn lines(&self) -> impl ExactSizeIterator<Item = Line<'_>> + DoubleEndedIterator + Clone {
        self.entries.iter().map(|entry| Line { explanation: self, entry })
    }

    /// How many bits the lines have. Unless there is an [`error`](Self::error), it is the value's
    /// [`bit_len`](crate::bit_len).
    #[inline]
    pub fn total_bits(&self) -> u64 {
        self.entries.last().map_or(0, |entry| entry.bits.end)
    }

    /// Why [`from_slice`](crate::from_slice) refuses the bytes, if it does.
    #[inline]
    pub fn error(&self) -> Option<&Error> {
        self.error.as_ref()
    }

    /// The positions in `steps` of the path that ends with `step`, from its start.
    #[inline]
    fn steps_to(&self, step: Option<usize>) -> Vec<usize> {
        let mut steps: Vec<usize> = core::iter::successors(step, |&step| self.steps[step].parent).collect();
        steps.reverse();
        steps
    }

    #[inline]
    fn path_to(&self, step: Option<usize>) -> String {
        words::path(&self.steps_to(step).into_iter().map(|step| self.steps[step].place).collect::<Vec<_>>())
    }

    #[inline]
    fn add_short_rows(&self, rows: &mut Vec<Row>) {
        // The element in which reading stopped is shown, however late it comes.
        let last_read = self.steps_to(self.error().and(self.entries.last()).and_then(|entry| entry.step));
        // A delta or a list of runs has lines for only some elements, so an index does not tell which are the first.
        let mut shown = BTreeMap::<Option<usize>, Vec<usize>>::new();
        let mut is_late = |step: &usize| {
            let PathStep { parent, place: Place::Element(index) } = self.steps[*step] else { return false };
            let shown = shown.entry(parent).or_default();
            if shown.len() < SHOWN_ELEMENTS && !shown.contains(&index) {
                shown.push(index);
            }
            !shown.contains(&index) && !last_read.contains(step)
        };
        let mut fold: Option<Fold> = None;
        for (entry, line) in self.entries.iter().zip(self.lines()) {
            let late = self.steps_to(entry.step).into_iter().find(&mut is_late);
            let ended = fold.take_if(|fold| late.is_none_or(|late| self.steps[late].parent != fold.list));
            rows.extend(ended.map(|fold| self.folded_row(&fold)));
            let Some(element) = late else {
                rows.push(short_row(line));
                continue;
            };
            let (list, bits) = (self.steps[element].parent, entry.bits.clone());
            let fold = fold.get_or_insert(Fold { list, last_element: element, elements: 1, bits });
            fold.elements += u64::from(fold.last_element != element);
            (fold.last_element, fold.bits.end) = (element, entry.bits.end);
        }
        rows.extend(fold.map(|fold| self.folded_row(&fold)));
    }

    #[inline]
    fn folded_row(&self, fold: &Fold) -> Row {
        [
            cut_middle(&format!("{}[…]", self.path_to(fold.list)), PATH_ROOM),
            counted(fold.elements, "more element"),
            String::new(),
            String::new(),
            grouped((fold.bits.end - fold.bits.start) as f64),
            grouped(fold.bits.start as f64),
        ]
    }
}

impl fmt::Debug for Explanation {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<Line<'_>> = self.lines().collect();
        f.debug_struct("Explanation").field("lines", &lines).field("error", &self.error).finish()
    }
}

/// One question of an [`Explanation`]. Control characters in its text are spelled as Rust escapes.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    explanation: &'a Explanation,
    entry: &'a Entry,
}

impl<'a> Line<'a> {
    /// The field that it is about, such as `Team.players[3].health`. Empty for the value as a whole.
    #[inline]
    pub fn path(&self) -> String {
        self.explanation.path_to(self.entry.step)
    }

    /// The question in plain words.
    #[inline]
    pub fn question(&self) -> &'a str {
        &self.entry.question
    }

    /// The answer, with any string in quotes. `None` if the error came before it was complete.
    #[inline]
    pub fn answer(&self) -> Option<&'a str> {
        self.entry.answer.as_deref()
    }

    /// The bits that spell the answer.
    #[inline]
    pub fn bits(&self) -> &'a BitSlice<u8, Msb0> {
        let Range { start, end } = self.entry.bits;
        let bytes = self.explanation.code.get((start / 8) as usize..end.div_ceil(8) as usize);
        let bits = BitSlice::try_from_slice(bytes.unwrap_or_default()).unwrap_or_default();
        bits.get((start % 8) as usize..(start % 8 + end - start) as usize).unwrap_or_default()
    }

    /// How many bits of the code come before them.
    #[inline]
    pub fn offset(&self) -> u64 {
        self.entry.bits.start
    }
}

impl fmt::Debug for Line<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Line")
            .field("path", &self.path())
            .field("question", &self.question())
            .field("answer", &self.answer())
            .field("bits", &self.entry.bits)
            .finish()
    }
}

/// Writes down each leaf.
#[derive(Default)]
struct LineRecorder {
    steps: Vec<PathStep>,
    entries: Vec<Entry>,
    /// The places that have been entered, each with its position in `steps` once a line needs it.
    entered: Vec<(Place, Option<usize>)>,
    /// The question that is being answered, and its offset.
    open: Option<(String, u64)>,
    free_lines: usize,
}

impl LineRecorder {
    #[inline]
    fn add(&mut self, question: String, answer: Option<String>, bits: Range<u64>) {
        let mut parent = None;
        for (place, step) in &mut self.entered {
            if step.is_none() {
                *step = Some(self.steps.len());
                self.steps.push(PathStep { parent, place: *place });
            }
            parent = *step;
        }
        self.entries.push(Entry { step: parent, question, answer, bits });
    }
}

impl Listener for LineRecorder {
    #[inline]
    fn enter(&mut self, place: Place) {
        self.entered.push((place, None));
    }

    #[inline]
    fn leave(&mut self) {
        self.entered.pop();
    }

    #[inline]
    fn open(&mut self, label: &Label<'_>, offset: u64) {
        self.open = Some((words::question(label, self.entered.last().map(|&(place, _)| place)), offset));
    }

    #[inline]
    fn close(&mut self, leaf: &Leaf<'_>) {
        let Some((question, _)) = self.open.take() else { return };
        self.free_lines += usize::from(leaf.bits.is_empty());
        if !leaf.bits.is_empty() || self.free_lines <= MOST_FREE_LINES {
            self.add(question, Some(words::answer(leaf)), leaf.bits.clone());
        }
    }
}

type Row = [String; 6];

/// Neighbouring lines about the later elements of one list, which share a row.
struct Fold {
    list: Option<usize>,
    last_element: usize,
    elements: u64,
    bits: Range<u64>,
}

impl fmt::Display for Explanation {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = vec![["field", "question", "answer", "code", "bits", "offset"].map(String::from)];
        if f.alternate() {
            rows.extend(self.lines().map(|line| row(line, usize::MAX)));
        } else {
            self.add_short_rows(&mut rows);
        }
        let total = grouped(self.total_bits() as f64);
        let label = if self.error().is_some() { "read" } else { "total" };
        rows.push([label, "", "", "", &total, ""].map(String::from));
        write_table(f, 4, &rows)?;
        self.error().map_or(Ok(()), |error| write!(f, "\nerror: {}", printable(&error.to_string())))
    }
}

#[inline]
fn short_row(line: Line<'_>) -> Row {
    let is_long = line.bits().len() > SHOWN_BITS;
    let [path, question, answer, code, bits, offset] = row(line, SHOWN_BITS - usize::from(is_long));
    let code = if is_long { code + "…" } else { code };
    let [question, answer] = [question, answer].map(|words| cut_with_count(&words, WORDS_ROOM));
    [cut_middle(&path, PATH_ROOM), question, answer, code, bits, offset]
}

#[inline]
fn row(line: Line<'_>, most_bits: usize) -> Row {
    [
        words::or_whole(&line.path()).into(),
        line.question().into(),
        line.answer().unwrap_or("(stops here)").into(),
        line.bits().iter().take(most_bits).map(|bit| if *bit { '1' } else { '0' }).collect(),
        grouped(line.bits().len() as f64),
        grouped(line.offset() as f64),
    ]
}
