//! Types that release 1 could not tell from others. Whatever their fingerprints become, their data still opens.

use std::ops::{Range, RangeInclusive};

use chrono::{DateTime, FixedOffset, NaiveDateTime, TimeDelta, Utc};
use gamecodec::adaptive::Model;
use gamecodec::delta::Baseline;
use gamecodec::file::{self, Format, Reader, Writer};
use gamecodec::{Codec, GameCodec};
use gamecodec_tests::golden::{Table, golden};
use glam::{Mat2, Quat, Vec4};

use crate::files::records;
use crate::modes::assert_same;
use crate::pin::types;

const K: u32 = 4;

#[derive(GameCodec, Clone)]
struct Scaled {
    #[game(range = 0..4)]
    n: u32,
    #[game(range = n * K..=n * K + 15)]
    value: u32,
}

bitflags::bitflags! {
    #[derive(Clone)]
    struct Access: u8 { const READ = 1; const WRITE = 2; const RUN = 16; }
}
gamecodec::impl_flags!(Access);

#[derive(GameCodec, Clone)]
#[game(extensible)]
struct All {
    scaled: Scaled,
    access: Access,
    ranges: (Range<u32>, RangeInclusive<u32>),
    floats: (Quat, Vec4, Mat2),
    times: (DateTime<Utc>, NaiveDateTime, DateTime<FixedOffset>, TimeDelta),
    jiff: (jiff::Timestamp, jiff::Span),
    #[game(since = 1)]
    added: Option<Range<u32>>,
}

fn all(n: u32) -> All {
    let (floats, seconds) = ([0.5, n as f32, -1.0, 0.0], 1_700_000_000 + 61 * i64::from(n));
    let time = DateTime::from_timestamp(seconds, 1_000_000 * n).unwrap();
    All {
        scaled: Scaled { n: n % 4, value: n % 4 * K + n % 16 },
        access: Access::from_bits_truncate(n as u8),
        ranges: (n..2 * n, 3..=n + 3),
        floats: (Quat::from_array(floats), Vec4::from_array(floats), Mat2::from_cols_array(&floats)),
        times: (time, time.naive_utc(), time.fixed_offset(), TimeDelta::milliseconds(n.into())),
        jiff: (jiff::Timestamp::from_second(seconds).unwrap(), format!("P{n}DT4H").parse().unwrap()),
        added: (n % 2 == 1).then_some(0..n),
    }
}

#[test]
fn each_alone() {
    types! { "alike.txt":
        Scaled = Scaled { n: 2, value: 9 };
        Access = Access::READ | Access::RUN;
        All = all(5);
    }
}

#[test]
fn their_files_still_open_and_take_more_records() {
    let (values, folder) = ((0..40).map(all).collect::<Vec<_>>(), tempfile::tempdir().unwrap());
    let one =
        golden("golden/released/alike-value.game", || Format::new().adaptive().to_vec(&values).unwrap());
    assert_same(&file::from_slice(&one).unwrap(), &values);

    for (coding, format) in [("plain", Format::new()), ("adaptive", Format::new().adaptive())] {
        let path = folder.path().join(coding);
        let write = || records(&format, [&values[..39]]);
        std::fs::write(&path, golden(&format!("golden/released/alike-{coding}.game"), write)).unwrap();
        let read = || Reader::<All>::open(&path).unwrap().map(Result::unwrap).collect::<Vec<_>>();
        assert_same(&read(), &values[..39].to_vec());
        let mut writer = Writer::append(&path).unwrap();
        writer.write(&values[39]).unwrap();
        writer.finish().unwrap();
        assert_same(&read(), &values);
    }
}

#[test]
fn their_file_still_opens_as_an_older_type() {
    let bytes = golden("golden/released/alike-older.game", || file::to_vec(&all(9).scaled).unwrap());
    assert_eq!(Format::new().with_older(|old: Scaled| old.value).from_slice(&bytes).unwrap(), 13);
}

#[test]
fn their_models_and_messages_still_open() {
    let train = || Model::train_within(&(0..40).map(all).collect::<Vec<_>>(), 16 << 10).unwrap().to_bytes();
    let model = Model::<All>::from_bytes(&golden("golden/released/alike.model", train)).unwrap();

    let codec = || Codec::of(Baseline::new(&10u32).unwrap());
    let train = || Model::train_with(codec(), &[9, 10, 11, 12], 16 << 10).unwrap().to_bytes();
    let of_deltas =
        Model::from_bytes_with(codec(), &golden("golden/released/baseline.model", train)).unwrap();

    Table::check("golden/released/alike-messages.txt", |table| {
        let stored = table.assert_row("trained", &model.to_vec(&all(41)).unwrap());
        assert_same(&model.from_slice(&stored).unwrap(), &all(41));
        let stored = table.assert_row("trained delta", &of_deltas.to_vec(&12).unwrap());
        assert_eq!(of_deltas.from_slice(&stored).unwrap(), 12);
        let stored = table.assert_row("delta", &gamecodec::delta::to_vec(&all(40), &all(41)).unwrap());
        assert_same(&gamecodec::delta::from_slice(&all(40), &stored).unwrap(), &all(41));
    });
}
