//! The games of integers and floats.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::{Builder, Known};
use crate::ast::{Attr, Code, Precision, Rules};
use crate::expr::{Bounds, Expr, leaves};

impl Builder<'_> {
    /// A code, as a value. Its `max_bits` is a closure that would return it, which is enough for its type.
    pub(super) fn code(&self, code: &Attr<Code>) -> Known {
        let (private, span) = (&self.context.private, code.span());
        let path = |name: &str| self.in_games(Ident::new(name, span).into_token_stream(), span);
        match &code.value {
            Code::Fixed => Self::unit_code(path("Fixed")),
            Code::Unit(name) => Self::unit_code(path(name)),
            Code::Family(parameter) => {
                let (function, value) = (path(&code.name.to_string()), (self.resolve)(parameter));
                let call = value.map(|value| quote_spanned!(span=> #function(#value)));
                Known {
                    checks: call.iter().map(|call| self.builds(call)).collect(),
                    game: call.map(|call| self.constant(call, [parameter])),
                    max_bits: quote!(|| #function(#private::Default::default())),
                }
            }
        }
    }

    pub(super) fn unit_code(path: TokenStream) -> Known {
        Known { max_bits: quote!(|| #path), game: Some(path), checks: Vec::new() }
    }

    fn inlined(&self, game: TokenStream) -> TokenStream {
        let private = &self.context.private;
        quote!(#private::Inlined(#[inline(always)] || #game))
    }

    fn code_or_uniform(&self, code: Option<&Attr<Code>>) -> Known {
        let krate = &self.context.krate;
        code.map_or_else(|| Self::unit_code(quote!(#krate::games::Uniform)), |code| self.code(code))
    }

    pub(super) fn integer(
        &self,
        range: Option<&Attr<Bounds>>,
        code: Option<&Attr<Code>>,
        integer: &TokenStream,
    ) -> Known {
        let private = &self.context.private;
        let Known { game: code, max_bits: of_code, mut checks } = self.code_or_uniform(code);
        let Some(range) = range else {
            return Known {
                game: code,
                max_bits: quote!(#private::max_bits_of::<#integer, _>(#of_code)),
                checks,
            };
        };
        let game = self.range(Some(range), integer);
        checks.push(self.check(range, integer));
        Known {
            max_bits: quote!(#private::range_max_bits(#game, #of_code)),
            game: self.with_bounds(
                code.map(|code| self.inlined(quote!(#game.coded(#code)))),
                "",
                Some(range),
            ),
            checks,
        }
    }

    /// The game of a range of `integer`, or of the whole type.
    pub(super) fn range(&self, range: Option<&Attr<Bounds>>, integer: &TokenStream) -> TokenStream {
        let (private, bounds) = (&self.context.private, self.bounds(range));
        quote!(#private::range::<#integer>(#bounds))
    }

    pub(super) fn float(&self, precision: &Attr<Precision>, rules: &Rules, float: &TokenStream) -> Known {
        let (private, span) = (&self.context.private, precision.span());
        let ends: Vec<&Expr> = rules.range.iter().flat_map(|range| range.value.ends()).collect();
        let wide = |expr: &Expr| (self.resolve)(expr).map(|number| quote!((#number) as #private::f64));
        let range = || {
            let (start, end) = (wide(ends.first()?)?, wide(ends.last()?)?);
            Some(quote!(#start..=#end))
        };
        let (game, kind, amount) = match &precision.value {
            Precision::Step(step) => {
                let stepped = self.in_games(quote!(stepped::<#float>), span);
                let game = range().zip(wide(step)).map(|(range, step)| quote!(#stepped(#range, #step)));
                (game, "stepped", step)
            }
            Precision::Decimals(places) => {
                let decimals = self.in_games(quote!(decimals::<#float>), span);
                let mut game = (self.resolve)(places).map(|places| quote!(#decimals(#places)));
                if rules.range.is_some() {
                    game = game.zip(range()).map(|(game, range)| quote!(#game.within(#range)));
                }
                (game, "decimals", places)
            }
        };
        let call = |function: Ident| {
            let function = self.in_private(quote!(#function), span);
            game.as_ref().map(|game| quote_spanned!(span=> #function(#game)))
        };
        let (width, check) = (call(format_ident!("{kind}_width")), call(format_ident!("check_{kind}")));
        let mut game = game.map(|game| self.constant(game, ends.iter().copied().chain([amount])));
        let Known { game: code, max_bits: mut of_code, mut checks } =
            self.code_or_uniform(rules.code.as_ref());
        if rules.code.is_some() {
            game = game.zip(code).map(|(game, code)| quote!(#game.coded(#code)));
        } else if rules.range.is_none() {
            of_code = quote!(|| #private::ByMagnitude);
        }
        checks.extend(check);
        let width = width.unwrap_or_else(|| quote!(#private::WIDEST_FLOAT));
        let game = game.map(|game| self.inlined(game));
        let game = game.or_else(|| self.described_float(precision, rules));
        let game = self.or_stand_in(game, || quote!(#private::dependent::StandIn::<#float>::float()));
        Known { game, max_bits: quote!(#private::code_max_bits(#width, #of_code)), checks }
    }

    /// A check that `bounds` make a range within `integer`.
    pub(super) fn check(&self, bounds: &Attr<Bounds>, integer: &TokenStream) -> TokenStream {
        let (check, arguments) =
            (self.in_private(quote!(check_bounds), bounds.span()), self.bounds(Some(bounds)));
        quote_spanned!(bounds.span()=> #check::<#integer>(#arguments))
    }

    /// The two `Bound`s of a range, as arguments.
    pub(super) fn bounds(&self, bounds: Option<&Attr<Bounds>>) -> TokenStream {
        let private = &self.context.private;
        let bound = |end: Option<&Expr>, is_included: bool| {
            let Some(tokens) = end.and_then(self.resolve) else {
                return quote!(#private::Bound::Unbounded);
            };
            let kind = if is_included { quote!(Included) } else { quote!(Excluded) };
            let typed = match literal_type(&tokens) {
                Some(ty) => quote!(#private::identity::<#private::#ty>(#tokens)),
                None => tokens,
            };
            quote!(#private::Bound::#kind(#private::number!(#typed)))
        };
        let bounds = bounds.map(|bounds| &bounds.value);
        let start = bound(bounds.and_then(|bounds| bounds.start.as_ref()), true);
        let end = bound(
            bounds.and_then(|bounds| bounds.end.as_ref()),
            bounds.is_some_and(|bounds| bounds.includes_end),
        );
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
