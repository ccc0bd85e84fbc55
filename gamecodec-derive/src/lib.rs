//! The derive macro of `gamecodec`. Use it through that crate.
//!
//! It works in three stages: `parse` reads the type and its attributes into an `ast`, `check` finds the
//! attributes that do not go together, and `expand` writes the implementation.

mod additions;
mod ast;
mod check;
mod constants;
mod errors;
mod expand;
mod expr;
mod parse;
mod translate;
mod whole;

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
/// | `step = 100`, `step = Duration::from_secs(1)` | an integer or a time, rounded to the nearest step; it may have a `range` |
/// | `clamp` | the same, with a value outside the `range` pulled in |
/// | `decimals = 2` | a float that is a short decimal, exactly |
/// | `ascii`, `alphabet = "a-z0-9_"` | a string or `char` of those letters |
/// | `one_of = ["GET", "POST"]` | one of those strings |
/// | `len = 1..=16`, `len = count` | a list, string, set or map of such a length |
/// | `set`, `multiset` | a list whose order does not matter |
/// | `sorted` | ascending integers, by their gaps |
/// | `runs` | a list or an array, by its runs of equal elements |
/// | `each(…)`, `key(…)`, `value(…)` | a collection, with these attributes on its elements, keys or values |
/// | `usually = value` | one bit when it has that value |
/// | `validate = function` | the same, refusing on both sides what fails the check |
/// | `with = game` | any `Game` |
/// | `serde`, `serde_any` | through `Serialize` and `Deserialize`, by position or with names, with the feature `serde` |
/// | `as = Wire` | a `Wire`, through `From` or `TryFrom`; the other attributes are for that type |
/// | `context`, `context = expression` | a type with `context`, in this type's context or in another |
/// | `skip`, `default = value` | nothing: it decodes as the default |
/// | `since = 1`, `default = value` | an addition to an `extensible` owner; older bytes give the default |
/// | `rename = "old"` | before, under the name by which files and models know it |
///
/// | on a variant | does |
/// | --- | --- |
/// | `weight = 10` | says how likely it is beside the others, which weigh 1 |
/// | `since = 1` | makes it an addition to an `extensible` enum |
/// | `other` | stands for any addition that this version lacks |
/// | `tag = 3` | pins its code, whichever other variants there are |
/// | `extensible` | leaves room for more fields in it |
/// | `rename = "old"` | keeps the name by which files and models know it |
///
/// | on the type | does |
/// | --- | --- |
/// | `validate = Self::check` | refuses on both sides a value that fails the check |
/// | `from = Wire` or `try_from = Wire`, with `into = Wire` | plays the type as `Wire` |
/// | `transparent` | gives a newtype its field's game, and lets attributes reach through it |
/// | `context = Type` | lets attributes name `context`, which both sides know; its game is `games::in_context(…)` |
/// | `remote = other::Type` | makes this copy of a definition that type's game, `games::remote::<Self>()` |
/// | `extensible` | leaves room for more fields or variants, at one bit a value |
/// | `bound = "T: Trait"` | replaces the inferred bounds |
/// | `crate = path` | says where `gamecodec` is |
#[proc_macro_derive(GameCodec, attributes(game))]
pub fn derive_game_codec(input: TokenStream) -> TokenStream {
    derive(&syn::parse_macro_input!(input as syn::DeriveInput)).into()
}

fn derive(input: &syn::DeriveInput) -> proc_macro2::TokenStream {
    let mut errors = errors::Errors::default();
    let container = parse::container(input, &mut errors);
    check::container(&container, &mut errors);
    additions::check(&container, &mut errors);
    match errors.into_tokens() {
        None => expand::implementation(&container),
        Some(errors) => [errors, expand::stub(&container)].into_iter().collect(),
    }
}

#[cfg(test)]
mod tests {
    use proc_macro2::{TokenStream, TokenTree};

    /// How many tokens there are, and how deep they nest.
    fn measure(tokens: TokenStream) -> (usize, usize) {
        tokens.into_iter().fold((0, 0), |(count, depth), token| match token {
            TokenTree::Group(group) => {
                let inner = measure(group.stream());
                (count + inner.0, depth.max(inner.1 + 1))
            }
            _ => (count + 1, depth),
        })
    }

    #[test]
    fn the_output_is_flat_and_grows_in_proportion() {
        let fields = |index: usize| format!("f{index}: u8, #[game(range = 0..=f{index})] g{index}: u8,");
        let variants = |index: usize| format!("A{index}, #[game(weight = 2)] B{index}(u8),");
        for (keyword, part) in [("struct", fields as fn(usize) -> String), ("enum", variants)] {
            let [small, large] = [15, 150].map(|count| {
                let source = format!("{keyword} Large {{ {} }}", (0..count).map(part).collect::<String>());
                measure(super::derive(&syn::parse_str(&source).unwrap()))
            });
            assert!(
                large.1 == small.1 && (9 * small.0..=10 * small.0).contains(&large.0),
                "{small:?}, {large:?}"
            );
        }
    }
}
