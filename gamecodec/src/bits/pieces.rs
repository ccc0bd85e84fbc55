//! Long stretches of a code that are kept beside it, so that a code nested in many others is copied only once.

use alloc::{boxed::Box, vec::Vec};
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

fn join(out: &mut impl Put, bytes: &[u8], len: u64, inner: Option<&Pieces>) -> Result<()> {
    let (mut spare, mut copied) = ([0; 8], 0);
    let mut own = Reader::new(bytes, &mut spare);
    for piece in inner.iter().flat_map(|inner| &inner.list) {
        copy(&mut own, out, piece.at - copied)?;
        copied = piece.at;
        join(out, &piece.bytes, piece.len, piece.inner.as_deref())?;
    }
    copy(&mut own, out, len - copied)
}
