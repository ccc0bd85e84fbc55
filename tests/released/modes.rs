//! Deltas, adaptive batches and a trained model, over every attribute.

use gamecodec::adaptive::{self, Model};
use gamecodec::{GameCodec, delta, to_vec};
use gamecodec_tests::golden::{Table, assert_golden, golden};

use crate::data::{Record, record};

/// Compares codes, since some fields are rounded.
#[track_caller]
pub fn assert_same<T: GameCodec>(decoded: &T, value: &T) {
    assert!(to_vec(decoded).unwrap() == to_vec(value).unwrap(), "another value was decoded");
}

fn records(numbers: impl IntoIterator<Item = u32>) -> Vec<Record> {
    numbers.into_iter().map(record).collect()
}

#[test]
fn deltas() {
    let base = records(0..8);
    let changes = [
        ("nothing", records(0..8)),
        ("one changed", records([0, 1, 2, 3, 4, 13, 6, 7])),
        ("inserted", records([0, 1, 20, 2, 3, 4, 5, 6, 7, 8])),
        ("removed", records([1, 2, 3, 6, 7])),
        ("moved", records([7, 0, 1, 2, 3, 4, 5, 6])),
        ("all changed", records(360..368)),
        ("emptied", Vec::new()),
    ];
    Table::check("golden/released/deltas.txt", |table| {
        for (name, next) in changes {
            for (way, base, next) in [("forward", &base, &next), ("back", &next, &base)] {
                let stored = table.assert_row(&format!("{name}: {way}"), &delta::to_vec(base, next).unwrap());
                assert_same(&delta::from_slice(base, &stored).unwrap(), next);
            }
        }
    });
}

#[test]
fn adaptive_batches() {
    for count in [1, 20, 400] {
        let (path, records) = (format!("golden/released/batch-{count}.adaptive"), records(0..count));
        let bytes = adaptive::to_vec(&records).unwrap();
        assert_same(&adaptive::from_slice(&golden(&path, || bytes.clone())).unwrap(), &records);
        assert_golden(&path, &bytes);
    }
}

/// A later release may train another model from these samples. It must use this one as release 1 did.
#[test]
fn a_trained_model_and_its_messages() {
    let train = || Model::train_within(&records(0..100), 32 << 10).unwrap().to_bytes();
    let model = Model::<Record>::from_bytes(&golden("golden/released/records.model", train)).unwrap();
    Table::check("golden/released/records-messages.txt", |table| {
        for n in 95..110 {
            let stored = table.assert_row(&n.to_string(), &model.to_vec(&record(n)).unwrap());
            assert_same(&model.from_slice(&stored).unwrap(), &record(n));
        }
    });
}
