//! Finds the constants in an expression that also names fields, so that a fingerprint can cover their values.
//!
//! Each is copied out of the expression, and must compile alone. Only tokens can be seen here, so these count:
//! a name in upper case, a const parameter, and any name, call or macro that has no variable and is an operand of
//! arithmetic, where nothing is inferred from around it.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};

use crate::expr::{Expr, is_punct, leaves, mentions};

const INTEGERS: &[&str] =
    &["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];
const OTHER_PRIMITIVES: &[&str] = &["f32", "f64", "char", "bool"];
const KEYWORDS: &[&str] = &[
    "as", "break", "const", "else", "false", "if", "in", "loop", "move", "mut", "return", "true", "unsafe",
    "while", "_",
];
/// After these, a name may be a local variable.
const BINDERS: &[&str] = &["let", "match", "for"];
/// A block with one of these has names that mean nothing outside it.
const ITEMS: &[&str] = &["const", "static", "use", "fn", "struct", "enum", "type", "mod", "macro_rules"];

pub(crate) struct Finder<'a> {
    pub(crate) is_field: &'a dyn Fn(&Ident) -> bool,
    pub(crate) is_const_parameter: &'a dyn Fn(&Ident) -> bool,
}

impl Finder<'_> {
    /// The constants, from left to right. `is_number` says that the whole has a type of its own.
    pub(crate) fn constants(&self, expr: &Expr, is_number: bool) -> Vec<TokenStream> {
        let all = leaves(expr.0.clone());
        let has_locals = all.iter().any(|leaf| is_word(Some(leaf), BINDERS) || is_punct(Some(leaf), '|'));
        let mut found = Vec::new();
        self.scan(expr.0.clone(), is_number, has_locals, &mut found);
        found
    }

    fn scan(&self, tokens: TokenStream, is_number: bool, has_locals: bool, found: &mut Vec<TokenStream>) {
        let tokens = visible(tokens);
        let (mut at, mut is_condition) = (0, false);
        while let Some(token) = tokens.get(at) {
            let before = |distance: usize| at.checked_sub(distance).and_then(|index| tokens.get(index));
            if let TokenTree::Group(group) = token {
                let is_block = group.delimiter() == Delimiter::Brace;
                let is_macro =
                    is_punct(before(1), '!') && is_name(before(2)) && !is_word(before(2), &["vec"]);
                let is_closed = is_word(before(1), &["unsafe"])
                    || is_punct(before(1), '#')
                    || is_type(&tokens, at)
                    || group.stream().into_iter().any(|inner| is_word(Some(&inner), ITEMS));
                if !is_macro && !is_closed {
                    // The argument of `min` has a type of its own, unless a trait's function leaves it to inference.
                    let is_bound = is_word(before(1), &["min", "max"])
                        && is_punct(before(2), '.')
                        && !mentions(group, |name| name != "Self" && is_camel_case(&name.to_string()));
                    let is_whole = tokens.len() == 1 && is_number;
                    self.scan(group.stream(), is_bound || is_whole, has_locals, found);
                }
                (at, is_condition) = (at + 1, is_condition && !is_block);
                continue;
            }
            is_condition |= is_word(Some(token), &["if", "match", "while", "in"]);
            let end = path_end(&tokens, at);
            if end == at {
                at += 1;
                continue;
            }
            let path = &tokens[at..end];
            let is_member = is_punct(before(1), '.') && !is_punct(before(2), '.');
            let is_type =
                is_type(&tokens, at) || is_group(tokens.get(end), Delimiter::Brace) && !is_condition;
            let is_label = is_punct(before(1), '\'') || is_punct(tokens.get(end), ':');
            if !(is_member || is_type || is_label)
                && let Some(end) = self.constant_end(&tokens, at..end, is_number, has_locals)
            {
                found.push(tokens[at..end].iter().cloned().collect());
            } else {
                // A generic argument such as `K` may be a type, unless it is in braces or no type is so named.
                for (index, argument) in path.iter().enumerate().skip(1) {
                    let is_alone = "<,".chars().any(|sign| is_punct(path.get(index - 1), sign))
                        && ">,".chars().any(|sign| is_punct(path.get(index + 1), sign));
                    let is_constant = matches!(argument, TokenTree::Ident(name)
                        if (self.is_const_parameter)(name) || name.to_string().contains('_'));
                    if is_alone && is_constant || is_group(Some(argument), Delimiter::Brace) {
                        self.scan(argument.clone().into(), false, has_locals, found);
                    }
                }
            }
            at = end;
        }
    }

    /// Where the constant ends that starts with `path`, if one does.
    fn constant_end(
        &self,
        tokens: &[TokenTree],
        path: std::ops::Range<usize>,
        is_number: bool,
        has_locals: bool,
    ) -> Option<usize> {
        let (start, segments, mut end) = (path.start, &tokens[path.clone()], path.end);
        let is_macro =
            is_punct(tokens.get(end), '!') && matches!(tokens.get(end + 1), Some(TokenTree::Group(_)));
        let is_call = is_macro || is_group(tokens.get(end), Delimiter::Parenthesis);
        end += usize::from(is_macro) + usize::from(is_call);
        if matches!(segments, [TokenTree::Ident(name)] if !is_call && (self.is_field)(name)) {
            return None;
        }
        let name = segments.last()?.to_string();
        if is_call {
            let arguments = &tokens[end - 1];
            let is_variable = |name: &Ident| {
                (self.is_field)(name)
                    || has_locals && name.to_string().starts_with(|first: char| !first.is_uppercase())
            };
            let is_inferred = is_word(segments.first(), &["Default", "From", "Into"]);
            if mentions(arguments, is_variable) || is_inferred {
                return None;
            }
        } else if segments
            .iter()
            .skip_while(|token| is_punct(Some(token), '<'))
            .take_while(|token| !is_punct(Some(token), '<'))
            .any(is_primitive)
        {
            // `u8::MAX` never changes.
            return None;
        }
        let is_upper_case = name.contains(char::is_uppercase) && !name.contains(char::is_lowercase);
        // In a pattern, a variant such as `Side::L` may leave its enum's parameters to inference.
        let is_pattern = is_punct(tokens.get(end), '|')
            || is_punct(tokens.get(end), '=') && is_punct(tokens.get(end + 1), '>');
        let is_named = !is_call
            && (is_upper_case && !(is_pattern && segments.len() > 1 && name.len() == 1)
                || matches!(segments, [TokenTree::Ident(name)] if (self.is_const_parameter)(name)));
        let may_be_local = has_locals && segments.len() == 1;
        while is_member_access(tokens, end) {
            end += 2;
        }
        let is_operand = is_number && (start, end) == (0, tokens.len())
            || is_word(tokens.get(end), &["as"])
            || is_arithmetic(tokens, end)
            || start.checked_sub(1).is_some_and(|before| is_arithmetic(tokens, before));
        if !is_named && (!is_operand || may_be_local) {
            return None;
        }
        // A cast gives a variant its number. A unary operator would come first.
        let follows_unary = start > 0 && is_unary(tokens, start - 1);
        let is_cast =
            is_word(tokens.get(end), &["as"]) && is_word(tokens.get(end + 1), INTEGERS) && !follows_unary;
        Some(if is_cast { end + 2 } else { end })
    }
}

