//! The attributes that are worth trying on a field, given its survey.

use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use core::cmp::Reverse;

use super::field_type::{FieldType, Scalar};
use super::survey::{Survey, Widths};
use super::trial::{SortedGaps, Trial, Value};
use crate::bits::codes::{ExpGolomb, Magnitude, Uniform};
use crate::games::len;
use crate::player::domain::{Domain, Number, Numbering};

/// A longer vocabulary is data, and does not belong in source code.
const MOST_VOCABULARY_BYTES: usize = 4096;

pub(super) const OUTSIDE: &str = "numbers outside the range";

/// The last words of the names of fields whose next value is beyond those seen.
const COUNTERS: [&str; 16] = [
    "clock",
    "elapsed",
    "uptime",
    "id",
    "ids",
    "uid",
    "timestamp",
    "timestamps",
    "ts",
    "at",
    "time",
    "date",
    "tick",
    "seq",
    "sequence",
    "serial",
];

#[derive(Clone)]
pub(super) struct Candidate {
    /// What goes inside `#[game(…)]`.
    pub(super) entries: Vec<String>,
    /// The kinds of value that it has no code for.
    pub(super) refuses: Vec<String>,
    /// What it rounds away.
    pub(super) loses: Option<String>,
    game: Trial,
    usual: Option<Value<'static>>,
    gaps: Option<SortedGaps>,
    /// What the values tried so far take. `None` once one is refused.
    pub(super) bits: Option<u64>,
}

impl Candidate {
    #[inline]
    pub(super) fn new(game: Trial) -> Self {
        Self {
            entries: Vec::new(),
            refuses: Vec::new(),
            loses: None,
            game,
            usual: None,
            gaps: None,
            bits: Some(0),
        }
    }

    pub(super) fn entry(mut self, entry: impl Into<String>) -> Self {
        self.entries.push(entry.into());
        self
    }

    pub(super) fn refusing(mut self, values: impl Into<String>) -> Self {
        self.refuses.push(values.into());
        self
    }

    #[inline]
    fn playing(&self, game: Trial) -> Self {
        Self { game, ..self.clone() }
    }

    /// Whether it needs to hear the values in their order.
    #[inline]
    pub(super) fn needs_order(&self) -> bool {
        self.gaps.is_some()
    }

    /// Adds what `value` takes `count` times, after `previous` in a list.
    #[inline]
    pub(super) fn add(&mut self, value: &Value<'_>, previous: Option<Number>, count: u64) {
        self.bits = self.bits.and_then(|so_far| {
            let bits = match self.gaps.zip(previous) {
                Some((gaps, previous)) => gaps.bits(previous, value),
                None => self.game.bits(value, self.usual.as_ref()),
            };
            Some(so_far + count * bits?)
        });
    }
}

/// Those that refuse nothing come first, and the shorter before the longer.
#[inline]
pub(super) fn of(name: &str, field: &FieldType, survey: &Survey) -> Vec<Candidate> {
    let mut all = match field.scalar {
        Scalar::Integer { whole, declared, is_nonzero } => {
            integers(whole, declared, is_nonzero, field, survey)
        }
        Scalar::Float { is_single } => floats(is_single, survey),
        Scalar::Text { is_free } => texts(is_free, field, survey),
    };
    if let Some((usual, literal)) = survey.usual().and_then(|usual| Some((usual, literal(usual, field)?))) {
        let with_usual = |plain: &Candidate| {
            Candidate { usual: Some(usual.clone()), ..plain.clone() }.entry(format!("usually = {literal}"))
        };
        all.extend(all.iter().map(with_usual).collect::<Vec<_>>());
    }
    if matches!(field.scalar, Scalar::Float { .. }) {
        all.extend(super::lossy::stepped(survey));
    }
    let is_open_ended = is_open_ended(name, survey);
    let is_doomed =
        |candidate: &Candidate| is_open_ended && candidate.refuses.iter().any(|kind| kind == OUTSIDE);
    all.retain(|candidate| !candidate.entries.is_empty() && !is_doomed(candidate));
    all.sort_by_key(|candidate| (!candidate.refuses.is_empty(), candidate.entries.len()));
    all
}

