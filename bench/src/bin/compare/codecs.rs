//! How each codec is called. One that can write to both a slice and a `Vec` enters both ways.

use std::convert::Infallible;

use anyhow::Result;
use gamecodec_bench::entry::{Encoder, Entry};
use gamecodec_bench::results::{MEMORY_COPY, SUBJECT, SUBJECT_IN_PLACE};
use wincode::config::DefaultConfig;
use wincode::{SchemaReadOwned, SchemaWrite};

/// The names that `--peers` accepts.
pub const PEERS: [&str; 6] = ["postcard", "bitcode", "bincode", "wincode", "borsh", MEMORY_COPY];

/// The only peer that can decode over an old value.
pub const POSTCARD_IN_PLACE: &str = "postcard in place";

/// A type that all the codecs but bitcode and wincode can handle.
pub trait Record:
    Clone
    + PartialEq
    + gamecodec::GameCodec
    + serde::Serialize
    + serde::de::DeserializeOwned
    + bincode::Encode
    + bincode::Decode<()>
    + borsh::BorshSerialize
    + borsh::BorshDeserialize
{
}

impl<T> Record for T where
    T: Clone
        + PartialEq
        + gamecodec::GameCodec
        + serde::Serialize
        + serde::de::DeserializeOwned
        + bincode::Encode
        + bincode::Decode<()>
        + borsh::BorshSerialize
        + borsh::BorshDeserialize
{
}

/// A record that is not recursive, which the derives of bitcode and wincode can handle too.
pub trait FlatRecord:
    Record
    + bitcode::Encode
    + bitcode::DecodeOwned
    + SchemaWrite<DefaultConfig, Src = Self>
    + SchemaReadOwned<DefaultConfig, Dst = Self>
{
}

impl<T> FlatRecord for T where
    T: Record
        + bitcode::Encode
        + bitcode::DecodeOwned
        + SchemaWrite<DefaultConfig, Src = T>
        + SchemaReadOwned<DefaultConfig, Dst = T>
{
}

/// Enters one codec for a list of values, each of which becomes a message.
type Enter<T> = for<'a> fn(&'a [T]) -> Result<Entry<'a>>;

/// How each of [`PEERS`] takes a `T`, if it can.
pub struct Lineup<T>([Option<Enter<T>>; PEERS.len()]);

impl<T: Record> Lineup<T> {
    pub fn flat() -> Self
    where
        T: FlatRecord,
    {
        Self([Some(postcard), Some(bitcode), Some(bincode), Some(wincode), Some(borsh), Some(memory_copy)])
    }

    pub fn recursive() -> Self {
        Self([Some(postcard), Some(bitcode_serde), Some(bincode), None, Some(borsh), Some(memory_copy)])
    }

    /// Enters gamecodec and the chosen `peers`.
    pub fn enter<'a>(&self, values: &'a [T], peers: &[&str]) -> Result<Vec<Entry<'a>>> {
        let chosen = PEERS.iter().zip(self.0).filter(|(name, _)| peers.contains(name));
        let in_place = peers.contains(&"postcard").then(|| postcard_in_place(values));
        [gamecodec(values), gamecodec_in_place(values)]
            .into_iter()
            .chain(chosen.filter_map(|(_, enter)| Some(enter?(values))))
            .chain(in_place)
            .collect()
    }
}

/// A buffer with room for any codec's encoding of any one of `values`.
pub fn roomy_slice<T: Record>(values: &[T]) -> Result<Box<[u8]>> {
    let mut longest = 0;
    for value in values {
        longest = longest.max(borsh::object_length(value)?);
    }
    Ok(vec![0; 4 * longest + 1024].into())
}

fn gamecodec<T: Record>(values: &[T]) -> Result<Entry<'_>> {
    let slice = Encoder::new("slice", values, roomy_slice(values)?, |value, buffer| {
        gamecodec::to_slice(value, buffer).map(|used| &*used)
    })?;
    let vec = Encoder::new("vec", values, Vec::new(), |value, buffer| {
        buffer.clear();
        gamecodec::to_extend(value, buffer).map(|_| buffer.as_slice())
    })?;
    Entry::new(SUBJECT, values, vec![slice, vec], |bytes| gamecodec::from_slice(bytes))
}

fn gamecodec_in_place<T: Record>(values: &[T]) -> Result<Entry<'_>> {
    Entry::in_place(SUBJECT_IN_PLACE, values, gamecodec(values)?.encoders, gamecodec::from_slice_into)
}

