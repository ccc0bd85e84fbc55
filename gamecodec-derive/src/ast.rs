//! A type and its attributes, as the later stages need them.

use proc_macro2::{Ident, Span};
use syn::ext::IdentExt;
use syn::{Generics, Member, Path, Type, WherePredicate};

use crate::additions::Key;
use crate::expr::{Bounds, Expr};

/// What an attribute says, and where its name is.
pub(crate) struct Attr<T = ()> {
    pub(crate) name: Ident,
    pub(crate) value: T,
}

impl<T> Attr<T> {
    pub(crate) fn span(&self) -> Span {
        site(&self.name)
    }
}

/// The name of an attribute, if it is set.
pub(crate) fn name<T>(attr: &Option<Attr<T>>) -> Option<&Ident> {
    attr.as_ref().map(|attr| &attr.name)
}

/// The span of the code that is written for an attribute.
pub(crate) fn site(name: &Ident) -> Span {
    Span::call_site().located_at(name.span())
}

pub(crate) struct Container<'a> {
    /// It has the order of the fields and the discriminants.
    #[cfg(feature = "key")]
    pub(crate) source: &'a syn::DeriveInput,
    pub(crate) ident: &'a Ident,
    pub(crate) generics: &'a Generics,
    pub(crate) is_packed: bool,
    pub(crate) is_non_exhaustive: bool,
    /// The lints that the type or a part of it allows, and that the output would otherwise set off again.
    pub(crate) allowed: Vec<Path>,
    /// As [`Variant::style`], for a struct.
    pub(crate) style: &'static str,
    pub(crate) krate: Option<Attr<Path>>,
    pub(crate) bound: Option<Attr<Vec<WherePredicate>>>,
    /// `from` or `try_from`.
    pub(crate) from: Option<Attr<Type>>,
    pub(crate) into: Option<Attr<Type>>,
    pub(crate) remote: Option<Attr<Path>>,
    pub(crate) validate: Option<Attr<Expr>>,
    pub(crate) extensible: Option<Attr>,
    pub(crate) transparent: Option<Attr>,
    pub(crate) context: Option<Attr<Type>>,
    /// Filled in as the output is written.
    pub(crate) called_bounds: crate::expand::bounds::CalledBounds,
    /// Fields and variants are in the order in which they are played.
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
    /// What a description calls the way that its fields are written.
    pub(crate) style: &'static str,
    pub(crate) weight: Option<Attr<Expr>>,
    pub(crate) rename: Option<Attr<String>>,
    pub(crate) since: Option<Attr<u32>>,
    pub(crate) tag: Option<Attr<u32>>,
    pub(crate) key: Key,
    pub(crate) other: Option<Attr>,
    pub(crate) extensible: Option<Attr>,
    pub(crate) fields: Vec<Field<'a>>,
}

pub(crate) struct Field<'a> {
    pub(crate) member: Member,
    pub(crate) ty: &'a Type,
    pub(crate) skip: Option<Attr>,
    pub(crate) rename: Option<Attr<String>>,
    pub(crate) since: Option<Attr<u32>>,
    pub(crate) default: Option<Attr<Option<Expr>>>,
    pub(crate) bound: Option<Attr<Vec<WherePredicate>>>,
    pub(crate) rules: Rules,
}

impl Field<'_> {
    /// The expressions that the encoder works out: those of the rules, and an addition's default.
    pub(crate) fn encoder_expressions(&self) -> impl Iterator<Item = &Expr> {
        let default =
            self.since.as_ref().and(self.default.as_ref()).and_then(|default| default.value.as_ref());
        self.rules.expressions().into_iter().map(|(_, expr)| expr).chain(default)
    }

    /// Its name in paths and shapes.
    pub(crate) fn name(&self) -> String {
        match &self.member {
            Member::Named(ident) => ident.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        }
    }

    /// Whether it holds nothing, and so takes no bits.
    pub(crate) fn is_marker(&self) -> bool {
        let last = if let Type::Path(path) = self.ty { path.path.segments.last() } else { None };
        last.is_some_and(|last| last.ident == "PhantomData")
    }

    /// Whether a struct with `transparent` could stand for it.
    pub(crate) fn is_content(&self) -> bool {
        self.skip.is_none() && !self.is_marker()
    }

    /// The expression after `default =`.
    pub(crate) fn written_default(&self) -> Option<&Expr> {
        self.default.as_ref()?.value.as_ref()
    }

    /// Its name in the attributes of later fields: `_0` for the first of a tuple.
    pub(crate) fn variable(&self) -> String {
        if matches!(self.member, Member::Named(_)) { self.name() } else { format!("_{}", self.name()) }
    }
}

