//! A model as bytes: a header, a body in the plain format, the slots, and a checksum.

use alloc::{boxed::Box, vec::Vec};

use super::Frozen;
use crate::adaptive::knowledge::{History, Knowledge, PastValue, Site, Slot, Span};
use crate::adaptive::leaf::LeafKind;
use crate::adaptive::mixer::{CONTEXTS, HINT_COUNTERS, Mixer, Mixers, Probability, STAGES};
use crate::adaptive::range::{RangeDecoder, RangeEncoder};
use crate::adaptive::{VERSION, unknown_version};
use crate::codec::Codec;
use crate::crc::crc32;
use crate::error::{Error, ErrorKind, Result};
use crate::limits::Limits;
use crate::schema::{Fingerprint, Schema};

const MAGIC: &[u8; 4] = b"GCAM";
pub(super) const MOST_SITES: usize = 4096;

/// What stands before and after the fingerprint with meanings, at the start of the slots. Version 0.1.0 reads a slot
/// with four counters, in a mask whose top bit it ignores, and then blanks that slot.
const BEFORE_MEANINGS: [u8; 6] = [0, 0, 0, 0, 0x80, 0x0F];
const AFTER_MEANINGS: [u8; 6] = [0; 6];

/// How far each weight has moved, and the hints' counters.
type SavedMixer = ([[i32; 16]; CONTEXTS + 1], [Probability; HINT_COUNTERS]);
/// The key, the plan's code, the dictionary with each span cut down to a gap and a length, and the mixers.
type SavedSite = (u64, Vec<u8>, Vec<u64>, [Option<Box<SavedMixer>>; STAGES]);
/// The key, the value, the entry and the trust.
type SavedRecall = (u32, u64, u32, u8);
/// The history, the sites and the recalls.
type Body = (Vec<u8>, Vec<SavedSite>, Vec<SavedRecall>);

/// A body is flat, and no part of it takes more than 256 times its code, so only its length bounds it.
const BODY: Codec = Codec::new().with_limits(Limits::new().with_memory(1 << 16));

pub(super) fn write(Frozen { knowledge, mixers }: &Frozen, schema: &Schema) -> Vec<u8> {
    let save_site = |(number, site): (usize, &Site)| {
        let mut plan = RangeEncoder::new(Vec::new());
        site.plan.code(site.kind(), &mut plan);
        let stages = core::array::from_fn(|stage| mixers.0.get(number)?[stage].as_deref().map(save_mixer));
        (site.key, plan.finish(), save_dictionary(site), stages)
    };
    let mut recalls: Vec<SavedRecall> =
        knowledge.recalls.iter().map(|(&key, seen)| (key, seen.value, seen.entry, seen.trust)).collect();
    recalls.sort_unstable();
    let body: Body = (
        knowledge.history.bytes.clone(),
        knowledge.sites.iter().enumerate().map(save_site).collect(),
        recalls,
    );

    let mut bytes = [&MAGIC[..], &[VERSION], &u64::from(schema.basic).to_be_bytes()].concat();
    BODY.to_extend(&body, &mut bytes).expect("a body is within its limits");
    if schema.fingerprint() != schema.basic {
        let fingerprint = u64::from(schema.fingerprint()).to_be_bytes();
        bytes.extend([&BEFORE_MEANINGS[..], &fingerprint, &AFTER_MEANINGS].concat());
    }
    for (key, slot) in knowledge.slots.iter() {
        let counters = &slot.0[1..];
        let used = counters.iter().fold(0_u16, |used, &counter| used << 1 | u16::from(counter != 0));
        bytes.extend(key.to_be_bytes().into_iter().chain(used.to_be_bytes()));
        bytes.extend(
            counters.iter().filter(|&&counter| counter != 0).flat_map(|counter| counter.to_be_bytes()),
        );
    }
    bytes.extend(crc32(&[&bytes]).to_be_bytes());
    bytes
}

/// How many bytes a slot adds to a saved model.
pub(super) fn slot_size(slot: &Slot) -> usize {
    6 + 2 * slot.0[1..].iter().filter(|&&counter| counter != 0).count()
}

