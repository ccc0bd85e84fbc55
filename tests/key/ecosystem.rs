//! The keys of other crates' types.
#![allow(unused_imports)]

use gamecodec::{ErrorKind, key};

use crate::{assert_order, assert_order_of, assert_orders};

#[test]
#[cfg(feature = "chrono")]
fn chrono() {
    use chrono::{
        DateTime, FixedOffset, Month, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike, Utc,
    };

    assert_orders!(
        NaiveDate,
        NaiveTime,
        NaiveDateTime,
        DateTime<Utc>,
        DateTime<FixedOffset>,
        TimeDelta,
        Month
    );
    assert_order_of(|rng| TimeDelta::milliseconds(500 * rng.i64(-5..5)));
    assert_order(&[TimeDelta::MIN, TimeDelta::MAX]);
    let leap =
        |second| NaiveTime::from_hms_opt(0, 0, second).unwrap().with_nanosecond(1_500_000_000).unwrap();
    assert_order(&[leap(59), leap(7), NaiveTime::from_hms_opt(0, 1, 0).unwrap()]);
    let at = |second, east| {
        DateTime::from_timestamp(second, 0).unwrap().with_timezone(&FixedOffset::east_opt(east).unwrap())
    };
    assert_order_of(|rng| at(rng.i64(-2..2), 3600 * rng.i32(-2..2)));
}

#[test]
#[cfg(feature = "jiff")]
fn jiff() {
    use jiff::civil::{Date, DateTime, ISOWeekDate, Time};
    use jiff::tz::{Offset, TimeZone};
    use jiff::{SignedDuration, Timestamp};

    assert_orders!(Date, Time, DateTime, ISOWeekDate, Timestamp, SignedDuration, Offset);
    assert_order(&[SignedDuration::MIN, SignedDuration::MAX]);
    assert_order(&[Timestamp::MIN, Timestamp::MAX]);
    assert_order_of(|rng| {
        let instant = Timestamp::from_millisecond(500 * rng.i64(-5..5)).unwrap();
        instant.to_zoned_datetime(TimeZone::fixed(Offset::constant(rng.i8(-2..2))))
    });
    assert_eq!(key::to_vec(&jiff::Span::new()).unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
#[cfg(feature = "rust_decimal")]
fn equal_decimals_have_one_key() {
    use rust_decimal::Decimal;

    assert_orders!(Decimal);
    assert_order_of(|rng| Decimal::new(rng.i64(-11..12) * 10_i64.pow(rng.u32(..3)), rng.u32(..3)));
    assert_order(&[
        Decimal::MIN,
        Decimal::MAX,
        Decimal::ZERO,
        -Decimal::ZERO,
        Decimal::new(1, 28),
        Decimal::new(-1, 28),
    ]);
}

#[test]
#[cfg(all(feature = "num-bigint", feature = "uuid"))]
fn wide_numbers() {
    assert_orders!(uuid::Uuid);
    assert_order_of(|rng| num_bigint::BigUint::from(rng.u16(..300)) << rng.u8(..3).wrapping_mul(90));
}

#[test]
#[cfg(all(feature = "arrayvec", feature = "bytes", feature = "heapless", feature = "smallvec"))]
fn containers() {
    assert_orders!(
        arrayvec::ArrayVec<i8, 3>, arrayvec::ArrayString<4>, heapless::Vec<i8, 3>, heapless::String<4>, bytes::Bytes,
        bytes::BytesMut, smallvec::SmallVec<[i16; 2]>,
    );
    let long = key::to_vec(&vec![5_u8; 4]).unwrap();
    assert_eq!(key::from_slice::<heapless::Vec<u8, 3>>(&long).unwrap_err().kind(), ErrorKind::Invalid);
    assert_eq!(key::from_slice::<arrayvec::ArrayVec<u8, 3>>(&long).unwrap_err().kind(), ErrorKind::Invalid);
}

#[test]
#[cfg(feature = "bitflags")]
fn flags() {
    bitflags::bitflags! {
        #[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
        struct Keys: i16 { const JUMP = 1; const FIRE = 1 << 8; const DUCK = i16::MIN; }
    }
    gamecodec::impl_flags!(Keys);

    assert_orders!(Keys);
    assert_eq!(
        key::from_slice::<Keys>(&key::to_vec(&2_i16).unwrap()).unwrap_err().kind(),
        ErrorKind::Invalid
    );
}

#[test]
#[cfg(all(feature = "glam", feature = "indexmap"))]
fn types_with_no_order() {
    assert_eq!(key::to_vec(&glam::IVec2::ONE).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_eq!(key::to_vec(&indexmap::IndexSet::<u8>::new()).unwrap_err().kind(), ErrorKind::Unsupported);
}
