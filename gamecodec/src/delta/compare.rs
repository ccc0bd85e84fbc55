//! Finds what two tapes have in common, by their bytes where it can.

use super::cursor::Cursor;
use super::leaf::Leaf;
use super::token::{self, INLINE, Token, step};

impl<'a> Cursor<'a> {
    /// Whether the two are at one token of one table.
    #[inline(always)]
    pub(super) fn shares_token(&self, new: &Self) -> bool {
        self.token == new.token && self.token != INLINE && !new.tape.is_foreign
    }

    /// Whether the two are at leaves, or raw bits, that are equal.
    #[inline(always)]
    fn is_same_leaf(&self, new: &Self) -> bool {
        self.step() == new.step()
            && match self.step() {
                step::TEXT | step::RAW => self.payload() == new.payload(),
                _ if self.shares_token(new) => self.index() == new.index(),
                _ => self.leaf().number(self.index()) == new.leaf().number(new.index()),
            }
    }

    #[inline(always)]
    pub(super) fn has_same_frame(&self, new: &Self) -> bool {
        self.is_framed() && new.is_framed() && self.payload() == new.payload() && !new.tape.is_foreign
    }

    #[inline(always)]
    pub(super) fn is_same(&self, new: &Self) -> bool {
        self.has_same_frame(new) || { *self }.pass_same_steps(&mut { *new })
    }

    /// Passes the places or leaves that the two are at, if they are equal.
    #[inline]
    pub(super) fn pass_if_same(&mut self, new: &mut Self) -> bool {
        let (mut ours, mut theirs) = (*self, *new);
        if self.has_same_frame(new) {
            self.pass_token();
            new.pass_token();
        } else if ours.pass_same_steps(&mut theirs) {
            (*self, *new) = (ours, theirs);
        } else {
            return false;
        }
        true
    }

    /// Passes the elements that the two start with for as long as they are equal, and counts them.
    #[inline]
    pub(super) fn pass_same_elements(&mut self, new: &mut Self) -> u64 {
        let mut count = 0;
        loop {
            if let Some(mut both) = Lockstep::new(self, new) {
                count +=
                    u64::from(both.pass_same(|first| matches!(first, step::ELEMENT | step::FRAME), 1 << 16));
                both.finish(self, new);
            }
            if !new.is_element() || !self.pass_if_same(new) {
                return count;
            }
            count += 1;
        }
    }

    /// Equal values may have different bytes, since a field's domain may depend on another field.
    #[inline]
    fn pass_same_steps(&mut self, new: &mut Self) -> bool {
        let mut depth = 0_usize;
        loop {
            match self.step() {
                _ if self.kind() != new.kind() => return false,
                step::END => return true,
                step::LEAVE if depth == 0 => return true,
                step::LEAVE => depth -= 1,
                step::FRAME | step::UNORDERED if depth > 0 && self.has_same_frame(new) => {}
                step::BIT.. if !self.is_same_leaf(new) => return false,
                step::BIT.. => {}
                _ => {
                    depth += 1;
                    self.enter();
                    new.enter();
                    continue;
                }
            }
            self.advance();
            new.advance();
            if depth == 0 {
                return true;
            }
        }
    }
}

/// Two cursors at the same steps of the same token, which move a whole token at a time.
#[derive(Clone, Copy)]
pub(super) struct Lockstep<'a> {
    pub(super) old: Cursor<'a>,
    new_at: usize,
    new_bytes: &'a [u8],
    token: &'a Token,
}

impl<'a> Lockstep<'a> {
    #[inline(always)]
    pub(super) fn new(old: &Cursor<'a>, new: &Cursor<'a>) -> Option<Self> {
        let token = old.tape.table.get(usize::from(old.token))?;
        (old.steps == new.steps && old.shares_token(new)).then_some(Self {
            old: *old,
            new_at: new.at,
            new_bytes: new.tape.bytes,
            token,
        })
    }

