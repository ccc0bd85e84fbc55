//! The delta in a packet.
//!
//! A receiver keeps the leaves that it reads as its next base. It cannot see them in a wire code, as of a run, so it
//! must then encode its value again and check the result. That is asked of it only where it saves bytes.

use alloc::vec::Vec;

use crate::delta::diff::Delta;
use crate::delta::fresh::Fresh;
use crate::delta::tape::Tape;

pub(super) struct Body {
    pub(super) bytes: Vec<u8>,
    /// Its fresh places are in the wire format.
    pub(super) needs_checksum: bool,
}

impl Body {
    /// The body that gives `state`. The wire format is used only if it saves more than a thirty-second.
    #[inline]
    pub(super) fn new(base: Option<&[u8]>, state: &Tape<'_>, needs_leaves: bool) -> Self {
        let base = base.map(|base| Tape::new(base, state.table, state.stack));
        let delta = |fresh: Fresh| match &base {
            Some(base) => Delta::new(base, state, fresh, None),
            None => Some(Delta::Whole),
        };
        let body = |delta: Delta, fresh: Fresh| Self {
            bytes: delta.to_bytes(state, fresh),
            needs_checksum: fresh == Fresh::Wire,
        };
        let wire = match (!needs_leaves).then(|| delta(Fresh::Wire)).flatten() {
            Some(alike @ (Delta::Same | Delta::Changed(_, false))) => return body(alike, Fresh::Leaves),
            wire => wire.map(|delta| body(delta, Fresh::Wire)),
        };
        let leaves = body(delta(Fresh::Leaves).unwrap_or(Delta::Whole), Fresh::Leaves);
        wire.filter(|wire| wire.len() + wire.len() / 32 < leaves.len()).unwrap_or(leaves)
    }

    /// With the checksum of the leaves, if it needs one.
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.bytes.len() + if self.needs_checksum { 4 } else { 0 }
    }
}
