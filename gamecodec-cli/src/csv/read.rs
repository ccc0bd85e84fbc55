//! From a row to a value, by way of JSON, so that the library fills in defaults and names what is wrong.

use anyhow::{Context, Result, anyhow, bail, ensure};
use gamecodec::description::{Kind, Meaning, Type, Value};

use super::rows::{Dialect, Row};
use super::spreadsheet::{MARK, is_misread};
use super::{Columns, Layout, Shape, Style, element};
use crate::pack::Records;
use crate::text::{Text, is_filler, quoted};

pub struct Reader<'a> {
    text: Text<'a>,
    columns: Columns<'a>,
    dialect: Dialect,
    /// Which of the columns each of the file's is, unless it has no name.
    order: Vec<Option<usize>>,
    /// Whether all the rows together are one value, which is yet to be given.
    is_list: bool,
    /// The line of the last row, or of each row of a list.
    lines: Vec<u64>,
}

impl<'a> Reader<'a> {
    pub fn new(
        mut text: Text<'a>,
        ty: Type<'a>,
        is_one_value: bool,
        is_for_spreadsheet: bool,
    ) -> Result<Self> {
        let element = element(ty).filter(|_| is_one_value);
        let columns = Columns::new(element.unwrap_or(ty), is_for_spreadsheet);
        let (line, dialect, header) = loop {
            let (line, dialect) = (text.line, Dialect::detect(&mut text)?);
            let row = dialect.read(&mut text)?.context("there is no row of column names")?;
            // Excel takes a first line such as `sep=;`.
            if !is_blank(&row) && !row[0].as_ref().is_some_and(|cell| cell.starts_with("sep=")) {
                break (line, dialect, row);
            }
        };
        let mut order = Vec::new();
        for name in header {
            let name = columns.unmarked(name.as_deref().unwrap_or_default().trim_matches(is_filler));
            let column = columns.names.iter().position(|own| own == name);
            let column =
                column.or_else(|| columns.names.iter().position(|own| own.eq_ignore_ascii_case(name)));
            let known = || columns.names.join(", ");
            ensure!(
                column.is_some() || name.is_empty(),
                "line {line}: there is no column {name:?}; the type has {}",
                known()
            );
            ensure!(
                column.is_none() || !order.contains(&column),
                "line {line}: the column {name:?} is given twice"
            );
            order.push(column);
        }
        Ok(Self { text, columns, dialect, order, is_list: element.is_some(), lines: Vec::new() })
    }

    fn read_row(&mut self) -> Result<Option<Value>> {
        loop {
            let line = self.text.line;
            let Some(row) = self.dialect.read(&mut self.text)? else { return Ok(None) };
            // Where every field is optional, a full row of empty cells is a record.
            if !is_blank(&row) || !self.columns.layout.always_shows() && row.len() == self.order.len() {
                self.lines.push(line);
                return self.value(row).map(Some).with_context(|| format!("line {line}"));
            }
        }
    }

    fn value(&self, row: Row) -> Result<Value> {
        let (found, expected) = (row.len(), self.order.len());
        let is_short = self.order.iter().skip(found).any(Option::is_some);
        ensure!(!is_short, "the row has {found} cells, and the header has {expected}");
        let mut cells = vec![Cell::Absent; self.columns.names.len()];
        for (at, text) in row.into_iter().enumerate() {
            match (self.order.get(at).copied().flatten(), text) {
                (Some(column), text) => cells[column] = text.map_or(Cell::Empty, Cell::Text),
                (None, Some(text)) if !text.trim().is_empty() => {
                    bail!("cell {} is in no named column: {text:?}", at + 1)
                }
                (None, _) => {}
            }
        }
        let layout = &self.columns.layout;
        Ok(layout.ty.read_json(&self.columns.json(layout, &cells)?)?)
    }
}

impl Records for Reader<'_> {
    fn read(&mut self) -> Result<Option<Value>> {
        self.lines.clear();
        if !std::mem::take(&mut self.is_list) {
            return self.read_row();
        }
        let rows = std::iter::from_fn(|| self.read_row().transpose()).collect::<Result<_>>()?;
        Ok(Some(Value::List(rows)))
    }

    fn locate(&self, error: gamecodec::Error) -> anyhow::Error {
        let index = || error.path().split(['[', ']']).nth(1)?.parse().ok();
        match if self.lines.len() == 1 { Some(0) } else { index() }.and_then(|index| self.lines.get(index)) {
            Some(line) => anyhow!("line {line}: {error}"),
            None => error.into(),
        }
    }
}

