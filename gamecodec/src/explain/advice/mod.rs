//! Attributes that would save bits, and exactly how many.
//!
//! A first pass surveys each field's values, and suggests a few games for it. Those games then encode the
//! values: from the survey if it could keep them all, and else in a second pass.

mod candidates;
mod declarations;
mod field_type;
mod lossy;
mod site;
mod survey;
mod trial;
mod weights;

use alloc::collections::BTreeMap;
use alloc::{string::String, vec::Vec};
use core::cmp::Reverse;
use core::fmt;

use self::declarations::{Declarations, FieldName};
use self::site::FieldSite;
use self::weights::Choices;
use super::text::{counted, width};
use crate::game::shape::{Scope, Shape};
use crate::place::Place;
use crate::player::leaf::{Answer, Question};
use crate::player::tracer::{Leaf, Listener};

/// Where a long list of words is wrapped.
const LINE_ROOM: usize = 100;

/// An attribute for one field, or weights for one enum, and what that would save on the samples.
///
/// It is for the declaration, so it counts every use of the type. It takes the place of the attributes that
/// choose the field's game now. `{}` prints it as a comment and the lines to paste.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Advice {
    owner: String,
    attributes: Vec<(String, String)>,
    is_for_variants: bool,
    saved_bits: u64,
    samples: u64,
    refuses: Option<String>,
    loses: Option<String>,
}

impl Advice {
    /// The struct, enum or variant whose definition changes, such as `Player` or `Shape::Circle`.
    #[inline]
    pub fn owner(&self) -> &str {
        &self.owner
    }

    /// The name of each field or variant in it that changes, and the attribute to put there, such as
    /// `("score", "#[game(gamma)]")`.
    #[inline]
    pub fn attributes(&self) -> impl ExactSizeIterator<Item = (&str, &str)> + Clone {
        self.attributes.iter().map(|(name, attribute)| (name.as_str(), attribute.as_str()))
    }

    /// How many bits fewer all the samples would take.
    #[inline]
    pub fn saved_bits(&self) -> u64 {
        self.saved_bits
    }

    /// The values that encode now and then would not, in plain words. No sample is among them.
    #[inline]
    pub fn refuses(&self) -> Option<&str> {
        self.refuses.as_deref()
    }

    /// What a value would lose by being rounded, in plain words. Only [lossy advice](super::Profile::lossy_advice) has it.
    #[inline]
    pub fn loses(&self) -> Option<&str> {
        self.loses.as_deref()
    }
}

impl fmt::Display for Advice {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "// {}", self.owner)?;
        if !self.is_for_variants {
            self.attributes().try_for_each(|(name, _)| write!(f, ".{name}"))?;
        }
        let mean = self.saved_bits as f64 / self.samples as f64;
        let (saved, refused) = (counted(self.saved_bits, "bit"), self.refuses().unwrap_or("nothing"));
        write!(f, ": saves {saved}, {mean:.2} a sample. Refuses {refused}.")?;
        self.loses.iter().try_for_each(|lost| write!(f, " It is lossy: it loses {lost}."))?;
        for (name, attribute) in self.attributes() {
            write_wrapped(f, attribute)?;
            if self.is_for_variants {
                write!(f, " // on {name}")?;
            }
        }
        Ok(())
    }
}

/// Starts a line, and breaks it only after a comma. An attribute that is cut could not be pasted.
#[inline]
fn write_wrapped(f: &mut fmt::Formatter<'_>, attribute: &str) -> fmt::Result {
    let (mut is_quoted, mut is_escaped, mut used) = (false, false, 0);
    let is_break = |char: char| {
        is_quoted ^= char == '"' && !is_escaped;
        is_escaped = char == '\\' && !is_escaped;
        char == ',' && !is_quoted
    };
    for piece in attribute.split_inclusive(is_break).map(str::trim_start) {
        let is_full = used + width(piece) >= LINE_ROOM;
        let (lead, start) = match (used, is_full) {
            (0, _) => ("\n", 0),
            (_, true) => ("\n    ", 4),
            (_, false) => (" ", used + 1),
        };
        write!(f, "{lead}{piece}")?;
        used = start + width(piece);
    }
    Ok(())
}

/// All the advice for one field or enum.
#[derive(Clone, Debug)]
pub(super) struct FieldAdvice {
    pub(super) best: Advice,
    /// If the best refuses some values, the best of those that do not.
    fallback: Option<Advice>,
}

