//! The yes/no question that one bit answers. It is found by asking the decoder where a 1 can lead.

use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};

use super::probe::{Probe, Prober};
use crate::explain::text::cut_middle;
use crate::explain::words::{self, either};
use crate::player::domain::{Domain, Number, Numbering};
use crate::player::leaf::Question;

const MOST_LISTED: usize = 4;
/// Enough to end any codeword of the codes in [`ORDERED`].
const FILLER: usize = 260;
/// The codes in which what follows a 1 is a run of indices, from all zeros to all ones.
const ORDERED: [&str; 8] =
    ["uniform", "fixed", "magnitude", "exp-golomb", "delta", "unary", "golomb", "rice"];
const PATH_ROOM: usize = 32;

/// The question after `prefix`, where `probe` ran out of bits.
#[inline]
pub(super) fn at(prober: &Prober<'_>, prefix: &[bool], probe: &Probe) -> String {
    let (position, yes) = (prefix.len(), [prefix, &[true]].concat());
    let path = cut_middle(&words::path(&probe.watch.places), PATH_ROOM);
    let question = match (numbers(prober, &yes).or_else(|| few_answers(prober, &yes)), &probe.watch.open) {
        (Some(answers), Some((question, _))) if answers == ["yes"] => question.clone(),
        (Some(answers), _) => format!("is it {}?", either(&answers)),
        (None, Some((question, offset))) => format!("{question} (bit {})", position as u64 - offset + 1),
        (None, None) => "is the next bit 1?".into(),
    };
    if path.is_empty() { question } else { format!("{path}: {question}") }
}

/// Every answer to the leaf that the last bit of `yes` is in, if there are only a few.
#[inline]
fn few_answers(prober: &Prober<'_>, yes: &[bool]) -> Option<Vec<String>> {
    let (mut answers, mut pending) = (Vec::new(), vec![yes.to_vec()]);
    while let Some(bits) = pending.pop() {
        match prober.leaf(&bits, yes.len() - 1) {
            Some(found) => answers.push(Some(found.answer).filter(|answer| !answer.is_empty())?),
            None => pending.extend([true, false].map(|bit| [&bits[..], &[bit]].concat())),
        }
        if answers.len() + pending.len() > MOST_LISTED {
            return None;
        }
    }
    Some(answers)
}

/// The same as ranges, if the leaf is an integer.
#[inline]
fn numbers(prober: &Prober<'_>, yes: &[bool]) -> Option<Vec<String>> {
    let end = |filler: bool| prober.leaf(&[yes, &[filler; FILLER]].concat(), yes.len() - 1);
    let (first, last) = (end(false)?, end(true)?);
    let Question::Integer(domain, code) = first.question? else { return None };
    let spell = |(least, greatest): (Number, Number)| match least == greatest {
        true => least.to_string(),
        false => format!("in {least}..={greatest}"),
    };
    let (first, last) = first.index.zip(last.index).filter(|_| ORDERED.contains(&code.family))?;
    Some(ranges(domain, first, last).into_iter().map(spell).collect())
}

/// The numbers with the indices `first..=last`. A signed type may give a negative range and another.
#[inline]
fn ranges(domain: Domain, first: u128, last: u128) -> Vec<(Number, Number)> {
    if domain.numbering() == Numbering::Ascending {
        return vec![(domain.number_at(first), domain.number_at(last))];
    }
    // Each sign's extremes are at an end of the run, or next to one, or where two's complement wraps.
    let ends = [first, first.saturating_add(1), last.saturating_sub(1), last];
    let wraps = [domain.min(), domain.max()].into_iter().filter_map(|number| domain.index_of(number));
    let inside = ends.into_iter().chain(wraps).filter(|index| (first..=last).contains(index));
    let numbers: Vec<Number> = inside.map(|index| domain.number_at(index)).collect();
    let of_sign = |is_negative: bool| {
        let alike = numbers.iter().copied().filter(|number| number.is_negative() == is_negative);
        alike.clone().min().zip(alike.max())
    };
    [true, false].into_iter().filter_map(of_sign).collect()
}
