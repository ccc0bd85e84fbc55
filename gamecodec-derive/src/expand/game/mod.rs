//! Turns a field's attributes into the expression of a game from `gamecodec::games`.

mod collection;
mod describe;
mod number;
mod site;
mod text;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

pub(super) use self::site::Site;
use super::{Context, located};
use crate::ast::{Attr, Field, Order, Precision, Rules, site};
use crate::expr::Expr;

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
    /// Whether the game is to be played. One that is only described is not built in a constant, where a bad
    /// attribute would fail a second time.
    pub(super) is_played: bool,
    /// Whether the game is that of a collection's elements, which may hold the type that is being derived.
    pub(super) is_item: bool,
    /// Whether a game that cannot be built without earlier fields is replaced by one that only has a shape.
    pub(super) has_stand_ins: bool,
    /// Set if the game is for a description. It gives the JSON of an expression that names earlier fields.
    pub(super) translate: Option<&'a dyn Fn(&Expr) -> TokenStream>,
}

impl Builder<'_> {
    pub(super) fn field(&self, Field { rules, ty, .. }: &Field<'_>) -> Known {
        let mut known = self.rules(rules, &ty.to_token_stream());
        if let Some(name) = rules.outermost() {
            known.game = known.game.map(|game| self.checked(&game, &ty.to_token_stream(), site(name)));
        }
        known
    }

    /// The game that `rules` name for the type `ty`.
    fn rules(&self, rules: &Rules, ty: &TokenStream) -> Known {
        let mut known = match &rules.wire {
            Some(wire) => self.converted(rules, wire, ty),
            None => self.unwrapped(rules, ty),
        };
        if let Some(usual) = &rules.usually {
            known = self.usually(usual, known, ty);
            known.game = self.with_usual(known.game, &usual.value);
        }
        if let Some(check) = &rules.validate {
            let validated = self.in_games(quote!(validated::<#ty, _, _, _>), check.span());
            known.game = self.with_check(known.game, &check.value);
            let check = (self.resolve)(&check.value);
            known.game =
                known.game.map(|game| check.map_or(game.clone(), |check| quote!(#validated(#game, #check))));
        }
        known
    }

    /// The same without `as`, `usually` and `validate`.
    fn unwrapped(&self, rules: &Rules, ty: &TokenStream) -> Known {
        if let Some(with) = &rules.with {
            return self.with(with, ty);
        }
        let (reach, span) =
            match (&rules.order, rules.names.iter().find(|name| Rules::is_for_collections(name))) {
                (Some(runs @ Attr { value: Order::Runs, .. }), _) => (quote!(Sequences), runs.span()),
                (_, Some(first)) => (quote!(Collections), site(first)),
                _ => return self.scalar(rules, ty),
            };
        self.reach(reach, ty, span, |inner| self.collection(rules, inner, ty, span))
    }

    /// Plays what converts to `wire` inside `ty` as that type.
    fn converted(&self, rules: &Rules, wire: &Attr<syn::Type>, ty: &TokenStream) -> Known {
        let (span, wire) = (wire.span(), wire.value.to_token_stream());
        self.reach(quote!(Conversions<#wire, _>), ty, span, |_| self.unwrapped(rules, &wire))
    }

    /// The game of a type that takes a context.
    fn in_context(&self, given: &Attr<Expr>, ty: &TokenStream) -> Known {
        let (private, span) = (&self.context.private, given.span());
        let contextual = Site::from(span).as_trait(self.context, ty, quote!(#private::Contextual));
        let [some, none] = [quote!(Some), quote!(None)].map(|case| self.in_private(case, span));
        let game = |given: TokenStream| quote_spanned!(span=> #contextual::given(#given));
        let known = (self.resolve)(&given.value).map(|given| game(quote_spanned!(span=> #some(&(#given)))));
        Known {
            game: self.or_stand_in(known, || game(none)),
            max_bits: quote_spanned!(span=> #contextual::MAX_BITS),
            checks: Vec::new(),
        }
    }

    /// Checks `game` against `ty` in one place, so that a mismatch gives one error, at `span`.
    fn checked(&self, game: &TokenStream, ty: &TokenStream, span: Span) -> TokenStream {
        let with = self.in_private(quote!(with), span);
        let same = self.in_private(quote!(Same), span);
        quote_spanned!(span=> #with::<#same<#ty>, _>(#game))
    }

    /// A reference to a game with tables.
    fn shared(&self, game: &TokenStream) -> TokenStream {
        if self.is_played { quote!(const { &#game }) } else { quote!(&#game) }
    }

    /// The path of an item of `games`, so placed that an error about it points at `span`.
    fn in_games(&self, item: TokenStream, span: Span) -> TokenStream {
        let krate = &self.context.krate;
        located(&quote!(#krate::games::#item), span)
    }

    /// The same for an item of `__private`.
    fn in_private(&self, item: TokenStream, span: Span) -> TokenStream {
        let private = &self.context.private;
        located(&quote!(#private::#item), span)
    }

    /// Has the compiler build `game`, unless one of the expressions in it names an earlier field.
    fn constant<'e>(&self, game: TokenStream, parts: impl IntoIterator<Item = &'e Expr>) -> TokenStream {
        let is_unchanged =
            |expr: &Expr| (self.resolve)(expr).is_some_and(|own| own.to_string() == expr.0.to_string());
        if self.is_played && parts.into_iter().all(is_unchanged) { quote!((const { #game })) } else { game }
    }

    fn with(&self, with: &Attr<Expr>, ty: &TokenStream) -> Known {
        let private = &self.context.private;
        if with.name.to_string().starts_with("serde") {
            let name = &with.name;
            let game = self.in_private(quote!(serde_game!(#name, #ty)), with.span());
            return Known { game: Some(game), max_bits: quote!(#private::None), checks: Vec::new() };
        }
        let game = (self.resolve)(&with.value);
        let max_bits = match game.as_ref().map(|game| self.checked(game, ty, with.span())) {
            Some(game) => Site::from(with.span()).call(
                self.context,
                "max_bits_of",
                quote_spanned!(with.span()=> || #game),
            ),
            None => quote!(#private::None),
        };
        let game = self.or_stand_in(game, || {
            let shape = self.context.describe(&quote!(Type::<#ty>(::core::marker::PhantomData)));
            quote!(#private::dependent::StandIn::<#ty>::with(#shape))
        });
        Known { game, max_bits, checks: Vec::new() }
    }

    fn or_stand_in(
        &self,
        game: Option<TokenStream>,
        stand_in: impl FnOnce() -> TokenStream,
    ) -> Option<TokenStream> {
        game.or_else(|| self.has_stand_ins.then(stand_in))
    }

    fn usually(&self, usual: &Attr<Expr>, others: Known, ty: &TokenStream) -> Known {
        let (private, Known { game, max_bits, checks }) = (&self.context.private, others);
        let value = match syn::parse2::<syn::LitStr>(usual.value.0.clone()) {
            Ok(text) => Some(quote!(#text)),
            Err(_) => (self.resolve)(&usual.value).map(|value| quote!(|| -> #ty { #value })),
        };
        let usually = self.in_games(quote!(usually), usual.span());
        Known {
            game: game.map(|game| {
                value.map_or(game.clone(), |value| quote_spanned!(usual.span()=> #usually(#value, #game)))
            }),
            max_bits: quote!(#private::sum(&[#private::Some(1), #max_bits])),
            checks,
        }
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
        let reach = Site::from(span).as_trait(self.context, ty, quote!(#private::#reach));
        let Known { game, max_bits, checks } = inner(&quote_spanned!(span=> #reach::Inner));
        Known {
            game: game.map(|game| quote_spanned!(span=> #reach::reach(#game))),
            max_bits: quote_spanned!(span=> #reach::OUTER_BOUND.over(#max_bits)),
            checks,
        }
    }

    /// The game of the numbers or strings inside `ty`, whatever holds them.
    fn scalar(&self, rules: &Rules, ty: &TokenStream) -> Known {
        let code = rules.scalar_code();
        if let Some(text) = &rules.text {
            self.reach(quote!(Texts), ty, text.span(), |inner| self.text(text, inner))
        } else if let Some(given) = &rules.context {
            self.in_context(given, ty)
        } else if let Some(precision) = &rules.precision {
            let span = precision.span();
            match &precision.value {
                Precision::Step(step) => self
                    .reach(quote!(Steps), ty, span, |number| self.stepped(rules, step, number, span, None)),
                Precision::Decimals(places) => {
                    self.reach(quote!(Floats), ty, span, |float| self.decimals(rules, places, float, span))
                }
            }
        } else if let Some(range) = &rules.range {
            self.reach(quote!(Ranges), ty, range.span(), |number| self.ranged(rules, range, number))
        } else if let Some(code) = code {
            self.reach(quote!(Integers), ty, code.span(), |integer| self.integer(code, integer))
        } else {
            let max_bits = self.context.codec_item(ty, "MAX_BITS");
            // Naming the bound gives a type with no default game the same error here as there.
            let game = Site::of(ty).call(self.context, "plain", max_bits.clone());
            let max_bits = if self.is_item { self.item_max_bits(ty).unwrap_or(max_bits) } else { max_bits };
            Known { game: Some(game), max_bits, checks: Vec::new() }
        }
    }

    /// The bound of an element's default game, never asked of one that owns memory: two types that hold each
    /// other would each define their bound by the other's. A generic type cannot be tested so.
    fn item_max_bits(&self, item: &TokenStream) -> Option<TokenStream> {
        let private = &self.context.private;
        let owns = quote!(#private::Owns<{ #private::needs_drop::<#item>() }>);
        let stand_in = Site::of(item).around(quote!(#private::Bounding<), quote!(#owns, #item), quote!(>));
        (!self.context.is_generic(item)).then(|| self.context.codec_item(&stand_in, "MAX_BITS"))
    }

    /// A check that `constant` can be built.
    fn builds(&self, constant: impl ToTokens) -> TokenStream {
        let private = &self.context.private;
        quote!(#private::check_builds(#constant))
    }
}
