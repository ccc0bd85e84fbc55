//! Writes how one tape differs from another. [`patch`](super::patch) reads it.

use alloc::vec::Vec;
use core::ops::Range;

use super::compare::Lockstep;
use super::cursor::Cursor;
use super::estimate::SHORT;
use super::fresh::Fresh;
use super::leaf::{self, Leaf};
use super::tape::Tape;
use super::token::step;
use crate::bits::{BitBuffer, Counter, Put, STEP, Word};

/// What a delta turned out to be.
pub(super) enum Delta {
    Same,
    /// The value's root, as a changed place, and whether some place in it is fresh.
    Changed(BitBuffer, bool),
    /// That would be no shorter than the whole value.
    Whole,
}

impl Delta {
    /// `whole_bits` is the length of `new` as a fresh place, if that is known. `None` if `new` lacks a code.
    #[inline]
    pub(super) fn new(old: &Tape<'_>, new: &Tape<'_>, fresh: Fresh, whole_bits: Option<u64>) -> Option<Self> {
        let mut differ: Differ =
            Differ { out: BitBuffer::default(), fresh, is_complete: true, fresh_bits: None };
        if !differ.changed(&mut old.start(), &mut new.start()) {
            return Some(Self::Same);
        }
        let whole_bits = whole_bits.unwrap_or_else(|| {
            let mut counter = Counter::default();
            if fresh.put_whole(&mut counter, new, differ.out.len()) { counter.position() } else { u64::MAX }
        });
        differ.is_complete.then(|| {
            if whole_bits <= differ.out.len() {
                Self::Whole
            } else {
                Self::Changed(differ.out, differ.fresh_bits.is_some())
            }
        })
    }

    /// With the bits that say which it is.
    #[inline]
    pub(super) fn to_bytes(&self, new: &Tape<'_>, fresh: Fresh) -> Vec<u8> {
        let mut out = BitBuffer::default();
        match self {
            Self::Same => out.put(0, 1),
            Self::Changed(changes, _) => {
                out.put(0b10, 2);
                changes.put_to(&mut out);
            }
            Self::Whole => {
                out.put(0b11, 2);
                fresh.put_whole(&mut out, new, u64::MAX);
            }
        }
        out.to_bytes()
    }
}

/// It is generic only so that its methods are not compiled in a program without deltas.
pub(super) struct Differ<const GENERIC: bool = true> {
    pub(super) out: BitBuffer,
    pub(super) fresh: Fresh,
    is_complete: bool,
    /// The length of all the fresh places, once there is one.
    pub(super) fresh_bits: Option<u64>,
}

