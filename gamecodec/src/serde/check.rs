//! Finds the hazards that serde hides from a format.

use core::fmt::Debug;

use ::serde::Serialize;
use ::serde::de::DeserializeOwned;

use crate::error::{Error, ErrorKind, Result};

const SUSPECTS: &str = "look for `#[serde(skip)]` on a variant that is not the last, for `skip_serializing` or \
    `skip_deserializing` on its own, for `skip_serializing_if` on a tuple's field, and for a `serialize_with` \
    that its `deserialize_with` does not mirror; the format `serde::any` carries all but the last";

/// Checks that `value` comes back equal through this format. Call it in a test, on each variant of each enum.
///
/// ```
/// #[derive(serde::Serialize, serde::Deserialize, Debug, PartialEq)]
/// enum Motion { #[serde(skip)] Local, Walk, Run }
///
/// let error = gamecodec::serde::check_round_trip(&Motion::Walk).unwrap_err();
/// assert!(error.to_string().starts_with("Walk came back as Run"));
/// ```
///
/// # Errors
/// The encoder's error; or else [`Unsupported`](ErrorKind::Unsupported) with the likely causes, or
/// [`Limit`](ErrorKind::Limit), if the value does not decode or decodes as another.
pub fn check_round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) -> Result<()> {
    let bytes = super::to_vec(value)?;
    let message = match super::from_slice::<T>(&bytes) {
        // A NaN is not equal to itself, but it is shown and encoded as itself.
        #[allow(clippy::eq_op)]
        Ok(back) if back == *value || (value != value && is_alike(value, &back, &bytes)) => return Ok(()),
        Ok(back) => alloc::format!("{value:?} came back as {back:?}"),
        Err(error) if matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Limit) => return Err(error),
        Err(error) => alloc::format!("{value:?} did not decode ({error})"),
    };
    Err(Error::new(ErrorKind::Unsupported, format_args!("{message}: {SUSPECTS}")))
}

fn is_alike<T: Serialize + Debug>(value: &T, back: &T, bytes: &[u8]) -> bool {
    alloc::format!("{value:?}") == alloc::format!("{back:?}")
        && super::to_vec(back).is_ok_and(|again| again == bytes)
}
