//! One declared field, from its first value to its advice.

use alloc::{borrow::Cow, format, vec, vec::Vec};

use super::candidates::{self, Candidate};
use super::declarations::{Declared, FieldName};
use super::field_type::FieldType;
use super::lossy::Rotations;
use super::survey::Survey;
use super::trial::Value;
use super::{Advice, FieldAdvice, is_worth_it};
use crate::explain::text::printable;
use crate::explain::words::either;
use crate::player::domain::Number;
use crate::player::leaf::{Answer, Question};
use crate::player::tracer::Leaf;

enum Pass {
    /// The field has not been met, so its type is not known.
    Waiting(Declared),
    /// The first pass.
    Surveying(&'static str, FieldType),
    /// The second pass.
    Trying,
    Done,
}

pub(super) struct FieldSite {
    name: FieldName,
    stage: Pass,
    /// Whether the advice is for the values of a map.
    is_in_map: bool,
    survey: Survey,
    candidates: Vec<Candidate>,
    rotations: Rotations,
    as_rotation: Option<Candidate>,
    /// The last integer of the list that is being heard.
    previous: Option<Number>,
}

impl FieldSite {
    #[inline]
    pub(super) fn new(name: FieldName, declared: Declared) -> Self {
        Self {
            name,
            stage: Pass::Waiting(declared),
            is_in_map: false,
            survey: Survey::default(),
            candidates: Vec::new(),
            rotations: Rotations::new(),
            as_rotation: None,
            previous: None,
        }
    }

    #[inline]
    pub(super) fn note_type(&mut self, name: &'static str) {
        match &self.stage {
            Pass::Waiting(declared) => {
                let field = FieldType::new(name, declared);
                self.is_in_map = field.as_ref().is_some_and(|field| field.is_in_map);
                self.stage = field.map_or(Pass::Done, |field| Pass::Surveying(name, field));
            }
            Pass::Surveying(known, _) if *known != name => self.stage = Pass::Done,
            _ => {}
        }
    }

    #[inline]
    pub(super) fn start_list(&mut self) {
        self.previous = None;
    }

    #[inline]
    pub(super) fn is_listening(&self) -> bool {
        matches!(self.stage, Pass::Surveying(..) | Pass::Trying)
    }

    /// Hears a leaf of the field, other than a choice or a length.
    #[inline]
    pub(super) fn add_leaf(&mut self, leaf: &Leaf<'_>, bits: u64, is_in_map: bool) {
        if !self.is_listening() || is_in_map != self.is_in_map {
            return;
        }
        let value = match (leaf.question, leaf.answer) {
            (Some(Question::Integer(domain, _)), Answer::Index(index)) => {
                Value::Integer(domain.number_at(index))
            }
            (Some(Question::F32), Answer::Index(bits)) => Value::F32(bits as u32),
            (Some(Question::F64), Answer::Index(bits)) => Value::F64(bits as u64),
            (_, Answer::Text(text)) => Value::Text(Cow::Borrowed(text)),
            // Bits that frame the field stay as they are.
            _ => return,
        };
        match self.stage {
            Pass::Trying => self.candidates.iter_mut().for_each(|each| each.add(&value, self.previous, 1)),
            _ => self.survey.add(&value, self.previous, bits),
        }
        if let Pass::Surveying(_, FieldType { as_rotation: Some(_), .. }) = self.stage {
            self.rotations.add(&value);
        }
        if let Value::Integer(number) = value {
            self.previous = Some(number);
        }
    }

    /// Ends the first pass.
    #[inline]
    pub(super) fn propose(&mut self) {
        let Pass::Surveying(_, field) = core::mem::replace(&mut self.stage, Pass::Done) else { return };
        if self.survey.count == 0 {
            return;
        }
        self.candidates = candidates::of(self.name.name, &field, &self.survey);
        self.as_rotation = field.as_rotation.and_then(|is_optional| self.rotations.candidate(is_optional));
        if self.survey.is_partial || self.candidates.iter().any(Candidate::needs_order) {
            self.stage = Pass::Trying;
            return;
        }
        for (value, count) in &self.survey.values {
            self.candidates.iter_mut().for_each(|candidate| candidate.add(value, None, *count));
        }
    }

    #[inline]
    pub(super) fn advice(&self, samples: u64) -> Option<FieldAdvice> {
        let best = self.best(samples, |each| each.loses.is_none())?;
        let fallback = best.refuses.as_ref().and_then(|_| self.best(samples, |each| each.refuses.is_empty()));
        Some(FieldAdvice { best, fallback })
    }

    /// Only if it beats the exact advice.
    #[inline]
    pub(super) fn lossy_advice(&self, samples: u64) -> Option<Advice> {
        self.best(samples, |_| true).filter(|advice| advice.loses.is_some())
    }

    fn best(&self, samples: u64, is_allowed: impl Fn(&Candidate) -> bool) -> Option<Advice> {
        let (now, mut best) = (self.survey.bits, (None, self.survey.bits));
        for candidate in
            self.candidates.iter().chain(&self.as_rotation).filter(|candidate| is_allowed(candidate))
        {
            if let Some(bits) = candidate.bits.filter(|&bits| is_worth_it(bits, best.1)) {
                best = (Some(candidate), bits);
            }
        }
        let (Candidate { entries, refuses, loses, .. }, FieldName { name, variant, owner }) =
            (best.0?, self.name);
        let entries = entries.join(", ");
        let entries = if self.is_in_map { format!("value({entries})") } else { entries };
        Some(Advice {
            owner: printable(&if variant.is_empty() { owner.into() } else { format!("{owner}::{variant}") }),
            attributes: vec![(printable(name), format!("#[game({entries})]"))],
            is_for_variants: false,
            saved_bits: now - best.1,
            samples,
            refuses: (!refuses.is_empty()).then(|| either(refuses)),
            loses: loses.clone(),
        })
    }
}
