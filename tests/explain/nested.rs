//! Additions inside additions, and runs of runs.

use std::cell::Cell;

use gamecodec::{GameCodec, Result, Sink, Source, explain, explain_bytes, profile, to_vec};

thread_local!(static ENCODED: Cell<usize> = const { Cell::new(0) });

/// Counts how often it is encoded.
#[derive(Clone, Default)]
struct Counted;

impl GameCodec for Counted {
    fn encode<S: Sink>(&self, sink: &mut S) -> Result<()> {
        ENCODED.set(ENCODED.get() + 1);
        7_u8.encode(sink)
    }

    fn decode<S: Source>(source: &mut S) -> Result<Self> {
        u8::decode(source).map(|_| Self)
    }
}

#[derive(GameCodec, Default)]
#[game(extensible)]
struct Link {
    own: Counted,
    #[game(since = 1, default = 3)]
    before: u8,
    #[game(since = 1)]
    next: Option<Box<Link>>,
    #[game(since = 2)]
    after: Inner,
}

#[derive(GameCodec, Default)]
#[game(extensible)]
struct Inner(#[game(since = 1)] bool);

#[derive(GameCodec)]
#[game(extensible)]
enum Chain {
    End,
    #[game(since = 1)]
    More(Counted, Box<Chain>),
}

/// The decoder knows each length before it comes to the contents, so its lines are the ones to match.
#[track_caller]
fn assert_linear<T: GameCodec>(value: &T, depth: usize) {
    ENCODED.set(0);
    let explanation = explain(value).unwrap();
    assert!(ENCODED.get() <= 3 * depth, "{} for {depth}", ENCODED.get());
    assert_eq!(format!("{explanation:#}"), format!("{:#}", explain_bytes::<T>(&to_vec(value).unwrap())));
    ENCODED.set(0);
    profile([value]).unwrap();
    assert!(ENCODED.get() <= 6 * depth, "{} for {depth}", ENCODED.get());
}

#[test]
fn nested_additions_are_explained_in_linear_time() {
    let link = |next, level: u8| Link {
        own: Counted,
        before: level % 5,
        next,
        after: Inner(level.is_multiple_of(3)),
    };
    let links = (1..100).fold(link(None, 0), |next, level| link(Some(Box::new(next)), level));
    assert_linear(&links, 100);
    assert_linear(&[links, Link::default()], 101);
    assert_linear(&(0..100).fold(Chain::End, |next, _| Chain::More(Counted, Box::new(next))), 100);
}

#[test]
fn a_row_of_runs_shows_its_values_apart_from_their_counts() {
    #[derive(GameCodec)]
    struct Grid(#[game(runs, each(runs))] [[u8; 4]; 3]);
    #[derive(GameCodec)]
    struct Cube(#[game(runs, each(runs, each(runs)))] [[[u8; 2]; 3]; 2]);

    fn answers<T: GameCodec>(value: &T) -> Vec<String> {
        let explanation = explain(value).unwrap();
        assert_eq!(explanation.to_string(), explain_bytes::<T>(&to_vec(value).unwrap()).to_string());
        explanation.lines().map(|line| format!("{}: {}", line.path(), line.answer().unwrap())).collect()
    }
    let expected = ["Grid.0[0]: 0 × 4", "Grid.0[0]: 2", "Grid.0[2]: 5, 7 × 3", "Grid.0[2]: 1"];
    assert_eq!(answers(&Grid([[0; 4], [0; 4], [5, 7, 7, 7]])), expected);
    assert_eq!(answers(&Cube([[[9; 2]; 3]; 2])), ["Cube.0[0]: (9 × 2) × 3", "Cube.0[0]: 2"]);
}
