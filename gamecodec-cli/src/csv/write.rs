//! From a value to a row.

use anyhow::{Result, bail};
use gamecodec::description::{Meaning, Value};

use super::spreadsheet::{MARK, is_formula, is_misread, is_rounded};
use super::{Columns, Layout, Shape, Style};
use crate::text::is_filler;

impl Columns<'_> {
    pub fn write_header(&self, out: &mut Vec<u8>) {
        // Without it, Excel does not take the file for UTF-8.
        if self.is_for_spreadsheet {
            out.extend("\u{feff}".bytes());
        }
        self.names.iter().for_each(|name| self.write_cell(name, is_formula, out));
        end_row(out);
    }

    pub fn write_row(&self, value: &Value, out: &mut Vec<u8>) -> Result<()> {
        self.write(&self.layout, Some(value), &mut Vec::new(), out)?;
        end_row(out);
        Ok(())
    }

    /// Writes a cell and the comma after it.
    fn write_cell(&self, text: &str, needs_mark: fn(&str) -> bool, out: &mut Vec<u8>) {
        // In many countries a spreadsheet splits at semicolons.
        let is_quoted = text.is_empty()
            || text.bytes().any(|byte| matches!(byte, b',' | b';' | b'"' | ..b' '))
            || text.starts_with(is_filler)
            || text.ends_with(' ');
        out.extend(is_quoted.then_some(b'"'));
        out.extend((self.is_for_spreadsheet && needs_mark(text)).then_some(MARK as u8));
        if is_quoted {
            out.extend(text.replace('"', "\"\"").bytes().chain([b'"']));
        } else {
            out.extend_from_slice(text.as_bytes());
        }
        out.push(b',');
    }

    fn write(
        &self,
        layout: &Layout<'_>,
        value: Option<&Value>,
        json: &mut Vec<u8>,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let Some(value) = value else {
            out.extend(layout.columns.clone().map(|_| b','));
            return Ok(());
        };
        match (&layout.shape, value) {
            (Shape::Option(content), _) => self.write(content, value.as_option(), json, out)?,
            (Shape::Parts(parts, _), Value::Record(values)) => {
                parts.iter().try_for_each(|(_, at, part)| self.write(part, values.get(*at), json, out))?;
            }
            (Shape::Parts(parts, _), Value::List(items)) => {
                let mut cells = parts.iter().zip(items.iter());
                cells.try_for_each(|((_, _, part), item)| self.write(part, Some(&item), json, out))?;
            }
            (Shape::Variants(variants), Value::Variant(index, content)) => {
                self.write_cell(variants[*index].0, is_misread, out);
                for (at, (_, part)) in variants.iter().enumerate() {
                    let content = content.as_deref().filter(|_| at == *index);
                    part.iter().try_for_each(|part| self.write(part, content, json, out))?;
                }
            }
            (Shape::Cell(Style::Text), Value::Text(text)) => self.write_cell(text, is_misread, out),
            (Shape::Cell(Style::Text), Value::Char(char)) => {
                self.write_cell(&char.to_string(), is_misread, out)
            }
            (&Shape::Cell(style), _) => {
                if let (Style::Meaning(meaning), Some(text)) = (style, layout.ty.to_text(value)) {
                    let needs_mark = match meaning {
                        Meaning::Decimal => is_rounded,
                        Meaning::Date | Meaning::Time | Meaning::DateTime | Meaning::Instant => is_formula,
                        _ => is_misread,
                    };
                    self.write_cell(&text, needs_mark, out);
                    return Ok(());
                }
                json.clear();
                layout.ty.write_json(value, json)?;
                match (style, str::from_utf8(json)?) {
                    (Style::Float, name) if name.starts_with('"') => {
                        self.write_cell(name.trim_matches('"'), is_formula, out);
                    }
                    (Style::Integer, digits) => self.write_cell(digits, is_rounded, out),
                    (Style::Json, "null") if *value == Value::None => out.push(b','),
                    (Style::Json, scalar) if !scalar.starts_with(['[', '{', '"']) => {
                        self.write_cell(scalar, is_rounded, out)
                    }
                    (_, json) => self.write_cell(json, |_| false, out),
                }
            }
            _ => bail!("the value is not of its type"),
        }
        Ok(())
    }
}

/// Puts a line end in place of the last comma.
fn end_row(out: &mut Vec<u8>) {
    out.pop();
    out.push(b'\n');
}
