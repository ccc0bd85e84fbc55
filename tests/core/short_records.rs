//! A long list of short records has the bits and the errors of its elements played one by one.

use std::collections::{LinkedList, VecDeque};

use fastrand::Rng;
use gamecodec::games::{Plain, list};
use gamecodec::{
    Codec, Error, ErrorKind, Game, GameCodec, Result, Sink, Source, from_reader, from_slice, from_slice_into,
    to_slice, to_vec,
};

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(validate = |record: &Self| record.id != 13)]
struct Record {
    id: u64,
    kind: Kind,
    #[game(range = -8.0..=8.0, step = 0.25, usually = [0.0; 4])]
    velocity: [f32; 4],
    #[game(range = 0..=100, usually = 100)]
    health: u8,
    flags: [bool; 3],
    key: [u8; 11],
    shorts: [i16; 5],
    weight: Option<f64>,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
enum Kind {
    Rock,
    Tree(u8),
    Beast { legs: u32 },
}

fn records(rng: &mut Rng) -> Vec<Record> {
    let record = |_| Record {
        id: 14 + (rng.u64(..) >> rng.u32(1..64)),
        kind: [Kind::Rock, Kind::Tree(rng.u8(..)), Kind::Beast { legs: rng.u32(..) }][rng.usize(..3)].clone(),
        velocity: [0, 0, 0, 32].map(|most| f32::from(rng.i8(-1..=most)) / 4.0),
        health: rng.u8(97..=100),
        flags: [(); 3].map(|()| rng.bool()),
        key: [(); 11].map(|()| rng.u8(..)),
        shorts: [(); 5].map(|()| rng.i16(..) >> rng.u32(..16)),
        weight: rng.bool().then(|| rng.f64()),
    };
    (0..40).map(record).collect()
}

/// A deque is not a slice, so it is encoded one element at a time.
fn one_by_one(records: &[Record]) -> Result<Vec<u8>> {
    to_vec(&VecDeque::from(records.to_vec()))
}

fn told(error: Error) -> (ErrorKind, u64, String) {
    (error.kind(), error.bit_offset(), error.path())
}

#[test]
fn the_bits_are_those_of_each_element() {
    let (mut rng, mut old) = (Rng::with_seed(1), Vec::<Record>::new());
    for _ in 0..30 {
        let records = records(&mut rng);
        let bytes = one_by_one(&records).unwrap();
        assert_eq!(to_vec(&records).unwrap(), bytes);
        for spare in [0, 1, 200] {
            assert_eq!(to_slice(&records, &mut vec![0xff; bytes.len() + spare]).unwrap(), bytes);
        }
        assert_eq!(
            to_slice(&records, &mut vec![0; bytes.len() - 1]).unwrap_err().kind(),
            ErrorKind::BufferFull
        );
        assert_eq!(from_slice::<Vec<Record>>(&bytes).unwrap(), records);
        from_slice_into(&mut old, &bytes).unwrap();
        assert_eq!(old, records);
    }
}

#[test]
fn an_error_names_its_element() {
    let mut records = records(&mut Rng::with_seed(2));
    records[9].health = 101;
    let error = told(to_slice(&records, &mut [0; 4096]).unwrap_err());
    assert!(error.2.ends_with("[9].health"), "{error:?}");
    assert_eq!(error, told(one_by_one(&records).unwrap_err()));

    // The same bits, but for an id that the check refuses.
    records[9].health = 1;
    records[7].id = 14;
    let valid = to_vec(&records).unwrap();
    records[7].id = 15;
    let mut bytes = to_vec(&records).unwrap();
    let lowest =
        (0..8 * bytes.len()).find(|bit| (bytes[bit / 8] ^ valid[bit / 8]) << (bit % 8) >= 0x80).unwrap();
    bytes[(lowest - 1) / 8] ^= 0x80 >> ((lowest - 1) % 8);
    let error = told(from_slice::<Vec<Record>>(&bytes).unwrap_err());
    assert!(error.0 == ErrorKind::Invalid && error.2.ends_with("[7]"), "{error:?}");
    assert_eq!(error, told(from_reader::<Vec<Record>>(&bytes[..]).unwrap_err()));
}

#[test]
fn any_bytes_decode_as_they_do_from_a_stream() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let mut bytes = to_vec(&records(&mut rng)).unwrap();
        let at = rng.usize(2..bytes.len());
        bytes[at] ^= 1 << rng.u8(..8);
        bytes.extend((0..300).map(|_| rng.u8(..)));
        // A NaN is not equal to itself, but its code is.
        let code = |records: Vec<Record>| one_by_one(&records).unwrap();
        let sliced = gamecodec::from_prefix(&bytes).map(|(records, _)| code(records));
        assert_eq!(
            sliced.map_err(|error| error.kind()),
            from_reader(&bytes[..]).map(code).map_err(|error| error.kind())
        );
    }
}

/// A count in unary, which claims to be short.
struct Understated;

impl Game<[u64; 2]> for Understated {
    const MAX_BITS: Option<usize> = Some(8);

    fn encode<S: Sink>(&self, &[count, tag]: &[u64; 2], sink: &mut S) -> Result<()> {
        (0..=count).try_for_each(|index| sink.answer(index < count))?;
        Plain.encode(&tag, sink)
    }

    fn decode<S: Source>(&self, source: &mut S) -> Result<[u64; 2]> {
        let mut count = 0;
        while source.answer()? {
            count += 1;
        }
        Ok([count, Plain.decode(source)?])
    }
}

#[test]
fn a_game_that_breaks_its_bound_keeps_its_bits() {
    let codec = Codec::of(list(Understated));
    for long in (940..1100).chain([5000]) {
        let items: Vec<[u64; 2]> = [3, 1, long, 0, 700, 700, 2].map(|count| [count, 77]).into();
        let bytes = codec.to_vec(&LinkedList::from_iter(items.clone())).unwrap();
        assert_eq!(codec.to_slice(&items, &mut [0; 2048]).unwrap(), bytes);
        assert_eq!(codec.from_slice::<Vec<[u64; 2]>>(&bytes).unwrap(), items);
    }
}
