//! Spans and points of time: whole seconds, then the nanoseconds after them.

use core::time::Duration;

use super::amount::times;
use super::{default_game, default_game_of};
use crate::game::iso;
use crate::games::{cast, range};

#[derive(Clone, Copy)]
pub(crate) struct Nanoseconds(pub(crate) u32);

default_game! {
    [] Nanoseconds => cast(range(0..1_000_000_000), iso::new(|Nanoseconds(count)| count, Nanoseconds)),
        max_bits = Some(30), described as u32 = range(0..1_000_000_000);
}

default_game_of! {
    [] Duration as (u64, Nanoseconds):
        |span| (span.as_secs(), Nanoseconds(span.subsec_nanos())),
        |(seconds, nanoseconds)| Self::new(seconds, nanoseconds.0),
        described .with_names(&["secs", "nanos"]).with_meaning("duration");
}

const SECOND: i128 = 1_000_000_000;

times! {
    Duration: "duration", tick = 1, 0..=Duration::MAX.as_nanos() as i128,
        const |span| span.as_nanos() as i128,
        |count| Some(Self::new((count / SECOND) as u64, (count % SECOND) as u32));
}

#[cfg(feature = "std")]
pub(crate) mod system {
    use std::time::{SystemTime, UNIX_EPOCH};

    use super::{Duration, Nanoseconds, SECOND, default_game_of, times};
    use crate::error::{Error, ErrorKind, Result};

    times! {
        SystemTime: "instant", tick = 1, i64::MIN as i128 * SECOND..=(i64::MAX as i128 + 1) * SECOND - 1,
            |time| nanoseconds(&time),
            |count| from_epoch(count.div_euclid(SECOND) as i64, count.rem_euclid(SECOND) as u32).ok();
    }

    fn nanoseconds(time: &SystemTime) -> i128 {
        match time.duration_since(UNIX_EPOCH) {
            Ok(after) => after.as_nanos() as i128,
            Err(before) => -(before.duration().as_nanos() as i128),
        }
    }

    pub(crate) fn since_epoch(time: &SystemTime) -> Result<(i64, Nanoseconds)> {
        let nanoseconds = nanoseconds(time);
        let seconds = i64::try_from(nanoseconds.div_euclid(SECOND)).map_err(|_| ErrorKind::OutOfDomain)?;
        Ok((seconds, Nanoseconds(nanoseconds.rem_euclid(SECOND) as u32)))
    }

    pub(crate) fn from_epoch(seconds: i64, nanoseconds: u32) -> Result<SystemTime> {
        let whole = Duration::from_secs(seconds.unsigned_abs());
        let second = if seconds < 0 { UNIX_EPOCH.checked_sub(whole) } else { UNIX_EPOCH.checked_add(whole) };
        second
            .and_then(|second| second.checked_add(Duration::new(0, nanoseconds)))
            .ok_or_else(|| Error::fixed(ErrorKind::Limit, "the time does not fit this target's `SystemTime`"))
    }

    default_game_of! {
        [] SystemTime as (i64, Nanoseconds):
            |time| since_epoch(time)?,
            |(seconds, nanoseconds)| from_epoch(seconds, nanoseconds.0)?,
            described .with_names(&["secs_since_epoch", "nanos_since_epoch"]).with_meaning("system time");
    }
}
