//! Hostile input and deep values, through the bridge.

use std::collections::{BTreeMap, HashMap};

use gamecodec::games::AnyLen;
use gamecodec::serde::{self as bridge, Serde};
use gamecodec::{Codec, ErrorKind, Limits, Result};
use serde::{Deserialize, Serialize};

use crate::Message;

#[track_caller]
fn assert_limit<T>(outcome: Result<T>) {
    assert_eq!(outcome.err().map(|error| error.kind()), Some(ErrorKind::Limit));
}

fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Link(Option<Box<Link>>);

impl Link {
    fn chain(boxes: usize) -> Self {
        (0..boxes).fold(Self(None), |rest, _| Self(Some(Box::new(rest))))
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        let mut next = self.0.take();
        while let Some(mut link) = next {
            next = link.0.take();
        }
    }
}

#[derive(Serialize, Deserialize, Debug, PartialEq)]
struct Heavy {
    next: Option<Box<Heavy>>,
    load: [[u64; 32]; 8],
}

#[test]
fn endless_nesting_meets_the_depth_limit() {
    #[derive(Deserialize)]
    struct Endless(#[allow(dead_code)] Box<Endless>);

    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Bare(#[expect(dead_code)] Option<Box<Bare>>);

    #[derive(Deserialize)]
    #[expect(dead_code)]
    enum Tree {
        Node { children: Vec<Tree>, name: String, weights: [f64; 8] },
    }

    on_small_stack(|| {
        let ones = vec![0xff; 125_000];
        assert_limit(bridge::from_slice::<Link>(&ones));
        assert_limit(bridge::from_slice::<Endless>(&[]));
        assert_limit(bridge::from_slice::<Bare>(&ones));
        assert_limit(bridge::from_slice::<Tree>(&ones));
        assert_limit(bridge::from_slice::<Heavy>(&ones));
    });
}

#[test]
fn a_deep_value_is_refused_by_the_encoder() {
    on_small_stack(|| {
        let deep = Link::chain(1_000_000);
        assert_limit(bridge::to_vec(&deep));
        assert_limit(bridge::bit_len(&deep));
        crate::assert_round_trip(Link::chain(255));
        assert_limit(bridge::to_vec(&Link::chain(256)));
    });
}

/// Finds the least limit that lets `value` be encoded, and checks that it decodes under that and not under half.
#[track_caller]
fn assert_sides_agree<T: Message>(value: T, limits: impl Fn(u32) -> Limits) {
    let codec = |limit| Codec::of(Serde).with_limits(limits(limit));
    let least = (1..).find(|&limit| codec(limit).bit_len(&value).is_ok()).unwrap();
    let bytes = codec(least).to_vec(&value).unwrap();
    assert_eq!(codec(least).from_slice::<T>(&bytes).unwrap(), value);
    assert_limit(codec(least / 2).from_slice::<T>(&bytes));
}

#[test]
fn what_encodes_under_a_depth_decodes_under_it() {
    let depth = |levels| Limits::new().with_depth(levels);
    let heavy = |next: Option<Heavy>| Heavy { next: next.map(Box::new), load: [[0; 32]; 8] };
    assert_sides_agree(Link::chain(9), depth);
    assert_sides_agree(vec![Some((Ok::<_, ()>(vec![1_u8]), 2_u8))], depth);
    assert_sides_agree(vec![vec![Vec::<u8>::new()]], depth);
    assert_sides_agree(heavy(Some(heavy(Some(heavy(None))))), depth);
    assert_sides_agree(vec![heavy(None)], depth);
}

#[test]
fn what_encodes_under_a_memory_limit_decodes_under_it() {
    let memory = |units| Limits::new().with_memory(8 * u64::from(units)).with_memory_per_byte(0);
    assert_sides_agree(vec![0_u64; 40], memory);
    assert_sides_agree(vec![(1_u8, 2_u32); 40], memory);
    assert_sides_agree(vec![None, Some(1_u32), None, None], memory);
    assert_sides_agree(vec!["some text".to_owned(); 9], memory);
    assert_sides_agree(vec![(); 100], memory);
    assert_sides_agree(Box::new([0_u64; 32]), memory);
    assert_sides_agree((0..20_u32).map(|key| (key, key)).collect::<BTreeMap<_, _>>(), memory);
}

#[track_caller]
fn assert_refused_cheaply<T: Message>(bytes: &[u8]) {
    let usage = mockalloc::record_allocs(|| assert_limit(bridge::from_slice::<T>(bytes)));
    assert!(usage.peak_mem() < 64 << 20, "{} bytes", usage.peak_mem());
}

#[test]
fn a_claimed_length_allocates_nothing() {
    let claim = Codec::of(AnyLen).to_vec(&(usize::MAX >> 4)).unwrap();
    let input = [claim, vec![0; 4]].concat();
    let usage = mockalloc::record_allocs(|| {
        assert_limit(bridge::from_slice::<Vec<u64>>(&input));
        assert_limit(bridge::from_slice::<String>(&input.repeat(2)));
        assert_limit(bridge::from_slice::<HashMap<u8, u8>>(&input));
        assert_limit(bridge::from_slice::<Vec<()>>(&input));
    });
    assert!(usage.peak_mem() < 4096, "{} bytes", usage.peak_mem());
    crate::assert_round_trip(vec![(); 3]);
}

#[test]
fn a_million_large_nones_meet_the_memory_limit() {
    let nones = gamecodec::to_vec(&vec![false; 1_000_000]).unwrap();
    assert_refused_cheaply::<Vec<Option<[[u128; 32]; 8]>>>(&nones);
    assert_refused_cheaply::<Vec<Box<Option<[[u128; 32]; 8]>>>>(&nones);
}

#[test]
fn a_wide_recursive_type_fits_the_stack() {
    macro_rules! wide {
        ($($field:ident $variant:ident),*) => {
            #[derive(Serialize, Deserialize, Default)]
            struct Record {
                next: Option<Box<Record>>,
                $($field: Option<(u8, bool)>,)*
            }

            #[derive(Serialize, Deserialize)]
            enum Syntax {
                Not(Box<Syntax>),
                $($variant { left: Option<Box<Syntax>>, name: String },)*
            }
        };
    }

    wide! {
        a A, b B, c C, d D, e E, f F, g G, h H, i I, j J, k K, l L, m M, n N, o O, p P, q Q, r R, s S, t T,
        u U, v V, w W, x X, y Y, z Z, aa Aa, ab Ab, ac Ac, ad Ad, ae Ae, af Af
    }
    on_small_stack(|| {
        assert_limit(bridge::from_slice::<Record>(&[0xff; 1000]));
        assert_limit(bridge::from_slice::<Syntax>(&[0xff; 1000]));
        let record = (0..300)
            .fold(Record::default(), |next, _| Record { next: Some(next.into()), ..Record::default() });
        assert_limit(bridge::to_vec(&record));
        let leaf = Syntax::A { left: None, name: String::new() };
        assert_limit(bridge::to_vec(&(0..300).fold(leaf, |inner, _| Syntax::Not(inner.into()))));
    });
}