/// Whether the numbers look like timestamps, ids or counters, by their name or by their values.
#[inline]
fn is_open_ended(name: &str, survey: &Survey) -> bool {
    let is_unit = |word: &&str| {
        ["s", "secs", "seconds", "ms", "millis", "us", "micros", "ns", "nanos", "utc", "unix"].contains(word)
    };
    let word = name.rsplit('_').find(|word| !is_unit(word));
    // A name such as `t`, `0` or `millis` does not say what it measures.
    let may_be_time = word.is_none_or(|word| word.len() < 2 || word.parse::<usize>().is_ok());
    word.is_some_and(|word| COUNTERS.contains(&word)) || survey.is_open_ended(may_be_time)
}

/// The value as source code of the field's type.
#[inline]
fn literal(value: &Value<'_>, field: &FieldType) -> Option<String> {
    match *value {
        _ if !field.is_bare() || matches!(field.scalar, Scalar::Integer { is_nonzero: true, .. }) => None,
        Value::Integer(number) => Some(number.to_string()),
        Value::F32(bits) => {
            Some(f32::from_bits(bits)).filter(|float| float.is_finite()).map(|float| format!("{float:?}"))
        }
        Value::F64(bits) => {
            Some(f64::from_bits(bits)).filter(|float| float.is_finite()).map(|float| format!("{float:?}"))
        }
        Value::Text(ref text) => Some(format!("{text:?}")),
    }
}

/// Gamma, and the orders of exp-Golomb that suit numbers of these widths.
#[inline]
fn codes(widths: Widths) -> impl Iterator<Item = ExpGolomb> {
    let mean = widths.mean().unwrap_or(0).min(62);
    [0].into_iter().chain(mean.saturating_sub(2).max(1)..=mean + 1).map(|order| ExpGolomb { order })
}

#[inline]
fn code_entry(code: ExpGolomb) -> String {
    if code.order == 0 { "gamma".into() } else { format!("exp_golomb = {}", code.order) }
}

#[inline]
fn integers(
    whole: Domain,
    declared: Domain,
    is_nonzero: bool,
    field: &FieldType,
    survey: &Survey,
) -> Vec<Candidate> {
    let ranged =
        |domain: Domain| Candidate::new(Trial::integer(domain, Uniform)).entry(format!("range = {domain}"));
    let coded = |base: &Candidate, domain: Domain, code: ExpGolomb| {
        base.playing(Trial::integer(domain, code)).entry(code_entry(code))
    };
    let mut all = Vec::new();
    // A range that the field declares is a promise to its readers, so it is never widened.
    let (widest, numbered) = if declared == whole {
        let fixed = Trial::integer(whole.signed_as(Numbering::TwosComplement), Uniform);
        let zigzag = whole.signed_as(Numbering::Zigzag);
        all.push(Candidate::new(fixed.clone()).entry("fixed"));
        let is_byte = whole.last_index() <= u8::MAX.into();
        let plain =
            if is_byte { fixed } else { Trial::integer(zigzag, Magnitude { skips_zero: is_nonzero }) };
        (Candidate::new(plain), zigzag)
    } else {
        (ranged(declared), declared)
    };
    all.insert(0, widest.clone());
    all.extend(codes(survey.magnitudes).map(|code| coded(&widest, numbered, code)));

    let mut bases = vec![(widest, declared)];
    let seen = survey.extremes.and_then(|(least, greatest)| declared.between(least, greatest));
    if let Some(seen) = seen.filter(|&seen| seen != declared) {
        let narrowest = ranged(seen).refusing(OUTSIDE);
        all.extend([narrowest.clone(), coded(&narrowest, seen, ExpGolomb { order: 0 })]);
        bases.push((narrowest, seen));
    }
    if field.is_flat_list() && !survey.descends && survey.gaps.mean().is_some() {
        for ((base, domain), code) in
            bases.iter().flat_map(|base| codes(survey.gaps).map(move |code| (base, code)))
        {
            let sorted = Candidate { gaps: Some(SortedGaps(*domain, code)), ..base.clone() };
            let sorted = sorted.entry("sorted").refusing("lists that descend");
            all.push(if code.order == 0 { sorted } else { sorted.entry(code_entry(code)) });
        }
    }
    all
}

