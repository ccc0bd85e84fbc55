//! Writes how one tape differs from another. [`patch`](super::patch) reads it.

use alloc::vec::Vec;

use super::align::{self, Edit, Element};
use super::cursor::{Cursor, Tape};
use super::estimate::SHORT;
use super::fresh::Fresh;
use super::leaf::{self, GAMMA};
use super::token::step;
use crate::bits::codes::Code;
use crate::bits::{BitBuffer, Counter, Put};

/// What a delta turned out to be.
pub(super) enum Delta {
    Same,
    /// The value's root, as a changed place.
    Changed(BitBuffer),
    /// That would be no shorter than the whole value.
    Whole,
}

impl Delta {
    /// `whole_bits` is the length of `new` as a fresh place, if that is known. `None` if `new` lacks a code.
    #[inline]
    pub(super) fn new(old: &Tape<'_>, new: &Tape<'_>, fresh: Fresh, whole_bits: Option<u64>) -> Option<Self> {
        let mut differ = Differ { out: BitBuffer::default(), fresh, is_complete: true, elements: Vec::new() };
        if !differ.changed(&mut old.start(), &mut new.start()) {
            return Some(Self::Same);
        }
        let whole_bits = whole_bits.unwrap_or_else(|| {
            let mut counter = Counter::default();
            fresh.put(&mut counter, new.raw_start(), 1, differ.out.len());
            counter.position()
        });
        differ
            .is_complete
            .then(|| if whole_bits <= differ.out.len() { Self::Whole } else { Self::Changed(differ.out) })
    }

    /// With the bits that say which it is.
    #[inline]
    pub(super) fn to_bytes(&self, new: &Tape<'_>, fresh: Fresh) -> Vec<u8> {
        let mut out = BitBuffer::default();
        match self {
            Self::Same => out.put(0, 1),
            Self::Changed(changes) => {
                out.put(0b10, 2);
                changes.put_to(&mut out);
            }
            Self::Whole => {
                out.put(0b11, 2);
                fresh.put(&mut out, new.raw_start(), 1, u64::MAX);
            }
        }
        out.to_bytes()
    }
}

struct Differ<'a> {
    out: BitBuffer,
    fresh: Fresh,
    is_complete: bool,
    /// Spare room for the elements of lists.
    elements: Vec<Vec<Element<'a>>>,
}

impl<'a> Differ<'a> {
    /// Writes the place that `new` has entered as a changed one, and leaves both. Returns whether it differs.
    #[inline]
    fn changed(&mut self, old: &mut Cursor<'a>, new: &mut Cursor<'a>) -> bool {
        old.tape.deeper(|| self.parts(old, new))
    }

    #[inline]
    fn parts(&mut self, old: &mut Cursor<'a>, new: &mut Cursor<'a>) -> bool {
        let (mut differs, mut follows_length, mut is_short) = (false, false, false);
        while !new.is_at_end() {
            if new.step() == step::RAW {
                new.put_raw(&mut self.out);
                if !old.pass_if_same(new) {
                    differs = true;
                    new.advance();
                }
                continue;
            }
            let is_element = new.is_element();
            if old.step() != new.step() {
                differs |= !is_element && old.pass_elements(usize::MAX, drop) > 0;
                differs |= old.pass_raw();
            }
            if is_element && !is_short && (follows_length || { *old }.pass_elements(SHORT + 1, drop) > SHORT)
            {
                differs |= self.list(old, new);
                continue;
            }
            (follows_length, is_short) = (new.step() == step::LENGTH, is_element);
            differs |= if new.is_place() { self.place(old, new) } else { self.leaf(old, new) };
        }
        differs |= !old.is_at_end();
        old.leave();
        new.leave();
        differs
    }

    #[inline(always)]
    fn place(&mut self, old: &mut Cursor<'a>, new: &mut Cursor<'a>) -> bool {
        if old.kind() != new.kind() {
            self.fresh(*new);
            new.pass();
            return true;
        }
        let (mut old_place, mut new_place) = (*old, *new);
        old.enter();
        new.enter();
        // Most places are one leaf on both sides, which needs no call.
        if matches!(old.step(), step::BIT..step::RAW) && old.step() == new.step() {
            let (mut old_end, mut new_end) = (*old, *new);
            old_end.advance();
            new_end.advance();
            if old_end.step() == step::LEAVE && new_end.step() == step::LEAVE {
                let differs = self.leaf_beside(old, new);
                (*old, *new) = (old_end, new_end);
                old.advance();
                new.advance();
                return differs;
            }
        }
        let (start, has_flag) = (self.out.len(), !old.speaks_for_itself());
        if has_flag && !old_place.is_framed() && old_place.pass_if_same_tokens(&mut new_place) {
            self.out.put(0, 1);
            (*old, *new) = (old_place, new_place);
            return false;
        }
        self.out.put(has_flag.into(), has_flag.into());
        let differs = self.changed(old, new);
        if has_flag && !differs {
            self.out.truncate(start);
            self.out.put(0, 1);
        }
        differs
    }

    #[inline]
    fn fresh(&mut self, new: Cursor<'a>) {
        self.is_complete &= self.fresh.put(&mut self.out, new, 0, u64::MAX);
    }

