//! Turns a field's attributes into the expression of a game from `gamecodec::games`.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::Context;
use crate::ast::{Attr, Code, Order, Rules};
use crate::expr::{Bounds, Expr, leaves, mentions};

/// A game, and what the compiler can work out about it.
pub(super) struct Known {
    /// `None` if it cannot be built without earlier fields.
    pub(super) game: Option<TokenStream>,
    pub(super) max_bits: TokenStream,
    /// Constant expressions that fail on a bad attribute.
    pub(super) checks: Vec<TokenStream>,
}

pub(super) struct Builder<'a> {
    pub(super) context: &'a Context<'a>,
    /// An expression's tokens, or `None` if it names fields that are not at hand, which leaves a bound open.
    pub(super) resolve: &'a dyn Fn(&Expr) -> Option<TokenStream>,
}

/// The same tokens, so placed that an error about them points at `span`.
fn located(tokens: &TokenStream, span: Span) -> TokenStream {
    let relocate = |mut token: TokenTree| {
        let placed = token.span().located_at(span);
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), located(&group.stream(), span)).into();
        }
        token.set_span(placed);
        token
    };
    tokens.clone().into_iter().map(relocate).collect()
}

impl Builder<'_> {
    /// The game that `rules` name for the type `ty`.
    pub(super) fn rules(&self, rules: &Rules, ty: &TokenStream) -> Known {
        let is_for_collections = |name: &&proc_macro2::Ident| {
            ["len", "set", "multiset", "key", "value"].iter().any(|known| *name == known)
        };
        if let Some(with) = &rules.with {
            self.with(with, ty)
        } else if let Some(first) = rules.names.iter().find(is_for_collections) {
            self.reach(quote!(Collections), ty, first.span(), |inner| {
                self.collection(rules, inner, ty, first.span())
            })
        } else {
            self.scalar(rules, ty)
        }
    }

    fn with(&self, with: &Attr<Expr>, ty: &TokenStream) -> Known {
        let private = &self.context.private;
        let game = (self.resolve)(&with.value).map(|game| quote!(#private::with::<#ty, _>(#game)));
        let max_bits = match &game {
            Some(game) => quote!(#private::max_bits_of::<#ty, _>(|| #game)),
            None => quote!(#private::None),
        };
        Known { game, max_bits, checks: Vec::new() }
    }

    /// Applies `inner` to what the trait `reach` finds inside `ty`.
    fn reach(
        &self,
        reach: TokenStream,
        ty: &TokenStream,
        span: Span,
        inner: impl FnOnce(&TokenStream) -> Known,
    ) -> Known {
        let private = &self.context.private;
        let reach = located(&quote!(<#ty as #private::#reach>), span);
        let Known { game, max_bits, checks } = inner(&quote_spanned!(span=> #reach::Inner));
        Known {
            game: game.map(|game| quote_spanned!(span=> #reach::reach(#game))),
            max_bits: quote_spanned!(span=> #reach::SPREAD.over(#max_bits)),
            checks,
        }
    }

    fn scalar(&self, rules: &Rules, ty: &TokenStream) -> Known {
        let Context { krate, .. } = self.context;
        match rules.range.as_ref().map(Attr::span).or(rules.code.as_ref().map(Attr::span)) {
            Some(span) => self.reach(quote!(Integers), ty, span, |integer| self.integer(rules, integer)),
            None => Known {
                game: Some(quote!(#krate::games::Plain)),
                max_bits: quote!(<#ty as #krate::GameCodec>::MAX_BITS),
                checks: Vec::new(),
            },
        }
    }

    fn integer(&self, rules: &Rules, integer: &TokenStream) -> Known {
        let Context { krate, private, .. } = self.context;
        let code = match rules.code.as_ref().map(|code| &code.value) {
            None => quote!(#krate::games::Uniform),
            Some(Code::Fixed) => quote!(#krate::games::Fixed),
            Some(Code::Gamma) => quote!(#krate::games::Gamma),
        };
        let Some(range) = &rules.range else {
            let max_bits = quote!(#private::max_bits_of::<#integer, _>(|| #code));
            return Known { game: Some(code), max_bits, checks: Vec::new() };
        };
        let bounds = self.bounds(&range.value);
        let game = quote!(#private::range::<#integer>(#bounds));
        Known {
            max_bits: quote!(#private::range_max_bits(#game, || #code)),
            game: Some(quote!(#game.coded(#code))),
            checks: vec![self.check(range, integer)],
        }
    }

    /// The game of `collection`, which lies in a field of the type `field`.
    fn collection(&self, rules: &Rules, collection: &TokenStream, field: &TokenStream, span: Span) -> Known {
        let Context { krate, private, container, .. } = self.context;
        let open = Bounds { start: None, end: None, includes_end: false };
        let bounds = self.bounds(rules.len.as_ref().map_or(&open, |len| &len.value));
        let len = quote!(#private::len(#bounds));
        let as_trait = |name: TokenStream| located(&quote!(<#collection as #private::#name>), span);

        let (game, layout, items) = if rules.key.is_some() || rules.value.is_some() {
            let (entries, plain) = (as_trait(quote!(Entries)), Rules::default());
            let part = |rules: &Option<Attr<Box<Rules>>>, name: TokenStream| {
                self.rules(
                    rules.as_ref().map_or(&plain, |rules| &rules.value),
                    &quote_spanned!(span=> #entries::#name),
                )
            };
            let (key, value) = (part(&rules.key, quote!(Key)), part(&rules.value, quote!(Value)));
            let game = key
                .game
                .zip(value.game)
                .map(|(key, value)| quote!(#krate::games::map(#key, #value).with_len(#len)));
            let (key_bits, value_bits) = (key.max_bits, value.max_bits);
            let max_bits = quote!(#private::sum(&[#key_bits, #value_bits]));
            (
                game,
                quote!(#private::Layout::Set),
                Known { game: None, max_bits, checks: [key.checks, value.checks].concat() },
            )
        } else if let Some(order) = &rules.order {
            let members = as_trait(quote!(Members));
            let items = self.scalar(rules, &quote_spanned!(span=> #members::Item));
            let (function, layout) = match order.value {
                Order::Set => (quote!(set), quote!(Set)),
                Order::Multiset => (quote!(multiset), quote!(Multiset)),
            };
            let game =
                items.game.as_ref().map(|items| quote!(#krate::games::#function(#items).with_len(#len)));
            (game, quote!(#private::Layout::#layout), items)
        } else {
            let (list, with_len) = (as_trait(quote!(Items)), as_trait(quote!(WithLen<_>)));
            let items = self.scalar(rules, &quote_spanned!(span=> #list::Item));
            let game = items.game.as_ref().map(|items| quote_spanned!(span=> #with_len::game(#items, #len)));
            (game, quote_spanned!(span=> #list::LAYOUT), items)
        };

        // The bound of a type that holds itself would be defined by itself.
        let is_recursive = mentions(field, |ident| ident == "Self" || ident == container.ident);
        let Known { max_bits: item_bits, mut checks, .. } = items;
        let is_bounded = !is_recursive && (rules.len.is_some() || rules.range.is_some());
        checks.extend(rules.len.iter().map(|len| self.check(len, &quote!(#private::usize))));
        let max_bits =
            if is_bounded { quote!(#layout.max_bits(#len, #item_bits)) } else { quote!(#private::None) };
        Known { game, max_bits, checks }
    }

    fn check(&self, bounds: &Attr<Bounds>, integer: &TokenStream) -> TokenStream {
        let (private, arguments) =
            (located(&self.context.private, bounds.span()), self.bounds(&bounds.value));
        quote_spanned!(bounds.span()=> #private::check_bounds::<#integer>(#arguments))
    }

    /// The two `Bound`s of a range, as arguments.
    fn bounds(&self, bounds: &Bounds) -> TokenStream {
        let private = &self.context.private;
        let bound = |end: &Option<Expr>, is_included: bool| {
            let Some(tokens) = end.as_ref().and_then(self.resolve) else {
                return quote!(#private::Bound::Unbounded);
            };
            let kind = if is_included { quote!(Included) } else { quote!(Excluded) };
            let typed = match literal_type(&tokens) {
                Some(ty) => quote!(#private::identity::<#private::#ty>(#tokens)),
                None => tokens,
            };
            quote!(#private::Bound::#kind(#private::number!(#typed)))
        };
        let (start, end) = (bound(&bounds.start, true), bound(&bounds.end, bounds.includes_end));
        quote!(#start, #end)
    }
}

/// The type for an expression of bare literals, which would otherwise be an `i32`.
fn literal_type(tokens: &TokenStream) -> Option<TokenStream> {
    let (mut is_huge, mut has_minus) = (false, false);
    for leaf in leaves(tokens.clone()) {
        match leaf {
            TokenTree::Punct(punct) => has_minus |= punct.as_char() == '-',
            other => {
                let integer = syn::parse2::<syn::LitInt>(other.into())
                    .ok()
                    .filter(|integer| integer.suffix().is_empty())?;
                is_huge |= integer.base10_parse::<i128>().is_err();
            }
        }
    }
    Some(if is_huge && !has_minus { quote!(u128) } else { quote!(i128) })
}
