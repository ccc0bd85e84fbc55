//! The length of keys beside storekey's. `docs/benchmarks.md` gives the method.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Result, anyhow};
use gamecodec::{GameCodec, key};
use gamecodec_bench::args::Args;
use gamecodec_bench::table::{Table, ratio, thousands, verdict};

const ABOUT: &str = "Measures the length of keys beside storekey's.\n\nUsage: keys [DATA_DIR]";

#[derive(GameCodec, storekey::Encode)]
enum Value {
    Null,
    Flag(bool),
    Letter(char),
    Span(Duration),
    List(Vec<i64>),
    Table(BTreeMap<String, u8>),
}

fn main() -> Result<()> {
    let args = Args::parse(ABOUT)?;
    let mut table = Table::new(["keys", "count", "bytes", "of storekey's", "at worst", "target"]);
    if let Some(real) = args.real_sets()? {
        let flights = real.flights.iter().map(|it| (&it.origin, &it.destination, it.minute, it.delay));
        table.row(row("flights: origin, destination, minute, delay", flights)?);
        let hits = real
            .hits
            .iter()
            .map(|it| (it.ip, it.time, it.path.split('/').skip(1).collect::<Vec<_>>(), it.bytes));
        table.row(row("web log: address, time, the path's parts, size", hits)?);
        let quakes = real.quakes.iter().map(|it| (&it.net, it.mag, it.time, &it.alert));
        table.row(row("quakes: network, magnitude, time, alert", quakes)?);
    }

    let spread = || (0..4096_u64).map(|index| index.wrapping_mul(0x9E37_79B9_7F4A_7C15));
    let low_bytes = |bits: u64| bits.to_be_bytes().map(|byte| byte % 4).to_vec();
    table.row(row("integers of 64 bits", spread())?);
    table.row(row("lists of lists of the bytes 0 to 3", spread().map(|bits| vec![low_bytes(bits); 2]))?);
    table.row(row(
        "strings of the chars 0 to 3",
        spread().map(|bits| String::from_iter(low_bytes(bits).into_iter().map(char::from))),
    )?);
    let value = |bits: u64| match (bits >> 32) % 6 {
        0 => Value::Null,
        1 => Value::Flag(bits >> 63 == 1),
        2 => Value::Letter(char::from(bits as u8)),
        3 => Value::Span(Duration::from_nanos(bits)),
        4 => Value::List(vec![bits as i64, -1, 0]),
        _ => Value::Table([(bits.to_string(), bits as u8)].into()),
    };
    table.row(row("lists of an enum", spread().map(|bits| vec![value(bits), value(bits.rotate_left(9))]))?);
    println!("{table}\nThe target is that no key is longer than storekey's.");
    Ok(())
}

fn row<T: GameCodec + storekey::Encode>(name: &str, values: impl Iterator<Item = T>) -> Result<[String; 6]> {
    let (mut count, mut ours, mut theirs, mut worst) = (0, 0, 0, 0.0_f64);
    for value in values {
        let own = key::to_vec(&value)?.len();
        let peer = storekey::encode_vec(&value).map_err(|error| anyhow!(error))?.len();
        (count, ours, theirs, worst) =
            (count + 1, ours + own, theirs + peer, worst.max(own as f64 / peer as f64));
    }
    let share = ours as f64 / theirs as f64;
    Ok([
        name.to_owned(),
        thousands(count),
        thousands(ours),
        ratio(share),
        ratio(worst),
        verdict(worst <= 1.0),
    ])
}
