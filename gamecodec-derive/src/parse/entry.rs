//! The entries of an attribute: `name`, `name = value` and `name(entries)`.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, LitStr, Meta, Result, Token, WherePredicate};

use crate::ast::Attr;
use crate::errors::Errors;
use crate::expr::{Bounds, Expr, is_punct};

/// The attributes whose value is a type, in which every `<` opens generic arguments.
const TAKE_TYPES: &[&str] = &["from", "try_from", "into", "remote", "as"];

pub(super) struct Entry {
    pub(super) name: Ident,
    argument: Argument,
}

enum Argument {
    None,
    Value(Expr),
    List(TokenStream),
    Malformed,
}

impl Entry {
    /// The entries of every `#[game(…)]` among `attrs`.
    pub(super) fn all(attrs: &[Attribute], is_on_type: bool, errors: &mut Errors) -> Vec<Self> {
        let mut entries = Vec::new();
        for attr in attrs.iter().filter(|attr| attr.path().is_ident("game")) {
            match &attr.meta {
                Meta::List(list) => entries.extend(Self::split(list.tokens.clone(), is_on_type, errors)),
                meta => {
                    _ = errors
                        .note::<()>(Err(Error::new_spanned(meta, "write the attribute as `#[game(…)]`")))
                }
            }
        }
        entries
    }

    fn split(tokens: TokenStream, is_on_type: bool, errors: &mut Errors) -> Vec<Self> {
        let mut pieces = vec![Vec::new()];
        // A comma among generic arguments does not end an entry. In an expression those follow `::`, or start it.
        let mut depth = 0_usize;
        for token in tokens {
            let piece: &mut Vec<TokenTree> = pieces.last_mut().expect("there is always a piece");
            let (is, follows) = (|char| is_punct(Some(&token), char), |char| is_punct(piece.last(), char));
            let is_type = matches!(piece.first(), Some(TokenTree::Ident(name))
                if TAKE_TYPES.iter().any(|key| name == key) || name == "context" && is_on_type);
            if is('<') && (depth > 0 || is_type || follows(':') || (follows('=') && piece.len() == 2)) {
                depth += 1;
            } else if is('>') && !follows('-') {
                depth = depth.saturating_sub(1);
            }
            if is(',') && depth == 0 { pieces.push(Vec::new()) } else { piece.push(token) }
        }
        pieces.iter().filter_map(|piece| errors.note(Self::new(piece.split_first()?))).collect()
    }

    fn new((first, rest): (&TokenTree, &[TokenTree])) -> Result<Self> {
        let [TokenTree::Ident(name)] = &Expr(first.clone().into()).unwrapped()[..] else {
            return Err(Error::new(
                first.span(),
                "expected the name of an attribute, as in `#[game(range = 0..=9)]`",
            ));
        };
        let argument = match rest {
            [] => Argument::None,
            [TokenTree::Group(list)] if list.delimiter() == Delimiter::Parenthesis => {
                Argument::List(list.stream())
            }
            [_, value @ ..] if is_punct(rest.first(), '=') && !value.is_empty() => {
                Argument::Value(Expr::new(value.iter().cloned().collect()))
            }
            _ => Argument::Malformed,
        };
        Ok(Self { name: name.clone(), argument })
    }

    pub(super) fn key(&self) -> String {
        self.name.to_string()
    }

    fn misuse(&self, example: &str) -> Error {
        Error::new(self.name.span(), format!("write `{}` as in `#[game({example})]`", self.name))
    }

    /// `meaning`, if the entry is its name alone.
    pub(super) fn flag<T>(&self, meaning: T) -> Result<T> {
        match self.argument {
            Argument::None => Ok(meaning),
            _ => Err(Error::new(
                self.name.span(),
                format!("`{0}` takes no value: write `#[game({0})]`", self.name),
            )),
        }
    }

    pub(super) fn expr(&self, example: &str) -> Result<Expr> {
        self.optional_expr(example)?.ok_or_else(|| self.misuse(example))
    }

    pub(super) fn optional_expr(&self, example: &str) -> Result<Option<Expr>> {
        match &self.argument {
            Argument::None => Ok(None),
            Argument::Value(expr) => Ok(Some(expr.clone())),
            _ => Err(self.misuse(example)),
        }
    }

