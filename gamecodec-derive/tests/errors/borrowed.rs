//! A reference can be encoded, but a program that decodes one does not build.

use gamecodec::GameCodec;

#[derive(GameCodec)]
struct Name(&'static str);

fn main() {
    let _ = gamecodec::from_slice::<Name>(&[]);
}
