//! `jiff`.

use gamecodec::{ErrorKind, GameCodec, from_slice, to_vec};
use gamecodec_tests::{assert_code, laws};
use jiff::civil::{Date, DateTime, Time, Weekday};
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Span, Timestamp, ToSpan, ZonedDateTime};

#[test]
fn the_first_and_last_codes_are_the_ends_of_each_type() {
    assert_code(Timestamp::MIN, &"0".repeat(39 + 2));
    assert_code(Timestamp::MAX, &"1".repeat(40 + 32));
    assert_code(Date::MIN, &"0".repeat(22));
    assert_code(Date::MAX, &"1".repeat(23));
    assert_code(Time::MAX, &"1".repeat(17 + 32));
    assert_code(Offset::MAX, &"1".repeat(19));
    for span in [SignedDuration::MIN, SignedDuration::MAX, SignedDuration::from_nanos(-1)] {
        assert_eq!(from_slice::<SignedDuration>(&to_vec(&span).unwrap()).unwrap(), span);
        assert!(Some(gamecodec::bit_len(&span).unwrap()) <= SignedDuration::MAX_BITS);
    }
}

#[test]
fn golden_bytes() {
    let instant: Timestamp = "1969-12-31T23:59:59.750Z".parse().unwrap();
    assert_eq!(to_vec(&instant).unwrap(), [0xaf, 0xe1, 0xf2, 0x8d, 0xc0, 0xe0, 0xc0]);
    assert_eq!(from_slice::<Timestamp>(&to_vec(&instant).unwrap()).unwrap(), instant);
}

#[test]
fn a_span_keeps_its_units() {
    let code = gamecodec::to_bits(&(-1).day()).unwrap();
    assert_eq!(code, gamecodec_tests::bits("1 1 1 0100 1 1 1 1 1 1 1"));
    for span in [Span::new(), 90.minutes(), -(19_998.years().nanoseconds(i64::MAX))] {
        assert_eq!(from_slice::<Span>(&to_vec(&span).unwrap()).unwrap().fieldwise(), span);
    }
}

#[test]
fn a_zone_is_an_offset_or_a_name() {
    for zone in
        [TimeZone::UTC, TimeZone::fixed(Offset::constant(-3)), TimeZone::get("Asia/Kathmandu").unwrap()]
    {
        let moment = Timestamp::UNIX_EPOCH.to_zoned_datetime(zone);
        assert_eq!(
            from_slice::<ZonedDateTime>(&to_vec(&moment).unwrap()).unwrap().to_string(),
            moment.to_string()
        );
    }
    assert_eq!(
        to_vec(&TimeZone::get("Asia/Tokyo").unwrap()).unwrap(),
        to_vec(&(true, "Asia/Tokyo")).unwrap()
    );
    for name in ["asia/tokyo", "UTC", "Mars/Olympus"] {
        let error = from_slice::<TimeZone>(&to_vec(&(true, name)).unwrap()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid, "{name}");
    }
    for zone in [TimeZone::posix("EST5EDT,M3.2.0,M11.1.0").unwrap(), TimeZone::unknown()] {
        assert_eq!(to_vec(&zone).unwrap_err().kind(), ErrorKind::OutOfDomain);
    }
}

#[test]
fn every_other_game_is_proper() {
    laws::check::<Timestamp>();
    laws::check::<DateTime>();
    laws::check::<(Offset, Weekday)>();
    laws::check::<SignedDuration>();
    laws::check::<Span>();
}
