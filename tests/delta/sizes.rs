//! What a client lacks altogether costs about its wire code.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use gamecodec::delta::{Receiver, Sender};
use gamecodec::{ErrorKind, GameCodec};

struct Pair<T>(Sender<T>, Receiver<T>);

impl<T: GameCodec + PartialEq + Debug> Pair<T> {
    fn new(budget: usize) -> Self {
        Self(Sender::new().with_budget(budget), Receiver::new())
    }

    /// The state that arrives, and the length of its packet.
    fn tick(&mut self, state: &T) -> (Option<T>, usize) {
        self.0.update(state).unwrap();
        let packet = self.0.send(0).unwrap();
        let got = self.1.receive(&packet).map_err(|error| assert_eq!(error.kind(), ErrorKind::Incomplete));
        self.0.acknowledge(0, &self.1.ack()).unwrap();
        (got.ok(), packet.len())
    }

    #[track_caller]
    fn cost(&mut self, state: &T) -> usize {
        let (got, len) = self.tick(state);
        assert_eq!(got.unwrap(), gamecodec::from_slice(&gamecodec::to_vec(state).unwrap()).unwrap());
        len
    }
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
struct Chunk(#[game(runs)] Vec<u8>);

fn chunk(ground: usize) -> Chunk {
    Chunk((0..2048).map(|at| if at < ground { 7 } else { 0 }).collect())
}

/// As a whole state, as a new entry, and then as a base.
#[track_caller]
fn assert_costs_its_code<T: GameCodec + PartialEq + Debug + Clone>(value: T) {
    let code = gamecodec::to_vec(&value).unwrap().len();
    let most = code + code / 32 + 20;
    assert!(Pair::new(usize::MAX).cost(&value) <= most);
    let (mut pair, mut state) = (Pair::new(usize::MAX), ([0.5f64; 40], BTreeMap::new()));
    pair.cost(&state.clone());
    state.1.insert(1u8, value);
    assert!(pair.cost(&state) <= most);
    state.0[0] = 1.0;
    assert!(pair.cost(&state) <= 15);
}

#[test]
fn for_every_attribute() {
    macro_rules! fields {
        ($($(#[$attribute:meta])? $type:ty = $value:expr;)*) => {$({
            #[derive(GameCodec, Clone, Debug, PartialEq)]
            struct Field($(#[$attribute])? $type);
            assert_costs_its_code(vec![Field($value); 40]);
        })*};
    }
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    enum Weighted {
        #[game(weight = 100)]
        Air,
        A,
        B,
        C,
        D,
    }
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(extensible)]
    struct Added(u8, #[game(since = 1)] [u8; 30]);

    assert_costs_its_code(chunk(1000));
    fields! {
        #[game(runs)] [bool; 300] = [true; 300];
        #[game(alphabet = "ab")] String = "abba".repeat(10);
        #[game(len = 5)] String = "abcde".into();
        #[game(golomb = 1000)] Vec<u32> = vec![900; 10];
        #[game(sorted)] Vec<u32> = (1000..1030).collect();
        #[game(each(usually = 3))] Vec<u8> = vec![2; 10];
        #[game(range = 0..200)] BTreeSet<u8> = (0..190).collect();
        BTreeMap<String, ()> = (0..10).map(|n| (format!("a long shared start {n}"), ())).collect();
        Vec<u32> = vec![u32::MAX; 10];
        Vec<Weighted> = vec![Weighted::Air; 30];
        Added = Added(1, [0; 30]);
    }
}

#[test]
fn a_late_joiner_under_a_budget_gets_runs_too() {
    let world: (Chunk, BTreeMap<u32, Chunk>) =
        (chunk(5), (0..40).map(|id| (id, chunk(9 * id as usize + 1))).collect());
    let mut pair = Pair::new(100);
    let ticks = [(); 8].map(|()| pair.tick(&world));
    assert!(ticks.iter().all(|(got, len)| got.is_some() && *len <= 100));
    assert!(ticks[7].0.as_ref() == Some(&world));
}

#[test]
fn a_wire_code_that_depends_on_a_changed_field_is_made_anew() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    struct Names {
        most: u16,
        #[game(each(alphabet = "ab", len = ..=most))]
        names: Vec<String>,
    }
    let names: Vec<String> =
        (0..60).map(|n| format!("{n:040b}").replace('0', "a").replace('1', "b")).collect();
    let mut sender = Sender::new().with_budget(100);
    // No packet is acknowledged, so each repeats the entries of the one before.
    for most in [1000, 50, 40] {
        sender.update(&Names { most, names: names.clone() }).unwrap();
        let mut receiver = Receiver::<Names>::new();
        let got = (0..99).find_map(|_| receiver.receive(&sender.send(0).unwrap()).ok()).unwrap();
        assert!(
            got.most == most && !got.names.is_empty() && got.names.iter().all(|name| names.contains(name))
        );
    }
}

#[test]
fn a_value_that_encodes_differently_once_decoded_stays_exact() {
    /// It comes back one higher.
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    #[game(from = u32, into = u32)]
    struct Creeping(u32);
    impl From<u32> for Creeping {
        fn from(number: u32) -> Self {
            Self(number + 1)
        }
    }
    impl From<Creeping> for u32 {
        fn from(creeping: Creeping) -> Self {
            creeping.0
        }
    }

    let state =
        |tick: u32| (0..20).map(|id| (id, (Creeping(tick / 3), chunk(100)))).collect::<BTreeMap<u8, _>>();
    let mut pair = Pair::new(usize::MAX);
    let lengths: Vec<usize> = (0..9).map(|tick| pair.cost(&state(tick))).collect();
    assert!(lengths[0] < 300 && lengths[2..].iter().all(|&len| len < 40), "{lengths:?}");

    let (mut pair, expected) =
        (Pair::new(200), gamecodec::from_slice(&gamecodec::to_vec(&state(0)).unwrap()).unwrap());
    assert!((0..400).any(|_| pair.tick(&state(0)).0.as_ref() == Some(&expected)));
}
