//! The side that turns states into packets.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::{cell::Cell, fmt, marker::PhantomData};

use super::HISTORY;
use super::body::Body;
use super::client::{Client, SharedTape};
use super::packet::{Ack, Content, leaves_checksum};
use super::partial::{Entry, Plan};
use crate::bits::BitBuffer;
use crate::codec::Codec;
use crate::delta::baseline::record_again;
use crate::delta::fresh::Fresh;
use crate::delta::record::{Recorder, USUAL_SPANS};
use crate::delta::replay::replay;
use crate::delta::tape::Tape;
use crate::delta::token::Token;
use crate::error::{Error, ErrorKind, Result};
use crate::game::{Game, GameCodec, Plain};
use crate::limits::Budget;
use crate::schema::Schema;
use crate::shared::Shared;
use crate::stack::Stack;

/// Keeps the [`Receiver`](super::Receiver)s of any number of clients up to date with a state. It does no I/O.
///
/// Each packet is a delta from the latest state that its client has acknowledged, or the whole state if there is
/// none. A client is any number that you choose, and starts with its first packet.
///
/// What a client lacks altogether takes about its full code, whatever its attributes. If that is shorter than its
/// numbers and strings one by one, the packet has 4 more bytes, and the receiver encodes its value again to have it as
/// a base. A client for which that gives another code is sent numbers and strings from then on, so that `runs` or
/// `alphabet` saves it nothing. That happens only with a conversion that changes a value each time, or a `HashMap`
/// under `#[game(serde)]`.
///
/// ```
/// use gamecodec::delta::{Receiver, Sender};
///
/// let (mut sender, mut receiver) = (Sender::new().with_budget(1200), Receiver::<Vec<u32>>::new());
/// let mut scores = vec![1000u32; 100];
/// for tick in 0..10 {
///     scores[tick] += 1;
///     sender.update(&scores)?;
///     let packet = sender.send(7)?;
///     assert!(tick == 0 || packet.len() < 20);
///     assert_eq!(receiver.receive(&packet)?, scores);
///     sender.acknowledge(7, &receiver.ack())?;
/// }
/// # Ok::<(), gamecodec::Error>(())
/// ```
pub struct Sender<T, G = Plain> {
    codec: Codec<G>,
    schema: Schema,
    budget: usize,
    history: usize,
    /// All its tapes share this.
    table: Vec<Token>,
    world: Option<SharedTape>,
    /// The bodies that have been made of the world, by the address of their base, which they keep alive.
    bodies: BTreeMap<BodyKey, (Option<SharedTape>, Shared<Body>)>,
    /// The checksum of the world's leaves, once it has been needed.
    leaves: Option<u32>,
    clients: BTreeMap<u64, Client>,
    values: PhantomData<fn(&T)>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum BodyKey {
    From { base: Option<usize>, needs_leaves: bool },
    Wire,
}

impl<T: GameCodec> Sender<T> {
    /// A sender of states in their default game, with no budget.
    pub fn new() -> Self {
        Self::of(Codec::new())
    }
}

impl<T: GameCodec> Default for Sender<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T, G: Game<T>> Sender<T, G> {
    /// A sender of states in the game of `codec`, within its limits.
    pub fn of(codec: Codec<G>) -> Self {
        Self {
            schema: Schema::of_game(&codec.game),
            codec,
            budget: usize::MAX,
            history: HISTORY,
            table: Vec::new(),
            world: None,
            bodies: BTreeMap::new(),
            leaves: None,
            clients: BTreeMap::new(),
            values: PhantomData,
        }
    }

    /// Makes no packet longer than `bytes`.
    ///
    /// If a delta does not fit, the [entries](Entry) that matter most are sent, and the others stay as the client has
    /// them until a later packet. What cannot be divided so is sent in parts, over several packets.
    #[must_use]
    pub fn with_budget(self, bytes: usize) -> Self {
        Self { budget: bytes, ..self }
    }