/// The attributes that choose the game of a field, or of its elements, keys or values.
#[derive(Default)]
pub(crate) struct Rules {
    pub(crate) range: Option<Attr<Bounds>>,
    pub(crate) code: Option<Attr<Code>>,
    pub(crate) precision: Option<Attr<Precision>>,
    pub(crate) clamp: Option<Attr>,
    pub(crate) context: Option<Attr<Expr>>,
    /// `as`. The others but `usually` and `validate` are then for this type.
    pub(crate) wire: Option<Attr<Type>>,
    pub(crate) text: Option<Attr<Text>>,
    pub(crate) len: Option<Attr<Bounds>>,
    pub(crate) order: Option<Attr<Order>>,
    pub(crate) each: Option<Attr<Box<Rules>>>,
    pub(crate) key: Option<Attr<Box<Rules>>>,
    pub(crate) value: Option<Attr<Box<Rules>>>,
    pub(crate) with: Option<Attr<Expr>>,
    pub(crate) usually: Option<Attr<Expr>>,
    pub(crate) validate: Option<Attr<Expr>>,
    /// The names of all that are set, as they were written.
    pub(crate) names: Vec<Ident>,
}

impl Rules {
    /// Whether the attribute applies to the outermost collection, and not to the scalars in it.
    pub(crate) fn is_for_collections(name: &Ident) -> bool {
        ["len", "set", "multiset", "sorted", "runs", "each", "key", "value"].iter().any(|known| name == known)
    }

    /// Whether the attribute goes around any other game.
    pub(crate) fn is_for_any_game(name: &Ident) -> bool {
        name == "usually" || name == "validate" || name == "as"
    }

    /// The attribute that names the field's game as a whole.
    pub(crate) fn outermost(&self) -> Option<&Ident> {
        let wrappers = self.with.iter().chain(&self.usually).map(|attr| &attr.name);
        let collections = self.names.iter().filter(|name| Self::is_for_collections(name));
        let scalars =
            self.text.iter().map(|text| &text.name).chain(self.precision.iter().map(|each| &each.name));
        wrappers
            .chain(collections)
            .chain(scalars)
            .chain(self.range.iter().map(|range| &range.name))
            .chain(&self.names)
            .next()
    }

    /// Those inside `each(…)`, `key(…)` and `value(…)`.
    pub(crate) fn inner(&self) -> impl Iterator<Item = &Attr<Box<Self>>> {
        self.each.iter().chain(&self.key).chain(&self.value)
    }

    /// In a sorted list, a code is that of the gaps.
    pub(crate) fn gap_code(&self) -> Option<&Attr<Code>> {
        let is_sorted = matches!(self.order, Some(Attr { value: Order::Sorted, .. }));
        self.code.as_ref().filter(|code| is_sorted && !matches!(code.value, Code::Fixed))
    }

    pub(crate) fn scalar_code(&self) -> Option<&Attr<Code>> {
        self.code.as_ref().filter(|_| self.gap_code().is_none())
    }

    pub(crate) fn step(&self) -> Option<&Expr> {
        if let Some(Attr { value: Precision::Step(step), .. }) = &self.precision { Some(step) } else { None }
    }

    /// Whether `holds` for them, or for any inside them.
    pub(crate) fn any(&self, holds: fn(&Self) -> bool) -> bool {
        holds(self) || self.inner().any(|inner| inner.value.any(holds))
    }

    /// Whether they name a game that the derive knows nothing of.
    pub(crate) fn is_foreign(&self) -> bool {
        self.with.is_some() || self.wire.is_some() || self.context.is_some()
    }

    /// The expressions that the compiler must be able to work out.
    pub(crate) fn constants(&self) -> impl Iterator<Item = (&Ident, &Expr)> {
        let parameter = self.code.iter().filter_map(|code| match &code.value {
            Code::Family(parameter) => Some((&code.name, parameter)),
            _ => None,
        });
        parameter.chain(self.text.iter().filter_map(|text| match &text.value {
            Text::Alphabet(listed) | Text::OneOf(listed) => Some((&text.name, listed)),
            Text::Ascii => None,
        }))
    }

