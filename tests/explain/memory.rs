//! What profiling allocates.

use gamecodec::GameCodec;
use mockalloc::{Mockalloc, record_allocs};

#[global_allocator]
static ALLOCATOR: Mockalloc<std::alloc::System> = Mockalloc(std::alloc::System);

#[derive(GameCodec)]
struct Record {
    id: u64,
    name: String,
    weight: f32,
    parts: Vec<u16>,
}

fn peak(count: u32) -> u64 {
    let record = |n: u32| Record {
        id: u64::from(n).pow(3),
        name: format!("{n}{}", char::from_u32(0x4e00 + n).unwrap()),
        weight: n as f32,
        parts: vec![n as u16; 2],
    };
    record_allocs(|| assert_eq!(gamecodec::profile((0..count).map(record)).unwrap().samples(), count.into()))
        .peak_mem()
}

#[test]
fn memory_does_not_grow_with_the_records() {
    let (few, many) = (peak(600), peak(12_000));
    assert!(many < few + few / 10 && many < 200_000, "{few} bytes, and then {many}");
}
