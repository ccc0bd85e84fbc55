//! The element structure of XML, as a binary tree of first children and next siblings.

use std::{fmt::Display, io::Write};

use quick_xml::{Reader, events::Event};

use super::entities::Entities;
use crate::program::symbol::Alphabet;
use crate::program::syntax::decode_declared;
use crate::program::{Error, ErrorKind, Result, Symbol, Tree};

pub(super) fn is_name(name: &[u8]) -> bool {
    let may_start = |byte: &u8| byte.is_ascii_alphabetic() || matches!(byte, b'_' | b':' | 0x80..);
    name.first().is_some_and(may_start)
        && name.iter().all(|byte| may_start(byte) || matches!(byte, b'0'..=b'9' | b'-' | b'.'))
}

fn declared_encoding(data: &[u8]) -> Option<Vec<u8>> {
    let Ok(Event::Decl(declaration)) = Reader::from_reader(data).read_event() else { return None };
    Some(declaration.encoding()?.ok()?.into_owned().into_bytes())
}

/// In a path, any element.
pub(in crate::program) const ANY_ELEMENT: &[u8] = b"*";
/// Starts a path from the root. No element has this name.
pub(in crate::program) const DOCUMENT: &[u8] = b"/";

/// The steps of a path. What XPath would read otherwise is an error, and never a name that does not occur.
pub(super) fn path(text: &str) -> Result<Vec<Vec<u8>>> {
    let unsupported = |what: &str| {
        let message = format_args!(
            "the path `{text}` has {what}, which is not supported: write names or `*`, with `/` between them"
        );
        Err(Error::new(ErrorKind::Mismatch, message))
    };
    let steps = text.trim().strip_prefix("//").unwrap_or(text.trim());
    let syntax = [
        ("//", "`//` between steps"),
        ("[", "a predicate, `[…]`"),
        ("@", "an attribute, `@`"),
        ("::", "an axis, `::`"),
        ("(", "a function, `(…)`"),
        ("|", "a union, `|`"),
    ];
    if let Some((_, what)) = syntax.iter().find(|(mark, _)| steps.contains(mark)) {
        return unsupported(what);
    }
    let names = steps.split('/').flat_map(str::split_whitespace);
    if let Some(other) =
        names.clone().find(|name| name.as_bytes() != ANY_ELEMENT && !is_name(name.as_bytes()))
    {
        return unsupported(&format!("the step `{other}`"));
    }
    let is_from_root = steps.starts_with('/') && steps.len() > 1;
    Ok(is_from_root.then(|| DOCUMENT.into()).into_iter().chain(names.map(Into::into)).collect())
}

pub(super) fn read(data: &[u8]) -> Result<Tree> {
    let text = decode_declared(data, declared_encoding(data).as_deref())?;
    let error_at = |offset: u64, message: &dyn Display| {
        Error::syntax(&String::from_utf8_lossy(&text.as_bytes()[..text.len().min(offset as usize)]), message)
    };
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    let mut alphabet = Alphabet::default();
    let end = alphabet.number(Symbol::end());
    let (mut labels, mut open, mut entities) = (Vec::new(), Vec::new(), Entities::default());
    loop {
        let offset = reader.buffer_position();
        match reader.read_event().map_err(|error| error_at(reader.error_position(), &error))? {
            Event::Start(_) if open.is_empty() && !labels.is_empty() => {
                return Err(error_at(offset, &"a second root element"));
            }
            Event::Start(tag) if !is_name(tag.name().0.as_bytes()) => {
                return Err(error_at(offset, &"expected an element's name after `<`"));
            }
            Event::Start(tag) => {
                if let Some(error) = tag.attributes().find_map(Result::err) {
                    return Err(error_at(offset, &format_args!("in this tag, {error}")));
                }
                labels.push(alphabet.number(Symbol::new(tag.name().0, 2)));
                open.push(offset);
            }
            Event::End(_) => {
                labels.push(end);
                open.pop();
            }
            Event::Text(text) if open.is_empty() && !text.trim_ascii().is_empty() => {
                let blank = text.len() - text.trim_ascii_start().len();
                return Err(error_at(offset + blank as u64, &"text outside the root element"));
            }
            Event::DocType(doctype) => entities = Entities::new(&doctype),
            Event::GeneralRef(name) => entities.check(&name).map_err(|why| error_at(offset, &why))?,
            Event::Eof if labels.is_empty() => return Err(error_at(offset, &"expected a root element")),
            Event::Eof => break,
            _ => {}
        }
    }
    if let Some(&offset) = open.last() {
        return Err(error_at(offset, &"this element is not closed"));
    }
    labels.push(end);
    Tree::new(&alphabet.into_symbols(), labels)
}

pub(super) fn write<'a>(nodes: impl Iterator<Item = Result<&'a Symbol>>, out: &mut impl Write) -> Result<()> {
    let mut open: Vec<&[u8]> = Vec::new();
    let (mut is_in_tag, mut roots) = (false, 0_u64);
    for node in nodes {
        let symbol = node?;
        let parts: [&[u8]; 3] = if !symbol.is_end() {
            roots += u64::from(open.is_empty());
            open.push(symbol.name());
            [if is_in_tag { b">" } else { b"" }, b"<", symbol.name()]
        } else {
            match open.pop() {
                Some(_) if is_in_tag => [b"/>", b"", b""],
                Some(name) => [b"</", name, b">"],
                None if roots == 1 => [b"\n", b"", b""],
                None => {
                    let message =
                        format_args!("an XML document has one root element, and this tree has {roots}");
                    return Err(Error::new(ErrorKind::Mismatch, message));
                }
            }
        };
        parts.iter().try_for_each(|part| out.write_all(part))?;
        is_in_tag = !symbol.is_end();
    }
    Ok(())
}
