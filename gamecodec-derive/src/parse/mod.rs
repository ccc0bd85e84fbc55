//! Reads a type and its `#[game(…)]` attributes.

mod entry;
mod names;
mod rules;

use syn::{Attribute, DeriveInput};

use self::entry::{Entry, set};
use self::names::Position;
use crate::additions::{order_fields, order_variants};
use crate::ast::{Container, Data, Field, Rules, Variant};
use crate::errors::Errors;
use crate::expr::mentions;

pub(crate) fn container<'a>(input: &'a DeriveInput, errors: &mut Errors) -> Container<'a> {
    let data = match &input.data {
        syn::Data::Struct(data) => Data::Struct(fields(&data.fields, errors)),
        syn::Data::Enum(data) => {
            Data::Enum(order_variants(data.variants.iter().map(|each| variant(each, errors)).collect()))
        }
        syn::Data::Union(data) => {
            errors.at(data.union_token.span, "a union does not know which field it holds: use an enum");
            Data::Struct(Vec::new())
        }
    };
    let is_packed =
        |attr: &Attribute| attr.path().is_ident("repr") && mentions(attr, |word| word == "packed");
    let mut container = Container {
        #[cfg(feature = "key")]
        source: input,
        ident: &input.ident,
        generics: &input.generics,
        is_packed: input.attrs.iter().any(is_packed),
        is_non_exhaustive: input.attrs.iter().any(|attr| attr.path().is_ident("non_exhaustive")),
        allowed: allowed_lints(input),
        transparent: None,
        context: None,
        style: if let syn::Data::Struct(data) = &input.data { style(&data.fields) } else { "" },
        krate: None,
        bound: None,
        from: None,
        into: None,
        remote: None,
        validate: None,
        extensible: None,
        called_bounds: Default::default(),
        data,
    };
    for entry in Entry::all(&input.attrs, true, errors) {
        let outcome = match entry.key().as_str() {
            "crate" => set(&mut container.krate, &entry, entry.syntax("crate = my_crate::gamecodec")),
            "bound" => set(&mut container.bound, &entry, entry.predicates()),
            "from" => set(&mut container.from, &entry, entry.syntax("from = Wire, into = Wire")),
            "try_from" => set(&mut container.from, &entry, entry.syntax("try_from = Wire, into = Wire")),
            "into" => set(&mut container.into, &entry, entry.syntax("from = Wire, into = Wire")),
            "remote" => set(&mut container.remote, &entry, entry.syntax("remote = other_crate::Type")),
            "validate" => {
                set(&mut container.validate, &entry, entry.unquoted_expr("validate = Self::is_valid"))
            }
            "extensible" => set(&mut container.extensible, &entry, entry.flag(())),
            "transparent" => set(&mut container.transparent, &entry, entry.flag(())),
            "context" => set(&mut container.context, &entry, entry.syntax("context = Map")),
            _ => Err(names::unknown(&entry, Position::Type)),
        };
        errors.note(outcome);
    }
    container
}

/// The lints that the output could set off by naming the type, its parameters or its fields' types, if it allows them.
fn allowed_lints(input: &DeriveInput) -> Vec<syn::Path> {
    let mut attrs: Vec<&Attribute> = input.attrs.iter().collect();
    match &input.data {
        syn::Data::Struct(data) => attrs.extend(data.fields.iter().flat_map(|field| &field.attrs)),
        syn::Data::Enum(data) => attrs.extend(data.variants.iter().flat_map(|variant| {
            variant.attrs.iter().chain(variant.fields.iter().flat_map(|field| &field.attrs))
        })),
        syn::Data::Union(_) => {}
    }
    let allows = |attr: &&Attribute| attr.path().is_ident("allow") || attr.path().is_ident("expect");
    let is_allowed = |lint: &&str| {
        attrs.iter().copied().filter(allows).any(|attr| mentions(attr, |word| word == lint))
            || input.attrs.iter().any(|attr| attr.path().is_ident(lint))
    };
    let lints = [
        "deprecated",
        "non_camel_case_types",
        "non_upper_case_globals",
        "non_snake_case",
        "nonstandard_style",
        "warnings",
    ];
    lints
        .into_iter()
        .filter(is_allowed)
        .map(|lint| syn::Ident::new(lint, proc_macro2::Span::call_site()).into())
        .collect()
}

fn variant<'a>(source: &'a syn::Variant, errors: &mut Errors) -> Variant<'a> {
    let mut variant = Variant {
        ident: &source.ident,
        style: style(&source.fields),
        weight: None,
        rename: None,
        since: None,
        tag: None,
        key: (0, 0),
        other: None,
        extensible: None,
        fields: fields(&source.fields, errors),
    };
    for entry in Entry::all(&source.attrs, false, errors) {
        let outcome = match entry.key().as_str() {
            "weight" => set(&mut variant.weight, &entry, entry.unquoted_expr("weight = 10")),
            "since" => set(&mut variant.since, &entry, entry.number(1)),
            "rename" => set(&mut variant.rename, &entry, entry.old_name()),
            "tag" => set(&mut variant.tag, &entry, entry.number(0)),
            "other" => set(&mut variant.other, &entry, entry.flag(())),
            "extensible" => set(&mut variant.extensible, &entry, entry.flag(())),
            _ => Err(names::unknown(&entry, Position::Variant)),
        };
        errors.note(outcome);
    }
    variant
}

fn style(fields: &syn::Fields) -> &'static str {
    match fields {
        syn::Fields::Named(_) => "struct",
        syn::Fields::Unnamed(_) if fields.len() == 1 => "newtype",
        syn::Fields::Unnamed(_) => "tuple",
        syn::Fields::Unit => "unit",
    }
}

fn fields<'a>(fields: &'a syn::Fields, errors: &mut Errors) -> Vec<Field<'a>> {
    order_fields(
        fields.iter().zip(fields.members()).map(|(each, member)| field(each, member, errors)).collect(),
    )
}

fn field<'a>(source: &'a syn::Field, member: syn::Member, errors: &mut Errors) -> Field<'a> {
    let mut field = Field {
        member,
        ty: &source.ty,
        skip: None,
        rename: None,
        since: None,
        default: None,
        bound: None,
        rules: Rules::default(),
    };
    for entry in Entry::all(&source.attrs, false, errors) {
        let outcome = match entry.key().as_str() {
            "skip" => set(&mut field.skip, &entry, entry.flag(())),
            "since" => set(&mut field.since, &entry, entry.number(1)),
            "rename" => set(&mut field.rename, &entry, entry.old_name()),
            "default" => set(&mut field.default, &entry, entry.optional_expr("default = 100")),
            "bound" => set(&mut field.bound, &entry, entry.predicates()),
            _ => rules::add(&mut field.rules, &entry, Position::Field, errors),
        };
        errors.note(outcome);
    }
    field
}
