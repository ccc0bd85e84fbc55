//! Sets that must have many members.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use gamecodec::games::{Plain, len, set};
use gamecodec::generate::{from_entropy, to_entropy};
use gamecodec::{Codec, ErrorKind, Game, GameCodec, Result, Sink, Source};

fn entropies() -> [Vec<u8>; 3] {
    let mut random = fastrand::Rng::with_seed(1);
    [Vec::new(), vec![0xff; 500], (0..5000).map(|_| random.u8(..)).collect()]
}

#[test]
fn integers_take_the_next_that_is_unused() {
    let codec = Codec::of(set(Plain).with_len(len(50_000..=50_000)));
    assert_eq!(codec.from_entropy::<BTreeSet<u32>>(&[]).unwrap(), (0..50_000).collect());
    for entropy in entropies() {
        assert_eq!(codec.from_entropy::<BTreeSet<u16>>(&entropy).unwrap().len(), 50_000);
        let full = Codec::of(set(Plain).with_len(len(256..=256)));
        assert_eq!(full.from_entropy::<BTreeSet<i8>>(&entropy).unwrap(), (-128..=127).collect());
    }
}

#[test]
fn other_members_are_made_a_few_times_each() {
    struct Counting<'a>(&'a Cell<usize>);

    impl Game<String> for Counting<'_> {
        fn encode<S: Sink>(&self, text: &String, sink: &mut S) -> Result<()> {
            text.encode(sink)
        }

        fn decode<S: Source>(&self, source: &mut S) -> Result<String> {
            self.0.set(self.0.get() + 1);
            String::decode(source)
        }
    }

    for entropy in entropies() {
        let made = Cell::new(0);
        let codec = Codec::of(set(Counting(&made)).with_len(len(2000..=2000)));
        assert_eq!(codec.from_entropy::<BTreeSet<String>>(&entropy).unwrap().len(), 2000);
        assert!(made.get() < 3 * 2000, "{}", made.get());
    }
}

#[test]
fn dense_sets_maps_and_many_small_sets_have_values() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Few(#[game(len = 5..=5)] BTreeSet<String>);
    #[derive(GameCodec, Debug, PartialEq)]
    struct Many {
        #[game(len = 1000..=1000)]
        map: BTreeMap<(u8, bool, bool), String>,
        #[game(len = 400..=400)]
        sets: Vec<Few>,
    }

    for entropy in entropies() {
        let many: Many = from_entropy(&entropy).unwrap();
        assert_eq!(from_entropy::<Many>(&to_entropy(&many).unwrap()).unwrap(), many);
    }
}

#[test]
fn a_set_with_too_few_possible_members_has_no_value() {
    let codec = Codec::of(set(Plain).with_len(len(5000..=5000)));
    assert_eq!(codec.from_entropy::<BTreeSet<(bool, bool)>>(&[]).unwrap_err().kind(), ErrorKind::Invalid);
}
