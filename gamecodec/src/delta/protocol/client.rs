//! What a sender knows of one client.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::packet::{Ack, Content, Packet, StateId, is_after};
use super::partial::Waiting;
use crate::delta::estimate::mix;
use crate::error::{Error, ErrorKind, Result};
use crate::schema::Fingerprint;
use crate::shared::Shared;

pub(super) type SharedTape = Shared<Vec<u8>>;

#[derive(Default)]
pub(super) struct Client {
    pub(super) view: Option<SharedTape>,
    pub(super) waiting: Waiting,
    /// If its last packet left entries out, about how many bits each would take.
    pub(super) entry_bits: Option<u64>,
    /// It can keep only the states that are sent leaf by leaf.
    pub(super) needs_leaves: bool,
    next_number: u16,
    /// The latest state that it has acknowledged, and those sent since.
    base: Option<Sent>,
    sent: VecDeque<Sent>,
    /// Its type, if that is another version.
    version: Option<Fingerprint>,
    /// A packet that is longer than the budget. Its parts are sent in turn until it is acknowledged.
    long: Option<LongPacket>,
}

struct Sent {
    number: u16,
    id: StateId,
    tape: SharedTape,
    /// How many packets up to this one have brought entries.
    news: u64,
}

struct LongPacket {
    bytes: Vec<u8>,
    number: u16,
    id: StateId,
    base: Option<StateId>,
    parts_sent: usize,
}

impl Client {
    /// What its next packet is, and from which base.
    #[inline]
    pub(super) fn content(&self, own: Fingerprint) -> (Content, Option<SharedTape>) {
        match (self.version, &self.base) {
            (Some(version), _) => (Content::Wire(version), None),
            (None, Some(base)) => (Content::Delta { base: base.id }, Some(base.tape.clone())),
            (None, None) => (Content::Whole(own), None),
        }
    }

    #[inline]
    fn last_sent(&self) -> Option<&Sent> {
        self.sent.back().or(self.base.as_ref())
    }

    /// The newest state that it may have.
    #[inline]
    pub(super) fn last(&self) -> Option<SharedTape> {
        self.last_sent().map(|sent| sent.tape.clone())
    }

    /// Whether some entries have been sent and not acknowledged.
    #[inline]
    pub(super) fn has_news_in_flight(&self) -> bool {
        self.last_sent().map_or(0, |sent| sent.news) > self.base.as_ref().map_or(0, |base| base.news)
    }

    /// The packet of a new state, or its first part.
    #[inline]
    pub(super) fn send(
        &mut self,
        content: Content,
        tape: SharedTape,
        (body, leaves): (&[u8], Option<u32>),
        has_news: bool,
        budget: usize,
        history: usize,
    ) -> Result<Vec<u8>> {
        let number = self.next_number;
        let (mut bytes, id) = Packet { number, content, leaves, body }.to_vec();
        if bytes.len() > budget {
            let base = self.base.as_ref().map(|base| base.id);
            let mut long = LongPacket { bytes, number, id, base, parts_sent: 0 };
            bytes = long.next_part(budget)?;
            self.long = Some(long);
        }
        let news = self.last_sent().map_or(0, |sent| sent.news) + u64::from(has_news);
        self.sent.push_back(Sent { number, id, tape, news });
        self.sent.drain(..self.sent.len().saturating_sub(history));
        self.next_number = number.wrapping_add(1);
        Ok(bytes)
    }

    #[inline]
    pub(super) fn next_part(&mut self, budget: usize) -> Option<Result<Vec<u8>>> {
        self.long.as_mut().map(|long| long.next_part(budget))
    }

    #[inline]
    pub(super) fn set_version(&mut self, version: Option<Fingerprint>) {
        if core::mem::replace(&mut self.version, version) != version {
            self.start_again();
        }
    }

    #[inline]
    fn start_again(&mut self) {
        (self.base, self.long) = (None, None);
        self.sent.clear();
    }

    #[inline]
    pub(super) fn acknowledge(&mut self, ack: &Ack) {
        if let Some((number, id)) = ack.latest {
            if let Some(position) = self.sent.iter().position(|sent| (sent.number, sent.id) == (number, id)) {
                self.needs_leaves |= ack.needs_leaves;
                if !ack.needs_leaves {
                    self.base = self.sent.drain(..=position).next_back();
                }
                self.long.take_if(|long| long.id == id);
            } else if !is_after(self.long.as_ref().map_or(self.next_number, |long| long.number), number) {
                // The receiver is ahead, so this sender has restarted. It must count on from there to be heard.
                (self.next_number, self.long) = (number.wrapping_add(1), None);
            }
        }
        let bases = [self.base.as_ref().map(|base| base.id), self.long.as_ref().and_then(|long| long.base)];
        if ack.missing.is_some() && bases.contains(&ack.missing) {
            self.start_again();
        }
    }
}

impl LongPacket {
    #[inline]
    fn next_part(&mut self, budget: usize) -> Result<Vec<u8>> {
        let part = |index: u16, count: u16| Content::Part { of: self.id, index, count };
        let room = budget.saturating_sub(part(0, 0).overhead());
        let Some(count) = (room > 0).then(|| u16::try_from(self.bytes.len().div_ceil(room)).ok()).flatten()
        else {
            let message = format_args!(
                "a budget of {budget} bytes is too small to send {} bytes in parts",
                self.bytes.len()
            );
            return Err(Error::new(ErrorKind::BufferFull, message));
        };
        // Each round starts at another part, or a regular loss could hit the same part each time.
        let (round, turn) = (self.parts_sent / usize::from(count), self.parts_sent % usize::from(count));
        let index = (turn + (mix(0, round as u64) >> 48) as usize) % usize::from(count);
        let body = self.bytes.chunks(room).nth(index).unwrap_or_default();
        let (bytes, _) =
            Packet { number: self.number, content: part(index as u16, count), leaves: None, body }.to_vec();
        self.parts_sent += 1;
        Ok(bytes)
    }
}
