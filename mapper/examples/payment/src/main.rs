//! Changes the amount of one payment in a file, and keeps every other byte. The types come from
//! `payments.xsd`, by way of `build.rs`. On a copy of `payments.xml`:
//!
//! ```text
//! cargo run -p arborxml-example-payment -- payments.xml INV-1042 1250.00
//! ```

mod payments {
    include!(concat!(env!("OUT_DIR"), "/payments.rs"));
}

use std::path::Path;
use std::process::ExitCode;

use arborxml::{Document, Error, Result};
use payments::PaymentRun;

fn set_amount(file: &Path, reference: &str, amount: &str) -> Result<()> {
    let mut document = Document::open(file)?;
    let mut run: PaymentRun = arborxml::from_node(document.root_element())?;

    let payment = run.payments.iter_mut().find(|payment| payment.reference == reference);
    let payment =
        payment.ok_or_else(|| Error::custom(format!("there is no payment {reference}")))?;
    payment.amount.value = amount.parse()?;

    let root = document.root_element().id();
    arborxml::update(&mut document, root, &run)?;
    document.save(file)
}

fn main() -> ExitCode {
    let result = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [file, reference, amount] => set_amount(Path::new(file), reference, amount),
        _ => Err(Error::custom("expected the arguments FILE REFERENCE AMOUNT")),
    };
    result
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn only_the_amount_changes() {
    let (original, folder) = (include_str!("../payments.xml"), tempfile::tempdir().unwrap());
    let file = folder.path().join("payments.xml");
    std::fs::write(&file, original).unwrap();
    assert!(set_amount(&file, "INV-1042", "12,50").is_err());
    set_amount(&file, "INV-1042", "1250.00").unwrap();
    assert_eq!(std::fs::read_to_string(&file).unwrap(), original.replace("1205.00", "1250.00"));
}
