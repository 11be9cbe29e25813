//! `omitempty` leaves a value out only where its absence reads back as that value.

use arborxml::Document;

use crate::{both_ways, mapped};

#[test]
fn an_empty_value_is_written_if_the_default_is_not_empty() {
    mapped! {
        struct R {
            #[xml(attr, omitempty, default = yes)] on: bool,
            #[xml(omitempty, default = port)] port: u16,
            #[xml("a>host,omitempty", default = host)] host: String,
            #[xml(omitempty, default = String::new)] note: String,
            #[xml(omitempty, default = port, with = arborxml::display)] coded: u16,
        }
    }
    fn yes() -> bool {
        true
    }
    fn port() -> u16 {
        80
    }
    fn host() -> String {
        "localhost".into()
    }
    both_ways(
        r#"<R on="false"><port>0</port><a><host/></a><coded>0</coded></R>"#,
        R { on: false, port: 0, host: String::new(), note: String::new(), coded: 0 },
    );
}

#[test]
fn the_default_may_be_the_structs_or_the_types() {
    mapped! {
        struct Port(u16);
        struct Own { #[xml(omitempty)] port: Port }
        #[xml(default = preset)]
        struct Preset { #[xml(omitempty)] a: u8, #[xml(omitempty)] b: u8 }
    }
    impl Default for Port {
        fn default() -> Self {
            Self(80)
        }
    }
    fn preset() -> Preset {
        Preset { a: 1, b: 0 }
    }
    both_ways("<Own><port>0</port></Own>", Own { port: Port(0) });
    both_ways("<Preset><a>0</a></Preset>", Preset { a: 0, b: 0 });
}

#[test]
fn update_refuses_a_value_that_would_read_back_as_its_default() {
    mapped! {
        struct R {
            #[xml(attr, default = one)] a: Option<u16>,
            #[xml(default = one)] b: Option<u16>,
            #[xml("p>c", default = ones)] c: Vec<u16>,
            #[xml(default = ones, with = arborxml::display)] d: Vec<u16>,
            #[xml(attr, list, default = ones)] e: Vec<u16>,
            #[xml(default = Vec::new)] f: Vec<u16>,
        }
    }
    fn one() -> Option<u16> {
        Some(1)
    }
    fn ones() -> Vec<u16> {
        vec![1]
    }
    let full = || R { a: Some(0), b: Some(0), c: vec![0], d: vec![0], e: vec![], f: vec![] };
    both_ways(r#"<R a="0" e=""><b>0</b><p><c>0</c></p><d>0</d></R>"#, full());
    for value in [R { a: None, ..full() }, R { b: None, ..full() }, R { c: vec![], ..full() }] {
        let mut doc = arborxml::to_document(&full()).unwrap();
        let root = doc.root_element().id();
        assert!(arborxml::update(&mut doc, root, &value).is_err() && !doc.is_modified());
        // On its own, such a value is written with the field left out.
        assert!(arborxml::to_string(&value).unwrap().len() < doc.to_string().len());
    }

    // Where the document already says `None`, there is nothing to write.
    let mut doc = Document::parse("<R a='1'><b/></R>").unwrap();
    let value = R { a: Some(2), ..arborxml::from_node(doc.root()).unwrap() };
    let root = doc.root_element().id();
    arborxml::update(&mut doc, root, &value).unwrap();
    assert_eq!((value.b, doc.to_string().as_str()), (None, "<R a='2'><b/></R>"));
}

#[test]
fn a_flattened_field_has_the_default_of_the_struct_around_it() {
    mapped! {
        struct Inner {
            #[xml(attr, omitempty)] on: bool,
            #[xml(omitempty)] port: u16,
            #[xml(omitempty)] zero: u16,
            proxy: Option<String>,
        }
        struct Extra { n: u8 }
        #[xml(default = preset)]
        struct Outer { #[xml(flatten)] inner: Inner, #[xml(flatten)] extra: Option<Extra> }
    }
    fn preset() -> Outer {
        let inner = Inner { on: true, port: 80, zero: 0, proxy: Some("p".into()) };
        Outer { inner, extra: Some(Extra { n: 1 }) }
    }
    let inner = Inner { on: false, port: 0, ..preset().inner };
    let xml = r#"<Outer on="false"><port>0</port><proxy>p</proxy><n>1</n></Outer>"#;
    both_ways(xml, Outer { inner, ..preset() });
}