    #[inline]
    fn leaf(&mut self, old: &mut Cursor<'a>, new: &mut Cursor<'a>) -> bool {
        let mut differs = true;
        if old.step() == new.step() {
            differs = self.leaf_beside(old, new);
            old.advance();
        } else if new.step() == step::TEXT {
            self.out.put_text(new.text());
        } else {
            new.leaf().put(&mut self.out, None, new.index());
        }
        new.advance();
        differs
    }

    #[inline(always)]
    fn leaf_beside(&mut self, old: &Cursor<'a>, new: &Cursor<'a>) -> bool {
        if new.step() == step::TEXT {
            let differs = old.payload() != new.payload();
            self.out.put(differs.into(), 1);
            if differs {
                leaf::put_changed_text(&mut self.out, old.text(), new.text());
            }
            return differs;
        }
        let index = new.index();
        let before = if old.shares_token(new) {
            Some(old.index())
        } else {
            new.leaf().convert(&old.leaf(), old.index())
        };
        let differs = before != Some(index);
        // A leaf with one answer has no payload.
        self.out.put(
            (differs && before.is_some()).into(),
            (before.is_some() && new.payload_end() > new.at()).into(),
        );
        if differs {
            new.leaf().put(&mut self.out, before, index);
        }
        differs
    }

    /// Writes all the elements that `new` is at, and passes those of both. Returns whether they differ.
    #[inline(never)]
    fn list(&mut self, old: &mut Cursor<'a>, new: &mut Cursor<'a>) -> bool {
        let (mut old_rest, mut new_rest, mut count) = (*old, *new, 0_u64);
        while new_rest.is_element() && old_rest.pass_if_same(&mut new_rest) {
            count += 1;
        }
        let is_over = |mut rest: Cursor<'_>| rest.pass_elements(1, drop) == 0;
        if is_over(old_rest) && is_over(new_rest) {
            GAMMA.put(&mut self.out, count, count);
            (*old, *new) = (old_rest, new_rest);
            return false;
        }
        let mut elements = self.elements.pop().unwrap_or_default();
        let count = old.pass_elements(usize::MAX, |element| elements.push(Element::new(element)));
        // Raw bits may lie between the elements. Each run of them is kept with the count of elements before it.
        let (mut raw, mut made) = (Vec::new(), 0);
        loop {
            while new.is_element() {
                elements.push(Element::new(*new));
                new.pass();
                made += 1;
            }
            if is_over(*new) {
                break;
            }
            raw.push((made, *new));
            new.advance();
        }
        let (from, to) = elements.split_at(count);
        let differs = raw.is_empty() || !is_same_with_raw(from, to);
        let edits = match from {
            [] => Vec::new(),
            _ if !differs => [Edit::Keep(count)].into(),
            // The receiver's copy of the base may be in another order.
            [first, _, ..] if first.cursor.step() == step::UNORDERED => [Edit::Drop(count)].into(),
            _ => align::edits(from, to),
        };
        self.edits(&edits, from, to, &raw);
        elements.clear();
        self.elements.push(elements);
        differs
    }

    #[inline]
    fn edits(
        &mut self,
        edits: &[Edit],
        old: &[Element<'a>],
        new: &[Element<'a>],
        raw: &[(usize, Cursor<'a>)],
    ) {
        let (mut used, mut made, mut is_keep_due, mut raw) = (0, 0, true, raw.iter().peekable());
        let mut put_raw = |out: &mut BitBuffer, made: usize| {
            while let Some((_, bits)) = raw.next_if(|(before, _)| *before <= made) {
                bits.put_raw(out);
            }
        };
        for &edit in edits {
            let left = (old.len() - used) as u64;
            if left == 0 || made == new.len() {
                break;
            }
            if is_keep_due {
                GAMMA.put(&mut self.out, if let Edit::Keep(count) = edit { count as u64 } else { 0 }, left);
            }
            is_keep_due = !matches!(edit, Edit::Keep(_));
            match edit {
                Edit::Keep(count) => (used, made) = (used + count, made + count),
                Edit::Change => {
                    self.out.put(0, 1);
                    let (mut from, mut to) = (old[used].cursor, new[made].cursor);
                    from.enter();
                    to.enter();
                    self.changed(&mut from, &mut to);
                    (used, made) = (used + 1, made + 1);
                }
                Edit::Insert(count) => {
                    self.out.put(0b10, 2);
                    GAMMA.put(&mut self.out, count as u64 - 1, u64::MAX);
                    for element in &new[made..made + count] {
                        self.fresh(element.cursor);
                        made += 1;
                        put_raw(&mut self.out, made);
                    }
                }
                Edit::Drop(count) => {
                    self.out.put(0b11, 2);
                    GAMMA.put(&mut self.out, count as u64 - 1, left - 1);
                    used += count;
                }
            }
            put_raw(&mut self.out, made);
        }
        for (element, made) in new[made..].iter().zip(made + 1..) {
            self.fresh(element.cursor);
            put_raw(&mut self.out, made);
        }
    }
}

/// Whether two lists are equal, with the raw bits between their elements.
#[cold]
#[inline]
fn is_same_with_raw(old: &[Element<'_>], new: &[Element<'_>]) -> bool {
    let Some((first, last)) = old.first().zip(new.last()).filter(|_| old.len() == new.len()) else {
        return false;
    };
    let (mut old, mut new) = (first.cursor, new[0].cursor);
    while new.at() <= last.cursor.at() && !new.is_at_end() {
        if !old.pass_if_same(&mut new) {
            return false;
        }
    }
    true
}