    /// Moves the two cursors to where it has come.
    #[inline(always)]
    pub(super) fn finish(self, old: &mut Cursor<'a>, new: &mut Cursor<'a>) {
        (*old, *new) = (self.old, Cursor { at: self.new_at, tape: new.tape, ..self.old });
        old.settle();
        new.settle();
    }

    /// Goes to `next`, whose payloads are at `from` and `to`, and passes so many of its `leaves`.
    #[inline(always)]
    fn go(&mut self, next: &'a Token, from: usize, to: usize, leaves: usize) {
        let (steps, token) =
            (next.head.steps.unbounded_shr(8 * leaves as u32), self.old.tape.bytes[from - 1]);
        self.old = Cursor { at: from, steps, size: next.head.size, token, ..self.old };
        (self.new_at, self.token) = (to, next);
    }

    /// Passes places of these `kinds` for as long as they have the same bytes, and counts them. It compares about
    /// `reach` bytes. Each must hold something that could change, so that a delta says in just one bit that it has not.
    #[inline(always)]
    pub(super) fn pass_same(&mut self, kinds: impl Fn(u8) -> bool, reach: usize) -> u32 {
        let (bytes, table, from) = (self.old.tape.bytes, self.old.tape.table, self.old.at);
        if !kinds(self.old.step()) {
            return 0;
        }
        let same_until = from + shared_len(&bytes[from..], &self.new_bytes[self.new_at..], reach);
        let (mut depth, mut at, mut token, mut has_bits) = (self.old.downs(), from, self.token, false);
        let (mut count, mut last) = (0, (token, from, 0));
        loop {
            (at, has_bits) = (token::payload_end(bytes, at, token.head.size), has_bits | token.head.has_bits);
            let Some(next) = bytes[..same_until].get(at).and_then(|&next| table.get(usize::from(next)))
            else {
                break;
            };
            let ups = usize::from(next.head.ups);
            (at, token) = (at + 1, next);
            if ups >= depth {
                if !core::mem::take(&mut has_bits) {
                    break;
                }
                (count, last) = (count + 1, (next, at, depth));
                if ups > depth || !kinds(next.head.first) {
                    break;
                }
            }
            depth = depth - ups + usize::from(next.head.downs);
        }
        if let (1.., (next, at, leaves)) = (count, last) {
            self.go(next, at, self.new_at + (at - from), leaves);
        }
        count
    }

    /// Passes the places that they are at, if each holds one number alone and those differ. Returns its leaf, the
    /// old index and the new.
    #[inline(always)]
    pub(super) fn pass_changed_number(&mut self) -> Option<(&'a Leaf, u64, u64)> {
        let (bytes, token) = (self.old.tape.bytes, self.token);
        if !(step::BIT.into()..=step::CHAR.into()).contains(&(self.old.steps >> 8)) || self.old.size == 16 {
            return None;
        }
        let (old, from) = token::index_at(bytes, self.old.at, self.old.size);
        let (new, to) = token::index_at(self.new_bytes, self.new_at, self.old.size);
        let next = self.old.tape.table.get(usize::from(bytes[from]))?;
        if old == new || next.head.ups == 0 || bytes[from] != self.new_bytes[to] {
            return None;
        }
        self.go(next, from + 1, to + 1, 1);
        Some((&token.leaf, old as u64, new as u64))
    }
}

/// How many bytes the two share at the start, up to about `most`.
#[inline(always)]
pub(super) fn shared_len(old: &[u8], new: &[u8], most: usize) -> usize {
    let end = most.min(old.len()).min(new.len());
    let (old, new) = (&old[..end], &new[..end]);
    let pairs = old.as_chunks::<32>().0.iter().zip(new.as_chunks().0);
    let start = if most > 256 { 32 * pairs.take_while(|(old, new)| old == new).count() } else { 0 };
    let mut len = start;
    for (old, new) in old[start..].as_chunks().0.iter().zip(new[start..].as_chunks().0) {
        let difference = u64::from_le_bytes(*old) ^ u64::from_le_bytes(*new);
        if difference != 0 {
            return len + difference.trailing_zeros() as usize / 8;
        }
        len += 8;
    }
    len
}
