//! From a text to rows of cells, as in RFC 4180, with any line ends.

use anyhow::{Result, bail};

use crate::text::Text;

/// `None` is a cell with nothing in it, not even quotes.
pub type Row = Vec<Option<String>>;

/// The first comma, semicolon or tab outside quotes in the next line.
pub fn delimiter(text: &mut Text<'_>) -> Result<u8> {
    let mut is_quoted = false;
    for at in 0.. {
        match text.byte(at)? {
            Some(b'"') => is_quoted = !is_quoted,
            Some(_) if is_quoted => {}
            Some(sign @ (b',' | b';' | b'\t')) => return Ok(sign),
            Some(b'\r' | b'\n') | None => break,
            Some(_) => {}
        }
    }
    Ok(b',')
}

pub fn read(text: &mut Text<'_>, delimiter: u8) -> Result<Option<Row>> {
    if text.byte(0)?.is_none() {
        return Ok(None);
    }
    let mut row = Row::new();
    loop {
        let mut cell = if text.byte(0)? == Some(b'"') { Some(quoted(text)?) } else { None };
        let mut length = 0;
        while text.byte(length)?.is_some_and(|byte| ![delimiter, b'\r', b'\n'].contains(&byte)) {
            length += 1;
        }
        match (&cell, &text.rest()[..length]) {
            (_, "") => {}
            // Some programs end a file with these.
            (None, plain) if row.is_empty() && plain.bytes().all(|byte| matches!(byte, 0 | 0x1A)) => {}
            (None, plain) => cell = Some(plain.to_owned()),
            (Some(_), _) => {
                bail!("line {}: a cell goes on after its quote; write \"\" for a quote in it", text.line)
            }
        }
        row.push(cell);
        let end = text.byte(length)?;
        let is_pair = end == Some(b'\r') && text.byte(length + 1)? == Some(b'\n');
        text.advance(length + usize::from(end.is_some()) + usize::from(is_pair));
        if end != Some(delimiter) {
            return Ok(Some(row));
        }
    }
}

fn quoted(text: &mut Text<'_>) -> Result<String> {
    let mut at = 1;
    loop {
        match text.byte(at)? {
            None => bail!("line {}: a quote is never closed", text.line),
            Some(b'"') if text.byte(at + 1)? == Some(b'"') => at += 2,
            Some(b'"') => break,
            Some(_) => at += 1,
        }
    }
    let cell = text.rest()[1..at].replace("\"\"", "\"");
    text.advance(at + 1);
    Ok(cell)
}
