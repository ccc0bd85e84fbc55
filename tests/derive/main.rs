//! The derive, its attributes and the games that they name.

mod by_hand;
mod collections;
mod definitions;
mod floats;
mod forms;
mod geometry;
mod hygiene;
mod integers;
mod invariants;
mod likelihood;
mod players;
mod text;

use gamecodec::{ErrorKind, GameCodec};

/// Declares a struct of one field with these attributes.
macro_rules! wrapper {
    ($name:ident($($attribute:tt)*): $type:ty) => {
        #[derive(gamecodec::GameCodec, Clone, Debug, PartialEq)]
        struct $name(#[game($($attribute)*)] $type);
    };
}

/// Checks the exact bits of some values of a field with these attributes, and the laws.
macro_rules! assert_field {
    (#[game($($attribute:tt)*)] $type:ty { $($value:expr => $code:expr),* $(,)? }) => {{
        $crate::wrapper!(Field($($attribute)*): $type);
        $(gamecodec_tests::assert_code(Field($value), $code);)*
        gamecodec_tests::laws::check::<Field>();
    }};
}

/// Checks the message with which a field with these attributes refuses a value.
macro_rules! assert_refused {
    (#[game($($attribute:tt)*)] $type:ty { $($value:expr => $message:expr),* $(,)? }) => {{
        $crate::wrapper!(Field($($attribute)*): $type);
        $(assert_eq!($crate::refusal(&Field($value)).strip_prefix("Field.0"), Some($message));)*
    }};
}

/// Walks the whole game of a field with these attributes, and counts its values.
macro_rules! count_field {
    (#[game($($attribute:tt)*)] $type:ty) => {{
        $crate::wrapper!(Field($($attribute)*): $type);
        gamecodec_tests::laws::count_values::<Field>(gamecodec::games::Plain)
    }};
}

use {assert_field, assert_refused, count_field, wrapper};

/// The message with which the encoder refuses a value that is outside its domain.
#[track_caller]
fn refusal(value: &impl GameCodec) -> String {
    let error = gamecodec::to_vec(value).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutOfDomain, "{error}");
    error.to_string()
}

#[track_caller]
fn round_trip<T: GameCodec>(value: &T) -> T {
    gamecodec::from_slice(&gamecodec::to_vec(value).unwrap()).unwrap()
}
