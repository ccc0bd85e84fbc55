//! Gathering values into Arrow's buffers.

use std::collections::HashMap;
use std::sync::Arc;

use arrow_array::{Array, StringArray};
use arrow_buffer::{Buffer, MutableBuffer, NullBufferBuilder};
use arrow_data::ArrayData;
use arrow_schema::{ArrowError, DataType, Field, Fields, TimeUnit};
use gamecodec::description::{Meaning, Type, Value};
use gamecodec::{Error, ErrorKind, Result};

use crate::types::natural;

/// Polars and DuckDB have no wider decimal.
pub const DECIMAL_DIGITS: u32 = 38;
const DAY: i128 = 86_400_000_000_000;

/// How values are put in a column.
pub enum Layout<'a> {
    Null,
    Bool,
    Integer {
        bits: u32,
        is_signed: bool,
    },
    F32,
    F64,
    Date,
    /// A timestamp, a time of day or a duration.
    Ticks(DataType),
    /// With its scale.
    Decimal(i8),
    FixedBytes(i32),
    Bytes,
    Text,
    /// The usual text of a value that has a meaning.
    Spelled,
    Json,
    /// The words of a vocabulary or the names of variants, by word and in order.
    Dictionary(HashMap<&'a str, i32>, Vec<&'a str>),
    Array(i32),
    /// Of items, or of a map's entries.
    List,
    Map,
    Record,
    /// A struct of one field, which is the value.
    Wrapper,
    /// The first child has the variant's name. Each other has the content of the variant whose number is here.
    Variant(Vec<usize>),
}

pub struct Column<'a> {
    pub name: String,
    pub layout: Layout<'a>,
    /// Whether its values are options of what the layout holds.
    pub is_optional: bool,
    ty: Type<'a>,
    children: Vec<Self>,
    nulls: NullBufferBuilder,
    /// Fixed-width values, or the offsets at which each value ends.
    values: MutableBuffer,
    /// What the offsets of texts and bytes point into.
    bytes: Vec<u8>,
}

impl<'a> Column<'a> {
    pub fn new(name: &str, ty: Type<'a>, layout: Layout<'a>, children: Vec<Self>) -> Self {
        let (name, nulls, values) = (name.into(), NullBufferBuilder::new(0), MutableBuffer::new(0));
        let mut column =
            Self { name, layout, is_optional: false, ty, children, nulls, values, bytes: Vec::new() };
        if column.has_offsets() {
            column.values.push(0_i32);
        }
        column
    }

    pub fn is_nullable(&self) -> bool {
        self.is_optional || matches!(self.layout, Layout::Null)
    }

    pub fn is_nested(&self) -> bool {
        !self.children.is_empty()
    }

    fn has_offsets(&self) -> bool {
        use Layout::{Bytes, Json, List, Map, Spelled, Text};
        matches!(self.layout, Bytes | Text | Spelled | Json | List | Map)
    }

    /// All may be null, as they are within a null struct.
    pub fn fields(&self) -> Fields {
        self.children.iter().map(Self::field).collect()
    }

    fn field(&self) -> Field {
        let field = Field::new(&self.name, self.data_type(), true);
        if self.ty.meaning() != Some(Meaning::Uuid) || self.is_nested() {
            return field;
        }
        field.with_metadata(HashMap::from([("ARROW:extension:name".to_owned(), "arrow.uuid".to_owned())]))
    }

    fn data_type(&self) -> DataType {
        use DataType as T;
        let item = || Arc::new(self.children[0].field());
        match self.layout {
            Layout::Null => T::Null,
            Layout::Bool => T::Boolean,
            Layout::Integer { bits, is_signed } => match (bits, is_signed) {
                (8, true) => T::Int8,
                (16, true) => T::Int16,
                (32, true) => T::Int32,
                (64, true) => T::Int64,
                (8, false) => T::UInt8,
                (16, false) => T::UInt16,
                (32, false) => T::UInt32,
                (64, false) => T::UInt64,
                _ => T::Decimal128(DECIMAL_DIGITS as u8, 0),
            },
            Layout::F32 => T::Float32,
            Layout::F64 => T::Float64,
            Layout::Date => T::Date32,
            Layout::Ticks(ref data_type) => data_type.clone(),
            Layout::Decimal(scale) => T::Decimal128(DECIMAL_DIGITS as u8, scale),
            Layout::FixedBytes(count) => T::FixedSizeBinary(count),
            Layout::Bytes => T::Binary,
            Layout::Text | Layout::Spelled | Layout::Json => T::Utf8,
            Layout::Dictionary(..) => T::Dictionary(T::Int32.into(), T::Utf8.into()),
            Layout::Array(count) => T::FixedSizeList(item(), count),
            Layout::List => T::List(item()),
            Layout::Map => {
                let pair = &self.children[0].children;
                let pair = vec![pair[0].field().with_nullable(false), pair[1].field()];
                T::Map(Field::new_struct("entries", pair, false).into(), false)
            }
            Layout::Record | Layout::Wrapper | Layout::Variant(_) => T::Struct(self.fields()),
        }
    }

