//! Questions, answers and paths in plain words. All that comes from here is safe to print.

use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

use super::text::{printable, width};
use crate::bits::codes::CodeName;
use crate::limits::Limits;
use crate::place::Place;
use crate::player::domain::{Domain, Number};
use crate::player::leaf::{Answer, Label, Question, Replay};
use crate::player::tracer::{self, Leaf, Listener};
use crate::player::traits::{Player, SinkImpl};
use crate::stack::Stack;

/// A path as an error spells it, such as `Team.players[3].health`.
#[inline]
pub(super) fn path(places: &[Place]) -> String {
    let steps: String = places.iter().map(ToString::to_string).collect();
    printable(&[places.first().map_or("", |first| first.owner()), &steps].concat())
}

/// What a table shows for a path. That of the value as a whole is empty.
#[inline]
pub(super) fn or_whole(path: &str) -> &str {
    if path.is_empty() { "(value)" } else { path }
}

/// A question that is asked in `place`.
#[inline]
pub(super) fn question(label: &Label<'_>, place: Option<Place>) -> String {
    let question = match *label {
        Label::Question(question) => question,
        Label::Words(words) => return printable(&words.to_string()),
    };
    match question {
        Question::Bit => "yes or no?".into(),
        Question::Variant(names) => choice(names),
        Question::Integer(domain, _) if place == Some(Place::Length) => count(domain),
        Question::Integer(domain, code) => match type_of(domain) {
            Some(name) => format!("which {name}{}?", in_code(code)),
            None => format!("which of {domain}{}?", in_code(code)),
        },
        Question::F32 => "which f32?".into(),
        Question::F64 => "which f64?".into(),
        Question::Char => "which char?".into(),
    }
}

#[inline]
fn choice(names: &[&str]) -> String {
    let listed = (names.len() <= 5).then(|| either(&names.iter().map(|each| name(each)).collect::<Vec<_>>()));
    match listed.filter(|listed| (1..36).contains(&width(listed))) {
        Some(listed) => listed + "?",
        None => format!("which of {} cases?", names.len()),
    }
}

/// `a, b or c`.
#[inline]
pub(super) fn either(items: &[String]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => items.concat(),
    }
}

#[inline]
fn count(domain: Domain) -> String {
    match (domain.min(), domain.max().bits() == u64::MAX.into()) {
        (Number::ZERO, true) => "how many?".into(),
        (least, true) => format!("how many, from {least}?"),
        (_, false) => format!("how many of {domain}?"),
    }
}

/// The integer type that has just the domain's numbers.
#[inline]
fn type_of(domain: Domain) -> Option<String> {
    let is_signed = domain.min().is_negative();
    let bits = [8, 16, 32, 64, 128].into_iter().find(|&bits| {
        let whole = Domain::of_type(bits, is_signed, false);
        (whole.min(), whole.max()) == (domain.min(), domain.max())
    })?;
    let nonzero = if domain.skips_zero() { "non-zero " } else { "" };
    Some(format!("{nonzero}{}{bits}", if is_signed { 'i' } else { 'u' }))
}

/// Names any code but the defaults.
#[inline]
fn in_code(code: CodeName) -> String {
    match (code.family, code.parameter) {
        ("uniform" | "magnitude", _) => String::new(),
        ("exp-golomb", 0) => ", in gamma".into(),
        (family, 0) => format!(", in {family}"),
        (family, parameter) => format!(", in {family} {parameter}"),
    }
}

/// A variant's name as it is, and any other word in quotes.
#[inline]
fn name(name: &str) -> String {
    let is_plain = !name.is_empty() && name.chars().all(|char| char.is_alphanumeric() || char == '_');
    if is_plain { printable(name) } else { format!("{name:?}") }
}

#[inline]
pub(super) fn answer(leaf: &Leaf<'_>) -> String {
    let index = match leaf.answer {
        Answer::Index(index) => index,
        Answer::Text(text) => return format!("{text:?}"),
        Answer::Words(words) => return printable(&words.to_string()),
        Answer::Repeats(count) => return count.to_string(),
        Answer::Value(replay) => return first_answers(replay, leaf.stack),
    };
    let Some(question) = leaf.question else { return index.to_string() };
    match question {
        Question::Bit => if index == 1 { "yes" } else { "no" }.into(),
        Question::Variant(names) => name(names.get(index as usize).unwrap_or(&"")),
        Question::Integer(domain, _) => domain.number_at(index).to_string(),
        Question::F32 => format!("{:?}", f32::from_bits(index as u32)),
        Question::F64 => format!("{:?}", f64::from_bits(index as u64)),
        Question::Char => format!("{:?}", char::from_u32(index as u32).unwrap_or_default()),
    }
}

/// The first answers of a value that was played as one leaf.
#[inline]
fn first_answers(replay: Replay<'_>, stack: Stack) -> String {
    const KEPT: usize = 16;

    #[derive(Default)]
    struct Answers(Vec<String>, usize);

    impl Listener for Answers {
        #[inline]
        fn close(&mut self, leaf: &Leaf<'_>) {
            let has_room = self.0.len() < KEPT;
            match (leaf.answer, self.0.last_mut()) {
                (Answer::Repeats(2..), Some(last)) if self.1 == 0 => {
                    let count = answer(leaf);
                    *last = if last.contains([',', '×']) {
                        format!("({last}) × {count}")
                    } else {
                        format!("{last} × {count}")
                    };
                }
                (Answer::Repeats(_), _) => {}
                _ if has_room => self.0.push(answer(leaf)),
                _ => self.1 += 1,
            }
        }
    }

    let mut answers = Answers::default();
    // The value has already passed the caller's limits, and these are only words: keep what comes.
    let _ = tracer::encode(Limits::new(), &mut answers, |sink| {
        sink.budget().stack = stack;
        replay(&mut sink.erased())
    });
    match answers {
        Answers(kept, 0) => kept.join(", "),
        Answers(kept, more) => format!("{} and {more} more", kept.join(", ")),
    }
}
