//! Records that know their place, sections on several threads, linked tables and layouts.

mod ancestors;
mod layouts;
mod linked;
mod sections;

use arborxml::convert::{Conversion, Layout, TableFormat, Tables};
use arborxml::{Query, QueryOptions, Reader, Result};

const FILE: &str = "in.xml";

fn records(path: &str) -> Conversion {
    Conversion::of_records(path, &QueryOptions::new()).unwrap()
}

fn with_columns(path: &str, expressions: &[&str]) -> Result<Conversion> {
    let add = |conversion: Conversion, it: &&str| conversion.column(it, Query::new(it)?);
    expressions.iter().try_fold(Conversion::of_records(path, &QueryOptions::new())?, add)
}

fn learn(conversion: &Conversion, xml: &str) -> Layout {
    conversion.learn(&mut Reader::new(xml.as_bytes()), FILE).unwrap()
}

fn rows(conversion: &Conversion, xml: &str) -> Result<String> {
    let mut csv = Vec::new();
    conversion.write_csv_rows(&mut Reader::new(xml.as_bytes()), FILE, &mut csv)?;
    Ok(String::from_utf8(csv).unwrap())
}

/// The name and the CSV of each table.
fn linked_with(conversion: Conversion, xml: &str) -> Result<Vec<(String, String)>> {
    let tables = Tables::new(conversion, TableFormat::Csv)?;
    let mut writer = tables.writer(|_| Ok(Vec::new()))?;
    writer.append(tables.read(&mut Reader::new(xml.as_bytes()), FILE)?)?;
    let files = writer.finish()?.into_iter().map(|csv| String::from_utf8(csv).unwrap());
    Ok(tables.names().map(String::from).zip(files).collect())
}

fn linked(xml: &str) -> Vec<(String, String)> {
    let conversion = Conversion::of_documents().tables(true);
    let layout = learn(&conversion, xml);
    linked_with(conversion.layout(layout).unwrap(), xml).unwrap()
}

/// A small generator, so that the documents are the same on every run.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % limit
    }
}