    /// Appends a value, and adds to `size` about the bytes that it takes.
    pub fn push(&mut self, value: &Value, size: &mut usize) -> Result<()> {
        let Some(value) = (if self.is_optional { value.as_option() } else { Some(value) }) else {
            return self.push_nulls(1, size);
        };
        self.nulls.append_non_null();
        let (start, children) = (self.values.len() + self.bytes.len(), &mut self.children);
        match (&self.layout, value) {
            (Layout::Record, Value::Record(fields)) => {
                children.iter_mut().zip(fields).try_for_each(|(child, field)| child.push(field, size))?;
            }
            (Layout::Wrapper, _) => children[0].push(value, size)?,
            (Layout::Array(_) | Layout::List, Value::List(items)) => {
                items.iter().try_for_each(|item| children[0].push(&item, size))?;
            }
            (Layout::List | Layout::Map, Value::Map(entries)) => {
                children[0].nulls.append_n_non_nulls(entries.len());
                for (key, value) in entries {
                    children[0].children[0].push(key, size)?;
                    children[0].children[1].push(value, size)?;
                }
            }
            (Layout::Variant(owners), Value::Variant(index, content)) => {
                children[0].push(value, size)?;
                for (child, owner) in children[1..].iter_mut().zip(owners) {
                    match content {
                        Some(content) if owner == index => child.push(content, size)?,
                        _ => child.push_nulls(1, size)?,
                    }
                }
            }
            _ => self.push_leaf(value).ok_or_else(|| self.misfit(value))?,
        }
        if self.has_offsets() {
            self.values.push(self.end());
        }
        grow(size, 1 + self.values.len() + self.bytes.len() - start)
    }

    /// It fits, since no batch's size passes `i32::MAX`.
    fn end(&self) -> i32 {
        self.children.first().map_or(self.bytes.len(), |items| items.nulls.len()) as i32
    }

    #[inline]
    fn push_leaf(&mut self, value: &Value) -> Option<()> {
        let (ty, values, bytes) = (self.ty, &mut self.values, &mut self.bytes);
        match (&self.layout, value) {
            (Layout::Null, _) => {}
            (Layout::Bool, &Value::Bool(flag)) => values.push(u8::from(flag)),
            (Layout::Integer { bits: 8, .. }, _) => values.push(value.as_i128()? as u8),
            (Layout::Integer { bits: 16, .. }, _) => values.push(value.as_i128()? as u16),
            (Layout::Integer { bits: 32, .. }, _) => values.push(value.as_i128()? as u32),
            (Layout::Integer { bits: 64, .. }, _) => values.push(value.as_i128()? as u64),
            (Layout::Integer { .. }, _) => values.push(value.as_i128()?),
            (Layout::F32, &Value::F32(number)) => values.push(number),
            (Layout::F64, &Value::F64(number)) => values.push(number),
            (Layout::Date, _) => values.push(i32::try_from(ty.nanoseconds(value)? / DAY).ok()?),
            (Layout::Ticks(data_type), _) => values.push(ticks(data_type, ty.nanoseconds(value)?)?),
            (&Layout::Decimal(scale), _) => values.push(rescaled(value, scale.into())?),
            (&Layout::FixedBytes(count), Value::Bytes(all)) if all.len() == count as usize => {
                values.extend_from_slice(all);
            }
            (Layout::Bytes, Value::Bytes(all)) => bytes.extend_from_slice(all),
            (Layout::Text, Value::Text(text)) => bytes.extend_from_slice(text.as_bytes()),
            (Layout::Text, Value::Char(letter)) => bytes.extend(letter.encode_utf8(&mut [0; 4]).bytes()),
            (Layout::Spelled, _) => match spelling(ty, value) {
                Some(text) => bytes.extend_from_slice(text.as_bytes()),
                None => ty.write_json(value, bytes).ok()?,
            },
            (Layout::Json, _) => ty.write_json(value, bytes).ok()?,
            (Layout::Dictionary(numbers, _), Value::Text(word)) => values.push(*numbers.get(&**word)?),
            (Layout::Dictionary(..), &Value::Variant(index, _)) => values.push(index as i32),
            _ => return None,
        }
        Some(())
    }

