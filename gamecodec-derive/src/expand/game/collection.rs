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
                Some(Order::Sorted) if rules.step().is_some() => {
                    self.sorted(rules, &as_trait(quote!(Items)), span)
                }
                Some(Order::Sorted) => self.sorted(rules, &as_trait(quote!(Ascending)), span),
                Some(Order::Runs) => self.runs(rules, &as_trait(quote!(Items)), span),
                None => self.list(rules, &as_trait(quote!(Items)), as_trait(quote!(WithLen<_>)), span),
            };
        let bounds = self.bounds(rules.len.as_ref());
        let len_of = self.in_private(quote!(len_of::<#collection>), span);
        let len = quote!(#len_of(#private::len(#bounds)));
        checks.extend(rules.len.iter().map(|len| self.check(len, &quote!(#private::usize))));

        // The bound of a type that holds itself would be defined by itself.
        let is_recursive = mentions(field, |ident| ident == "Self" || ident == self.context.container.ident);
        // With neither `len` nor `range`, so might that of two types that hold each other.
        let is_sorted = matches!(rules.order, Some(Attr { value: Order::Sorted, .. }));
        let may_hold_any = !is_sorted && (self.context.is_generic(field) || rules.any(Rules::is_foreign));
        let is_bounded = !is_recursive && (rules.len.is_some() || rules.range.is_some() || !may_hold_any);
        let collection_bits = self.in_private(quote!(collection_bits::<#collection>), span);
        let max_bits = if is_bounded {
            quote!(#collection_bits(#layout, #len, #item_bits))
        } else {
            quote!(#private::None)
        };
        let game = self.with_bounds(game.map(|game| game(&len)), "len_", rules.len.as_ref());
        let game = self
            .or_stand_in(game, || quote!(#private::dependent::StandIn::<#collection>::with(#private::None)));
        Known { game, max_bits, checks }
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

    fn runs(&self, rules: &Rules, list: &TokenStream, span: Span) -> Parts {
        let (private, runs) = (&self.context.private, self.in_private(quote!(runs_game!), span));
        let mut items = self.items(rules, &quote_spanned!(span=> #list::Item));
        let (game, item_bits) =
            (items.game.take().map(|items| quote_spanned!(span=> #runs(#items))), &items.max_bits);
        items.max_bits = quote!(#private::sum(&[#item_bits, #private::Some(1)]));
        Parts::new(span, game, quote_spanned!(span=> #list::LAYOUT), items)
    }

    fn sorted(&self, rules: &Rules, list: &TokenStream, span: Span) -> Parts {
        let (private, sorted) = (&self.context.private, self.in_games(quote!(sorted), span));
        let gaps = match rules.gap_code() {
            Some(code) => self.code(code),
            None => Self::unit_code(self.in_games(quote!(Gamma), span)),
        };
        let of_code = gaps.max_bits;
        let (mut items, gap_bits) = if let Some(step) = rules.step() {
            let item = quote_spanned!(span=> #list::Item);
            let make = self.in_private(quote!(sorted_steps), span);
            let make = quote_spanned!(span=> #make::<#item, _>);
            (
                self.stepped(rules, step, &item, span, Some(make)),
                quote!(#private::steps_bits::<#item, _>(#private::None, #of_code)),
            )
        } else {
            let integer = quote_spanned!(span=> #list::Integer);
            let (mut items, range) =
                (self.items(rules, &integer), self.range(rules.range.as_ref(), &integer));
            items.game = items.game.map(|first| quote_spanned!(span=> #sorted(#first)));
            (items, quote!(#private::range_max_bits(#range, #of_code)))
        };
        let game = items
            .game
            .take()
            .zip(gaps.game)
            .map(|(list, gaps)| quote_spanned!(span=> #list.with_gaps(#gaps)));
        let first_bits = &items.max_bits;
        items.max_bits = quote!(#private::choice(&[#first_bits, #gap_bits]));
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
