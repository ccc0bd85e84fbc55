//! The derive macro of `gamecodec`. Use it through that crate.
//!
//! It works in three stages: `parse` reads the type and its attributes into an `ast`, `check` finds the
//! attributes that do not go together, and `expand` writes the implementation.

mod ast;
mod check;
mod errors;
mod expand;
mod expr;
mod parse;

use proc_macro::TokenStream;

/// Gives a struct or an enum its default game: a choice among its variants, then its fields in order.
///
/// | on a field | plays it as |
/// | --- | --- |
/// | `range = 1..=100` | an integer in the range; a bound may name an earlier field |
/// | `gamma`, `delta`, `omega`, `fibonacci`, `unary` | an integer that is mostly tiny |
/// | `exp_golomb = 4`, `rice = 4`, `golomb = 10` | an integer of a known typical size |
/// | `fixed` | an integer that uses its whole width |
/// | `range = -1.0..=1.0, step = 0.01` | a float, rounded to the nearest step |
/// | `decimals = 2` | a float that is a short decimal, exactly |
/// | `ascii`, `alphabet = "a-z0-9_"` | a string or `char` of those letters |
/// | `one_of = ["GET", "POST"]` | one of those strings |
/// | `len = 1..=16`, `len = count` | a list, string, set or map of such a length |
/// | `set`, `multiset` | a list whose order does not matter |
/// | `sorted` | ascending integers, by their gaps |
/// | `each(…)`, `key(…)`, `value(…)` | a collection, with these attributes on its elements, keys or values |
/// | `usually = value` | one bit when it has that value |
/// | `validate = function` | the same, refusing on both sides what fails the check |
/// | `with = game` | any `Game` |
/// | `serde` | through `Serialize` and `Deserialize`, with the feature `serde` |
/// | `skip`, `default = value` | nothing: it decodes as the default |
///
/// On a variant, `weight = 10` says how likely it is beside the others, which weigh 1.
///
/// | on the type | does |
/// | --- | --- |
/// | `validate = Self::check` | refuses on both sides a value that fails the check |
/// | `from = Wire` or `try_from = Wire`, with `into = Wire` | plays the type as `Wire` |
/// | `remote = other::Type` | makes this copy of a definition that type's game, `games::remote::<Self>()` |
/// | `bound = "T: Trait"` | replaces the inferred bounds |
/// | `crate = path` | says where `gamecodec` is |
#[proc_macro_derive(GameCodec, attributes(game))]
pub fn derive_game_codec(input: TokenStream) -> TokenStream {
    let input = syn::parse_macro_input!(input as syn::DeriveInput);
    let mut errors = errors::Errors::default();
    let container = parse::container(&input, &mut errors);
    check::container(&container, &mut errors);
    match errors.into_tokens() {
        None => expand::implementation(&container),
        Some(errors) => [errors, expand::stub(&container)].into_iter().collect(),
    }
    .into()
}
