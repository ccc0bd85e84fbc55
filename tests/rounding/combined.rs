//! Games and attributes combined at random.

use fastrand::Rng;
use gamecodec::games::{Boxed, Plain, boxed, cast, decimals, degrees, dependent, list, prod, set_by_game};
use gamecodec::games::{Via, quaternion, rounded, runs, stepped, usually, validated};
use gamecodec::{GameCodec, iso};

use crate::{Span, outcome, outcome_in};

/// The value of any game that is built below.
#[derive(Clone, Debug, PartialEq)]
enum Value {
    Number(f64),
    List(Vec<Value>),
}

impl Value {
    fn number(self) -> f64 {
        self.weight()
    }

    fn items(self) -> Vec<Self> {
        if let Self::List(items) = self { items } else { unreachable!() }
    }

    /// It depends on every number, and on their order.
    fn weight(&self) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::List(items) => items.iter().fold(0.0, |sum, item| sum / 2.0 + item.weight()),
        }
    }
}

/// A game, and a maker of values that it may have codes for.
type Case = (Boxed<Value>, Box<dyn Fn(&mut Rng) -> Value>);

fn number(rng: &mut Rng) -> f64 {
    f64::from(rng.u8(..=40)) / 10.0
}

fn numbers(game: Boxed<f64>) -> Boxed<Value> {
    boxed(cast(game, iso::new(Value::number, Value::Number)))
}

fn lists(game: Boxed<Vec<Value>>) -> Boxed<Value> {
    boxed(cast(game, iso::new(Value::items, Value::List)))
}

fn pairs(game: Boxed<(Value, Value)>) -> Boxed<Value> {
    let split = |pair: Value| <[Value; 2]>::try_from(pair.items()).unwrap().into();
    boxed(cast(game, iso::new(split, |pair: (Value, Value)| Value::List(vec![pair.0, pair.1]))))
}

fn case(rng: &mut Rng, depth: u32) -> Case {
    if depth == 0 {
        let tenths =
            iso::new(|number: f64| (number * 10.0).round() as i32, |tenths| f64::from(tenths) / 10.0);
        let leaves = [
            boxed(stepped(0.0..=4.0, 0.5)),
            boxed(stepped(1.0..=3.0, 0.5).clamped()),
            boxed(degrees::<8>()),
            boxed(decimals(1)),
            boxed(decimals(1).within(1.0..=3.0).clamped()),
            boxed(cast(rounded(5..35, 4).clamped(), tenths)),
        ];
        return (numbers(rng.choice(leaves).unwrap()), Box::new(|rng| Value::Number(number(rng))));
    }
    let (game, make) = case(rng, depth - 1);
    match rng.u8(..9) {
        0 | 1 => (boxed(validated(game, |value: &Value| (value.weight() * 2.0) as u32 % 4 != 1)), make),
        2 => {
            let usual = make(rng);
            let often = usual.clone();
            let make = move |rng: &mut Rng| if rng.bool() { often.clone() } else { make(rng) };
            (boxed(usually(move || usual.clone(), game)), Box::new(make))
        }
        kind @ (3 | 4) => (
            lists(if kind == 3 { boxed(list(game)) } else { boxed(set_by_game(game)) }),
            Box::new(move |rng| Value::List((0..rng.u8(..3)).map(|_| make(rng)).collect())),
        ),
        7 => (boxed(Via::<Value, _>::of(game)), make),
        8 => {
            let run = move |rng: &mut Rng| vec![make(rng); rng.usize(..3)];
            (lists(boxed(runs(game))), Box::new(move |rng| Value::List([run(rng), run(rng)].concat())))
        }
        5 => {
            let (second, other) = case(rng, depth - 1);
            (pairs(boxed(prod(game, second))), Box::new(move |rng| Value::List(vec![make(rng), other(rng)])))
        }
        _ => {
            let second = |first: &Value| numbers(boxed(stepped(0.0..=2.0 + first.weight(), 0.1)));
            let make = move |rng: &mut Rng| Value::List(vec![make(rng), Value::Number(number(rng))]);
            (pairs(boxed(dependent(game, second))), Box::new(make))
        }
    }
}

