//! The records in a JSON text: one array of them, or one after another. One is in memory at a time.

mod locate;
mod scan;

use anyhow::{Result, anyhow, bail, ensure};
use gamecodec::ErrorKind;
use gamecodec::description::{Kind, Type, Value};

use self::scan::Scan;
use crate::pack::Records;
use crate::text::{Text, is_filler, with_line_feeds};

pub struct Reader<'a> {
    text: Text<'a>,
    ty: Type<'a>,
    /// Whether each top-level array is one of records.
    has_arrays: bool,
    is_in_array: bool,
    /// The last record's length. The position stays at its start until the next is read.
    length: usize,
    count: u64,
}

impl<'a> Reader<'a> {
    pub fn new(text: Text<'a>, ty: Type<'a>, has_arrays: bool) -> Result<Self> {
        let mut reader = Self { text, ty, has_arrays, is_in_array: false, length: 0, count: 0 };
        if reader.next_sign()? == Some(b'[') && !has_arrays {
            reader.has_arrays = reader.starts_with_array_of_records()?;
        }
        Ok(reader)
    }

    /// A record may be an array too. Its first element tells, and in doubt it is a record, as `dump` writes them.
    fn starts_with_array_of_records(&mut self) -> Result<bool> {
        let mut start = 1;
        while self.text.byte(start)?.is_some_and(|byte| byte.is_ascii_whitespace()) {
            start += 1;
        }
        if self.text.byte(start)? == Some(b']') {
            return Ok(self.ty.read_json("[]").is_err());
        }
        let end = self.value_end(start)?;
        let first = &self.text.rest()[start..end];
        let mut content = self.ty;
        for _ in 0..16 {
            let Kind::Option(inner) = content.kind() else { break };
            content = inner;
        }
        let starts_record = match content.kind() {
            _ if content.is_text_in_json() => return Ok(true),
            Kind::List(_) | Kind::Map(..) | Kind::Bytes(None) => {
                content.read_json(&format!("[{first}]")).is_ok()
            }
            Kind::Array(item, _) => item.read_json(first).is_ok(),
            Kind::Tuple(fields) => {
                fields.iter().any(|field| field.name == "0" && field.ty.read_json(first).is_ok())
            }
            Kind::Bytes(_) => first.parse::<u8>().is_ok(),
            _ if content.meaning().is_some() => first.parse::<i64>().is_ok(),
            _ => return Ok(true),
        };
        Ok(!starts_record && self.ty.read_json(first).is_ok())
    }

    /// Moves to the next byte that is no filler.
    fn next_sign(&mut self) -> Result<Option<u8>> {
        while let Some(byte) = self.text.byte(0)? {
            match self.text.rest().chars().next() {
                Some(char) if is_filler(char) => self.text.advance(char.len_utf8()),
                _ => return Ok(Some(byte)),
            }
        }
        Ok(None)
    }

    fn value_end(&mut self, start: usize) -> Result<usize> {
        let (mut scan, mut at) = (Scan::default(), start);
        while self.text.byte(at)?.is_some() {
            let rest = &self.text.rest().as_bytes()[at..];
            if let Some(length) = scan.feed(rest) {
                return Ok(at + length);
            }
            at += rest.len();
        }
        Ok(at)
    }

    /// Moves to the next record, past the array's signs, and returns whether there is one.
    fn find_record(&mut self) -> Result<bool> {
        let mut needs_comma = self.is_in_array;
        loop {
            let (sign, line) = (self.next_sign()?, self.text.line);
            match sign {
                None if self.is_in_array => bail!("line {line}: the text ends before the array's `]`"),
                None => return Ok(false),
                Some(b'[') if self.has_arrays && !self.is_in_array => self.is_in_array = true,
                Some(b']') if self.is_in_array => (self.is_in_array, needs_comma) = (false, false),
                Some(b',') if needs_comma => needs_comma = false,
                Some(b'/' | b'#') => bail!("line {line}: JSON has no comments; remove it"),
                Some(_) => {
                    ensure!(!needs_comma, "line {line}: expected `,` or `]` after record {}", self.count);
                    let is_after_array = self.has_arrays && !self.is_in_array && self.count > 0;
                    ensure!(!is_after_array, "line {line}: the text goes on after the array's `]`");
                    return Ok(true);
                }
            }
            self.text.advance(1);
        }
    }

    /// The last record, with the one line end that the library counts.
    fn record(&self) -> String {
        with_line_feeds(&self.text.rest()[..self.length])
    }

    /// The library counts lines and columns from the record's start.
    fn syntax_error(&self) -> Option<anyhow::Error> {
        let record = self.record();
        let message = self.ty.read_json(&record).err()?.to_string();
        let (fault, position) = message.rsplit_once(" at line ")?;
        let (line, column) = position.split_once(", column ")?;
        let (line, column) = (line.parse::<u64>().ok()?, column.parse::<u64>().ok()?);
        let rest =
            record.lines().nth(line as usize - 1).unwrap_or_default().chars().skip(column as usize - 1);
        let found = String::from_iter(rest.take(20));
        let hint = if found.starts_with("NaN") || found.starts_with("Infinity") {
            "; put a number that is not finite in quotes".to_owned()
        } else if self.count == 1 && record.starts_with(char::is_alphabetic) {
            "; for CSV, give --format csv".to_owned()
        } else if found.is_empty() {
            found
        } else {
            format!(", before `{found}`")
        };
        let column = if line == 1 { self.text.column + column - 1 } else { column };
        let (line, count) = (self.text.line + line - 1, self.count);
        Some(anyhow!("line {line}, column {column} (record {count}): {fault}{hint}"))
    }
}

impl Records for Reader<'_> {
    fn read(&mut self) -> Result<Option<Value>> {
        self.text.advance(std::mem::take(&mut self.length));
        if !self.find_record()? {
            return Ok(None);
        }
        (self.length, self.count) = (self.value_end(0)?, self.count + 1);
        self.ty.read_json(&self.text.rest()[..self.length]).map(Some).map_err(|error| {
            let syntax = (error.kind() == ErrorKind::Invalid).then(|| self.syntax_error()).flatten();
            let may_be_array = self.count == 1 && !self.has_arrays && self.text.rest().starts_with('[');
            let hint = if may_be_array { "; if the array is one of records, give --array" } else { "" };
            syntax.unwrap_or_else(|| anyhow!("{}{hint}", self.locate(error)))
        })
    }

    fn locate(&self, error: gamecodec::Error) -> anyhow::Error {
        let record = self.record();
        let lines_before = record[..locate::offset(&record, &error.path())].matches('\n').count();
        anyhow!("line {} (record {}): {error}", self.text.line + lines_before as u64, self.count)
    }
}
