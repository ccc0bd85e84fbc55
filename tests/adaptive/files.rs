//! Adaptive files, of one value and of records.
#![cfg(feature = "file")]

use gamecodec::adaptive::Model;
use gamecodec::file::{self, Format, Reader};
use gamecodec::{ErrorKind, GameCodec, Limits, Result};
use gamecodec_tests::golden::assert_golden;

use crate::data::{Order, orders};

/// Ends a block after each chunk but the last.
fn write<T: GameCodec>(format: &Format<T>, chunks: &[&[T]]) -> Vec<u8> {
    let mut writer = format.writer(Vec::new()).unwrap();
    for chunk in chunks {
        writer.flush().unwrap();
        chunk.iter().for_each(|record| writer.write(record).unwrap());
    }
    writer.finish().unwrap()
}

/// The records up to the first error, and its kind. A parallel reader must agree.
fn read<T: GameCodec + PartialEq + Send>(format: &Format<T>, bytes: &[u8]) -> (Vec<T>, Option<ErrorKind>) {
    let split = |records: &mut dyn Iterator<Item = Result<T>>| {
        let mut error = None;
        let whole = records.filter_map(|record| record.map_err(|cause| error = Some(cause.kind())).ok());
        (whole.collect::<Vec<T>>(), error)
    };
    let mut reader = format.reader(bytes).unwrap();
    let outcome = split(&mut reader);
    #[cfg(feature = "rayon")]
    {
        let mut parallel = format.reader(bytes).unwrap().parallel();
        assert!(threads(3).install(|| split(&mut parallel)) == outcome);
        assert_eq!(parallel.loss(), reader.loss());
    }
    outcome
}

#[cfg(feature = "rayon")]
fn threads(count: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap()
}

#[test]
fn one_value() {
    let orders = orders(100);
    let bytes = Format::new().adaptive().to_vec(&orders).unwrap();
    assert!(2 * bytes.len() < file::to_vec(&orders).unwrap().len());
    assert_eq!(file::from_slice::<Vec<Order>>(&bytes).unwrap(), orders);
}

#[test]
fn records_in_learned_and_stored_blocks() {
    let orders = orders(121);
    let bytes =
        write(&Format::new().adaptive(), &[&orders[..40], &orders[40..80], &orders[80..81], &orders[81..]]);
    assert_golden("adaptive/golden/orders.records", &bytes);
    assert_eq!(read(&Format::new(), &bytes), (orders.clone(), None));

    let (before, error) = read(&Format::<Order>::new(), &bytes[..bytes.len() - 30]);
    assert_eq!((&before[..], error), (&orders[..81], Some(ErrorKind::Truncated)));
}

#[test]
fn noise_is_stored() {
    let noise: Vec<u8> = std::iter::repeat_with({
        let mut rng = fastrand::Rng::with_seed(9);
        move || rng.u8(..)
    })
    .take(500)
    .collect();
    let bytes = write(&Format::new().adaptive(), &[&noise]);
    assert_eq!(bytes.len(), write(&Format::new(), &[&noise]).len() + 1);
    assert_eq!(read(&Format::new(), &bytes), (noise, None));
}

#[test]
fn a_refused_record_is_left_out() {
    let (mut orders, mut writer) =
        (orders(30), Format::<Order>::new().adaptive().writer(Vec::new()).unwrap());
    orders[9].priority = 0;
    assert_eq!(orders.iter().filter(|order| writer.write(order).is_err()).count(), 1);
    orders.remove(9);
    assert_eq!(read(&Format::new(), &writer.finish().unwrap()), (orders, None));
}

#[test]
fn limits_hold_for_each_record_alone() {
    let mut lines = vec!["x".repeat(100); 50];
    lines[45] = "x".repeat(101);
    let within = |memory| {
        Format::<String>::new().with_limits(Limits::new().with_memory(memory).with_memory_per_byte(0))
    };
    let bytes = write(&within(101).adaptive(), &[&lines[..20], &lines[20..48], &lines[48..]]);
    assert_eq!(read(&within(101), &bytes), (lines.clone(), None));
    assert_eq!(read(&within(100), &bytes), (lines[..45].to_vec(), Some(ErrorKind::Limit)));
}

#[test]
fn an_older_type_is_converted() {
    let old: Vec<u16> = (0..300).collect();
    let bytes = write(&Format::new().adaptive(), &[&old]);
    let format = Format::new().with_older(|old: u16| old.to_string());
    assert_eq!(read(&format, &bytes), (old.iter().map(u16::to_string).collect(), None));
}

#[test]
fn a_file_may_change_its_coding_and_a_model_is_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let (path, orders) = (folder.path().join("orders"), orders(90));
    for (format, chunk) in
        [Format::new().adaptive(), Format::new(), Format::new().adaptive()].iter().zip(orders.chunks(30))
    {
        let mut writer = format.append(&path).unwrap();
        chunk.iter().for_each(|order| writer.write(order).unwrap());
    }
    assert_eq!(Reader::open(&path).unwrap().collect::<Result<Vec<Order>>>().unwrap(), orders);
    assert_eq!(read(&Format::new(), &std::fs::read(&path).unwrap()), (orders.clone(), None));

    assert_eq!(Model::<Order>::load(&path).unwrap_err().kind(), ErrorKind::UnknownFormat);
    let model = Model::train(&orders[..20]).unwrap();
    model.save(&path).unwrap();
    assert!(Model::<Order>::load(&path).unwrap().to_bytes() == model.to_bytes());
}

/// The same checksum holds with and without `rayon`.
#[test]
fn full_blocks_have_the_same_bytes_on_any_number_of_threads() {
    // Long strings fill a block with few questions.
    let rows: Vec<(u32, String)> = (0..900).map(|n| (n, ["a", "b"][n as usize % 2].repeat(20_000))).collect();
    let encode = || write(&Format::new().adaptive(), &[&rows]);
    let bytes = encode();
    assert_eq!((bytes.len(), crc32fast::hash(&bytes)), (201, 3_178_886_145));
    #[cfg(feature = "rayon")]
    assert!(threads(1).install(encode) == bytes && threads(3).install(encode) == bytes);
    assert!(read(&Format::new(), &bytes) == (rows, None));
}
