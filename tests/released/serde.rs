//! The serde bridge, in both directions.

use std::collections::BTreeMap;

use gamecodec::{GameCodec, adaptive, delta};
use gamecodec_tests::golden::{Table, assert_golden};
use serde::{Deserialize, Serialize};

use crate::data::{Entry, entry};

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
enum Variant {
    Unit,
    Newtype(u16),
    Tuple(i8, char),
    Struct { yes: bool },
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
struct Document {
    unsigned: (u8, u16, u32, u64, u128),
    signed: (i8, i16, i32, i64, i128),
    floats: (f32, f64),
    text: Option<String>,
    bytes: std::ffi::CString,
    variants: Vec<Variant>,
    map: BTreeMap<String, ()>,
    #[serde(with = "gamecodec::serde::packed")]
    entry: Entry,
}

#[derive(GameCodec, Debug, PartialEq)]
struct Bridged(u8, #[game(serde)] Document);

fn document(n: u8) -> Document {
    Document {
        unsigned: (n, 300, 70_000, 1 << 40, 1 << 100),
        signed: (-100, -i16::from(n), -70_000, -1 << 40, -1 << 100),
        floats: (0.1, f64::from(n)),
        text: Some(format!("naïve {n}")),
        bytes: c"bytes".into(),
        variants: vec![
            Variant::Unit,
            Variant::Newtype(9),
            Variant::Tuple(-1, '好'),
            Variant::Struct { yes: true },
        ],
        map: [("b".into(), ()), ("ab".into(), ())].into(),
        entry: entry(n.into()),
    }
}

#[test]
fn serde_types_in_every_mode() {
    let bridged = |n| Bridged(n, document(n));
    Table::check("golden/released/serde.txt", |table| {
        let stored = table.assert_row("document", &gamecodec::serde::to_vec(&document(5)).unwrap());
        assert_eq!(gamecodec::serde::from_slice::<Document>(&stored).unwrap(), document(5));
        crate::pin::value(table, "Bridged", &bridged(5));

        let stored = table.assert_row("delta", &delta::to_vec(&bridged(5), &bridged(6)).unwrap());
        assert_eq!(delta::from_slice(&bridged(5), &stored).unwrap(), bridged(6));

        let batch: Vec<_> = (0..30).map(bridged).collect();
        let stored = table.assert_row("adaptive", &adaptive::to_vec(&batch).unwrap());
        assert_eq!(adaptive::from_slice::<Vec<Bridged>>(&stored).unwrap(), batch);
    });
}

#[test]
fn a_code_inside_json() {
    let json = serde_json::to_vec(&document(5)).unwrap();
    assert_golden("golden/released/document.json", &json);
    assert_eq!(serde_json::from_slice::<Document>(&json).unwrap(), document(5));
}