    /// The expressions other than bounds that may name earlier fields.
    fn arguments(&self) -> impl Iterator<Item = (&Ident, &Expr)> {
        let precision = self.precision.iter().map(|Attr { name, value }| match value {
            Precision::Step(amount) | Precision::Decimals(amount) => (name, amount),
        });
        let others = self.with.iter().chain(&self.context).chain(&self.usually);
        precision.chain(others.map(|attr| (&attr.name, &attr.value)))
    }

    /// Every expression in them, with the name of its attribute.
    pub(crate) fn expressions(&self) -> Vec<(&Ident, &Expr)> {
        let bounds = self.range.iter().chain(&self.len);
        (bounds.flat_map(|bounds| bounds.value.ends().map(|end| (&bounds.name, end))))
            .chain(self.arguments())
            .chain(self.validate.iter().map(|check| (&check.name, &check.value)))
            .chain(self.inner().flat_map(|inner| inner.value.expressions()))
            .collect()
    }

    /// A float's game has no shape with a bound left open, so the text of its rule must hold all of it.
    fn is_all_text(&self, depends: &dyn Fn(&Expr) -> bool) -> bool {
        let ends = self.range.iter().flat_map(|range| range.value.ends());
        self.precision.is_some() && ends.chain(self.arguments().map(|(_, expr)| expr)).any(depends)
    }

    /// The expressions that [`dependency`](Self::dependency) gives as text, in its order, with their attributes.
    pub(crate) fn dependent_expressions(&self, depends: &dyn Fn(&Expr) -> bool) -> Vec<(&Ident, &Expr)> {
        let (is_all_text, bounds) = (self.is_all_text(depends), self.range.iter().chain(&self.len));
        (bounds.flat_map(|bounds| bounds.value.ends().map(|end| (&bounds.name, end))))
            .chain(self.arguments())
            .chain(self.constants())
            .filter(|(_, expr)| is_all_text || depends(expr))
            .chain(self.inner().flat_map(|inner| inner.value.dependent_expressions(depends)))
            .collect()
    }

    /// The parts of them that `depends` on earlier fields, as `spell` gives them for a shape. Empty if there are none.
    pub(crate) fn dependency(
        &self,
        depends: &dyn Fn(&Expr) -> bool,
        spell: &dyn Fn(&Expr) -> String,
    ) -> String {
        let is_all_text = self.is_all_text(depends);
        let is_text = |expr: &Expr| is_all_text || depends(expr);
        let text = |expr: Option<&Expr>| expr.filter(|expr| is_text(expr)).map(spell).unwrap_or_default();
        let mut parts = Vec::new();
        for Attr { name, value } in
            self.range.iter().chain(&self.len).filter(|attr| attr.value.ends().any(is_text))
        {
            let end = text(value.end.as_ref());
            let dots = if value.includes_end && !end.is_empty() { "..=" } else { ".." };
            parts.push(format!("{name} = {}{dots}{end}", text(value.start.as_ref())));
        }
        for (name, expr) in self.arguments().chain(self.constants()).filter(|(_, expr)| is_text(expr)) {
            parts.push(format!("{name} = {}", spell(expr)));
        }
        parts.extend(self.code.iter().filter(|_| is_all_text).map(|code| code.name.to_string()));
        for Attr { name, value } in self.inner() {
            let inner = value.dependency(depends, spell);
            parts.extend((!inner.is_empty()).then(|| format!("{name}({inner})")));
        }
        parts.join(", ")
    }
}

/// How an integer is spelled.
pub(crate) enum Code {
    Fixed,
    /// The unit struct of this name in `games`.
    Unit(&'static str),
    /// The function in `games` that has the attribute's name, of this parameter.
    Family(Expr),
}

/// Which numbers have a code.
pub(crate) enum Precision {
    Step(Expr),
    Decimals(Expr),
}

/// Which strings have a code.
pub(crate) enum Text {
    Ascii,
    Alphabet(Expr),
    OneOf(Expr),
}

/// What is known of the order of a list.
pub(crate) enum Order {
    Set,
    Multiset,
    Sorted,
    Runs,
}
