//! A `Value` takes a small multiple of what the memory limit counts.

use std::collections::{BTreeMap, BTreeSet};

use gamecodec::bitvec::vec::BitVec;
use gamecodec::description::Value;
use gamecodec::{Codec, Description, ErrorKind, GameCodec, Limits, to_vec};
use mockalloc::{Mockalloc, record_allocs};

use crate::{dynamic, json_of};

#[global_allocator]
static ALLOCATOR: Mockalloc<std::alloc::System> = Mockalloc(std::alloc::System);

#[derive(GameCodec, Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Flags(bool, bool, (bool,), Option<Option<bool>>, [bool; 20]);

#[derive(GameCodec, Clone, Debug, PartialEq)]
enum Block {
    Air,
    Lit(u8),
}

#[derive(GameCodec)]
struct Voxels(#[game(runs)] Vec<Block>);

#[derive(GameCodec)]
struct Rising(#[game(sorted)] Vec<u8>);

#[derive(GameCodec)]
struct Node(Flags, Vec<Node>);

/// The least memory limit under which `decodes` holds.
fn least(decodes: impl Fn(Limits) -> bool) -> u64 {
    let (mut refused, mut enough) = (0, 1 << 17);
    while enough - refused > enough / 16 {
        let middle = (refused + enough) / 2;
        let fits = decodes(Limits::new().with_memory(middle).with_memory_per_byte(0));
        *(if fits { &mut enough } else { &mut refused }) = middle;
    }
    enough
}

/// Returns whether the description passes the very limits that the type does.
#[track_caller]
fn is_held_to_the_limit<T: GameCodec>(value: T) -> bool {
    let (bytes, codec) = (to_vec(&value).unwrap(), Codec::of(Description::of::<T>().unwrap()));
    let decode = |limits: Limits| codec.clone().with_limits(limits).from_slice::<Value>(&bytes);
    let limit = least(|limits| decode(limits).is_ok());
    let peak = record_allocs(|| drop(decode(Limits::new()).unwrap())).peak_mem();
    assert!(peak <= 16 * limit, "{peak} bytes under a limit of {limit}");
    let dynamic = decode(Limits::new()).unwrap();
    assert_eq!(least(|limits| codec.clone().with_limits(limits).to_vec(&dynamic).is_ok()), limit);
    assert_eq!(codec.to_vec(&dynamic).unwrap(), bytes);
    limit == least(|limits| Codec::new().with_limits(limits).from_slice::<T>(&bytes).is_ok())
}

#[test]
fn lists_of_small_values_pass_the_limits_of_their_types() {
    const COUNT: usize = 3000;
    assert!(is_held_to_the_limit(vec![true; COUNT]));
    assert!(is_held_to_the_limit(vec![(); COUNT]));
    assert!(is_held_to_the_limit(vec![-7_i8; COUNT]));
    assert!(is_held_to_the_limit(vec![Flags::default(); 300]));
    assert!(is_held_to_the_limit(vec![vec![true; 30]; 100]));
    assert!(is_held_to_the_limit(BitVec::<u8>::repeat(true, COUNT)));
    assert!(is_held_to_the_limit(Voxels([vec![Block::Air; COUNT], vec![Block::Lit(3); COUNT]].concat())));
    assert!(is_held_to_the_limit(Rising(vec![9; COUNT])));
    assert!(is_held_to_the_limit(Box::new([true; COUNT])));
    let node = |kids| Node(Flags::default(), kids);
    let leaves = node((0..200).map(|_| node(Vec::new())).collect());
    assert!(is_held_to_the_limit((0..20).fold(leaves, |kid, _| node(vec![kid]))));
}

#[test]
fn what_is_not_packed_is_charged_for() {
    assert!(!is_held_to_the_limit(BTreeSet::from_iter(0..3000_u16)));
    assert!(!is_held_to_the_limit(BTreeMap::from_iter((0..200_u8).map(|key| (key, Flags::default())))));
    assert!(!is_held_to_the_limit(vec![Box::new(Flags::default()); 200]));
    assert!(is_held_to_the_limit(BTreeSet::from_iter(0..3000_u32)));
}

#[test]
fn a_huge_type_outside_any_collection_is_charged_for() {
    let text =
        r#"{"gamecodec_description": 1, "root": {"type": "array", "len": 9000000, "of": {"type": "unit"}}}"#;
    let codec =
        Codec::of(Description::from_json(text).unwrap()).with_limits(Limits::new().with_memory(1 << 16));
    assert_eq!(codec.from_slice::<Value>(&[]).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn packing_keeps_every_kind_of_value() {
    let integers = (0..127)
        .filter(|shift| shift % 8 == 7 || shift % 8 == 0)
        .flat_map(|shift| [1_i128 << shift, (1 << shift) - 1, -1 << shift, !(1 << shift)]);
    let element = |integer: i128| {
        let texts =
            ("é".repeat(integer as u8 as usize), '🦀', vec![integer as u8], BTreeMap::from([(1_u8, ())]));
        let rest = (Block::Air, Block::Lit(1), Some(None::<u8>), vec![integer > 0; 9], f32::NAN, -0.0_f64);
        (
            integer,
            integer as u128,
            texts,
            rest,
            [[Some(true); 4]; 4],
            vec![Flags::default(); 2],
            [(); 30],
            [(); 30],
            [(); 30],
        )
    };
    let all: Vec<_> = integers.chain([i128::MIN, i128::MAX]).map(element).collect();
    json_of(&all);
    let Value::List(list) = dynamic(&all) else { panic!() };
    assert!(list.iter().all(|item| matches!(item, std::borrow::Cow::Owned(_))));
    assert!(list.into_iter().eq(all.iter().map(dynamic)));
}

#[test]
fn lists_of_numbers_decode_in_bulk_to_the_same_values() {
    #[derive(GameCodec, Clone)]
    struct Meters(f32);

    #[derive(GameCodec, Clone)]
    struct Mixed {
        at: [Meters; 2],
        wide: (i64, u64, f64),
        #[game(range = -300..=300)]
        lean: i16,
        byte: i8,
        #[game(with = gamecodec::games::Gamma)]
        count: u32,
    }

    let mixed = |at: i16| Mixed {
        at: [Meters(at.into()), Meters(-0.0)],
        wide: (i64::MIN >> at, u64::MAX >> at, f64::from(at) / 7.0),
        lean: 9 * at - 300,
        byte: -(at as i8),
        count: at as u32,
    };
    json_of(&Vec::from_iter((0..32).map(|at| [u32::MAX >> at, 1 << at])));
    json_of(&Vec::from_iter((0..16).map(|at| (i16::MIN >> at, i16::MAX >> at))));
    json_of(&Vec::from_iter((0..32).map(|at| (u32::MAX >> at, i32::MIN >> at))));
    let all: Vec<Mixed> = (0..64).map(mixed).collect();
    let value = (true, all.iter().map(|own| (own.at.clone(), own.wide.2)).collect::<Vec<_>>(), all);
    json_of(&value);
    let (bytes, codec) = (
        to_vec(&value).unwrap(),
        Codec::of(
            Description::of_game::<(bool, Vec<([Meters; 2], f64)>, Vec<Mixed>)>(&gamecodec::games::Plain)
                .unwrap(),
        ),
    );
    for len in (0..bytes.len()).step_by(97) {
        assert_eq!(codec.from_slice::<Value>(&bytes[..len]).unwrap_err().kind(), ErrorKind::Truncated);
    }
}

#[test]
fn a_bound_may_name_an_element_of_a_packed_array() {
    #[derive(GameCodec)]
    struct Table {
        sizes: [(u16, bool); 40],
        #[game(range = 0..=sizes[39].0)]
        last: u16,
    }

    json_of(&Table { sizes: std::array::from_fn(|at| (at as u16, true)), last: 39 });
}
