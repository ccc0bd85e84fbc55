//! Adds what earlier fields choose to the description of a game that leaves it open. For any other use of the game,
//! each function leaves it as it is.

use proc_macro2::TokenStream;
use quote::quote;

use super::Builder;
use crate::ast::{Attr, Rules};
use crate::expand::local;
use crate::expr::{Bounds, Expr};

impl Builder<'_> {
    /// The JSON of `expr`, if it names earlier fields.
    fn dependent(&self, expr: &Expr) -> Option<TokenStream> {
        self.translate.filter(|_| (self.resolve)(expr).is_none()).map(|translate| translate(expr))
    }

    /// `calls` are methods of a `TypeJson`.
    fn amended(
        &self,
        game: Option<TokenStream>,
        is_ordinal: bool,
        calls: TokenStream,
    ) -> Option<TokenStream> {
        let (private, json) = (&self.context.private, local("json"));
        game.map(|game| match calls.is_empty() {
            true => game,
            false => {
                quote!(#private::describe::amended(#game, #is_ordinal, |#json| #private::Ok(#json #calls)))
            }
        })
    }

    pub(super) fn with_bounds(
        &self,
        game: Option<TokenStream>,
        prefix: &str,
        bounds: Option<&Attr<Bounds>>,
    ) -> Option<TokenStream> {
        let ends = bounds.into_iter().flat_map(|Attr { value, .. }| {
            [("from", &value.start), (if value.includes_end { "to" } else { "below" }, &value.end)]
        });
        let calls = ends.filter_map(|(key, end)| {
            let (key, json) = (format!("{prefix}{key}"), self.dependent(end.as_ref()?)?);
            Some(quote!(.with(#key, #json)))
        });
        self.amended(game, true, calls.collect())
    }

    pub(super) fn with_usual(&self, game: Option<TokenStream>, usual: &Expr) -> Option<TokenStream> {
        self.amended(
            game,
            false,
            self.dependent(usual).map(|json| quote!(.with("usually", #json))).unwrap_or_default(),
        )
    }

    pub(super) fn with_check(&self, game: Option<TokenStream>, check: &Expr) -> Option<TokenStream> {
        self.amended(
            game,
            false,
            self.dependent(check).map(|_| quote!(.with("validated", true))).unwrap_or_default(),
        )
    }

    /// A number whose steps earlier fields choose. `code` is that of its count of steps.
    pub(super) fn described_steps(
        &self,
        rules: &Rules,
        step: &Expr,
        number: &TokenStream,
        code: &TokenStream,
    ) -> Option<TokenStream> {
        let (krate, private, json, _) =
            (&self.context.krate, &self.context.private, local("json"), self.translate?);
        let range = rules.range.as_ref().map(|range| &range.value);
        let ends = [
            range.and_then(|range| range.start.as_ref()),
            range.and_then(|range| range.end.as_ref()),
            Some(step),
        ];
        let parameters = ends.map(|expr| match expr.map(|expr| (self.amount(expr), expr)) {
            None => quote!(#private::None),
            Some((Some(amount), _)) => {
                quote!(#private::Some(#private::describe::Parameter::Constant(#amount)))
            }
            Some((None, expr)) => {
                let json = self.dependent(expr);
                quote!(#private::Some(#private::describe::Parameter::Expression(#json)))
            }
        });
        let (includes_end, clamps) = (range.is_some_and(|range| range.includes_end), rules.clamp.is_some());
        Some(quote!(#private::describe::amended(#krate::games::Plain, false, |#json| {
            let #json = #private::describe::stepped::<#number>(#json, [#(#parameters),*], #includes_end)?;
            #private::Ok(#json.with_code(#private::describe::code_name(#code), "uniform").with_if(#clamps, "clamp", true))
        })))
    }

    /// A float whose decimals earlier fields choose. Its constants are spelled with every bit.
    pub(super) fn described_decimals(&self, rules: &Rules, places: &Expr) -> Option<TokenStream> {
        let (krate, private, _) = (&self.context.krate, &self.context.private, self.translate?);
        let ends = ["min", "max"].into_iter().zip(rules.range.iter().flat_map(|range| range.value.ends()));
        let calls = ends.chain([("decimals", places)]).map(|(key, expr)| {
            let json = (self.resolve)(expr)
                .map(|own| quote!((#own) as #private::f64))
                .or_else(|| self.dependent(expr));
            quote!(.with(#key, #json))
        });
        let code = rules.code.iter().filter_map(|code| self.code(code).game);
        let code = code.map(|code| quote!(.with_code(#private::describe::code_name(#code), "")));
        let clamp = rules.clamp.iter().map(|_| quote!(.with("clamp", true)));
        self.amended(Some(quote!(#krate::games::Plain)), false, calls.chain(code).chain(clamp).collect())
    }
}
