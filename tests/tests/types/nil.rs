//! Absent, nil and present are three things.

use crate::{XSI, both_ways, mapped, read};

#[test]
fn a_nillable_none_is_written_as_nil() {
    mapped! {
        struct Inner { n: u8 }
        struct R {
            #[xml(nillable)] a: Option<u8>,
            #[xml("p>b,nillable")] b: Option<Inner>,
            #[xml(nillable, with = arborxml::hex)] c: Option<Vec<u8>>,
            #[xml(nillable, list)] d: Option<Vec<u16>>,
            #[xml(nillable)] e: Option<String>,
        }
    }
    let nil = r#"xsi:nil="true""#;
    let value = R { a: None, b: None, c: None, d: None, e: Some(String::new()) };
    both_ways(&format!("<R {XSI}><a {nil}/><p><b {nil}/></p><c {nil}/><d {nil}/><e/></R>"), value);
    assert_eq!(read::<R>("<R/>"), R { a: None, b: None, c: None, d: None, e: None });
}

#[test]
fn two_options_tell_absent_from_nil() {
    mapped! {
        struct Plain { n: Option<Option<u8>> }
        struct Flagged { #[xml(nillable)] n: Option<Option<u8>> }
        struct Coded { #[xml(nillable, with = arborxml::display)] n: Option<Option<u8>> }
    }
    for (n, rest) in [
        (None, "/>".to_owned()),
        (Some(None), format!(r#" {XSI}><n xsi:nil="true"/></R>"#)),
        (Some(Some(1)), "><n>1</n></R>".to_owned()),
    ] {
        let xml = |name: &str| format!("<{name}{}", rest.replace("/R>", &format!("/{name}>")));
        both_ways(&xml("Plain"), Plain { n });
        both_ways(&xml("Flagged"), Flagged { n });
        both_ways(&xml("Coded"), Coded { n });
    }
}

#[test]
fn nil_items_go_through_a_codec() {
    mapped! { struct R { #[xml(nillable, with = arborxml::display)] n: Vec<Option<u8>> } }
    both_ways(
        &format!(r#"<R {XSI}><n xsi:nil="true"/><n>1</n></R>"#),
        R { n: vec![None, Some(1)] },
    );
}

#[test]
fn nil_does_not_read_as_the_default() {
    mapped! { struct R { #[xml(nillable, omitempty, default = five)] n: Option<u8> } }
    fn five() -> Option<u8> {
        Some(5)
    }
    both_ways(&format!(r#"<R {XSI}><n xsi:nil="true"/></R>"#), R { n: None });
    assert_eq!(read::<R>("<R/>").n, Some(5));
}
