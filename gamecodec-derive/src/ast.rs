//! A type and its attributes, as the later stages need them.

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::{Generics, Member, Path, Type, WherePredicate};

use crate::expr::{Bounds, Expr};

/// What an attribute says, and where its name is.
pub(crate) struct Attr<T = ()> {
    pub(crate) name: Ident,
    pub(crate) value: T,
}

impl<T> Attr<T> {
    pub(crate) fn span(&self) -> Span {
        self.name.span()
    }
}

pub(crate) struct Container<'a> {
    pub(crate) ident: &'a Ident,
    pub(crate) generics: &'a Generics,
    pub(crate) is_packed: bool,
    pub(crate) krate: Option<Attr<Path>>,
    pub(crate) bound: Option<Attr<Vec<WherePredicate>>>,
    pub(crate) data: Data<'a>,
}

impl Container<'_> {
    /// The fields of the struct, or of each variant.
    pub(crate) fn field_lists(&self) -> Vec<&[Field<'_>]> {
        match &self.data {
            Data::Struct(fields) => vec![fields],
            Data::Enum(variants) => variants.iter().map(|variant| variant.fields.as_slice()).collect(),
        }
    }
}

pub(crate) enum Data<'a> {
    Struct(Vec<Field<'a>>),
    Enum(Vec<Variant<'a>>),
}

pub(crate) struct Variant<'a> {
    pub(crate) ident: &'a Ident,
    pub(crate) fields: Vec<Field<'a>>,
}

pub(crate) struct Field<'a> {
    pub(crate) member: Member,
    pub(crate) ty: &'a Type,
    pub(crate) skip: Option<Attr>,
    pub(crate) default: Option<Attr<Option<Expr>>>,
    pub(crate) bound: Option<Attr<Vec<WherePredicate>>>,
    pub(crate) rules: Rules,
}

impl Field<'_> {
    /// Its name in paths and shapes.
    pub(crate) fn name(&self) -> String {
        match &self.member {
            Member::Named(ident) => ident.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    /// Its name in the attributes of later fields: `_0` for the first of a tuple.
    pub(crate) fn variable(&self) -> String {
        if matches!(self.member, Member::Named(_)) { self.name() } else { format!("_{}", self.name()) }
    }
}

/// The attributes that choose the game of a field, or of a map's keys or values.
#[derive(Default)]
pub(crate) struct Rules {
    pub(crate) range: Option<Attr<Bounds>>,
    pub(crate) code: Option<Attr<Code>>,
    pub(crate) len: Option<Attr<Bounds>>,
    pub(crate) order: Option<Attr<Order>>,
    pub(crate) key: Option<Attr<Box<Rules>>>,
    pub(crate) value: Option<Attr<Box<Rules>>>,
    pub(crate) with: Option<Attr<Expr>>,
    /// The names of all that are set, as they were written.
    pub(crate) names: Vec<Ident>,
}

impl Rules {
    /// Every expression in them, with the name of its attribute.
    pub(crate) fn expressions(&self) -> Vec<(&Ident, &Expr)> {
        let bounds = self.range.iter().chain(&self.len);
        let inner = self.key.iter().chain(&self.value);
        (bounds.flat_map(|bounds| bounds.value.ends().map(|end| (&bounds.name, end))))
            .chain(self.with.iter().map(|with| (&with.name, &with.value)))
            .chain(inner.flat_map(|inner| inner.value.expressions()))
            .collect()
    }

    /// The parts of them that `depends` on earlier fields, as text for a shape. Empty if there are none.
    pub(crate) fn dependency(&self, depends: &dyn Fn(&Expr) -> bool) -> String {
        let text = |expr: Option<&Expr>| {
            expr.filter(|expr| depends(expr)).map(Expr::canonical_text).unwrap_or_default()
        };
        let mut parts = Vec::new();
        for Attr { name, value } in
            self.range.iter().chain(&self.len).filter(|attr| attr.value.ends().any(depends))
        {
            let end = text(value.end.as_ref());
            let dots = if value.includes_end && !end.is_empty() { "..=" } else { ".." };
            parts.push(format!("{name} = {}{dots}{end}", text(value.start.as_ref())));
        }
        parts
            .extend(self.with.iter().filter(|with| depends(&with.value)).map(|with| text(Some(&with.value))));
        for Attr { name, value } in self.key.iter().chain(&self.value) {
            let inner = value.dependency(depends);
            parts.extend((!inner.is_empty()).then(|| format!("{name}({inner})")));
        }
        parts.join(", ")
    }
}

/// How an integer is spelled.
pub(crate) enum Code {
    Fixed,
    Gamma,
}

/// What is known of the order of a list.
pub(crate) enum Order {
    Set,
    Multiset,
}
