//! The laws, over every default game.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::ffi::{CString, OsString};
use std::net::{IpAddr, SocketAddr};
use std::num::{NonZero, Saturating, Wrapping};
use std::ops::{Bound, Range, RangeFrom, RangeInclusive, RangeTo};
use std::sync::{Arc, Mutex, atomic::AtomicU32};
use std::time::{Duration, SystemTime};
use std::{marker::PhantomData, path::PathBuf, rc::Rc};

use gamecodec::GameCodec;
use gamecodec::bitvec::{boxed::BitBox, vec::BitVec};
use gamecodec::games::{Fixed, Gamma, Plain, Text, len, list, map, multiset, range, set};
use gamecodec_tests::laws::{check, check_game, count_values};

macro_rules! check_all {
    ($($type:ty),* $(,)?) => { $(check::<$type>();)* };
}

#[test]
fn scalars() {
    check_all!((), bool, char, f32, f64, u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
    check_all!(NonZero<u8>, NonZero<i8>, NonZero<u16>, NonZero<i32>, NonZero<u64>, NonZero<i128>);
}

#[test]
fn text() {
    check_all!(
        String,
        Box<str>,
        Rc<str>,
        Cow<'static, str>,
        PathBuf,
        OsString,
        CString,
        (bool, String, String)
    );
    check_game::<String, _>(Text.with_len(len(2..=9)));
    check_game::<String, _>(Text.with_len(len(3..)));
}

#[test]
fn wrappers() {
    check_all!(Option<u16>, Result<u8, String>, Box<i32>, Rc<bool>, Arc<char>, PhantomData<u8>, Ordering);
    check_all!(Cell<u8>, RefCell<u8>, Mutex<u8>, AtomicU32, Wrapping<u16>, Saturating<i8>, Reverse<u32>);
    check_all!(Bound<u8>, Range<u16>, RangeInclusive<i8>, RangeFrom<u8>, RangeTo<u8>);
    check_all!(Duration, SystemTime, IpAddr, SocketAddr);
}

#[test]
fn lists_and_arrays() {
    check_all!(
        [u8; 0],
        [bool; 11],
        [u8; 3],
        [u16; 2],
        [f32; 3],
        [f32; 17],
        [[f64; 2]; 2],
        [String; 2],
        [i32; 40]
    );
    check_all!(
        Vec<u8>,
        Vec<bool>,
        Vec<f32>,
        Vec<u16>,
        Vec<[i32; 3]>,
        Vec<u64>,
        Vec<()>,
        Vec<Vec<Option<bool>>>
    );
    check_all!(VecDeque<i8>, LinkedList<u8>, Box<[u16]>, Arc<[char]>, Cow<'static, [u8]>, BitVec, BitBox);
    check_game::<Vec<u8>, _>(list(range(3..=9)).with_len(len(1..=5)));
}

#[test]
fn sets_and_maps() {
    check_all!(
        BTreeSet<u8>,
        BTreeSet<i16>,
        HashSet<u64>,
        BTreeSet<i128>,
        BTreeSet<NonZero<i8>>,
        BinaryHeap<u32>
    );
    check_all!(BTreeSet<bool>, HashSet<String>, BTreeSet<BTreeSet<Option<bool>>>, BinaryHeap<Option<u8>>);
    check_all!(BTreeMap<u32, String>, HashMap<String, Vec<u8>>, BTreeMap<(), u8>, HashMap<(u16, char), ()>);
    check_game::<Vec<i8>, _>(set(range(-5..=20)).with_len(len(2..=6)));
    check_game::<Vec<u8>, _>(multiset(range(0..3)));
    check_game::<BTreeMap<u16, u8>, _>(map(Gamma, range(0..5)));
}

#[test]
fn derived_records_and_trees() {
    #[derive(GameCodec, Debug)]
    struct Record {
        id: u32,
        flags: (bool, bool),
        wide: u64,
        look: [i16; 2],
        name: Option<String>,
        position: [f32; 3],
        mass: Option<f64>,
        inner: Inner,
        last: u8,
    }

    #[derive(GameCodec, Debug)]
    struct Inner(u16, Option<Tree>, bool);

    #[derive(GameCodec, Debug)]
    enum Tree {
        Leaf,
        Number(i32),
        Pair(Box<Tree>, Box<Tree>),
    }

    check_all!(Record, Inner, Tree, Vec<Inner>);
}

#[test]
fn integer_games() {
    check_game::<u64, _>(Gamma);
    check_game::<i128, _>(Gamma);
    check_game::<NonZero<i16>, _>(Gamma);
    check_game::<i64, _>(Fixed);
    check_game(range(-1000..=123_456_i32));
    check_game(range(7..u128::MAX / 3));
    check_game(range(10..=1000_u16).coded(Gamma));
}

#[test]
fn finite_games_have_a_kraft_sum_of_one() {
    assert_eq!(count_values::<Option<(bool, Ordering)>>(Plain), 7);
    assert_eq!(count_values::<NonZero<i8>>(Plain), 255);
    assert_eq!(count_values::<i16>(Plain), 1 << 16);
    assert_eq!(count_values::<i8>(Gamma), 256);
    assert_eq!(count_values::<BTreeSet<Option<Option<bool>>>>(Plain), 16);
    assert_eq!(count_values::<BTreeMap<bool, Ordering>>(Plain), 16);
    assert_eq!(count_values::<Vec<u8>>(set(range(0..10))), 1024);
    assert_eq!(count_values::<Vec<u8>>(set(range(0..10).coded(Gamma))), 1024);
    assert_eq!(count_values::<Vec<u8>>(multiset(range(0..4)).with_len(len(3..=3))), 20);
    assert_eq!(count_values::<Vec<i8>>(set(Gamma).with_len(len(0..=2))), 1 + 256 + 256 * 255 / 2);
    for last in 0..70_u8 {
        assert_eq!(count_values(range(0..=last)), usize::from(last) + 1);
        assert_eq!(count_values(range(0..=last).coded(Gamma)), usize::from(last) + 1);
    }
}
