//! Writes a place that has no counterpart in the base, from its tape.

use alloc::vec::Vec;

use super::cursor::Cursor;
use super::token::step;
use crate::bits::{Put, text};

/// How a delta writes a place with no counterpart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fresh {
    /// In the wire format, as the bare calls do.
    Wire,
    /// Leaf by leaf, as packets do. A receiver then sees the sender's own leaves, and keeps them as its next base.
    Leaves,
}

impl Fresh {
    /// Writes the rest of the place that `cursor` is in, or with `depth` 0 the place that it is at. It may stop once
    /// `out` has more than `most` bits. Returns `false` if the tape lacks a code that it needs.
    #[inline]
    pub(super) fn put(self, out: &mut impl Put, mut cursor: Cursor<'_>, mut depth: usize, most: u64) -> bool {
        // For each code that is being written, its step and its end. For each map, the depth of its entries.
        let (mut codes, mut maps) = (Vec::<(u8, usize)>::new(), Vec::new());
        let mut has_count = false;
        loop {
            if let Some(&(kind, end)) = codes.last()
                && cursor.at() > end
            {
                codes.pop();
                match kind {
                    step::CODE => pass_span(&mut cursor),
                    step::KEYS_CODE => maps.push(depth),
                    _ => has_count = true,
                }
                continue;
            }
            match cursor.step() {
                step::END => return true,
                step::LEAVE if depth <= 1 => return true,
                step::LEAVE => depth -= 1,
                // The code of a map's keys has these.
                kind @ (step::LENGTH | step::KEY)
                    if maps.last().is_some_and(|&map| map + usize::from(kind == step::KEY) == depth) =>
                {
                    pass_place(&mut cursor);
                    continue;
                }
                ..step::FRAME => depth += 1,
                step::FRAME | step::UNORDERED => {
                    cursor.open_payload();
                    continue;
                }
                step::TEXT if core::mem::take(&mut has_count) => {
                    out.put_text_body(cursor.text(), text::count_chars(cursor.text()));
                }
                step::TEXT => out.put_text(cursor.text()),
                step::RAW => cursor.put_raw(out),
                step::SPAN_END => _ = maps.pop(),
                kind @ step::CODE.. => {
                    if cursor.counted().0 == 0 {
                        return false;
                    }
                    codes.push((kind, cursor.payload_end()));
                    cursor.open_payload();
                    continue;
                }
                _ if out.position() > most => return true,
                _ if self == Self::Wire => cursor.leaf().put_wire(out, cursor.index()),
                _ => cursor.leaf().put(out, None, cursor.index()),
            }
            cursor.advance_raw();
        }
    }
}

/// Passes steps up to the one that brings the sum of their `levels` back to zero.
#[inline]
fn pass_balanced(cursor: &mut Cursor<'_>, mut open: isize, levels: fn(u8) -> isize) {
    while cursor.step() != step::END {
        open += levels(cursor.step());
        cursor.advance_raw();
        if open == 0 {
            return;
        }
    }
}

/// Passes the parts of a span whose code has been written.
#[inline]
fn pass_span(cursor: &mut Cursor<'_>) {
    pass_balanced(cursor, 1, |step| match step {
        step::CODE | step::KEYS_CODE => 1,
        step => -isize::from(step == step::SPAN_END),
    });
}

#[inline]
fn pass_place(cursor: &mut Cursor<'_>) {
    pass_balanced(cursor, 0, |step| if step == step::LEAVE { -1 } else { (step < step::FRAME).into() });
}