    /// Keeps at most so many unacknowledged states for each client, in place of 64. It must be more than the packets
    /// sent in a round trip, or no acknowledgement comes in time.
    #[must_use]
    pub fn with_history(self, states: usize) -> Self {
        Self { history: states.max(1), ..self }
    }

    /// Sets the state of every client that has no view of its own. It is encoded once for them all.
    ///
    /// # Errors
    /// As for [`Baseline::new`](crate::delta::Baseline::new). The state stays as it was.
    pub fn update(&mut self, world: &T) -> Result<()> {
        self.world = Some(self.record(world, self.world.as_ref().map_or(0, |tape| tape.len()))?);
        self.bodies.clear();
        self.leaves = None;
        Ok(())
    }

    /// Sets the state of one client. It is sent nothing from [`update`](Self::update) until
    /// [`clear_view`](Self::clear_view) or [`remove`](Self::remove).
    ///
    /// # Errors
    /// As for [`update`](Self::update).
    pub fn update_view(&mut self, client: u64, view: &T) -> Result<()> {
        let room =
            self.clients.get(&client).and_then(|client| client.view.as_ref()).map_or(0, |tape| tape.len());
        let view = self.record(view, room)?;
        self.clients.entry(client).or_default().view = Some(view);
        Ok(())
    }

    /// Sends a client the shared state again.
    pub fn clear_view(&mut self, client: u64) {
        self.clients.entry(client).and_modify(|client| client.view = None);
    }

    /// Forgets a client that has left.
    pub fn remove(&mut self, client: u64) {
        self.clients.remove(&client);
    }

    /// The next packet for a client, in which all entries matter alike. Send one each tick, even if the state rests.
    ///
    /// # Errors
    /// [`OutOfDomain`](ErrorKind::OutOfDomain) if no state has been set, and [`BufferFull`](ErrorKind::BufferFull) if
    /// the budget is too small for the state to go in 65,535 parts.
    pub fn send(&mut self, client: u64) -> Result<Vec<u8>> {
        self.send_by(client, |_| 1.0)
    }

