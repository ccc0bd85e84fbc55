//! A type as the columns of a table.
//!
//! CSV is read and written here, and not by the `csv` crate, which cannot tell an empty string (`""`) from a
//! missing value, and lets a quote that is never closed swallow the rows after it.

mod read;
mod rows;
mod spreadsheet;
mod write;

use gamecodec::description::{Kind, Meaning, Type};

pub use self::read::Reader;
use crate::outline::by_position;

/// Once there are so many columns, or they lie so deep, a value with parts is JSON in one cell.
const MOST_COLUMNS: usize = 1000;
const DEEPEST: usize = 8;

/// A longer array is one cell too.
const LONGEST_ARRAY: usize = 16;

pub struct Columns<'a> {
    names: Vec<String>,
    layout: Layout<'a>,
    is_for_spreadsheet: bool,
}

/// How a type's values spread over columns.
struct Layout<'a> {
    ty: Type<'a>,
    columns: std::ops::Range<usize>,
    shape: Shape<'a>,
}

enum Shape<'a> {
    Cell(Style),
    /// Every cell is empty for `None`, and some cell is not for any other value.
    Option(Box<Layout<'a>>),
    /// Each part's name and its position in the value, and whether they make an object in JSON.
    Parts(Vec<(String, usize, Layout<'a>)>, bool),
    /// The variant's name is in the first column, and each variant's content has its own.
    Variants(Vec<(&'a str, Option<Layout<'a>>)>),
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    Bool,
    Integer,
    Float,
    Text,
    /// The usual text of a time, an address or the like, or else JSON.
    Meaning(Meaning),
    Json,
}

/// The type of a list's elements, which are the rows if the list is all that a file holds.
pub fn element(ty: Type<'_>) -> Option<Type<'_>> {
    if let (Kind::List(element), None) = (ty.kind(), ty.meaning()) { Some(element) } else { None }
}

impl<'a> Columns<'a> {
    pub fn new(row: Type<'a>, is_for_spreadsheet: bool) -> Self {
        let mut planner = Planner::default();
        let layout = planner.layout(row, "");
        Self { names: planner.names, layout, is_for_spreadsheet }
    }
}

impl Layout<'_> {
    /// Whether every value has a cell that is not empty.
    fn always_shows(&self) -> bool {
        match &self.shape {
            Shape::Cell(_) | Shape::Variants(_) => true,
            Shape::Option(_) => false,
            Shape::Parts(parts, _) => parts.iter().any(|(_, _, part)| part.always_shows()),
        }
    }
}

#[derive(Default)]
struct Planner<'a> {
    names: Vec<String>,
    /// The types around this one, by name if they have one.
    outer: Vec<Option<&'a str>>,
    /// The columns made so far, with those that were given up.
    work: usize,
}

impl<'a> Planner<'a> {
    fn layout(&mut self, ty: Type<'a>, path: &str) -> Layout<'a> {
        let is_recursive = ty.name().is_some() && self.outer.contains(&ty.name());
        let may_spread = !is_recursive && self.outer.len() < DEEPEST && self.work < MOST_COLUMNS;
        let start = self.names.len();
        self.outer.push(ty.name());
        let shape = self.shape(ty, path, may_spread);
        self.outer.pop();
        Layout { ty, columns: start..self.names.len(), shape }
    }

    fn cell(&mut self, style: Style, path: &str) -> Shape<'a> {
        self.names.push(if path.is_empty() { "value" } else { path }.to_owned());
        self.work += 1;
        Shape::Cell(style)
    }

    fn part(&mut self, ty: Type<'a>, path: &str, name: &str) -> Layout<'a> {
        self.layout(ty, &[path, name].join(if path.is_empty() { "" } else { "." }))
    }

    fn shape(&mut self, ty: Type<'a>, path: &str, may_spread: bool) -> Shape<'a> {
        if let Some(meaning) = ty.meaning() {
            return self.cell(Style::Meaning(meaning), path);
        }
        let style = match ty.kind() {
            Kind::Bool => Style::Bool,
            Kind::Integer { .. } => Style::Integer,
            Kind::F32 | Kind::F64 => Style::Float,
            Kind::Char | Kind::Text | Kind::Vocabulary(_) => Style::Text,
            _ if !may_spread => Style::Json,
            Kind::Option(content) => {
                let content = self.layout(content, path);
                if content.always_shows() && !matches!(content.ty.kind(), Kind::Unit | Kind::Option(_)) {
                    return Shape::Option(content.into());
                }
                self.names.truncate(content.columns.start);
                Style::Json
            }
            Kind::Struct(fields) if !fields.is_empty() => {
                let parts = fields.iter().enumerate();
                let parts =
                    parts.map(|(at, field)| (field.name.into(), at, self.part(field.ty, path, field.name)));
                return Shape::Parts(parts.collect(), true);
            }
            Kind::Tuple(fields) if !fields.is_empty() => {
                let parts = by_position(fields)
                    .map(|(at, field)| (field.name.into(), at, self.part(field.ty, path, field.name)));
                return Shape::Parts(parts.collect(), false);
            }
            Kind::Array(item, count @ 1..=LONGEST_ARRAY) => {
                let parts = (0..count).map(|at| (at.to_string(), at, self.part(item, path, &at.to_string())));
                return Shape::Parts(parts.collect(), false);
            }
            Kind::Enum(variants) => {
                self.cell(Style::Text, path);
                let cases =
                    variants.iter().map(|case| (case.name, case.ty.map(|ty| self.part(ty, path, case.name))));
                return Shape::Variants(cases.collect());
            }
            _ => Style::Json,
        };
        self.cell(style, path)
    }
}
