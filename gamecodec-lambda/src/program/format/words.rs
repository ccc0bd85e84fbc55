//! Text as a sequence of words, marks and runs of white space.

use std::io::Write;

use crate::program::{Result, Symbol};

fn is_letter(c: char) -> bool {
    // Combining accents belong to the letter before them.
    c.is_alphanumeric() || matches!(c, '\u{300}'..='\u{36F}')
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
            let text = String::from_utf8_lossy(symbol.name());
            if is_after_word && text.starts_with(is_letter) {
                out.write_all(b" ")?;
            }
            out.write_all(symbol.name())?;
            is_after_word = text.ends_with(is_letter);
        }
    }
    Ok(())
}
