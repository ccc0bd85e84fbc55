//! From a text to rows of cells, as in RFC 4180, with any line ends.

use anyhow::{Result, bail, ensure};

use crate::text::{Text, is_filler};

/// `None` is a cell with nothing in it, not even quotes.
pub type Row = Vec<Option<String>>;

/// How a file spells its rows, which its header shows.
#[derive(Clone, Copy)]
pub struct Dialect {
    delimiter: u8,
    /// A space follows each delimiter.
    is_padded: bool,
    /// Every cell may be in quotes, even an empty one.
    quotes_all: bool,
}

impl Dialect {
    /// That of the next line. Its delimiter is the first comma, semicolon or tab outside quotes.
    pub fn detect(text: &mut Text<'_>) -> Result<Self> {
        let (quotes_all, mut is_quoted) = (text.byte(0)? == Some(b'"'), false);
        for at in 0.. {
            match text.byte(at)? {
                Some(b'"') => is_quoted = !is_quoted,
                Some(_) if is_quoted => {}
                Some(delimiter @ (b',' | b';' | b'\t')) => {
                    return Ok(Self { delimiter, is_padded: text.byte(at + 1)? == Some(b' '), quotes_all });
                }
                Some(b'\r' | b'\n') | None => break,
                Some(_) => {}
            }
        }
        Ok(Self { delimiter: b',', is_padded: false, quotes_all })
    }

    pub fn read(self, text: &mut Text<'_>) -> Result<Option<Row>> {
        if text.byte(0)?.is_none() {
            return Ok(None);
        }
        let (mut row, mut quotes_all) = (Row::new(), self.quotes_all);
        loop {
            while self.is_padded && text.byte(0)? == Some(b' ') {
                text.advance(1);
            }
            let mut cell = if text.byte(0)? == Some(b'"') { Some(quoted(text)?) } else { None };
            quotes_all &= cell.is_some();
            let mut length = 0;
            while text.byte(length)?.is_some_and(|byte| ![self.delimiter, b'\r', b'\n'].contains(&byte)) {
                length += 1;
            }
            let (end, line) = (text.byte(length)?, text.line);
            let (plain, is_last) = (&text.rest()[..length], end != Some(self.delimiter));
            if cell.is_some() {
                let is_ended = plain.chars().all(is_filler);
                ensure!(
                    is_ended,
                    "line {line}: a cell goes on after its quote; write \"\" for a quote in it"
                );
            } else if !(plain.is_empty() || row.is_empty() && is_last && plain.chars().all(is_filler)) {
                cell = Some(plain.to_owned());
            }
            row.push(cell);
            let is_pair = end == Some(b'\r') && text.byte(length + 1)? == Some(b'\n');
            text.advance(length + usize::from(end.is_some()) + usize::from(is_pair));
            if is_last {
                row.iter_mut().for_each(|cell| drop(cell.take_if(|cell| quotes_all && cell.is_empty())));
                return Ok(Some(row));
            }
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
