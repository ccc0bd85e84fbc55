//! A program that only encodes a reference builds.

use gamecodec::GameCodec;

#[derive(GameCodec)]
struct Name(&'static str);

fn main() {
    assert_eq!(gamecodec::to_vec(&Name("")).unwrap(), [0b100_00000]);
}
