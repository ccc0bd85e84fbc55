//! What a check finds.

use alloc::string::{String, ToString};
use core::fmt::{self, Debug, Display};

use crate::bits::BitBuffer;

/// A property that a game should have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Law {
    /// A value's code decodes as that value. Of an isomorphism: `backward` undoes `forward`.
    EncodeDecode,
    /// A decoded value encodes as the bits that it came from. Of an isomorphism: `forward` undoes `backward`.
    DecodeEncode,
    /// No code starts another, so what follows a code does not matter.
    PrefixFree,
    /// Every value has a code.
    Total,
    /// All bits are a code, or start one, or start with one.
    Proper,
    /// No code is longer than [`Game::MAX_BITS`](crate::Game::MAX_BITS).
    Bounded,
    /// Values that are `==` have one code, and no other bits decode as them. Only
    /// [`check_canonical`](super::check_canonical) checks it.
    Canonical,
}

/// A counterexample to a law.
#[derive(Clone, PartialEq, Eq)]
pub struct Violation {
    law: Law,
    message: String,
    value: Option<String>,
    bits: Option<String>,
    pub(super) path: Option<String>,
}

impl Violation {
    pub(super) fn new(law: Law, message: String) -> Self {
        Self { law, message, value: None, bits: None, path: None }
    }

    pub(super) fn of(self, value: &impl Debug) -> Self {
        Self { value: Some(alloc::format!("{value:?}")), ..self }
    }

    #[inline]
    pub(super) fn at(self, bits: &BitBuffer) -> Self {
        Self { bits: Some(bits.to_string()), ..self }
    }

    /// The law that is broken.
    pub fn law(&self) -> Law {
        self.law
    }

    /// The value that shows it, as `Debug` writes it.
    pub fn value(&self) -> Option<&str> {
        self.value.as_deref()
    }

    /// The bits that show it, as `0` and `1`.
    pub fn bits(&self) -> Option<&str> {
        self.bits.as_deref()
    }

    /// The field that is not [canonical](Law::Canonical), such as `orders[].tags`. It is empty for the type itself.
    pub fn path(&self) -> Option<&str> {
        self.path.as_deref()
    }
}

impl Display for Violation {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict = match self.law {
            Law::EncodeDecode => "a value does not come back",
            Law::DecodeEncode => "what is decoded does not come back",
            Law::PrefixFree => "not prefix-free",
            Law::Total => "not total",
            Law::Proper => "not proper",
            Law::Bounded => "`MAX_BITS` is too low",
            Law::Canonical => "not safe to hash or sign",
        };
        write!(f, "{verdict}: {}", self.message)
    }
}

/// As `Display`, since this is what a failed test prints.
impl Debug for Violation {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl core::error::Error for Violation {}

/// How much was checked without finding a counterexample.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    pub(super) values: usize,
    pub(super) is_exhaustive: bool,
    pub(super) unsettled: Option<String>,
}

impl Report {
    /// How many values the walk of the tree reached. If it was exhaustive, the game has no others.
    pub fn values(&self) -> usize {
        self.values
    }

    /// Whether every node of the game's tree was visited, which proves every law but totality.
    pub fn is_exhaustive(&self) -> bool {
        self.is_exhaustive
    }

    /// The shortest bits after which random answers found no value. Either the values there are large, as after a
    /// list's great length, or there are none.
    pub fn unsettled(&self) -> Option<&str> {
        self.unsettled.as_deref()
    }
}