fn is_blank(row: &Row) -> bool {
    row.iter().all(Option::is_none)
}

#[derive(Clone)]
enum Cell {
    /// The file has no such column.
    Absent,
    Empty,
    Text(String),
}

impl Columns<'_> {
    /// Takes off a mark that `dump` would have put there. Any other apostrophe belongs to the text.
    fn unmarked<'t>(&self, text: &'t str) -> &'t str {
        text.strip_prefix(MARK).filter(|rest| self.is_for_spreadsheet && is_misread(rest)).unwrap_or(text)
    }

    /// Whether any of a value's cells has something in it. Only for a string is `""` something.
    fn is_filled(layout: &Layout<'_>, cells: &[Cell]) -> bool {
        let is_text = |at: usize, may_be_empty| matches!(&cells[at], Cell::Text(text) if may_be_empty || !text.is_empty());
        match &layout.shape {
            Shape::Cell(style) => {
                let may_be_empty = matches!(style, Style::Text | Style::Meaning(Meaning::Flags));
                is_text(layout.columns.start, may_be_empty)
            }
            Shape::Option(content) => Self::is_filled(content, cells),
            Shape::Parts(parts, _) => parts.iter().any(|(_, _, part)| Self::is_filled(part, cells)),
            Shape::Variants(_) => layout.columns.clone().any(|at| is_text(at, false)),
        }
    }

    fn json(&self, layout: &Layout<'_>, cells: &[Cell]) -> Result<String> {
        let column = &self.names[layout.columns.start];
        let text = match &cells[layout.columns.start] {
            Cell::Text(text) => self.unmarked(text),
            _ => "",
        };
        Ok(match &layout.shape {
            Shape::Option(content) if Self::is_filled(content, cells) => self.json(content, cells)?,
            Shape::Option(_) => "null".to_owned(),
            Shape::Parts(parts, is_object) => {
                let mut members = Vec::new();
                for (name, _, part) in parts {
                    if !is_object {
                        members.push(self.json(part, cells)?);
                    } else if cells[part.columns.clone()].iter().any(|cell| !matches!(cell, Cell::Absent)) {
                        members.push(format!("{}:{}", quoted(name), self.json(part, cells)?));
                    }
                }
                if *is_object {
                    format!("{{{}}}", members.join(","))
                } else {
                    format!("[{}]", members.join(","))
                }
            }
            Shape::Variants(variants) => {
                let (chosen, mut json) = (text.trim(), quoted(text.trim()));
                for (name, content) in
                    variants.iter().filter_map(|(name, part)| Some((*name, part.as_ref()?)))
                {
                    if name == chosen {
                        json = format!("{{{json}:{}}}", self.json(content, cells)?);
                    } else {
                        let is_used = content
                            .columns
                            .clone()
                            .any(|at| matches!(&cells[at], Cell::Text(text) if !text.is_empty()));
                        ensure!(!is_used, "{column} is {chosen:?}, so the columns of {name} must be empty");
                    }
                }
                json
            }
            Shape::Cell(_)
                if matches!(cells[layout.columns.start], Cell::Absent)
                    && !matches!(layout.ty.kind(), Kind::Option(_)) =>
            {
                bail!("the column {column:?} is missing")
            }
            &Shape::Cell(style) => cell(layout.ty, style, text).with_context(|| column.clone())?,
        })
    }
}

fn cell(ty: Type<'_>, style: Style, text: &str) -> Result<String> {
    let trimmed = text.trim();
    Ok(match style {
        Style::Text => quoted(text),
        Style::Bool if trimmed.eq_ignore_ascii_case("true") => "true".to_owned(),
        Style::Bool if trimmed.eq_ignore_ascii_case("false") => "false".to_owned(),
        // `1.000` may be a thousand, and `1.23E+17` is what a spreadsheet left of a longer number.
        Style::Integer if trimmed.trim_end_matches(".0").contains(['.', 'e', 'E']) => {
            bail!("expected an integer in plain digits, found {text:?}")
        }
        Style::Json if trimmed.is_empty() => "null".to_owned(),
        Style::Json => ty.read_json(trimmed).map(|_| trimmed.to_owned())?,
        Style::Meaning(_) if trimmed.starts_with(['[', '{']) => {
            ty.read_json(trimmed).map(|_| trimmed.to_owned())?
        }
        _ => quoted(trimmed),
    })
}
