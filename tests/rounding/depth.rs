//! The work on a recursive type is linear in its depth. It is counted in plays of a leaf, or in bytes.

use std::cell::Cell;

use gamecodec::delta::Baseline;
use gamecodec::{GameCodec, Result, Sink, Source};

use crate::{Span, WIDE, outcome};

thread_local!(static PLAYS: Cell<usize> = const { Cell::new(0) });

#[derive(Clone, Debug, PartialEq)]
struct Counted;

impl GameCodec for Counted {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        PLAYS.set(PLAYS.get() + 1);
        sink.answer(true)
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        PLAYS.set(PLAYS.get() + 1);
        source.answer().map(|_| Self)
    }
}

fn plays<R>(work: impl FnOnce() -> Result<R>) -> usize {
    PLAYS.set(0);
    work().unwrap();
    PLAYS.get()
}

#[test]
fn usually_is_linear_in_every_mode() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Tree(Counted, #[game(usually = vec![])] Vec<Tree>);
    let tree = |depth| (1..depth).fold(Tree(Counted, vec![]), |inner, _| Tree(Counted, vec![inner]));
    let (half, tree) = (tree(125), tree(250));
    let assert_linear = |work: fn(&Tree) -> Result<()>| {
        let (short, long) = (plays(|| work(&half)), plays(|| work(&tree)));
        assert!(10 * long <= 21 * short, "{short} plays, and twice as deep {long}");
    };
    assert_linear(|tree| gamecodec::to_vec(tree).map(drop));
    assert_linear(|tree| Baseline::new(tree).map(drop));
    assert_linear(|tree| gamecodec::explain(tree).map(drop));
    #[cfg(feature = "adaptive")]
    assert_linear(|tree| gamecodec::adaptive::to_vec(tree).map(drop));
    assert_eq!(outcome(&tree, &tree), Some(tree));
}

#[test]
fn nested_checks_reread_once_and_only_after_a_loss() {
    #[derive(GameCodec)]
    #[game(validate = |_| true)]
    struct Tree(Counted, Span, #[game(validate = |_| true)] Vec<Tree>, #[game(range = 0..=_2.len())] u8);
    let tree =
        |span| (1..100).fold(Tree(Counted, span, vec![], 0), |inner, _| Tree(Counted, span, vec![inner], 1));
    assert_eq!(plays(|| gamecodec::to_vec(&tree(WIDE))), 3 * 100);
    assert_eq!(plays(|| gamecodec::to_vec(&tree(Span { lo: 1.0, hi: 1.5 }))), 100);
}

#[test]
fn naming_rounded_children_is_not_exponential() {
    #[derive(GameCodec)]
    struct Tree(Counted, Span, Vec<Tree>, #[game(range = 0..=_2.first().map_or(0, |tree| tree.3))] u8);
    let tree = (1..30).fold(Tree(Counted, WIDE, vec![], 0), |inner, _| Tree(Counted, WIDE, vec![inner], 0));
    assert!(plays(|| gamecodec::to_vec(&tree)) < 30 * 30 * 30);
}

#[derive(GameCodec, Clone, Debug, Default, PartialEq)]
#[game(extensible)]
struct Nest {
    before: Vec<u8>,
    #[game(since = 1)]
    inner: Vec<Nest>,
    #[game(since = 1, usually = None)]
    usual: Option<Box<Nest>>,
    #[game(since = 1)]
    after: u8,
}

#[test]
fn long_additions_inside_others_keep_their_bits() {
    fn nest(rng: &mut fastrand::Rng, depth: u32) -> Nest {
        let (before, after) = ((0..rng.usize(..150)).map(|_| rng.u8(..)).collect(), rng.u8(..2));
        let inner = (0..rng.u32(..=depth.min(2))).map(|_| nest(rng, depth - 1)).collect();
        Nest { before, inner, usual: (depth > 0 && rng.bool()).then(|| nest(rng, depth - 1).into()), after }
    }
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..20 {
        let value = nest(&mut rng, 4);
        assert_eq!(outcome(&Nest::default(), &value).as_ref(), Some(&value));
    }
}

#[test]
fn a_default_with_long_additions_is_told_from_its_neighbour() {
    fn long(last: u8) -> Nest {
        let leaf = Nest { before: [vec![1; 200], vec![last]].concat(), ..Nest::default() };
        Nest { inner: vec![leaf], ..Nest::default() }
    }
    #[derive(GameCodec, Debug, PartialEq)]
    #[game(extensible)]
    struct Holder(#[game(since = 1, default = long(0))] Nest);
    assert_eq!(gamecodec::bit_len(&Holder(long(0))).unwrap(), 1);
    assert_eq!(outcome(&Holder(long(0)), &Holder(long(1))), Some(Holder(long(1))));
}

#[global_allocator]
static ALLOCATOR: mockalloc::Mockalloc<std::alloc::System> = mockalloc::Mockalloc(std::alloc::System);

/// A long code is copied on the heap, so the bytes that are allocated count the copies.
#[test]
fn additions_inside_additions_are_copied_once() {
    #[derive(GameCodec)]
    #[game(extensible)]
    struct Chain([u8; 32], #[game(since = 1)] Option<Box<Chain>>);
    let allocated = |depth| {
        let chain = (1..depth).fold(Chain([1; 32], None), |inner, _| Chain([1; 32], Some(inner.into())));
        mockalloc::record_allocs(|| drop(gamecodec::to_vec(&chain).unwrap())).mem_allocated()
    };
    let (short, long) = (allocated(25), allocated(250));
    assert!(long < 15 * short, "{short} bytes, and ten times as deep {long}");
}