/// The tokens, without the invisible groups of a `macro_rules!`. [`Expr::new`] has put any that matter in parentheses.
fn visible(tokens: TokenStream) -> Vec<TokenTree> {
    let open = |token: TokenTree| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => visible(group.stream()),
        other => vec![other],
    };
    tokens.into_iter().flat_map(open).collect()
}

/// Where the path that starts at `start` ends, with any generic arguments. It is `start` if none does.
fn path_end(tokens: &[TokenTree], start: usize) -> usize {
    let is_separator = |at: usize| is_joint(tokens.get(at), ':') && is_punct(tokens.get(at + 1), ':');
    let is_type = is_type(tokens, start);
    let mut end = match tokens.get(start) {
        _ if is_separator(start) => start,
        first
            if is_punct(first, '<')
                && is_unary(tokens, start)
                && !(start > 0 && is_joint(tokens.get(start - 1), '<')) =>
        {
            angle_end(tokens, start)
        }
        first if is_name(first) => start + 1,
        _ => return start,
    };
    loop {
        end = match tokens.get(end + 2) {
            _ if is_type && is_punct(tokens.get(end), '<') && !is_primitive(&tokens[end - 1]) => {
                angle_end(tokens, end)
            }
            _ if !is_separator(end) => return end,
            next if is_punct(next, '<') => angle_end(tokens, end + 2),
            Some(TokenTree::Ident(_)) => end + 3,
            _ => return end + 2,
        };
    }
}

