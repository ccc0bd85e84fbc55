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
///
/// The manual's pages `docs/attributes.md` and `docs/evolution.md` explain these with examples. The corner cases
/// follow.
///
/// # Types
///
/// - It accepts structs and enums of any form: generic, const-generic, recursive, mutually recursive, packed or
///   empty. Variants go by their position, not by their discriminant.
/// - It requires `GameCodec` of each type parameter and associated type that a field holds, but not of those in
///   `PhantomData`, in skipped fields or under `with`.
/// - A type that holds a `&str` or a `&[T]` encodes as if it owned it. A program that decodes one does not build.
/// - `MAX_BITS` follows the attributes. Two generic types that hold each other through collections with `len` make
///   the compiler report a cycle in it: write one of them as `with = list(Plain).with_len(len(…))`.
///
/// # Expressions
///
/// - A bound is a constant of any integer type, so a function in it must be a `const fn`. For a bound that is known
///   only at run time, use `context`.
/// - Naming a field that has `skip` is a compile error. If an earlier field makes a range empty, those bits decode
///   as `Invalid`.
/// - If an earlier field may decode as another value, the encoder decodes it once for each later field that names
///   it, unless that asks only for its `len()`. So a recursive type that names its own rounded children takes more
///   than linear time.
/// - A type with `context` may also name it in its own `validate`. On a field, `context` reaches inside as `range`
///   does. Every mode takes the game: see `Codec::of`, `Baseline::of`, `Adaptive::of`, `Model::train_with` and
///   `Format::of`.
///
/// # Numbers and times
///
/// - An `f32` holds up to 8 million steps from zero, and an `f64` 10¹⁴. A finer `step` is a compile error.
/// - For an integer or a time, a tie goes to the even step, and a value past the last step in the range is rounded
///   down. The count of steps is spread evenly over a range with an end, and is otherwise in `delta`; any integer
///   code may be named. With `sorted`, the gaps count steps.
/// - A bound or a step of a time may be a time, as in `range = start..start + Duration::from_secs(60)`. For a
///   constant bound of `SystemTime`, or of jiff's instants and `civil` types, write a number: a constant cannot
///   convert them.
/// - With `as`, `clamp` acts after the conversion, so a value that does not convert is still an error.
///
/// # Strings and collections
///
/// - In an `alphabet`, a `-` that is first or last is itself. Earlier letters, and earlier words of `one_of`, may
///   take a bit fewer.
/// - Attributes for collections reach the outermost one through `Option`, pointers and arrays. `as` reaches through
///   those, and through lists and sets, to what converts.
/// - Encoding a set fails if two members are equal by `Ord` or would decode as equal, as when `clamp` pulls them to
///   one value or they differ only in a skipped field.
/// - Deltas and compression see the elements under `runs` one by one, but a delta sends a new list as runs.
///
/// # `usually` and `weight`
///
/// - The usual value has the field's type, except that a string takes a literal. A value is usual if it has that
///   value's code. So −0.0 is not 0.0, and under `step` everything that rounds to the usual value is usual.
/// - If the usual value is outside the field's domain, or is all of it, no bit is spent. `usually = None` changes
///   nothing, since `None` already takes one bit.
/// - It is fastest on numbers, enums and `one_of`. Without `alloc`, the usual value's code may be at most 128
///   bytes.
/// - Weights are positive constants that sum to at most `u32::MAX`.
///
/// # `transparent`
///
/// - Any other field is skipped or a `PhantomData`. The field's type is at least as visible as the struct.
/// - If the field has attributes of its own, they are the type's, and no other reaches through. A `validate` on the
///   type always holds.
/// - `sorted` does not take a list of newtypes.
///
/// # `since` and `tag`
///
/// - An addition may be declared anywhere and take any attributes. Moving a named one past the fields of other
///   versions changes nothing. Once all the additions of one `since` are removed, never use that number again.
/// - A field that is sent costs 7 bits or more besides its own. One of over 128 bytes is put together on the heap,
///   if there is one.
/// - The default is `Default::default()` or `default = …`, which may name earlier fields. It must be the same on
///   every call. It decodes as its code would, so under `step` it is rounded. One that breaks the field's own
///   attributes makes old bytes `Invalid`.
/// - Members of a set, or keys of a map, that differ only in an addition are repeats to old code, which refuses
///   them.
/// - The value in `usually = …` is part of the format. Setting an added field in it, to other than its default, is
///   a breaking change.
/// - `MAX_BITS` bounds what this version writes. A later one may write more.
/// - A tag takes two bits for 0 and 1, four up to 5, and six up to 13. A variant with no `tag` takes the one after
///   its predecessor's. On a variant with `since`, `tag` pins it among those with the same `since`.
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
