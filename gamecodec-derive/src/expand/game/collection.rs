//! The games of lists, strings, sets and maps.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use super::{Builder, Known, Site};
use crate::ast::{Attr, Order, Rules, Text};
use crate::expr::mentions;

/// Makes a collection's game from the game of its length.
type WithLen = Box<dyn FnOnce(&TokenStream) -> TokenStream>;

/// A collection's game before its length is given.
struct Parts {
    game: Option<WithLen>,
    layout: TokenStream,
    /// The bound of one element.
    item_bits: TokenStream,
    checks: Vec<TokenStream>,
}

impl Parts {
    /// For a game with the method `with_len`.
    fn new(span: Span, game: Option<TokenStream>, layout: TokenStream, items: Known) -> Self {
        let game = game
            .map(|game| Box::new(move |len: &TokenStream| quote_spanned!(span=> #game.with_len(#len))) as _);
        Self { game, layout, item_bits: items.max_bits, checks: items.checks }
    }
}

impl Builder<'_> {
    /// The game of `collection`, which lies in a field of the type `field`.
    pub(super) fn collection(
        &self,
        rules: &Rules,
        collection: &TokenStream,
        field: &TokenStream,
        span: Span,
    ) -> Known {
        let private = &self.context.private;
        let as_trait =
            |name: TokenStream| Site::from(span).as_trait(self.context, collection, quote!(#private::#name));
        let Parts { game, layout, item_bits, mut checks } =
            match rules.order.as_ref().map(|order| &order.value) {
                _ if rules.key.is_some() || rules.value.is_some() => {
                    self.map(rules, &as_trait(quote!(Entries)), span)
                }
                Some(Order::Set) => {
                    self.set(rules, &as_trait(quote!(Members)), span, quote!(set), quote!(Set))
                }
                Some(Order::Multiset) => {
                    self.set(rules, &as_trait(quote!(Members)), span, quote!(multiset), quote!(Multiset))
                }
                Some(Order::Sorted) => self.sorted(rules, &as_trait(quote!(Ascending)), span),
                None => self.list(rules, &as_trait(quote!(Items)), as_trait(quote!(WithLen<_>)), span),
            };
        let bounds = self.bounds(rules.len.as_ref());
        let len_of = self.in_private(quote!(len_of::<#collection>), span);
        let len = quote!(#len_of(#private::len(#bounds)));
        checks.extend(rules.len.iter().map(|len| self.check(len, &quote!(#private::usize))));

        // The bound of a type that holds itself would be defined by itself.
        let is_recursive = mentions(field, |ident| ident == "Self" || ident == self.context.container.ident);
        let is_bounded = !is_recursive && (rules.len.is_some() || rules.range.is_some());
        let collection_bits = self.in_private(quote!(collection_bits::<#collection>), span);
        let max_bits = if is_bounded {
            quote!(#collection_bits(#layout, #len, #item_bits))
        } else {
            quote!(#private::None)
        };
        Known {
            game: self.with_bounds(game.map(|game| game(&len)), "len_", rules.len.as_ref()),
            max_bits,
            checks,
        }
    }

    fn of_items(&self) -> Self {
        Self { is_item: true, ..*self }
    }

    fn items(&self, rules: &Rules, item: &TokenStream) -> Known {
        match &rules.each {
            Some(each) => self.of_items().rules(&each.value, item),
            None => self.of_items().scalar(rules, item),
        }
    }

    fn list(&self, rules: &Rules, list: &TokenStream, with_len: TokenStream, span: Span) -> Parts {
        let Known { game, max_bits, checks } = self.items(rules, &quote_spanned!(span=> #list::Item));
        let has_letters = rules.text.as_ref().is_some_and(|text| !matches!(text.value, Text::OneOf(_)));
        let spelled = has_letters.then(|| quote!(.spelled()));
        let game = game.map(|items| {
            Box::new(move |len: &TokenStream| quote_spanned!(span=> #with_len::game(#items, #len))) as _
        });
        Parts { game, layout: quote_spanned!(span=> #list::LAYOUT #spelled), item_bits: max_bits, checks }
    }

    fn set(
        &self,
        rules: &Rules,
        members: &TokenStream,
        span: Span,
        function: TokenStream,
        layout: TokenStream,
    ) -> Parts {
        let (private, function) = (&self.context.private, self.in_games(function, span));
        let items = self.items(rules, &quote_spanned!(span=> #members::Item));
        Parts::new(
            span,
            items.game.as_ref().map(|items| quote_spanned!(span=> #function(#items))),
            quote!(#private::Layout::#layout),
            items,
        )
    }

    fn sorted(&self, rules: &Rules, list: &TokenStream, span: Span) -> Parts {
        let (private, sorted) = (&self.context.private, self.in_games(quote!(sorted), span));
        let integer = quote_spanned!(span=> #list::Integer);
        let mut items = self.items(rules, &integer);
        let gaps = match rules.gap_code() {
            Some(code) => self.code(code),
            None => Self::unit_code(self.in_games(quote!(Gamma), span)),
        };
        let game = items
            .game
            .take()
            .zip(gaps.game)
            .map(|(first, gaps)| quote_spanned!(span=> #sorted(#first).with_gaps(#gaps)));
        let (first_bits, range, of_code) =
            (&items.max_bits, self.range(rules.range.as_ref(), &integer), gaps.max_bits);
        items.max_bits = quote!(#private::choice(&[#first_bits, #private::range_max_bits(#range, #of_code)]));
        items.checks.extend(gaps.checks);
        Parts::new(span, game, quote!(#private::Layout::List), items)
    }

    fn map(&self, rules: &Rules, entries: &TokenStream, span: Span) -> Parts {
        let (private, map, plain) =
            (&self.context.private, self.in_games(quote!(map), span), Rules::default());
        let part = |rules: &Option<Attr<Box<Rules>>>, name: TokenStream| {
            self.of_items().rules(
                rules.as_ref().map_or(&plain, |rules| &rules.value),
                &quote_spanned!(span=> #entries::#name),
            )
        };
        let (key, value) = (part(&rules.key, quote!(Key)), part(&rules.value, quote!(Value)));
        let game = key.game.zip(value.game).map(|(key, value)| quote_spanned!(span=> #map(#key, #value)));
        let (key_bits, value_bits) = (key.max_bits, value.max_bits);
        let max_bits = quote!(#private::sum(&[#key_bits, #value_bits]));
        let entries = Known { game: None, max_bits, checks: [key.checks, value.checks].concat() };
        Parts::new(span, game, quote!(#private::Layout::Set), entries)
    }
}
