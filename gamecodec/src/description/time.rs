//! Dates, times and spans as numbers and as ISO 8601 text, spelled as `chrono` and `jiff` spell them.
//!
//! Those crates would double the size of a WebAssembly module, and each covers only its own range of years.

use alloc::string::{String, ToString};
use alloc::{boxed::Box, format, vec, vec::Vec};

use super::Value;
use super::meaning::Notation;

const SECOND: i128 = 1_000_000_000;
const DAY: i64 = 86_400;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Library {
    Chrono,
    Jiff,
}

impl Library {
    /// The number that it gives 1970-01-01.
    fn epoch(self) -> i64 {
        if self == Self::Chrono { 719_163 } else { 0 }
    }
}

/// A time as it is written.
#[derive(Clone, Copy, Default)]
struct Moment {
    /// Since the start of 1970, in UTC if there is an offset.
    second: i64,
    /// The leap second after `second` is meant.
    is_leap: bool,
    fraction: u32,
    east: i32,
}

fn parts<const N: usize>(value: &Value) -> Option<&[Value; N]> {
    value.as_record()?.try_into().ok()
}

fn moment(notation: &Notation, value: &Value) -> Option<Moment> {
    let at = |second: i64, fraction: &Value| {
        let fraction = fraction.as_integer().filter(|&fraction| i128::from(fraction) < SECOND)?;
        Some(Moment { second, fraction, ..Moment::default() })
    };
    match *notation {
        Notation::Date(library) => {
            let day = i64::from(parts::<1>(value)?[0].as_integer::<i32>()?);
            Some(Moment { second: (day - library.epoch()) * DAY, ..Moment::default() })
        }
        Notation::Time(_) => {
            let [second, fraction] = parts(value)?;
            let (second, is_leap) =
                parts(second).map_or((second, false), |[a, b]| (a, *b == Value::Bool(true)));
            Some(Moment { is_leap, ..at(second.as_integer().filter(|at| (0..DAY).contains(at))?, fraction)? })
        }
        Notation::DateTime(library) => {
            let [date, time] = parts(value)?;
            let (date, time) =
                (moment(&Notation::Date(library), date)?, moment(&Notation::Time(library), time)?);
            Some(Moment { second: date.second + time.second, ..time })
        }
        Notation::ChronoUtc => moment(&Notation::DateTime(Library::Chrono), value),
        Notation::ChronoOffset => {
            let [utc, offset] = parts(value)?;
            Some(Moment { east: parts::<1>(offset)?[0].as_integer()?, ..moment(&Notation::ChronoUtc, utc)? })
        }
        Notation::Timestamp | Notation::SystemTime => {
            parts(value).and_then(|[second, fraction]| at(second.as_integer()?, fraction))
        }
        Notation::Zoned => {
            let [instant, Value::Variant(_, Some(zone))] = parts(value)? else { return None };
            let east = parts(zone).map_or(Some(0), |[east]| east.as_integer())?;
            Some(Moment { east, ..moment(&Notation::Timestamp, instant)? })
        }
        _ => None,
    }
}

/// The inverse of [`moment`]. `zone` is the name of one that is no fixed offset.
fn value_at(notation: &Notation, moment: Moment, zone: Option<&str>) -> Value {
    let signed = |number: i64| Value::Signed(number.into());
    let part = |notation: Notation| value_at(&notation, moment, None);
    let (of_day, fraction) = (moment.second.rem_euclid(DAY), Value::Unsigned(moment.fraction.into()));
    let offset = Value::Record(vec![signed(moment.east.into())]);
    Value::Record(match *notation {
        Notation::Date(library) => vec![signed(moment.second.div_euclid(DAY) + library.epoch())],
        Notation::Time(Library::Jiff) => vec![signed(of_day), fraction],
        Notation::Time(Library::Chrono) => {
            vec![Value::Record(vec![Value::Unsigned(of_day as u128), Value::Bool(moment.is_leap)]), fraction]
        }
        Notation::DateTime(library) => vec![part(Notation::Date(library)), part(Notation::Time(library))],
        Notation::ChronoUtc => return part(Notation::DateTime(Library::Chrono)),
        Notation::ChronoOffset => vec![part(Notation::ChronoUtc), offset],
        Notation::Zoned => {
            let content = zone.map_or(offset, |name| Value::Text(name.to_string().into()));
            vec![part(Notation::Timestamp), Value::Variant(zone.is_some().into(), Some(Box::new(content)))]
        }
        _ => vec![signed(moment.second), fraction],
    })
}

