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
/// | `gamma`, `fixed` | an integer that is mostly tiny; one that uses its whole width |
/// | `len = 1..=16` | a list, string, set or map of such a length |
/// | `set`, `multiset` | a list whose order does not matter |
/// | `key(…)`, `value(…)` | a map, with these attributes on its keys or values |
/// | `with = game` | any `Game` |
/// | `skip`, `default = value` | nothing: it decodes as the default |
///
/// On the type, `bound = "T: Trait"` replaces the inferred bounds, and `crate = path` says where
/// `gamecodec` is.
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
