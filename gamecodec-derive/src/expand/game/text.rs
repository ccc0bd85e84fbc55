//! The games of strings with fewer letters, or fewer words.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::{Builder, Known};
use crate::ast::{Attr, Text};

impl Builder<'_> {
    /// The game of `inner`, a string or a char.
    pub(super) fn text(&self, text: &Attr<Text>, inner: &TokenStream) -> Known {
        let (private, span) = (&self.context.private, text.span());
        let letters = |bits: TokenStream| {
            let letters = self.in_private(quote!(CharCount), span);
            quote_spanned!(span=> <#inner as #letters>::COUNT.over(#private::Some(#bits)))
        };
        match &text.value {
            Text::Ascii => {
                let ascii = self.in_games(quote!(ascii), span);
                Known { game: Some(quote!(#ascii())), max_bits: letters(quote!(7)), checks: Vec::new() }
            }
            Text::Alphabet(listed) => {
                let alphabet = self.in_games(quote!(alphabet), span);
                let alphabet = quote_spanned!(span=> #alphabet(#listed));
                let shared = self.shared(&alphabet);
                Known {
                    game: Some(quote!(#private::shared_alphabet(#shared))),
                    max_bits: letters(quote!(#private::letter_width(#listed))),
                    checks: vec![self.builds(alphabet)],
                }
            }
            Text::OneOf(words) => {
                let (one_of, as_array) = (self.in_games(quote!(one_of), span), quote!(#private::as_array));
                let words = quote!(#private::identity::<&[&#private::str]>(&#words));
                let one_of = quote_spanned!(span=> #one_of(#as_array::<{ #words.len() }>(#words)));
                Known {
                    game: Some(self.shared(&one_of)),
                    max_bits: quote!(#private::choice_of_words(#words)),
                    checks: vec![self.builds(one_of)],
                }
            }
        }
    }
}
