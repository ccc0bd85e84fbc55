//! Buffers, packets and streams of bare values.

use std::collections::BTreeMap;
use std::error::Error as _;
use std::io::{self, Read, Write};

use gamecodec::{BitReader, BitWriter, Codec, ErrorKind, GameCodec, Limits, Result, from_prefix, to_vec};

use crate::{kind, panics, touchy};

#[test]
fn a_write_that_unwinds_leaves_no_trace() {
    for (first, length) in (0..9).flat_map(|first| [0, 5, 70, 900].map(|length| (first, length))) {
        let (mut room, mut expected) = ([0; 2000], BitWriter::new());
        expected.write(&touchy(first, 1)).and_then(|()| expected.write(&touchy(3, 2))).unwrap();
        for mut writer in [BitWriter::new(), BitWriter::over(&mut room)] {
            writer.write(&touchy(first, 1)).unwrap();
            let before = writer.as_bytes().to_vec();
            assert!(panics(|| writer.write(&touchy(length, 13))));
            assert_eq!(writer.as_bytes(), before);
            writer.write(&touchy(3, 2)).unwrap();
            assert_eq!(writer.as_bytes(), expected.as_bytes());
        }
        let mut bytes = vec![0xab; first];
        assert!(panics(|| gamecodec::to_extend(&touchy(length, 13), &mut bytes)));
        assert_eq!(bytes, vec![0xab; first]);
    }
}

#[test]
fn bytes_that_are_read_to_earn_memory_are_not_lost() {
    #[derive(GameCodec, Clone)]
    #[game(extensible)]
    struct Old {}
    #[derive(GameCodec, Debug)]
    #[game(extensible)]
    struct New(#[game(since = 1)] [u64; 16]);

    let codec = Codec::new().with_limits(Limits::new().with_memory(1000));
    let lengths: Vec<usize> = [2500, 1, 900].into_iter().chain((0..3000).map(|n| n % 5)).collect();
    let stream: Vec<u8> = lengths.iter().flat_map(|&length| to_vec(&vec![Old {}; length]).unwrap()).collect();
    let read = codec.read_values::<Vec<New>, _>(stream.as_slice()).map(|list| list.unwrap().len());
    assert_eq!(read.collect::<Vec<_>>(), lengths);

    let mut values = codec.read_values::<Vec<New>, _>(stream.as_slice());
    assert_eq!(values.by_ref().take(2).count(), 2);
    let (ahead, used) =
        (values.buffer().to_vec(), [2500, 1].map(|n| to_vec(&vec![Old {}; n]).unwrap().len()));
    assert!(!ahead.is_empty());
    assert_eq!([&ahead, values.into_inner()].concat(), stream[used[0] + used[1]..]);

    assert_eq!(kind(codec.from_reader::<Vec<New>>(stream.as_slice())), Some(ErrorKind::Limit));
}

/// Moves so many bytes, and then stalls.
pub struct Stall(pub io::Cursor<Vec<u8>>, pub u64, pub io::ErrorKind);

impl Stall {
    fn allowed(&self, wanted: usize) -> io::Result<usize> {
        match self.1 - self.0.position() {
            0 => Err(self.2.into()),
            left => Ok(wanted.min(left as usize)),
        }
    }
}

impl Read for Stall {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.allowed(buffer.len()).and_then(|count| self.0.read(&mut buffer[..count]))
    }
}

impl Write for Stall {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.allowed(bytes.len()).and_then(|count| self.0.write(&bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Checks that `call`, which moves `bytes`, invites a retry only if it has moved none.
pub fn check_stalls(bytes: &[u8], call: impl Fn(Stall) -> Result<()>) {
    for stall in [io::ErrorKind::WouldBlock, io::ErrorKind::TimedOut] {
        for at in 0..bytes.len() as u64 {
            let error = call(Stall(io::Cursor::new(bytes.to_vec()), at, stall)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Io);
            assert_eq!(
                io::Error::from(error).kind(),
                if at == 0 { stall } else { io::ErrorKind::Other },
                "{at}"
            );
        }
    }
}

#[test]
fn a_stall_in_the_middle_of_a_value_fails_for_good() {
    type Value = (u32, String, f64);
    let value: Value = (70_000, "some text".into(), 1.5);
    let bytes = to_vec(&value).unwrap();
    check_stalls(&bytes, |stream| gamecodec::from_reader::<Value>(stream).map(drop));
    check_stalls(&bytes, |stream| gamecodec::read_values::<Value, _>(stream).next().unwrap().map(drop));
    check_stalls(&bytes, |stream| gamecodec::to_writer(&value, stream));
    #[cfg(feature = "serde")]
    check_stalls(&bytes, |stream| gamecodec::serde::from_reader::<Value>(stream).map(drop));
}

#[test]
fn the_start_of_a_large_value_is_truncated() {
    fn check<T, G: gamecodec::Game<T> + Copy>(game: G, value: T, is_list: bool) {
        let limits = Limits::new().with_memory(100).with_memory_per_byte(64);
        let codec = Codec::of(game).with_limits(limits);
        let (bytes, bits) = (codec.to_vec(&value).unwrap(), codec.to_bits(&value).unwrap());
        for cut in (0..bytes.len()).step_by(7) {
            let start = &bytes[..cut];
            let mut kinds = vec![
                kind(codec.from_prefix::<T>(start)),
                kind(codec.from_bits::<T>(&bits[..8 * cut])),
                kind(BitReader::new(start).with_limits(limits).read_with::<T>(&game)),
            ];
            if is_list && cut < 60 {
                kinds.extend([kind(codec.from_slice::<T>(start)), kind(codec.from_reader::<T>(start))]);
            }
            assert!(kinds.iter().all(|&kind| kind == Some(ErrorKind::Truncated)), "{cut}: {kinds:?}");
        }
        let fixed = codec.with_limits(limits.with_memory_per_byte(0));
        assert_eq!(kind(fixed.from_prefix::<T>(&bytes[..bytes.len() / 2])), Some(ErrorKind::Limit));
    }
    let (plain, words) = (gamecodec::games::Plain, vec![String::from("abc"); 500]);
    check(plain, words.clone(), true);
    check(plain, "a".repeat(3000), true);
    check(plain, (0..300_u32).zip(words.clone()).collect::<BTreeMap<_, _>>(), false);
    check(plain, (vec![None::<u128>; 400], words.clone()), false);
    #[cfg(feature = "serde")]
    check(gamecodec::serde::Serde, words, true);

    let claim = Codec::of(gamecodec::games::AnyLen).to_vec(&800_000_usize).unwrap();
    assert_eq!(kind(from_prefix::<Vec<[u64; 8]>>(&claim)), Some(ErrorKind::Truncated));
}

#[test]
fn a_chain_of_errors_prints_its_cause_once() {
    let error = gamecodec::to_writer("abc", &mut [0u8; 0][..]).unwrap_err();
    let cause = error.source().unwrap().to_string();
    assert!(!error.to_string().contains(&cause));
    assert_eq!(format!("{error:?}").matches(&cause).count(), 1);
    assert_eq!(format!("{:#}", anyhow::Error::new(io::Error::from(error))).matches(&cause).count(), 1);
}
