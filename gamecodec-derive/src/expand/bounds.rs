//! Bounds that call a function, which may not be a `const fn`.
//!
//! A derive cannot tell whether it is, nor add to the compiler's error if it is not. But that error names the macro
//! that the call came from, so the call is put in a macro whose name is the advice. It is worked out in one constant,
//! since each use of the macro would give an error of its own.

use std::cell::RefCell;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{format_ident, quote};

/// The constants of one type, each with its text.
#[derive(Default)]
pub(crate) struct CalledBounds(RefCell<Vec<(String, TokenStream)>>);

/// Whether the tokens have a name followed by arguments.
pub(super) fn has_call(tokens: &TokenStream) -> bool {
    let tokens: Vec<_> = tokens.clone().into_iter().collect();
    tokens.iter().enumerate().any(|(index, token)| match token {
        TokenTree::Group(group) => {
            group.delimiter() == Delimiter::Parenthesis
                && matches!(tokens[..index], [.., TokenTree::Ident(_)])
                || has_call(&group.stream())
        }
        _ => false,
    })
}

impl CalledBounds {
    /// The name of a constant of the type `ty`, which the macro `convert` makes from `bound`.
    pub(super) fn name(&self, ty: &TokenStream, convert: &TokenStream, bound: &TokenStream) -> TokenStream {
        let (constants, text) = (&mut *self.0.borrow_mut(), format!("{ty} {bound}"));
        let index = constants.iter().position(|(own, _)| *own == text).unwrap_or(constants.len());
        let name = format_ident!("__GAMECODEC_BOUND_{index}");
        if index == constants.len() {
            let advice = quote!(make_it_a_const_fn_or_take_a_run_time_bound_from_an_earlier_field_or_context);
            let value = quote!(macro_rules! #advice { () => { #bound }; } #convert!(#advice!()));
            constants.push((text, quote!(const #name: #ty = { #value };)));
        }
        quote!(#name)
    }

    /// `items`, where they can name the constants.
    pub(super) fn around(&self, allowed: Option<TokenStream>, items: TokenStream) -> TokenStream {
        let constants: TokenStream = self.0.take().into_iter().map(|(_, constant)| constant).collect();
        if constants.is_empty() { items } else { quote!(#allowed const _: () = { #constants #items };) }
    }
}
