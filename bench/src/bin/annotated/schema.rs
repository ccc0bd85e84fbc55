//! What the workloads share: the three forms of a record, and vocabularies.

use anyhow::{Result, anyhow};
use bitcode05 as bitcode;
use gamecodec::GameCodec;
use rasn::types::Ia5String;

/// A record with attributes and with bitcode's hints. Its fields have the types of the plain record.
pub trait Annotated: GameCodec + bitcode::Encode + bitcode::Decode + Clone + PartialEq {
    type Plain: GameCodec + Clone + PartialEq;
    /// The same constraints in ASN.1's terms: floats as scaled integers, vocabularies as enums.
    type Asn: rasn::Encode + rasn::Decode + Clone + PartialEq;
    /// Those types again for bitcode, which has no hints for floats or vocabularies.
    type Retyped: bitcode::Encode + bitcode::Decode + Clone + PartialEq;

    fn new(plain: Self::Plain) -> Self;

    fn asn(&self) -> Result<Self::Asn>;

    fn retyped(&self) -> Result<Self::Retyped>;
}

/// The type in which a peer holds ASCII.
pub trait Ascii: Sized {
    fn of(text: &str) -> Result<Self>;
}

impl Ascii for String {
    fn of(text: &str) -> Result<Self> {
        Ok(text.to_owned())
    }
}

impl Ascii for Ia5String {
    fn of(text: &str) -> Result<Self> {
        Self::try_from(text).map_err(|error| anyhow!("{text:?}: {error}"))
    }
}

/// How many steps of `1 / scale` the value lies above `start`. bitcode has no hint for a signed range.
pub fn scaled(value: impl Into<f64>, start: f64, scale: f64) -> u32 {
    ((value.into() - start) * scale).round() as u32
}

/// Declares a list of words, and the enum that stands for it in the peers. The first is the default.
macro_rules! vocabulary {
    ($words:ident, $name:ident { $first:ident $first_word:literal $(* $weight:tt)? $(, $variant:ident $word:literal)* }) => {
        const $words: &[&str] = &[$first_word $(, $word)*];

        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        #[derive(rasn::AsnType, rasn::Encode, rasn::Decode, bitcode::Encode, bitcode::Decode)]
        #[rasn(enumerated)]
        pub enum $name {
            #[default]
            $(#[bitcode_hint(frequency = $weight)])?
            $first,
            $($variant),*
        }

        impl $name {
            fn of(word: &str) -> anyhow::Result<Self> {
                match word {
                    $first_word => Ok(Self::$first),
                    $($word => Ok(Self::$variant),)*
                    _ => anyhow::bail!("{word:?} is not one of {:?}", $words),
                }
            }
        }
    };
}

/// Implements [`Annotated`] for a record whose fields are the plain one's, and whose method `coded` gives both
/// of its other forms.
macro_rules! annotated {
    ($name:ident: $plain:path { $($field:ident),* } => $asn:ty, $retyped:ty) => {
        impl $crate::schema::Annotated for $name {
            type Plain = $plain;
            type Asn = $asn;
            type Retyped = $retyped;

            fn new(plain: Self::Plain) -> Self {
                Self { $($field: plain.$field),* }
            }

            fn asn(&self) -> anyhow::Result<$asn> {
                self.coded()
            }

            fn retyped(&self) -> anyhow::Result<$retyped> {
                self.coded()
            }
        }
    };
}

pub(crate) use {annotated, vocabulary};