/// The position after the `>` that closes the `<` at `start`.
fn angle_end(tokens: &[TokenTree], start: usize) -> usize {
    let mut depth = 0;
    let is_closed = |&at: &usize| {
        depth += i32::from(is_punct(tokens.get(at), '<'));
        depth -= i32::from(is_punct(tokens.get(at), '>') && !(at > 0 && is_joint(tokens.get(at - 1), '-')));
        depth == 0
    };
    (start..tokens.len()).find(is_closed).map_or(tokens.len(), |last| last + 1)
}

fn is_type(tokens: &[TokenTree], at: usize) -> bool {
    let before = |distance: usize| at.checked_sub(distance).and_then(|index| tokens.get(index));
    is_word(before(1), &["as"])
        || is_punct(before(1), '>') && is_punct(before(2), '-')
        || is_annotation(tokens, at)
}

/// Whether the token at `at` lies in the type of a closure's parameter or of a `let`.
fn is_annotation(tokens: &[TokenTree], at: usize) -> bool {
    let is_colon = |&index: &usize| {
        is_punct(tokens.get(index), ':')
            && !is_punct(tokens.get(index + 1), ':')
            && !(index > 0 && is_punct(tokens.get(index - 1), ':'))
    };
    let ends_type = |index: &usize| "|=;".chars().any(|end| is_punct(tokens.get(*index), end));
    // Any other colon is that of a field in a struct literal.
    let is_binder = |token: &TokenTree| is_punct(Some(token), '|') || is_word(Some(token), &["let"]);
    (0..at)
        .rev()
        .take_while(|index| !ends_type(index))
        .find(is_colon)
        .is_some_and(|colon| tokens[..colon].iter().any(is_binder))
}

/// Whether `.name` or `.0` is at `at`, and is not a method.
fn is_member_access(tokens: &[TokenTree], at: usize) -> bool {
    is_punct(tokens.get(at), '.')
        && matches!(tokens.get(at + 1), Some(TokenTree::Ident(_) | TokenTree::Literal(_)))
        && !is_group(tokens.get(at + 2), Delimiter::Parenthesis)
        && !is_punct(tokens.get(at + 2), ':')
}

fn is_arithmetic(tokens: &[TokenTree], at: usize) -> bool {
    let is_shift = |sign| {
        is_punct(tokens.get(at), sign)
            && (is_joint(tokens.get(at), sign) && is_punct(tokens.get(at + 1), sign)
                || at > 0 && is_joint(tokens.get(at - 1), sign))
    };
    "+-*/%".chars().any(|sign| is_punct(tokens.get(at), sign)) || is_shift('<') || is_shift('>')
}

/// Whether the token at `at` is an operator with no operand before it.
fn is_unary(tokens: &[TokenTree], at: usize) -> bool {
    let before = at.checked_sub(1).map(|index| &tokens[index]);
    matches!(tokens[at], TokenTree::Punct(_))
        && !is_name(before)
        && !matches!(before, Some(TokenTree::Group(_) | TokenTree::Literal(_)))
}

fn is_name(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Ident(_))) && !is_word(token, KEYWORDS) && !is_word(token, BINDERS)
}

fn is_camel_case(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

fn is_primitive(token: &TokenTree) -> bool {
    is_word(Some(token), INTEGERS) || is_word(Some(token), OTHER_PRIMITIVES)
}

fn is_word(token: Option<&TokenTree>, words: &[&str]) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if words.iter().any(|word| ident == word))
}

fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

fn is_joint(token: Option<&TokenTree>, sign: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if (punct.as_char(), punct.spacing()) == (sign, Spacing::Joint))
}