/// Returns the model, and what it says of its type, which must be the `expected` one.
pub(super) fn read(bytes: &[u8], expected: &dyn Fn() -> Schema) -> Result<(Frozen, Schema)> {
    let ((basic, body), expected) = (checked(bytes)?, expected());
    let ((history, sites, recalls), mut rest): (Body, _) = BODY.from_prefix(body)?;
    let schema = Schema::of_fingerprints(basic, take_meanings(&mut rest)?);
    if !expected.is_same_type(&schema) {
        let (found, expected) = (schema.fingerprint(), expected.fingerprint());
        let message = format_args!("the model is for a type with the fingerprint {found}, not {expected}");
        return Err(Error::new(ErrorKind::WrongType, message));
    }
    if sites.len() > MOST_SITES + LeafKind::ALL.len() {
        return Err(damaged());
    }
    let (mut knowledge, mut mixers) = (Knowledge::default(), Mixers::default());
    knowledge.history = History::new(history, History::MOST_BITS);
    let mut text_left = knowledge.history.bytes.len();
    for (key, plan, dictionary, stages) in sites {
        let mut site = Site::new(key);
        site.plan = site.plan.code(site.kind(), &mut RangeDecoder::new(&plan));
        site.dictionary =
            if site.kind() == LeafKind::Text { load_spans(&dictionary, &mut text_left)? } else { dictionary };
        knowledge.add_site(site);
        mixers.0.push(stages.map(|saved| saved.as_deref().map(load_mixer)));
    }
    knowledge.recalls.extend(
        recalls.into_iter().map(|(key, value, entry, trust)| (key, PastValue { value, entry, trust })),
    );
    while !rest.is_empty() {
        let (key, mut slot) = (u32::from_be_bytes(take(&mut rest)?), Slot::default());
        let used = u16::from_be_bytes(take(&mut rest)?);
        for node in (1..16).filter(|node| used >> (15 - node) & 1 == 1) {
            slot.0[node] = Probability::from_be_bytes(take(&mut rest)?);
        }
        knowledge.slots.visit([key], |slots| *slots = [slot]);
    }
    knowledge.slots.shrink();
    Ok((Frozen { knowledge, mixers }, schema))
}

fn take_meanings(slots: &mut &[u8]) -> Result<Option<Fingerprint>> {
    let Some(mut rest) = slots.strip_prefix(&BEFORE_MEANINGS) else { return Ok(None) };
    let fingerprint = u64::from_be_bytes(take(&mut rest)?);
    *slots = rest.strip_prefix(&AFTER_MEANINGS).ok_or_else(damaged)?;
    Ok(Some(fingerprint.into()))
}

/// The header's fingerprint and what lies between it and the checksum, if those are sound.
fn checked(bytes: &[u8]) -> Result<(Fingerprint, &[u8])> {
    let mut rest = bytes;
    if !bytes.iter().zip(MAGIC).all(|(byte, magic)| byte == magic) {
        return Err(Error::fixed(ErrorKind::UnknownFormat, "the bytes are not a saved model"));
    }
    let [.., version] = take::<5>(&mut rest)?;
    if version != VERSION {
        return Err(unknown_version(version));
    }
    let found = Fingerprint::from(u64::from_be_bytes(take(&mut rest)?));
    let (body, checksum) = rest.split_last_chunk().ok_or_else(damaged)?;
    if crc32(&[&bytes[..bytes.len() - 4]]) != u32::from_be_bytes(*checksum) {
        return Err(damaged());
    }
    Ok((found, body))
}

#[cold]
fn damaged() -> Error {
    Error::fixed(ErrorKind::Damaged, "the saved model is damaged or cut short")
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N]> {
    let (taken, rest) = bytes.split_first_chunk().ok_or_else(damaged)?;
    *bytes = rest;
    Ok(*taken)
}

fn save_dictionary(site: &Site) -> Vec<u64> {
    if site.kind() != LeafKind::Text {
        return site.dictionary.clone();
    }
    let mut end = 0;
    let gap_and_length = |&span: &u64| {
        let (start, length) = (span >> 32, span & u64::from(u32::MAX));
        [start - core::mem::replace(&mut end, start + length), length]
    };
    site.dictionary.iter().flat_map(gap_and_length).collect()
}

/// Strings never overlap, so together they cannot be longer than the history. That bounds the time to index them.
fn load_spans(saved: &[u64], text_left: &mut usize) -> Result<Vec<u64>> {
    let mut end = 0_u64;
    let span = |&[gap, length]: &[u64; 2]| {
        let start = end.saturating_add(gap);
        end = start.saturating_add(length);
        *text_left = text_left.checked_sub(length as usize).filter(|_| end >> 31 == 0).ok_or_else(damaged)?;
        Ok(Span::new(start as usize, length as usize).0)
    };
    saved.as_chunks().0.iter().map(span).collect()
}

fn save_mixer(mixer: &Mixer) -> Box<SavedMixer> {
    Box::new((against_fresh(&mixer.weights, i32::wrapping_sub), mixer.hints))
}

fn load_mixer((moves, hints): &SavedMixer) -> Box<Mixer> {
    let mut mixer = Box::new(Mixer::FRESH);
    (mixer.weights, mixer.hints) = (against_fresh(moves, i32::wrapping_add), *hints);
    mixer
}

fn against_fresh<const N: usize>(weights: &[[i32; 16]; N], join: fn(i32, i32) -> i32) -> [[i32; 16]; N] {
    weights.map(|row| core::array::from_fn(|state| join(row[state], Mixer::FRESH.weights[0][state])))
}
