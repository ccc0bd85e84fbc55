//! The rows that hold one game or one type.

use gamecodec::{Codec, Game, GameCodec, Schema, file, games::Plain, to_vec};
use gamecodec_tests::golden::{Table, hex};

/// The schema, in hexadecimal, of what shared its release 1 fingerprint with something of another meaning.
fn stricter(name: &str) -> Option<&'static str> {
    include_str!("../golden/meanings.txt")
        .lines()
        .find_map(|line| line.strip_prefix(name)?.strip_prefix('\t'))
}

/// Pins the schema, whose first 8 bytes are release 1's fingerprint.
pub fn schema(table: &mut Table, name: &str, schema: &Schema) {
    let (row, bytes) = (format!("{name}: schema"), to_vec(schema).unwrap());
    assert_eq!(bytes[..8], u64::from(schema.without_meanings().fingerprint()).to_be_bytes());
    let released = table.assert_row(&row, &to_vec(&schema.without_meanings()).unwrap());
    assert_eq!(hex(&bytes), stricter(name).map_or_else(|| hex(&released), str::to_owned), "{name}");
}

/// Pins a game's schema and the code of `value`. What is decoded is compared by its code, since not all have `==`.
pub fn game<T>(table: &mut Table, name: &str, game: impl Game<T>, value: &T) {
    schema(table, name, &Schema::of_game(&game));
    #[cfg(feature = "description")]
    gamecodec_tests::described::check_value(&game, value);
    let codec = Codec::of(game);
    let stored = table.assert_row(&format!("{name}: code"), &codec.to_vec(value).expect(name));
    assert_eq!(codec.to_vec(&codec.from_slice(&stored).expect(name)).expect(name), stored, "{name}");
}

/// The same for a type's default game, with a file of `value`.
pub fn value<T: GameCodec>(table: &mut Table, name: &str, value: &T) {
    game(table, name, Plain, value);
    let (row, bytes) = (format!("{name}: file"), file::to_vec(value).expect(name));
    let stored =
        if stricter(name).is_some() { table.row(&row, &bytes) } else { table.assert_row(&row, &bytes) };
    let loaded: T = file::from_slice(&stored).expect(name);
    assert_eq!(to_vec(&loaded).expect(name), to_vec(value).expect(name), "{name}");
}

/// Pins types, each under its spelling without spaces.
macro_rules! types {
    ($path:literal: $($type:ty = $value:expr;)*) => {
        gamecodec_tests::golden::Table::check(concat!("golden/released/", $path), |table| {
            $(crate::pin::value::<$type>(table, &stringify!($type).replace([' ', '\n'], ""), &$value);)*
        })
    };
}

/// Pins games, each under its name.
macro_rules! games {
    ($path:literal: $($name:literal: $game:expr => $value:expr;)*) => {
        gamecodec_tests::golden::Table::check(concat!("golden/released/", $path), |table| {
            $(crate::pin::game(table, $name, $game, &$value);)*
        })
    };
}

pub(crate) use {games, types};