impl Notation {
    /// A leap second counts as the second after it.
    pub(super) fn nanoseconds(&self, value: &Value) -> Option<i128> {
        let sum = |seconds: i128, fraction: u32| seconds * SECOND + i128::from(fraction);
        match self {
            Self::ChronoDelta | Self::SignedDuration => parts::<1>(value)?[0].as_i128(),
            Self::Duration => {
                let [seconds, fraction] = parts(value)?;
                Some(sum(seconds.as_integer::<u64>()?.into(), fraction.as_integer()?))
            }
            _ => {
                moment(self, value).map(|at| sum(i128::from(at.second) + i128::from(at.is_leap), at.fraction))
            }
        }
    }

    /// The nanoseconds in the unit that a step of it counts.
    pub(super) fn tick(&self) -> i128 {
        if let Self::Date(_) = self { i128::from(DAY) * SECOND } else { 1 }
    }

    /// The value that counts so many ticks. `None` if it is no time that takes a step, or has no such value.
    pub(super) fn at_ticks(&self, ticks: i128) -> Option<Value> {
        let all = ticks.checked_mul(self.tick())?;
        let (second, fraction) = (all.div_euclid(SECOND), all.rem_euclid(SECOND) as u32);
        Some(match self {
            Self::Duration => Value::Record(vec![
                Value::Unsigned(u64::try_from(second).ok()?.into()),
                Value::Unsigned(fraction.into()),
            ]),
            Self::ChronoDelta | Self::SignedDuration => Value::Record(vec![Value::Signed(all)]),
            Self::SystemTime
            | Self::Timestamp
            | Self::ChronoUtc
            | Self::Date(_)
            | Self::Time(_)
            | Self::DateTime(_) => value_at(
                self,
                Moment { second: second.try_into().ok()?, fraction, ..Moment::default() },
                None,
            ),
            _ => return None,
        })
    }

    /// Its library, and whether its text has a date, a time and an offset.
    fn layout(&self) -> (Library, bool, bool, bool) {
        match *self {
            Self::Date(library) => (library, true, false, false),
            Self::Time(library) => (library, false, true, false),
            Self::DateTime(library) => (library, true, true, false),
            Self::ChronoUtc | Self::ChronoOffset => (Library::Chrono, true, true, true),
            _ => (Library::Jiff, true, true, true),
        }
    }
}

/// The days before 1 March of the year 0 count as negative, so that a leap day ends its year.
const MARCH_OF_ZERO: i64 = 719_468;

fn day_of(year: i64, month: i64, day: i64) -> i64 {
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    365 * year + leap_days + (153 * month + 2) / 5 + day - 1 - MARCH_OF_ZERO
}

fn date_of(day: i64) -> (i64, i64, i64) {
    let guess = ((day + MARCH_OF_ZERO) * 400).div_euclid(146_097) + 1;
    let year = guess - (0..2).filter(|back| day_of(guess - back, 3, 1) > day).count() as i64;
    let month = (5 * (day - day_of(year, 3, 1)) + 2) / 153;
    let (year, month) = if month < 10 { (year, month + 3) } else { (year + 1, month - 9) };
    (year, month, day - day_of(year, month, 1) + 1)
}

/// A point and the digits, without the zeros that end them, in groups of `group`.
fn fraction_text(fraction: u32, group: usize) -> String {
    let text = format!(".{fraction:09}");
    let digits = (text.trim_end_matches('0').len() - 1).next_multiple_of(group);
    text[..digits + usize::from(digits > 0)].into()
}

fn offset_text(east: i32) -> String {
    let (sign, size) = (if east < 0 { '-' } else { '+' }, east.unsigned_abs());
    let seconds = if size % 60 == 0 { String::new() } else { format!(":{:02}", size % 60) };
    format!("{sign}{:02}:{:02}{seconds}", size / 3600, size / 60 % 60)
}

