//! Parquet from and to the same structs, through Arrow, with a column for each number or string.

use std::sync::Arc;

use anyhow::Result;
use arrow_array::cast::AsArray;
use arrow_array::types::{Float64Type, Int16Type, UInt8Type, UInt16Type, UInt32Type, UInt64Type};
use arrow_array::{Array, ArrayRef, BooleanArray, PrimitiveArray, RecordBatch, StringArray};
use bytes::Bytes;
use gamecodec_bench::real::{Flight, Hit, Match, Quake};
use parquet::arrow::ArrowWriter;
use parquet::arrow::arrow_reader::ParquetRecordBatchReader;
use parquet::arrow::arrow_writer::ArrowWriterOptions;
use parquet::basic::{Compression, ZstdLevel};
use parquet::file::properties::WriterProperties;

/// The type of a field.
trait Cell: Sized + 'static {
    fn to_arrays<'a>(cells: impl Iterator<Item = &'a Self> + Clone) -> Vec<ArrayRef>;

    /// Takes its arrays from `arrays`, and gives the cell of any row.
    fn reader<'a>(arrays: &mut std::slice::Iter<'a, ArrayRef>) -> impl Fn(usize) -> Self + use<'a, Self>;
}

fn next<'a>(arrays: &mut std::slice::Iter<'a, ArrayRef>) -> &'a ArrayRef {
    arrays.next().expect("the file has the columns that were written")
}

macro_rules! cells {
    ($($type:ty: $array:ty, $cast:expr, |$cell:ident| $lend:expr;)*) => {$(
        impl Cell for $type {
            fn to_arrays<'a>(cells: impl Iterator<Item = &'a Self> + Clone) -> Vec<ArrayRef> {
                vec![Arc::new(<$array>::from_iter_values(cells.map(|$cell| $lend)))]
            }

            fn reader<'a>(arrays: &mut std::slice::Iter<'a, ArrayRef>) -> impl Fn(usize) -> Self + use<'a> {
                let array: &$array = $cast(next(arrays));
                move |row| array.value(row).into()
            }
        }

        impl Cell for Option<$type> {
            fn to_arrays<'a>(cells: impl Iterator<Item = &'a Self> + Clone) -> Vec<ArrayRef> {
                vec![Arc::new(cells.map(|cell| cell.as_ref().map(|$cell| $lend)).collect::<$array>())]
            }

            fn reader<'a>(arrays: &mut std::slice::Iter<'a, ArrayRef>) -> impl Fn(usize) -> Self + use<'a> {
                let array: &$array = $cast(next(arrays));
                move |row| array.is_valid(row).then(|| array.value(row).into())
            }
        }
    )*};
}

cells! {
    u8: PrimitiveArray<UInt8Type>, AsArray::as_primitive, |cell| *cell;
    u16: PrimitiveArray<UInt16Type>, AsArray::as_primitive, |cell| *cell;
    i16: PrimitiveArray<Int16Type>, AsArray::as_primitive, |cell| *cell;
    u32: PrimitiveArray<UInt32Type>, AsArray::as_primitive, |cell| *cell;
    u64: PrimitiveArray<UInt64Type>, AsArray::as_primitive, |cell| *cell;
    f64: PrimitiveArray<Float64Type>, AsArray::as_primitive, |cell| *cell;
    String: StringArray, AsArray::as_string, |cell| cell.as_str();
}

impl Cell for bool {
    fn to_arrays<'a>(cells: impl Iterator<Item = &'a Self> + Clone) -> Vec<ArrayRef> {
        vec![Arc::new(BooleanArray::from(cells.copied().collect::<Vec<_>>()))]
    }

    fn reader<'a>(arrays: &mut std::slice::Iter<'a, ArrayRef>) -> impl Fn(usize) -> Self + use<'a> {
        let array = next(arrays).as_boolean();
        move |row| array.value(row)
    }
}

/// An address is one number, which suits Parquet's dictionary.
impl Cell for [u8; 4] {
    fn to_arrays<'a>(cells: impl Iterator<Item = &'a Self> + Clone) -> Vec<ArrayRef> {
        vec![Arc::new(PrimitiveArray::<UInt32Type>::from_iter_values(cells.copied().map(u32::from_be_bytes)))]
    }

    fn reader<'a>(arrays: &mut std::slice::Iter<'a, ArrayRef>) -> impl Fn(usize) -> Self + use<'a> {
        let number = u32::reader(arrays);
        move |row| number(row).to_be_bytes()
    }
}

impl Cell for [f64; 3] {
    fn to_arrays<'a>(cells: impl Iterator<Item = &'a Self> + Clone) -> Vec<ArrayRef> {
        (0..3).flat_map(|axis| f64::to_arrays(cells.clone().map(move |cell| &cell[axis]))).collect()
    }

    fn reader<'a>(arrays: &mut std::slice::Iter<'a, ArrayRef>) -> impl Fn(usize) -> Self + use<'a> {
        let axes = [(); 3].map(|()| f64::reader(arrays));
        move |row| axes.each_ref().map(|axis| axis(row))
    }
}

/// The first argument only names the field's type.
fn reader_of<'a, R, C: Cell>(
    _: fn(&R) -> &C,
    arrays: &mut std::slice::Iter<'a, ArrayRef>,
) -> impl Fn(usize) -> C + use<'a, R, C> {
    C::reader(arrays)
}

/// A struct of cells.
pub trait Row: Sized {
    fn to_arrays(rows: &[Self]) -> Vec<ArrayRef>;

    fn append(batch: &RecordBatch, rows: &mut Vec<Self>);
}

macro_rules! rows {
    ($($row:ident { $($field:ident)* })*) => {$(
        impl Row for $row {
            fn to_arrays(rows: &[Self]) -> Vec<ArrayRef> {
                [$(Cell::to_arrays(rows.iter().map(|row| &row.$field))),*].concat()
            }

            fn append(batch: &RecordBatch, rows: &mut Vec<Self>) {
                let mut arrays = batch.columns().iter();
                $(let $field = reader_of(|row: &Self| &row.$field, &mut arrays);)*
                rows.extend((0..batch.num_rows()).map(|row| Self { $($field: $field(row)),* }));
            }
        }
    )*};
}

rows! {
    Hit { ip time method path protocol status bytes referrer agent }
    Flight { minute delay distance origin destination }
    Match { year month day division home away home_score away_score }
    Quake { id mag place time updated tz felt cdi alert status tsunami sig net nst dmin rms gap mag_type kind pos }
}

/// With the crate's defaults and zstd at level 3, and without Arrow's own copy of the schema.
pub fn write<T: Row>(rows: &[T]) -> Result<Bytes> {
    let named = T::to_arrays(rows).into_iter().enumerate().map(|(index, array)| (index.to_string(), array));
    let batch = RecordBatch::try_from_iter(named)?;
    let properties = WriterProperties::builder().set_compression(Compression::ZSTD(ZstdLevel::try_new(3)?));
    let options =
        ArrowWriterOptions::new().with_properties(properties.build()).with_skip_arrow_metadata(true);
    let mut writer = ArrowWriter::try_new_with_options(Vec::new(), batch.schema(), options)?;
    writer.write(&batch)?;
    Ok(writer.into_inner()?.into())
}

pub fn read<T: Row>(file: &Bytes) -> Result<Vec<T>> {
    let mut rows = Vec::new();
    for batch in ParquetRecordBatchReader::try_new(file.clone(), 1 << 16)? {
        T::append(&batch?, &mut rows);
    }
    Ok(rows)
}
