//! The order of the keys of standard types, and ranges of them.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::cmp::{Ordering, Reverse};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::ffi::{CString, OsString};
use std::net::{IpAddr, Ipv6Addr, SocketAddr, SocketAddrV6};
use std::num::{NonZero, Saturating, Wrapping};
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};
use std::{rc::Rc, sync::Arc};

use fastrand::Rng;
use gamecodec::bitvec::vec::BitVec;
use gamecodec::{ErrorKind, GameCodec, key};

use crate::{assert_order, assert_order_by, assert_order_of, assert_orders, drawn, edge, several, word};

#[test]
fn scalars() {
    assert_orders!(u8, i8, u16, i16, u32, i32, u64, i64, u128, i128, usize, isize, char, (bool, Ordering));
    assert_orders!(NonZero<i8>, NonZero<u64>, Wrapping<i16>, Saturating<i32>, Duration, IpAddr, SocketAddr);
    assert_order(&[i128::MIN, -1, 0, 1, i128::MAX]);
    assert_order(&['\0', '\u{D7FF}', '\u{E000}', char::MAX]);
    assert_order_of(|rng| {
        SocketAddrV6::new(Ipv6Addr::from_bits(rng.u128(..2)), rng.u16(..2), rng.u32(..2), rng.u32(..2))
    });
    assert_order_of(|rng| {
        let span = Duration::new(rng.u64(..3), 100 * rng.u32(..3));
        if rng.bool() { UNIX_EPOCH + span } else { UNIX_EPOCH - span }
    });
}

#[test]
fn floats_are_in_their_total_order() {
    let edges = [0.0, 5e-324, 1.0, f64::MAX, f64::INFINITY, f64::NAN, f64::from_bits(u64::MAX >> 1)];
    let floats = [drawn(), edges.into(), edges.map(|float| -float).into()].concat();
    assert_order_by(&floats, f64::total_cmp);
    assert_order_by(&[drawn(), floats.iter().map(|&float| float as f32).collect()].concat(), f32::total_cmp);
}

