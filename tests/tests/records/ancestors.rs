use arborxml::{Document, ErrorKind, FromXml, Query, Reader};

use crate::{Random, records, rows, with_columns};

const BANK: &str = "<bank v='1'><hdr><id>M</id></hdr>\
    <stmt><iban>X</iban><e><amt>5</amt></e><e><amt>6</amt></e><bal>9</bal></stmt>\
    <stmt><e><amt>7</amt></e><iban>Y</iban></stmt><end>Z</end></bank>";

fn column(expression: &str) -> String {
    rows(&with_columns("//e", &[expression]).unwrap(), BANK).unwrap().replace('\n', " ")
}

#[test]
fn a_column_sees_what_comes_before_and_after_its_record() {
    for (expression, cells) in [
        ("string(../iban)", "X X Y "),
        ("ancestor::stmt/bal", "9 9 \"\" "),
        ("/*/@v", "1 1 1 "),
        ("concat(/bank/hdr/id, ../../end)", "MZ MZ MZ "),
        ("//hdr/id", "M M M "),
        ("//amt", "5 6 7 "),
        ("/e/amt", "5 6 7 "),
        ("$file", "in.xml in.xml in.xml "),
    ] {
        assert_eq!(column(expression), cells, "{expression}");
    }
}

#[test]
fn what_lies_in_other_records_is_refused() {
    for expression in ["count(../e)", "preceding-sibling::e[1]/amt", "string(..)", "../*[1]"] {
        let refusal = with_columns("//e", &[expression]).unwrap_err();
        assert!(refusal.message().contains("other records"), "{expression}");
    }
    for expression in
        ["..//amt", "count(//e)", "following::amt", "ancestor::bank", "/bank/stmt/e/amt"]
    {
        let refusal = rows(&with_columns("//e", &[expression]).unwrap(), BANK).unwrap_err();
        assert!(refusal.message().contains("other records"), "{expression}");
    }
}

/// Groups in groups, with records and other elements in any order.
fn groups(random: &mut Random, depth: usize, xml: &mut String) {
    for _ in 0..random.below(7) {
        let number = random.below(1000);
        match random.below(6) {
            0 if depth < 4 => {
                *xml += &format!("<g k='{number}'>");
                groups(random, depth + 1, xml);
                *xml += "</g>";
            }
            1 => *xml += &format!("<h><n>{number}</n><o/></h>"),
            2 => *xml += &format!("<n t='{}'>{number}</n>t{number}<!--{number}-->", number % 2),
            _ => *xml += &format!("<e><v>{number}</v></e>"),
        }
    }
}

#[test]
fn a_stream_gives_what_the_whole_document_does() {
    let expressions = [
        "../n",
        "../n[last()]",
        "../n[@t = 1]",
        "../h/n",
        "../../n",
        "../@k",
        "../text()",
        "../comment()",
        "ancestor::g/@k",
        "ancestor::g[1]/h",
        "ancestor::*/n",
        "/r/n",
        "/r/g/h/n",
        "..//h/n",
        "preceding-sibling::n[1]",
        "following-sibling::h[1]/n",
        "preceding::h[1]",
        "../h/n/../../n",
        "v[. > ../../n]",
        "//h[1]/n",
        "../g/n",
    ];
    let mut random = Random(1);
    for _ in 0..25 {
        let mut xml = "<r><e><v>0</v></e>".to_owned();
        (0..3).for_each(|_| groups(&mut random, 0, &mut xml));
        xml += "</r>";
        let doc = Document::parse(&xml).unwrap();
        for expression in expressions {
            let joined = format!("concat('.', string-join({expression}, '.'))");
            let query = Query::new(&joined).unwrap();
            let cell = |record| format!("{}\n", query.evaluate(record).unwrap());
            let expected: String = doc.select("//e").unwrap().into_iter().map(cell).collect();
            let streamed = rows(&with_columns("//e", &[&joined]).unwrap(), &xml);
            assert_eq!(streamed.unwrap(), expected, "{expression} in {xml}");
        }
    }
}

#[test]
fn what_is_left_out_between_texts_does_not_show_as_an_instruction() {
    let columns = ["count(../text())", "count(../processing-instruction())"];
    let conversion = with_columns("//e", &columns).unwrap();
    assert_eq!(rows(&conversion, "<r>a<x/>b<?p?>c<e/>d<e/></r>").unwrap(), "4,1\n4,1\n");
}

