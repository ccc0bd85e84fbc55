//! The bytes of packets and acknowledgements.

use alloc::vec::Vec;

use crate::codec::Codec;
use crate::delta::diff::Delta;
use crate::delta::fresh::Fresh;
use crate::delta::tape::Tape;
use crate::error::{Error, ErrorKind, Result};
use crate::schema::{Fingerprint, Schema};

/// The checksum of the packet that made a state.
pub(super) type StateId = u32;

/// Whether `number` comes after `other`, on a counter that wraps.
#[inline]
pub(super) fn is_after(number: u16, other: u16) -> bool {
    number.wrapping_sub(other) as i16 > 0
}

/// What a packet's body is.
#[derive(Clone, Copy)]
pub(super) enum Content {
    Delta {
        base: StateId,
    },
    /// A state with no base, for a receiver of this type.
    Whole(Fingerprint),
    /// The same in the wire format, for a receiver of another version than the sender's.
    Wire(Fingerprint),
    /// A part of a packet that is longer than the budget.
    Part {
        of: StateId,
        index: u16,
        count: u16,
    },
}

impl Content {
    /// How many bytes a packet has besides its body.
    #[inline]
    pub(super) fn overhead(self) -> usize {
        if matches!(self, Self::Delta { .. }) { 11 } else { 15 }
    }
}

/// In the kind of a packet that has the checksum of its leaves.
const HAS_LEAVES: u8 = 4;

pub(super) struct Packet<'a> {
    pub(super) number: u16,
    pub(super) content: Content,
    /// If the delta's fresh places are in the wire format, the [checksum](leaves_checksum) of the state.
    pub(super) leaves: Option<u32>,
    pub(super) body: &'a [u8],
}

impl<'a> Packet<'a> {
    #[inline]
    pub(super) fn to_vec(&self) -> (Vec<u8>, StateId) {
        let (kind, field) = match self.content {
            Content::Delta { base } => (0, u64::from(base) << 32),
            Content::Whole(fingerprint) => (1, fingerprint.into()),
            Content::Wire(fingerprint) => (2, fingerprint.into()),
            Content::Part { of, index, count } => {
                (3, u64::from(of) << 32 | u64::from(index) << 16 | u64::from(count))
            }
        };
        let field = &field.to_be_bytes()[..self.content.overhead() - 7];
        let (kind, leaves) =
            (self.leaves.map_or(kind, |_| kind | HAS_LEAVES), self.leaves.map(u32::to_be_bytes));
        seal(
            [&[kind][..], &self.number.to_be_bytes(), field, leaves.as_slice().as_flattened(), self.body]
                .concat(),
        )
    }

    #[inline]
    pub(super) fn parse(bytes: &'a [u8]) -> Result<(Self, StateId)> {
        let (mut body, id) = unseal(bytes)?;
        let rest = &mut body;
        let ([kind], number) = (take(rest)?, u16::from_be_bytes(take(rest)?));
        let content = match kind {
            0 | 4 => Content::Delta { base: u32::from_be_bytes(take(rest)?) },
            1 | 5 => Content::Whole(u64::from_be_bytes(take(rest)?).into()),
            2 => Content::Wire(u64::from_be_bytes(take(rest)?).into()),
            3 => Content::Part {
                of: u32::from_be_bytes(take(rest)?),
                index: u16::from_be_bytes(take(rest)?),
                count: u16::from_be_bytes(take(rest)?),
            },
            _ => return Err(unknown_kind()),
        };
        let leaves = (kind & HAS_LEAVES != 0).then(|| take(rest).map(u32::from_be_bytes)).transpose()?;
        Ok((Self { number, content, leaves, body }, id))
    }
}

/// All that a receiver has to say.
#[derive(Clone, Default)]
pub(super) struct Ack {
    /// The number and the id of its latest state.
    pub(super) latest: Option<(u16, StateId)>,
    /// It could not keep that state as a base, since its value did not encode to the sender's leaves.
    pub(super) needs_leaves: bool,
    /// A base that it was asked for since then, and lacks.
    pub(super) missing: Option<StateId>,
    /// Its type, if it has been sent another since then.
    pub(super) schema: Option<Schema>,
}

const ACK: u8 = 0x80;

impl Ack {
    #[inline]
    pub(super) fn to_vec(&self) -> Vec<u8> {
        let Self { latest, needs_leaves, missing, schema } = self;
        let flags = u8::from(latest.is_some())
            | u8::from(missing.is_some()) << 1
            | u8::from(schema.is_some()) << 2
            | u8::from(*needs_leaves) << 3;
        let mut bytes = Vec::from([ACK | flags]);
        bytes.extend(latest.iter().flat_map(|(number, _)| number.to_be_bytes()));
        bytes.extend(latest.map(|(_, id)| id).iter().chain(missing).flat_map(|id| id.to_be_bytes()));
        bytes.extend(schema.iter().flat_map(|schema| Codec::new().to_vec(schema).unwrap_or_default()));
        seal(bytes).0
    }

    #[inline]
    pub(super) fn parse(bytes: &[u8]) -> Result<Self> {
        let rest = &mut unseal(bytes)?.0;
        let ([flags], mut ack) = (take(rest)?, Self::default());
        if flags & !15 != ACK {
            return Err(unknown_kind());
        }
        ack.needs_leaves = flags & 8 != 0;
        if flags & 1 != 0 {
            ack.latest = Some((u16::from_be_bytes(take(rest)?), u32::from_be_bytes(take(rest)?)));
        }
        if flags & 2 != 0 {
            ack.missing = Some(u32::from_be_bytes(take(rest)?));
        }
        if flags & 4 != 0 {
            ack.schema = Some(Codec::new().from_slice(core::mem::take(rest))?);
        }
        if rest.is_empty() { Ok(ack) } else { Err(damaged()) }
    }
}

#[inline]
fn take<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N]> {
    let (first, after) = rest.split_first_chunk().ok_or_else(damaged)?;
    *rest = after;
    Ok(*first)
}

/// Tells whether a receiver that encodes its value again has the leaves that were sent.
#[inline]
pub(super) fn leaves_checksum(state: &Tape<'_>) -> u32 {
    checksum(&Delta::Whole.to_bytes(state, Fresh::Leaves))
}

/// 64-bit FNV-1a, with its halves combined.
#[inline]
fn checksum(bytes: &[u8]) -> u32 {
    let hash = crate::schema::Digest::START.bytes(bytes).0;
    (hash >> 32 ^ hash) as u32
}

#[inline]
fn seal(mut bytes: Vec<u8>) -> (Vec<u8>, u32) {
    let checksum = checksum(&bytes);
    bytes.extend(checksum.to_be_bytes());
    (bytes, checksum)
}

#[inline]
fn unseal(bytes: &[u8]) -> Result<(&[u8], u32)> {
    let (rest, stated) = bytes.split_last_chunk().ok_or_else(damaged)?;
    Some((rest, u32::from_be_bytes(*stated)))
        .filter(|&(_, stated)| stated == checksum(rest))
        .ok_or_else(damaged)
}

#[cold]
#[inline]
pub(super) fn damaged() -> Error {
    Error::fixed(ErrorKind::Damaged, "the packet is damaged or cut short")
}

#[cold]
#[inline]
fn unknown_kind() -> Error {
    let message =
        "the packet is of an unknown kind: it was meant for the other side, or is from a later version";
    Error::fixed(ErrorKind::UnknownFormat, message)
}
