//! Values that would take more time than their size, or be charged more than their memory.

use std::collections::BTreeSet;
use std::sync::{Arc, Barrier, Mutex};
use std::thread;

use gamecodec::bitvec::prelude::*;
use gamecodec::{Codec, ErrorKind, GameCodec, Limits, Result, Sink, Source, from_slice, to_vec};

fn with_memory(bytes: u64) -> Codec {
    Codec::new().with_limits(Limits::new().with_memory(bytes).with_memory_per_byte(0))
}

#[test]
fn a_bit_is_charged_as_it_is_stored() {
    let codec = with_memory(1000);
    for (count, error) in [(8000, None), (8001, Some(ErrorKind::Limit))] {
        let bits = bitvec![u8, Msb0; 0; count];
        let kinds = [
            codec.to_vec(&bits).err(),
            codec.to_vec(&bits.as_bitslice()).err(),
            codec.to_vec(&bits.clone().into_boxed_bitslice()).err(),
            codec.from_slice::<BitVec>(&to_vec(&bits).unwrap()).err(),
            codec.from_slice::<BitBox>(&to_vec(&bits).unwrap()).err(),
        ];
        assert_eq!(kinds.map(|error| error.map(|error| error.kind())), [error; 5]);
    }
}

#[test]
fn members_are_charged_for_the_unknown_additions_that_they_share() {
    #[derive(GameCodec, PartialEq, Eq, PartialOrd, Ord)]
    #[game(extensible)]
    struct Old {}
    #[derive(GameCodec, PartialEq, Eq, PartialOrd, Ord)]
    #[game(extensible)]
    struct New {
        #[game(since = 1)]
        added: Vec<u8>,
    }
    type Olds = BTreeSet<(Old, [u8; 2])>;

    let set = BTreeSet::from_iter((0..100).map(|last| (New { added: vec![0; 10_000] }, [0_u8, last])));
    // The limits that the writer needs are enough for the reader.
    let bytes = with_memory(1_004_000).to_vec(&set).unwrap();
    assert_eq!(with_memory(1_004_000).from_slice::<Olds>(&bytes).unwrap().len(), 100);
    assert_eq!(with_memory(400_000).from_slice::<Olds>(&bytes).err().unwrap().kind(), ErrorKind::Limit);

    // An addition that is read once costs nothing.
    let set = BTreeSet::from_iter((0..100).map(|first| (New { added: vec![first; 10_000] }, [0_u8; 2])));
    let error = with_memory(200).from_slice::<BTreeSet<(Old, [u8; 2])>>(&to_vec(&set).unwrap()).err();
    assert_eq!(error.unwrap().kind(), ErrorKind::Invalid, "all are read, and then found to be equal");
}

/// Holds the encoder up until another thread has come as far.
struct Meeting(Option<Arc<Barrier>>);

impl GameCodec for Meeting {
    fn encode<S: Sink>(&self, _: &mut S) -> Result<()> {
        thread_local!(static HAS_MET: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });
        if let Some(barrier) = self.0.as_ref().filter(|_| !HAS_MET.replace(true)) {
            barrier.wait();
        }
        Ok(())
    }

    fn decode<S: Source>(_: &mut S) -> Result<Self> {
        Ok(Self(None))
    }
}

#[derive(GameCodec)]
struct Unit {
    meeting: Meeting,
    target: Option<Arc<Mutex<Unit>>>,
}

fn chain(length: usize, barrier: Option<Arc<Barrier>>) -> Vec<Arc<Mutex<Unit>>> {
    let mut units = Vec::new();
    for _ in 0..length {
        let unit = Unit { meeting: Meeting(barrier.clone()), target: units.last().cloned() };
        units.push(Arc::new(Mutex::new(unit)));
    }
    units
}

#[test]
fn a_cycle_through_a_mutex_is_an_error() {
    for (length, joined) in [(1, 0), (2, 1), (40, 39), (40, 3)] {
        let units = chain(length, None);
        units[0].lock().unwrap().target = Some(units[joined].clone());
        let error = to_vec(&units[length - 1]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutOfDomain);
        assert!(error.to_string().contains("contains itself"), "{error}");
        units[0].lock().unwrap().target = None;
        assert!(from_slice::<Vec<Arc<Mutex<Unit>>>>(&to_vec(&units).unwrap()).is_ok());
    }
}

#[test]
fn two_threads_that_enter_a_cycle_at_two_places_both_fail() {
    let units = chain(2, Some(Arc::new(Barrier::new(2))));
    units[0].lock().unwrap().target = Some(units[1].clone());
    thread::scope(|scope| {
        for unit in &units {
            scope.spawn(move || assert_eq!(to_vec(unit).unwrap_err().kind(), ErrorKind::OutOfDomain));
        }
    });
    units[0].lock().unwrap().target = None;
}

#[test]
fn a_lock_that_another_thread_holds_is_waited_for() {
    let barrier = Arc::new(Barrier::new(2));
    let units = chain(2, Some(barrier.clone()));
    let mut inner = units[0].lock().unwrap();
    thread::scope(|scope| {
        let encoder = scope.spawn(|| to_vec(&units[1]));
        barrier.wait();
        thread::sleep(std::time::Duration::from_millis(20));
        inner.target = chain(1, None).pop();
        drop(inner);
        assert_eq!(encoder.join().unwrap().unwrap(), [0b1100_0000]);
    });
}