#[inline]
fn floats(is_single: bool, survey: &Survey) -> Vec<Candidate> {
    let mut all = vec![Candidate::new(Trial::float())];
    if let Some((places, (min, max))) = survey.places().zip(survey.float_extremes) {
        let range = match is_single {
            true => format!("range = {:?}..={:?}", min as f32, max as f32),
            false => format!("range = {min:?}..={max:?}"),
        };
        let any = Candidate::new(Trial::decimals(places, None)).entry(format!("decimals = {places}"));
        let any = any.refusing("floats with more decimals");
        let within = any.playing(Trial::decimals(places, Some((min, max))));
        all.extend([any, within.entry(range).refusing(OUTSIDE)]);
    }
    all
}

#[inline]
fn texts(is_free: bool, field: &FieldType, survey: &Survey) -> Vec<Candidate> {
    let mut all = Vec::from_iter(is_free.then(|| Candidate::new(Trial::text())));
    if let Some(counts) = survey.letters().filter(|counts| !counts.is_empty()) {
        let letters = in_order_of_rank(counts);
        let any_len = Candidate::new(Trial::alphabet(&letters, None));
        let any_len =
            any_len.entry(format!("alphabet = {:?}", with_runs(&letters))).refusing("other letters");
        if let Some((least, most)) = survey.extremes.filter(|_| !field.is_in_list()) {
            let sized = Trial::alphabet(&letters, Some(len(least.bits() as usize..=most.bits() as usize)));
            all.push(
                any_len.playing(sized).entry(format!("len = {least}..={most}")).refusing("other lengths"),
            );
        }
        // Without `len`, it might allow what the field now refuses.
        all.extend(is_free.then_some(any_len));
    }
    all.extend(vocabulary(survey));
    all
}

#[inline]
fn vocabulary(survey: &Survey) -> Option<Candidate> {
    let mut counted: Vec<_> = survey.values.iter().collect();
    counted.sort_by_key(|&(_, count)| Reverse(count));
    let words: Vec<&str> = counted
        .iter()
        .filter_map(|(value, _)| if let Value::Text(text) = value { Some(&**text) } else { None })
        .collect();
    let bytes: usize = words.iter().map(|word| word.len()).sum();
    (survey.is_vocabulary() && bytes <= MOST_VOCABULARY_BYTES).then(|| {
        Candidate::new(Trial::one_of(&words)).entry(format!("one_of = {words:?}")).refusing("other strings")
    })
}

/// Gives the shorter codewords to the commonest letters. Those of one length are sorted, so that they form runs,
/// with a hyphen at whichever end of the alphabet makes it plain.
#[inline]
fn in_order_of_rank(mut counts: Vec<(char, u64)>) -> Vec<char> {
    counts.sort_by_key(|&(_, count)| Reverse(count));
    let mut letters: Vec<char> = counts.into_iter().map(|(letter, _)| letter).collect();
    let short_codes = letters.len().next_power_of_two() - letters.len();
    let (short, long) = letters.split_at_mut(short_codes);
    short.sort_by_key(|&letter| (letter != '-', letter));
    long.sort_by_key(|&letter| (letter == '-', letter));
    letters
}

/// Writes `abcdx` as `a-dx`.
#[inline]
fn with_runs(letters: &[char]) -> String {
    let is_next = |&first: &char, &second: &char| {
        first.is_alphanumeric() && second.is_alphanumeric() && u32::from(first) + 1 == u32::from(second)
    };
    let run = |run: &[char]| match *run {
        [first, _, _, .., last] => format!("{first}-{last}"),
        _ => run.iter().collect(),
    };
    letters.chunk_by(is_next).map(run).collect()
}
