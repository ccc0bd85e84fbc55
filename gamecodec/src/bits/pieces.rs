//! Long stretches of a code that are kept beside it, so that a code nested in many others is copied only once.

use alloc::{boxed::Box, vec, vec::Vec};
use core::cell::Cell;

use super::{Put, Reader, copy};
use crate::error::Result;

/// Where a writer keeps its [`Pieces`]. It is one word, since most codes have none.
pub type PieceSlot = Cell<Option<Box<Pieces>>>;

/// The codes that belong between a writer's own bits.
#[derive(Default, PartialEq)]
pub struct Pieces {
    list: Vec<Piece>,
    /// The bits of them all.
    pub(crate) len: u64,
}

#[derive(PartialEq)]
struct Piece {
    /// How many of the writer's own bits come before it.
    at: u64,
    bytes: Vec<u8>,
    /// How many bits `bytes` holds.
    len: u64,
    inner: Option<Box<Pieces>>,
}

/// Appends the first `len` bits of `bytes`, with `inner` between them. If `out` keeps pieces, they become one.
pub(crate) fn put_pieces(
    mut out: &mut dyn Put,
    bytes: &[u8],
    len: u64,
    inner: Option<Box<Pieces>>,
) -> Result<()> {
    let Some((slot, at)) = out.piece_slot() else { return join(&mut out, bytes, len, inner.as_deref()) };
    let mut pieces = slot.take().unwrap_or_default();
    pieces.len += len + inner.as_ref().map_or(0, |inner| inner.len);
    pieces.list.push(Piece { at, bytes: bytes.into(), len, inner });
    slot.set(Some(pieces));
    Ok(())
}

/// It does not recurse, since the pieces nest as deep as the value.
fn join(out: &mut impl Put, bytes: &[u8], len: u64, inner: Option<&Pieces>) -> Result<()> {
    fn list(inner: Option<&Pieces>) -> &[Piece] {
        inner.map_or(&[], |inner| &inner.list)
    }
    let mut open = vec![(bytes, 0..len, list(inner))];
    while let Some((bytes, left, pieces)) = open.pop() {
        let end = pieces.first().map_or(left.end, |piece| piece.at);
        copy(&mut Reader::new(bytes, &mut [0; 8]).over(left.start..end), out, end - left.start)?;
        if let [piece, later @ ..] = pieces {
            open.extend([
                (bytes, end..left.end, later),
                (&piece.bytes, 0..piece.len, list(piece.inner.as_deref())),
            ]);
        }
    }
    Ok(())
}

/// For the same reason as [`join`].
impl Drop for Pieces {
    fn drop(&mut self) {
        while let Some(piece) = self.list.pop() {
            if let Some(mut inner) = piece.inner {
                self.list.append(&mut inner.list);
            }
        }
    }
}
