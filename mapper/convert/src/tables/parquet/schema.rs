//! The schema of a table's file.

use std::sync::Arc;

use parquet::basic::{Compression, Encoding, LogicalType, Repetition, TimeUnit, Type as Physical};
use parquet::errors::Result;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::schema::types::{ColumnPath, Type, TypePtr};

use crate::column_type::ColumnType;
use crate::column_type::SHORT_PRECISION;
use crate::outline::KEY_COLUMNS;
use crate::tables::plan::Plan;

/// A column of a file.
#[derive(Clone, Copy)]
pub(super) struct Field<'p> {
    pub name: &'p str,
    pub kind: ColumnType,
    /// In how many lists its values are.
    pub depth: u8,
}

/// Those of a table, with the key columns of a linked one first.
pub(super) fn fields(plan: &Plan, table: usize) -> impl Iterator<Item = Field<'_>> {
    let kinds = [ColumnType::String, ColumnType::Integer, ColumnType::Integer];
    let keys =
        KEY_COLUMNS.into_iter().zip(kinds).map(|(name, kind)| Field { name, kind, depth: 0 });
    let own = plan.columns[plan.tables[table].columns.clone()].iter();
    let own =
        own.map(|column| Field { name: &column.name, kind: column.kind, depth: column.depth });
    keys.filter(|_| plan.is_linked).chain(own)
}

pub(super) fn physical_type(kind: ColumnType) -> Physical {
    match kind {
        ColumnType::String => Physical::BYTE_ARRAY,
        ColumnType::Boolean => Physical::BOOLEAN,
        ColumnType::Date => Physical::INT32,
        ColumnType::Double => Physical::DOUBLE,
        ColumnType::Decimal { precision, .. } if precision > SHORT_PRECISION => {
            Physical::FIXED_LEN_BYTE_ARRAY
        }
        ColumnType::Integer
        | ColumnType::Decimal { .. }
        | ColumnType::Timestamp
        | ColumnType::TimestampTz => Physical::INT64,
    }
}

pub(super) fn schema(plan: &Plan, table: usize) -> Result<TypePtr> {
    let fields =
        fields(plan, table).map(|field| field_type(field).map(Arc::new)).collect::<Result<_>>()?;
    Type::group_type_builder("schema").with_fields(fields).build().map(Arc::new)
}

/// Every list and every value may be null.
fn field_type(field: Field<'_>) -> Result<Type> {
    if field.depth == 0 {
        return value_type(field);
    }
    let element = field_type(Field { name: "element", depth: field.depth - 1, ..field })?;
    let list = Type::group_type_builder("list").with_repetition(Repetition::REPEATED);
    Type::group_type_builder(field.name)
        .with_repetition(Repetition::OPTIONAL)
        .with_logical_type(Some(LogicalType::List))
        .with_fields(vec![Arc::new(list.with_fields(vec![Arc::new(element)]).build()?)])
        .build()
}

fn value_type(Field { name, kind, .. }: Field<'_>) -> Result<Type> {
    let mut builder = Type::primitive_type_builder(name, physical_type(kind))
        .with_repetition(Repetition::OPTIONAL);
    let logical = match kind {
        ColumnType::Boolean | ColumnType::Integer | ColumnType::Double => None,
        ColumnType::String => Some(LogicalType::String),
        ColumnType::Date => Some(LogicalType::Date),
        ColumnType::Timestamp | ColumnType::TimestampTz => {
            Some(LogicalType::timestamp(kind == ColumnType::TimestampTz, TimeUnit::MICROS))
        }
        ColumnType::Decimal { precision, scale } => {
            builder = builder.with_precision(precision.into()).with_scale(scale.into());
            if precision > SHORT_PRECISION {
                builder = builder.with_length(size_of::<i128>() as i32);
            }
            Some(LogicalType::decimal(scale.into(), precision.into()))
        }
    };
    builder.with_logical_type(logical).build()
}

pub(super) fn properties(plan: &Plan) -> Arc<WriterProperties> {
    let mut builder = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_statistics_enabled(EnabledStatistics::Chunk);
    // Numbers that rise take a few bits each as differences, and a dictionary would not help.
    for key in KEY_COLUMNS.into_iter().skip(1).filter(|_| plan.is_linked) {
        builder = builder
            .set_column_dictionary_enabled(ColumnPath::from(key), false)
            .set_column_encoding(ColumnPath::from(key), Encoding::DELTA_BINARY_PACKED);
    }
    Arc::new(builder.build())
}
