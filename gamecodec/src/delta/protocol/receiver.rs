//! The side that turns packets into states.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;
use core::{cell::Cell, fmt, marker::PhantomData};

use super::HISTORY;
use super::packet::{Ack, Content, Packet, StateId, damaged, is_after, leaves_checksum};
use crate::bits::{Reader, Take};
use crate::codec::{Codec, take_end};
use crate::delta::baseline::unbounded;
use crate::delta::fresh::Fresh;
use crate::delta::patch::{Patcher, PlaceState};
use crate::delta::record::Recorder;
use crate::delta::tape::Tape;
use crate::delta::token::Token;
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, GameCodec, Plain, Source};
use crate::player::traits::SourceImpl;
use crate::player::wire::Wire;
use crate::schema::Schema;

/// Turns the packets of a [`Sender`](super::Sender) into states, and says what to acknowledge. It does no I/O.
///
/// Packets may be lost, repeated, reordered or damaged, and either side may restart. It gives only states that
/// were sent, each exactly as its full code would decode.
pub struct Receiver<T, G = Plain> {
    codec: Codec<G>,
    schema: Schema,
    history: usize,
    /// The base of the latest delta, and the states since.
    states: VecDeque<State>,
    table: Vec<Token>,
    parts: Parts,
    ack: Ack,
    values: PhantomData<fn() -> T>,
}

/// It holds the leaves that were sent. Those of the value could differ, if it were encoded again.
struct State {
    id: StateId,
    tape: Vec<u8>,
    /// What it spends of the memory limit, and the bytes of the packets that it was made from.
    memory: u64,
    received: u64,
}

/// What has arrived of a packet that is longer than the budget.
#[derive(Default)]
struct Parts {
    /// Its id, and how many parts it has.
    of: (StateId, u16),
    bodies: BTreeMap<u16, Vec<u8>>,
    len: u64,
}

impl<T: GameCodec> Receiver<T> {
    /// A receiver of states in their default game.
    pub fn new() -> Self {
        Self::of(Codec::new())
    }
}

impl<T: GameCodec> Default for Receiver<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T, G: Game<T>> Receiver<T, G> {
    /// A receiver of states in the game of `codec`, within its limits.
    pub fn of(codec: Codec<G>) -> Self {
        Self {
            schema: Schema::of_game(&codec.game),
            codec,
            history: HISTORY,
            states: VecDeque::new(),
            table: Vec::new(),
            parts: Parts::default(),
            ack: Ack::default(),
            values: PhantomData,
        }
    }

    /// Keeps at most so many states besides the sender's base, in place of 64. It should be the sender's number.
    #[must_use]
    pub fn with_history(self, states: usize) -> Self {
        Self { history: states.max(1), ..self }
    }

    /// The state in `packet`. Send an [`ack`](Self::ack) afterwards, even after an error.
    ///
    /// # Errors
    /// None of them changes the latest state. The first three are usual, and pass by themselves.
    ///
    /// | kind | the packet |
    /// | --- | --- |
    /// | [`Stale`](ErrorKind::Stale) | is no newer than the latest state |
    /// | [`Incomplete`](ErrorKind::Incomplete) | is a part of a state, and others have yet to arrive |
    /// | [`MissingBase`](ErrorKind::MissingBase) | is a delta from a state that this does not have |
    /// | [`WrongType`](ErrorKind::WrongType) | is for another type. A sender of a compatible version adapts once it has the `ack` |
    /// | [`Damaged`](ErrorKind::Damaged) | fails its checksum |
    /// | [`UnknownFormat`](ErrorKind::UnknownFormat) | is an acknowledgement, or from a later release |
    /// | any of [`from_slice`](crate::from_slice) | holds no valid value within the limits |
    pub fn receive(&mut self, packet: &[u8]) -> Result<T> {
        let (Packet { number, content, leaves, body }, id) = Packet::parse(packet)?;
        if self.ack.latest.is_some_and(|(latest, _)| !is_after(number, latest)) {
            return Err(ErrorKind::Stale.into());
        }
        let (value, needs_leaves) = match content {
            Content::Part { of, index, count } => {
                let whole = self.parts.add((of, count), index, body, self.codec.limits.memory())?;
                return match Packet::parse(&whole)? {
                    (Packet { content: Content::Part { .. }, .. }, _) => Err(damaged()),
                    _ => self.receive(&whole),
                };
            }
            Content::Whole(sent) | Content::Wire(sent) if sent != self.schema.fingerprint() => {
                self.ack.schema = Some(self.schema.clone());
                let own = self.schema.fingerprint();
                let message =
                    format_args!("the packet is for the type with fingerprint {sent}, and not {own}");
                return Err(Error::new(ErrorKind::WrongType, message));
            }
            Content::Wire(_) => (self.codec.from_slice(body)?, false),
            Content::Whole(_) => self.apply(None, body, leaves, id)?,
            Content::Delta { base } => {
                let Some(position) = self.states.iter().rposition(|state| state.id == base) else {
                    self.ack.missing = Some(base);
                    return Err(ErrorKind::MissingBase.into());
                };
                self.apply(Some(position), body, leaves, id)?
            }
        };
        (self.ack, self.parts) =
            (Ack { latest: Some((number, id)), needs_leaves, ..Ack::default() }, Parts::default());
        Ok(value)
    }

