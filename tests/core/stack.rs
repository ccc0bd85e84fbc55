//! No type's frames overflow a 2 MiB stack, in any mode.

use gamecodec::{ErrorKind, GameCodec, Result, from_slice};

fn kind<T>(outcome: Result<T>) -> Option<ErrorKind> {
    outcome.err().map(|error| error.kind())
}

fn on_thread(stack: usize, test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(stack).spawn_scoped(scope, test).unwrap();
    });
}

/// `A` is small, but one of its variants passes `Leaf` through the stack.
#[derive(GameCodec, PartialEq)]
enum A<Leaf> {
    Leaf(Box<Leaf>),
    Nil,
    Node(Box<A<Leaf>>),
}

#[derive(GameCodec, PartialEq)]
struct Large<const N: usize>(bool, [u8; N]);

#[test]
fn a_large_leaf_is_not_in_the_frame_of_every_level() {
    on_thread(2 << 20, || {
        assert_eq!(kind(from_slice::<A<[u8; 4096]>>(&[0xff; 64])), Some(ErrorKind::Truncated));
        assert_eq!(kind(from_slice::<A<[u8; 4096]>>(&[0xff; 65])), Some(ErrorKind::Limit));
        assert_eq!(kind(from_slice::<A<Large<16_000>>>(&[0xff; 65])), Some(ErrorKind::Limit));
        assert_eq!(kind(from_slice::<A<Large<200_000>>>(&[0xff; 65])), Some(ErrorKind::Limit));
    });
}

/// The targets that can switch stacks, of those that the tests run on.
#[cfg(any(target_arch = "x86_64", all(unix, target_arch = "aarch64")))]
mod switching {
    use std::collections::BTreeSet;
    use std::hint::black_box;

    use gamecodec::games::{Plain, boxed, interleave, lazy};
    use gamecodec::{Codec, Game, Limits, Sink, Source, delta, to_vec};

    use super::*;

    fn round_trips_in_every_mode<T: GameCodec + PartialEq>(value: &T) {
        let bytes = to_vec(value).unwrap();
        assert!(from_slice::<T>(&bytes).unwrap() == *value);
        assert!(gamecodec::from_reader::<T>(bytes.as_slice()).unwrap() == *value);
        // The partly built value is dropped.
        assert_eq!(kind(from_slice::<T>(&bytes[..bytes.len() - 1])), Some(ErrorKind::Truncated));
        let bits = gamecodec::explain(value).unwrap().total_bits();
        assert_eq!(gamecodec::explain_bytes::<T>(&bytes).total_bits(), bits);
        assert!(delta::from_slice(value, &delta::to_vec(value, value).unwrap()).unwrap() == *value);
        #[cfg(feature = "adaptive")]
        {
            use gamecodec::adaptive;
            assert!(adaptive::from_slice::<T>(&adaptive::to_vec(value).unwrap()).unwrap() == *value);
            let model = adaptive::Model::<T>::train(std::slice::from_ref(value)).unwrap();
            assert!(model.from_slice(&model.to_vec(value).unwrap()).unwrap() == *value);
        }
        #[cfg(feature = "file")]
        {
            let folder = tempfile::tempdir().unwrap();
            gamecodec::file::save(folder.path().join("deep"), value).unwrap();
            assert!(gamecodec::file::load::<T>(folder.path().join("deep")).unwrap() == *value);
        }
        #[cfg(feature = "generate")]
        {
            use gamecodec::generate::{from_entropy, to_entropy};
            assert!(from_entropy::<T>(&to_entropy(value).unwrap()).unwrap() == *value);
        }
    }

    /// Calls `then` below a frame of `N` bytes.
    #[inline(never)]
    fn below<const N: usize, R>(then: impl FnOnce() -> R) -> R {
        let frame = [0_u8; N];
        black_box(&frame);
        let result = then();
        black_box(&frame);
        result
    }

    /// A number in unary, by a hand-written game that takes 100 kB a level.
    #[derive(Debug, PartialEq)]
    struct Wasteful(u32);

    impl GameCodec for Wasteful {
        fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
            sink.answer(self.0 > 0)?;
            let Some(less) = self.0.checked_sub(1) else { return Ok(()) };
            below::<100_000, _>(|| sink.nested(|sink| Self(less).encode(sink)))
        }

