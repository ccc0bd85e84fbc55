//! Which column each type becomes.

use arrow_schema::{DataType, TimeUnit};
use gamecodec::description::{Kind, Meaning, Type, Variant};

use super::column::{Column, DECIMAL_DIGITS, Layout};

/// Types that are deeper are JSON. Arrow's C interface takes 64 levels, and a map needs two.
const MOST_DEPTH: usize = 24;
/// Named types can be shared, so a short description can unfold without bound. Once about 4,000 columns or a
/// megabyte of words have spent this, the remaining named types are JSON.
const BUDGET: usize = 1 << 20;
const COLUMN_COST: usize = 256;

#[derive(Clone, Copy)]
pub struct Options {
    pub time_unit: TimeUnit,
    pub decimal_scale: Option<i8>,
}

impl Options {
    /// A struct column whose children are the table's columns.
    pub fn table(self, row: Type<'_>) -> Column<'_> {
        let mut builder = Builder { options: self, enclosing: Vec::new(), budget: BUDGET };
        let column = builder.column("value", row).expect("nothing encloses the row");
        match column.layout {
            Layout::Record | Layout::Variant(_) if !column.is_optional => column,
            _ => Column::new("", row, Layout::Wrapper, vec![column]),
        }
    }
}

struct Builder<'a> {
    options: Options,
    /// The names of the types that enclose this one, from the row inwards.
    enclosing: Vec<Option<&'a str>>,
    budget: usize,
}

/// The enclosing type at this depth contains itself.
#[derive(Debug)]
struct Recursion(usize);

type Built<T> = Result<T, Recursion>;

impl<'a> Builder<'a> {
    /// A recursive type is JSON. Only if it is the row's own does its first level have columns.
    fn column(&mut self, name: &str, ty: Type<'a>) -> Built<Column<'a>> {
        let leaf = |layout| Ok(Column::new(name, ty, layout, Vec::new()));
        self.spend(COLUMN_COST + name.len());
        if let Some(meaning) = ty.meaning() {
            return leaf(self.meant(meaning));
        }
        let depth = self.enclosing.len();
        match self.enclosing.iter().position(|outer| outer.is_some() && *outer == ty.name()) {
            Some(0) => return leaf(Layout::Json),
            Some(outer) => return Err(Recursion(outer)),
            None if depth == MOST_DEPTH || self.budget == 0 && ty.name().is_some() => {
                return leaf(Layout::Json);
            }
            None => self.enclosing.push(ty.name()),
        }
        let column = self.by_kind(name, ty);
        self.enclosing.pop();
        column.or_else(
            |Recursion(outer)| if outer == depth { leaf(Layout::Json) } else { Err(Recursion(outer)) },
        )
    }

    fn spend(&mut self, cost: usize) {
        self.budget = self.budget.saturating_sub(cost);
    }

    fn meant(&self, meaning: Meaning) -> Layout<'a> {
        let Options { time_unit, decimal_scale } = self.options;
        match meaning {
            Meaning::Date => Layout::Date,
            Meaning::Time => Layout::Ticks(DataType::Time64(time_unit.max(TimeUnit::Microsecond))),
            Meaning::DateTime => Layout::Ticks(DataType::Timestamp(time_unit, None)),
            Meaning::Instant => Layout::Ticks(DataType::Timestamp(time_unit, Some("UTC".into()))),
            Meaning::Duration => Layout::Ticks(DataType::Duration(time_unit)),
            Meaning::Uuid => Layout::FixedBytes(16),
            Meaning::Decimal => decimal_scale.map_or(Layout::Spelled, Layout::Decimal),
            _ => Layout::Spelled,
        }
    }

    fn by_kind(&mut self, name: &str, ty: Type<'a>) -> Built<Column<'a>> {
        let leaf = |layout| (layout, Vec::new());
        let fixed = |count: usize| i32::try_from(count).ok().filter(|&count| count > 0);
        let (layout, children) = match ty.kind() {
            Kind::Unit => leaf(Layout::Null),
            Kind::Bool => leaf(Layout::Bool),
            Kind::Integer { bits, is_signed, min, max, .. } => {
                let fits = |end: Option<i128>| {
                    end.is_some_and(|end| end.unsigned_abs() < 10_u128.pow(DECIMAL_DIGITS))
                };
                let is_number = fits(min.as_i128()) && fits(max.as_i128());
                leaf(if is_number { Layout::Integer { bits, is_signed } } else { Layout::Json })
            }
            Kind::F32 => leaf(Layout::F32),
            Kind::F64 => leaf(Layout::F64),
            Kind::Char | Kind::Text => leaf(Layout::Text),
            Kind::Vocabulary(words) => leaf(self.dictionary(words)),
            Kind::Bytes(count) => leaf(count.and_then(fixed).map_or(Layout::Bytes, Layout::FixedBytes)),
            Kind::Option(content) => return self.option(name, ty, content),
            Kind::Array(item, count) => {
                (fixed(count).map_or(Layout::List, Layout::Array), vec![self.column("item", item)?])
            }
            Kind::List(item) => (Layout::List, vec![self.column("item", item)?]),
            Kind::Map(key, value) => {
                let pair = vec![self.column("key", key)?, self.column("value", value)?];
                let layout =
                    if pair[0].is_nullable() || pair[0].is_nested() { Layout::List } else { Layout::Map };
                (layout, vec![Column::new("entries", ty, Layout::Record, pair)])
            }
            // DuckDB has no empty struct.
            Kind::Struct(fields) | Kind::Tuple(fields) if fields.is_empty() => leaf(Layout::Null),
            Kind::Struct(fields) | Kind::Tuple(fields) => {
                let children = fields.iter().map(|field| self.column(field.name, field.ty));
                (Layout::Record, children.collect::<Built<_>>()?)
            }
            Kind::Enum(variants) => self.variants(ty, &variants)?,
            _ => leaf(Layout::Json),
        };
        Ok(Column::new(name, ty, layout, children))
    }

    fn dictionary(&mut self, words: Vec<&'a str>) -> Layout<'a> {
        self.spend(words.iter().map(|word| 1 + word.len()).sum());
        Layout::Dictionary(words.iter().copied().zip(0..).collect(), words)
    }

    fn option(&mut self, name: &str, ty: Type<'a>, content: Type<'a>) -> Built<Column<'a>> {
        let mut column = self.column(name, content)?;
        if column.is_nullable() {
            column.name = "Some".into();
            column = Column::new(name, ty, Layout::Wrapper, vec![column]);
        }
        column.is_optional = true;
        Ok(column)
    }

    /// An enum with fields is a struct, since pandas and Polars take no unions.
    fn variants(&mut self, ty: Type<'a>, variants: &[Variant<'a>]) -> Built<(Layout<'a>, Vec<Column<'a>>)> {
        let names = self.dictionary(variants.iter().map(|variant| variant.name).collect());
        if variants.iter().all(|variant| variant.ty.is_none()) {
            return Ok((names, Vec::new()));
        }
        let mut tag = String::from("variant");
        // SQL takes names in any case.
        while variants.iter().any(|variant| variant.name.eq_ignore_ascii_case(&tag)) {
            tag.push('_');
        }
        let (mut children, mut owners) = (vec![Column::new(&tag, ty, names, Vec::new())], Vec::new());
        for (index, variant) in variants.iter().enumerate() {
            if let Some(content) = variant.ty {
                children.push(self.column(variant.name, content)?);
                owners.push(index);
            }
        }
        Ok((Layout::Variant(owners), children))
    }
}
