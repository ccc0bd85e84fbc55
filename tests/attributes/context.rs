use std::collections::BTreeMap;
use std::sync::Arc;

use gamecodec::games::in_context;
use gamecodec::{Codec, ErrorKind, Fingerprint, Game, GameCodec};
use gamecodec_tests::{assert_code_in, laws};

use crate::{assert_all_differ, assert_decodes, assert_decodes_in};

#[derive(GameCodec, Clone, Copy, Debug, PartialEq)]
struct Map {
    #[game(range = 1..=1000)]
    width: u16,
    #[game(range = 1..=8)]
    players: u8,
}

const SMALL: Map = Map { width: 4, players: 2 };

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(context = Map)]
struct Unit {
    #[game(range = 0..context.players)]
    owner: u8,
    #[game(range = 0..=context.width - 1, step = 1, clamp)]
    x: f32,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(context = Map, extensible, validate = |order| !matches!(order, Order::Wait(turns) if *turns == context.players))]
enum Order {
    Wait(u8),
    Spawn(#[game(context)] Unit),
    #[game(since = 1)]
    Then(#[game(context)] Option<Box<Order>>),
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(context = Map, extensible)]
struct World {
    #[game(len = context.players, context)]
    heroes: Vec<Unit>,
    #[game(key(range = 0..context.players), value(context))]
    orders: BTreeMap<u8, Order>,
    #[game(since = 1, context = context.players, default = Seat(0))]
    turn: Seat,
    #[game(skip, default = context.width)]
    width: u16,
}

#[derive(GameCodec, Clone, Debug, PartialEq)]
#[game(context = u8)]
struct Seat(#[game(range = 0..context)] u8);

fn world(x: f32, width: u16) -> World {
    let unit = |owner| Unit { owner, x };
    let orders = [(1, Order::Then(Some(Order::Spawn(unit(0)).into())))].into();
    World { heroes: vec![unit(0), unit(1)], orders, turn: Seat(1), width }
}

#[test]
fn the_context_sets_the_bounds() {
    assert_code_in(in_context(SMALL), Unit { owner: 1, x: 2.0 }, "1 10");
    assert_code_in(
        in_context(&Map { width: 16, players: 4 }),
        [Some(Unit { owner: 1, x: 2.0 }), None],
        "1 01 0010  0",
    );
    assert_code_in(in_context(Arc::new(1_u8)), Seat(0), "");
    laws::check_game::<Vec<Unit>, _>(in_context(SMALL));
    assert!(<gamecodec::games::InContext<u8> as Game<Seat>>::MAX_BITS == Some(8));

    let codec = Codec::of(in_context(SMALL));
    assert_eq!(
        codec.to_vec(&Unit { owner: 2, x: 0.0 }).unwrap_err().to_string(),
        "Unit.owner: 2 is outside 0..=1"
    );
    assert_eq!(codec.to_vec(&Order::Wait(2)).unwrap_err().kind(), ErrorKind::OutOfDomain);
    assert_eq!(Codec::of(in_context(0_u8)).from_slice::<Seat>(&[]).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
fn it_is_passed_down_in_every_mode() {
    assert_decodes_in(&in_context(SMALL), &world(7.5, 0), &world(3.0, 4));
}

#[test]
fn a_field_can_hold_it() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Save {
        map: Map,
        #[game(context = map)]
        world: World,
        #[game(context = 4)]
        dealer: Seat,
    }

    let save = |world| Save { map: SMALL, world, dealer: Seat(3) };
    assert_decodes(&save(world(1.2, 0)), &save(world(1.0, 4)));
}

#[test]
fn the_fingerprint_covers_the_bounds_that_it_sets() {
    #[derive(GameCodec)]
    #[game(context = (u8, u8))]
    struct Seats(#[game(context = context.0)] Seat, #[game(context = context.1)] Seat);

    #[derive(GameCodec)]
    #[game(context = Map)]
    struct Segment(u16, #[game(range = _0..=_0.saturating_add(1).min(context.width))] u16);

    let (wider, fuller) = (Map { width: 5, ..SMALL }, Map { players: 3, ..SMALL });
    let of_world = |map: Map| Fingerprint::of_game::<World>(&in_context(map));
    let of_seats = |counts: (u8, u8)| Fingerprint::of_game::<Seats>(&in_context(counts));
    let of_segment = |map: Map| Fingerprint::of_game::<Segment>(&in_context(map));
    assert_all_differ(&[
        of_world(SMALL),
        of_world(wider),
        of_world(fuller),
        of_seats((2, 3)),
        of_seats((2, 4)),
    ]);
    assert_ne!(of_segment(SMALL), of_segment(wider));
    assert_eq!(of_segment(SMALL), of_segment(fuller));
}
