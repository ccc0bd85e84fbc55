//! What each field costs over many values.

mod icicle;
mod tally;

use alloc::{format, string::String, vec, vec::Vec};
use core::borrow::Borrow;
use core::fmt;

pub(crate) use self::tally::Tally;
use super::advice::{Advice, Advisor, FieldAdvice};
use super::text::{counted, cut_middle, grouped, printable, write_table};
use super::words;
use crate::codec::Codec;
use crate::error::Result;
use crate::game::Game;
use crate::game::shape::Scope;
use crate::place::Place;
use crate::player::tracer::{self, Leaf, Listener};

const PATH_ROOM: usize = 72;

/// What each field costs over some samples, and how to spend less. [`profile()`](super::profile()) makes one.
///
/// `{}` prints a table of the fields and then the advice.
#[derive(Clone, Debug)]
pub struct Profile {
    tally: Tally,
    samples: u64,
    fields: Vec<Field>,
    advice: Vec<FieldAdvice>,
    lossy: Vec<Advice>,
}

/// One row of a [`Profile`]. It covers all the elements of a list, and all the levels of a recursive type.
///
/// No bit is in two rows. A field with parts has a row of its own only for the bits that are in none of them,
/// such as the choice of its variant.
#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    path: String,
    bits: f64,
    mean: f64,
    share: f64,
    /// What its bits are, if it has parts.
    note: Option<&'static str>,
}

impl Field {
    /// Where it lies, such as `Team.players[].health`. Empty for the value as a whole.
    #[inline]
    pub fn path(&self) -> &str {
        &self.path
    }

    /// Its bits in all the samples together. Only learned odds give fractions.
    #[inline]
    pub fn total_bits(&self) -> f64 {
        self.bits
    }

    /// Its bits for each sample.
    #[inline]
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// Its part of all the bits, from 0 to 1.
    #[inline]
    pub fn share(&self) -> f64 {
        self.share
    }
}

pub(super) fn measure<T>(
    codec: &Codec<impl Game<T>>,
    samples: impl Iterator<Item: Borrow<T>> + Clone,
) -> Result<Profile> {
    let play = |listener: &mut dyn Listener| -> Result<u64> {
        samples.clone().enumerate().try_fold(0, |count, (index, sample)| {
            tracer::encode(codec.limits, listener, |sink| codec.game.encode(sample.borrow(), sink))
                .map(|_| count + 1)
                .map_err(|error| error.within(Place::Element(index)))
        })
    };
    let mut scope = Scope::with_source_names();
    let shape = codec.game.shape(&mut scope);
    let mut both = Both(Tally::default(), Advisor::new(&shape, &scope));
    let (count, Both(tally, mut advisor)) = (play(&mut both)?, both);
    if advisor.propose() {
        play(&mut advisor)?;
    }
    let (advice, lossy) = advisor.finish(count);
    Ok(Profile { advice, lossy, ..tally.finish(count) })
}

struct Both(Tally, Advisor);

impl Listener for Both {
    #[inline]
    fn enter(&mut self, place: Place) {
        self.0.enter(place);
        self.1.enter(place);
    }

    #[inline]
    fn leave(&mut self) {
        self.0.leave();
        self.1.leave();
    }

    #[inline]
    fn note_type(&mut self, name: &'static str) {
        self.1.note_type(name);
    }

    #[inline]
    fn close(&mut self, leaf: &Leaf<'_>) {
        self.0.add((leaf.bits.end - leaf.bits.start) as f64);
        self.1.close(leaf);
    }
}

