//! A list with an element of its own reads all the children of that, whatever their names.

use std::collections::BTreeSet;

use arborxml::{FromXml, ToXml, Tracked};

use crate::updated;

#[derive(FromXml, ToXml)]
struct Matrix {
    row: Vec<Vec<u32>>,
}

#[test]
fn the_items_of_a_list_in_a_list_are_changed_moved_and_added() {
    let input = "<m><row k='1'><v u='a'>1</v><v u='b'>2</v></row></m>";
    assert_eq!(updated(input, |it: &mut Matrix| it.row[0][1] = 5), input.replace('2', "5"));
    let output = updated(input, |it: &mut Matrix| it.row[0].reverse());
    assert_eq!(output, "<m><row k='1'><v u='b'>2</v><v u='a'>1</v></row></m>");
    let output = updated(input, |it: &mut Matrix| it.row[0] = vec![0, 2, 3]);
    assert_eq!(output, "<m><row k='1'><v u='a'>0</v><v u='b'>2</v><v>3</v></row></m>");
}

#[derive(FromXml, ToXml)]
#[xml("hosts")]
struct Hosts<T>(T);

#[test]
fn so_are_those_of_a_list_in_a_newtype() {
    let input = "<hosts><host tls='1'>b</host><alias>a</alias></hosts>";
    let output = updated(input, |hosts: &mut Hosts<Vec<Tracked<String>>>| hosts.0.sort());
    assert_eq!(output, "<hosts><alias>a</alias><host tls='1'>b</host></hosts>");
    let output = updated(input, |hosts: &mut Hosts<Vec<String>>| hosts.0.insert(0, "c".into()));
    assert_eq!(output, input.replace("<hosts>", "<hosts><host>c</host>"));
    let output =
        updated(input, |hosts: &mut Hosts<BTreeSet<String>>| hosts.0.retain(|it| it == "b"));
    assert_eq!(output, "<hosts><host tls='1'>b</host></hosts>");
}
