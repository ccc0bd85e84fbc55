//! A static library with its own panic handler and no allocator.
#![no_std]

use gamecodec::GameCodec;

#[derive(GameCodec)]
struct Reading {
    #[game(range = -40..=125)]
    celsius: i8,
    #[game(range = 0..60, step = 0.5, clamp)]
    age: core::time::Duration,
    samples: [u16; 8],
    fault: Option<char>,
    #[game(ascii)]
    label: heapless::String<8>,
    #[game(serde)]
    uptime: core::time::Duration,
}

/// Decodes a reading and frames it. Returns the length of the frame, or 0 after an error.
extern "C" fn recode(packet: &mut [u8; 32]) -> usize {
    let Ok((reading, _)) = gamecodec::from_prefix::<Reading>(packet) else { return 0 };
    gamecodec::frame::cobs::to_slice(&reading, packet).map_or(0, |code| code.len())
}

/// Keeps the codec in the library.
#[used]
static RECODE: extern "C" fn(&mut [u8; 32]) -> usize = recode;

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
