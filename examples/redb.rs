//! Typed keys and values in a redb database, and scans of ranges of them.

use std::cmp::Reverse;
use std::error::Error;
use std::ops::RangeBounds;

use gamecodec::{GameCodec, key};
use redb::{Database, ReadOnlyTable, ReadableDatabase, TableDefinition};

const READINGS: TableDefinition<&[u8], &[u8]> = TableDefinition::new("readings");

/// A sensor's readings lie together, the latest first.
#[derive(GameCodec, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Id {
    site: String,
    #[game(range = -3..=40)]
    floor: i8,
    minute: Reverse<u32>,
}

#[derive(GameCodec, Debug, PartialEq)]
struct Reading {
    #[game(range = -40.0..=85.0, step = 0.1)]
    celsius: f32,
}

fn scan<'a>(
    table: &ReadOnlyTable<&[u8], &[u8]>,
    range: impl RangeBounds<&'a [u8]> + 'a,
) -> Result<Vec<(Id, Reading)>, Box<dyn Error>> {
    let entries = table.range(range)?.map(|entry| {
        let (id, reading) = entry?;
        Ok((key::from_slice(id.value())?, gamecodec::from_slice(reading.value())?))
    });
    entries.collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let database = Database::create(folder.path().join("readings.redb"))?;

    let transaction = database.begin_write()?;
    let mut table = transaction.open_table(READINGS)?;
    for minute in 0..300 {
        for (site, floor) in [("oslo", 2), ("oslo", -1), ("oslo west", 0), ("lima", 2)] {
            let id = Id { site: site.into(), floor, minute: Reverse(minute) };
            let reading = Reading { celsius: f32::from(floor) + minute as f32 / 10.0 };
            table.insert(&*key::to_vec(&id)?, &*gamecodec::to_vec(&reading)?)?;
        }
    }
    drop(table);
    transaction.commit()?;

    let table = database.begin_read()?.open_table(READINGS)?;

    // The first field is a prefix, so this finds "oslo" and not "oslo west".
    let oslo = scan(&table, key::prefix_range("oslo")?.as_slices())?;
    assert!(oslo.len() == 600 && oslo.is_sorted_by_key(|(id, _)| id));
    println!("{} readings in Oslo, from {:?}", oslo.len(), oslo[0]);

    // A tuple of the leading fields has the struct's bytes, so it can be either end of a range.
    let at = |minute: u32| key::to_vec(&("oslo", 2_i8, Reverse(minute)));
    let around = scan(&table, &*at(257)?..=&*at(254)?)?;
    assert!(around.iter().map(|(id, _)| id.minute.0).eq([257, 256, 255, 254]));
    for (id, reading) in around {
        println!("floor {}, minute {}: {} °C", id.floor, id.minute.0, reading.celsius);
    }
    Ok(())
}
