//! Expressions in attributes. They stay tokens: the compiler parses them, and reports on them in place.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;

#[derive(Clone)]
pub(crate) struct Expr(pub(crate) TokenStream);

impl ToTokens for Expr {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

pub(crate) fn is_punct(token: Option<&TokenTree>, char: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == char)
}

/// Every token that is not a group, at any depth.
pub(crate) fn leaves(tokens: TokenStream) -> Vec<TokenTree> {
    let flatten = |token: TokenTree| match token {
        TokenTree::Group(group) => leaves(group.stream()),
        leaf => vec![leaf],
    };
    tokens.into_iter().flat_map(flatten).collect()
}

/// Whether the tokens have an identifier for which `wanted` holds.
pub(crate) fn mentions(tokens: &impl ToTokens, wanted: impl Fn(&Ident) -> bool) -> bool {
    leaves(tokens.to_token_stream())
        .iter()
        .any(|leaf| matches!(leaf, TokenTree::Ident(ident) if wanted(ident)))
}

impl Expr {
    /// Puts parentheses around each operand that a `macro_rules!` supplied. The compiler forgets their
    /// invisible groups when it reads a derive's output, so `$a * 2` would otherwise bind wrongly.
    pub(crate) fn new(tokens: TokenStream) -> Self {
        let is_operand = tokens.clone().into_iter().count() > 1;
        let protect = |token: TokenTree| {
            let TokenTree::Group(group) = token else { return token };
            let is_compound = || {
                group.stream().into_iter().count() > 1
                    && syn::parse2::<syn::TypePath>(group.stream()).is_err()
            };
            if is_operand && group.delimiter() == Delimiter::None && is_compound() {
                return Group::new(Delimiter::Parenthesis, Self::new(group.stream()).0).into();
            }
            let mut same = Group::new(group.delimiter(), Self::new(group.stream()).0);
            same.set_span(group.span());
            same.into()
        };
        Self(tokens.into_iter().map(protect).collect())
    }

    /// The expression with each variable that `replace` has tokens for replaced.
    pub(crate) fn substitute(&self, replace: &mut dyn FnMut(&Ident) -> Option<TokenStream>) -> TokenStream {
        let tokens: Vec<TokenTree> = self.0.clone().into_iter().collect();
        let (start, parameters) = closure_parameters(&tokens);
        let substitute = |(index, token): (usize, &TokenTree)| {
            let mut replace = |ident: &Ident| {
                if index >= start && parameters.contains(ident) { None } else { replace(ident) }
            };
            match token {
                TokenTree::Ident(ident) if is_variable(&tokens, index) => {
                    replace(ident).unwrap_or_else(|| token.to_token_stream())
                }
                TokenTree::Group(group) => {
                    let mut replaced =
                        Group::new(group.delimiter(), Self(group.stream()).substitute(&mut replace));
                    replaced.set_span(group.span());
                    replaced.into_token_stream()
                }
                _ => token.to_token_stream(),
            }
        };
        tokens.iter().enumerate().map(substitute).collect()
    }

    /// The identifiers that could be variables, each with its name less any `r#`.
    pub(crate) fn variables(&self) -> Vec<(Ident, String)> {
        let mut variables = Vec::new();
        self.substitute(&mut |ident| {
            variables.push((ident.clone(), ident.unraw().to_string()));
            None
        });
        variables
    }

    /// How often it asks the variable `name` only for its size, as in `name.len()`.
    pub(crate) fn size_queries(&self, name: &str) -> usize {
        let is_query = |tokens: &&[TokenTree]| match tokens {
            [TokenTree::Ident(variable), dot, TokenTree::Ident(method)] => {
                variable.unraw() == name
                    && is_punct(Some(dot), '.')
                    && ["len", "is_empty", "is_some", "is_none"].iter().any(|known| method == known)
            }
            _ => false,
        };
        leaves(self.0.clone()).windows(3).filter(is_query).count()
    }

