//! The two kinds of row, and what it means for one to hold.

use std::fmt::{self, Debug};

use anyhow::{Context, Result, bail, ensure};
use gamecodec::games::{Boxed, boxed, cast};
use gamecodec::{Codec, Error, ErrorKind, Game, iso};
use gamecodec_tests::{bits, spell};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::call::Call;

/// The error of a module that does not know a row's name.
#[derive(Debug)]
pub struct Unknown;

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the row is not understood")
    }
}

impl std::error::Error for Unknown {}

/// A game for `T` as a game for its JSON, so that games can be nested as a row's name says.
///
/// JSON of another type is `Invalid`, so that it cannot pass for a value outside the game's domain.
pub fn json<T>(game: impl Game<T> + Send + Sync + 'static) -> Boxed<Value>
where
    T: Serialize + DeserializeOwned + 'static,
{
    let invalid = |error: serde_json::Error| Error::new(ErrorKind::Invalid, error);
    let as_json = iso::partial(
        move |value: Value| serde_json::from_value::<T>(value).map_err(invalid),
        move |value: T| serde_json::to_value(value).map_err(invalid),
    );
    boxed(cast(game, as_json))
}

/// The inverse of [`json`].
pub fn typed<T: Clone + Serialize + DeserializeOwned>(game: Boxed<Value>) -> impl Game<T> + Send + Sync {
    let to_json = |value: T| serde_json::to_value(value).expect("it came from JSON");
    cast(game, iso::new(to_json, |value| serde_json::from_value(value).expect("the game plays this type")))
}

/// A value and its codeword.
pub struct CodeRow {
    pub game: Call,
    pub value: Value,
    /// `None` if the value is outside the game's domain.
    pub bits: Option<String>,
}

impl CodeRow {
    pub fn parse(game: &str, value: &str, bits: &str) -> Result<Self> {
        let bits = (bits != "none").then(|| bits.to_owned());
        ensure!(
            bits.iter().flat_map(|bits| bits.chars()).all(|bit| "01".contains(bit)),
            "these are not bits"
        );
        Ok(Self { game: Call::parse(game)?, value: serde_json::from_str(value)?, bits })
    }

    /// The row's value as a `T`.
    pub fn value<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(&self.value).context("the value is not of its game's type")
    }

    /// Checks what an encoder gave: the row's bits, or `OutOfDomain` where it has none.
    pub fn check_encoded(&self, encoded: gamecodec::Result<String>) -> Result<()> {
        match (encoded, &self.bits) {
            (Ok(found), Some(expected)) if found == *expected => Ok(()),
            (Err(error), None) if error.kind() == ErrorKind::OutOfDomain => Ok(()),
            (found, _) => bail!("encoding gave {found:?}"),
        }
    }

    /// Checks that `value` encodes to the row's bits, that they decode to it whatever follows them, and
    /// that they are cut short without their last.
    pub fn check<T: PartialEq + Debug>(&self, game: impl Game<T>, value: &T) -> Result<()> {
        let codec = Codec::of(game);
        self.check_encoded(codec.to_bits(value).map(|code| spell(&code)))?;
        let Some(code) = &self.bits else { return Ok(()) };
        ensure!(codec.bit_len(value)? == code.len(), "`bit_len` is not the code's length");
        for after in ["", "0", "1"] {
            let input = bits(&format!("{code}{after}"));
            let (decoded, rest) = codec.from_bits::<T>(&input).context("decoding failed")?;
            ensure!(decoded == *value, "decoding gave {decoded:?}");
            ensure!(spell(rest) == after, "decoding left {} bits, not {}", rest.len(), after.len());
        }
        if let Some((_, cut)) = bits(code).split_last() {
            let outcome = codec.from_bits::<T>(cut).map_err(|error| error.kind());
            ensure!(matches!(outcome, Err(ErrorKind::Truncated)), "without its last bit it gave {outcome:?}");
        }
        Ok(())
    }
}

/// A function's argument and result.
pub struct FunctionRow {
    pub function: Call,
    argument: Value,
    result: Value,
}

impl FunctionRow {
    pub fn parse(function: &str, argument: &str, result: &str) -> Result<Self> {
        let (argument, result) = (serde_json::from_str(argument)?, serde_json::from_str(result)?);
        Ok(Self { function: Call::parse(function)?, argument, result })
    }

    /// Checks that `function` gives the row's result for its argument.
    pub fn check<A, R>(&self, function: impl FnOnce(A) -> Result<R>) -> Result<()>
    where
        A: DeserializeOwned,
        R: DeserializeOwned + PartialEq + Debug,
    {
        let found = function(A::deserialize(&self.argument).context("the argument is of another type")?)?;
        let expected = R::deserialize(&self.result).context("the result is of another type")?;
        ensure!(found == expected, "the function gave {found:?}");
        Ok(())
    }
}
