//! The element structure of XML, as a binary tree of first children and next siblings.

use std::{fmt::Display, io::Write};

use quick_xml::{Reader, events::Event};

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

/// Whether a document type declares an entity that holds elements, which the parser would not expand.
fn has_markup_entity(doctype: &str) -> bool {
    doctype.split("<!ENTITY").skip(1).any(|rest| {
        let Some((name, value)) = rest.split_once(['"', '\'']) else { return false };
        let quote = char::from(rest.as_bytes()[name.len()]);
        !name.contains('%')
            && (name.contains("SYSTEM") || value.split(quote).next().is_some_and(|v| v.contains('<')))
    })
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
    let (mut labels, mut open, mut hides_elements) = (Vec::new(), Vec::new(), false);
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
            Event::DocType(doctype) => hides_elements = has_markup_entity(&doctype),
            Event::GeneralRef(name) if hides_elements && !is_predefined(&name) => {
                return Err(error_at(offset, &"this entity may hold elements; expand the entities first"));
            }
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

fn is_predefined(entity: &str) -> bool {
    entity.starts_with('#') || matches!(entity, "lt" | "gt" | "amp" | "apos" | "quot")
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
