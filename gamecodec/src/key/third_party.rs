//! The keys of other crates' types. Each leaves out what its type's `Ord` ignores.
#![allow(unused_imports, reason = "each feature needs its own")]

use alloc::{string::String, vec::Vec};

use super::{invalid, keys_of};
use crate::game::GameCodec;

#[cfg(feature = "arrayvec")]
keys_of! {
    [T: GameCodec, const N: usize] arrayvec::ArrayVec<T, N> as Vec<T>: |list| **list,
        |list| (list.len() <= N).then(|| list.into_iter().collect()).ok_or_else(invalid)?;
    [const N: usize] arrayvec::ArrayString<N> as String: |text| **text, |text| text.parse().map_err(|_| invalid())?;
}

#[cfg(feature = "heapless")]
keys_of! {
    [T: GameCodec, const N: usize, L: heapless::LenType] heapless::Vec<T, N, L> as Vec<T>: |list| **list,
        |list| (list.len() <= N).then(|| list.into_iter().collect()).ok_or_else(invalid)?;
    [const N: usize, L: heapless::LenType] heapless::String<N, L> as String: |text| **text,
        |text| text.parse().map_err(|_| invalid())?;
}

keys_of! {
    #[cfg(feature = "bytes")]
    [] bytes::Bytes as Vec<u8>: |bytes| **bytes, |bytes| bytes.into();
    #[cfg(feature = "bytes")]
    [] bytes::BytesMut as Vec<u8>: |bytes| **bytes, |bytes| bytes.as_slice().into();
    #[cfg(feature = "smallvec")]
    [A: smallvec::Array<Item: GameCodec>] smallvec::SmallVec<A> as Vec<A::Item>: |list| **list, |list| list.into();
    #[cfg(feature = "uuid")]
    [] uuid::Uuid as u128: |uuid| uuid.as_u128(), |bits| uuid::Uuid::from_u128(bits);
    #[cfg(feature = "num-bigint")]
    [] num_bigint::BigUint as (u64, Vec<u8>): |number| (number.bits(), number.to_bytes_be()),
        |(_, bytes)| num_bigint::BigUint::from_bytes_be(&bytes);
}

#[cfg(feature = "chrono")]
mod chrono {
    use chrono::{DateTime, Datelike, FixedOffset, Month, NaiveDate, NaiveDateTime, NaiveTime};
    use chrono::{TimeDelta, Timelike, Utc};

    use super::{invalid, keys_of};

    keys_of! {
        [] NaiveDate as i32: |date| date.num_days_from_ce(), |day| NaiveDate::from_num_days_from_ce_opt(day).ok_or_else(invalid)?;
        [] NaiveTime as (u32, u32): |time| (time.num_seconds_from_midnight(), time.nanosecond()),
            |(second, nanosecond)| NaiveTime::from_num_seconds_from_midnight_opt(second, 0)
                .and_then(|time| time.with_nanosecond(nanosecond))
                .ok_or_else(invalid)?;
        [] NaiveDateTime as (NaiveDate, NaiveTime): |moment| (moment.date(), moment.time()), |(date, time)| date.and_time(time);
        [] DateTime<Utc> as NaiveDateTime: |moment| moment.naive_utc(), |utc| utc.and_utc();
        [] DateTime<FixedOffset> as NaiveDateTime: |moment| moment.naive_utc(), |utc| utc.and_utc().fixed_offset();
        [] TimeDelta as (i64, i32): |span| (span.num_seconds(), span.subsec_nanos()),
            |(seconds, nanoseconds)| TimeDelta::try_seconds(seconds)
                .and_then(|whole| whole.checked_add(&TimeDelta::nanoseconds(nanoseconds.into())))
                .ok_or_else(invalid)?;
        [] Month as u8: |month| month.number_from_month() as u8, |number| Month::try_from(number).map_err(|_| invalid())?;
    }
}

#[cfg(feature = "jiff")]
mod jiff {
    use jiff::civil::{Date, DateTime, ISOWeekDate, Time};
    use jiff::tz::{Offset, TimeZone};
    use jiff::{SignedDuration, Timestamp, ZonedDateTime};

    use super::{invalid, keys_of};

    keys_of! {
        [] SignedDuration as (i64, i32): |span| (span.as_secs(), span.subsec_nanos()),
            |(seconds, nanoseconds)| SignedDuration::from_secs(seconds)
                .checked_add(SignedDuration::new(0, nanoseconds))
                .ok_or_else(invalid)?;
        [] Timestamp as SignedDuration: |instant| instant.as_duration(),
            |span| Timestamp::new(span.as_secs(), span.subsec_nanos()).map_err(|_| invalid())?;
        [] ZonedDateTime as Timestamp: |moment| moment.timestamp(), |instant| instant.to_zoned_datetime(TimeZone::UTC);
        [] Date as (i16, i8, i8): |date| (date.year(), date.month(), date.day()),
            |(year, month, day)| Date::new(year, month, day).map_err(|_| invalid())?;
        [] ISOWeekDate as Date: |date| date.date(), |date| date.iso_week_date();
        [] Time as (i8, i8, i8, i32): |time| (time.hour(), time.minute(), time.second(), time.subsec_nanosecond()),
            |(hour, minute, second, nanosecond)| Time::new(hour, minute, second, nanosecond).map_err(|_| invalid())?;
        [] DateTime as (Date, Time): |moment| (moment.date(), moment.time()), |(date, time)| date.to_datetime(time);
        [] Offset as i32: |offset| offset.seconds(), |east| Offset::from_seconds(east).map_err(|_| invalid())?;
    }
}

#[cfg(feature = "rust_decimal")]
mod decimal {
    use alloc::string::{String, ToString};
    use core::cmp::Reverse;

    use rust_decimal::Decimal;

    use super::{invalid, keys_of};
    use crate::error::Result;
    use crate::types::third_party::rust_decimal::within_scale;

    /// The power of ten just above a number, and its digits with no zero at either end.
    type Magnitude = (i8, String);
    /// A negative number, or zero or a positive one.
    type Signed = Result<Reverse<Magnitude>, Magnitude>;

    fn split(decimal: Decimal) -> Signed {
        let digits = decimal.mantissa().unsigned_abs().to_string();
        let exponent = if decimal.is_zero() { i8::MIN } else { digits.len() as i8 - decimal.scale() as i8 };
        let magnitude = (exponent, digits.trim_end_matches('0').into());
        if decimal.mantissa() < 0 { Ok(Reverse(magnitude)) } else { Err(magnitude) }
    }

    fn join(signed: Signed) -> Option<Decimal> {
        let (sign, (exponent, digits)) = signed.map_or_else(|own| (1, own), |own| (-1, own.0));
        if digits.is_empty() {
            return Some(Decimal::ZERO);
        }
        let scale = digits.len() as i64 - i64::from(exponent);
        let unit = 10_i128.checked_pow((-scale).max(0) as u32)? * sign;
        let mantissa = digits.parse::<i128>().ok()?.checked_mul(unit)?;
        Decimal::try_from_i128_with_scale(mantissa, scale.max(0).try_into().ok()?).ok()
    }

    keys_of! {
        [] Decimal as Signed: |decimal| split(within_scale(decimal)?), |signed| join(signed).ok_or_else(invalid)?;
    }
}
