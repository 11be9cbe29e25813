use std::collections::BTreeMap;

use arborxml::convert::Conversion;
use arborxml::{Document, ErrorKind, Reader};

use crate::{FILE, Random, learn, linked, linked_with, records};

fn shown(tables: Vec<(String, String)>) -> String {
    let table = |(name, csv): (String, String)| {
        format!(
            "{name}: {}",
            csv.replace("_file,_id,_parent_id", "").replace("in.xml,", "").replace('\n', " ")
        )
    };
    tables.into_iter().map(table).collect()
}

#[test]
fn what_repeats_is_a_table_and_the_rest_are_columns() {
    let xml = "<b v='1'><s><a><i>X</i></a><l><e>5</e><e k='2'>6</e></l><off/></s><s><l><e>7</e></l></s></b>";
    assert_eq!(
        shown(linked(xml)),
        "b: ,v 1,,1 s: ,a.i,off 2,1,X,true 9,1,, e: ,e,k 6,2,5, 7,2,6,2 11,9,7, "
    );
}

#[test]
fn an_element_inside_itself_stays_one_table() {
    let xml = "<t><s n='a'><in><s n='b'><x>1</x></s></in><x>2</x></s></t>";
    assert_eq!(shown(linked(xml)), "t:  1, s: ,n,x 2,1,a,2 4,2,b,1 ");
}

#[test]
fn names_get_ancestors_only_where_they_need_them() {
    let xml = "<r xmlns:p='u'><a><i/><i/></a><b><I/><I/></b><p:j _id='1'/><p:j/></r>";
    let tables = linked(xml);
    assert!(tables.iter().map(|it| &it.0).eq(["r", "p_j", "a_i", "b_I"]), "{tables:?}");
    assert!(tables[1].1.starts_with("_file,_id,_parent_id,_id#2\n"));
}

#[test]
fn with_records_they_are_the_top_tables() {
    let (xml, conversion) = ("<t><x/><r><i>1</i><i>2</i></r><r/></t>", records("//r").tables(true));
    let layout = learn(&conversion, xml);
    assert_eq!(
        shown(linked_with(conversion.layout(layout).unwrap(), xml).unwrap()),
        "r:  3, 6, i: ,i 4,3,1 5,3,2 "
    );
}

fn content(random: &mut Random, depth: usize, xml: &mut String) {
    for _ in 0..if depth < 2 { 3 } else { random.below(5) } {
        let name = ["a", "b", "c"][random.below(3)];
        *xml += &format!("<{name} k='k{}'>", xml.len());
        match depth < 6 && (depth < 2 || random.below(3) > 0) {
            true => content(random, depth + 1, xml),
            false => *xml += &format!("v{}{}", xml.len(), "x".repeat(random.below(3000))),
        }
        *xml += &format!("</{name}>");
    }
}

#[test]
fn rows_that_span_sections_keep_every_value_and_their_links() {
    let mut random = Random(3);
    for _ in 0..4 {
        let mut xml = "<r><first>f</first><once k='k'>before".to_owned();
        while xml.len() < 500_000 {
            content(&mut random, 0, &mut xml);
        }
        xml += "after</once><last>l</last></r>";

        // Each value, with the number of the element whose row has it.
        let (mut found, mut parents) = (BTreeMap::new(), BTreeMap::new());
        for line in linked(&xml).iter().flat_map(|table| table.1.lines().skip(1)) {
            let cells: Vec<_> = line.split(',').collect();
            let id: usize = cells[1].parse().unwrap();
            assert!(parents.insert(id, cells[2].parse::<usize>().ok()).is_none());
            found.extend(
                cells[3..].iter().filter(|it| !it.is_empty()).map(|&it| (it.to_owned(), id)),
            );
        }
        let doc = Document::parse(&xml).unwrap();
        #[allow(
            clippy::mutable_key_type,
            reason = "a node hashes by its place, not by its document"
        )]
        let numbers: BTreeMap<_, _> = doc.root().descendant_elements().zip(1..).collect();
        let mut expected = BTreeMap::new();
        for (&element, number) in &numbers {
            let mut rows = element
                .ancestors()
                .filter_map(|it| numbers.get(&it))
                .filter(|it| parents.contains_key(it));
            let (outer, own) = (rows.next().copied(), parents.get(number));
            assert!(own.is_none_or(|&parent| parent == outer));
            let values = element
                .attribute("k")
                .into_iter()
                .chain([element.own_text()])
                .filter(|it| !it.is_empty());
            expected.extend(
                values.map(|it| (it.into_owned(), own.map_or_else(|| outer.unwrap(), |_| *number))),
            );
        }
        assert!(found == expected);
    }
}

#[test]
fn a_repeat_is_seen_across_sections() {
    let long = "<i>1</i>".repeat(40_000);
    let names = |xml: String| linked(&xml).into_iter().map(|it| it.0).collect::<Vec<_>>();
    assert_eq!(names(format!("<r><h>a</h><l>{long}</l><h>b</h></r>")), ["r", "h", "i"]);

    let conversion = Conversion::of_documents().tables(true);
    let layout = learn(&conversion, "<r><h>a</h><l><i>1</i><i>1</i></l></r>");
    let refusal = linked_with(
        conversion.layout(layout).unwrap(),
        &format!("<r><h>a</h><l>{long}</l><h>b</h></r>"),
    );
    assert!(refusal.unwrap_err().message().starts_with("`/r/h` repeats"));
}

#[test]
fn too_many_tables_or_columns_are_refused() {
    for (count, each) in [(501, "<t#/><t#/>"), (10_001, "<c#/>")] {
        let inner: String =
            (0..count).map(|number| each.replace('#', &number.to_string())).collect();
        let xml = format!("<r>{inner}</r>");
        let refusal = Conversion::of_documents()
            .tables(true)
            .learn(&mut Reader::new(xml.as_bytes()), FILE)
            .unwrap_err();
        assert!(
            refusal.kind() == ErrorKind::Limit
                && refusal.hint().unwrap().contains("Conversion::of_records")
        );
    }
}
