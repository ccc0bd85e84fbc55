//! The shape of the fields of a struct or a variant.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Fields, site};
use crate::ast::Field;
use crate::constants::Finder;
use crate::expand::{Context, local};
use crate::expr::{Expr, mentions};

impl Context<'_> {
    /// What can be told of an `Operand` or a `Type`, which depends on the traits that it has.
    pub(in crate::expand) fn describe(&self, subject: &TokenStream) -> TokenStream {
        let private = &self.private;
        quote!({
            #[allow(unused_imports)]
            use #private::dependent::{Known as _, Unknown as _};
            (&#private::dependent::#subject).__describe()
        })
    }
}

impl Fields<'_> {
    pub(in crate::expand) fn shape(&self) -> TokenStream {
        let Context { krate, private, .. } = self.context;
        if self.is_empty() {
            return quote!(#krate::Shape::Single);
        }
        let parts = self.encoded().map(|(index, field)| {
            let (name, shape) =
                (self.context.shape_name(&field.name(), field.rename.as_ref()), self.field_shape(index));
            quote!((#name, #shape))
        });
        self.added_shape(quote!(#krate::Shape::Product(#private::parts([#(#parts),*]))))
    }

    fn field_shape(&self, index: usize) -> TokenStream {
        let Context { private, scope, .. } = self.context;
        let (game, constants) = (self.known(index).game, self.constants(index));
        let has_stand_in = game.is_none();
        let basic = self.shape_in(index, game);
        if constants.is_empty() && !has_stand_in {
            return basic;
        }
        let (full, shape) = (self.shape_in(index, self.described(index, true, None).game), local("shape"));
        quote!(if #private::dependent::is_wanted(#scope) {
            let #shape = #full;
            #private::dependent::with_constants(#scope, &[#(#constants),*], #has_stand_in, #shape)
        } else {
            #basic
        })
    }

    /// `game` is the field's, with what earlier fields choose left open.
    fn shape_in(&self, index: usize, game: Option<TokenStream>) -> TokenStream {
        let (Context { krate, private, scope, .. }, Field { ty, rules, .. }) =
            (self.context, &self.all[index]);
        if rules.names.is_empty() {
            let shape = self.context.codec_item(ty, "shape");
            return quote!(#shape(#scope));
        }
        let widest = match game {
            Some(game) => site(&self.all[index]).call(self.context, "shape_of", quote!(#game, #scope)),
            None => quote!(#krate::Shape::Opaque),
        };
        let rule = rules.dependency(&|expr| self.depends(expr, index), &|expr| self.stored_text(expr, index));
        if rule.is_empty() { widest } else { quote!(#private::dependent(#rule, #widest)) }
    }

    /// The values of the constants that a field's shape has only by name, as texts.
    fn constants(&self, index: usize) -> Vec<TokenStream> {
        let (field, generics) = (&self.all[index], self.context.container.generics);
        let finder = Finder {
            is_field: &|name: &Ident| self.is_variable(name, index),
            is_const_parameter: &|name: &Ident| {
                generics.const_params().any(|parameter| parameter.ident == *name)
            },
        };
        let mut constants = Vec::new();
        for (name, expr) in field.rules.dependent_expressions(&|expr| self.depends(expr, index)) {
            constants.extend(finder.constants(expr, name == "range" || name == "len" || name == "step"));
        }
        let is_default_text = field.since.is_some() && self.game_of_default(index).is_none();
        let default = field.written_default().filter(|_| is_default_text);
        // A stand-in has no code to spell a usual value in.
        let usual = field.rules.usually.as_ref().map(|usual| &usual.value);
        let usual = usual.filter(|usual| !self.depends(usual, index) && self.known(index).game.is_none());
        constants.extend(default.into_iter().chain(usual).flat_map(|expr| finder.constants(expr, false)));
        let literal = usual.filter(|usual| !mentions(usual, |_| true));
        constants.extend(literal.map(|usual| usual.canonical_text()).map(|text| quote!(#text)));
        let constants = constants.into_iter().map(|constant| self.resolve(&Expr(constant), index, false));
        constants.map(|constant| self.context.describe(&quote!(Operand(&(#constant))))).collect()
    }
}
