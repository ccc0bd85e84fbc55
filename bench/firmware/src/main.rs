//! Decodes one telemetry record and encodes it again, for ever.
#![no_std]
#![no_main]

use core::hint::black_box;

use panic_halt as _;

#[cfg_attr(feature = "gamecodec", derive(gamecodec::GameCodec))]
#[cfg_attr(feature = "postcard", derive(serde::Serialize, serde::Deserialize))]
struct Telemetry {
    device: u32,
    sequence: u16,
    uptime: u64,
    temperature: f32,
    acceleration: [i16; 3],
    battery: u8,
    is_charging: bool,
    state: State,
    position: Option<(i32, i32)>,
    label: heapless::String<16>,
    samples: heapless::Vec<u16, 8>,
}

#[cfg_attr(feature = "gamecodec", derive(gamecodec::GameCodec))]
#[cfg_attr(feature = "postcard", derive(serde::Serialize, serde::Deserialize))]
enum State {
    Idle,
    Measuring,
    Fault(u8),
}

#[cfg(feature = "gamecodec")]
use gamecodec::{from_slice, to_slice};
#[cfg(feature = "postcard")]
use postcard::{from_bytes as from_slice, to_slice};

#[cortex_m_rt::entry]
fn main() -> ! {
    let (received, mut sent) = ([0; 96], [0; 96]);
    loop {
        if let Ok(record) = from_slice::<Telemetry>(black_box(&received[..])) {
            black_box(to_slice(black_box(&record), black_box(&mut sent[..])).ok());
        }
    }
}