        fn decode<S: Source>(source: &mut S) -> Result<Self> {
            if !source.answer()? {
                return Ok(Self(0));
            }
            below::<100_000, _>(|| source.nested(Self::decode)).map(|less| Self(less.0 + 1))
        }
    }

    #[test]
    fn a_large_leaf_at_the_depth_limit_round_trips() {
        fn deep<Leaf>(leaf: Box<Leaf>) -> A<Leaf> {
            (0..224).fold(A::Leaf(leaf), |inner, _| A::Node(Box::new(inner)))
        }
        let (small, large) = (deep(Box::new([7; 4096])), deep(Box::new(Large(true, [7; 200_000]))));
        on_thread(2 << 20, || round_trips_in_every_mode::<A<[u8; 4096]>>(&small));
        on_thread(256 << 10, || assert!(from_slice::<A<_>>(&to_vec(&large).unwrap()).unwrap() == large));
    }

    #[test]
    fn sets_of_sets_round_trip() {
        #[derive(GameCodec, PartialEq, Eq, PartialOrd, Ord)]
        struct S(BTreeSet<S>);

        let deep = (0..250).fold(S(BTreeSet::new()), |inner, _| S([inner].into()));
        on_thread(2 << 20, || round_trips_in_every_mode(&deep));
    }

    #[test]
    fn a_hand_written_game_with_large_frames_round_trips() {
        on_thread(2 << 20, || {
            round_trips_in_every_mode(&Wasteful(256));
            assert_eq!(kind(to_vec(&Wasteful(257))), Some(ErrorKind::Limit));
            assert_eq!(kind(from_slice::<Wasteful>(&[0xff; 64])), Some(ErrorKind::Limit));
        });
    }

    #[test]
    fn combinators_keep_the_stack_safe() {
        fn round_trips<T: PartialEq>(game: impl Game<T>, value: T) {
            let codec = Codec::of(game);
            let bytes = codec.to_vec(&value).unwrap();
            assert!(codec.from_slice::<T>(&bytes).unwrap() == value);
            assert!(codec.from_reader::<T>(bytes.as_slice()).unwrap() == value);
        }
        on_thread(2 << 20, || {
            round_trips(lazy(|| boxed(Plain)), Wasteful(250));
            round_trips(interleave(Plain, Plain), (Wasteful(250), Wasteful(240)));
        });
    }

    #[test]
    fn the_laws_take_large_frames_for_no_fault() {
        on_thread(2 << 20, || drop(gamecodec::laws::check(&Plain, [Wasteful(250)]).unwrap()));
    }

    #[test]
    fn a_caller_may_have_used_most_of_its_stack() {
        on_thread(2 << 20, || {
            let decoded = below::<{ 1700 << 10 }, _>(|| from_slice(&to_vec(&Wasteful(256))?));
            assert_eq!(decoded.ok(), Some(Wasteful(256)));
        });
    }

    #[test]
    fn a_raised_depth_limit_needs_no_larger_thread() {
        #[derive(GameCodec)]
        struct Tree(Vec<Tree>);

        let codec = Codec::new().with_limits(Limits::new().with_depth(20_000));
        let mut tree = (1..20_000).fold(Tree(Vec::new()), |inner, _| Tree(vec![inner]));
        let mut decoded = Tree(Vec::new());
        on_thread(256 << 10, || decoded = codec.from_slice(&codec.to_vec(&tree).unwrap()).unwrap());
        // Taken apart by a loop, since dropping them would recurse.
        for _ in 1..20_000 {
            (tree, decoded) = (tree.0.pop().unwrap(), decoded.0.pop().unwrap());
        }
        assert!(decoded.0.is_empty());
    }

    #[test]
    fn a_panic_unwinds_from_a_deep_level() {
        #[derive(GameCodec)]
        #[game(validate = |_| -> bool { panic!("deep") })]
        struct Panics(bool, [u8; 20_000]);

        let panic = std::panic::catch_unwind(|| from_slice::<Box<Panics>>(&[0; 20_001]).is_ok());
        assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"deep"));
        assert_eq!(from_slice(&to_vec(&Wasteful(200)).unwrap()).ok(), Some(Wasteful(200)));
    }

    #[cfg(feature = "serde")]
    #[test]
    fn serde_types_with_large_frames_round_trip() {
        use std::collections::BTreeMap;

        use gamecodec::serde::{from_slice, to_vec};
        use serde::{Deserialize, Deserializer, Serialize, Serializer};

        #[derive(Serialize, Deserialize, PartialEq)]
        #[serde(remote = "Self")]
        enum Tree {
            Leaf(Box<[[[u64; 32]; 32]; 2]>),
            Boxed(Box<Tree>),
            Optional(Option<Box<Tree>>),
            List(Vec<Tree>),
            Map(BTreeMap<u8, Tree>),
        }

        impl Serialize for Tree {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                below::<50_000, _>(|| Self::serialize(self, serializer))
            }
        }

        impl<'de> Deserialize<'de> for Tree {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                below::<50_000, _>(|| Self::deserialize(deserializer))
            }
        }

        let wrappers: [fn(Tree) -> Tree; 4] = [
            |inner| Tree::Boxed(Box::new(inner)),
            |inner| Tree::Optional(Some(Box::new(inner))),
            |inner| Tree::List(vec![inner]),
            |inner| Tree::Map([(1, inner)].into()),
        ];
        on_thread(2 << 20, || {
            for wrap in wrappers {
                let deep = (0..200).fold(Tree::Leaf(Box::new([[[5; 32]; 32]; 2])), |inner, _| wrap(inner));
                assert!(from_slice::<Tree>(&to_vec(&deep).unwrap()).unwrap() == deep);
            }
        });
    }
}
