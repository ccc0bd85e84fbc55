//! Writes a place that has no counterpart in the base, from its tape.

use alloc::vec::Vec;

use super::cursor::Cursor;
use super::leaf::Leaf;
use super::tape::Tape;
use super::token::{self, step};
use crate::bits::{Counter, Put, text};

const NEXT_ELEMENT: u16 = u16::from_le_bytes([step::LEAVE, step::ELEMENT]);

/// How a delta writes a place with no counterpart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fresh {
    /// In the wire format, as the bare calls always do.
    Wire,
    /// Leaf by leaf, as most packets do. A receiver then sees the sender's own leaves, and keeps them as its next base.
    Leaves,
}

impl Fresh {
    /// Writes the place that `cursor` is at. It may stop once `out` has more than `most` bits. Returns `false` if the
    /// tape lacks a code that it needs.
    #[inline]
    pub(super) fn put(self, out: &mut impl Put, cursor: Cursor<'_>, most: u64) -> bool {
        self.put_from(out, cursor, 0, most)
    }

    /// The same for a whole value.
    #[inline]
    pub(super) fn put_whole(self, out: &mut impl Put, tape: &Tape<'_>, most: u64) -> bool {
        self.put_from(out, tape.raw_start(), 1, most)
    }

    /// The length of a place, if that is at most `most` and its codes were kept. Otherwise it is at least so long.
    #[inline]
    pub(super) fn len(self, cursor: Cursor<'_>, most: u64) -> u64 {
        let mut counter = Counter::default();
        self.put(&mut counter, cursor, most);
        counter.position()
    }

    #[inline(always)]
    pub(super) fn put_number(self, out: &mut impl Put, leaf: &Leaf, index: u128) {
        if self == Self::Wire { leaf.put_wire(out, index) } else { leaf.put(out, None, index) }
    }

    #[inline]
    fn put_from(self, out: &mut impl Put, mut cursor: Cursor<'_>, mut depth: usize, most: u64) -> bool {
        // For each code that is being written, its step and its end. For each map, its depth.
        let (mut codes, mut maps) = (Vec::<(u8, usize)>::new(), Vec::new());
        // The depth of a length or a key that is being passed, since the code of its map's keys has it.
        let (mut muted, mut has_count) = (0, false);
        let mut last = (cursor.steps >> (cursor.steps.ilog2() & 56)) as u8;
        depth += cursor.downs();
        loop {
            let mut next = cursor.payload_end();
            match last {
                _ if muted > 0 => {}
                step::BIT..=step::CHAR => {
                    if cursor.steps as u16 == NEXT_ELEMENT && codes.is_empty() {
                        cursor.pass_numbers(|leaf, index, _| {
                            out.position() <= most && {
                                self.put_number(out, leaf, index);
                                true
                            }
                        });
                        next = cursor.payload_end();
                    }
                    self.put_number(out, &cursor.leaf(), cursor.index());
                }
                step::FRAME | step::UNORDERED => next = token::varint(cursor.tape.bytes, cursor.at).1,
                step::TEXT if core::mem::take(&mut has_count) => {
                    out.put_text_body(cursor.text(), text::count_chars(cursor.text()));
                }
                step::TEXT => out.put_text(cursor.text()),
                step::RAW => cursor.put_raw(out),
                step::END => return true,
                step::SPAN_END => _ = maps.pop(),
                step::CODE.. if self == Self::Wire => {
                    let (len, start) = token::varint(cursor.tape.bytes, cursor.at);
                    if len == 0 {
                        return false;
                    }
                    codes.push((last, core::mem::replace(&mut next, start)));
                }
                _ => {}
            }
            if out.position() > most {
                return true;
            }
            while let Some((kind, _)) = codes.pop_if(|(_, end)| next >= *end) {
                match kind {
                    step::CODE => next = span_end(cursor.tape, next),
                    step::KEYS_CODE => maps.push(depth),
                    _ => has_count = true,
                }
            }
            let head = cursor.load(next);
            if usize::from(head.ups) >= depth.max(1) {
                return true;
            }
            depth -= usize::from(head.ups);
            muted = if depth < muted { 0 } else { muted };
            if maps.last() == Some(&depth) {
                match (head.steps >> (8 * head.ups)).to_le_bytes() {
                    [step::LENGTH, ..] => muted = depth + 1,
                    [step::ELEMENT, step::KEY, ..] => muted = depth + 2,
                    _ => {}
                }
            }
            (depth, last) = (depth + usize::from(head.downs), head.last);
        }
    }
}

/// The end of the span whose parts are at `start`.
#[inline]
fn span_end(tape: &Tape<'_>, mut start: usize) -> usize {
    let mut open = 1;
    while open > 0 {
        let (head, at) = token::head_at(tape.bytes, tape.table, start);
        match head.last {
            step::END => break,
            step::CODE | step::KEYS_CODE => open += 1,
            step::SPAN_END => open -= 1,
            _ => {}
        }
        start = token::payload_end(tape.bytes, at, head.size);
    }
    start
}
