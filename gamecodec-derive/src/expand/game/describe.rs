//! Adds what earlier fields choose to the description of a game that leaves it open. For any other use of the game,
//! each function leaves it as it is.

use proc_macro2::TokenStream;
use quote::quote;

use super::Builder;
use crate::ast::{Attr, Precision, Rules};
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

    /// A float that earlier fields choose the game of. Its constants are spelled with every bit.
    pub(super) fn described_float(&self, precision: &Attr<Precision>, rules: &Rules) -> Option<TokenStream> {
        let (krate, private, _) = (&self.context.krate, &self.context.private, self.translate?);
        let amount = match &precision.value {
            Precision::Step(step) => ("step", step),
            Precision::Decimals(places) => ("decimals", places),
        };
        let ends = ["min", "max"].into_iter().zip(rules.range.iter().flat_map(|range| range.value.ends()));
        let calls = ends.chain([amount]).map(|(key, expr)| {
            let json = self.dependent(expr).unwrap_or_else(|| quote!((#expr) as #private::f64));
            quote!(.with(#key, #json))
        });
        let code = rules.code.iter().filter_map(|code| self.code(code).game);
        let code = code.map(|code| quote!(.with_code(#private::describe::code_name(#code), "")));
        self.amended(Some(quote!(#krate::games::Plain)), false, calls.chain(code).collect())
    }
}
