//! `chrono`.

use std::fmt::Debug;

use chrono::{
    DateTime, FixedOffset, Month, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike, Utc, Weekday,
};
use gamecodec::{ErrorKind, GameCodec};
use gamecodec_tests::{assert_code, laws};

#[track_caller]
fn assert_round_trips<T: GameCodec + PartialEq + Debug>(values: impl IntoIterator<Item = T>) {
    for value in values {
        assert_eq!(gamecodec::from_slice::<T>(&gamecodec::to_vec(&value).unwrap()).unwrap(), value);
        assert!(Some(gamecodec::bit_len(&value).unwrap()) <= T::MAX_BITS);
    }
}

#[test]
fn the_first_and_last_codes_are_the_ends_of_each_type() {
    assert_code(NaiveDate::MIN, &"0".repeat(27));
    assert_code(NaiveDate::MAX, &"1".repeat(28));
    assert_code(NaiveTime::MIN, &"0".repeat(16 + 2));
    assert_code(NaiveTime::from_hms_nano_opt(23, 59, 59, 1_999_999_999).unwrap(), &"1".repeat(17 + 1 + 32));
    assert_code(FixedOffset::east_opt(86_399).unwrap(), &"1".repeat(19));
    assert_code(FixedOffset::west_opt(86_399).unwrap(), &format!("1{}", "0".repeat(17)));
    assert_round_trips([TimeDelta::MIN, TimeDelta::MAX, TimeDelta::nanoseconds(-1)]);
    assert_round_trips([DateTime::<Utc>::MIN_UTC, DateTime::<Utc>::MAX_UTC]);
}

#[test]
fn round_numbers_are_cheap() {
    let time = |nanoseconds| NaiveTime::MIN.with_nanosecond(nanoseconds).unwrap();
    let lengths = [0, 500_000_000, 500_001_000, 500_000_001].map(|at| gamecodec::bit_len(&time(at)).unwrap());
    assert_eq!(lengths, [18, 28, 38, 48]);
    assert_code(time(1_000_000), "0000000000000000 01 000000000");
    assert_code(FixedOffset::east_opt(0).unwrap(), "0 10100000");
    assert_code(TimeDelta::zero(), "1 00");
    assert_code(TimeDelta::seconds(-1), "0100 00 1");
    assert_code((Weekday::Mon, Month::December), "00 1111");
}

#[test]
fn golden_bytes() {
    let moment = DateTime::parse_from_rfc3339("2024-02-29T12:30:15.250+05:45").unwrap();
    let bytes = gamecodec::to_vec(&moment).unwrap();
    assert_eq!(bytes, [0xa5, 0x65, 0x10, 0x95, 0xef, 0xb5, 0x12, 0x5b, 0x80]);
    assert_eq!(
        gamecodec::from_slice::<DateTime<FixedOffset>>(&bytes).unwrap().to_rfc3339(),
        moment.to_rfc3339()
    );
}

#[test]
fn a_leap_second_within_a_minute_is_refused() {
    let odd = NaiveTime::MIN.with_nanosecond(1_500_000_000).unwrap();
    assert_eq!(gamecodec::to_vec(&odd).unwrap_err().kind(), ErrorKind::OutOfDomain);
}

#[test]
fn every_game_is_proper() {
    laws::check::<NaiveDateTime>();
    laws::check::<DateTime<Utc>>();
    laws::check::<DateTime<FixedOffset>>();
    laws::check::<TimeDelta>();
    laws::check::<(Weekday, Month)>();
}