    #[cold]
    fn misfit(&self, value: &Value) -> Error {
        let advice = match self.layout {
            Layout::Ticks(_) => r#": pass a coarser `time_unit`, such as "us""#,
            Layout::Decimal(_) => ": pass another `decimal_scale`, or `None` for text",
            _ => "",
        };
        let (name, text) = (&self.name, self.ty.to_text(value).unwrap_or_else(|| "a value".into()));
        let message = format!("the column `{name}` of {} cannot hold {text}{advice}", self.data_type());
        Error::new(ErrorKind::OutOfDomain, message)
    }

    fn push_nulls(&mut self, count: usize, size: &mut usize) -> Result<()> {
        let (width, each) = match self.layout {
            Layout::Null => (0, 0),
            Layout::Bool => (1, 0),
            Layout::Integer { bits, .. } => (bits as usize / 8, 0),
            Layout::Ticks(_) | Layout::F64 => (8, 0),
            Layout::Decimal(_) => (16, 0),
            Layout::FixedBytes(bytes) => (bytes as usize, 0),
            Layout::Array(items) => (0, items as usize),
            Layout::Record | Layout::Wrapper | Layout::Variant(_) => (0, 1),
            _ => (4, 0),
        };
        grow(size, count.saturating_mul(1 + width))?;
        self.nulls.append_n_nulls(count);
        if self.has_offsets() {
            self.values.extend(std::iter::repeat_n(self.end(), count));
            return Ok(());
        }
        self.values.extend_zeros(count * width);
        self.children.iter_mut().try_for_each(|child| child.push_nulls(count.saturating_mul(each), size))
    }

    pub fn finish(self) -> Result<ArrayData, ArrowError> {
        let data_type = self.data_type();
        self.finish_as(data_type)
    }

    fn finish_as(mut self, data_type: DataType) -> Result<ArrayData, ArrowError> {
        let data = ArrayData::builder(data_type.clone()).len(self.nulls.len()).align_buffers(true);
        let children = self.children.into_iter().map(|child| match &data_type {
            DataType::Map(entries, _) => child.finish_as(entries.data_type().clone()),
            _ => child.finish(),
        });
        let data = data.child_data(children.collect::<Result<_, _>>()?);
        let data = match self.layout {
            Layout::Null => return data.build(),
            Layout::Bool => data.add_buffer(self.values.iter().map(|&flag| flag == 1).collect()),
            Layout::Array(_) | Layout::Record | Layout::Wrapper | Layout::Variant(_) => data,
            Layout::Bytes | Layout::Text | Layout::Spelled | Layout::Json => {
                data.add_buffer(self.values.into()).add_buffer(Buffer::from_vec(self.bytes))
            }
            Layout::Dictionary(_, words) => {
                data.add_buffer(self.values.into()).add_child_data(StringArray::from(words).into_data())
            }
            _ => data.add_buffer(self.values.into()),
        };
        data.nulls(self.nulls.finish()).build()
    }
}

fn grow(size: &mut usize, more: usize) -> Result<()> {
    *size = size.saturating_add(more);
    if *size > i32::MAX as usize {
        return Err(Error::new(ErrorKind::Limit, "a record takes more than the 2 GiB that a batch can hold"));
    }
    Ok(())
}

fn ticks(data_type: &DataType, nanoseconds: i128) -> Option<i64> {
    let (unit, nanoseconds) = match data_type {
        DataType::Timestamp(unit, _) | DataType::Duration(unit) => (unit, nanoseconds),
        // A leap second counts as the second after it, which may be in the next day.
        DataType::Time64(unit) => (unit, nanoseconds % DAY),
        _ => return None,
    };
    let ticks = match unit {
        TimeUnit::Millisecond => nanoseconds.div_euclid(1_000_000),
        TimeUnit::Microsecond => nanoseconds.div_euclid(1000),
        _ => nanoseconds,
    };
    // pandas takes the least for a missing value.
    ticks.try_into().ok().filter(|&ticks| ticks != i64::MIN)
}

/// A decimal's digits at another scale, if they are exact and few enough.
fn rescaled(value: &Value, scale: i128) -> Option<i128> {
    let [Value::Bool(is_negative), own, digits] = value.as_record()? else { return None };
    let (shift, digits) = (scale.checked_sub(own.as_i128()?)?, digits.as_u128()?);
    let factor = 10_u128.checked_pow(shift.unsigned_abs().try_into().ok()?)?;
    let digits =
        if shift >= 0 { digits.checked_mul(factor) } else { (digits % factor == 0).then(|| digits / factor) };
    let digits = digits.filter(|&digits| digits < 10_u128.pow(DECIMAL_DIGITS))? as i128;
    Some(if *is_negative { -digits } else { digits })
}

fn spelling(ty: Type<'_>, value: &Value) -> Option<String> {
    match ty.meaning()? {
        Meaning::BigNatural => natural(value).map(|number| number.to_string()),
        _ => ty.to_text(value),
    }
}