#[test]
fn records_wait_on_disk_for_a_long_parent_to_end() {
    let entries: String = (0..9000).map(|number| format!("<e><v>{number}</v></e>")).collect();
    let long = "x".repeat(5000);
    let xml = format!("<r><s><n>{long}</n>{entries}<i>A</i></s><s><e><v>z</v></e><i>B</i></s></r>");
    let conversion = with_columns("//e", &["v", "../i", "string-length(../n)"]).unwrap();
    let expected: String = (0..9000).map(|number| format!("{number},A,5000\n")).collect();
    assert_eq!(rows(&conversion, &xml).unwrap(), expected + "z,B,0\n");
}

#[test]
fn predicates_choose_records_at_any_depth() {
    let chosen = |path| rows(&with_columns(path, &["amt"]).unwrap(), BANK).unwrap();
    assert_eq!(chosen("//e[amt > 5]"), "6\n7\n");
    assert_eq!(chosen("bank>stmt>e[../iban = 'X'][amt != 5]"), "6\n");
    let nested = "<t><s n='all'><s n='unit'/></s></t>";
    let mut reader = Reader::new(nested.as_bytes());
    let found: Vec<_> =
        reader.records("//s[@n='unit']").unwrap().map(|it| it.unwrap().to_string()).collect();
    assert_eq!(found, ["<s n='unit'/>"]);
    for path in ["//e[1]", "//e[last()]", "//stmt[iban]/e", "//e[amt"] {
        assert_eq!(with_columns(path, &[]).unwrap_err().kind(), ErrorKind::Query, "{path}");
    }
    let all =
        records("//s").nested(true).column("n", Query::new("concat(../@n, '/', @n)").unwrap());
    assert_eq!(rows(&all.unwrap(), nested).unwrap(), "/all\nall/unit\n");
}

#[derive(Debug, PartialEq, FromXml)]
struct Entry {
    amt: Amount,
    #[xml(query = "../bal")]
    balance: Option<u8>,
}

#[derive(Debug, PartialEq, FromXml)]
struct Amount {
    #[xml(chardata)]
    value: u8,
    #[xml(query = "../../iban")]
    account: String,
}

#[test]
fn the_query_fields_of_streamed_values_see_ancestors() {
    let whole: Vec<Entry> =
        arborxml::from_query(Document::parse(BANK).unwrap().root(), &"//e".parse().unwrap())
            .unwrap();
    let streamed: Result<Vec<Entry>, _> =
        Reader::new(BANK.as_bytes()).values("//e").unwrap().collect();
    assert_eq!(streamed.unwrap(), whole);
    assert_eq!((&*whole[2].amt.account, whole[0].balance), ("Y", Some(9)));

    let bad = "<s>\n<iban>X</iban>\n<e><amt>x</amt></e></s>";
    let error =
        Reader::new(bad.as_bytes()).values::<Entry>("//e").unwrap().next().unwrap().unwrap_err();
    assert_eq!((error.line(), error.column()), (Some(3), Some(4)));
}

#[test]
fn a_value_whose_ancestors_are_gone_is_refused() {
    let mut reader = Reader::new("<s><bal>1</bal><e/></s>".as_bytes());
    reader.next_token().unwrap();
    assert!(reader.values::<Entry>("//e").is_err());
    assert!(reader.next_value::<Entry>().unwrap_err().message().contains("ancestors"));
}

#[test]
fn chosen_columns_through_one_repeated_element_line_up() {
    let xml = "<r><t><p k='1'><n>A</n><m>a</m></p><p><n>B</n></p><p><n>C</n><m>c</m></p></t></r>";
    let row = |expressions: &[&str]| rows(&with_columns("r>t", expressions).unwrap(), xml).unwrap();
    assert_eq!(row(&["p/n", "p>m", "./p/@k"]), "A|B|C,a||c,1||\n");
    assert_eq!(row(&["p[m]/n", "p[m]/@k", "p[2]/n"]), "A|C,1|,B\n");
    assert_eq!(row(&["p/m"]), "a|c\n");
}
