//! The report names all that goes from the document and was never in the value.

use arborxml::{FromXml, ToXml, UpdateOptions};

use crate::attempt;

#[derive(FromXml, ToXml)]
struct Config {
    name: Option<String>,
    host: Vec<Host>,
}

#[derive(FromXml, ToXml)]
struct Host {
    #[xml(omitempty)]
    port: u16,
    #[xml("aliases>alias,omitempty")]
    aliases: Vec<String>,
}

#[track_caller]
fn reported(input: &str, change: impl FnOnce(&mut Config)) -> Vec<String> {
    let (_, report) = attempt(input, &UpdateOptions::new(), change).unwrap();
    report.removed().iter().map(|part| part.xml().to_owned()).collect()
}

#[test]
fn an_element_that_a_later_one_overruled_is_reported_whole() {
    let names = "<c><name k='1'>first</name><name n='2'>last</name></c>";
    assert_eq!(reported(names, |c| c.name = None), ["<name k='1'>first</name>", r#"n="2""#]);
    assert_eq!(reported(names, |c| c.name = Some("other".into())), [""; 0]);
    for last in ["0", "443"] {
        let ports = format!("<c><host><port>80</port><port>{last}</port></host></c>");
        assert_eq!(reported(&ports, |c| c.host.clear()), ["<port>80</port>"]);
    }
}

#[test]
fn text_in_the_parent_of_a_path_is_no_empty_value() {
    let with = |text: &str| format!("<c><host><aliases>{text}</aliases></host></c>");
    assert_eq!(reported(&with("none yet"), |c| c.host.clear()), ["<aliases>none yet</aliases>"]);
    assert_eq!(reported(&with(" "), |c| c.host.clear()), [""; 0]);
}
