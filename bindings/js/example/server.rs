//! Serves a page on loopback, and sends it the game example's world over a WebSocket.
//!
//! Usage: `server [PORT [TICKS]]`. Each visitor gets a game of their own.

#[path = "../../../examples/common/world.rs"]
mod world;

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::time::Duration;
use std::{env, fs, thread};

use anyhow::Result;
use fastrand::Rng;
use gamecodec::Description;
use gamecodec::delta::Sender;

use self::world::World;

const TICK: Duration = Duration::from_millis(16);
const CLIENT: u64 = 1;

/// Sends the description of the world's type, and then a packet each tick.
fn play(stream: TcpStream, ticks: u16) -> Result<()> {
    stream.set_nodelay(true)?;
    let mut socket = tungstenite::accept(stream)?;
    socket.send(Description::of::<World>()?.to_json().into())?;
    let (mut sender, random) = (Sender::new(), &mut Rng::with_seed(6));
    let mut world = World::new(random);
    for tick in 0..ticks {
        thread::sleep(TICK);
        world.simulate(tick, random);
        sender.update(&world)?;
        socket.send(sender.send(CLIENT)?.into())?;
        // A real server would not wait: an acknowledgement may come at any time.
        let ack = socket.read()?;
        if ack.is_close() {
            return Ok(());
        }
        sender.acknowledge(CLIENT, &ack.into_data())?;
    }
    println!("the game ended in {:?}", gamecodec::to_vec(&world)?);
    Ok(socket.close(None)?)
}

fn serve_file(mut stream: &TcpStream) -> Result<()> {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let target = request.first().and_then(|line| line.split(' ').nth(1)).unwrap_or_default();
    let (file, kind) = match target {
        "/" => ("example/index.html", "text/html"),
        "/page.js" => ("out/example/page.js", "text/javascript"),
        "/dist/gamecodec_bg.wasm" | "/dist/gamecodec_full_bg.wasm" => (&target[1..], "application/wasm"),
        _ if target.starts_with("/dist/") && !target.contains("..") => (&target[1..], "text/javascript"),
        _ => ("", "text/plain"),
    };
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(file);
    let (status, body) = fs::read(path).map_or(("404 Not Found", Vec::new()), |body| ("200 OK", body));
    write!(stream, "HTTP/1.0 {status}\r\nContent-Type: {kind}\r\n\r\n")?;
    Ok(stream.write_all(&body)?)
}

fn serve(stream: TcpStream, ticks: u16) -> Result<()> {
    let mut start = [0; 10];
    stream.peek(&mut start)?;
    if &start == b"GET /game " { play(stream, ticks) } else { serve_file(&stream) }
}

fn main() -> Result<()> {
    let argument =
        |position, default: u16| env::args().nth(position).map_or(Ok(default), |text| text.parse());
    // After many more ticks, an entity could walk off the map.
    let (listener, ticks) = (TcpListener::bind(("127.0.0.1", argument(1, 8080)?))?, argument(2, 4000)?);
    println!("open http://{}/", listener.local_addr()?);
    for stream in listener.incoming() {
        let stream = stream?;
        thread::spawn(move || serve(stream, ticks).unwrap_or_else(|error| eprintln!("error: {error}")));
    }
    Ok(())
}
