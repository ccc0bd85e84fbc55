//! Turns an expression that names earlier fields into the JSON of a description.
//!
//! It knows a small part of Rust. Anything else has no translation, and `Description::of` then fails: a program that
//! builds must still build, so only what surely compiles alone is copied out as a constant.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use syn::Lit;
use syn::ext::IdentExt;

use crate::expr::{Expr, is_punct};

/// From the loosest to the tightest.
const OPERATORS: &[&[&str]] = &[
    &["||"],
    &["&&"],
    &["==", "!=", "<=", ">=", "<", ">"],
    &["|"],
    &["^"],
    &["&"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

/// The JSON, with a `$` for each of the constants.
pub(crate) fn translate(
    expr: &Expr,
    is_field: &dyn Fn(&Ident) -> bool,
) -> Option<(String, Vec<TokenStream>)> {
    let mut constants = Vec::new();
    let json = Parser { rest: &[], is_field, constants: &mut constants }.inside(expr.0.clone())?;
    Some((json, constants))
}

/// A description's name for a primitive number.
fn primitive(token: &TokenTree) -> Option<String> {
    let name = token.to_string().replace("size", "64");
    let is_integer =
        name.strip_prefix(['u', 'i']).is_some_and(|bits| ["8", "16", "32", "64", "128"].contains(&bits));
    (is_integer || name == "f32" || name == "f64").then_some(name)
}

fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

fn literal(token: &proc_macro2::Literal) -> Option<String> {
    let (number, suffix) = match Lit::new(token.clone()) {
        Lit::Int(integer) if integer.base10_digits().len() > 15 => {
            (format!("\"{}\"", integer.base10_digits()), integer.suffix().to_owned())
        }
        Lit::Int(integer) => (integer.base10_digits().to_owned(), integer.suffix().to_owned()),
        Lit::Float(float) => (format!("{:?}", float.base10_parse::<f64>().ok()?), float.suffix().to_owned()),
        Lit::Byte(byte) => (byte.value().to_string(), "u8".to_owned()),
        _ => return None,
    };
    Some(if suffix.is_empty() { number } else { format!("[\"{}\", {number}]", suffix.replace("size", "64")) })
}

struct Parser<'a> {
    rest: &'a [TokenTree],
    is_field: &'a dyn Fn(&Ident) -> bool,
    constants: &'a mut Vec<TokenStream>,
}

impl<'a> Parser<'a> {
    fn take(&mut self, count: usize) -> &'a [TokenTree] {
        let taken;
        (taken, self.rest) = self.rest.split_at(count);
        taken
    }

    /// Expressions with commas between them.
    fn list(&mut self, tokens: TokenStream) -> Option<Vec<String>> {
        let (tokens, mut all): (Vec<TokenTree>, _) = (tokens.into_iter().collect(), Vec::new());
        let mut parser = Parser { rest: &tokens, is_field: self.is_field, constants: self.constants };
        while !parser.rest.is_empty() {
            all.push(parser.binary(0)?);
            parser.rest = match parser.rest {
                [_, rest @ ..] => is_punct(parser.rest.first(), ',').then_some(rest)?,
                end => end,
            };
        }
        Some(all)
    }

    fn inside(&mut self, tokens: TokenStream) -> Option<String> {
        let is_tuple = is_punct(tokens.clone().into_iter().last().as_ref(), ',');
        self.list(tokens).filter(|all| all.len() == 1 && !is_tuple)?.pop()
    }

    fn group(&mut self, delimiter: Delimiter) -> Option<TokenStream> {
        let Some(TokenTree::Group(group)) = self.rest.first() else { return None };
        (group.delimiter() == delimiter).then(|| (self.take(1), group.stream()).1)
    }

    /// The longest operator that comes next.
    fn operator(&self) -> Option<&'static str> {
        let mut signs = String::new();
        for token in self.rest {
            let TokenTree::Punct(sign) = token else { break };
            signs.push(sign.as_char());
            if sign.spacing() == Spacing::Alone {
                break;
            }
        }
        OPERATORS
            .concat()
            .into_iter()
            .filter(|operator| signs.starts_with(operator))
            .max_by_key(|own| own.len())
    }

    fn binary(&mut self, level: usize) -> Option<String> {
        let Some(operators) = OPERATORS.get(level) else { return self.cast() };
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = self.operator().filter(|operator| operators.contains(operator)) {
            self.take(operator.len());
            left = format!("[\"{operator}\", {left}, {}]", self.binary(level + 1)?);
        }
        Some(left)
    }

    fn cast(&mut self) -> Option<String> {
        let mut operand = self.unary(true)?;
        while is_word(self.rest.first(), "as") {
            operand = format!("[\"{}\", {operand}]", primitive(self.rest.get(1)?)?);
            self.take(2);
        }
        Some(operand)
    }

    /// `may_cast` unless a unary operator, which binds tighter than `as`, came before.
    fn unary(&mut self, may_cast: bool) -> Option<String> {
        let sign = ['-', '!', '*'].into_iter().find(|&sign| is_punct(self.rest.first(), sign));
        let Some(sign) = sign else {
            return self.operand(may_cast).and_then(|operand| self.methods(operand));
        };
        self.take(1);
        let operand = self.unary(false)?;
        Some(match sign {
            '-' if operand.starts_with(|first: char| first.is_ascii_digit()) => format!("-{operand}"),
            '-' => format!("[\"*\", -1, {operand}]"),
            '!' => format!("[\"!\", {operand}]"),
            _ => operand,
        })
    }

    fn methods(&mut self, mut receiver: String) -> Option<String> {
        while is_punct(self.rest.first(), '.') {
            let name = self.rest.get(1)?.to_string();
            self.take(2);
            let arguments = self.group(Delimiter::Parenthesis)?;
            receiver = match (name.as_str(), self.list(arguments)?.as_slice()) {
                ("len", []) => format!("[\"len\", {receiver}]"),
                ("is_empty", []) => format!("[\"==\", [\"len\", {receiver}], 0]"),
                ("min" | "max", [other]) => format!("[\"{name}\", {receiver}, {other}]"),
                // That of a `NonZero`. The loader refuses a sum of anything but numbers.
                ("get", []) => format!("[\"+\", {receiver}, 0]"),
                ("clone", []) => receiver,
                _ => return None,
            };
        }
        Some(receiver)
    }

    fn operand(&mut self, may_cast: bool) -> Option<String> {
        match self.rest.first()? {
            TokenTree::Literal(token) => (self.take(1), literal(token)).1,
            TokenTree::Group(group) if group.delimiter() != Delimiter::Bracket => {
                self.take(1);
                self.inside(group.stream())
            }
            TokenTree::Ident(word) if word == "true" || word == "false" => Some(self.take(1)[0].to_string()),
            TokenTree::Ident(word) if word == "if" => {
                self.take(1);
                let condition = self.binary(0)?;
                let then = self.group(Delimiter::Brace).and_then(|block| self.inside(block))?;
                is_word(self.rest.first(), "else").then(|| self.take(1))?;
                Some(format!("[\"if\", {condition}, {then}, {}]", self.operand(false)?))
            }
            _ => self.path(may_cast),
        }
    }

    /// How many tokens the next path has, with any generic arguments.
    fn path_len(&self) -> usize {
        let (mut depth, mut end) = (0, 0);
        for (at, token) in self.rest.iter().enumerate() {
            let is_segment = at == 0 || is_punct(self.rest.get(at - 1), ':');
            match token {
                _ if is_punct(Some(token), '<') && (is_segment || depth > 0) => depth += 1,
                _ if depth > 0 => depth -= usize::from(is_punct(Some(token), '>')),
                TokenTree::Ident(_) if is_segment => {}
                _ if is_punct(Some(token), ':') => {}
                _ => break,
            }
            end = at + 1;
        }
        end
    }

    /// Takes the `.name`, `.0` and `[0]` that come next, and returns them with a dot before each.
    fn members(&mut self) -> String {
        let mut path = String::new();
        loop {
            let is_call = matches!(self.rest.get(2), Some(TokenTree::Group(next)) if next.delimiter() == Delimiter::Parenthesis);
            let (step, count) = match self.rest {
                [_, name, ..] if is_punct(self.rest.first(), '.') && !is_call => {
                    (name.to_string().replace("r#", ""), 2)
                }
                [TokenTree::Group(index), ..] if index.delimiter() == Delimiter::Bracket => {
                    let Ok(index) = index.stream().to_string().parse::<usize>() else { return path };
                    (index.to_string(), 1)
                }
                _ => return path,
            };
            self.take(count);
            path = format!("{path}.{step}");
        }
    }

    /// A field, a constant, or a call of a function that is known.
    fn path(&mut self, may_cast: bool) -> Option<String> {
        let (start, path) = (self.rest, self.take(self.path_len()));
        let words: Vec<&TokenTree> =
            path.iter().filter(|token| matches!(token, TokenTree::Ident(_))).collect();
        let name = words.last()?.to_string();
        if let Some(arguments) = self.group(Delimiter::Parenthesis) {
            let owner = *words.iter().rev().nth(1)?;
            return match (name.as_str(), primitive(owner), self.list(arguments)?.as_slice()) {
                ("from", Some(target), [operand]) => Some(format!("[\"{target}\", {operand}]")),
                ("min" | "max", own, [left, right]) if own.is_some() || is_word(Some(owner), "cmp") => {
                    Some(format!("[\"{name}\", {left}, {right}]"))
                }
                _ => None,
            };
        }
        let members = self.members();
        if let [TokenTree::Ident(field)] = path
            && (self.is_field)(field)
        {
            return Some(format!("\"{}{members}\"", field.unraw()));
        }
        if is_punct(self.rest.first(), '.') && is_word(self.rest.get(1), "len") && self.rest.len() > 2 {
            self.take(3);
        }
        // A cast gives a variant its number. Without one, a variant may leave its enum's parameters to inference.
        let is_cast =
            may_cast && is_word(self.rest.first(), "as") && self.rest.get(1).and_then(primitive).is_some();
        let is_variant = name.len() == 1
            && words.len() > 1
            && words[0].to_string().len() > 1
            && !is_word(Some(words[0]), "Self");
        if !is_cast && (name.contains(char::is_lowercase) && name != "context" || is_variant) {
            return None;
        }
        self.take(2 * usize::from(is_cast));
        self.constants.push(start[..start.len() - self.rest.len()].iter().cloned().collect());
        Some("$".into())
    }
}
