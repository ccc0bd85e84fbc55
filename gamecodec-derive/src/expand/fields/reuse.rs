//! The code that decodes fields over their old values.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Fields, site, variable};
use crate::expr::mentions;

/// A type that names nothing else owns no memory. Being wrong costs only an allocation.
fn may_own_memory(ident: &Ident) -> bool {
    let plain = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize Option";
    !plain.split(' ').any(|name| ident == name)
}

impl Fields<'_> {
    /// A pattern that borrows every field, and the code that decodes over them. `None` if nothing could be reused.
    pub(in crate::expand) fn decode_into(&self) -> Option<(TokenStream, TokenStream)> {
        self.encoded().find(|(_, field)| mentions(field.ty, may_own_memory))?;
        let steps = self.all[..self.original_count()].iter().enumerate().map(|(index, field)| {
            if field.skip.is_some() {
                return self.reset(index);
            }
            let variable = variable(index);
            let decode = match self.game(index, true) {
                Some(game) => site(field).call(self.context, "game_overwriter", quote!(#game, #variable)),
                None => {
                    let ways =
                        ["decode_deferred", "decode_into"].map(|way| self.context.codec_item(field.ty, way));
                    site(field).call(self.context, "overwriter", quote!(#(#ways,)* #variable))
                }
            };
            let step = self.decode_step(index, &decode);
            quote!(#step;)
        });
        let private = &self.context.private;
        let body = self.decode_block(&steps.collect(), &self.decode_added(quote!(#private::Ok(())), true));
        let (members, variables) =
            (self.all.iter().map(|field| &field.member), (0..self.all.len()).map(variable));
        Some((quote!({ #(#members: ref mut #variables),* }), body))
    }

    /// Gives a skipped field its default.
    pub(super) fn reset(&self, index: usize) -> TokenStream {
        let (variable, default) = (variable(index), self.default(index, true));
        quote!(*#variable = #default;)
    }
}