    /// The text of the tokens, the same under every compiler and formatter.
    pub(crate) fn canonical_text(&self) -> String {
        let text = |token: TokenTree| match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                Self(group.stream()).canonical_text()
            }
            TokenTree::Group(group) => format!("({})", Self(group.stream()).canonical_text()),
            TokenTree::Punct(punct) if punct.as_char() == ',' => " ".to_owned(),
            other => other.to_string(),
        };
        self.0.clone().into_iter().map(text).collect::<String>().trim_end().to_owned()
    }

    /// Whether it is a float, with or without a sign.
    pub(crate) fn is_float_literal(&self) -> bool {
        syn::parse2::<syn::LitFloat>(self.0.clone()).is_ok()
    }

    /// The tokens, without the parentheses or the invisible group of a `macro_rules!` around them all.
    pub(crate) fn unwrapped(&self) -> Vec<TokenTree> {
        let tokens: Vec<TokenTree> = self.0.clone().into_iter().collect();
        match tokens.as_slice() {
            [TokenTree::Group(group)]
                if matches!(group.delimiter(), Delimiter::None | Delimiter::Parenthesis) =>
            {
                Self(group.stream()).unwrapped()
            }
            _ => tokens,
        }
    }
}

/// Where the first closure among the tokens starts, and the names that it binds, which hide any fields.
fn closure_parameters(tokens: &[TokenTree]) -> (usize, Vec<Ident>) {
    let follows_operand = |index: usize| match index.checked_sub(1).map(|before| &tokens[before]) {
        Some(TokenTree::Ident(word)) => word != "move",
        Some(TokenTree::Punct(punct)) => punct.as_char() != ',',
        before => before.is_some(),
    };
    let start = (0..tokens.len()).find(|&index| is_punct(tokens.get(index), '|') && !follows_operand(index));
    let start = start.unwrap_or(tokens.len());
    let list = tokens.iter().skip(start + 1).take_while(|token| !is_punct(Some(token), '|'));
    let names = leaves(list.cloned().collect()).into_iter().filter_map(|leaf| match leaf {
        TokenTree::Ident(name) => Some(name),
        _ => None,
    });
    (start, names.collect())
}

/// An identifier is not a variable if it is a member, a part of a path, a function, a macro or a label.
fn is_variable(tokens: &[TokenTree], index: usize) -> bool {
    let before = |distance: usize| index.checked_sub(distance).and_then(|at| tokens.get(at));
    let is_member = is_punct(before(1), '.') && !is_punct(before(2), '.');
    let is_in_path = is_punct(before(1), ':') && is_punct(before(2), ':');
    let is_head = match tokens.get(index + 1) {
        Some(TokenTree::Group(group)) => group.delimiter() == Delimiter::Parenthesis,
        Some(TokenTree::Punct(punct)) => {
            punct.as_char() == ':' || (punct.as_char(), punct.spacing()) == ('!', Spacing::Alone)
        }
        _ => false,
    };
    !(is_member || is_in_path || is_head)
}

/// A range as it was written.
pub(crate) struct Bounds {
    pub(crate) start: Option<Expr>,
    pub(crate) end: Option<Expr>,
    pub(crate) includes_end: bool,
}

impl Bounds {
    /// Splits `start..end` or `start..=end`, either of which may be missing.
    pub(crate) fn of(expr: &Expr) -> Option<Self> {
        let tokens = expr.unwrapped();
        let is_joint_dot = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if (punct.as_char(), punct.spacing()) == ('.', Spacing::Joint));
        let dots = tokens.windows(2).position(|pair| is_joint_dot(&pair[0]) && is_punct(pair.get(1), '.'))?;
        let includes_end = is_punct(tokens.get(dots + 2), '=');
        let side =
            |tokens: &[TokenTree]| (!tokens.is_empty()).then(|| Expr(tokens.iter().cloned().collect()));
        let (start, end) = (side(&tokens[..dots]), side(&tokens[dots + 2 + usize::from(includes_end)..]));
        Some(Self { start, end, includes_end })
    }

    pub(crate) fn exactly(expr: Expr) -> Self {
        Self { start: Some(expr.clone()), end: Some(expr), includes_end: true }
    }

    pub(crate) fn ends(&self) -> impl Iterator<Item = &Expr> {
        self.start.iter().chain(&self.end)
    }
}
