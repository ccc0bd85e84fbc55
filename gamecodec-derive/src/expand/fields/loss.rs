//! The encoder's code for fields that may decode as other values.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::{Fields, variable};
use crate::ast::Field;
use crate::expand::{Context, allocates, local};
use crate::expr::{Expr, mentions};

/// Only an attribute can make these decode as other values.
const EXACT: [&str; 14] =
    ["bool", "char", "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

impl Fields<'_> {
    /// Says that a skipped field may decode as another value.
    pub(in crate::expand) fn note_skipped(&self) -> Option<TokenStream> {
        let Context { private, player, .. } = self.context;
        let is_lossy =
            |field: &Field<'_>| field.skip.is_some() && !mentions(field.ty, |name| name == "PhantomData");
        self.all.iter().any(is_lossy).then(|| quote!(#private::note_loss(#player, || true);))
    }

    /// The game that encodes a field, and the statements around it that give later fields its decoded value.
    pub(super) fn game_to_encode(&self, index: usize) -> (TokenStream, Option<TokenStream>, TokenStream) {
        let (Context { krate, private, .. }, game) = (self.context, self.game(index, true));
        if !self.is_relied_on(index) {
            return (TokenStream::new(), game, TokenStream::new());
        }
        let (seen, variable) = (local("seen"), variable(index));
        let game = game.unwrap_or_else(|| quote!(#krate::games::Plain));
        (
            quote!(let #seen = #private::Seen::new();),
            Some(quote!(#private::Seen::through(&#seen, #game))),
            quote!(let #variable = #private::Seen::or(&#seen, #variable);),
        )
    }

    /// Whether a later field names something about this one that decoding may change.
    fn is_relied_on(&self, index: usize) -> bool {
        let field = &self.all[index];
        let is_exact =
            !field.rules.is_foreign() && field.rules.step().is_none() && field.rules.clamp.is_none();
        if is_exact && EXACT.contains(&field.ty.to_token_stream().to_string().as_str()) {
            return false;
        }
        let (name, keeps_size) =
            (field.variable(), !field.rules.is_foreign() && mentions(field.ty, allocates));
        let relies = |expr: &Expr| {
            let uses = expr.variables().iter().filter(|(_, used)| *used == name).count();
            uses > if keeps_size { expr.size_queries(&name) } else { 0 }
        };
        self.all[index + 1..].iter().flat_map(Field::encoder_expressions).any(relies)
    }
}
