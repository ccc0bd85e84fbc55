//! Which entities of an XML document are only text. The parser expands none, so any other would lose elements.

use crate::program::{Map, Set};

#[derive(Default)]
pub(super) struct Entities {
    /// The text of each declared entity, or `None` if that is in another file.
    declared: Map<String, Option<String>>,
    /// Whether an external DTD or a parameter entity may declare more.
    has_unread_declarations: bool,
    checked: Set<String>,
}

const QUOTES: [char; 2] = ['"', '\''];

fn after<'a>(text: &'a str, end: &str) -> &'a str {
    text.split_once(end).map_or("", |(_, rest)| rest)
}

/// The quoted text at the start of `text`, and what follows it.
fn literal(text: &str) -> Option<(&str, &str)> {
    text.strip_prefix(QUOTES)?.split_once(&text[..1])
}

impl Entities {
    /// Reads what follows `<!DOCTYPE`.
    pub fn new(mut doctype: &str) -> Self {
        let (mut entities, mut is_in_subset) = (Self::default(), false);
        while let Some(next) = doctype.chars().next() {
            doctype = if doctype.starts_with("<!--") {
                after(doctype, "-->")
            } else if doctype.starts_with("<?") {
                after(doctype, "?>")
            } else if let Some((name, rest)) = doctype
                .strip_prefix("<!ENTITY")
                .and_then(|rest| rest.trim_start().split_once(char::is_whitespace))
            {
                let text = literal(rest.trim_start()).map(|(value, _)| expand_characters(value));
                entities.declared.entry(name.to_owned()).or_insert(text);
                rest
            } else if let Some((_, rest)) = literal(doctype) {
                entities.has_unread_declarations |= !is_in_subset;
                rest
            } else {
                is_in_subset |= next == '[';
                entities.has_unread_declarations |= next == '%';
                &doctype[next.len_utf8()..]
            };
        }
        entities
    }

    /// Says why the entity `name` may hold elements, if it may.
    pub fn check(&mut self, name: &str) -> Result<(), String> {
        let mut pending = vec![name];
        while let Some(name) = pending.pop() {
            if name.starts_with('#') || !self.checked.insert(name.to_owned()) {
                continue;
            }
            let why = match self.declared.get(name) {
                Some(Some(text)) if text.split('<').skip(1).all(|tag| tag.starts_with(['!', '?'])) => {
                    pending.extend(text.split('&').skip(1).filter_map(|rest| Some(rest.split_once(';')?.0)));
                    continue;
                }
                Some(Some(_)) => "holds elements",
                Some(None) => "is another file, which may hold elements",
                None if !self.has_unread_declarations || is_character(name) => continue,
                None => "is declared in a DTD that is not read, and may hold elements",
            };
            return Err(format!(
                "the entity `{name}` {why}; expand it first, as `xmllint --noent --loaddtd` does"
            ));
        }
        Ok(())
    }
}

/// Whether `name` is one of the standard names of characters, which the DTDs of XHTML and DocBook declare.
fn is_character(name: &str) -> bool {
    let reference = format!("&{name};");
    entities::ENTITIES.iter().any(|standard| standard.entity == reference)
}

/// A declaration's references to characters are expanded at once, so they can spell markup.
fn expand_characters(value: &str) -> String {
    let expand = |part: &str| {
        let (text, reference) = part.split_at(part.rfind("&#").unwrap_or(part.len()));
        text.to_owned() + &quick_xml::escape::unescape(reference).unwrap_or_default()
    };
    value.split_inclusive(';').map(expand).collect()
}