impl FieldAdvice {
    #[inline]
    pub(super) fn safe(&self) -> Option<&Advice> {
        if self.best.refuses.is_none() { Some(&self.best) } else { self.fallback.as_ref() }
    }
}

impl fmt::Display for FieldAdvice {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.best)?;
        self.fallback.iter().try_for_each(|fallback| write!(f, "\n// Or:\n{fallback}"))
    }
}

/// Whether `bits` are enough fewer than `best` to be worth a longer attribute.
#[inline]
fn is_worth_it(bits: u64, best: u64) -> bool {
    bits + best / 50 < best
}

/// Hands each leaf to the field or enum that declares it.
pub(super) struct Advisor {
    positions: BTreeMap<FieldName, usize>,
    sites: Vec<FieldSite>,
    enums: BTreeMap<Vec<&'static str>, Choices>,
    entered: Vec<Entered>,
}

#[derive(Clone, Copy)]
struct Entered {
    place: Place,
    /// The field whose attribute reaches here.
    site: Option<usize>,
    /// Whether it does so through the value of a map's entry.
    is_in_map: bool,
}

impl Advisor {
    #[inline]
    pub(super) fn new(shape: &Shape, scope: &Scope) -> Self {
        let Declarations { fields, enums } = Declarations::of(shape, scope);
        Self {
            positions: fields.keys().copied().zip(0..).collect(),
            sites: fields.into_iter().map(|(name, declared)| FieldSite::new(name, declared)).collect(),
            enums: enums
                .into_iter()
                .map(|(names, owner)| (names.clone(), Choices::new(owner, names)))
                .collect(),
            entered: Vec::new(),
        }
    }

    /// Ends the first pass. Returns whether a second is needed.
    #[inline]
    pub(super) fn propose(&mut self) -> bool {
        self.enums.values_mut().for_each(Choices::stop);
        self.sites.iter_mut().for_each(FieldSite::propose);
        self.sites.iter().any(FieldSite::is_listening)
    }

    /// The exact advice, and the lossy.
    #[inline]
    pub(super) fn finish(self, samples: u64) -> (Vec<FieldAdvice>, Vec<Advice>) {
        let of_fields = self.sites.iter().filter_map(|site| site.advice(samples));
        let mut exact: Vec<FieldAdvice> =
            of_fields.chain(self.enums.values().filter_map(|choices| choices.advice(samples))).collect();
        exact.sort_by_key(|advice| Reverse(advice.best.saved_bits));
        let mut lossy: Vec<Advice> =
            self.sites.iter().filter_map(|site| site.lossy_advice(samples)).collect();
        lossy.sort_by_key(|advice| Reverse(advice.saved_bits));
        (exact, lossy)
    }

    #[inline]
    fn site(&mut self) -> Option<&mut FieldSite> {
        self.sites.get_mut(self.entered.last()?.site?)
    }
}

impl Listener for Advisor {
    #[inline]
    fn enter(&mut self, place: Place) {
        let parent = self.entered.last().copied();
        let (site, is_in_map) = match (place, parent) {
            (Place::Field { owner, name, .. }, _) => {
                let variant = match parent.map(|parent| parent.place) {
                    Some(Place::Variant { owner: own, name, .. }) if own == owner => name,
                    _ => "",
                };
                (self.positions.get(&FieldName { name, variant, owner }).copied(), false)
            }
            (Place::Element(_), Some(parent)) => (parent.site, parent.is_in_map),
            (Place::Value, Some(parent)) => (parent.site, true),
            _ => (None, false),
        };
        if let (Place::Length, Some(site)) = (place, self.site()) {
            site.start_list();
        }
        self.entered.push(Entered { place, site, is_in_map });
    }

    #[inline]
    fn leave(&mut self) {
        self.entered.pop();
    }

    #[inline]
    fn note_type(&mut self, name: &'static str) {
        if let Some(site) = self.site() {
            site.note_type(name);
        }
    }

    #[inline]
    fn close(&mut self, leaf: &Leaf<'_>) {
        let bits = leaf.bits.end - leaf.bits.start;
        if let (Some(Question::Variant(names)), Answer::Index(index)) = (leaf.question, leaf.answer) {
            if let Some(choices) = self.enums.get_mut(names) {
                choices.add(index as usize, bits);
            }
        } else if let Some(&Entered { site: Some(site), is_in_map, .. }) = self.entered.last() {
            self.sites[site].add_leaf(leaf, bits, is_in_map);
        }
    }
}