fn postcard_in_place<T: Record>(values: &[T]) -> Result<Entry<'_>> {
    Entry::in_place(POSTCARD_IN_PLACE, values, postcard(values)?.encoders, |value, bytes| {
        T::deserialize_in_place(&mut postcard::Deserializer::from_bytes(bytes), value)
    })
}

fn postcard<T: Record>(values: &[T]) -> Result<Entry<'_>> {
    let slice = Encoder::new("slice", values, roomy_slice(values)?, |value, buffer| {
        postcard::to_slice(value, buffer).map(|used| &*used)
    })?;
    let vec = Encoder::new("vec", values, Vec::new(), |value, buffer: &mut Vec<u8>| {
        buffer.clear();
        *buffer = postcard::to_extend(value, std::mem::take(buffer))?;
        postcard::Result::Ok(buffer.as_slice())
    })?;
    Entry::new("postcard", values, vec![slice, vec], |bytes| postcard::from_bytes(bytes))
}

fn bitcode<T: FlatRecord>(values: &[T]) -> Result<Entry<'_>> {
    let encoder = Encoder::new("buffer", values, bitcode::Buffer::new(), |value, buffer| {
        Ok::<_, Infallible>(buffer.encode(value))
    })?;
    let mut buffer = bitcode::Buffer::new();
    Entry::new("bitcode", values, vec![encoder], move |bytes| buffer.decode(bytes))
}

/// bitcode's only path for a recursive type. It cannot reuse a buffer and is far slower than the derive, so it
/// goes under its own name and does not count in the mean against bitcode.
fn bitcode_serde<T: Record>(values: &[T]) -> Result<Entry<'_>> {
    let encoder = Encoder::new("new vec", values, Vec::new(), |value, buffer| {
        *buffer = bitcode::serialize(value)?;
        Ok::<_, bitcode::Error>(buffer.as_slice())
    })?;
    Entry::new("bitcode-serde", values, vec![encoder], |bytes| bitcode::deserialize(bytes))
}

fn bincode<T: Record>(values: &[T]) -> Result<Entry<'_>> {
    use bincode::config::standard;
    let slice = Encoder::new("slice", values, roomy_slice(values)?, |value, buffer| {
        bincode::encode_into_slice(value, buffer, standard()).map(|used| &buffer[..used])
    })?;
    let vec = Encoder::new("vec", values, Vec::new(), |value, buffer: &mut Vec<u8>| {
        buffer.clear();
        bincode::encode_into_std_write(value, buffer, standard()).map(|_| buffer.as_slice())
    })?;
    Entry::new("bincode", values, vec![slice, vec], |bytes| {
        bincode::decode_from_slice(bytes, standard()).map(|(value, _)| value)
    })
}

fn wincode<T: FlatRecord>(values: &[T]) -> Result<Entry<'_>> {
    let slice = Encoder::new("slice", values, roomy_slice(values)?, |value, buffer| {
        let mut rest = &mut buffer[..];
        wincode::serialize_into(&mut rest, value)?;
        let unused = rest.len();
        wincode::WriteResult::Ok(&buffer[..buffer.len() - unused])
    })?;
    let vec = Encoder::new("vec", values, Vec::new(), |value, buffer: &mut Vec<u8>| {
        buffer.clear();
        wincode::serialize_into(&mut *buffer, value).map(|()| buffer.as_slice())
    })?;
    Entry::new("wincode", values, vec![slice, vec], |bytes| wincode::deserialize::<T>(bytes))
}

fn borsh<T: Record>(values: &[T]) -> Result<Entry<'_>> {
    let slice = Encoder::new("slice", values, roomy_slice(values)?, |value, buffer| {
        let mut rest = &mut buffer[..];
        borsh::BorshSerialize::serialize(value, &mut rest)?;
        let unused = rest.len();
        std::io::Result::Ok(&buffer[..buffer.len() - unused])
    })?;
    let vec = Encoder::new("vec", values, Vec::new(), |value, buffer: &mut Vec<u8>| {
        buffer.clear();
        borsh::BorshSerialize::serialize(value, buffer).map(|()| buffer.as_slice())
    })?;
    Entry::new("borsh", values, vec![slice, vec], |bytes| borsh::from_slice(bytes))
}

/// Copies borsh's bytes, which are the value's own with no padding or pointers.
fn memory_copy<T: Record>(values: &[T]) -> Result<Entry<'_>> {
    Ok(Entry::memory_copy(MEMORY_COPY, &borsh(values)?.encoders[0].output))
}