    /// The bytes for [`Sender::acknowledge`](super::Sender::acknowledge), usually 11. Each replaces all earlier ones,
    /// so they may be lost, repeated or sent with other data.
    pub fn ack(&self) -> Vec<u8> {
        self.ack.to_vec()
    }

    /// Decodes a delta from the state at `position`, and keeps the new state. The flag says that it could not.
    fn apply(
        &mut self,
        position: Option<usize>,
        body: &[u8],
        leaves: Option<u32>,
        id: StateId,
    ) -> Result<(T, bool)> {
        let mut spare = [0; 8];
        let mut source = Wire::new(Reader::new(body, &mut spare), self.codec.limits);
        let state = match (source.answer()?, position) {
            (true, _) if source.answer()? => PlaceState::Fresh,
            (_, None) => return Err(damaged()),
            (true, _) => PlaceState::Changed,
            (false, _) => PlaceState::Same,
        };
        let (nothing, table) = <Recorder>::new(self.table.clone(), 0, None).finish();
        let nothing = State { id, tape: nothing, memory: 0, received: 0 };
        let base = position.map_or(&nothing, |position| &self.states[position]);
        let (mut budget, stack) = (source.budget, Cell::new(source.budget.stack));
        budget.allow_base(base.memory, base.received);
        let base_tape = Tape::new(&base.tape, &table, &stack);
        let mut recorder = <Recorder>::new(table.clone(), base.tape.len() + base.tape.len() / 16, None);
        let game = &self.codec.game;
        let value = if leaves.is_some() && state == PlaceState::Fresh {
            source.budget = budget;
            game.decode(&mut source).inspect(|_| budget = source.budget)
        } else {
            let fresh = leaves.map_or(Fresh::Leaves, |_| Fresh::Wire);
            let mut patcher = <Patcher<'_>>::new(base_tape.start(), state, source.erased(), fresh);
            patcher.recorder = leaves.is_none().then_some(&mut recorder);
            patcher.decode(game, &mut budget)
        };
        let value = value.map_err(|error| error.at_offset(source.bits.position()))?;
        take_end(&mut source.bits)?;

        let (tape, table) = match leaves {
            Some(sent) => match recorder.record(game, &value, &mut unbounded(self.codec.limits)) {
                Ok((tape, table)) if leaves_checksum(&Tape::new(&tape, &table, &stack)) == sent => {
                    (tape, table)
                }
                _ => return Ok((value, true)),
            },
            None if state == PlaceState::Same => (base.tape.clone(), table),
            None => recorder.finish(),
        };
        let received = base.received.saturating_add(body.len() as u64);
        self.table = table;
        // A sender never goes back to an older base.
        self.states.drain(..position.unwrap_or(0));
        self.states.push_back(State { id, tape, memory: budget.tally(), received });
        if self.states.len() - 1 > self.history {
            self.states.remove(position.is_some().into());
        }
        Ok((value, false))
    }
}

impl Parts {
    /// Returns the whole packet once it is there, unless it has more than `most` bytes.
    #[inline]
    fn add(&mut self, of: (StateId, u16), index: u16, body: &[u8], most: u64) -> Result<Vec<u8>> {
        if index >= of.1 || body.is_empty() {
            return Err(damaged());
        }
        if self.of != of {
            *self = Self { of, ..Self::default() };
        }
        if !self.bodies.contains_key(&index) {
            if self.len + body.len() as u64 > most {
                let message = "the parts of a state are larger than the memory limit; raise it with `Limits::with_memory`";
                return Err(Error::fixed(ErrorKind::Limit, message));
            }
            self.len += body.len() as u64;
            self.bodies.insert(index, body.into());
        }
        if self.bodies.len() < of.1.into() {
            return Err(ErrorKind::Incomplete.into());
        }
        Ok(core::mem::take(self).bodies.into_values().flatten().collect())
    }
}

impl<T, G> fmt::Debug for Receiver<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Receiver").field("states", &self.states.len()).finish_non_exhaustive()
    }
}
