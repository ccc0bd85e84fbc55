//! An explanation as a table.

use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use core::fmt;
use core::ops::Range;

use super::explanation::{Explanation, Line};
use super::text::{counted, cut_middle, cut_with_count, grouped, printable, write_table};
use super::words;
use crate::place::Place;

const SHOWN_ELEMENTS: usize = 8;
const SHOWN_BITS: usize = 32;
const PATH_ROOM: usize = 56;
const WORDS_ROOM: usize = 48;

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

impl Explanation {
    #[inline]
    fn add_short_rows(&self, rows: &mut Vec<Row>) {
        // The element in which reading stopped is shown, however late it comes.
        let last_read = self.steps_to(self.error().and(self.entries.last()).and_then(|entry| entry.step));
        let is_late = |step: &usize| {
            matches!(self.steps[*step].place, Place::Element(SHOWN_ELEMENTS..)) && !last_read.contains(step)
        };
        let mut fold: Option<Fold> = None;
        for (entry, line) in self.entries.iter().zip(self.lines()) {
            let late = self.steps_to(entry.step).into_iter().find(is_late);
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