#[test]
fn text() {
    assert_order_of(|rng| (word(rng), edge(rng)));
    assert_order_of(|rng| several(rng, word));
    assert_order_of(|rng| (Reverse(word(rng)), OsString::from(word(rng))));
    assert_orders!(String, CString, Box<str>, Cow<'static, str>);
}

#[test]
fn paths_compare_by_components() {
    let path = |rng: &mut Rng| {
        (0..rng.u8(..6)).map(|_| ["/", ".", "..", "a", "-"][rng.usize(..5)]).collect::<String>()
    };
    assert_order_of(|rng| PathBuf::from(path(rng)));
    assert_order(&["a/b", "a//b/", "a.b", "a/./b"].map(|path| Box::<Path>::from(Path::new(path))));
}

#[test]
fn containers() {
    assert_orders!(
        Option<Option<i8>>, Result<u16, String>, [i8; 3], Vec<Option<bool>>, VecDeque<i16>, LinkedList<char>,
        BTreeSet<i16>, BTreeMap<i8, Vec<bool>>, (Rc<i8>, Arc<[u8]>, Box<bool>), (Cell<i8>, RefCell<i16>), BitVec<u8>,
    );
}

#[test]
fn nested_lists_of_the_bytes_that_need_an_escape() {
    let bytes = |rng: &mut Rng| several(rng, edge);
    assert_order_of(|rng| (bytes(rng), edge(rng)));
    assert_order_of(|rng| (several(rng, |rng| several(rng, bytes)), edge(rng)));
    assert_order_of(|rng| several(rng, |rng| (bytes(rng), [edge(rng), edge(rng)])));
    assert_order_of(|rng| several(rng, |rng| Reverse(several(rng, |rng| Reverse(bytes(rng))))));
    assert_order_of(|rng| (Reverse(several(rng, bytes)), several(rng, |rng| Reverse(edge(rng)))));
    assert_order_of(|rng| {
        several(rng, |rng| (bytes(rng), word(rng))).into_iter().collect::<BTreeMap<_, _>>()
    });
}

#[test]
fn elements_with_no_bytes_are_counted() {
    assert_order(&[0, 1, 2, 252, 253, 254, 255, 256, 70_000].map(|len| (vec![(); len], 0_u8)));
    assert_order_of(|rng| {
        several(rng, |rng| (several(rng, |_| ()), several(rng, |_| Reverse(())), edge(rng)))
    });
}

#[derive(GameCodec, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Tree(Vec<Tree>);

#[test]
fn recursive_and_generic_types() {
    #[derive(GameCodec, Debug, PartialEq, Eq, PartialOrd, Ord)]
    enum Term<T> {
        Leaf(T),
        Unit,
        Pair { left: Box<Self>, right: Option<Box<Term<T>>> },
    }

    assert_orders!(Term<i8>, Term<Vec<bool>>, Tree);
    let chain = |depth| (0..depth).fold(Tree(Vec::new()), |inner, _| Tree(vec![inner]));
    assert_order(&[0, 1, 252, 253, 254, 255].map(chain));
}

#[test]
fn leading_fields_give_a_range() {
    #[derive(GameCodec, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Row(#[game(gamma)] u8, #[game(len = ..4)] Vec<u8>, String, Reverse<u8>);

    let mut rng = Rng::with_seed(2);
    let rows = (0..600)
        .map(|_| Row(edge(&mut rng), several(&mut rng, edge), word(&mut rng), Reverse(edge(&mut rng))));
    let store: BTreeMap<_, _> = rows.map(|row| (key::to_vec(&row).unwrap(), row)).collect();
    let assert_range = |range: key::PrefixRange, belongs: &dyn Fn(&Row) -> bool| {
        assert!(store.range::<[u8], _>(range.as_slices()).eq(store.range(range.clone())));
        assert!(store.range(range).map(|(_, row)| row).eq(store.values().filter(|row| belongs(row))));
    };
    assert_range(key::prefix_range(&()).unwrap(), &|_| true);
    for Row(first, second, third, _) in store.values().step_by(5) {
        assert_range(key::prefix_range(first).unwrap(), &|row| row.0 == *first);
        assert_range(key::prefix_range(&(first, &second[..])).unwrap(), &|row| {
            (&row.0, &row.1) == (first, second)
        });
        let range = key::prefix_range(&(first, second, third.as_str())).unwrap();
        assert_range(range, &|row| (&row.0, &row.1, &row.2) == (first, second, third));
    }
}

#[test]
fn a_type_with_no_order_is_refused_whatever_the_value() {
    #[derive(GameCodec, Debug)]
    enum Event {
        Quit,
        Tagged { tags: HashSet<u8>, next: Vec<Event> },
    }

    #[track_caller]
    fn refusal<T: GameCodec>(value: T) -> String {
        let error = key::to_vec(&value).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert_eq!(key::from_slice::<T>(&[2]).err().unwrap().to_string(), error.to_string());
        error.to_string()
    }

    let message = refusal(Event::Quit);
    assert!(
        message
            .starts_with("Event::Tagged.tags: `std::collections::hash::set::HashSet<u8>` cannot be in a key"),
        "{message}"
    );
    refusal(None::<HashMap<u8, u8>>);
    refusal(Vec::<BinaryHeap<u8>>::new());
    refusal((1_u8, 0..5_u8));
    refusal(std::sync::Mutex::new(0_u8));
}

#[test]
fn a_reference_has_a_key_and_is_read_as_its_owned_type() {
    let bytes = key::to_vec(&("a", &[7_u8][..])).unwrap();
    assert_eq!(key::from_slice::<(String, Vec<u8>)>(&bytes).unwrap(), ("a".into(), vec![7]));
    let error = key::from_slice::<(&str, Vec<u8>)>(&bytes).unwrap_err();
    assert_eq!(error.to_string(), ".0: `&str` cannot borrow from a key: read it as an owned type");
}
