//! Buffers, packets, streams and errors.

use std::io::{self, Read};

use gamecodec::{BitReader, BitWriter, ErrorKind, GameCodec};
use gamecodec_tests::{bits, spell};

#[derive(GameCodec, Debug, PartialEq)]
struct Team {
    id: u32,
    players: Vec<Player>,
}

#[derive(GameCodec, Debug, PartialEq)]
struct Player {
    level: u8,
    #[game(range = 0..=100)]
    health: u8,
    speed: Option<f32>,
    name: String,
    score: u16,
}

fn team(healths: &[u8]) -> Team {
    let player = |&health| Player { level: 1, health, speed: Some(2.0), name: "ab".into(), score: 300 };
    Team { id: 5, players: healths.iter().map(player).collect() }
}

#[test]
fn an_error_names_its_field() {
    let error = gamecodec::to_vec(&team(&[1, 2, 3, 140])).unwrap_err();
    assert_eq!(error.to_string(), "Team.players[3].health: 140 is outside 0..=100");
    assert_eq!((error.kind(), error.bit_offset()), (ErrorKind::OutOfDomain, 7 + 4 + 3 * 77 + 8));
}

#[test]
fn a_cut_at_any_bit_names_the_field_that_it_falls_in() {
    let code = gamecodec::to_bits(&team(&[1])).unwrap();
    let fields = [("id", 7), ("players", 2)].map(|(name, bits)| (name.to_owned(), bits)).into_iter();
    let inner = [("level", 8), ("health", 6), ("speed", 33), ("name", 18), ("score", 12)];
    let mut start = 0;
    for (name, length) in fields.chain(inner.map(|(name, bits)| (format!("players[0].{name}"), bits))) {
        for cut in start..start + length {
            let error = gamecodec::from_bits::<Team>(&code[..cut]).unwrap_err();
            assert_eq!((error.kind(), error.path()), (ErrorKind::Truncated, format!("Team.{name}")));
            assert!((start..=cut).contains(&(error.bit_offset() as usize)), "{error} after {cut} bits");
        }
        start += length;
    }
    assert_eq!(start, code.len());
}

#[test]
fn padding_and_extra_bytes_are_trailing() {
    assert_eq!(gamecodec::from_slice::<u32>(&[0b0001_0011]).unwrap_err().kind(), ErrorKind::Trailing);
    assert_eq!(gamecodec::from_slice::<u32>(&[0b0001_0010, 0]).unwrap_err().kind(), ErrorKind::Trailing);
    assert_eq!(gamecodec::from_prefix::<u32>(&[0b0001_0010, 9]).unwrap(), (5, &[9][..]));
    assert_eq!(gamecodec::from_prefix::<u32>(&[0b0001_0011, 9]).unwrap_err().kind(), ErrorKind::Trailing);
}

#[test]
fn a_buffer_is_reused_and_survives_a_refusal() {
    let mut bytes = vec![0xab];
    gamecodec::to_extend(&5_u32, &mut bytes).unwrap();
    gamecodec::to_extend(&team(&[[1; 40].as_slice(), &[140]].concat()), &mut bytes).unwrap_err();
    assert_eq!(bytes, [0xab, 0b0001_0010]);
    let error = gamecodec::to_slice(&team(&[1]), &mut [0; 10]).unwrap_err();
    assert_eq!(error.to_string(), "the code needs 11 bytes and the buffer has 10");
}

#[test]
fn a_full_packet_keeps_what_it_had() {
    let mut packet = [0; 2];
    let mut writer = BitWriter::over(&mut packet);
    writer.write(&[true; 13]).unwrap();
    assert_eq!(writer.write(&[true; 5]).unwrap_err().kind(), ErrorKind::BufferFull);
    assert_eq!((writer.bit_len(), writer.as_bytes()), (13, &[0xff, 0xf8][..]));
    writer.write(&[false, true]).unwrap();

    let mut reader = BitReader::new(writer.as_bytes());
    assert_eq!(reader.read::<[bool; 13]>().unwrap(), [true; 13]);
    assert_eq!(reader.read::<u8>().unwrap_err().kind(), ErrorKind::Truncated);
    assert_eq!(reader.read::<[bool; 2]>().unwrap(), [false, true]);
    reader.finish().unwrap();
}

#[test]
fn bits_are_read_from_any_offset() {
    let input = bits("111 00010 01 101");
    let (value, rest) = gamecodec::from_bits::<u32>(&input[3..]).unwrap();
    assert_eq!((value, spell(rest).as_str()), (5, "101"));
}

/// Gives one byte at a time, and is interrupted before each.
struct Trickle<'a>(&'a [u8], bool);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 { Err(io::ErrorKind::Interrupted.into()) } else { self.0.read(&mut buffer[..1]) }
    }
}

#[test]
fn a_stream_loses_nothing_between_values() {
    let (teams, mut stream) = ([team(&[]), team(&[1, 2]), team(&[3])], Vec::new());
    teams.iter().for_each(|team| gamecodec::to_writer(team, &mut stream).unwrap());
    let read: Vec<Team> = gamecodec::read_values(Trickle(&stream, false)).map(Result::unwrap).collect();
    assert_eq!(read, teams);

    let last = gamecodec::read_values::<Team, _>(&stream[..stream.len() - 1]).last().unwrap();
    assert_eq!(last.unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn an_endless_stream_gives_values() {
    assert!(
        gamecodec::read_values::<u32, _>(io::repeat(0b0001_0010)).take(1000).all(|value| value.unwrap() == 5)
    );
}

#[test]
fn a_failed_write_keeps_its_cause() {
    let error = gamecodec::to_writer(&team(&[1]), &mut [0; 2][..]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::WriteZero);
}
