//! Hostile and damaged input: nothing panics, hangs or overflows the stack.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use gamecodec::{Codec, ErrorKind, GameCodec, Limits, Result, from_slice, to_vec};

fn kind<T>(outcome: Result<T>) -> Option<ErrorKind> {
    outcome.err().map(|error| error.kind())
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[derive(GameCodec)]
struct Link(Option<Box<Link>>);

impl Link {
    fn chain(depth: usize) -> Self {
        (0..depth).fold(Self(None), |next, _| Self(Some(Box::new(next))))
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        while let Some(mut next) = self.0.take() {
            self.0 = next.0.take();
        }
    }
}

#[test]
fn deep_input_meets_the_depth_limit() {
    #[derive(GameCodec)]
    struct Endless(Box<Endless>);
    #[derive(GameCodec)]
    struct Heavy(Vec<Heavy>, [u64; 1000]);
    #[derive(GameCodec)]
    struct Keyed(BTreeMap<u8, Keyed>);
    #[derive(GameCodec, PartialEq, Eq, PartialOrd, Ord)]
    struct Nested(BTreeSet<Nested>);

    on_a_small_stack(|| {
        let ones = vec![0xff; 125_000];
        assert_eq!(kind(from_slice::<Link>(&ones)), Some(ErrorKind::Limit));
        assert_eq!(kind(gamecodec::from_reader::<Link>(ones.as_slice())), Some(ErrorKind::Limit));
        assert_eq!(kind(from_slice::<Endless>(&[])), Some(ErrorKind::Limit));
        assert_eq!(kind(from_slice::<Heavy>(&ones)), Some(ErrorKind::Limit));
        assert_eq!(kind(from_slice::<Keyed>(&ones)), Some(ErrorKind::Limit));
        assert_eq!(kind(from_slice::<Nested>(&[0; 1000])), Some(ErrorKind::Limit));
    });
}

#[test]
fn a_deep_value_meets_the_depth_limit() {
    on_a_small_stack(|| {
        let chain = Link::chain(1_000_000);
        assert_eq!(kind(to_vec(&chain)), Some(ErrorKind::Limit));
        assert_eq!(kind(gamecodec::bit_len(&chain)), Some(ErrorKind::Limit));
    });
}

#[test]
fn every_player_fits_the_stack_at_the_depth_limit() {
    #[derive(GameCodec, PartialEq)]
    enum Json {
        Null,
        Bool(bool),
        Number(f64),
        Text(String),
        List(Vec<Json>),
        Object(BTreeMap<String, Json>),
        Sparse(std::collections::HashMap<u32, Json>),
    }

    let wrappers: [fn(Json) -> Json; 3] = [
        |inner| Json::List(vec![inner]),
        |inner| Json::Object([("k".into(), inner), ("a".into(), Json::Null)].into()),
        |inner| Json::Sparse([(7, inner), (1, Json::Bool(true))].into()),
    ];
    on_a_small_stack(move || {
        for wrap in wrappers {
            let deep = (0..256).fold(Json::Null, |inner, _| wrap(inner));
            let bytes = to_vec(&deep).unwrap();
            assert!(from_slice::<Json>(&bytes).unwrap() == deep);
            assert!(gamecodec::from_reader::<Json>(bytes.as_slice()).unwrap() == deep);
            assert_eq!(
                gamecodec::explain(&deep).unwrap().total_bits(),
                gamecodec::explain_bytes::<Json>(&bytes).total_bits()
            );
            let delta = gamecodec::delta::to_vec(&Json::Null, &deep).unwrap();
            assert!(gamecodec::delta::from_slice(&Json::Null, &delta).unwrap() == deep);
            #[cfg(feature = "adaptive")]
            assert!(
                gamecodec::adaptive::from_slice::<Json>(&gamecodec::adaptive::to_vec(&deep).unwrap())
                    .unwrap()
                    == deep
            );
            assert_eq!(kind(to_vec(&wrap(deep))), Some(ErrorKind::Limit));
        }
    });
}

#[test]
fn the_encoder_refuses_what_the_decoder_would() {
    fn refuses<T: GameCodec>(limits: Limits, value: T) -> bool {
        let bytes = Codec::new().with_limits(Limits::new().with_depth(1000)).to_vec(&value).unwrap();
        let codec = Codec::new().with_limits(limits);
        assert_eq!(kind(codec.to_vec(&value)), kind(codec.from_slice::<T>(&bytes)));
        assert_eq!(kind(codec.to_vec(&value)), kind(codec.from_reader::<T>(bytes.as_slice())));
        codec.to_vec(&value).is_err()
    }
    assert_eq!([256, 257].map(|depth| refuses(Limits::new(), Link::chain(depth))), [false, true]);

    let tight = Limits::new().with_memory(64).with_memory_per_byte(0);
    assert_eq!([16, 17].map(|count| refuses(tight, vec![0_u32; count])), [false, true]);
    assert_eq!([64, 65].map(|count| refuses(tight, "a".repeat(count))), [false, true]);
    assert_eq!([32, 33].map(|count| refuses(tight, "é".repeat(count))), [false, true]);
    assert_eq!([8, 9].map(|count| refuses(tight, BTreeSet::from_iter(0_u64..count))), [false, true]);
    assert_eq!([16, 17].map(|count| refuses(tight, BTreeSet::from_iter(('a'..).take(count)))), [false, true]);

    let earned = tight.with_memory_per_byte(8);
    let refused: Vec<bool> = (0..60).map(|count| refuses(earned, vec![None::<u16>; count])).collect();
    assert!(refused.contains(&true) && !refused[17]);
}

#[test]
fn a_limit_says_how_to_raise_it() {
    assert!(to_vec(&Link::chain(300)).unwrap_err().to_string().contains("`Limits::with_depth`"));
    assert!(to_vec(&vec![(); usize::MAX / 2]).unwrap_err().to_string().contains("`Limits::with_memory`"));
}

#[test]
fn elements_that_take_no_bits_meet_a_limit() {
    #[derive(GameCodec)]
    struct Five(#[game(range = 5..=5)] u8);
    #[derive(GameCodec)]
    struct Skipped(
        #[game(skip)]
        #[allow(dead_code)]
        u64,
    );

    let claim = crate::claimed_length(1 << 40);
    assert_eq!(kind(from_slice::<Vec<()>>(&claim)), Some(ErrorKind::Limit));
    assert_eq!(kind(from_slice::<Vec<Five>>(&claim)), Some(ErrorKind::Limit));
    assert_eq!(kind(from_slice::<Vec<Skipped>>(&claim)), Some(ErrorKind::Limit));
    assert_eq!(from_slice::<Vec<()>>(&to_vec(&vec![(); 3]).unwrap()).unwrap(), [(); 3]);
}

#[test]
fn a_cut_array_drops_each_element_once() {
    static DROPS: AtomicUsize = AtomicUsize::new(0);

    #[derive(GameCodec)]
    struct Counted(String);

    impl Drop for Counted {
        fn drop(&mut self) {
            DROPS.fetch_add(1, Relaxed);
        }
    }

    assert_eq!(kind(from_slice::<[Counted; 2]>(&to_vec("first").unwrap())), Some(ErrorKind::Truncated));
    assert_eq!(DROPS.load(Relaxed), 1);
}

#[test]
fn a_large_boxed_array_stays_off_the_stack() {
    on_a_small_stack(|| {
        let bytes: Vec<u8> = [1, 2, 3, 4].repeat(4 << 20);
        assert!(from_slice::<Box<[u8; 16 << 20]>>(&bytes).unwrap()[..] == bytes);
    });
}

#[test]
fn input_that_is_all_length_prefix_is_an_error() {
    for length in [1, 7, 8, 9, 16, 17, 100] {
        let zeros = vec![0; length];
        let kinds = [
            kind(from_slice::<Vec<u8>>(&zeros)),
            kind(from_slice::<String>(&zeros)),
            kind(from_slice::<BTreeMap<u64, u8>>(&zeros)),
        ];
        assert!(
            kinds.iter().all(|kind| matches!(kind, Some(ErrorKind::Truncated | ErrorKind::Limit))),
            "{kinds:?}"
        );
    }
}