pub(super) fn to_text(notation: &Notation, value: &Value) -> Option<String> {
    match notation {
        Notation::Span => {
            return span_text(parts::<10>(value)?.iter().map(Value::as_i128).collect::<Option<_>>()?);
        }
        Notation::Duration | Notation::ChronoDelta | Notation::SignedDuration => {
            let all = notation.nanoseconds(value)?;
            let (seconds, rest) = (all / SECOND, all % SECOND);
            let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
            let small = [rest / 1_000_000, rest / 1000 % 1000, rest % 1000];
            return span_text([0, 0, 0, 0, hours, minutes, seconds % 60].into_iter().chain(small).collect());
        }
        _ => {}
    }
    let (moment, (library, has_date, has_time, has_offset)) = (moment(notation, value)?, notation.layout());
    let local = moment.second.checked_add(moment.east.into())?;
    if moment.is_leap && local.rem_euclid(60) != 59 {
        return None;
    }
    let ((year, month, day), of_day) = (date_of(local.div_euclid(DAY)), local.rem_euclid(DAY));
    let mut text = match (year, library) {
        _ if !has_date => String::new(),
        (0..=9999, _) => format!("{year:04}-{month:02}-{day:02}"),
        (_, Library::Chrono) => format!("{year:+05}-{month:02}-{day:02}"),
        (_, Library::Jiff) => format!("{year:+07}-{month:02}-{day:02}"),
    };
    if has_time {
        let fraction = fraction_text(moment.fraction, if library == Library::Chrono { 3 } else { 1 });
        let (joint, second) = (if has_date { "T" } else { "" }, of_day % 60 + i64::from(moment.is_leap));
        text += &format!("{joint}{:02}:{:02}:{second:02}{fraction}", of_day / 3600, of_day / 60 % 60);
    }
    match (notation, parts(value)) {
        // Only a database has a named zone's offset. RFC 9557 has `Z` for one that is not known.
        (Notation::Zoned, Some([_, Value::Variant(_, Some(zone))])) => match &**zone {
            Value::Text(name) if !name.starts_with(['+', '-']) => text += &format!("Z[{name}]"),
            Value::Text(_) => return None,
            _ => text += &format!("{0}[{0}]", offset_text(moment.east)),
        },
        _ if moment.east != 0 => text += &offset_text(moment.east),
        _ => text.extend(has_offset.then_some('Z')),
    }
    Some(text)
}

const UNITS: [char; 7] = ['Y', 'M', 'W', 'D', 'H', 'M', 'S'];

/// From the years to the nanoseconds. `None` if a part of a second would be read back as a larger unit.
fn span_text(units: Vec<i128>) -> Option<String> {
    let sizes: Vec<u128> = units.iter().map(|count| count.unsigned_abs()).collect();
    let fraction =
        sizes[7..].iter().try_fold(0, |all, &size| (size < 1000).then(|| 1000 * all + size as u32))?;
    let mut text = String::from(if units.iter().any(|&count| count < 0) { "-P" } else { "P" });
    for (index, unit) in UNITS.into_iter().enumerate() {
        let is_needed = index == 6 && (fraction > 0 || text.ends_with('P'));
        if sizes[index] > 0 || is_needed {
            let joint = if index >= 4 && !text.contains('T') { "T" } else { "" };
            text += &format!(
                "{joint}{}{}{unit}",
                sizes[index],
                fraction_text(fraction * u32::from(index == 6), 1)
            );
        }
    }
    Some(text)
}

/// What is left of a text.
struct Scanner<'a>(&'a str);

impl<'a> Scanner<'a> {
    fn eat(&mut self, any_of: &str) -> Option<char> {
        let first = self.0.chars().next().filter(|&first| any_of.contains(first))?;
        self.0 = &self.0[1..];
        Some(first)
    }

