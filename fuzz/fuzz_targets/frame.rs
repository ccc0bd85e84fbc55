//! Frames: after any noise the next frame is found, and how a stream is cut into pieces changes nothing.
#![no_main]

use gamecodec::frame::{LengthPrefixed, cobs};
use gamecodec::{Codec, ErrorKind};
use gamecodec_fuzz::LIMITS;
use tokio_util::bytes::BytesMut;
use tokio_util::codec::Decoder;

fn after_noise(noise: &[u8], message: &[u8]) {
    let room = cobs::max_frame_len(message.len());
    let (mut buffer, mut receiver) = (message.to_vec(), cobs::Receiver::new(vec![0; room]));
    buffer.resize(room, 0);
    let (last, frame) = cobs::enclose(&mut buffer, message.len()).unwrap().split_last().unwrap();
    noise.iter().chain(frame).for_each(|&byte| drop(receiver.push(byte)));
    assert_eq!(receiver.push(*last).unwrap().unwrap(), message);
}

/// The values and errors in a stream, up to the first frame that is too long.
fn in_pieces(stream: &[u8], size: usize) -> Vec<Result<Vec<String>, ErrorKind>> {
    let mut codec = LengthPrefixed::of(Codec::new().with_limits(LIMITS)).with_max_len(255);
    let (mut buffer, mut found) = (BytesMut::new(), Vec::new());
    for piece in stream.chunks(size) {
        buffer.extend_from_slice(piece);
        loop {
            let before = buffer.len();
            let Some(outcome) = codec.decode(&mut buffer).transpose() else { break };
            found.push(outcome.map_err(|error| error.kind()));
            if buffer.len() == before {
                return found;
            }
        }
        assert!(buffer.len() < 4 + 255);
    }
    found
}

libfuzzer_sys::fuzz_target!(|input: (u8, &[u8], &[u8])| {
    let (size, stream, message) = input;
    after_noise(stream, message);
    assert_eq!(in_pieces(stream, 1 + usize::from(size)), in_pieces(stream, usize::MAX));
});
