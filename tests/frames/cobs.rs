use fastrand::Rng;
use gamecodec::ErrorKind;
use gamecodec::frame::cobs::{self, Receiver, max_frame_len};

fn frame(message: &[u8]) -> Vec<u8> {
    let mut buffer = message.to_vec();
    buffer.resize(max_frame_len(message.len()), 0xAA);
    cobs::enclose(&mut buffer, message.len()).unwrap().to_vec()
}

/// What a receiver with `room` makes of a stream that arrives a byte at a time.
fn receive(room: usize, stream: &[u8]) -> Vec<Result<Vec<u8>, ErrorKind>> {
    let mut receiver = Receiver::new(vec![0; room]);
    stream
        .iter()
        .filter_map(|&byte| Some(receiver.push(byte)?.map(Vec::from).map_err(|error| error.kind())))
        .collect()
}

#[test]
fn golden_frames() {
    // The check value of CRC-32C is E3069283.
    assert_eq!(frame(b"123456789"), b"\0\x0e123456789\x83\x92\x06\xe3\0");
    assert_eq!(frame(b""), [0, 1, 1, 1, 1, 1, 0]);
    assert_eq!(cobs::to_slice(b"123456789", &mut [0; 40]).unwrap(), frame(b"123456789"));
}

#[test]
fn every_length_fits_its_bound_and_comes_back() {
    let mut rng = Rng::with_seed(1);
    for (len, least) in (0..520).flat_map(|len| [(len, 0), (len, 1)]) {
        let message: Vec<u8> = (0..len).map(|_| rng.u8(least..8)).collect();
        let frame = frame(&message);
        assert!(!frame[1..frame.len() - 1].contains(&0));
        assert_eq!(receive(max_frame_len(len), &frame), [Ok(message)]);
    }
}

#[test]
fn a_short_buffer_is_refused() {
    for room in 0..max_frame_len(3) {
        assert_eq!(cobs::to_slice(&[1_u8; 3], &mut vec![0; room]).unwrap_err().kind(), ErrorKind::BufferFull);
    }
    assert_eq!(cobs::enclose(&mut [0; 9], usize::MAX).unwrap_err().kind(), ErrorKind::BufferFull);
}

#[test]
fn a_frame_that_is_too_long_is_refused_at_once_and_only_once() {
    let stream = [frame(&[7; 100]), frame(b"ok")].concat();
    assert_eq!(receive(16, &stream[..18]), [Err(ErrorKind::Limit)]);
    assert_eq!(receive(16, &stream), [Err(ErrorKind::Limit), Ok(b"ok".into())]);
}

#[test]
fn any_changed_or_dropped_byte_costs_only_its_own_frame() {
    let (before, hit, after) = (frame(b"before"), frame(b"a\0b"), frame(b"after"));
    for position in 1..hit.len() - 1 {
        for byte in (0..=255).filter(|&byte| byte != hit[position]).map(Some).chain([None]) {
            let stream = [&before, &hit[..position], byte.as_slice(), &hit[position + 1..], &after].concat();
            let good: Vec<_> = receive(32, &stream).into_iter().flatten().collect();
            assert_eq!(good, [&b"before"[..], b"after"], "{byte:?} at {position}");
        }
    }
}

#[test]
fn every_value_is_found_between_bursts_of_noise() {
    let (mut rng, mut stream) = (Rng::with_seed(2), Vec::new());
    for number in 0..300_u32 {
        stream.extend((0..rng.u8(..60)).map(|_| rng.u8(..40)));
        stream.extend(&*cobs::to_slice(&number, &mut [0; 16]).unwrap());
    }
    let (mut receiver, mut found) = (Receiver::new([0; 16]), Vec::new());
    for mut piece in stream.chunks(7) {
        found.extend(std::iter::from_fn(|| receiver.read::<u32>(&mut piece)).flatten());
    }
    assert!(found.into_iter().eq(0..300));
}