    /// An expression that is not in quotes, as other derives would have it.
    pub(super) fn unquoted_expr(&self, example: &str) -> Result<Expr> {
        let expr = self.expr(example)?;
        match syn::parse2::<LitStr>(expr.0.clone()) {
            Ok(text) => Err(Error::new(
                text.span(),
                format!("write it without quotes: `{} = {}`", self.name, text.value()),
            )),
            Err(_) => Ok(expr),
        }
    }

    pub(super) fn bounds(&self, example: &str) -> Result<Bounds> {
        Bounds::of(&self.unquoted_expr(example)?).ok_or_else(|| self.misuse(example))
    }

    pub(super) fn list(&self, example: &str, errors: &mut Errors) -> Result<Vec<Self>> {
        match &self.argument {
            Argument::List(tokens) if !tokens.is_empty() => Ok(Self::split(tokens.clone(), false, errors)),
            _ => Err(self.misuse(example)),
        }
    }

    /// A list of strings, or a constant that is one.
    pub(super) fn words(&self) -> Result<Expr> {
        const EXAMPLE: &str = "one_of = [\"GET\", \"POST\"]";
        let words = self.expr(EXAMPLE)?;
        let is_wrong = |token: &TokenTree| match token {
            TokenTree::Group(list) => list.stream().into_iter().any(|word| {
                matches!(word, TokenTree::Literal(_)) && syn::parse2::<LitStr>(word.into()).is_err()
            }),
            other => matches!(other, TokenTree::Literal(_)),
        };
        if matches!(&words.unwrapped()[..], [only] if is_wrong(only)) {
            Err(self.misuse(EXAMPLE))
        } else {
            Ok(words)
        }
    }

    /// A path or a type, with or without quotes.
    pub(super) fn syntax<T: Parse>(&self, example: &str) -> Result<T> {
        let Expr(tokens) = self.expr(example)?;
        let quoted = syn::parse2::<LitStr>(tokens.clone());
        quoted.map_or_else(|_| syn::parse2(tokens), |text| text.parse()).map_err(|_| self.misuse(example))
    }

    /// A name in quotes: an identifier, or the position of a field in a tuple.
    pub(super) fn old_name(&self) -> Result<String> {
        const EXAMPLE: &str = "rename = \"old_name\"";
        let name = syn::parse2::<LitStr>(self.expr(EXAMPLE)?.0).map_err(|_| self.misuse(EXAMPLE))?;
        match name.parse_with(syn::ext::IdentExt::parse_any).map(|ident: Ident| ident.to_string()) {
            Ok(ident) => Ok(ident.trim_start_matches("r#").to_owned()),
            Err(_) => name.value().parse::<u32>().map(|index| index.to_string()).map_err(|_| {
                Error::new(
                    name.span(),
                    "write the name that it had in the source, as in `rename = \"old_name\"`",
                )
            }),
        }
    }

    /// A literal number that is `least` or more.
    pub(super) fn number(&self, least: u32) -> Result<u32> {
        const MOST: u32 = i32::MAX as u32;
        let literal: syn::LitInt = self.syntax(&format!("{} = 1", self.key()))?;
        let number = literal.base10_parse().ok().filter(|number| (least..=MOST).contains(number));
        number.ok_or_else(|| Error::new(literal.span(), format!("write a number from {least} to {MOST}")))
    }

    pub(super) fn predicates(&self) -> Result<Vec<WherePredicate>> {
        const EXAMPLE: &str = "bound = \"T: GameCodec\"";
        let text = syn::parse2::<LitStr>(self.expr(EXAMPLE)?.0);
        let list = text.and_then(|text| text.parse_with(Punctuated::<_, Token![,]>::parse_terminated));
        list.map(Vec::from_iter).map_err(|_| self.misuse(EXAMPLE))
    }
}

/// Fills a slot that only one attribute may fill.
pub(super) fn set<T>(slot: &mut Option<Attr<T>>, entry: &Entry, value: Result<T>) -> Result<()> {
    let name = entry.name.clone();
    let message = match slot {
        Some(earlier) if earlier.name == name => format!("`{name}` is given twice: remove one"),
        Some(earlier) => format!("`{name}` and `{}` exclude each other: keep one", earlier.name),
        None => return value.map(|value| *slot = Some(Attr { name, value })),
    };
    Err(Error::new(name.span(), message))
}
