//! Text as a sequence of words, marks and runs of white space.

use std::io::Write;

use unicode_normalization::UnicodeNormalization;

use crate::program::{Result, Symbol};

/// A symbol with no text, which says that its neighbours are one word or one run of white space.
pub(in crate::program) const JOINT: &[u8] = b"";

fn is_letter(c: char) -> bool {
    // Combining accents belong to the letter before them.
    c.is_alphanumeric() || matches!(c, '\u{300}'..='\u{36F}')
}

pub(in crate::program) fn starts_with_letter(name: &[u8]) -> bool {
    String::from_utf8_lossy(name).starts_with(is_letter)
}

pub(in crate::program) fn ends_in_letter(name: &[u8]) -> bool {
    String::from_utf8_lossy(name).ends_with(is_letter)
}

pub(in crate::program) fn is_white_space(name: &[u8]) -> bool {
    !name.is_empty() && String::from_utf8_lossy(name).trim().is_empty()
}

/// `name` with its accents composed, as a keyboard gives them.
pub(in crate::program) fn composed(name: &[u8]) -> Vec<u8> {
    str::from_utf8(name).map_or_else(|_| name.to_vec(), |text| String::from_iter(text.nfc()).into_bytes())
}

/// `name` as it would be typed in a pattern: composed, and with plain spaces and line ends.
pub(in crate::program) fn as_typed(name: &[u8]) -> Vec<u8> {
    let Ok(text) = str::from_utf8(name) else { return name.to_vec() };
    composed(text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{A0}', '\u{202F}'], " ").as_bytes())
}

/// Cuts `text` into tokens, leaving out each single space between two words.
pub(super) fn split(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let rest = match first {
            _ if is_letter(first) => text.trim_start_matches(is_letter),
            _ if first.is_whitespace() => text.trim_start(),
            _ => &text[first.len_utf8()..],
        };
        let token = &text[..text.len() - rest.len()];
        text = rest
            .strip_prefix(' ')
            .filter(|next| is_letter(first) && next.starts_with(is_letter))
            .unwrap_or(rest);
        Some(token)
    })
}

pub(super) fn write<'a>(nodes: impl Iterator<Item = Result<&'a Symbol>>, out: &mut impl Write) -> Result<()> {
    let mut is_after_word = false;
    for node in nodes {
        let symbol = node?;
        if symbol.rank() == 1 {
            if is_after_word && starts_with_letter(symbol.name()) {
                out.write_all(b" ")?;
            }
            out.write_all(symbol.name())?;
            is_after_word = ends_in_letter(symbol.name());
        }
    }
    Ok(())
}