impl<const GENERIC: bool> Differ<GENERIC> {
    /// Writes the place that `new` has entered as a changed one, and leaves both. Returns whether it differs.
    #[inline]
    pub(super) fn changed<'a>(&mut self, old: &mut Cursor<'a>, new: &mut Cursor<'a>) -> bool {
        old.tape.deeper(|| self.parts(old, new))
    }

    #[inline]
    fn parts<'a>(&mut self, old: &mut Cursor<'a>, new: &mut Cursor<'a>) -> bool {
        let (mut differs, mut length, mut is_short) = (false, None::<Cursor<'_>>, false);
        let mut is_after_plain = false;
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
                differs |= !is_element && old.pass_elements(usize::MAX) > 0;
                differs |= old.pass_raw();
            }
            if is_element && !is_short && (length.is_some() || old.count_elements(SHORT + 1) > SHORT) {
                // The length is only a hint of how many elements there are.
                let count = length
                    .filter(|length| length.steps >> 8 == step::INTEGER.into())
                    .map(|length| length.index());
                let count = count.unwrap_or(0).min(new.tape.bytes.len() as u128) as usize;
                differs |= self.list(old, new, count + count / 8 + 4);
                continue;
            }
            (length, is_short) = ((new.step() == step::LENGTH).then_some(*new), is_element);
            let plain = if is_after_plain { None } else { self.plain_places(old, new) };
            is_after_plain = plain.is_some();
            differs |= match plain {
                Some(differs) => differs,
                None if new.is_place() => self.place(old, new),
                None => self.leaf(old, new),
            };
        }
        differs |= !old.is_at_end();
        old.leave();
        new.leave();
        differs
    }

    /// Writes fields, or the elements of a short array, for as long as each is plain or holds only plain places. That
    /// is most of them. Returns whether they differ, or `None` if it wrote none.
    #[inline(never)]
    fn plain_places<'a>(&mut self, old: &mut Cursor<'a>, new: &mut Cursor<'a>) -> Option<bool> {
        let (mut both, mut differs, kinds) = (Lockstep::new(old, new)?, false, kinds_like(old.step()));
        loop {
            differs |= self.plain_run(&mut both, kinds.clone()).1;
            let (mut inside, start, outer) = (both, self.out.len(), both.old.step());
            inside.old.steps >>= 8;
            let inner = inside.old.step();
            if !kinds.contains(&outer) || outer == step::VALUE || !kinds_like(inner).contains(&inner) {
                break;
            }
            self.out.put(1, 1);
            let (count, is_changed) = self.plain_run(&mut inside, kinds_like(inner));
            // Otherwise it is a list, or it speaks for itself.
            let has_parts = if inner == step::ELEMENT { count <= SHORT } else { count > 1 };
            if !(is_changed && has_parts && inside.old.step() == step::LEAVE) {
                self.out.truncate(start);
                break;
            }
            inside.old.steps >>= 8;
            (both, differs) = (inside, true);
        }
        (both.old.at > old.at).then(|| {
            both.finish(old, new);
            differs
        })
    }

    /// Writes places of these `kinds` for as long as each is plain: it has the same bytes as its counterpart, or is
    /// one number. Returns their count, and whether they differ.
    #[inline(always)]
    fn plain_run(&mut self, both: &mut Lockstep<'_>, kinds: Range<u8>) -> (usize, bool) {
        /// A longer search would be repeated at each level of a recursive type.
        const REACH: usize = 256;
        let (mut count, mut differs, mut zeros, mut may_be_same) = (0, false, 0, true);
        while kinds.contains(&both.old.step()) {
            if let Some((leaf, old, new)) = both.pass_changed_number() {
                match leaf.quick_change(old, new) {
                    Some((bits, len)) if zeros + len < STEP => self.out.put(1 << len | bits, zeros + 1 + len),
                    _ => self.changed_number(zeros, leaf, old, new),
                }
                (count, differs, zeros, may_be_same) = (count + 1, true, 0, true);
            } else if core::mem::take(&mut may_be_same) {
                zeros = both.pass_same(|first| kinds.contains(&first), REACH);
                count += zeros as usize;
            } else {
                break;
            }
        }
        if zeros > 0 {
            0_u64.put(&mut self.out, zeros);
        }
        (count, differs)
    }

    /// Writes a number that differs from `old`, after so many places that do not.
    #[inline(never)]
    fn changed_number(&mut self, same: u32, leaf: &Leaf, old: u64, new: u64) {
        1_u64.put(&mut self.out, same + 1);
        leaf.put(&mut self.out, Some(old.into()), new.into());
    }

    #[inline(always)]
    fn place<'a>(&mut self, old: &mut Cursor<'a>, new: &mut Cursor<'a>) -> bool {
        if old.kind() != new.kind() {
            self.fresh(*new);
            new.pass();
            return true;
        }
        old.enter();
        new.enter();
        let (start, has_flag) = (self.out.len(), !old.speaks_for_itself());
        self.out.put(has_flag.into(), has_flag.into());
        let differs = self.changed(old, new);
        if has_flag && !differs {
            self.out.truncate(start);
            self.out.put(0, 1);
        }
        differs
    }

    #[inline(never)]
    pub(super) fn fresh(&mut self, new: Cursor<'_>) {
        let start = self.out.len();
        self.is_complete &= self.fresh.put(&mut self.out, new, u64::MAX);
        *self.fresh_bits.get_or_insert(0) += self.out.len() - start;
    }

    #[inline(never)]
    fn leaf<'a>(&mut self, old: &mut Cursor<'a>, new: &mut Cursor<'a>) -> bool {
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
    fn leaf_beside<'a>(&mut self, old: &Cursor<'a>, new: &Cursor<'a>) -> bool {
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
            (before.is_some() && new.payload_end() > new.at).into(),
        );
        if differs {
            new.leaf().put(&mut self.out, before, index);
        }
        differs
    }
}

/// The steps to the places that are written as the one with this `step` is, if that is a field or an element.
#[inline(always)]
fn kinds_like(step: u8) -> Range<u8> {
    if step == step::ELEMENT { step::ELEMENT..step::LENGTH } else { step::KEY..step::FAR_FIELD }
}