/// `part / whole`, or zero if there is no whole.
#[inline]
fn ratio(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

/// One step of a path in which elements have no index.
#[inline]
fn step(place: Place) -> String {
    if matches!(place, Place::Element(_)) { "[]".into() } else { printable(&format!("{place}")) }
}

impl Profile {
    #[inline]
    fn new(tally: Tally, samples: u64) -> Self {
        let mut profile = Self { tally, samples, fields: Vec::new(), advice: Vec::new(), lossy: Vec::new() };
        let total = profile.total_bits();
        for (index, node) in profile.tally.nodes.iter().enumerate() {
            let (bits, note) = (node.bits, profile.note(index));
            if bits > 0.0 || note.is_none() && index > 0 {
                let (mean, share) = (profile.per_sample(bits), ratio(bits, total));
                profile.fields.push(Field { path: profile.path(index), bits, mean, share, note });
            }
        }
        profile.fields.sort_by(|first, second| second.bits.total_cmp(&first.bits));
        profile
    }

    #[inline]
    fn path(&self, node: usize) -> String {
        let places: Vec<Place> = self.tally.steps_up(node).map(|(_, place)| place).collect();
        let owner = printable(places.last().map_or("", |first| first.owner()));
        places.into_iter().rev().fold(owner, |path, place| path + &step(place))
    }

    /// What to call the bits of a node that are in none of its parts, if it has parts.
    #[inline]
    fn note(&self, node: usize) -> Option<&'static str> {
        let first_part = self.tally.nodes[*self.tally.nodes[node].children.first()?].parent?;
        Some(if first_part.1 == Place::Value { "(key)" } else { "(itself)" })
    }

    #[inline]
    fn per_sample(&self, bits: f64) -> f64 {
        ratio(bits, self.samples as f64)
    }

    /// How many samples there were.
    #[inline]
    pub fn samples(&self) -> u64 {
        self.samples
    }

    /// The bits of all the samples together, with no padding.
    #[inline]
    pub fn total_bits(&self) -> f64 {
        self.tally.nodes.iter().map(|node| node.bits).sum()
    }

    /// The fields, largest first.
    #[inline]
    pub fn fields(&self) -> &[Field] {
        &self.fields
    }

    /// The best advice for each field or enum that could take fewer bits, largest saving first. The savings add up.
    ///
    /// It never widens a range, length or alphabet that a field declares.
    ///
    /// | attribute | is tried on | refuses |
    /// | --- | --- | --- |
    /// | `gamma`, `exp_golomb`, `fixed` | integers | nothing |
    /// | `usually` | a number or string that has a common value | nothing |
    /// | `weight` | enums of 3 to 1,024 variants | nothing |
    /// | `range` | integers, and floats with `decimals` | numbers outside those seen |
    /// | `decimals` | floats that are all short decimals | floats with more decimals; NaN, infinities and −0.0 |
    /// | `alphabet`, `len` | strings | other letters, other lengths |
    /// | `one_of` | up to 256 strings, 4 kB in all, if few were seen only once | other strings |
    /// | `sorted` | lists of integers that never descend | lists that descend |
    ///
    /// No `range` is proposed for numbers that keep growing, integers that never repeat, Unix times, or a field
    /// with a name such as `user_id` or `created_at`. There is no advice at all for:
    ///
    /// - tuples, a generic parameter, and types such as `Duration` or `Ipv4Addr`;
    /// - chars, the members of sets, the keys of maps, any type that is also used in one of those or under
    ///   `usually`, and types that come through serde;
    /// - a field or variant with `since`, and any type that is used in one;
    /// - a field with `clamp`, `usually`, `sorted`, `one_of`, `step` or `decimals`, a list with a `len`, or a bound
    ///   that names another field.
    ///
    /// A field with `with = …` is judged by the numbers that its game plays. Ignore its advice if the game converts
    /// them.
    #[inline]
    pub fn advice(&self) -> impl Iterator<Item = &Advice> + Clone {
        self.advice.iter().map(|advice| &advice.best)
    }

    /// The same among the attributes that [refuse](Advice::refuses) no value, in the order of [`advice`](Self::advice).
    #[inline]
    pub fn safe_advice(&self) -> impl Iterator<Item = &Advice> + Clone {
        self.advice.iter().filter_map(FieldAdvice::safe)
    }

    /// Attributes that would save more than the [`advice`](Self::advice) for their fields, by rounding floats.
    ///
    /// Each [says what it loses](Advice::loses), and its saving is from the size now. Largest first.
    ///
    /// For floats, glam's included, it is a `step` of at most 1/5,000 of the range seen, over a range about twice
    /// as wide. For four floats that are always a rotation, it is `quaternion::<10>()`.
    #[inline]
    pub fn lossy_advice(&self) -> impl Iterator<Item = &Advice> + Clone {
        self.lossy.iter()
    }

    /// An icicle chart, as an SVG document that needs no other file and suits light and dark pages.
    ///
    /// Each field is as tall as its share of the bits, and its parts lie to its right.
    ///
    /// Fields too small for a label are joined in one cell, whose tooltip names them.
    #[inline]
    pub fn to_svg(&self) -> String {
        icicle::draw(self)
    }

    #[inline]
    fn write_advice(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let left = |saved: u64| self.total_bits() - saved as f64;
        let all = left(self.advice().map(Advice::saved_bits).sum());
        let safe = left(self.safe_advice().map(Advice::saved_bits).sum());
        let [all, safe] = [all, safe].map(|bits| {
            format!(
                "{:.2} bits a sample ({:.0}%)",
                self.per_sample(bits),
                100.0 * ratio(bits, self.total_bits())
            )
        });
        write!(f, "\n\nAll this advice leaves {all}. That which refuses nothing leaves {safe}.")?;
        self.advice.iter().try_for_each(|advice| write!(f, "\n\n{advice}"))
    }
}

impl fmt::Display for Profile {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |label: String, bits: f64| {
            let share = 100.0 * ratio(bits, self.total_bits());
            [label, grouped(bits), format!("{:.2}", self.per_sample(bits)), format!("{share:.1}%")]
        };
        let mut rows = vec![["field", "bits", "mean", "share"].map(String::from)];
        rows.extend(self.fields.iter().map(|field| {
            let note = field.note.map_or(String::new(), |note| format!(" {note}"));
            row(cut_middle(words::or_whole(&field.path), PATH_ROOM) + &note, field.bits)
        }));
        rows.push(row(format!("total of {}", counted(self.samples(), "sample")), self.total_bits()));
        write_table(f, 1, &rows)?;
        if !self.advice.is_empty() {
            self.write_advice(f)?;
        }
        if !self.lossy.is_empty() {
            f.write_str("\n\nThis advice is lossy. Take it only where the precision is enough.")?;
        }
        self.lossy.iter().try_for_each(|advice| write!(f, "\n\n{advice}"))
    }
}