    /// As [`send`](Self::send), with the `priority` of each entry that has changed. It is asked only if they do not
    /// all fit, or did not in the client's last packet.
    ///
    /// An entry's priorities add up while it waits, and the greatest sums go first. So entries that keep changing are
    /// sent in proportion to their priorities, up to once a packet. Removals go before them all, and then the entry
    /// that has waited longest, if that is 64 packets or more.
    ///
    /// # Errors
    /// As for [`send`](Self::send).
    pub fn send_by(&mut self, client: u64, mut priority: impl FnMut(&Entry<'_>) -> f32) -> Result<Vec<u8>> {
        let view = self.clients.get(&client).and_then(|client| client.view.as_ref());
        let Some(state) = view.or(self.world.as_ref()).cloned() else {
            return Err(Error::fixed(
                ErrorKind::OutOfDomain,
                "there is no state to send: call `update` first",
            ));
        };
        let mut own = core::mem::take(self.clients.entry(client).or_default());
        let packet =
            own.next_part(self.budget).unwrap_or_else(|| self.next_packet(&mut own, state, &mut priority));
        self.clients.insert(client, own);
        packet
    }

    /// Reads what a client's [`Receiver::ack`](super::Receiver::ack) gave. They may come late, twice or not at all.
    ///
    /// # Errors
    /// [`WrongType`](ErrorKind::WrongType) if the client's type is not [compatible](Schema::is_compatible_with), so
    /// that it refuses every packet. [`Damaged`](ErrorKind::Damaged) if the bytes are, and
    /// [`UnknownFormat`](ErrorKind::UnknownFormat) if they are another kind of packet.
    pub fn acknowledge(&mut self, client: u64, ack: &[u8]) -> Result<()> {
        let ack = Ack::parse(ack)?;
        let Some(client) = self.clients.get_mut(&client) else { return Ok(()) };
        if let Some(theirs) = &ack.schema {
            let (own, other) = (self.schema.fingerprint(), theirs.fingerprint());
            if !self.schema.is_compatible_with(theirs) {
                let message =
                    format_args!("the client's type, with fingerprint {other}, is no version of {own}");
                return Err(Error::new(ErrorKind::WrongType, message));
            }
            client.set_version(Some(other).filter(|&other| other != own));
        }
        client.acknowledge(&ack);
        Ok(())
    }

    fn record(&mut self, value: &T, room: usize) -> Result<SharedTape> {
        let (recorder, mut budget) = (
            <Recorder>::new(self.table.clone(), room + room / 16, Some(USUAL_SPANS)),
            Budget::new(self.codec.limits),
        );
        let (tape, table) = recorder.record(&self.codec.game, value, &mut budget)?;
        budget.check_memory(tape.len() as u64)?;
        self.table = table;
        Ok(tape.into())
    }

    fn next_packet(
        &mut self,
        client: &mut Client,
        state: SharedTape,
        priority: &mut dyn FnMut(&Entry<'_>) -> f32,
    ) -> Result<Vec<u8>> {
        let (content, base) = client.content(self.schema.fingerprint());
        let (room, is_wire) =
            (self.budget.saturating_sub(content.overhead()), matches!(content, Content::Wire(_)));
        // For a client that is behind, the whole delta would be most of the work, and seldom of use.
        let whole = client.entry_bits.is_none().then(|| self.whole(client, base.as_ref(), &state, is_wire));
        let len = whole.as_ref().map(|whole| whole.len());
        let is_divisible = len.is_none_or(|len| len > room) && !is_wire;
        let partial =
            is_divisible.then(|| self.partial(client, base.as_ref(), &state, (room, len), priority));
        let mut own_leaves = None;
        let (state, body, has_news, leaves) = match partial.flatten() {
            Some((tape, body, has_news)) => (tape, body.into(), has_news, &mut own_leaves),
            None => {
                client.waiting.clear();
                client.entry_bits = None;
                let body = whole.unwrap_or_else(|| self.whole(client, base.as_ref(), &state, is_wire));
                (state, body, true, if client.view.is_none() { &mut self.leaves } else { &mut own_leaves })
            }
        };
        let stack = &Cell::new(Stack::of_caller());
        let leaves = (body.needs_checksum)
            .then(|| *leaves.get_or_insert_with(|| leaves_checksum(&Tape::new(&state, &self.table, stack))));
        client.send(content, state, (&body.bytes, leaves), has_news, self.budget, self.history)
    }

    /// The body that gives all of `state`. Clients of the world share it.
    fn whole(
        &mut self,
        client: &Client,
        base: Option<&SharedTape>,
        state: &[u8],
        is_wire: bool,
    ) -> Shared<Body> {
        let key = match is_wire {
            true => BodyKey::Wire,
            false => BodyKey::From {
                base: base.map(|base| Shared::as_ptr(base).addr()),
                needs_leaves: client.needs_leaves,
            },
        };
        let stack = &Cell::new(Stack::of_caller());
        let tape = Tape::new(state, &self.table, stack);
        let make = || match is_wire {
            true => wire_code(&tape).into(),
            false => Body::new(base.map(|base| base.as_slice()), &tape, client.needs_leaves).into(),
        };
        match client.view {
            Some(_) => make(),
            None => self.bodies.entry(key).or_insert_with(|| (base.cloned(), make())).1.clone(),
        }
    }

    /// A state between the last one sent and `state`, its body, and whether it has entries that the last had not.
    /// `None` if there is no valid one.
    fn partial(
        &mut self,
        client: &mut Client,
        base: Option<&SharedTape>,
        state: &[u8],
        (mut room, whole): (usize, Option<usize>),
        priority: &mut dyn FnMut(&Entry<'_>) -> f32,
    ) -> Option<(SharedTape, Body, bool)> {
        let (known, stack, last) = (self.table.clone(), &Cell::new(Stack::of_caller()), client.last());
        let (base, table, codec) = (base.map(|base| base.as_slice()), &mut self.table, &self.codec);
        let (old, new) =
            (last.as_ref().map(|last| Tape::new(last, &known, stack)), Tape::new(state, &known, stack));
        let plan = Plan::new(old.as_ref(), &new, &mut client.waiting, priority)?;
        let needs_leaves = client.needs_leaves;
        let attempt = |count: usize, table: &mut Vec<Token>| {
            let bytes;
            (bytes, *table) = plan.mix(count, table.clone())?;
            let tape = Tape::new(&bytes, table, stack);
            // With no base all of it is fresh, and only its entries have their codes.
            let exact = base.is_none().then(|| checked(codec, base, &tape, None, &mut { needs_leaves }));
            let body = exact.flatten().unwrap_or_else(|| Body::new(base, &tape, needs_leaves));
            Some((count, body, bytes))
        };
        let mut best = attempt(0, table)?;
        if best.1.len() > room {
            // What is on its way may be all that is in the way.
            if let Some(last) = last.clone().filter(|_| client.has_news_in_flight()) {
                let body =
                    checked(codec, base, &Tape::new(&last, table, stack), None, &mut client.needs_leaves)?;
                return Some((last, body, false));
            }
            room = room.saturating_add(best.1.len());
        }
        let least = best.1.len();
        let guess = client.entry_bits.unwrap_or(0).saturating_mul(plan.len() as u64) / 8;
        let whole = whole.unwrap_or(least.saturating_add(guess.try_into().unwrap_or(usize::MAX)));
        // The length is nearly linear in the count. Halving now and then bounds the search where it is not.
        let (mut too_many, mut attempts) = ((plan.len() + 1, whole.max(room + 1)), 0);
        while too_many.0 - best.0 > 1 && room - best.1.len() > room / 64 {
            let gap = too_many.0 - best.0;
            let share = (room - best.1.len()) as u64 * gap as u64 / (too_many.1 - best.1.len()) as u64;
            attempts += 1;
            let next = attempt(
                best.0 + (if attempts % 3 == 0 { gap / 2 } else { share as usize }).clamp(1, gap - 1),
                table,
            )?;
            if next.1.len() <= room { best = next } else { too_many = (next.0, next.1.len()) }
        }
        if best.0 == 0 && !client.has_news_in_flight() {
            best = attempt(1, table)?;
        }
        let (count, body, tape) = best;
        let body =
            checked(codec, base, &Tape::new(&tape, table, stack), Some(body), &mut client.needs_leaves)?;
        client.entry_bits = (count < plan.len()).then(|| 8 * (too_many.1 - least) as u64 / too_many.0 as u64);
        plan.note_sent(count, &mut client.waiting);
        Some((tape.into(), body, count > 0))
    }
}

/// The body of a mixture of states, unless that is not valid: an entry may depend on another field, or the type may
/// have a rule about them all. A mixture lacks some wire codes and may have old ones, so they are made anew.
fn checked<T>(
    Codec { game, limits }: &Codec<impl Game<T>>,
    base: Option<&[u8]>,
    mixture: &Tape<'_>,
    draft: Option<Body>,
    needs_leaves: &mut bool,
) -> Option<Body> {
    let value = replay(mixture.start(), game, *limits, true).ok()?;
    if let Some(body) = draft.filter(|draft| !draft.needs_checksum) {
        return Some(body);
    }
    let again =
        (!*needs_leaves).then(|| record_again(mixture, &value, game, *limits, mixture.table)).flatten();
    *needs_leaves = again.is_none();
    Some(match again {
        Some((bytes, table)) => Body::new(base, &Tape::new(&bytes, &table, mixture.stack), false),
        None => Body::new(base, mixture, true),
    })
}

/// The state in the wire format, which another version can read. It is no base, so its leaves need no checksum.
#[inline]
fn wire_code(state: &Tape<'_>) -> Body {
    let mut code = BitBuffer::default();
    Fresh::Wire.put_whole(&mut code, state, u64::MAX);
    Body { bytes: code.to_bytes(), needs_checksum: false }
}

impl<T, G> fmt::Debug for Sender<T, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sender").field("clients", &self.clients.keys()).finish_non_exhaustive()
    }
}
