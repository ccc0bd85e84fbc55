//! A game's server and client, over UDP on loopback, with a quarter of the packets lost each way.
//!
//! They compare schemas in a handshake. Then each tick the server sends one packet of at most 1,200 bytes: the
//! world as a delta from the last one that the client acknowledged, and as many waiting events as fit after it.

use std::collections::{BTreeMap, VecDeque};
use std::io::ErrorKind::{TimedOut, WouldBlock};
use std::net::UdpSocket;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use gamecodec::delta::Baseline;
use gamecodec::games::radians;
use gamecodec::{BitReader, BitWriter, ErrorKind, Fingerprint, GameCodec, Schema};

const PACKET: usize = 1200;
const TICKS: u32 = 300;
const LOSS: f32 = 0.25;
/// How many ticks a baseline is kept. A client that is silent for longer gets the whole world.
const HISTORY: u32 = 32;

#[derive(GameCodec, Debug, PartialEq)]
struct World {
    entities: BTreeMap<u16, Entity>,
}

#[derive(GameCodec, Debug, PartialEq)]
struct Entity {
    #[game(range = -512.0..=512.0, step = 0.01)]
    position: [f32; 2],
    #[game(with = radians::<8>())]
    heading: f32,
    #[game(range = 0..=100)]
    health: u8,
}

/// A later server may add events, which this client will skip.
#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
enum Event {
    Hit {
        target: u16,
        damage: u8,
    },
    Chat(#[game(len = ..=80)] String),
    #[game(other)]
    Unknown,
}

/// What a server's packet starts with. The world follows, and then each event after a `true`.
#[derive(GameCodec)]
struct Header {
    tick: u32,
    /// How many ticks back the baseline is, if the world is a delta.
    #[game(range = 1..=HISTORY)]
    baseline_age: Option<u32>,
    first_event: u32,
}

#[derive(GameCodec)]
struct Ack {
    tick: u32,
    /// How many events have arrived, in order.
    events: u32,
}

/// Messages need only be compatible, but deltas need the same type on both sides.
#[derive(GameCodec)]
struct Hello {
    messages: Schema,
    world: Fingerprint,
}

impl Hello {
    fn new() -> Self {
        Self { messages: Schema::of::<(Header, Event, Ack)>(), world: Fingerprint::of::<World>() }
    }

    fn can_talk_to(&self, other: &Self) -> bool {
        self.messages.is_compatible_with(&other.messages) && self.world == other.world
    }
}

struct Server {
    world: World,
    sent: BTreeMap<u32, Baseline<World>>,
    acknowledged: Option<u32>,
    /// The events that are not acknowledged, and the number of the first.
    events: VecDeque<Event>,
    first_event: u32,
}

impl Server {
    /// Moves a tenth of the entities, and now and then replaces one. Returns what happened.
    fn simulate(&mut self, tick: u32, random: &mut Rng) -> Vec<Event> {
        let mut events = Vec::new();
        for (&target, entity) in &mut self.world.entities {
            if random.u8(..10) > 0 {
                continue;
            }
            entity.heading += 0.2 * (random.f32() - 0.5);
            entity.position[0] += 0.2 * entity.heading.cos();
            entity.position[1] += 0.2 * entity.heading.sin();
            if random.u8(..20) == 0 {
                entity.health = entity.health.saturating_sub(5);
                events.push(Event::Hit { target, damage: 5 });
            }
        }
        if tick.is_multiple_of(10) {
            self.world.entities.pop_first();
            self.world.entities.insert(1000 + tick as u16, spawn(random));
        }
        if tick % 100 == 50 {
            events
                .extend((0..90).map(|player| Event::Chat(format!("player {player} says: well played, all"))));
        }
        self.events.extend(events.iter().cloned());
        events
    }

    /// Returns the packet's length, and how many of its bits are the world.
    fn fill(&mut self, tick: u32, packet: &mut [u8; PACKET]) -> Result<(usize, usize)> {
        self.sent.retain(|&sent, _| tick - sent <= HISTORY);
        let baseline = self.acknowledged.and_then(|acknowledged| self.sent.get_key_value(&acknowledged));
        let mut writer = BitWriter::over(packet);
        let baseline_age = baseline.map(|(sent, _)| tick - sent);
        writer.write(&Header { tick, baseline_age, first_event: self.first_event })?;
        let start = writer.bit_len();
        match baseline {
            Some((_, baseline)) => writer.write_with(baseline, &self.world)?,
            None => writer.write(&self.world)?,
        }
        let world_bits = writer.bit_len() - start;
        for event in &self.events {
            // A write that does not fit leaves the packet as it was.
            match writer.write(&(true, event)) {
                Err(error) if error.kind() == ErrorKind::BufferFull => break,
                outcome => outcome?,
            }
        }
        self.sent.insert(tick, Baseline::new(&self.world)?);
        Ok((writer.as_bytes().len(), world_bits))
    }