#[test]
fn whatever_a_random_game_encodes_it_decodes() {
    let (mut rng, mut counts) = (Rng::with_seed(12), [0; 3]);
    for _ in 0..150 {
        let depth = rng.u32(1..5);
        let (game, make) = case(&mut rng, depth);
        let values: Vec<Value> = (0..8).map(|_| make(&mut rng)).collect();
        let codec = gamecodec::Codec::of(&game);
        let Some(base) = values.iter().find(|value| codec.to_vec(*value).is_ok()) else { continue };
        for value in &values {
            let decoded = outcome_in(&game, base, value);
            counts[decoded.as_ref().map_or(0, |decoded| 1 + usize::from(decoded == value))] += 1;
            // A decoded value has the same code, so nothing drifts.
            decoded
                .inspect(|decoded| assert_eq!(codec.to_vec(decoded).unwrap(), codec.to_vec(value).unwrap()));
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "refused, rounded and exact: {counts:?}");
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible, validate = |body| body.spans.len() + usize::from(body.spare) != 2)]
struct Body {
    #[game(each(usually = Span { lo: 0.12, hi: 0.31 }))]
    spans: Vec<Span>,
    #[game(skip)]
    spare: u8,
    #[game(range = 0..=spans.first().map_or(9, |span| (span.hi * 20.0) as u8))]
    mark: u8,
    #[game(since = 1, multiset, range = 0..4, default = vec![2, 1], validate = |ids: &Vec<u8>| ids[0] != 0)]
    ids: Vec<u8>,
    #[game(since = 2)]
    pose: Option<Pose>,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
enum Pose {
    Flat(#[game(with = degrees::<6>(), usually = 3.0, validate = |angle: &f64| *angle < 5.0)] f64),
    #[game(since = 1)]
    Turned(#[game(with = validated(quaternion::<3>(), |turn: &[f64; 4]| turn[0] != 0.0))] [f64; 4]),
    #[game(since = 1)]
    Holding(#[game(with = boxed(Plain))] Box<Body>),
}

fn body(rng: &mut Rng) -> Body {
    let span = |rng: &mut Rng| Span { lo: rng.f32() / 5.0, hi: 0.2 + rng.f32() / 5.0 };
    let pose = match rng.u8(..4) {
        0 => None,
        1 => Some(Pose::Flat(number(rng))),
        2 => Some(number(rng)).map(|half| Pose::Turned([half.sin(), 0.0, 0.0, half.cos()])),
        _ => Some(Pose::Holding(body(rng).into())),
    };
    let (spans, ids) = ((0..rng.u8(..3)).map(|_| span(rng)).collect(), vec![rng.u8(1..4), rng.u8(..4)]);
    Body { spans, spare: rng.u8(..2), mark: rng.u8(..6), ids, pose }
}

#[test]
fn whatever_a_derived_type_encodes_it_decodes() {
    let (mut rng, base) =
        (Rng::with_seed(5), Body { spans: vec![], spare: 0, mark: 0, ids: vec![1], pose: None });
    let decoded = (0..500).filter_map(|_| outcome(&base, &body(&mut rng))).count();
    assert!((50..450).contains(&decoded), "{decoded}");
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(transparent, validate = |level| level.0 != 6)]
struct Level(u8);

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(context = u8, validate = |row| row.cells.first() != Some(&Level(context)))]
struct Row {
    #[game(runs, range = 0..=context, step = 2, clamp)]
    cells: Vec<Level>,
    #[game(sorted, range = 0..u32::from(context), step = 0.5, clamp, len = ..=cells.len())]
    times: Vec<std::time::Duration>,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(extensible)]
struct Board {
    #[game(as = u16, range = 2..=9, step = 2, clamp, rename = "size")]
    top: u8,
    #[game(runs, context = top)]
    rows: [Row; 2],
    #[game(since = 1, set, range = 0..top, clamp, usually = vec![9])]
    marks: Vec<u8>,
}

#[test]
fn whatever_clamps_steps_and_runs_in_a_context_decodes() {
    let (mut rng, empty) = (Rng::with_seed(8), Row { cells: vec![], times: vec![] });
    let base = Board { top: 2, rows: [empty.clone(), empty], marks: vec![] };
    let mut board = || {
        let cells: Vec<_> = (0..rng.u8(..4)).map(|_| Level(rng.u8(..5))).collect();
        let times = (0..cells.len() as u64)
            .map(|index| std::time::Duration::from_millis(900 * index + rng.u64(..999)));
        let row = Row { times: times.collect(), cells };
        Board {
            top: rng.u8(..12),
            rows: [row.clone(), row],
            marks: (0..rng.u8(..3)).map(|_| rng.u8(..12)).collect(),
        }
    };
    let decoded = (0..300).filter_map(|_| outcome(&base, &board())).count();
    assert!((100..280).contains(&decoded), "{decoded}");
}
