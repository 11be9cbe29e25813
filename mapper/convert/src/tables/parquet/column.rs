//! Encodes and compresses one column of a row group.

use bytes::Bytes;
use parquet::column::writer::{
    ColumnCloseResult, ColumnWriter, ColumnWriterImpl, get_column_writer,
};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::Result;
use parquet::file::properties::WriterPropertiesPtr;
use parquet::file::writer::{SerializedPageWriter, TrackedWrite};
use parquet::schema::types::ColumnDescPtr;

use super::chunk::Streams;

/// The pages of a column, ready to be copied into a file.
pub(super) struct Encoded {
    pub pages: Bytes,
    pub summary: ColumnCloseResult,
}

pub(super) fn encode(
    chunks: &[Vec<u8>],
    column: usize,
    descriptor: ColumnDescPtr,
    properties: WriterPropertiesPtr,
) -> Result<Encoded> {
    let mut sink = TrackedWrite::new(Vec::new());
    let mut writer =
        get_column_writer(descriptor, properties, Box::new(SerializedPageWriter::new(&mut sink)));
    let streams = chunks.iter().map(|chunk| Streams::of(chunk, column));
    match &mut writer {
        ColumnWriter::BoolColumnWriter(it) => numbers(it, streams, |[byte]| byte != 0),
        ColumnWriter::Int32ColumnWriter(it) => numbers(it, streams, i32::from_le_bytes),
        ColumnWriter::Int64ColumnWriter(it) => numbers(it, streams, i64::from_le_bytes),
        ColumnWriter::DoubleColumnWriter(it) => numbers(it, streams, f64::from_le_bytes),
        ColumnWriter::FixedLenByteArrayColumnWriter(it) => {
            numbers(it, streams, |bytes| i128::from_le_bytes(bytes).to_be_bytes().to_vec().into())
        }
        ColumnWriter::ByteArrayColumnWriter(it) => write(it, streams, strings),
        ColumnWriter::Int96ColumnWriter(_) | ColumnWriter::FloatColumnWriter(_) => {
            unreachable!("no type of column is stored so")
        }
    }?;
    let summary = writer.close()?;
    Ok(Encoded { pages: sink.into_inner()?.into(), summary })
}

fn numbers<'c, T: DataType, const WIDTH: usize>(
    writer: &mut ColumnWriterImpl<'_, T>,
    streams: impl Iterator<Item = Streams<'c>>,
    decode: impl Fn([u8; WIDTH]) -> T::T,
) -> Result<()> {
    write(writer, streams, |bytes, values| {
        values.extend(bytes.as_chunks().0.iter().map(|&it| decode(it)))
    })
}

fn strings(bytes: &[u8], values: &mut Vec<ByteArray>) {
    // A copy of its own keeps this thread from sharing a reference count with others.
    let shared = Bytes::copy_from_slice(bytes);
    let mut at = 0;
    while let Some(&length) = bytes[at..].first_chunk() {
        let start = at + size_of::<u32>();
        at = start + u32::from_le_bytes(length) as usize;
        values.push(shared.slice(start..at).into());
    }
}

fn write<'c, T: DataType>(
    writer: &mut ColumnWriterImpl<'_, T>,
    streams: impl Iterator<Item = Streams<'c>>,
    decode: impl Fn(&[u8], &mut Vec<T::T>),
) -> Result<()> {
    let (mut values, mut definitions, mut repetitions) = (Vec::new(), Vec::new(), Vec::new());
    for streams in streams {
        definitions.clear();
        definitions.extend(streams.definitions.iter().map(|&level| i16::from(level)));
        repetitions.clear();
        repetitions.extend(streams.repetitions.iter().map(|&level| i16::from(level)));
        values.clear();
        decode(streams.values, &mut values);
        if let (true, Some(same_in_all_rows)) = (definitions.is_empty(), values.first().cloned()) {
            values.resize(streams.rows, same_in_all_rows);
            definitions.resize(streams.rows, 1);
        }
        let repetitions = (!repetitions.is_empty()).then_some(&repetitions[..]);
        writer.write_batch(&values, Some(&definitions), repetitions)?;
    }
    Ok(())
}
