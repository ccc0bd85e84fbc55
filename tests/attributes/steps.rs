use std::collections::BTreeSet;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use gamecodec::games::{Delta, Plain, rounded};
use gamecodec::{Codec, Fingerprint, GameCodec};
use gamecodec_tests::laws::count_values;

use crate::{assert_all_differ, assert_decodes, assert_exact, assert_field, field, fingerprint, refusal};

const fn millis(count: u64) -> Duration {
    Duration::from_millis(count)
}

#[test]
fn an_integer_is_rounded_to_the_nearest_step() {
    assert_field!(#[game(range = 0..=70, step = 10)] u8 {
        14 => "001" => 10, 15 => "010" => 20, 25 => "010" => 20, 26 => "011" => 30, 70 => "111" => 70,
    });
    assert_field!(#[game(range = -19..=29, step = 10)] i32 {
        -19 => "00" => -10, -5 => "01" => 0, 5 => "01" => 0, 29 => "11" => 20,
    });
    assert_field!(#[game(range = 5..45, step = 10)] u16 { 5 => "00" => 5, 44 => "11" => 35 });
    assert_field!(#[game(range = -45..=-5, step = 10, gamma)] i8 { -44 => "1" => -45 });
}

#[test]
fn with_no_range_it_is_a_sign_and_a_count() {
    assert_field!(#[game(step = 100)] u64 { 49 => "1" => 0, 149 => "0100" => 100 });
    assert_field!(#[game(step = 100)] i64 { 0 => "0 1" => 0, -120 => "1 1" => -100, -200 => "1 0100" => -200 });
    assert_field!(#[game(step = 100, gamma)] i16 { 200 => "0 011" => 200 });
    field!(Wide(step = 1): i128);
    field!(Widest(step = u128::MAX): u128);
    [i128::MIN, -1, i128::MAX].into_iter().for_each(|number| assert_exact(Wide(number)));
    assert_decodes(&Widest(u128::MAX / 2 + 1), &Widest(u128::MAX));
    field!(Small(step = 10): i8);
    assert_eq!(count_values::<Small>(Plain), 25);
}

#[test]
fn every_small_grid_rounds_as_the_format_says() {
    for (min, max, step) in [(-128, 127, 7), (-20, 3, 4), (9, 100, 6), (-90, -11, 2), (5, 5, 3), (-3, 3, 100)]
    {
        let (codec, origin) = (Codec::of(rounded(min..=max, step)), i32::from(0_i8.clamp(min, max)));
        let steps = (min..=max).filter(|&each| (i32::from(each) - origin) % i32::from(step) == 0);
        for value in min..=max {
            let distance =
                |each: &i8| (each.abs_diff(value), (i32::from(*each) - origin) / i32::from(step) % 2 != 0);
            let decoded: i8 = codec.from_slice(&codec.to_vec(&value).unwrap()).unwrap();
            assert_eq!(Some(decoded), steps.clone().min_by_key(distance), "{value} in {min}..={max}");
        }
    }
}

#[test]
fn a_duration_takes_seconds_or_durations() {
    const TICK: Duration = millis(250);
    assert_field!(#[game(range = ..Duration::from_secs(2), step = TICK)] Duration { millis(1300) => "101" => millis(1250) });
    assert_field!(#[game(range = 0.0..=1.75, step = 0.25)] Duration { millis(1300) => "101" => millis(1250) });
    assert_field!(#[game(step = 1)] Duration { millis(1300) => "0100" => millis(1000) });
    assert_field!(#[game(range = ..Duration::from_nanos(4))] Option<Duration> {
        Some(Duration::from_nanos(2)) => "1 10" => Some(Duration::from_nanos(2)),
    });
    field!(Lap(range = 1..=60, step = 0.001): Duration);
    assert_eq!(refusal(&Lap(millis(999))), "Lap.0: 999ms is outside 1s..=60s");
    assert_eq!(Lap::MAX_BITS, Some(16));
    field!(Exact(range = ..): Duration);
    assert_exact(Exact(Duration::MAX));
}

#[test]
fn a_timestamp_goes_to_the_second() {
    field!(Stamp(step = Duration::from_secs(1)): SystemTime);
    let now = UNIX_EPOCH + millis(1_700_000_000_400);
    assert_decodes(&Stamp(now), &Stamp(now - millis(400)));
    assert_decodes(&Stamp(UNIX_EPOCH - millis(1600)), &Stamp(UNIX_EPOCH - millis(2000)));
    assert_eq!(gamecodec::bit_len(&Stamp(now)).unwrap(), 1 + 39);
    assert_eq!(
        Codec::of(rounded(.., millis(1000)).coded(Delta)).to_vec(&now).unwrap(),
        gamecodec::to_vec(&Stamp(now)).unwrap()
    );
    assert_field!(#[game(range = 1_700_000_000..1_700_000_004, step = 1)] SystemTime { now + millis(2000) => "10" => now + millis(1600) });
}

#[test]
fn a_bound_sees_the_rounded_field() {
    #[derive(GameCodec, Debug, PartialEq)]
    struct Session {
        #[game(range = 0..4_000_000_000, step = 60)]
        start: SystemTime,
        #[game(range = start..start + Duration::from_secs(4), step = 1)]
        end: SystemTime,
    }

    #[derive(GameCodec, Debug, PartialEq)]
    struct Price(
        #[game(range = 10..=100, step = 10)] u8,
        #[game(step = _0, usually = 0)] i32,
        #[game(range = 1..=_0, step = 3, clamp)] u8,
    );

    assert_decodes(&Price(24, 61, 24), &Price(20, 60, 19));
    gamecodec_tests::laws::check::<Price>();

    let at = |seconds| UNIX_EPOCH + Duration::from_secs(seconds);
    let bytes = gamecodec::to_vec(&Session { start: at(590), end: at(602) }).unwrap();
    assert_eq!(gamecodec::from_slice::<Session>(&bytes).unwrap(), Session { start: at(600), end: at(602) });
    assert!(refusal(&Session { start: at(590), end: at(591) }).starts_with("Session.end: "));
}

#[test]
fn sorted_lists_and_sets_count_steps() {
    assert_field!(#[game(sorted, len = 3, range = 0..=70, step = 10)] Vec<u8> { vec![11, 9, 32] => "001 1 011" => vec![10, 10, 30] });
    field!(Times(sorted, step = 1, exp_golomb = 2): Vec<Duration>);
    assert_decodes(&Times(vec![millis(900), millis(5100)]), &Times(vec![millis(1000), millis(5000)]));
    assert_eq!(
        refusal(&Times(vec![millis(2000), millis(900)])),
        "Times.0[1]: 1s follows 2s in a sorted list"
    );
    field!(Set(step = 10): BTreeSet<u8>);
    assert_decodes(&Set([4, 11].into()), &Set([0, 10].into()));
    assert!(refusal(&Set([9, 11].into())).contains("repeated"));
}

#[test]
fn the_fingerprint_covers_the_steps_and_what_they_count() {
    assert_all_differ(&[
        fingerprint!(
            #[game(range = 0..=9, step = 1)]
            u8
        ),
        fingerprint!(
            #[game(range = 1..=10, step = 1)]
            u8
        ),
        fingerprint!(
            #[game(range = 0..=18, step = 2)]
            u8
        ),
        fingerprint!(
            #[game(range = 0..=9, step = 1, gamma)]
            u8
        ),
        fingerprint!(
            #[game(range = 0..=9, step = 1)]
            Duration
        ),
        fingerprint!(
            #[game(range = 0..=9, step = 1)]
            SystemTime
        ),
        fingerprint!(
            #[game(range = 0..=9, step = 1)]
            f32
        ),
        fingerprint!(
            #[game(step = 1)]
            i8
        ),
        fingerprint!(
            #[game(range = -128.., step = 1)]
            i8
        ),
        fingerprint!(#[game(step = 1)] Vec<u8>),
        fingerprint!(#[game(step = 1, sorted)] Vec<u8>),
    ]);
    assert_ne!(Fingerprint::of_game::<u8>(&rounded(.., 2)), Fingerprint::of_game::<u8>(&rounded(.., 3)));
}

#[test]
fn an_explanation_shows_the_value_and_not_its_count() {
    field!(Lap(range = 0..=60, step = 0.5): Duration);
    let text = gamecodec::explain(&Lap(millis(1600))).unwrap().to_string();
    assert!(text.contains("which of 0ns..=60s, in steps of 500ms?") && text.contains("1.5s"), "{text}");
}

/// Checks that each type keeps its extremes under `range` alone, and rounds `$value` to `$rounded`.
#[cfg(any(feature = "chrono", feature = "jiff"))]
macro_rules! assert_times {
    ($($type:ty: $min:expr, $max:expr, ($($attribute:tt)*) $value:expr => $rounded:expr;)*) => {$({
        field!(Exact(range = ..): $type);
        field!(Rounded($($attribute)*): $type);
        assert_exact([Exact($min), Exact($max)]);
        assert_decodes(&Rounded($value), &Rounded($rounded));
        gamecodec_tests::laws::check::<(Exact, Rounded)>();
    })*};
}

#[cfg(any(feature = "chrono", feature = "jiff"))]
fn parse<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

#[cfg(feature = "chrono")]
#[test]
fn chrono() {
    use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Utc};
    const START: NaiveDate = NaiveDate::from_ymd_opt(2024, 1, 1).unwrap();
    assert_times! {
        TimeDelta: TimeDelta::MIN, TimeDelta::MAX, (step = TimeDelta::minutes(1)) TimeDelta::seconds(-100) => TimeDelta::minutes(-2);
        DateTime<Utc>: DateTime::<Utc>::MIN_UTC, DateTime::<Utc>::MAX_UTC,
            (step = 1) parse("2024-02-29T12:00:00.7Z") => parse("2024-02-29T12:00:01Z");
        NaiveDateTime: NaiveDateTime::MIN, NaiveDateTime::MAX, (step = 3600) parse("1969-12-31T22:40:00") => parse("1969-12-31T23:00:00");
        NaiveDate: NaiveDate::MIN, NaiveDate::MAX, (range = START.., step = 7) parse("2024-01-10") => parse("2024-01-08");
        NaiveTime: NaiveTime::MIN, parse("23:59:59.999999999"), (step = 60) parse("23:59:50") => parse("23:59:00");
    }
    field!(Leap(step = 1): NaiveTime);
    assert_eq!(
        refusal(&Leap(parse("23:59:60"))),
        "Leap.0: a leap second has no code under `range` or `step`"
    );
}

#[cfg(feature = "jiff")]
#[test]
fn jiff() {
    use jiff::civil::{Date, DateTime, Time};
    use jiff::{SignedDuration, Timestamp};
    assert_times! {
        SignedDuration: SignedDuration::MIN, SignedDuration::MAX,
            (step = SignedDuration::from_mins(1)) SignedDuration::from_secs(-100) => SignedDuration::from_mins(-2);
        Timestamp: Timestamp::MIN, Timestamp::MAX, (step = 1) parse("1960-02-29T12:00:00.7Z") => parse("1960-02-29T12:00:01Z");
        DateTime: DateTime::MIN, DateTime::MAX, (step = 3600) parse("1969-12-31T22:40:00") => parse("1969-12-31T23:00:00");
        Date: Date::MIN, Date::MAX, (range = 19_723.., step = 7) parse("2024-01-10") => parse("2024-01-08");
        Time: Time::MIN, Time::MAX, (step = 60) parse("23:59:50") => parse("23:59:00");
    }
}
