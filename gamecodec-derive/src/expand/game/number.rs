//! The games of numbers and times.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::{Builder, Known};
use crate::ast::{Attr, Code, Rules};
use crate::expand::bounds::has_call;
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

    fn clamps(&self, rules: &Rules) -> bool {
        rules.clamp.is_some() && self.context.clamps
    }

    fn inlined(&self, game: TokenStream) -> TokenStream {
        let private = &self.context.private;
        quote!(#private::Inlined(#[inline(always)] || #game))
    }

    fn code_or_uniform(&self, code: Option<&Attr<Code>>) -> Known {
        let krate = &self.context.krate;
        code.map_or_else(|| Self::unit_code(quote!(#krate::games::Uniform)), |code| self.code(code))
    }

    pub(super) fn integer(&self, code: &Attr<Code>, integer: &TokenStream) -> Known {
        let (private, Known { game, max_bits: of_code, checks }) = (&self.context.private, self.code(code));
        Known { game, max_bits: quote!(#private::max_bits_of::<#integer, _>(#of_code)), checks }
    }

    /// The game of an integer or a time with a `range` and no `step`.
    pub(super) fn ranged(&self, rules: &Rules, range: &Attr<Bounds>, number: &TokenStream) -> Known {
        let (private, span, clamps) = (&self.context.private, range.span(), self.clamps(rules));
        let Known { game: code, max_bits: of_code, mut checks } = self.code_or_uniform(rules.scalar_code());
        let (bounds, check) = (self.bounds_as(Some(range), true), self.in_private(quote!(check_range), span));
        let plan = quote!(#private::plan_range::<#number>(#bounds));
        checks.push(quote_spanned!(span=> #check::<#number>(#bounds)));
        let max_bits = quote!(#private::range_bits(#plan, #of_code));
        let plan = self.constant(plan, range.value.ends());
        let game = code
            .map(|code| self.inlined(quote!(<#number as #private::WithRange>::game(#plan, #clamps, #code))));
        Known { game: self.with_bounds(game, "", Some(range)), max_bits, checks }
    }

    /// The game of a number or a time with a `step`. `make` is a function to make it, if not the type's own.
    pub(super) fn stepped(
        &self,
        rules: &Rules,
        step: &Expr,
        number: &TokenStream,
        span: Span,
        make: Option<TokenStream>,
    ) -> Known {
        let (private, clamps) = (&self.context.private, self.clamps(rules));
        let range = rules.range.as_ref().map(|range| &range.value);
        let Known { game: code, max_bits: of_code, mut checks } = match rules.scalar_code() {
            None if range.is_none_or(|range| range.end.is_none()) => {
                Self::unit_code(self.in_games(quote!(Delta), span))
            }
            code => self.code_or_uniform(code),
        };
        let parts = || range.into_iter().flat_map(Bounds::ends).chain([step]);
        let is_known = parts().all(|part| (self.resolve)(part).is_some());
        let arguments = self.amount(step).filter(|_| is_known).map(|step| {
            let bounds = self.bounds_as(rules.range.as_ref(), true);
            quote!(#bounds, #step)
        });
        let (check, arguments_of_check) = match &arguments {
            Some(arguments) => (quote!(check_steps), arguments.clone()),
            None => {
                let is_closed = range.is_some_and(|range| range.ends().count() == 2 && range.includes_end);
                let has_range = range.is_some();
                (quote!(check_step_form), quote!(#has_range, #is_closed))
            }
        };
        let check = self.in_private(check, span);
        checks.push(quote_spanned!(span=> #check::<#number>(#arguments_of_check)));
        let plan = arguments.map(|arguments| quote!(#private::plan_steps::<#number>(#arguments)));
        let known =
            plan.as_ref().map_or_else(|| quote!(#private::None), |plan| quote!(#private::Some(#plan)));
        let game =
            plan.map(|plan| self.constant(plan, parts())).zip(code.as_ref()).map(
                |(plan, code)| match &make {
                    Some(make) => quote_spanned!(span=> #make(#plan, #clamps, #code)),
                    None => {
                        self.inlined(quote!(<#number as #private::WithStep>::game(#plan, #clamps, #code)))
                    }
                },
            );
        let game = if make.is_some() {
            game
        } else {
            self.or_float_stand_in(
                game.or_else(|| self.described_steps(rules, step, number, code.as_ref()?)),
                number,
            )
        };
        Known { game, max_bits: quote!(#private::steps_bits::<#number, _>(#known, #of_code)), checks }
    }

    /// A bound or a step, unless it names fields that are not at hand.
    pub(super) fn amount(&self, expr: &Expr) -> Option<TokenStream> {
        let private = &self.context.private;
        (self.resolve)(expr)
            .map(|tokens| typed(tokens, private))
            .map(|tokens| quote!(#private::amount!(#tokens)))
    }

    fn or_float_stand_in(&self, game: Option<TokenStream>, number: &TokenStream) -> Option<TokenStream> {
        let private = &self.context.private;
        self.or_stand_in(game, || quote!(#private::dependent::StandIn::<#number>::float()))
    }

    /// The game of a range of `integer`, or of the whole type.
    pub(super) fn range(&self, range: Option<&Attr<Bounds>>, integer: &TokenStream) -> TokenStream {
        let (private, bounds) = (&self.context.private, self.bounds(range));
        quote!(#private::range::<#integer>(#bounds))
    }

    pub(super) fn decimals(&self, rules: &Rules, places: &Expr, float: &TokenStream, span: Span) -> Known {
        let private = &self.context.private;
        let ends: Vec<&Expr> = rules.range.iter().flat_map(|range| range.value.ends()).collect();
        let wide = |expr: &Expr| (self.resolve)(expr).map(|number| quote!((#number) as #private::f64));
        let decimals = self.in_games(quote!(decimals::<#float>), span);
        let mut game = (self.resolve)(places).map(|places| quote!(#decimals(#places)));
        if let [start, end] = ends[..] {
            let clamped = self.clamps(rules).then(|| quote!(.clamped()));
            let range = wide(start).zip(wide(end));
            game = game.zip(range).map(|(game, (start, end))| quote!(#game.within(#start..=#end) #clamped));
        }
        let call = |function: TokenStream| {
            let function = self.in_private(function, span);
            game.as_ref().map(|game| quote_spanned!(span=> #function(#game)))
        };
        let (width, check) = (call(quote!(decimals_width)), call(quote!(check_decimals)));
        let mut game = game.map(|game| self.constant(game, ends.iter().copied().chain([places])));
        let Known { game: code, max_bits: mut of_code, mut checks } =
            self.code_or_uniform(rules.code.as_ref());
        if rules.code.is_some() {
            game = game.zip(code).map(|(game, code)| quote!(#game.coded(#code)));
        } else if rules.range.is_none() {
            of_code = quote!(|| #private::ByMagnitude);
        }
        checks.extend(check);
        let width = width.unwrap_or_else(|| quote!(#private::WIDEST_FLOAT));
        let game = game.map(|game| self.inlined(game)).or_else(|| self.described_decimals(rules, places));
        let game = self.or_float_stand_in(game, float);
        Known { game, max_bits: quote!(#private::code_max_bits(#width, #of_code)), checks }
    }

    /// A check that `bounds` make a range within `integer`.
    pub(super) fn check(&self, bounds: &Attr<Bounds>, integer: &TokenStream) -> TokenStream {
        let (check, arguments) =
            (self.in_private(quote!(check_bounds), bounds.span()), self.bounds(Some(bounds)));
        quote_spanned!(bounds.span()=> #check::<#integer>(#arguments))
    }

    /// The two `Bound`s of a range of integers, as arguments.
    pub(super) fn bounds(&self, bounds: Option<&Attr<Bounds>>) -> TokenStream {
        self.bounds_as(bounds, false)
    }

    /// The same, with each an `Amount` if `are_amounts`.
    fn bounds_as(&self, bounds: Option<&Attr<Bounds>>, are_amounts: bool) -> TokenStream {
        let private = &self.context.private;
        let (ty, convert) = match are_amounts {
            true => (quote!(#private::Amount), quote!(#private::amount)),
            false => (quote!(#private::Number), quote!(#private::number)),
        };
        let bound = |end: Option<&Expr>, is_included: bool| {
            let Some(tokens) = end.and_then(self.resolve) else {
                return quote!(#private::Bound::Unbounded);
            };
            let kind = if is_included { quote!(Included) } else { quote!(Excluded) };
            let is_constant = || end.is_some_and(|end| end.0.to_string() == tokens.to_string());
            if has_call(&tokens) && is_constant() && !self.context.is_generic(&tokens) {
                let constant = self.context.container.called_bounds.name(&ty, &convert, &tokens);
                return quote!(#private::Bound::#kind(#constant));
            }
            let typed = typed(tokens, private);
            quote!(#private::Bound::#kind(#convert!(#typed)))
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

fn typed(tokens: TokenStream, private: &TokenStream) -> TokenStream {
    literal_type(&tokens)
        .map_or_else(|| tokens.clone(), |ty| quote!(#private::identity::<#private::#ty>(#tokens)))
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
