//! The attributes and games that have no golden of release 1. Their rows are as lasting as its own.

use std::time::{Duration, SystemTime};

use gamecodec::GameCodec;
use gamecodec::games::{PrimeFactors, in_context};
use gamecodec_tests::golden::Table;

use crate::pin;

#[derive(GameCodec)]
struct Steps {
    #[game(step = 100)]
    cents: i64,
    #[game(range = 0..=1000, step = 10, clamp)]
    level: u16,
    #[game(range = ..3600, step = 0.25)]
    lap: Duration,
    #[game(step = 1)]
    at: SystemTime,
}

#[derive(GameCodec)]
struct Runs(#[game(runs, range = 0..3)] [u8; 6], #[game(runs)] Vec<String>);

#[derive(GameCodec)]
#[game(transparent)]
struct Health(u8);

#[derive(GameCodec)]
struct Converted {
    #[game(rename = "hp", range = 0..=100)]
    health: Health,
    #[game(as = u8)]
    count: u32,
}

#[derive(GameCodec)]
#[game(context = u8)]
struct Seat(#[game(range = 0..context)] u8);

#[test]
fn they_keep_their_schemas_and_codes() {
    Table::check("golden/later-attributes.txt", |table| {
        let at = SystemTime::UNIX_EPOCH + Duration::from_secs(1_700_000_000);
        pin::value(table, "step", &Steps { cents: -1200, level: 70, lap: Duration::from_millis(61_250), at });
        pin::value(table, "runs", &Runs([2, 2, 2, 0, 1, 1], vec!["a".into(), "a".into(), "b".into()]));
        pin::value(table, "transparent, rename, as", &Converted { health: Health(42), count: 7 });
        pin::game(table, "context", in_context(5_u8), &Seat(3));
        pin::game(table, "prime factors", PrimeFactors, &360_u32);
    });
}