    fn acknowledge(&mut self, ack: &Ack) {
        self.acknowledged = self.acknowledged.max(Some(ack.tick));
        while self.first_event < ack.events && self.events.pop_front().is_some() {
            self.first_event += 1;
        }
    }
}

fn spawn(random: &mut Rng) -> Entity {
    let position = [(); 2].map(|()| 800.0 * (random.f32() - 0.5));
    Entity { position, heading: 6.0 * random.f32(), health: 100 }
}

#[derive(Default)]
struct Client {
    received: BTreeMap<u32, Baseline<World>>,
    events: Vec<Event>,
}

impl Client {
    fn receive(&mut self, packet: &[u8]) -> Result<(World, Ack)> {
        let mut reader = BitReader::new(packet);
        let Header { tick, baseline_age, first_event } = reader.read()?;
        let world = match baseline_age {
            Some(age) => {
                let baseline = tick.checked_sub(age).and_then(|base| self.received.get(&base));
                reader.read_with(baseline.context("the baseline was never received")?)?
            }
            None => reader.read()?,
        };
        // The padding is zeros, so it reads as `false`.
        let mut number = first_event as usize;
        while reader.remaining() > 0 && reader.read()? {
            let event = reader.read()?;
            if number == self.events.len() {
                self.events.push(event);
            }
            number += 1;
        }
        self.received.retain(|&received, _| tick.saturating_sub(received) <= HISTORY);
        self.received.insert(tick, Baseline::new(&world)?);
        Ok((world, Ack { tick, events: self.events.len() as u32 }))
    }
}

/// Two sockets on loopback that talk only to each other.
fn connect() -> Result<[UdpSocket; 2]> {
    let sockets = [UdpSocket::bind("127.0.0.1:0")?, UdpSocket::bind("127.0.0.1:0")?];
    for (socket, peer) in sockets.iter().zip(sockets.iter().rev()) {
        socket.connect(peer.local_addr()?)?;
        socket.set_read_timeout(Some(Duration::from_secs(1)))?;
    }
    Ok(sockets)
}

/// Sends a datagram, and returns it as it arrives.
fn carry(from: &UdpSocket, to: &UdpSocket, datagram: &[u8]) -> Result<Option<Vec<u8>>> {
    from.send(datagram)?;
    let mut buffer = [0; PACKET];
    match to.recv(&mut buffer) {
        Err(error) if matches!(error.kind(), WouldBlock | TimedOut) => Ok(None),
        outcome => Ok(Some(buffer[..outcome?].to_vec())),
    }
}

fn main() -> Result<()> {
    let ([server_socket, client_socket], mut random) = (connect()?, Rng::with_seed(6));
    let hello =
        carry(&client_socket, &server_socket, &gamecodec::to_vec(&Hello::new())?)?.context("no hello")?;
    ensure!(Hello::new().can_talk_to(&gamecodec::from_slice(&hello)?), "the client is of another version");
    println!("handshake: {} bytes", hello.len());

    let world = World { entities: (0..150).map(|id| (id, spawn(&mut random))).collect() };
    let mut server =
        Server { world, sent: BTreeMap::new(), acknowledged: None, events: VecDeque::new(), first_event: 0 };
    let (mut client, mut happened, mut packet) = (Client::default(), Vec::new(), [0; PACKET]);
    let (mut arrived, mut longest, mut sent_bits, mut whole_bits) = (0, 0, 0, 0);
    for tick in 0..TICKS {
        happened.extend(server.simulate(tick, &mut random));
        let (length, world_bits) = server.fill(tick, &mut packet)?;
        (longest, sent_bits) = (longest.max(length), sent_bits + world_bits);
        whole_bits += gamecodec::bit_len(&server.world)?;

        let datagram = carry(&server_socket, &client_socket, &packet[..length])?;
        let Some(datagram) = datagram.filter(|_| random.f32() >= LOSS) else { continue };
        let (seen, ack) = client.receive(&datagram)?;
        ensure!(seen == gamecodec::from_slice(&gamecodec::to_vec(&server.world)?)?, "drift at tick {tick}");
        arrived += 1;

        let reply = carry(&client_socket, &server_socket, &gamecodec::to_vec(&ack)?)?;
        if let Some(reply) = reply.filter(|_| random.f32() >= LOSS) {
            server.acknowledge(&gamecodec::from_slice(&reply)?);
        }
    }
    ensure!(happened.starts_with(&client.events), "events were lost or reordered");

    let per_tick = |bits: usize| bits / 8 / TICKS as usize;
    println!("{arrived} of {TICKS} packets arrived, and each gave the server's world exactly");
    println!(
        "the world took {} bytes a tick, and would take {} whole",
        per_tick(sent_bits),
        per_tick(whole_bits)
    );
    println!("{} of {} events have arrived, once each and in order", client.events.len(), happened.len());
    println!("the longest packet had {longest} bytes");
    Ok(())
}
