//! A game's server and client, over UDP on loopback, with a quarter of the packets lost each way.
//!
//! The world does not fit in one packet of 1,200 bytes, so the client gets the entities nearest to it first.

#[path = "common/world.rs"]
mod world;

use std::io::ErrorKind::{TimedOut, WouldBlock};
use std::net::UdpSocket;
use std::time::Duration;

use anyhow::{Result, ensure};
use fastrand::Rng;
use gamecodec::ErrorKind;
use gamecodec::delta::{Receiver, Sender};

use self::world::World;

const PACKET: usize = 1200;
const TICKS: u16 = 300;
const LOSS: f32 = 0.25;
const CLIENT: u64 = 1;

/// Two sockets on loopback that talk only to each other.
fn connect() -> Result<[UdpSocket; 2]> {
    let sockets = [UdpSocket::bind("127.0.0.1:0")?, UdpSocket::bind("127.0.0.1:0")?];
    for (socket, peer) in sockets.iter().zip(sockets.iter().rev()) {
        socket.connect(peer.local_addr()?)?;
        socket.set_read_timeout(Some(Duration::from_secs(1)))?;
    }
    Ok(sockets)
}

/// Sends a datagram, and returns it as it arrives, unless it is lost.
fn carry(from: &UdpSocket, to: &UdpSocket, datagram: &[u8], random: &mut Rng) -> Result<Option<Vec<u8>>> {
    if random.f32() < LOSS {
        return Ok(None);
    }
    from.send(datagram)?;
    let mut buffer = [0; PACKET];
    match to.recv(&mut buffer) {
        Err(error) if matches!(error.kind(), WouldBlock | TimedOut) => Ok(None),
        outcome => Ok(Some(buffer[..outcome?].to_vec())),
    }
}

fn main() -> Result<()> {
    let ([server_socket, client_socket], random) = (connect()?, &mut Rng::with_seed(6));
    let mut world = World::new(random);
    let (mut sender, mut receiver) = (Sender::new().with_budget(PACKET), Receiver::<World>::new());
    let (mut sent, mut exact) = (0, 0);
    for tick in 0..TICKS {
        world.simulate(tick, random);
        sender.update(&world)?;
        let packet = sender.send_by(CLIENT, |entry| {
            let [x, y] = entry.key().map_or([0.0; 2], |id: u16| world.entities[&id].position);
            1.0 / (1.0 + x.hypot(y))
        })?;
        sent += packet.len();

        let Some(packet) = carry(&server_socket, &client_socket, &packet, random)? else { continue };
        match receiver.receive(&packet) {
            Ok(seen) if seen == gamecodec::from_slice(&gamecodec::to_vec(&world)?)? => exact += 1,
            Ok(seen) => println!("tick {tick}: the client has {} entities", seen.entities.len()),
            Err(error) if matches!(error.kind(), ErrorKind::WrongType | ErrorKind::Limit) => {
                return Err(error.into());
            }
            Err(error) => println!("tick {tick}: {error}"),
        }
        if let Some(ack) = carry(&client_socket, &server_socket, &receiver.ack(), random)? {
            sender.acknowledge(CLIENT, &ack)?;
        }
    }
    ensure!(exact > TICKS / 2, "the client did not catch up");
    println!("{exact} of {TICKS} packets gave the server's world exactly");
    println!(
        "they took {} bytes a tick, and the whole world takes {}",
        sent / usize::from(TICKS),
        gamecodec::to_vec(&world)?.len()
    );
    Ok(())
}
