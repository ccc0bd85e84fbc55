//! `between` gives the bytes that `to_vec` does, whatever the two tapes hold.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use fastrand::Rng;
use gamecodec::GameCodec;
use gamecodec::delta::{self, Baseline, Receiver, Sender};

use crate::World;

/// The length of the delta, which all the calls must agree on.
#[track_caller]
fn agree<T: GameCodec + PartialEq + Debug>(base: &T, next: &T) -> usize {
    let bytes = delta::between(&Baseline::new(base).unwrap(), &Baseline::new(next).unwrap()).unwrap();
    assert_eq!(bytes, delta::to_vec(base, next).unwrap());
    assert_eq!(&delta::from_slice(base, &bytes).unwrap(), next);
    let (mut sender, mut receiver) = (Sender::new(), Receiver::<T>::new());
    for state in [base, next, base] {
        sender.update(state).unwrap();
        assert_eq!(&receiver.receive(&sender.send(0).unwrap()).unwrap(), state);
        sender.acknowledge(0, &receiver.ack()).unwrap();
    }
    bytes.len()
}

#[test]
fn a_world_as_a_map_and_as_a_list() {
    let random = &mut Rng::with_seed(1);
    let mut world = World::new(100, random);
    let listed = |world: &World| world.entities.values().cloned().collect::<Vec<_>>();
    for _ in 0..30 {
        let base = world.clone();
        (0..random.u8(1..4)).for_each(|_| world.advance(10, random));
        assert!(agree(&base, &world) < 400 && agree(&listed(&base), &listed(&world)) < 400);
    }
    agree(&World::default(), &world);
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
enum Packed {
    #[game(weight = 9)]
    Words(#[game(alphabet = "abc")] String, #[game(len = ..9)] String),
    Sets(BTreeSet<u16>, BTreeMap<String, BTreeMap<u8, Packed>>),
    Usual(#[game(usually = vec![])] Vec<Packed>),
    #[game(since = 1)]
    Added(Box<Packed>, #[game(decimals = 2)] f64),
}

#[test]
fn a_new_place_has_its_wire_code_at_any_depth() {
    let words = || Packed::Words("cab".into(), "é1".into());
    let sets = |inner: Packed| {
        Packed::Sets([1, 5, 900].into(), [("a".into(), [(1, inner), (2, words())].into())].into())
    };
    let wrap = |inner: Packed, level: u8| match level % 3 {
        0 => Packed::Usual(vec![inner, words()]),
        1 => Packed::Added(Box::new(inner), 1.25),
        _ => sets(inner),
    };
    for depth in 0..12 {
        // The long field keeps the value from being sent whole.
        let nest = |core: Packed| ((0..depth).fold(core, wrap), [0.5; 8]);
        let fresh = wrap(wrap(sets(words()), 0), 1);
        let most = gamecodec::to_vec(&fresh).unwrap().len() + 4 + 2 * usize::from(depth);
        assert!(agree(&nest(words()), &nest(fresh)) <= most);
    }
}

#[test]
fn more_kinds_of_leaf_than_a_table_holds() {
    #[derive(GameCodec, Clone, Debug, PartialEq)]
    struct Row {
        most: u32,
        #[game(range = 0..=most)]
        value: u32,
        text: String,
    }
    let rows = |from: u32| {
        (from..from + 600).map(|most| Row { most, value: most / 2, text: "row".into() }).collect()
    };
    let (base, mut next): (Vec<Row>, Vec<Row>) = (rows(0), rows(3));
    next[500].value += 1;
    assert!(agree(&base, &next) < 40);
}

#[test]
fn a_table_that_is_quite_full() {
    macro_rules! wide {
        ($($field:ident)*) => {
            #[derive(GameCodec, Clone, Debug, PartialEq)]
            struct Wide {
                most: u16,
                $(#[game(range = 0..=most)] $field: u16,)*
            }
            let wide = |most: u16| Wide { most, $($field: most / 2,)* };
            // The strings and their frames come after there is no room.
            let state = |from: u16, last: &str| {
                let rows = (from..from + 40).map(wide).collect::<Vec<_>>();
                (rows, (0..40).map(|n| (n, if n == 30 { last } else { "name" }.to_owned())).collect::<Vec<(u8, _)>>())
            };
            assert!(agree(&state(100, "old"), &state(100, "older")) < 12);
            assert!(agree(&state(100, "old"), &state(102, "older")) < 70);
        };
    }
    wide!(a b c d e f g h i j k l m n o p q r s t);
}

#[test]
fn a_kept_element_may_have_another_domain() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Bounded {
        least: u8,
        #[game(range = least..=200)]
        items: Vec<u64>,
    }
    let with = |least: u8, first: u64| Bounded { least, items: (first..first + 100).collect() };
    assert!(agree(&with(1, 50), &with(2, 50)) <= 2);
    agree(&with(1, 50), &with(2, 51));
}

#[cfg(feature = "serde")]
#[test]
fn the_order_of_a_bridged_hash_map_is_not_relied_on() {
    use std::collections::{HashMap, HashSet};

    #[derive(GameCodec, Clone, Debug, PartialEq)]
    struct Bridged(#[game(serde)] HashMap<u32, u64>, #[game(serde)] HashSet<u32>, [f32; 8]);
    for round in 0..50 {
        let base = Bridged((0..8).map(|key| (key, u64::MAX / 3)).collect(), (900..908).collect(), [0.5; 8]);
        let (received, mut next) =
            (gamecodec::from_slice(&gamecodec::to_vec(&base).unwrap()).unwrap(), base.clone());
        if round % 2 == 0 {
            _ = next.0.insert(round % 8, 1)
        } else {
            _ = next.1.remove(&(900 + round % 8))
        }
        assert_eq!(
            delta::from_slice::<Bridged>(&received, &delta::to_vec(&base, &next).unwrap()).unwrap(),
            next
        );
        agree(&base, &next);
    }
}
