//! Decimals, ids, addresses, ordered maps and base64.

use arborxml::{Base64, Document, FromXml, ToXml};
use indexmap::{IndexMap, IndexSet};
use rust_decimal::Decimal;

use crate::{read, refuses, respells};

#[test]
fn a_decimal_keeps_its_digits_and_scale_or_is_refused() {
    let largest = "79228162514264337593543950335";
    let finest = "0.0000000000000000000000000001";
    respells::<Decimal>(&[("12.50", "12.50"), ("+.5", "0.5"), ("-007.", "-7"), ("0.00", "0.00")]);
    respells::<Decimal>(&[(largest, largest), (finest, finest)]);
    for text in [&format!("{largest}.1"), &format!("{finest}1"), &"9".repeat(50)] {
        refuses::<Decimal>(text, "more digits");
    }
    refuses::<Decimal>("1_000", "expected a decimal");
}

#[test]
fn ids_and_addresses() {
    let id = "67e55044-10b1-426f-9247-bb680e5fe0c8";
    let in_braces = format!("{{{}}}", id.to_uppercase());
    respells::<uuid::Uuid>(&[(id, id), (&in_braces, id), (&format!("urn:uuid:{id}"), id)]);
    respells::<url::Url>(&[("https://example.org/?a=1&amp;b", "https://example.org/?a=1&b")]);
    refuses::<url::Url>("../up", "relative");
}

#[test]
fn base64_may_be_wrapped() {
    respells::<Base64>(&[("aGVs\r\n  bG8=", "aGVsbG8="), ("", "")]);
    assert_eq!(read::<Base64<[u8; 2]>>("+/8=").unwrap().0, [0xFB, 0xFF]);
    for text in ["aGk", "a*k=", "aGk=aGk="] {
        refuses::<Base64>(text, "cannot read");
    }
}

#[derive(Debug, FromXml, ToXml)]
struct Project {
    #[xml(any, attr)]
    attributes: IndexMap<String, u8>,
    properties: IndexMap<String, Vec<String>>,
    module: IndexSet<String>,
}

const PROJECT: &str = "<Project z=\"1\" a=\"2\"><properties><z>1</z><z>2</z><m>3</m><a>4</a>\
                       </properties><module>y</module><module>b</module></Project>";

#[test]
fn ordered_maps_and_sets_keep_the_documents_order() {
    let project: Project = arborxml::from_str(PROJECT).unwrap();
    assert!(project.properties.keys().eq(["z", "m", "a"]));
    assert_eq!(arborxml::to_string(&project).unwrap(), PROJECT);
}

#[test]
fn a_new_order_of_a_map_is_written_back() {
    let mut doc = Document::parse(PROJECT).unwrap();
    let mut project: Project = arborxml::from_node(doc.root()).unwrap();
    project.properties.sort_keys();
    let id = doc.root_element().id();
    arborxml::update(&mut doc, id, &project).unwrap();
    assert!(
        arborxml::from_node::<Project>(doc.root()).unwrap().properties.keys().eq(["a", "m", "z"])
    );
}

#[test]
fn write_back_keeps_the_spelling_of_what_did_not_change() {
    #[derive(FromXml, ToXml)]
    struct Payment {
        at: jiff::Timestamp,
        due: chrono::NaiveDate,
        scan: Base64,
        amount: Decimal,
    }
    let xml = "<p><at>2024-01-01T24:00:00.000+01:00</at><due>2024-02-01+01:00</due>\
               <scan>aGVs\nbG8=</scan><amount>1.50</amount></p>";
    let mut doc = Document::parse(xml).unwrap();
    let mut payment: Payment = arborxml::from_node(doc.root()).unwrap();
    payment.amount += Decimal::ONE;
    let id = doc.root_element().id();
    arborxml::update(&mut doc, id, &payment).unwrap();
    assert_eq!(doc.to_string(), xml.replace("1.50", "2.50"));
}
