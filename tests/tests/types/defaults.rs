//! `omitempty` leaves a value out only where its absence reads back as that value.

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
