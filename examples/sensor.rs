//! Packs sensor readings into a radio frame on the stack, with no allocator.
//!
//! The module `firmware` uses only `core`, so it builds as it is with
//! `gamecodec = { default-features = false, features = ["derive"] }`. `main` stands for the rest of the
//! device, and counts allocations to show that there are none.

mod firmware {
    use gamecodec::{BitReader, BitWriter, GameCodec, Result};

    #[derive(GameCodec, Clone, Copy, Debug, Default, PartialEq)]
    pub struct Reading {
        #[game(range = -40.0..=85.0, decimals = 1)]
        pub celsius: f32,
        #[game(range = 0..=100)]
        pub humidity: u8,
        #[game(range = 2000..=3600)]
        pub millivolts: u16,
        pub fault: Option<Fault>,
    }

    #[derive(GameCodec, Clone, Copy, Debug, PartialEq)]
    pub enum Fault {
        Condensation,
        Tampered,
        Stuck(#[game(range = 0..4)] u8),
    }

    pub const BATCH: usize = 8;

    /// The compiler works out the longest frame, so no batch can overflow it.
    pub const FRAME: usize = (BATCH * Reading::MAX_BITS.unwrap()).div_ceil(8);

    /// Writes the readings with no padding between them, and returns the frame's length.
    pub fn pack(readings: &[Reading; BATCH], frame: &mut [u8; FRAME]) -> Result<usize> {
        let mut writer = BitWriter::over(frame);
        readings.iter().try_for_each(|reading| writer.write(reading))?;
        Ok(writer.as_bytes().len())
    }

    pub fn unpack(frame: &[u8]) -> Result<[Reading; BATCH]> {
        let (mut reader, mut readings) = (BitReader::new(frame), [Reading::default(); BATCH]);
        for reading in &mut readings {
            *reading = reader.read()?;
        }
        reader.finish().map(|()| readings)
    }
}

use firmware::{BATCH, FRAME, Fault, Reading};

#[global_allocator]
static ALLOCATOR: mockalloc::Mockalloc<std::alloc::System> = mockalloc::Mockalloc(std::alloc::System);

fn main() -> gamecodec::Result<()> {
    let readings: [Reading; BATCH] = std::array::from_fn(|minute| Reading {
        celsius: (213 + 2 * minute) as f32 / 10.0,
        humidity: 48 - minute as u8,
        millivolts: 3012,
        fault: (minute == 5).then_some(Fault::Stuck(2)),
    });

    let (mut frame, mut outcome) = ([0; FRAME], None);
    let heap = mockalloc::record_allocs(|| {
        let length = firmware::pack(&readings, &mut frame);
        outcome = Some(length.and_then(|length| Ok((length, firmware::unpack(&frame[..length])?))));
    });
    let (length, received) = outcome.expect("the closure has run")?;

    assert_eq!((received, heap.num_allocs()), (readings, 0));
    println!(
        "{BATCH} readings: {} bytes in memory, {length} of at most {FRAME} in the frame",
        size_of_val(&readings)
    );
    println!("allocations: {}", heap.num_allocs());
    Ok(())
}
