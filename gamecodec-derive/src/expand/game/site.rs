//! Where the errors of generated code point.
//!
//! A field is named in several functions and constants, and each would report its mistake. The compiler merges
//! errors that are alike in every way, so all the code of a field or an attribute is given one span.

use proc_macro2::{Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::{Context, located};

/// A stretch of the user's source.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    first: Span,
    last: Span,
}

impl Site {
    pub(crate) fn of(tokens: &impl ToTokens) -> Self {
        let mut spans =
            tokens.to_token_stream().into_iter().map(|token| Span::call_site().located_at(token.span()));
        let first = spans.next().unwrap_or_else(Span::call_site);
        Self { first, last: spans.last().unwrap_or(first) }
    }

    /// `head`, `middle` and `tail`, spanning the site. The user's tokens in `middle` keep their own spans.
    pub(crate) fn around(self, head: TokenStream, middle: TokenStream, tail: TokenStream) -> TokenStream {
        [located(&head, self.first), middle, located(&tail, self.last)].into_iter().collect()
    }

    /// A call of a function in `__private`.
    pub(crate) fn call(self, context: &Context<'_>, function: &str, arguments: TokenStream) -> TokenStream {
        let (private, function) = (&context.private, Ident::new(function, self.last));
        let mut arguments = Group::new(proc_macro2::Delimiter::Parenthesis, arguments);
        arguments.set_span(self.last);
        self.around(quote!(#private::), quote!(#function #arguments), TokenStream::new())
    }

    /// `<ty as path>`. An error about `ty` points at the alias that stands for it.
    pub(crate) fn as_trait(
        self,
        context: &Context<'_>,
        ty: &impl ToTokens,
        path: TokenStream,
    ) -> TokenStream {
        let private = &context.private;
        self.around(quote!(<#private::Same<), ty.to_token_stream(), quote!(> as #path>))
    }
}

impl From<Span> for Site {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

impl Context<'_> {
    /// An item of a type's default game.
    pub(crate) fn codec_item(&self, ty: &impl ToTokens, item: &str) -> TokenStream {
        let (krate, site) = (&self.krate, Site::of(ty));
        let (codec, item) = (site.as_trait(self, ty, quote!(#krate::GameCodec)), Ident::new(item, site.last));
        quote!(#codec::#item)
    }
}