    fn digits(&mut self) -> &'a str {
        let digits;
        (digits, self.0) = self.0.split_at(self.0.bytes().take_while(u8::is_ascii_digit).count());
        digits
    }

    fn below(&mut self, end: i64) -> Option<i64> {
        self.digits().parse().ok().filter(|&number| number < end)
    }

    fn fraction(&mut self) -> Option<u32> {
        let digits = if self.eat(".").is_some() { self.digits() } else { "0" };
        Some(10_u32.pow(9_usize.checked_sub(digits.len())? as u32) * digits.parse::<u32>().ok()?)
    }

    /// Hours, minutes and perhaps seconds, of which the last may be 60.
    fn clock(&mut self, hours: i64) -> Option<(i64, i64)> {
        let minutes = 60 * self.below(hours)? + self.eat(":").and_then(|_| self.below(60))?;
        Some((60 * minutes, self.eat(":").map_or(Some(0), |_| self.below(61))?))
    }

    fn offset(&mut self) -> Option<i32> {
        let sign = self.eat("+-Zz")?;
        let (minutes, seconds) = if sign.is_alphabetic() { (0, 0) } else { self.clock(26)? };
        Some((minutes + seconds) as i32 * if sign == '-' { -1 } else { 1 })
    }

    fn date(&mut self) -> Option<i64> {
        let year = if self.eat("+-") == Some('-') { -1 } else { 1 } * self.below(1 << 38)?;
        let month = self.eat("-").and_then(|_| self.below(13))?;
        let day = self.eat("-").and_then(|_| self.below(32))?;
        Some(day_of(year, month, day)).filter(|&count| date_of(count) == (year, month, day))
    }

    fn span(&mut self) -> Option<[i128; 10]> {
        let sign = if self.eat("+-") == Some('-') { -1 } else { 1 };
        let (mut units, mut next, mut end) = ([0; 10], 0, 4);
        self.eat("P")?;
        while !self.0.is_empty() || next == 0 {
            if end == 4 && self.eat("T").is_some() {
                (next, end) = (4, 7);
            }
            let (count, fraction, unit) =
                (self.digits().parse::<u64>().ok()?, self.fraction()?, self.eat("YMWDHS")?);
            let index = (next..end).find(|&index| UNITS[index] == unit && (fraction == 0 || unit == 'S'))?;
            (units[index], next) = (count.into(), index + 1);
            units[7..].copy_from_slice(
                &[fraction / 1_000_000, fraction / 1000 % 1000, fraction % 1000].map(i128::from),
            );
        }
        Some(units.map(|count| sign * count))
    }
}

pub(super) fn from_text(notation: &Notation, text: &str) -> Option<Value> {
    let mut scanner = Scanner(text);
    match notation {
        Notation::Span => return Some(Value::Record(scanner.span()?.map(Value::Signed).into())),
        Notation::Duration | Notation::ChronoDelta | Notation::SignedDuration => {
            let [0, 0, 0, 0, hours, minutes, seconds, millis, micros, nanos] = scanner.span()? else {
                return None;
            };
            let all =
                ((hours * 60 + minutes) * 60 + seconds) * SECOND + (millis * 1000 + micros) * 1000 + nanos;
            return Some(Value::Record(match notation {
                Notation::Duration if all < 0 => return None,
                Notation::Duration => {
                    [all / SECOND, all % SECOND].map(|part| Value::Unsigned(part as u128)).into()
                }
                _ => vec![Value::Signed(all)],
            }));
        }
        _ => {}
    }
    let ((library, has_date, has_time, has_offset), mut moment) = (notation.layout(), Moment::default());
    let mut second = if has_date { i128::from(scanner.date()?) * i128::from(DAY) } else { 0 };
    if has_time {
        if has_date {
            scanner.eat("Tt ")?;
        }
        let (minutes, seconds) = scanner.clock(24)?;
        (moment.is_leap, moment.fraction) = (seconds == 60, scanner.fraction()?);
        second += i128::from(minutes + seconds.min(59));
    }
    moment.east = if has_offset { scanner.offset()? } else { 0 };
    moment.second = (second - i128::from(moment.east)).try_into().ok()?;
    let mut zone = None;
    if let Notation::Zoned = notation {
        let name = core::mem::take(&mut scanner.0).strip_prefix('[')?.strip_suffix(']')?;
        scanner.0 = if name.starts_with(['+', '-']) { name } else { "" };
        if scanner.0.is_empty() { zone = Some(name) } else { moment.east = scanner.offset()? }
    }
    let is_whole = scanner.0.is_empty() && (library == Library::Chrono || !moment.is_leap);
    is_whole.then(|| value_at(notation, moment, zone))
}
